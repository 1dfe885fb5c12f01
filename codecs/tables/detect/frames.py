"""If some rows are a matrix, where do its title, its margin and its names stand?"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from fgraph.codecs.tables import names
from fgraph.codecs.tables.cell_values import marks
from fgraph.codecs.tables.cells import filled, trimmed
from fgraph.codecs.tables.detect import margins
from fgraph.codecs.tables.detect.excerpt import Excerpt
from fgraph.codecs.tables.detect.keys import count_up
from fgraph.codecs.tables.matrix_cells import (
    as_rows_name_them,
    is_bit,
    is_title,
    is_value,
    is_zero,
    spread,
)
from fgraph.codecs.tables.sample import Row

Rows = Sequence[Sequence[str]]


class Frame(NamedTuple):
    """The rows of a matrix without its title and margin, and whether names frame it."""

    rows: list[Row]
    margin: int
    has_header: bool
    has_names: bool
    is_cut: bool  # Whether the sample ends before the matrix does.

    @property
    def body(self) -> list[Row]:
        return self.rows[self.has_header :]

    @property
    def header(self) -> list[str]:
        """The first row, with a cell above the names even if it was written with none."""
        first, widest = self.rows[0][1], max((len(row) for _, row in self.body[:3]), default=0)
        lacks_corner = self.has_names and len(first) < widest and bool(first[0])
        return ["", *first] if lacks_corner else first

    @property
    def names_column(self) -> int:
        """Row numbers or codes may stand before the names that the header repeats."""
        header = self.header

        def matches(at: int) -> int:
            cells = [row[at] for _, row in self.body if row[at:]]
            is_names = not at or (
                len(set(cells)) == len(cells) > 1 and not any(map(is_value, cells))
            )
            return len({*as_rows_name_them(header[at + 1 :], cells)} & {*cells}) if is_names else 0

        return max(range(2), key=matches)

    @property
    def is_framed_by_numbers(self) -> bool:
        return _is_framed_by_numbers([row for _, row in self.rows])

    def without_margins(self) -> margins.Trimmed:
        at, header = self.names_column, self.header
        lines = [margins.Line(line, "".join(row[at : at + 1]), row) for line, row in self.body]
        width = max(len(header), *(len(trimmed(row)) for _, row in self.body[:20]))
        header = [*header, *[""] * (width - len(header))]
        return margins.without_margins(lines, header, range(at + 1, width))


def frame_of(excerpt: Excerpt) -> Frame:
    """Return the first matrix that some rows would be, whether or not they are one."""
    rows: list[Row] = []
    is_cut = not excerpt.sample.is_whole
    for line, row in excerpt.rows:
        is_square = bool(rows) and len(rows) >= len(rows[-1][1])
        if is_square and line > rows[-1][0] + 1 and all(map(marks, trimmed(rows[0][1]))):
            is_cut = False  # Another matrix follows.
            break
        if not is_title(row):
            rows.append((line, spread(row)))
    rows = rows[_titles(rows) :]
    if not rows:
        return Frame([], 0, False, False, False)
    margin = 0
    while all(len(row) > margin + 1 and not row[margin] for _, row in rows):
        margin += 1
    if margin:
        rows = [(line, row[margin:]) for line, row in rows]
    has_header, has_names = _framing([row for _, row in rows], is_cut)
    if excerpt.settings.header is not None and _is_framed_by_numbers([row for _, row in rows]):
        has_header = has_names = excerpt.settings.header
    return Frame(rows, margin, has_header, has_names, is_cut)


def could_pass_for_names(rows: Rows) -> bool:
    """Tell whether a reader would take some of these first rows' values for names."""
    return any(_framing(rows, is_cut=len(rows) < len(rows[0])))


