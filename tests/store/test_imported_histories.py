"""Random histories of imported files, beside a merge of plain dicts.

The files are written and read back by `csv` and networkx. FGRAPH_HISTORIES sets how many run.
"""

import ast
import csv
import json
import os
import re
import warnings
from collections import Counter
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

import networkx as nx
import pytest
from hypothesis import event, given, settings
from hypothesis import strategies as st

import fgraph
from fgraph.codecs import registry
from fgraph.codecs.streams.settings import Settings
from fgraph.store.workspace import Workspace
from tests.support import QUICK_DISK, oracle
from tests.support.oracle import is_node

MEDIA = ["csv", "csv with nodes", "graphml", "json", "networkx"]
BRANCHES = ["main", "b", "c"]
NODES, LINES = "ABCD", ["red", "blue", "green"]
CELLS = {"km": ["1", "2", "1.10", "n/a", "007"], "note": ["x", "y, z", "3"], "size": ["1", "2"]}
VALUES = {"km": [1, 2, 3], "note": ["x", "y, z"], "size": [1, 2]}


class History:
    """`parallels` is "none", "keyed" or "unkeyed". Parallel edges have the field "line"."""

    def __init__(self, folder, medium, parallels, directed, random):
        self.folder, self.medium, self.parallels = Path(folder), medium, parallels
        self.directed, self.random = directed, random
        self.has_nodes = medium != "csv"
        self.uses_own_keys = medium in ("json", "networkx") and parallels == "keyed"
        self.store = Workspace(self.folder / "db")
        self.commits, self.heads = {}, {}

    def name(self, source, target, line):
        ends = (source, target) if self.directed else sorted((source, target))
        return *ends, "" if self.parallels == "none" else line

    def edited(self, version, edits):
        version = {thing: dict(fields) for thing, fields in version.items()}
        for action, pick, source, target, line, field, value in edits:
            things = sorted(version)
            thing = things[pick % len(things)] if things else None
            if action == "add" or thing is None:
                thing = self.name(source, target, line)
                for each in [thing, *[(source,), (target,)] * self.has_nodes]:
                    version.setdefault(each, {})
            if action == "remove":
                for each in [thing, *(oracle.edges_at(version, thing) if is_node(thing) else ())]:
                    del version[each]
                continue
            field = "size" if is_node(thing) else field
            choices = [None, *(CELLS if "csv" in self.medium else VALUES)[field]]
            version[thing][field] = choices[value % len(choices)]
        return {t: {n: x for n, x in row.items() if x is not None} for t, row in version.items()}

    def rows(self, version):
        """The nodes and the edges, in any order and either way round."""
        nodes, edges = [], []
        for thing, fields in self.random.sample(list(version.items()), len(version)):
            if is_node(thing):
                nodes.append((*thing, fields))
            else:
                ends = thing[:2] if self.directed else self.random.sample(thing[:2], 2)
                edges.append((*ends, {"line": thing[2], **fields} if thing[2] else fields))
        return nodes, edges

    def source(self, version):
        """What to import, and the options for that."""
        nodes, edges = self.rows(version)
        path = self.folder / f"in.{self.medium.split()[0]}"
        if "csv" in self.medium:
            rows = [{"source": a, "target": b, **fields} for a, b, fields in edges]
            write_csv(path, ["source", "target", "line", "km", "note"], rows)
            table = self.folder / "nodes.csv"
            write_csv(table, ["id", "size"], [{"id": key, **fields} for key, fields in nodes])
            return path, {"nodes": table} if self.has_nodes else {}
        graph = nx.MultiDiGraph() if self.directed else nx.MultiGraph()
        graph.add_nodes_from(nodes)
        for a, b, fields in edges:
            graph.add_edge(a, b, fields.pop("line") if self.uses_own_keys else None, **fields)
        if self.medium == "graphml":
            nx.write_graphml(graph, path)
        elif self.medium == "json":
            path.write_text(json.dumps(nx.node_link_data(graph, edges="edges")))
        return graph if self.medium == "networkx" else path, {}

    def checked_out(self, revision):
        path, table = self.folder / f"out.{self.medium.split()[0]}", self.folder / "out-nodes.csv"
        if self.medium == "networkx":
            graph = fgraph.to_networkx(self.store.checkout(revision))
        else:
            nodes = table if self.medium == "csv with nodes" else None
            self.store.write(revision, path, registry.by_extension(path.name), Settings(), nodes)
        if "csv" in self.medium:
            edges = [(row.pop("source"), row.pop("target"), row) for row in read_csv(path)]
            nodes = [(row.pop("id"), row) for row in read_csv(table)] if self.has_nodes else []
        else:
            if self.medium == "graphml":
                graph = nx.read_graphml(path, force_multigraph=True)
            elif self.medium == "json":
                graph = nx.node_link_graph(json.loads(path.read_text()), edges="edges")
            nodes, edges = graph.nodes(data=True), list(graph.edges(data=True))
            for a, b, key, fields in (
                graph.edges(keys=True, data=True) if graph.is_multigraph() else ()
            ):
                if self.uses_own_keys:
                    fields["line"] = key
                assert graph.is_directed() == self.directed, (a, b)
        named = {self.name(a, b, line_of(fields)): fields for a, b, fields in edges}
        assert len(named) == len(edges)
        return named | {(key,): fields for key, fields in nodes}

    def record(self, branch, commit, version):
        self.commits.setdefault(commit.id, oracle.Commit(commit.id, commit.parents, version))
        self.heads[branch] = commit.id
        self.store.checkout(branch).validate()
        assert self.checked_out(branch) == version

    def version(self, branch):
        return self.commits[self.heads[branch]].version

    def commit(self, branch, version):
        source, options = self.source(version)
        if not self.commits:  # Later commits remember these.
            if self.parallels == "keyed" and not self.uses_own_keys:
                options["edge_key"] = "line"
            if "csv" in self.medium:
                options["directed"] = self.directed
        self.record(branch, self.store.snapshot(source, "m", branch=branch, **options), version)

    def merge(self, into, other, winner):
        bases = oracle.bases(self.commits, [self.heads[into]], other)
        base = oracle.base_version(self.commits, bases, self.expected)
        theirs = self.commits[other].version
        event(f"{min(len(bases), 2)} bases")

        def run(resolve):
            return self.store.merge(other, into=into, resolve=resolve).commit

        self.three_way(into, base, theirs, winner, run, is_crossed=len(bases) > 1)

    def revert(self, branch, pick, winner):
        ids = oracle.ancestors(self.commits, [self.heads[branch]])
        choices = [commit for id, commit in self.commits.items() if id in ids]
        undone = choices[pick % len(choices)]
        before = self.commits[undone.parents[0]].version if undone.parents else {}

        def run(resolve):
            return self.store.revert(undone.id, branch=branch, resolve=resolve)

        self.three_way(branch, undone.version, before, winner, run)

    def three_way(self, branch, base, theirs, winner, run, is_crossed=False):
        ours, met = self.version(branch), []
        commit = run(lambda conflict: met.append(conflict) or winner)
        event("conflicts" if met else "clean")
        wanted, conflicts = self.expected(base, ours, theirs, winner)
        found = {(ends_of(c.name, self.directed), c.fields[0] if c.fields else None) for c in met}
        for ends in {ends_of(c.name, self.directed) for c in met if c.kind == "pairing"}:
            was, a, b = bundles = oracle.bundles_at(ends, (base, ours, theirs))
            assert self.parallels == "unkeyed" and a != b
            # The doubt may also be one that merging the two bases has left open.
            assert is_crossed or (was not in (a, b) and max(map(len, bundles)) > 1)
            self.settle(wanted, conflicts, ends, a if winner == "ours" else b, {(ends, None)})
        assert found == {(thing[:2], field) for thing, field in conflicts}
        self.record(branch, commit, wanted)

    def expected(self, base, ours, theirs, winner):
        """With no edge key, a lone edge is known by its ends, and its line is just a field."""
        versions = base, ours, theirs
        wanted, conflicts = oracle.merge(*versions, winner)
        pairs = {thing[:2] for version in versions for thing in version if not is_node(thing)}
        for ends in pairs if self.parallels == "unkeyed" else ():
            if max(map(len, bundles := oracle.bundles_at(ends, versions))) == 1:
                lone = [
                    {t: row for t, row in version.items() if t[:2] != ends}
                    | {(*ends, ""): {"line": t[2], **row} for t, row in bundle.items()}
                    for version, bundle in zip(versions, bundles)
                ]
                merged, all = oracle.merge(*lone, winner)
                rows = [dict(row) for thing, row in merged.items() if thing[:2] == ends]
                edges = {(*ends, row.pop("line")): row for row in rows}
                own = {(thing[:2], field) for thing, field in all if thing[:2] == ends}
                self.settle(wanted, conflicts, ends, edges, own)
        return wanted, conflicts

    def settle(self, wanted, conflicts, ends, edges, own_conflicts):
        """Put another outcome in the place of the one between these ends."""
        for thing in [thing for thing in wanted if thing[:2] == ends]:
            del wanted[thing]
        if not self.has_nodes or {(ends[0],), (ends[1],)} <= wanted.keys():
            wanted |= edges
        conflicts -= {conflict for conflict in conflicts if conflict[0][:2] == ends}
        conflicts |= own_conflicts

    def check_diff(self, old, new):
        diff, a, b = self.store.diff(old, new), self.commits[old].version, self.commits[new].version
        assert bool(diff) == (a != b)
        lines = str(diff).splitlines()
        shown = {
            sign: Counter(ends_of(line, self.directed) for line in lines if line[0] == sign)
            for sign in "+-~"
        }
        if not self.has_nodes:
            a, b = ({(end,): {} for edge in v for end in edge[:2]} | v for v in (a, b))
        added, removed = (Counter(t[:2] for t in x if t not in y) for x, y in ((b, a), (a, b)))
        if self.parallels == "unkeyed":
            assert (shown["+"], shown["-"]) == (added - removed, removed - added)
        else:
            changed = Counter(thing[:2] for thing in a if thing in b and a[thing] != b[thing])
            assert shown == {"+": added, "-": removed, "~": changed}
        self.store.checkout(old).patch(diff).validate()


