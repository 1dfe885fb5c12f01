"""SQL on one graph: what its columns become, what a query may do, and where its result goes."""

import csv
import json
import os
import pty
import select
import signal
import subprocess
import termios
from datetime import UTC, date, datetime, timedelta
from decimal import Decimal
from pathlib import Path

import networkx as nx
import pyarrow.parquet
import pytest
from hypothesis import given
from hypothesis import strategies as st

import fgraph
from fgraph import Graph, Store
from tests.support import programs
from tests.support.programs import FGRAPH, command
from tests.support.replay import records

ROADS = "source,target,km\nParis,Lyon,465\nLyon,Nice,470\nParis,Lille,225\n"


@pytest.fixture
def ask(here):
    with Store("s.fgdb") as store:

        def ask(graph, query, **options):
            store.commit(graph, "m", force=True)
            return store.sql(query, **options)

        yield ask


def with_values(*values):
    return Graph.from_edges([(at, -1, {"x": value}) for at, value in enumerate(values)])


@pytest.mark.parametrize(
    ("values", "type", "texts"),
    [
        ([1, None, 2**63 - 1], "BIGINT", None),
        ([1, 2.5], "DOUBLE", None),
        ([True, None], "BOOLEAN", None),
        ([b"a"], "BLOB", None),
        ([date(2026, 3, 1)], "DATE", None),
        ([datetime(2026, 3, 1, 5)], "TIMESTAMP", None),
        ([datetime(2026, 3, 1, tzinfo=UTC)], "TIMESTAMP WITH TIME ZONE", None),
        ([Decimal("1.5"), Decimal("2.25")], "DECIMAL(3,2)", None),
        ([[1, 2], [], None], "BIGINT[]", None),
        ([None], "VARCHAR", None),
        ([1, "two", 2.5], "VARCHAR", ["1", "two", "2.5"]),
        ([1, True], "VARCHAR", ["1", "true"]),
        ([2**64, 1], "VARCHAR", [str(2**64), "1"]),
        ([2**53 + 1, 0.5], "VARCHAR", [str(2**53 + 1), "0.5"]),
        ([Decimal(10**50)], "VARCHAR", [str(10**50)]),
        ([{"a": 1}, (1, 2), [1, "a"]], "VARCHAR", ['{"a": 1}', "[1, 2]", '[1, "a"]']),
        (["a\ud800"], "VARCHAR", ["a\\ud800"]),
        (
            [datetime(2026, 3, 1), datetime(2026, 3, 1, tzinfo=UTC)],
            "VARCHAR",
            ["2026-03-01 00:00:00", "2026-03-01 00:00:00+00:00"],
        ),
    ],
)
def test_a_field_has_the_type_that_holds_it_exactly_or_is_text(ask, values, type, texts):
    rows = records(ask(with_values(*values), "SELECT x, typeof(x) AS type FROM edges"))
    assert [(row["x"], row["type"]) for row in rows] == [(x, type) for x in texts or values]


def test_labels_that_are_no_mappings(ask):
    g = Graph.from_edges([("a", "b", 2), ("b", "c", "ferry")], nodes={"a": 7})
    g, _ = g.add_edge(g.node("c"), g.node("a"), 1, inverse_label=5)
    assert records(ask(g, "FROM nodes"))[0] == {"key": "a", "label": 7}
    assert [list(x.values())[3:] for x in records(ask(g, "FROM edges"))] == [
        [2, None, None],
        [None, "ferry", None],
        [1, None, 5],
    ]


def test_fields_keep_clear_of_other_columns(ask):
    g = Graph.from_edges([("a", "b", {"Source": "map", "valid_to": 1, "": 2, 3: 4})])
    names = ["source", "target", "directed", "Source_", "valid_to", "_", "3"]
    assert list(ask(g, "FROM edges")) == names
    assert list(ask(g, "FROM edge_history"))[3:7] == ["Source_", "valid_to_", "_", "3"]
    with pytest.warns(fgraph.FGraphWarning, match="cannot tell the field 'KM' from 'km'"):
        frame = ask(Graph.from_edges([("a", "b", {"km": 1, "KM": 2})]), "SELECT km, km_ FROM edges")
    assert frame.values.tolist() == [[1, 2]]


