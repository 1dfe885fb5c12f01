"""Is this an adjacency matrix, and if so, where do its names and values stand?"""

from __future__ import annotations

import sys
from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from fgraph.codecs.streams import Settings
from fgraph.codecs.tables import names
from fgraph.codecs.tables.cell_values import marks
from fgraph.codecs.tables.cells import filled, trimmed
from fgraph.codecs.tables.detect import margins
from fgraph.codecs.tables.detect.counts import Stated
from fgraph.codecs.tables.detect.excerpt import Claim, Excerpt, Fit
from fgraph.codecs.tables.detect.keys import count_up
from fgraph.codecs.tables.layout import Counts, Doubt, Grid, Layout, Rival
from fgraph.codecs.tables.matrix_cells import (
    as_rows_name_them,
    is_bit,
    is_title,
    is_value,
    is_zero,
    spread,
)
from fgraph.codecs.tables.sample import Row

EXTENSIONS = (".mat",)
Rows = Sequence[Sequence[str]]


class _Frame(NamedTuple):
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


def claim(excerpt: Excerpt, to_beat: Fit) -> Claim:
    """Only a square can beat a table of edges that has a header, so no other is looked at then."""
    if (
        to_beat >= Fit.NAMED
        and len(excerpt.rows)
        > max(len(row) for _, row in excerpt.rows or [(0, [])]) + 2 * names.HEADER_ROWS
    ):
        return Claim(Fit.NO, lambda: _layout(excerpt, _frame(excerpt), None))
    frame = _frame(excerpt)
    return Claim(_fit(frame, excerpt), partial(_layout, excerpt, frame, None))


def counted_claim(below: Excerpt, stated: Stated) -> Claim | None:
    """Return the claim of a square matrix below a count of its rows, if this is one."""
    frame, order = _frame(below), stated.numbers[0]
    if not frame.body or order is None or (stated.words or 0) >= order > 1:
        return None
    width = len(trimmed(frame.body[0][1])) - frame.has_names
    if width != order or not (frame.is_cut or len(frame.body) == order):
        return None
    fit = _fit(frame, below)
    if fit is Fit.POSSIBLE or (order < 3 and all(is_bit(x) for _, row in frame.body for x in row)):
        fit = Fit.LIKELY
    layout = partial(_layout, below, frame, Counts(stated.line, order))
    return Claim(Fit.CERTAIN, layout) if fit or below.settings.format == "matrix" else None


def could_pass_for_names(rows: Rows) -> bool:
    """Tell whether a reader would take some of these first rows' values for names."""
    return any(_framing(rows, is_cut=len(rows) < len(rows[0])))


def _frame(excerpt: Excerpt) -> _Frame:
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
        return _Frame([], 0, False, False, False)
    margin = 0
    while all(len(row) > margin + 1 and not row[margin] for _, row in rows):
        margin += 1
    if margin:
        rows = [(line, row[margin:]) for line, row in rows]
    has_header, has_names = _framing([row for _, row in rows], is_cut)
    if excerpt.settings.header is not None and _is_framed_by_numbers([row for _, row in rows]):
        has_header = has_names = excerpt.settings.header
    return _Frame(rows, margin, has_header, has_names, is_cut)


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
    if body and (not first[0] or len(first) == len(body[0]) - 1 > (len(body) > 1)):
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
    signs = has_no_loops, _is_mirrored(square), _is_binary(square), len(numbers) > 3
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
    return _is_mirrored(rows)


def _is_mirrored(rows: Rows) -> bool:
    if any(len(row) < len(rows) for row in rows):
        return False
    return all(row[b] == rows[b][a] for a, row in enumerate(rows) for b in range(a))


def _is_binary(rows: Rows) -> bool:
    return all(is_bit(cell) for row in rows for cell in set(row))


def _fit(frame: _Frame, excerpt: Excerpt) -> Fit:
    is_named = excerpt.sample.extension in EXTENSIONS
    if not frame.body:
        return Fit.LIKELY if is_named and not frame.rows else Fit.NO
    is_from_r = names.has_default_names_of_r([name for name in frame.rows[0][1] if name])
    if frame.has_header and frame.has_names and not is_from_r:
        return _fit_with_names(frame, is_named)
    body = [row[frame.has_names :] for _, row in frame.body]
    while len(body) > 2 and filled(body[-1]) < 2 and not all(map(is_value, body[-1])):
        body.pop()
    width = max(len(trimmed(row)) for row in body[:20])
    is_square = width == len(body) or (frame.is_cut and width > len(body))
    is_binary = _is_binary(body)
    if is_named and frame.has_header and width > 3:
        return Fit.LIKELY
    if not (is_square or is_binary) or len(set(map(len, body))) > 1:
        return Fit.NO
    bad = [cell for cell in {cell for row in body for cell in row} if not is_value(cell)]
    if bad:  # One bad cell is named by the reader.
        is_alone = len(bad) == 1 and sum(row.count(bad[0]) for row in body) == 1
        has_odd_header = frame.has_header and any(map(is_value, frame.rows[0][1]))
        if has_odd_header or not (is_alone and width > 2):
            return Fit.NO
        body = [["1" if cell == bad[0] else cell for cell in row] for row in body]
        is_binary = _is_binary(body)
    has_no_loops = is_square and all(is_zero(row[at]) for at, row in enumerate(body))
    if is_square and (is_named or (width > 2 and (is_binary or has_no_loops))):
        return Fit.LIKELY
    is_mirrored = is_square and _is_mirrored(body)
    if frame.has_header or frame.has_names:
        is_numbered = is_mirrored and width > 3 and all(map(is_value, frame.rows[0][1]))
        return Fit.LIKELY if (is_named and is_binary) or is_numbered else Fit.NO
    if is_mirrored and width > 4:
        return Fit.LIKELY
    is_block = is_binary and min(width, len(body)) > 2
    if is_block or (is_square and (width > 4 or (is_mirrored and width > 3))):
        return Fit.LIKELY if is_named else Fit.POSSIBLE
    return Fit.NO


