"""What stands in for bliss on small graphs: the least adjacency matrix over all orders of nodes.

The orders are built a node at a time, and all that tie for the least matrix so far are kept. In
the end there is one for each automorphism, so this is no way to label a graph that has many.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise
from math import factorial, prod

from fgraph.core.messages import MissingExtraError
from fgraph.isomorphism.colored import Colored, Group

_MOST_STEPS = 20_000_000  # Some ten seconds.

_Cells = list[frozenset[int]]  # The nodes that are left, in runs that the matrix cannot part yet.


def canonical(graph: Colored) -> Colored:
    best = _best_orders(graph, _twins(graph))[0]
    place = {v: at for at, v in enumerate(best)}
    edges = [(min(place[v], place[w]), max(place[v], place[w])) for v, w in graph.edges]
    return Colored(graph.order, edges, graph.colors and [graph.colors[v] for v in best])


def group(graph: Colored) -> Group:
    twins = _twins(graph)
    first, *others = _best_orders(graph, twins)
    # One for each node that can stand at the first place where an order differs generates all.
    moves = {next(x for x in zip(first, other) if x[0] != x[1]): other for other in others}
    images = [dict(zip(first, other)) for other in moves.values()]
    images += [{v: w, w: v} for alike in twins for v, w in pairwise(alike)]
    order = (1 + len(others)) * prod(factorial(len(alike)) for alike in twins)
    return Group(order, [[image.get(v, v) for v in range(graph.order)] for image in images])


def _neighbors(graph: Colored) -> list[set[int]]:
    neighbors: list[set[int]] = [set() for _ in range(graph.order)]
    for v, w in graph.edges:
        neighbors[v].add(w)
        neighbors[w].add(v)
    return neighbors


def _twins(graph: Colored) -> list[list[int]]:
    """Return the classes of nodes that can be exchanged while all others stay."""
    classes = defaultdict(list)
    for v, around in enumerate(_neighbors(graph)):
        color = graph.colors and graph.colors[v]
        classes[color, frozenset(around)].append(v)
        classes[color, frozenset(around | {v})].append(v)
    return [alike for alike in classes.values() if len(alike) > 1]


def _best_orders(graph: Colored, twins: list[list[int]]) -> list[list[int]]:
    """Return the orders that give the least matrix, and in which twins ascend."""
    neighbors, steps = _neighbors(graph), 0
    earlier_twin = {w: v for alike in twins for v, w in pairwise(alike)}
    kinds = defaultdict(set)
    for v, around in enumerate(neighbors):
        degrees = sorted(len(neighbors[w]) for w in around)
        kinds[-len(around), graph.colors and graph.colors[v], *degrees].add(v)
    tied: list[tuple[list[int], _Cells]] = [([], [frozenset(kinds[x]) for x in sorted(kinds)])]
    for _ in range(graph.order):
        least, longer = None, []
        for order, cells in tied:
            for v in cells[0]:
                if earlier_twin.get(v) in cells[0]:
                    continue
                if (steps := steps + graph.order) > _MOST_STEPS:
                    raise MissingExtraError(
                        "this graph is too large or too symmetric to be labelled without igraph: "
                        'install fgraph with the extra "isomorphism"'
                    )
                row = [-len(cell & neighbors[v]) for cell in cells]
                if least is None or row < least:
                    least, longer = row, []
                if row == least:
                    longer.append((order, cells, v))
        tied = [([*order, v], [*_split(cells, v, neighbors[v])]) for order, cells, v in longer]
    return [order for order, _ in tied]


def _split(cells: _Cells, placed: int, neighbors: set[int]) -> Iterator[frozenset[int]]:
    for cell in cells:
        yield from filter(None, (cell & neighbors, cell - neighbors - {placed}))
