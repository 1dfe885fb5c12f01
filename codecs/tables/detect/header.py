"""Which line is the header, if any is?"""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from typing import TypeAlias

from fgraph.codecs.tables import cells
from fgraph.codecs.tables.cell_values import marks
from fgraph.codecs.tables.cells import COMMENT_MARKS, filled
from fgraph.codecs.tables.layout import Doubt, Layout, Rival, Undecided
from fgraph.codecs.tables.names import HEADER_COMMENT, HEADER_ROWS
from fgraph.codecs.tables.sample import Row, Sample

IsHeader: TypeAlias = Callable[[list[str]], bool]  # It knows a header by its names.

IS_HEADER = Rival("it is a header", {"header": True})
IS_EDGE = Rival("it is an edge", {"header": False})
_NUMBERED = re.compile(r"([A-Za-z_ ]+)[0-9]+")


def with_named_header(
    layout: Layout,
    sample: Sample,
    comments: list[tuple[int, str]],
    is_header: IsHeader,
    is_expected: bool,
) -> Layout | None:
    """Find a header that is known by its names. All that stands above it is a title."""
    rows = sample.rows(layout.delimiter, layout.start, layout.has_comments)
    is_stated = any(comment == HEADER_COMMENT for _, comment in comments)
    for at, (line, row) in enumerate([] if is_stated else rows[:HEADER_ROWS]):
        if is_header(row) and (is_expected or not _is_numbered_like(row, rows[at + 1 :])):
            if at and rows[at - 1][0] == line - 1 and filled(rows[at - 1][1]) == filled(row):
                raise Undecided(
                    "this may be the header or a row",
                    Rival("it is the header", {"skip_rows": line - 1}),
                    Rival("it is a row", {"header": False}),
                    line=line,
                )
            return with_header_at(layout, rows, at)
    if rows and comments:  # Edge lists keep their header in a comment.
        line, comment = comments[-1]
        names = cells.split(comment.lstrip(COMMENT_MARKS), layout.delimiter)
        if names and len(names) == len(rows[0][1]) and is_header(names):
            header = tuple(map(cells.from_one_line, names))
            return layout._replace(
                start=line + 1, header=header, header_line=line, has_header_in_comment=True
            )
    return None


def with_expected_header(layout: Layout, rows: list[Row]) -> Layout:
    """Take the first row that could be a header for one."""
    if not rows:
        return layout
    at = next((at for at, (_, row) in enumerate(rows) if filled(row) > 1), 0)
    return with_header_at(layout, rows, at)


def with_guessed_header(layout: Layout, rows: list[Row]) -> Layout:
    """Take the first row for a header if it is words of its own, with one above numbers."""
    if len(rows) < 2:
        return layout
    first, *others = (row for _, row in rows)
    if filled(first) < 2 or any(map(marks, first)) or recurs(first[:2], rows[1:]):
        return layout
    if not any(all(map(marks, column)) for column in zip(*others)):
        return layout
    guess = Doubt(f"line {rows[0][0]} was taken for a header", (IS_EDGE, IS_HEADER))
    return with_header_at(layout, rows, 0)._replace(guesses=(*layout.guesses, guess))


def with_header_at(layout: Layout, rows: list[Row], at: int) -> Layout:
    line, names = rows[at]
    below = [row for _, row in rows[at + 1 :] if row != names]
    if below and all(_has_row_name(row, names) for row in below):
        names = ["", *names]
    breaks = sum(len(re.findall(r"\r\n?|\n", name)) for name in names)
    return layout._replace(start=line + breaks + 1, header=tuple(names), header_line=line)


def recurs(names: Sequence[str], rows: list[Row], columns: Sequence[int] = (0, 1)) -> bool:
    """Tell whether any of these cells also stands in these columns of the rows."""
    wanted = set(names) - {""}
    return any(row[at] in wanted for _, row in rows for at in columns if at < len(row))


def _has_row_name(row: list[str], header: list[str]) -> bool:
    """R's `write.table` gives the column of row names no cell in the header."""
    return len(row) == len(header) + 1 and bool(row[-1]) and row[0].isdigit()


def _is_numbered_like(row: list[str], others: list[Row]) -> bool:
    """Tell whether a row such as `node1,node2` is data, since other rows have such names too."""
    stems = {match[1] for cell in row[:2] if (match := _NUMBERED.fullmatch(cell))}
    later = (cell for _, other in others if other != row for cell in other[:2])
    return bool(stems) and any(
        match[1] in stems for cell in later if (match := _NUMBERED.fullmatch(cell))
    )
