"""A table of edges whose cells have types of their own: a Parquet file, or a data frame."""

from __future__ import annotations

from collections.abc import Callable
from itertools import repeat
from operator import is_
from typing import Any

from fgraph.codecs.kit import interleaved
from fgraph.codecs.streams import Settings
from fgraph.codecs.tables.detect import roles_of_typed
from fgraph.codecs.tables.opening import advising, with_advice
from fgraph.codecs.tables.read.checks import warn_of_twins
from fgraph.codecs.tables.read.edges import directions
from fgraph.codecs.tables.read.nodes import add_nodes, labels_of
from fgraph.core.listing import Builder, Listing
from fgraph.core.messages import FormatError, LabelError


def listing_of_columns(
    header: list[str],
    columns: list[list[Any]],
    settings: Settings,
    add_nodes: Callable[[Builder, Settings], None] = add_nodes,
) -> Listing:
    """The cells are frozen, and None where they are empty. The `header` may be empty."""
    builder = Builder(settings.limits)
    if len(columns) < 2:
        raise FormatError("a table of edges needs two columns")
    sample = [list(map(str, row)) for row in zip(*(column[:200] for column in columns))]
    with advising(with_advice):
        found, guess = roles_of_typed(header, sample, settings)
    if guess:
        settings.warn("columns", with_advice(guess))

    ends = interleaved(columns[found.source], columns[found.target])
    if any(map(is_, ends, repeat(None))):
        row = next(at for at, end in enumerate(ends) if end is None) // 2 + 1
        raise FormatError(f"row {row}: the source or the target is empty")
    arcs: bool | list[bool] = bool(settings.directed)
    if found.direction is not None:
        kinds = [str(cell or "") for cell in columns[found.direction]]
        arcs = directions(kinds, range(1, len(kinds) + 1), bool(settings.directed))
    fields = {} if found.weight is None else {"weight": columns[found.weight]}
    fields |= {name: columns[at] for at, name in found.fields.items()}
    try:
        builder.add_edges(ends, labels_of(fields) if fields else None, arcs)
    except TypeError as error:
        raise FormatError(f"a source or a target cannot be a key: {error}") from None
    add_nodes(builder, settings)
    try:
        listing = builder.listing(directed=settings.directed)
    except LabelError as error:
        raise FormatError(str(error)) from None
    warn_of_twins(listing.keys, settings)
    return listing
