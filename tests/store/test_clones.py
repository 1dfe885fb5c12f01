"""Three clones and an origin, beside a model that knows nothing of IDs.

Every node and edge has a label of its own. A store is modelled by all that it has heard of and
what it knows to be removed, and an exchange by the union of those sets.
"""

from itertools import count
from tempfile import TemporaryDirectory

import pytest
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, invariant, rule, run_state_machine_as_test

from fgraph import Graph, StaleHeadError, Store
from tests.support import QUICK_DISK

CLONES = "one", "two", "three"
anyone, clones, picks = (
    st.sampled_from(["origin", *CLONES]),
    st.sampled_from(CLONES),
    st.integers(0, 99),
)


def items(g):
    edges = [(g.label(e), g.label(g.source(e)), g.label(g.target(e))) for e in g.edges()]
    return sorted([(g.label(node),) for node in g] + edges)


class Team(RuleBasedStateMachine):
    def __init__(self, kind):
        super().__init__()
        self.kind, self.serial = kind, count(10)
        self.folder = TemporaryDirectory(dir=QUICK_DISK)
        self.stores = {"origin": Store(self.path("origin"))}
        self.save("origin", self.with_node(Graph(), 0)[0])
        self.stores |= {name: Store.clone(self.path("origin"), self.path(name)) for name in CLONES}
        self.models = dict.fromkeys(self.stores, (frozenset({(0,)}), frozenset()))

    def path(self, name):
        return f"{self.folder.name}/{name}"

    def with_node(self, g, label):
        return g.add_node(label, key=None if self.kind == "no keys" else label)

    def save(self, name, g):
        store = self.stores[name]
        (store.snapshot if self.kind == "imports" else store.commit)(g, "m", force=True)

    def teardown(self):
        for _ in range(2):
            for name in CLONES:
                self.pull(name)
                self.push(name)
        assert len(set(self.models.values())) == 1
        self.each_equals_its_model()
        for store in self.stores.values():
            store.verify()
            store.close()
        self.folder.cleanup()

    @rule(name=anyone, at=picks, lazy=st.booleans(), action=st.sampled_from("nnsscp"))
    def commit(self, name, at, lazy, action):
        old = g = self.stores[name].checkout(lazy=lazy)
        nodes = {g.label(node): node for node in g}
        leaves = sorted(label for label in nodes if label >= 10)
        if action == "c" and g.size:
            g = g.remove_edge(list(g.edges())[at % g.size])
        elif action == "p" and leaves:
            g = g.remove_node(nodes[leaves[at % len(leaves)]])
        else:  # With keys, several clones add the same shared node.
            label = 1 + at % 3 if action == "s" and self.kind != "no keys" else next(self.serial)
            g, node = (g, nodes[label]) if label in nodes else self.with_node(g, label)
            if self.kind != "imports" or label >= 10:  # There, two such arcs would be one.
                g, _ = g.add_arc(nodes[0], node, next(self.serial))
        if g is not old:
            known, removed = self.models[name]
            self.models[name] = known | {*items(g)}, removed | {*items(old)} - {*items(g)}
            self.save(name, g)

    @rule(name=clones, other=st.sampled_from(["origin", "origin", *CLONES]))
    def pull(self, name, other="origin"):
        if name != other:
            store = self.stores[name]
            old = store.checkout()
            store.pull(None if other == "origin" else self.path(other))
            new = store.checkout()
            ids = [*old, *old.edges()] * (self.kind != "imports")
            assert all(new.label(id) == old.label(id) for id in ids if id in new)
            self.models[name] = tuple(map(frozenset.union, self.models[name], self.models[other]))

    @rule(name=clones)
    def push(self, name):
        origin, store = self.stores["origin"], self.stores[name]
        before = origin.log()
        try:
            store.push()
        except StaleHeadError:
            assert before[0] not in store.log() and origin.log() == before
        else:
            assert {*before, *store.log()} == {*origin.log()}
            self.models["origin"] = tuple(
                map(frozenset.union, self.models[name], self.models["origin"])
            )

    @rule(name=anyone)
    def gc(self, name):
        self.stores[name].gc()

    @rule(name=anyone)
    def reopen(self, name):
        self.stores[name].close()
        self.stores[name] = Store(self.path(name))

    @invariant()
    def each_equals_its_model(self):
        for name, (known, removed) in self.models.items():
            assert items(self.stores[name].checkout()) == sorted(known - removed)


@pytest.mark.parametrize("kind", ["keys", "no keys", "imports"])
def test_all_end_equal_with_nothing_lost_or_doubled(kind, database):
    examples = settings().max_examples // (3 if database == "sqlite" else 20)
    run_state_machine_as_test(
        lambda: Team(kind), settings=settings(stateful_step_count=40, max_examples=examples)
    )
