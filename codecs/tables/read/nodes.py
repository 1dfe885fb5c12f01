"""The table with a row for each node, which goes beside a table of edges."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import count, filterfalse, repeat
from typing import Any, NamedTuple

from fgraph.codecs.streams import Settings, Source, opened
from fgraph.codecs.tables import arrow, cells, names
from fgraph.codecs.tables.cell_values import as_declared_type
from fgraph.codecs.tables.detect import detect_plain, key_column_for
from fgraph.codecs.tables.opening import Method, advising, open_table
from fgraph.codecs.tables.read import checks
from fgraph.codecs.tables.read.assembly import labels_of
from fgraph.codecs.tables.table import Run, Table
from fgraph.codecs.tables.workbooks import Workbook, is_workbook
from fgraph.core.arrays import Ints, ints
from fgraph.core.listing import (
    Listing,
    Skeleton,
    check_keys,
    content_of,
    listing_from,
    skeleton_of,
    unless_blank,
)
from fgraph.core.messages import FormatError, Limits, Option, brief, check_limit
from fgraph.core.values import FrozenDict, Key, Label


class NodeRows(NamedTuple):
    """The nodes of a table, in its order."""

    keys: list[Key]
    labels: list[Label]
    key_column: int = 0
    fields: Mapping[int, str] = {}  # The other columns, with the names of their attributes.
    table: Table | None = None  # None if the cells have types of their own.
    runs: Sequence[Run] = ()


def read(known: Iterable[Key], settings: Settings) -> NodeRows | None:
    """Read `settings.nodes`, if given. A key that is spelled as a known one is that one."""
    if settings.nodes is None:
        return None
    named = {str(key): key for key in known}
    with opened(settings.nodes, replace(settings, skip_rows=0, delimiter=None)) as source:
        if source.peek(4) and source.data.startswith(arrow.MAGIC):
            header, columns = arrow.read_columns(source, "max_nodes")
            return _rows_of(header, columns, None, named, settings)
        if not is_workbook(source):
            return _read_text(source, named)
        book = Workbook(source)
        sheets = [name for name in book.sheets if book.is_filled(name)] or book.sheets[:1]
        own = sheets if len(sheets) == 1 else names.sheets_of_nodes(sheets)
        if len(own) != 1:
            raise FormatError(
                f"of the sheets {brief(sheets)}, just one must have 'nodes' in its name"
            )
        return read(named.values(), replace(settings, nodes=book.text_of(own[0]), encoding=None))


def with_nodes(listing: Listing, settings: Settings) -> Listing:
    """Add `settings.nodes` to a listing, whose nodes keep their places and their attributes."""
    rows = None if settings.nodes is None else read(listing.keys, settings)
    return with_rows(listing, rows, settings.limits) if rows else listing


def with_rows(listing: Listing, rows: NodeRows, limits: Limits) -> Listing:
    labels = dict(zip(listing.keys, content_of(listing).node_labels or repeat(None)))
    for key, label in zip(rows.keys, rows.labels):
        labels[key] = FrozenDict({**(labels.get(key) or {}), **(label or {})}) or None
    return _with_labels(listing, labels, skeleton_of(listing).ends, limits)


def with_rows_first(listing: Listing, rows: NodeRows, limits: Limits) -> Listing:
    """Add nodes to a listing whose own have no attributes. They come first, in their order."""
    keys, labels = listing.keys, dict(zip(rows.keys, rows.labels))
    labels |= dict.fromkeys(filterfalse(labels.__contains__, keys))
    positions = dict(zip(labels, count()))
    ends = ints(map(positions.__getitem__, keys))[skeleton_of(listing).ends]
    return _with_labels(listing, labels, ends, limits)


def _with_labels(listing: Listing, labels: dict[Key, Label], ends: Ints, limits: Limits) -> Listing:
    check_limit(limits, "max_nodes", len(labels))
    keys, node_labels = check_keys(list(labels)) or None, unless_blank(list(labels.values()))
    content = content_of(listing)._replace(keys=keys, node_labels=node_labels)
    return listing_from(Skeleton(len(labels), ends), content)


def typed_rows(
    header: list[str],
    columns: Sequence[Sequence[Any]],
    index: list[int] | None,
    ends: Sequence[Key],
    settings: Settings,
) -> NodeRows | None:
    """Return nodes from frozen values. Row numbers in `index` are the keys if only they can be."""
    if index is not None:
        header, columns = [*header, "index"], [*columns, index]
    if not columns:
        return None
    named, rows = {str(key): key for key in ends}, range(1, len(columns[0]) + 1)
    # A column of whole numbers turns into floats when it has a gap, and they are still the same.
    known = {key: key for key in ends}
    spelled = [[known.get(x, x) if isinstance(x, int | float) else x for x in c] for c in columns]
    at = key_column_for(header, spelled, named.keys(), settings)
    is_guess = settings.node_column is None and names.key_column(header[:-1]) is None
    if is_guess and index is not None and spelled[at] != index and known.keys() <= set(index):
        note = f"the nodes were keyed by {brief(header[at])}, though the index fits too"
        settings.warn("key", f"{note}; see {Option('node_column')}, or name the index")
    own = range(len(header) if index is None else len(header) - 1)
    others = names.field_names(header, [n for n in own if n != at], set())
    fields = {name: columns[n] for n, name in others.items()}
    keys = distinct_keys(spelled[at], rows, named if len(named) == len(known) else {}, spelled)
    return NodeRows(keys, labels_of(fields) if fields else [None] * len(keys))


def distinct_keys(
    column: list[Any],
    lines: Sequence[int],
    named: Mapping[str, Key],
    columns: Sequence[Sequence[Any]] = (),
) -> list[Key]:
    """Return a column as keys. If it will not do, the error names one of `columns` that would."""
    keys: dict[Key, int] = {}
    for cell, line in zip(column, lines):
        key = named.get(str(cell), cell)
        if (
            not isinstance(cell, Hashable)
            or cell in ("", None)
            or keys.setdefault(key, line) != line
        ):
            cause = f"the key {brief(cell)} is empty, or was given before"
            for at in [at for at, other in enumerate(columns, 1) if _could_be_keys(other)][:1]:
                cause += f"; if column {at} has the keys, use {Option('node_column', at)}"
            raise FormatError(cause, line=line)
    return list(keys)


def _could_be_keys(column: Sequence[Any]) -> bool:
    are_keys = all(isinstance(cell, str | int) and cell != "" for cell in column)
    return are_keys and len(set(map(str, column))) == len(column)


def typed_fields(
    fields: dict[str, list[str]], lines: Sequence[int], table: Table, types: Mapping[str, str]
) -> dict[str, list[Any]]:
    layout = table.layout
    if names.is_from_r(layout.header, table.sample.line(layout.header_line or 0)):
        fields = {
            name: ["" if cell == "NA" and cell is not cells.QUOTED_NA else cell for cell in column]
            for name, column in fields.items()
        }
    mark = table.settings.decimal
    return {
        name: as_declared_type(column, lines, types.get(name), mark, layout.delimiter)
        for name, column in fields.items()
    }


def _read_text(source: Source, named: Mapping[str, Key]) -> NodeRows:
    def read(table: Table) -> Iterator[NodeRows]:
        header, runs, total = list(table.layout.header), [], 0
        for run in table.runs(len(header)):
            runs.append(run)
            check_limit(table.settings.limits, "max_nodes", total := total + len(run.lines))
        columns = [[cell for run in runs for cell in run.columns[at]] for at in range(len(header))]
        lines = [line for run in runs for line in run.lines]
        rows = _rows_of(header, columns, (table, lines), named, table.settings)
        # A lone word may well be a key. But if edges name it, no node is lost with its row.
        if table.repeated_header and (len(header) == 1) != (header[rows.key_column] in named):
            checks.warn_of_repeated_header(table)
        yield rows._replace(table=table, runs=runs)

    detect = partial(detect_plain, partial(_is_header, source.settings), True)
    table = open_table(source, Method(detect, read, frozenset({"comments", "decimal"})))
    with advising(table.worded):
        return next(read(table))


def _is_header(settings: Settings, row: list[str]) -> bool:
    wanted = str(settings.node_column or 0)
    is_named = not wanted.isdigit() and names.position(row, wanted) is not None
    return is_named or row[0] == "index" or names.key_column(row) is not None


def _rows_of(
    header: list[str],
    columns: list[list[Any]],
    text: tuple[Table, list[int]] | None,
    named: Mapping[str, Key],
    settings: Settings,
) -> NodeRows:
    """`text` is the table and the rows' lines, if the cells are text."""
    if not header:
        return NodeRows([], [])
    is_indexed = text is not None and header[0] == "index" and "#" in text[0].sample.line(1)[:1]
    if is_indexed and settings.node_column is None:  # As Netzschleuder has it.
        at = 0
    else:
        at = key_column_for(header, columns, named.keys(), settings)
    keys = distinct_keys(
        columns[at], text[1] if text else range(1, len(columns[0]) + 1), named, columns
    )
    others = names.field_names(header, [n for n in range(len(header)) if n != at], set())
    fields = {name: columns[n] for n, name in others.items()}
    if text:
        fields = typed_fields(fields, text[1], text[0], settings.node_types)
    return NodeRows(keys, labels_of(fields) if fields else [None] * len(keys), at, others)
