"""Our own lossless format: a msgpack record per graph. docs/msgpack.md has the layout in full.

record = ["fgraph", version, CRC-32 of body, body as bin]
body   = [width, degrees, rotation, content]
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import partial
from itertools import pairwise
from typing import Any
from zlib import crc32

import msgpack
import numpy as np

from fgraph.codecs.kit import Batch, Format, Records, Writer
from fgraph.codecs.streams import Chunk, Settings, Source
from fgraph.core.arrays import Ints, bounds, first_true, ints, owners
from fgraph.core.listing import (
    BARE,
    Content,
    Listing,
    Skeleton,
    check_keys,
    content_of,
    edge_name,
    node_name,
    unless_blank,
    unless_consecutive,
)
from fgraph.core.messages import FGraphError, FormatError, LabelError, Limits, brief, check_limit
from fgraph.core.values import INVERSE, MAX_ROWS, NO_META, FrozenDict, packing

NAME, VERSION = "fgraph", 1
_START = re.compile(rb"[\x92-\x9f]\xa6fgraph")
# A body past 64 KiB states its length, and need not be copied into an Unpacker to be measured.
_LARGE = re.compile(rb"(?s)\x94\xa6fgraph\x01(?:\xce....|\xcd..|\xcc.|[\0-\x7f])\xc6(....)")
_BODY_START = re.compile(rb"\x94([\1\2\4])")
_BIN = re.compile(rb"(?s)\xc4.|\xc5..|\xc6....")
_SMALL_RECORD = 1 << 16  # These are held to the limits a batch at a time, once decoded.
_FIELDS = {"node_labels", "keys", "labels", "meta", "node_ids", "edge_ids", "issued"}


def encode(batch: Batch, settings: Settings) -> bytes:
    halves = 2 * batch.sizes
    widths = np.select([halves <= 0xFF, halves <= 0xFFFF], [1, 2], 4)
    rotation = batch.local_halves(batch.skeleton.rotation)
    columns = {
        width: [
            column.astype(f"<u{width}").tobytes() for column in (batch.skeleton.degrees, rotation)
        ]
        for width in set(widths.tolist())
    }
    contents = [None] * len(batch) if batch.contents is None else map(_flat_content, batch)
    extents = pairwise(batch.node_bounds.tolist()), pairwise(batch.half_bounds.tolist())
    pack, records = packing.packer(), []
    for w, (a, b), (c, d), content in zip(widths.tolist(), *extents, contents):
        degrees, rotations = columns[w]
        body = pack((w, degrees[a * w : b * w], rotations[c * w : d * w], content))
        if len(body) >> 32:
            raise FormatError("msgpack cannot hold a graph of more than 4 GiB; use a Store")
        records.append(pack((NAME, VERSION, crc32(body), body)))
    return b"".join(records)


def _flat_content(listing: Listing) -> dict[str, Any] | None:
    content = content_of(listing)
    node, edge = partial(node_name, listing), partial(edge_name, listing)
    fields: dict[str, Any] = {}
    if labels := content.node_labels:
        fields["node_labels"] = packing.flatten_column(labels, lambda v: f"node {node(v)}")
    if keys := content.keys:
        fields["keys"] = packing.flatten_column(keys, lambda v: f"the key of node {node(v)}")
    if labels := content.labels:
        fields["labels"] = packing.flatten_pairs(labels, lambda h: f"the edge from {edge(h // 2)}")
    if content.was_directed:
        fields["labels"] = [None, False]  # Each of its no edges is an arc.
    if content.meta:
        fields["meta"] = packing.flatten_meta(content.meta)
    for name, ids in ("node_ids", content.node_ids), ("edge_ids", content.edge_ids):
        if ids is not None:
            fields[name] = ids.astype("<u4").tobytes()
    if content.issued:
        fields["issued"] = content.issued
    return fields or None


def split(source: Source) -> Iterator[Chunk]:
    while source.peek(1):
        if large := _LARGE.match(bytes(source.data[:24])):
            yield source.take_declared(large.end() + int.from_bytes(large[1]))
        elif len(edges := _whole_records(source.data)) > 1:
            yield source.take(source.chunk(edges))
        elif source.peek(8) and not _START.match(source.data):
            raise source.error("not an fgraph record")
        elif not source.more() and len(_whole_records(source.data)) == 1:
            raise source.truncated(", or the record's length is damaged")


def _whole_records(data: bytearray) -> list[int]:
    unpacker = msgpack.Unpacker(max_buffer_size=0)
    edges = [0]
    try:
        unpacker.feed(data)
        while _START.match(data, edges[-1]):
            unpacker.skip()
            edges.append(unpacker.tell())
    except (ValueError, msgpack.UnpackException):
        pass  # The record may be whole when more has arrived.
    return edges


def decode(chunk: Chunk, settings: Settings) -> Batch:
    bodies = []
    contents: list[Content] = []
    try:
        for record in chunk.records():
            if len(record) > _SMALL_RECORD:
                _check_declared_counts(record, settings.limits)
            width, node_bytes, half_bytes, fields = body = _body(record)
            bodies.append(body)
            order, size = len(node_bytes) // width, len(half_bytes) // width // 2
            if len(record) > _SMALL_RECORD:  # Again, in case it was packed in an unusual way.
                check_limit(settings.limits, "max_nodes", order)
                check_limit(settings.limits, "max_edges", size)
            contents.append(
                BARE if fields is None else _content(fields, order, size, settings.limits)
            )
    except FormatError as error:
        raise error.at(**chunk.place(len(contents))) from None
    except FGraphError as error:
        raise chunk.error(len(contents), str(error)) from None

    (degrees, orders), (rotation, halves) = _column(bodies, 1), _column(bodies, 2)
    graph_of, half_bounds = owners(halves), bounds(halves)
    if (at := first_true(np.diff(bounds(degrees)[bounds(orders)]) != halves)) is not None:
        raise chunk.error(at, "the degrees do not add up to the number of half-edges")
    if (at := first_true(rotation >= halves[graph_of])) is not None:
        raise chunk.error(graph_of[at], f"half-edge {rotation[at]} is out of range")
    rotation += half_bounds[graph_of]
    if (at := first_true(np.bincount(rotation, minlength=len(rotation)) != 1)) is not None:
        raise chunk.error(graph_of[at], "the rotation does not list each half-edge once")
    bare = all(content is BARE for content in contents)
    skeleton = Skeleton.from_rotation(degrees, rotation)
    return Batch(skeleton, orders, halves // 2, chunk.numbers, None if bare else contents)


def _check_declared_counts(record: bytes, limits: Limits) -> None:
    """Hold a large record to the limits before unpacking it, which takes two more copies."""
    large = _LARGE.match(record)
    start = large and _BODY_START.match(record, large.end())
    if not start:
        return
    width, at = ord(start[1]), start.end()
    for limit, entries in ("max_nodes", 1), ("max_edges", 2):
        if not (column := _BIN.match(record, at)):
            return
        length = int.from_bytes(column[0][1:])
        if (at := column.end() + length) > len(record):
            return  # That is damage, which the checksum will show.
        check_limit(limits, limit, length // width // entries)


def _body(record: bytes) -> tuple[int, bytes, bytes, Any]:
    match body := packing.unsealed(record, NAME, VERSION):
        case (1 | 2 | 4 as width, bytes() as degrees, bytes() as rotation, dict() | None):
            if type(width) is int and not (len(degrees) % width or len(rotation) % (2 * width)):
                return body  # type: ignore[no-any-return]
    raise FormatError("the record's body is not [width, degrees, rotation, content]")


def _column(bodies: list[Any], field: int) -> tuple[Ints, Ints]:
    """One field of all the bodies, joined, and how many entries each gave."""
    counts = ints([len(body[field]) // body[0] for body in bodies])
    if len({body[0] for body in bodies}) == 1:
        joined = np.frombuffer(b"".join([body[field] for body in bodies]), f"<u{bodies[0][0]}")
    else:
        joined = np.concatenate([np.frombuffer(body[field], f"<u{body[0]}") for body in bodies])
    return joined.astype(np.intp), counts


def _content(fields: dict[str, Any], order: int, size: int, limits: Limits) -> Content:
    if unknown := fields.keys() - _FIELDS:
        raise FormatError(f"unknown field {brief(min(unknown, key=str))}")
    node_labels = packing.revive_column(fields.get("node_labels"), order, limits)
    keys = packing.revive_column(fields.get("keys"), order, limits)
    check_keys(keys)
    match fields.get("labels", (None, None)), fields.get("issued", (order, size)):
        case (first, second), (int(nodes), int(edges)) if max(nodes, 2 * edges) <= MAX_ROWS:
            labels = packing.revive_pairs(first, second, size, limits)
        case _:
            raise FormatError("the field 'labels' or 'issued' is malformed")
    if any(label is INVERSE for label in node_labels):
        raise LabelError("a node is labelled INVERSE")
    if any(a is INVERSE and b is INVERSE for a, b in zip(labels[::2], labels[1::2])):
        raise LabelError("both halves of an edge are labelled INVERSE")
    meta = packing.revive(fields["meta"], limits) if "meta" in fields else NO_META
    if type(meta) is not FrozenDict:
        raise FormatError("the field 'meta' is not a mapping")
    return Content(
        unless_blank(node_labels),
        unless_blank(keys),
        unless_blank(labels),
        meta,
        _ids(fields.get("node_ids"), order, nodes),
        _ids(fields.get("edge_ids"), size, edges),
        None if (nodes, edges) == (order, size) else (int(nodes), int(edges)),
        second is False and not size,
    )


def _ids(data: Any, count: int, issued: int) -> Ints | None:
    if data is None and count <= issued:
        return None
    if type(data) is bytes and len(data) == 4 * count:
        ids = np.frombuffer(data, "<u4").astype(np.intp)
        if (np.diff(ids, prepend=-1, append=issued) > 0).all():
            return unless_consecutive(ids)
    raise FormatError("the IDs are not one per item, ascending, and below the count issued")


FORMAT = Format(
    name="msgpack",
    extensions=(".msgpack", ".mpk"),
    reader=Records(split, decode),
    writer=Writer(encode),
    signature=_START.pattern,
    rotation="any",
    direction="mixed",
    labels="all",
    binary=True,
    has_typed_keys=True,
)
