"""An expression laid out flat, to answer questions about its edges without listing them."""

from __future__ import annotations

from array import array
from collections.abc import Callable
from functools import cached_property, reduce
from typing import Any, TypeAlias

from fgraph.algebra import bitsets
from fgraph.core.arrays import zeros
from fgraph.core.messages import WrongTypeError, brief

EMPTY, VERTEX, OVERLAY, CONNECT = range(4)
_PARTS_DONE = object()
_EDGES_PER_TERM = 4

# The terms that a term is connected to: one of them or None, and up to two more such cells.
Cell: TypeAlias = "tuple[int | None, Cell, Cell] | None"


class Wiring:
    """The terms of an expression, each after its parts, in three columns.

    For a vertex, `lefts` has its number, which counts in order of first appearance. For an
    overlay or a connect, which is there once however often it is used, `lefts` and `rights`
    have the positions of its parts.
    """

    def __init__(self, expression: object) -> None:
        self.numbers: dict[Any, int] = {}
        self.kinds, self.lefts, self.rights = _flattened(expression, self.numbers)
        self.vertices = list(self.numbers)

    def terms(self) -> list[tuple[int, int, int]]:
        return list(zip(self.kinds, self.lefts, self.rights))

    def successors(self, number: int) -> set[int]:
        return self._collect(self._forward[number])

    def predecessors(self, number: int) -> set[int]:
        return self._collect(self._backward[number])

    @cached_property
    def size(self) -> int:
        """Between vertices that occur once, each connect adds a product of counts.

        Only the edges of the other vertices can coincide, so only those are gathered in sets.
        """
        repeats = _repeats(self.kinds, self.lefts, self.rights, len(self.vertices))
        size = _edges_between_singles(self.kinds, self.lefts, self.rights, repeats)
        if not any(repeats):
            return size
        members = self._repeated_members(repeats)
        size += sum(self._counts(members, forward=True))
        if not all(repeats):
            incoming = self._counts(members, forward=False)
            size += sum(count for count, repeat in zip(incoming, repeats) if not repeat)
        return size

    @cached_property
    def is_sparse(self) -> bool:
        """Whether the edges are surely few enough to be visited in about linear time."""
        most, occurrences, edges = _EDGES_PER_TERM * len(self.kinds), [0], 0
        for kind, a, b in zip(self.kinds[1:], self.lefts[1:], self.rights[1:]):
            occurrences.append(1 if kind == VERTEX else min(occurrences[a] + occurrences[b], most))
            if kind == CONNECT:
                edges += occurrences[a] * occurrences[b]
        return edges < most

    def loop_count(self) -> int:
        repeats = _repeats(self.kinds, self.lefts, self.rights, len(self.vertices))
        beyond = self._beyond(True, self._repeated_members(repeats).__getitem__, bitsets.union)
        repeated = (sets for sets, repeat in zip(beyond, repeats) if repeat)
        return sum(any(bitsets.has(x, rank) for x in sets) for rank, sets in enumerate(repeated))

    def _repeated_members(self, repeats: array[int]) -> list[bitsets.Bits | None]:
        """For each term, the set of its vertices that occur more than once."""
        repeated = [number for number, repeat in enumerate(repeats) if repeat]
        alone = {number: bitsets.single(rank) for rank, number in enumerate(repeated)}
        members: list[bitsets.Bits | None] = []
        for kind, a, b in zip(self.kinds, self.lefts, self.rights):
            if kind > VERTEX:
                members.append(bitsets.union(members[a], members[b]))
            else:
                members.append(alone.get(a) if kind == VERTEX else None)
        return members

    def _counts(self, members: list[bitsets.Bits | None], forward: bool) -> list[int]:
        """For each vertex, how many of `members` its edges lead to, or else come from."""
        beyond = self._beyond(forward, members.__getitem__, bitsets.union)
        reached = (reduce(bitsets.union, sets, None) for sets in beyond)
        return [0 if each is None else each.count for each in reached]

    @cached_property
    def _forward(self) -> list[list[Cell]]:
        return self._beyond(True, _cell, _union)

    @cached_property
    def _backward(self) -> list[list[Cell]]:
        return self._beyond(False, _cell, _union)

    def _beyond(
        self, forward: bool, of: Callable[[int], Any], union: Callable[[Any, Any], Any]
    ) -> list[Any]:
        """For each occurrence of each vertex, the union of the far sides of connects above it."""
        above: list[Any] = [None] * len(self.kinds)
        found: list[Any] = [[] for _ in self.vertices]
        nears, fars = (self.lefts, self.rights) if forward else (self.rights, self.lefts)
        for at in reversed(range(len(self.kinds))):
            kind, near, far, own = self.kinds[at], nears[at], fars[at], above.pop()
            if kind == VERTEX:
                found[self.lefts[at]].append(own)
            elif kind != EMPTY:
                above[near] = union(above[near], union(own, of(far)) if kind == CONNECT else own)
                above[far] = union(above[far], own)
        return found

    def _collect(self, start: list[Cell]) -> set[int]:
        cells, seen, terms = start[:], set(), []
        for cell in cells:
            if cell and id(cell) not in seen:
                seen.add(id(cell))
                if cell[0] is None:
                    cells += cell[1:]
                else:
                    terms.append(cell[0])
        found, seen = set(), set()
        kinds, lefts, rights = self.kinds, self.lefts, self.rights
        for at in terms:
            if at not in seen:
                seen.add(at)
                if kinds[at] == VERTEX:
                    found.add(lefts[at])
                elif kinds[at] != EMPTY:
                    terms += lefts[at], rights[at]
        return found


