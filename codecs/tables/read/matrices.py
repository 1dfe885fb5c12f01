"""The reader of adjacency matrices, with or without the names of their rows and columns.

A symmetric one is undirected. If the rows and the columns are different things, it is bipartite.
Matrices without names may follow one another, as in House of Graphs' files.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np

from fgraph.codecs.kit import two_sides
from fgraph.codecs.tables.cell_values import Numbers
from fgraph.codecs.tables.cells import trimmed
from fgraph.codecs.tables.layout import Doubt, Grid, Undecided
from fgraph.codecs.tables.matrix_cells import (
    NOTHING,
    TRUE,
    as_rows_name_them,
    is_title,
    is_value,
    spread,
)
from fgraph.codecs.tables.read.assembly import weighted
from fgraph.codecs.tables.read.checks import warn_of_twins
from fgraph.codecs.tables.read.numbered import Edges, numbers_as_keys
from fgraph.codecs.tables.table import Table
from fgraph.core.arrays import ints
from fgraph.core.listing import Listing
from fgraph.core.messages import FormatError, brief, check_limit, counted


def read(table: Table, grid: Grid) -> Iterator[Listing]:
    layout, matrix, last, count = table.layout, _Matrix(table, grid), 0, 0
    may_be_many = not layout.header and grid.names is None
    for line, found in table.rows_and_comments(layout.start):
        if isinstance(found, str) or line in grid.left_out or is_title(found):
            continue
        row = spread(found)
        is_whole = may_be_many and matrix.height == matrix.width > 0
        is_count = bool(is_whole and layout.counts) and len(trimmed(found)) == 1 != matrix.width
        if is_whole and (line > last + 1 or is_count):
            yield matrix.listing()
            matrix, count = _Matrix(table, grid), count + 1
        if not is_count:
            matrix.add(row, last := line)
    if matrix.height or not count:
        yield matrix.listing()


class _Matrix:
    def __init__(self, table: Table, grid: Grid) -> None:
        self.table, self.grid, self.limits = table, grid, table.settings.limits
        header = table.layout.header
        self.columns = ["".join(header[at : at + 1]) for at in grid.values]
        self.rows: list[str] = []
        self.values = Numbers(table.settings.decimal, table.layout.delimiter)
        self.places: list[tuple[int, int]] = []
        self.height, self.width = 0, len(grid.values)
        self.first = grid.margin if grid.names is None else grid.names + 1

    def add(self, row: list[str], line: int) -> None:
        if self.grid.names is not None:
            self.rows.append("".join(row[self.grid.names : self.first]))
        cells = self._values_in(row, line)
        used = [at for at, cell in enumerate(cells) if cell not in NOTHING]
        try:
            self.values.extend(
                ["1" if cells[at] in TRUE else cells[at] for at in used], [line] * len(used)
            )
        except Undecided:
            raise
        except FormatError:
            at = next(at for at in used if not is_value(cells[at]))
            column = brief(self.columns[at]) if self.columns else self.first + at + 1
            cause = f"the cell {brief(cells[at])} in the column {column} is no number"
            raise FormatError(cause, line=line) from None
        self.places += ((self.height, at) for at in used)
        self.height += 1
        check_limit(self.limits, "max_nodes", max(self.height, self.width), line=line)
        check_limit(self.limits, "max_edges", len(self.places) // 2, line=line)

    def _values_in(self, row: list[str], line: int) -> list[str]:
        places = self.grid.values
        if not self.height and not places:
            self.width = len(trimmed(row[self.first :]))
        stop = places[-1] + 1 if places else self.first + self.width
        known = max(stop, len(self.table.layout.header), self.grid.width)
        if len(row) < stop or any(row[known:]) or any(row[: self.grid.margin]):
            found = counted(max(len(row) - self.first, 0), "value")
            cause = f"the row has {found}, and the matrix {self.width} columns"
            raise FormatError(cause, line=line)
        is_unbroken = stop - self.first == self.width
        return row[self.first : stop] if is_unbroken else [row[at] for at in places]

    def listing(self) -> Listing:
        rows, columns = self._names()
        directed, settings = self.table.layout.directed, self.table.settings
        values = self.values.finish()
        height = None
        if set(rows) == set(columns):
            keys = rows
        else:
            self._doubt_two_sides(rows, columns, values)
            left, right = two_sides(rows, columns, ("row", "column"))
            keys, columns, directed = [*left, *right], list(right), bool(directed)
            height = len(rows)
        numbers = {key: node for node, key in enumerate(keys)}
        entries = {
            (row, numbers[columns[column]]): value
            for (row, column), value in zip(self.places, values)
            if value and abs(value) != np.inf
        }
        mirrored = {(a, b) for (a, b), value in entries.items() if entries.get((b, a)) == value}
        directed = len(mirrored) < len(entries) if directed is None else directed
        kept = [(a, b) for a, b in entries if directed or a <= b or (a, b) not in mirrored]
        is_binary = all(value == 1 for value in entries.values())
        labels = None if is_binary else weighted(map(entries.get, kept))
        edges = Edges(settings)
        edges.add(ints(a for a, _ in kept), ints(b for _, b in kept), labels, directed)
        warn_of_twins(keys, settings)
        return edges.listing(keys, left=height)

    def _names(self) -> tuple[list[str], list[str]]:
        """Return the names of the rows and of the columns. In a square, each fills the other's."""
        rows, columns = self.rows, self.columns
        if rows and columns:
            columns = as_rows_name_them(columns, rows)
        if self.height == self.width:
            rows, columns = rows or columns, columns or rows
            if "" in rows + columns and all(a == b or not (a and b) for a, b in zip(rows, columns)):
                rows = columns = [a or b for a, b in zip(rows, columns)]
        rows, columns = rows or numbers_as_keys(self.height), columns or numbers_as_keys(self.width)
        is_shared = rows == columns
        rows = self._all_named(rows, "row and column" if is_shared else "row")
        return rows, rows if is_shared else self._all_named(columns, "column")

    def _all_named(self, names: list[str], noun: str) -> list[str]:
        if "" in names:
            number = names.index("") + 1
            self.table.warn(
                Doubt(f"{noun} {number} of the matrix has no name, so its number is its key")
            )
            names = [name or str(at) for at, name in enumerate(names, 1)]
        if len(set(names)) < len(names):
            wrong = next(name for at, name in enumerate(names) if name in names[:at])
            raise FormatError(f"the name {brief(wrong)} is empty, or was given before")
        return names

    def _doubt_two_sides(self, rows: list[str], columns: list[str], values: list[Any]) -> None:
        if not (self.rows and self.columns):
            return
        entries = dict(zip(self.places, values))
        is_like_one_side = len(rows) == len(columns) > 2 and all(
            a != b and entries.get((b, a)) == value for (a, b), value in entries.items()
        )
        if (entries and is_like_one_side) or len({*rows} & {*columns}) > len(rows) // 2:
            odd = brief(min({*rows} ^ {*columns}))
            cause = f"{odd} names only a row or a column, so the matrix was read as bipartite"
            self.table.warn(Doubt(cause))
