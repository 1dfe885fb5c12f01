# cython: wraparound=False, initializedcheck=False, nonecheck=False, cdivision=True
"""Small simple graphs as rows of bits: bit w of node v's row is set if the two are joined.

The rows of a batch's graphs are laid end to end, and nodes count from 0 within each graph. Most
questions about such graphs take less time than making their half-edges would.
"""

from __future__ import annotations

import numpy as np

from fgraph.core import bits
from fgraph.core.arrays import Ints
from fgraph.core.compiled import is_compiled
from fgraph.core.listing.skeleton import Skeleton

WIDEST_ROW = 62  # A word has room for 64, but up to here graph6 counts the nodes in one byte.


def suit_rows(orders: Ints) -> bool:
    """Tell whether to read graphs of these orders as rows. Interpreted, numpy is the quicker."""
    return is_compiled() and bool(orders.max() <= WIDEST_ROW)


def blank_rows(orders: Ints) -> Ints:
    return np.zeros(int(orders.sum()), np.uint64)


def skeleton_of_rows(all_rows: Ints, all_orders: Ints, size: int) -> Skeleton:
    """Return the union of the graphs, with its edges by their higher end and then their lower."""
    all_ends = np.empty(2 * size, np.intp)
    rows, orders, ends = all_rows.data, all_orders.data, all_ends.data
    first = half = 0
    for graph in range(len(all_orders)):
        for high in range(orders[graph]):
            lows = rows[first + high] & bits.below(high)
            while lows:
                ends[half], ends[half + 1] = first + bits.least(lows), first + high
                lows &= lows - 1
                half += 2
        first += orders[graph]
    return Skeleton(first, all_ends)
