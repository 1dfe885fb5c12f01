"""The Floyd-Warshall algorithm, for any semiring in which the graph's cycles add nothing."""

from __future__ import annotations

from functools import cache
from typing import Any

from fgraph.algorithms.adjacency import adjacency
from fgraph.algorithms.bellman_ford import relaxed
from fgraph.algorithms.cycles import CycleError, sinks_first
from fgraph.algorithms.paths import Paths
from fgraph.algorithms.semirings import LEAST_WEIGHT, Semiring, W
from fgraph.algorithms.weights import Weight, check_semiring, weighted
from fgraph.core.graphs import Traversable, V
from fgraph.core.messages import InvalidError


def floyd_warshall(
    graph: Traversable[V],
    semiring: Semiring[W] = LEAST_WEIGHT,
    *,
    weight: Weight = None,
    default: Any = None,
) -> dict[V, Paths[V, W]]:
    """The summary of all paths between each pair, in time n³. A negative cycle is a `CycleError`.

    The summary need not pick a path, so with (+, *) this counts the paths of an acyclic graph.
    """
    check_semiring(semiring)
    view, summary, extend, none = (
        adjacency(graph),
        semiring.summary,
        semiring.extend,
        semiring.annihilator,
    )
    weighed = weighted(view, semiring, weight, default)
    edges = {v: list(weighed(v)) for v in view.vertices()}
    rows: dict[Any, dict[Any, W]] = {v: {} for v in edges}
    for v, row in rows.items():
        for w, step in edges[v]:
            row[w] = summary(row.get(w, none), step)
    for k, onward in rows.items():
        if summary(semiring.identity, onward.get(k, none)) != semiring.identity:
            try:  # Either search raises the error, with the cycle in it.
                relaxed(view, edges.__getitem__, semiring, k)
            except CycleError:
                raise
            except InvalidError:
                pass
            sinks_first(view, [k])
        for row in rows.values():
            if k in row and row is not onward:
                first = row[k]
                for w, second in onward.items():
                    row[w] = summary(row.get(w, none), extend(first, second))

    def paths(v: Any) -> Paths[V, W]:
        values = {w: x for w, x in {**rows[v], v: semiring.identity}.items() if x != none}
        return Paths(view, values, cache(lambda: relaxed(view, edges.__getitem__, semiring, v)[1]))

    return {view.outer(v): paths(v) for v in rows}
