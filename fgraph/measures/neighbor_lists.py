"""The graphs of a batch as lists of neighbours, which is the form that the searches read."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from fgraph.core.arrays import Ints, bounds, reduced, stable_order
from fgraph.core.listing import Batch


class NeighborLists(NamedTuple):
    """Node v has the **entries** from `starts[v]` up to `starts[v + 1]`.

    It has one for each other node that it is joined to in either direction, in ascending order.
    Loops have none.
    """

    starts: Ints
    targets: Ints  # Counted from 0 within their graph.
    leading: Ints  # How many edges lead to the target, arcs included.
    undirected: Ints  # How many of those are not arcs.


def neighbor_lists(batch: Batch) -> NeighborLists:
    skeleton, backward = batch.skeleton, batch.backward
    halves = np.flatnonzero((skeleton.tails != skeleton.heads).repeat(2))
    sources, targets = skeleton.ends[halves], batch.local_nodes(skeleton.ends)[halves ^ 1]
    pairs = sources * int(batch.orders.max()) + targets
    order = stable_order(pairs)
    firsts = np.flatnonzero(np.diff(pairs[order], prepend=-1))
    halves, entries, counts = halves[order], order[firsts], np.diff(firsts, append=len(order))
    leading = undirected = counts
    if batch.has_arcs:
        leading = counts - reduced(np.add, backward[halves], counts)
        undirected = leading - reduced(np.add, backward[halves ^ 1], counts)
    starts = bounds(np.bincount(sources[entries], minlength=skeleton.order))
    columns = starts, targets[entries], leading, undirected
    return NeighborLists(*(column.astype(np.intc) for column in columns))
