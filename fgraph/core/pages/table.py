"""A sparse, immutable map from numbers to pages."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from fgraph.core.pages.fields import BITS, SLOT_MASK
from fgraph.core.pages.trie import EMPTY_TRIE, Shelf, Trie

_MOST_IN_FRONT = 85  # The dict doubles at the next, and each kept version has a copy of it.
_OLDEST_FRONT = 256  # In updates.


class Table:
    """A trie, with the shelves that have changed lately in `front` of it.

    One `pmap.set` costs more than all the rest of an edit, so shelves are written through
    together: when they are too many or too old, and when a store asks for the trie. A table's
    first pages, and those of a large edit, go straight to the trie.

    >>> old = NO_PAGES.update({0: "a", 5000: "b"})
    >>> new = old.update({0: None, 7: "c"})
    >>> list(old.items()), list(new.items())
    ([(0, 'a'), (5000, 'b')], [(7, 'c'), (5000, 'b')])
    """

    __slots__ = ("_age", "_trie", "front")

    def __init__(self, trie: Trie, front: dict[int, Shelf], age: int = 0) -> None:
        self._trie, self._age = trie, age
        self.front = front

    def get(self, number: int) -> Any:
        """The page, or None. A table that loads its pages on demand overrides this."""
        return self._shelf(number >> BITS).pages[number & SLOT_MASK]

    def update(self, pages: dict[int, Any], is_large: bool = False) -> Table:
        """Replace these pages, or remove those given as None. All others stay shared."""
        if not pages:
            return self
        front, last = self.front.copy(), -1
        for number, page in pages.items():
            at = number >> BITS
            if at != last:
                last, shared = at, self._shelf(at)
                shelf = front.get(at, shared)
                if shelf is shared:
                    shelf = front[at] = Shelf(shared.pages[:])
            shelf.pages[number & SLOT_MASK] = page
        is_first = self._trie is EMPTY_TRIE
        if is_first or is_large or len(front) > _MOST_IN_FRONT or self._age >= _OLDEST_FRONT:
            return Table(self._trie.update(front), {})
        return Table(self._trie, front, self._age + 1)

    def trie(self) -> Trie:
        """With all the pages in it. It serves this table from now on, and later versions."""
        self._trie = self._trie.update(self.front)
        return self._trie

    def items(self) -> Iterator[tuple[int, Any]]:
        """The pages in order of number."""
        shelves = self._trie.all_shelves() | self.front
        for at in sorted(shelves):
            for number, page in enumerate(shelves[at].pages, at << BITS):
                if page is not None:
                    yield number, page

    def differences(self, other: Table) -> Iterator[tuple[int, Any, Any]]:
        """Each number under which the tables hold different objects, with both. Skips the rest."""
        if type(other) is not Table:  # It knows better what it need not read.
            yield from ((number, a, b) for number, b, a in other.differences(self))
            return
        for at in sorted({*self.front, *other.front, *self._trie.differences(other._trie)}):
            ours, theirs = self._shelf(at).pages, other._shelf(at).pages
            for slot in range(len(ours)) if ours is not theirs else ():
                if ours[slot] is not theirs[slot]:
                    yield (at << BITS) | slot, ours[slot], theirs[slot]

    def content_hash(self) -> int:
        """A sum of terms, so that only those of the shelves in front have to be exchanged."""
        trie = self._trie
        total = trie.content_hash()
        for at, shelf in self.front.items():
            total += shelf.content_hash(at) - trie.shelf(at).content_hash(at)
        return total

    def _shelf(self, at: int) -> Shelf:
        shelf = self.front.get(at) if self.front else None
        return self._trie.shelf(at) if shelf is None else shelf


NO_PAGES = Table(EMPTY_TRIE, {})
