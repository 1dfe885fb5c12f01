"""Cycles and topological order, by depth-first search (Tarjan, 1976).

An undirected edge can be followed both ways, so it is a cycle of two vertices.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

from fgraph.algorithms.adjacency import Adjacency, adjacency
from fgraph.algorithms.search import ENTER, LEAVE, depth_first, roots_of
from fgraph.core.graphs import Traversable, V
from fgraph.core.messages import InvalidError, brief


class CycleError(InvalidError):
    """A cycle makes the question meaningless. `cycle` lists its vertices in order, each once."""

    def __init__(self, problem: str, cycle: Sequence[Any]) -> None:
        super().__init__(problem, cycle)
        self.cycle = list(cycle)

    def __str__(self) -> str:
        return f"{self.args[0]}: {spelled(self.cycle)}"


def spelled(cycle: Sequence[Any]) -> str:
    rest = ["..."] if len(cycle) > 8 else []
    names = [*map(brief, cycle[:8]), *rest, brief(cycle[0])]
    return " -> ".join(names)


def topological_sort(graph: Traversable[V]) -> list[V]:
    """The vertices in an order in which every edge leads forward, or a `CycleError`.

    Linear time.

    >>> from fgraph import Graph
    >>> topological_sort(Graph.from_edges(["bc", "ab"], directed=True).keyed())
    ['a', 'b', 'c']
    """
    view = adjacency(graph)
    return list(map(view.outer, reversed(sinks_first(view, reversed(list(view.vertices()))))))


def find_cycle(graph: Traversable[V], *sources: V, directed: bool = True) -> list[V] | None:
    """The vertices of some cycle, or None. With sources, only what they reach is searched.

    With `directed=False` direction is ignored, and a cycle may not use an edge twice.

    >>> from fgraph import Graph
    >>> k = Graph.from_edges(["ab", "bc", "cd", "db"]).keyed()
    >>> find_cycle(k), find_cycle(k, directed=False)
    (['a', 'b'], ['b', 'c', 'd'])
    """
    view = adjacency(graph)
    if not directed:
        return _undirected_cycle(view, roots_of(view, sources))
    try:
        sinks_first(view, roots_of(view, sources))
    except CycleError as error:
        return error.cycle
    return None


def _undirected_cycle(view: Adjacency[V], roots: Iterable[Any]) -> list[V] | None:
    around = view.undirected()
    path: dict[Any, int] = {}
    trail: list[Any] = []
    for step, v, w in depth_first(around.__getitem__, roots):
        if step is LEAVE:
            del path[trail.pop()]
        elif step is ENTER:
            if trail and around[v][w] > 1:
                return view.outers([v, w])
            if w in view.targets(w):
                return view.outers([w])
            path[w] = len(trail)
            trail.append(w)
        elif w in path and path[w] < len(trail) - 2:
            return view.outers(trail[path[w] :])
    return None


def sinks_first(view: Adjacency[Any], roots: Iterable[Any]) -> list[Any]:
    finished = []
    path: dict[Any, int] = {}
    for step, _, w in depth_first(view.targets, roots):
        if step is ENTER:
            path[w] = len(path)
        elif step is LEAVE:
            finished.append(path.popitem()[0])
        elif w in path:
            raise CycleError("the graph has a cycle", [*map(view.outer, list(path)[path[w] :])])
    return finished