def line_of(fields):
    return fields.pop("line", None) or fields.pop("key", None)


def ends_of(text, directed):
    keys = [ast.literal_eval(key) for key in re.findall("'[A-Z]'", text)]
    return tuple(keys if directed else sorted(keys))


def write_csv(path, header, rows):
    with open(path, "w", newline="") as file:
        writer = csv.DictWriter(file, header)
        writer.writeheader()
        writer.writerows(rows)


def read_csv(path):
    with open(path, newline="") as file:
        return [{name: x for name, x in row.items() if x} for row in csv.DictReader(file)]


def one_of(*choices):
    return st.sampled_from(choices)


def edits(*actions, least=1, most=3):
    picks, nodes = st.integers(0, 30), one_of(*NODES)
    parts = one_of(*actions), picks, nodes, nodes, one_of(*LINES), one_of("km", "note"), picks
    return st.lists(st.tuples(*parts), min_size=least, max_size=most)


STEPS = st.tuples(
    one_of("edit", "edit", "edit", "both", "go back", "revert", "merge", "merge", "cross"),
    st.permutations(BRANCHES),
    edits("add", "set", "set", "remove"),
    st.integers(0, 30),
    one_of("ours", "theirs"),
)
HISTORIES = int(os.environ.get("FGRAPH_HISTORIES", 0)) // (3 * len(MEDIA))


