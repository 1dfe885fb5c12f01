"""From one file to another, through listings alone."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import closing
from dataclasses import replace
from functools import partial
from hashlib import blake2b
from typing import Unpack

from fgraph.codecs.kit import Batch, Format
from fgraph.codecs.pipeline.paired_tables import write_with_nodes
from fgraph.codecs.pipeline.reading import batches, open_graphs, worked_through
from fgraph.codecs.pipeline.writing import embedded, encoded, target_format, write_encoded
from fgraph.codecs.streams import ConvertOptions, File, Settings
from fgraph.core.arrays import ints
from fgraph.core.messages import InvalidError, calling_option
from fgraph.planar.numbering import codes_of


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
        settings = _embedding(opened.format, wanted, settings)
        if settings.to_nodes is not None:
            graphs = batches(opened)
            return write_with_nodes(wanted, graphs, target, settings.to_nodes, settings)
        pieces = worked_through(opened, partial(encoded, wanted), settings, jobs)
        with closing(pieces):
            return write_encoded(wanted, pieces, target)


def _embedding(found: Format, wanted: Format, settings: Settings) -> Settings:
    """A source with no rotation has none worth keeping, so one is found for a plane format."""
    needed = found.rotation == "none" and wanted.rotation == "plane" and not settings.any_genus
    return replace(settings, embed=True) if needed else settings


def unique(
    source: File, target: File, formats: tuple[str | None, str], mirror: bool, settings: Settings
) -> int:
    """Convert, keeping only the first of each class of isomorphic embeddings."""
    wanted = target_format(target, formats[1])
    seen: set[bytes] = set()

    def firsts(batch: Batch) -> Iterator[int]:
        codes = codes_of(batch.skeleton, batch.orders.tolist(), batch.half_bounds.tolist(), mirror)
        for at, code in enumerate(codes):
            digest = blake2b(code, digest_size=16).digest()
            if digest not in seen:
                seen.add(digest)
                yield at
            elif batch.contents and (batch.contents[at].labels or batch.contents[at].node_labels):
                settings.warn(
                    "unique", "graphs that differ only in direction or labels are dropped"
                )

    with open_graphs(source, formats[0], settings) as opened:
        embed = settings.embed or opened.format.rotation == "none"
        given = (embedded(batch, settings) if embed else batch for batch in batches(opened))
        kept = (batch.only(ints(graphs)) for batch in given if (graphs := list(firsts(batch))))
        return write_encoded(wanted, (encoded(wanted, batch, settings) for batch in kept), target)
