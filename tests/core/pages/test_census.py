# ruff: noqa: B023
import io
import pickle
import random
from collections import Counter

import networkx as nx
import pytest
from hypothesis import given

import fgraph
from fgraph import INVERSE, Graph
from fgraph.core.graphs import state_of
from tests.support.strategies import graphs


def counted(g):
    ways = Counter()
    for edge in g.edges():
        ends = g.source(edge), g.target(edge)
        ways.update({ends} if g.is_arc(edge) else {ends, ends[::-1]})
    return any(map(g.is_arc, g.edges())), max(ways.values(), default=0) > 1


@given(graphs(steps=40))
def test_a_small_graph_knows_its_kind(g):
    assert not g.size or (g.is_directed(), g.is_multigraph()) == counted(g)


@pytest.mark.parametrize("order", [40, 300])  # Every node a hub, or none.
@pytest.mark.parametrize("seed", range(4))
def test_a_large_graph_keeps_count_through_every_edit(seed, order):
    rng = random.Random(seed)
    simple = nx.gnm_random_graph(order, 700, seed=seed)
    start = g = Graph.from_edges(simple.edges, directed=seed % 2 == 0)
    for step in range(150):
        edge = rng.choice(list(g.edges()))
        a, b, c = g.source(edge), g.target(edge), rng.choice(list(g))
        edits = [
            lambda: g.add_edge(a, c)[0],
            lambda: g.add_arc(b, a)[0],
            lambda: g.remove_edge(edge),
            lambda: g.set_label(edge, 1, inverse_label=rng.choice([1, INVERSE])),
            lambda: g.contract_edge(edge, simple=step % 2 == 0) if a != b else g,
            lambda: g.context(c) & g.remove_node(c),
            lambda: g.patch(g.diff(start)),
            lambda: g.patch(g.keyed().diff(start.add_edge(*list(start)[:2])[0])),
            rng.choice([g.reversed, g.undirected, lambda: start]),
        ]
        g = rng.choice(edits)()
        if rng.random() < 0.5:
            assert (g.is_directed(), g.is_multigraph()) == counted(g)
    g.validate()


def test_however_a_large_graph_was_made_it_has_been_counted(here):
    edges = [(n, n + 1) for n in range(3000)]
    chain, evolver = Graph().keyed(), Graph().keyed().evolver()
    for edge in edges:
        chain = chain.add_edge(*edge)
        evolver.add_edge(*edge)
    with fgraph.Store("s.fgdb") as store:
        store.commit(chain, "All")
    with fgraph.Store("s.fgdb") as store:
        stored = store.checkout()
    read = fgraph.loads(fgraph.dumps(chain))
    for g in chain.graph, evolver.persistent().graph, Graph.from_edges(edges), stored, read:
        assert state_of(g).census == (0, (), True)


def edgeless_digraphs():
    k = Graph.from_edges(["ab"], directed=True).keyed()
    bare = k.remove_edge("a", "b")
    return [
        bare,
        bare.add_node("c").remove_node("a"),
        k.remove_node("a"),
        k.subgraph("a"),
        k.graph.sync(Graph.from_edges([], directed=True)),
        Graph().keyed().union(bare),
        Graph.from_edges([], nodes="ab", directed=True),
        fgraph.from_networkx(nx.empty_graph(2, nx.DiGraph)),
        pickle.loads(pickle.dumps(bare)),
    ]


@pytest.mark.parametrize("g", edgeless_digraphs())
def test_a_digraph_with_no_arcs_is_still_one(g, here):
    assert type(fgraph.to_networkx(g)) is type(fgraph.as_networkx(g)) is nx.DiGraph
    assert not g.undirected().is_directed() and g.undirected() == g
    with fgraph.Store("s.fgdb") as store:
        store.commit(g.undirected(), "Plain")
        store.commit(g, "Directed", force=True)
        assert [store.checkout(at).is_directed() for at in store.log()] == [True, False]


def test_a_graph_that_loses_its_last_undirected_edge_is_undirected():
    k = Graph.from_edges([], directed=True).keyed().add_edge("a", "b")
    assert not k.is_directed() and not k.remove_edge("a", "b").is_directed()


@pytest.mark.filterwarnings("ignore::fgraph.FGraphWarning")
@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize(
    ("format", "peer"),
    [
        ("graphml", nx.read_graphml),
        ("gexf", nx.read_gexf),
        ("gml", nx.read_gml),
        *((name, None) for name in ("msgpack", "json", "cytoscape", "dot", "pajek", "dimacs")),
        *((name, None) for name in ("matrix", "matrix_market", "adjlist", "edgelist")),
    ],
)
def test_a_file_says_the_direction_of_a_graph_with_no_edges(format, peer, directed):
    g = Graph.from_edges([], nodes="" if format == "edgelist" else "ab", directed=directed)
    data = fgraph.dumps(g, format)
    assert fgraph.loads(data, format).is_directed() == directed
    assert peer is None or peer(io.BytesIO(data)).is_directed() == directed
