"""Files that go into a store, come out of it, and go in again."""

import json
import os
import re
from pathlib import Path

import networkx as nx
import pytest

from fgraph import Store, read, to_networkx
from tests.support.programs import command
from tests.support.tables import append, commit, head, rows_of, table

FILES = {
    "cell text": ("a.csv", b"source,target,km,code,empty\nB,A,1.10,007,\nB,C,2,+44,\n", ""),
    "column order": ("a.csv", b"km,To,note,From\n1,B,x,A\n2,A,,C\n", ""),
    "weights": ("a.csv", b"source,target,weight\nA,B,1.0\nB,C,2\nC,D,1e3\nD,E,\n", ""),
    "a German spreadsheet": (
        "a.csv",
        "\ufeffSource;Target;Länge\r\nKöln;Bonn;30,50\r\nBonn;Trier;1.200\r\n".encode(),
        "",
    ),
    "quotes": ("a.csv", b'"source","target","n"\n"A","B, b",1\n"C","say ""A""",2\n', ""),
    "missing weights": ("a.csv", b"source,target,weight,note\nA,B,NA,NA\nB,C,n/a,\n", ""),
    "R": ("a.csv", b'"from","to","land"\n"A","B","FR"\n"NA","B","NA"\n"B","C",NA\n', ""),
    "booleans": ("a.csv", b"source,target,open\nA,B,TRUE\nB,C,False\n", ""),
    "tabs": ("a.tsv", b"from\tto\tnote\nNew York\tB\tx,y\n", ""),
    "no header": ("a.txt", b"1 2 0.50\n3 1 2\n", ""),
    "comments": ("a.txt", b"# Directed graph\n# FromNodeId\tToNodeId\n0\t1\n1\t0\n", ""),
    "networkx": ("a.edgelist", b"a b {'weight': 1.5}\nb c {}\n", ""),
    "networkx, with commas": ("a.csv", b"a,b,{'weight': 1.5, 'n': 'x'}\nb,c,{}\n", ""),
    "Gephi": ("a.csv", b"Source,Target,Type,Id\nA,B,Directed,0\nC,B,Undirected,1\n", ""),
    "pandas": ("a.csv", b",source,target\n0,A,B\n1,B,C\n", ""),
    "a formula": ("a.csv", b"source,target,note\nA,B,=1+1\nB,C,'=2\n", ""),
    "UTF-16": ("a.txt", "\ufeffsource\ttarget\r\nZoë\tB\r\n".encode("utf-16-le"), ""),
    "an old encoding": ("a.csv", "source,target\nŁódź,B\n".encode("cp1250"), "--encoding cp1250"),
    "chosen columns": (
        "a.csv",
        b"Flights\nday|dest|orig\n1|B|A\n2|A|B\n",
        "--skip-rows 1 --source-column 3 --target-column dest --directed",
    ),
}


@pytest.mark.parametrize("case", FILES)
def test_what_went_in_comes_out_and_goes_in_again_with_no_flags(case, here):
    name, data, flags = FILES[case]
    Path(name).write_bytes(data)
    command(f"store commit db {name} -m m {flags}")
    assert command(f"store checkout db main out-{name}").stderr == ""
    assert Path(f"out-{name}").read_bytes() == data
    assert "is unchanged" in command(f"store commit db out-{name} -m m").stderr
    assert command("store diff db").stdout == ""


@pytest.mark.parametrize("word", ["n/a", "NA"])
def test_a_removed_cell_is_not_written_as_the_word_that_stood_there(word, here):
    for name, cell in ("base", "x"), ("ours", word), ("theirs", ""):
        Path(f"{name}.csv").write_text(f"source,target,note\nA,B,{cell}\nB,C,y\n")
    merged = command("merge base.csv ours.csv theirs.csv - --resolve theirs").stdout
    assert merged == Path("theirs.csv").read_text()


def test_rows_come_out_the_way_round_that_they_last_went_in(here):
    commit("A,B,1 B,C,2")
    assert "1 row of in.csv swapped source and target" in commit("B,A,1 B,C,2").stderr
    assert (head(), head("main~1")) == (["B,A,1", "B,C,2"], ["A,B,1", "B,C,2"])


