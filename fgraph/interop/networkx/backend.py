"""What networkx loads, through an entry point, when one of its functions is given our graph."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from contextvars import ContextVar
from functools import partial
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise
from numbers import Integral
from typing import Any

import networkx

from fgraph.core.graphs import Convertible, Graph, KeyedGraph, state_of
from fgraph.core.messages import WrongTypeError
from fgraph.core.values import NUMBERED
from fgraph.interop.networkx.importing import listing_of_networkx
from fgraph.interop.networkx.shortcuts import SHORTCUTS
from fgraph.interop.networkx.views import as_networkx

_OURS = Graph, KeyedGraph, Convertible
_CLASSES = networkx.Graph, networkx.DiGraph, networkx.MultiGraph, networkx.MultiDiGraph
_FUNCTIONS: dict[str, Any] = vars(networkx.utils.backends)["_registered_algorithms"]
# These write to their graph for a while, or to a deep copy, which of a frozen graph is frozen.
_SCRIBBLERS = {
    "is_kl_connected",
    "kl_connected_subgraph",
    "lukes_partitioning",
    "negative_edge_cycle",
    "spanning_tree_distribution",
}
_is_running = ContextVar("is_running", default=False)


class FrozenError(WrongTypeError, networkx.NetworkXError):
    """A function of networkx would change a version."""


class Backend:
    """It has every function that networkx dispatches, and runs networkx's own code on a view."""

    def __getattr__(self, name: str) -> Callable[..., Any]:
        if name not in _FUNCTIONS or not _has_own_code(_FUNCTIONS[name]):
            raise AttributeError(name)
        return partial(_run, _FUNCTIONS[name].__wrapped__)

    @staticmethod
    def can_run(name: str, args: Any, kwargs: Any) -> bool:
        return True

    should_run = can_run

    @staticmethod
    def convert_from_nx(graph: Any, *, name: str | None = None, **_: Any) -> Any:
        """A view of a copy, in the same class and with each node's neighbours in the same order.

        Left as they are: a subclass, a graph that the function may change, and one that
        networkx's own code has made on the way.
        """
        if type(graph) not in _CLASSES or (name in _FUNCTIONS and _FUNCTIONS[name].mutates_input):
            return graph
        if _is_running.get() or "_source_cache" in vars(graph):
            return graph
        listing = listing_of_networkx(graph, whole_bundles=True, pairs=_pairs_in_order(graph))
        view = as_networkx(Graph.from_listing(listing), type(graph))
        vars(view)["_source_cache"] = getattr(graph, "__networkx_cache__", None)
        return view

    @staticmethod
    def convert_to_nx(result: Any, *, name: str | None = None) -> Any:
        return as_networkx(result) if isinstance(result, _OURS) else result


def _has_own_code(function: Any) -> bool:
    """Before networkx 3.5 every function has, and none lists networkx among its backends."""
    return "networkx" in function.backends or "networkx" not in _FUNCTIONS["pagerank"].backends


def _run(function: Any, /, *args: Any, **kwargs: Any) -> Any:
    given = [*args, *kwargs.values()]
    if any(isinstance(x, _OURS) for x in given) and function._will_call_mutate_input(args, kwargs):
        raise FrozenError(
            f"networkx.{function.__name__} would change its graph, and a version never changes; "
            "call it on fgraph.to_networkx(graph), and take that back with fgraph.from_networkx"
        )
    shortcut = len(given) == 1 and isinstance(given[0], _OURS) and SHORTCUTS.get(function.name)
    if shortcut and (result := shortcut(given[0])) is not NotImplemented:
        return result
    lists = {*function.list_graphs, *(function.graphs[name] for name in function.list_graphs)}
    one = _copied if function.name in _SCRIBBLERS else _viewed

    def theirs(place: int | str, argument: Any) -> Any:
        return list(map(one, argument)) if place in lists else one(argument)

    viewed = [theirs(at, argument) for at, argument in enumerate(args)]
    named = {name: theirs(name, argument) for name, argument in kwargs.items()}
    before = _is_running.set(True)
    try:
        return function.orig_func(*viewed, **named)
    except (networkx.NetworkXException, KeyError) as error:
        _suggest_numbers(error, given)
        raise
    finally:
        _is_running.reset(before)


def _suggest_numbers(error: Exception, arguments: list[Any]) -> None:
    """Add to an error about a missing node, if a number was given where a graph has only IDs."""
    has_ids = any(isinstance(x, Graph) and state_of(x).keys.count < x.order for x in arguments)
    if has_ids and any(isinstance(x, Integral) and not isinstance(x, bool) for x in arguments):
        is_missing = re.search(r"not (found )?in", str(error))
        if isinstance(error, KeyError):
            error.add_note(NUMBERED)
        elif is_missing or isinstance(error, networkx.NodeNotFound):
            error.args = (f"{str(error).rstrip('.')}; its nodes are IDs, and {NUMBERED}",)


def _copied(argument: Any) -> Any:
    view = _viewed(argument)
    return view.copy() if isinstance(view, networkx.Graph) and networkx.is_frozen(view) else view


def _viewed(argument: Any) -> Any:
    if isinstance(argument, networkx.Graph) and (cache := vars(argument).get("_source_cache")):
        # networkx would use this copy again, even after an edit of the graph's attributes.
        cache.get("backends", {}).pop("fgraph", None)
    return as_networkx(argument) if isinstance(argument, _OURS) else argument


def _pairs_in_order(graph: Any) -> list[tuple[Any, Any]] | None:
    """The adjacent pairs in an order in which adding them would have given this very graph."""
    number = {node: at for at, node in enumerate(graph)}

    def rows() -> Iterator[list[tuple[Any, Any]]]:
        for v, around in graph.adjacency():
            if graph.is_directed():
                yield [(v, w) for w in around]
                yield [(u, v) for u in graph.pred[v]]
            else:
                yield [(v, w) if number[v] <= number[w] else (w, v) for w in around]

    order: TopologicalSorter[tuple[Any, Any]] = TopologicalSorter()
    for row in filter(None, rows()):
        order.add(row[0])
        for earlier, later in pairwise(row):
            order.add(later, earlier)
    try:
        return list(order.static_order())
    except CycleError:
        return None


backend = Backend()
