"""Random histories of imported files, beside plain dicts. FGRAPH_HISTORIES sets how many run."""

import os
import warnings
from collections import Counter
from contextlib import contextmanager
from itertools import permutations
from random import Random
from tempfile import TemporaryDirectory

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fgraph import Node
from tests.drawing.test_histories import Page
from tests.support import QUICK_DISK
from tests.support.histories import LINES, History, TableHistory, ends_of

MEDIA = ["csv", "csv with nodes", "graphml", "json", "networkx"]
BRANCHES = ["main", "b", "c"]
NODES = "ABCD"


def one_of(*choices):
    return st.sampled_from(choices)


def edits(*actions, least=1, most=3):
    picks, nodes = st.integers(0, 30), one_of(*NODES)
    sources = one_of(*NODES, "E") if "rename" in actions else nodes
    parts = one_of(*actions), picks, sources, nodes, one_of(*LINES), one_of("km", "note"), picks
    return st.lists(st.tuples(*parts), min_size=least, max_size=most)


def steps(*actions):
    kinds = "edit", "edit", "edit", "both", "go back", "revert", "merge", "merge", "cross", "all"
    parts = st.permutations(BRANCHES), edits(*actions), st.integers(0, 30), one_of("ours", "theirs")
    return st.lists(st.tuples(one_of(*kinds), *parts), min_size=4, max_size=9)


PLAIN = "add", "set", "set", "remove"
FURTHER = *PLAIN, *PLAIN, "twin", "twin", "rename", "drop"
PARALLELS = ["none", "keyed", "unkeyed"]
HISTORIES = int(os.environ.get("FGRAPH_HISTORIES", 0)) // (len(PARALLELS) * (len(MEDIA) + 2))
examples = settings(max_examples=HISTORIES + 1 if HISTORIES else settings().max_examples // 10)
starts = {
    "directed": st.booleans(),
    "seed": st.integers(0, 1000),
    "start": edits("add", least=3, most=8),
}


@contextmanager
def started(kind, medium, parallels, directed, seed, start):
    expected = "unchanged|is empty|swapped source|left to undo|all text|was renamed|cut off"
    with TemporaryDirectory(dir=QUICK_DISK) as folder, warnings.catch_warnings():
        warnings.filterwarnings("ignore", f".*({expected})")
        history = kind(folder, medium, parallels, directed, Random(seed))
        with history.store:
            history.commit("main", history.edited({}, start))
            for name in BRANCHES[1:]:
                history.store.branch(name)
                history.heads[name] = history.heads["main"]
            yield history


@pytest.mark.parametrize("parallels", PARALLELS)
@pytest.mark.parametrize("medium", MEDIA)
@examples
@given(**starts, steps=steps(*PLAIN))
def test_a_history_is_that_of_plain_dicts(medium, parallels, directed, seed, start, steps):
    with started(History, medium, parallels, directed, seed, start) as history:
        play(history, steps)


@pytest.mark.as_named
@pytest.mark.parametrize("parallels", PARALLELS)
@pytest.mark.parametrize("medium", MEDIA[:2])
@examples
@given(**starts, steps=steps(*FURTHER))
def test_so_is_one_with_twins_spellings_renames_and_dropped_columns(
    medium, parallels, directed, seed, start, steps
):
    with started(TableHistory, medium, parallels, directed, seed, start) as history:
        play(history, steps)


@pytest.mark.as_named
@pytest.mark.parametrize("parallels", PARALLELS[:2])
@settings(max_examples=settings().max_examples // 3)
@given(**starts, changes=edits(*FURTHER, most=5))
def test_diff_blame_the_page_and_the_merge_agree_on_what_changed(
    parallels, directed, seed, start, changes
):
    with started(TableHistory, "csv with nodes", parallels, directed, seed, start) as history:
        store, old = history.store, history.version("main")
        history.commit("main", history.edited(old, changes))
        diff, (head, _), g = store.diff("main~1", "main"), store.log(), store.checkout()
        lines = str(diff).splitlines()

        def name(id):
            nodes = [id] if isinstance(id, Node) else [g.source(id), g.target(id)]
            return ends_of(str([g.key(node) for node in nodes]), directed)

        def named(signs):
            return Counter(ends_of(line, directed) for line in lines if line[0] in signs)

        blamed = {id for key in g.keyed() for id, x in store.blame(key).items() if x == head}
        assert Counter(map(name, blamed)) == named("+~")

        page = Page(store.draw(revision="main", layout="forces"))
        assert net(page.changes(page.commits[0])) == net(line[0] + line[2] for line in lines)

        # What the other side has removed is in conflict just if this side has changed it.
        edges = {thing for thing in old if len(thing) == 3 and thing[0] not in "GH"}
        history.commit("b", {t: x for t, x in old.items() if t not in edges - history.fixed})
        met = []
        store.merge("b", resolve=lambda conflict: met.append(conflict) or "ours")
        disputed = Counter(ends_of(conflict.name, directed) for conflict in met)
        changed = Counter({x: n for x, n in named("~").items() if len(x) == 2 and "F" not in x})
        assert disputed == changed or "note" not in history.header(history.version("main"))
        assert disputed <= changed


def net(changes):
    """Count changes as comings and goings, as the page shows those whose partner is in doubt."""
    return Counter(sign + kind for x, kind in changes for sign in x.replace("~", "+-"))


def play(history, steps):
    for action, (branch, other, _), changes, pick, winner in steps:
        before = history.heads[branch]
        if action in ("edit", "both"):
            for each in (branch, other) if action == "both" else (branch,):
                history.commit(each, history.edited(history.version(each), changes))
        elif action == "go back":
            commits = list(history.commits.values())
            history.commit(branch, commits[pick % len(commits)].version)
        elif action == "all":
            for each, change in zip(BRANCHES, changes * 3):
                history.commit(each, history.edited(history.version(each), [change]))
            heads = dict(history.heads)
            for into, source in permutations(BRANCHES, 2):
                history.merge(into, heads[source], winner)
        elif action == "revert":
            history.revert(branch, pick, winner)
        else:
            history.merge(branch, history.heads[other], winner)
            if action == "cross":
                history.merge(other, before, ("ours", "theirs")[pick % 2])
        history.check_diff(before, history.heads[branch])
    for other in BRANCHES[1:]:
        history.check_diff(history.heads["main"], history.heads[other])
        history.merge("main", history.heads[other], winner)
    history.check_diff(next(iter(history.commits)), history.heads["main"])