def test_an_edit_in_python_keeps_the_form_of_the_table(here):
    commit("A;B;1,50 B;C;2,50", header="From;To;km")
    with Store("db") as store:
        store.update(lambda g: g.keyed().set_edge_label("B", "C", {"km": 3.25, "new": "x"}), "m")
        assert (store.gc(), store.verify()) == (0, None)
    head()
    assert Path("out.csv").read_text() == "From;To;km;new\nA;B;1,50;\nB;C;3,25;x\n"


@pytest.mark.parametrize("text", ["from,to\nA,B\n", "# from to\nA B\n"])
def test_a_row_that_an_edit_makes_like_the_header_comes_out_as_a_row(text, here):
    Path("in.txt").write_text(text)
    command(f"store commit db in.txt -m m --nodes {table('nodes.csv', 'A B', 'name')}")
    with Store("db") as store:
        store.update(lambda g: g.keyed().add_edge("from", "to").add_node("name"), "m")
    command("store checkout db main out.txt --nodes nodes.csv")
    k = read("out.txt", nodes="nodes.csv").keyed()
    assert (set(k), len(k.edges())) == ({"A", "B", "from", "to", "name"}, 2)


def test_a_node_table_comes_out_too_and_is_missed_when_it_is_left_out(here):
    nodes = table("nodes.csv", "Paris,A,1.10 ,B, Nice,Z,007", "label,Id,size")
    commit("A,B,1 B,C,2", f"--nodes {nodes}")
    assert "--nodes" in command("store checkout db main out.csv", status=1).stderr
    command("store checkout db main out.csv --nodes out-nodes.csv")
    assert Path("out-nodes.csv").read_text() == Path(nodes).read_text()
    assert "erases the attributes of 2 nodes" in commit("A,B,1 B,C,2").stderr
    command("store checkout db main out.csv --nodes db", status=2)


@pytest.mark.parametrize("content", ["", "source,target,km\n"])
def test_an_empty_file_warns(content, here):
    commit("A,B,1")
    Path("empty.csv").write_text(content)
    assert "empty.csv is empty" in command("store commit db empty.csv -m m").stderr


def test_a_bad_file_leaves_no_store_behind(here):
    Path("bad.csv").write_text('source,target\n"A,B\n')
    command("store commit db bad.csv -m m", status=1)
    assert os.listdir() == ["bad.csv"]


def test_the_ids_of_graphml_can_be_the_edge_key(here):
    def save(**minutes):
        edges = [("A", "B", id, {"min": value}) for id, value in minutes.items()]
        nx.write_graphml(nx.MultiGraph(edges), "g.graphml")

    save(red=5, blue=7)
    command("store commit db g.graphml -m m --edge-key id")
    command("store branch db idea")
    save(red=7, blue=5, green=1)
    command("store commit db g.graphml -m m")
    save(red=5, blue=7, pink=1)
    command("store commit db g.graphml -m m --branch idea")
    command("store merge db idea")
    command("store checkout db main out.graphml")
    edges = nx.read_graphml("out.graphml")["A"]["B"]
    assert {id: x["min"] for id, x in edges.items()} == {"red": 7, "blue": 5, "green": 1, "pink": 1}


def test_status_shows_what_a_commit_would_change_and_changes_nothing(here):
    commit("A,B,1 B,C,2")
    before, file = Path("db").read_bytes(), table("new.csv", "B,C,3 C,D,1")
    shown = command(f"store status db {file}").stdout
    assert command(f"store status db {file} --stat").stdout.splitlines() == [
        "nodes: 1 added, 1 removed, 0 changed",
        "edges: 1 added, 1 removed, 1 changed",
    ]
    assert Path("db").read_bytes() == before
    commit("B,C,3 C,D,1")
    assert command("store diff db").stdout == shown
    assert json.loads(command("store diff db --stat --json").stdout)["changed_edges"] == 1


@pytest.fixture
def copies(here):
    """Two files were checked out and edited, and a.csv was committed."""
    commit("A,B,1")
    for name, row in ("a.csv", "B,C,2"), ("b.csv", "C,D,3"):
        command(f"store checkout db main {name}")
        append(name, row)
    command("store commit db a.csv -m a")