def _fit_with_names(frame: _Frame, is_named: bool) -> Fit:
    middle = [cell for cell in frame.body[(len(frame.body) - 1) // 2][1][1:] if cell]
    if 2 * sum(map(is_value, middle)) < len(middle) - 1:
        return Fit.NO
    header, (rows, columns, _) = frame.header, _trimmed(frame)
    row_names, column_names = [row.name for row in rows], [column.name for column in columns]
    body = [row.cells[: len(columns)] for row in rows]
    if not (rows and columns):
        return Fit.NO
    are_numbered = all(map(str.isdigit, row_names))  # pandas and R number a table of edges too.
    unmatched = {*row_names} - {*column_names} - {""}
    is_same = len(unmatched) <= column_names.count("") and len(set(row_names)) > 1
    is_same &= not frame.is_cut or len(columns) > len(rows)
    values = [is_value(cell) for cell in {cell for row in body for cell in row}]
    if (
        is_same
        and len({*row_names}) == len(rows)
        and (2 * sum(values) >= len(values) or (not header[0] and any(values) and not are_numbered))
    ):
        if not are_numbered or len(rows) > 2:
            return Fit.CERTAIN
        is_plain = len(columns) == 2 and _is_mirrored(body) and all(values)
        if is_plain:
            is_like_edges = row_names == ["0", "1"] and _is_binary(body) and not is_named
            return Fit.NO if is_like_edges else Fit.CERTAIN
    if (
        len(set(map(len, body))) > 1
        or (values.count(False) > 1)
        or (not all(values) and (header[0] or are_numbered))
    ):
        return Fit.NO
    if is_named:
        return Fit.LIKELY
    if (
        len({*row_names}) < len(rows)
        or len(columns) < 2
        or column_names.count("") > len(columns) // 3
    ):
        return Fit.NO
    if are_numbered and header[0]:
        return Fit.NO
    if are_numbered:
        return Fit.LIKELY if _is_binary(body) and len(columns) > 2 and len(rows) > 1 else Fit.NO
    is_mostly_same = len(rows) > 2 and 2 * len(unmatched) < len(rows)
    if not header[0] or is_mostly_same:
        return Fit.LIKELY
    return Fit.POSSIBLE if _is_binary(body) and names.key_column(header[:1]) is None else Fit.NO


def _trimmed(frame: _Frame) -> margins.Trimmed:
    at, header = frame.names_column, frame.header
    lines = [margins.Line(line, "".join(row[at : at + 1]), row) for line, row in frame.body]
    width = max(len(header), *(len(trimmed(row)) for _, row in frame.body[:20]))
    header = [*header, *[""] * (width - len(header))]
    return margins.without_margins(lines, header, range(at + 1, width))


def _layout(excerpt: Excerpt, frame: _Frame, counts: Counts | None) -> Layout:
    settings, layout = excerpt.settings, excerpt.layout()
    is_marked = any(text == names.DIRECTED_COMMENT for _, text in excerpt.comments[:1])
    directed = (is_marked or None) if settings.directed is None else settings.directed
    layout = layout._replace(counts=counts, directed=directed, body=Grid())
    if not frame.rows:
        return layout
    grid = Grid(frame.margin, frame.margin if frame.has_names else None)
    layout = layout._replace(start=frame.rows[0][0], guesses=_guesses(frame, settings))
    if not frame.has_header:
        return layout._replace(body=grid._replace(left_out=_footer(frame)))
    header = [""] * frame.margin + frame.header
    layout = layout._replace(start=layout.start + 1, header=tuple(header), header_line=layout.start)
    if not (frame.has_names and frame.body):
        places = range(frame.margin + frame.has_names, len(trimmed(header)))
        return layout._replace(body=grid._replace(values=tuple(places), left_out=_footer(frame)))

    rows, columns, guess = _trimmed(frame)
    if frame.is_cut and columns:
        is_tidy = len(columns) == len(trimmed(frame.header)) - 1 and not margins.could_have_totals(
            rows, columns
        )
        if not (is_tidy and excerpt.count_rows(layout.start, len(columns)) == len(columns)):
            frame = _frame(excerpt.widened(sys.maxsize))
            rows, columns, guess = _trimmed(frame)
    grid = Grid(
        frame.margin,
        frame.margin + frame.names_column,
        tuple(frame.margin + column.place for column in columns),
        frame.margin + max(len(row) for _, row in frame.rows[:21]),
        frozenset({line for line, _ in frame.body} - {row.place for row in rows}),
    )
    return layout._replace(body=grid, guesses=(*layout.guesses, *filter(None, [guess])))


def _footer(frame: _Frame) -> frozenset[int]:
    """Return the lines of words that stand below a whole square of values."""
    width = len(trimmed(frame.body[0][1])) - frame.has_names if frame.body else 0
    below = frame.body[width:]
    return frozenset(
        line for line, row in below if filled(row) == 1 and not all(map(is_value, row))
    )


def _guesses(frame: _Frame, settings: Settings) -> tuple[Doubt, ...]:
    rows = [row for _, row in frame.rows]
    if settings.header is not None or not (frame.has_names and _is_framed_by_numbers(rows)):
        return ()
    named = {} if settings.format == "matrix" else {"format": "matrix"}
    rivals = (
        Rival("they are weights", named | {"header": False}),
        Rival("they are names", named | {"header": True}),
    )
    return (Doubt("the first row and column were taken for names", rivals),)
