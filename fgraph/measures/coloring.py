# cython: wraparound=False, initializedcheck=False, nonecheck=False, cdivision=True
"""The fewest colours that part all neighbours, with direction and loops aside."""

from __future__ import annotations

from fgraph.core.arrays import zeros
from fgraph.core.listing import Batch
from fgraph.measures.cliques import CliqueNumber
from fgraph.measures.markers import NONE


class ChromaticNumber(CliqueNumber):
    """More and more colours are tried, by backtracking in the order of Brélaz's DSATUR (1979).

    The first `count` nodes of `queue` are to be coloured, in the order in which they stand.
    `neighbors_with[v * palette + color]` counts those of v that have a colour, and v's
    `saturation` is the number of colours among them.
    """

    def __init__(self, batch: Batch) -> None:
        CliqueNumber.__init__(self, batch)
        self.colors, self.saturation = self.node_column(), self.node_column()
        self.degrees, self.colors_used = self.node_column(), self.node_column()
        self.neighbors_with = zeros(1)
        self.palette = self.count = 0

    def measure(self, cap: int) -> int:
        if not self.starts[self.order]:
            return min(self.order, 1)
        if self.is_bipartite():
            return 2
        self.palette = max(3, CliqueNumber.measure(self, cap))
        while self.palette < cap and not self.is_colorable():
            self.palette += 1
        return self.palette

    def set_aside_easy_nodes(self) -> None:
        """Leave out each node with fewer neighbours than colours, since one will be left for it."""
        easy = 0
        for v in range(self.order):
            self.degrees[v] = self.degree(v)
            if self.degrees[v] < self.palette:
                self.queue[easy] = v
                easy += 1
        while easy:
            easy -= 1
            v = self.queue[easy]
            for entry in range(self.starts[v], self.starts[v + 1]):
                w = self.targets[entry]
                self.degrees[w] -= 1
                if self.degrees[w] == self.palette - 1:
                    self.queue[easy] = w
                    easy += 1
        self.count = 0
        for v in range(self.order):
            self.colors[v], self.saturation[v] = NONE, 0
            if self.degrees[v] >= self.palette:
                self.queue[self.count] = v
                self.count += 1

    def is_colorable(self) -> bool:
        self.set_aside_easy_nodes()
        if not self.count:
            return True
        if len(self.neighbors_with) < self.order * self.palette:
            self.neighbors_with = zeros(self.order * self.palette)
        for at in range(self.order * self.palette):
            self.neighbors_with[at] = 0
        depth = floor = 0  # The nodes below the floor are of other components, and are settled.
        while depth < self.count:
            v = self.queue[depth]
            if self.colors[v] == NONE:
                v = self.choose(depth)
                if not self.saturation[v]:
                    floor, self.colors_used[depth] = depth, 0
            if self.recolor(v, min(self.palette, self.colors_used[depth] + 1)):
                self.colors_used[depth + 1] = max(self.colors_used[depth], self.colors[v] + 1)
                depth += 1
            elif depth == floor:
                return False
            else:
                depth -= 1
        return True

    def choose(self, depth: int) -> int:
        """Bring forward the node with the most colours beside it, and then the most neighbours."""
        self.spend(self.count - depth)
        best = self.queue[depth]
        for at in range(depth + 1, self.count):
            v = self.queue[at]
            lead = self.saturation[v] - self.saturation[best]
            if lead > 0 or (lead == 0 and self.degrees[v] > self.degrees[best]):
                self.queue[at], best = best, v
        self.queue[depth] = best
        return best

    def recolor(self, v: int, stop: int) -> bool:
        """Give a node its next free colour below `stop`, or else none."""
        color = self.colors[v]
        if color != NONE:
            self.tell_neighbors(v, color, -1)
        color += 1
        while color < stop and self.neighbors_with[v * self.palette + color]:
            color += 1
        self.colors[v] = color if color < stop else NONE
        if color < stop:
            self.tell_neighbors(v, color, 1)
        return color < stop

    def tell_neighbors(self, v: int, color: int, change: int) -> None:
        for entry in range(self.starts[v], self.starts[v + 1]):
            w = self.targets[entry]
            before = self.neighbors_with[w * self.palette + color]
            self.neighbors_with[w * self.palette + color] = before + change
            if not before or not before + change:
                self.saturation[w] += change
