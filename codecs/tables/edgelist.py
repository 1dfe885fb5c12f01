"""Edge lists: a table parted by spaces, whose header is a comment so that other tools skip it."""

from __future__ import annotations

from dataclasses import replace

from fgraph.codecs.kit import Batch, Writer
from fgraph.codecs.streams import Settings
from fgraph.codecs.tables import csv
from fgraph.codecs.tables.cells import SPACES, on_one_line
from fgraph.codecs.tables.names import DIRECTED_COMMENT, HEADER_COMMENT, has_false_header
from fgraph.core.listing import content_of


def encode(batch: Batch, settings: Settings) -> bytes:
    table, start = csv.rows(batch, "edgelist", settings), ""
    kinds = [name for name in table[0] if name.lower() == "type"]
    if len(kinds) == 1 and all(row[2] == "Directed" for row in table[1:]):
        table, start = [row[:2] + row[3:] for row in table], f"{DIRECTED_COMMENT}\n"
    elif content_of(batch[0]).was_directed:
        start = f"{DIRECTED_COMMENT}\n"
    if has_false_header(table[1:]):
        start += f"{HEADER_COMMENT}\n"
    table[0] = list(map(on_one_line, table[0]))
    return f"{start}# ".encode() + csv.joined(table, SPACES)


FORMAT = replace(
    csv.FORMAT,
    name="edgelist",
    extensions=(".edgelist", ".edges", ".txt"),
    writer=Writer(encode, encode_nodes=csv.encode_nodes),
    shape=csv.TEXT + b" ",
)
