"""Adjacency lists: a node and then its neighbours, on a line. The reader of tables reads them."""

from __future__ import annotations

from fgraph.codecs.kit import Batch, Format, Tabular, Writer, attributes
from fgraph.codecs.lists import numbered
from fgraph.codecs.lists.words import one_line
from fgraph.codecs.streams import Settings
from fgraph.codecs.tables import DIRECTED_COMMENT, LIST_EXTENSIONS, cells, csv
from fgraph.core.listing import is_directed


def encode(batch: Batch, settings: Settings) -> bytes:
    listing, name = batch[0], "adjlist"
    numbered.lose_node_labels(batch, name, settings)
    ids = [_quoted(id) for id in csv.node_ids(listing, batch.numbers[0], name, settings)]
    arcs = numbered.weighted_arcs(batch, range(len(ids)), name, settings)
    if any(arc.weight is not None for arc in arcs):
        attributes.lose_labels(name, "weights", settings)
    arcs = numbered.of_one_kind(arcs, batch, name, settings)
    rows = [[id] for id in ids]
    for a, b, directed, _ in arcs:
        source, target = (a, b) if directed else sorted((a, b))
        rows[source].append(ids[target])
    head = [DIRECTED_COMMENT] if is_directed(batch[0]) else []
    return numbered.joined([*head, *map(" ".join, rows)])


def _quoted(id: str) -> str:
    is_unsafe = one_line(id, "adjlist").endswith((":", "}"))
    return cells.in_quotes(cells.guarded(id)) if is_unsafe else cells.quoted(id, cells.SPACES)


FORMAT = Format(
    name="adjlist",
    extensions=LIST_EXTENSIONS,
    reader=Tabular("lists"),
    writer=Writer(encode),
    shape=rb"\s*+\w++:\s",
    direction="either",
    labels="keys",
    many=False,
    options=frozenset({"directed", "delimiter", "comments", "skip_rows", "nodes"}),
)
