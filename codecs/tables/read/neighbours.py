"""A graph from each node's list of neighbours."""

from __future__ import annotations

from array import array
from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import chain, count

import numpy as np

from fgraph.core.arrays import Ints, bounds, repeated
from fgraph.core.listing import Content, Listing, Skeleton, listing_from
from fgraph.core.messages import Limits, check_limit
from fgraph.core.values import INVERSE, Key


class NeighbourLists:
    """Lists that each start with their node. Keys are numbered as they come, to save memory."""

    def __init__(self) -> None:
        self.numbers: defaultdict[Key, int] = defaultdict(count().__next__)
        self.nodes, self.lengths = array("q"), array("q")

    def extend(self, lists: Sequence[Sequence[Key]]) -> None:
        self.nodes.extend(map(self.numbers.__getitem__, chain.from_iterable(lists)))
        self.lengths.extend(map(len, lists))

    def entries(self) -> tuple[list[Key], Ints, Ints]:
        """Return the keys, those with a list first, and the two ends of each entry."""
        words = list(self.numbers)
        nodes, lengths = np.asarray(self.nodes, np.intp), np.asarray(self.lengths, np.intp)
        starts = bounds(lengths)[:-1]
        first_list = np.full(len(words), len(starts))
        np.minimum.at(first_list, nodes[starts], np.arange(len(starts)))
        order = first_list.argsort(kind="stable")
        nodes = order.argsort()[nodes]
        keys = [words[at] for at in order.tolist()]
        return keys, nodes[starts].repeat(lengths - 1), np.delete(nodes, starts)

    def listing(self, directed: bool, limits: Limits) -> tuple[Listing, bool]:
        """Return the graph, and whether some undirected edges stood in both lists and some not."""
        check_limit(limits, "max_nodes", len(self.numbers))
        (keys, tails, heads), is_uneven = self.entries(), False
        if not directed:
            kept, is_uneven = _unmirrored(tails, heads, len(keys))
            tails, heads = tails[kept], heads[kept]
        check_limit(limits, "max_edges", len(tails))
        labels = (None, INVERSE) * len(tails) if directed else None
        skeleton = Skeleton(len(keys), np.stack([tails, heads], axis=1).ravel())
        content = Content(
            keys=keys or None, labels=labels or None, was_directed=directed and not labels
        )
        return listing_from(skeleton, content), is_uneven


def _unmirrored(tails: Ints, heads: Ints, order: int) -> tuple[Ints, bool]:
    """Take an edge that stands in both lists once. Return what is left, and if only some do."""
    codes, mirrors = tails * order + heads, heads * order + tails
    if not repeated(np.minimum(codes, mirrors), order * order).any():
        return np.arange(len(tails)), False
    is_mirrored = np.isin(codes, mirrors) & (tails != heads)
    if not is_mirrored.any():
        return np.arange(len(tails)), False
    unmatched: Counter[int] = Counter()
    kept = np.ones(len(tails), np.bool_)
    for at in np.flatnonzero(is_mirrored).tolist():
        if unmatched[mirror := int(mirrors[at])]:
            unmatched[mirror] -= 1
            kept[at] = False
        else:
            unmatched[int(codes[at])] += 1
    return np.flatnonzero(kept), not (is_mirrored | (tails == heads)).all()
