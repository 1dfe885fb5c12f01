"""Whatever an attribute is called, no writer lets its name become a node or an edge."""

import warnings

import networkx as nx
import pytest

import fgraph
from fgraph import Graph
from fgraph.codecs.registry import FORMATS
from tests.support.programs import command
from tests.support.sketches import edge_fields, opened, sketch

pytestmark = pytest.mark.usefixtures("here")

NAMES = [f"x{end}3 4{end}e 1 1{end}*Edges{end}y" for end in ("\n", "\r", "\r\n", "\x85", "\u2028")]
NAMES += ['x"\n3 4', "x?>\n<node/>", "x */ 3 -- 4", "x]\nedge [ source 0 target 0 ]"]


@pytest.mark.parametrize(
    "format", [f for f in FORMATS if f.writer and f.labels != "none"], ids=lambda f: f.name
)
@pytest.mark.parametrize("name", NAMES)
def test_a_name_with_a_line_break_stays_a_name(format, name):
    g = Graph.from_edges([("1", "2", {name: 5})], nodes={"1": {name: 6}, "2": None})
    with warnings.catch_warnings(action="ignore"):
        back = fgraph.loads(
            fgraph.dumps(g.with_meta({name: name, "name": name}), format.name), format.name
        )
    assert (back.order, back.size) == (2, 1)
    if format.labels in ("edge attributes", "attributes", "all") and format.name != "sif":
        assert edge_fields(back) == [{name: 5}]


@pytest.mark.parametrize("name", NAMES[:3])
def test_nor_does_a_checkout_let_it_out(name):
    opened("x.edgelist", "# source target\n1 2\n")
    command("store commit s.db x.edgelist -m One")
    with fgraph.Store("s.db") as store:
        store.commit(store.checkout().keyed().set_edge_label("1", "2", {name: 5}), "Two")
    command("store checkout s.db main x.edgelist")
    g = fgraph.read("x.edgelist")
    assert (sketch(g), edge_fields(g)) == ("1-2", [{name: 5}])
    assert list(nx.read_edgelist("x.edgelist", data=False).edges) == [("1", "2")]
