"""From a file to batches of listings."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from itertools import chain, islice

from fgraph.codecs import registry
from fgraph.codecs.kit import Batch, Format, Records
from fgraph.codecs.pipeline import archives
from fgraph.codecs.pipeline.detection import detect, doubt_table
from fgraph.codecs.pipeline.options import keyed_by_attribute, warn_of_idle_options
from fgraph.codecs.streams import Chunk, File, Settings, Source, opened
from fgraph.core.listing import Listing
from fgraph.core.messages import FormatError, Option, counted


@contextmanager
def open_graphs(
    file: File, name: str | None, settings: Settings
) -> Iterator[tuple[Format, Source]]:
    """Open a file, and settle its format."""
    with ExitStack() as stack:
        source = stack.enter_context(opened(file, settings))
        if archives.is_archive(source):
            source = stack.enter_context(archives.member_of(source))
        format = detect(source) if name is None else registry.named(name)
        if name is not None and format.is_text_table:
            doubt_table(source)
        warn_of_idle_options(format, source)
        yield format, source


def batches(format: Format, source: Source) -> Iterator[Batch]:
    if isinstance(format.reader, Records):
        for chunk in chunks(format.reader, source):
            yield from decoded(format.reader, chunk, source.settings)
        return
    start, stop, _ = source.settings.select.indices(sys.maxsize)
    try:
        for listing in islice(format.reader.read(source), stop):
            source.graphs += 1
            if not source.offset and not source.data:
                note = f"{source.name} is empty, and was read as a graph of nothing"
                source.settings.warn("empty", note)
            if source.graphs > start:
                listing = keyed_by_attribute(listing, format, source.settings)
                yield Batch.of([listing], [source.graphs])
    except FormatError as error:
        raise error.at(graph=source.graphs + 1 if format.many else None) from None


def only_listing(format: Format, source: Source) -> Listing:
    found = list(islice(chain.from_iterable(batches(format, source)), 2))
    if len(found) != 1:
        many = f"holds more than one graph; read_all reads them, and {Option('select')} picks one"
        raise FormatError(many if found else "holds no graph")
    return found[0]


def chunks(reader: Records, source: Source) -> Iterator[Chunk]:
    """The records that are selected. Those before are not decoded, and those after not read."""
    start, stop, _ = source.settings.select.indices(sys.maxsize)
    seen = 0
    for chunk in reader.split(source):
        if part := chunk.part(max(start - seen, 0), min(stop - seen, len(chunk))):
            yield part
        if (seen := seen + len(chunk)) >= stop:
            return
    if start and seen <= start:
        source.settings.warn(
            "select", f"nothing is selected: the file has only {counted(seen, 'graph')}"
        )


def decoded(reader: Records, chunk: Chunk, settings: Settings) -> Iterator[Batch]:
    """A chunk's graphs up to the first that is damaged, and then the error about that one.

    A decoder works on all its records at once, so it may name any damaged one.
    """
    try:
        batch = reader.decode(chunk, settings)
        chunk.check(settings.limits, "max_nodes", batch.orders)
        chunk.check(settings.limits, "max_edges", batch.sizes)
    except FormatError as error:
        record = chunk.numbers.index(error.graph or chunk.numbers[0])
        if record:
            yield from decoded(reader, chunk.part(0, record), settings)
        raise error.at(**chunk.place(record)) from None
    yield from batch.parts()
