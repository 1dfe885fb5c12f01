"""Dijkstra's algorithm (1959), for any semiring in which a longer path is never better."""

from __future__ import annotations

import operator
from collections import defaultdict
from collections.abc import Callable
from heapq import heappop, heappush
from typing import Any

from fgraph.algorithms import kernels
from fgraph.algorithms.adjacency import Adjacency, Stored, adjacency
from fgraph.algorithms.columns import columns_of, is_cached, local_limit
from fgraph.algorithms.mohri import summed_paths
from fgraph.algorithms.paths import Paths
from fgraph.algorithms.semirings import LEAST_WEIGHT, Semiring, W
from fgraph.algorithms.weights import (
    Weight,
    Weighted,
    check_semiring,
    improvement_error,
    plain_weights,
    weighted,
)
from fgraph.core.compiled import is_compiled
from fgraph.core.graphs import Traversable, V
from fgraph.core.messages import InvalidError
from fgraph.core.pages import NONE
from fgraph.core.values import UNSET, Marker

_PICKING = [(min, operator.pos), (max, operator.neg), (operator.or_, operator.not_)]


def best_paths(
    graph: Traversable[V],
    source: V,
    semiring: Semiring[W] = LEAST_WEIGHT,
    *,
    weight: Weight = None,
    default: Any = None,
    target: V | Marker = UNSET,
) -> Paths[V, W]:
    """The best paths from a source, in time m log n. `weight` is a field's name, or a function.

    `default` weighs the edges that have no weight.
    With a `target` the search stops there, and the result has only the vertices settled by then.

    >>> from fgraph import Graph
    >>> k = Graph.from_edges([("a", "b", 1), ("b", "c", 2), ("a", "c", 5)]).keyed()
    >>> paths = best_paths(k, "a")
    >>> paths["c"], paths.path_to("c")
    (3, ['a', 'b', 'c'])
    """
    view = adjacency(graph)
    stop = target if isinstance(target, Marker) else view.inner(target)
    start = view.inner(source)
    is_plain = semiring is LEAST_WEIGHT and default is None
    if isinstance(view, Stored) and is_plain and (weight is None or isinstance(weight, str)):
        paths = _least_weights(view, weight, start, stop)
        if paths is not None:
            return paths
    return _search_for(semiring)(
        view, weighted(view, semiring, weight, default), semiring, start, stop
    )


def all_best_paths(
    graph: Traversable[V],
    semiring: Semiring[W] = LEAST_WEIGHT,
    *,
    weight: Weight = None,
    default: Any = None,
) -> dict[V, Paths[V, W]]:
    """`best_paths` from every vertex. On a sparse graph it beats `floyd_warshall`."""
    view = adjacency(graph)
    weighed = weighted(view, semiring, weight, default)
    edges = {v: list(weighed(v)) for v in view.vertices()}
    search = _search_for(semiring)
    return {view.outer(v): search(view, edges.__getitem__, semiring, v, UNSET) for v in edges}


def _search_for(semiring: Semiring[Any]) -> Callable[..., Paths[Any, Any]]:
    """Where the summary just picks the better rank, a path that is no better can be ignored."""
    order = heap_order(semiring)
    return _dijkstra if (semiring.summary, order) in _PICKING else summed_paths


def heap_order(semiring: Semiring[W]) -> Callable[[W], Any]:
    check_semiring(semiring)
    if semiring.heap_order is None:
        raise InvalidError(f"{semiring.name} has no heap_order; use floyd_warshall")
    return semiring.heap_order


def _least_weights(
    view: Stored, field: str | None, source: int, stop: Any
) -> Paths[Any, Any] | None:
    """The same result from the kernel, if the weights allow. Interpreted, that would be slower."""
    if not is_compiled():
        return None
    limit = local_limit(view.state)
    if view.state.nodes.count > limit and not is_cached(view.state):
        edges = weighted(view, LEAST_WEIGHT, field)
        if len(near := _dijkstra(view, edges, LEAST_WEIGHT, source, stop, limit)) < limit:
            return near
    if (columns := columns_of(view.state)) is None:
        return None
    if field not in columns.weights:
        columns.weights[field] = plain_weights(columns.labels, field)
    if columns.weights[field] is None:
        return None
    weights, are_whole = columns.weights[field]
    order, distances, parents = kernels.least_weights(
        columns.starts, columns.targets, weights, source, NONE if stop is UNSET else stop
    )
    values: dict[int, Any] = dict(zip(order, map(int, distances) if are_whole else distances))
    values[source] = 0
    return Paths(view, values, lambda: {v: parents[v] for v in order[1:]})


def _dijkstra(
    view: Adjacency[V],
    edges: Weighted,
    semiring: Semiring[W],
    source: Any,
    stop: Any,
    most: int = 0,
) -> Paths[V, W]:
    extend, rank_of = semiring.extend, heap_order(semiring)
    best, worst = rank_of(semiring.identity), rank_of(semiring.annihilator)
    settled: dict[Any, W] = {}
    parents: dict[Any, Any] = {}
    ranks = {source: best}
    # The heap holds bare ranks, which compare far faster than tuples. Only ties get a
    # list, since a list for every rank would keep the garbage collector busy.
    heap, waiting = [best], {best: (source, semiring.identity, UNSET)}
    ties: dict[Any, list[Any]] = defaultdict(list)
    while heap:
        own = heappop(heap)
        for v, value, parent in waiting.pop(own), *ties.pop(own, ()):
            if ranks[v] != own:
                continue
            settled[v] = value
            if parent is not UNSET:
                parents[v] = parent
            if v == stop or len(settled) == most:
                return Paths(view, settled, lambda: parents)
            for w, step in edges(v):
                if rank_of(step) < best:
                    raise improvement_error(view, v, w, step)
                rank = rank_of(onward := extend(value, step))
                if rank < ranks.get(w, worst):
                    ranks[w] = rank
                    if rank in waiting:
                        ties[rank].append((w, onward, v))
                    else:
                        waiting[rank] = w, onward, v
                        heappush(heap, rank)
    return Paths(view, settled, lambda: parents)
