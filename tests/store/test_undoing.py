"""A graph that undoes a commit of its own checkout is warned of, or refused if another thread's."""

import pickle
import threading
import warnings
from concurrent.futures import ThreadPoolExecutor

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fgraph import FGraphWarning, Graph, StaleHeadError, Store, to_networkx


def add(graph, key):
    return graph.keyed().add_node(key).graph


def keys(store):
    return {*store.checkout().keyed()} - {*"abc"}


@pytest.mark.parametrize("save", ["commit", "snapshot"])
@pytest.mark.parametrize("lazy", [False, True])
def test_a_second_edit_of_a_checkout_names_the_commit_that_it_undoes(store, save, lazy):
    g, save = store.checkout(lazy=lazy), getattr(store, save)
    first = save(add(g, "x"), "Add x")
    with pytest.warns(FGraphWarning, match=f"undoes {first.id[:12]} 'Add x'") as caught:
        save(add(g, "y"), "Add y")
    assert caught[0].filename == __file__
    assert keys(store) == {"y"}
    save(add(g, "z"), "Add z", force=True)


def test_a_warning_that_is_made_an_error_changes_nothing(store):
    g = store.checkout()
    store.commit(add(g, "x"), "m")
    with pytest.raises(FGraphWarning):
        store.commit(add(g, "y"), "m")
    assert keys(store) == {"x"}


def test_an_edit_of_an_old_version_names_the_later_commits(store):
    later = [store.update(lambda g, key=key: add(g, key), key).id[:12] for key in "xy"]
    with pytest.warns(FGraphWarning, match=f"undoes {later[1]} 'y' and {later[0]} 'x'"):
        store.commit(add(store.checkout("main~2"), "z"), "m")


def test_one_line_of_edits_is_quiet_even_where_it_removes_its_own_work(store):
    versions = [store.checkout()]
    for key in "xyz":
        versions.append(add(versions[-1], key))
    versions.append(versions[-1].keyed().remove_node("x").graph)
    versions.append(pickle.loads(pickle.dumps(versions[-1])).keyed().remove_node("y").graph)
    for graph in versions:
        store.commit(graph, "m")
    assert keys(store) == {"z"}


def test_so_are_the_versions_of_one_evolver_and_of_one_networkx_graph(store):
    evolver = store.checkout().evolver()
    node = evolver.add_node(key="x")
    store.commit(evolver.persistent(), "m")
    evolver.remove_node(node), evolver.add_node(key="y")
    store.commit(evolver.persistent(), "m")

    graph = to_networkx(store.checkout())
    graph.add_node("z")
    store.snapshot(graph, "m")
    graph.remove_node("z"), graph.add_node("w")
    store.snapshot(graph, "m")
    assert keys(store) == {"y", "w"}


def test_so_is_an_edit_that_repeats_what_it_would_undo(store):
    g = store.checkout()
    store.commit(add(g, "x"), "m")
    store.commit(add(add(g, "y"), "x"), "m")


@pytest.mark.as_named
@given(steps=st.lists(st.tuples(st.integers(0, 99), st.booleans()), max_size=12))
def test_a_key_leaves_the_head_without_a_warning_only_by_going_back(steps, tmp_path_factory):
    """Each step adds a new key to any earlier graph, or takes one as it is, and commits that."""
    with Store(tmp_path_factory.mktemp("undoing") / "db") as store:
        store.commit(Graph.from_edges(["ab"]), "m")
        graphs = [store.checkout()]
        for key, (pick, edits) in enumerate(steps):
            graph = graphs[pick % len(graphs)]
            if edits:
                graphs.append(graph := add(graph, key))
            lost = keys(store) - {*graph.keyed()}
            with warnings.catch_warnings(record=True, action="always") as caught:
                store.commit(graph, "m")
            assert bool(caught) == (edits and bool(lost))


@pytest.mark.parametrize("lazy", [False, True])
def test_of_four_threads_that_edit_one_checkout_one_succeeds(store, lazy):
    g, together = store.checkout(lazy=lazy), threading.Barrier(4)

    def work(key):
        together.wait(60)
        store.commit(add(g, key), "m")

    with ThreadPoolExecutor(4) as pool:
        errors = [type(job.exception()) for job in [pool.submit(work, n) for n in range(4)]]
    assert errors.count(StaleHeadError) == 3
    assert keys(store) == {errors.index(type(None))}


def test_threads_may_hand_one_line_of_edits_on(store):
    graph = store.checkout()
    for key in range(3):
        graph = add(graph, key)
        with ThreadPoolExecutor(1) as pool:
            pool.submit(store.commit, graph, "m").result()
    assert keys(store) == {0, 1, 2}
