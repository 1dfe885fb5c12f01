import pickle
import random
from itertools import permutations
from tempfile import TemporaryDirectory

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import fgraph
from fgraph import ABSENT, Graph, MergeConflictError, Store
from fgraph.store.merge import plan
from tests.support import QUICK_DISK
from tests.support.strategies import edited, graphs


def both(store, ours, theirs):
    store.update(lambda g: ours(g.keyed()), "ours")
    store.update(lambda g: theirs(g.keyed()), "theirs", branch="idea")


def head(store, branch="main"):
    g = store.checkout(branch)
    g.validate()
    return g.keyed()


def test_a_fast_forward_makes_no_commit(store):
    tip = store.update(lambda g: g.keyed().add_node("d"), "d", branch="idea")
    assert store.merge("idea").commit == store.merge("idea").commit == store.log()[0] == tip


def test_changes_to_different_fields_combine(store):
    both(
        store,
        lambda k: (
            k.set_label("a", {"x": 1, "y": 0})
            .set_edge_label("a", "b", {"km": 5, "toll": 0})
            .with_meta({"p": 1})
        ),
        lambda k: (
            k.set_label("a", {"x": 0, "z": 2})
            .set_edge_label("b", "a", {"km": 1, "toll": 3})
            .with_meta({"q": 2})
            .remove_node("c")
        ),
    )
    assert len(store.merge("idea").commit.parents) == 2
    k = head(store)
    assert (k.label("a"), k.meta) == ({"x": 1, "z": 2}, {"p": 1, "q": 2})
    assert list(k.edges()) == [("a", "b", {"km": 5, "toll": 3})]


def test_the_same_fresh_ids_are_both_kept_and_each_branch_keeps_its_own(store):
    both(store, lambda k: k.add_arc("a", "x", 1), lambda k: k.add_arc("y", "a", 2))
    ours, theirs = store.checkout(), store.checkout("idea")
    assert ours.node("x") == theirs.node("y")
    assert str(store.diff("main", "idea")).splitlines() == [
        "- node 'x'",
        "+ node 'y'",
        "- edge 'a' -> 'x': 1",
        "+ edge 'y' -> 'a': 2",
    ]
    renaming = store.merge("idea").renaming
    merged = store.checkout()
    assert merged.remove_node(merged.node("y")) == ours
    assert [merged.label(renaming[id]) for id in renaming] == list(map(theirs.label, renaming))
    assert renaming[theirs.node("y")] == merged.node("y")
    assert len(store.diff("idea", "main").added_nodes) == 1

    tip = store.merge("main", into="idea").commit
    back = store.checkout("idea")
    assert back.remove_node(back.node("x")) == theirs
    assert store.merge("main", into="idea").commit == tip
    assert store.merge("idea").commit == store.log()[0] and store.checkout() == merged
    assert not store.diff("main", "idea")


def test_one_key_added_on_both_sides_is_one_node(store):
    both(store, lambda k: k.add_node("p").add_edge("a", "n"), lambda k: k.add_edge("c", "n"))
    store.merge("idea")
    store.update(lambda g: g.keyed().set_label("n", "later"), "m", branch="idea")
    store.merge("idea")
    assert (sorted(head(store).neighbors("n")), head(store).label("n")) == (["a", "c"], "later")


@pytest.mark.parametrize(("side", "keys"), [("ours", "kbc"), ("theirs", "akc")])
def test_of_two_nodes_renamed_alike_the_loser_keeps_its_old_key(side, keys, store):
    both(store, lambda k: k.rename("a", "k"), lambda k: k.rename("b", "k"))
    with pytest.raises(fgraph.MergeConflictError, match="each side gave this key to another node"):
        store.merge("idea")
    store.merge("idea", resolve=side)
    assert list(head(store))[:3] == list(keys)


CONFLICTS = {
    "field": (lambda k: k.set_label("a", {"x": 1}), lambda k: k.set_label("a", {"x": 2})),
    "type": (lambda k: k.set_label("b", 1), lambda k: k.set_label("b", 1.0)),
    "edge": (lambda k: k.set_edge_label("b", "c", 3), lambda k: k.set_edge_label("b", "c", 4)),
    "meta": (lambda k: k.with_meta({"m": 1}), lambda k: k.with_meta({"m": 2})),
    "removed, changed": (lambda k: k.remove_node("b"), lambda k: k.set_label("b", 1)),
    "removed, attached": (lambda k: k.remove_node("b"), lambda k: k.add_arc("a", "b")),
    "removed, edge changed": (
        lambda k: k.remove_node("b"),
        lambda k: k.set_edge_label("b", "c", 0),
    ),
    "edge removed": (lambda k: k.remove_edge("b", "c"), lambda k: k.set_edge_label("b", "c", 0)),
    "key": (lambda k: k.add_node("n", {"p": 1}), lambda k: k.add_node("n", {"q": 2})),
    "direction": (
        lambda k: k.set_edge_label("b", "c", fgraph.INVERSE),
        lambda k: k.set_edge_label("b", "c", 0),
    ),
}


