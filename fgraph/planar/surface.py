"""Faces and genus.

A face is a cycle of the step `e -> next_edge(inverse(e))`, and lies to the left of its
half-edges. Each component is drawn on a surface of its own, so an isolated node has one face,
and Euler's formula reads: nodes - edges + faces = 2 * components - 2 * genus.
"""

from __future__ import annotations

from itertools import pairwise

import numpy as np

from fgraph.core.arrays import Ints, bounds, chain_depths, inverted, owners
from fgraph.core.graphs import AnyGraph, as_graph, state_of
from fgraph.core.listing import Listing, Skeleton, half_indices, node_indices, skeleton_of
from fgraph.core.messages import brief
from fgraph.core.pages import State
from fgraph.core.values import Edge, Key, Node, edge_id, node_id
from fgraph.planar.doubts import drawn_listing, review_once
from fgraph.planar.subjects import Half, half_of


class Face:
    """The boundary of one face, anticlockwise from its least half-edge. `len` counts the sides."""

    __slots__ = ("_atlas", "_halves", "_nodes")

    def __init__(self, atlas: _Atlas, halves: tuple[int, ...], nodes: tuple[int, ...]) -> None:
        self._atlas, self._halves, self._nodes = atlas, halves, nodes

    @property
    def half_edges(self) -> list[Edge]:
        return list(map(edge_id, self._halves))

    @property
    def nodes(self) -> list[Node]:
        """The source of each half-edge. The face round an isolated node has that node."""
        return list(map(node_id, self._nodes))

    @property
    def keys(self) -> list[Key]:
        """The key of each of the `nodes`."""
        return list(map(self._atlas._state.key, self._nodes))

    @property
    def neighbors(self) -> list[Face]:
        """The face across each half-edge. Across a bridge lies this face itself."""
        return [self._atlas.face(half ^ 1) for half in self._halves]

    def __len__(self) -> int:
        return len(self._halves)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Face):
            return NotImplemented
        return self is other or (self._halves, self._nodes) == (other._halves, other._nodes)

    def __hash__(self) -> int:
        return hash((self._halves[:1], self._nodes[0]))

    def __repr__(self) -> str:
        return f"<Face round {brief(self.nodes)}>"


class _Atlas:
    """The faces of one graph that have been walked so far, so that none is walked twice."""

    def __init__(self, state: State) -> None:
        self._state = state
        self._faces: dict[int, Face] = {}

    def face(self, half: int) -> Face:
        if half not in self._faces:
            halves = self._state.boundary(half)
            least = halves.index(min(halves))
            halves = halves[least:] + halves[:least]
            face = Face(self, tuple(halves), tuple(map(self._state.source, halves)))
            self._faces.update(dict.fromkeys(halves, face))
        return self._faces[half]


def boundaries(skeleton: Skeleton) -> tuple[Ints, Ints]:
    """The size of every face that has half-edges, and their boundaries laid end to end."""
    leaders = skeleton.faces == np.arange(len(skeleton.ends))
    depths = chain_depths(np.where(leaders, -1, inverted(skeleton.along_face)))
    assert depths is not None
    number = (np.cumsum(leaders) - 1)[skeleton.faces]
    sizes = np.bincount(number)
    return sizes, inverted(bounds(sizes)[number] + depths)


def turned_round(lengths: Ints, cycles: Ints) -> Ints:
    """Reverse each of some cycles that are laid end to end, keeping its first item."""
    run = owners(lengths)
    start = bounds(lengths)[run]
    return cycles.take(start + (start - np.arange(len(cycles))) % lengths[run])


def faces_of(state: State, listing: Listing, sizes: Ints, halves: Ints) -> list[Face]:
    skeleton, atlas = skeleton_of(listing), _Atlas(state)
    edges = tuple(half_indices(listing, halves).tolist())
    nodes = tuple(node_indices(listing, skeleton.ends[halves]).tolist())
    isolated = node_indices(listing, np.flatnonzero(skeleton.degrees == 0)).tolist()
    found = [Face(atlas, edges[a:b], nodes[a:b]) for a, b in pairwise(bounds(sizes).tolist())]
    return found + [Face(atlas, (), (node,)) for node in isolated]


def faces(graph: AnyGraph) -> list[Face]:
    """Every face, in about linear time.

    >>> from fgraph import Graph
    >>> [len(face) for face in faces(Graph.from_edges(["ab", "bc", "ca", "cd"]))]
    [3, 5]
    """
    listing = drawn_listing(graph)
    return faces_of(state_of(as_graph(graph)), listing, *boundaries(skeleton_of(listing)))


def face_of(graph: AnyGraph, edge: Half) -> Face:
    """The face to the left of a half-edge, at the cost of that face."""
    review_once(as_graph(graph))
    return _Atlas(state_of(as_graph(graph))).face(half_of(graph, edge))


def genus(graph: AnyGraph) -> int:
    """The number of handles that the rotation needs, summed over the components."""
    return skeleton_of(drawn_listing(graph)).genus


def is_plane(graph: AnyGraph) -> bool:
    """Whether this rotation has genus 0. `is_planar` asks whether any has."""
    return genus(graph) == 0
