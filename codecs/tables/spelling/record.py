"""Taking down a table's form and notes while it is read."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from itertools import chain, compress, count
from typing import Any, NamedTuple, TypeAlias

from fgraph.codecs.tables import cells
from fgraph.codecs.tables.cell_values import marks
from fgraph.codecs.tables.layout import Roles
from fgraph.codecs.tables.opening import advising
from fgraph.codecs.tables.read import edges
from fgraph.codecs.tables.read.nodes import NodeRows
from fgraph.codecs.tables.spelling import forms
from fgraph.codecs.tables.spelling.forms import BLANK, LITERAL, PLACES, Column, Form
from fgraph.codecs.tables.table import Run, Table
from fgraph.core.listing import Listing, content_of, skeleton_of
from fgraph.core.values import INVERSE, Key

# By column, to how many decimals an earlier version filled its numbers up. None leaves all at 0.
Places: TypeAlias = Mapping[str, int] | None
_Typed: TypeAlias = list[tuple[str, list[str]]]  # The first rows: as typed, and as cells.


class Spelling(NamedTuple):
    """How a table was written. It has no `form` if we could not write it so again."""

    form: Form | None = None
    notes: Mapping[int, dict[str, Any]] = {}  # By row, from 0.


class Recording(NamedTuple):
    listing: Listing
    edges: Spelling = Spelling()
    nodes: Spelling = Spelling()
    listed: Sequence[Key] = ()  # The keys of the rows of the table of nodes.


def read_with_spelling(table: Table, edge_places: Places, node_places: Places) -> Recording:
    """Read a table of edges, and take down how it and its table of nodes are written."""
    runs: list[Run] = []

    def kept(run: Run) -> Run:
        runs.append(run)
        return run

    with advising(table.worded):
        listing, nodes = edges.read(table, map(kept, edges.runs_of(table)))
    roles, counts = edges.roles_in(table), table.layout.counts
    of_edges = Spelling()
    if roles.node_key is None and not (counts and counts.node_lines):
        of_edges = _spelling(table, runs, _ids(roles), _edge_values(listing), edge_places)
    if nodes is None:
        return Recording(listing, of_edges)
    return Recording(listing, of_edges, _of_nodes(nodes, node_places), nodes.keys)


def _ids(roles: Roles) -> list[str]:
    ids: dict[int | None, str] = {at: f".{name}" for at, name in roles.fields.items()}
    ids |= {roles.weight: forms.WEIGHT, roles.direction: forms.DIRECTION, roles.literal: LITERAL}
    ids |= {roles.source: forms.SOURCE, roles.target: forms.TARGET}
    return [ids.get(at, forms.INDEX) for at in range(roles.width)]


def _edge_values(listing: Listing) -> Callable[[int, str], Any]:
    keys, ends = content_of(listing).keys or (), skeleton_of(listing).ends
    labels = content_of(listing).labels or [None] * len(ends)

    def value(edge: int, id: str) -> Any:
        if id in (forms.SOURCE, forms.TARGET):
            return keys[ends[2 * edge if id == forms.SOURCE else 2 * edge + 1]]
        if id == forms.DIRECTION:
            return "Directed" if labels[2 * edge + 1] is INVERSE else "Undirected"
        return (labels[2 * edge] or {}).get(id[1:]) if id.startswith(".") else None

    return value


def _of_nodes(nodes: NodeRows, places: Places) -> Spelling:
    if nodes.table is None:
        return Spelling()

    def value(row: int, id: str) -> Any:
        return nodes.keys[row] if id == forms.KEY else (nodes.labels[row] or {}).get(id[1:])

    width = len(nodes.table.layout.header)
    ids = [f".{nodes.fields[at]}" if at in nodes.fields else forms.KEY for at in range(width)]
    return _spelling(nodes.table, nodes.runs, ids, value, places)


def _spelling(
    table: Table,
    runs: Sequence[Run],
    ids: Sequence[str],
    value: Callable[[int, str], Any],
    places: Places,
) -> Spelling:
    """`value(row, id)` is what was read from a cell."""
    header = table.layout.header
    rows = [(line, row) for line, row in table.first_rows() if row != list(header)]
    if not (header or rows):
        return Spelling()
    typed = [(table.sample.line(line), row) for line, row in rows]
    columns, notes = [], dict[int, dict[str, Any]]()
    for at, id in enumerate(ids):
        texts = list(chain.from_iterable(run.written[at] for run in runs))
        values = {text: value(row, id) for text, row in dict(zip(texts, count())).items()}
        decimal = table.settings.decimal or _decimal(values)
        filled = 0 if places is None else places[id] if id in places else _places(values)
        column = Column(id, header[at] if header else "", decimal, _is_quoted(typed, at), filled)
        columns.append(column)
        odd = {text for text, x in values.items() if id != LITERAL and column.spelled(x) != text}
        if odd:
            for row in compress(count(), map(odd.__contains__, texts)):
                notes.setdefault(row, {})[id] = texts[row]
    columns += [Column(BLANK, "")] * (len(rows[0][1] if rows else header) - len(ids))
    first_row = rows[0][0] if rows else table.sample.first + len(table.sample.lines)
    return Spelling(_form(table, tuple(columns), typed, first_row), notes)


def _decimal(values: dict[str, Any]) -> str | None:
    found = None
    for text, value in values.items():
        if type(value) in (int, float) and ("." in text or "," in text):
            found = marks(text)[:1] or found
            if len(marks(text)) == 1:
                break
    return found


def _places(values: dict[str, Any]) -> int:
    """Return the fewest decimals that any number has, if there are enough to make it a habit."""
    numbers = [text for text, value in values.items() if type(value) in (int, float)]
    found = [re.search(r"[.,]([0-9]+)$", text) for text in numbers[:1000]]
    fewest = min((len(match[1]) if match else 0 for match in found), default=0)
    return fewest if len(numbers) >= 100 and fewest in PLACES else 0


def _is_quoted(typed: _Typed, at: int) -> bool:
    """Tell whether a column's cells have quotes that they do not need."""
    plain = [(line, row[at]) for line, row in typed if row[at:] and row[at].isalnum()]
    plain = [(line, cell) for line, cell in plain if cell != "NA" or cell is cells.QUOTED_NA]
    return bool(plain) and all(f'"{cell}"' in line for line, cell in plain)


