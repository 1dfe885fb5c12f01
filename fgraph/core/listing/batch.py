"""Many listings in one set of columns, so that a codec pays numpy's overhead once for all."""

from __future__ import annotations

from array import array
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import chain, pairwise, repeat
from operator import is_
from typing import Any

import numpy as np

from fgraph.core.arrays import (
    Flags,
    Ints,
    bounds,
    first_true,
    ints,
    owners,
    reduced,
    repeated,
    spans,
    stable_order,
)
from fgraph.core.listing.bit_rows import skeleton_of_rows
from fgraph.core.listing.content import BARE, Content
from fgraph.core.listing.list_form import (
    Listing,
    content_of,
    edge_name,
    listing_from,
    skeleton_of,
)
from fgraph.core.listing.skeleton import Skeleton
from fgraph.core.values import INVERSE

_ITEMS_PER_BATCH = 1 << 16
_PAIRS_PER_PART = 1 << 24


@dataclass(frozen=True)
class Batch:
    """Consecutive graphs of a file, as their disjoint union. Iterating gives their listings.

    Graph i has the next `orders[i]` nodes and the next `sizes[i]` edges of `skeleton`, and is
    number `numbers[i]` in its file. `contents` is None if every graph is bare.

    A reader of small simple graphs may give their `rows` of bits. The skeleton is then made only
    if it is asked for: by `structure` if that is a function, and from the rows if it is None.
    """

    structure: Skeleton | Callable[[], Skeleton] | None
    orders: Ints
    sizes: Ints
    numbers: Sequence[int]
    contents: Sequence[Content] | None = None
    rows: Ints | None = None

    @classmethod
    def of_rows(
        cls,
        rows: Ints,
        orders: Ints,
        numbers: Sequence[int],
        structure: Callable[[], Skeleton] | None = None,
    ) -> Batch:
        sizes = reduced(np.add, np.bitwise_count(rows), orders) >> 1
        return cls(structure, orders, sizes, numbers, rows=rows)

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
    def skeleton(self) -> Skeleton:
        if self.structure is None:
            assert self.rows is not None
            return skeleton_of_rows(self.rows, self.orders, int(self.sizes.sum()))
        return self.structure() if callable(self.structure) else self.structure

    @cached_property
    def degrees(self) -> Ints:
        return self.skeleton.degrees if self.rows is None else np.bitwise_count(self.rows)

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

    @cached_property
    def backward(self) -> Flags:
        """For each half-edge, whether it is the backward half of an arc."""
        count = int(self.half_bounds[-1])
        if self.contents is None or not any(content.labels for content in self.contents):
            return np.zeros(count, np.bool_)
        pairs = zip(self.contents, self.sizes.tolist())
        labels = chain.from_iterable(x.labels or repeat(None, 2 * size) for x, size in pairs)
        return np.fromiter(map(is_, labels, repeat(INVERSE)), np.bool_, count)

    @property
    def has_arcs(self) -> bool:
        return self.contents is not None and bool(self.backward.any())

    def in_order_of_adding(self) -> Flags:
        """For each graph, whether its edges stand round each node by number."""
        is_moved = self.skeleton.rotation >> 1 != stable_order(self.skeleton.ends) >> 1
        return np.asarray(reduced(np.add, is_moved, 2 * self.sizes) == 0)

    def arcs(self) -> Flags:
        """For each edge, whether it is an arc."""
        return self.backward[::2] | self.backward[1::2]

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

    def __reduce__(self) -> tuple[Any, ...]:
        """A batch goes to another process without the columns that have been worked out."""
        structure = None
        if self.structure is not None:
            skeleton = self.skeleton
            structure = Skeleton(skeleton.order, skeleton.ends, skeleton.given_rotation)
        return Batch, (structure, self.orders, self.sizes, self.numbers, self.contents, self.rows)

    def __len__(self) -> int:
        return len(self.orders)

    def __iter__(self) -> Iterator[Listing]:
        return map(self.__getitem__, range(len(self)))

    def __getitem__(self, graph: int) -> Listing:
        content = BARE if self.contents is None else self.contents[graph]
        return listing_from(self._skeleton_of(graph), content)

    def parts(self) -> Iterator[Batch]:
        """Cut into runs that cost little more than their last graph, even as matrices.

        A few bytes can declare many nodes, and a matrix has an entry for each pair of them.
        """
        if self.orders @ self.orders < _PAIRS_PER_PART:
            yield self
            return
        cuts = np.flatnonzero(np.diff(bounds(self.orders**2)[:-1] // _PAIRS_PER_PART)) + 1
        for start, stop in pairwise([0, *cuts.tolist(), len(self)]):
            yield self.only(np.arange(start, stop))

    def only(self, graphs: Ints) -> Batch:
        """Return the graphs at these positions, which ascend."""
        if len(graphs) == len(self):
            return self
        orders, contents, rows = self.orders[graphs], self.contents, self.rows
        if contents is not None:
            contents = [contents[at] for at in graphs.tolist()]
        if rows is not None:
            rows = rows[spans(self.node_bounds[graphs], orders)]
        structure = None if self.structure is None else partial(self._union_of, graphs)
        numbers = array("q", self._numbers[graphs].tobytes())
        return Batch(structure, orders, self.sizes[graphs], numbers, contents, rows)

    def with_skeletons(self, changed: dict[int, Skeleton]) -> Batch:
        """Give some of the graphs another structure."""
        if not changed:
            return self
        listings = [
            listing_from(changed.get(at) or skeleton_of(self[at])) for at in range(len(self))
        ]
        return replace(Batch.of(listings, self.numbers), contents=self.contents)

    @cached_property
    def _numbers(self) -> Ints:
        if isinstance(self.numbers, range):  # numpy would take its items one by one.
            return np.arange(self.numbers.start, self.numbers.stop, dtype=np.int64)
        return np.asarray(self.numbers, np.int64)

    def _skeleton_of(self, graph: int) -> Skeleton:
        if len(self) == 1:
            return self.skeleton
        node, half = self.node_bounds[graph], self.half_bounds[graph]
        halves = slice(half, self.half_bounds[graph + 1])
        rotation = self.skeleton.given_rotation
        return Skeleton(
            int(self.orders[graph]),
            self.skeleton.ends[halves] - node,
            None if rotation is None else rotation[halves] - half,
        )

    def _union_of(self, graphs: Ints) -> Skeleton:
        orders, counts = self.orders[graphs], 2 * self.sizes[graphs]
        halves, rotation = spans(self.half_bounds[graphs], counts), self.skeleton.given_rotation
        node_shifts = (self.node_bounds[graphs] - bounds(orders)[:-1]).repeat(counts)
        half_shifts = halves - np.arange(len(halves))
        return Skeleton(
            int(orders.sum()),
            self.skeleton.ends[halves] - node_shifts,
            None if rotation is None else rotation[halves] - half_shifts,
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
