"""Evening out a plane drawing whose faces are convex, so that they stay convex."""

from __future__ import annotations

import numpy as np

from fgraph.core.arrays import Ints
from fgraph.core.listing import Skeleton
from fgraph.drawing.layouts.geometry import Points

_SIDE = 4  # How much worse a short side is than a flat corner of the same height.
_WORK = 20_000_000_000


def spread(skeleton: Skeleton, outer: Ints, points: Points) -> Points:
    """Move all but the nodes of the outer face, whose half-edges are `outer`.

    Each side of an inner face is strained by being short, and by the next corner lying close to
    its line. The strains grow without bound before a face can fold, and Gauss and Newton's method
    lessens the sum of their squares. It does not mind their scale, so it opens tight nests too.
    """
    inner = np.setdiff1d(np.arange(len(skeleton.ends)), outer)
    corners = skeleton.ends[[inner, inner ^ 1, skeleton.along_face[inner] ^ 1]]
    is_free = np.ones(skeleton.order, bool)
    is_free[skeleton.ends[outer]] = False
    for _ in range(np.clip(_WORK // skeleton.order**3, 20, 60) if is_free.any() else 0):
        before, step = _energy(points[corners]), _step(points, corners, is_free)
        trials = (points + step / 2**halvings for halvings in range(-1, 20))
        points = next((x for x in trials if _energy(x[corners]) < before), points)
        if _energy(points[corners]) > 0.999 * before:
            break
    return points


def _measures(corners: Points) -> tuple[Points, Points]:
    """The length of each side, and twice the area that it spans with the next corner."""
    a, b, c = corners
    return abs(b - a), ((b - a).conj() * (c - a)).imag


def _energy(corners: Points) -> float:
    lengths, areas = _measures(corners)
    if areas.min() <= 0:
        return np.inf
    return float(((lengths / areas) ** 2 + (_SIDE / lengths) ** 2).sum())


def _step(points: Points, corners: Ints, is_free: Points) -> Points:
    a, b, c = points[corners]
    lengths, areas = _measures(points[corners])
    # How the logarithm of each measure grows as each of the three corners moves.
    of_length = np.array([a - b, b - a, 0 * c]) / lengths**2
    of_area = 1j * np.array([c - b, a - c, b - a]) / areas
    unknowns, count = np.concatenate([2 * corners, 2 * corners + 1]), 2 * len(points)
    entries = (unknowns[:, None] * count + unknowns).ravel()
    normal, gradient = np.zeros(count * count), np.zeros(count)
    for strain, growth in (lengths / areas, of_length - of_area), (_SIDE / lengths, -of_length):
        slopes = strain * np.concatenate([growth.real, growth.imag])
        normal += np.bincount(entries, (slopes[:, None] * slopes).ravel(), count * count)
        gradient += np.bincount(unknowns.ravel(), (slopes * strain).ravel(), count)
    free, step = is_free.repeat(2), np.zeros(count)
    system = normal.reshape(count, count)[free][:, free]
    system[np.diag_indices_from(system)] *= 1 + 1e-9
    step[free] = np.linalg.solve(system, -gradient[free])
    return step[0::2] + 1j * step[1::2]
