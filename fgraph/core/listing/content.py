"""The columns of a listing that hold its labels, keys and IDs."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from itertools import repeat
from operator import is_
from typing import Any, NamedTuple

from fgraph.core.arrays import Ints
from fgraph.core.messages import DuplicateError, brief
from fgraph.core.values import (
    NO_META,
    SCALARS,
    FrozenDict,
    Key,
    Label,
    checked_key,
)


class Content(NamedTuple):
    """What a graph has beyond its skeleton. A field is None when it has nothing to say."""

    node_labels: Sequence[Label] | None = None
    keys: Sequence[Key] | None = None
    labels: Sequence[Label] | None = None  # One per half-edge.
    meta: FrozenDict = NO_META
    node_ids: Ints | None = None  # Ascending. None stands for 0, 1, 2, ...
    edge_ids: Ints | None = None  # Likewise; edge k has the half-edges 2k and 2k + 1.
    issued: tuple[int, int] | None = None  # Node and edge IDs used up, if any were removed.
    was_directed: bool = False  # Only where there are no edges to tell.


BARE = Content()
_SAFE_KEYS = SCALARS - {float}


def unless_blank(column: Sequence[Any]) -> Sequence[Any] | None:
    return None if all(map(is_, column, repeat(None))) else column


def unless_consecutive(ids: Ints) -> Ints | None:
    return ids if len(ids) and ids[-1] >= len(ids) else None


def checked_keys(keys: Sequence[Key]) -> Sequence[Key]:
    """Distinct keys as they are kept. Two that differed as numpy's may turn out to be one."""
    if _SAFE_KEYS.issuperset(map(type, keys)):
        return keys
    kept = list(map(checked_key, keys))
    if not all(map(is_, kept, keys)):
        _refuse_repeats(kept)
    return kept


def check_keys(keys: Sequence[Key]) -> Sequence[Key]:
    kept = checked_keys(keys)
    _refuse_repeats(kept)
    return kept


def _refuse_repeats(keys: Sequence[Key]) -> None:
    given = [key for key in keys if key is not None]
    if len(set(given)) < len(given):
        raise DuplicateError(f"two nodes have the key {brief(Counter(given).most_common(1)[0][0])}")
