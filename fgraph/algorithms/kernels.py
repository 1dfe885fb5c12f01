"""Inner loops over columns of numbers, with nodes numbered from 0. Compiled, they are plain C."""

from __future__ import annotations

from array import array
from math import inf

from fgraph.core.arrays import zeros
from fgraph.core.pages import HALF_BITS, LINKS, NONE, SOURCE
from fgraph.core.pages.state import State

_DONE = 2**31 - 1
_MOST_PATHS = 1e300


def level_order(starts: array[int], targets: array[int], source: int) -> array[int]:
    """The nodes that a breadth-first search reaches, in that order."""
    queue = order = zeros(len(starts))
    seen = zeros(len(starts))
    queue[0], seen[source], done, reached = source, 1, 0, 1
    while done < reached:
        for at in range(starts[queue[done]], starts[queue[done] + 1]):
            if not seen[targets[at]]:
                queue[reached], seen[targets[at]] = targets[at], 1
                reached += 1
        done += 1
    return order[:reached]


def strong_groups(starts: array[int], targets: array[int], roots: list[int]) -> list[list[int]]:
    """The strong components, sinks first (Tarjan, 1972).

    `low[v]` is the lowest place on the stack that v is known to reach, counted from 1.
    """
    stack = members = zeros(len(starts) + 1)
    low, path, following = zeros(len(starts)), zeros(len(starts)), zeros(len(starts))
    groups = []
    for w in roots:
        top = depth = 0
        while depth or not low[w]:
            if not low[w]:
                top, depth = top + 1, depth + 1
                stack[top], low[w], path[depth - 1], following[w] = w, top, top, starts[w]
            v = stack[path[depth - 1]]
            if following[v] < starts[v + 1]:
                w = targets[following[v]]
                following[v] += 1
            else:
                depth, w = depth - 1, v
                if low[w] == path[depth]:
                    groups.append(members[path[depth] : top + 1].tolist())
                    while top >= path[depth]:
                        low[stack[top]], top = _DONE, top - 1
                v = stack[path[depth - 1]] if depth else w
            if 0 < low[w] < low[v]:
                low[v] = low[w]
    return groups


def connected_groups(state: State) -> list[list[int]]:
    """By union and find, straight from the pages. Each group's least node is its root."""
    parents = array("i", range(state.nodes.issued))
    for number, _ in state.halves.table.items():
        page = state.halves.page(number)
        for edge in range(1 << (HALF_BITS - 1)):
            a, b = (
                page.cells[2 * edge * LINKS + SOURCE],
                page.cells[(2 * edge + 1) * LINKS + SOURCE],
            )
            while a != NONE and parents[a] != parents[b]:  # Rem's algorithm.
                if parents[a] < parents[b]:
                    a, b = b, a
                above = parents[a]
                parents[a] = parents[b]
                a = a if above == a else above
    groups: dict[int, list[int]] = {}
    for a in state.nodes:
        parents[a] = parents[parents[a]]
        if parents[a] == a:
            groups[a] = []
        groups[parents[a]].append(a)
    return list(groups.values())


def least_weights(
    starts: array[int], targets: array[int], weights: array[float], source: int, stop: int
) -> tuple[array[int], array[float], array[int]]:
    """Dijkstra's algorithm: the nodes as they are settled, their distances, and each node's parent.

    Of two nodes at one distance, that which got it first is settled first.
    """
    settled = order = zeros(len(starts))
    parents = all_parents = zeros(len(starts))
    found = distances = array("d", [inf]) * len(starts)
    best = array("d", [inf]) * len(starts)
    heap, count = _Heap(len(targets) + 1), 0
    best[source] = 0
    heap.push(0, source)
    while heap.size:
        distance = heap.ranks[0]
        v = heap.pop()
        if distance == best[v]:
            settled[count], found[count] = v, distance
            count += 1
            if v == stop:
                break
            for at in range(starts[v], starts[v + 1]):
                w = targets[at]
                if distance + weights[at] < best[w]:
                    best[w], parents[w] = distance + weights[at], v
                    heap.push(best[w], w)
    return order[:count], distances[:count], all_parents


def add_dependencies(
    starts: array[int],
    targets: array[int],
    weights: array[float],
    source: int,
    scores: array[float],
) -> bool:
    """Add each node's share of the lightest paths from a source. False if they are too many."""
    settled, found, _ = least_weights(starts, targets, weights, source, NONE)
    turns = zeros(len(starts))
    paths, shares = array("d", [0]) * len(starts), array("d", [0]) * len(starts)
    for turn in range(len(settled)):
        turns[settled[turn]] = turn
    paths[0] = 1
    for turn in range(len(settled)):
        if paths[turn] > _MOST_PATHS:
            return False
        for at in range(starts[settled[turn]], starts[settled[turn] + 1]):
            later = turns[targets[at]]
            if later > turn and found[turn] + weights[at] == found[later]:
                paths[later] += paths[turn]
    for turn in range(len(settled) - 1, 0, -1):
        dependency = 0.0
        for at in range(starts[settled[turn]], starts[settled[turn] + 1]):
            later = turns[targets[at]]
            if later > turn and found[turn] + weights[at] == found[later]:
                dependency += paths[turn] * shares[later]
        shares[turn] = (1 + dependency) / paths[turn]
        scores[settled[turn]] += dependency
    return True


class _Heap:
    """A binary heap of ranks, each with the turn in which it came, which settles ties."""

    def __init__(self, most: int) -> None:
        self.ranks, self.turns, self.nodes = array("d", [0]) * most, zeros(most), zeros(most)
        self.size = self.pushed = 0

    def push(self, rank: float, node: int) -> None:
        at = self.size
        while at and rank < self.ranks[(at - 1) >> 1]:
            self.ranks[at], self.turns[at] = self.ranks[(at - 1) >> 1], self.turns[(at - 1) >> 1]
            at = (at - 1) >> 1
        self.ranks[at], self.turns[at], self.nodes[self.pushed] = rank, self.pushed, node
        self.size, self.pushed = self.size + 1, self.pushed + 1

    def pop(self) -> int:
        node, at = self.nodes[self.turns[0]], 0
        self.size -= 1
        while 2 * at + 1 < self.size:
            child = 2 * at + 1
            if child + 1 < self.size and self.precedes(child + 1, child):
                child += 1
            if not self.precedes(child, self.size):
                break
            self.ranks[at], self.turns[at] = self.ranks[child], self.turns[child]
            at = child
        self.ranks[at], self.turns[at] = self.ranks[self.size], self.turns[self.size]
        return node

    def precedes(self, a: int, b: int) -> bool:
        if self.ranks[a] == self.ranks[b]:
            return self.turns[a] < self.turns[b]
        return self.ranks[a] < self.ranks[b]
