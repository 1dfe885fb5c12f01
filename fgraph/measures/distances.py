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
    nodes of a large graph need no search of their own.
    """

    def __init__(self, batch: Batch) -> None:
        Search.__init__(self, batch)
        self.lower, self.upper = self.node_column(), self.node_column()

    def forget_bounds(self) -> None:
        for v in range(self.order):
            self.lower[v], self.upper[v] = 0, INFINITE

    def eccentricity(self, root: int) -> int:
        self.spend(self.order + self.starts[self.order])
        self.forget_distances()
        if self.reach(root, True) < self.order:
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
            # In turn, the node that may lie farthest out and the one that may lie most central.
            outer = inner = NONE
            for v in range(self.order):
                if self.upper[v] > best and (outer == NONE or self.upper[v] > self.upper[outer]):
                    outer = v
                is_open = self.lower[v] < self.upper[v]
                if is_open and (inner == NONE or self.lower[v] < self.lower[inner]):
                    inner = v
                best = max(best, self.lower[v])
            if outer == NONE:
                break
            searches += 1
            best = max(best, self.eccentricity(outer if searches % 2 or inner == NONE else inner))
        return best


class Radius(_Eccentricities):
    def measure(self, cap: int) -> int:
        self.forget_bounds()
        best = cap if self.order else 0
        for root in range(self.order):
            if self.lower[root] < best:
                found = self.eccentricity(root)
                if found == INFINITE and not self.has_arcs:
                    return INFINITE
                if found == INFINITE:
                    self.rule_out_reached()
                best = min(best, found)
        return best

    def rule_out_reached(self) -> None:
        """What the root cannot reach, no node that it reaches can."""
        for v in range(self.order):
            if self.distances[v] != NONE:
                self.lower[v] = INFINITE