def _form(table: Table, columns: tuple[Column, ...], typed: _Typed, first_row: int) -> Form:
    layout, sample, skipped = table.layout, table.sample, table.settings.skip_rows
    delimiter, top = layout.delimiter, layout.header_line or first_row
    ending = re.search(r"\r\n|\r|\n", sample.joined)
    line_end = ending[0] if ending else "\n"
    start, _ = next(sample.numbered(skipped + 1), (top, ""))
    above = (number for number in range(sample.first, top) if not skipped < number < start)
    header = "".join(map(sample.line, range(top, first_row)))
    mark = re.match(rf"\s*[{cells.COMMENT_MARKS}]+ *", header)
    spaced = [
        f'"{cell}"' in line
        for line, row in typed
        for cell in row
        if re.fullmatch(r"\w+( \w+)+", cell)
    ]
    is_padded = bool(typed) and all(
        0 < line.count(delimiter) == line.count(f"{delimiter} ") for line, _ in typed
    )
    return Form(
        columns,
        delimiter,
        has_header=bool(layout.header),
        header_mark=mark[0] if mark and layout.has_header_in_comment else "",
        header=header.rstrip("\r\n") + line_end if header else None,
        title="".join(map(sample.line, above)),
        directed=bool(layout.directed),
        padding=" " if is_padded and delimiter != cells.SPACES else "",
        quotes_spaces=all(spaced) if spaced else not layout.header,
        line_end=line_end,
        encoding=table.source.encoding,
        has_mark=table.source.has_mark,
    )
