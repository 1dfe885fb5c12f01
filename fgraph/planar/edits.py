"""Edits that keep the genus. Each costs at most the faces or the node that it touches.

A half-edge names a corner: the one at its source, in the face to its left. Given an evolver, an
edit works in place and returns only what it has added.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from typing import Any, overload

from fgraph.core.graphs import E, G, KeyedGraph, N, draft_of
from fgraph.core.messages import InvalidError
from fgraph.core.pages.draft import Draft
from fgraph.core.values import Edge, Key, Label, Node, edge_id, edge_labels
from fgraph.planar.subjects import AnyEvolver, Half, S, add_node, evolver_for, half_in, outcome


@overload
def add_edge_in_face(graph: S, start: Half, end: Half, label: Label = None) -> tuple[S, Edge]: ...
@overload
def add_edge_in_face(graph: AnyEvolver, start: Half, end: Half, label: Label = None) -> Edge: ...
def add_edge_in_face(graph: Any, start: Half, end: Half, label: Label = None) -> Any:
    """Cut a face in two, with an edge from the corner of `start` to the corner of `end`."""
    evolver = evolver_for(graph)
    draft = draft_of(evolver)
    (last,), first = _corners(draft, graph, start, [end]), half_in(draft, graph, start)
    half, places = draft.halves.issued, (draft.anticlockwise(first), draft.anticlockwise(last))
    draft.label_edge(half, *edge_labels(label))
    draft.attach(half, draft.source(first), places[0])
    draft.attach(half ^ 1, draft.source(last), places[1])
    return outcome(graph, evolver, edge_id(half))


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
@overload
def add_node_in_face(
    graph: AnyEvolver,
    edge: Half,
    label: Label = None,
    *,
    key: Hashable = None,
    corners: Iterable[Half] | None = None,
) -> Any: ...
def add_node_in_face(
    graph: Any,
    edge: Half,
    label: Label = None,
    *,
    key: Hashable = None,
    corners: Iterable[Half] | None = None,
) -> Any:
    """Put a node in the face left of `edge`, joined to some of its corners, by default all.

    >>> from fgraph import Graph
    >>> triangle = Graph.from_edges(["ab", "bc", "ca"])
    >>> tetrahedron, _ = add_node_in_face(triangle, min(triangle.edges()))
    >>> tetrahedron.order, tetrahedron.size
    (4, 6)
    """
    evolver = evolver_for(graph)
    draft = draft_of(evolver)
    chosen = _corners(draft, graph, edge, corners)
    places = [draft.anticlockwise(corner) for corner in chosen]
    node, name = add_node(graph, evolver, label, key)
    for place in reversed(places):  # A boundary runs anticlockwise.
        half = draft.halves.issued
        draft.label_edge(half, None, None)
        draft.attach(half, node)
        draft.attach(half ^ 1, draft.source(place), place)
    return outcome(graph, evolver, name)


@overload
def subdivide(
    graph: G, edge: Edge, label: Label = None, *, key: Hashable = None
) -> tuple[G, Node]: ...
@overload
def subdivide(
    graph: KeyedGraph[N, E], edge: Half, label: N | None = None, *, key: Hashable
) -> tuple[KeyedGraph[N, E], Key]: ...
@overload
def subdivide(
    graph: AnyEvolver, edge: Half, label: Label = None, *, key: Hashable = None
) -> Any: ...
def subdivide(graph: Any, edge: Half, label: Label = None, *, key: Hashable = None) -> Any:
    """Put a node on an edge. `edge` then ends there, and a copy of it goes on from there."""
    evolver = evolver_for(graph)
    draft = draft_of(evolver)
    half = half_in(draft, graph, edge)
    node, name = add_node(graph, evolver, label, key)
    target, rest = draft.target(half), draft.halves.issued
    draft.label_edge(rest, draft.label(half), draft.label(half ^ 1))
    draft.attach(rest ^ 1, target, draft.detach(half ^ 1))
    draft.attach(half ^ 1, node)
    draft.attach(rest, node)
    return outcome(graph, evolver, name)


@overload
def split_node(
    graph: G, start: Edge, end: Edge, label: Label = None, *, key: Hashable = None
) -> tuple[G, Node]: ...
@overload
def split_node(
    graph: KeyedGraph[N, E], start: Half, end: Half, label: N | None = None, *, key: Hashable
) -> tuple[KeyedGraph[N, E], Key]: ...
@overload
def split_node(
    graph: AnyEvolver, start: Half, end: Half, label: Label = None, *, key: Hashable = None
) -> Any: ...
def split_node(
    graph: Any, start: Half, end: Half, label: Label = None, *, key: Hashable = None
) -> Any:
    """Cut a node in two between two of its corners, and join the parts by an edge.

    The new node takes `start`, and the half-edges that follow it clockwise before `end`. Its first
    half-edge is of the new edge, and contracting that undoes the split.

    >>> from fgraph import Graph
    >>> star = Graph.from_edges(["oa", "ob", "oc", "od"]).keyed()
    >>> split, _ = split_node(star, ("o", "b"), ("o", "d"), key="p")
    >>> split.neighbors("o"), split.neighbors("p")
    (['a', 'p', 'd'], ['o', 'b', 'c'])
    """
    evolver = evolver_for(graph)
    draft = draft_of(evolver)
    first, last = half_in(draft, graph, start), half_in(draft, graph, end)
    if draft.source(first) != draft.source(last):
        raise InvalidError(f"{start} and {end} must leave the same node")
    node, name = add_node(graph, evolver, label, key)
    half = draft.halves.issued
    draft.label_edge(half, None, None)
    draft.attach(half, draft.source(first), draft.previous(first))
    draft.attach(half ^ 1, node)
    while (moved := draft.clockwise(half)) != last:
        draft.detach(moved)
        draft.attach(moved, node)
    return outcome(graph, evolver, name)


@overload
def flip(graph: S, edge: Half) -> S: ...
@overload
def flip(graph: AnyEvolver, edge: Half) -> None: ...
def flip(graph: Any, edge: Half) -> Any:
    """Turn an edge between two triangles into their other diagonal. It keeps its ID and labels.

    Between larger faces, each end moves one corner anticlockwise. The result may be a loop or
    parallel to another edge.

        u ---- x          u ---- x
        | `.   |    ->    |   .' |
        y ---- v          y ---- v
    """
    evolver = evolver_for(graph)
    draft = draft_of(evolver)
    if not _turn(draft, half_in(draft, graph, edge)):
        raise InvalidError(f"{edge} cannot be flipped: it needs two faces, each with another side")
    return outcome(graph, evolver)


def _turn(draft: Draft, half: int) -> bool:
    """Flip an edge, and tell whether that could be done."""
    left, right = draft.clockwise(half ^ 1), draft.clockwise(half)  # The next side of each face.
    if left == half or right == half ^ 1 or half ^ 1 in draft.boundary(half):
        return False
    draft.detach(half)
    draft.attach(half, draft.target(right), right ^ 1)
    draft.detach(half ^ 1)
    draft.attach(half ^ 1, draft.target(left), left ^ 1)
    return True


def _corners(draft: Draft, graph: Any, edge: Half, corners: Iterable[Half] | None) -> list[int]:
    """These corners of the face of `edge`, or all of them, in the order of its boundary."""
    halves = draft.boundary(half_in(draft, graph, edge))
    wanted = set(halves if corners is None else [half_in(draft, graph, x) for x in corners])
    if strays := wanted.difference(halves):
        raise InvalidError(f"{edge_id(min(strays))} is not on the face of {edge}")
    return [half for half in halves if half in wanted]
