"""The index from keys to nodes: linear hashing (Litwin, 1980) over the pages of a table.

It grows by splitting one page at a time, so no edit pays for a rehash. It is never listed or
saved, which keeps Python's salted hashes from showing in any result.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from typing import Any

from fgraph.core.pages.fields import LARGE_EDIT, NONE
from fgraph.core.pages.table import NO_PAGES, Table

_KEYS_PER_PAGE = 48
_MIX = 0x5851F42D4C957F2D  # An int is its own hash, and real keys often share their low bits.


def _page_number(hashed: int, pages: int, span: int) -> int:
    """`span` is the next power of two above `pages`. Pages that are not split yet serve two."""
    number = ((hashed * _MIX) >> 36) & (span - 1)
    return number if number < pages else number - (span >> 1)


def _span(pages: int) -> int:
    span = 2
    while span <= pages:
        span *= 2
    return span


class KeyIndex:
    """An immutable map from keys to node indices."""

    __slots__ = ("_only", "_pages", "_span", "_table", "count")

    def __init__(self, table: Table, pages: int = 1, count: int = 0) -> None:
        self._table = table
        self._pages, self._span = pages, _span(pages)
        self._only: dict[Hashable, int] | None = table.get(0) if pages == 1 else None
        self.count = count

    @staticmethod
    def of(keys: Iterable[Hashable], nodes: list[int]) -> KeyIndex:
        """The index of these nodes' keys, built in one go."""
        pages = len(nodes) // _KEYS_PER_PAGE + 1
        span = _span(pages)
        filled: list[dict[Hashable, int]] = [{} for _ in range(pages)]
        for key, node in zip(keys, nodes):
            if key is not None:
                filled[_page_number(hash(key), pages, span)][key] = node
        table = NO_PAGES.update({number: page for number, page in enumerate(filled) if page})
        return KeyIndex(table, pages, sum(map(len, filled)))

    def find(self, key: Hashable) -> int:
        page = self._only
        if page is None:
            page = self._table.get(_page_number(hash(key), self._pages, self._span))
        return NONE if page is None else page.get(key, NONE)

    def update(self, changes: dict[Hashable, int]) -> KeyIndex:
        """Point these keys at these nodes. NONE removes a key."""
        copies: dict[int, Any] = {}
        pages, span, count = self._pages, self._span, self.count
        while pages * _KEYS_PER_PAGE < count + len(changes):
            split, fresh = (
                self._writable(pages - (span >> 1), copies),
                self._writable(pages, copies),
            )
            pages += 1
            span = _span(pages)
            for key in list(split):
                if _page_number(hash(key), pages, span) == pages - 1:
                    fresh[key] = split.pop(key)
        for key, node in changes.items():
            page = self._writable(_page_number(hash(key), pages, span), copies)
            count -= page.pop(key, None) is not None
            if node != NONE:
                page[key] = node
                count += 1
        changed = {number: page or None for number, page in copies.items()}
        table = self._table.update(changed, len(changes) > LARGE_EDIT)
        return KeyIndex(table, pages, count)

    def _writable(self, number: int, copies: dict[int, Any]) -> dict[Hashable, int]:
        if number not in copies:
            copies[number] = (self._table.get(number) or {}).copy()
        return copies[number]  # type: ignore[no-any-return]


NO_KEYS = KeyIndex(NO_PAGES)
