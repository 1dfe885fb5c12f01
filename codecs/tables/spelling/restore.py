"""Writing a graph's edge table and node table in the form in which they were read."""

from __future__ import annotations

import ast
import re
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

from fgraph.codecs.kit import attributes
from fgraph.codecs.streams import Settings, split_text
from fgraph.codecs.tables import cells, csv
from fgraph.codecs.tables.cell_values import as_declared_type
from fgraph.codecs.tables.names import (
    DIRECTIONS,
    HEADER_COMMENT,
    has_false_header,
    is_from_r,
    key_name,
)
from fgraph.codecs.tables.spelling.forms import (
    DIRECTION,
    INDEX,
    KEY,
    LITERAL,
    SOURCE,
    TARGET,
    WEIGHT,
    Column,
    Form,
    Note,
)
from fgraph.codecs.tables.workbooks import Cell
from fgraph.core.listing import Listing
from fgraph.core.messages import brief
from fgraph.core.values import thaw

_Values = dict[str, Any]  # One row's, by the IDs of its columns.
_WHOLE = re.compile("0|[1-9][0-9]{0,14}")


class Cells(NamedTuple):
    """A table that is ready to be written: its form, and its cells and their values by column."""

    form: Form
    texts: list[list[str]]
    values: list[list[Any]]

    def as_text(self, settings: Settings) -> bytes:
        form = self.form
        lines = [form.title]
        if form.has_header and form.header:
            lines.append(form.header)
        elif form.has_header:
            names = [cells.guarded(column.name) for column in form.columns]
            names = list(map(cells.on_one_line, names)) if form.header_mark else names
            lines.append(form.header_mark + _line(form, names))
        lines += (_line(form, row) for row in zip(*self.texts))
        return _encoded("".join(lines), form, settings)

    def as_sheet(self) -> list[Sequence[Cell]]:
        """Return the rows for a spreadsheet. Keys are numbers there if all of them could be."""
        form, columns = self.form, list[list[Cell]]()
        for column, texts, values in zip(form.columns, self.texts, self.values):
            if column.field is None and all(map(_WHOLE.fullmatch, texts)):
                values = list(map(int, texts))
            cut = zip(map(cells.unguarded, texts), values)
            columns.append([x if type(x) in (int, float, bool) else text for text, x in cut])
        title = [cells.split(x, form.delimiter) or [x.strip()] for x in split_text(form.title)]
        header = [[column.name for column in form.columns]] if form.has_header else []
        return [*title, *header, *zip(*columns)]


def usual_form(format: str, *ids: str) -> Form:
    """For a table that was never read."""
    columns = tuple(Column(id, "id" if id == KEY else id) for id in ids)
    if format == "edgelist":
        return Form(columns, cells.SPACES, header_mark="# ")
    return Form(columns, "\t" if format == "tsv" else ",", quotes_spaces=True)


def edge_table(
    listing: Listing, form: Form, notes: Sequence[Note], format: str, settings: Settings
) -> Cells:
    """`notes` has one for each edge."""
    ids = csv.node_ids(listing, 1, format, settings)
    links = attributes.links(listing, format, settings)
    literals = _literals(links, ids, form.delimiter) if form.column(LITERAL) else None
    if literals is None:
        form = form.with_columns([column for column in form.columns if column.id != LITERAL])
    rows: list[_Values] = [
        {SOURCE: ids[link.source], TARGET: ids[link.target]}
        | ({LITERAL: literals[at]} if literals else _fields(link.attributes, format, settings))
        for at, link in enumerate(links)
    ]
    # A field named "type" that holds such a word would be taken for the direction.
    needs_direction = any(link.directed != form.directed for link in links) or any(
        id.lower() == ".type" and str(value).lower() in DIRECTIONS
        for row in rows
        for id, value in row.items()
    )
    columns = list(form.columns)
    if needs_direction and not form.column(DIRECTION):
        last_end = max(at for at, column in enumerate(columns) if column.id in (SOURCE, TARGET))
        types = [at for at, column in enumerate(columns) if column.name.lower() == "type"]
        columns.insert(min(last_end + 1, *types, len(columns)), Column(DIRECTION, "type"))
    for row, link, note in zip(rows, links, notes):
        unsaid = note.get(DIRECTION) == "" and link.directed == form.directed
        row[DIRECTION] = None if unsaid else "Directed" if link.directed else "Undirected"
    return _table(form.with_columns(columns), rows, notes, format, settings)


def node_table(
    listing: Listing, form: Form, notes: Mapping[int, Note], format: str, settings: Settings
) -> Cells:
    """`notes` has one for each node that gets a row."""
    ids = csv.node_ids(listing, 1, format, settings)
    labels = attributes.node_attributes(listing)
    rows = [{KEY: ids[node]} | _fields(labels[node], format, settings) for node in notes]
    return _table(form, rows, list(notes.values()), format, settings)


def _fields(label: Mapping[Any, Any], format: str, settings: Settings) -> _Values:
    def text(value: Any) -> str:
        return attributes.as_text(value, format, settings)

    return {
        f".{text(name)}": value if type(value) in (bool, int, float) else text(value)
        for name, value in label.items()
        if value is not None
    }


