"""Which IDs a stored version has, for a `Renaming` that must outlive its store."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import compress, count
from typing import Any, NamedTuple

import numpy as np

from fgraph.core.pages import LINKS, NONE, Rows


class Presence:
    """A set of rows, which asks the store until it is detached, unless it has no gaps."""

    def __init__(self, rows: Rows) -> None:
        self.count, self._bits = rows.count, rows.bits
        self._rows = None if rows.count == rows.issued else rows
        self._masks: dict[int, bytes] | None = None

    def __contains__(self, row: int, /) -> bool:
        if (rows := self._rows) is not None:
            return row in rows
        if self._masks is None:
            return 0 <= row < self.count
        number, at = divmod(row, 1 << self._bits)
        return number in self._masks and bool(self._masks[number][at])

    def __iter__(self) -> Iterator[int]:
        self.detach()
        if self._masks is None:
            yield from range(self.count)
        for number, mask in (self._masks or {}).items():
            yield from compress(count(number << self._bits), mask)

    def __getstate__(self) -> dict[str, Any]:
        self.detach()
        return vars(self)

    def detach(self) -> None:
        if (rows := self._rows) is not None:
            self._masks = {
                number: (np.frombuffer(page.links, np.intc)[::LINKS] != NONE).tobytes()
                for number, page in rows.table.items()
            }
            self._rows = None


class Presences(NamedTuple):
    nodes: Presence
    halves: Presence
