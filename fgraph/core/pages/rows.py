"""Numbered rows, kept in the pages of a table. Nodes are one set of rows, half-edges another."""

from __future__ import annotations

from array import array
from collections.abc import Iterator, Sequence
from itertools import chain, compress
from typing import Any, Final

import numpy as np

from fgraph.core.arrays import Ints, ints
from fgraph.core.messages import InvalidError
from fgraph.core.pages import cells
from fgraph.core.pages.fields import (
    HALF_BITS,
    LARGE_EDIT,
    LINKS,
    NODE_BITS,
    NONE,
    VALUE_BITS,
    VALUES,
)
from fgraph.core.pages.table import NO_PAGES, Table
from fgraph.core.values import INVERSE, fingerprint, unequal


class Page:
    """A fixed run of rows. Once in a table it never changes.

    Invariant: a row is absent if its first link is NONE, and then all its links are NONE and
    all its values None. A table holds no page whose rows are all absent.
    """

    __slots__ = (
        "__weakref__",
        "_hash",
        "as_stored",
        "cells",
        "digest",
        "length",
        "links",
        "own",
        "values",
    )

    def __init__(self, links: array[int], values: Sequence[Any]) -> None:
        self.fill(links, values, 0)

    def fill(self, links: array[int], values: Sequence[Any], own: int) -> None:
        self.links = links  # Packed, so that the garbage collector has nothing to walk.
        self.cells = cells.of(links)
        self.length = len(links)
        self.values = values
        self.own = own  # While it is a draft's: which of its parts are not shared.
        self.digest: bytes | None = None  # A store notes the page's content hash here.
        self.as_stored: Any = None  # And here its columns, if it may compare them.
        self._hash: int | None = None

    def content_hash(self) -> int:
        if self._hash is None:
            self._hash = hash((self.links.tobytes(), *map(fingerprint, self.values)))
        return self._hash


_OWN_LINKS, _OWN_VALUES = 1, 2
_NO_PAGE = 1 << 30
_NOT_REWIRED: list[int] = []  # Shared, and never added to.
NO_VALUES: Final = (None,) * VALUES
_BLANK_NODES = Page(array("i", [NONE]) * (LINKS << NODE_BITS), NO_VALUES)
_BLANK_HALVES = Page(array("i", [NONE]) * (LINKS << HALF_BITS), NO_VALUES)