def test_keys_of_several_types_stay_apart_and_still_join(ask):
    g = Graph.from_edges([(1, 2)], nodes={"1": "text", 1: "number", (0, 1): "pair", 2.5: "half"})
    with pytest.warns(fgraph.FGraphWarning, match="the key 1 reads like another, so it is '1_2'"):
        assert list(ask(g, "FROM nodes").key) == ["1", "1_2", "[0, 1]", "2.5", "2"]
        assert ask(g, "SELECT label FROM edges JOIN nodes ON key = source").label[0] == "number"


@given(st.lists(st.tuples(*[st.integers(0, 5)] * 3, st.booleans()), max_size=80), st.integers(0, 5))
def test_edges_are_those_of_the_graph(tmp_path_factory, edges, removed):
    k = Graph.from_edges([], nodes=range(6)).keyed()
    for a, b, weight, directed in edges:
        k = (k.add_arc if directed else k.add_edge)(a, b, weight)
    with Store(tmp_path_factory.mktemp("sql") / "db") as store:
        store.commit(k.remove_node(removed), "m")
        rows = [tuple(row.values()) for row in records(store.sql("FROM edges"))]
    assert rows == [(a, b, d, w) for a, b, w, d in edges if removed not in (a, b)]


def test_names_and_values_are_data(ask):
    name, key = 'x"; DROP VIEW edges; --', "O'Brien'); --"
    g = Graph.from_edges([(key, "b", {name: 1})])
    for place, parameters in ("?", [key]), ("$who", {"who": key}):
        frame = ask(g, f"FROM edges WHERE source = {place}", parameters=parameters)
        assert frame[name].tolist() == [1]


@pytest.mark.parametrize(
    ("query", "cause"),
    [
        ("DELETE FROM edges", "changes nothing"),
        ("SELECT 1; SELECT 2", "one SELECT"),
        ("INSTALL sqlite", "one SELECT"),
        ("ATTACH 's.fgdb'", "one SELECT"),
        ("COPY edges TO 'out.csv'", "one SELECT"),
        ("SET enable_external_access = true; SELECT 1", "one SELECT"),
        ("FROM read_csv('roads.csv')", "disabled by configuration"),
        ("FROM sqlite_scan('s.fgdb', 'refs')", "sqlite_scan"),
        ("FROM query", "syntax error|no table 'query'"),
        ("FROM edge", "no table 'edge'; the tables are nodes, edges, commits"),
        ("SELECT kn FROM edges", 'column "kn" not found'),
        ("SELECT 1,\n2 FORM edges", "syntax error.*line 2"),
        ("SELECT ?", "parameter"),
        ("SELECT 1\0, 2", "zero byte"),
        ("SELECT '\ud800'", "surrogate"),
        (" -- ", "empty"),
    ],
)
def test_a_bad_query_is_one_line_and_touches_nothing(ask, query, cause):
    Path("roads.csv").write_text(ROADS)
    with pytest.raises(fgraph.FGraphError, match=cause) as raised:
        ask(with_values(1), query)
    assert "\n" not in str(raised.value)
    assert {path.name.partition("-")[0] for path in Path().iterdir()} == {"roads.csv", "s.fgdb"}


def test_what_duckdb_adds_to_sql_works(ask):
    g = with_values("a", "b", "a")
    assert ask(g, "PIVOT (SELECT x FROM edges) ON x").values.tolist() == [[2, 1]]
    assert list(ask(g, "DESCRIBE Edges").column_name) == ["source", "target", "directed", "x"]
    assert ask(g, "CREATE MACRO up(x) AS upper(x); SELECT up(x) FROM edges;").iloc[0, 0] == "A"
    assert ask(with_values({"a": 5}), "SELECT x->>'a' FROM edges").iloc[0, 0] == "5"


