"""Random histories beside their rewrites: the same versions, and later the same merges."""

import io
import warnings
from collections import Counter
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from itertools import count, permutations
from tempfile import TemporaryDirectory

import pytest
from hypothesis import event, given
from hypothesis import strategies as st

from fgraph import Graph, Store
from fgraph.codecs import registry
from fgraph.codecs.streams import Settings
from tests.store.test_imported_histories import (
    FURTHER,
    MEDIA,
    PARALLELS,
    examples,
    play,
    started,
    starts,
)
from tests.store.test_imported_histories import steps as file_steps
from tests.support import QUICK_DISK
from tests.support.histories import HUB_NAMES, TableHistory, read_csv
from tests.support.replay import facts_of_graph
from tests.support.traces import traces

pytestmark = [pytest.mark.as_named, pytest.mark.filterwarnings("ignore::fgraph.FGraphWarning")]
BRANCHES = ["main", "b", "c"]
START = datetime(2026, 1, 1, 12, tzinfo=UTC)
ACTIONS = (
    *["node", "edge", "label"] * 2,
    "keyed",
    "cut",
    "prune",
    "rename",
    "merge",
    "merge",
    "pick",
    "tag",
)
STEPS = st.tuples(
    st.sampled_from(ACTIONS),
    st.permutations(BRANCHES) | st.just(BRANCHES),
    st.integers(0, 50),
    st.sampled_from([0, 1, 1, 3, 9, -4]),
)


def content(g):
    """Each node has a mark of its own, which says what it is where it has no key."""

    def name(node):
        return g.label(node)["mark"]

    nodes = [(name(x), g.key(x), *g.label(x).items()) for x in g]
    edges = [(name(g.source(x)), name(g.target(x)), *g.label(x).items()) for x in g.edges()]
    return Counter(nodes + edges)


