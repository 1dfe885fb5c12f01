"""Betweenness centrality (Brandes, 2001), for any semiring in which every edge worsens a path."""

from __future__ import annotations

from array import array
from functools import partial
from heapq import heappop, heappush
from itertools import accumulate, chain, count
from typing import Any

from fgraph.algorithms import kernels
from fgraph.algorithms.adjacency import Adjacency, adjacency
from fgraph.algorithms.dijkstra import heap_order
from fgraph.algorithms.semirings import FEWEST_EDGES, LEAST_WEIGHT, Semiring
from fgraph.algorithms.weights import Weight, Weighted, plain_weights, weight_error, weighted
from fgraph.core.compiled import is_compiled
from fgraph.core.graphs import Traversable, V
from fgraph.core.messages import brief

# The vertices from best to worst, how many best paths reach each, and from where.
Search = tuple[list[int], list[int], dict[int, list[int]]]
_SMALL_WEIGHT = 1 << 22  # No path has so many edges that a float could not hold their sum.


def betweenness(
    graph: Traversable[V],
    semiring: Semiring[Any] | None = None,
    *,
    weight: Weight = None,
    default: Any = None,
    normalized: bool = True,
) -> dict[V, float]:
    """Each vertex's share of the best paths between others, summed over ordered pairs.

    `normalized` divides by the number of such pairs. The semiring is FEWEST_EDGES, or
    LEAST_WEIGHT if `weight` or `default` is given. Parallel edges count once. Time n m log n.

    >>> from fgraph import Graph
    >>> betweenness(Graph.from_edges(["ab", "bc"]).keyed())
    {'a': 0.0, 'b': 1.0, 'c': 0.0}
    """
    semiring = semiring or (FEWEST_EDGES if weight is None and default is None else LEAST_WEIGHT)
    view = adjacency(graph)
    vertices = list(view.vertices())
    edges = _best_edges(view, vertices, semiring, weighted(view, semiring, weight, default))
    scores = _compiled_scores(semiring, edges) or _scores(semiring, edges)
    pairs = max((len(vertices) - 1) * (len(vertices) - 2), 1) if normalized else 1
    return {view.outer(v): score / pairs for v, score in zip(vertices, scores)}


def _compiled_scores(semiring: Semiring[Any], edges: list[dict[int, Any]]) -> list[float] | None:
    """Return the same scores from the kernel, if the semiring and the weights allow."""
    if not is_compiled() or not (semiring is LEAST_WEIGHT or semiring is FEWEST_EDGES):
        return None
    steps = [step for row in edges for step in row.values()]
    if any(type(step) is float for step in steps):  # Then small ints add up as floats would.
        steps = [float(x) if type(x) is int and x < _SMALL_WEIGHT else x for x in steps]
    if (plain := plain_weights(steps, None)) is None:
        return None
    starts = array("i", accumulate(map(len, edges), initial=0))
    targets, scores = array("i", chain.from_iterable(edges)), array("d", [0]) * len(edges)
    for source in range(len(edges)):
        if not kernels.add_dependencies(starts, targets, plain[0], source, scores):
            return None
    return scores.tolist()


def _scores(semiring: Semiring[Any], edges: list[dict[int, Any]]) -> list[float]:
    search = _by_levels if semiring.every_edge is not None else partial(_by_value, semiring)
    scores = [0.0] * len(edges)
    for source in range(len(edges)):
        order, paths, before = search(edges, source)
        dependency = [0.0] * len(edges)
        for w in reversed(order[1:]):
            for v in before[w]:
                dependency[v] += paths[v] / paths[w] * (1 + dependency[w])
            scores[w] += dependency[w]
    return scores


def _best_edges(
    view: Adjacency[Any], vertices: list[Any], semiring: Semiring[Any], edges: Weighted
) -> list[dict[int, Any]]:
    number, rank_of = {v: at for at, v in enumerate(vertices)}, heap_order(semiring)
    best = []
    for v in vertices:
        row: dict[int, Any] = {}
        for w, step in edges(v):
            if w == v or step == semiring.annihilator:
                continue
            if not rank_of(semiring.extend(step, step)) > rank_of(step):
                problem = f"weighs {brief(step)}, and in {semiring.name} that worsens no path"
                raise weight_error(view, v, w, f"{problem}; betweenness needs every edge to")
            row[number[w]] = semiring.summary(row.get(number[w], step), step)
        best.append(row)
    return best


def _by_levels(edges: list[dict[int, Any]], source: int) -> Search:
    order, paths, level = [source], [0] * len(edges), [-1] * len(edges)
    before: dict[int, list[int]] = {}
    paths[source], level[source] = 1, 0
    for v in order:
        below = level[v] + 1
        for w in edges[v]:
            if level[w] < 0:
                level[w], paths[w], before[w] = below, paths[v], [v]
                order.append(w)
            elif level[w] == below:
                paths[w] += paths[v]
                before[w].append(v)
    return order, paths, before


def _by_value(semiring: Semiring[Any], edges: list[dict[int, Any]], source: int) -> Search:
    extend, rank_of, tie = semiring.extend, heap_order(semiring), count().__next__
    order, paths, ranks = [], [0] * len(edges), [rank_of(semiring.annihilator)] * len(edges)
    before: dict[int, list[int]] = {}
    paths[source], ranks[source] = 1, rank_of(semiring.identity)
    heap = [(ranks[source], tie(), source, semiring.identity)]
    while heap:
        own, _, v, value = heappop(heap)
        if own != ranks[v]:
            continue
        order.append(v)
        for w, step in edges[v].items():
            rank = rank_of(onward := extend(value, step))
            if rank < ranks[w]:
                ranks[w], paths[w], before[w] = rank, paths[v], [v]
                heappush(heap, (rank, tie(), w, onward))
            elif rank == ranks[w] and w in before:
                paths[w] += paths[v]
                before[w].append(v)
    return order, paths, before
