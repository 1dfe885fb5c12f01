"""Breadth-first order of an embedding, as plantri numbers its graphs."""

from __future__ import annotations

from itertools import chain

from fgraph.core.skeleton import Skeleton


def breadth_first(skeleton: Skeleton, start: int | None) -> dict[int, list[int]]:
    """Each node in the order reached, with its rotation from the half-edge that leads back.

    The first rotation begins at `start`. Other components follow, each from its lowest node.
    """
    ends, clockwise = skeleton.ends.tolist(), skeleton.clockwise.tolist()
    rotation, starts = skeleton.rotation.tolist(), skeleton.starts.tolist()
    reached: dict[int, list[int]] = {}
    for root in chain([] if start is None else [ends[start]], range(skeleton.order)):
        if root in reached:
            continue
        first = (
            rotation[starts[root] : starts[root + 1]][:1] if reached or start is None else [start]
        )
        reached[root] = []
        queue = first
        for entry in queue:
            half, halves = entry, reached[ends[entry]]
            while not halves or half != entry:
                halves.append(half)
                if (target := ends[half ^ 1]) not in reached:
                    reached[target] = []
                    queue.append(half ^ 1)
                half = clockwise[half]
    return reached
