"""Finding a plane rotation, or the proof that there is none."""

from __future__ import annotations

from functools import cached_property
from typing import Any

import numpy as np

from fgraph.core.arrays import Flags, Ints, ints, inverted, owners, positions_of, repeated
from fgraph.core.graphs import AnyGraph, Graph, as_graph
from fgraph.core.listing import Listing, Skeleton, content_of, listing_from, skeleton_of, to_state
from fgraph.core.messages import PlacedError
from fgraph.measures import measured
from fgraph.planar.subjects import S, successor
from fgraph.planar.testers import plane_neighbors


class NotPlanarError(PlacedError):
    """No rotation of the graph is plane. `kuratowski` is the proof."""

    _whole: Graph[Any, Any]

    @cached_property
    def kuratowski(self) -> Graph[Any, Any]:
        """A subdivision of K5 or K3,3 in the graph, under its IDs. Found on first use."""
        whole, evolver = self._whole, self._whole.evolver()
        simple = {frozenset((whole.source(e), whole.target(e))): e for e in whole.edges()}
        needed = [sorted(ends) for ends in simple if len(ends) == 2]
        step, number = len(needed), {node: at for at, node in enumerate(whole)}
        while step > 1:  # Dropping edges in halving runs takes far fewer tests than one by one.
            step = (step + 1) // 2
            for at in reversed(range(0, len(needed), step)):
                rest = needed[:at] + needed[at + step :]
                tails, heads = ([number[ends[side]] for ends in rest] for side in (0, 1))
                if plane_neighbors(whole.order, tails, heads) is None:
                    needed = rest
        kept = {simple[frozenset(ends)] for ends in needed}
        for edge in whole.edges():
            if edge not in kept:
                evolver.remove_edge(edge)
        return evolver.persistent().subgraph(node for ends in needed for node in ends)


def is_planar(graph: AnyGraph) -> bool:
    """Tell whether some rotation of the graph is plane, whatever its own is. Linear time."""
    return bool(measured("planar", as_graph(graph).to_listing()))


def embed(graph: S) -> S:
    """The same graph with a plane rotation, which is its own if that is plane. Linear time.

    >>> k33 = Graph.from_edges((a, b) for a in "abc" for b in "xyz")
    >>> try:
    ...     embed(k33)
    ... except NotPlanarError as error:
    ...     print(error.kuratowski.size)
    9
    """
    listing = as_graph(graph).to_listing()
    old = skeleton_of(listing)
    if old.genus == 0:
        return graph
    if (rotation := plane_rotation(old, np.ones(old.size, np.bool_))) is None:
        raise not_planar(listing)
    new = Skeleton(old.order, old.ends, rotation)
    return successor(graph, to_state(listing_from(new, content_of(listing))))


def not_planar(listing: Listing) -> NotPlanarError:
    error = NotPlanarError("the graph is not planar")
    error._whole = Graph.from_listing(listing)
    return error


def plane_rotation(skeleton: Skeleton, chosen: Flags) -> Ints | None:
    """A rotation that is plane in the components whose edges are chosen, and as before elsewhere.

    Parallel edges lie side by side, in opposite order at their ends. Loops enclose nothing.
    """
    order, ends = skeleton.order, skeleton.ends
    low, high = (
        np.minimum(skeleton.tails, skeleton.heads),
        np.maximum(skeleton.tails, skeleton.heads),
    )
    simple = chosen & (low != high) & ~repeated(low * order + high, order * order)
    if (found := plane_neighbors(order, low[simple].tolist(), high[simple].tolist())) is None:
        return None
    listed = owners(ints(found[0])) * order + ints(found[1])
    halves = np.arange(len(ends))
    far = ends[halves ^ 1]
    pairs = ends * order + far
    places = positions_of(pairs, np.append(listed, pairs[ends == far]), order * order)
    places = np.where(chosen.repeat(2), places, inverted(skeleton.rotation))
    return np.lexsort((np.where(ends <= far, halves, -halves), places, ends))
