"""Taking down a table's form and notes while it is read."""

from __future__ import annotations

import re
from collections.abc import Callable, Container, Iterator, Mapping, Sequence
from functools import partial
from itertools import chain, islice
from typing import Any, NamedTuple, TypeAlias

from fgraph.codecs.tables import cells
from fgraph.codecs.tables.cell_values import marks
from fgraph.codecs.tables.layout import Roles
from fgraph.codecs.tables.opening import advising
from fgraph.codecs.tables.packed import Packed
from fgraph.codecs.tables.read import edges
from fgraph.codecs.tables.read.nodes import NodeRows
from fgraph.codecs.tables.spelling import forms
from fgraph.codecs.tables.spelling.forms import BLANK, LITERAL, PLACES, Column, Form
from fgraph.codecs.tables.table import Run, Table
from fgraph.core.listing import Listing, content_of, skeleton_of
from fgraph.core.values import INVERSE, Key

# By column, to how many decimals an earlier version filled its numbers up. None leaves all at 0.
Places: TypeAlias = Mapping[str, int] | None
_Parts: TypeAlias = Sequence[Sequence[str]]  # A column's cells, run by run.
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
    edge_lines: Sequence[Sequence[int]] = ()  # Where the rows stand in the file, run by run.
    node_lines: Sequence[Sequence[int]] = ()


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
        # Keys stand in their cells as they are, unless they need a guard or have got a prefix.
        keys = content_of(listing).keys or ()
        are_plain = not (roles.sides or counts) and list(map(cells.guarded, keys)) == keys
        plain = (forms.SOURCE, forms.TARGET, LITERAL) if are_plain else (LITERAL,)
        of_edges = _spelling(table, runs, _ids(roles), _edge_values(listing), edge_places, plain)
    lines = [run.lines for run in runs] if roles.node_key is None else []
    if nodes is None:
        return Recording(listing, of_edges, edge_lines=lines)
    of_nodes, node_lines = _of_nodes(nodes, node_places), [run.lines for run in nodes.runs]
    return Recording(listing, of_edges, of_nodes, nodes.keys, lines, node_lines)


def _ids(roles: Roles) -> list[str]:
    ids: dict[int | None, str] = {at: f".{name}" for at, name in roles.fields.items()}
    ids |= {roles.weight: forms.WEIGHT, roles.direction: forms.DIRECTION, roles.literal: LITERAL}
    ids |= {roles.source: forms.SOURCE, roles.target: forms.TARGET}
    return [ids.get(at, forms.INDEX) for at in range(roles.width)]


def _edge_values(listing: Listing) -> Callable[[str, int], Any]:
    keys, ends = content_of(listing).keys or (), skeleton_of(listing).ends
    labels = content_of(listing).labels or [None] * len(ends)

    def value(id: str, edge: int) -> Any:
        if id in (forms.SOURCE, forms.TARGET):
            return keys[ends[2 * edge if id == forms.SOURCE else 2 * edge + 1]]
        if id == forms.DIRECTION:
            return "Directed" if labels[2 * edge + 1] is INVERSE else "Undirected"
        return (labels[2 * edge] or {}).get(id[1:]) if id.startswith(".") else None

    return value


def _of_nodes(nodes: NodeRows, places: Places) -> Spelling:
    if nodes.table is None:
        return Spelling()

    def value(id: str, row: int) -> Any:
        return nodes.keys[row] if id == forms.KEY else (nodes.labels[row] or {}).get(id[1:])

    width = len(nodes.table.layout.header)
    ids = [f".{nodes.fields[at]}" if at in nodes.fields else forms.KEY for at in range(width)]
    return _spelling(nodes.table, nodes.runs, ids, value, places)


