"""Expressions that are read as undirected graphs."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Generic, TypeVar

from fgraph.algebra.complement import complement_of
from fgraph.algebra.expression import Expression, Vertex, loop_count
from fgraph.algebra.wiring import not_an_expression
from fgraph.core.graphs import Convertible, Graph, V

T = TypeVar("T")


@dataclass(frozen=True, eq=False, repr=False)
class Undirected(Convertible, Generic[V]):
    """An expression whose edges have no direction, so that `x * y == y * x`.

    Two are equal just when their undirected graphs are. Each method means and costs what that of
    `Expression` does.

    >>> from fgraph.algebra import circuit, clique
    >>> Undirected(clique("abc")) == Undirected(circuit("cba")), clique("abc") == circuit("cba")
    (True, False)
    """

    expression: Expression[V]

    def __post_init__(self) -> None:
        object.__setattr__(self, "expression", _expression_of(self.expression))

    @cached_property
    def _both_ways(self) -> Expression[V]:
        return self.expression + self.expression.transpose()

    def __add__(self, other: Undirected[V]) -> Undirected[V]:
        if not isinstance(other, Undirected):
            return NotImplemented
        return Undirected(self.expression + other.expression)

    def __mul__(self, other: Undirected[V]) -> Undirected[V]:
        if not isinstance(other, Undirected):
            return NotImplemented
        return Undirected(self.expression * other.expression)

    def foldg(
        self,
        empty: T,
        vertex: Callable[[V], T],
        overlay: Callable[[T, T], T],
        connect: Callable[[T, T], T],
    ) -> T:
        """Replace each constructor of the expression with a function."""
        return self.expression.foldg(empty, vertex, overlay, connect)

    # Queries

    @property
    def order(self) -> int:
        """The number of vertices."""
        return self.expression.order

    @cached_property
    def size(self) -> int:
        """The number of edges, each of which counts once."""
        return (self._both_ways.size + loop_count(self.expression)) // 2

    @property
    def is_empty(self) -> bool:
        """Whether there are no vertices."""
        return self.expression.is_empty

    def is_directed(self) -> bool:
        """Tell networkx that the graph is not directed."""
        return False

    def is_multigraph(self) -> bool:
        """Tell networkx that the graph has no parallel edges."""
        return False

    def __contains__(self, vertex: V) -> bool:
        return self.has_vertex(vertex)

    def has_vertex(self, vertex: V) -> bool:
        """Tell whether the vertex occurs."""
        return self.expression.has_vertex(vertex)

    def has_edge(self, source: V, target: V) -> bool:
        """Tell whether an edge joins two vertices."""
        return self.expression.has_edge(source, target) or self.expression.has_edge(target, source)

    def vertices(self) -> Collection[V]:
        """Return the vertices, in order of first appearance."""
        return self.expression.vertices()

    def outgoing(self, vertex: V, /) -> list[tuple[V, None]]:
        """Return a (neighbour, None) pair for each edge at a vertex."""
        return self._both_ways.outgoing(vertex)

    def edges(self) -> list[tuple[V, V]]:
        """Return every edge once, from the end that appears first."""
        rank = {vertex: at for at, vertex in enumerate(self.vertices())}
        return [(v, w) for v, w in self._both_ways.edges() if rank[v] <= rank[w]]

    def adjacency_map(self) -> dict[V, frozenset[V]]:
        """Return each vertex with its neighbours."""
        return self._both_ways.adjacency_map()

    def is_subgraph_of(self, other: Undirected[V]) -> bool:
        """Tell whether the other has all these vertices and edges. Also `x <= y`."""
        return self.expression.is_subgraph_of(Undirected(_expression_of(other))._both_ways)

    def to_graph(self) -> Graph[Any, Any]:
        """Return an undirected `Graph` whose keys are the vertices."""
        return self.expression.to_graph(directed=False)

    # Transformations

    def bind(self, function: Callable[[V], Undirected[T] | Expression[T]]) -> Undirected[T]:
        """Replace each vertex with a graph."""
        return Undirected(self.expression.bind(lambda v: _expression_of(function(v))))

    def map(self, function: Callable[[V], T]) -> Undirected[T]:
        """Rename each vertex. Those that get one name merge."""
        return self.bind(lambda v: Vertex(function(v)))

    def induce(self, keep: Callable[[V], bool]) -> Undirected[V]:
        """Keep the vertices that pass a test, and the edges among them."""
        return Undirected(self.expression.induce(keep))

    def transpose(self) -> Undirected[V]:
        """Return this graph, in which there is nothing to turn round."""
        return self

    def remove_vertex(self, vertex: V) -> Undirected[V]:
        """Return the same graph without this vertex and its edges."""
        return Undirected(self.expression.remove_vertex(vertex))

    def remove_edge(self, source: V, target: V) -> Undirected[V]:
        """Return the same graph without the edge between two vertices."""
        return Undirected(self.expression.remove_edge(source, target).remove_edge(target, source))

    def merge_vertices(self, vertices: Iterable[V], into: V) -> Undirected[V]:
        """Replace several vertices with one that has all their edges."""
        return Undirected(self.expression.merge_vertices(vertices, into))

    def split_vertex(self, vertex: V, into: Iterable[V]) -> Undirected[V]:
        """Replace a vertex with several that each have its edges."""
        return Undirected(self.expression.split_vertex(vertex, into))

    def box(self, other: Undirected[T]) -> Undirected[tuple[V, T]]:
        """Return the Cartesian product, on pairs."""
        return Undirected(self.expression.box(_expression_of(other)))

    def compose(self, other: Undirected[V]) -> Undirected[V]:
        """Join the ends of each walk along one of these edges and then one of the other's."""
        return Undirected(self._both_ways.compose(Undirected(_expression_of(other))._both_ways))

    def complement(self) -> Undirected[V]:
        """Join just the pairs of distinct vertices that are not joined. Loops stay as they are.

        If each vertex occurs once, that takes linear time. Otherwise it visits every edge, but
        none of the result's. `x.complement().complement() == x`.

        >>> from fgraph.algebra import path
        >>> Undirected(path("abcd")).complement().edges()
        [('a', 'c'), ('a', 'd'), ('b', 'd')]
        """
        return Undirected(complement_of(self.expression, self._both_ways))

    def simplify(self) -> Undirected[V]:
        """Return an equal graph whose expression is no longer."""
        return Undirected(self.expression.simplify())

    # As a value

    def __le__(self, other: Undirected[V]) -> bool:
        return self.is_subgraph_of(other) if isinstance(other, Undirected) else NotImplemented

    def __lt__(self, other: Undirected[V]) -> bool:
        return self <= other and self != other if isinstance(other, Undirected) else NotImplemented

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Undirected):
            return NotImplemented
        return self._both_ways == other._both_ways

    def __hash__(self) -> int:
        return hash(self._both_ways)

    def __repr__(self) -> str:
        return f"Undirected({self.expression!r})"

    def __reduce__(self) -> tuple[Any, ...]:
        return Undirected, (self.expression,)


def _expression_of(graph: Undirected[V] | Expression[V]) -> Expression[V]:
    if not isinstance(graph, Undirected | Expression):
        raise not_an_expression(graph)
    return graph.expression if isinstance(graph, Undirected) else graph
