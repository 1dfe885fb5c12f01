"""Every function of networkx on a keyed view, beside the same on `as_networkx` of it.

The quick run takes those that networkx does not dispatch. FGRAPH_THOROUGH takes all.
"""

import inspect
import os
import pkgutil
import random
import warnings
from collections.abc import Iterable, Mapping
from importlib import import_module
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from packaging.version import Version

from fgraph import Graph, as_networkx, to_networkx
from tests.support import ROOT

EDGES = [(0, 1, 2), (1, 2, 3), (2, 0, 1), (2, 3, 4), (3, 4, 1), (4, 2, 2), (1, 3, 5)]
ARGUMENTS = {
    **dict.fromkeys(["n", "node", "u", "s", "source", "start", "root", "v1", "node1"], 1),
    **dict.fromkeys(["v", "t", "target", "v2", "node2"], 3),
    **dict.fromkeys(["nodes", "nbunch", "S", "sources", "top_nodes", "nbunch1"], (0, 1, 2)),
    "edges": ((0, 1),),
    "k": 2,
    "weight": "weight",
    "name": "weight",
    "seed": 1,
}
GRAPHS = {"G", "graph", "G1", "G2", "H", "B", "D", "T", "flowG", "data", "Gbunch"}
IS_THOROUGH = bool(os.environ.get("FGRAPH_THOROUGH"))


def functions():
    names = (m.name for m in pkgutil.walk_packages(nx.__path__, "networkx."))
    modules = [
        import_module(x) for x in names if not {"tests", "conftest", "utils"} & {*x.split(".")}
    ]
    found = {getattr(module, name) for module in modules for name in getattr(module, "__all__", ())
             if callable(getattr(module, name))}  # fmt: skip
    for function in sorted(found, key=lambda f: (f.__module__, f.__name__)):
        if not inspect.isclass(function) and (IS_THOROUGH or not hasattr(function, "backends")):
            parameters = inspect.signature(function).parameters
            opens_a_viewer = function.__name__ == "view_pygraphviz"
            if next(iter(parameters), None) in GRAPHS and not opens_a_viewer:
                yield function, parameters


def plain(value):
    if isinstance(value, nx.Graph):
        return [type(value), plain(dict(value.nodes)), plain(value.adj)]
    if hasattr(value, "toarray") or hasattr(value, "to_numpy"):
        value = value.toarray() if hasattr(value, "toarray") else value.to_numpy()
    if isinstance(value, Mapping) and not isinstance(value, nx.reportviews.NodeView):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, set | frozenset):
        return sorted(map(repr, value))
    if (
        isinstance(value, Iterable)
        and not isinstance(value, str | bytes)
        and getattr(value, "ndim", 1)
    ):
        return [plain(item) for item, _ in zip(value, range(200))]
    return repr(np.round(value, 6)) if isinstance(value, float | complex) else value


def outcome(function, parameters, graph):
    """Return what a call gives or writes, or else its error."""
    file, arguments = Path("written"), {}
    file.write_bytes(b"")
    for name, parameter in parameters.items():
        is_needed = (
            parameter.default is parameter.empty and parameter.kind < parameter.VAR_POSITIONAL
        )
        if name in GRAPHS and is_needed:
            arguments[name] = graph
        elif name == "path" and is_needed:
            arguments[name] = str(file) if "write" in function.__name__ else [0, 1, 2]
        elif name == "seed" or (is_needed and name in ARGUMENTS):
            arguments[name] = ARGUMENTS[name]
    random.seed(1), np.random.seed(1)
    try:
        with warnings.catch_warnings(action="ignore"):
            return plain(function(**arguments)), file.read_bytes()
    except Exception as error:
        return error


def names_the_remedy(error):
    causes = [error, error.__cause__, error.__context__]
    return any(f"fgraph.{name}_networkx" in str(cause) for cause in causes for name in ("as", "to"))


def differences(directed):
    k = Graph.from_edges([(v, w, {"weight": x}) for v, w, x in EDGES], directed=directed).keyed()
    compared = 0
    for function, parameters in functions():
        ours, theirs = (outcome(function, parameters, g) for g in (k, as_networkx(k)))
        if not isinstance(theirs, Exception):
            compared += 1
            if not (names_the_remedy(ours) if isinstance(ours, Exception) else ours == theirs):
                yield function.__name__, ours, theirs
    assert compared > 40


def test_a_function_agrees_or_names_the_remedy_or_is_in_the_manual(here):
    found = {name: rest for directed in (False, True) for name, *rest in differences(directed)}
    manual = (ROOT / "docs" / "interop.md").read_text("utf-8")
    section = manual[manual.index("### Where a function differs") : manual.index("## Data frames")]
    assert {name: rest for name, rest in found.items() if f"`{name}`" not in section} == {}
    assert "neighbors" in found


@pytest.mark.parametrize(
    "call",
    [
        lambda g, G: nx.is_isomorphic(g, G),
        lambda g, G: nx.isomorphism.GraphMatcher(g, G).is_isomorphic(),
        pytest.param(
            lambda g, G: nx.degree_histogram(g),
            marks=pytest.mark.xfail(
                Version(nx.__version__) >= Version("3.7"),
                reason="it iterates over the method `degree`, which Python itself refuses",
                strict=True,
            ),
        ),
        lambda g, G: nx.density(g),
    ],
)
def test_a_common_mistake_names_as_networkx(call):
    g = Graph.from_edges(EDGES)
    for graph in g, g.keyed():
        with pytest.raises((TypeError, AttributeError), match="as_networkx"):
            call(graph, to_networkx(g))
    call(as_networkx(g), to_networkx(g))
