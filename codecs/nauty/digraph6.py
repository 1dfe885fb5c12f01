"""digraph6: "&", then the adjacency matrix of a digraph, row by row. Loops are allowed."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from fgraph.codecs.kit import Batch, Format, Records, Writer
from fgraph.codecs.nauty import sixbit
from fgraph.codecs.streams import Chunk, Settings, split_lines
from fgraph.core.listing import Content
from fgraph.core.values import INVERSE


def encode(batch: Batch, settings: Settings) -> bytes:
    sixbit.check_matrices(batch, batch.orders**2, settings)
    halves = np.flatnonzero(~batch.backward)  # Where it is allowed, an edge becomes two arcs.
    ends = batch.skeleton.ends
    extra = batch.repeats(ends[halves], ends[halves ^ 1])
    if found := batch.first_edge(np.bincount(halves[extra] >> 1) > 0):
        loss = f"digraph6 holds no parallel arcs, such as the one from {found[1]}"
        settings.lose(found[0], loss, "msgpack")
    halves, ends = halves[~extra], batch.local_nodes(ends)
    graphs = batch.edge_graphs[halves >> 1]
    positions = ends[halves] * batch.orders[graphs] + ends[halves ^ 1]
    return sixbit.write_matrix(batch, batch.orders**2, graphs, positions, b"&")


def decode(chunk: Chunk, settings: Settings) -> Batch:
    lines = sixbit.parse(chunk, b"&", settings)
    graphs, positions = sixbit.read_matrix(chunk, lines, lines.orders**2, settings)
    batch = sixbit.from_edges(
        chunk, lines.orders, graphs, *np.divmod(positions, lines.orders[graphs])
    )
    contents = [
        Content(labels=(None, INVERSE) * size or None, was_directed=not size)
        for size in batch.sizes.tolist()
    ]
    return replace(batch, contents=contents)


FORMAT = Format(
    name="digraph6",
    extensions=(".d6",),
    reader=Records(split_lines, decode),
    writer=Writer(encode),
    signature=b">>digraph6<<",
    shape=sixbit.NO_TABLE + rb"\s*&[?-~]* *([\r\n]|$)",
    direction="directed",
)
