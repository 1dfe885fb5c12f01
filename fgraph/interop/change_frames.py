"""Changes as data frames."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from fgraph.core.changes import Diff, keyed
from fgraph.core.values import Key, Node, to_index
from fgraph.interop.frame_columns import frame_of


def change_columns(rows: Sequence[tuple[Any, ...]]) -> dict[str, list[Any]]:
    """Return the columns of some `change_rows`."""
    return {name: [row[at] for row in rows] for at, name in enumerate(keyed.CHANGE_COLUMNS)}


def as_indices(keys: list[Key]) -> list[Key]:
    """Return the indices of nodes that are named by their IDs, unless a key could pass for one."""
    if not {Node, type(None)}.issuperset(map(type, keys)):
        return keys
    return [None if node is None else to_index(node) for node in keys]


def frame_of_diff(diff: Diff, library: str) -> Any:
    return frame_of(change_columns(keyed.change_rows(keyed.changes_of_diff(diff))), library)
