"""Changes, ranges and SQL on small histories whose answers are known."""

import json
import sys
from contextlib import nullcontext
from datetime import UTC, date, datetime
from pathlib import Path

import pandas
import pytest

import fgraph
from fgraph import Graph, Store
from fgraph.core.messages import showing_progress
from tests.support import FIXTURES, samples  # noqa: F401 (it registers the samples' types)
from tests.support.programs import command
from tests.support.replay import check_lifetimes, records

COLUMNS = [
    "commit_id",
    "time",
    "author",
    "kind",
    "action",
    "key",
    "source",
    "target",
    "edge_key",
    "field",
    "old",
    "new",
]


def edit(store, change, message="m", **options):
    return store.update(lambda g: change(g.keyed()), message, **options)


def brief(frame):
    """Each row from its action on, without the gaps before the field."""
    rows = [list(row.values())[-8:] for row in records(frame)]
    return [(*(x for x in row[:5] if x is not None), *row[5:]) for row in rows]


def table(store, *lines, **options):
    Path("t.csv").write_text("\n".join(lines))
    return store.snapshot("t.csv", "m", **options)


def messages(commits):
    return [commit.message for commit in commits]


@pytest.fixture
def empty(here, database):
    with Store("s.fgdb") as store:
        yield store


def test_each_field_has_a_row_and_a_thing_with_none_has_one(store):
    edit(store, lambda k: k.set_edge_label("a", "b", {"km": 2, "lit": True}).rename("c", "z"))
    last = edit(
        store, lambda k: k.remove_node("a").graph.with_meta({"name": "x"}), author="Ann <a@b>"
    )
    frame = store.changes()
    assert list(frame.columns) == COLUMNS
    assert brief(frame) == [
        ("added", "a", "x", None, 0),
        ("added", "a", "y", None, 0),
        ("added", "b", None, None, None),
        ("added", "c", None, None, None),
        ("added", "a", "b", "km", None, 1),
        ("added", "a", "b", "toll", None, 0),
        ("added", "b", "c", "weight", None, 2),
        ("renamed", "z", None, "c", "z"),
        ("changed", "a", "b", "km", 1, 2),
        ("changed", "a", "b", "toll", 0, None),
        ("changed", "a", "b", "lit", None, True),
        ("changed", "name", None, "x"),
        ("removed", "a", "x", 0, None),
        ("removed", "a", "y", 0, None),
        ("removed", "a", "b", "km", 2, None),
        ("removed", "a", "b", "lit", True, None),
    ]
    assert list(frame.iloc[-1][:3]) == [last.id, last.time, "Ann <a@b>"]
    in_sql = store.sql("FROM changes")
    assert records(in_sql.iloc[:, :-2]) == records(frame.iloc[:, :-2])
    assert [row["new"] for row in records(in_sql)][7:12] == ["z", "2", None, "true", "x"]
    assert store.changes(library="polars")["new"].to_list() == [x["new"] for x in records(frame)]


def test_no_changes_still_have_their_columns_and_types(store):
    for frame in store.changes("main..idea"), store.sql("FROM changes", at="main..idea"):
        assert (list(frame.columns), list(frame["time"].dt.year)) == (COLUMNS, [])


@pytest.mark.parametrize(
    ("resolve", "own"),
    [("ours", []), ("theirs", []), (lambda _: 7, [("changed", "a", "b", "km", 2, 7)])],
)
def test_a_merge_has_only_what_it_decided_itself(store, resolve, own):
    edit(store, lambda k: k.set_edge_label("a", "b", {"km": 2, "toll": 0}).add_node("d"))
    edit(store, lambda k: k.set_edge_label("a", "b", {"km": 3}).add_edge("e", "a"), branch="idea")
    merge = store.merge("idea", resolve=resolve).commit
    frame = store.changes()
    assert brief(frame[frame.commit_id == merge.id]) == own
    assert brief(frame).count(("added", "e", "a", None, None, None)) == 1


