"""A lazy version beside the same version in memory."""

import pickle
import random
import sqlite3
from contextlib import closing
from dataclasses import dataclass
from datetime import UTC, date, datetime, timedelta, timezone
from decimal import Decimal
from fractions import Fraction

import msgpack
import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pyrsistent import pset

import fgraph
from fgraph import Graph, Store
from fgraph.algorithms import best_paths
from fgraph.store.trees import Objects, cache
from tests.support.strategies import any_labels, edited, graphs


def random_graph(size, seed=1):
    rng, order = random.Random(seed), size // 5
    arcs = [(rng.randrange(order), rng.randrange(order), rng.random()) for _ in range(size)]
    return Graph.from_edges(arcs, nodes=range(order), directed=True)


@pytest.fixture
def reads(monkeypatch):
    """The hashes of the objects that are read."""
    found, many = [], Objects.many
    monkeypatch.setattr(Objects, "many", lambda self, x: found.extend(x) or many(self, x))
    return found


@given(g=graphs(any_labels), data=st.data())
def test_it_is_the_graph_and_so_are_its_edits(tmp_path_factory, g, data):
    path = tmp_path_factory.getbasetemp() / "lazy.fgdb"
    with Store(path) as store:
        store.commit(g, "m", force=True)
    with Store(path) as store:
        lazy = store.checkout(lazy=True)
        assert lazy == g == lazy and hash(lazy) == hash(g)
        assert fgraph.dumps(lazy) == fgraph.dumps(store.checkout())
        for _ in range(2):
            new = data.draw(edited(lazy))
            new.validate()
            assert lazy.patch(lazy.diff(new)) == new == pickle.loads(pickle.dumps(new))
            store.commit(lazy := new, "m")
        with Store(path) as other:
            assert other.checkout() == new == other.checkout(lazy=True)
            other.checkout(lazy=True).validate()


def test_searches_and_networkx_give_the_same_with_a_cache_that_holds_next_to_nothing(
    here, reads, monkeypatch
):
    k = random_graph(3000).keyed()
    with Store("s.fgdb") as store:
        store.commit(k, "m")
    monkeypatch.setattr(cache, "OBJECTS", 16)
    reads.clear()
    with Store("s.fgdb") as store:
        lazy = store.checkout(lazy=True).keyed()
        assert best_paths(lazy, 0) == best_paths(k, 0)
        assert nx.pagerank(lazy) == nx.pagerank(fgraph.to_networkx(k))
    assert len(reads) > 2 * len(set(reads))  # So what was read has been let go of.


def test_each_step_reads_a_few_objects_however_large_the_graph(here, reads):
    with Store("s.fgdb") as store:
        store.commit(random_graph(60_000), "m")
        store.branch("idea")
    Store.clone("s.fgdb", "origin.fgdb").close()

    def add(branch, a, b):
        return lambda s: s.update(
            lambda g: g.keyed().add_arc(a, b, 0.5), "m", branch=branch, lazy=True
        )

    for step in [
        add("main", 7, 9000),
        add("idea", 4000, "new"),
        lambda s: s.diff("main", "idea"),
        lambda s: s.merge("idea"),
        lambda s: s.log(key=9000),
        lambda s: s.blame(9000),
        lambda s: s.revert("main"),
        lambda s: s.push("origin.fgdb"),
        lambda s: nx.single_source_shortest_path_length(s.checkout(lazy=True).keyed(), 5, 1),
    ]:
        reads.clear()
        with Store("s.fgdb") as store:
            step(store)
        assert 0 < len(set(reads)) < 120  # There are over 1,200.