@pytest.mark.parametrize("winner", ["ours", "theirs"])
@pytest.mark.parametrize("way", [1, -1])
@pytest.mark.parametrize("name", CONFLICTS)
def test_a_conflict_changes_nothing_until_one_side_wins(store, name, way, winner):
    both(store, *CONFLICTS[name][::way])
    before, wanted = store.log(), store.checkout("main" if winner == "ours" else "idea")
    with pytest.raises(MergeConflictError) as caught:
        store.merge("idea")
    assert (len(caught.value.conflicts), store.log()) == (1, before)
    store.merge("idea", resolve=winner)
    assert head(store).graph == wanted


def test_all_conflicts_are_listed_and_a_function_settles_them(store):
    both(
        store,
        lambda k: k.set_label("a", {"x": 1, "y": 5}).remove_node("c"),
        lambda k: k.set_label("a", {"x": 2, "y": 6}).set_label("c", "C"),
    )
    with pytest.raises(MergeConflictError) as caught:
        store.merge("idea")
    assert str(pickle.loads(pickle.dumps(caught.value))).splitlines()[1:] == [
        "  node 'a'['x']: was 0, ours is 1, theirs is 2",
        "  node 'a'['y']: was 0, ours is 5, theirs is 6",
        "  node 'c': ours removed it, and theirs changed it or its edges",
    ]
    answers = {("x",): [3], ("y",): ABSENT, (): "theirs"}
    store.merge("idea", resolve=lambda conflict: answers[conflict.fields])
    k = head(store)
    assert (k.label("a"), k.label("c"), k.neighbors("c")) == ({"x": [3]}, "C", ["b"])


def test_crossed_merges_that_settled_a_conflict_differently_meet_it_again(store):
    both(store, lambda k: k.set_label("b", 1), lambda k: k.set_label("b", 2))
    store.merge("idea", resolve="ours")
    store.merge("main~1", into="idea", resolve="ours")
    with pytest.raises(MergeConflictError, match="ours is 1, theirs is 2"):
        store.merge("idea")


def test_so_do_crossed_merges_that_chose_different_parallel_edges(here):
    def commit(branch, **fields):
        edges = [
            ("a", "b", {"line": "green"}),
            *[("a", "b", {"line": "red", **fields})] * len(fields),
        ]
        store.snapshot(nx.MultiDiGraph(edges), "m", branch=branch)

    with Store("s.fgdb") as store:
        commit("main")
        store.branch("idea")
        commit("main", km=2)
        commit("idea", note="x")
        store.merge("idea", resolve="theirs")
        store.merge("main~1", into="idea", resolve="theirs")
        with pytest.raises(MergeConflictError) as caught:
            store.merge("idea")
        assert [conflict.kind for conflict in caught.value.conflicts] == ["pairing"]


def test_an_edit_that_could_as_well_be_the_other_sides_addition_is_a_conflict():
    def between(*labels):
        return fgraph.from_networkx(nx.MultiDiGraph([("a", "b", label) for label in labels]))

    blue = {"line": "blue", "note": "x"}
    sides = between(blue), between(blue, {"line": "red"}), between({"line": "red", "note": "x"})
    with pytest.raises(MergeConflictError) as caught:
        fgraph.merge(*sides)
    assert [conflict.kind for conflict in caught.value.conflicts] == ["pairing"]


def test_rotations_merge(here):
    def star(order):
        return lambda g: g.sync(Graph.from_edges(("hub", leaf) for leaf in order))

    with Store("s.fgdb") as store:
        store.update(star("abc"), "m")
        store.branch("idea")
        store.branch("third")
        store.update(star("abcd"), "m")
        store.update(star("cba"), "m", branch="idea")
        store.update(star("bac"), "m", branch="third")
        store.merge("idea")
        assert head(store).neighbors("hub") == list("cbad")
        with pytest.raises(MergeConflictError, match="node 'hub' rotation"):
            store.merge("third")


