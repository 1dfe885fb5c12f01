"""The facts that `fgraph info` prints."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from typing import Any

import numpy as np

from fgraph.codecs.kit import Batch
from fgraph.codecs.pipeline import Opened
from fgraph.codecs.tables import described, has_mostly_reverses
from fgraph.core.messages import printable

_DIRECTIONS = {
    frozenset({False}): "undirected",
    frozenset({True}): "directed",
    frozenset({False, True}): "mixed",
}


def summarise(opened: Opened, batches: Iterable[Batch]) -> dict[str, Any]:
    """Return totals and ranges. What the format cannot hold is left out, such as faces or arcs."""
    format, table, directions, hints = opened.format, opened.table, set[bool](), {}
    totals = Counter(graphs=0, nodes=0, edges=0)
    ranges: dict[str, dict[str, int]] = {}
    faces: Counter[int] = Counter()
    for batch in batches:
        skeleton = batch.skeleton
        totals.update(graphs=len(batch), nodes=skeleton.order, edges=skeleton.size)
        columns = {"order": batch.orders, "size": batch.sizes, "degree": skeleton.degrees}
        if format.direction != "undirected":
            directions |= _directions(batch)
        is_unsaid = table and table.layout.kind == "edges" and table.settings.directed is None
        if is_unsaid and directions == {False} and has_mostly_reverses(skeleton):
            hints["note"] = "most rows have their reverse too; if they are arcs, use --directed"
        if format.rotation != "none":
            columns["genus"] = batch.genera()
            counts = np.bincount(np.bincount(skeleton.faces), minlength=1)
            counts[0] = (skeleton.degrees == 0).sum()
            faces.update({int(size): int(counts[size]) for size in counts.nonzero()[0]})
        for name, column in columns.items():
            if len(column):
                ends = [int(column.min()), int(column.max()), *ranges.get(name, {}).values()]
                ranges[name] = {"min": min(ends), "max": max(ends)}
    sizes = {"face_sizes": dict(sorted(faces.items()))} if faces else {}
    facts = {"format": format.name, **totals, **ranges, **sizes}
    if directions:
        facts["direction"] = _DIRECTIONS[frozenset(directions)]
    if table:
        facts["layout"] = described(table.layout, opened.source.encoding, opened.sheet)
    return facts | hints


def _directions(batch: Batch) -> set[bool]:
    """Return True if the batch has arcs, and False if it has undirected edges."""
    backward = batch.backward
    arcs = int(backward.sum())
    if not len(backward):
        return {any(content.was_directed for content in batch.contents or ())}
    return {is_arc for is_arc, count in [(True, arcs), (False, len(backward) // 2 - arcs)] if count}


def describe(facts: dict[str, Any], indent: str = "") -> Iterable[str]:
    for name, value in facts.items():
        if name == "layout":
            yield "layout:"
            yield from describe(value, "  ")
            continue
        if name == "face_sizes":
            value = ", ".join(f"{count} of size {size}" for size, count in value.items())
        elif isinstance(value, dict):
            value = " to ".join(map(str, dict.fromkeys(value.values())))
        elif isinstance(value, list):
            value = ", ".join(map(str, value))
        yield printable(f"{indent}{name.replace('_', ' ')}: {value}")
