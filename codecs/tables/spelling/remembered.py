"""Reading a table with the options that an earlier version of it needed, as far as they fit."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from fgraph.codecs.streams import BLOCK, Settings, Source
from fgraph.codecs.tables import cells, names
from fgraph.codecs.tables.detect import detect_graph
from fgraph.codecs.tables.layout import Layout, Roles
from fgraph.codecs.tables.sample import Sample
from fgraph.codecs.tables.spelling.forms import SOURCE, TARGET, WEIGHT, Form
from fgraph.core.messages import FormatError, Option, brief
from fgraph.core.values import NO_META

_COLUMNS = {"source_column": SOURCE, "target_column": TARGET, "weight_column": WEIGHT}
_DIALECT = {"delimiter", "decimal"}
_LAYOUT = {*_COLUMNS, *_DIALECT, "header", "skip_rows"}
_REMEMBERED = _LAYOUT | {"comments", "directed", "encoding", "node_column", "sheet"}


class Memory(NamedTuple):
    """The options that the last version of a table needed, but for those given anew."""

    options: Mapping[str, Any] = NO_META
    form: Form | None = None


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


def recall(source: Source, memory: Memory) -> tuple[Sample, dict[str, Any]]:
    """Put those options into the source's settings that fit its sample, and return both."""
    options = dict(memory.options)
    encoding = options.pop("encoding", None)
    if encoding:  # The file may have been saved as UTF-8 since, unless it has UTF-16's zeros.
        source.peek(BLOCK)
        name = "encoding" if 0 in source.data else "legacy_encoding"
        source.settings = replace(source.settings, **{name: encoding})
    sample = Sample(source, max(source.settings.skip_rows, options.get("skip_rows", 0)))
    if options and _has_become_another_kind(sample, source.settings, options, memory.form):
        return sample, {}
    unfit = set()
    if memory.form and _LAYOUT & options.keys():
        unfit = _unfit(sample, source.settings, options, memory.form)
    if dropped := [str(Option(name)) for name in options if name in unfit]:
        source.settings.warn(
            "remembered",
            f"{source.name} is laid out differently, so it was read without the last commit's "
            + " and ".join(dropped),
        )
    options = {name: value for name, value in options.items() if name not in unfit}
    source.settings = replace(source.settings, **options)
    return sample, options | ({"encoding": encoding} if encoding else {})


def _tried(
    sample: Sample, settings: Settings, options: Mapping[str, Any], without: Collection[str] = ()
) -> Layout | None:
    kept = {name: value for name, value in options.items() if name not in without}
    found = detect_graph(sample, replace(settings, **kept))
    return found if isinstance(found, Layout) else None


def _has_become_another_kind(
    sample: Sample, settings: Settings, options: Mapping[str, Any], form: Form | None
) -> bool:
    """Tell whether the file is a matrix or lists, to which a table's options do not apply."""
    plain = _tried(sample, settings, {})
    if plain is None or isinstance(plain.body, Roles):
        return False
    old = _tried(sample, settings, options)
    if not (old and form and isinstance(old.body, Roles)):
        return True
    names_now = plain.header or old.header
    ends = {column.name for column in form.columns if column.id in (SOURCE, TARGET)}
    has_same_header = ends <= set(names_now) if form.has_header else not names_now
    return not (has_same_header and old.body.width == len(form.columns))


def _unfit(sample: Sample, settings: Settings, options: dict[str, Any], form: Form) -> set[str]:
    ends = {column.name for column in form.columns if column.id in (SOURCE, TARGET)}
    dispensable: list[set[str]] = [set(), {"skip_rows"}, _DIALECT, {"skip_rows", *_DIALECT}]
    for without in dispensable if form.has_header else ():
        if (layout := _tried(sample, settings, options, without)) and ends <= set(layout.header):
            return without
    plain = _tried(sample, settings, options, _LAYOUT)
    if plain and plain.header and names.is_header(Settings(), list(plain.header)):
        return _LAYOUT
    if layout := _tried(sample, settings, options):
        _doubt_title(sample, layout, options.get("skip_rows", 0), form, settings)
        return set()
    rows = sample.rows(options.get("delimiter", ","), options.get("skip_rows", 0) + 1, True)
    return _DIALECT if "delimiter" in options and rows and len(rows[0][1]) < 2 else set()


def _doubt_title(
    sample: Sample, layout: Layout, skipped: int, form: Form, settings: Settings
) -> None:
    for number, line in sample.numbered():
        if number > skipped:
            break
        row = cells.split(line, layout.delimiter) or ()
        if line not in form.title and len(row) == len(form.columns):
            note = f"line {number} was skipped as in the last commit"
            settings.warn("remembered", f"{note}; {Option('skip_rows', 0)} reads it")