@pytest.mark.parametrize("parallels", ["none", "keyed", "unkeyed"])
@pytest.mark.parametrize("medium", MEDIA)
@settings(max_examples=HISTORIES + 1 if HISTORIES else settings().max_examples // 10)
@given(
    directed=st.booleans(),
    seed=st.integers(0, 1000),
    start=edits("add", least=3, most=8),
    steps=st.lists(STEPS, min_size=4, max_size=9),
)
def test_a_history_is_that_of_plain_dicts(medium, parallels, directed, seed, start, steps):
    with TemporaryDirectory(dir=QUICK_DISK) as folder, warnings.catch_warnings():
        warnings.filterwarnings("ignore", ".*(unchanged|is empty|swapped source|left to undo|text)")
        history = History(folder, medium, parallels, directed, Random(seed))
        with history.store:
            play(history, start, steps)


def play(history, start, steps):
    history.commit("main", history.edited({}, start))
    for name in BRANCHES[1:]:
        history.store.branch(name)
        history.heads[name] = history.heads["main"]
    for action, (branch, other, _), changes, pick, winner in steps:
        before = history.heads[branch]
        if action in ("edit", "both"):
            for each in (branch, other) if action == "both" else (branch,):
                history.commit(each, history.edited(history.version(each), changes))
        elif action == "go back":
            commits = list(history.commits.values())
            history.commit(branch, commits[pick % len(commits)].version)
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
