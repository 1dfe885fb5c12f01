"""The dual and the mirror image of an embedding."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, Generic, NamedTuple

import numpy as np

from fgraph.core.graphs import (
    Convertible,
    E,
    Graph,
    KeyedGraph,
    Renaming,
    as_graph,
    embedding_of,
    state_of,
)
from fgraph.core.listing import (
    Content,
    Skeleton,
    content_of,
    issued_counts,
    listing_from,
    skeleton_of,
    to_state,
)
from fgraph.core.pages import EMPTY, State
from fgraph.core.values import Edge, Node
from fgraph.planar.doubts import drawn_listing
from fgraph.planar.subjects import S, successor
from fgraph.planar.surface import Face, boundaries, faces_of, turned_round


class Dual(NamedTuple, Generic[E]):
    """A dual graph, and how it lies over the original.

    `edges` maps each half-edge of either graph to the one that crosses it in the other.
    """

    graph: Graph[Any, E]
    nodes: Mapping[Face, Node]
    faces: Mapping[Node, Face]
    edges: Mapping[Edge, Edge]


def dual(graph: Graph[Any, E] | KeyedGraph[Any, E] | Convertible) -> Dual[E]:
    """A node in each face, and a half-edge with the same label across each half-edge.

    It crosses from left to right. The dual of the dual is therefore the same embedding with
    every edge turned round. About linear time.

    >>> triangle = Graph.from_edges(["ab", "bc", "ca"])
    >>> dual(triangle).graph.order, dual(triangle).graph.size
    (2, 3)
    """
    graph = as_graph(graph)
    state, listing = state_of(graph), drawn_listing(graph)
    sizes, halves = boundaries(skeleton_of(listing))
    faces = faces_of(state, listing, sizes, halves)
    degrees = np.pad(sizes, (0, len(faces) - len(sizes)))
    content = Content(
        labels=content_of(listing).labels,
        edge_ids=content_of(listing).edge_ids,
        issued=(len(faces), issued_counts(listing)[1]),
    )
    skeleton = Skeleton.from_rotation(degrees, turned_round(degrees, halves))
    result = embedding_of(listing_from(skeleton, content))
    crossing: Any = Renaming(State(EMPTY.nodes, state.halves, EMPTY.keys, EMPTY.meta), {}, {})
    return Dual(result, dict(zip(faces, result)), dict(zip(result, faces)), crossing)


def mirror(graph: S) -> S:
    """Reverse every rotation, keeping its first half-edge. `mirror(mirror(g)) == g`."""
    listing = drawn_listing(graph)
    old = skeleton_of(listing)
    new = Skeleton(old.order, old.ends, turned_round(old.degrees, old.rotation))
    return successor(graph, to_state(listing_from(new, content_of(listing))))
