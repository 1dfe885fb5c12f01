"""Tables as people lay them out are read right, and any advice about one works."""

import json
import re
import shlex
import warnings
from pathlib import Path

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import fgraph
from fgraph import FGraphWarning, FormatError
from tests.support import layouts
from tests.support.layouts import facts_of
from tests.support.programs import command
from tests.support.sketches import edge_fields, node_fields, opened, sketch

pytestmark = pytest.mark.usefixtures("here")

CASES = Path(__file__).with_name("cases")
RIGHT = {
    "space-then-tab.txt": "AL-AR:4 AL-BL:1 AR-BL:2 BL-CL:7 CL-AL:1",
    "count-then-edges.txt": "1-2 2-3 2-4 5-6 7",
    "named-counts.txt": "1-2 2-3 5-1 4",
    "count-then-matrix.txt": "1-2 1-3",
    "count-positions-edges.txt": "0-1 1-2 2-3",
    "count-then-lists.gra": "0-1 0-2 1-3 2-3",
    "matrix-other-case.csv": "north-south:2 north-east:1",
    "matrix-title.csv": "x>y y>z z>x",
    "id-first.csv": "Park-Bridge Bridge-Quay Quay-Park",
    "bloom.csv": "4>9 5>9 5>8",
    "apoc.csv": "8>7",
    "reciprocal.csv": "x-y y-x y-z z-y x-z z-x",
    "quote-in-name.adjlist": '"Red"_Fox-owl "Red"_Fox-hare owl-hare vole',
    "wide-ids.net": "ann-bo:1 bo-cy:1",
    "neighbours.json": "x-y x-z",
    "really-json.dot": "p-q",
}


def read_noting_warnings(name, text, **options):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", FGraphWarning)
        return opened(name, text, **options), [str(each.message) for each in caught]


@pytest.mark.parametrize("name", RIGHT)
def test_a_case_is_read_right_however_it_was_saved(name):
    text = (CASES / name).read_text()
    g = opened(name, text)
    assert sketch(g) == RIGHT[name]
    ends = (text.replace("\n", end) for end in ("\r\n", "\r", " \n", "\n\n"))
    for data in (
        *ends,
        text.rstrip(),
        f"\n{text}\n",
        text.encode("utf-16"),
        text.encode("utf-8-sig"),
    ):
        if not (name == "count-then-matrix.txt" and data == text.replace("\n", "\n\n")):
            assert opened(name, data) == g, data


def test_positions_and_the_attributes_of_one_table_of_both_are_kept():
    positions = node_fields(fgraph.read(CASES / "count-positions-edges.txt"))
    assert (positions["0"], positions["3"]) == ({"x": 0.1, "y": 0.9}, {"x": 0.3, "y": 0.4})
    g = fgraph.read(CASES / "apoc.csv")
    assert node_fields(g) == {
        "7": {"_labels": ":Film", "title": "Dawn"},
        "8": {"_labels": ":Person"},
    }
    assert edge_fields(g) == [{"_type": "WROTE", "year": 1999}]


@pytest.mark.parametrize("kind", layouts.KINDS, ids=lambda kind: kind.__name__)
@settings(max_examples=150)
@given(st.data())
def test_a_graph_is_read_right_in_any_layout(kind, data):
    name, text, model = data.draw(kind())
    g, said = read_noting_warnings(name, text)
    if kind is layouts.two_delimiters:  # Only keys that stand on both sides show what they are.
        sources, targets, _ = map(set, zip(*model.edges))
        assume(len(sources & targets) > 1)
        said = [
            warning
            for warning in said
            if "taken for an edge" not in warning and "for the source" not in warning
        ]
    assert facts_of(g) == model.facts()
    assert all("was taken for the count" in warning for warning in said)


