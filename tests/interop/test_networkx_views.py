import copy
import gc
import pickle
import random
import subprocess
import sys
import weakref
from collections import namedtuple
from dataclasses import make_dataclass

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import fgraph
from fgraph import Graph, as_networkx, from_networkx, to_networkx
from fgraph.algebra import clique, path
from fgraph.interop.networkx.shortcuts import SHORTCUTS
from tests.support.strategies import graphs

pytestmark = pytest.mark.filterwarnings("ignore:.*label on its inverse")
LABELS = st.sampled_from([None, 1, 2.5, "x", {"km": 3}, {"key": "k"}, {"key": 0, "km": [1]}])


def laid_out(G):
    """Everything in a graph, in order."""

    def listed(rows):
        return [(name, listed(x) if isinstance(x, dict) else x) for name, x in rows.items()]

    sides = [G._node, G._adj, *([G._pred] if G.is_directed() else [])]
    return type(G), G.graph, list(map(listed, sides))


@given(graphs(LABELS, steps=40), st.sampled_from([None, nx.MultiDiGraph]))
def test_a_view_is_what_a_copy_is(g, kind):
    real = to_networkx(g, kind)
    for node in real:  # A view of another line of versions has read nothing yet.
        view = as_networkx(Graph.from_listing(g.to_listing()), kind)
        assert list(view.adj[node].items()) == list(real.adj[node].items())
        assert not real.is_directed() or list(view.pred[node]) == list(real.pred[node])
    view = as_networkx(g, kind)
    assert nx.is_frozen(view) and laid_out(view) == laid_out(real)
    for other in (
        view.copy(),
        copy.deepcopy(as_networkx(g, kind)),
        pickle.loads(pickle.dumps(as_networkx(g, kind))),
    ):
        assert nx.utils.graphs_equal(other, real)


@pytest.mark.parametrize(("seed", "directed"), [(0, False), (1, True)])
def test_versions_that_reuse_each_others_rows_show_only_their_own(seed, directed):
    rng = random.Random(seed)
    edges = [(*rng.sample(range(400), 2), rng.random()) for _ in range(3000)]
    versions = [Graph.from_edges(edges, directed=directed).keyed()]
    for step in range(1000, 1025):
        k = rng.choice(versions[-3:])
        (a, b, _), c = rng.choice(list(k.edges())), rng.choice(list(k))
        edits = [
            k.remove_edge(a, b),
            k.set_edge(a, c, 5),
            k.set_edge(a, step),
            k.set_edge_label(a, b, {"key": "k"}),
            k.set_label(c, step),
            k.rename(c, step),
            k.remove_node(c),
            k.rename(a, -1).rename(b, a).rename(-1, b) if a != b else k,
        ]
        versions.append(rng.choice(edits))
        assert laid_out(as_networkx(versions[-1])) == laid_out(to_networkx(versions[-1]))


def test_a_local_query_reads_only_what_it_visits():
    view = as_networkx(Graph.from_edges((n, n + 1, 1.5) for n in range(20_000)))
    assert nx.dijkstra_path_length(view, 100, 104) == 6 and next(iter(view)) == 0
    assert (len(view), 7 in view, "x" in view, [] in view) == (20_001, True, False, False)
    assert dict.__len__(view._adj) < 20 and dict.__len__(view._node) == 0
    with pytest.raises(KeyError):
        view["x"]


def test_a_view_cannot_change_and_a_copy_of_it_can():
    k = Graph.from_edges([("a", "b", {"km": 1}), ("b", "c")]).keyed()
    view = as_networkx(k)
    with pytest.raises(nx.NetworkXError, match="Frozen"):
        view.add_edge("a", "z")
    for values in view["a"]["b"], view["b"]["c"], view.nodes["a"], next(view.adjacency())[1]:
        with pytest.raises(TypeError, match="read-only"):
            values["x"] = 1
    view.copy()["a"]["b"]["km"] = view.subgraph("ab").copy().nodes["a"]["x"] = 2
    assert k["a"]["b"] == {"km": 1}


def test_rows_that_are_kept_for_later_versions_go_with_the_last_of_them():
    class Marker:
        pass

    g = Graph.from_edges([("a", "b", marker := Marker())])
    assert len(list(as_networkx(g).edges(data=True))) == 1
    watched = weakref.ref(marker)
    del g, marker
    gc.collect()
    assert watched() is None


