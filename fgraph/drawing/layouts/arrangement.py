"""The layout of a whole graph, in pixels: each component on its own, and then side by side."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from fgraph.core.arrays import Ints, bounds, stable_order
from fgraph.core.listing import Skeleton
from fgraph.drawing.layouts import forces, graphviz
from fgraph.drawing.layouts.bows import bowed, detoured
from fgraph.drawing.layouts.geometry import (
    Layout,
    Points,
    Route,
    from_segments,
    gaps,
    least_gap,
    leveled,
    separated,
)
from fgraph.drawing.layouts.layers import layered
from fgraph.drawing.layouts.plane import plane_layout

_FULL_EFFORT = 25  # Components. Any more share the time of so many.
_SMALLEST, _MOST_GROWTH = 240, 3


class Outline(NamedTuple):
    """What a layout knows of a graph. An arc leads from its tail to its head."""

    skeleton: Skeleton
    sizes: Points  # Of the nodes.
    captions: Points  # The size of each edge's text, or 0.
    spacing: float  # From a node to the next, with room for what is written beside them.


class _Part(NamedTuple):
    nodes: Ints
    edges: Ints
    skeleton: Skeleton


def in_layers(outline: Outline) -> Layout:
    skeleton, sizes, captions, _ = outline
    parts = list(_components(skeleton))
    has_loop = np.isin(np.arange(skeleton.order), skeleton.tails[skeleton.tails == skeleton.heads])
    room = sizes + 60 * has_loop
    # Each call of Graphviz has a price, and a trifle among many gains nothing by it.
    least = 2 if len(parts) <= _FULL_EFFORT else 8
    layouts = [
        layered(x, room[nodes], captions[edges], x.order >= least) for nodes, edges, x in parts
    ]
    return bowed(_side_by_side(parts, layouts, room + 24 + 24j), skeleton, sizes, sideways=True)


def freely(outline: Outline, *, plane: bool) -> tuple[Layout, bool]:
    """By forces. With `plane`, a component whose rotation is plane is drawn with that.

    The flag says that such a component was too large for it.
    """
    skeleton, sizes, _, spacing = outline
    parts = list(_components(skeleton))
    shapes = {_signature(part.skeleton): part.skeleton for part in parts}
    effort, found = min(1, _FULL_EFFORT / len(shapes)), {}
    has_failed = False
    for signature, each in shapes.items():
        is_plane = plane and not each.genus
        layout = plane_layout(each, effort) if is_plane else None
        has_failed |= is_plane and layout is None
        found[signature] = layout or Layout(_by_forces(each, effort))
    layouts = [found[_signature(part.skeleton)] for part in parts]
    whole = _side_by_side(parts, layouts, np.full(skeleton.order, 1.2 + 1.2j))
    size = whole.frame()[1]
    scale = max(spacing, min(_SMALLEST / max(size.real, size.imag, 1), 90))
    whole = _uncrowded(whole.moved(scale), sizes)
    if plane and not skeleton.genus and skeleton.order <= forces.MOST_EXACT:
        growth = (sizes.real.max() / 2 + 3) / _least_clearance(whole, skeleton)
        whole = whole.moved(np.clip(growth, 1, 1.6))
    return bowed(whole, skeleton, sizes), has_failed


def placed_at(outline: Outline, positions: Points) -> Layout:
    """Only the scale changes. A node whose position is NaN goes among its neighbours."""
    skeleton, sizes, _, spacing = outline
    is_known = ~np.isnan(positions)
    points = positions / max(
        abs(positions[is_known].real).max(), abs(positions[is_known].imag).max()
    )
    points -= points[is_known].mean()
    points /= max(np.ptp(points[is_known].real), np.ptp(points[is_known].imag))
    even = 1 / is_known.sum() ** 0.5  # The gap if they were spread evenly.
    usual = max(np.percentile(gaps(np.unique(points[is_known]), 2 * even), 25), even / 4)
    if not is_known.all():
        points = forces.among_neighbours(skeleton, points, usual / 2)
    layout = Layout(points * max(spacing / usual, _SMALLEST))
    layout = bowed(_uncrowded(layout, sizes), skeleton, sizes)
    return detoured(layout, skeleton, sizes) if skeleton.order * skeleton.size < 2e6 else layout


def _uncrowded(layout: Layout, sizes: Points) -> Layout:
    """Enlarged until no nodes touch, if that does not take too much."""
    needed = sizes.real.max() + 6
    gap = least_gap(layout.points, needed)
    return layout.moved(needed / gap) if gap * _MOST_GROWTH >= needed else layout


def _least_clearance(layout: Layout, skeleton: Skeleton) -> float:
    """Between a node and a straight edge that only passes it."""
    ends = np.delete(skeleton.ends.reshape(-1, 2), list(layout.routes), axis=0)
    found = abs(from_segments(layout.points, layout.points[ends]))
    found[ends.T, np.arange(len(ends))] = np.inf
    return max(float(found.min(initial=np.inf)), 1e-9)


def _by_forces(skeleton: Skeleton, effort: float) -> Points:
    if skeleton.order < 3:
        return np.arange(skeleton.order) + 0j
    pairs = np.unique(np.sort(skeleton.ends.reshape(-1, 2)), axis=0)
    simple = Skeleton(skeleton.order, pairs[pairs[:, 0] != pairs[:, 1]].ravel())
    if simple.order <= forces.MOST_EXACT:
        points = forces.small_layout(simple, effort)
    elif (found := graphviz.sfdp(simple)) is not None:
        points = found
    else:
        points = forces.large_layout(simple)
    even = 3 * points.std() / len(points) ** 0.5
    return separated(leveled(points) / max(np.median(gaps(points, even)), even / 3.5))


def _signature(skeleton: Skeleton) -> tuple[bytes, bytes]:
    return skeleton.ends.tobytes(), skeleton.rotation.tobytes()


def _components(skeleton: Skeleton) -> Iterator[_Part]:
    roots, part_of = np.unique(skeleton.components, return_inverse=True)

    def grouped(parts: Ints) -> tuple[list[Ints], Ints]:
        """The members of each part, and the number of each within its own."""
        order, starts = stable_order(parts), bounds(np.bincount(parts, minlength=len(roots)))
        return np.split(order, starts[1:-1]), np.argsort(order) - starts[parts]

    (nodes, node_number), (edges, edge_number) = grouped(part_of), grouped(part_of[skeleton.tails])
    rotation = 2 * edge_number[skeleton.rotation >> 1] + (skeleton.rotation & 1)
    places, _ = grouped(part_of[skeleton.ends[skeleton.rotation]])
    ends = node_number[skeleton.ends].reshape(-1, 2)
    for own, lines, at in zip(nodes, edges, places):
        yield _Part(own, lines, Skeleton(len(own), ends[lines].ravel(), rotation[at]))


def _side_by_side(parts: list[_Part], layouts: list[Layout], room: Points) -> Layout:
    """In rows, the tallest first. `room` is what each node takes."""
    frames = [layout.frame(room[part.nodes]) for part, layout in zip(parts, layouts)]
    sizes = [size for _, size in frames]
    width = max([1.3 * sum(s.real * s.imag for s in sizes) ** 0.5, *(s.real for s in sizes)])
    points = np.zeros(len(room), complex)
    routes: dict[int, Route] = {}
    spots: dict[int, complex] = {}
    top_left, floor = 0j, 0.0
    for at in sorted(range(len(parts)), key=lambda at: -sizes[at].imag):
        (corner, size), (nodes, edges, _) = frames[at], parts[at]
        if top_left.real + size.real > width:
            top_left = floor * 1j
        moved = layouts[at].moved(offset=top_left - corner - 1j * size.imag)
        points[nodes] = moved.points
        routes |= {int(edges[edge]): route for edge, route in moved.routes.items()}
        spots |= {int(edges[edge]): spot for edge, spot in moved.spots.items()}
        top_left, floor = top_left + size.real, min(floor, top_left.imag - size.imag)
    return Layout(points, routes, spots)
