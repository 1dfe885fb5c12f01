"""A graph or its keyed view, as what a plane edit takes and gives back."""

from __future__ import annotations

from collections.abc import Hashable
from typing import Any, TypeAlias, TypeVar

from fgraph.core.graphs import (
    Graph,
    KeyedGraph,
    as_graph,
    checked_half,
    derived,
    newest_edge,
    state_of,
)
from fgraph.core.messages import InvalidError
from fgraph.core.pages import State
from fgraph.core.values import Edge, Node

S = TypeVar("S", bound=Graph[Any, Any] | KeyedGraph[Any, Any])
Half: TypeAlias = Edge | tuple[Hashable, Hashable]
"""A half-edge's ID, or in a keyed view the keys of its source and target."""


def half_of(subject: Any, edge: Half) -> int:
    """Direction means nothing to a face, so two keys can name an arc's backward half too."""
    graph = as_graph(subject)
    if not (isinstance(subject, KeyedGraph) and isinstance(edge, tuple) and len(edge) == 2):
        return checked_half(graph, edge)
    if not subject.has_edge(*edge) and subject.has_edge(*edge[::-1]):
        return newest_edge(state_of(graph), *edge[::-1]) ^ 1
    return newest_edge(state_of(graph), *edge)


def successor(subject: S, state: State) -> S:
    """The next version, as a view if the subject is one."""
    graph = derived(as_graph(subject), state)
    return graph.keyed() if isinstance(subject, KeyedGraph) else graph  # type: ignore[return-value]


def new_node(subject: Any, node: Node, key: Hashable) -> Any:
    """What the subject calls a node that is being added."""
    if not isinstance(subject, KeyedGraph):
        return node
    if key is None:
        raise InvalidError("a node in a keyed view needs a key; give key=")
    return key
