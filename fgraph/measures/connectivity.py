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


class Cuts(Search):
    """The base of the searches that have to know whether a graph hangs together."""

    def __init__(self, batch: Batch) -> None:
        Search.__init__(self, batch)
        self.lows, self.next_entries = self.node_column(), self.node_column()
        self.present = self.entry_column(1)  # Only `has_cut_node` heeds an entry's absence.

    def has_cut_node(self) -> bool:
        """Tell whether the graph, direction aside, is not 2-connected (Hopcroft and Tarjan)."""
        self.forget_distances()
        self.queue[0] = self.distances[0] = self.next_entries[0] = 0
        depth, reached = 0, 1
        while True:
            v = self.queue[depth]
            entry = self.next_entries[depth]
            if entry < self.starts[v + 1]:
                w, self.next_entries[depth] = self.targets[entry], entry + 1
                if not self.present[entry]:
                    continue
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


class Connectivity(Cuts):
    """The node connectivity, by Even's algorithm (1975).

    A cut of fewer than k nodes parts two of the first k, or some later node from all before it.
    Paths from a node to any earlier ones are mostly short, so that costs far less than n flows.

    A path enters node v at the **place** 2v and leaves it at 2v + 1. If `rounds[v]` is the current
    round, `before[v]` is the node before v on one of the paths that have been found.
    """

    def __init__(self, batch: Batch) -> None:
        Cuts.__init__(self, batch)
        self.before, self.rounds = self.node_column(), self.node_column()
        self.joined = array("Q", [0]) * WIDEST_ROW
        self.places = zeros(2 * self.most_nodes + 1)
        self.parents = array("i", [NONE]) * (2 * self.most_nodes + 1)
        self.count = self.round = 0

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
        best = cap
        for v in range(self.order):
            best = min(best, self.degree(v))
        if best <= 1 or self.has_cut_node():
            return 1
        least = 1 if self.has_arcs else 2
        for _ in range(2 if self.has_arcs else 1):
            for v in range(1, self.order):
                if best > least and v >= best:
                    best = self.paths(v, NONE, best)
                elif best > least:
                    for w in range(v):
                        best = self.paths(v, w, best)
            if self.has_arcs:
                self.reverse_arcs()
        return best

    def paths(self, source: int, target: int, most: int) -> int:
        """Count paths that share no node, up to `most`. The target NONE is any earlier nodes."""
        entry = self.entry_of(source, target)
        if entry != NONE and self.leading[entry]:
            return most
        self.round += 1
        for count in range(most):
            place = self.find_path(source, target)
            is_found = place != NONE
            while is_found and place != 2 * source + 1:
                parent = self.parents[place]
                if place % 2 == 0:
                    self.before[place // 2] = parent // 2
                    self.rounds[place // 2] = 0 if parent == place + 1 else self.round
                place = parent
            for at in range(self.count):
                self.parents[self.places[at]] = NONE
            self.spend(self.count)
            if not is_found:
                return count
        return most

    def find_path(self, source: int, target: int) -> int:
        """Return where one more path ends, or NONE. It may run backward along the others."""
        self.count, done = 0, 1
        self.visit(2 * source, 2 * source)
        self.visit(2 * source + 1, 2 * source)
        while done < self.count:
            place, done = self.places[done], done + 1
            v = place // 2
            is_used = self.rounds[v] == self.round
            if place % 2 == 0:
                self.visit(2 * (self.before[v] if is_used else v) + 1, place)
                continue
            if is_used:
                self.visit(2 * v, place)
            for entry in range(self.starts[v], self.starts[v + 1]):
                w = self.targets[entry]
                if self.leading[entry]:
                    self.visit(2 * w, place)
                    is_free = self.rounds[w] != self.round
                    if w == target or (target == NONE and w < source and is_free):
                        return 2 * w
        return NONE

    def visit(self, place: int, parent: int) -> None:
        if self.parents[place] == NONE:
            self.parents[place], self.places[self.count] = parent, place
            self.count += 1


class EdgeConnectivity(Cuts):
    """Any cut parts some node from all before it, so those flows suffice (Hao and Orlin, 1994).

    A flow need not be undone for the next, since its source is then one of the sinks.
    """

    def __init__(self, batch: Batch) -> None:
        Cuts.__init__(self, batch)
        self.spare, self.arrivals = self.entry_column(), self.node_column()

    def measure(self, cap: int) -> int:
        if not self.is_strongly_connected():
            return 0
        best = cap
        for _ in range(2 if self.has_arcs else 1):
            self.reverse_arcs()
            for entry in range(self.starts[self.order]):
                self.spare[entry] = self.leading[entry]
            for v in range(self.order):
                self.arrivals[v] = NONE
            for v in range(1, self.order):
                count = 0
                while count < best and self.add_path(v):
                    count += 1
                best = count
        return best

    def add_path(self, source: int) -> bool:
        """Send a unit to some earlier node, and tell whether that could be done."""
        self.queue[0], done, count, end = source, 0, 1, source
        while done < count and end >= source:
            v, done = self.queue[done], done + 1
            for entry in range(self.starts[v], self.starts[v + 1]):
                w = self.targets[entry]
                if self.spare[entry] and self.arrivals[w] == NONE and w != source:
                    self.arrivals[w], self.queue[count] = entry, w
                    count, end = count + 1, min(end, w)
        v = end
        while v != source:
            entry = self.arrivals[v]
            self.spare[entry] -= 1
            self.spare[self.inverses[entry]] += 1
            v = self.targets[self.inverses[entry]]
        for at in range(count):
            self.arrivals[self.queue[at]] = NONE
        self.spend(count)
        return end < source
