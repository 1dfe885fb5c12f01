"""The notes on a version's nodes and edges, paged so that versions share them."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any, Final

import numpy as np

from fgraph.codecs.tables import Note
from fgraph.core.arrays import ints
from fgraph.core.messages import InvalidError
from fgraph.core.pages import HALF_BITS, LINKS, NO_PAGES, NONE, DraftRows, Rows
from fgraph.core.values import NO_META, FrozenDict

# Beside cells, a note can hold these. Each names a node by its key, and is void with another.
FIRST_END: Final = "first"  # An undirected edge was written from its odd half's end.
LISTED: Final = "listed"  # A node with no label has a row in the node table.


class Notes:
    """An edge's note is in the row of its even half, and node n's in row 2n + 1."""

    def __init__(self, rows: Rows) -> None:
        self.rows = rows
        self.nodes: Mapping[int, Note] = _OfKind(rows, 1)
        self.edges: Mapping[int, Note] = _OfKind(rows, 0)

    @staticmethod
    def of(nodes: Mapping[int, Note], edges: Mapping[int, Note]) -> Notes:
        notes = {row: FrozenDict(note) for row, note in _by_row(nodes, edges).items() if note}
        rows = sorted(notes)
        links, column = np.zeros((len(rows), LINKS), np.intc), [notes[row] for row in rows]
        return Notes(
            Rows.from_columns(HALF_BITS, ints(rows), links, column, max(rows, default=-1) + 1)
        )

    def replaced(self, nodes: Mapping[int, Note], edges: Mapping[int, Note]) -> Notes:
        """As `of` gives them, but sharing with these the pages that are alike."""
        if not self.rows.count:
            return Notes.of(nodes, edges)
        rows, _, values = self.rows.columns()
        old, new = dict(zip(rows.tolist(), values)), _by_row(nodes, edges)
        changes = {row: note for row, note in new.items() if note != old.get(row, NO_META)}
        return self._updated(dict.fromkeys(old.keys() - new.keys()) | changes)

    def __getitem__(self, kind: int) -> Mapping[int, Note]:
        """Of nodes for 0, and of edges for 1."""
        return self.edges if kind else self.nodes

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Notes) and next(self.rows.differences(other.rows), None) is None

    def updated(self, nodes: Mapping[int, Note | None], edges: Mapping[int, Note | None]) -> Notes:
        """An empty note is none."""
        return self._updated(_by_row(nodes, edges))

    def _updated(self, notes: Mapping[int, Note | None]) -> Notes:
        draft = DraftRows(self.rows)
        for row, note in notes.items():
            if bool(note) != (row in draft):
                draft.count += 1 if note else -1
                draft.issued = max(draft.issued, row + 1)
                for field in range(LINKS):
                    draft.set_link(row, field, 0 if note else NONE)
            draft.set_value(row, FrozenDict(note) if note else None)
        return Notes(draft.freeze())

    def differing(self, other: Notes, kind: int) -> set[int]:
        """The nodes or edges whose notes differ."""
        rows = self.rows.differences(other.rows)
        return {row if kind else row >> 1 for row in rows if row & 1 != kind}

    def check(self, valid: Notes) -> None:
        """Raise `InvalidError` if a note that differs from those of `valid` is none."""
        for row in self.rows.differences(valid.rows):
            note = self.rows.value(row) if row in self.rows else FrozenDict()
            if type(note) is not FrozenDict or not all(
                type(name) is str and (type(cell) is str or name in (FIRST_END, LISTED))
                for name, cell in note.items()
            ):
                raise InvalidError("a note does not map columns to cells")


def _by_row(nodes: Mapping[int, Any], edges: Mapping[int, Any]) -> dict[int, Any]:
    return {**edges, **{2 * node + 1: note for node, note in nodes.items()}}


class _OfKind(Mapping[int, Note]):
    def __init__(self, rows: Rows, is_node: int) -> None:
        self._rows, self._is_node = rows, is_node

    def get(self, index: int, default: Any = None) -> Any:
        row = 2 * index + 1 if self._is_node else index
        return (self._rows.count and self._rows.value(row)) or default

    def __getitem__(self, index: int) -> Note:
        note: Note | None = self.get(index)
        if note is None:
            raise KeyError(index)
        return note

    def __iter__(self) -> Iterator[int]:
        return (row >> self._is_node for row in self._rows if row & 1 == self._is_node)

    def __len__(self) -> int:
        return sum(1 for _ in self)


NO_NOTES: Final = Notes(Rows(HALF_BITS, NO_PAGES))
