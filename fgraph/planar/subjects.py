"""What a plane edit takes and gives back: a graph, its keyed view, or an evolver of either."""

from __future__ import annotations

from collections.abc import Hashable
from typing import Any, TypeAlias, TypeVar

from fgraph.core.graphs import (
    Evolver,
    Graph,
    KeyedEvolver,
    KeyedGraph,
    as_graph,
    derived,
    latest_of,
    newest_edge,
    state_of,
)
from fgraph.core.messages import InvalidError
from fgraph.core.pages import NONE, State
from fgraph.core.values import Edge, Label, to_index
from fgraph.planar.doubts import review_once

S = TypeVar("S", bound=Graph[Any, Any] | KeyedGraph[Any, Any])
AnyEvolver: TypeAlias = Evolver[Any, Any] | KeyedEvolver[Any, Any]
Half: TypeAlias = Edge | tuple[Hashable, Hashable]
"""A half-edge's ID, or in a keyed view the keys of its source and target."""

_KEYED, _EVOLVERS = (KeyedGraph, KeyedEvolver), (Evolver, KeyedEvolver)


def half_of(subject: Any, edge: Half) -> int:
    return half_in(state_of(as_graph(subject)), subject, edge)


def half_in(state: State, subject: Any, edge: Half) -> int:
    """Direction means nothing to a face, so two keys can name an arc's backward half too."""
    if not (isinstance(edge, tuple) and isinstance(subject, _KEYED) and len(edge) == 2):
        return state.half_index(edge)
    source, target = state.keyed_node(edge[0]), state.keyed_node(edge[1])
    if state.newest(source, target) == NONE and state.newest(target, source) != NONE:
        return state.newest(target, source) ^ 1
    return newest_edge(state, *edge)


def successor(subject: S, state: State) -> S:
    """The next version, as a view if the subject is one."""
    graph = derived(as_graph(subject), state)
    return graph.keyed() if isinstance(subject, KeyedGraph) else graph  # type: ignore[return-value]


def evolver_for(subject: Any) -> Evolver[Any, Any]:
    """Return the evolver in which to edit the subject, which is its own if it is one."""
    if isinstance(subject, _EVOLVERS):
        evolver = subject if isinstance(subject, Evolver) else subject.graph
    else:
        evolver = Evolver(as_graph(subject))
    review_once(latest_of(evolver))
    return evolver


def outcome(subject: Any, evolver: Evolver[Any, Any], added: Any = None) -> Any:
    """Return what an edit has added, after the next version unless the subject is an evolver."""
    if isinstance(subject, _EVOLVERS):
        return added
    graph = evolver.persistent()
    version = graph.keyed() if isinstance(subject, KeyedGraph) else graph
    return version if added is None else (version, added)


def add_node(
    subject: Any, evolver: Evolver[Any, Any], label: Label, key: Hashable
) -> tuple[int, Any]:
    """Add a node. Return its index, and what the subject calls it."""
    if key is None and isinstance(subject, _KEYED):
        raise InvalidError("a node in a keyed view needs a key; give key=")
    node = evolver.add_node(label, key=key)
    return to_index(node), key if isinstance(subject, _KEYED) else node
