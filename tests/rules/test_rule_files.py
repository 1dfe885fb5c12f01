"""Files of rules, the constraints on a field, and `fgraph check --rules`."""

import io
import re
import tomllib
from datetime import UTC, date, datetime, time
from decimal import Decimal
from pathlib import Path

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import fgraph
from fgraph import Graph
from fgraph.core.graphs import state_of
from fgraph.rules import RuleSet, as_toml, field_breaches, read_rules
from fgraph.rules.patterns import matcher
from tests.support.programs import command


def rules_in(text):
    return read_rules(io.BytesIO(text.encode() if isinstance(text, str) else text))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("acylic = true", "no rule acylic; the nearest is acyclic"),
        ("[edge.km]", "no rule edge; the nearest is edges"),
        ("[edges.km]\nmin = 0", "no rule edges.km.min; the nearest is minimum"),
        ("[edges.km]\nmax_length = 0", "the nearest is maxLength"),
        ("[edges.km]\ntype = 'str'", "no type 'str'; the nearest is string"),
        ("[edges.km]\nacyclic = true", "no rule edges.km.acyclic"),
        ("[edges]\nkm = 'number'", "edges.km must be a table"),
        ("acyclic = 'yes'", "acyclic must be true or false"),
        ("max_removed = 20", "a share from 0 to 1, not 20"),
        ("max_removed = nan", "a share from 0 to 1"),
        ("[edges.km]\ntype = 'string'\nminimum = 0", "minimum does not apply to the type string"),
        ("[edges.km]\ntype = 'integer'\nenum = [1, 'a']", "enum must be an integer, not 'a'"),
        ("[edges.km]\ntype = 'date'\nmaximum = 5", "maximum must be a date"),
        ("[edges.km]\nminimum = nan", "minimum must be a number"),
        ("[edges.km]\nenum = []", "a list of values"),
        ("[nodes.'a b']\npattern = '('", r"nodes.'a b'.pattern: missing \)"),
        ("[nodes.a]\npattern = '(a)\\1'", "invalid escape"),
        ("[nodes.a]\npattern = '((a{999}){999}){999}'", "pattern: .*repetition"),
        ("[nodes.a]\npattern = '[a-z-[aeiou]]'", "cannot be subtracted"),
        ("simple = true\nsimple\n", "not valid TOML.*line 2"),
        ("a = " + "[" * 5000, "not valid TOML"),
        (b"simple = true\n# caf\xe9", "line 2: the text is not in UTF-8"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_a_mistake_is_named(text, cause):
    with pytest.raises(fgraph.FormatError, match=cause):
        rules_in(text)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_a_file_may_be_saved_in_any_usual_way(encoding, line_end):
    text = "simple = true\n[nodes.'größe']\nminimum = 1".replace("\n", line_end)
    wanted = {"simple": True, "nodes": {"größe": {"type": "number", "minimum": 1}}}
    assert rules_in(text.encode(encoding)).plain == wanted


@given(st.text(), st.lists(st.text(), min_size=1), st.floats(allow_nan=False))
def test_what_is_shown_reads_back(field, texts, bound):
    rules = RuleSet.of({"edges": {field: {"enum": texts}}, "nodes": {field: {"maximum": bound}}})
    assert tomllib.loads(shown := as_toml(rules.plain)) == rules.plain
    assert shown.replace("\n", "").isprintable()


NAN = float("nan")


@pytest.mark.parametrize(
    ("rule", "good", "bad"),
    [
        ({"type": "number"}, [1, 0.5, Decimal(1), NAN, None], ["1", True]),
        ({"type": "integer"}, [1, 3.0], [0.5, NAN, float("inf"), False]),
        ({"type": "year"}, [2026], [12026, "2026"]),
        ({"type": "string"}, ["007"], [7, b"a"]),
        ({"type": "boolean"}, [False], [0, "true"]),
        (
            {"type": "date"},
            [date(2026, 3, 1), "2026-03-01", datetime(2026, 3, 1)],
            ["2026-02-30", "20260301", datetime(2026, 3, 1, 5)],
        ),
        ({"type": "time"}, [time(5), "14:30:00Z"], ["25:00:00", 5]),
        ({"type": "array", "maxLength": 1}, [[1], "[]"], [[1, 2], "ab", {}]),
        ({"type": "object"}, [{"a": 1}, '{"a": 1}'], [[1]]),
        ({"required": True}, [0, False], [None, ""]),
        ({"minimum": 0, "maximum": 1}, [0, 1], [-0.1, 2, NAN, Decimal("NaN"), "0"]),
        ({"exclusiveMinimum": 0, "exclusiveMaximum": 1}, [0.5], [0, 1]),
        ({"minimum": date(2026, 3, 1)}, ["2026-03-01"], [date(2026, 2, 28)]),
        (
            {"type": "datetime", "maximum": "2026-03-01T12:00:00Z"},
            ["2026-03-01T13:00:00+01:00", datetime(2026, 3, 1, 12)],
            [datetime(2026, 3, 1, 12, 1, tzinfo=UTC), "2026-03-01"],
        ),
        ({"enum": [1, 2]}, [1, 2.0, Decimal(2)], [3, True, "1"]),
        ({"enum": [1, "a"]}, [1, "a"], [True, [1]]),
        ({"minLength": 2, "maxLength": 3}, ["ab", "äöü"], ["a", "abcd"]),
        ({"pattern": "[A-Z]{3}|x"}, ["CDG", "x"], ["CDGX", "xx", "CDG\n", "\ud800"]),
        ({"unique": True}, [1, True, "1", None, None, [1]], [1.0, "1", [1]]),
        ({"type": "date", "unique": True}, ["2026-03-01"], [date(2026, 3, 1)]),
    ],
)
def test_constraints_mean_what_they_do_in_table_schema(rule, good, bad):
    g = Graph.from_edges([], nodes={at: {"x": x} for at, x in enumerate(good + bad)})
    found = field_breaches(RuleSet.of({"nodes": {"x": rule}}), state_of(g), None)
    assert {g.key(breach.thing) for breach in found} == set(range(len(good), g.order))


PIECES = ["a", "é", r"\d", r"\w", r"\W", r"[\w-]", r"[^\d]", r"[]\d]", r"\[", ".", "(a|1)"]


@given(
    st.lists(
        st.tuples(st.sampled_from(PIECES), st.sampled_from(["", "*", "?", "{2}"])), max_size=3
    ),
    st.text("aé1٣-[]\n", max_size=3),
)
def test_a_pattern_matches_as_in_python(pieces, text):
    pattern = "".join(map("".join, pieces))
    assert matcher(pattern)(text) == bool(re.fullmatch(pattern, text))


def test_a_pattern_that_would_never_end_by_backtracking():
    assert not matcher("(a*)*(a|aa)+b")("a" * 100_000)


def check(file, rules, flags="", status=0):
    Path("r.toml").write_text(rules)
    return command(f"check {file} --rules r.toml {flags}", status=status).stderr.splitlines()


def test_a_table_is_checked_with_its_lines(here):
    Path("e.csv").write_text("source,target,km,code\na,b,1,007\n\nb,c,two,8\nc,a,-1,9\n")
    Path("n.csv").write_text("id\na\nb\n")
    rules = (
        "acyclic = true\nknown_nodes = true\n[edges.km]\nminimum = 0\n[edges.code]\nminLength = 1"
    )
    assert check("e.csv", rules, "--directed --nodes n.csv", 1) == [
        "fgraph: acyclic: 'a' -> 'b' -> 'c' -> 'a' is a cycle",
        "fgraph: edges.km.minimum: edge 'c' -> 'a' has -1, which is less than 0 (line 5)",
        "fgraph: edges.km.type: edge 'b' -> 'c' has 'two', which is not a number (line 4)",
        "fgraph: known_nodes: edge 'b' -> 'c' names the unknown node 'c' (line 4)",
        "fgraph: e.csv breaks the rules of r.toml",
    ]


def test_it_says_what_it_could_not_check_and_what_applies_to_nothing(here):
    Path("e.csv").write_text("source,target,Length\na,b,1\n")
    assert check("e.csv", "known_nodes = true\nmax_removed = 0\n[edges.length]\nminimum = 5") == [
        "fgraph: warning: edges.length applies to nothing, but there is 'Length'",
        "fgraph: note: only a store can check known_nodes without --nodes and max_removed",
    ]


def test_many_breaches_are_counted(here):
    Path("e.csv").write_text("source,target\n" + "".join(f"a,n{n}\n" for n in range(25)))
    lines = check("e.csv", "directed = true", status=1)
    assert (len(lines), lines[-2]) == (12, "fgraph: directed: and 15 others")


@pytest.mark.parametrize(
    ("rule", "holds"), [("plane", nx.is_planar), ("connected", nx.is_connected)]
)
def test_each_graph_of_a_file_is_checked_as_networkx_would(here, rule, holds):
    graphs = nx.graph_atlas_g()[1:209]
    Path("all.g6").write_bytes(b"".join(nx.to_graph6_bytes(g, header=False) for g in graphs))
    broken = [at for at, g in enumerate(graphs, 1) if not holds(g)]
    lines = check("all.g6", f"{rule} = true", status=1)
    assert lines[0].startswith(f"fgraph: graph {broken[0]}: {rule}: ")
    assert lines[-1].endswith(f"in {len(broken)} of 208 graphs")
