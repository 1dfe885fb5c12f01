"""A one-arc commit with rules, beside one with none; and a rewrite, beside a clone."""

import random
import time
from datetime import date, timedelta
from functools import partial
from itertools import count
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from benchmarks.measuring import BIG, SMALL, Result, seconds
from fgraph import Graph, Store

FIELDS = {
    "edges": {"km": {"type": "number", "required": True, "minimum": 0}},
    "nodes": {"code": {"type": "string", "unique": True}},
}
RULES = {
    "field rules, `simple` and `known_nodes`": {**FIELDS, "simple": True, "known_nodes": True},
    "`directed` and `max_removed`": {"directed": True, "max_removed": 0.2},
    "`connected`": {"connected": True},
    "`acyclic`": {"acyclic": True},
    "a unique field of edges": {"edges": {"km": {"unique": True}}},
}


def network(size):
    """Return a connected, simple and acyclic graph, and more arcs that would keep it so."""
    rng, order = random.Random(1), size // 5
    pairs = dict.fromkeys((node, node + 1) for node in range(order - 1))
    while len(pairs) < size + 1000:
        pairs[*sorted(rng.sample(range(order), 2))] = None
    arcs = [(*pair, {"km": at}) for at, pair in enumerate(pairs)]
    nodes = {node: {"code": f"c{node}"} for node in range(order)}
    return Graph.from_edges(arcs[:size], nodes=nodes, directed=True).keyed(), arcs[size:]


def commits(store, branches, arcs):
    """Return the median time of a commit on each branch. They take turns against drift."""
    graphs, times = {x: store.checkout(x).keyed() for x in branches}, {x: [] for x in branches}
    for arc in arcs:
        for branch in branches:
            graphs[branch] = graphs[branch].add_arc(
                *arc[:2], {"km": arc[2]["km"] + len(branch) / 10}
            )
            start = time.perf_counter()
            store.commit(graphs[branch], "Add an arc", branch=branch)
            times[branch].append(time.perf_counter() - start)
    return [median(times[branch]) for branch in branches]


def checks(path, g, arcs, label):
    with Store(path) as store:
        store.commit(g, "Start")
        for at, (name, rules) in enumerate(RULES.items()):
            store.branch(ruled := f"ruled{at}"), store.branch(free := f"free{at}")
            store.set_rules(rules, branch=ruled)
            ours, other = commits(store, [ruled, free], arcs[: 51 if at < 3 else 5])
            yield Result(f"Commit of one arc with {name}, {label}", ours, "no rules", other)


def rewrites(folder, g, arcs, label):
    names, path = (Path(folder, f"copy{n}") for n in count()), Path(folder, "history")
    with Store(path) as store:
        store.commit(g, "Start", date="2020-01-01")
        for at, arc in enumerate(arcs):
            g = g.add_arc(*arc)
            store.commit(g, "Add an arc", date=date(2020, 1, 2) + timedelta(at))

    def rewrite(**choices):
        with Store(path) as store:
            store.rewrite(next(names), **choices)

    clone = seconds(lambda: Store.clone(path, next(names)).close(), 1)
    for flag, choices in {
        "--drop-node": {"drop_nodes": [77]},
        "--drop-field": {"drop_fields": ["code"]},
        "--keep weekly": {"keep": "weekly"},
    }.items():
        ours = seconds(partial(rewrite, **choices), 1)
        yield Result(f"Rewrite of 1,000 commits with `{flag}`, {label}", ours, "a clone", clone)


def run():
    for label, size in ("small", SMALL), ("big", BIG):
        g, arcs = network(size)
        with TemporaryDirectory() as folder:
            yield from checks(Path(folder, "ruled"), g, arcs, label)
            yield from rewrites(folder, g, arcs, label)