class Player:
    """A player edits by the marks of things, so it does the same in two stores whose IDs differ."""

    def __init__(self, store, first, has_keys):
        self.has_keys = has_keys
        self.store, self.marks, self.day = store, count(first), START + timedelta(first)

    def play(self, action, branches, pick, days):
        store, (branch, other, _) = self.store, branches
        self.day += timedelta(days)
        if action == "merge":
            store.merge(other, into=branch, resolve="theirs", date=self.day)
        elif action == "pick":
            store.cherry_pick(other, branch=branch, resolve="ours", date=self.day)
        elif action == "tag":
            store.tag(f"v{next(self.marks)}", at=branch)
        else:
            g = self.edited(store.checkout(branch), action, pick, next(self.marks))
            store.commit(g, "m", branch=branch, date=self.day)

    def edited(self, g, action, pick, mark):
        nodes = sorted(g, key=lambda x: g.label(x)["mark"])
        edges = sorted(g.edges(), key=lambda x: g.label(x)["mark"])
        a, b = nodes[pick % len(nodes)], nodes[pick // 3 % len(nodes)]
        label = {"mark": mark, "hidden": f"private{mark}"} if pick % 2 else {"mark": mark}
        if action == "keyed" and not g.has_key(key := f"k{pick % 2}"):
            g, node = g.add_node({"mark": -2 - pick % 2}, key=key)
            return g.add_arc(node, a, label)[0]
        if action == "node":
            g, node = g.add_node(label, key=f"n{mark}" if self.has_keys else None)
            return g.add_arc(a, node, label)[0]
        if action == "rename" and self.has_keys:
            (key,) = (g.key(x) for x in g if g.label(x)["mark"] == -1)
            return g.keyed().rename(key, f"secret{mark}").graph
        if action == "prune" and g.label(a)["mark"] not in (-1, 0):
            return g.remove_node(a)
        if action == "cut" and edges:
            return g.remove_edge(edges[pick % len(edges)])
        if action == "label" and edges:
            edge = edges[pick % len(edges)]
            return g.set_label(edge, {**g.label(edge), "km": mark})
        return g.add_arc(a, b, label)[0]


def without(g, drops_node, drops_field):
    for node in [x for x in g if drops_node and g.label(x)["mark"] == -1]:
        g = g.remove_node(node)
    for thing in [*g, *g.edges()] if drops_field else ():
        g = g.set_label(thing, {k: x for k, x in g.label(thing).items() if k != "hidden"})
    return g


@given(
    st.booleans(),
    st.lists(STEPS, min_size=6, max_size=30),
    st.lists(STEPS.filter(lambda step: step[0] not in ("pick", "tag")), max_size=5),
    st.fixed_dictionaries(
        {},
        optional={
            "drop_nodes": st.just(["secret"]),
            "drop_fields": st.just(["hidden"]),
            "since": st.integers(0, 40).map(lambda days: START + timedelta(days)),
            "keep": st.sampled_from(["daily", "weekly", "monthly"]),
            "by_date": st.just(True),
            "edit": st.just(lambda g: g),
        },
    ),
)
def test_a_rewrite_has_the_same_versions_and_merges(has_keys, steps, later, choices):
    with TemporaryDirectory(dir=QUICK_DISK) as folder, Store(f"{folder}/old") as old:
        nodes = {"secret": {"mark": -1}, "hub": {"mark": 0, "hidden": "private"}}
        first = Graph.from_edges([("hub", "secret", {"mark": 0})], nodes=nodes, directed=True)
        old.commit(first, "m", date=START)
        old.branch("b"), old.branch("c")
        player = Player(old, 1, has_keys)
        for step in steps:
            player.play(*step)

        ids = old.rewrite(f"{folder}/new", **choices)
        drops = "drop_nodes" in choices, "drop_fields" in choices
        with Store.clone(
            f"{folder}/new", f"{folder}/clone"
        ) as new:  # A clone inspects each commit.
            check_versions(old, new, ids, drops)
            if not choices.get("by_date"):
                check_ancestry(old, new, ids)
            moved = [x for x in BRANCHES if new.branches()[x].id != ids.get(old.branches()[x].id)]
            assert not moved or choices["by_date"]
            if not any(drops) and not moved:
                check_later_merges(old, new, later, has_keys)
        with Store(f"{folder}/new") as new:
            new.verify()
            hidden = ["secret"] * drops[0] + ["hidden", "private"] * drops[1]
            assert traces(old, *hidden) == set(hidden) and not traces(new, *hidden)


def check_versions(old, new, ids, drops):
    commits = {x.id: x for name in [*old.branches(), *old.tags()] for x in old.log(name)}
    event(f"kept {round(4 * len(ids) / len(commits))} quarters")
    for was, now in ids.items():
        g, (twin,) = new.checkout(now), new.log(now, limit=1)
        g.validate()
        assert g == without(old.checkout(was), *drops)
        assert replace(twin, id=was, parents=commits[was].parents) == commits[was]
    assert {n: x.id for n, x in new.tags().items()} == {n: ids[x.id] for n, x in old.tags().items()}


def check_ancestry(old, new, ids):
    reached = {x.id for name in BRANCHES for x in new.log(name)}
    for was, now in ids.items():
        if now in reached:
            kept = {ids.get(x.id) for x in old.log(was)} & reached
            assert {x.id for x in new.log(now)} == kept


def check_later_merges(old, new, later, has_keys):
    merges = [("merge", order, 0, 1) for order in permutations(BRANCHES)]
    players = Player(old, 100, has_keys), Player(new, 100, has_keys)
    for step in *later, *merges:
        for player in players:
            player.play(*step)
        assert content(new.checkout(step[1][0])) == content(old.checkout(step[1][0]))


@pytest.mark.parametrize("parallels", PARALLELS)
@examples
@given(
    **starts,
    steps=file_steps(*FURTHER),
    keep=st.sampled_from([None, "daily"]),
    medium=st.sampled_from(MEDIA[:2]),
)
def test_tables_keep_their_cells_without_the_hub_and_a_column(
    parallels, directed, seed, start, steps, keep, medium
):
    with started(TableHistory, medium, parallels, directed, seed, start) as history:
        play(history, steps)
        old, path = history.store, history.folder / "new"
        with warnings.catch_warnings(action="ignore"):
            ids = old.rewrite(path, drop_nodes="E", drop_fields="note", keep=keep)
        with type(old)(path) as new:
            Store.clone(path, history.folder / "clone").close()
            for was, now in ids.items():
                wanted = {
                    fact: count
                    for fact, count in facts_of_graph(old.checkout(was)).items()
                    if not set(fact[0]) & set(HUB_NAMES) and fact[1:2] != ("note",)
                }
                if not history.has_nodes:  # Then a node is there for as long as a row names it.
                    ends = {key for name, *_ in wanted if len(name) == 2 for key in name}
                    wanted = {x: n for x, n in wanted.items() if ends.issuperset(x[0])}
                assert facts_of_graph(new.checkout(now)) == wanted
                assert rows_of(history, new, now) == rows_of(history, old, was)
            assert not traces(new, "y, z")


def rows_of(history, store, revision):
    """The cells of a checked-out table, but for those that are to be dropped."""
    table = history.folder / "out.csv"
    with open(table, "wb") as file:
        store.write(
            revision, file, registry.named("csv"), Settings(quiet=True, lossy=True), io.BytesIO()
        )
    rows = [x for x in read_csv(table) if not {x["source"], x["target"]} & set(HUB_NAMES)]
    return Counter(tuple(x for x in row.items() if x[0] != "note") for row in rows)
