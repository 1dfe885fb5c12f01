"""From a file to batches of listings."""

from __future__ import annotations

import sys
from collections.abc import Callable, Generator, Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from itertools import chain, islice
from typing import Any, NamedTuple, TypeAlias, TypeVar

from fgraph.codecs import registry
from fgraph.codecs.kit import Batch, Document, Format, Records, Tabular
from fgraph.codecs.pipeline import containers
from fgraph.codecs.pipeline.conditions import check_rotations, doubt_rotations, meeting_condition
from fgraph.codecs.pipeline.detection import detect, doubt_table
from fgraph.codecs.pipeline.options import (
    keyed_by_attribute,
    warn_of_idle_options,
    warn_of_other_direction,
)
from fgraph.codecs.streams import Chunk, File, Settings, Source, opened
from fgraph.codecs.tables import (
    GRAPHS,
    Memory,
    Table,
    is_workbook,
    open_table,
    read_graphs,
    remembered,
)
from fgraph.core.listing import Listing
from fgraph.core.messages import FormatError, Option, counted
from fgraph.core.values import NO_META

T = TypeVar("T")
Work: TypeAlias = Callable[[Batch, Settings], T]
"""What is done with each batch of a file. It may be pickled, and called in another process."""


class Opened(NamedTuple):
    """A file whose format is settled. If it is a table, so is its layout."""

    format: Format
    source: Source
    table: Table | None = None
    recalled: Mapping[str, Any] = NO_META  # The options that were taken from a `Memory`.
    sheet: str | None = None  # That of a spreadsheet.


@contextmanager
def open_graphs(
    file: File, name: str | None, settings: Settings, memory: Memory | None = None
) -> Iterator[Opened]:
    """Open a file, and settle its format. `name` is that, if the user has given it."""
    named = None if name is None else registry.named(name)
    with ExitStack() as stack:
        source = stack.enter_context(
            opened(file, replace(settings, format=named.name if named else None))
        )
        if not is_workbook(source) and containers.is_archive(source):
            from fgraph.codecs.pipeline import archives  # zipfile loads slowly.

            source = stack.enter_context(archives.member_of(source))
        if is_workbook(source) or (named and "sheet" in named.options):
            found = _opened_sheet(source, memory or Memory(), stack)
        else:
            found = _opened_file(source, named, memory or Memory())
        if settings.condition is not None:
            check_rotations(settings.condition.invariants, found.format)
        yield found


def _opened_file(source: Source, named: Format | None, memory: Memory) -> Opened:
    format = named or detect(source)
    if named and named.is_text_table:
        doubt_table(source)
    given, found = source.settings, Opened(format, source)
    if isinstance(format.reader, Tabular):
        found = _opened_table(format, source, memory)
    warn_of_idle_options(found.format, source.name, given)
    return found


def _opened_table(format: Format, source: Source, memory: Memory) -> Opened:
    """A table may turn out to be of another kind than its name suggests."""
    options = {name: x for name, x in memory.options.items() if name != "sheet"}
    sample, recalled = remembered.recall(source, memory._replace(options=options))
    table = open_table(source, GRAPHS, sample)
    reader = Tabular(table.layout.kind)
    if format.reader != reader:
        by_delimiter = {" ": "edgelist", "\t": "tsv"}.get(table.layout.delimiter, "csv")
        usual = next(each for each in registry.FORMATS if each.reader == reader)
        format = registry.named(by_delimiter) if usual.is_table else usual
    return Opened(format, source, table, recalled)


def _opened_sheet(file: Source, memory: Memory, stack: ExitStack) -> Opened:
    if not is_workbook(file):
        raise FormatError("this is no spreadsheet")
    format, given = containers.format_of_workbook(file), file.settings
    sheet, source = stack.enter_context(containers.sheet_of(file, memory.options.get("sheet")))
    warn_of_idle_options(format, file.name, replace(given, nodes=source.settings.nodes))
    usable = {x: y for x, y in memory.options.items() if x not in ("delimiter", "encoding")}
    found = _opened_table(format, source, memory._replace(options=usable))
    is_chosen = given.sheet is not None or memory.options.get("sheet") == sheet
    return found._replace(
        format=format,
        sheet=sheet,
        recalled={**found.recalled, **({"sheet": sheet} if is_chosen else {})},
    )


def batches(opened: Opened) -> Iterator[Batch]:
    format, source, table, *_ = opened
    if isinstance(format.reader, Records):
        for chunk in chunks(format.reader, source):
            yield from decoded(format.reader, chunk, source.settings)
    elif isinstance(format.reader, Document):
        yield from selected(opened, format.reader.read(source))
    elif table is not None:
        yield from selected(opened, read_graphs(table))


def worked_through(opened: Opened, work: Work[T], settings: Settings, jobs: int) -> Generator[T]:
    """Yield the result of the work on each batch. Records can be shared among `jobs` processes."""
    if jobs > 1 and isinstance(reader := opened.format.reader, Records):
        from fgraph.codecs.pipeline.workers import in_parallel  # multiprocessing loads slowly.

        return in_parallel(chunks(reader, opened.source), reader, work, settings, jobs)
    return (work(batch, settings) for batch in batches(opened))


def selected(opened: Opened, listings: Iterable[Listing]) -> Iterator[Batch]:
    """Yield those of a document's graphs that the options select, with the keys that they ask."""
    format, source = opened.format, opened.source
    start, stop, _ = source.settings.select.indices(sys.maxsize)
    try:
        for listing in islice(listings, stop):
            source.graphs += 1
            if not source.offset and not source.data:
                note = f"{source.name} is empty, and was read as a graph of nothing"
                source.settings.warn("empty", note)
            if source.graphs > start:
                if opened.table is None:
                    warn_of_other_direction(listing, source.name, source.settings)
                try:
                    listing = keyed_by_attribute(listing, format, source.settings)
                except FormatError as error:
                    raise error.at(graph=source.graphs if format.many else None) from None
                yield from meeting_condition(Batch.of([listing], [source.graphs]), source.settings)
    except FormatError as error:
        raise error.at(graph=source.graphs + 1 if format.many else None) from None


def only_listing(graphs: Iterable[Batch], settings: Settings | None = None) -> Listing:
    found = list(islice(chain.from_iterable(graphs), 2))
    if len(found) != 1:
        many = f"holds more than one graph; read_all reads them, and {Option('select')} picks one"
        none = "holds no graph" + " that meets the condition" * bool(settings and settings.where)
        raise FormatError(many if found else none)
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
    for part in batch.parts():
        if settings.condition is not None:
            doubt_rotations(settings.condition.invariants, part, settings)
        yield from meeting_condition(part, settings)
