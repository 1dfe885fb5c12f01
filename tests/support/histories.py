"""A store and a model of plain dicts that go through one history, and are compared at each step.

The files are written and read back by `csv` and networkx.
"""

import csv
import json
import re
from collections import Counter
from pathlib import Path

import networkx as nx
from hypothesis import event

import fgraph
from fgraph.codecs import registry
from fgraph.codecs.streams.settings import Settings
from fgraph.store.workspace import Workspace
from tests.support import oracle
from tests.support.oracle import is_node

LINES = ["red", "blue", "green"]
CELLS = {"km": ["1", "2", "1.10", "n/a", "007"], "note": ["x", "y, z", "3"], "size": ["1", "2"]}
VALUES = {"km": [1, 2, 3], "note": ["x", "y, z"], "size": [1, 2]}
WHOLE = ("#",)  # It stands for the table as a whole, and has the fields "hub" and "notes".
TWINS, HUB_NAMES = ("E", "F"), "EPQ"


class History:
    """`parallels` is "none", "keyed" or "unkeyed". Parallel edges have the field "line"."""

    cells, fixed = CELLS, frozenset()  # No edit removes the things that are fixed.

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
            things = sorted(version.keys() - {WHOLE})
            thing = things[pick % len(things)] if things else None
            if action == "add" or thing is None:
                thing = self.name(source, target, line)
                for each in [thing, *[(source,), (target,)] * self.has_nodes]:
                    version.setdefault(each, {})
            if action == "remove" and thing not in self.fixed:
                for each in [thing, *(oracle.edges_at(version, thing) if is_node(thing) else ())]:
                    del version[each]
                continue
            field = "size" if is_node(thing) else field
            choices = [None, *(self.cells if "csv" in self.medium else VALUES)[field]]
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

    def header(self, version):
        return ["source", "target", "line", "km", "note"]

    def source(self, version):
        """What to import, and the options for that."""
        nodes, edges = self.rows(version)
        path = self.folder / f"in.{self.medium.split()[0]}"
        if "csv" in self.medium:
            rows = [{"source": a, "target": b, **fields} for a, b, fields in edges]
            write_csv(path, self.header(version), rows)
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
        return self.version_of(nodes, edges)

    def version_of(self, nodes, edges):
        named = {self.name(a, b, line_of(fields)): fields for a, b, fields in edges}
        assert len(named) == len(edges)
        return named | {(key,): fields for key, fields in nodes}

    def record(self, branch, commit, version):
        self.commits.setdefault(commit.id, oracle.Commit(commit.id, commit.parents, version))
        self.heads[branch] = commit.id
        self.store.checkout(branch).validate()
        assert self.checked_out(branch) == self.visible(version)

    def visible(self, version):
        return version

    def version(self, branch):
        return self.commits[self.heads[branch]].version

    def commit(self, branch, version):
        source, options = self.source(version)
        if not self.commits:  # Later commits remember these.
            if self.parallels == "keyed" and not self.uses_own_keys:
                options["edge_key"] = "line"
            if "csv" in self.medium:
                options["directed"] = self.directed
        else:
            options["renames"] = self.renames(self.version(branch), version)
        self.record(branch, self.store.snapshot(source, "m", branch=branch, **options), version)

    def renames(self, old, new):
        return None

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
        choices = choices[bool(self.fixed) :]  # The first commit has what is fixed.
        if not choices:
            return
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
        found = {
            (WHOLE, "hub")
            if c.kind == "key"
            else (ends_of(c.name, self.directed), (*c.fields, None)[0])
            for c in met
        }
        for ends in {ends_of(c.name, self.directed) for c in met if c.kind == "pairing"}:
            was, a, b = bundles = oracle.bundles_at(ends, (base, ours, theirs))
            assert (self.parallels == "unkeyed" or ends == TWINS) and a != b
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
        diff = self.store.diff(old, new)
        a, b = (self.visible(self.commits[id].version) for id in (old, new))
        assert bool(diff) == (a != b)
        renames = re.findall("~ node '.' => '.'", str(diff))
        assert bool(renames) == (a.get(WHOLE) != b.get(WHOLE))
        lines = [line for line in str(diff).splitlines() if line not in renames]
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
            assert shown == {"+": added, "-": removed, "~": changed - Counter([WHOLE])}
        self.store.checkout(old).patch(diff).validate()


