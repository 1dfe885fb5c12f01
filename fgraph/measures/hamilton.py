# cython: wraparound=False, initializedcheck=False, nonecheck=False, cdivision=True
"""Whether a cycle goes through all the nodes of an undirected graph that has three or more."""

from __future__ import annotations

from fgraph.core.listing import Batch
from fgraph.measures.connectivity import Cuts
from fgraph.measures.markers import NONE

_OPEN, _TAKEN, _DROPPED = range(3)


class Hamiltonian(Cuts):
    """Edges are taken or dropped one by one, with all that follows from each.

    A node needs just two edges, and no edge may close a short cycle. The edges that are taken
    form paths, and `far_ends[v]` is the other end of the one that ends at v. `trail` has the
    entries that are settled, in order, so that they can be opened again.

    An early bad guess can cost very long. So the search starts afresh from another node whenever
    it has failed so many times, and that number grows. From the second start on, it also makes
    sure before each guess that what is left has no cut node.
    """

    def __init__(self, batch: Batch) -> None:
        Cuts.__init__(self, batch)
        self.states, self.trail = self.entry_column(), self.entry_column()
        self.trail_ends, self.guesses = self.entry_column(), self.entry_column()
        self.taken, self.possible = self.node_column(), self.node_column()
        self.far_ends, self.is_pending = self.node_column(), self.node_column()
        self.settled = self.length = self.pending = 0
        self.is_hard = False

    def measure(self, cap: int) -> int:
        if self.order < 3 or self.has_unequal_sides():
            return False
        self.find_inverses()
        self.is_hard = False
        found, start, patience = NONE, 0, 2 * self.order
        while found == NONE:
            found = self.search(start, patience)
            self.is_hard = True
            start, patience = (start + 1) % self.order, patience + patience // 4 + 1
        return found

    def has_unequal_sides(self) -> bool:
        if not self.is_bipartite():
            return False
        odd = 0
        for v in range(self.order):
            odd += self.distances[v] % 2
        return 2 * odd != self.order

    def search(self, start: int, patience: int) -> int:
        """Return whether there is such a cycle, or NONE after `patience` failures."""
        self.settled = self.length = self.pending = 0
        for entry in range(self.starts[self.order]):
            self.states[entry], self.present[entry] = _OPEN, True
        for v in range(self.order):
            self.taken[v], self.possible[v], self.far_ends[v] = 0, self.degree(v), v
            self.is_pending[v] = False
            self.note(v)
        depth, is_sound = 0, self.deduce()
        while self.length < self.order:
            self.spend(self.order)
            if is_sound and not ((self.is_hard or not depth) and self.has_cut_node()):
                self.guesses[depth], depth = self.settled, depth + 1
                is_sound = self.take(self.best_guess(start)) and self.deduce()
            elif not depth:
                return False
            elif not patience:
                return NONE
            else:
                depth, patience = depth - 1, patience - 1
                entry = self.trail[self.guesses[depth]]
                self.undo(self.guesses[depth])
                self.drop(entry)
                is_sound = self.deduce()
        return True

    def best_guess(self, start: int) -> int:
        """Return an open entry from the end of a path, between nodes with few choices left."""
        best, least = NONE, 0
        for step in range(self.order):
            v = start + step - (self.order if start + step >= self.order else 0)
            choices = self.possible[v] + (0 if self.taken[v] else self.order)
            if self.taken[v] < 2 and (best == NONE or choices < least):
                best, least = v, choices
        chosen = NONE
        for entry in range(self.starts[best], self.starts[best + 1]):
            choices = self.possible[self.targets[entry]]
            if self.states[entry] == _OPEN and (chosen == NONE or choices < least):
                chosen, least = entry, choices
        return chosen

    def deduce(self) -> bool:
        """Settle what the pending nodes leave no choice about. Return False at a dead end."""
        while self.pending and self.length < self.order:
            self.pending -= 1
            v = self.queue[self.pending]
            self.is_pending[v] = False
            if self.possible[v] < 2:
                return False
            for entry in range(self.starts[v], self.starts[v + 1]):
                if self.states[entry] != _OPEN:
                    continue
                if self.taken[v] == 2:
                    self.drop(entry)
                elif self.possible[v] == 2 and not self.take(entry):
                    return False
        return True

    def take(self, entry: int) -> bool:
        v, w = self.targets[self.inverses[entry]], self.targets[entry]
        if self.taken[w] == 2:
            return False
        a, b = self.far_ends[v], self.far_ends[w]
        self.trail_ends[2 * self.settled], self.trail_ends[2 * self.settled + 1] = a, b
        self.settle(entry, _TAKEN)
        self.far_ends[a], self.far_ends[b] = b, a
        self.taken[v] += 1
        self.taken[w] += 1
        self.length += 1
        closing = self.entry_of(a, b)
        if self.length < self.order - 1 and closing != NONE and self.states[closing] == _OPEN:
            self.drop(closing)
        return True

    def drop(self, entry: int) -> None:
        self.settle(entry, _DROPPED)
        self.present[entry] = self.present[self.inverses[entry]] = False
        self.possible[self.targets[entry]] -= 1
        self.possible[self.targets[self.inverses[entry]]] -= 1

    def settle(self, entry: int, state: int) -> None:
        self.states[entry] = self.states[self.inverses[entry]] = state
        self.trail[self.settled] = entry
        self.settled += 1
        self.note(self.targets[entry])
        self.note(self.targets[self.inverses[entry]])

    def note(self, v: int) -> None:
        if not self.is_pending[v]:
            self.is_pending[v], self.queue[self.pending] = True, v
            self.pending += 1

    def undo(self, settled: int) -> None:
        while self.pending:
            self.pending -= 1
            self.is_pending[self.queue[self.pending]] = False
        while self.settled > settled:
            self.settled -= 1
            entry = self.trail[self.settled]
            v, w = self.targets[self.inverses[entry]], self.targets[entry]
            if self.states[entry] == _TAKEN:
                self.far_ends[self.trail_ends[2 * self.settled]] = v
                self.far_ends[self.trail_ends[2 * self.settled + 1]] = w
                self.taken[v] -= 1
                self.taken[w] -= 1
                self.length -= 1
            else:
                self.possible[v] += 1
                self.possible[w] += 1
                self.present[entry] = self.present[self.inverses[entry]] = True
            self.states[entry] = self.states[self.inverses[entry]] = _OPEN