@pytest.mark.parametrize(
    "query",
    [
        "SELECT max(x) FROM edges",
        "FROM edges e ORDER BY e.X DESC",
        "FROM edges ORDER BY x LIMIT 1",
        "SELECT arg_max(source, x) FROM edges",
        "SELECT rank() OVER (ORDER BY x) FROM edges",
        "FROM edges WHERE x BETWEEN '1' AND '5'",
        "FROM changes WHERE new > old",
        "FROM edges WHERE x > '5'",
        "SELECT source, x FROM edges ORDER BY 2",
        "SELECT x FROM edges ORDER BY ALL",
    ],
)
def test_ordering_numbers_that_are_text_warns(ask, query):
    with pytest.warns(fgraph.FGraphWarning, match="is text, so '9' comes after '10'"):
        ask(with_values(9, 10, "n/a"), query)


def test_with_a_cast_or_on_words_it_does_not(ask):
    g = with_values(9, 10, "n/a")
    assert ask(g, "SELECT max(try_cast(x AS INT)), max(x::VARCHAR) FROM edges").values.tolist() == [
        [10, "n/a"]
    ]
    assert ask(with_values("a", "b", "7"), "SELECT max(x) FROM edges").iloc[0, 0] == "b"


@pytest.mark.parametrize("library", ["pandas", "polars"])
def test_a_result_has_plain_types(ask, library):
    query = """SELECT sum(x) AS n, NULL::INT AS n, 2::HUGEINT << 70 AS big, list(x) AS all,
        TIMESTAMP '2026-03-03' - TIMESTAMP '2026-03-01' AS span FROM edges"""
    frame = ask(with_values(2**60, 1), query, library=library)
    (row,) = records(frame) if library == "pandas" else frame.to_dicts()
    assert row == {
        "n": 2**60 + 1,
        "n_": None,
        "big": 2**71,
        "all": [2**60, 1],
        "span": timedelta(2),
    }
    assert type(row["n"]) is int


def test_a_cell_of_one_result_is_a_parameter_of_the_next(ask):
    key = ask(g := with_values("a", "b"), "FROM edges").source.iloc[1]
    assert list(ask(g, "FROM edges WHERE source = ?", parameters=[key]).x) == ["b"]


def test_infinity_is_the_last_day(ask):
    query = "SELECT coalesce(valid_to, 'infinity') AS t, t::DATE AS day FROM edge_history"
    (row,) = records(ask(with_values(1), query))
    assert (row["t"], row["day"]) == (datetime(9999, 12, 31, tzinfo=UTC), date.max)
    with pytest.raises(fgraph.InvalidError, match="the column 'far' has a year beyond"):
        ask(Graph(), "SELECT DATE '12000-01-01' AS far")


@pytest.mark.parametrize(("zone", "day", "warns"), [("Asia/Tokyo", 2, False), ("JST-9", 1, True)])
def test_days_are_local_or_it_says_so(here, zone, day, warns):
    with Store("db") as store:
        store.commit(Graph(), "m", date="2026-03-01T23:30Z")
    query = "SELECT day(time) AS d FROM commits"
    done = programs.fgraph("store", "sql", "db", query, env=os.environ | {"TZ": zone})
    assert (done.stdout.split(), b"time zone" in done.stderr) == ([b"d", b"%d" % day], warns)


# The command on a file


@pytest.fixture
def roads(here):
    Path("roads.csv").write_text(ROADS)


def test_a_table_in_each_format(roads):
    query = "'SELECT source, sum(km) AS km, 1.5 AS f, NULL AS x FROM edges GROUP BY 1 ORDER BY 1'"
    wanted = [
        {"source": a, "km": km, "f": 1.5, "x": None} for a, km in [("Lyon", 470), ("Paris", 690)]
    ]
    assert (
        command(f"sql roads.csv {query}").stdout == "source,km,f,x\nLyon,470,1.5,\nParis,690,1.5,\n"
    )
    assert json.loads(command(f"sql - {query} --to json", ROADS).stdout) == wanted
    assert json.loads(command("sql roads.csv 'FROM edges LIMIT 0' --to json").stdout) == []
    command(f"sql roads.csv {query} --output t.parquet")
    assert pyarrow.parquet.read_table("t.parquet").to_pylist() == wanted


def test_text_stays_text_in_csv(here):
    values = ["=1+1", 'a "b",\nc', "", " x", "-5", None]
    fgraph.write(with_values(*values), "g.msgpack")
    command("sql g.msgpack 'SELECT x FROM edges' --output out.csv")
    with open("out.csv", newline="") as file:
        assert [row["x"] for row in csv.DictReader(file)] == ["'=1+1", *values[1:5], ""]


