"""Graphs that are given by a function, and never stored."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from typing import Any, Generic

from fgraph.core.graphs import Graph, V
from fgraph.core.messages import InvalidError, NotFoundError, brief
from fgraph.core.values import token


@dataclass(frozen=True)
class Implicit(Generic[V]):
    """A graph whose arcs a function gives when they are asked for."""

    successors: Callable[[V], Iterable[V]]
    label: Callable[[V, V], Any] | None
    members: dict[V, None] | None

    def vertices(self) -> Iterable[V]:
        if self.members is None:
            raise InvalidError("this needs every vertex; give implicit() its vertices=")
        return self.members.keys()

    def outgoing(self, vertex: V, /) -> Iterable[tuple[V, Any]]:
        if self.members is not None and vertex not in self.members:
            raise NotFoundError(f"{brief(vertex)} is not a vertex of this graph")
        return self._edges(vertex)

    def to_graph(self, *, directed: bool = True) -> Graph[Any, Any]:
        """Return a `Graph` whose keys are the vertices. Undirected, opposite arcs become one edge.

        >>> from_predicate([2, 3, 6], lambda a, b: a < b and b % a == 0).to_graph()
        <Graph of 3 nodes and 2 edges: 2 -> 6, 3 -> 6>
        """
        edges = []
        unanswered: Counter[tuple[V, V, Hashable]] = Counter()
        for v in self.vertices():
            for w, label in self._edges(v):
                if not directed and v != w and unanswered[w, v, token(label)]:
                    unanswered[w, v, token(label)] -= 1
                else:
                    edges.append((v, w, label))
                    unanswered[v, w, token(label)] += 1
        return Graph.from_edges(edges, nodes=list(self.vertices()), directed=directed)

    def _edges(self, vertex: V) -> Iterable[tuple[V, Any]]:
        for target in self.successors(vertex):
            if self.members is None or target in self.members:
                yield target, self.label(vertex, target) if self.label else None


def implicit(
    successors: Callable[[V], Iterable[V]],
    *,
    label: Callable[[V, V], Any] | None = None,
    vertices: Iterable[V] | None = None,
) -> Implicit[V]:
    """The graph with an arc from each v to each w in `successors(v)`, labelled `label(v, w)`.

    It may be infinite. `vertices` confines it to a finite set, which whole-graph algorithms need.

    >>> from fgraph.algorithms import best_paths
    >>> best_paths(implicit(lambda n: [n + 1, 2 * n]), 1, target=21).path_to(21)
    [1, 2, 4, 5, 10, 20, 21]
    """
    return Implicit(successors, label, None if vertices is None else dict.fromkeys(vertices))


def from_predicate(
    vertices: Iterable[V],
    adjacent: Callable[[V, V], bool],
    *,
    label: Callable[[V, V], Any] | None = None,
) -> Implicit[V]:
    """The graph with an arc from v to w wherever `adjacent(v, w)`. Each step tries every vertex."""
    members = dict.fromkeys(vertices)
    return Implicit(lambda v: (w for w in members if adjacent(v, w)), label, members)
