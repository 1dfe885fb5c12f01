"""A table of edges whose cells have types of their own: a Parquet file, or a data frame."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from fgraph.codecs.streams import Settings
from fgraph.codecs.tables.detect import roles_of_typed
from fgraph.codecs.tables.opening import advising, with_advice
from fgraph.codecs.tables.read import nodes
from fgraph.codecs.tables.read.assembly import labels_of, listing_of
from fgraph.codecs.tables.read.checks import warn_of_twins
from fgraph.codecs.tables.read.edges import directions
from fgraph.codecs.tables.read.ends import Ends, ends_of
from fgraph.core.listing import Listing, check_keys
from fgraph.core.messages import FormatError, LabelError, check_limit
from fgraph.core.values import Key

Column = Sequence[Any]


def listing_of_columns(
    header: list[str],
    columns: Sequence[Column],
    settings: Settings,
    node_rows: Callable[[Sequence[Key], Settings], nodes.NodeRows | None] = nodes.read,
    quick_ends: Callable[[Column, Column], Ends | None] = lambda *_: None,
) -> Listing:
    """The cells are frozen, and None where they are empty. The `header` may be empty.

    `quick_ends` may number two columns of keys in the way of the library that holds them.
    """
    if len(columns) < 2:
        raise FormatError("a table of edges needs two columns")
    check_limit(settings.limits, "max_edges", len(columns[0]))
    sample = [list(map(str, row)) for row in zip(*(column[:200] for column in columns))]
    with advising(with_advice):
        roles, guess = roles_of_typed(header, sample, settings)
    if guess:
        settings.warn("columns", with_advice(guess))

    sources, targets = columns[roles.source], columns[roles.target]
    ends = quick_ends(sources, targets) or _ends(sources, targets)
    check_limit(settings.limits, "max_nodes", len(ends.keys))
    directed, arcs = bool(settings.directed), list[bool]()
    if roles.direction is not None:
        kinds = [str(cell or "") for cell in columns[roles.direction]]
        arcs = directions(kinds, range(1, len(kinds) + 1), directed)
    fields = {} if roles.weight is None else {"weight": columns[roles.weight]}
    fields |= {name: columns[at] for at, name in roles.fields.items()}
    listing = listing_of(ends, labels_of(fields) if fields else None, arcs or directed, directed)
    try:
        if rows := node_rows(ends.keys, settings):
            listing = nodes.with_rows_first(listing, rows, settings.limits)
    except LabelError as error:
        raise FormatError(str(error)) from None
    warn_of_twins(listing.keys, settings)
    return listing


def _ends(sources: Column, targets: Column) -> Ends:
    try:
        keys, numbers = ends_of(sources, targets)
        if None in keys:
            row = int((numbers == keys.index(None)).argmax()) // 2 + 1
            raise FormatError(f"row {row}: the source or the target is empty")
        return Ends(check_keys(keys), numbers)
    except LabelError as error:
        raise FormatError(str(error)) from None
    except TypeError as error:
        raise FormatError(f"a source or a target cannot be a key: {error}") from None
