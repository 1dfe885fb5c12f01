"""sparse6: ":", then a list of edges that may have loops and parallel edges.

The body is a run of units (b, x): one bit, and as many as n - 1 takes. A current node v starts
at 0. Each unit adds b to v; then if x > v it moves v to x, and otherwise it is the edge x - v.
A line that starts with ";" has no count, and lists the edges that differ from the graph before.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from fgraph.codecs.kit import Batch, Format, Records, Writer, batched
from fgraph.codecs.nauty import rows, sixbit
from fgraph.codecs.streams import Chunk, Settings, split_lines
from fgraph.core.arrays import Ints, bounds, ints, owners, spans, stable_order
from fgraph.core.listing import Listing, Skeleton, edge_rows, listing_from

_STRETCH = 1 << 14


def _node_bits(orders: Ints) -> Ints:
    return np.asarray(np.frexp(np.maximum(orders - 1, 0))[1], np.intp)


def encode(batch: Batch, settings: Settings) -> bytes:
    if batch.rows is not None:
        return rows.write_sparse6(batch.rows, batch.orders, int(batch.sizes.sum()))
    low, high = batch.sorted_ends()
    graphs, orders, sizes = batch.edge_graphs, batch.orders, batch.sizes
    keys = (batch.node_bounds[graphs] + high) * int(orders.max()) + low
    if (keys[1:] < keys[:-1]).any():
        order = stable_order(keys)
        low, high = low[order], high[order]
    edge_bounds, k = bounds(sizes), _node_bits(orders)
    busy = np.flatnonzero(sizes)
    step = np.diff(high, prepend=0)
    step[edge_bounds[busy]] = high[edge_bounds[busy]]
    jumps, bits = step > 1, k[graphs]

    stops = bounds((bits + 1) << jumps)
    lengths = np.diff(stops[edge_bounds])
    lines = sixbit.blank_lines(orders, lengths, b":")
    stops = stops[1:] + (6 * lines.starts - stops[edge_bounds[:-1]])[graphs]
    sixbit.put_fields(lines.values, stops, ((step == 1) << bits) | low)
    bits = bits[jumps]
    sixbit.put_fields(lines.values, stops[jumps] - bits - 1, (1 << bits) | high[jumps])

    # Padding is ones, but starts with a zero where it would otherwise read as a loop at n - 1.
    padding = -lengths % 6
    last = high[edge_bounds[busy + 1] - 1]
    padding[busy] -= (last == orders[busy] - 2) & ((orders == 1 << k) & (padding > k))[busy]
    sixbit.put_fields(lines.values, 6 * lines.stops, (1 << padding) - 1)
    return sixbit.text(lines)


def decode(chunk: Chunk, settings: Settings, mark: bytes = b":", order: int | None = None) -> Batch:
    lines = sixbit.parse(chunk, mark, settings, order)
    k = _node_bits(lines.orders)
    counts = 6 * (lines.stops - lines.starts) // (k + 1)
    # Padding aside, a unit is an edge or a move. Each move takes v higher, and an edge follows it.
    units = counts - 6
    chunk.check(settings.limits, "max_edges", units - np.minimum(lines.orders, (units + 1) // 2))
    if len(chunk) == 1:
        return _long_line(chunk, lines, int(counts[0]))
    graphs, x, v = _walk(lines, np.zeros_like(counts), counts)
    edges = np.flatnonzero((x <= v) & (v < lines.orders[graphs]))
    return sixbit.from_edges(chunk, lines.orders, graphs[edges], x[edges], v[edges])


def _long_line(chunk: Chunk, lines: sixbit.Lines, count: int) -> Batch:
    """Decode a stretch at a time, since `_walk` needs many times the memory of its result."""
    order, reached = int(lines.orders[0]), 0
    ends, size = np.empty((count, 2), np.intp), 0
    for first in range(0, count, _STRETCH):
        _, x, v = _walk(lines, ints([first]), ints([min(_STRETCH, count - first)]), reached)
        edges = np.column_stack([x, v])[(x <= v) & (v < order)]
        ends[size : size + len(edges)] = edges
        size, reached = size + len(edges), int(max(x[-1], v[-1]))
    return Batch(Skeleton(order, ends[:size].ravel()), lines.orders, ints([size]), chunk.numbers)


def _walk(
    lines: sixbit.Lines, firsts: Ints, counts: Ints, start: int = 0
) -> tuple[Ints, Ints, Ints]:
    """For a run of units from each line: the line, x, and v once b is added. v was `start`."""
    graphs = owners(counts)
    bits = _node_bits(lines.orders)[graphs]
    stops = 6 * lines.starts[graphs] + spans(firsts + 1, counts) * (bits + 1)
    units = sixbit.fields(lines.values, stops, bits + 1)
    b, x = units >> bits, units & ((1 << bits) - 1)

    # v is the sum of b so far, plus the most that any x has been ahead of that sum.
    sums = bounds(b)
    floor = graphs << 40  # Keeps one graph's running maximum from reaching into the next.
    sums = sums[1:] - sums[bounds(counts)[:-1]][graphs] + start - floor
    lead = np.maximum.accumulate(np.maximum(x - sums, floor))
    return graphs, x, sums + np.maximum(np.append(0, lead[:-1])[: len(lead)], floor)


def completed(chunk: Chunk, previous: Listing, settings: Settings) -> Iterator[Chunk]:
    """Incremental lines, rewritten as whole ones."""

    def pairs(listing: Listing) -> list[tuple[int, int]]:
        return [(tail, head) for tail, head, _, _ in edge_rows(listing)]

    def graphs() -> Iterator[Listing]:
        edges = set(pairs(previous))
        for change in decode(chunk, settings, b";", len(previous)):
            for pair in pairs(change):
                edges ^= {pair}
            yield listing_from(Skeleton(len(previous), ints(end for pair in edges for end in pair)))

    for batch in batched(graphs()):
        data = encode(batch, settings)
        stops = np.flatnonzero(np.frombuffer(data, np.uint8) == ord("\n"))
        part = chunk.part(batch.numbers[0] - 1, batch.numbers[-1])
        yield replace(
            part, data=data, starts=np.append(0, stops[:-1] + 1), stops=stops, offset=None
        )


FORMAT = Format(
    name="sparse6",
    extensions=(".s6",),
    reader=Records(split_lines, decode),
    writer=Writer(encode),
    signature=b">>sparse6<<",
    shape=sixbit.NO_TABLE + rb"\s*[:;][?-~]* *([\r\n]|$)",
)
