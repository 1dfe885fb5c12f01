"""What makes two things the same, in histories that are made from Python."""

import networkx as nx
import pytest

import fgraph
from fgraph import Graph, MergeConflictError, Store, from_networkx


def edges(graph):
    return sorted(("".join(sorted((a, b))), label) for a, b, label in graph.keyed().edges())


def diverged(store, save, base, ours, theirs):
    save(base, "m")
    store.branch("idea")
    save(ours, "m")
    save(theirs, "m", branch="idea")


@pytest.fixture
def empty(here):
    with Store("s.fgdb") as store:
        yield store


@pytest.mark.parametrize("how", ["commit", "snapshot"])
@pytest.mark.parametrize("nodes", ["abcd", ""])
@pytest.mark.filterwarnings("ignore:.*if it was renamed")
def test_graphs_that_are_built_afresh_merge_by_their_ends(empty, how, nodes):
    def built(pairs):
        graph = nx.Graph()
        graph.add_nodes_from(nodes)
        graph.add_edges_from(pairs.split())
        return from_networkx(graph)

    diverged(empty, getattr(empty, how), *map(built, ("ab bc cd", "bc cd bx", "xb ab bc")))
    empty.merge("idea")
    assert edges(empty.checkout()) == [("bc", None), ("bx", None)]


def test_two_calls_of_add_edge_are_two_edges_unless_the_history_was_imported(empty):
    for prefix, save, count in ("plain", empty.commit, 2), ("imported", empty.snapshot, 1):
        save(Graph.from_edges(["ab"]), "m", branch=prefix)
        empty.branch(f"{prefix}-2", at=prefix)
        for branch in prefix, f"{prefix}-2":
            empty.update(lambda g: g.keyed().add_edge("b", "c"), "m", branch=branch)
        empty.merge(f"{prefix}-2", into=prefix)
        assert edges(empty.checkout(prefix)) == [("ab", None), *[("bc", None)] * count]


def test_an_edge_that_is_removed_and_added_again_is_the_same_edge(store):
    store.update(lambda g: g.keyed().remove_edge("b", "c").add_edge("c", "b", 2), "m")
    store.update(lambda g: g.keyed().set_edge_label("b", "c", 5), "m", branch="idea")
    old, new = store.checkout("main~1"), store.checkout()
    assert old.patch(store.diff("main~1", "main")) == new
    store.merge("idea")
    assert edges(store.checkout())[1:] == [("bc", 5)]


def test_the_keys_of_a_multigraph_tell_its_edges_apart(empty):
    def lines(**minutes):
        return nx.MultiGraph([("a", "b", key, {"min": x}) for key, x in minutes.items()])

    versions = lines(red=5, blue=7), lines(red=7, blue=5), lines(blue=7, red=5, pink=5)
    diverged(empty, empty.snapshot, *versions)
    empty.merge("idea")
    merged = fgraph.to_networkx(empty.checkout())
    assert nx.utils.graphs_equal(merged, lines(red=7, blue=5, pink=5))


def test_a_revert_keeps_later_work_and_brings_nothing_back_twice(store):
    bad = store.update(lambda g: g.keyed().remove_node("c").remove_edge("a", "b"), "Bad")
    store.update(lambda g: g.keyed().add_edge("a", "b", {"km": 1, "toll": 0}).add_node("z"), "m")
    assert store.revert(bad).message == f"Revert {bad.id[:12]}: Bad"
    assert edges(store.checkout()) == edges(store.checkout("idea"))
    assert store.checkout().has_key("z")


def test_a_revert_of_a_merge_undoes_what_it_brought(store):
    store.update(lambda g: g.keyed().add_edge("a", "x"), "m")
    store.update(lambda g: g.keyed().add_edge("a", "y"), "m", branch="idea")
    store.revert(store.merge("idea").commit)
    assert store.checkout() == store.checkout("main~2")


def test_graphs_merge_with_no_store():
    def lines(*rows):
        return Graph.from_edges(("a", "b", {"line": line, "min": x}) for line, x in rows)

    versions = lines((1, 5), (2, 7)), lines((1, 7), (2, 5)), lines((2, 7), (1, 6))
    with pytest.raises(MergeConflictError, match="edge_key="):
        fgraph.merge(*versions)
    merged = fgraph.merge(*versions, edge_key="line", resolve=lambda c: c.ours + c.theirs)
    assert merged == lines((1, 13), (2, 5))
    with pytest.raises(fgraph.WrongTypeError, match="edge_key must be"):
        fgraph.merge(*versions, edge_key=1)


def test_a_snapshot_says_what_it_takes(empty):
    with pytest.raises(fgraph.WrongTypeError, match="a networkx graph, a data frame"):
        empty.snapshot([("a", "b")], "m")
    with pytest.raises(fgraph.InvalidError, match="only to a file"):
        empty.snapshot(Graph(), "m", directed=True)
    assert empty.branches() == {}
