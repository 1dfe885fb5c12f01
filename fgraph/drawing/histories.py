"""The page of a history: its commits, and one figure that has a place for all that they held."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from dataclasses import replace
from datetime import datetime
from typing import Any, NamedTuple

import numpy as np

from fgraph.core.arrays import ints
from fgraph.core.changes import shown
from fgraph.core.graphs import graph_of
from fgraph.core.listing import Skeleton
from fgraph.core.matching import partner_of
from fgraph.core.pages import NONE, State
from fgraph.drawing import neighborhoods
from fgraph.drawing.colors import Coloring
from fgraph.drawing.documents import Drawing
from fgraph.drawing.figure import figure, is_layered
from fgraph.drawing.lettering import extent, text_of
from fgraph.drawing.looks import Looks, Words
from fgraph.drawing.pages import (
    Json,
    assembled,
    differences,
    edge_json,
    figure_json,
    node_json,
    transitions,
)
from fgraph.drawing.positions import positions_of
from fgraph.drawing.sketch import EdgeMark, NodeMark, Size, Sketch
from fgraph.drawing.timeline import Change, Changes, EdgeEntry, Step, Timeline, check_size


class Heading(NamedTuple):
    """A commit as the page lists it."""

    step: int
    id: str
    parents: Sequence[str]
    message: str
    author: str | None
    time: datetime
    branches: Sequence[str]
    tags: Sequence[str]


def of_history(
    steps: Sequence[Step], headings: Sequence[Heading], first: int, looks: Looks, title: str
) -> Drawing:
    """`headings` are newest first, and the page opens at the one numbered `first`."""
    if looks.around is not None:
        steps = _around(steps, looks)
    for step in steps:
        check_size(Size.of(graph_of(step.state)))
    timeline = Timeline(steps)
    scene: Json = {"note": "empty graph" if steps else "no commits"}
    remarks: list[str] = []
    marks, looks = [entry.mark for entry in timeline.nodes], replace(looks, titles=True)
    looks.check(marks)
    coloring = Coloring.of(marks, looks.color)
    if marks:
        scene, remarks = _scene(timeline, steps[headings[first].step].state, looks, coloring)
    scene["versions"] = [
        {"parent": step.parent, **_changes_json(timeline, changes)}
        for step, changes in zip(steps, timeline.changes)
    ]
    commits = [_heading_json(heading) for heading in headings]
    listed = {each.id for each in headings}
    is_cut = any(parent not in listed for each in headings for parent in each.parents)
    footer = f"the newest {len(headings):,} only" if is_cut else ""
    data = {"scenes": [scene], "commits": commits, "first": first, "footer": footer}
    return Drawing(assembled(data, title, looks, coloring.legend), remarks)


def _around(steps: Sequence[Step], looks: Looks) -> list[Step]:
    """Every version keeps the nodes that are near in any, so that none only seems to come or go."""
    centers = [neighborhoods.named(step.state, looks.around) for step in steps]
    if all(center == NONE for center in centers):
        raise neighborhoods.no_such_node(looks.around)
    found = _followed(steps, [set() if center == NONE else {center} for center in centers])
    near = [
        {node for center in own for node in neighborhoods.nearby(step.state, center, looks.hops)}
        for step, own in zip(steps, found)
    ]
    return [
        step._replace(state=neighborhoods.excerpt(step.state, nodes))
        for step, nodes in zip(steps, _followed(steps, near))
    ]


def _followed(steps: Sequence[Step], chosen: list[set[int]]) -> list[set[int]]:
    """These nodes of each version, and what they were and became in the others."""

    def carry(source: int, target: int, step: Step) -> None:
        old, new = steps[source].state, steps[target].state
        for node in chosen[source]:
            twin = partner_of(node, old, new, step.evidence.follows_node_ids)
            chosen[target].update({twin} - {NONE})

    links = [(at, step.parent, step) for at, step in enumerate(steps) if step.parent is not None]
    for child, parent, step in reversed(links):
        carry(child, parent, step)
    keys: set[Hashable] = {x.state.key(node) for x, own in zip(steps, chosen) for node in own}
    for step, own in zip(steps, chosen):  # For nodes that were away for a while.
        own.update({step.state.find(key) for key in keys - {None}} - {NONE})
    for child, parent, step in links:
        carry(parent, child, step)
    return chosen


def _scene(
    timeline: Timeline, head: State, looks: Looks, coloring: Coloring
) -> tuple[Json, list[str]]:
    words = [looks.of_node(entry.mark) for entry in timeline.nodes]
    sketch = _union(timeline)
    has_positions = not np.isnan(positions_of([node.label for node in sketch.nodes])).all()
    # The arcs of different versions may well make a cycle.
    if not (looks.layout or has_positions) and is_layered(Sketch.of(graph_of(head))):
        looks = replace(looks, layout="layers")
    laid_out = figure(sketch, replace(looks, may_embed=True), _widest(timeline, words))
    nodes = [
        node_json(*entry, said, fill, looks)
        for entry, said, fill in zip(timeline.nodes, words, coloring.fills)
    ]
    edges = [_edge_json(entry, looks) for entry in timeline.edges]
    for at, first in enumerate(timeline.identities.of_arrivals):
        if first != at:
            edges[at]["first"] = first
    for at in timeline.in_doubt:
        edges[at]["isInDoubt"] = True
    return figure_json(laid_out) | {"nodes": nodes, "edges": edges}, laid_out.remarks


def _union(timeline: Timeline) -> Sketch:
    """Each slot and track with the last that it held, if possible with a position."""
    is_placed = ~np.isnan(positions_of([entry.mark.label for entry in timeline.nodes]))
    nodes: dict[int, NodeMark] = dict(timeline.nodes)
    nodes.update(entry for entry, placed in zip(timeline.nodes, is_placed) if placed)
    edges = {entry.track: entry.mark for entry in timeline.edges}
    ends = ints(end for track in timeline.tracks for end in track[:2])
    return Sketch(
        Skeleton(timeline.slots, ends),
        [nodes[slot] for slot in range(timeline.slots)],
        [edges[track] for track in range(len(timeline.tracks))],
    )


def _widest(timeline: Timeline, words: Sequence[Words]) -> list[Words]:
    found = [Words("", "")] * timeline.slots
    for (slot, _), own in zip(timeline.nodes, words):
        found[slot] = Words(*(max(x, key=lambda x: extent(x).real) for x in zip(found[slot], own)))
    return found


def _edge_json(entry: EdgeEntry, looks: Looks) -> Json:
    mark = entry.mark.turned() if entry.is_turned else entry.mark
    found = edge_json(entry.track, mark, looks.of_edge(mark))
    return found | {"isTurned": True} if entry.is_turned else found


def _changes_json(timeline: Timeline, changes: Changes) -> Json:
    def of_nodes(was: int, now: int) -> list[Any]:
        old = timeline.nodes[was].mark
        if fields := timeline.invisible[0].get(now):
            old = old._replace(label=shown(old.label, fields, 0))
        return differences(old, timeline.nodes[now].mark)

    def of_edges(was: int, now: int) -> list[Any]:
        old = timeline.edges[was].mark
        if fields := timeline.invisible[1].get(now):
            old = EdgeMark(*(shown(label, fields, 0) for label in old[:2]))
        marks = old, timeline.edges[now].mark
        return differences(*(x.turned() if timeline.edges[now].is_turned else x for x in marks))

    def rows(pairs: list[Change], compared: Callable[[int, int], list[Any]]) -> list[Any]:
        return [(a, b) if a is None or b is None else (a, b, compared(a, b)) for a, b in pairs]

    return {
        "nodes": rows(changes.nodes, of_nodes),
        "edges": rows(changes.edges, of_edges),
        "reordered": list(changes.reordered.items()),
        "meta": transitions(*changes.meta) if changes.meta else [],
    }


def _heading_json(heading: Heading) -> Json:
    texts = {"message": text_of(heading.message), "author": text_of(heading.author or "")}
    return heading._asdict() | texts | {"time": heading.time.isoformat()}
