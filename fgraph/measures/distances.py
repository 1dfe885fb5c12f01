# cython: wraparound=False, initializedcheck=False, nonecheck=False, cdivision=True
"""What breadth-first searches show: components, sides, girth, diameter and radius."""

from __future__ import annotations

from array import array

from fgraph.core import bits
from fgraph.core.listing import Batch
from fgraph.measures.markers import INFINITE, NONE
from fgraph.measures.search import Search


class Components(Search):
    def measure(self, cap: int) -> int:
        return self.count_components()


class Bipartite(Search):
    def measure(self, cap: int) -> int:
        return self.is_bipartite()


class Girth(Search):
    """The length of a shortest cycle, loops aside (Itai and Rodeh, 1978).

    A node that can lie on no shorter cycle is removed, so trees and long cycles take linear time.
    `supports` counts what keeps a node from that, and is NONE once it is removed.
    """

    def __init__(self, batch: Batch) -> None:
        Search.__init__(self, batch)
        self.supports = self.node_column()

    def measure_rows(self, cap: int) -> int:
        for v in range(self.order):
            neighbors = others = self.row(v)
            while others:
                if self.row(bits.least(others)) & neighbors:
                    return 3
                others &= others - 1
        return NONE

    def measure(self, cap: int) -> int:
        for entry in range(self.starts[self.order]):
            if self.undirected[entry] > 1:
                return 2
        best = cap
        self.forget_distances()
        if self.has_arcs:
            self.prune(self.leading, 1)
            for root in range(self.order):
                if self.supports[root] != NONE:
                    best = self.shortest_with_arc(root, best)
        self.prune(self.undirected, 2)
        for root in range(self.order):
            if self.supports[root] != NONE and best > 3:
                best = self.shortest_undirected(root, best)
                self.remove(root, self.undirected, 2)
        return best

    def prune(self, edges: array[int], needed: int) -> None:
        """Keep only the nodes to which `edges` lead from so many nodes that are kept."""
        for v in range(self.order):
            self.supports[v] = 0
        for entry in range(self.starts[self.order]):
            self.supports[self.targets[entry]] += edges[entry] > 0
        for v in range(self.order):
            if NONE < self.supports[v] < needed:
                self.remove(v, edges, needed)

    def remove(self, root: int, edges: array[int], needed: int) -> None:
        self.queue[0], self.supports[root], count = root, NONE, 1
        while count:
            count -= 1
            v = self.queue[count]
            for entry in range(self.starts[v], self.starts[v + 1]):
                w = self.targets[entry]
                if edges[entry] and self.supports[w] != NONE:
                    self.supports[w] -= 1
                    if self.supports[w] < needed:
                        self.queue[count], self.supports[w] = w, NONE
                        count += 1

    def shortest_undirected(self, root: int, best: int) -> int:
        """Return the least of `best` and the cycles that two paths from the root close."""
        self.queue[0], self.distances[root] = root, 0
        done, count = 0, 1
        while done < count and 2 * self.distances[self.queue[done]] + 1 < best:
            v = self.queue[done]
            for entry in range(self.starts[v], self.starts[v + 1]):
                w = self.targets[entry]
                if not self.undirected[entry] or self.supports[w] == NONE:
                    continue
                if self.distances[w] == NONE:
                    self.queue[count], self.distances[w] = w, self.distances[v] + 1
                    count += 1
                elif self.distances[w] >= self.distances[v]:
                    best = min(best, self.distances[v] + self.distances[w] + 1)
            done += 1
        self.clear(count)
        return best

    def shortest_with_arc(self, root: int, best: int) -> int:
        """Return the least of `best` and the cycles that come back to the root by an arc."""
        self.queue[0], self.distances[root] = root, 0
        done, count = 0, 1
        while done < count and self.distances[self.queue[done]] + 1 < best:
            v = self.queue[done]
            for entry in range(self.starts[v], self.starts[v + 1]):
                w = self.targets[entry]
                if w == root and self.leading[entry] > self.undirected[entry]:
                    best = self.distances[v] + 1
                elif self.leading[entry] and self.distances[w] == NONE:
                    self.queue[count], self.distances[w] = w, self.distances[v] + 1
                    count += 1
            done += 1
        self.clear(count)
        return best

    def clear(self, count: int) -> None:
        for at in range(count):
            self.distances[self.queue[at]] = NONE
        self.spend(count)


class _Eccentricities(Search):
    """A node's eccentricity is its greatest distance to another.

    With no arcs, each that is known bounds all the others (Takes and Kosters, 2011), so that most
    nodes of a large graph need no search of their own. Outer and inner ones are taken in turn.
    """

    def __init__(self, batch: Batch) -> None:
        Search.__init__(self, batch)
        self.lower, self.upper = self.node_column(), self.node_column()

    def forget_bounds(self) -> None:
        for v in range(self.order):
            self.lower[v], self.upper[v] = 0, INFINITE

    def outermost(self) -> int:
        """Return the node with the greatest upper bound, of those whose bounds differ, or NONE."""
        found = NONE
        for v in range(self.order):
            if self.lower[v] < self.upper[v] and (
                found == NONE or self.upper[v] > self.upper[found]
            ):
                found = v
        return found

    def innermost(self) -> int:
        """Return the node with the least lower bound, of those whose bounds differ, or NONE."""
        found = NONE
        for v in range(self.order):
            if self.lower[v] < self.upper[v] and (
                found == NONE or self.lower[v] < self.lower[found]
            ):
                found = v
        return found

    def eccentricity(self, root: int) -> int:
        self.spend(self.order + self.starts[self.order])
        self.forget_distances()
        if self.reach(root, True) < self.order:
            self.lower[root] = INFINITE
            return INFINITE
        farthest = self.distances[self.queue[self.order - 1]]
        if not self.has_arcs:
            for v in range(self.order):
                distance = self.distances[v]
                self.lower[v] = max(self.lower[v], distance, farthest - distance)
                self.upper[v] = min(self.upper[v], farthest + distance)
        self.lower[root] = self.upper[root] = farthest
        return farthest


class Diameter(_Eccentricities):
    def measure(self, cap: int) -> int:
        self.forget_bounds()
        best = searches = 0
        while best < cap:
            outer = self.outermost()
            if outer == NONE or self.upper[outer] <= best:
                break
            searches += 1
            self.eccentricity(outer if searches % 2 or self.has_arcs else self.innermost())
            for v in range(self.order):
                best = max(best, self.lower[v])
        return best


class Radius(_Eccentricities):
    def measure(self, cap: int) -> int:
        self.forget_bounds()
        best, searches = cap if self.order else 0, 0
        while True:
            inner = self.innermost()
            if inner == NONE or self.lower[inner] >= best:
                return best
            searches += 1
            root = inner if searches % 2 or self.has_arcs else self.outermost()
            if self.eccentricity(root) == INFINITE:
                if not self.has_arcs:
                    return INFINITE
                self.rule_out_reached()
            for v in range(self.order):
                best = min(best, self.upper[v])

    def rule_out_reached(self) -> None:
        """What the root cannot reach, no node that it reaches can."""
        for v in range(self.order):
            if self.distances[v] != NONE:
                self.lower[v] = INFINITE
