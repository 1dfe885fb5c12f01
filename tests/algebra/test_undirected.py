"""Undirected graphs, stars, forests and composition, by their laws and by their definitions."""

import pickle
import random
from itertools import combinations

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import fgraph
from fgraph import algebra, algorithms
from fgraph.algebra import Empty, Undirected, Vertex, clique, edge, forest, stars, tree
from fgraph.algebra.wiring import Wiring
from tests.support.expressions import expressions, meaning, values

graphs = expressions.map(Undirected)


def plain(x):
    vertices, edges = meaning(x.expression)
    return vertices, set(map(frozenset, edges))


@given(graphs, graphs, graphs)
def test_the_laws_of_undirected_graphs(x, y, z):
    assert x * y == y * x and hash(x * y) == hash(y * x)
    assert x + y == y + x and x * (y + z) == x * y + x * z
    assert x * y * z == x * y + x * z + y * z
    assert x == Undirected(x.expression.transpose()) == x.transpose() == x.simplify()
    assert x <= x + y <= x * y and x != x.expression
    assert pickle.loads(pickle.dumps(x)) == x == eval(repr(x), vars(algebra).copy())


@given(graphs, graphs, values, values)
def test_the_questions_follow_the_definition(x, y, a, b):
    (vertices, edges), other = plain(x), plain(y)
    assert (x.order, x.size, a in x, x.is_empty) == (
        len(vertices),
        len(edges),
        a in vertices,
        not vertices,
    )
    assert x.has_edge(a, b) == ({a, b} in edges)
    assert sorted(map(sorted, map(set, x.edges()))) == sorted(map(sorted, edges))
    assert x.adjacency_map() == {v: {w for w in vertices if {v, w} in edges} for v in vertices}
    assert (x == y) == ((vertices, edges) == other)
    assert (x <= y) == (vertices <= other[0] and edges <= other[1])
    assert (x < x + y) == (not y <= x)


@given(graphs, graphs, values, values)
def test_the_transformations_are_those_of_networkx(x, y, a, b):
    def theirs(graph):
        return fgraph.to_networkx(graph, nx.Graph)

    G, H = theirs(x), theirs(y)
    without = G.copy()
    without.remove_edges_from([(a, b)])
    complement = nx.complement(G)
    complement.add_edges_from(nx.selfloop_edges(G))
    merged = nx.relabel_nodes(G, {a: 20, b: 20})
    for ours, wanted in [
        (x.remove_edge(a, b), without),
        (x.remove_vertex(a), G.subgraph(set(G) - {a})),
        (x.induce(lambda v: v % 2), G.subgraph(v for v in G if v % 2)),
        (x.map(lambda v: v // 2), nx.relabel_nodes(G, lambda v: v // 2)),
        (x.merge_vertices([a, b], 20), merged),
        (x.box(y), nx.cartesian_product(G, H)),
        (x.complement(), complement),
        (x.bind(lambda v: Undirected(Vertex(v))), G),
        (x.split_vertex(a, [a]), G),
    ]:
        assert nx.utils.graphs_equal(theirs(ours), wanted)
    walks = {frozenset([u, w]) for v in G if v in H for u in G[v] for w in H[v]}
    assert plain(x.compose(y))[1] == walks
    assert x.complement().complement() == x


def test_the_complement_of_a_sparse_graph_lists_no_edge():
    order = 3000
    ring = Undirected(algebra.circuit(range(order))).complement()
    assert ring.size == order * (order - 3) // 2 and not ring.has_edge(0, order - 1)
    apart = Undirected(algebra.biclique(range(order), range(order, 2 * order))).complement()
    assert apart == Undirected(clique(range(order)) + clique(range(order, 2 * order)))


def test_other_tools_see_no_direction():
    ring = Undirected(algebra.circuit("abcde"))
    assert not ring.to_graph().is_directed() and nx.is_connected(ring)
    assert (algorithms.girth(ring), algorithms.best_paths(ring, "a")["e"]) == (5, 1)
    with pytest.raises(fgraph.WrongTypeError, match="expected an expression"):
        Undirected("abc")


@given(st.lists(st.tuples(values, st.lists(values))), expressions)
def test_the_laws_of_stars(groups, x):
    assert stars(groups) == algebra.overlays(algebra.star(*group) for group in groups)
    assert stars(x.adjacency_map()) == x
    assert (
        stars([]) == Empty() and stars([(1, [])]) == Vertex(1) and stars([(1, [2])]) == edge(1, 2)
    )


@given(st.lists(st.integers(-3, 20), max_size=20))
def test_a_forest_has_an_edge_from_each_parent(picks):
    parents = {v: pick % v for v, pick in enumerate(picks) if v and pick >= 0}
    roots = [v for v in range(len(picks)) if v not in parents]

    def children(v):
        return [w for w in parents if parents[w] == v]

    assert meaning(forest(roots, children)) == (
        set(range(len(picks))),
        {(v, w) for w, v in parents.items()},
    )
    assert all(forest([root], children) == tree(root, children) for root in roots)


@given(expressions, expressions, expressions)
def test_the_laws_of_compose(x, y, z):
    pairs = {(a, d) for a, b in meaning(x)[1] for c, d in meaning(y)[1] if b == c}
    assert x.compose(y) == algebra.edges(pairs)
    assert x.compose(y.compose(z)) == x.compose(y).compose(z)
    assert x.compose(y + z) == x.compose(y) + x.compose(z)
    assert x.compose(y).transpose() == y.transpose().compose(x.transpose())
    assert x.compose(Empty()) == Empty() == Vertex(1).compose(x)


@given(st.integers(0, 1000))
def test_dense_graphs_compare_as_their_edges_do(seed):
    rng = random.Random(seed)
    x, y = (
        algebra.overlays(clique(sorted(rng.sample(range(45), 40))) for _ in range(n))
        for n in (1, 9)
    )
    for a, b in (x, y), (y, x), (x, x.remove_edge(*x.edges()[seed % 700])), (y, clique(range(45))):
        ours, theirs = meaning(a), meaning(b)
        assert (a <= b, a == b) == (ours[0] <= theirs[0] and ours[1] <= theirs[1], ours == theirs)


def test_two_spellings_of_a_clique_are_compared_with_no_edge_visited(monkeypatch):
    monkeypatch.setattr(Wiring, "successors", None)
    halves, shuffled = (range(1000), range(1000, 2000)), random.Random(1).sample(range(2000), 2000)
    other = algebra.overlays([*map(clique, halves), algebra.biclique(*halves)])
    assert clique(range(2000)) == other and clique(range(1999)) < other != clique(shuffled)
    assert Undirected(other) == Undirected(clique(shuffled))


@given(expressions)
def test_a_repr_reads_back(x):
    names = ["a long name " * 9, (1, ("x", 2.5)), frozenset(range(12)), "\n\x1b", 10**50, None]
    for each in (
        x,
        clique(names),
        algebra.mesh(range(3), "abc"),
        algebra.edges(combinations(range(9), 2)),
    ):
        assert eval(repr(each), vars(algebra).copy()) == each
