from collections import Counter

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import fgraph
from fgraph import INVERSE, Graph, from_networkx, planar, to_networkx
from tests.support import FIXTURES
from tests.support.strategies import graphs


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
def test_every_class_comes_back_with_its_attributes(kind):
    G = kind(tags=["x"])
    G.add_node((1, 2), size={"w": [1]})
    G.add_edges_from([("a", "b", {"km": 1, 5: 6}), ("a", "b"), ("b", "a"), ("b", "b")])
    if G.is_multigraph():
        G.add_edge("a", "b", key="ferry", km=9)
    back = to_networkx(from_networkx(G))
    assert type(back) is kind and nx.utils.graphs_equal(back, G)
    back.nodes[1, 2]["size"]["w"].append(2)


def test_plain_labels_and_mixed_graphs():
    g, node = Graph().keyed().add_edge("a", "b", 2.5).add_arc("b", "c", "x").graph.add_node("n")
    G = to_networkx(g)
    assert list(G.edges(data=True)) == [
        ("a", "b", {"weight": 2.5}),
        ("b", "c", {"label": "x"}),
        ("b", "a", {"weight": 2.5}),
    ]
    assert G.nodes[node] == {"label": "n"}
    for graph, kind in (
        (g, nx.Graph),
        (Graph.from_edges(["ab", "ab"]), nx.Graph),
        (Graph.from_edges(["aa"]), nx.PlanarEmbedding),
    ):
        with pytest.raises(fgraph.LossError, match="cannot hold"):
            to_networkx(graph, kind)


def test_a_planar_embedding_keeps_its_rotation():
    _, theirs = nx.check_planarity(nx.icosahedral_graph())
    k = from_networkx(theirs).keyed()
    assert {key: k.neighbors(key) for key in k} == theirs.get_data()
    assert to_networkx(k, nx.PlanarEmbedding).get_data() == theirs.get_data()
    g = fgraph.read(FIXTURES / "c60.pc")
    (ours := to_networkx(g, nx.PlanarEmbedding)).check_structure()
    assert planar.is_isomorphic(from_networkx(ours), g, mirror=False)


@pytest.mark.filterwarnings("ignore:.*label on its inverse")
@given(graphs(st.sampled_from([None, 1, 2.5, {"km": 3}]), keyed=True))
def test_networkx_sees_the_edges_that_each_node_can_follow(g):
    k, G = g.keyed(), to_networkx(g)
    assert list(G) == list(k)
    steps = Counter((v, w) for v in k for w in k for _ in k.edges_between(v, w))
    assert {(v, w): G.number_of_edges(v, w) for v in G for w in G[v]} == steps
    assert G.is_multigraph() == any(count > 1 for count in steps.values())
    assert not g.size or G.is_directed() == any(
        g.label(g.inverse(edge)) is INVERSE for edge in g.edges()
    )


def test_a_second_label_is_kept_or_warned_of():
    g = Graph.from_edges(["ab"])
    g = g.set_label(min(g.edges()), 1, inverse_label=2)
    for convert in to_networkx, fgraph.as_networkx:
        with pytest.warns(fgraph.FGraphWarning, match="'a' -- 'b' has another label"):
            assert convert(g)["b"]["a"] == {"weight": 1}
        assert list(convert(g, nx.DiGraph).edges(data="weight")) == [("a", "b", 1), ("b", "a", 2)]
    back = from_networkx(to_networkx(g, nx.PlanarEmbedding)).keyed()
    assert (back["a"]["b"], back["b"]["a"]) == ({"weight": 1}, {"weight": 2})


def test_nothing_in_a_copy_is_frozen():
    label = {"tags": {"x"}, "pair": ({"a": [1]}, {2})}
    G = to_networkx(Graph.from_edges([("a", "b", label)], nodes={"a": label}).with_meta(label))
    for values in G.graph, G.nodes["a"], G["a"]["b"]:
        assert values == label
        values["tags"].add("y")
        values["pair"][0]["a"].append(2)
        values["pair"][1].add(3)


def test_an_attribute_cannot_corrupt_an_embedding():
    g = Graph.from_edges([(a, b, {"cw": 7, "ccw": "z"}) for a, b in ("ab", "bc", "ca")])
    with pytest.warns(fgraph.FGraphWarning, match="needs the attribute"):
        embedding = to_networkx(g, nx.PlanarEmbedding)
    embedding.check_structure()
    assert embedding["a"]["b"]["data_cw"] == 7


def test_an_instance_is_cleared_and_filled_unless_it_cannot_hold_the_graph():
    G = nx.Graph([("x", "y")], name="old")
    with pytest.raises(fgraph.LossError):
        to_networkx(Graph.from_edges(["ab"], directed=True), G)
    assert list(G.edges) == [("x", "y")]
    assert to_networkx(Graph.from_edges(["ab"]), G) is G
    assert (list(G), list(G.edges), G.graph) == (["a", "b"], [("a", "b")], {})
    assert to_networkx(Graph(), nx.MultiDiGraph()).is_multigraph()
    with pytest.raises(fgraph.WrongTypeError, match="create_using"):
        to_networkx(Graph(), dict)


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
def test_from_edges_takes_the_edges_of_networkx_but_not_the_graph(kind):
    G = kind([("ab", "cd", {"km": 1}), ("cd", "ef", {})])
    assert list(Graph.from_edges(G.edges).keyed().edges()) == [(*e, None) for e in G.edges()]
    whole = Graph.from_edges(G.edges(data=True), nodes=G.nodes).keyed()
    assert list(whole.edges()) == list(G.edges(data=True))
    with pytest.raises(fgraph.WrongTypeError, match="from_networkx"):
        Graph.from_edges(G)
