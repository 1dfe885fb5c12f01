"""The graphs in a table of text, whichever kind it is."""

from __future__ import annotations

from collections.abc import Iterator

from fgraph.codecs.tables.detect import detect_graph
from fgraph.codecs.tables.layout import Grid, Lists
from fgraph.codecs.tables.opening import Method, advising
from fgraph.codecs.tables.read import edges, lists, matrices
from fgraph.codecs.tables.table import Table
from fgraph.core.listing import Listing


def read_graphs(table: Table) -> Iterator[Listing]:
    """Yield a table's graphs. A doubt that stops the reading is an error with advice."""
    with advising(table.worded):
        yield from _read(table)


def _read(table: Table) -> Iterator[Listing]:
    match table.layout.body:
        case Grid() as grid:
            yield from matrices.read(table, grid)
        case Lists() as body:
            yield from lists.read(table, body)
        case _:
            yield edges.read(table, edges.runs_of(table)).listing


GRAPHS = Method(detect_graph, _read)
