"""Drawing a diff, within as much of its base as can be shown."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from fgraph.core.changes import Diff, sides_of
from fgraph.core.graphs import Graph, state_of
from fgraph.core.pages import NONE
from fgraph.drawing import neighborhoods
from fgraph.drawing.documents import Drawing, TooLarge, drawing_of, sketch_of
from fgraph.drawing.looks import Looks
from fgraph.drawing.overlay import overlay
from fgraph.drawing.sketch import LARGEST, SMALL, Size, Sketch
from fgraph.drawing.summary import Summary


def of_diff(
    diff: Diff,
    base: Graph[Any, Any] | None,
    looks: Looks,
    as_page: bool,
    sides: tuple[str, str] | None = None,
) -> Drawing:
    """Draw a diff. `sides` are the names of the old and the new version."""
    if base is not None:
        base.patch(diff)  # Refuses the wrong base.
    if not size_of_diff(diff).fits(LARGEST) and looks.around is None:
        return drawing_of([(1, TooLarge(repr(diff)[1:-1]))], looks, as_page)
    is_whole = base is not None and (looks.around is not None or Size.of(base).fits(SMALL))
    both, accents = overlay(diff, base, is_whole=is_whole)
    center = _center_of_diff(both, base, looks.around) if diff or is_whole else None
    sketch = sketch_of(both, accents, replace(looks, around=center))
    unseen = len(accents) - (_changes_in(sketch) if isinstance(sketch, Sketch) else 0)
    summary = Summary(sides, diff.changed_meta, len(accents), unseen, is_whole)
    looks = replace(looks, may_embed=True)
    return drawing_of([(1, sketch)], looks, as_page, summary.title, summary=summary)


def _changes_in(sketch: Sketch) -> int:
    accents = [node.accent for node in sketch.nodes] + [edge.accent for edge in sketch.edges]
    return sum(accent.status != "center" for accent in accents if accent)


def _center_of_diff(both: Graph[Any, Any], base: Graph[Any, Any] | None, name: Any) -> Any:
    """A node that was renamed goes by its old key too."""
    if name is None or base is None or neighborhoods.named(state_of(both), name) != NONE:
        return name
    node = neighborhoods.named(state_of(base), name)
    key = name if node == NONE else state_of(both).key(node)
    return node if key is None else key


def size_of_diff(diff: Diff) -> Size:
    old, new = sides_of(diff)
    nodes = {*old.nodes, *new.nodes, *old.keys, *new.keys}
    return Size(len(nodes), len(old.edges | new.edges))
