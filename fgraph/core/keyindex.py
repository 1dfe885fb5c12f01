"""The index from keys to nodes: linear hashing (Litwin, 1980) over the pages of a table.

It grows by splitting one page at a time, so no edit pays for a rehash. It is never listed or
stored, which keeps Python's salted hashes from showing in any result.
"""

from __future__ import annotations

from collections.abc import Hashable, Mapping

from fgraph.core.rows import NONE
from fgraph.core.table import Table

_KEYS_PER_PAGE = 32
_MIX = 0x9E3779B97F4A7C15  # An int is its own hash, and real keys often share their low bits.


def _page_number(key: Hashable, pages: int) -> int:
    mask = (1 << pages.bit_length()) - 1
    number = hash(key) * _MIX >> 40 & mask
    return number if number < pages else number & mask >> 1


class KeyIndex:
    """An immutable map from keys to node indices."""

    __slots__ = ("_pages", "_table", "count")

    def __init__(self, table: Table[dict[Hashable, int]], pages: int = 1, count: int = 0) -> None:
        self._table = table
        self._pages = pages
        self.count = count

    def find(self, key: Hashable) -> int:
        page = self._table.get(_page_number(key, self._pages))
        return page.get(key, NONE) if page else NONE

    def update(self, changes: Mapping[Hashable, int]) -> KeyIndex:
        """Point these keys at these nodes. NONE removes a key."""
        if not changes:
            return self
        copies: dict[int, dict[Hashable, int]] = {}

        def writable(number: int) -> dict[Hashable, int]:
            if number not in copies:
                copies[number] = dict(self._table.get(number) or ())
            return copies[number]

        pages, count = self._pages, self.count
        while pages * _KEYS_PER_PAGE < count + len(changes):
            split = writable(pages ^ 1 << pages.bit_length() - 1)
            pages += 1
            for key in [key for key in split if _page_number(key, pages) == pages - 1]:
                writable(pages - 1)[key] = split.pop(key)
        for key, node in changes.items():
            page = writable(_page_number(key, pages))
            count -= page.pop(key, NONE) != NONE
            if node != NONE:
                page[key] = node
                count += 1
        table = self._table.update({number: page or None for number, page in copies.items()})
        return KeyIndex(table, pages, count)


NO_KEYS = KeyIndex(Table())
