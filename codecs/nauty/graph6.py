"""graph6: the upper triangle of a simple graph's adjacency matrix, column by column."""

from __future__ import annotations

import numpy as np

from fgraph.codecs.kit import Batch, Format, Records, Writer
from fgraph.codecs.nauty import rows, sixbit
from fgraph.codecs.streams import Chunk, Settings, split_lines
from fgraph.core.arrays import Ints


def _triangle(order: Ints) -> Ints:
    return np.asarray((order * (order - 1)) >> 1)


def encode(batch: Batch, settings: Settings) -> bytes:
    sixbit.check_matrices(batch, _triangle(batch.orders), settings)
    if batch.rows is not None:
        return rows.write_graph6(batch.rows, batch.orders)
    low, high = batch.sorted_ends()
    graphs, positions = batch.edge_graphs, _triangle(high) + low
    extra = batch.parallel_edges() | (low == high)
    if found := batch.first_edge(extra):
        loss = f"graph6 holds no loops or parallel edges, such as the one from {found[1]}"
        settings.lose(found[0], loss, "sparse6")
        graphs, positions = graphs[~extra], positions[~extra]
    return sixbit.write_matrix(batch, _triangle(batch.orders), graphs, positions, b"")


def decode(chunk: Chunk, settings: Settings) -> Batch:
    if small := rows.read_graph6(chunk.data, chunk.starts, chunk.stops):
        return Batch.of_rows(*small, chunk.numbers)
    lines = sixbit.parse(chunk, b"", settings)
    graphs, positions = sixbit.read_matrix(chunk, lines, _triangle(lines.orders), settings)
    columns = (np.sqrt(2 * positions + 0.25) + 0.5).astype(np.intp)
    return sixbit.from_edges(chunk, lines.orders, graphs, positions - _triangle(columns), columns)


FORMAT = Format(
    name="graph6",
    extensions=(".g6",),
    reader=Records(split_lines, decode),
    writer=Writer(encode),
    signature=b">>graph6<<",
    shape=sixbit.NO_TABLE + rb"\s*[?-~]+ *([\r\n]|$)",
)
