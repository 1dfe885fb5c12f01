"""The list form, which every codec reads and writes."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from itertools import repeat
from operator import is_
from typing import Any, TypeAlias, overload

import numpy as np

from fgraph.core.arrays import Flags, Ints
from fgraph.core.listing.content import BARE, Content
from fgraph.core.listing.parsing import parsed
from fgraph.core.listing.skeleton import Skeleton
from fgraph.core.messages import brief, counted, full
from fgraph.core.values import (
    INVERSE,
    NO_META,
    Label,
    frozen_meta,
    same,
)

Entry: TypeAlias = tuple[int, int, Label, int]
Row: TypeAlias = tuple[int, Label, Sequence[Entry]]


class Listing(Sequence[Row]):
    """A graph as a row per node, with the node's half-edges in clockwise order.

        (node index, label, [(half-edge index, target's index, label, inverse's index), ...])

    A listing is valid from the moment it is made. Its rows are sorted by index. Its half-edges
    keep their indices if these come in pairs 2k and 2k + 1, and are renumbered so otherwise.

    >>> listing = Listing([(0, "a", [(0, 1, 2.5, 1)]), (1, "b", [(1, 0, INVERSE, 0)])])
    >>> listing[1]
    (1, 'b', [(1, 0, INVERSE, 0)])
    """

    __slots__ = ("_content", "_skeleton")
    _skeleton: Skeleton
    _content: Content

    def __init__(
        self,
        rows: Iterable[Row] = (),
        keys: Iterable[Hashable] | None = None,
        meta: Mapping[Any, Any] = NO_META,
    ) -> None:
        self._skeleton, self._content = parsed(rows, keys, frozen_meta(meta))

    @property
    def keys(self) -> tuple[Any, ...]:
        """Each row's key, or None where it has none."""
        return tuple(self._content.keys or repeat(None, len(self)))

    @property
    def meta(self) -> Mapping[Any, Any]:
        return self._content.meta

    def __len__(self) -> int:
        return self._skeleton.order

    @overload
    def __getitem__(self, position: int) -> Row: ...
    @overload
    def __getitem__(self, position: slice) -> list[Row]: ...
    def __getitem__(self, position: int | slice) -> Row | list[Row]:
        if isinstance(position, slice):
            return [self[at] for at in range(len(self))[position]]
        node = range(len(self))[position]
        skeleton, content = self._skeleton, self._content
        halves = skeleton.rotation[skeleton.starts[node] : skeleton.starts[node + 1]]
        labels = content.labels
        indices = half_indices(self, halves)
        entries = zip(
            indices.tolist(),
            node_indices(self, skeleton.ends[halves ^ 1]).tolist(),
            [labels[half] for half in halves.tolist()] if labels else repeat(None),
            (indices ^ 1).tolist(),
        )
        label = content.node_labels[node] if content.node_labels else None
        return int(node_indices(self, node)), label, list(entries)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Listing):
            return NotImplemented
        return same((list(self), self.keys, self.meta), (list(other), other.keys, other.meta))

    def __str__(self) -> str:
        """A line for each row, with its key if it has one."""
        rows = (
            full(row) if key is None else f"{full(row)}  key {full(key)}"
            for row, key in zip(self, self.keys)
        )
        return "\n".join([*rows, f"meta {full(self.meta)}"] if self.meta else rows)

    def __repr__(self) -> str:
        nodes, edges = counted(len(self), "node"), counted(self._skeleton.size, "edge")
        return f"<Listing of {nodes} and {edges}>"


# A listing's columns are no public names, so the rest of the package reaches them through these.


def listing_from(skeleton: Skeleton, content: Content = BARE) -> Listing:
    """Wrap columns that are known to be valid."""
    listing = Listing.__new__(Listing)
    listing._skeleton, listing._content = skeleton, content
    return listing


def skeleton_of(listing: Listing) -> Skeleton:
    return listing._skeleton


def content_of(listing: Listing) -> Content:
    return listing._content


def node_indices(listing: Listing, nodes: Any) -> Any:
    """From one position, or a column of them."""
    ids = listing._content.node_ids
    return nodes if ids is None else ids[nodes]


def half_indices(listing: Listing, halves: Ints) -> Ints:
    ids = listing._content.edge_ids
    return halves if ids is None else (ids[halves >> 1] << 1) | (halves & 1)


def issued_counts(listing: Listing) -> tuple[int, int]:
    """How many IDs of nodes and of edges are used up."""
    return listing._content.issued or (listing._skeleton.order, listing._skeleton.size)


def backward_halves(listing: Listing) -> Flags:
    """For each half-edge, whether it is the backward half of an arc."""
    labels, count = listing._content.labels, len(listing._skeleton.ends)
    if labels is None:
        return np.zeros(count, np.bool_)
    return np.fromiter(map(is_, labels, repeat(INVERSE)), np.bool_, count)


def is_directed(listing: Listing) -> bool:
    """Whether there is an arc. With no edges, whether the graph was made or left as a digraph."""
    content = listing._content
    return content.was_directed or any(map(is_, content.labels or (), repeat(INVERSE)))


def stating_direction(listing: Listing, directed: bool | None) -> Listing:
    """With what its source says of direction, which counts only if it has no edges."""
    if listing._skeleton.size or not directed:
        return listing
    return listing_from(listing._skeleton, listing._content._replace(was_directed=True))


def edge_rows(listing: Listing) -> Iterator[tuple[int, int, Label, Label]]:
    """Each edge as (source, target, label, inverse's label), arcs running forward."""
    ends = listing._skeleton.ends.tolist()
    labels = listing._content.labels or [None] * len(ends)
    for tail, head, label, back in zip(ends[::2], ends[1::2], labels[::2], labels[1::2]):
        yield (head, tail, back, label) if label is INVERSE else (tail, head, label, back)


def node_name(listing: Listing, node: int) -> str:
    """A row as a message names it: by key if it has one."""
    key = listing._content.keys[node] if listing._content.keys else None
    return str(node_indices(listing, node)) if key is None else brief(key)


def edge_name(listing: Listing, edge: int) -> str:
    tail, head = listing._skeleton.ends[2 * edge : 2 * edge + 2]
    return f"{node_name(listing, tail)} to {node_name(listing, head)}"
