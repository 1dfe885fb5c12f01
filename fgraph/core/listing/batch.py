"""Many listings in one set of columns, so that a codec pays numpy's overhead once for all."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np

from fgraph.core.arrays import Flags, Ints, bounds, first_true, ints, owners, repeated
from fgraph.core.listing.content import BARE, Content
from fgraph.core.listing.list_form import (
    Listing,
    backward_halves,
    content_of,
    edge_name,
    listing_from,
    skeleton_of,
)
from fgraph.core.listing.skeleton import Skeleton

_ITEMS_PER_BATCH = 1 << 16
_PAIRS_PER_PART = 1 << 24


@dataclass(frozen=True)
class Batch:
    """Consecutive graphs of a file, as their disjoint union. Iterating gives their listings.

    Graph i has the next `orders[i]` nodes and the next `sizes[i]` edges of `skeleton`, and is
    number `numbers[i]` in its file. `contents` is None if every graph is bare.
    """

    skeleton: Skeleton
    orders: Ints
    sizes: Ints
    numbers: Sequence[int]
    contents: Sequence[Content] | None = None

    @classmethod
    def of(cls, listings: Sequence[Listing], numbers: Sequence[int]) -> Batch:
        skeletons = [skeleton_of(listing) for listing in listings]
        orders, sizes = ints(s.order for s in skeletons), ints(s.size for s in skeletons)
        if len(skeletons) == 1:
            (union,) = skeletons
        else:
            ends = np.concatenate([s.ends for s in skeletons])
            rotation = np.concatenate([s.rotation for s in skeletons])
            ends += bounds(orders)[:-1].repeat(2 * sizes)
            rotation += bounds(2 * sizes)[:-1].repeat(2 * sizes)
            union = Skeleton(int(orders.sum()), ends, rotation)
        return cls(union, orders, sizes, numbers, [content_of(listing) for listing in listings])

    @cached_property
    def node_bounds(self) -> Ints:
        return bounds(self.orders)

    @cached_property
    def half_bounds(self) -> Ints:
        return bounds(2 * self.sizes)

    @cached_property
    def edge_graphs(self) -> Ints:
        """For each edge, the position of its graph."""
        return owners(self.sizes)

    def local_nodes(self, nodes: Ints) -> Ints:
        """A column with a node for each half-edge, counted from 0 within each graph."""
        return nodes - self.node_bounds[:-1].repeat(2 * self.sizes)

    def local_halves(self, halves: Ints) -> Ints:
        return halves - self.half_bounds[:-1].repeat(2 * self.sizes)

    def sorted_ends(self) -> tuple[Ints, Ints]:
        """Each edge's lower and higher end, counted from 0 within its graph."""
        tails, heads = self.skeleton.tails, self.skeleton.heads
        base = self.node_bounds[self.edge_graphs]
        return np.minimum(tails, heads) - base, np.maximum(tails, heads) - base

    def genera(self) -> Ints:
        return self.skeleton.genera(self.node_bounds)

    def backward(self) -> Flags:
        """For each half-edge, whether it is the backward half of an arc."""
        if self.contents is None or not any(content.labels for content in self.contents):
            return np.zeros(len(self.skeleton.ends), np.bool_)
        return np.concatenate([backward_halves(listing) for listing in self])

    def repeats(self, tails: Ints, heads: Ints) -> Flags:
        """For each pair of nodes within a graph, whether it stands earlier too."""
        bits = int(self.orders.max()).bit_length()  # Enough to tell one graph's nodes apart.
        return repeated((tails << bits) | (heads & ((1 << bits) - 1)), self.skeleton.order << bits)

    def parallel_edges(self) -> Flags:
        """For each edge, whether an earlier one joins the same nodes."""
        tails, heads = self.skeleton.tails, self.skeleton.heads
        return self.repeats(np.minimum(tails, heads), np.maximum(tails, heads))

    def first_edge(self, flags: Flags) -> tuple[int, str] | None:
        """The number of the graph with the first flagged edge, and a name for that edge."""
        if (edge := first_true(flags)) is None:
            return None
        graph = int(self.edge_graphs[edge])
        return self.numbers[graph], edge_name(self[graph], edge - self.half_bounds[graph] // 2)

    def __len__(self) -> int:
        return len(self.orders)

    def __iter__(self) -> Iterator[Listing]:
        return map(self.__getitem__, range(len(self)))

    def __getitem__(self, graph: int) -> Listing:
        content = BARE if self.contents is None else self.contents[graph]
        return listing_from(self._skeleton_of(graph, graph + 1), content)

    def part(self, start: int, stop: int) -> Batch:
        contents = None if self.contents is None else self.contents[start:stop]
        orders, sizes = self.orders[start:stop], self.sizes[start:stop]
        return Batch(
            self._skeleton_of(start, stop), orders, sizes, self.numbers[start:stop], contents
        )

    def parts(self) -> Iterator[Batch]:
        """Cut into runs that cost little more than their last graph, even as matrices.

        A few bytes can declare many nodes, and a matrix has an entry for each pair of them.
        """
        cuts = np.flatnonzero(np.diff(bounds(self.orders**2)[:-1] // _PAIRS_PER_PART)) + 1
        for start, stop in pairwise([0, *cuts.tolist(), len(self)]):
            yield self.part(start, stop) if len(cuts) else self

    def only(self, graphs: Sequence[int]) -> Batch:
        if len(graphs) == len(self):
            return self
        return Batch.of([self[at] for at in graphs], [self.numbers[at] for at in graphs])

    def with_skeletons(self, changed: dict[int, Skeleton]) -> Batch:
        """Give some of the graphs another structure."""
        if not changed:
            return self
        listings = [
            listing_from(changed.get(at) or skeleton_of(self[at])) for at in range(len(self))
        ]
        return replace(Batch.of(listings, self.numbers), contents=self.contents)

    def _skeleton_of(self, start: int, stop: int) -> Skeleton:
        if stop - start == len(self):
            return self.skeleton
        node, half = self.node_bounds[start], self.half_bounds[start]
        halves = slice(half, self.half_bounds[stop])
        rotation = self.skeleton.given_rotation
        return Skeleton(
            int(self.node_bounds[stop] - node),
            self.skeleton.ends[halves] - node,
            None if rotation is None else rotation[halves] - half,
        )


def batched(listings: Iterable[Listing]) -> Iterator[Batch]:
    """Gather listings, numbered from 1, into batches of bounded size."""
    waiting: list[Listing] = []
    first, items = 1, 0
    for number, listing in enumerate(listings, 1):
        waiting.append(listing)
        items += 64 + len(listing) + len(skeleton_of(listing).ends)
        if items >= _ITEMS_PER_BATCH:
            yield from Batch.of(waiting, range(first, number + 1)).parts()
            waiting, first, items = [], number + 1, 0
    if waiting:
        yield from Batch.of(waiting, range(first, first + len(waiting))).parts()
