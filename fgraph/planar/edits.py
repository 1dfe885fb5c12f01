"""Edits that keep the genus. Each costs at most the faces that it touches.

A half-edge names a corner: the one at its source, in the face to its left.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from typing import Any, overload

from fgraph.core.graphs import E, G, KeyedGraph, N, as_graph, draft_of, state_of
from fgraph.core.messages import InvalidError
from fgraph.core.pages import Draft
from fgraph.core.values import Edge, Key, Label, Node, edge_id, to_index
from fgraph.planar.subjects import Half, S, half_of, new_node, successor
from fgraph.planar.surface import boundary


def add_edge_in_face(graph: S, start: Half, end: Half, label: Label = None) -> tuple[S, Edge]:
    """Cut a face in two, with an edge from the corner of `start` to the corner of `end`."""
    _corners(graph, start, [end])
    g, (first, last) = as_graph(graph), (edge_id(half_of(graph, half)) for half in (start, end))
    evolver, places = g.evolver(), {"after": g.prev_edge(first), "inverse_after": g.prev_edge(last)}
    edge = evolver.add_edge(g.source(first), g.source(last), label, **places)
    return successor(graph, draft_of(evolver).freeze()), edge


@overload
def add_node_in_face(
    graph: G,
    edge: Edge,
    label: Label = None,
    *,
    key: Hashable = None,
    corners: Iterable[Edge] | None = None,
) -> tuple[G, Node]: ...
@overload
def add_node_in_face(
    graph: KeyedGraph[N, E],
    edge: Half,
    label: N | None = None,
    *,
    key: Hashable,
    corners: Iterable[Half] | None = None,
) -> tuple[KeyedGraph[N, E], Key]: ...
def add_node_in_face(
    graph: Any,
    edge: Half,
    label: Label = None,
    *,
    key: Hashable = None,
    corners: Iterable[Half] | None = None,
) -> tuple[Any, Any]:
    """Put a node in the face left of `edge`, joined to some of its corners, by default all.

    >>> from fgraph import Graph
    >>> triangle = Graph.from_edges(["ab", "bc", "ca"])
    >>> tetrahedron, _ = add_node_in_face(triangle, min(triangle.edges()))
    >>> tetrahedron.order, tetrahedron.size
    (4, 6)
    """
    chosen, g = _corners(graph, edge, corners), as_graph(graph)
    evolver = g.evolver()
    node = evolver.add_node(label, key=key)
    for corner in map(edge_id, reversed(chosen)):  # A boundary runs anticlockwise.
        evolver.add_edge(node, g.source(corner), inverse_after=g.prev_edge(corner))
    name = new_node(graph, node, key)
    return successor(graph, draft_of(evolver).freeze()), name


@overload
def subdivide(
    graph: G, edge: Edge, label: Label = None, *, key: Hashable = None
) -> tuple[G, Node]: ...
@overload
def subdivide(
    graph: KeyedGraph[N, E], edge: Half, label: N | None = None, *, key: Hashable
) -> tuple[KeyedGraph[N, E], Key]: ...
def subdivide(
    graph: Any, edge: Half, label: Label = None, *, key: Hashable = None
) -> tuple[Any, Any]:
    """Put a node on an edge. `edge` then ends there, and a copy of it goes on from there."""
    half, evolver = half_of(graph, edge), as_graph(graph).evolver()
    draft, node = draft_of(evolver), evolver.add_node(label, key=key)
    target, rest = draft.target(half), draft.halves.issued
    draft.label_edge(rest, draft.label(half), draft.label(half ^ 1))
    draft.attach(rest ^ 1, target, draft.detach(half ^ 1))
    draft.attach(half ^ 1, to_index(node))
    draft.attach(rest, to_index(node))
    name = new_node(graph, node, key)
    return successor(graph, draft.freeze()), name


def flip(graph: S, edge: Half) -> S:
    """Turn an edge between two triangles into their other diagonal. It keeps its ID and labels.

    Between larger faces, each end moves one corner anticlockwise. The result may be a loop or
    parallel to another edge.

        u ---- x          u ---- x
        | `.   |    ->    |   .' |
        y ---- v          y ---- v
    """
    half, draft = half_of(graph, edge), Draft(state_of(as_graph(graph)))
    left, right = boundary(draft, half), boundary(draft, half ^ 1)
    if half ^ 1 in left or min(len(left), len(right)) < 2:
        raise InvalidError(f"{edge} cannot be flipped: it needs two faces, each with another side")
    for end, beside in (half, right[1] ^ 1), (half ^ 1, left[1] ^ 1):
        draft.detach(end)
        draft.attach(end, draft.source(beside), after=beside)
    return successor(graph, draft.freeze())


def _corners(graph: Any, edge: Half, corners: Iterable[Half] | None) -> list[int]:
    """These corners of the face of `edge`, or all of them, in the order of its boundary."""
    halves = boundary(state_of(as_graph(graph)), half_of(graph, edge))
    wanted = set(halves if corners is None else (half_of(graph, corner) for corner in corners))
    if strays := wanted.difference(halves):
        raise InvalidError(f"{edge_id(min(strays))} is not on the face of {edge}")
    return [half for half in halves if half in wanted]
