"""Writing a table of edges together with its table of nodes."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain, islice

from fgraph.codecs import registry
from fgraph.codecs.kit import Batch, Format
from fgraph.codecs.pipeline.conditions import unless_none
from fgraph.codecs.pipeline.writing import encoded, write_encoded
from fgraph.codecs.streams import File, Settings, created, is_same_file, name_of
from fgraph.core.messages import FormatError, Option


def write_with_nodes(
    format: Format, batches: Iterator[Batch], target: File, nodes: File, settings: Settings
) -> int:
    """Neither file appears unless both can be written."""
    own = registry.by_extension(name_of(nodes)) or format
    if not (format.is_table and own.writer and own.writer.encode_nodes):
        other = own if format.is_table else format
        raise FormatError(f"{Option('to_nodes')} is for tables, and {other.name} is none")
    if is_same_file(target, nodes):
        raise FormatError("the table of nodes needs a file of its own", file=name_of(nodes))
    first = list(islice(batches, 1))
    with created(nodes) as write:
        write(own.writer.encode_nodes(first[0], settings) if first else b"")
        pieces = (encoded(format, batch, settings) for batch in chain(first, batches))
        return write_encoded(format, unless_none(pieces, format, settings), target)
