"""Embeddings as lists of neighbours, which planar_code and ascii_code both hold."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain, pairwise

import numpy as np

from fgraph.codecs.kit import Batch
from fgraph.codecs.streams import Chunk, Settings
from fgraph.core.arrays import Ints, bounds, first_true, ints, inverted, owners, positions_of
from fgraph.core.listing import Skeleton, pair_halves, skeleton_of
from fgraph.core.messages import FormatError

_RENUMBERINGS = 16


def assemble(chunk: Chunk, orders: Ints, degrees: Ints, listed: Ints, settings: Settings) -> Batch:
    """The batch whose nodes list these neighbours, counted from 0 within each graph."""
    node_bounds, starts = bounds(orders), bounds(degrees)
    half_bounds = starts[node_bounds]
    halves, sources = np.diff(half_bounds), owners(degrees)
    if (half := first_true((listed < 0) | (listed >= orders.repeat(halves)))) is not None:
        at = int(half_bounds.searchsorted(half, "right")) - 1
        node, order = sources[half] - node_bounds[at] + 1, orders[at]
        cause = f"node {node} lists the neighbour {listed[half] + 1}, out of range 1 to {order}"
        raise chunk.error(at, cause)
    targets = listed + node_bounds[:-1].repeat(halves)

    # In a simple graph, the inverse of a half-edge is the one with the same ends swapped.
    bits = int(orders.max()).bit_length()
    low = (1 << bits) - 1
    ends, swapped = (sources << bits) | (targets & low), (targets << bits) | (sources & low)
    inverse = positions_of(swapped, ends, len(degrees) << bits)
    positions = np.arange(len(listed))
    irregular = (
        (ends[inverse] != swapped) | (inverse[inverse] != positions) | (inverse == positions)
    )
    for graph in dict.fromkeys(owners(halves)[irregular].tolist() if irregular.any() else ()):
        lists = _lists(listed, starts[node_bounds[graph] : node_bounds[graph + 1] + 1])
        try:
            paired, ambiguous = pair_halves(lists)
        except FormatError as error:
            raise error.at(**chunk.place(graph)) from None
        inverse[half_bounds[graph] : half_bounds[graph + 1]] = ints(paired) + half_bounds[graph]
        if ambiguous:
            settings.warn(
                "pairing",
                f"graph {chunk.numbers[graph]} is ambiguous: its loops or parallel edges can be "
                "paired in more than one way, and one was taken; edge_code (plantri -E) is exact",
            )

    return Batch(Skeleton.from_inverses(degrees, inverse), orders, halves // 2, chunk.numbers)


def _lists(listed: Ints, starts: Ints) -> list[list[int]]:
    flat = listed[starts[0] : starts[-1]].tolist()
    return [flat[a:b] for a, b in pairwise((starts - starts[0]).tolist())]


def check_has_nodes(batch: Batch, name: str) -> None:
    if (empty := first_true(batch.orders == 0)) is not None:
        cause = f"{name} cannot hold a graph with no nodes; write msgpack or sparse6"
        raise FormatError(cause, graph=batch.numbers[empty])


def faithful(batch: Batch, name: str, settings: Settings) -> Batch:
    """The same embeddings, in a form whose neighbour lists will be paired as they are now."""
    check_has_nodes(batch, name)
    changed = {}
    for graph in dict.fromkeys(batch.edge_graphs[batch.parallel_edges()].tolist()):
        skeleton = skeleton_of(batch[graph])
        if _reads_back(skeleton):
            continue
        if found := next(filter(_reads_back, _renumberings(skeleton)), None):
            changed[graph] = found
        else:
            loss = f"in {name} its loops or parallel edges would read back as another embedding"
            settings.lose(batch.numbers[graph], loss, "edge_code")
    return batch.with_skeletons(changed)


def _reads_back(skeleton: Skeleton, *, certainly: bool = False) -> bool:
    inverse, ambiguous = pair_halves(_lists(skeleton.neighbors, skeleton.starts))
    actual = inverted(skeleton.rotation)[skeleton.rotation ^ 1].tolist()
    return inverse == actual and not (certainly and ambiguous)


def _renumberings(skeleton: Skeleton) -> Iterator[Skeleton]:
    """First the same numbers with other starting points, then plantri's numberings."""

    def laid_out(rotations: list[list[int]]) -> Skeleton:
        return Skeleton.from_rotation(ints(map(len, rotations)), ints(chain(*rotations)))

    from fgraph.planar.traversal import breadth_first  # Only writing needs all that it loads.

    reached = breadth_first(skeleton, None)
    restarted = laid_out([reached[node] for node in range(skeleton.order)])
    if _reads_back(restarted, certainly=True):
        yield restarted
    for start in skeleton.rotation[:_RENUMBERINGS].tolist():
        yield laid_out(list(breadth_first(skeleton, start).values()))
