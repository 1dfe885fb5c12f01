"""Operations on whole columns of integers, each in a few numpy passes."""

from __future__ import annotations

from array import array
from collections.abc import Iterable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Ints: TypeAlias = NDArray[Any]
Flags: TypeAlias = NDArray[np.bool_]


def ints(values: Iterable[int]) -> Ints:
    return np.fromiter(values, np.intp)


def zeros(count: int) -> array[int]:
    """A column for a loop, which indexes it much quicker than numpy's."""
    return array("i", [0]) * count


def packed(column: Ints) -> array[int]:
    return array("i", column.astype(np.intc).tobytes())


def bounds(lengths: Ints) -> Ints:
    """Where runs of these lengths start when laid end to end, and where the last one stops.

    >>> bounds(ints([2, 0, 3])).tolist()
    [0, 2, 2, 5]
    """
    result = np.zeros(len(lengths) + 1, np.intp)
    np.cumsum(lengths, out=result[1:])
    return result


def owners(lengths: Ints) -> Ints:
    """For each item of such runs, the number of its run.

    >>> owners(ints([2, 0, 3])).tolist()
    [0, 0, 2, 2, 2]
    """
    return np.arange(len(lengths)).repeat(lengths)


def spans(starts: Ints, lengths: Ints) -> Ints:
    """The ranges with these starts and lengths, joined.

    >>> spans(ints([10, 20]), ints([2, 3])).tolist()
    [10, 11, 20, 21, 22]
    """
    edges = bounds(lengths)
    result: Ints = (starts - edges[:-1]).repeat(lengths)
    result += np.arange(edges[-1])
    return result


def reduced(operation: np.ufunc, values: Ints, lengths: Ints) -> Ints:
    """The sum, least or greatest of each such run. That of an empty run is 0.

    >>> reduced(np.maximum, ints([4, 7, 5]), ints([2, 0, 1])).tolist()
    [7, 0, 5]
    """
    starts = bounds(lengths)[:-1]
    if lengths.all():
        return operation.reduceat(values, starts, dtype=np.intp)
    result, is_filled = np.zeros(len(lengths), np.intp), lengths > 0
    result[is_filled] = operation.reduceat(values, starts[is_filled], dtype=np.intp)
    return result


def inverted(permutation: Ints) -> Ints:
    result = np.empty(len(permutation), np.intp)
    result[permutation] = np.arange(len(permutation))
    return result


def stable_order(values: Ints) -> Ints:
    """The positions of non-negative `values` in sorted order, with ties in their own order."""
    shift = len(values).bit_length()
    width = int(values.max(initial=0)).bit_length() + shift
    if width > 63:
        return values.argsort(kind="stable")
    # Sorting values with their positions in the low bits is several times faster than argsort.
    kind = np.int32 if width < 32 else np.int64
    both: Ints = values.astype(kind)
    both <<= shift
    both |= np.arange(len(values), dtype=kind)
    both.sort()
    both &= (1 << shift) - 1
    return both.astype(np.intp, copy=False)


def first_appearances(values: NDArray[Any]) -> tuple[Ints, Ints]:
    """Number the distinct values as they appear. Return all the numbers, and where each is first.

    >>> [each.tolist() for each in first_appearances(ints([7, 5, 7, 9]))]
    [[0, 1, 0, 2], [0, 1, 3]]
    """
    if not len(values):
        return ints([]), ints([])
    if values.min() >= 0 and values.max() < len(values):  # Then they can index, with no sort.
        firsts = np.full(int(values.max()) + 1, len(values))
        np.minimum.at(firsts, values, np.arange(len(values)))
        ranks = stable_order(firsts)
        return inverted(ranks)[values], firsts[ranks][: np.count_nonzero(firsts < len(values))]
    order = values.argsort()
    ordered = values[order]
    starts = np.flatnonzero(np.append(True, ordered[1:] != ordered[:-1]))
    firsts = np.minimum.reduceat(order, starts)
    ranks = stable_order(firsts)
    numbers = np.empty(len(values), np.intp)
    numbers[order] = inverted(ranks).repeat(np.diff(starts, append=len(values)))
    return numbers, firsts[ranks]


def positions_of(wanted: Ints, values: Ints, bound: int) -> Ints:
    """Where each wanted number first stands among `values`, all of which lie below `bound`.

    For a number that is not there, the result is some valid position.

    >>> positions_of(ints([7, 5]), ints([5, 7, 5]), 10).tolist()
    [1, 0]
    """
    if bound <= 128 * len(values) and bound <= 1 << 24:  # A table is ten times faster than a sort.
        table = np.zeros(bound, np.int32)
        table[values[::-1]] = np.arange(len(values), dtype=np.int32)[::-1]
        return table.take(wanted).astype(np.intp)
    order, asked = stable_order(values), stable_order(np.maximum(wanted, 0))
    places = np.empty(len(wanted), np.intp)
    places[asked] = values[order].searchsorted(wanted[asked])  # In order, it stays in the cache.
    return order.take(places, mode="clip")


def repeated(values: Ints, bound: int) -> Flags:
    """For each value, whether it stands earlier too."""
    result: Flags = positions_of(values, values, bound) != np.arange(len(values))
    return result


def first_true(flags: Flags) -> int | None:
    return int(flags.argmax()) if flags.any() else None


def chain_depths(previous: Ints) -> Ints | None:
    """For items in linked lists whose heads point to -1, each one's distance from its head.

    Pointer jumping (Wyllie, 1979): a pass doubles the distance that every pointer spans.
    Returns None if some pointers run in a circle.

    >>> chain_depths(ints([2, -1, 1, -1])).tolist()
    [2, 0, 1, 0]
    """
    depths = (previous >= 0).astype(np.intp)
    ahead = previous.astype(np.intp)
    active = np.flatnonzero(depths)
    for _ in range(len(previous).bit_length() + 1):
        if not len(active):
            return depths
        reached = ahead[active]
        depths[active] += depths[reached]
        ahead[active] = reached = ahead[reached]
        active = active[reached >= 0]
    return None


def cycle_minima(permutation: Ints) -> Ints:
    """For each item, the least item on its cycle.

    >>> cycle_minima(ints([2, 3, 0, 1])).tolist()
    [0, 1, 0, 1]
    """
    least = np.arange(len(permutation))
    while True:
        further = least[permutation]
        if (further == least).all():
            return least
        np.minimum(least, further, out=least)
        permutation = permutation[permutation]


def component_minima(order: int, tails: Ints, heads: Ints) -> Ints:
    """For each node, the least node connected to it (Shiloach and Vishkin's hook and jump)."""
    root = np.arange(order)
    while len(tails):
        np.minimum.at(root, np.maximum(tails, heads), np.minimum(tails, heads))
        while ((higher := root[root]) != root).any():
            root = higher
        tails, heads = root[tails], root[heads]
        apart = np.flatnonzero(tails != heads)
        tails, heads = tails[apart], heads[apart]
    return root
