"""Points and curves. A point is a complex number, with y upward, and so is a size."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from fgraph.core.arrays import Flags, Ints, owners, spans

Points: TypeAlias = NDArray[Any]
Route: TypeAlias = NDArray[Any]
"""Cubic Bézier curves from the middle of a tail to that of its head: a start, then three each."""

_MOST_PER_CELL = 12


class Layout(NamedTuple):
    points: Points
    routes: Mapping[int, Route] = {}  # By edge. One that has none is straight.
    spots: Mapping[int, complex] = {}  # Where room was left for an edge's caption.

    def mapped(self, affine: Callable[[Any], Any]) -> Layout:
        return Layout(
            affine(self.points),
            {edge: affine(route) for edge, route in self.routes.items()},
            {edge: affine(spot) for edge, spot in self.spots.items()},
        )

    def moved(self, factor: float = 1, offset: complex = 0) -> Layout:
        return self.mapped(lambda points: points * factor + offset)

    def frame(self, sizes: Points | complex = 0) -> tuple[complex, complex]:
        """The lower left corner and the size of a box round it all, with nodes of these sizes."""
        curves = [sampled(route, 4) for route in self.routes.values()]
        points = np.concatenate([self.points - sizes / 2, self.points + sizes / 2, *curves])
        corner = complex(points.real.min(), points.imag.min())
        return corner, complex(points.real.max(), points.imag.max()) - corner


def sampled(route: Route, steps: int = 12) -> Points:
    """A line of points that follows a route, with so many steps for each curve."""
    t = np.arange(1, steps + 1)[:, None] / steps
    a, b, c, d = (route[at::3][: len(route) // 3] for at in range(4))
    along = (1 - t) ** 3 * a + 3 * t * (1 - t) * ((1 - t) * b + t * c) + t**3 * d
    return np.append(route[0], along.T)


def arched(start: complex, control: complex, end: complex) -> list[complex]:
    """What a route needs after `start` to follow this quadratic curve."""
    return [(start + 2 * control) / 3, (end + 2 * control) / 3, end]


def from_segments(points: Points, segments: Points) -> Points:
    """For each point and each pair of ends, the shortest way from that segment to the point."""
    offsets, ways = points[:, None] - segments[:, 0], segments[:, 1] - segments[:, 0] + 1e-12
    shortest: Points = offsets - np.clip((offsets / ways).real, 0, 1) * ways
    return shortest


def summed(values: Points, at: Ints, count: int) -> Points:
    total: Points = np.bincount(at, values.real, count) + 1j * np.bincount(at, values.imag, count)
    return total


def limited(moves: Points, limit: Any) -> Points:
    result: Points = moves * np.minimum(1, limit / np.maximum(abs(moves), 1e-12))
    return result


def jitter(count: int) -> Points:
    """Noise that breaks ties, and is the same each time."""
    noise: Points = np.random.default_rng(0).normal(0, 1, (count, 2)) @ [1, 1j]
    return noise


def leveled(points: Points) -> Points:
    """Turned to lie the long way across."""
    points = points - points.mean()
    turned: Points = points * np.exp(-0.5j * np.angle((points**2).sum()))
    return turned


def close_pairs(points: Points, reach: float) -> tuple[Ints, Ints]:
    """The pairs that are nearer than `reach`. To stay linear, it gives only some of a crowd's."""
    columns, rows = (
        ((axis - axis.min()) // reach).astype(np.intp) for axis in (points.real, points.imag)
    )
    height = rows.max() + 2
    order = np.argsort(columns * height + rows, kind="stable")
    cells, firsts, seconds = (columns * height + rows)[order], [], []
    for step in 0, 1, height - 1, height, height + 1:
        starts = cells.searchsorted(cells + step) if step else np.arange(1, len(cells) + 1)
        counts = np.minimum(cells.searchsorted(cells + step, "right") - starts, _MOST_PER_CELL)
        firsts.append(order[owners(counts)])
        seconds.append(order[spans(starts, counts)])
    a, b = np.concatenate(firsts), np.concatenate(seconds)
    are_close = abs(points[a] - points[b]) < reach
    return a[are_close], b[are_close]


def gaps(points: Points, reach: float) -> Points:
    """How far each point is from the next, or `reach` if that is less."""
    a, b = close_pairs(points, reach)
    found = np.full(len(points), reach, float)
    for ends in a, b:
        np.minimum.at(found, ends, abs(points[a] - points[b]))
    return found


def least_gap(points: Points, reach: float) -> float:
    return float(gaps(points, reach).min())


def separated(points: Points, is_free: Flags | None = None) -> Points:
    """Push points apart until they are about 1 from each other.

    If all are free to move, they also make room by spreading out when that jams.
    """
    freedom = 1 if is_free is None else is_free
    points = points + jitter(len(points)) * 1e-3 * (gaps(points, 1) < 1e-3) * freedom
    for round in range(300):
        a, b = close_pairs(points, 1.05)
        apart = points[a] - points[b]
        if abs(apart).min(initial=1) > 0.95:
            break
        push = apart * (1.05 / np.maximum(abs(apart), 1e-9) - 1) * 0.6
        moves = summed(push, a, len(points)) - summed(push, b, len(points))
        points = points + limited(moves, 0.7) * freedom
        if is_free is None and round > 30:
            points *= 1.01
    return points
