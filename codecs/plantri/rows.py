# cython: wraparound=False, initializedcheck=False, nonecheck=False, cdivision=True
"""planar_code straight to rows of bits, which is all that a use with no rotation needs."""

from __future__ import annotations

import numpy as np

from fgraph.core import bits
from fgraph.core.arrays import Ints
from fgraph.core.listing import blank_rows, suit_rows


def read_planar_code(records: bytes, all_starts: Ints) -> tuple[Ints, Ints] | None:
    """Return the rows and orders of one-byte records, if all are sound, small and simple."""
    all_orders = np.frombuffer(records, np.uint8)[all_starts].astype(np.intp)
    if not suit_rows(all_orders):
        return None
    all_rows, all_listers = blank_rows(all_orders), blank_rows(all_orders)
    data, starts, orders = records, all_starts.data, all_orders.data
    rows, listers = all_rows.data, all_listers.data
    first = 0
    for graph in range(len(all_orders)):
        order, at = orders[graph], starts[graph] + 1
        for node in range(order):
            row = 0
            while data[at]:
                neighbor = data[at] - 1
                if neighbor >= order or neighbor == node or row & bits.only(neighbor):
                    return None
                row |= bits.only(neighbor)
                listers[first + neighbor] |= bits.only(node)
                at += 1
            rows[first + node], at = row, at + 1
        first += order
    return (all_rows, all_orders) if np.array_equal(all_rows, all_listers) else None
