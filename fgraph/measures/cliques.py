# cython: wraparound=False, initializedcheck=False, nonecheck=False, cdivision=True
"""Triangles and the largest clique, with direction and loops aside."""

from __future__ import annotations

from math import isqrt

from fgraph.core.arrays import zeros
from fgraph.core.listing import Batch
from fgraph.measures.markers import NONE
from fgraph.measures.search import Search


class _ByDegree(Search):
    """A clique is found from its node of least degree (Chiba and Nishizeki, 1985).

    In a graph of m edges, a node has at most sqrt(2m) neighbours that come later by degree. Node
    v's are `later[later_starts[v]:later_starts[v + 1]]`.
    """

    def __init__(self, batch: Batch) -> None:
        Search.__init__(self, batch)
        self.later_starts, self.later = self.node_column(), self.entry_column()
        self.positions = self.node_column()  # Among the later neighbours of the node in hand.

    def list_later_neighbors(self) -> None:
        count = 0
        for v in range(self.order):
            for entry in range(self.starts[v], self.starts[v + 1]):
                w = self.targets[entry]
                lead = self.degree(w) - self.degree(v)
                if lead > 0 or (lead == 0 and w > v):
                    self.later[count] = w
                    count += 1
            self.later_starts[v + 1], self.positions[v] = count, NONE

    def mark_later_neighbors(self, v: int, is_marked: bool) -> None:
        for at in range(self.later_starts[v], self.later_starts[v + 1]):
            self.positions[self.later[at]] = at - self.later_starts[v] if is_marked else NONE


class Triangles(_ByDegree):
    def measure(self, cap: int) -> int:
        self.list_later_neighbors()
        count = 0
        for v in range(self.order):
            self.mark_later_neighbors(v, True)
            for at in range(self.later_starts[v], self.later_starts[v + 1]):
                w = self.later[at]
                self.spend(self.later_starts[w + 1] - self.later_starts[w])
                for other in range(self.later_starts[w], self.later_starts[w + 1]):
                    count += self.positions[self.later[other]] != NONE
            self.mark_later_neighbors(v, False)
        return count


class CliqueNumber(_ByDegree):
    """Branch and bound, where a greedy colouring is the bound (Tomita and Seki, 2003).

    It works in one node's later neighbours at a time, whose adjacency matrix is `joined`. The
    candidates at a depth stand in `candidates`, from `bounds[depth]` up to `bounds[depth + 1]`.
    """

    def __init__(self, batch: Batch) -> None:
        _ByDegree.__init__(self, batch)
        self.width = min(self.most_nodes, isqrt(self.most_entries) + 1)
        self.joined = bytearray(self.width * self.width + 1)
        room = self.width * (self.width + 1) // 2 + 1
        self.candidates, self.classes = zeros(room), zeros(room)
        self.bounds = zeros(self.width + 2)

    def measure(self, cap: int) -> int:
        self.list_later_neighbors()
        best = 0
        for v in range(self.order):
            count = self.later_starts[v + 1] - self.later_starts[v]
            if count >= best and best < cap:
                self.tabulate(v, count)
                best = 1 + self.largest_among(count, max(best - 1, 0), cap - 1)
        return best

    def tabulate(self, v: int, count: int) -> None:
        for a in range(count):
            for b in range(count):
                self.joined[a * self.width + b] = False
        self.mark_later_neighbors(v, True)
        for a in range(count):
            w = self.later[self.later_starts[v] + a]
            for at in range(self.later_starts[w], self.later_starts[w + 1]):
                b = self.positions[self.later[at]]
                if b != NONE:
                    self.joined[a * self.width + b] = self.joined[b * self.width + a] = True
        self.mark_later_neighbors(v, False)

    def largest_among(self, count: int, best: int, cap: int) -> int:
        """Return the larger of `best` and the largest clique in the matrix."""
        for a in range(count):
            self.queue[a] = a
        depth = 0
        self.sort_into_classes(depth, count)
        while depth >= 0 and best < cap:
            last = self.bounds[depth + 1] - 1
            if last < self.bounds[depth] or depth + self.classes[last] <= best:
                depth -= 1
                continue
            a, self.bounds[depth + 1], count = self.candidates[last], last, 0
            for at in range(self.bounds[depth], last):
                if self.joined[a * self.width + self.candidates[at]]:
                    self.queue[count] = self.candidates[at]
                    count += 1
            depth += 1
            best = max(best, depth)
            self.sort_into_classes(depth, count)
        return best

    def sort_into_classes(self, depth: int, count: int) -> None:
        """Make the first nodes of `queue` the candidates, in classes with no edge inside."""
        self.spend(1 + count * count)
        stop, number = self.bounds[depth], 0
        while count:
            start, left, number = stop, 0, number + 1
            for at in range(count):
                a, member = self.queue[at], start
                while member < stop and not self.joined[a * self.width + self.candidates[member]]:
                    member += 1
                if member == stop:
                    self.candidates[stop], self.classes[stop] = a, number
                    stop += 1
                else:
                    self.queue[left] = a
                    left += 1
            count = left
        self.bounds[depth + 1] = stop
