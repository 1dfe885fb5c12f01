"""What `unique` takes to be the same, and the signs in a file that something else was meant."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from fgraph.codecs.kit import Batch, Format
from fgraph.codecs.pipeline.classes import first_halves
from fgraph.codecs.pipeline.conditions import has_accidental_rotation
from fgraph.codecs.streams import Settings
from fgraph.core.messages import Option
from fgraph.core.values import INVERSE
from fgraph.measures import INVARIANTS


class Sameness(NamedTuple):
    """What makes two graphs the same."""

    abstract: bool = False  # Otherwise their embeddings are compared, if the file has any.
    mirror: bool = True
    outer_face: bool = False


class Review:
    """A review is shown each batch with the graphs that are kept, and warns by the end."""

    def __init__(
        self, sameness: Sameness, found: Format, wanted: Format, settings: Settings
    ) -> None:
        self._sameness, self._settings, by_embedding = sameness, settings, not sameness.abstract
        self._may_be_accidents = self._is_all_in_order = by_embedding and found.rotation == "any"
        self._may_be_disks = by_embedding and not sameness.outer_face
        self._loses_rotations = by_embedding and wanted.rotation == "none"
        self._has_accident = self._has_choice = self._has_disk = self._has_dropped = False

    def add(self, batch: Batch, kept: list[int]) -> None:
        if len(kept) < len(batch):
            self._has_dropped = True
            self._warn_of_labels(batch, kept)
        if self._may_be_accidents and not self._has_accident:
            self._is_all_in_order &= batch.skeleton.is_in_order_of_adding
            self._has_accident = has_accidental_rotation(batch)
        if (self._is_all_in_order or self._loses_rotations) and not self._has_choice:
            is_loose = INVARIANTS["connectivity"].column(batch, 3) < 3
            self._has_choice = bool((is_loose & (INVARIANTS["max_degree"].column(batch) > 2)).any())
        if self._may_be_disks and (batch.sizes != 3 * batch.orders - 6).any():
            sizes = np.bincount(batch.skeleton.faces)
            sizes[batch.skeleton.faces[first_halves(batch)]] = 0
            self._has_disk = True
            self._may_be_disks = bool(
                batch.degrees.min(initial=2) > 1 and np.isin(sizes, [0, 3]).all()
            )

    def finish(self, classes: int) -> None:
        doubt = None
        if self._has_accident or (self._is_all_in_order and self._has_choice):
            doubt = "some rotations seem to be only the order of the edges"
        elif self._loses_rotations and self._has_choice:
            doubt = "the output has no rotations, so it may hold isomorphic graphs"
        if doubt and classes > 1:
            advice = f"{Option('abstract', True)} compares the graphs"
            self._settings.warn("abstract", f"embeddings were compared, but {doubt}; {advice}")
        if self._may_be_disks and self._has_disk and self._has_dropped:
            self._settings.warn(
                "outer face",
                "these look like triangulations of a disk, and some were dropped that may differ "
                f"in their outer face; {Option('outer_face', True)} keeps those",
            )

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
