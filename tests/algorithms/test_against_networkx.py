"""Every algorithm beside networkx, on mixed multigraphs with loops, and through every view."""

import math
import pickle
import random
from collections.abc import Iterator, Mapping
from fractions import Fraction
from inspect import signature
from itertools import pairwise

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import fgraph
from fgraph import INVERSE, Graph, algebra
from fgraph import algorithms as al
from fgraph.algorithms.semirings import FEWEST_EDGES, LEAST_WEIGHT, MOST_PROBABLE, REACHABLE, WIDEST
from tests.support import ROOT
from tests.support.pages import definitions


@st.composite
def cases(draw, weights=range(1, 6), acyclic=False):
    """A keyed graph with gaps in its IDs, and the digraph that networkx is to see."""
    order = draw(st.integers(2, 9))
    k, theirs = Graph().keyed().add_node("gap"), nx.MultiDiGraph()
    theirs.add_nodes_from(range(order))
    for node in range(order):
        k = k.add_node(node)
    node = st.integers(0, order - 1)
    for v, w, x, kind in draw(
        st.lists(st.tuples(node, node, st.sampled_from(weights), st.integers(0, 3)), max_size=18)
    ):
        if acyclic and v >= w:
            continue
        theirs.add_edge(v, w, weight=x)
        if kind or acyclic:
            k = k.add_arc(v, w, x)
        else:
            k = k.add_edge(v, w, x)
            theirs.add_edge(w, v, weight=x)
    return k.remove_node("gap"), theirs


def collapsed(G, combine):
    simple = nx.DiGraph()
    simple.add_nodes_from(G)
    simple.add_weighted_edges_from(
        (v, w, combine(d["weight"] for d in G[v][w].values())) for v, w in G.edges()
    )
    return simple


def pairs(k):
    return {(v, w) for v, w, _ in k.edges()}


@given(cases())
def test_searches(case):
    k, G = case
    assert list(al.bfs(k, 0)) == list(nx.bfs_tree(G, 0))
    assert list(al.dfs(k, 1)) == list(nx.dfs_preorder_nodes(G, 1))
    assert list(al.dfs(k)) == list(al.dfs_forest(k)) == list(nx.dfs_preorder_nodes(G))
    assert {v: p for v, p in al.dfs_forest(k).items() if p is not None} == nx.dfs_predecessors(G)


@given(cases() | cases(acyclic=True))
def test_cycles_and_order(case):
    k, G = case
    if nx.is_directed_acyclic_graph(G):
        place = {v: at for at, v in enumerate(al.topological_sort(k))}
        assert al.find_cycle(k) is None and len(place) == len(G)
        assert all(place[v] < place[w] for v, w in G.edges())
        assert pairs(al.transitive_reduction(k)) == set(nx.transitive_reduction(G).edges)
    else:
        for algorithm in al.topological_sort, al.transitive_reduction:
            with pytest.raises(al.CycleError, match="has a cycle") as caught:
                algorithm(k)
        for cycle in caught.value.cycle, al.find_cycle(k):
            assert nx.is_path(G, cycle + cycle[:1]) and len(set(cycle)) == len(cycle)
    assert pairs(al.transitive_closure(k)) == set(nx.transitive_closure(nx.DiGraph(G)).edges)


@given(cases())
def test_components(case):
    k, G = case
    assert al.connected_components(k) == list(nx.weakly_connected_components(G))
    theirs = nx.condensation(G)
    members = {n: frozenset(data["members"]) for n, data in theirs.nodes(data=True)}
    ours = al.strong_components(k)
    assert set(ours) == set(members.values()) and list(al.condensation(k)) == ours
    assert pairs(al.condensation(k)) == {(members[a], members[b]) for a, b in theirs.edges}
    assert all(ours.index(a) < ours.index(b) for a, b in pairs(al.condensation(k)))
    assert al.dominators(k, 0) == {v: d for v, d in nx.immediate_dominators(G, 0).items() if v}


@given(cases())
def test_what_ignores_direction(case):
    k, G = case
    undirected = G.to_undirected()
    assert al.articulation_points(k) == set(nx.articulation_points(undirected))
    assert set(map(frozenset, al.bridges(k))) == set(map(frozenset, nx.bridges(undirected)))
    simple = nx.Graph([(v, w) for v, w in G.edges() if v != w])
    ordered = nx.compose(nx.empty_graph(G), simple)
    assert al.greedy_coloring(k) == nx.greedy_color(ordered, "largest_first")
    tree, theirs = (
        al.minimum_spanning_tree(k),
        nx.minimum_spanning_tree(nx.MultiGraph(list(G.edges(data=True)))),
    )
    assert sum(x for _, _, x in tree.edges()) == theirs.size("weight")
    assert (tree.size, al.connected_components(tree)) == (theirs.size(), al.connected_components(k))


