"""planar_code: the node count n, then for each node 1..n its neighbours clockwise and a zero."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import partial

from fgraph.codecs.kit import Batch, Format, Records, Writer
from fgraph.codecs.plantri.neighbors import assemble, faithful
from fgraph.codecs.plantri.rows import read_planar_code
from fgraph.codecs.plantri.zero_ended import NARROW, Layout, Lists
from fgraph.codecs.streams import Chunk, Settings, Source
from fgraph.core.listing import Skeleton

_LAYOUT = Layout(
    header=re.compile(rb">>planar_code( le| be)?<<"),
    # Where the header does not say, nauty and CaGe differ.
    byte_orders={
        None: "><",
        b">>planar_code<<": "><",
        b">>planar_code le<<": "<",
        b">>planar_code be<<": ">",
    },
    unlisted=0,
    entries_per_edge=2,
)


def encode(batch: Batch, settings: Settings) -> bytes:
    batch = faithful(batch, "planar_code", settings)
    neighbors = batch.local_nodes(batch.skeleton.neighbors)
    return _LAYOUT.encode(Lists(batch.orders, batch.skeleton.degrees, neighbors), ">")


def split(source: Source) -> Iterator[Chunk]:
    return _LAYOUT.split(source, decode)


def decode(chunk: Chunk, settings: Settings) -> Batch:
    if chunk.hint == NARROW and (small := read_planar_code(chunk.data, chunk.starts)):
        return Batch.of_rows(*small, chunk.numbers, partial(_skeleton, chunk, settings))
    return _assembled(chunk, settings)


def _assembled(chunk: Chunk, settings: Settings) -> Batch:
    return assemble(chunk, *_LAYOUT.lists(chunk, settings), settings)


def _skeleton(chunk: Chunk, settings: Settings) -> Skeleton:
    return _assembled(chunk, settings).skeleton


FORMAT = Format(
    name="planar_code",
    extensions=(".pc", ".plc", ".planar_code"),
    reader=Records(split, decode),
    writer=Writer(encode, header=b">>planar_code<<"),
    signature=_LAYOUT.header.pattern,
    shape=b"",
    rotation="plane",
    binary=True,
)