def test_a_merge_of_tables_reads_little_too(here, reads):
    rows = [f"n{n},n{n * 7 % 9001},{n % 50 / 2},road" for n in range(30_000)]

    def commit(branch, at, row):
        lines = ["source,target,km,kind", *rows[:at], row, *rows[at + 1 :]]
        (here / "t.csv").write_text("\n".join(lines))
        store.snapshot("t.csv", "m", branch=branch, directed=True)

    with Store("s.fgdb") as store:
        commit("main", 0, rows[0])
        store.branch("idea")
        commit("main", 5, "x,y,2.50,rail")
        commit("idea", 20_000, "y,z,3.0,ferry")
    reads.clear()
    with Store("s.fgdb") as store:
        store.merge("idea")
        assert len(set(reads)) < 120
        assert store.checkout(lazy=True).keyed()["y"]["z"] == {"km": 3, "kind": "ferry"}


@pytest.mark.as_named
def test_a_merge_reads_no_commit_from_before_the_branches_parted(store):
    old = [store.update(lambda g, n=n: g.keyed().add_node(n), "m").id for n in range(5)]
    store.reset("main", branch="idea")
    for branch in "main", "idea":
        store.update(lambda g, branch=branch: g.keyed().add_edge(branch, "a"), "m", branch=branch)
    store.close()
    with closing(sqlite3.connect("s.fgdb")) as db, db:
        db.executemany(
            "DELETE FROM commits WHERE hash = ?", [(bytes.fromhex(x),) for x in old[:-1]]
        )
    with Store("s.fgdb") as again:
        assert {"main", "idea"} <= set(again.checkout(again.merge("idea").commit).keyed())


def snapshot_of(commit):
    """Return a commit's snapshot, as docs/store-format.md has it."""
    with closing(sqlite3.connect("s.fgdb")) as db:
        query = "SELECT data FROM commits WHERE hash = ?"
        (data,) = db.execute(query, [bytes.fromhex(commit.id)]).fetchone()
    return msgpack.unpackb(data)[4]


@dataclass(frozen=True)
class Caseless:
    text: str

    def __eq__(self, other):
        return self.text.lower() == getattr(other, "text", str(other)).lower()

    def __hash__(self):
        return hash(self.text.lower())


fgraph.register_type(Caseless, "caseless", lambda key: key.text, Caseless)
NOON = datetime(2026, 3, 1, 12, tzinfo=UTC)
EQUALS = [
    [1, 1.0, True, Decimal(1), Fraction(1), np.int64(1), 1 + 0j],
    [0.5, Fraction(1, 2), Decimal("0.50"), np.float32(0.5)],
    [-(2**70), -(2.0**70)],
    [float("inf"), Decimal("inf")],
    ["1", np.str_("1")],
    ["\ud800"],
    [b"1"],
    [(1, ("a", None)), (1.0, ("a", None))],
    [frozenset({1, "b"}), frozenset({"b", True})],
    [date(2026, 3, 1)],
    [NOON.replace(tzinfo=None)],
    [NOON, NOON.astimezone(timezone(timedelta(hours=3)))],
    [Caseless("Ada"), Caseless("ADA"), "ada"],
]


@pytest.mark.parametrize("count", [1, 3, 11, len(EQUALS)])
def test_a_key_is_found_by_whatever_equals_it(count, here):
    g = Graph.from_edges([], nodes=[keys[0] for keys in EQUALS[:count]])
    with Store("s.fgdb") as store:
        store.commit(g, "m")
    with Store.clone("s.fgdb", "t.fgdb") as store:
        lazy = store.checkout(lazy=True)
        for at, keys in enumerate(EQUALS):
            assert [lazy.has_key(key) for key in keys] == [at < count] * len(keys)
            assert at >= count or {lazy.node(key) for key in keys} == {g.node(keys[0])}
        with pytest.raises(fgraph.WrongTypeError, match="hashable"):
            lazy.node([])


def test_a_key_that_comes_back_as_another_type_is_found(store):
    store.commit(Graph().add_node(key=pset([1, 2]))[0], "m", branch="sets")
    with Store.clone("s.fgdb", "t.fgdb") as clone:
        assert clone.checkout("sets", lazy=True).has_key(frozenset({1, 2}))