@given(cases(range(6)))
def test_flows(case):
    k, G = case
    network, flow, cut = collapsed(G, sum), al.maximum_flow(k, 0, 1), al.minimum_cut(k, 0, 1)
    assert flow.value == cut.value == nx.maximum_flow_value(network, 0, 1, "weight")
    assert sum(network.edges[e]["weight"] for e in cut.edges) == cut.value
    assert (
        set(cut.edges) == set(nx.edge_boundary(network, cut.source_side))
        and 1 not in cut.source_side
    )
    assert all(0 < x <= network.edges[e]["weight"] for e, x in flow.edges.items())
    for v in G:
        balance = sum(x * ((a == v) - (b == v)) for (a, b), x in flow.edges.items())
        assert balance == {0: flow.value, 1: -flow.value}.get(v, 0)


@pytest.mark.parametrize(
    ("semiring", "value"),
    [
        (LEAST_WEIGHT, sum),
        (FEWEST_EDGES, len),
        (MOST_PROBABLE, math.prod),
        (WIDEST, lambda xs: min(xs, default=math.inf)),
        (REACHABLE, lambda _: True),
    ],
)
@given(cases([0, 0.25, 0.5, 1]))
def test_every_path_algorithm_finds_the_best_simple_path(semiring, value, case):
    k, G = case
    best = collapsed(G, lambda xs: min(xs, key=semiring.heap_order))

    def worth(path):
        return value([best.edges[step]["weight"] for step in pairwise(path)])

    tried = {v: [worth(p) for p in nx.all_simple_paths(best, 0, v)] for v in G}
    wanted = {
        v: min(xs, key=semiring.heap_order)
        for v, xs in tried.items()
        if set(xs) - {semiring.annihilator}
    }
    for paths in (
        al.best_paths(k, 0, semiring),
        al.bellman_ford(k, 0, semiring),
        al.floyd_warshall(k, semiring)[0],
        al.all_best_paths(k, semiring)[0],
    ):
        assert paths == wanted
        for v in paths:
            path = paths.path_to(v)
            assert (path[0], path[-1], worth(path)) == (0, v, wanted[v])
    assert al.best_paths(k, 0, semiring, target=1).get(1) == wanted.get(1)


@given(cases(range(-2, 9)))
def test_negative_weights(case):
    k, G = case
    best = collapsed(G, min)
    for ours, theirs in [
        (
            lambda: al.bellman_ford(k, 0),
            lambda: nx.single_source_bellman_ford_path_length(G.subgraph(nx.bfs_tree(G, 0)), 0),
        ),
        (lambda: al.floyd_warshall(k), lambda: dict(nx.all_pairs_bellman_ford_path_length(G))),
    ]:
        try:
            assert ours() == theirs()
        except al.CycleError as error:
            assert nx.path_weight(best, error.cycle + error.cycle[:1], "weight") < 0


@given(cases())
def test_betweenness(case):
    k, G = case
    assert al.betweenness(k) == pytest.approx(nx.betweenness_centrality(G))
    theirs = nx.betweenness_centrality(G, weight="weight", normalized=False)
    assert al.betweenness(k, LEAST_WEIGHT, normalized=False) == pytest.approx(theirs)
    assert al.betweenness(
        k, MOST_PROBABLE, weight=lambda x: 0.5**x, normalized=False
    ) == pytest.approx(theirs)


@given(cases() | cases(acyclic=True))
def test_a_graph_its_keyed_view_and_an_expression_give_one_answer(case):
    expression = algebra.from_graph(case[0])
    g = expression.to_graph()
    assert all(g.label(g.inverse(e)) is INVERSE for e in g.edges())

    def named(x):
        if isinstance(x, fgraph.Node):
            return g.key(x)
        if isinstance(x, fgraph.KeyedGraph):
            return named([list(x), list(x.edges())])
        if isinstance(x, al.Flow | al.Cut | al.Automorphisms):
            return named(vars(x))
        if isinstance(x, Mapping):
            return dict(map(named, x.items()))
        kind = frozenset if isinstance(x, frozenset) else tuple
        return kind(map(named, x)) if isinstance(x, list | tuple | frozenset | Iterator) else x

    skipped = {"implicit", "from_predicate", "is_isomorphic"}
    if any(expression.has_edge(b, a) for a, b, _ in g.keyed().edges()):
        # In an implicit graph, these take two opposite arcs or a loop for an undirected edge.
        skipped |= {"canonical_form", "automorphisms", "girth", "is_hamiltonian"}
        skipped |= {"min_degree", "max_degree", "is_regular"}

    def answers(graph, a, b):
        for name in sorted(set(al.__all__) - skipped):
            if name.islower():
                wanted = signature(function := getattr(al, name)).parameters
                try:
                    yield named(
                        function(graph, *[a, b][: len({"source", "sink", "root"} & {*wanted})])
                    )
                except al.CycleError as error:
                    yield named(error.cycle)

    by_function = al.implicit(g.keyed().successors, vertices=g.keyed())
    by_predicate = al.from_predicate(g.keyed(), expression.has_edge)
    wanted = list(answers(g, g.node(0), g.node(1)))
    for other in g.keyed(), expression, by_function, by_predicate:
        assert list(answers(other, 0, 1)) == wanted