def test_a_merge_by_hand_that_drops_their_change_says_so(here, database):
    def commit(branch, *rows):
        Path("t.csv").write_text("\n".join(["source,target,km", *rows]))
        command(f"store commit db t.csv -m m --branch {branch}")

    commit("main", "a,b,1", "b,c,1")
    command("store branch db idea")
    commit("main", "a,b,2", "b,c,1")
    commit("idea", "a,b,1", "b,c,5", "c,a,1")
    Path("hand.csv").write_text("source,target,km\na,b,2\nb,c,1\n")
    command("store merge db idea --result hand.csv")
    with Store("db") as store:
        frame = store.changes()
        assert sorted(brief(frame[frame.commit_id == store.log()[0].id])) == [
            ("changed", "b", "c", "km", 5, 1),
            ("removed", "c", "a", "km", 1, None),
        ]


@pytest.mark.filterwarnings("ignore:.*shares no history")
def test_a_merge_of_unrelated_histories_adds_nothing_again(store):
    store.commit(Graph.from_edges(["xy"]), "Apart", branch="apart")
    merge = store.merge("apart").commit
    assert merge.id not in set(store.changes().commit_id)


@pytest.mark.filterwarnings("ignore:.*(all text|swapped)")
def test_a_table_changes_as_its_author_sees_it(empty):
    head = "source,target,line,km"
    table(empty, head, "a,b,red,1.1", "a,b,blue,2", "c,a,red,3.50", edge_key="line")
    assert ("added", "a", "b", "blue", "km", None, 2) in brief(empty.changes())
    table(empty, head, "a,c,red,3.50", "a,b,blue,2", "a,b,red,1.10")
    table(empty, head, "a,c,red,3.50", "a,b,blue,n/a", "a,b,red,1.10")
    assert brief(empty.sql("FROM changes", at="main~2..main")) == [
        ("changed", "a", "b", "red", "km", "1.1", "1.10"),
        ("changed", "a", "b", "blue", "km", "2", "n/a"),
    ]
    query = "SELECT source FROM edges WHERE 'c' IN (source, target)"
    assert [empty.sql(query, at=at).source[0] for at in ("main~2", "main")] == ["c", "a"]
    assert command("store diff s.fgdb main~2..main~1 --to csv").stdout.splitlines() == [
        ",".join(COLUMNS[3:]),
        "edge,changed,,a,b,red,km,1.1,1.10",
    ]


def test_a_diff_as_a_frame_is_in_keys(store):
    edit(store, lambda k: k.rename("b", "z").remove_edge("z", "c").add_arc("c", "d", {"km": 1}))
    wanted = [
        ("renamed", "z", None, "b", "z"),
        ("added", "d", None, None, None),
        ("removed", "z", "c", "weight", 2, None),
        ("added", "c", "d", "km", None, 1),
    ]
    frame = store.diff("main~1").to_dataframe()
    assert (list(frame.columns), brief(frame)) == (COLUMNS[3:], wanted)
    assert brief(store.changes("main~1..")) == wanted
    assert store.diff("main~1").to_dataframe(library="polars").shape == (4, 9)


def test_an_edge_whose_ends_differ_under_one_id_went_and_came():
    old, new = (Graph.from_edges([edge], nodes="abc") for edge in ("ab", "ac"))
    assert [row[:3] for row in brief(old.diff(new).to_dataframe())] == [
        ("removed", "a", "b"),
        ("added", "a", "c"),
    ]


def test_nodes_with_no_keys_go_by_number_unless_that_could_be_a_key(empty):
    g = fgraph.loads(b"A_\n", "graph6")
    empty.commit(g, "Numbers")
    for frame in empty.changes(), empty.sql("FROM changes"):
        assert brief(frame)[-1][:3] == ("added", 0, 1)
    empty.commit(g.add_node(key=1)[0], "A key")
    assert list(empty.sql("SELECT key FROM nodes").key) == ["Node(0)", "Node(1)", "1"]
    assert brief(empty.sql("FROM changes"))[-2][:3] == ("added", "Node(0)", "Node(1)")


@pytest.fixture
def forked(store):
    edit(store, lambda k: k.add_node("m"), "ours", date="2030-01-02T12:00", author="Ann <a@x>")
    edit(store, lambda k: k.add_edge("c", "a"), "theirs", branch="idea", date="2030-01-03")
    edit(store, lambda k: k.add_node("n"), "more", branch="idea", date="2030-01-04")
    return store


