"""Tables that say what they are, and the tables of nodes that go with them."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

import fgraph
from fgraph import FGraphWarning, FormatError, Graph
from tests.support.programs import command
from tests.support.sketches import content, edge_fields, node_fields, opened, sketch
from tests.support.strategies import AWKWARD_TEXTS

pytestmark = pytest.mark.usefixtures("here")


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        ("% sym unweighted\n% 1 2 2\n1 2\n", "1-2"),
        ("% asym posweighted\n1 2 3 1199145600\n", "1>2:3"),
        ("% bip unweighted\n% 3 2 2\n1 1\n1 2\n", "left:1-right:1 left:1-right:2"),
        ("# source, target, weight\n0,1,2\n", "0-1:2"),
        ("~id,~from,~to,~label\n10,1,2,road\n11,2,3,road\n", "1-2 2-3"),
        (":START_ID(Person),role,:END_ID(Movie),:TYPE\nann,lead,m1,ACTED_IN\n", "ann-m1"),
        (":START_ID(Person),:END_ID(Movie)\n1,1\n", "Person:1-Movie:1"),
        ('"V1","V2"\n"ann","bob"\n', "ann-bob"),
        ('"","V1","V2"\n"1","ann","bob"\n', "ann-bob"),
        ('"from" "to"\n"1" "ann" "bob"\n"2" "bob" "cy"\n', "ann-bob bob-cy"),
        ("#p q {'weight': 1}\nq #r {'weight': 2}\nq s {'weight': 2}\n", "#p-q:1 q-#r:2 q-s:2"),
    ],
)
def test_other_programs_tables(text, wanted):
    assert sketch(opened("out.x", text)) == wanted


def test_a_bare_na_from_r_is_missing():
    g = opened("x.csv", '"from","to","age","land"\n"NA","b",NA,"NA"\n"b","c",3,NA\n')
    assert (sketch(g), edge_fields(g)) == ("NA-b b-c", [{"land": "NA"}, {"age": 3}])


@pytest.mark.parametrize("word", ["NA", "NaN", "n/a", "nan"])
def test_a_missing_weight_is_announced(word):
    with pytest.warns(FGraphWarning, match=f"'{word}' on line 3 was read as a missing weight"):
        assert sketch(opened("x.csv", f"source,target,weight\na,b,2\nb,c,{word}\n")) == "a-b:2 b-c"


def test_a_file_of_no_bytes_is_announced():
    with pytest.warns(FGraphWarning, match="x.csv is empty"):
        assert opened("x.csv", "").order == 0


def test_keys_that_only_look_the_same_are_announced():
    with pytest.warns(FGraphWarning, match="differ only in Unicode normalisation"):
        assert opened("x.csv", "source,target\nZoë,a\nZoe\u0308,a\n").order == 3


@pytest.mark.parametrize("text", ["Id,Label\na,Ann\nb,Bob\n", "# index, name\n0,Ann\n1,Bob\n"])
def test_a_node_table_is_not_taken_for_edges(text):
    with pytest.raises(FormatError, match="table of nodes, which goes with nodes="):
        opened("x.csv", text)


@pytest.mark.parametrize(
    ("text", "second"),
    [
        ("# index, id, city\n0,1,A\n1,2,B\n2,5,C\n", {"id": 2, "city": "B"}),
        ("# index, name\n0,Ann\n1,Bob\n2,Cy\n", {"name": "Bob"}),
        ('# index, _pos\n0,"a, b"\n1,"c, d"\n2,"e, f"\n', {"_pos": "c, d"}),
        ("~id,~label\n0,a\n1,b\n2,c\n", {"~label": "b"}),
        ("name,nr:ID(Town)\na,0\nb,1\nc,2\n", {"name": "b"}),
    ],
)
def test_each_node_gets_its_own_row(text, second, here):
    (here / "nodes.csv").write_text(text)
    fields = node_fields(opened("x.csv", "# source, target\n0,1\n1,2\n", nodes="nodes.csv"))
    assert (list(fields), fields["1"]) == (["0", "1", "2"], second)


def test_the_key_column_can_be_named(here):
    (here / "nodes.csv").write_text("id,code\n1,a\n2,b\n")
    with pytest.warns(FGraphWarning, match="keyed by 'code', not 'id'; .*node_column=2"):
        g = opened("x.csv", "source,target\na,b\n", nodes="nodes.csv")
    assert node_fields(g) == {"a": {"id": 1}, "b": {"id": 2}}
    assert command("convert x.csv x.mpk --nodes nodes.csv --node-column Code").stderr == ""
    assert fgraph.read("x.mpk") == g == fgraph.read("x.csv", nodes="nodes.csv", node_column=2)
    with pytest.raises(FormatError, match="no column 'name'"):
        fgraph.read("x.csv", nodes="nodes.csv", node_column="name")


def test_a_node_table_goes_with_other_lists_too(here):
    (here / "nodes.csv").write_text("id,age\n2,30\n9,40\n")
    g = opened("x.col", "p edge 2 1\ne 1 2\n", nodes="nodes.csv")
    assert node_fields(g) == {"1": {}, "2": {"age": 30}, "9": {"age": 40}}


@pytest.mark.parametrize("extension", ["csv", "tsv", "edgelist", "parquet"])
@given(st.data())
def test_edges_and_nodes_are_written_together(extension, data):
    keys = st.sampled_from([*AWKWARD_TEXTS, "id", "source"])
    values = {"id": st.integers(0, 9), "name": keys.map("{}x".format), "ok": st.booleans()}
    nodes = data.draw(st.dictionaries(keys, st.fixed_dictionaries({}, optional=values), max_size=3))
    g = Graph.from_edges(data.draw(st.lists(st.tuples(keys, keys), max_size=3)), nodes=nodes)
    fgraph.write(g, f"e.{extension}", to_nodes=f"n.{extension}")
    assert content(fgraph.read(f"e.{extension}", nodes=f"n.{extension}")) == content(g)


def test_the_command_writes_both_tables_or_neither(here):
    opened("x.net", '*Vertices 3\n1 "a" ic Red\n*Edges\n1 2\n')
    assert "--to-nodes" in command("convert x.net e.csv", status=1).stderr
    assert (
        "needs a file of its own"
        in command("convert x.net e.csv --to-nodes e.csv", status=1).stderr
    )
    assert "is for tables" in command("convert x.net e.g6 --to-nodes n.csv", status=1).stderr
    command("convert x.net missing/e.csv --to-nodes n.csv", status=1)
    assert [path.name for path in here.iterdir()] == ["x.net"]
    assert command("convert x.net e.csv --to-nodes n.csv").stderr == ""
    assert (here / "e.csv").read_text() == "source,target\na,2\n"
    assert (here / "n.csv").read_text() == "id,ic\na,Red\n2,\n3,\n"


@pytest.mark.parametrize("extension", ["csv", "tsv", "edgelist"])
@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize(
    "edges",
    [
        [("source", "target")],
        [("a", "b"), ("source", "target"), ("id", "id_")],
        [("source", "target", {"note": "note"})],
        [("from", "to"), ("a", "b")],
        [("a", "b"), ("node1", "node2")],
        [*((str(n), "a") for n in range(30_000)), ("source", "target")],
        [("a:", "b"), ("0", ":")],
        [(a, b, {"weight": w}) for a, b, w in [("0", "1", 1.0), ("1", "0", 1.0), ("1", "1", 0.0)]],
    ],
    ids=lambda edges: str(edges[-1][:2]),
)
def test_no_row_that_we_write_passes_for_something_else(extension, directed, edges):
    g = Graph.from_edges(edges, directed=directed)
    fgraph.write(g, f"x.{extension}")
    assert fgraph.read(f"x.{extension}") == g
    g = Graph.from_edges(edges, nodes=["id", "Id", "id_"], directed=directed)
    fgraph.write(g, f"e.{extension}", to_nodes=f"n.{extension}")
    assert content(fgraph.read(f"e.{extension}", nodes=f"n.{extension}")) == content(g)


def test_a_row_that_repeats_the_header_is_left_out_silently_only_if_it_can_be_nothing_else(here):
    assert sketch(opened("x.csv", "source,target\na,b\nsource,target\nb,c\n")) == "a-b b-c"
    assert sketch(opened("x.csv", "Source,Target\nsource,target\n")) == "source-target"
    with pytest.warns(FGraphWarning, match="line 3 was taken for the header again"):
        opened("x.csv", "source,target\nsource,a\nsource,target\n")
    (here / "nodes.csv").write_text("name,age\na,1\nname,age\nb,2\n")
    assert opened("x.csv", "source,target\na,b\n", nodes="nodes.csv").order == 2
    (here / "nodes.csv").write_text("name\na\nname\n")
    assert opened("x.csv", "source,target\na,name\n", nodes="nodes.csv").order == 2
    with pytest.warns(FGraphWarning, match="line 3 was taken for the header again"):
        opened("x.csv", "source,target\na,b\n", nodes="nodes.csv")
