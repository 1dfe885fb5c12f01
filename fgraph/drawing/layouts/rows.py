"""The order within each layer, with few crossings, and then each node's x."""

from __future__ import annotations

import numpy as np

from fgraph.core.arrays import Ints, bounds, stable_order
from fgraph.core.listing import Skeleton
from fgraph.drawing.layouts.geometry import Points

_WORK = 1500  # Nodes and lanes to sift, over all the fresh starts.
_MOST_STARTS, _WIDEST_SIFTED = 10, 300


class Rows:
    """A graph whose nodes have levels. Those numbered from `first_lane` are parts of long edges."""

    def __init__(self, graph: Skeleton, levels: Ints, widths: Points, first_lane: int) -> None:
        self._levels, self._widths, self._first_lane = levels, widths, first_lane
        self._cuts = bounds(np.bincount(levels))[1:-1]
        counts = np.bincount(levels[graph.ends], minlength=len(self._cuts) + 1)
        halves = np.split(stable_order(levels[graph.ends]), bounds(counts)[1:-1])
        self._links = [(graph.ends[each], graph.ends[each ^ 1]) for each in halves]
        self._rows: list[Ints] = []
        self._place, self._x = np.zeros(graph.order, np.intp), np.zeros(graph.order)

    def arranged(self, start: Ints) -> Points:
        """The x of each node. A small graph is also tried from random orders."""
        rng, best = np.random.default_rng(0), None
        for _ in range(min(_WORK // len(start), _MOST_STARTS) or 1):
            self._start_from(np.split(start[stable_order(self._levels[start])], self._cuts))
            self._sweep(8, sorting=True)
            crossings = self._sift() if len(start) <= 2 * _WORK else 0
            if best is None or crossings < best[0]:
                best = crossings, self._rows
            if not crossings:
                break
            start = rng.permutation(start)
        self._start_from(best[1] if best else [])
        self._sweep(20, sorting=False)
        return self._x

    def _start_from(self, rows: list[Ints]) -> None:
        self._rows = rows
        for level, row in enumerate(rows):
            self._put(level, row, np.zeros(len(row)))

    def _put(self, level: int, row: Ints, wanted: Points) -> None:
        self._rows[level], self._place[row] = row, np.arange(len(row))
        self._x[row] = _packed(wanted, self._widths[row])

    def _sweep(self, times: int, *, sorting: bool) -> None:
        """Down and up, moving each node toward the mean x of its neighbours.

        While `sorting`, nodes may pass each other, and only the rows already swept pull.
        """
        x, levels = self._x, range(len(self._rows))
        for sweep in range(min(times, max(1, 10_000 // len(levels)))):
            way = -1 if sweep % 2 else 1
            for level in levels[::way]:
                row, (own, far) = self._rows[level], self._links[level]
                weights = np.where(np.minimum(own, far) >= self._first_lane, 4.0, 1.0)
                if sorting:
                    weights *= way * (level - self._levels[far]) > 0
                at, count = self._place[own], len(row)
                total = np.bincount(at, weights * x[far], count) + 1e-6 * x[row]
                wanted = total / (np.bincount(at, weights, count) + 1e-6)
                order = np.argsort(wanted, kind="stable") if sorting else np.arange(count)
                self._put(level, row[order], wanted[order])

    def _sift(self) -> int:
        """Move each node in turn to its best place in its row, and count the crossings twice.

        That is Matuszewski, Schönfeld and Molitor's sifting (1999).
        """
        levels = [at for at, row in enumerate(self._rows) if len(row) <= _WIDEST_SIFTED]
        for level in [*levels, *reversed(levels)] * 3:
            costs = self._costs(level)
            order, gains = list(range(len(costs))), costs.T - costs
            for node in range(len(costs)):
                order.remove(node)
                order.insert(int(np.append(0, gains[node, order].cumsum()).argmin()), node)
            row = self._rows[level][order]
            self._rows[level], self._place[row] = row, np.arange(len(row))
        return int(sum(np.triu(self._costs(level), 1).sum() for level in levels))

    def _costs(self, level: int) -> Points:
        """How often the links of one node cross those of another, if it is to the left."""
        (own, far), count = self._links[level], len(self._rows[level])
        costs = np.zeros((count, count))
        for other in {level - 1, level + 1} & {*self._levels[far].tolist()}:
            chosen = self._levels[far] == other
            links = np.zeros((count, len(self._rows[other])))
            np.add.at(links, (self._place[own[chosen]], self._place[far[chosen]]), 1)
            costs += links @ (links.cumsum(axis=1) - links).T
        return costs


def _packed(wanted: Points, widths: Points) -> Points:
    """As near to where they want to be as their order and widths allow, by pooling violators."""
    offsets = np.cumsum(widths) - widths / 2
    means: list[float] = []
    counts: list[int] = []
    for mean in (wanted - offsets).tolist():
        count = 1
        while means and means[-1] > mean:
            mean = (mean * count + means.pop() * counts[-1]) / (count + counts[-1])
            count += counts.pop()
        means.append(mean)
        counts.append(count)
    packed: Points = np.repeat(means, counts) + offsets
    return packed
