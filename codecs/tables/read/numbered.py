"""Gathering a graph whose nodes are known by their numbers."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any, TypeVar

import numpy as np

from fgraph.codecs.kit import deferred, interleaved
from fgraph.codecs.streams import Settings
from fgraph.codecs.tables.read.nodes import with_nodes
from fgraph.core.arrays import Ints, ints
from fgraph.core.listing import (
    Content,
    Listing,
    Skeleton,
    listing_from,
    stating_direction,
    unless_blank,
)
from fgraph.core.messages import check_limit
from fgraph.core.values import INVERSE, NO_META, FrozenDict, Key, Label

T = TypeVar("T")
_SIDES = FrozenDict(bipartite=0), FrozenDict(bipartite=1)


class Edges:
    """Edges between nodes that count from 0."""

    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._ends: list[Ints] = [ints([])]
        self._labels: list[Label] = []
        self.said_directed = False  # It counts if no edge comes.

    def __len__(self) -> int:
        return len(self._labels) // 2

    @property
    def ends(self) -> Ints:
        return np.concatenate(self._ends)

    def add(self, tails: Ints, heads: Ints, labels: Sequence[Label] | None, directed: bool) -> None:
        check_limit(self._settings.limits, "max_edges", len(self) + len(tails))
        self._ends.append(np.stack([tails, heads], axis=1).ravel())
        self.said_directed |= directed
        forward = labels or [None] * len(tails)
        self._labels += interleaved(forward, [INVERSE] * len(tails) if directed else forward)

    def drop_mirrored(self) -> bool:
        """If each edge is there once each way round, with one label, keep the first of the two."""
        ends, labels = self.ends, self._labels
        tails, heads = ends[0::2], ends[1::2]
        if (tails < heads).sum() != (tails > heads).sum() or not (tails < heads).any():
            return False
        rows = list(zip(tails.tolist(), heads.tolist(), labels[0::2]))
        known = set(rows)
        if len(known) < len(rows) or any((b, a, label) not in known for a, b, label in rows):
            return False
        kept = np.flatnonzero((tails <= heads).repeat(2))
        self._ends, self._labels = [ends[kept]], [labels[half] for half in kept.tolist()]
        return True

    def column(self, order: int, make: Callable[[], list[T]], listed: int = 0) -> Sequence[T]:
        """Return an entry for each node. `listed` of them have lines of their own in the file."""
        return deferred(order, listed + 2 * len(self), make, self._settings.limits)

    def numbered_keys(self, order: int, listed: int = 0) -> Sequence[str]:
        return self.column(order, partial(numbers_as_keys, order), listed)

    def listing(
        self,
        keys: Sequence[Key],
        node_labels: Mapping[int, Mapping[str, Any]] = NO_META,
        meta: Mapping[str, Any] = NO_META,
        left: int | None = None,
    ) -> Listing:
        """If the graph is bipartite, the first `left` nodes are of one kind."""

        def all_labels() -> list[Label]:
            labels: list[Label] = [None] * len(keys)
            if left is not None:
                labels = [_SIDES[0]] * left + [_SIDES[1]] * (len(keys) - left)
            for node, fields in node_labels.items():
                labels[node] = FrozenDict({**fields, **(labels[node] or {})}) or None
            return labels

        has_labels = bool(keys) and (left is not None or any(node_labels.values()))
        listed = len(keys) if isinstance(keys, list) else len(node_labels)
        labels = self.column(len(keys), all_labels, listed) if has_labels else None
        content = Content(labels, keys or None, unless_blank(self._labels), FrozenDict(meta))
        listing = listing_from(Skeleton(len(keys), self.ends), content)
        return with_nodes(stating_direction(listing, self.said_directed), self._settings)


def numbers_as_keys(order: int, first: int = 1) -> list[str]:
    """Text, as the same numbers are in a table."""
    return list(map(str, range(first, first + order)))
