import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

import fgraph
from fgraph import INVERSE, Diff, Graph
from fgraph.core.values.labels import fingerprint
from tests.support.embeddings import grow_plane, shape
from tests.support.strategies import edited, graphs

relatives = graphs().flatmap(lambda g: st.tuples(st.just(g), edited(g, steps=6)))
pairs = relatives | st.tuples(graphs(), graphs())


def content(g):
    """Everything about a keyed graph but its IDs."""
    rows = {
        g.key(n): (
            g.label(n),
            [(g.key(g.target(h)), g.label(h), g.label(g.inverse(h))) for h in g.half_edges(n)],
        )
        for n in g
    }
    return fingerprint((rows, g.meta))


@given(pairs)
def test_patch_undoes_diff(pair):
    a, b = pair
    diff = a.diff(b)
    assert bool(diff) == bool(str(diff)) == (a != b)
    assert Diff.from_bytes(diff.to_bytes()) == diff
    for start, change, end in (a, diff, b), (b, diff.inverted(), a):
        patched = start.patch(change)
        patched.validate()
        assert patched == end
        assert patched.add_node()[1] >= max(a.add_node()[1], b.add_node()[1])
    assert (set(diff.added_nodes), set(diff.removed_nodes)) == ({*b} - {*a}, {*a} - {*b})
    assert set(diff.added_edges) == {edge for edge in b.edges() if edge not in a}
    assert set(diff.removed_edges) == {edge for edge in a.edges() if edge not in b}


@given(relatives, st.data())
def test_a_patch_of_another_base_is_valid_or_refused(pair, data):
    a, b = pair
    other = data.draw(edited(a, steps=3))
    try:
        other.patch(a.diff(b)).validate()
    except fgraph.InvalidError as error:
        assert other != a and "made from another graph" in str(error)


def test_patching_the_wrong_base_is_an_error():
    a = Graph.from_edges([("a", "b", 1)])
    edge = min(a.edges())
    grown = a.keyed().add_edge("a", "b").graph
    for base, diff in [
        (grown, a.diff(grown)),
        (Graph.from_edges([("x", "y", 1)]), a.diff(grown)),
        (a.set_label(edge, 1.0), a.diff(a.set_label(edge, 2))),
    ]:
        with pytest.raises(ValueError, match="made from another graph"):
            base.patch(diff)


def test_a_change_of_type_is_a_change_and_a_nan_left_alone_is_not():
    a = Graph.from_edges([("a", "b", 1), ("b", "c", float("nan"))])
    assert not a.diff(fgraph.loads(fgraph.dumps(a)))
    for label in 1.0, True:
        diff = a.diff(a.set_label(min(a.edges()), label))
        assert (len(diff.changed_edges), len(diff.changed_nodes)) == (1, 0)


def test_a_diff_prints_by_key():
    a = Graph.from_edges([("a", "b", {"km": 1, "toll": 0}), ("b", "c", 2), ("c", "d")])
    b = (
        a.keyed()
        .set_edge_label("a", "b", {"km": 2, "toll": 0})
        .remove_node("d")
        .set_label("c", "C")
    )
    b, _ = b.graph.set_label(sorted(a.edges())[1], INVERSE).with_meta({"v": 2}).add_node(7)
    assert str(a.diff(b)).splitlines() == [
        "~ meta: {} => {'v': 2}",
        "~ node 'c': None => 'C'",
        "- node 'd'",
        "+ node Node(4): 7",
        "~ edge 'a' -- 'b': {'km': 1} => {'km': 2}",
        "~ edge 'b' -- 'c' => 'c' -> 'b'",
        "- edge 'c' -- 'd'",
    ]
    star = Graph.from_edges(["ab", "ac"])
    assert str(star.diff(star.sync(Graph.from_edges(["ac", "ab"])))) == "~ rotation at 'a'"


@given(graphs(keyed=True), graphs(keyed=True))
def test_sync_gives_a_descendant_with_the_others_content(old, new):
    synced = old.sync(new)
    synced.validate()
    assert content(synced) == content(new)
    assert synced.sync(new) == synced and old.sync(old) == old
    for key in synced.keyed():
        assert (
            synced.node(key) == old.node(key)
            if old.has_key(key)
            else synced.node(key) >= old.add_node()[1]
        )
    old.sync(new, rotations=False).validate()


def test_sync_keeps_the_embedding_of_graphs_without_keys():
    rng = random.Random(3)
    g = Graph()
    for _ in range(100):
        new = grow_plane(rng, rng.randrange(12))
        g = g.sync(new)
        assert shape(g) == shape(new)


def test_sync_tells_parallel_edges_apart_by_label():
    old = Graph.from_edges([("a", "b", n) for n in (1, 2, 3)])
    new = Graph.from_edges([("b", "a", n) for n in (2, 3)])
    assert str(old.diff(old.sync(new))) == "- edge 'a' -- 'b': 1"


@given(pairs)
def test_syncing_twice_changes_nothing(pair):
    once = pair[0].sync(pair[1])
    assert once.sync(pair[1]) == once


def test_sync_follows_the_ids_of_a_descendant_without_keys():
    old = Graph.from_listing([(n, n, []) for n in range(9)])
    new, _ = old.remove_node(min(old)).add_node("new")
    assert old.sync(new) == new


@given(st.data())
def test_syncing_twice_changes_nothing_where_nodes_have_no_keys(data):
    """Each side lacks some of their ancestor's nodes, and has some of its own."""

    def thinned(g):
        for node in data.draw(st.sets(st.sampled_from(list(g)), max_size=3)):
            g = g.remove_node(node)
        for label in data.draw(st.lists(st.integers(0, 2), max_size=2)):
            g, _ = g.add_node(label)
        return g

    evolver = Graph().evolver()
    nodes = [evolver.add_node(x) for x in data.draw(st.lists(st.integers(0, 3), min_size=4))]
    for ends in data.draw(st.lists(st.tuples(*[st.sampled_from(nodes)] * 2), max_size=6)):
        evolver.add_edge(*ends)
    ancestor = evolver.persistent()
    old, new = thinned(ancestor), thinned(ancestor)
    assert (once := old.sync(new)).sync(new) == once


def test_a_node_without_a_key_that_has_come_back_is_known_again():
    new = Graph.from_listing([(n, n, []) for n in range(6)])
    old = Graph.from_listing([(n, n, []) for n in range(5)]).remove_node(list(new)[1])
    once = old.sync(new)
    assert str(old.diff(once)).count("\n") == 1
    assert once.sync(new) == once


@pytest.mark.parametrize("others", [[], [(1, 2)], [(2, 1), (3, 3)]])
def test_a_loop_is_the_same_either_way_round_unless_rotations_count(others):
    def looped(*pairs):
        g, node = Graph().add_node(key="a")
        for label, back in pairs:
            g, _ = g.add_edge(node, node, label, inverse_label=back)
        return g

    old, new = looped(*others, (1, 2)), looped(*others, (2, 1))
    assert not old.keyed().diff(new)
    assert old.sync(new, rotations=False) == old
    assert content(old.sync(new)) == content(new) != content(old)
