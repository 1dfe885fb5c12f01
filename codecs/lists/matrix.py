"""An adjacency matrix as a table. The reader of tables reads it."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain, islice

import numpy as np

from fgraph.codecs.kit import Batch, Format, Tabular, Writer, attributes
from fgraph.codecs.lists import numbered
from fgraph.codecs.lists.words import one_line
from fgraph.codecs.streams import Settings
from fgraph.codecs.tables import (
    DIRECTED_COMMENT,
    MATRIX_EXTENSIONS,
    cells,
    could_pass_for_names,
    csv,
    numbers_as_keys,
)
from fgraph.core.listing import is_directed
from fgraph.core.messages import check_limit

# Where a file's name says nothing, these are the matrices that have no shape of a table.
_BITS = rb"\s*+(?:[0-9]++\s++)?(?:[01]{3,}+\s++){2}"
_BARS = rb"(?:(?:[^|\n]*+\|){2}.*+\n){3}"
_SAMPLE = 200  # The rows from which a reader tells whether there are names.


def encode(batch: Batch, settings: Settings) -> bytes:
    listing, name = batch[0], "matrix"
    order, number = len(listing), batch.numbers[0]
    check_limit(settings.limits, "max_record_bytes", 2 * order * order, graph=number)
    numbered.lose_node_labels(batch, name, settings)
    arcs = numbered.weighted_arcs(batch, range(order), name, settings)
    arcs = numbered.without_parallels(
        numbered.of_one_kind(arcs, batch, name, settings), batch, name, settings
    )
    if any(arc.weight in (0, np.inf, -np.inf) for arc in arcs):
        settings.lose(number, "in a matrix, the weight 0 or infinity means no edge", "csv")
    if any(arc.weight not in (None, 1) for arc in arcs):
        arcs = numbered.all_weighted(arcs, name, settings)
    elif any(arc.weight for arc in arcs):
        attributes.lose_labels(name, "weights that are all 1", settings)

    values: list[dict[int, str]] = [{} for _ in range(order)]
    for a, b, directed, weight in arcs:
        values[a][b] = text = "1" if weight is None else str(weight)
        if not directed:
            values[b][a] = text
    rows: Iterator[list[str]] = (
        [row.get(column, "0") for column in range(order)] for row in values
    )
    is_symmetric = all(
        values[b].get(a) == x for a, row in enumerate(values) for b, x in row.items()
    )
    head = [DIRECTED_COMMENT] if is_symmetric and is_directed(batch[0]) else []
    if list(listing.keys) in ([None] * order, numbers_as_keys(order)):
        top = list(islice(rows, _SAMPLE))
        rows = chain(top, rows)
        if not (top and could_pass_for_names(top)):  # Else its values would pass for names.
            return numbered.joined([*head, *map(" ".join, rows)])
    texts = csv.node_ids(listing, number, name, settings)
    ids = [cells.quoted(one_line(text, name), ",") for text in texts]
    named = (",".join([id, *row]) for id, row in zip(ids, rows))
    return numbered.joined([*head, ",".join(["", *ids]), *named])


FORMAT = Format(
    name="matrix",
    extensions=MATRIX_EXTENSIONS,
    reader=Tabular("matrix"),
    writer=Writer(encode),
    shape=_BITS + b"|" + _BARS,
    direction="either",
    labels="weights",
    many=False,
    options=frozenset(
        {"directed", "delimiter", "decimal", "header", "comments", "skip_rows", "nodes"}
    ),
)