def _literals(links: list[attributes.Link], ids: list[str], delimiter: str) -> list[str] | None:
    """The labels as networkx writes them, if all would read back that way."""
    texts = [repr(thaw(link.attributes)) for link in links]
    is_plain = len({link.directed for link in links}) < 2
    if delimiter != cells.SPACES:
        rows = ([ids[link.source], ids[link.target], text] for link, text in zip(links, texts))
        is_plain &= all(cells.split(delimiter.join(row), delimiter) == row for row in rows)
    with suppress(ValueError, SyntaxError):
        if is_plain and not any(re.search(r'[\s"]|^[#%]', id) for id in ids):
            return texts if all(type(ast.literal_eval(text)) is dict for text in texts) else None
    return None


def _table(
    form: Form, rows: list[_Values], notes: Sequence[Note], format: str, settings: Settings
) -> Cells:
    used = {id: None for row in rows for id in row if id.startswith(".")}
    extra = [Column(id, id[1:]) for id in used if not form.column(id)]
    columns = [*form.columns, *extra]
    form = form.with_columns(columns)
    if not _needs_no_header(form):
        form = with_header(form)

    has_na = is_from_r((column.name for column in form.columns), form.header or "")
    texts = [
        _cells(column, rows, notes, has_na, format, settings) for column in form.columns if rows
    ]
    values = [[row.get(column.id) for row in rows] for column in form.columns if rows]
    return Cells(_with_clear_header(form, texts), texts, values)


def with_header(form: Form) -> Form:
    """Return a form that has a header, if need be with the names of its fields and roles."""
    if form.has_header:
        return form
    named = [x._replace(name=x.field or x.name or x.id * (x.id != INDEX)) for x in form.columns]
    mark = "# " if form.delimiter == cells.SPACES else ""
    return form._replace(columns=tuple(named), has_header=True, header_mark=mark)


def _with_clear_header(form: Form, texts: list[list[str]]) -> Form:
    """One that no row repeats or could be taken for. `texts` has the cells by column."""
    if form.header_mark:
        is_unclear = HEADER_COMMENT not in form.title and has_false_header(zip(*texts))
        title = form.title + HEADER_COMMENT + form.line_end
        return form._replace(title=title) if is_unclear else form
    names = tuple(column.name for column in form.columns)
    if not (form.has_header and names in zip(*texts)):
        return form
    at = next(at for at, column in enumerate(form.columns) if column.id in (SOURCE, KEY))
    columns = list(form.columns)
    columns[at] = columns[at]._replace(name=key_name({*names, *texts[at]}, names[at]))
    return form.with_columns(columns)


def _needs_no_header(form: Form) -> bool:
    """Whether each field is in the column from whose number it got its name."""
    return all(
        not column.name and column.field in (None, "weight", f"column{at}")
        for at, column in enumerate(form.columns, 1)
    )


def _cells(
    column: Column,
    rows: list[_Values],
    notes: Sequence[Note],
    has_na: bool,
    format: str,
    settings: Settings,
) -> list[str]:
    """With `has_na`, the table's reader will take a bare NA for a missing value."""
    values = [row.get(column.id) for row in rows]
    is_weight = column.id == WEIGHT and KEY not in rows[0]
    if is_weight and not all(x is None or (type(x) in (int, float) and x == x) for x in values):
        attributes.lose_labels(format, "weight that is no number", settings)
        values = [x if type(x) in (int, float) and x == x else None for x in values]
    texts = [
        note[column.id] if column.spells(note.get(column.id), value) else column.spelled(value)
        for value, note in zip(values, notes)
    ]
    for at, value in enumerate(values if column.id != INDEX and not is_weight else ()):
        if value is None and not (has_na and texts[at] == "NA"):
            texts[at] = ""
        elif value == "NA" and (has_na or column.quoted):
            texts[at] = cells.QUOTED_NA
    if column.field and not is_weight:
        given = ["" if x is None else cells.unguarded(text) for x, text in zip(values, texts)]
        declared = (settings.node_types if KEY in rows[0] else settings.edge_types).get(
            column.field
        )
        read = as_declared_type(given, range(len(rows)), declared, column.decimal or ".", ",")
        if read != [None if value == "" else value for value in values]:
            loss = f"types, so {brief(column.field)} will read back changed"
            attributes.lose_labels(format, loss, settings)
    return texts


def _line(form: Form, texts: Iterable[str]) -> str:
    quoted = []
    for at, (column, text) in enumerate(zip(form.columns, texts)):
        needed = column.id != LITERAL and (
            cells.needs_quotes(text, form.delimiter, is_first=not at)
            or (column.quoted and text and text != "NA")
            or text is cells.QUOTED_NA
            or (form.quotes_spaces and cells.looks_parted(text))
        )
        quoted.append(cells.in_quotes(text) if needed else text)
    return (form.delimiter + form.padding).join(quoted) + form.line_end


def _encoded(text: str, form: Form, settings: Settings) -> bytes:
    try:
        return (f"\ufeff{text}" if form.has_mark else text).encode(form.encoding)
    except UnicodeEncodeError as error:
        if form.encoding != "utf-8":
            cause = f"{form.encoding} has no {brief(error.object[error.start])}"
            settings.warn("encoding", f"{cause}, so the table was written as UTF-8")
        has_mark = form.has_mark or form.encoding != "utf-8"
        return (f"\ufeff{text}" if has_mark else text).encode(errors="backslashreplace")
