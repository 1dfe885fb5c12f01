"""Canonical codes of embeddings, after Brinkmann and McKay's "Fast generation of planar graphs".

A starting half-edge and a sense of rotation fix a numbering of a connected embedding. The
least code over all starts is canonical. Only starts of the rarest local shape need be tried.
"""

from __future__ import annotations

from itertools import pairwise

import numpy as np

from fgraph.core.arrays import Ints, inverted, packed, zeros
from fgraph.core.listing import Skeleton

_END = -1
_LESS, _TIED, _GREATER = range(3)


def codes_of(
    skeleton: Skeleton,
    orders: list[int],
    half_bounds: list[int],
    mirror: bool,
    colors: list[Ints] | None = None,
) -> list[bytes]:
    """The code of each graph in a disjoint union. A mirror turns all components over together.

    `colors` has a number for each half-edge, and another for it in the mirror image.
    """
    turns = [skeleton.clockwise, inverted(skeleton.clockwise)][: 2 if mirror else 1]
    searches = [
        _Search(skeleton, turn, colors[at] if colors else None) for at, turn in enumerate(turns)
    ]
    codes = [[search.code_of(*run) for run in pairwise(half_bounds)] for search in searches]
    return [b"%d:%b" % pair for pair in zip(orders, map(min, codes[0], codes[-1]))]


def outer_halves(skeleton: Skeleton, halves: Ints) -> list[Ints]:
    """Flag the sides of the faces left of these half-edges, as they are and in the mirror image."""
    is_outer = np.isin(skeleton.faces, skeleton.faces[halves])
    return [is_outer, is_outer.reshape(-1, 2)[:, ::-1].ravel()]


class _Search:
    """For one sense of rotation. `halves` has the component in hand, `count` of them.

    A node or an edge has been met in the current numbering if its mark is `trial`. `orbits` is a
    union-find forest of half-edges that a symmetry maps to each other, which give the same code.
    """

    def __init__(self, skeleton: Skeleton, turn: Ints, colors: Ints | None) -> None:
        size, degree = len(turn), skeleton.degrees[skeleton.ends]
        far = degree.reshape(-1, 2)[:, ::-1].ravel()
        shapes = (degree * 1009 + far) * 1013 + far[turn]
        self.shapes = packed((shapes if colors is None else shapes * 1019 + colors) & 0x7FFFFFFF)
        self.has_colors = colors is not None
        self.colors = zeros(0) if colors is None else packed(colors)
        self.ends, self.turn = packed(skeleton.ends), packed(turn)
        self.halves, self.tally, self.orbits, self.tried = [zeros(size) for _ in range(4)]
        self.order, self.best_order, self.entries = [zeros(size) for _ in range(3)]
        self.code, self.best = [zeros((2 + self.has_colors) * size) for _ in range(2)]
        self.seen, self.numbers, self.edge_marks = [zeros(size // 2) for _ in range(3)]
        self.node_marks = zeros(skeleton.order)
        self.count = self.length = self.trial = 0

    def code_of(self, first: int, stop: int) -> bytes:
        codes = []
        for half in range(first, stop, 2):
            if not self.seen[half >> 1]:
                self.gather(half)
                codes.append(self.least_code())
        codes.sort()
        return b"".join(codes)

    def gather(self, start: int) -> None:
        halves, seen, turn = self.halves, self.seen, self.turn
        halves[0], halves[1], seen[start >> 1], done, count = start, start ^ 1, 1, 0, 2
        while done < count:
            other = turn[halves[done]]
            if not seen[other >> 1]:
                halves[count], halves[count + 1], seen[other >> 1] = other, other ^ 1, 1
                count += 2
            done += 1
        self.count = count

    def rarest_shape(self) -> int:
        """Shapes are told apart by their remainders, which no renumbering changes."""
        tally, count, rarest, least = self.tally, self.count, 0, self.count
        for at in range(count):
            tally[self.shapes[self.halves[at]] % count] += 1
        for at in range(count):
            if 0 < tally[at] <= least:
                rarest, least = at, tally[at]
            tally[at] = 0
        return rarest

    def least_code(self) -> bytes:
        shape, is_first = self.rarest_shape(), True
        for at in range(self.count):
            start = self.halves[at]
            if self.shapes[start] % self.count != shape or self.tried[self.root(start)]:
                continue
            self.tried[self.root(start)] = 1
            verdict, is_first = self.number_from(start, _LESS if is_first else _TIED), False
            if verdict == _LESS:
                self.code, self.best = self.best, self.code
                self.order, self.best_order = self.best_order, self.order
            elif verdict == _TIED:
                self.note_symmetry()
        return b"%d:%b" % (self.length, bytes(memoryview(self.best)[: self.length]))

    def number_from(self, start: int, verdict: int) -> int:
        """Write each node's edge numbers, breadth-first, to `code`, and its halves to `order`.

        Give up as soon as the code is known to be greater than `best`.
        """
        self.trial = trial = self.trial + 1
        ends, code, best, entries = self.ends, self.code, self.best, self.entries
        entries[0], self.node_marks[ends[start]] = start, trial
        done, reached, edges, length, listed = 0, 1, 0, 0, 0
        while done < reached:
            half, mark = entries[done], length
            while length == mark or half != entries[done]:
                if self.edge_marks[half >> 1] != trial:
                    self.edge_marks[half >> 1], self.numbers[half >> 1] = trial, edges
                    edges += 1
                    if self.node_marks[ends[half ^ 1]] != trial:
                        self.node_marks[ends[half ^ 1]], entries[reached] = trial, half ^ 1
                        reached += 1
                code[length], self.order[listed] = self.numbers[half >> 1], half
                if self.has_colors:
                    length += 1
                    code[length] = self.colors[half]
                half, length, listed = self.turn[half], length + 1, listed + 1
            code[length] = _END
            done, length = done + 1, length + 1
            while verdict == _TIED and mark < length:
                if code[mark] > best[mark]:
                    return _GREATER
                verdict, mark = _TIED if code[mark] == best[mark] else _LESS, mark + 1
        self.length = length
        return verdict

    def note_symmetry(self) -> None:
        for at in range(self.count):
            a, b = self.root(self.order[at]), self.root(self.best_order[at])
            if a != b:
                self.orbits[a] = b + 1
                self.tried[b] |= self.tried[a]

    def root(self, half: int) -> int:
        """`orbits` has a half-edge's parent plus one, and 0 for a root."""
        orbits = self.orbits
        while orbits[half]:
            parent = orbits[half] - 1
            orbits[half] = orbits[parent] or orbits[half]
            half = parent
        return half
