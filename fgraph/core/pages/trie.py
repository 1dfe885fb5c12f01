"""The structure of record: a radix trie of small pmaps over shelves of immutable pages.

The garbage collector walks every entry of every kept version of a pmap, shared or not, so one
large pmap makes snapshots cost as much as copies. No pmap here has more than 32 entries.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

from pyrsistent import PMap, pmap

from fgraph.core.pages.fields import BITS, FANOUT, SLOT_MASK

_MOST_INHERITED = 64  # A trie starts with a copy of what its parent has found, if that is small.


class Shelf:
    """The lowest kind of branch: 32 pages or Nones, never changed once it is in a table.

    Most branches that an edit copies are on this level. A list is copied many times quicker than
    a pmap, and gives the collector half as many objects to follow.
    """

    __slots__ = ("__weakref__", "_hash", "pages")

    def __init__(self, pages: list[Any]) -> None:
        self.pages = pages
        self._hash: int | None = None

    def iteritems(self) -> Iterator[tuple[int, Any]]:
        return ((slot, page) for slot, page in enumerate(self.pages) if page is not None)

    def content_hash(self, number: int) -> int:
        """A term of its table's hash. An empty shelf is as good as none."""
        if self._hash is None:
            self._hash = sum(hash((slot, page.content_hash())) for slot, page in self.iteritems())
        return self._hash and hash((number, self._hash))


def branch(children: Mapping[int, Any], height: int) -> Any:
    if height == 1:
        return Shelf(list(map(children.get, range(FANOUT))))
    return pmap(children, pre_size=FANOUT)  # A bucket per slot: it never collides or rehashes.


_EMPTY, EMPTY_SHELF = branch({}, 2), branch({}, 1)


class Trie:
    """An immutable, sparse map from numbers to shelves.

    Invariant: the root is a pmap, every page lies `height` branches below it, no other branch
    is empty, and the trie is as low as that allows. Equal tries thus have the same shape.
    """

    __slots__ = ("_hash", "_is_all_found", "found", "height", "root")

    def __init__(self, root: PMap[int, Any] = _EMPTY, height: int = 2) -> None:
        self.root = root
        self.height = height
        self.found: dict[int, Shelf] = {}  # Reading a pmap runs Python code, so it is done once.
        self._is_all_found = root is _EMPTY
        self._hash: int | None = None

    def shelf(self, number: int) -> Shelf:
        shelf = self.found.get(number)
        if shelf is not None or self._is_all_found:
            return EMPTY_SHELF if shelf is None else shelf
        shift = (self.height - 1) * BITS
        child: Any = None if number >> shift else self.root
        while shift and child is not None:
            shift -= BITS
            child = child.get((number >> shift) & SLOT_MASK)
        if child is None:
            return EMPTY_SHELF  # type: ignore[no-any-return]
        return self.found.setdefault(number, child)

    def update(self, shelves: dict[int, Shelf]) -> Trie:
        """Replace these shelves. All others stay shared."""
        changed = {n: shelf for n, shelf in shelves.items() if self.found.get(n) is not shelf}
        if not changed:
            return self
        height = max(self.height, 1 - (-max(changed).bit_length() // BITS))
        root = _updated(self._lifted(height), (height - 2) * BITS, changed)
        while height > 2 and len(root) < 2 and len(root) == (0 in root):
            root, height = root.get(0, _EMPTY), height - 1
        trie = Trie(root, height)
        if len(self.found) <= _MOST_INHERITED:
            trie.found, trie._is_all_found = self.found.copy(), self._is_all_found
        trie.found.update(shelves)
        return trie

    def all_shelves(self) -> dict[int, Shelf]:
        """Return the shelves by number, with perhaps some that are empty."""
        return self.found if self._is_all_found else dict(self.shelves())

    def shelves(self) -> Iterator[tuple[int, Shelf]]:
        return _shelves(self.root, self.height, 0)

    def differences(self, other: Trie) -> Iterator[int]:
        """The numbers under which the tries hold different shelves."""
        height = max(self.height, other.height)
        return _differences(self._lifted(height), other._lifted(height), height, 0)

    def content_hash(self) -> int:
        if self._hash is None:
            self._hash = sum(shelf.content_hash(number) for number, shelf in self.shelves())
        return self._hash

    def _lifted(self, height: int) -> PMap[int, Any]:
        root = self.root
        for level in range(self.height, height):
            root = branch({0: root}, level + 1) if root else root
        return root


def _updated(parent: PMap[int, Any], shift: int, shelves: dict[int, Shelf]) -> PMap[int, Any]:
    children: dict[int, Any] = {}
    if shift:
        groups: dict[int, dict[int, Shelf]] = {}
        for number, shelf in shelves.items():
            groups.setdefault((number >> shift) & SLOT_MASK, {})[number] = shelf
        for slot, group in groups.items():
            children[slot] = _updated(parent.get(slot, _EMPTY), shift - BITS, group) or None
    else:
        for number, shelf in shelves.items():
            children[number & SLOT_MASK] = shelf if any(shelf.pages) else None
    evolver = parent.evolver()
    for slot, child in children.items():
        if child is not None:
            evolver.set(slot, child)
        elif slot in parent:
            evolver.remove(slot)
    return evolver.persistent()


def _shelves(parent: Any, height: int, number: int) -> Iterator[tuple[int, Shelf]]:
    if height == 1:
        yield number, parent
    elif parent is not _EMPTY:
        for slot, child in parent.iteritems():
            yield from _shelves(child, height - 1, (number << BITS) | slot)


def _differences(a: Any, b: Any, height: int, number: int) -> Iterator[int]:
    if a is not b and height == 1:
        yield number
    elif a is not b:
        left, right = dict(a.iteritems()), dict(b.iteritems())
        for slot in left.keys() | right.keys():
            x, y = left.get(slot, _EMPTY), right.get(slot, _EMPTY)
            yield from _differences(x, y, height - 1, (number << BITS) | slot)


EMPTY_TRIE = Trie()