def test_a_result_with_ends_is_a_graph_with_its_direction_keys_and_labels(here):
    edges = [(1, "b", {"km": 5, "source": "map"}), ("b", "c", {"km": 7}), ("c", "d", {"km": 1})]
    fgraph.write(
        Graph.from_edges(edges, nodes={"b": {"size": 3}}, directed=True).with_meta({"a": 1}),
        "g.msgpack",
    )
    command("sql g.msgpack 'FROM edges WHERE km > 2' --output long.msgpack")
    k = fgraph.read("long.msgpack").keyed()
    assert (list(k.edges()), k.label("b"), k.has_edge("c", "b")) == (edges[:2], {"size": 3}, False)
    assert k.graph.meta == {"a": 1}

    hops = "SELECT a.source, b.target, a.km + b.km AS km FROM edges a JOIN edges b"
    command(f"sql g.msgpack '{hops} ON a.target = b.source' --output hops.graphml")
    graph = nx.read_graphml("hops.graphml")
    assert graph.is_directed() and sorted(graph.edges(data="km")) == [("1", "c", 12), ("b", "d", 8)]


def test_a_filter_of_a_table_is_a_table_of_edges(roads):
    command("sql roads.csv 'FROM edges WHERE km > 400' --output long.csv")
    assert Path("long.csv").read_text().splitlines() == ROADS.splitlines()[:3]
    command("sql roads.csv 'FROM edges WHERE km > 400' --output long.csv --to csv")
    assert Path("long.csv").read_text().startswith("source,target,directed,km\n")


@pytest.mark.parametrize(
    ("query", "cause"),
    [
        ("SELECT km FROM edges", "needs the columns source and target"),
        ("SELECT source, NULL AS target FROM edges", "row 1 of the result"),
        ("SELECT source, target, km AS directed FROM edges", "true or false"),
    ],
)
def test_a_result_that_is_no_graph_writes_nothing(roads, query, cause):
    assert cause in command(f"sql roads.csv '{query}' --output g.graphml", status=1).stderr
    assert not Path("g.graphml").exists()


def test_a_table_does_not_replace_its_graph(roads):
    command("sql roads.csv 'SELECT count(*) FROM edges' --output ./roads.csv", status=1)
    assert Path("roads.csv").read_text() == ROADS


def on_a_terminal(*arguments):
    ours, theirs = pty.openpty()
    termios.tcsetwinsize(theirs, (24, 80))
    process = subprocess.Popen([*FGRAPH, *arguments], stdout=theirs, stderr=theirs)
    os.close(theirs)
    return process, ours


def read_until(terminal, wanted):
    seen = b""
    while wanted not in seen:
        assert select.select([terminal], [], [], 60)[0], seen
        seen += os.read(terminal, 4096)
    return seen.decode()


def test_a_terminal_gets_columns_and_no_escapes(here):
    fgraph.write(Graph.from_edges([("東京", "a\x1b[2J", 5), ("b", "end", 123)]), "g.msgpack")
    process, terminal = on_a_terminal("sql", "g.msgpack", "SELECT * EXCLUDE directed FROM edges")
    lines = read_until(terminal, b"123\r\n").splitlines()[-4:]
    assert (process.wait(), os.close(terminal)) == (0, None)
    assert lines == [
        "source  target    weight",
        "------  --------  ------",
        "東京    a\\x1b[2J       5",
        "b       end          123",
    ]


def test_a_long_query_shows_progress_and_ctrl_c_ends_it(roads):
    endless = "SELECT sum(hash(range)) FROM range(10000000000000), edges"
    process, terminal = on_a_terminal("sql", "roads.csv", endless, "--output", "out.csv")
    try:
        read_until(terminal, b"query:")
        process.send_signal(signal.SIGINT)
        assert "Traceback" not in read_until(terminal, b"interrupted")
        assert (process.wait(60), os.listdir()) == (130, ["roads.csv"])
    finally:
        process.kill()
        os.close(terminal)
