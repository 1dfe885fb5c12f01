# cython: wraparound=False, initializedcheck=False, nonecheck=False, cdivision=True
"""How many nodes, or edges, have to go before some node cannot reach another.

By Menger's theorem that is the least number of disjoint paths between two nodes.
"""

from __future__ import annotations

from array import array

from fgraph.core import bits
from fgraph.core.arrays import zeros
from fgraph.core.listing import WIDEST_ROW, Batch
from fgraph.measures.markers import NONE
from fgraph.measures.search import Search


class _Cuts(Search):
    def is_strongly_connected(self) -> bool:
        self.forget_distances()
        if self.order < 2 or self.reach(0, True) < self.order:
            return False
        if not self.has_arcs:
            return True
        self.reverse_arcs()
        self.forget_distances()
        is_reached_by_all = self.reach(0, True) == self.order
        self.reverse_arcs()
        return is_reached_by_all

    def reverse_arcs(self) -> None:
        self.find_inverses()
        for entry in range(self.starts[self.order]):
            other = self.inverses[entry]
            if entry < other:
                self.leading[entry], self.leading[other] = self.leading[other], self.leading[entry]


class Connectivity(_Cuts):
    """The node connectivity, from the few pairs that Esfahanian and Hakimi (1984) show to suffice.

    A path enters node v at the **place** 2v and leaves it at 2v + 1. `before[v]` is the node
    before v on one of the paths that have been found, or NONE.
    """

    def __init__(self, batch: Batch) -> None:
        Search.__init__(self, batch)
        self.before, self.lows = self.node_column(), self.node_column()
        self.next_entries, self.joined = self.node_column(), array("Q", [0]) * WIDEST_ROW
        self.count = 0
        self.places, self.parents = zeros(2 * self.most_nodes + 1), zeros(2 * self.most_nodes + 1)

    def measure_rows(self, cap: int) -> int:
        """Settle 0, 1 or more: a cut node has a subtree of the search that is joined only to it."""
        if self.order < 3:
            return NONE
        unseen, above = bits.below(self.order) - 1, 0  # `above` is the path, without its end.
        v = depth = 0
        inside = 0  # Everything that the subtree which was left last is joined to.
        has_cut = False
        while True:
            ahead = self.row(v) & unseen
            if ahead:
                self.queue[depth], self.joined[depth] = v, inside
                above, v, depth = above | bits.only(v), bits.least(ahead), depth + 1
                unseen, inside = unseen ^ bits.only(v), self.row(v)
            elif depth:
                depth -= 1
                v = self.queue[depth]
                above ^= bits.only(v)
                has_cut |= not inside & above if depth else unseen != 0
                inside |= self.joined[depth]
            elif unseen or has_cut:
                return 0 if unseen else 1
            else:
                return 2 if cap <= 2 else NONE

    def measure(self, cap: int) -> int:
        if not self.is_strongly_connected():
            return 0
        sparsest = 0
        for v in range(self.order):
            if self.degree(v) < self.degree(sparsest):
                sparsest = v
        best = min(cap, self.degree(sparsest))
        if best <= 1 or self.has_cut_node():
            return 1
        least = 1 if self.has_arcs else 2
        for v in range(self.order):
            if best > least:
                best = self.paths_either_way(sparsest, v, best)
        for entry in range(self.starts[sparsest], self.starts[sparsest + 1]):
            for other in range(self.starts[sparsest], entry):
                if best > least:
                    best = self.paths_either_way(self.targets[entry], self.targets[other], best)
        return best

    def has_cut_node(self) -> bool:
        """Search a connected graph depth-first, direction aside (Hopcroft and Tarjan, 1973)."""
        self.forget_distances()
        self.queue[0] = self.distances[0] = self.next_entries[0] = 0
        depth, reached = 0, 1
        while True:
            v = self.queue[depth]
            entry = self.next_entries[depth]
            if entry < self.starts[v + 1]:
                w, self.next_entries[depth] = self.targets[entry], entry + 1
                if self.distances[w] == NONE:
                    depth, reached = depth + 1, reached + 1
                    self.queue[depth], self.next_entries[depth] = w, self.starts[w]
                    self.distances[w] = self.lows[depth] = depth
                else:
                    self.lows[depth] = min(self.lows[depth], self.distances[w])
            elif depth <= 1:
                return reached < self.order
            elif self.lows[depth] >= depth - 1:
                return True
            else:
                depth -= 1
                self.lows[depth] = min(self.lows[depth], self.lows[depth + 1])

    def paths_either_way(self, v: int, w: int, most: int) -> int:
        most = self.paths(v, w, most)
        return self.paths(w, v, most) if self.has_arcs else most

    def paths(self, source: int, target: int, most: int) -> int:
        """Count paths that share no node, up to `most`. No cut parts a node from its successor."""
        entry = self.entry_of(source, target)
        if source == target or (entry != NONE and self.leading[entry]):
            return most
        for v in range(self.order):
            self.before[v] = NONE
        for count in range(most):
            if not self.find_path(source, target):
                return count
            place = self.parents[2 * target]
            while place != 2 * source + 1:
                parent = self.parents[place]
                if place % 2 == 0:
                    self.before[place // 2] = NONE if parent == place + 1 else parent // 2
                place = parent
        return most

    def find_path(self, source: int, target: int) -> bool:
        """Look for one more path, which may run backward along the others and so reroute them."""
        self.spend(self.order + self.starts[self.order])
        for place in range(2 * self.order):
            self.parents[place] = NONE
        self.places[0] = self.parents[2 * source] = self.parents[2 * source + 1] = 2 * source + 1
        done, self.count = 0, 1
        while done < self.count and self.parents[2 * target] == NONE:
            place, done = self.places[done], done + 1
            v = place // 2
            if place % 2 == 0:
                self.visit(2 * (v if self.before[v] == NONE else self.before[v]) + 1, place)
                continue
            if self.before[v] != NONE:
                self.visit(2 * v, place)
            for entry in range(self.starts[v], self.starts[v + 1]):
                if self.leading[entry]:
                    self.visit(2 * self.targets[entry], place)
        return self.parents[2 * target] != NONE

    def visit(self, place: int, parent: int) -> None:
        if self.parents[place] == NONE:
            self.parents[place], self.places[self.count] = parent, place
            self.count += 1


class EdgeConnectivity(_Cuts):
    """Any cut parts some node from the next by number, so those pairs suffice (Schnorr, 1979)."""

    def __init__(self, batch: Batch) -> None:
        Search.__init__(self, batch)
        self.spare, self.arrivals = self.entry_column(), self.node_column()

    def measure(self, cap: int) -> int:
        if not self.is_strongly_connected():
            return 0
        self.find_inverses()
        best = cap
        for v in range(self.order):
            leaving = 0
            for entry in range(self.starts[v], self.starts[v + 1]):
                leaving += self.leading[entry]
            best = min(best, leaving)
        for v in range(self.order):
            if best > 1:
                best = self.paths(v, (v + 1) % self.order, best)
        return best

    def paths(self, source: int, target: int, most: int) -> int:
        """Count paths that share no edge, up to `most`."""
        for entry in range(self.starts[self.order]):
            self.spare[entry] = self.leading[entry]
        for count in range(most):
            if not self.find_path(source, target):
                return count
            v = target
            while v != source:
                entry = self.arrivals[v]
                self.spare[entry] -= 1
                self.spare[self.inverses[entry]] += 1
                v = self.targets[self.inverses[entry]]
        return most

    def find_path(self, source: int, target: int) -> bool:
        self.spend(self.order + self.starts[self.order])
        for v in range(self.order):
            self.arrivals[v] = NONE
        self.queue[0], done, count = source, 0, 1
        while done < count and self.arrivals[target] == NONE:
            v, done = self.queue[done], done + 1
            for entry in range(self.starts[v], self.starts[v + 1]):
                w = self.targets[entry]
                if self.spare[entry] and self.arrivals[w] == NONE and w != source:
                    self.arrivals[w], self.queue[count] = entry, w
                    count += 1
        return self.arrivals[target] != NONE
