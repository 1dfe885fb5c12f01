"""Converting a file while keeping only the first graph of each isomorphism class."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import closing
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from fgraph.codecs.kit import Batch, Format
from fgraph.codecs.pipeline.classes import abstract_keys, embedding_keys, first_halves
from fgraph.codecs.pipeline.reading import open_graphs, worked_through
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
from fgraph.core.values import INVERSE


class Sameness(NamedTuple):
    """What makes two graphs the same."""

    abstract: bool = False  # Otherwise their embeddings are compared, if the file has any.
    mirror: bool = True
    outer_face: bool = False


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
            kept = _Sieve(sameness, opened.format, settings).firsts(keyed)
            return write_encoded(
                wanted, (encoded(wanted, batch, writing) for batch in kept), target
            )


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


class _Sieve:
    """A sieve remembers the classes that it has seen, and signs that another sameness was meant."""

    def __init__(self, sameness: Sameness, format: Format, settings: Settings) -> None:
        self._sameness, self._settings = sameness, settings
        self._seen: set[bytes] = set()
        self._has_dropped = self._has_disk = self._has_choice = False
        self._may_be_disks = not (sameness.abstract or sameness.outer_face)
        self._may_be_abstract = not sameness.abstract and format.rotation == "any"

    def firsts(self, keyed: Iterable[tuple[Batch, list[bytes]]]) -> Iterator[Batch]:
        seen = self._seen
        for batch, keys in keyed:
            kept = []
            for at, key in enumerate(keys):
                if key not in seen:
                    seen.add(key)
                    kept.append(at)
            self._review(batch, kept)
            if kept:
                yield batch.only(ints(kept))
        if self._may_be_abstract and self._has_choice and len(seen) > 1:
            self._settings.warn(
                "abstract",
                "embeddings were compared, but their rotations seem to be only the order of the "
                f"edges; {Option('abstract', True)} compares the graphs",
            )
        if self._may_be_disks and self._has_disk and self._has_dropped:
            self._settings.warn(
                "outer face",
                "these look like triangulations of a disk, and some were dropped that may differ "
                f"in their outer face; {Option('outer_face', True)} keeps those",
            )

    def _review(self, batch: Batch, kept: list[int]) -> None:
        if len(kept) < len(batch):
            self._has_dropped = True
            self._warn_of_labels(batch, kept)
        if self._may_be_abstract:
            self._may_be_abstract = batch.skeleton.is_in_order_of_adding
            self._has_choice |= bool((batch.degrees > 2).any())
        if self._may_be_disks and (batch.sizes != 3 * batch.orders - 6).any():
            faces = batch.skeleton.faces
            sizes = np.bincount(faces)
            sizes[faces[first_halves(batch)]] = 0
            self._has_disk, self._may_be_disks = True, bool(np.isin(sizes, [0, 3]).all())

    def _warn_of_labels(self, batch: Batch, kept: list[int]) -> None:
        if batch.contents is None or "unique" in self._settings.warned:
            return
        counted = [None, INVERSE] if self._sameness.abstract else [None]
        for at in set(range(len(batch))).difference(kept):
            content = batch.contents[at]
            ignored = (x for x in content.labels or () if all(x is not each for each in counted))
            if content.node_labels or any(True for _ in ignored):
                what = "labels" if self._sameness.abstract else "direction or labels"
                self._settings.warn("unique", f"graphs that differ only in {what} are dropped")
                return
