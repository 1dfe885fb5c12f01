# cython: wraparound=False, initializedcheck=False, nonecheck=False, cdivision=True
"""The base of every search that measures graphs, one graph of a batch after another."""

from __future__ import annotations

from array import array
from typing import Any

import numpy as np

from fgraph.core import bits
from fgraph.core.arrays import Ints, zeros
from fgraph.core.listing import Batch
from fgraph.measures.markers import NONE
from fgraph.measures.neighbor_lists import neighbor_lists
from fgraph.measures.signals import allow_interruption

_STEPS_BETWEEN_INTERRUPTIONS = 1 << 20


class Search:
    """A search holds the lists of the graph in hand, and its own columns for working.

    The lists are as in `NeighborLists`. All columns have room for the batch's largest graph, so
    that nothing is allocated for each of many small ones. A subclass gives `measure`.
    """

    def __init__(self, batch: Batch) -> None:
        self.most_nodes, self.most_entries = int(batch.orders.max()), 2 * int(batch.sizes.max())
        self.node_bounds = batch.node_bounds.data
        self.has_rows = batch.rows is not None
        if batch.rows is None:
            self.all_starts, self.all_targets, self.all_leading, self.all_undirected = _viewed(
                neighbor_lists(batch)
            )
        else:
            self.rows = batch.rows.data
        self.starts, self.targets = self.node_column(), self.entry_column()
        self.leading, self.undirected = self.entry_column(1), self.entry_column(1)
        self.queue, self.distances = self.node_column(), self.node_column()
        self.inverses = self.entry_column()
        self.first = self.order = self.steps = 0
        self.has_arcs = False

    def node_column(self) -> array[int]:
        return zeros(self.most_nodes + 1)

    def entry_column(self, filler: int = 0) -> array[int]:
        return array("i", [filler]) * (self.most_entries + 1)

    def of_each(self, cap: int) -> Ints:
        """Return each graph's measure. Where that is `cap` or more, any such number may do."""
        column = np.empty(len(self.node_bounds) - 1, np.int64)
        results = column.data
        for graph in range(len(column)):
            self.first = self.node_bounds[graph]
            self.order = self.node_bounds[graph + 1] - self.first
            results[graph] = self.measure_rows(cap) if self.has_rows else NONE
            if results[graph] == NONE:
                self.load()
                results[graph] = self.measure(cap)
        return column

    def measure(self, cap: int) -> int:
        """Return the measure of the graph in hand."""
        raise NotImplementedError

    def measure_rows(self, cap: int) -> int:
        """Return the measure if the rows of bits show it quickly, and otherwise NONE."""
        return NONE

    def row(self, v: int) -> int:
        return self.rows[self.first + v]

    def load(self) -> None:
        """Fill in the lists of the graph in hand."""
        if self.has_rows:
            entry = 0
            for v in range(self.order):
                row = self.row(v)
                while row:
                    self.targets[entry] = bits.least(row)
                    row, entry = row & (row - 1), entry + 1
                self.starts[v + 1] = entry
            return
        offset, self.has_arcs = self.all_starts[self.first], False
        for v in range(self.order):
            self.starts[v + 1] = self.all_starts[self.first + v + 1] - offset
        for entry in range(self.starts[self.order]):
            self.targets[entry] = self.all_targets[offset + entry]
            self.leading[entry] = self.all_leading[offset + entry]
            self.undirected[entry] = self.all_undirected[offset + entry]
            self.has_arcs |= self.leading[entry] != self.undirected[entry]

    def spend(self, steps: int) -> None:
        """Count work, and now and then let Ctrl-C through."""
        self.steps += steps
        if self.steps > _STEPS_BETWEEN_INTERRUPTIONS:
            self.steps = 0
            allow_interruption()

    def degree(self, v: int) -> int:
        """Return the number of a node's neighbours."""
        return self.starts[v + 1] - self.starts[v]

    def entry_of(self, v: int, w: int) -> int:
        """Return the entry of v whose target is w, or NONE."""
        low, high = self.starts[v], self.starts[v + 1]
        while low < high:
            middle = (low + high) >> 1
            if self.targets[middle] < w:
                low = middle + 1
            else:
                high = middle
        return low if low < self.starts[v + 1] and self.targets[low] == w else NONE

    def find_inverses(self) -> None:
        """Note for each entry the one that points back. This overwrites `queue`."""
        for v in range(self.order):
            self.queue[v] = self.starts[v]
        for entry in range(self.starts[self.order]):
            w = self.targets[entry]
            self.inverses[entry] = self.queue[w]
            self.queue[w] += 1

    def forget_distances(self) -> None:
        for v in range(self.order):
            self.distances[v] = NONE

    def reach(self, root: int, follows_arcs: bool) -> int:
        """Search breadth-first through the nodes with no distance yet. Return how many it found.

        They stand in `queue`, in order of their `distances` from the root.
        """
        self.queue[0], self.distances[root] = root, 0
        done, count = 0, 1
        while done < count:
            v = self.queue[done]
            for entry in range(self.starts[v], self.starts[v + 1]):
                w = self.targets[entry]
                if self.distances[w] == NONE and (self.leading[entry] or not follows_arcs):
                    self.queue[count], self.distances[w] = w, self.distances[v] + 1
                    count += 1
            done += 1
        return count

    def count_components(self) -> int:
        self.forget_distances()
        count = 0
        for root in range(self.order):
            if self.distances[root] == NONE:
                self.reach(root, False)
                count += 1
        return count

    def is_bipartite(self) -> bool:
        """Tell whether the parity of the `distances` within each component parts all neighbours."""
        self.count_components()
        for v in range(self.order):
            for entry in range(self.starts[v], self.starts[v + 1]):
                if self.distances[self.targets[entry]] == self.distances[v]:
                    return False
        return True


def _viewed(columns: Any) -> list[Any]:
    return [column.data for column in columns]
