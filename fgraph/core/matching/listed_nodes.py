"""Which node is which, in two graphs that need not be related."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from fgraph.core.arrays import Ints, ints
from fgraph.core.listing import Listing, content_of, node_indices, skeleton_of
from fgraph.core.pages import NONE
from fgraph.core.values import Label, same

_Pairs = list[tuple[int, int]]  # A new row, and an old one.


class NodeMatch(NamedTuple):
    rows: Ints  # For each new row the old one, or NONE.
    fresh: int  # The first index for those that have none.


def node_matches(old: Listing, new: Listing, issued: int) -> tuple[NodeMatch, NodeMatch | None]:
    """The best match, and another if it may be the one that an earlier sync has left.

    Nodes without keys are matched in order, or by ID if more of them then look alike. That can
    put fresh nodes out of order. They then get IDs that `new` lacks, and so are known again.
    """
    by_key = {key: at for at, key in enumerate(old.keys) if key is not None}
    keyed = ints(by_key.get(key, NONE) for key in new.keys)
    was, now = _keyless(old), _keyless(new)
    old_labels, new_labels = node_labels(old), node_labels(new)
    old_degrees, new_degrees = skeleton_of(old).degrees, skeleton_of(new).degrees

    def likeness(pairs: _Pairs) -> int:
        return sum(
            same(new_labels[a], old_labels[b]) + int(new_degrees[a] == old_degrees[b])
            for a, b in pairs
        )

    def match(pairs: _Pairs, fresh: int = issued) -> NodeMatch:
        rows = keyed.copy()
        for at, old_at in pairs:
            rows[at] = old_at
        return NodeMatch(rows, fresh)

    in_order = list(zip(now.values(), was.values()))
    by_id = [(at, was[index]) for index, at in now.items() if index in was]
    if by_id == in_order:
        return match(in_order), None
    if likeness(by_id) <= likeness(in_order):
        best = match(in_order)
    else:
        is_ordered = all(a == b for (a, _), b in zip(by_id, now.values()))
        best = match(by_id, issued if is_ordered else max(issued, max(now) + 1))
    resumed = by_id + list(zip(_rest(now, was), _rest(was, now)))
    is_alike = len(was) == len(now) and likeness(resumed) == 2 * len(now)
    return best, match(resumed) if is_alike and sorted(resumed) != in_order else None


def node_labels(listing: Listing) -> Sequence[Label]:
    return content_of(listing).node_labels or [None] * len(listing)


def _keyless(listing: Listing) -> dict[int, int]:
    """The rows of the nodes without keys, by index."""
    return {
        int(node_indices(listing, at)): at for at, key in enumerate(listing.keys) if key is None
    }


def _rest(own: dict[int, int], other: dict[int, int]) -> list[int]:
    return [at for index, at in own.items() if index not in other]
