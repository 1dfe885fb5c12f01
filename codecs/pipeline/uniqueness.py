"""Converting a file while keeping only the first graph of each isomorphism class."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import closing
from dataclasses import replace
from functools import partial

from fgraph.codecs.kit import Batch, Format
from fgraph.codecs.pipeline.classes import abstract_keys, embedding_keys
from fgraph.codecs.pipeline.conditions import unless_none
from fgraph.codecs.pipeline.reading import open_graphs, worked_through
from fgraph.codecs.pipeline.sameness import Review, Sameness
from fgraph.codecs.pipeline.writing import (
    embedded,
    embedding_if_needed,
    encoded,
    target_format,
    write_encoded,
)
from fgraph.codecs.streams import File, Settings
from fgraph.core.arrays import ints
from fgraph.core.messages import FormatError, Option

__all__ = ["Sameness", "unique"]


def unique(
    source: File,
    target: File,
    formats: tuple[str | None, str],
    sameness: Sameness,
    settings: Settings,
    jobs: int = 1,
) -> int:
    wanted = target_format(target, formats[1])
    with open_graphs(source, formats[0], settings) as opened:
        sameness = _as_possible(sameness, opened.format, settings)
        writing = embedding_if_needed(opened.format, wanted, settings)
        if opened.format.rotation == "none" and wanted.rotation != "none" and not writing.embed:
            writing = replace(writing, embed=True, any_genus=True)
        with closing(worked_through(opened, partial(_keyed, sameness), settings, jobs)) as keyed:
            kept = _firsts(keyed, Review(sameness, opened.format, wanted, settings))
            pieces = (encoded(wanted, batch, writing) for batch in kept)
            return write_encoded(wanted, unless_none(pieces, wanted, settings), target)


def _as_possible(sameness: Sameness, format: Format, settings: Settings) -> Sameness:
    if not sameness.abstract and format.rotation != "none":
        return sameness
    why = f"with {Option('abstract', True)}" if sameness.abstract else f"in {format.name}"
    if sameness.outer_face:
        raise FormatError(f"{Option('outer_face', True)} needs rotations, and there are none {why}")
    if not sameness.mirror:
        settings.warn("mirror", f"{Option('mirror', False)} does not apply: {why} nothing has one")
    return Sameness(abstract=True)


def _keyed(sameness: Sameness, batch: Batch, settings: Settings) -> tuple[Batch, list[bytes]]:
    if sameness.abstract:
        return batch, abstract_keys(batch)
    batch = embedded(batch, settings) if settings.embed else batch
    return batch, embedding_keys(batch, sameness.mirror, sameness.outer_face)


def _firsts(keyed: Iterable[tuple[Batch, list[bytes]]], review: Review) -> Iterator[Batch]:
    seen: set[bytes] = set()
    for batch, keys in keyed:
        kept = []
        for at, key in enumerate(keys):
            if key not in seen:
                seen.add(key)
                kept.append(at)
        review.add(batch, kept)
        if kept:
            yield batch.only(ints(kept))
    review.finish(len(seen))