@pytest.mark.as_named
def test_the_index_follows_from_the_nodes_however_they_came_and_went(here):
    rng, held = random.Random(1), set()
    with Store("s.fgdb") as store:
        for size in 3, 250, 262, 700, 9000, 9100, 8000, 513, 511, 0, 5:
            wanted = {*rng.sample(sorted(held), min(size, len(held)))}
            wanted |= {f"k{rng.random()}" for _ in range(size - len(wanted))}

            def edit(g, gone=held - wanted, new=wanted - held):
                return g.keyed().remove_nodes(gone).add_nodes(sorted(new))

            head = store.update(edit, "m", lazy=size % 2 == 0)
            lazy = store.checkout(lazy=True)
            assert {key for key in held | wanted if lazy.has_key(key)} == wanted
            held = wanted
            afresh = store.commit(store.checkout(), "m", branch=f"afresh-{size}")
            assert snapshot_of(head) == snapshot_of(afresh)
        store.verify()


@pytest.mark.as_named
def test_a_tree_grows_and_shrinks_as_it_does_in_memory(store):
    far = Graph.from_listing([(5_000_000, "far", [])])
    for edit in (
        lambda g: g.patch(g.diff(far)),
        lambda g: Graph().sync(g),
        lambda g: g.add_node()[0],
    ):
        for keep in True, False:
            new = edit(store.checkout(lazy=True))
            new = new if keep or not new.order else new.remove_node(max(new))
            heads = [
                store.commit(new, "m"),
                store.commit(pickle.loads(pickle.dumps(new)), "m", branch="eager", force=True),
            ]
            one, other = (snapshot_of(each)[0] for each in heads)
            assert one[:3] == other[:3]
    store.verify()


def test_it_can_be_committed_to_another_store(store):
    store.commit(g := random_graph(3000), "m")
    with Store("other.fgdb") as other:
        other.commit(store.checkout(lazy=True).keyed().add_node("z"), "m")
        store.close()
        other.verify()
        assert other.checkout() == g.keyed().add_node("z").graph


def test_after_close_it_raises_and_an_ordinary_checkout_lives_on(store):
    lazy, plain = store.checkout(lazy=True).keyed(), store.checkout().keyed()
    assert lazy.label("a") == plain.label("a")
    store.close()
    view = fgraph.as_networkx(plain)
    for call in lambda: "a" in lazy, lambda: [*lazy.edges()], lambda: lazy.add_edge("a", "z"):
        with pytest.raises(fgraph.InvalidError, match="s.fgdb: the store is closed"):
            call()
    assert plain.has_edge("a", "b") and view.has_edge("a", "b")
    assert repr(lazy.graph) == "<Graph of 3 nodes and 2 edges: ...>"


def test_once_its_commit_is_collected_it_raises_and_cannot_be_committed(store):
    with Store("s.fgdb") as other:
        other.commit(random_graph(3000), "m", branch="scrap")
    lazy = store.checkout("scrap", lazy=True).keyed()
    view, new, evolver = fgraph.as_networkx(lazy), lazy.add_arc(0, 1), lazy.evolver()
    with Store("s.fgdb") as other:
        other.delete_branch("scrap")
        other.gc()
    for call in [
        lambda: lazy.label(599),
        lambda: view.has_edge(599, 1),
        lambda: store.commit(new, "m", branch="again"),
        lambda: evolver.add_arc(0, 599),
    ]:
        with pytest.raises(fgraph.InvalidError, match="s.fgdb: commit .* was removed by gc"):
            call()
    with pytest.raises(fgraph.InvalidError, match="unfinished"):
        evolver.persistent()
    store.verify()


def test_the_renaming_of_a_merge_outlives_the_store(store):
    gone = store.checkout().node("c")
    store.update(lambda g: g.keyed().add_node("d"), "m")
    store.update(lambda g: g.keyed().remove_node("c").add_node("e"), "m", branch="idea")
    theirs, result = store.checkout("idea"), store.merge("idea")
    merged = store.checkout()
    store.close()
    for renaming in result.renaming, pickle.loads(pickle.dumps(result)).renaming:
        assert renaming[theirs.node("e")] == merged.node("e") != theirs.node("e")
        assert gone not in renaming and len(list(renaming)) == len(renaming) == 5
