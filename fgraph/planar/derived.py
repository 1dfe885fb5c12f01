"""The medial, radial and truncated graphs of an embedding, each on the same surface."""

from __future__ import annotations

from typing import Any

import numpy as np

from fgraph.core.arrays import Ints
from fgraph.core.graphs import AnyGraph, Graph, embedding_of
from fgraph.core.listing import (
    Content,
    Skeleton,
    content_of,
    edge_rows,
    listing_from,
    skeleton_of,
    unless_blank,
)
from fgraph.planar.doubts import drawn_listing
from fgraph.planar.surface import boundaries, turned_round


def medial(graph: AnyGraph) -> Graph[Any, Any]:
    """Return the graph with a node on each edge, and an edge across each corner. Linear time.

    Its nodes stand in the order of `graph.edges()`, and have their labels. A graph and its dual
    have the same medial graph.
    """
    listing = drawn_listing(graph)
    old = skeleton_of(listing)
    # The corner of the half-edge h is edge h, which runs from h to the half-edge before it.
    rotation = np.column_stack([2 * np.arange(len(old.ends)), 2 * old.along_face + 1])
    labels = unless_blank([label for _, _, label, _ in edge_rows(listing)])
    return _embedding(np.full(old.size, 4), rotation.ravel(), Content(labels))


def radial(graph: AnyGraph) -> Graph[Any, Any]:
    """Return the graph that joins each node to the face at each of its corners. Linear time.

    It has the graph's nodes with their labels, and then a node for each of `faces(graph)`. It is
    the dual of the medial graph.
    """
    listing = drawn_listing(graph)
    old, labels = skeleton_of(listing), content_of(listing).node_labels
    sizes, halves = boundaries(old)
    degrees = np.concatenate([old.degrees, sizes, old.degrees[old.degrees == 0]])
    rotation = np.concatenate([2 * old.rotation, 2 * turned_round(sizes, halves) + 1])
    labels = labels and [*labels, *[None] * (len(degrees) - old.order)]
    return _embedding(degrees, rotation, Content(labels))


def truncate(graph: AnyGraph) -> Graph[Any, Any]:
    """Return the graph in which each node has become a face, with a node for each half-edge.

    The new nodes have the old one's label, and the old edges keep theirs. An isolated node stays
    as it is. Linear time.
    """
    listing = drawn_listing(graph)
    old, content = skeleton_of(listing), content_of(listing)
    count, isolated = len(old.ends), np.flatnonzero(old.degrees == 0)
    halves = np.arange(count)
    rotation = np.column_stack([halves, count + 2 * old.clockwise + 1, count + 2 * halves])
    degrees = np.concatenate([np.full(count, 3), old.degrees[isolated]])
    origins, labels = np.concatenate([old.ends, isolated]).tolist(), content.node_labels
    new = Content(
        node_labels=labels and [labels[v] for v in origins],
        labels=content.labels and [*content.labels, *[None] * (2 * count)],
    )
    return _embedding(degrees, rotation.ravel(), new)


def _embedding(degrees: Ints, rotation: Ints, content: Content) -> Graph[Any, Any]:
    return embedding_of(listing_from(Skeleton.from_rotation(degrees, rotation), content))
