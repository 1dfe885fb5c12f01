"""Maximum flow and minimum cut by blocking flows (Dinic, 1970), in time n² m at worst."""

from __future__ import annotations

import warnings
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import pairwise
from math import inf
from typing import Any, Generic, TypeAlias

from fgraph.algorithms.adjacency import Adjacency, adjacency
from fgraph.algorithms.search import breadth_first
from fgraph.algorithms.semirings import WIDEST
from fgraph.algorithms.weights import Weight, weighted
from fgraph.core.graphs import Traversable, V
from fgraph.core.messages import FGraphWarning, InvalidError
from fgraph.core.values import SCALARS

Matrix: TypeAlias = dict[Any, dict[Any, Any]]
_CAPACITIES = replace(WIDEST, name="a flow")


@dataclass(frozen=True)
class Flow(Generic[V]):
    """`edges[v, w]` is the flow from v to w, over all edges between them, wherever there is any."""

    value: Any
    edges: Mapping[tuple[V, V], Any]


@dataclass(frozen=True)
class Cut(Generic[V]):
    """The vertices on the source's side, and the pairs whose edges lead out from there."""

    value: Any
    source_side: frozenset[V]
    edges: list[tuple[V, V]]


def maximum_flow(
    graph: Traversable[V], source: V, sink: V, *, weight: Weight = None, default: Any = None
) -> Flow[V]:
    """The most that can flow when each edge's weight is its capacity.

    >>> from fgraph import Graph
    >>> k = Graph.from_edges([("s", "a", 3), ("a", "t", 2), ("s", "t", 4)]).keyed()
    >>> maximum_flow(k, "s", "t").value, minimum_cut(k, "s", "t").edges
    (6, [('s', 't'), ('a', 't')])
    """
    view = adjacency(graph)
    network = _Network(view, source, sink, weight, default)
    flows = ((v, w, x) for v, row in network.flow.items() for w, x in row.items() if x > 0)
    return Flow(network.value, {(view.outer(v), view.outer(w)): x for v, w, x in flows})


def minimum_cut(
    graph: Traversable[V], source: V, sink: V, *, weight: Weight = None, default: Any = None
) -> Cut[V]:
    """The lightest edges that part the sink from the source, as near the source as can be."""
    view = adjacency(graph)
    network = _Network(view, source, sink, weight, default)
    side = network.levels()
    crossing = {
        (view.outer(v), view.outer(w)): None for v in side for w in view.targets(v) if w not in side
    }
    return Cut(network.value, frozenset(map(view.outer, side)), list(crossing))


def _has_capacity(label: Any) -> bool:
    return type(label) not in SCALARS and isinstance(label, Mapping) and "capacity" in label


class _Network:
    """A maximum flow, and the capacity that it leaves spare."""

    def __init__(
        self, view: Adjacency[V], source: V, sink: V, weight: Weight, default: Any
    ) -> None:
        self.source, self.sink = view.inner(source), view.inner(sink)
        if self.source == self.sink:
            raise InvalidError("the source and the sink must differ")
        self.spare: Matrix = defaultdict(lambda: defaultdict(int))
        self.flow: Matrix = defaultdict(lambda: defaultdict(int))
        self.value: Any = 0
        capacities = weighted(view, _CAPACITIES, weight, default)
        reached = list(breadth_first(view.targets, self.source))
        for v in reached:
            for w, capacity in capacities(v):
                self.spare[v][w] += capacity
        if weight is None and any(_has_capacity(x) for v in reached for _, x in view.edges(v)):
            advice = 'give weight="capacity" to use that, or weight="weight" to silence this'
            message = f"edges have a 'capacity', but their 'weight' was used; {advice}"
            warnings.warn(message, FGraphWarning, stacklevel=3)
        while self.sink in (levels := self.levels()):
            self._block(levels)

    def levels(self) -> dict[Any, int]:
        levels, queue = {self.source: 0}, [self.source]
        for v in queue:
            for w, spare in self.spare[v].items():
                if spare > 0 and w not in levels:
                    levels[w] = levels[v] + 1
                    queue.append(w)
        return levels

    def _block(self, levels: dict[Any, int]) -> None:
        """Fill every shortest path to the sink."""
        spare, path = self.spare, [self.source]
        untried = {v: [w for w in spare[v] if levels.get(w) == at + 1] for v, at in levels.items()}
        while path:
            v = path[-1]
            if v == self.sink:
                self._push(list(pairwise(path)))
                del path[1:]
            elif not untried[v]:
                path.pop()
                if path:
                    untried[path[-1]].pop()
            elif spare[v][untried[v][-1]] > 0:
                path.append(untried[v][-1])
            else:
                untried[v].pop()

    def _push(self, steps: list[tuple[Any, Any]]) -> None:
        amount = min(self.spare[v][w] for v, w in steps)
        if amount == inf:
            raise InvalidError("a path of infinite capacity leads from the source to the sink")
        self.value += amount
        for v, w in steps:
            self.spare[v][w] -= amount
            self.spare[w][v] += amount
            self.flow[v][w] += amount
            self.flow[w][v] -= amount
