"""From a file to batches of listings."""

from __future__ import annotations

import io
from collections.abc import Iterator
from contextlib import contextmanager

from fgraph.codecs import registry
from fgraph.codecs.batch import Batch
from fgraph.codecs.registry import Format
from fgraph.codecs.settings import Settings
from fgraph.codecs.source import BLOCK, Chunk, File, Source, opened
from fgraph.core.arrays import first_true
from fgraph.core.errors import FormatError

_NODES_PER_BATCH = 1 << 20
_LONGEST_HEADER = 18


@contextmanager
def reading(file: File, name: str | None, settings: Settings) -> Iterator[tuple[Format, Source]]:
    """Open a file, and settle its format."""
    with opened(file, settings) as source:
        yield detect(source) if name is None else registry.named(name), source


def batches(format: Format, source: Source) -> Iterator[Batch]:
    for chunk in format.codec.split(source):
        yield from decoded(format, chunk, source.settings)


def decoded(format: Format, chunk: Chunk, settings: Settings) -> Iterator[Batch]:
    """A chunk's graphs up to the first that is damaged, and then the error about that one.

    A decoder works on all its records at once, so it may name any damaged one.
    """
    try:
        batch: Batch = format.codec.decode(chunk, settings)
        for limit, counts in ("max_nodes", batch.orders), ("max_edges", batch.sizes):
            if (at := first_true(counts > getattr(settings.limits, limit))) is not None:
                settings.limits.check(limit, int(counts[at]), **chunk.place(at))
    except FormatError as error:
        record = chunk.numbers.index(error.graph or chunk.numbers[0])
        if record:
            yield from decoded(format, chunk.part(0, record), settings)
        raise error.at(**chunk.place(record)) from None
    yield from batch.parts(batch.orders, _NODES_PER_BATCH)


def detect(source: Source) -> Format:
    """Go by the content's header, else by the extension, else by which formats can read it."""
    while not (format := registry.by_header(source.data)) and len(source.data) < _LONGEST_HEADER:
        if not source.more():
            break
    if format := format or registry.by_extension(source.name):
        return format
    if not source.data:
        return registry.MSGPACK  # No graphs, as in any format of records.
    source.peek(BLOCK)
    alike = [format for format in registry.FORMATS if _can_start(format, bytes(source.data))]
    if len(alike) != 1:
        doubt = f": it could be {' or '.join(f.name for f in alike)}" if alike else ""
        raise FormatError(f"cannot tell the format{doubt}; name it with --from (or format=)")
    return alike[0]


def _can_start(format: Format, head: bytes) -> bool:
    """Whether `head` holds a graph of this format, and no damage but for being cut off."""
    source = Source(io.BytesIO(head), "", Settings(quiet=True))
    count = 0
    try:
        for batch in batches(format, source):
            count += len(batch)
    except FormatError as error:
        return count > 0 and error.cause.startswith("truncated")
    return count > 0
