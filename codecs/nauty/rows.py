# cython: wraparound=False, initializedcheck=False, nonecheck=False, cdivision=True
"""graph6 and sparse6 straight to and from rows of bits, for graphs that are small enough.

The formats' own modules state their rules, take graphs of any size, and name what is wrong.
"""

from __future__ import annotations

import numpy as np

from fgraph.core import bits
from fgraph.core.arrays import Ints
from fgraph.core.listing import blank_rows, suit_rows

_BIAS, _COLON, _LINE_END = b"?:\n"
# A byte of graph6 has the lowest node in its highest bit, and a row has it in its lowest.
_REVERSED = bytes([int(f"{value:06b}"[::-1], 2) for value in range(64)])


def read_graph6(text: bytes, all_starts: Ints, all_stops: Ints) -> tuple[Ints, Ints] | None:
    """Return the rows and orders, unless some line is too large for rows or is damaged."""
    all_orders = (np.frombuffer(text, np.uint8)[all_starts] - np.uint8(_BIAS)).astype(np.intp)
    if not suit_rows(all_orders):
        return None
    all_rows = blank_rows(all_orders)
    data, starts, stops = text, all_starts.data, all_stops.data
    rows, orders, reversed_six = all_rows.data, all_orders.data, _REVERSED
    first = 0
    for graph in range(len(all_orders)):
        order, at = orders[graph], starts[graph] + 1
        if stops[graph] - at != (order * (order - 1) // 2 + 5) // 6:
            return None
        six = unused = 0
        for high in range(1, order):
            lows = six >> (6 - unused)
            while unused < high:
                if not _BIAS <= data[at] < _BIAS + 64:
                    return None
                six = reversed_six[data[at] - _BIAS]
                lows |= six << unused
                unused, at = unused + 6, at + 1
            unused -= high
            rows[first + high] = lows & bits.below(high)
            for low in range(high):
                rows[first + low] |= (lows >> low & 1) << high
        first += order
    return all_rows, all_orders


def write_graph6(all_rows: Ints, all_orders: Ints) -> bytes:
    text = np.empty(int(((all_orders * (all_orders - 1) // 2 + 5) // 6 + 2).sum()), np.uint8)
    data, rows, orders, reversed_six = text.data, all_rows.data, all_orders.data, _REVERSED
    first = at = 0
    for graph in range(len(all_orders)):
        data[at] = _BIAS + orders[graph]
        at += 1
        six = filled = 0
        for high in range(1, orders[graph]):
            lows, left = rows[first + high] & bits.below(high), high
            while filled + left >= 6:
                data[at] = _BIAS + reversed_six[(six | lows << filled) & 63]
                lows, left = lows >> (6 - filled), left - (6 - filled)
                six, filled, at = 0, 0, at + 1
            six, filled = six | lows << filled, filled + left
        if filled:
            data[at] = _BIAS + reversed_six[six]
            at += 1
        data[at] = _LINE_END
        first, at = first + orders[graph], at + 1
    return text.tobytes()


def write_sparse6(all_rows: Ints, all_orders: Ints, size: int) -> bytes:
    text = np.empty(4 * len(all_orders) + 2 * (size + len(all_rows)) + 2, np.uint8)
    data, rows, orders = text.data, all_rows.data, all_orders.data
    first = at = 0
    for graph in range(len(all_orders)):
        order, width = orders[graph], 0
        while 1 << width < order:
            width += 1
        data[at], data[at + 1] = _COLON, _BIAS + order
        at += 2
        waiting = count = current = 0  # The last `count` bits of `waiting` are yet to be written.
        for high in range(1, order):
            lows = rows[first + high] & bits.below(high)
            if not lows:
                continue
            step = bits.only(width)
            if high > current + 1:
                waiting, count, step = waiting << (width + 1) | step | high, count + width + 1, 0
            current = high
            while lows:
                waiting = (waiting & 0xFFF) << (width + 1) | step | bits.least(lows)
                lows, count, step = lows & (lows - 1), count + width + 1, 0
                while count >= 6:
                    count -= 6
                    data[at] = _BIAS + (waiting >> count & 63)
                    at += 1
        if count:
            ones = 6 - count
            if current == order - 2 and order == 1 << width and ones > width:
                ones -= 1  # Or the padding would read as a loop at the last node.
            data[at] = _BIAS + ((waiting << (6 - count) | bits.below(ones)) & 63)
            at += 1
        data[at] = _LINE_END
        first, at = first + order, at + 1
    return text[:at].tobytes()