def _cell(term: int) -> Cell:
    return term, None, None


def _union(a: Cell, b: Cell) -> Cell:
    return (None, a, b) if a and b and a is not b else a or b


def not_an_expression(value: object) -> WrongTypeError:
    return WrongTypeError(f"expected an expression, not {brief(value)}; wrap it in Vertex")


def _flattened(root: object, numbers: dict[Any, int]) -> tuple[array[int], array[int], array[int]]:
    """The three columns. Each vertex is entered in `numbers`."""
    rows = _Rows()
    positions: dict[int, int] = {}
    stack: list[Any] = [root]
    done: list[int] = []
    while stack:
        term = stack.pop()
        if term is _PARTS_DONE:
            term, right = stack.pop(), done.pop()
            done.append(rows.add(term._KIND, done.pop(), right))
            positions[id(term)] = done[-1]
        elif (kind := getattr(term, "_KIND", None)) == VERTEX:
            try:
                done.append(rows.add(VERTEX, numbers.setdefault(term.value, len(numbers)), 0))
            except TypeError:
                cause = f"a vertex must be hashable, not {brief(term.value)}"
                raise WrongTypeError(cause) from None
        elif kind is None:
            raise not_an_expression(term)
        elif kind == EMPTY or id(term) in positions:
            done.append(positions.get(id(term), 0))
        else:
            stack += term, _PARTS_DONE, term.right, term.left
    return rows.columns()


class _Rows:
    """Three numbers to a row, after a first one of zeros, which stands for `Empty`."""

    def __init__(self) -> None:
        self.cells = self.whole = zeros(3 * 16)
        self.count = 1

    def add(self, kind: int, left: int, right: int) -> int:
        at = 3 * self.count
        if at == len(self.cells):
            self.cells = self.whole = self.whole * 2
        self.cells[at], self.cells[at + 1], self.cells[at + 2] = kind, left, right
        self.count += 1
        return self.count - 1

    def columns(self) -> tuple[array[int], array[int], array[int]]:
        kinds, lefts, rights = (self.whole[at : 3 * self.count : 3] for at in range(3))
        return kinds, lefts, rights


def _repeats(kinds: array[int], lefts: array[int], rights: array[int], order: int) -> array[int]:
    """For each vertex, 1 if it occurs more than once, and else 0."""
    uses, seen = zeros(len(kinds)), zeros(order)
    repeats = result = zeros(order)
    uses[len(kinds) - 1] = 1
    for at in range(len(kinds) - 1, 0, -1):
        a, b = lefts[at], rights[at]
        if kinds[at] == VERTEX:
            repeats[a], seen[a] = seen[a] or uses[at] > 1, 1
        else:
            uses[a] = min(uses[a] + uses[at], 2)
            uses[b] = min(uses[b] + uses[at], 2)
    return result


def _edges_between_singles(
    kinds: array[int], lefts: array[int], rights: array[int], repeats: array[int]
) -> int:
    singles, size = zeros(len(kinds)), 0
    for at in range(1, len(kinds)):
        if kinds[at] == VERTEX:
            singles[at] = 1 - repeats[lefts[at]]
        else:
            a, b = singles[lefts[at]], singles[rights[at]]
            singles[at] = a + b
            if kinds[at] == CONNECT:
                size += a * b
    return size
