"""The option `where`, and what else a file has to have before its graphs can be measured."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

import numpy as np

from fgraph.codecs.kit import Batch, Format
from fgraph.codecs.streams import Settings
from fgraph.core.messages import FormatError, Option

if TYPE_CHECKING:
    from fgraph.measures import Invariant


def check_rotations(invariants: Iterable[Invariant], format: Format) -> None:
    """Refuse to count the faces of graphs that have no rotation."""
    names = [invariant.name for invariant in invariants if invariant.needs_rotation]
    if names and format.rotation == "none":
        raise FormatError(
            f"{names[0]} is a property of a rotation, and {format.name} has none; first convert "
            f"the file to planar_code, with {Option('where', 'planar')}"
        )


def has_accidental_rotation(batch: Batch) -> bool:
    """Tell whether some graph's rotation is the order of its edges, and is not plane."""
    is_in_order = batch.in_order_of_adding()
    return bool(is_in_order.any() and batch.genera()[is_in_order].any())


def doubt_rotations(invariants: Iterable[Invariant], batch: Batch, settings: Settings) -> None:
    """Warn if faces are counted in saved rotations that nobody seems to have chosen."""
    names = [invariant.name for invariant in invariants if invariant.needs_rotation]
    if names and has_accidental_rotation(batch):
        settings.warn(
            "rotations",
            f"{names[0]} is taken from rotations that seem to be only the order of the edges; "
            f"converting with {Option('embed', True)} finds plane ones",
        )


def unless_none(
    pieces: Iterable[tuple[int, bytes]], wanted: Format, settings: Settings
) -> Iterator[tuple[int, bytes]]:
    """Refuse to write a file that needs a graph, if `where` has let none through."""
    total = 0
    for piece in pieces:
        total += piece[0]
        yield piece
    if not total and settings.where is not None and not wanted.can_be_empty:
        raise FormatError(f"no graph meets the condition, and {wanted.name} has to hold one")


def meeting_condition(batch: Batch, settings: Settings) -> Iterator[Batch]:
    """Yield the graphs of a batch that `where` lets through, if there are any."""
    if settings.condition is None:
        yield batch
        return
    if len(kept := np.flatnonzero(settings.condition.holds(batch))):
        yield batch.only(kept)
