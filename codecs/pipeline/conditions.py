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


def doubt_rotations(invariants: Iterable[Invariant], batch: Batch, settings: Settings) -> None:
    """Warn if faces are counted in saved rotations that nobody seems to have chosen."""
    names = [invariant.name for invariant in invariants if invariant.needs_rotation]
    if names and batch.skeleton.is_in_order_of_adding and batch.genera().any():
        settings.warn(
            "rotations",
            f"{names[0]} is taken from rotations that seem to be only the order of the edges; "
            f"converting with {Option('embed', True)} finds plane ones",
        )


def meeting_condition(batch: Batch, settings: Settings) -> Iterator[Batch]:
    """Yield the graphs of a batch that `where` lets through, if there are any."""
    if settings.condition is None:
        yield batch
        return
    doubt_rotations(settings.condition.invariants, batch, settings)
    if len(kept := np.flatnonzero(settings.condition.holds(batch))):
        yield batch.only(kept)
