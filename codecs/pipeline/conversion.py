"""From one file to another, through listings alone."""

from __future__ import annotations

from contextlib import closing
from functools import partial
from typing import Unpack

from fgraph.codecs.pipeline.conditions import unless_none
from fgraph.codecs.pipeline.paired_tables import write_with_nodes
from fgraph.codecs.pipeline.reading import batches, open_graphs, worked_through
from fgraph.codecs.pipeline.writing import (
    embedding_if_needed,
    encoded,
    target_format,
    write_encoded,
)
from fgraph.codecs.streams import ConvertOptions, File, Settings
from fgraph.core.messages import InvalidError, calling_option


def convert(
    source: File,
    target: File,
    *,
    from_format: str | None = None,
    to_format: str | None = None,
    jobs: int = 1,
    **options: Unpack[ConvertOptions],
) -> int:
    """Write a file's graphs in another format, and return how many. No `Graph` is built.

    With more `jobs`, that many processes share the records of a file, and give the same bytes.
    """
    if jobs < 1:
        raise InvalidError(f"jobs must be at least 1, not {jobs}")
    with calling_option("format", "to_format"):
        wanted, settings = target_format(target, to_format), Settings(**options)
    with (
        calling_option("format", "from_format"),
        open_graphs(source, from_format, settings) as opened,
    ):
        settings = embedding_if_needed(opened.format, wanted, settings)
        if settings.to_nodes is not None:
            graphs = batches(opened)
            return write_with_nodes(wanted, graphs, target, settings.to_nodes, settings)
        pieces = worked_through(opened, partial(encoded, wanted), settings, jobs)
        with closing(pieces):
            return write_encoded(wanted, unless_none(pieces, wanted, settings), target)
