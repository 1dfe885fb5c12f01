"""A listing from the columns of a table of edges."""

from __future__ import annotations

import gc
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from itertools import repeat
from operator import is_
from typing import Any

from fgraph.codecs.tables.read.ends import Ends
from fgraph.core.listing import (
    Content,
    Listing,
    Skeleton,
    listing_from,
    stating_direction,
    unless_blank,
)
from fgraph.core.values import INVERSE, FrozenDict, Label, Weighted


def listing_of(
    ends: Ends, labels: list[Label] | None, arcs: bool | Sequence[bool], directed: bool
) -> Listing:
    """`arcs` says which edges are arcs. `directed` counts only if there are no edges."""
    forward = labels or [None] * (len(ends.nodes) // 2)
    halves: list[Label] = [INVERSE] * len(ends.nodes)
    halves[0::2] = forward
    if arcs is False:
        halves[1::2] = forward
    elif arcs is not True:
        halves[1::2] = [INVERSE if is_arc else label for is_arc, label in zip(arcs, forward)]
    content = Content(keys=ends.keys or None, labels=unless_blank(halves))
    return stating_direction(listing_from(Skeleton(len(ends.keys), ends.nodes), content), directed)


def labels_of(fields: Mapping[str, Sequence[Any]]) -> list[Label]:
    """Return a label for each row of some columns. None in a column is no value."""
    rows = zip(*fields.values())
    with _collector_paused():
        if any(any(map(is_, column, repeat(None))) for column in fields.values()):
            return [
                FrozenDict({name: x for name, x in zip(fields, row) if x is not None}) or None
                for row in rows
            ]
        if len(fields) == 1:
            ((name, column),) = fields.items()
            return [FrozenDict({name: value}) for value in column]
        return list(map(FrozenDict, map(zip, repeat(fields), rows)))


def weighted(weights: Iterable[float | None]) -> list[Label]:
    with _collector_paused():
        return [None if weight is None else Weighted(weight) for weight in weights]


@contextmanager
def _collector_paused() -> Iterator[None]:
    """Labels make no cycles, but Python would search them for some again and again."""
    if not gc.isenabled():  # Whoever turned it off, perhaps another thread, turns it on again.
        yield
        return
    gc.disable()
    try:
        yield
    finally:
        gc.enable()
