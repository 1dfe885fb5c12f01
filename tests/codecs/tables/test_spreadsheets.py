"""Spreadsheets that other libraries wrote, read as their sheets would be as CSV."""

import io
import sys
import zipfile
from datetime import date, datetime
from pathlib import Path

import openpyxl
import pandas
import pytest
import xlsxwriter
import xlwt
from hypothesis import given
from hypothesis import strategies as st

import fgraph
from fgraph import FGraphWarning, FormatError, Graph, LimitError, Limits
from tests.support.programs import command
from tests.support.sketches import content, edge_fields, node_fields, opened, sketch
from tests.support.strategies import AWKWARD_TEXTS, CONTROL_TEXTS

pytestmark = pytest.mark.usefixtures("here")

EDGES = [["source", "target"], ["a", "b"]]


def save(name, **sheets):
    """Write rows of Python values with openpyxl, odfpy or xlwt. None is an empty cell."""
    if not name.endswith(".xls"):
        with pandas.ExcelWriter(
            name, engine="odf" if name.endswith(".ods") else "openpyxl"
        ) as book:
            for sheet, rows in sheets.items():
                frame = pandas.DataFrame(rows, dtype=object)
                frame.to_excel(book, sheet_name=sheet, header=False, index=False)
        return name
    book, day = xlwt.Workbook(), xlwt.easyxf(num_format_str="YYYY-MM-DD")
    for title, rows in sheets.items():
        sheet = book.add_sheet(title)
        for at, row in enumerate(rows):
            for column, cell in enumerate(row):
                if cell is not None:
                    sheet.write(at, column, cell, *[day] * isinstance(cell, date))
    book.save(name)
    return name


def cells_of(name):
    book = openpyxl.load_workbook(name)
    return {sheet.title: [list(row) for row in sheet.values] for sheet in book}


@pytest.mark.parametrize("extension", ["xlsx", "xls", "ods"])
@pytest.mark.parametrize(
    ("rows", "text"),
    [
        (
            [
                [None, "Roads, 2025"],
                [],
                [None, "From", "To", None, "Weight", "Built", "Open", "Code"],
                [None, 1, 2.0, None, 1.5, date(2020, 1, 2), True, "007"],
                [],
                [None, 2, "Old Town ", None, 0.1 + 0.2, datetime(2021, 3, 4, 12), False, 'a "b"'],
            ],
            "From,To,Weight,Built,Open,Code\n1,2,1.5,2020-01-02,TRUE,007\n"
            '2,Old Town,0.3,2021-03-04 12:00:00,FALSE,"a ""b"""\n',
        ),
        ([[1, 2, 1e-7], [2, 3, 12345678901234]], "1,2,1e-7\n2,3,12345678901234\n"),
        (
            [["Trade"], [None, None, "x", "y"], [None, "x", 0, 2], [None, "y", 3, None]],
            ",x,y\nx,0,2\ny,3,\n",
        ),
    ],
    ids=["edges", "numbers", "matrix"],
)
def test_a_sheet_is_read_as_its_csv_is(extension, rows, text):
    name = save(f"x.{extension}", Sheet1=rows, Sheet2=[])
    assert fgraph.read(name) == fgraph.loads(Path(name).read_bytes()) == opened("x.csv", text)
    assert f"format: {extension}\n" in command(f"info {name}").stdout


