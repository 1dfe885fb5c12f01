"""Which rows and columns of a matrix are totals or remarks, and so no nodes?"""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from typing import NamedTuple

from fgraph.codecs.tables.cell_values import marks, number_in
from fgraph.codecs.tables.layout import Doubt
from fgraph.codecs.tables.matrix_cells import as_rows_name_them, is_value
from fgraph.core.messages import brief

_TOTAL = re.compile(
    r"(?i)(?:(?:grand|row|col|column|in|out)[\s_.-]*)?"
    r"(?:totals?|totale?|totaal|sums?|summe|suma|somme|gesamt|degree|all|\u03c3|∑|合计|合計|итого)"
    r"(?:[\s_.-]*(?:in|out|général|result))?:?"
)
_REMARK = re.compile(r"(?i)(?:notes?|remarks?|comments?|sources?|description)\b|.*: |$")
_MOST = 4  # Rows or columns at the end that are looked at.


class Line(NamedTuple):
    """A row or a column. `place` is the row's line, or the column's position."""

    place: int
    name: str
    cells: Sequence[str]


class Trimmed(NamedTuple):
    rows: list[Line]
    columns: list[Line]
    guess: Doubt | None = None


def without_margins(rows: list[Line], header: Sequence[str], places: Sequence[int]) -> Trimmed:
    """Set aside the totals and remarks. The rows' cells, like the header's, are at `places`."""
    names = as_rows_name_them([header[at] for at in places], [row.name for row in rows])
    shared = ({*names} & {row.name for row in rows}) - {""}
    is_one_mode = 2 * len(shared) > min(len(rows), len(names))
    others = [at for at, name in zip(places, names) if name in shared or not is_one_mode]

    def across(kept: list[Line]) -> list[Line]:
        cells = [[row.cells[at] if at < len(row.cells) else "" for at in places] for row in kept]
        return list(map(Line, places, names, zip(*cells) if cells else [()] * len(names)))

    def along(row: Line, columns: Sequence[int]) -> Line:
        return row._replace(cells=[row.cells[at] for at in columns if at < len(row.cells)])

    is_dense = all(map(all, (along(row, others[:-1]).cells for row in rows[:2])))
    rows = [
        row
        for row in rows
        if row.name in shared or not _is_remark(along(row, others), is_one_mode, is_dense)
    ]
    columns = [
        x for x in across(rows) if x.name in shared or not _is_remark(x, is_one_mode, is_dense)
    ]
    rows = [along(row, [column.place for column in columns]) for row in rows]
    return _without_totals(rows, columns, shared, is_one_mode)


def could_have_totals(rows: list[Line], columns: list[Line]) -> bool:
    """Tell from a matrix's first rows whether its last rows have to be looked at."""
    return bool(_TOTAL.fullmatch(columns[-1].name)) or _adds_up(columns[-1], columns[:-1], 1e-6)


def _is_remark(line: Line, is_one_mode: bool, is_dense: bool) -> bool:
    filled = [cell for cell in line.cells if cell]
    is_named = _REMARK.match(line.name) is not None
    if not filled:
        return is_named or (is_dense and (is_one_mode or " " in line.name))
    texts = sum(not is_value(cell) for cell in filled)
    return 2 * texts >= len(filled) and (is_named or is_one_mode)


def _without_totals(
    rows: list[Line], columns: list[Line], shared: set[str], is_one_mode: bool
) -> Trimmed:
    def own(lines: list[Line], stop: int) -> list[Line]:
        return [line._replace(cells=line.cells[:stop]) for line in lines]

    def is_total(line: Line, rest: list[Line]) -> bool:
        if _TOTAL.fullmatch(line.name):
            return True
        has_terms = is_one_mode or (len(line.cells) > 2 and _has_real_sums(rest))
        return has_terms and _adds_up(line, rest, 1e-6)

    guess = None
    for _ in range(_MOST):
        if len(rows) < 2 or len(columns) < 2:
            break
        row, column = rows[-1], columns[-1]
        inner_rows, inner_columns = own(rows, len(columns)), own(columns, len(rows))
        if row.name == column.name:
            if _are_both_totals(inner_rows, inner_columns):
                rows, columns = rows[:-1], columns[:-1]
                continue
            if _TOTAL.fullmatch(row.name) and len(rows) > 2:
                guess = Doubt(
                    f"{brief(row.name)} was taken for a node, since it is not the sum of the others"
                )
        if column.name not in shared and is_total(inner_columns[-1], inner_columns[:-1]):
            columns = columns[:-1]
        elif row.name not in shared and is_total(inner_rows[-1], inner_rows[:-1]):
            rows = rows[:-1]
        else:
            break
    if (
        len(rows) > 2
        and columns
        and rows[0].name == columns[0].name
        and _TOTAL.fullmatch(rows[0].name)
    ):
        guess = Doubt(f"{brief(rows[0].name)} was taken for a node, since totals stand last")
    return Trimmed(rows, columns, guess)


def _are_both_totals(rows: list[Line], columns: list[Line]) -> bool:
    """Tell whether the last row and the last column, which have one name, add up the others."""
    is_named = _TOTAL.fullmatch(rows[-1].name) is not None or not rows[-1].name
    for lines in rows, columns:
        stop = -1 if is_named else None  # With any other name, the corner must add up too.
        *terms, total = (line._replace(cells=line.cells[:stop]) for line in lines)
        if not _adds_up(total, terms, 0.02 if is_named else 1e-6):
            return False
    return is_named or (len(rows) > 3 and _has_real_sums(columns[:-1]))


def _adds_up(total: Line, terms: list[Line], tolerance: float) -> bool:
    sums = (sum(_number(term.cells, at) for term in terms) for at in range(len(total.cells)))
    is_close = all(
        math.isclose(_number(total.cells, at), found, rel_tol=tolerance)
        for at, found in enumerate(sums)
    )
    return is_close and any(_number(total.cells, at) for at in range(len(total.cells)))


def _has_real_sums(terms: list[Line]) -> bool:
    """Tell whether any sum has two terms. One term alone may be repeated by chance."""
    places = range(len(terms[0].cells))
    return any(sum(bool(_number(term.cells, at)) for term in terms) > 1 for at in places)


def _number(cells: Sequence[str], at: int) -> float:
    possible = marks(cells[at]) if at < len(cells) else ""
    return float(number_in(cells[at], possible[0]) or 0) if possible else 0.0
