"""Breadth-first order of an embedding, as plantri numbers its graphs."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import chain, count
from typing import Any, overload

import numpy as np

from fgraph.core.arrays import ints, inverted
from fgraph.core.graphs import E, Graph, KeyedGraph, N, Renaming, as_graph, embedding_of, state_of
from fgraph.core.listing import (
    Content,
    Skeleton,
    content_of,
    half_indices,
    listing_from,
    node_indices,
    skeleton_of,
)
from fgraph.core.values import Edge
from fgraph.planar.doubts import drawn_listing
from fgraph.planar.subjects import Half, half_of


def breadth_first(skeleton: Skeleton, start: int | None) -> dict[int, list[int]]:
    """Each node in the order reached, with its rotation from the half-edge that leads back.

    The first rotation begins at `start`. Other components follow, each from its lowest node.
    """
    ends, clockwise = skeleton.ends.tolist(), skeleton.clockwise.tolist()
    rotation, starts = skeleton.rotation.tolist(), skeleton.starts.tolist()
    reached: dict[int, list[int]] = {}
    for root in chain([] if start is None else [ends[start]], range(skeleton.order)):
        if root in reached:
            continue
        first = (
            rotation[starts[root] : starts[root + 1]][:1] if reached or start is None else [start]
        )
        reached[root] = []
        queue = first
        for entry in queue:
            half, halves = entry, reached[ends[entry]]
            while not halves or half != entry:
                halves.append(half)
                if (target := ends[half ^ 1]) not in reached:
                    reached[target] = []
                    queue.append(half ^ 1)
                half = clockwise[half]
    return reached


@overload
def renumber(graph: Graph[N, E], start: Edge | None = None) -> tuple[Graph[N, E], Renaming]: ...
@overload
def renumber(
    graph: KeyedGraph[N, E], start: Half | None = None
) -> tuple[KeyedGraph[N, E], Renaming]: ...
def renumber(graph: Any, start: Half | None = None) -> tuple[Any, Renaming]:
    """Give new IDs breadth-first from a half-edge, which becomes the first of the first node.

    Every other rotation starts at the half-edge that leads back. Linear time.
    """
    listing = drawn_listing(graph)
    old, content = skeleton_of(listing), content_of(listing)
    indices = half_indices(listing, np.arange(len(old.ends)))
    reached = breadth_first(
        old, None if start is None else int(indices.searchsorted(half_of(graph, start)))
    )
    nodes, rotation = list(reached), list(chain.from_iterable(reached.values()))
    halves = list(dict.fromkeys(half ^ side for half in rotation for side in (0, 1)))

    def picked(column: Sequence[Any] | None, order: list[int]) -> list[Any] | None:
        return [column[at] for at in order] if column else None

    new = listing_from(
        Skeleton.from_rotation(old.degrees[nodes], inverted(ints(halves))[rotation]),
        Content(
            picked(content.node_labels, nodes),
            picked(content.keys, nodes),
            picked(content.labels, halves),
            content.meta,
            was_directed=content.was_directed,
        ),
    )
    moves = (
        dict(zip(was.tolist(), count()))
        for was in (node_indices(listing, ints(nodes)), indices[halves])
    )
    result, renaming = embedding_of(new), Renaming(state_of(as_graph(graph)), *moves)
    return result.keyed() if isinstance(graph, KeyedGraph) else result, renaming