INDUCTIVE = definitions(ROOT / "docs" / "tutorials" / "contexts.md")


@given(cases())
def test_the_tutorials_inductive_searches_equal_the_fast_ones(case):
    for g in case[0], case[0].graph:
        start = min(g)
        assert list(INDUCTIVE["depth_first"](g, start)) == list(al.dfs(g, start))
        assert list(INDUCTIVE["breadth_first"](g, start)) == list(al.bfs(g, start))
        assert dict(INDUCTIVE["distances"](g, start)) == al.best_paths(g, start)


@given(cases(acyclic=True))
def test_so_does_its_topological_sort(case):
    assert INDUCTIVE["topological_order"](case[0].graph) == al.topological_sort(case[0].graph)


@given(st.integers(0, 1000))
def test_and_its_spanning_tree(seed):
    G = nx.connected_watts_strogatz_graph(12, 4, 0.5, seed=seed)
    weights = random.Random(seed).sample(range(100), G.size() + 2)
    g = fgraph.Graph.from_edges((*edge, x) for edge, x in zip([*G.edges, (0, 0), (1, 2)], weights))
    tree = INDUCTIVE["spanning_tree"](g, min(g))
    assert tree.content() == al.minimum_spanning_tree(g.keyed()).content()


@pytest.mark.parametrize("weights", [[1, 2, 3], [0.5, 1.0, 1.5], [1, 0.5, 2], [Fraction(1, 3), 1]])
def test_weighted_betweenness_counts_ties_as_networkx_does(weights):
    G, rng = nx.gnm_random_graph(40, 160, 1, directed=True), random.Random(1)
    nx.set_edge_attributes(G, {edge: rng.choice(weights) for edge in G.edges}, "weight")
    ours = al.betweenness(fgraph.from_networkx(G).keyed(), weight="weight")
    assert ours == pytest.approx(nx.betweenness_centrality(G, weight="weight"))


def test_betweenness_with_more_paths_than_a_float_can_count():
    width, depth = 4, 520
    arcs = [
        ((at, a), (at + 1, b)) for at in range(depth) for a in range(width) for b in range(width)
    ]
    scores = al.betweenness(fgraph.Graph.from_edges(arcs, directed=True).keyed(), normalized=False)
    assert scores[9, 0] == pytest.approx(9 * width * (depth - 9))


def test_paths_can_be_pickled_without_their_graph():
    k = fgraph.Graph.from_edges(
        [("a", "b", 1), ("b", "c", 2), ("z", "a", 1)], directed=True
    ).keyed()
    lazy = al.implicit(lambda v: k.successors(v), label=k.edge_label)
    for graph, source in (k, "a"), (k.graph, min(k.graph)), (lazy, "a"):
        for search in al.best_paths, al.bellman_ford:
            paths = search(graph, source) if graph is not lazy else al.best_paths(graph, source)
            copy = pickle.loads(pickle.dumps(paths))
            assert list(copy.items()) == list(paths.items()) and "z" not in copy
            assert list(map(copy.path_to, copy)) == list(map(paths.path_to, paths))


def test_a_finite_implicit_graph_can_be_stored():
    G = nx.kneser_graph(5, 2)
    petersen = al.from_predicate(G, G.has_edge, label=lambda a, b: sum(a) + sum(b))
    assert (petersen.to_graph().size, petersen.to_graph(directed=False).size) == (30, 15)
    assert nx.is_isomorphic(fgraph.to_networkx(petersen.to_graph(directed=False)), G)
    assert petersen.to_graph().keyed().edge_label((0, 1), (2, 3)) == 6
    with pytest.raises(fgraph.InvalidError, match="vertices="):
        al.implicit(lambda n: [n + 1]).to_graph()
