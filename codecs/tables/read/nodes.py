"""The table with a row for each node, which goes beside a table of edges."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence, Set
from dataclasses import replace
from itertools import repeat
from operator import is_
from typing import Any, NamedTuple

from fgraph.codecs.streams import Settings, Source, opened
from fgraph.codecs.tables import arrow, cells, doubts, roles
from fgraph.codecs.tables.cell_values import typed
from fgraph.codecs.tables.dialect import Table, read_table
from fgraph.codecs.tables.spelling import forms
from fgraph.codecs.tables.spelling.record import Transcribing
from fgraph.core.listing import (
    Builder,
    Listing,
    Skeleton,
    content_of,
    listing_from,
    skeleton_of,
    unless_blank,
)
from fgraph.core.messages import FormatError, brief, check_limit
from fgraph.core.values import FrozenDict, Key, Label


class _Cells(NamedTuple):
    header: list[str]
    columns: list[list[Any]]
    lines: Sequence[int]
    table: Table | None  # None if the cells have types of their own.


def add_nodes(builder: Builder, settings: Settings) -> None:
    """Declare the nodes of `settings.nodes`, once the builder has the edges."""
    for key, label in _node_rows(builder.numbers, settings):
        builder.add_node(key, label)


def with_nodes(listing: Listing, settings: Settings) -> Listing:
    """The same for a whole listing, whose nodes keep their places and their own attributes."""
    if settings.nodes is None:
        return listing
    labels = dict(zip(listing.keys, content_of(listing).node_labels or repeat(None)))
    for key, label in _node_rows(listing.keys, settings):
        labels[key] = FrozenDict({**(labels.get(key) or {}), **(label or {})}) or None
    keys, node_labels = list(labels) or None, unless_blank(list(labels.values()))
    content = content_of(listing)._replace(keys=keys, node_labels=node_labels)
    return listing_from(Skeleton(len(labels), skeleton_of(listing).ends), content)


def _node_rows(known: Iterable[Key], settings: Settings) -> list[tuple[Key, Label]]:
    """A key that is spelled as a known one is that one, whatever their types."""
    if settings.nodes is None:
        return []
    named = {str(key): key for key in known}
    with opened(settings.nodes, replace(settings, skip_rows=0, delimiter=None)) as source:
        header, columns, lines, table = found = _read(source)
        if not header:
            return []
        at = _key_column(found, named.keys(), settings)
        keys = _keys(columns[at], lines, named)
        # A lone word may well be a key. But if edges name it, no node is lost with its row.
        if table and table.repeats and (len(header) == 1) != (header[at] in named):
            doubts.doubt_repeat(table, settings)
        names = roles.field_names(header, [n for n in range(len(header)) if n != at], set())
        fields = {name: columns[n] for n, name in names.items()}
        if table:
            fields = typed_fields(fields, lines, table, settings)
        if table and isinstance(settings, Transcribing):
            ids = [f".{names[n]}" if n in names else forms.KEY for n in range(len(header))]
            values = {forms.KEY: list(keys)} | {f".{name}": fields[name] for name in fields}
            settings.of_nodes.finish(table, source, ids, lambda row, id: values[id][row])
    return list(zip(keys, labels_of(fields) if fields else repeat(None)))


def add_typed_nodes(
    header: list[str],
    columns: list[list[Any]],
    index: list[int] | None,
    builder: Builder,
    settings: Settings,
) -> None:
    """From columns of frozen values. Row numbers in `index` are the keys if only they can be."""
    if index is not None:
        header, columns = [*header, "index"], [*columns, index]
    if not columns:
        return
    named, rows = {str(key): key for key in builder.numbers}, range(1, len(columns[0]) + 1)
    # A column of whole numbers turns into floats when it has a gap, and they are still the same.
    known = {key: key for key in builder.numbers}
    spelled = [[known.get(x, x) if isinstance(x, int | float) else x for x in c] for c in columns]
    at = _key_column(_Cells(header, spelled, rows, None), named.keys(), settings)
    is_guess = settings.node_column is None and roles.key_column(header[:-1]) is None
    if is_guess and index is not None and spelled[at] != index and known.keys() <= set(index):
        note = f"the nodes were keyed by {brief(header[at])}, though the index fits too"
        settings.warn("key", f"{note}; see --node-column, or name the index")
    own = range(len(header) if index is None else len(header) - 1)
    names = roles.field_names(header, [n for n in own if n != at], set())
    fields = {name: columns[n] for n, name in names.items()}
    keys = _keys(spelled[at], rows, named if len(named) == len(known) else {})
    builder.add_nodes(keys, labels_of(fields) if fields else repeat(None))


def _keys(column: list[Any], lines: Sequence[int], named: Mapping[str, Key]) -> list[Key]:
    keys: dict[Key, int] = {}
    for cell, line in zip(column, lines):
        key = named.get(str(cell), cell)
        if (
            not isinstance(cell, Hashable)
            or cell in ("", None)
            or keys.setdefault(key, line) != line
        ):
            cause = f"the key {brief(cell)} is empty, or was given before; see --node-column"
            raise FormatError(cause, line=line)
    return list(keys)


def typed_fields(
    fields: dict[str, list[str]], lines: Sequence[int], table: Table, settings: Settings
) -> dict[str, list[Any]]:
    if forms.is_from_r(table.header or (), table.lines.get(table.header_line or 0, "")):
        fields = {
            name: ["" if cell == "NA" and cell is not cells.QUOTED_NA else cell for cell in column]
            for name, column in fields.items()
        }
    mark, delimiter = settings.decimal, table.delimiter
    return {name: typed(column, lines, mark, delimiter) for name, column in fields.items()}


def labels_of(fields: dict[str, list[Any]]) -> Iterator[FrozenDict | None]:
    rows = zip(*fields.values())
    if not any(any(map(is_, column, repeat(None))) for column in fields.values()):
        return map(FrozenDict, map(zip, repeat(fields), rows))
    return (
        FrozenDict({name: x for name, x in zip(fields, row) if x is not None}) or None
        for row in rows
    )


def _read(source: Source) -> _Cells:
    settings = source.settings
    if source.peek(4) and source.data.startswith(arrow.MAGIC):
        header, columns = arrow.read_columns(source, "max_nodes")
        return _Cells(header, columns, range(1, len(columns[0]) + 1 if columns else 0), None)

    def is_header(row: list[str]) -> bool:
        wanted = [str(settings.node_column)] if settings.node_column else []
        is_named = any(
            not name.isdigit() and roles.position(row, name) is not None for name in wanted
        )
        return is_named or row[0] == "index" or roles.key_column(row) is not None

    table = read_table(source, is_header, header=True)
    header = table.header or []
    lines: list[int] = []
    columns = [[] for _ in header]
    for run in table.runs(len(header)):
        lines += run.lines
        check_limit(settings.limits, "max_nodes", len(lines))
        for column, more in zip(columns, run.columns):
            column += more
        if isinstance(settings, Transcribing):
            settings.of_nodes.record(run)
    return _Cells(header, columns, lines, table)


def _key_column(found: _Cells, ends: Set[str], settings: Settings) -> int:
    """The usual one, unless the edges plainly use another."""
    header, columns, _, table = found
    if settings.node_column is not None:
        return int(roles.chosen(header, len(header), settings.node_column, None))
    if header[0] == "index" and table and table.comments:  # As Netzschleuder has it.
        return 0
    usual = roles.key_column(header) or 0
    known = ends & set(map(str, columns[usual]))
    if len(known) == len(ends) or not found.lines:
        return usual
    for at, column in enumerate(columns):
        if len(texts := set(map(str, column))) == len(column) and texts >= ends:
            name, other = brief(header[usual]), brief(header[at])
            if known:
                cause = f"the column {name} has only some of the edges' ends, and {other} has all"
                raise FormatError(f"{cause}; name the key with --node-column")
            settings.warn("key", f"the nodes were keyed by {other}, not {name}; see --node-column")
            return at
    if not known:
        settings.warn("key", "no edge names any node of the node table; see --node-column")
    return usual
