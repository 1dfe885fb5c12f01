"""Reading a table with the options that an earlier version of it needed, as far as they fit."""

from __future__ import annotations

import io
from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from fgraph.codecs.streams import BLOCK, Settings, Source
from fgraph.codecs.tables import cells, roles
from fgraph.codecs.tables.dialect import Table, read_table
from fgraph.codecs.tables.spelling.forms import SOURCE, TARGET, WEIGHT, Form
from fgraph.core.messages import FormatError, brief

_COLUMNS = {"source_column": SOURCE, "target_column": TARGET, "weight_column": WEIGHT}
_DIALECT = {"delimiter", "decimal"}
_LAYOUT = {*_COLUMNS, *_DIALECT, "header", "skip_rows"}
_REMEMBERED = _LAYOUT | {"comments", "directed", "encoding", "node_column"}


def to_remember(options: Mapping[str, Any], form: Form | None) -> dict[str, Any]:
    """A column that was given by number is remembered by name, since columns may move."""
    kept = {name: x for name, x in sorted(options.items()) if name in _REMEMBERED and x is not None}
    for option, id in _COLUMNS.items():
        column = form.column(id) if form and option in kept else None
        if column and column.name and not column.name.isdigit():
            kept[option] = column.name
    return kept


def check(options: Mapping[str, Any]) -> None:
    """No other option may come from a store, least of all one that names a file."""
    if strays := [name for name in options if name not in _REMEMBERED]:
        raise FormatError(f"the option {brief(strays[0])} is never remembered")


def recall(source: Source, options: Mapping[str, Any], form: Form | None) -> dict[str, Any]:
    """Put those options into the source's settings that fit its first lines, and return them."""
    source.peek(BLOCK)
    options = dict(options)
    encoding = options.pop("encoding", None)
    if encoding:  # The file may have been saved as UTF-8 since, unless it has UTF-16's zeros.
        name = "encoding" if 0 in source.data else "legacy_encoding"
        source.settings = replace(source.settings, **{name: encoding})
    unfit = _unfit(source, options, form) if form and _LAYOUT & options.keys() else set()
    if flags := [f"--{name.replace('_', '-')}" for name in options if name in unfit]:
        source.settings.warn(
            "remembered",
            f"{source.name} is laid out differently, so it was read without the last commit's "
            + " and ".join(flags),
        )
    options = {name: value for name, value in options.items() if name not in unfit}
    source.settings = replace(source.settings, **options)
    return options | ({"encoding": encoding} if encoding else {})


def _unfit(source: Source, options: dict[str, Any], form: Form) -> set[str]:
    def tried(without: set[str]) -> Table | None:
        kept = {name: value for name, value in options.items() if name not in without}
        settings = replace(source.settings, quiet=True, warned={}, **kept)
        head = source.data[: source.whole_lines() if len(source.data) >= BLOCK else None]
        trial = Source(io.BytesIO(head), source.name, settings)
        try:
            return read_table(trial, partial(roles.is_header, settings), settings.header)
        except FormatError:
            return None

    ends = {column.name for column in form.columns if column.id in (SOURCE, TARGET)}
    dispensable: list[set[str]] = [set(), {"skip_rows"}, _DIALECT, {"skip_rows", *_DIALECT}]
    for without in dispensable if form.has_header else ():
        if (table := tried(without)) and ends <= set(table.header or ()):
            return without
    if (plain := tried(_LAYOUT)) and plain.header and roles.is_header(Settings(), plain.header):
        return _LAYOUT
    table = tried(set())
    if table and table.sample and len(table.sample[0][1]) < 2:
        return _DIALECT
    if table:
        _doubt_title(source, table, options.get("skip_rows", 0), form)
    return set()


def _doubt_title(source: Source, table: Table, skipped: int, form: Form) -> None:
    for number, line in table.lines.items():
        row = cells.split(line, table.delimiter) or ()
        if number <= skipped and line not in form.title and len(row) == len(form.columns):
            note = f"line {number} was skipped as in the last commit; --skip-rows 0 reads it"
            source.settings.warn("remembered", note)
