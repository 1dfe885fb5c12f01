"""A `Traversable` made ready for an algorithm's inner loop.

Algorithms work on "inner" vertices, and translate only their arguments and results. For a
stored graph those are plain ints, which hash many times faster than IDs.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Generic

from fgraph.algorithms.columns import Columns, columns_of, is_cached, local_limit
from fgraph.core.graphs import Graph, KeyedGraph, Traversable, V, as_graph, state_of
from fgraph.core.messages import WrongTypeError, brief
from fgraph.core.pages import State
from fgraph.core.values import NO_META, node_id


class Adjacency(Generic[V]):
    meta: Mapping[Any, Any] = NO_META

    def __init__(self, graph: Traversable[V]) -> None:
        self._graph = graph

    def inner(self, vertex: V) -> Any:
        self._graph.outgoing(vertex)  # A graph that lacks it should say so now, not mid-search.
        return vertex

    def outer(self, vertex: Any) -> V:
        return vertex  # type: ignore[no-any-return]

    def outers(self, vertices: Iterable[Any]) -> list[V]:
        return list(vertices)

    def vertices(self) -> Iterable[Any]:
        return self._graph.vertices()

    def targets(self, vertex: Any) -> Iterable[Any]:
        return (target for target, _ in self._graph.outgoing(vertex))

    def edges(self, vertex: Any) -> Iterable[tuple[Any, Any]]:
        return self._graph.outgoing(vertex)

    def undirected(self) -> dict[Any, dict[Any, int]]:
        """Each vertex's other neighbours, with how many edges join them, direction aside.

        Two opposite arcs count as one edge, since that is how the protocol shows an edge.
        """
        around: dict[Any, dict[Any, int]] = {v: {} for v in self.vertices()}
        for v, counts in around.items():
            for w, count in Counter(self.targets(v)).items():
                if w != v:
                    counts[w] = around[w][v] = max(count, counts.get(w, 0))
        return around

    def keyed(
        self, vertices: Iterable[Any], edges: Iterable[Sequence[Any]], directed: bool
    ) -> KeyedGraph[Any, Any]:
        """A new graph whose keys are these vertices, with their labels and the graph's meta."""
        key = {v: self.outer(v) for v in vertices}
        named = ((key[v], key[w], *label) for v, w, *label in edges)
        nodes = {name: self.label(v) for v, name in key.items()}
        return Graph.from_edges(named, nodes=nodes, directed=directed).with_meta(self.meta).keyed()

    def label(self, vertex: Any) -> Any:
        return None


class Stored(Adjacency[Any]):
    """Walks the pages while a query stays local, and reads columns once it does not."""

    def __init__(self, state: State, by_key: bool) -> None:
        self.state, self._by_key, self.meta = state, by_key, state.meta
        self._columns: Columns | None = None
        self._walks_left = 1 if is_cached(state) else local_limit(state)

    def inner(self, vertex: Any) -> int:
        return self.state.keyed_node(vertex) if self._by_key else self.state.node_index(vertex)

    def outer(self, vertex: int) -> Any:
        return self.state.key(vertex) if self._by_key else node_id(vertex)

    def outers(self, vertices: Iterable[int]) -> list[Any]:
        return list(map(self.state.key if self._by_key else node_id, vertices))

    def label(self, vertex: int) -> Any:
        return self.state.node_label(vertex)

    def vertices(self) -> Iterable[int]:
        if self.state.nodes.count > self._walks_left:
            self._walks_left = min(self._walks_left, 1)
        return list(self.state.nodes)

    def targets(self, vertex: int) -> Iterable[int]:
        columns = self._columns or self._counted()
        return self.state.adjacent(vertex, 0) if columns is None else columns.targets_of(vertex)

    def edges(self, vertex: int) -> Iterable[tuple[int, Any]]:
        columns = self._columns or self._counted()
        return self.state.outgoing(vertex) if columns is None else columns.edges_of(vertex)

    def _counted(self) -> Columns | None:
        self._walks_left -= 1
        if self._walks_left == 0:
            self._columns = columns_of(self.state)
        return self._columns


def adjacency(graph: Traversable[V]) -> Adjacency[V]:
    if isinstance(graph, Graph | KeyedGraph):
        return Stored(state_of(as_graph(graph)), isinstance(graph, KeyedGraph))
    if not hasattr(graph, "outgoing"):
        cause = f"expected a graph with vertices() and outgoing(), not {brief(graph)}"
        raise WrongTypeError(cause + "; fgraph.from_networkx makes one" * hasattr(graph, "adj"))
    return Adjacency(graph)
