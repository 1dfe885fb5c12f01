"""A file is read as what it is, or the doubt is named. No advice leads to a wrong graph."""

import io
import zipfile

import pytest

import fgraph
from fgraph import FGraphWarning, FormatError
from tests.support.programs import command
from tests.support.sketches import node_fields, opened, sketch

pytestmark = pytest.mark.usefixtures("here")


@pytest.mark.parametrize(
    ("name", "data", "kind"),
    [
        ("x.gdf", "nodedef>name,label\np,P\nq,Q\nedgedef>node1,node2\np,q\n", "GDF"),
        ("x.csv", "nodedef>name VARCHAR,label\np,P\n".encode("utf-16"), "GDF"),
        ("x.txt", "DL n=2\nformat = edgelist1\ndata:\n1 2\n", "UCINET DL"),
        ("x.txt", "{'nodes': [{'id': 'a'}, {'id': 'b'}], 'links': []}", "Python literal"),
        ("x.csv", "<!DOCTYPE html>\n<title>a, b</title>\n", "web page"),
        ("x.csv", "version https://git-lfs.example/spec/v1\noid sha256:0\nsize 3\n", "LFS"),
        ("x.tgf", "1 One\n2 Two\n#\n1 2\n", "Trivial Graph Format"),
        ("x.lgl", "# a\nb 1\nc 2\n", "LGL"),
        ("x.mat", "MATLAB 5.0 MAT-file, Platform: x\0\0", "MATLAB"),
    ],
)
def test_a_format_that_we_know_and_do_not_read_is_named(name, data, kind):
    with pytest.raises(FormatError, match=f"looks like .*{kind}.*, which is not read"):
        opened(name, data)


@pytest.mark.parametrize(
    ("name", "text", "wanted"),
    [
        ("x.graph", "Mary,Jill\nJill,Scott\n", "Mary-Jill Jill-Scott"),
        ("x.graph", "0 1\n1 2\n2 0\n", "0-1 1-2 2-0"),
        ("x.net", "a b\nb c\n", "a-b b-c"),
        ("x.lst", "a b\na c\n", "a-b a-c"),
        ("x.mtx", "2 1\n3 2\n", "2-1 3-2"),
        ("x.txt", "p q\nq r\n", "p-q q-r"),
        ("x.txt", "1 2 5\n2 3 6\n3 1 7\n", "1-2:5 2-3:6 3-1:7"),
        ("x.txt", "p q 1 2\nq r 3 4\n", "p-q:1 q-r:3"),
        ("x.csv", "0,1\n1,0\n", "0-1 1-0"),
        ("x.csv", ",from,to\n0,1,0\n1,0,1\n", "1-0 0-1"),
    ],
)
def test_a_table_of_edges_stays_one_whatever_it_is_called(name, text, wanted):
    assert sketch(opened(name, text)) == wanted


@pytest.mark.parametrize(
    ("text", "status", "flags", "wanted"),
    [
        ("p;q;r\ns;t;u\n", 0, "--from adjlist", "p-q p-r s-t s-u"),
        ("a b c d\nb c\nc d\n", 1, "--from adjlist", "a-b a-c a-d b-c c-d"),
        ("1,0,1\n0,1,1\n1,0,0\n0,0,1\n", 1, "--from matrix", None),
        ("20 1 2\n40 2 3\n", 0, "--source-column 2 --target-column 3", "1-2:20 2-3:40"),
        ("a knows b\nb knows c\n", 0, "--target-column 3", "a-b b-c"),
        ("3 3\n1 2\n2 3\n3 1\n", 0, "--no-header", "3-3 1-2 2-3 3-1"),
        ("Roads\n1 2\n2 3\n", 1, "--skip-rows 1", "1-2 2-3"),
    ],
)
def test_the_advice_gives_the_graph(text, status, flags, wanted, here):
    (here / "x.txt").write_text(text)
    (advice,) = command("convert x.txt x.mpk", status=status).stderr.splitlines()
    assert flags in advice
    assert command(f"convert x.txt x.mpk {flags}").stderr == ""
    g = fgraph.read("x.mpk")
    assert sketch(g) == wanted if wanted else (g.order, g.size) == (7, 6)


@pytest.mark.parametrize(
    ("name", "text", "wanted"),
    [
        ("x.csv", '"","V1","V2","V3"\n"1",0,2,0\n"2",2,0,1\n"3",0,1,0\n', "1-2:2 2-3:1"),
        ("x.txt", '"V1" "V2" "V3"\n"1" 0 1 0\n"2" 1 0 1\n"3" 0 1 0\n', "1-2 2-3"),
        ("x.csv", "V1,V2,V3\n0,1,0\n1,0,1\n0,1,0\n", "V1-V2 V2-V3"),
        ("x.csv", "V1,V2,V3\n1,2,5\n2,3,5\n3,1,5\n", "1-2 2-3 3-1"),
        ("x.csv", "SOURCE_TOWN,TARGET_TOWN,n\na,b,x\n", "a-b"),
        ("x.csv", "a,b c,{'weight': 2, 'k': 'x'}\nb c,d,{}\n", "a-b c:2 b c-d"),
        ("x.adjlist", "1\t2,3\n2\t3,4\n3\t4\n", "1-2 1-3 2-3 2-4 3-4"),
    ],
)
def test_what_r_pandas_and_networkx_write_by_default(name, text, wanted):
    assert sketch(opened(name, text)) == wanted