def _titles(rows: list[Row]) -> int:
    """Count the first rows that are words, and too few or too many for a row of the matrix."""
    model = max((row for _, row in rows[len(rows) // 2 :][:5]), key=filled, default=[])
    width = len(trimmed(model)) - _indent(model)
    for at, (_, row) in enumerate(rows[: min(names.HEADER_ROWS, len(rows) - 2)]):
        words = sum(not is_value(cell) for cell in row)
        is_short = filled(row) == 1 or (words == filled(row) == 2 and width > 5)
        is_odd = len(row) not in (len(model), len(model) - 1) and 2 * words >= filled(row)
        below, further = rows[at + 1][1], rows[at + 2][1]
        is_above_corner = _indent(below) > _indent(further) and filled(below) >= width - 1
        is_header = _indent(row) == _indent(model) + 1 and filled(row) >= width - 2 > 0
        if is_header or not (words and width > 2 and (is_short or is_odd or is_above_corner)):
            return at
    return max(len(rows) - 2, 0) if len(rows) <= names.HEADER_ROWS else 0


def _indent(row: Sequence[str]) -> int:
    return next((at for at, cell in enumerate(row) if cell), 0)


def _framing(rows: Rows, is_cut: bool) -> tuple[bool, bool]:
    """Tell whether the columns have names, and whether the rows do."""
    first, body = rows[0], rows[1:]
    is_one_word = len(first) == 1 and len(body) > 1
    lacks_corner = bool(body) and len(first) == len(body[0]) - 1 and not is_one_word
    if lacks_corner or (body and not first[0]):
        return True, True
    if _is_framed(rows) and not (_is_framed_by_numbers(rows) and _are_distances(rows)):
        return True, True
    width = len(trimmed(first))
    if body and not is_value(first[0]) and _are_numbers_under_a_word(first[1:width], body):
        return True, True
    texts = [not is_value(row[0]) for row in body or [first]], [not is_value(x) for x in first[1:]]
    if len(rows) == width > 2 and is_value(first[0]) and sum(map(sum, texts)) == 1:
        return False, False  # It has one bad cell.
    has_names, has_header = map(any, texts)
    has_names |= has_header and names.key_column(first[:1]) is not None
    if not has_header and len(body) == width:
        has_header = count_up(first[:width]) or _name_numbers(first[:width], body)
    elif not has_header and is_cut and width > len(body):
        has_no_loops = all(is_zero("".join(row[at : at + 1])) for at, row in enumerate(body))
        has_header = has_no_loops and len(set(first)) >= width
    if not (has_header or has_names) and len(rows) == width - 1:
        has_names = _name_numbers([row[0] for row in rows], [row[1:] for row in rows])
    return has_header, has_names


def _are_numbers_under_a_word(header: Sequence[str], body: Rows) -> bool:
    """Tell whether most of a header's names are numbers that the rows start with too."""
    shared = {name for name in header if marks(name)} & {row[0] for row in body}
    return len(shared) > 1 and 2 * len(shared) >= min(len(header), len(body))


def _name_numbers(numbers: Sequence[str], square: Rows) -> bool:
    """Tell whether numbers that stand beside a square of values are the names of its nodes."""
    if len(set(numbers)) < len(numbers) or len(numbers) < 3 or not all(map(str.isdigit, numbers)):
        return False
    if any(len(row) < len(numbers) for row in square):
        return False
    has_no_loops = all(is_zero(row[at]) for at, row in enumerate(square))
    signs = has_no_loops, is_mirrored_square(square), are_bits(square), len(numbers) > 3
    return any(signs[:2]) and sum(signs) > 1


def _is_framed(rows: Rows) -> bool:
    """Tell whether the first row repeats the first column, and no cell of it comes twice."""
    firsts = [row[0] for row in rows[1:]]
    return (
        len(firsts) > 2
        and list(rows[0][1:])[: len(firsts)] == firsts
        and len(set(firsts)) == len(firsts)
    )


def _is_framed_by_numbers(rows: Rows) -> bool:
    return bool(rows[0][0]) and _is_framed(rows) and all(is_value(row[0]) for row in rows)


def _are_distances(rows: Rows) -> bool:
    """Any symmetric matrix of unlike weights has such a frame, which is then like the rest."""
    firsts, inner = [row[0] for row in rows[1:]], [row[1:] for row in rows[1:]]
    if all(map(str.isdigit, firsts)):
        if count_up(firsts) or all(cell in ("", "0", "1") for row in inner for cell in row):
            return False
        numbers = [int(first[:19]) for first in firsts]
        weights = [float(x) for row in inner for x in row if x.replace(".", "", 1).isdecimal()]
        if numbers == sorted(numbers) and numbers[0] > max(weights, default=0):
            return False
    return is_mirrored_square(rows)


def is_mirrored_square(rows: Rows) -> bool:
    if any(len(row) < len(rows) for row in rows):
        return False
    return all(row[b] == rows[b][a] for a, row in enumerate(rows) for b in range(a))


def are_bits(rows: Rows) -> bool:
    return all(is_bit(cell) for row in rows for cell in set(row))
