"""Routes for edges that would be lost if they were straight."""

from __future__ import annotations

from collections import defaultdict

import numpy as np

from fgraph.core.listing import Skeleton
from fgraph.drawing.layouts.geometry import Layout, Points, arched, from_segments, summed

_APART = 16  # Pixels between the middles of parallel edges.
_THROUGH = 2


def bowed(layout: Layout, skeleton: Skeleton, sizes: Points, *, sideways: bool = False) -> Layout:
    """A loop points away from its node's other edges, or with `sideways` to the right."""
    points, routes, ends = layout.points, dict(layout.routes), skeleton.ends
    bundles = defaultdict(list)
    for edge, pair in enumerate(ends.reshape(-1, 2).tolist()):
        if edge not in routes:
            bundles[min(pair), max(pair)].append(edge)
    onward = points[ends[np.arange(len(ends)) ^ 1]] - points[ends]
    away = -summed(onward / np.maximum(abs(onward), 1e-9), ends, skeleton.order)
    for (a, b), edges in bundles.items():
        if a == b:
            way = 1 if sideways or abs(away[a]) < 0.1 else away[a] / abs(away[a])
            for at, edge in enumerate(edges):
                reach, width = sizes[a].real / 2 + 26 + 12 * at**0.8, 26 + 14 * at**0.8
                lobe = np.array([0, reach / 0.75 + width * 1j, reach / 0.75 - width * 1j, 0])
                routes[edge] = points[a] + way * lobe
        elif len(edges) > 1:
            across = 1j * np.exp(1j * np.angle(points[b] - points[a]))
            spread = min(_APART * (len(edges) - 1), max(abs(points[b] - points[a]) / 2, _APART))
            for edge, offset in zip(edges, np.linspace(-spread, spread, len(edges))):
                start, end = points[ends[2 * edge : 2 * edge + 2]]
                middle = (start + end) / 2 + across * offset
                routes[edge] = np.array([start, *arched(start, middle, end)])
    return layout._replace(routes=routes)


def detoured(layout: Layout, skeleton: Skeleton, sizes: Points) -> Layout:
    """Bend each straight edge that runs through a node, and so maybe along that node's edges."""
    ends = layout.points[skeleton.ends].reshape(-1, 2)
    is_between = (layout.points[:, None, None] != ends).all(axis=2)
    is_hit = (abs(from_segments(layout.points, ends)) < _THROUGH) & is_between
    routes = dict(layout.routes)
    for edge in np.flatnonzero(is_hit.any(axis=0) & (ends[:, 0] != ends[:, 1])).tolist():
        start, end = ends[edge]
        rise = 2 * sizes.real.max() + abs(end - start) / 6
        middle = (start + end) / 2 + 1j * (end - start) / abs(end - start) * rise
        routes.setdefault(edge, np.array([start, *arched(start, middle, end)]))
    return layout._replace(routes=routes)