@st.composite
def spoilt_tables(draw):
    """A case or a generated table, with a few of the slips that make for doubts."""
    cases = [(path.name, path.read_text()) for path in sorted(CASES.glob("*.[ct][sx][vt]"))]
    name, text, *_ = draw(st.one_of(st.sampled_from(cases), *(kind() for kind in layouts.KINDS)))
    lines = text.splitlines(keepends=True)
    for _ in range(draw(st.integers(1, 3))):
        at = draw(st.sampled_from([0, 0, 1, len(lines) // 2, len(lines)]))
        more = [
            "Our roads\n",
            "12\n",
            "3 4\n",
            "who,whom\n",
            "#a,b\n",
            "#a b\n",
            "a b c d\n",
            "a,b,1.250\n",
        ]
        lines[at : at + draw(st.integers(0, 1))] = draw(st.lists(st.sampled_from(more), max_size=1))
    text = "".join(lines)
    old, new = draw(st.sampled_from([("", ""), (",", ";"), (" ", ","), ("\t", " "), (":", "")]))
    return draw(st.sampled_from([name, "x.txt", "x.csv"])), text.replace(old, new)


@settings(max_examples=400)
@given(spoilt_tables())
def test_a_flag_is_named_only_if_the_table_then_reads_with_no_doubt(table):
    name, text = table
    Path(name).write_text(text)
    said = command(f"check {name}", status=None).stderr
    for flags in re.findall(r"use (--(?:'[^']*'|[^;\n'])*)", said):
        assert command(f"check {name} {flags}").stderr == ""
    assert "--" not in re.sub(r"use --(?:'[^']*'|[^;\n'])*|goes with --nodes|'[^']*'", "", said)


@pytest.mark.parametrize(
    ("text", "warning", "wanted"),
    [
        ("6 3\n1 2\n2 3\n4 6\n", "line 1 was taken for the counts", "1-2 2-3 4-6 5"),
        ("3 9\n1 2\n2 3\n1 3\n3 3\n", "line 1 was taken for an edge", "3-9 1-2 2-3 1-3 3-3"),
        ("9\n1 2\n2 3\n", "adds 6 isolated nodes", "1-2 2-3 4 5 6 7 8 9"),
        ("4 9\n1 2 5\n2 3 6\n", "says that it has 9 edges, but 2", "1-2:5 2-3:6 4"),
        ("Henry James\t1\nJames Smith\t1\n", "two words", "Henry James-1 James Smith-1"),
        ("1\t2 3\n2\t1\n3\t1\n", "format='adjlist'", "1-2 3 2-1 3-1"),
        ("0 0 1 .5\n1 0 3 .5\n2 1 2 .5\n3 2 3 .5\n", "source_column=2", "0-0:1 1-0:3 2-1:2 3-2:3"),
        ("4 3\n1 2\n2 3\n3 4\n1 4\n", "nearly counts", "4-3 1-2 2-3 3-4 1-4"),
        ("3\n1 2\n2 3\n0 0\n", "two zeros", "1-2 2-3 0-0"),
        ("3\n37 52\n49 48\n20 26\n", "positions", "37-52 49-48 20-26"),
        ("who,firm,from,to\na,b,2001,2005\n", "columns of dates", "2001-2005"),
        ("4\na b\nb c\n", "says that it has 4 nodes, but 3", "a-b b-c"),
        ("n = 3\nm = 5\n1 2\n2 3\n", "says that it has 5 edges, but 2", "1-2 2-3"),
        ("Ann Lee\t4\nBo Ek\t5\n", "two words in each cell of column 1", "Ann Lee-4 Bo Ek-5"),
        (",a,,c\na,0,1,0\n,1,0,1\nc,0,1,0\n", "row and column 2 .* has no name", "a-2 2-c"),
        (",A,B,C\nx,0,1,1\ny,1,0,0\nz,1,0,0\n", "read as bipartite", "x-B x-C y-A z-A"),
        ("0,101,205,377\n101,0,2,3\n205,2,0,0\n377,3,0,0\n", "for names", "101-205:2 101-377:3"),
        (
            "who,firm,from,to\na,b,2020-01-01,2021-01-01\n",
            "columns of dates",
            "2020-01-01-2021-01-01",
        ),
        ("u,v,start,end\na,b,1,2\nb,c,2,3\n", "first two columns", "a-b b-c"),
    ],
)
def test_a_guess_is_announced(text, warning, wanted):
    g, said = read_noting_warnings("x.txt", text)
    assert (sketch(g), any(re.search(warning, each) for each in said)) == (wanted, True), said


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        ("3\na b\nb c\n", "a-b b-c"),
        ("Edge_ID,From_Station,To_Station\n", ""),
        ("Edge_ID,,From_Station,To_Station\n1,,a,b\n", "a-b"),
        ("_id,name,_start,_end,_type,name\n1,a,,,,\n2,b,,,,\n,,1,2,KNOWS,c\n", "1>2"),
        ("source,target\nHenry James,101\nJames Smith,102\n", "Henry James-101 James Smith-102"),
        ('"a b"\t1\n"b c"\t1\n', "a b-1 b c-1"),
        ("a b\t1\nb c\t2\n", "a-b:1 b-c:2"),
        ("4\n0 1 3\n1 0 2\n2 1 3\n3 0 2\n", "0-1 0-3 1-2 2-3"),
        ("4\n1 2 3\n0 2\n0 1\n0\n", "0-1 0-2 0-3 1-2"),
        ("3\n2 2 3\n1 1\n1 1\n", "1-2 1-3"),
        (",a,b\na,False,True\nb,False,False\n", "a>b"),
        ("3\n10 20\n20 30\n", "10-20 20-30"),
        ("7\n1 2\n1 2\n1 2\n1 2\n1 2\n2 3\n1 3\n", "1-2 1-2 1-2 1-2 1-2 2-3 1-3"),
        ("3\n011\n100\n100\n", "1-2 1-3"),
        ("3\nAnn\nBo\nCy\nAnn Bo\n", "Ann-Bo Cy"),
        ("3\n1 2 5\n2 3 6\n3 1 7\n", "1-2:5 2-3:6 3-1:7"),
        ("2024\nsource,target\n1,2\n", "1-2"),
        ("10,20,30\n0,1,0\n1,0,1\n0,1,0\n", "10-20 20-30"),
        ("10,0,5,0\n20,5,0,1\n30,0,1,0\n", "10-20:5 20-30:1"),
        (",7,9\n7,0,5\n9,5,0\n", "7-9:5"),
        (",name,a,b,c\n0,a,0,1,0\n1,b,1,0,1\n2,c,0,1,0\n", "a-b b-c"),
        (",v1,v2,v3\nv1,0,1,0\nv2,1,0,1\nv3,0,1,0\n", "v1-v2 v2-v3"),
        (",a,b,c\na,,1,1\nb,1,,1\nc,1,1,\n", "a-b a-c b-c"),
        (",x,y,Sum\np,1,1,2\nq,0,1,1\nSum,1,2,3\n", "p-x p-y q-y"),
        (",,\n,,a,b\n,,b,c\n,,c,a\n", "a-b b-c c-a"),
        ("start end\nend a\na start\n", "start-end end-a a-start"),
    ],
)
def test_what_is_plain_enough_is_read_in_silence(text, wanted):
    assert sketch(opened("x.txt", text)) == wanted


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ((CASES / "matrix-bad-cell.csv").read_text(), "line 3: the cell 'l' in the column 'z'"),
        ("0 1 1\n1 0 l\n1 1 0\n", "line 2: the cell 'l' in the column 3"),
        ("0 1 1\nl 0 1\n1 1 0\n", "line 2: the cell 'l' in the column 1"),
    ],
)
def test_a_bad_cell_of_a_matrix_is_named(text, message):
    with pytest.raises(FormatError, match=message):
        opened("x.txt", text)