@given(st.data())
def test_any_merges_give_valid_graphs_and_keep_the_branchs_ids(data):
    with TemporaryDirectory(dir=QUICK_DISK) as folder, Store(f"{folder}/s.fgdb") as store:
        store.commit(data.draw(graphs()), "m")
        store.branch("b")
        store.branch("c")
        for _ in range(7):
            branch, other, _ = data.draw(st.permutations(["main", "b", "c"]))
            old = store.checkout(branch)
            new = data.draw(edited(old, steps=6) | graphs(steps=6))
            store.commit(new, "m", branch=branch)
            if data.draw(st.booleans()):
                new.patch(store.diff(branch, other)).validate()
                store.merge(
                    other, into=branch, resolve=data.draw(st.sampled_from(["ours", "theirs"]))
                )
                (merged := store.checkout(branch)).validate()
                assert merged.add_node()[1] >= new.add_node()[1]
                store.merge(other, into=branch)
                assert store.checkout(branch) == merged


def test_edits_do_not_land_on_a_stranger_who_has_the_same_id(store):
    start = store.checkout()
    store.update(lambda g: g.keyed().add_node("z"), "z")
    store.merge("main", into="idea")
    store.commit(start.keyed().add_node("w"), "undo z, and give its ID to w", force=True)
    store.update(lambda g: g.keyed().add_edge("z", "a"), "m", branch="idea")
    with pytest.raises(MergeConflictError, match="was 'z', ours is 'w', theirs is 'z'"):
        store.merge("idea")


def test_a_label_does_not_land_on_another_edge_with_the_same_id(store):
    other = Graph.from_edges(
        [("a", "b", {"km": 1, "toll": 0}), ("a", "c", 2)], nodes={"a": {"x": 0, "y": 0}}
    )
    both(store, lambda _: other, lambda k: k.set_edge_label("b", "c", 9))
    with pytest.raises(MergeConflictError, match="'b' -- 'c': ours removed it, and theirs changed"):
        store.merge("idea")


def test_merging_a_separate_history_warns(store):
    store.commit(Graph.from_edges(["bc"]), "m", branch="typo")
    with pytest.warns(fgraph.FGraphWarning, match="shares no history"):
        store.merge("typo")
    assert (head(store).order, head(store).size) == (3, 3)


@pytest.mark.parametrize("seed", range(12))
def test_branches_that_only_add_edges_never_dispute_their_order(store, seed):
    """Each merge puts the edges that both sides added in an order of its own."""
    rng, names = random.Random(seed), ["main", "idea", "third", "fourth"]
    store.branch("third"), store.branch("fourth")
    for n in range(14):
        store.update(lambda g, n=n: g.keyed().add_edge("a", n), "m", branch=rng.choice(names))
        for _ in range(2):
            store.merge(rng.choice(names), into=rng.choice(names))
    for name in names:
        store.merge(name)
    assert store.checkout().keyed().degree("a") == 15


@pytest.mark.as_named
def test_crossed_merges_merge_each_set_of_bases_once(store, monkeypatch):
    store.branch("third")
    counts, merge = [], plan.merge_versions
    monkeypatch.setattr(plan, "merge_versions", lambda *a, **k: counts.append(1) or merge(*a, **k))
    for turn in range(12):
        for name in store.branches():
            store.update(lambda g, key=(name, turn): g.keyed().add_node(key), "m", branch=name)
        heads = store.branches()
        for into, other in permutations(heads, 2):
            counts.clear()
            store.merge(heads[other], into=into)
            assert 0 < len(counts) <= 3 * turn + 1
    assert {len(store.checkout(name)) for name in heads} == {3 + 3 * 12}


@pytest.mark.parametrize(
    "edit",
    [
        lambda g, n: g.keyed().rename("c", f"c{n}"),
        lambda g, n: g.set_label(g.node("c"), n),
        lambda g, n: CONFLICTS["direction"][n](g.keyed()),
    ],
)
def test_a_conflict_that_crossed_merges_settle_in_two_ways_comes_back(store, edit):
    names = "main", "idea"
    heads = [store.update(lambda g, n=n: edit(g, n), "m", branch=x) for n, x in enumerate(names)]
    for into, other in zip(names, heads[::-1]):
        store.merge(other, into=into, resolve="ours")
    for into, other in permutations(names):
        with pytest.raises(fgraph.MergeConflictError):
            store.merge(other, into=into)


def test_so_does_one_about_the_order_round_a_node(here):
    def star(order):
        return lambda g: g.sync(Graph.from_edges(("hub", leaf) for leaf in order))

    orders = {"main": "cba", "idea": "bac"}
    with Store("s.fgdb") as store:
        store.update(star("abc"), "m")
        store.branch("idea")
        heads = [store.update(star(order), "m", branch=name) for name, order in orders.items()]
        for into, other in zip(orders, heads[::-1]):
            store.merge(other, into=into, resolve="ours")
        for into, other in permutations(orders):
            with pytest.raises(MergeConflictError, match="node 'hub' rotation"):
                store.merge(other, into=into)
        store.merge("idea", resolve="theirs")
        assert head(store).neighbors("hub") == list("bac")
