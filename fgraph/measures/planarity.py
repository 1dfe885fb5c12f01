# cython: wraparound=False, initializedcheck=False, nonecheck=False, cdivision=True
"""Whether a graph is planar, by the left-right test (Brandes, 2009), which finds no embedding.

The libraries that `planar.embed` uses cost a Python call for each edge, many times this test.
"""

from __future__ import annotations

from fgraph.core.arrays import zeros
from fgraph.core.listing import Batch
from fgraph.measures.markers import NONE
from fgraph.measures.search import Search


class Planar(Search):
    """A depth-first search directs each edge, as a tree edge or a back edge to an ancestor.

    An edge is then the entry that points that way, and a node's height is in `distances`. The
    graph is planar if the back edges can be parted into a left and a right side with no conflict.

    An **interval** is a chain of back edges that have to lie on one side, linked by `lower` from
    `highest[interval]` to `lowest[interval]`. The intervals 2p and 2p + 1 are **pair** p, and have
    to lie on opposite sides. Pair 0 is the one being made, and those up to `top` are a stack.
    """

    def __init__(self, batch: Batch) -> None:
        Search.__init__(self, batch)
        self.parents, self.tree_edges = self.node_column(), self.node_column()
        self.first_edges, self.current_edges = self.node_column(), self.node_column()
        self.sources, self.next_edges = self.entry_column(), self.entry_column()
        self.low_points, self.second_low_points = self.entry_column(), self.entry_column()
        self.lower, self.bottoms = self.entry_column(), self.entry_column()
        self.highest, self.lowest = zeros(self.most_entries + 4), zeros(self.most_entries + 4)
        self.buckets = zeros(2 * self.most_nodes + 2)
        self.top = 0

    def measure(self, cap: int) -> int:
        size = self.starts[self.order] // 2
        if size < 9 or size > 3 * self.order - 6:
            return size < 9
        self.forget_distances()
        for nesting in range(2 * self.order):
            self.buckets[nesting] = NONE
        for root in range(self.order):
            if self.distances[root] == NONE:
                self.direct_from(root)
        self.order_by_nesting()
        for root in range(self.order):
            if self.parents[root] == NONE and not self.has_sides(root):
                return False
        return True

    def direct_from(self, root: int) -> None:
        """Find heights, and for each edge the two lowest heights that it leads back to."""
        v = root
        self.distances[v], self.parents[v], self.current_edges[v] = 0, NONE, self.starts[v]
        while True:
            edge = self.current_edges[v]
            if edge == self.starts[v + 1]:
                if v == root:
                    return
                edge, v = self.tree_edges[v], self.parents[v]
                self.finish(edge, v)
                continue
            w, self.current_edges[v] = self.targets[edge], edge + 1
            self.low_points[edge] = self.second_low_points[edge] = self.distances[v]
            if self.distances[w] == NONE:
                self.distances[w], self.parents[w] = self.distances[v] + 1, v
                self.tree_edges[w], self.current_edges[w] = edge, self.starts[w]
                v = w
            elif self.distances[w] < self.distances[v] - 1:
                self.low_points[edge] = self.distances[w]
                self.finish(edge, v)

    def finish(self, edge: int, v: int) -> None:
        """File an edge by its depth of nesting, and pass its low points to the edge before it."""
        low, second = self.low_points[edge], self.second_low_points[edge]
        nesting = 2 * low + (second < self.distances[v])
        self.sources[edge], self.lower[edge] = v, NONE
        self.next_edges[edge], self.buckets[nesting] = self.buckets[nesting], edge
        if self.parents[v] == NONE:
            return
        before = self.tree_edges[v]
        if low < self.low_points[before]:
            second, self.low_points[before] = min(self.low_points[before], second), low
        elif low > self.low_points[before]:
            second = low
        self.second_low_points[before] = min(self.second_low_points[before], second)

    def order_by_nesting(self) -> None:
        """Link each node's edges from the outermost to the innermost."""
        for v in range(self.order):
            self.first_edges[v] = self.current_edges[v] = NONE
        for nesting in range(2 * self.order - 1, -1, -1):
            edge = self.buckets[nesting]
            while edge != NONE:
                v, following = self.sources[edge], self.next_edges[edge]
                self.next_edges[edge] = self.first_edges[v]
                self.first_edges[v] = self.current_edges[v] = edge
                edge = following

    def has_sides(self, root: int) -> bool:
        v, self.top = root, 0
        while True:
            edge = self.current_edges[v]
            if edge == NONE:
                if v == root:
                    return True
                edge, v = self.tree_edges[v], self.parents[v]
                self.remove_back_edges_to(v)
            else:
                w, self.bottoms[edge] = self.targets[edge], self.top
                if self.distances[w] > self.distances[v]:
                    v = w
                    continue
                self.top += 1
                self.highest[2 * self.top] = self.lowest[2 * self.top] = NONE
                self.highest[2 * self.top + 1] = self.lowest[2 * self.top + 1] = edge
            returns = self.low_points[edge] < self.distances[v]
            if returns and edge != self.first_edges[v] and not self.constrain(edge, v):
                return False
            self.current_edges[v] = self.next_edges[edge]

    def constrain(self, edge: int, v: int) -> bool:
        """Make one pair of an edge's back edges, and the earlier ones that conflict with them."""
        self.highest[0] = self.lowest[0] = self.highest[1] = self.lowest[1] = NONE
        while self.top > self.bottoms[edge]:
            own = 2 * self.top + (self.highest[2 * self.top] == NONE)
            if self.highest[own ^ 1] != NONE:
                return False
            if self.low_points[self.lowest[own]] > self.low_points[self.tree_edges[v]]:
                self.extend(1, own)
            self.top -= 1
        while self.top:
            other = 2 * self.top + self.conflicts(2 * self.top + 1, edge)
            if not self.conflicts(other, edge):
                break
            if self.conflicts(other ^ 1, edge):
                return False
            self.extend(1, other ^ 1)
            self.extend(0, other)
            self.top -= 1
        if self.highest[0] != NONE or self.highest[1] != NONE:
            self.top += 1
            for side in range(2):
                self.highest[2 * self.top + side] = self.highest[side]
                self.lowest[2 * self.top + side] = self.lowest[side]
        return True

    def conflicts(self, interval: int, edge: int) -> bool:
        highest = self.highest[interval]
        return highest != NONE and self.low_points[highest] > self.low_points[edge]

    def extend(self, interval: int, below: int) -> None:
        if self.highest[below] == NONE:
            return
        if self.highest[interval] == NONE:
            self.highest[interval] = self.highest[below]
        else:
            self.lower[self.lowest[interval]] = self.highest[below]
        self.lowest[interval] = self.lowest[below]

    def remove_back_edges_to(self, v: int) -> None:
        while self.top:
            for interval in range(2 * self.top, 2 * self.top + 2):
                edge = self.highest[interval]
                while edge != NONE and self.targets[edge] == v:
                    edge = self.lower[edge]
                self.highest[interval] = edge
            if self.highest[2 * self.top] != NONE or self.highest[2 * self.top + 1] != NONE:
                return
            self.top -= 1