def _spelling(
    table: Table,
    runs: Sequence[Run],
    ids: Sequence[str],
    value: Callable[[str, int], Any],
    places: Places,
    plain: Container[str] = (),
) -> Spelling:
    """`value(id, row)` is what was read from a cell. The `plain` columns need no notes."""
    header = table.layout.header
    rows = [(line, row) for line, row in table.first_rows() if row != list(header)]
    if not (header or rows):
        return Spelling()
    typed = [(table.sample.line(line), row) for line, row in rows]
    columns, notes = [], dict[int, dict[str, Any]]()
    for at, id in enumerate(ids):
        parts = [] if id in plain else [run.written[at] for run in runs]
        own = partial(value, id)
        decimal = table.settings.decimal or _decimal(parts, own)
        filled = 0 if places is None else places[id] if id in places else _places(parts, own)
        column = Column(id, header[at] if header else "", decimal, _is_quoted(typed, at), filled)
        columns.append(column)
        is_odd: dict[str, bool] = {}
        declared = table.settings.node_types if forms.KEY in ids else table.settings.edge_types
        are_digits_odd = declared.get(column.field or "") == "boolean"
        for row, text in (
            enumerate(chain(*parts)) if are_digits_odd else _cells_to_check(parts, column)
        ):
            if text not in is_odd or text == "NA":  # To R, that is text only in quotes.
                is_odd[text] = column.spelled(own(row)) != text
            if is_odd[text]:
                notes.setdefault(row, {})[id] = text
    columns += [Column(BLANK, "")] * (len(rows[0][1] if rows else header) - len(ids))
    first_row = rows[0][0] if rows else table.sample.first + len(table.sample.lines)
    return Spelling(_form(table, tuple(columns), typed, first_row), notes)


def _cells_to_check(parts: _Parts, column: Column) -> Iterator[tuple[int, str]]:
    """Yield the rows and cells of a column, but for those that we would plainly spell alike."""
    fraction = (
        rf"\.[0-9]{{{column.places}}}(?:[0-9]*[1-9])?" if column.places else r"(?:\.[0-9]*[1-9])?"
    )
    number = rf"(?!-0\.?0*$|-?0\.0000|.{{17}}|[0-9]{{16}})-?(?:0|[1-9][0-9]*){fraction}"
    word = r"(?!(?i:true|false|nan?|null|inf|infinity)$)[A-Za-z][\w ]*"
    other = re.compile(rf"(?m)^(?!(?:{word}|{number if column.decimal != ',' else word}|)$).*")
    first = 0
    for part in parts:
        if isinstance(part, Packed) and column.field is not None:
            lines, row, seen = part.as_lines(), first, 0
            for found in other.finditer(lines):
                row, seen = row + lines.count("\n", seen, found.start()), found.start()
                yield row, found[0]
        else:
            yield from enumerate(part, first)
        first += len(part)


def _numbers(parts: _Parts, value: Callable[[int], Any], pattern: str) -> Iterator[str]:
    """Yield the distinct cells that match a pattern, and that were read as numbers."""
    seen, first, wanted = set[str](), 0, re.compile(pattern)
    for part in parts:
        if wanted.search(part.as_lines() if isinstance(part, Packed) else "".join(part)):
            for row, text in enumerate(part, first):
                if text not in seen and wanted.search(text):
                    seen.add(text)
                    if type(value(row)) in (int, float):
                        yield text
        first += len(part)


def _decimal(parts: _Parts, value: Callable[[int], Any]) -> str | None:
    found = None
    for text in _numbers(parts, value, "[.,]"):
        found = marks(text)[:1] or found
        if len(marks(text)) == 1:
            break
    return found


def _places(parts: _Parts, value: Callable[[int], Any]) -> int:
    """Return the fewest decimals that any number has, if there are enough to make it a habit."""
    found = [re.search(r"[.,]([0-9]+)$", x) for x in islice(_numbers(parts, value, "."), 1000)]
    fewest = min((len(match[1]) if match else 0 for match in found), default=0)
    return fewest if len(found) >= 100 and fewest in PLACES else 0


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
