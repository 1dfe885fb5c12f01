"""Measuring the graphs of a file, with no `Graph` built."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from contextlib import closing
from functools import partial
from typing import Any

import numpy as np

from fgraph.codecs.kit import Batch
from fgraph.codecs.pipeline.conditions import check_rotations, doubt_rotations
from fgraph.codecs.pipeline.reading import Opened, worked_through
from fgraph.codecs.streams import Settings
from fgraph.measures import invariants_named, tallied


def count_graphs(opened: Opened, names: Sequence[str], jobs: int) -> Counter[tuple[Any, ...]]:
    """Count the graphs that have each row of values of these invariants."""
    check_rotations(invariants_named(names), opened.format)
    total: Counter[tuple[Any, ...]] = Counter()
    work = partial(_counts, names)
    with closing(worked_through(opened, work, opened.source.settings, jobs)) as parts:
        for counts in parts:
            total.update(counts)
    return total


def _counts(names: Sequence[str], batch: Batch, settings: Settings) -> dict[tuple[Any, ...], int]:
    invariants = invariants_named(names)
    doubt_rotations(invariants, batch, settings)
    rows, kinds = tallied(invariants, batch)
    return dict(zip(rows, np.bincount(kinds).tolist()))
