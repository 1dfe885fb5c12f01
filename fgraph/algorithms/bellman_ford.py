"""The Bellman-Ford algorithm, for any semiring whose summary picks one of its arguments."""

from __future__ import annotations

from itertools import count
from typing import Any

from fgraph.algorithms.adjacency import Adjacency, adjacency
from fgraph.algorithms.cycles import CycleError
from fgraph.algorithms.paths import Paths
from fgraph.algorithms.semirings import LEAST_WEIGHT, Semiring, W
from fgraph.algorithms.weights import Weight, Weighted, weighted
from fgraph.core.graphs import Traversable, V
from fgraph.core.messages import InvalidError


def bellman_ford(
    graph: Traversable[V],
    source: V,
    semiring: Semiring[W] = LEAST_WEIGHT,
    *,
    weight: Weight = None,
    default: Any = None,
) -> Paths[V, W]:
    """The best paths from a source where weights may be negative, in time n m at worst.

    Raises `CycleError` if the source reaches a negative cycle. A negative undirected edge is one.
    """
    view = adjacency(graph)
    values, parents = relaxed(
        view, weighted(view, semiring, weight, default), semiring, view.inner(source)
    )
    return Paths(view, values, lambda: parents)


def relaxed(
    view: Adjacency[Any], edges: Weighted, semiring: Semiring[W], source: Any
) -> tuple[dict[Any, W], dict[Any, Any]]:
    """Each vertex's value and parent."""
    values, parents, active = {source: semiring.identity}, {}, {source: None}
    for turn in count(1):
        improved: dict[Any, None] = {}
        for v in active:
            for w, step in edges(v):
                old, new = values.get(w, semiring.annihilator), semiring.extend(values[v], step)
                if (chosen := semiring.summary(old, new)) == old:
                    continue
                if chosen != new:
                    raise InvalidError(f"{semiring.name} has no one best path; use floyd_warshall")
                values[w], parents[w], improved[w] = new, v, None
        if turn.bit_count() == 1 or not improved:  # Looking ever less often keeps it cheap.
            _refuse_cycle(view, parents)
        if not (active := improved):
            break
    return values, parents


def _refuse_cycle(view: Adjacency[Any], parents: dict[Any, Any]) -> None:
    """Parents can form a cycle only where going round it makes a path better."""
    walked: set[Any] = set()
    for v in parents:
        trail: dict[Any, int] = {}
        while v in parents and v not in walked:
            walked.add(v)
            trail[v], v = len(trail), parents[v]
        if v in trail:
            cycle = reversed(list(trail)[trail[v] :])
            raise CycleError("the graph has a negative cycle", list(map(view.outer, cycle)))