class Rows:
    """An immutable, sparse sequence of rows, `1 << bits` to a page.

    A row has three integer links, and its share of the page's values: two at 64 rows a page,
    one at 128. Values are numbered through, so row r of the first kind owns 2r and 2r + 1.
    `count` rows are present, and no row from `issued` on has ever been.
    """

    __slots__ = ("bits", "blank", "count", "issued", "mask", "table")

    def __init__(self, bits: int, table: Table, count: int = 0, issued: int = 0) -> None:
        self.bits = bits
        self.mask = (1 << bits) - 1
        self.blank = _BLANK_NODES if bits == NODE_BITS else _BLANK_HALVES
        self.table = table
        self.count = count
        self.issued = issued

    def page(self, number: int) -> Page:
        page: Page | None = self.table.get(number)
        return _checked(page, number, self.blank)

    def checked(self, number: int, page: Page | None) -> Page:
        """Return a page that the table gave, as `page` would have."""
        return _checked(page, number, self.blank)

    def link(self, row: int, field: int) -> int:
        page = self.page(row >> self.bits)
        return page.cells[(row & self.mask) * LINKS + field]

    def value(self, position: int) -> Any:
        return self.page(position >> VALUE_BITS).values[position & (VALUES - 1)]

    def __contains__(self, row: int) -> bool:
        return self.link(row, 0) != NONE

    def __iter__(self) -> Iterator[int]:
        if self.count == self.issued:
            return iter(range(self.count))
        return chain.from_iterable(map(self._present, self.table.items()))

    def __reduce__(self) -> tuple[Any, ...]:
        return Rows.from_columns, (self.bits, *self.columns(), self.issued)

    def _present(self, numbered: tuple[int, Page]) -> list[int]:
        number, page = numbered
        rows, first = [], number << self.bits
        for row in range(page.length // LINKS):
            if page.cells[row * LINKS] != NONE:
                rows.append(first + row)
        return rows

    def differences(self, other: Rows) -> Iterator[int]:
        """The rows that differ, in order. Shared pages are skipped unread."""
        share = VALUE_BITS - self.bits
        for number, a, b in self.table.differences(other.table):
            a, b = a or self.blank, b or self.blank
            changed: set[int] = set()
            if a.links != b.links:
                relinked = np.frombuffer(a.links, np.intc) != np.frombuffer(b.links, np.intc)
                changed.update((relinked.nonzero()[0] // LINKS).tolist())
            if a.values is not b.values:
                changed.update([at >> share for at in unequal(a.values, b.values)])
            yield from ((number << self.bits) + row for row in sorted(changed))

    def columns(self) -> tuple[Ints, Ints, list[Any]]:
        """The rows that are present: their numbers, a matrix of their links, and their values."""
        pages = dict(self.table.items())
        links = np.frombuffer(b"".join([page.links for page in pages.values()]), np.intc)
        links = links.reshape(-1, LINKS)
        values = list(chain.from_iterable([page.values for page in pages.values()]))
        share = VALUE_BITS - self.bits
        if self.count == self.issued:
            del values[self.count << share :]
            return np.arange(self.count), links[: self.count], values
        present = links[:, 0] != NONE
        rows = ((ints(pages)[:, None] << self.bits) | np.arange(self.mask + 1)).ravel()
        values = list(compress(values, present.repeat(1 << share).tolist()))
        return rows[present], links[present], values

    @classmethod
    def from_columns(
        cls, bits: int, rows: Ints, links: Ints, values: Sequence[Any] | None, issued: int
    ) -> Rows:
        """The inverse of `columns`, with None for values that are all None."""
        count, size, share = len(rows), 1 << bits, VALUE_BITS - bits
        numbers: Sequence[int] = range(-(-count // size))
        if count and rows[-1] >= count:  # Spread the rows out, with absent ones in the gaps.
            used, ranks = np.unique(rows >> bits, return_inverse=True)
            numbers, places = used.tolist(), (ranks << bits) | rows % size
            links, packed = np.full((len(used) * size, LINKS), NONE, np.intc), links
            links[places] = packed
            if values is not None:
                spread = np.full((len(used) * size, 1 << share), None)
                spread[places] = np.fromiter(values, object).reshape(count, -1)
                values = spread.ravel().tolist()
        pages, blank, all_links = {}, cls(bits, NO_PAGES).blank, array("i")
        all_links.frombytes(np.ascontiguousarray(links, np.intc).data.cast("B") if count else b"")
        all_links += blank.links
        own_values = NO_VALUES
        for rank, number in enumerate(numbers):
            if values:
                own_values = _values_of_page(values, rank * VALUES, own_values)
            pages[number] = _page_of(
                all_links[rank * size * LINKS : (rank + 1) * size * LINKS], own_values, 0
            )
        return cls(bits, NO_PAGES.update(pages), count, issued)


class DraftRows(Rows):
    """Rows under change. A page's links and values are each copied when first written."""

    __slots__ = ("_changed", "_last", "_last_number", "_writes", "is_torn", "more_arcs", "rewired")

    def __init__(self, rows: Rows) -> None:
        self.start_from(rows)

    def start_from(self, rows: Rows) -> None:
        self.bits, self.mask, self.blank = rows.bits, rows.mask, rows.blank
        self.table, self.count, self.issued = rows.table, rows.count, rows.issued
        self._changed: dict[int, Any] = {}
        self._last, self._last_number = rows.blank, _NO_PAGE  # The latest result of `writable`.
        self._writes = 0  # Since the last freeze.
        self.more_arcs, self.rewired = 0, _NOT_REWIRED  # For the census.
        self.is_torn = False  # Whether an edit may have stopped half way.

    def page(self, number: int) -> Page:
        if number == self._last_number:
            return self._last
        page: Page | None = self._changed.get(number)
        return self._shared(number) if page is None else page

    def _shared(self, number: int) -> Page:
        """Reading can fail if the pages are in a store, and succeed the next time."""
        was_torn, self.is_torn = self.is_torn, True
        page = Rows.page(self, number)
        self.is_torn = was_torn
        return page

    def writable(self, row: int) -> Page:
        """The row's page, with links that may be written."""
        number, self._writes = row >> self.bits, self._writes + 1
        if number == self._last_number:
            return self._last
        page: Page | None = self._changed.get(number)
        if page is None or not page.own & _OWN_LINKS:
            shared = self._shared(number) if page is None else page
            own = _OWN_LINKS if page is None else _OWN_LINKS | _OWN_VALUES
            page = self._changed[number] = _page_of(cells.copied(shared.links), shared.values, own)
        self._last, self._last_number = page, number
        return page

    def set_link(self, row: int, field: int, link: int) -> None:
        page = self.writable(row)
        page.cells[(row & self.mask) * LINKS + field] = link

    def set_value(self, position: int, value: Any) -> None:
        number, at = position >> VALUE_BITS, position & (VALUES - 1)
        own: Page | None = self._changed.get(number)
        page = self._shared(number) if own is None else own
        values: Any = page.values
        if values[at] is not value:
            if own is None:
                page = self._changed[number] = _page_of(page.links, values, 0)
            if not page.own & _OWN_VALUES:
                values = page.values = list(values)
                page.own |= _OWN_VALUES
            if value is INVERSE or values[at] is INVERSE:
                self.more_arcs += 1 if value is INVERSE else -1
                self.note_rewired(position)
            values[at] = value
            self._writes += 1

    def note_rewired(self, half: int) -> None:
        if not self.rewired:
            self.rewired = [half & ~1]
        elif self.rewired[-1] != half & ~1:
            self.rewired.append(half & ~1)

    def freeze(self) -> Rows:
        """The rows as they now stand. Later changes to the draft do not reach them."""
        if self.is_torn:
            raise InvalidError("an edit could not read its store, so this evolver is unfinished")
        changed = self._changed
        if changed:
            for number, page in changed.items():
                if _is_blank(page):
                    changed[number] = None
            self.table = self.table.update(changed, self._writes > LARGE_EDIT)
            self._writes = 0
            changed.clear()
            self._last_number, self.more_arcs, self.rewired = _NO_PAGE, 0, _NOT_REWIRED
        return Rows(self.bits, self.table, self.count, self.issued)

    def __iter__(self) -> Iterator[int]:
        return iter(self.freeze())


def _checked(page: Page | None, number: int, blank: Page) -> Page:
    if page is None:
        return blank
    if page.length != blank.length:
        raise InvalidError(f"page {number} has the wrong number of links")
    return page


def _values_of_page(values: Sequence[Any], start: int, before: tuple[Any, ...]) -> tuple[Any, ...]:
    """Return the page before's values if these are the same, as where arcs have no labels."""
    own = tuple(values[start : start + VALUES])
    if len(own) < VALUES:
        return own + NO_VALUES[len(own) :]
    for at in range(VALUES):
        if own[at] is not before[at]:
            return own
    return before


def _page_of(links: array[int], values: Sequence[Any], own: int) -> Page:
    page: Page = Page.__new__(Page)
    page.fill(links, values, own)
    return page


def _is_blank(page: Page) -> bool:
    at = 0
    while at < page.length and page.cells[at] == NONE:
        at += LINKS
    return at >= page.length
