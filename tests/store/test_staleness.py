"""A commit that was acknowledged is never undone by one that had not seen it."""

import pickle
import threading

import pytest

from fgraph import Graph, StaleHeadError, Store, from_networkx, to_networkx


def add(key):
    return lambda g: g.keyed().add_node(key)


def merge_in(store):
    store.update(add("theirs"), "m", branch="idea")
    store.merge("idea")


def from_another_store(store):
    with Store("s.fgdb") as other:
        other.update(add("theirs"), "m")


MOVES = {
    "update": lambda store: store.update(add("theirs"), "m"),
    "commit": lambda store: store.commit(add("theirs")(store.checkout()), "m"),
    "snapshot": lambda store: store.snapshot(add("theirs")(store.checkout()), "m"),
    "merge": merge_in,
    "another store": from_another_store,
}
EDITS = {
    "keyed": add("ours"),
    "evolver": lambda g: ((e := g.evolver()).add_node(key="ours"), e.persistent())[1],
    "mapped": lambda g: add("ours")(g.map_nodes(lambda label: label)),
    "synced": lambda g: g.sync(Graph.from_edges([], nodes=["ours"])),
    "pickled": lambda g: pickle.loads(pickle.dumps(add("ours")(g).graph)),
}


@pytest.mark.parametrize("edit", EDITS)
@pytest.mark.parametrize("move", MOVES)
def test_an_edit_of_an_outdated_checkout_is_refused(store, move, edit):
    graph = EDITS[edit](store.checkout())
    MOVES[move](store)
    store.checkout()
    with Store("s.fgdb") as later:
        for save in store.commit, store.snapshot, later.commit:
            with pytest.raises(StaleHeadError, match="force=True"):
                save(graph, "m")
    assert store.checkout().has_key("theirs")
    store.commit(graph, "m", force=True)
    store.commit(add("more")(graph if isinstance(graph, Graph) else graph.graph), "m")
    assert not store.checkout().has_key("theirs")


def test_threads_that_share_a_store_lose_nothing(store):
    kept, together = [], threading.Barrier(4)

    def work(thread):
        for number in range(25):
            graph = add((thread, number))(store.checkout())
            together.wait(60)
            try:
                store.commit(graph, "m")
                kept.append((thread, number))
            except StaleHeadError:
                pass

    threads = [threading.Thread(target=work, args=(n,)) for n in range(4)]
    for step in threading.Thread.start, threading.Thread.join:
        list(map(step, threads))
    assert 12 <= len(kept) <= 25 * 3
    assert {*store.checkout().keyed().nodes()} == {*kept, *"abc"}


def test_what_needs_no_force(store):
    start = store.checkout()
    first = add("x")(start)
    for graph in first, first.add_node("y"), first:
        store.commit(graph, "versions from one checkout, in any order")
    store.branch("later")
    store.commit(first.add_node("z"), "to a branch that is newer than the checkout", branch="later")
    store.update(add("w"), "m")
    store.commit(start, "an old checkout as it is")
    store.commit(store.checkout("main~2"), "an old version as it is")
    store.commit(Graph.from_edges(["pq"]), "a graph built afresh")
    with Store("other.fgdb") as other:
        other.commit(Graph(), "m")
        other.commit(first, "to another store")
    assert len(store.log()) == 8


def test_a_networkx_graph_made_from_a_checkout_is_checked_too(store):
    first, second = (to_networkx(store.checkout()) for _ in range(2))
    for node in "xy":
        first.add_node(node)
        store.snapshot(first, "m")
    with pytest.raises(StaleHeadError):
        store.snapshot(second, "m")


def test_a_graph_that_has_lost_its_ticket_is_checked_by_what_the_store_has_seen(store):
    copy = to_networkx(store.checkout()).copy()
    from_another_store(store)
    for save, graph in (store.snapshot, copy), (store.commit, from_networkx(copy)):
        with pytest.raises(StaleHeadError):
            save(graph, "m")
