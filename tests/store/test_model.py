"""Commits, branches, merges, gc and reopening, beside a model that knows nothing of IDs.

Every node and edge gets a label of its own. A branch is modelled by what it has ever heard of
and what it knows to be removed, and a merge by the union of those sets.
"""

import pickle
from itertools import count
from tempfile import TemporaryDirectory

from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, invariant, rule, run_state_machine_as_test

from fgraph import Graph, Store
from tests.support import QUICK_DISK

picks = st.integers(0, 100)


def items(g):
    nodes = [(g.label(node),) for node in g]
    return sorted(
        nodes + [(g.label(e), g.label(g.source(e)), g.label(g.target(e))) for e in g.edges()]
    )


class History(RuleBasedStateMachine):
    def __init__(self):
        super().__init__()
        self.folder, self.serial = TemporaryDirectory(dir=QUICK_DISK), count(10)
        self.store = None
        self.reopen()
        g, _ = Graph().add_node(0)
        g, _ = g.add_node(1)
        first = self.store.commit(g, "m").id
        self.graphs = {first: g}
        self.branches = {"main": (first, frozenset(items(g)), frozenset())}
        for name in "bc":
            self.branch(0, name)

    def teardown(self):
        self.store.close()
        self.folder.cleanup()

    def name(self, pick):
        return sorted(self.branches)[pick % len(self.branches)]

    @rule()
    def reopen(self):
        if self.store:
            self.store.close()
        self.store = Store(f"{self.folder.name}/s.fgdb")

    @rule(
        pick=picks,
        at=picks,
        action=st.sampled_from(["node", "node", "keyed", "cut", "prune"]),
        lazy=st.booleans(),
    )
    def commit(self, pick, at, action, lazy):
        name = self.name(pick)
        old = g = self.store.checkout(name, lazy=lazy)
        if action == "node":
            g, node = g.add_node(next(self.serial))
            g, _ = g.add_arc(node, min(g) if at % 2 else list(g)[1], next(self.serial))
        elif action == "keyed":  # Several branches add the same key, with the same content.
            key = 2 + at % 3
            g = g if g.has_key(key) else g.add_node(key, key=key)[0]
            g, _ = g.add_arc(min(g), g.node(key), next(self.serial))
        elif action == "cut" and g.size:
            g = g.remove_edge(list(g.edges())[at % g.size])
        elif leaves := [node for node in g if g.label(node) >= 10]:
            g = g.remove_node(leaves[at % len(leaves)])
        head, known, removed = self.branches[name]
        commit = self.store.commit(g, "m", branch=name)
        assert commit.parents == (head,)
        self.graphs[commit.id] = pickle.loads(pickle.dumps(g))
        self.branches[name] = commit.id, known | {*items(g)}, removed | {*items(old)} - {*items(g)}

    def merged(self, into, other):
        old, (_, known, removed) = self.store.checkout(into), self.branches[into]
        result = self.store.merge(other[0], into=into)
        new, theirs = self.store.checkout(into), self.graphs[other[0]]
        assert all(new.label(id) == old.label(id) for id in [*old, *old.edges()] if id in new)
        for id, renamed in result.renaming.items():
            assert renamed not in new or new.label(renamed) == theirs.label(id)
        self.graphs[result.commit.id] = new
        self.branches[into] = result.commit.id, known | other[1], removed | other[2]

    @rule(a=picks, b=picks, crossed=st.booleans())
    def merge(self, a, b, crossed):
        a, b = self.name(a), self.name(b)
        before = self.branches[a]
        self.merged(a, self.branches[b])
        if crossed:
            self.merged(b, before)

    @rule(pick=picks, name=st.sampled_from("bcd"))
    def branch(self, pick, name):
        if name in self.branches:
            self.store.delete_branch(name)
            del self.branches[name]
        self.store.branch(name, at=self.name(pick))
        self.branches[name] = self.branches[self.name(pick)]

    @rule()
    def gc(self):
        live = {commit.id for name in self.branches for commit in self.store.log(name)}
        assert self.store.gc() == len(self.graphs) - len(live)
        self.graphs = {id: self.graphs[id] for id in live}
        self.store.verify()
        assert all(self.store.checkout(id) == g for id, g in self.graphs.items())

    @rule(a=picks, b=picks)
    def diff(self, a, b):
        old, new = self.store.checkout(self.name(a)), self.store.checkout(self.name(b))
        diff = self.store.diff(self.name(a), self.name(b))
        assert items(old.patch(diff)) == items(new)
        assert not (diff.changed_nodes or diff.changed_edges)
        assert len(diff.added_nodes) + len(diff.added_edges) == len({*items(new)} - {*items(old)})

    @invariant()
    def every_branch_equals_its_model(self):
        for name, (head, known, removed) in self.branches.items():
            g = self.store.checkout(name)
            g.validate()
            assert g == self.graphs[head]
            assert items(g) == sorted(known - removed)


def test_branches_equal_their_model(database):
    examples = settings().max_examples // (1 if database == "sqlite" else 4)
    run_state_machine_as_test(
        History, settings=settings(stateful_step_count=40, max_examples=examples)
    )
