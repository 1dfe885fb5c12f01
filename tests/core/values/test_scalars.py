"""The scalars and arrays of numpy and pandas."""

import io
import json
import warnings
from datetime import UTC, date, datetime, time, timedelta

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis.extra import numpy as arrays

import fgraph
from fgraph import Graph, Listing
from fgraph.algorithms import bellman_ford, best_paths, implicit, maximum_flow
from fgraph.algorithms.semirings import WIDEST
from fgraph.codecs import registry

STANDING_FOR = [
    *[(kind(3), 3) for kind in (np.int8, np.uint8, np.int64, np.uint64)],
    *[(kind(2.5), 2.5) for kind in (np.float16, np.float32, np.float64, np.longdouble)],
    (np.True_, True),
    (np.str_("x"), "x"),
    (np.bytes_(b"x"), b"x"),
    (np.datetime64("2026-03-01"), date(2026, 3, 1)),
    (np.datetime64("2026-03-01T10:00", "ns"), datetime(2026, 3, 1, 10)),
    (np.timedelta64(5000, "ns"), timedelta(microseconds=5)),
    (pd.Timestamp("2026-03-01", tz="UTC"), datetime(2026, 3, 1, tzinfo=UTC)),
    (pd.Timedelta(hours=-1), timedelta(hours=-1)),
]


def everywhere(x):
    label = {"plain": x, x: [(x, {x}, frozenset([x]))]}
    g = Graph.from_edges([(x, (x, 0), x)], nodes={"a": label}).with_meta(label)
    g, _ = g.keyed().add_arc("a", frozenset([x]), label).graph.add_node(x, key=("k", x))
    return g.disjoint_union(Graph.from_listing(Listing([(0, x, [])], [("l", x)])))[0]


@pytest.mark.parametrize(("theirs", "ours"), STANDING_FOR, ids=repr)
def test_a_scalar_is_the_value_that_it_stands_for(theirs, ours):
    g = everywhere(theirs)
    assert g == everywhere(ours) == fgraph.loads(fgraph.dumps(g))
    assert g.node(theirs) == g.node(ours)
    evolver = Graph().keyed().evolver()
    evolver.add_edge(theirs, theirs)
    assert theirs in evolver and len(evolver) == 1


@pytest.mark.parametrize("missing", [pd.NA, pd.NaT, np.datetime64("NaT")], ids=repr)
def test_a_missing_value_is_none_and_no_key(missing):
    assert Graph.from_edges([("a", "b", missing)]) == Graph.from_edges(["ab"])
    with pytest.raises(fgraph.LabelError, match="cannot be a key"):
        Graph().keyed().add_node(missing)


@pytest.mark.parametrize(
    "value",
    [
        pd.Timestamp("2026-03-01 10:00:00.000000001", tz="Europe/Paris"),
        pd.Timedelta(1),
        np.datetime64(1, "ns"),
        np.timedelta64(3, "M"),
        time(10, 30),
        np.array([1, "x", None], object),
        np.array(["x", "yz"], "T"),
        np.arange(12).reshape(3, 4).T[::2],
    ],
    ids=repr,
)
def test_what_python_has_no_scalar_for_is_saved_as_it_is(value):
    g = Graph.from_edges([("a", "b", value)])
    back = fgraph.loads(fgraph.dumps(g))
    assert back == g and repr(back.keyed()["a"]["b"]) == repr(value)


@given(arrays.arrays(arrays.scalar_dtypes(), arrays.array_shapes(min_dims=0, min_side=0)))
def test_an_array_comes_back_whole(array):
    g = Graph.from_edges([("a", "b", {"x": array})])
    back = fgraph.loads(fgraph.dumps(g))
    found = back.keyed()["a"]["b"]["x"]
    assert (found.dtype, found.shape, found.tobytes()) == (
        array.dtype,
        array.shape,
        array.tobytes(),
    )
    assert back == g and hash(back) == hash(g) and not found.flags.writeable


def test_a_store_tells_arrays_apart(here):
    k = Graph.from_edges([], nodes={"a": np.zeros(2000)}).keyed()
    with fgraph.Store("s.fgdb") as store:
        store.commit(k, "Zeros")
        store.commit(k.set_label("a", np.zeros(2000)), "The same")
        store.commit(k.set_label("a", np.eye(1, 2000, 1000)[0]), "One")
    with fgraph.Store("s.fgdb") as store:
        assert not store.diff("main~2", "main~1") and store.diff("main~1", "main")


WRITTEN = [each for each in registry.FORMATS if each.writer and each.name != "msgpack"]


@pytest.mark.parametrize("format", WRITTEN, ids=lambda format: format.name)
@pytest.mark.parametrize("name", ["x", "weight", "label", None])
def test_no_format_cuts_an_array_short_or_drops_it_in_silence(format, name):
    array = np.arange(2000)
    label = array if name is None else {name: array}
    g = Graph.from_edges([("a", "b", label), ("b", "c")], nodes={"a": label}).with_meta(
        {"m": array}
    )
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        data = fgraph.dumps(g, format.name, lossy=True)
    assert b"..." not in data and {each.category for each in caught} == {fgraph.FGraphWarning}
    if "attributes" in format.labels and name == "x" and not format.binary and format.name != "sif":
        assert b"1000" in data


def test_other_tools_read_the_numbers_as_numbers():
    g = Graph.from_edges([(np.int64(1), np.int64(2), {"n": np.int64(3), "ok": np.True_})])
    assert json.loads(fgraph.dumps(g, "json"))["edges"][0]["n"] == 3
    assert nx.read_graphml(io.BytesIO(fgraph.dumps(g, "graphml")))["1"]["2"] == {"n": 3, "ok": True}


@pytest.mark.parametrize("kind", [np.uint8, np.uint32, np.float16])
def test_weights_do_not_wrap_round_wherever_they_come_from(kind):
    stored = Graph.from_edges([(0, 1, kind(200)), (1, 2, kind(100))]).keyed()
    weigh = lambda a, b: kind(200 if 0 in (a, b) else 100)  # noqa: E731
    unstored = implicit(stored.successors, label=weigh)
    for graph, weight in (stored, None), (unstored, None), (stored, lambda a, b, _: weigh(a, b)):
        for search in best_paths, bellman_ford:
            paths = search(graph, 0, weight=weight)
            assert (paths[2], paths.path_to(2)) == (300, [0, 1, 2])
        assert best_paths(graph, 0, WIDEST, weight=weight)[2] == 100
        assert maximum_flow(graph, 0, 2, weight=weight).value == 100