@pytest.mark.parametrize(
    ("text", "status", "doubt"),
    [
        ("# a\nb 1\nc 2\n# b\nc 3\n", 0, "may be LGL"),
        ("1 A\n2 B\n#\n1 2\n", 1, "Trivial Graph Format"),
        ("source,target\n1,2.0\n2,3.0\n", 0, "2 and 2.0 are two nodes"),
        ("1\t2,3\n2\t3\n3\t1,2\n", 0, "--from adjlist"),
        (",0,1\n0,a,b\n1,b,c\n", 0, "first two columns"),
    ],
)
def test_a_table_that_may_mean_something_else_is_doubted(text, status, doubt, here):
    (here / "x.txt").write_text(text)
    assert doubt in command("convert x.txt x.mpk", status=status).stderr


@pytest.mark.parametrize("name", ["x.csv", "x.sif", "x.adjlist", "x.mat"])
def test_a_file_of_no_bytes_gives_a_warning(name):
    with pytest.warns(FGraphWarning, match="is empty"):
        assert opened(name, "").order == 0


def test_numbered_rows_are_no_sign_of_a_matrix():
    with pytest.warns(FGraphWarning, match="first two columns"):
        assert sketch(opened("x.csv", ",u,v,n\n3,1,2,5\n7,2,4,6\n", header=True)) == "1-2 2-4"
    with pytest.warns(FGraphWarning):
        assert sketch(opened("x.csv", ",u,v,n\n3,1,2,5\n7,2,4,6\n")) == "1-2 2-4"


@pytest.mark.parametrize("text", ["a b\nb c 12.5\nc a\n", "1 2\n1 3 4\n2 3\n", "a\nb\nc\n"])
def test_no_advice_is_better_than_wrong_advice(text):
    with pytest.raises(FormatError, match="the row has") as caught:
        opened("x.edgelist", text)
    assert "--" not in str(caught.value)


@pytest.mark.parametrize(
    "name", ["x.dot", "x.gml", "x.graphml", "x.json", "x.csv", "x.net", "x.mat", "x.xlsx", "x.g6"]
)
@pytest.mark.parametrize(
    "text",
    [
        '{"nodes": [{"id": "p"}, {"id": "q"}], "links": [{"source": "p", "target": "q"}]}',
        "source,target\np,q\n",
        "graph { p -- q }",
        '*Vertices 2\n1 "p"\n2 "q"\n*Edges\n1 2\n',
    ],
    ids=["json", "csv", "dot", "pajek"],
)
def test_content_that_plainly_is_another_format_is_read_as_that(name, text):
    assert sketch(opened(name, text)) == "p-q"


def test_a_named_format_is_obeyed_with_a_warning():
    with pytest.warns(FGraphWarning, match="looks like sif, and may need format='sif'"):
        opened("x", "a pp b\n", "edgelist", delimiter=" ")


class Counted(io.BytesIO):
    name = "x.txt"


def test_a_file_is_refused_from_its_first_block():
    file = Counted(b"Id,Label\n" + b"".join(b"n%d,Name\n" % n for n in range(1_000_000)))
    with pytest.raises(FormatError, match="table of nodes.*nodes="):
        fgraph.read(file)
    assert file.tell() < 1_000_000


def zipped(files):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in files.items():
            archive.writestr(name, text)
    return buffer.getvalue()


def test_an_archive_of_one_graph():
    files = {
        "x/x.net": "*Vertices 2\n*Arcs\n1 2",
        "x/x.txt": "By us, in May",
        "__MACOSX/._x.net": "",
    }
    assert sketch(opened("x.zip", zipped(files))) == sketch(fgraph.loads(zipped(files))) == "1>2"


def test_an_archive_of_edges_and_nodes():
    files = {
        "edges.csv": "# source, target\n0,1\n",
        "nodes.csv": "# index, name\n0,Ann\n1,Bob\n2,Cy\n",
        "gprops.csv": "# prop_name, value\nname,x\n",
    }
    g = opened("x.csv.zip", zipped(files))
    assert (sketch(g), node_fields(g)["2"]) == ("0-1 2", {"name": "Cy"})


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (
            zipped({"a.csv": "a,b", "b.csv": "a,b"}),
            "should hold one graph, and has 'a.csv', 'b.csv'",
        ),
        (zipped({}), "has nothing"),
        (zipped({"Project_xml": "", "Workspace_1_xml": ""}), "Gephi project.*export.*GEXF"),
        (zipped({"CytoscapeSession-1/3.0.0.version": ""}), "Cytoscape session.*export"),
        (zipped({"a.csv": "a,b"})[:-9], "zip archive cannot be read"),
        (zipped({"a.csv": "a,b\nc"}), "x.zip/a.csv: line 2: the row has 1 cell"),
    ],
    ids=range(6),
)
def test_any_other_archive_is_refused(data, message):
    with pytest.raises(FormatError, match=message):
        opened("x.zip", data)
