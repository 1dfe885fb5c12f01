"""What a column's cells look like, where that hints at whether they are keys."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence

from fgraph.codecs.tables.cell_values import marks

_DATE_OR_TIME = re.compile(
    r"[0-9]{1,4}[-/.][0-9]{1,2}[-/.][0-9]{1,4}(?:[ T]|$)|[0-9]{1,2}:[0-9]{2}\b"
)


def column(rows: Iterable[Sequence[str]], at: int) -> list[str]:
    """Return a column's cells that are not empty."""
    return [row[at] for row in rows if at < len(row) and row[at]]


def are_shared(sources: Iterable[str], targets: Iterable[str]) -> bool:
    """Tell whether two columns name many of the same things, as the ends of edges do."""
    left, right = set(sources), set(targets)
    return bool(left & right) and 4 * len(left & right) >= min(len(left), len(right))


def count_up(cells: Sequence[str]) -> bool:
    """Tell whether these are the numbers from 0 or from 1, in order."""
    first = int(bool(cells) and cells[0] != "0")
    return all(cell == str(number) for number, cell in enumerate(cells, first))


def is_fraction(cell: str) -> bool:
    return not cell.lstrip("-").isdigit() and bool(marks(cell))


def are_times(cells: Sequence[str]) -> bool:
    return bool(cells) and all(map(_DATE_OR_TIME.match, cells))


def are_years(cells: Sequence[str]) -> bool:
    return bool(cells) and all(re.fullmatch("1[89][0-9]{2}|20[0-9]{2}", cell) for cell in cells)
