"""Which half-edges belong together, given only each node's neighbours in clockwise order.

With parallel edges or loops the lists do not say, but the plane nearly always does:

- The k edges between v and w meet the two nodes in opposite cyclic order, and cut the plane
  into k regions. Any other path from v to w stays in one region, which lines the two orders up.
  With no such path every choice is plane, and plantri's convention joins first to first.
- Loops at a node cross neither each other nor any block of the graph. If that leaves a choice,
  the pairing under which every face is a triangle is taken, if there is one.

Nothing is tried and undone, so the time is about linear whatever the input. Half-edges are
numbered here by their position in the lists, laid end to end.
"""

from __future__ import annotations

from bisect import bisect
from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from itertools import accumulate
from typing import NamedTuple

from fgraph.core.messages import FormatError, counted

_UNPAIRED = -1


class Pairing(NamedTuple):
    inverse: list[int]
    ambiguous: bool  # Whether another plane pairing fits the same lists and rules.


def pair_halves(
    neighbors: Sequence[Sequence[int]], name: Callable[[int], object] = lambda node: node + 1
) -> Pairing:
    """Find each half-edge's inverse. `name` gives a node as an error is to call it."""
    starts = [0, *accumulate(map(len, neighbors))]
    bundles: dict[tuple[int, int], list[int]] = defaultdict(list)
    for v, around in enumerate(neighbors):
        for half, w in enumerate(around, starts[v]):
            bundles[v, w].append(half)
    _check_symmetric(bundles, name)

    simple = [[w for w in dict.fromkeys(around) if w != v] for v, around in enumerate(neighbors)]
    search = _Search(simple)
    lowest = [min(around, default=None) for around in simple]
    inverse, ambiguous = [_UNPAIRED] * starts[-1], False
    for (v, w), here in bundles.items():
        if v >= w:
            continue
        there, count, shift = bundles[w, v], len(here), 0
        if count > 1 and (v, w) in search.detours:
            leaving, arriving = bundles[v, search.detours[v, w]], bundles[w, search.detours[w, v]]
            shift = bisect(here, leaving[0]) + bisect(there, arriving[0]) - 1
        elif count > 1 and count not in (len(neighbors[v]), len(neighbors[w])):
            ambiguous |= lowest[w] != v and (v == 0 or lowest[v] != w)
        for at, half in enumerate(here):
            _join(inverse, half, there[(shift - at) % count])

    looped = [v for v in range(len(neighbors)) if (v, v) in bundles]
    regions = [_loop_regions(v, neighbors[v], starts[v], search) for v in looped]
    if any(len(region) > 2 for node in regions for region in node):
        if triangulated := _triangulated(inverse[:], starts):
            return Pairing(triangulated, ambiguous)
        ambiguous = True
    for node in regions:
        strays = [region.pop() for region in node if len(region) % 2]  # Only off the plane.
        for region in *node, strays:
            for a, b in zip(region[::2], region[1::2]):
                _join(inverse, a, b)
    return Pairing(inverse, ambiguous)


def _join(inverse: list[int], a: int, b: int) -> None:
    inverse[a], inverse[b] = b, a


def _check_symmetric(
    bundles: dict[tuple[int, int], list[int]], name: Callable[[int], object]
) -> None:
    for (v, w), here in bundles.items():
        there = bundles.get((w, v), ())
        if len(here) != len(there):
            raise FormatError(
                f"the neighbour lists are not symmetric: node {name(v)} lists node {name(w)} "
                f"{counted(len(here), 'time')}, and is listed by it {counted(len(there), 'time')}"
            )
        if v == w and len(here) % 2:
            times = counted(len(here), "time")
            cause = f"node {name(v)} lists itself {times}, and a loop takes two"
            raise FormatError(f"the neighbour lists are not symmetric: {cause}")


class _Search:
    """Blocks and cycles of a simple graph, from one depth-first search (Hopcroft and Tarjan).

    If the edge from v to w lies on a cycle, `detours[v, w]` is v's other neighbour on it, and
    `detours[w, v]` is w's on the same one.
    """

    def __init__(self, adjacent: list[list[int]]) -> None:
        self.detours: dict[tuple[int, int], int] = {}
        self._depth = depth = [-1] * len(adjacent)
        parent: dict[int, int] = {}
        # How high a subtree's back edges reach, the first step that way, and the last.
        low: dict[int, tuple[int, int, int]] = {}
        for root in range(len(adjacent)):
            if depth[root] >= 0:
                continue
            path, pending = [root], [iter(adjacent[root])]
            depth[root], low[root] = 0, (0, -1, -1)
            while path:
                v, w = path[-1], next(pending[-1], None)
                if w is None:
                    del path[-1], pending[-1]
                    if path:
                        up, (reach, step, last) = path[-1], low[v]
                        if reach <= depth[up]:
                            self.detours[v, up] = step
                            self.detours[up, v] = parent[up] if reach < depth[up] else last
                        low[up] = min(low[up], (reach, v, last))
                elif depth[w] < 0:
                    depth[w], parent[w], low[w] = len(path), v, (len(path), -1, -1)
                    path.append(w)
                    pending.append(iter(adjacent[w]))
                elif depth[w] < depth[v] - 1:
                    self.detours[v, w], self.detours[w, v] = parent[v], path[depth[w] + 1]
                    low[v] = min(low[v], (depth[w], w, v))
        self._block: dict[int, int] = {}  # Of the edge from each node to its parent.
        for v, up in parent.items():
            self._block[v] = v if low[v][0] >= depth[up] else self._block[up]

    def block(self, v: int, w: int) -> int:
        return self._block[v if self._depth[v] > self._depth[w] else w]


def _loop_regions(v: int, around: Sequence[int], start: int, search: _Search) -> list[list[int]]:
    """A node's loop halves, grouped by the region between blocks that they lie in."""
    blocks = [None if w == v else search.block(v, w) for w in around]
    to_come = Counter(blocks)
    regions: list[list[int]] = [[]]
    nested: list[tuple[int | None, list[int]]] = [(None, regions[0])]
    for half, block in enumerate(blocks, start):
        if block is None:
            nested[-1][1].append(half)
            continue
        if nested[-1][0] == block:
            nested.pop()
        to_come[block] -= 1
        if to_come[block]:
            regions.append([])
            nested.append((block, regions[-1]))
    return regions


def _triangulated(inverse: list[int], starts: list[int]) -> list[int] | None:
    """Pair the loops so that every face is a triangle: two known sides fix the third."""
    count = len(inverse)
    if count != 6 * (len(starts) - 1) - 12:
        return None
    source, clockwise, anticlockwise = [0] * count, [0] * count, [0] * count
    for v in range(len(starts) - 1):
        halves = range(starts[v], starts[v + 1])
        for at, half in enumerate(halves):
            source[half], anticlockwise[half] = v, halves[at - 1]
            clockwise[halves[at - 1]] = half
    sides = [half for half in range(count) if inverse[half] != _UNPAIRED]
    for side in sides:
        before = inverse[anticlockwise[side]]
        for first, second in (side, clockwise[inverse[side]]), (before, side):
            if _UNPAIRED in (first, inverse[second]):
                continue
            third, back = clockwise[inverse[second]], anticlockwise[first]
            if inverse[third] == back:
                continue
            taken = inverse[third] != _UNPAIRED or inverse[back] != _UNPAIRED
            if taken or third == back or source[third] != source[back]:
                return None
            _join(inverse, third, back)
            sides += third, back
    return inverse if len(sides) == count else None