@pytest.mark.parametrize(
    ("revisions", "wanted"),
    [
        ("main..idea", ["more", "theirs"]),
        ("..idea", ["more", "theirs"]),
        ("idea..", ["ours"]),
        ("main...idea", ["more", "theirs", "ours"]),
        ("idea~1..idea", ["more"]),
        ("idea@2030-01-03..idea@2030-01-04", ["more"]),
        ("idea..idea~1", []),
    ],
)
def test_ranges_are_those_of_git(forked, revisions, wanted):
    commits = forked.log(revisions)
    assert messages(commits) == wanted
    assert list(forked.changes(revisions).commit_id) == [commit.id for commit in commits[::-1]]
    assert list(forked.sql("SELECT message FROM commits", at=revisions).message) == wanted


def test_a_diff_of_a_range(forked):
    assert forked.diff("main..idea") == forked.diff("main", "idea")
    assert forked.diff("main...idea") == forked.diff("main~1", "idea")
    assert command("store diff s.fgdb idea...main").stdout == "+ node 'm'\n"
    command("store diff s.fgdb idea...main --draw d.svg")
    assert ">n<" not in Path("d.svg").read_text() and ">m<" in Path("d.svg").read_text()
    with pytest.raises(fgraph.InvalidError, match="no second revision"):
        forked.diff("main..idea", "main")
    with pytest.raises(fgraph.NotFoundError, match="no revision 'nope'"):
        forked.log("main..nope")
    forked.commit(Graph(), "Apart", branch="apart")
    with pytest.raises(fgraph.NotFoundError, match="no common ancestor"):
        forked.diff("main...apart")


def test_a_branch_with_dots_in_its_name_is_no_range(forked):
    forked.branch("main..idea", at="main")
    assert messages(forked.log("main..idea")) == ["ours", "Start"]


def test_log_by_date_author_and_edge(forked):
    forked.merge("idea", message="merge", date="2030-01-05")
    assert messages(forked.log(since="2030-01-02", until=date(2030, 1, 3))) == ["theirs", "ours"]
    assert messages(forked.log(since="2030-01-02T12:01", limit=2)) == ["merge", "more"]
    assert messages(forked.log(since=pandas.Timestamp("2030-01-05"), until=date.max)) == ["merge"]
    assert forked.log(since=date.min) == forked.log()
    assert messages(forked.log(author="ANN")) == ["ours"]
    assert messages(forked.log(edge=("a", "c"))) == ["merge", "theirs"]
    edit(forked, lambda k: k.rename("a", "z").add_arc("m", "n"), "rename", date="2030-01-06")
    assert messages(forked.log(edge=("z", "b"), follow=True)) == ["Start"]
    assert [messages(forked.log(edge=tuple(ends))) for ends in ("mn", "nm")] == [["rename"], []]
    for options in {"edge": "ab"}, {"edge": ("a",)}, {"author": 1}, {"since": 5}:
        with pytest.raises(fgraph.WrongTypeError):
            forked.log(**options)


def test_log_in_the_command(empty):
    empty.commit(g := Graph.from_edges([(1, 2), (2, 3)]), "Start", date="2030-01-01")
    empty.commit(g.keyed().set_edge_label(2, 3, 5), "Weigh", date="2030-01-02")
    lines = command("store log s.fgdb --edge 3 2 --since 2030-01-02 --stat").stdout.splitlines()
    assert lines[0].endswith("Weigh") and lines[1:] == [
        "    nodes: 0 added, 0 removed, 0 changed",
        "    edges: 0 added, 0 removed, 1 changed",
    ]
    (first,) = json.loads(command("store log s.fgdb --until 2030-01-01 --stat --json").stdout)
    assert (first["stat"]["added_nodes"], first["stat"]["added_edges"]) == (3, 2)
    assert "is not a date" in command("store log s.fgdb --since soon", status=1).stderr
    assert "no revision" in command("store blame s.fgdb 1 main~1..main", status=1).stderr


