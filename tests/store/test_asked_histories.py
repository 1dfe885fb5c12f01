"""The tables of random histories, beside their checkouts. FGRAPH_HISTORIES sets how many run."""

from collections import Counter
from tempfile import TemporaryDirectory

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fgraph import Graph, Store
from tests.store.test_imported_histories import (
    FURTHER,
    MEDIA,
    PARALLELS,
    PLAIN,
    examples,
    play,
    started,
    starts,
    steps,
)
from tests.support import QUICK_DISK, oracle
from tests.support.histories import History, TableHistory
from tests.support.replay import (
    check_changes,
    check_lifetimes,
    facts_of_graph,
    name_of,
    records,
)

pytestmark = pytest.mark.as_named


@pytest.mark.parametrize("parallels", PARALLELS)
@examples
@given(**starts, medium=st.sampled_from(MEDIA[:3]), steps=steps(*PLAIN))
def test_a_change_of_a_file_counts_once(medium, parallels, directed, seed, start, steps):
    with started(History, medium, parallels, directed, seed, start) as history:
        play(history, steps)
        check_lifetimes(history.store)
        rows = check_changes(history.store, directed)
        for commit in history.store.log():
            if len(commit.parents) > 1:
                own = [x for x in rows if x["commit_id"] == commit.id and x["kind"] == "edge"]
                check_merge(history, commit, own)


def check_merge(history, commit, rows):
    """A merge that takes sides invents no value. It may keep or drop an edge that was disputed."""
    bases = oracle.bases(history.commits, commit.parents[:1], commit.parents[1])
    if len(bases) > 1 or history.parallels == "unkeyed":
        return
    merged, ours, theirs, base = (
        {thing for thing in history.commits[id].version if len(thing) == 3}
        for id in (commit.id, *commit.parents, *bases)
    )
    kept = merged & base - (ours & theirs)
    dropped = (ours | theirs) - merged - (base - (ours & theirs))
    named = {
        (*name_of([x["source"], x["target"]], history.directed), x["edge_key"] or "", x["action"])
        for x in rows
    }
    assert named == {(*x, "added") for x in kept} | {(*x, "removed") for x in dropped}


@pytest.mark.parametrize("parallels", PARALLELS)
@examples
@given(**starts, medium=st.sampled_from(MEDIA[:2]), steps=steps(*FURTHER))
def test_with_twins_spellings_and_renames(medium, parallels, directed, seed, start, steps):
    with started(TableHistory, medium, parallels, directed, seed, start) as history:
        play(history, steps)
        check_lifetimes(history.store)
        check_focus(history.store, check_changes(history.store, directed), "E", "F", directed)


def check_focus(store, rows, a, b, directed):
    def same_rows(frame, wanted):
        def texts(some):
            return Counter(
                (*(x[name] for name in list(x)[:-2]), x["old"] is None, x["new"] is None)
                for x in some
            )

        return texts(records(frame)) == texts(wanted)

    def keys(row):
        renamed = [row["old"]] if row["action"] == "renamed" else []
        return row["key"], row["source"], row["target"], *renamed

    of_node = [row for row in rows if a in keys(row)]
    of_edge = [x for x in rows if keys(x)[1:3] in [(a, b), *[(b, a)] * (not directed)]]
    assert same_rows(store.changes(key=a), of_node)
    assert same_rows(store.changes(edge=(a, b)), of_edge)
    plain = {commit.id for commit in store.log() if len(commit.parents) < 2}
    logged = {commit.id for commit in store.log(edge=(a, b))}
    assert logged & plain == {row["commit_id"] for row in of_edge} & plain
    assert {commit.id for commit in store.log(key=a)} >= {x["commit_id"] for x in of_node} & plain


KEYS = st.sampled_from("abcd")
LABELS = st.sampled_from([None, 1, 2, {"km": 1}, {"km": 2, "toll": 1}, {"key": "x"}, {"key": "y"}])
ACTIONS = "add", "add", "add", "label", "remove", "cut", "rename", "node", "rebuild", "merge"
EDITS = st.tuples(st.sampled_from(ACTIONS), KEYS, KEYS, LABELS, st.booleans())


def edited(g, directed, action, a, b, label):
    k = g.keyed()
    if action == "add":
        return (k.add_arc if directed else k.add_edge)(a, b, label).graph
    if action == "rebuild":
        nodes = {key: k.label(key) for key in list(k.nodes())[::-1]}
        return Graph.from_edges(list(k.edges())[::-1], nodes=nodes, directed=directed)
    if a not in k:
        return k.add_node(a).graph
    if action == "node":
        return k.set_label(a, label if label in (None, 1, 2) else {"size": len(label)}).graph
    if action == "rename" and b not in k:
        return k.rename(a, b).graph
    if action in ("label", "cut") and b in k and k.has_edge(a, b):
        return (k.set_edge_label(a, b, label) if action == "label" else k.remove_edge(a, b)).graph
    return k.remove_node(a).graph if action == "remove" else g


@settings(max_examples=settings().max_examples // 2)
@given(st.booleans(), st.lists(EDITS, min_size=5, max_size=16))
def test_edits_and_rebuilt_graphs(directed, edits):
    with TemporaryDirectory(dir=QUICK_DISK) as folder, Store(f"{folder}/db") as store:
        store.commit(Graph.from_edges(["ab", "bc"], directed=directed), "Start")
        store.branch("idea")
        for action, *arguments, is_aside in edits:
            branch, other = ("idea", "main") if is_aside else ("main", "idea")
            if action == "merge":
                store.merge(other, into=branch, resolve="theirs")
                continue
            g = edited(old := store.checkout(branch), directed, action, *arguments)
            commit = store.commit(g, action, branch=branch, force=True)
            if facts_of_graph(g) == facts_of_graph(old) and action == "rebuild":
                assert store.changes(f"{commit.id}~1..{commit.id}").empty
        store.merge("idea", resolve="ours")
        check_lifetimes(store)
        check_focus(store, check_changes(store, directed), "a", "b", directed)