# The backend


@pytest.mark.parametrize("real", [nx.karate_club_graph(), nx.gn_graph(30, seed=1)])
def test_functions_of_networkx_take_our_graphs(real):
    g = from_networkx(real)
    for ours in g, g.keyed():
        assert nx.pagerank(ours) == pytest.approx(nx.pagerank(real))
        assert nx.shortest_path_length(G=ours, source=3) == nx.shortest_path_length(real, 3)
        assert nx.clustering(ours) == nx.clustering(real)
        assert nx.is_isomorphic(ours, g) and nx.is_isomorphic(real, ours, backend="fgraph")
        assert nx.utils.graphs_equal(nx.compose_all([ours, g]), real)
    nx.complement(g).add_edge(0, 99)


def test_an_expression_is_a_digraph_to_networkx():
    assert list(nx.topological_sort(clique("abc") + path("cd"))) == list("abcd")


def test_a_real_graph_beside_ours_is_read_afresh_each_time(recwarn):
    real = nx.Graph([("a", "b", {"km": 1})])
    ours, match = from_networkx(real), nx.isomorphism.numerical_edge_match("km", 0)
    assert nx.is_isomorphic(ours, real, edge_match=match, backend="fgraph")
    real["a"]["b"]["km"] = 2
    assert not nx.is_isomorphic(ours, real, edge_match=match, backend="fgraph") and not recwarn


@pytest.mark.parametrize(
    "change",
    [
        pytest.param(
            lambda k: nx.set_node_attributes(k, 1, "x"),
            marks=pytest.mark.skipif(
                not hasattr(nx.set_node_attributes, "backends"), reason="not dispatched"
            ),
        ),
        lambda k: nx.double_edge_swap(k),
        lambda k: nx.relabel_nodes(k, {0: "x"}, copy=False),
        lambda k: nx.contracted_nodes(k, 0, 1, copy=False),
    ],
)
def test_a_function_that_would_change_its_graph_says_so(change):
    k = from_networkx(nx.petersen_graph()).keyed()
    with pytest.raises(nx.NetworkXError, match="would change its graph.*to_networkx") as caught:
        change(k)
    assert isinstance(caught.value, fgraph.FGraphError)
    assert "x" in nx.relabel_nodes(k, {0: "x"}) and len(nx.contracted_nodes(k, 0, 1)) == 9


def test_a_function_that_only_scribbles_on_its_graph_gets_a_copy():
    k = Graph.from_edges([("a", "b", 1), ("b", "a", -2)], directed=True).keyed()
    assert nx.negative_edge_cycle(k) and not nx.negative_edge_cycle(k.remove_edge("a", "b"))
    assert nx.is_kl_connected(from_networkx(nx.complete_graph(4)), 2, 2)


@given(graphs(LABELS), st.sampled_from(sorted(SHORTCUTS)))
def test_our_own_answers_are_those_of_networkx(g, name):
    def outcome(graph):
        try:
            result = getattr(nx, name)(graph)
            return result if isinstance(result, int) else [(type(x), x) for x in result]
        except nx.NetworkXException as error:
            return type(error)

    keyed = Graph.from_listing(fgraph.Listing(g.to_listing(), range(g.order)))
    for each in g, keyed, keyed.undirected():
        assert outcome(each) == outcome(to_networkx(each))


def test_a_program_that_does_not_use_us_does_not_load_us():
    code = """
import sys, networkx as nx
assert "fgraph" in nx.utils.backends.backends
assert type(nx.path_graph(3)) is nx.Graph and nx.has_path(nx.path_graph(3), 0, 2)
assert not [name for name in sys.modules if name.startswith(("fgraph", "numpy"))]"""
    subprocess.run([sys.executable, "-c", code], check=True)


@pytest.mark.parametrize("make", [namedtuple, make_dataclass])
def test_a_field_of_a_record_is_a_weight_as_it_is_in_our_algorithms(make):
    road = make("Road", ["km"])(5)
    k = Graph.from_edges([(0, 1, road)], nodes={0: road}).keyed()
    assert nx.shortest_path_length(k, 0, 1, "km") == 5
    assert as_networkx(k).nodes[0] == as_networkx(k)[0][1] == {"km": 5, "label": road}