def test_a_rebuilt_graph_touches_only_what_differs(store):
    g = Graph.from_edges([("q", "c"), ("b", "c", 2), ("a", "b", {"km": 1, "toll": 0})])
    store.commit(g.keyed().set_label("a", {"x": 0, "y": 0}), "Rebuilt", force=True)
    assert [messages(store.log(key=key)) for key in "ac"] == [["Start"], ["Rebuilt", "Start"]]
    wanted = [("added", "q", None, None, None), ("added", "q", "c", None, None, None)]
    diff = store.diff("main~1")
    assert brief(store.changes("main~1..")) == brief(diff.to_dataframe()) == wanted
    assert list(diff.inverted().to_dataframe().action) == ["removed", "removed"]
    assert "edges: 1 added, 0 removed, 0 changed" in command("store log s.fgdb -n1 --stat").stdout
    assert store.checkout("main~1").patch(diff) == store.checkout()


@pytest.mark.filterwarnings("ignore:.*older")
def test_data_that_came_late_takes_its_place_by_date(empty):
    for day, km in (1, 10), (3, 30), (2, 20):
        table(empty, "source,target,km", f"a,b,{km}", "b,c,1", date=f"2026-03-0{day}T00:00Z")
    query = "SELECT km, valid_from, valid_to FROM edge_history WHERE source = 'a' ORDER BY 2"
    first, second, third = (datetime(2026, 3, day, tzinfo=UTC) for day in (1, 2, 3))
    assert [tuple(row.values()) for row in records(empty.sql(query))] == [
        (10, first, second),
        (20, second, third),
        (30, third, None),
    ]
    check_lifetimes(empty)


def test_only_the_tables_that_are_named_are_made(store):
    def works(query):
        begun = []
        with showing_progress(lambda work, _: begun.append(work) or nullcontext(lambda _: None)):
            store.sql(query)
        return begun.count("commits")

    assert works("SELECT count(*) AS changes, 'edge_history' FROM commits, edges, nodes") == 0
    assert works("FROM changes a, changes b") == 1
    assert works("SHOW TABLES") == 3


def test_commits_have_their_parents(forked):
    forked.merge("idea")
    wanted = [
        {"commit_id": x.id, "parents": list(x.parents), "time": x.time, "author": x.author}
        for x in forked.log()
    ]
    assert records(forked.sql("SELECT * EXCLUDE message FROM commits")) == wanted


def test_the_command_writes_a_table_whatever_its_columns(store):
    command("store sql s.fgdb 'SELECT key, source, target FROM changes' --output out.json")
    assert json.loads(Path("out.json").read_text())[-1] == {
        "key": None,
        "source": "b",
        "target": "c",
    }
    assert (
        "not as graphml" in command("store sql s.fgdb 'FROM edges' -o g.graphml", status=2).stderr
    )


@pytest.mark.as_named
def test_a_result_cannot_replace_the_store(store):
    command("store sql s.fgdb 'FROM edges' --to csv --output s.fgdb", status=1)
    store.verify()


@pytest.mark.as_named
def test_changes_need_no_duckdb_and_sql_names_its_extra(store, monkeypatch):
    monkeypatch.setitem(sys.modules, "duckdb", None)
    assert len(store.changes()) == 7
    with pytest.raises(ImportError, match='the extra "sql"'):
        store.sql("SELECT 1")


@pytest.mark.as_named
@pytest.mark.parametrize("sample", sorted(FIXTURES.glob("format-*.fgdb")), ids=lambda x: x.name)
def test_the_frozen_stores_can_be_asked(sample, here):
    Path("s.fgdb").write_bytes(sample.read_bytes())
    with Store("s.fgdb") as store:
        counts = "SELECT count(*) AS n FROM {}_history WHERE valid_to IS NULL"
        for branch in store.branches():
            g, frame = store.checkout(branch), store.changes(branch)
            lasting = [store.sql(counts.format(x), at=branch).n[0] for x in ("node", "edge")]
            assert lasting == [g.order, g.size]
            assert store.log(branch)[-1].id in set(frame.commit_id)
