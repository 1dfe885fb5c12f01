"""A tree's drawing in nested wedges, which has its rotation and no crossing."""

from __future__ import annotations

import numpy as np

from fgraph.core.listing import Skeleton
from fgraph.drawing.layouts.geometry import Points


def in_wedges(skeleton: Skeleton, walk: list[int]) -> Points:
    """`walk` is the half-edges of its one face.

    The leaves share the full circle in the order of that walk, and an edge points at the middle of
    those beyond it. So each branch stays in a wedge of its own.
    """
    ends = skeleton.ends
    is_leaf = skeleton.degrees[ends[np.array(walk) ^ 1]] == 1
    leaves, passed = is_leaf.sum(), np.empty(len(walk))
    passed[walk] = np.cumsum(is_leaf) - is_leaf
    points, at = np.zeros(skeleton.order, complex), 0j
    for half in walk:
        # The middle of all the other leaves lies just opposite, so the way back is the same line.
        beyond = (passed[half ^ 1] - passed[half]) % leaves
        length = min(beyond, leaves - beyond) ** 0.3
        at += length * np.exp(-2j * np.pi * (passed[half] + beyond / 2) / leaves)
        points[ends[half ^ 1]] = at
    return points
