from math import inf
from operator import itemgetter

import networkx as nx
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

import fgraph
from fgraph import Graph
from fgraph import algorithms as run
from fgraph.algorithms.semirings import Semiring

COUNTING = Semiring(
    identity=(0, 1),
    annihilator=(inf, 0),
    summary=lambda a, b: (a[0], a[1] + b[1]) if a[0] == b[0] else min(a, b),
    extend=lambda a, b: (a[0] + b[0], a[1] * b[1]),
    heap_order=itemgetter(0),
)
TWO_BEST = Semiring(
    identity=(0,),
    annihilator=(),
    summary=lambda a, b: tuple(sorted(a + b)[:2]),
    extend=lambda a, b: tuple(sorted(x + y for x in a for y in b)[:2]),
    heap_order=lambda lengths: min(lengths, default=inf),
)
PAIRS = st.tuples(st.integers(0, 6), st.integers(0, 6))


@given(st.dictionaries(PAIRS, st.integers(0, 2), min_size=1), st.booleans())
@example({(0, 2): 1, (1, 2): 0, (0, 1): 1}, True)
def test_dijkstra_counts_shortest_paths(weights, acyclic):
    """Only an acyclic graph may have edges that weigh nothing."""
    rows = [(a, b, x + (not acyclic)) for (a, b), x in weights.items() if a < b or not acyclic]
    G = nx.DiGraph()
    G.add_nodes_from(range(7))
    G.add_weighted_edges_from(rows)
    k = Graph.from_edges([(a, b, (x, 1)) for a, b, x in rows], nodes=G, directed=True).keyed()
    wanted = {
        v: (length, len(list(nx.all_shortest_paths(G, 0, v, "weight"))))
        for v, length in nx.shortest_path_length(G, 0, weight="weight").items()
    }
    paths = run.best_paths(k, 0, COUNTING)
    assert paths == wanted == run.all_best_paths(k, COUNTING)[0]
    assert wanted == run.floyd_warshall(k, COUNTING)[0]
    for v in wanted:
        assert nx.path_weight(G, paths.path_to(v), "weight") == wanted[v][0]
        early = run.best_paths(k, 0, COUNTING, target=v)
        assert v in early and early.items() <= wanted.items()


@given(st.dictionaries(PAIRS, st.integers(0, 5)))
def test_paths_that_are_not_the_best_count_where_the_semiring_says_so(weights):
    rows = [(a, b, (x,)) for (a, b), x in weights.items() if a < b]
    k = Graph.from_edges(rows, nodes=range(7), directed=True).keyed()
    wanted = dict(run.floyd_warshall(k, TWO_BEST)[0])
    assert run.best_paths(k, 0, TWO_BEST) == wanted
    for v in wanted:
        early = run.best_paths(k, 0, TWO_BEST, target=v)
        assert v in early and early.items() <= wanted.items()


def test_a_sum_that_never_ends_is_an_error_and_a_target_ends_a_search():
    k = Graph.from_edges([("a", "b", (1, 1)), ("b", "c", (0, 1))]).keyed()
    with pytest.raises(fgraph.InvalidError, match="a cycle adds to the paths"):
        run.best_paths(k, "a", COUNTING)
    grid = run.implicit(lambda p: [(p[0] + 1, p[1]), (p[0], p[1] + 1)], label=lambda a, b: (1, 1))
    assert run.best_paths(grid, (0, 0), COUNTING, target=(5, 5))[5, 5] == (10, 252)


@given(st.lists(PAIRS, max_size=8))
def test_a_real_cycle_is_found_just_where_networkx_finds_one(pairs):
    cycle = run.find_cycle(k := Graph.from_edges(pairs).keyed(), directed=False)
    assert (cycle is None) == (not pairs or nx.is_forest(nx.MultiGraph(pairs)))
    if cycle:
        assert len(set(cycle)) == len(cycle)
        k.remove_edges(zip(cycle, cycle[1:] + cycle[:1]))  # Each is there, and none is used twice.


WEIGHED = [
    lambda k, **how: dict(run.best_paths(k, "a", **how)),
    lambda k, **how: dict(run.bellman_ford(k, "a", **how)),
    lambda k, **how: dict(run.all_best_paths(k, **how)["a"]),
    lambda k, **how: dict(run.floyd_warshall(k, **how)["a"]),
    lambda k, **how: run.betweenness(k, **how),
    lambda k, **how: run.maximum_flow(k, "a", "c", **how).value,
    lambda k, **how: run.minimum_cut(k, "a", "c", **how).value,
    lambda k, **how: [edge[:2] for edge in run.minimum_spanning_tree(k, **how).edges()],
    lambda k, **how: fgraph.to_scipy(k, **how).toarray().tolist(),
]


@pytest.mark.parametrize("result", WEIGHED)
def test_every_way_to_give_a_weight(result):
    def graph(*labels):
        return Graph.from_edges((*e, x) for e, x in zip(["ab", "bc", "ac"], labels)).keyed()

    wanted = result(graph(2, 2, 5), weight=float)
    gaps = graph({"x": 1}, None, {"km": 5})
    assert result(gaps, weight="km", default=2) == wanted
    assert result(gaps, weight=lambda label: label["km"], default=2) == wanted
    assert result(graph({"x": 1}, None, 5), default=2) == wanted
    assert result(gaps, weight=lambda a, b, label: 2 if "b" in (a, b) else label["km"]) == wanted
    with pytest.raises(run.WeightError, match="has no 'km'.*default="):
        result(gaps, weight="km")
    with pytest.raises(fgraph.WrongTypeError, match=r"takes \(label\) or .* takes \(a, b\)"):
        result(gaps, weight=lambda a, b: 1)
    with pytest.raises(fgraph.WrongTypeError, match="a field's name or a function"):
        result(gaps, weight=3)


@pytest.mark.parametrize("flow", [run.maximum_flow, run.minimum_cut])
def test_a_flow_warns_when_it_passes_over_a_capacity(flow):
    k = Graph.from_edges([("s", "t", {"weight": 1, "capacity": 9})]).keyed()
    with pytest.warns(fgraph.FGraphWarning, match='weight="capacity"'):
        assert flow(k, "s", "t").value == 1
    assert [flow(k, "s", "t", weight=name).value for name in ("weight", "capacity")] == [1, 9]


@pytest.mark.parametrize(
    "derive", [run.minimum_spanning_tree, run.transitive_reduction, run.transitive_closure]
)
def test_a_derived_graph_keeps_node_labels_and_meta(derive):
    nodes = {"a": {"x": 1}, "b": None, "c": 3}
    g = Graph.from_edges(["ab", "bc", "ac"], nodes=nodes, directed=True).with_meta({"m": 1})
    assert dict(derive(g.keyed()).nodes(data=True)) == nodes
    assert (derive(g).label(g.node("c")), derive(g).meta) == (3, {"m": 1})
