"""From rows that a user wrote to columns that are known to be valid."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import numpy as np

from fgraph.core.arrays import ints
from fgraph.core.listing.content import Content, check_keys, unless_blank, unless_consecutive
from fgraph.core.listing.skeleton import Skeleton
from fgraph.core.messages import InvalidError, brief, counted
from fgraph.core.values import (
    MAX_ROWS,
    FrozenDict,
    edge_labels,
    node_label,
)


def _index(value: Any, what: str) -> int:
    if isinstance(value, bool) or not isinstance(value, int | np.integer):
        raise InvalidError(f"{what} must be an int, not {brief(value)}")
    if not 0 <= value < MAX_ROWS:
        raise InvalidError(f"{what} must lie from 0 to {MAX_ROWS - 1:,}, not {brief(value)}")
    return int(value)


def _parts(value: Any, what: str, count: int | None = None) -> list[Any]:
    if not isinstance(value, Iterable):
        raise InvalidError(f"{what} must be a sequence, not {brief(value)}")
    parts = list(value)
    if count is not None and len(parts) != count:
        raise InvalidError(f"{what} must have {counted(count, 'item')}, not {len(parts)}")
    return parts


def parsed(rows: Any, keys: Any, meta: FrozenDict) -> tuple[Skeleton, Content]:
    rows = _parts(rows, "a listing")
    keys = [None] * len(rows) if keys is None else _parts(keys, "the keys", len(rows))
    keys = check_keys(keys)
    nodes: dict[int, tuple[Any, Any, list[int]]] = {}
    halves: dict[int, tuple[int, int, Any, int]] = {}
    for number, (row, key) in enumerate(zip(rows, keys)):
        node, label, entries = _parts(row, f"row {number}", 3)
        node = _index(node, f"the node index in row {number}")
        if node in nodes:
            raise InvalidError(f"node {node} has two rows")
        nodes[node] = node_label(label), key, (rotation := [])
        for entry in _parts(entries, f"the half-edges of node {node}"):
            half, target, label, inverse = _parts(entry, f"a half-edge of node {node}", 4)
            what = f"an index in a half-edge of node {node}"
            half = _index(half, what)
            if half in halves:
                raise InvalidError(f"half-edge {half} is listed twice")
            halves[half] = node, _index(target, what), label, _index(inverse, what)
            rotation.append(half)
    for half, (source, target, _, inverse) in halves.items():
        if target not in nodes:
            raise InvalidError(f"half-edge {half} leads to node {target}, which has no row")
        other = halves.get(inverse)
        if inverse == half or not other or (other[0], other[1], other[3]) != (target, source, half):
            raise InvalidError(f"half-edge {half} names {inverse} as its inverse, which it is not")

    pairs = sorted((half, entry[3]) for half, entry in halves.items() if half < entry[3])
    position = {half: at for at, half in enumerate(half for pair in pairs for half in pair)}
    paired = all(inverse == half ^ 1 for half, inverse in pairs)
    node_ids = ints(sorted(nodes))
    edge_ids = ints(half >> 1 for half, _ in pairs) if paired else np.arange(len(pairs))
    ordered = [nodes[node] for node in node_ids.tolist()]
    skeleton = Skeleton.from_rotation(
        ints(len(row[2]) for row in ordered),
        ints(position[half] for row in ordered for half in row[2]),
    )
    issued = int(node_ids.max(initial=-1)) + 1, int(edge_ids.max(initial=-1)) + 1
    return skeleton, Content(
        unless_blank([row[0] for row in ordered]),
        unless_blank([row[1] for row in ordered]),
        unless_blank([x for a, b in pairs for x in edge_labels(halves[a][2], halves[b][2])]),
        meta,
        unless_consecutive(node_ids),
        unless_consecutive(edge_ids),
        None if issued == (len(nodes), len(pairs)) else issued,
    )
