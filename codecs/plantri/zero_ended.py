"""Records of a node count and lists that each end in a zero, as in planar_code and multi_code.

Entries take one byte, or two if the record starts with a zero byte, or four if with three.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from fgraph.codecs.kit import Decode
from fgraph.codecs.streams import BLOCK, WINDOW, Chunk, Settings, Source
from fgraph.core.arrays import Ints, bounds, first_true, owners
from fgraph.core.messages import FormatError, check_limit

NARROW = "u1"  # The hint of a chunk whose entries take one byte.


class Lists(NamedTuple):
    """Graph i has the next `orders[i]` nodes, and node v the next `lengths[v]` of `listed`."""

    orders: Ints
    lengths: Ints
    listed: Ints  # Nodes, counted from 0 within their graph.


@dataclass(frozen=True, kw_only=True)
class Layout:
    header: re.Pattern[bytes]
    byte_orders: Mapping[bytes | None, str]  # Those to try after each header, and after none.
    unlisted: int  # How many nodes at the end have no list.
    entries_per_edge: int

    def encode(self, lists: Lists, byte_order: str) -> bytes:
        orders, lengths, listed = lists
        node_bounds, stops = bounds(orders), bounds(lengths + 1)
        closed = stops[1:] + owners(orders) * (1 - self.unlisted)  # Where each list's zero stands.
        records = stops[node_bounds] + np.arange(len(orders) + 1) * (1 - self.unlisted)
        is_listed = np.ones(records[-1] + 1, np.bool_)
        is_listed[records] = is_listed[closed] = False
        narrow = orders.max() <= 0xFF
        entries = np.zeros(records[-1], np.uint8 if narrow else np.uint32)
        entries[records[:-1]] = orders
        entries[is_listed[:-1]] = listed + 1
        if narrow:
            return entries.tobytes()
        widths = np.select([orders <= 0xFF, orders <= 0xFFFF], [1, 2], 4).tolist()
        return b"".join(
            bytes(width - 1) + entries[start:stop].astype(f"{byte_order}u{width}").tobytes()
            for width, (start, stop) in zip(widths, pairwise(records.tolist()))
        )

    def lists(self, chunk: Chunk, settings: Settings) -> Lists:
        """What stands in a chunk from `split`: narrow records, or a single wide one."""
        width = np.dtype(chunk.hint).itemsize
        body = memoryview(chunk.data)[chunk.starts[0] + width - 1 : chunk.stops[-1]]
        entries = np.frombuffer(body, chunk.hint)
        counts: Ints = chunk.starts - chunk.starts[0]
        orders = entries[counts].astype(np.intp)
        record_entries = (chunk.stops - chunk.starts - width + 1) // width
        listed = record_entries - 1 - (orders - self.unlisted)
        chunk.check(settings.limits, "max_edges", listed // self.entries_per_edge)

        is_listed = entries != 0
        zeros = np.flatnonzero(~is_listed)
        is_listed[counts] = False
        # Take away the zeros and counts before each zero, to leave how many are listed before it.
        before = zeros - np.arange(len(zeros)) - owners(orders - self.unlisted) - 1
        lengths = np.diff(before, prepend=0)
        if self.unlisted:
            lengths = np.insert(lengths, np.cumsum(orders - 1), 0)
        return Lists(orders, lengths, entries[is_listed].astype(np.intp) - 1)

    def split(self, source: Source, decode: Decode) -> Iterator[Chunk]:
        """`decode` tells in which byte order a wide record is valid, if there is a choice."""
        byte_orders = self.byte_orders[None]
        while source.peek(1):
            if header := source.skip_header(self.header):
                byte_orders = self.byte_orders[header]
                if byte_orders not in self.byte_orders[None]:
                    source.verbatim = False  # The file cannot be read from here without its start.
            elif source.data[0] == 0:
                yield self._wide_record(source, byte_orders, decode)
            elif (stop := self._narrow_stop(source)) > WINDOW:
                yield source.take(source.chunk([0, stop], NARROW))
            else:
                yield source.take(source.chunk(self._narrow_records(source.data[:WINDOW]), NARROW))

    def _narrow_stop(self, source: Source) -> int:
        """Read on to the end of the narrow record at the front."""
        order, stop = source.data[0], 1
        for _ in range(order - self.unlisted):
            while (zero := source.data.find(0, stop)) < 0:
                if not source.more():
                    raise source.truncated(f" of {order} nodes")
            stop = zero + 1
        return stop

    def _narrow_records(self, data: bytearray) -> list[int]:
        """Where the narrow records at the front start, and where the last whole one stops."""
        after_zero = (np.flatnonzero(np.frombuffer(data, np.uint8) == 0) + 1).data
        edges, at, zeros, unlisted = [0], 0, 0, self.unlisted
        try:
            while order := data[at]:
                # A graph on 62 nodes starts with ">" too, but no neighbour in it can be a letter.
                if order == 62 and self.header.match(data, at):
                    break
                zeros += order - unlisted
                at = after_zero[zeros - 1] if order > unlisted else at + 1
                edges.append(at)
        except IndexError:
            pass
        return edges

    def _wide_record(self, source: Source, byte_orders: str, decode: Decode) -> Chunk:
        """Cut off the record at the front, in whichever byte order makes it valid."""
        width = 4 if source.peek(3) and not any(source.data[:3]) else 2
        start = 2 * width - 1
        if not source.peek(start):
            raise source.truncated()
        counts = {
            kind: int(np.frombuffer(source.data[width - 1 : start], kind)[0])
            for kind in (f"{byte_order}u{width}" for byte_order in byte_orders)
        }
        # The likelier count is one that needs this width, and then the smaller.
        kinds = sorted(counts, key=lambda kind: (counts[kind] < 16**width, counts[kind]))
        errors = []
        for kind in kinds:
            try:
                chunk = source.chunk([0, self._wide_stop(source, start, kind, counts[kind])], kind)
                if len(kinds) > 1:
                    decode(chunk, Settings(limits=source.settings.limits, quiet=True))
                return source.take(chunk)
            except FormatError as error:
                errors.append(error)
        raise errors[0]

    def _wide_stop(self, source: Source, at: int, kind: str, order: int) -> int:
        if order == 0:
            raise source.error("the node count is 0")
        place = {"graph": source.graphs + 1, "offset": source.offset}
        check_limit(source.settings.limits, "max_nodes", order, **place)
        width, left = np.dtype(kind).itemsize, order - self.unlisted
        while left:
            count = min((len(source.data) - at) // width, 8 * order + at, BLOCK)
            if not count and not source.more():
                raise source.truncated(f" of {order:,} nodes")
            entries = np.frombuffer(source.data[at : at + count * width], kind)
            zeros = np.flatnonzero(entries == 0)[:left]
            left -= len(zeros)
            entries = entries if left else entries[: zeros[-1] + 1]
            if (wrong := first_true(entries > order)) is not None:
                raise source.error(f"the neighbour {entries[wrong]} is out of range 1 to {order}")
            at += len(entries) * width
        return at
