import datetime
import json
import sys
from decimal import Decimal

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

import fgraph
from fgraph import FGraphWarning, FormatError, Graph, LimitError, Limits
from tests.support.sketches import edge_fields, node_fields, opened, sketch

pytestmark = pytest.mark.usefixtures("here")

FIELDS = {
    "weight": [3, None],
    "zip": ["007", "12"],
    "open": [True, False],
    "day": [datetime.date(2020, 1, 2), None],
    "price": [Decimal("1.50"), Decimal("2.25")],
    "stops": [[1, 2], []],
    "place": [{"x": 1.5}, {"x": 2.5}],
}


def saved(name, **columns):
    pq.write_table(pa.table(columns), name)
    return name


def test_pyarrow_and_we_keep_each_others_types():
    g = fgraph.read(saved("theirs", To=[2, 3], From=[1, 2], **FIELDS), directed=True)
    assert (sketch(g), list(g.keyed())) == ("1>2:3 2>3", [1, 2, 3])
    assert edge_fields(g) == [
        {name: column[row] for name, column in FIELDS.items() if column[row] is not None}
        for row in range(2)
    ]
    fgraph.write(g, "ours.parquet")
    ends = {"source": [1, 2], "target": [2, 3], "type": ["Directed"] * 2}
    assert pq.read_table("ours.parquet").to_pydict() == ends | FIELDS
    assert fgraph.read("ours.parquet") == g


def test_the_column_rules_are_those_of_csv(here):
    name = saved("x.parquet", km=[1.5], a=["p"], b=["q"])
    assert (
        sketch(fgraph.read(name, source_column="A", target_column=3, weight_column=1)) == "p-q:1.5"
    )
    with pytest.warns(FGraphWarning, match="first two columns"):
        fgraph.read(name)
    with pytest.raises(FormatError, match="table of nodes"):
        fgraph.read(saved("nodes.parquet", id=[1, 7], label=["One", "Seven"]))


def test_either_table_may_be_csv(here):
    (here / "nodes.csv").write_text("id,age\n1,30\n")
    g = fgraph.read(saved("x.parquet", source=[1], target=[2]), nodes="nodes.csv")
    assert node_fields(g) == {1: {"age": 30}, 2: {}}
    g = opened("x.csv", "source,target\n1,2\n", nodes=saved("nodes.parquet", id=[1], age=["30"]))
    assert node_fields(g) == {"1": {"age": "30"}, "2": {}}


def test_a_column_of_mixed_types_is_announced():
    g = Graph.from_edges([("a", "b", {"x": 1}), ("b", "c", {"x": "one"})])
    with pytest.warns(FGraphWarning, match="'x' but as text"):
        assert edge_fields(fgraph.loads(fgraph.dumps(g, "parquet"))) == [{"x": "1"}, {"x": "one"}]


def test_bad_files(here, monkeypatch):
    with pytest.raises(FormatError, match="row 2: the source or the target is empty"):
        fgraph.read(saved("x.parquet", source=[1, None], target=[2, 3]))
    with pytest.raises(LimitError, match="max_edges="):
        fgraph.read("x.parquet", limits=Limits(max_edges=1))
    with pytest.raises(FormatError, match="not valid parquet"):
        opened("cut.parquet", (here / "x.parquet").read_bytes()[:-9])
    monkeypatch.setitem(sys.modules, "pyarrow", None)
    with pytest.raises(FormatError, match='the extra "parquet"'):
        fgraph.read("x.parquet")


@pytest.mark.parametrize(
    "index", ["a", {"kind": "range", "name": "a", "start": 5, "stop": 7, "step": 1}]
)
def test_the_named_index_of_pandas_is_the_first_column(index):
    table = pa.table({"b": [6, 5], **({"a": [5, 6]} if index == "a" else {})})
    notes = {"pandas": json.dumps({"index_columns": [index]})}
    pq.write_table(table.replace_schema_metadata(notes), "x.parquet")
    assert sketch(fgraph.read("x.parquet", directed=True)) == "5>6 6>5"


@pytest.mark.parametrize(
    "kind", [pa.timestamp("ns"), pa.timestamp("ns", "Europe/Paris"), pa.duration("ns")], ids=str
)
@pytest.mark.parametrize("through", ["parquet", "msgpack"])
def test_times_in_nanoseconds_stay_times(kind, through):
    times = pa.array([1_700_000_000_123_456_789, 1_000_000_000, None], kind)
    fgraph.convert(saved("a", source=[1, 2, 3], target=[2, 3, 1], at=times), "b", to_format=through)
    fgraph.convert("b", "c.parquet")
    assert pq.read_table("c.parquet")["at"].combine_chunks() == times


def test_times_of_numpy_stay_times():
    times = np.array([1_700_000_000_123_456_789, 1_000_000_000], "datetime64[ns]")
    fgraph.write(Graph.from_edges((1, 2, {"at": time}) for time in times), "a.parquet")
    assert pq.read_table("a.parquet")["at"].combine_chunks() == pa.array(times)
