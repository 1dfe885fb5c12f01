"""Taking down a table's form and notes while it is read."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from itertools import compress, count
from typing import Any

from fgraph.codecs.streams import Settings, Source
from fgraph.codecs.tables import cells
from fgraph.codecs.tables.cell_values import marks
from fgraph.codecs.tables.dialect import Run, Table
from fgraph.codecs.tables.spelling.forms import BLANK, LITERAL, PLACES, Column, Form


class Transcript:
    """One table's. `form` stays None if the file has neither a header nor a row."""

    def __init__(self) -> None:
        self.form: Form | None = None
        self.notes: dict[int, dict[str, Any]] = {}  # By row, from 0.
        self.rows = 0
        # By column, for a table that follows another in a history. None leaves them all at 0.
        self.places: dict[str, int] | None = None
        self._columns: list[list[str]] = []

    def record(self, run: Run) -> None:
        self._columns = self._columns or [[] for _ in run.written]
        for column, more in zip(self._columns, run.written):
            column += more
        self.rows += len(run.lines)

    def finish(
        self,
        table: Table,
        source: Source,
        ids: Sequence[str],
        value: Callable[[int, str], Any],
        directed: bool = False,
    ) -> None:
        """`value(row, id)` is what was read from a cell."""
        if not (table.header or table.sample):
            return
        sample = [(table.lines.get(line, ""), row) for line, row in table.sample]
        columns = []
        for at, id in enumerate(ids):
            texts = self._columns[at] if self._columns else []
            distinct = dict(zip(texts, range(self.rows)))
            values = {text: value(row, id) for text, row in distinct.items()}
            name = table.header[at] if table.header else ""
            decimal = source.settings.decimal or _decimal(values)
            places = 0 if self.places is None else self.places.get(id)
            places = _places(values) if places is None else places
            columns.append(column := Column(id, name, decimal, _is_quoted(sample, at), places))
            odd = {
                text for text, x in values.items() if id != LITERAL and column.spelled(x) != text
            }
            for row in compress(count(), map(odd.__contains__, texts)) if odd else ():
                self.notes.setdefault(row, {})[id] = texts[row]
        widest = len(table.sample[0][1] if table.sample else table.header or ())
        columns += [Column(BLANK, "")] * (widest - len(ids))
        self._columns.clear()
        self.form = _form(table, source, tuple(columns), sample)._replace(directed=directed)


@dataclass(frozen=True, kw_only=True)
class Transcribing(Settings):
    """Settings under which a table's reader fills in these."""

    of_edges: Transcript = field(default_factory=Transcript)
    of_nodes: Transcript = field(default_factory=Transcript)


def _decimal(values: dict[str, Any]) -> str | None:
    found = None
    for text, value in values.items():
        if type(value) in (int, float) and ("." in text or "," in text):
            found = marks(text)[:1] or found
            if len(marks(text)) == 1:
                break
    return found


def _places(values: dict[str, Any]) -> int:
    """The fewest decimals that any number has, where there are enough for it to be a habit."""
    numbers = [text for text, value in values.items() if type(value) in (int, float)]
    found = [re.search(r"[.,]([0-9]+)$", text) for text in numbers[:1000]]
    fewest = min((len(match[1]) if match else 0 for match in found), default=0)
    return fewest if len(numbers) >= 100 and fewest in PLACES else 0


def _is_quoted(sample: list[tuple[str, list[str]]], at: int) -> bool:
    """Whether a column's cells have quotes that they do not need."""
    plain = [(line, row[at]) for line, row in sample if row[at:] and row[at].isalnum()]
    plain = [(line, cell) for line, cell in plain if cell != "NA" or cell is cells.QUOTED_NA]
    return bool(plain) and all(f'"{cell}"' in line for line, cell in plain)


def _form(
    table: Table, source: Source, columns: tuple[Column, ...], sample: list[tuple[str, list[str]]]
) -> Form:
    lines, delimiter = table.lines, table.delimiter
    first_row = table.sample[0][0] if table.sample else max(lines, default=0) + 1
    top = table.header_line or first_row
    ending = re.search(r"\r\n|\r|\n", "".join(lines.values()))
    line_end = ending[0] if ending else "\n"
    header = "".join(text for number, text in lines.items() if top <= number < first_row)
    mark = re.match(rf"\s*[{cells.COMMENT_MARKS}]+ *", header)
    is_comment = mark and table.header and not table.header[0].startswith(mark[0].strip())
    spaced = [
        f'"{cell}"' in line
        for line, row in sample
        for cell in row
        if re.fullmatch(r"\w+( \w+)+", cell)
    ]
    is_padded = bool(sample) and all(
        0 < line.count(delimiter) == line.count(f"{delimiter} ") for line, _ in sample
    )
    return Form(
        columns,
        delimiter,
        has_header=table.header is not None,
        header_mark=mark[0] if mark and is_comment else "",
        header=header.rstrip("\r\n") + line_end if header else None,
        title="".join(text for number, text in lines.items() if number < top),
        padding=" " if is_padded and delimiter != cells.SPACES else "",
        quotes_spaces=all(spaced) if spaced else table.header is None,
        line_end=line_end,
        encoding=source.encoding,
        has_mark=source.has_mark,
    )
