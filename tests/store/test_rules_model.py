"""Whatever is done in two clones, each head keeps its rules unless it skipped them.

networkx and plain Python judge each graph, and a commit is refused just if they object.
"""

import warnings
from contextlib import suppress
from tempfile import TemporaryDirectory

import networkx as nx
from hypothesis import event, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, invariant, rule, run_state_machine_as_test

from fgraph import Graph, StaleHeadError, Store
from fgraph.layers import GuardError
from tests.support import QUICK_DISK

keys, picks = st.sampled_from("abcde"), st.integers(0, 100)
places = st.tuples(st.sampled_from([0, 1]), st.sampled_from(["main", "idea"]))
rarely = st.sampled_from([False] * 5 + [True])
rule_sets = st.fixed_dictionaries(
    {},
    optional={
        **dict.fromkeys(["acyclic", "simple", "connected", "directed"], st.just(True)),
        "edges": st.sampled_from(
            [{"km": {"minimum": 0}}, {"km": {"type": "number", "unique": True}}]
        ),
        "nodes": st.just({"size": {"unique": True}}),
    },
)


def broken(rules, g):
    graph = nx.MultiDiGraph()
    graph.add_nodes_from(g)
    for edge in g.edges():
        graph.add_edge(g.source(edge), g.target(edge))
        if not g.is_arc(edge):
            graph.add_edge(g.target(edge), g.source(edge))
    lengths = [g.label(edge)["km"] for edge in g.edges()]
    sizes = [g.label(node)["size"] for node in g if g.label(node)]
    km = rules.get("edges", {}).get("km", {})
    holds = {
        "acyclic": nx.is_directed_acyclic_graph(graph),
        "simple": not nx.number_of_selfloops(graph) and nx.DiGraph(graph).size() == graph.size(),
        "connected": not g.order or nx.is_weakly_connected(graph),
        "directed": all(map(g.is_arc, g.edges())),
        "edges": all(x >= km.get("minimum", -9) for x in lengths)
        and not (km.get("unique") and len(set(lengths)) < len(lengths)),
        "nodes": len(set(sizes)) == len(sizes),
    }
    return {name for name in rules if not holds[name]}


class Clones(RuleBasedStateMachine):
    def __init__(self):
        super().__init__()
        self.folder = TemporaryDirectory(dir=QUICK_DISK)
        origin = Store(f"{self.folder.name}/origin")
        edges = [("a", "b", {"km": 10}), ("b", "c", {"km": 11}), ("a", "d", {"km": 12})]
        origin.commit(Graph.from_edges(edges, directed=True), "Start")
        origin.set_rules({"acyclic": True, "simple": True})
        origin.branch("idea")
        self.stores = origin, Store.clone(f"{self.folder.name}/origin", f"{self.folder.name}/clone")

    def teardown(self):
        for store in self.stores:
            store.close()
        self.folder.cleanup()

    def attempt(self, work):
        """Return the rules that a refusal names."""
        before = [store.branches() for store in self.stores]
        try:
            with warnings.catch_warnings(action="ignore"), suppress(StaleHeadError):
                work()
        except GuardError as error:
            event("refused")
            assert [store.branches() for store in self.stores] == before
            return {line.partition(":")[0].partition(".")[0] for line in error.lines}
        return set()

    @rule(
        place=places,
        action=st.sampled_from(["arc", "arc", "edge", "cut", "cut", "prune", "size", "km"]),
        ends=st.tuples(keys, keys),
        number=st.integers(-1, 4),
        way=st.sampled_from(["commit", "lazy", "rebuilt", "import"]),
        skip=rarely,
    )
    def commit(self, place, action, ends, number, way, skip):
        store, branch = self.stores[place[0]], place[1]
        k = store.checkout(branch, lazy=way == "lazy").keyed()
        edges = list(k.graph.edges())
        if action in ("arc", "edge") or not edges or ends[0] not in k:
            g = (k.add_edge if action == "edge" else k.add_arc)(*ends, {"km": number}).graph
        elif action in ("cut", "km"):
            edge = edges[-1 - max(number, 0) % len(edges)]
            g = (
                k.graph.remove_edge(edge)
                if action == "cut"
                else k.graph.set_label(edge, {"km": number})
            )
        else:
            g = (
                k.remove_node(ends[0])
                if action == "prune"
                else k.set_label(ends[0], {"size": number})
            ).graph
        if way == "rebuilt" and all(map(g.is_arc, g.edges())):
            nodes = {g.key(node): g.label(node) for node in list(g)[::-1]}
            g = Graph.from_edges(list(g.keyed().edges())[::-1], nodes=nodes, directed=True)
        save = store.snapshot if way == "import" else store.commit
        named = self.attempt(lambda: save(g, "m", branch=branch, force=True, skip_rules=skip))
        assert named == (set() if skip else broken(store.rules(branch), g))

    @rule(place=places, rules=rule_sets)
    def set_rules(self, place, rules):
        store, branch = self.stores[place[0]], place[1]
        named = self.attempt(lambda: store.set_rules(rules, branch=branch))
        assert named == broken(rules, store.checkout(branch))

    @rule(
        place=places,
        how=st.sampled_from(["merge", "revert", "cherry_pick"]),
        pick=picks,
        skip=rarely,
    )
    def merge(self, place, how, pick, skip):
        store, branch = self.stores[place[0]], place[1]
        other = "idea" if branch == "main" else "main"
        options = {"resolve": ("ours", "theirs")[pick % 2], "skip_rules": skip}
        if how == "merge":
            self.attempt(lambda: store.merge(other, into=branch, **options))
        else:
            commits = store.log(branch if how == "revert" else other)[:-1]
            chosen = commits[pick % len(commits)]
            self.attempt(lambda: getattr(store, how)(chosen, branch=branch, **options))

    @rule(branch=st.sampled_from(["main", "idea"]), skip=rarely)
    def pull_and_push(self, branch, skip):
        origin, clone = self.stores
        self.attempt(lambda: clone.pull(branch=branch, resolve="theirs", skip_rules=skip))
        rules, head = origin.rules(branch), origin.branches()[branch]
        self.attempt(lambda: clone.push(branch=branch))
        assert origin.branches()[branch] == head or not broken(rules, origin.checkout(branch))

    @invariant()
    def every_head_keeps_its_rules_unless_it_skipped_them(self):
        for store in self.stores:
            for head in store.branches().values():
                assert head.skipped_rules or not broken(store.rules(head), store.checkout(head))


def test_every_head_keeps_its_rules(database):
    examples = settings().max_examples // (2 if database == "sqlite" else 15)
    run_state_machine_as_test(
        Clones, settings=settings(stateful_step_count=30, max_examples=examples)
    )
