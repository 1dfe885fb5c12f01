"""The little that an algorithm, or networkx, needs to know about a graph."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, Protocol, TypeVar

from fgraph.core.graphs.duck_typing import NotNetworkx

if TYPE_CHECKING:
    from fgraph.core.graphs.graph import Graph

V = TypeVar("V")


class Traversable(Protocol[V]):
    """A read-only directed graph on hashable vertices. An undirected edge leads both ways."""

    def vertices(self) -> Iterable[V]:
        """Every vertex, once. Algorithms that start from a vertex do not ask for this."""
        ...

    def outgoing(self, vertex: V, /) -> Iterable[tuple[V, Any]]:
        """The (target, label) of each edge that can be followed from a vertex."""
        ...


class Convertible(NotNetworkx):
    """Stands for a graph wherever one is only read, as by `write`, `draw` and networkx."""

    __slots__ = ()

    def to_graph(self) -> Graph[Any, Any]:
        raise NotImplementedError