def test_a_formula_gives_its_value_or_its_error():
    with xlsxwriter.Workbook("x.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["source", "target", "weight", "note"])
        sheet.write_row(1, 0, ["a", "b"])
        sheet.write_formula(1, 2, "=2*3", None, 6)
        sheet.write_formula(1, 3, "=1/0", None, "#DIV/0!")
    assert edge_fields(fgraph.read("x.xlsx")) == [{"weight": 6, "note": "#DIV/0!"}]
    with pytest.raises(FormatError, match="formula in C2 .* has no saved value"):
        fgraph.read(save("y.xlsx", s=[["source", "target", "weight"], ["a", "b", "=2*3"]]))


@pytest.mark.parametrize("extension", ["xlsx", "xls", "ods"])
def test_a_sheet_of_nodes_is_found_and_other_sheets_must_be_chosen_from(extension):
    nodes = [["id", "age"], ["a", 30], ["z", None]]
    g = fgraph.read(save(f"x.{extension}", README=[["By us"]], Nodes=nodes, Roads=EDGES))
    assert node_fields(g) == {"a": {"age": 30}, "z": {}, "b": {}}
    name = save(f"y.{extension}", **{"2024": EDGES, "2025": [*EDGES, ["b", "c"]]})
    with pytest.raises(FormatError, match="has the sheets '2024', '2025'; pick one with sheet="):
        fgraph.read(name)
    assert (
        sketch(fgraph.read(name, sheet="2025")) == sketch(fgraph.read(name, sheet=2)) == "a-b b-c"
    )
    with pytest.raises(FormatError, match="no sheet 'x'; the sheets are '2024', '2025'"):
        fgraph.read(name, sheet="x")
    table = save(f"n.{extension}", Sheet1=[["name"], ["New York"], ["a"]])
    assert sketch(opened("e.csv", "source,target\na,b\n", nodes=table)) == "a-b New York"


def test_a_sheet_is_chosen_only_by_a_name_that_leaves_no_doubt():
    with pytest.raises(FormatError, match="pick one"):
        fgraph.read(save("x.xlsx", Network=EDGES, Ledger=EDGES, **{"Useful links": EDGES}))
    of_2019, of_2020 = [["id"], ["a"], ["y"]], [["id"], ["a"], ["z"]]
    sheets = {"Edges": EDGES, "Vertices": of_2019, "Group Vertices": of_2020, "Groups": EDGES}
    assert sketch(fgraph.read(save("x.xlsx", **sheets))) == "a-b y"
    assert "sheet: Edges" in command("info x.xlsx").stdout
    sheets = {"edges 2020": EDGES, "nodes 2019": of_2019, "nodes 2020": of_2020, "other": EDGES}
    assert sketch(fgraph.read(save("x.xlsx", **sheets), sheet=1)) == "a-b z"
    with pytest.warns(FGraphWarning, match="may have the nodes, so none was read"):
        fgraph.read("x.xlsx", sheet="other")


@given(st.data())
def test_what_is_written_reads_back(data):
    texts = st.sampled_from([*AWKWARD_TEXTS, *CONTROL_TEXTS, "source", "<r>a</r>", "_x0041_"])
    values = {"weight": st.floats(allow_nan=False), "note": texts.map("{}x".format)}
    values |= {"n": st.integers(-(10**17), 10**17), "ok": st.booleans()}
    labels = st.fixed_dictionaries({}, optional=values).map(lambda label: label or None)
    g = Graph.from_edges(
        data.draw(st.lists(st.tuples(texts, texts, labels), max_size=4)),
        nodes=data.draw(st.dictionaries(texts, st.sampled_from([None, {"age": 3}]), max_size=2)),
        directed=data.draw(st.booleans()),
    )
    assert content(fgraph.loads(fgraph.dumps(g, "xlsx"))) == content(g)


def test_text_that_we_write_stays_text_and_numbers_are_numbers():
    texts = ["=1+1", "007", "12", "http://example.org", "2020-01-02", "TRUE"]
    g = Graph.from_edges([(text, 7, {"weight": 1 / 3, "=A1": f"={text}"}) for text in texts])
    fgraph.write(g, "x.xlsx")
    assert cells_of("x.xlsx") == {
        "edges": [["source", "target", "weight", "=A1"], *([x, 7, 1 / 3, f"={x}"] for x in texts)]
    }
    sheet = openpyxl.load_workbook("x.xlsx").active
    assert not any(cell.data_type == "f" or cell.hyperlink for row in sheet for cell in row)
    assert fgraph.dumps(g, "xlsx") == Path("x.xlsx").read_bytes()


def test_a_workbook_is_committed_and_checked_out_and_is_never_overwritten():
    roads = [["Our roads", None, None], ["Start", "Finish", "km"], [1, 2, 4.5], [2, 3, 7]]
    towns = [["id", "name"], [1, "Ash"], [9, None]]
    save("x.xlsx", Budget=[["cost", 5]], Roads=roads, Nodes=towns)
    own = Path("x.xlsx").read_bytes()
    command(
        "store commit s.db x.xlsx -m One --sheet 2 --source-column Start --target-column Finish"
    )
    assert command("store status s.db x.xlsx").stdout == ""
    assert "kept as x.xlsx.kept-1" in command("store checkout s.db main x.xlsx").stderr
    assert Path("x.xlsx.kept-1").read_bytes() == own
    assert cells_of("x.xlsx") == {"Roads": roads, "nodes": towns}
    assert command("store checkout s.db main x.xlsx").stderr == ""

    roads[3][2] = 8
    save("x.xlsx", Budget=[["cost", 5]], Roads=roads, Nodes=towns)
    assert command("store commit s.db x.xlsx -m Two").stderr == ""
    assert "{'km': 7} => {'km': 8}" in command("store diff s.db main~1 main").stdout
    assert "kept as" in command("store checkout s.db main x.xlsx").stderr


def rewritten(name, member, change):
    with zipfile.ZipFile(name) as old, zipfile.ZipFile(file := io.BytesIO(), "w", 8) as new:
        for each in old.namelist():
            new.writestr(each, change(old.read(each)) if each.endswith(member) else old.read(each))
    return file.getvalue()


def test_the_limits_hold():
    name = save("x.xlsx", s=[*EDGES, ["b", "c"], ["c", "long" * 8000]])
    with pytest.raises(LimitError, match="max_edges"):
        fgraph.read(name, limits=Limits(max_edges=2))
    cell = b'<row><c t="s"><v>0</v></c></row>'
    ods = save("x.ods", s=EDGES)
    repeats = b'<table:table-row table:number-rows-repeated="900000000">'
    with xlsxwriter.Workbook("y.xlsx") as book:
        book.add_worksheet().write(0, 0, "long" * 8000)
    for hostile in [
        rewritten(name, "sheet1.xml", lambda xml: xml + b" " * (1 << 21)),
        rewritten(name, "sheet1.xml", lambda xml: xml.replace(b'"B4"', b'"XFD1048576"')),
        rewritten("y.xlsx", "sheet1.xml", lambda x: x.replace(b"</row>", b"</row>" + cell * 999)),
        rewritten(ods, "content.xml", lambda xml: xml.replace(b"<table:table-row>", repeats)),
    ]:
        with pytest.raises(LimitError, match="max_record_bytes"):
            fgraph.loads(hostile, limits=Limits(max_record_bytes=1 << 20))


@pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's resource limits")
def test_a_cell_of_an_xls_file_cannot_ask_for_all_the_memory():
    data = Path(save("x.xls", s=EDGES)).read_bytes()
    last_text = b"\xfd\0\x0a\0\1\0\1\0"  # The record's type and length, its row and column.
    assert data.count(last_text) == 1
    with pytest.raises(FormatError, match="needs more memory"):
        fgraph.loads(data.replace(last_text, last_text[:4] + b"\xff\xff\xff\3"))


def test_damage_and_a_missing_library_are_named(monkeypatch):
    data = Path(save("x.xlsx", s=EDGES)).read_bytes()
    for damaged in data[:-40], b"\xd0\xcf\x11\xe0\xa1\xb1":
        with pytest.raises(FormatError, match="the spreadsheet cannot be read"):
            fgraph.loads(damaged)
    with pytest.warns(FGraphWarning, match="sheet= does not apply to x.csv"):
        opened("x.csv", "source,target\na,b\n", sheet=1)
    monkeypatch.setitem(sys.modules, "python_calamine", None)
    with pytest.raises(FormatError, match='install fgraph with the extra "excel"'):
        fgraph.read("x.xlsx")
