"""The small languages that users write: conditions, rules and ranges of commits."""

import atexit
import io
import shutil
from functools import cache
from pathlib import Path
from tempfile import mkdtemp

import fgraph
from fgraph import Graph, Store
from fgraph.core.graphs import state_of
from fgraph.core.values import same
from fgraph.rules import as_toml, field_breaches, read_rules
from tests.support import QUICK_DISK
from tests.support.forging import small_history

# No nodes, one, a path, a triangle, K4, K5, a 5-cycle, two edges apart, and Petersen's graph.
GRAPHS = b"?", b"@", b"Bg", b"Bw", b"C~", b"D~{", b"Dhc", b"C`", b"IheA@GUAo"
VALUES = None, "", "a", "é", "2025-01-31", "12:00:00", 0, -1.5, 10**30, float("nan"), True, [1], {}
LABELLED = Graph.from_edges(
    [(at, at + 1, {"a": value, "km": value}) for at, value in enumerate(VALUES)],
    nodes={at: {"a": value, "name": value} for at, value in enumerate(VALUES)},
)


def _text(data):
    """Decode bytes as Python decodes the arguments of a command."""
    return data.decode(errors="surrogateescape")


def _count(graphs, condition):
    file = io.BytesIO(b"".join(graph + b"\n" for graph in graphs))
    return sum(1 for _ in fgraph.read_all(file, "graph6", where=condition))


def where(data):
    """Whether a graph meets a condition does not depend on the graphs beside it."""
    condition = _text(data)
    together = _count(GRAPHS, condition)
    assert together == _count(GRAPHS[::2], condition) + _count(GRAPHS[1::2], condition)


def rules(data):
    """Rules that are accepted can be checked on any values, and written out again."""
    first = read_rules(io.BytesIO(data))
    list(field_breaches(first, state_of(LABELLED), None))
    try:
        again = read_rules(io.BytesIO(as_toml(first.plain).encode()))
    except fgraph.FGraphError as error:
        raise AssertionError(f"the rules were written wrongly: {error}") from error
    assert same(again.plain, first.plain)


@cache
def _store():
    folder = mkdtemp(dir=QUICK_DISK)
    atexit.register(shutil.rmtree, folder)
    store = Store(small_history(Path(folder)))
    store.tag("v1.0", at="main~2")
    return store


def revisions(data):
    """A range has each commit once, after all of its children."""
    text, seen = _text(data), set()
    for commit in _store().log(text):
        assert not seen & {commit.id, *commit.parents}
        seen.add(commit.id)
    _store().diff(text)


LANGUAGES = {"where": where, "rules": rules, "revisions": revisions}

SEEDS = {
    "where": [
        b"regular or (bipartite and min_degree >= 3)",
        b"planar and size < 2 * order - 2",
        b"not (loops or girth in (5, 7, inf)) and true",
        b"3 <= connectivity < 5 or size / order > 2.5",
        b"diameter ** 0.5 // 1 % 2 != -chromatic_number and girth not in [3]",
    ],
    "rules": [
        b'acyclic = true\nmax_removed = 0.2\n[edges.km]\ntype = "number"\nminimum = 0\n',
        b"[nodes.name]\npattern = '\\w+[^\\d-]?(a|b){2,3}'\nmaxLength = 9\nrequired = true\n",
        b'[nodes.a]\ntype = "date"\nexclusiveMaximum = 2025-02-01\n[edges.a]\nunique = true\n',
        b'[edges.a]\nenum = ["a", 1, true]\n[nodes."a b"]\ntype = "array"\nminLength = 1\n',
        b"nodes.a = {maximum = 2025-01-01T10:00:00+02:00}\nedges.a = {enum = [12:00:00]}\n",
    ],
    "revisions": [
        b"main",
        b"v1.0..main~1",
        b"main~2...idea",
        b"idea..",
        b"...idea@2001-09-09T01:46:42+00:00~",
        b"main@2030-01-01~1",
    ],
}
