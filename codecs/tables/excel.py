"""Spreadsheets: a sheet of edges, and perhaps one of nodes. They need the extra `excel`."""

from __future__ import annotations

from dataclasses import replace

from fgraph.codecs.kit import Batch, Writer, attributes
from fgraph.codecs.streams import Settings
from fgraph.codecs.tables import csv
from fgraph.codecs.tables.workbooks import Cell, workbook_of
from fgraph.core.listing import Listing, content_of, skeleton_of

EDGES, NODES = "edges", "nodes"  # The names of the sheets that we write.


def encode(batch: Batch, settings: Settings) -> bytes:
    listing = batch[0]
    if listing.meta:
        attributes.lose_labels("xlsx", "meta", settings)
    sheets = {EDGES: _typed(csv.edge_rows(batch, "xlsx", settings))}
    if settings.to_nodes is None and needs_node_sheet(listing):
        sheets[NODES] = _typed(csv.node_rows(batch, "xlsx", settings))
    return workbook_of(sheets)


def encode_nodes(batch: Batch, settings: Settings) -> bytes:
    return workbook_of({NODES: _typed(csv.node_rows(batch, "xlsx", settings))})


def needs_node_sheet(listing: Listing) -> bool:
    return bool(content_of(listing).node_labels) or not skeleton_of(listing).degrees.all()


def _typed(rows: list[list[str]]) -> list[list[Cell]]:
    return [[cell.value if type(cell) is csv.Spelled else cell for cell in row] for row in rows]


FORMAT = replace(
    csv.FORMAT,
    name="xlsx",
    extensions=(".xlsx",),
    writer=Writer(encode, encode_nodes=encode_nodes),
    shape=None,
    binary=True,
    options=csv.FORMAT.options - {"delimiter"} | {"sheet"},
)
# They are read with the same library. Which of the three a file is, its content tells.
XLS = replace(FORMAT, name="xls", extensions=(".xls",), writer=None)
ODS = replace(FORMAT, name="ods", extensions=(".ods",), writer=None)
