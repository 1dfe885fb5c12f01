"""The one persistent structure: a radix trie of small pmaps over immutable pages.

The garbage collector walks every entry of every kept version of a pmap, shared or not, so one
large pmap makes snapshots cost as much as copies. No pmap here has more than 32 entries.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any, Generic, TypeAlias, TypeVar

from pyrsistent import PMap, pmap

P = TypeVar("P")
Branch: TypeAlias = "PMap[int, Any]"

BITS = 5
FANOUT = 1 << BITS
_MASK = FANOUT - 1


def branch(children: Mapping[int, Any]) -> Branch:
    return pmap(children, pre_size=FANOUT)  # A bucket per slot: it never collides or rehashes.


_EMPTY = branch({})


class Table(Generic[P]):
    """An immutable, sparse map from page numbers to pages.

    Invariant: every page lies `height` branches below the root, no branch but the root is
    empty, and the trie is as low as its pages allow. Equal tables thus have the same shape.

    >>> old = Table().update({0: "a", 1000: "b"})
    >>> new = old.update({0: None, 7: "c"})
    >>> list(old.items()), list(new.items())
    ([(0, 'a'), (1000, 'b')], [(7, 'c'), (1000, 'b')])
    """

    __slots__ = ("height", "root")

    def __init__(self, root: Branch = _EMPTY, height: int = 1) -> None:
        self.root = root
        self.height = height

    def get(self, number: int) -> P | None:
        shift = self.height * BITS
        if number >> shift:
            return None
        child: Any = self.root
        try:
            while shift:
                shift -= BITS
                child = child[number >> shift & _MASK]
        except KeyError:
            return None
        return child  # type: ignore[no-any-return]

    def update(self, pages: Mapping[int, P | None]) -> Table[P]:
        """Replace these pages, or remove those given as None. All others stay shared."""
        if not pages:
            return self
        height = max(self.height, -(-max(pages).bit_length() // BITS))
        root = _updated(self._lifted(height), (height - 1) * BITS, pages)
        while height > 1 and len(root) == (0 in root):
            root, height = root.get(0, _EMPTY), height - 1
        return Table(root, height)

    def items(self) -> Iterator[tuple[int, P]]:
        """The pages in order of number."""
        return _items(self.root, self.height, 0)

    def differences(self, other: Table[P]) -> Iterator[tuple[int, P | None, P | None]]:
        """Each number under which the tables hold different objects, with both. Skips the rest."""
        height = max(self.height, other.height)
        return _differences(self._lifted(height), other._lifted(height), height, 0)

    def _lifted(self, height: int) -> Branch:
        root = self.root
        for _ in range(height - self.height):
            root = branch({0: root}) if root else root
        return root


def _updated(parent: Branch, shift: int, pages: Mapping[int, Any]) -> Branch:
    groups: dict[int, dict[int, Any]] = {}
    for number, page in pages.items():
        groups.setdefault(number >> shift & _MASK, {})[number] = page
    evolver = parent.evolver()
    for slot, group in groups.items():
        if shift:
            child = _updated(parent.get(slot, _EMPTY), shift - BITS, group) or None
        else:
            (child,) = group.values()
        if child is not None:
            evolver.set(slot, child)
        elif slot in parent:
            evolver.remove(slot)
    return evolver.persistent()


def _items(parent: Branch, height: int, prefix: int) -> Iterator[tuple[int, Any]]:
    for slot, child in sorted(parent.iteritems()):
        if height == 1:
            yield prefix << BITS | slot, child
        else:
            yield from _items(child, height - 1, prefix << BITS | slot)


def _differences(a: Branch, b: Branch, height: int, prefix: int) -> Iterator[tuple[int, Any, Any]]:
    if a is b:
        return
    left, right = dict(a.iteritems()), dict(b.iteritems())
    for slot in sorted(left.keys() | right.keys()):
        x, y = left.get(slot), right.get(slot)
        if x is y:
            continue
        if height == 1:
            yield prefix << BITS | slot, x, y
        else:
            yield from _differences(x or _EMPTY, y or _EMPTY, height - 1, prefix << BITS | slot)