def test_names_of_two_words_between_commas_stay_whole():
    rows = "Henry James,101\nJames Smith,102\nAnn Lee,101\n"
    wanted = "Henry James-101 James Smith-102 Ann Lee-101"
    assert sketch(opened("x.csv", rows, header=False)) == wanted
    assert sketch(opened("x.csv", f"name,group\n{rows}", header=True)) == wanted
    assert sketch(opened("x.adjlist", "1\t2 3\n2\t1\n3\t1\n")) == "1-2 1-3"


def test_rows_can_be_skipped_above_a_matrix():
    assert sketch(opened("x.txt", "9 9 9\n0 1 0\n1 0 1\n0 1 0\n", skip_rows=1)) == "1-2 2-3"


def test_counts_and_totals_are_found_in_a_file_that_is_longer_than_its_sample():
    n, rows = 5000, [f"{node} {node + 1}\n" for node in range(1, 4000)]
    with pytest.warns(FGraphWarning, match="taken for the counts"):
        assert opened("x.txt", f"{n} {len(rows)}\n" + "".join(rows)).order == n
    assert opened("x.txt", f"{n} {len(rows) - 9}\n" + "".join(rows)).size == len(rows) + 1
    g = opened("x.txt", f"{n}\n" + "0.5 1.5\n" * n + "".join(rows))
    assert (g.order, g.size, node_fields(g)["5000"]) == (n, len(rows), {"x": 0.5, "y": 1.5})

    model = layouts.Model([f"n{at}" for at in range(300)], [(a, a + 1, 2) for a in range(299)])
    body = layouts.square(model)
    table = [["", *model.keys], *([key, *row] for key, row in zip(model.keys, body))]
    totals = [[*row, sum(row[1:]) if at else "All"] for at, row in enumerate(table)]
    for rows in (
        table,
        [*table, ["Sum", *map(sum, body)]],
        [*totals, ["All", *map(sum, body), 1196]],
    ):
        assert facts_of(opened("x.csv", layouts.lines(rows, ","))) == model.facts()


def info(name, flags=""):
    return json.loads(command(f"info {shlex.quote(str(CASES / name))} --json {flags}").stdout)


def test_info_shows_the_layout_and_the_direction():
    facts = info("id-first.csv")
    assert (facts["direction"], "note" in facts) == ("undirected", False)
    assert facts["layout"] == {
        "kind": "edges",
        "encoding": "utf-8",
        "delimiter": "comma",
        "header_line": 1,
        "rows_from_line": 2,
        "source_column": "From_Station",
        "target_column": "To_Station",
        "attributes": ["Edge_ID", "Line"],
    }
    facts = info("matrix-title.csv")
    assert (facts["direction"], facts["layout"]["kind"]) == ("directed", "matrix")


def test_info_says_when_most_rows_have_their_reverse():
    assert "--directed" in info("reciprocal.csv")["note"]
    assert "note" not in info("reciprocal.csv", "--directed") | info(
        "reciprocal.csv", "--undirected"
    )
