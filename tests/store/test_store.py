import os
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime

import pytest
from hypothesis import given

import fgraph
from fgraph import Graph, Store
from tests.support.strategies import any_labels, graphs


def add(key):
    return lambda g: g.keyed().add_node(key)


def size_of(path):
    with Store(path) as store, store._database.transaction():
        return store._database.value("SELECT sum(length(data)) FROM objects")


@given(g=graphs(any_labels))
def test_checkout_undoes_commit(tmp_path_factory, g):
    path = tmp_path_factory.getbasetemp() / "shared.fgdb"
    with Store(path) as store:
        commit = store.commit(g, "m")
    with Store(path) as store:
        again = store.checkout(commit.id)
    again.validate()
    assert again == g


def test_revisions(store):
    first = store.log()[0]
    second, third = store.update(add("d"), "d"), store.update(add("e"), "e")
    store.tag("v1", at="main~1")
    for revision in (
        "v1",
        "main~",
        "main~1~0",
        second,
        second.id,
        second.id[:7].upper(),
        f"{third.id}~1",
    ):
        assert store.checkout(revision).order == 4
    assert store.log() == [third, second, first] and store.log(limit=1) == [third]
    assert (third.parents, first.parents, third.message) == ((second.id,), (), "e")
    assert first.time <= third.time <= datetime.now(UTC)
    assert (store.branches(), store.tags()) == ({"idea": first, "main": third}, {"v1": second})
    for revision in "main~3", "mian", "main~x", "", "\ud800", "0" * 40:
        with pytest.raises(fgraph.NotFoundError, match="s.fgdb: there is no revision"):
            store.checkout(revision)


def test_names(store):
    store.tag("v1")
    for call in lambda: store.branch("v1"), lambda: store.commit(Graph(), "m", branch="v1"):
        with pytest.raises(fgraph.DuplicateError, match="is a tag already"):
            call()
    for name in "", "a b", "a~1", "-x", "a\x1b", "f" * 40:
        with pytest.raises(fgraph.InvalidError):
            store.branch(name)
    with pytest.raises(fgraph.NotFoundError):
        store.delete_branch("v1")
    store.branch("x';DROP/**/TABLE/**/refs;--")
    store.delete_tag("v1")
    assert (len(store.branches()), store.tags()) == (3, {})


def test_log_of_a_key(store):
    store.update(add("d"), "d")
    store.update(lambda g: g.keyed().add_arc("d", "a"), "arc")
    store.update(lambda g: g.keyed().set_label("b", 1), "label")
    store.update(lambda g: g.keyed().remove_node("d"), "gone")
    assert {key: [c.message for c in store.log(key=key)] for key in "abdz"} == {
        "a": ["gone", "arc", "Start"],
        "b": ["label", "Start"],
        "d": ["gone", "arc", "d"],
        "z": [],
    }


def test_versions_share_pages_on_disk_and_in_memory(here):
    g = Graph.from_edges([(n, n * 7 % 5000, n / 3) for n in range(5000)], directed=True)
    with Store("s.fgdb") as store:
        store.commit(g, "big")
        before = size_of("s.fgdb")
        store.commit(edited := g.keyed().add_arc(10, 4000, 0.5).graph, "one arc")
        assert size_of("s.fgdb") - before < 1500
        store.commit(Graph.from_listing([(5_000_000, "a higher trie", [])]), "m")
    with Store("s.fgdb") as store:
        assert store.diff("main~2", "main~1") == g.diff(edited)
        assert edited.patch(store.diff("main~1", "main")) == store.checkout()
        assert store.checkout().patch(store.diff("main", "main~2")) == g
        old, new = store.checkout("main~2"), store.checkout("main~1")
    assert (old, new) == (g, edited)
    new.validate()
    assert len(list(old._state.halves.table.differences(new._state.halves.table))) <= 3


def test_going_back_to_an_old_graph_frees_no_id(store):
    old = store.checkout()
    new, node = old.add_node()
    store.commit(new, "forward")
    store.commit(old, "back")
    assert store.checkout().add_node()[1] > node


def test_a_commit_on_a_moved_branch_is_refused(store):
    with Store("s.fgdb") as other:
        g = other.checkout()
        moved = store.update(add("d"), "d")
        with pytest.raises(fgraph.StaleHeadError, match="Store.update"):
            other.commit(g, "would lose d")
        assert other.log()[0] == moved
        assert other.commit(other.checkout(), "fine").parents == (moved.id,)


def test_what_gc_removed_can_be_committed_again(store, database):
    g = Graph.from_edges([(n, n + 1, f"label {n}" * 9) for n in range(5000)])
    store.commit(g, "big", branch="idea")
    store.commit(g.remove_node(min(g)), "a delta whose base will go", branch="other")
    with Store("s.fgdb") as other:
        other.delete_branch("idea")
        assert other.gc() == 1
        other.verify()
        other.delete_branch("other")
        assert other.gc() == 1
    assert size_of("s.fgdb") < 2000
    assert database == "postgres" or os.path.getsize("s.fgdb") < 200_000
    store.commit(g, "again")
    with Store("s.fgdb") as other:
        other.verify()
        assert other.checkout() == g


def test_threads_share_a_store(store):
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(lambda n: store.update(add(n), "m"), range(24)))
    assert store.checkout().order == 27


def test_a_closed_store_says_so(store):
    store.close()
    with pytest.raises(fgraph.InvalidError, match="closed"):
        store.log()
