"""What stands in for bliss on small graphs: the least adjacency matrix over all orders of nodes.

The orders are built a node at a time, and all that tie for the least matrix so far are kept. In
the end there is one for each automorphism, so this is no way to label a graph that has many.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator

from fgraph.core.messages import MissingExtraError
from fgraph.isomorphism.colored import Colored, Group

_MOST_STEPS = 20_000_000  # Some ten seconds.

_Cells = list[frozenset[int]]  # The nodes that are left, in runs that the matrix cannot part yet.


def canonical(graph: Colored) -> Colored:
    best = _best_orders(graph)[0]
    place = {v: at for at, v in enumerate(best)}
    edges = [(min(place[v], place[w]), max(place[v], place[w])) for v, w in graph.edges]
    return Colored(graph.order, edges, graph.colors and [graph.colors[v] for v in best])


def group(graph: Colored) -> Group:
    first, *others = _best_orders(graph)
    # One for each node that can stand at the first place where an order differs generates all.
    moves = {next(x for x in zip(first, other) if x[0] != x[1]): other for other in others}
    images = [[w for _, w in sorted(zip(first, other))] for other in moves.values()]
    return Group(1 + len(others), images)


def _best_orders(graph: Colored) -> list[list[int]]:
    """Return the orders that give the least matrix, of those that are sorted by degree."""
    neighbors, steps = graph.neighbors(), 0
    kinds = defaultdict(set)
    for v, around in enumerate(neighbors):
        degrees = sorted(len(neighbors[w]) for w in around)
        kinds[-len(around), graph.colors and graph.colors[v], *degrees].add(v)
    tied: list[tuple[list[int], _Cells]] = [([], [frozenset(kinds[x]) for x in sorted(kinds)])]
    for _ in range(graph.order):
        least, longer = None, list[tuple[list[int], _Cells, int]]()
        for order, cells in tied:
            for v in cells[0]:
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
