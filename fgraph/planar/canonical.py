"""Telling whether two embeddings are the same."""

from __future__ import annotations

from collections.abc import Hashable
from typing import Any

import numpy as np

from fgraph.core.arrays import Ints, ints
from fgraph.core.graphs import AnyGraph, KeyedGraph, as_graph, checked_node
from fgraph.core.listing import Listing, content_of, half_indices, node_indices, skeleton_of
from fgraph.core.messages import InvalidError
from fgraph.core.values import Edge, Node, packing
from fgraph.isomorphism import spelled
from fgraph.planar.doubts import drawn_listing
from fgraph.planar.numbering import codes_of, outer_halves
from fgraph.planar.subjects import Half, half_of
from fgraph.planar.surface import Face, face_of


def canonical_code(
    graph: AnyGraph,
    mirror: bool = True,
    *,
    root: Node | Half | Hashable = None,
    outer: Face | Half | None = None,
    labels: bool = False,
) -> bytes:
    """Bytes that are equal for two graphs just when their embeddings are isomorphic.

    With `mirror=False`, mirror images count as different. An isomorphism has to take `root`, a
    half-edge or a node, to the other's root, and the face `outer` to the other's. A half-edge
    names the face to its left. Labels and direction count only with `labels`, and keys never.

    Codes are for comparing, and may change between releases. Usually about linear time, and
    quadratic at worst.
    """
    listing = drawn_listing(graph)
    skeleton = skeleton_of(listing)
    extent = [skeleton.order], [0, len(skeleton.ends)]
    if root is None and outer is None and not labels:
        return codes_of(skeleton, *extent, mirror)[0]
    colors, meanings = _colors(graph, listing, root, outer, labels)
    return packing.pack(meanings) + codes_of(skeleton, *extent, mirror, colors)[0]


def is_isomorphic(a: AnyGraph, b: AnyGraph, mirror: bool = True) -> bool:
    """Whether two embeddings are the same but for their IDs, as `canonical_code` judges."""
    a, b = as_graph(a), as_graph(b)
    is_as_large = (a.order, a.size) == (b.order, b.size)
    return is_as_large and canonical_code(a, mirror) == canonical_code(b, mirror)


def _colors(
    graph: AnyGraph, listing: Listing, root: Any, outer: Any, labels: bool
) -> tuple[list[Ints], Any]:
    """Colour the half-edges, as they are and as in a mirror. Say too what the colours stand for."""
    skeleton, content = skeleton_of(listing), content_of(listing)
    nodes = node_indices(listing, np.arange(skeleton.order))
    halves = half_indices(listing, np.arange(len(skeleton.ends)))
    root_node, root_half = _root(graph, root)
    outer_node, outer_half = _outer(graph, outer)

    def words(column: Any, count: int) -> list[bytes]:
        return list(map(spelled, column or [None] * count)) if labels else [b""] * count

    marks = (nodes == root_node).tolist(), (nodes == outer_node).tolist()
    node_kinds = list(zip(words(content.node_labels, len(nodes)), *marks))
    sources = [node_kinds[v] for v in skeleton.ends.tolist()]
    own = sources, words(content.labels, len(halves)), (halves == root_half).tolist()
    senses = outer_halves(skeleton, np.flatnonzero(halves == outer_half))
    kinds = [list(zip(*own, is_outer.tolist())) for is_outer in senses]
    palette = {kind: number for number, kind in enumerate(sorted({*kinds[0], *kinds[1]}))}
    isolated = sorted(node_kinds[v] for v in np.flatnonzero(skeleton.degrees == 0).tolist())
    return [ints(map(palette.__getitem__, sense)) for sense in kinds], [list(palette), isolated]


def _root(graph: AnyGraph, root: Any) -> tuple[int, int]:
    """Return the index of a node and that of a half-edge, with -1 for what is not meant."""
    if root is None:
        return -1, -1
    if isinstance(graph, KeyedGraph) and (
        root in graph or not isinstance(root, Edge | Node | tuple)
    ):
        root = graph.graph.node(root)
    if isinstance(root, Edge | tuple):
        return -1, half_of(graph, root)
    return checked_node(as_graph(graph), root), -1


def _outer(graph: AnyGraph, outer: Any) -> tuple[int, int]:
    """Return an isolated node or else a half-edge of the face, as `_root` does."""
    if not isinstance(outer, Face):
        return -1, -1 if outer is None else half_of(graph, outer)
    whole, sides = as_graph(graph), outer.half_edges
    is_own = face_of(whole, sides[0]) == outer if sides else not whole.degree(outer.nodes[0])
    if not is_own:
        raise InvalidError(f"{outer} is no face of this graph")
    return _root(whole, (sides or outer.nodes)[0])