def test_a_stale_file_is_refused_until_it_is_merged(copies):
    assert re.search("--merge.*--force", command("store commit db b.csv -m b", status=1).stderr)
    assert "has moved since b.csv" in command("store status db b.csv").stderr
    command("store commit db b.csv -m b --merge")
    assert head() == ["A,B,1", "B,C,2", "C,D,3"]

    # Neither file has the other's row, so both are still behind.
    append("b.csv", "D,E,4")
    append("a.csv", "E,F,5")
    for name in "a.csv", "b.csv":
        command(f"store commit db {name} -m m", status=1)
        command(f"store commit db {name} -m m --merge")
    assert head() == ["A,B,1", "B,C,2", "C,D,3", "D,E,4", "E,F,5"]


def test_a_stale_file_can_be_forced(copies):
    command("store commit db b.csv -m b --force")
    append("b.csv", "D,E,4")
    command("store commit db b.csv -m b")
    assert head() == ["A,B,1", "C,D,3", "D,E,4"]


def test_a_stale_file_that_conflicts_commits_nothing(copies):
    append("b.csv", "B,C,9")
    assert (
        "ours is 2, theirs is 9" in command("store commit db b.csv -m b --merge", status=1).stderr
    )
    assert command("store gc db").stdout == "removed 0 commits\n"
    command("store commit db b.csv -m b --merge --resolve theirs")
    assert head() == ["A,B,1", "B,C,9", "C,D,3"]


def test_a_file_is_still_known_after_an_editor_has_saved_it_by_renaming(copies):
    os.replace(table("b.csv~", "A,B,5"), "b.csv")
    command("store commit db b.csv -m b", status=1)


def test_what_is_not_stale(copies):
    append("a.csv", "C,D,3")
    command("store commit db a.csv -m 'the same file again'")
    command("store branch db idea")
    append("a.csv", "D,E,4")
    command("store commit db a.csv -m 'to a newer branch' --branch idea")
    command("store commit other.db b.csv -m 'to another store'")
    command("store commit other.db a.csv -m 'and then another file'")
    command("store checkout db main~2 old.csv")
    commit("X,Y,1")
    assert "this undoes" in command("store commit db old.csv -m 'going back'").stderr
    assert head() == rows_of("old.csv") == ["A,B,1"]


def test_a_merge_needs_to_know_where_the_file_came_from(copies):
    assert "was not checked out" in command("store commit db in.csv -m m --merge", status=1).stderr
    Path(".b.csv.fgraph").write_text("{")
    assert "is damaged" in command("store commit db b.csv -m m", status=1).stderr
    command("store commit db b.csv -m m --force")
    assert read("b.csv").size == len(head()) == 2


def test_a_file_from_another_branch_warns(copies):
    command("store branch db idea main~1")
    commit("A,B,7", "--branch idea")
    command("store checkout db idea idea.csv")
    append("idea.csv", "X,Y,1")
    assert "is from another branch" in command("store commit db idea.csv -m m").stderr


def test_a_node_table_can_be_stale_by_itself(here):
    commit("A,B,1", f"--nodes {table('n.csv', 'A,10', 'id,size')}")
    command("store checkout db main e.csv --nodes en.csv")
    commit("A,B,1", f"--nodes {table('n.csv', 'A,11', 'id,size')}")
    command("store checkout db main e.csv")
    append("en.csv", "B,20")
    line = "store commit db e.csv --nodes en.csv -m m"
    assert "since en.csv was checked out" in command(line, status=1).stderr
    assert "of two versions" in command(f"{line} --merge", status=1).stderr


def test_a_table_keeps_its_options_and_form_through_a_commit_of_another_kind(here):
    header = "id,owner,asset,share"
    commit("7,A,B,2.50 8,B,A,1", "--source-column owner --target-column asset --directed", header)
    with Store("db") as store:
        graph = to_networkx(store.checkout())
        graph["B"]["A"]["share"] = 3
        store.snapshot(graph, "m")
    assert head() == ["7,A,B,2.50", "8,B,A,3"]
    assert command(f"store status db {table('in.csv', '7,A,B,2.50 8,B,A,3', header)}").output == ""


@pytest.mark.parametrize("name", ["g.csv", "g.graphml"])
def test_keys_that_are_numbers_survive_a_format_that_has_only_text(name, here):
    with Store("db") as store:
        store.snapshot(nx.Graph([(1, 2, {"km": 1})]), "m")
        command(f"store checkout db main {name}")
        assert command(f"store status db {name}").stdout == ""
        store.snapshot(table("more.csv", "1,2,1 2,3,5 3,007,1"), "m")
        assert list(store.checkout().keyed()) == [1, 2, 3, "007"]