class TableHistory(History):
    """A history of tables that also has twin rows, respelled cells, renames and a dropped column.

    The node E is the hub, which can be renamed, and has two rows to F that differ in their way
    round. Two more rows keep the column "km" from ever following one habit of spelling.
    """

    cells = CELLS | {"km": ["1", "1.1", "1.10", "n/a", "1.0"]}
    fixed = frozenset([("E",), ("F",), (*TWINS, ""), (*TWINS, "turned")])

    def edited(self, version, edits):
        if not version:
            version = {WHOLE: {"hub": "E", "notes": True}, (*TWINS, ""): {}}
            version |= {(*TWINS, "turned"): {}} if not self.directed else {}
            version |= {(key,): {} for key in "EFGH" if self.has_nodes}
            version |= {("G", "H", ""): {"km": "3.50"}, ("H", "H", ""): {"km": "4"}}
        constant = {t: row for t, row in version.items() if t[0] in "GH"}
        version = {t: dict(row) for t, row in version.items() if t not in constant}
        for action, pick, *rest in edits:
            if action == "rename":
                version[WHOLE]["hub"] = HUB_NAMES[pick % len(HUB_NAMES)]
            elif action == "drop" and self.parallels != "unkeyed":
                version = {t: without_note(row) for t, row in version.items()}
                version[WHOLE]["notes"] = False
            elif action == "twin" and not self.directed:
                version[*TWINS, "turned" * (pick % 2)] = {"km": str(pick % 3)}
            else:
                twins = {t: row for t, row in version.items() if t[:2] == TWINS}
                version = super().edited(version, [(action, pick, *rest)]) | twins
        version[WHOLE]["notes"] = has_notes(version)
        return version | constant

    def rows(self, version):
        hub = version[WHOLE]["hub"]
        nodes, edges = super().rows(
            {t: x for t, x in version.items() if t[:2] not in (WHOLE, TWINS)}
        )
        for (a, b, way), fields in oracle.bundles_at(TWINS, [version])[0].items():
            edges.insert(self.random.randint(0, len(edges)), (*((b, a) if way else (a, b)), fields))
        nodes = [(key.replace("E", hub), fields) for key, fields in nodes]
        return nodes, [(a.replace("E", hub), b.replace("E", hub), x) for a, b, x in edges]

    def header(self, version):
        return super().header(version)[: None if has_notes(version) else -1]

    def version_of(self, nodes, edges):
        (hub,) = {end for edge in edges for end in edge[:2] if end in HUB_NAMES}
        edges = [(unrenamed(a), unrenamed(b), fields) for a, b, fields in edges]
        twins = {(*TWINS, "turned" * (a == "F")): x for a, b, x in edges if "F" in (a, b)}
        others = [edge for edge in edges if "F" not in edge[:2]]
        assert len(twins) + len(others) == len(edges)
        version = super().version_of([(unrenamed(key), x) for key, x in nodes], others)
        return version | twins | {WHOLE: {"hub": hub}}

    def name(self, source, target, line):
        return super().name(source, target, line or "")

    def visible(self, version):
        return version | {WHOLE: {"hub": version[WHOLE]["hub"]}}

    def commit(self, branch, version):
        super().commit(branch, version | {WHOLE: version[WHOLE] | {"notes": has_notes(version)}})

    def renames(self, old, new):
        return {old[WHOLE]["hub"]: new[WHOLE]["hub"]}

    def expected(self, base, ours, theirs, winner):
        """To drop the column is to edit no row."""
        for side, other in (ours, theirs), (theirs, ours):
            if not has_notes(side):
                base = {t: row if t in other else without_note(row) for t, row in base.items()}
        return super().expected(base, ours, theirs, winner)


def has_notes(version):
    return version[WHOLE]["notes"] or any("note" in row for row in version.values())


def without_note(row):
    return {name: cell for name, cell in row.items() if name != "note"}


def unrenamed(key):
    return "E" if key in HUB_NAMES else key


def line_of(fields):
    return fields.pop("line", None) or fields.pop("key", None)


def ends_of(text, directed):
    keys = [unrenamed(key) for key in re.findall("'([A-Z])'", text.partition(" => ")[0])]
    return tuple(keys if directed else sorted(keys))


def write_csv(path, header, rows):
    with open(path, "w", newline="") as file:
        writer = csv.DictWriter(file, header)
        writer.writeheader()
        writer.writerows(rows)


def read_csv(path):
    with open(path, newline="") as file:
        return [{name: x for name, x in row.items() if x} for row in csv.DictReader(file)]
