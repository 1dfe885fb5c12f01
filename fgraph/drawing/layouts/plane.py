"""Drawing a connected plane graph with its own rotation, and without crossings."""

from __future__ import annotations

from collections import Counter
from itertools import pairwise
from typing import Any

import numpy as np

from fgraph.core.arrays import Ints, bounds, ints, owners
from fgraph.core.listing import Skeleton
from fgraph.drawing.layouts.forces import distances, untangled
from fgraph.drawing.layouts.geometry import Layout, Points, Route, arched, gaps, least_gap, leveled
from fgraph.drawing.layouts.spreading import spread
from fgraph.drawing.layouts.trees import in_wedges
from fgraph.planar.surface import boundaries

_MOST_CONVEX = 3000  # Points, which are nodes and bends, where every face can be convex.
_MOST_RELAXED = 1000
_CROWDED = 0.4  # The least gap in a circle of radius 1, times the root of the number of points.


def plane_layout(skeleton: Skeleton, effort: float = 1) -> Layout | None:
    """Nodes lie about 1 apart. None if the graph is too large."""
    simple, chains = _with_bends(skeleton)
    if (points := _placed(simple, effort)) is None:
        return None
    points = points / np.percentile(gaps(points, 2 * points.std() / len(points) ** 0.5 + 1e-9), 25)
    routes = {edge: _rounded(points[chain].tolist(), points) for edge, chain in chains.items()}
    return Layout(points[: skeleton.order], routes)


def _with_bends(skeleton: Skeleton) -> tuple[Skeleton, dict[int, list[int]]]:
    """A simple graph, in which a loop bends twice and a parallel edge once, and their nodes."""
    ends, rotation, order = skeleton.ends.tolist(), skeleton.rotation.tolist(), skeleton.order
    pairs = [frozenset(ends[half : half + 2]) for half in range(0, len(ends), 2)]
    copies, chains, arriving = Counter(pairs), {}, {}
    for edge, pair in enumerate(pairs):
        if bends := 2 if len(pair) == 1 else int(copies[pair] > 1):
            chain = [ends[2 * edge], *range(order, order + bends), ends[2 * edge + 1]]
            chains[edge], order, back = chain, order + bends, 2 * edge + 1
            ends[back] = chain[1]
            for step in pairwise(chain[1:]):
                rotation += back, len(ends)
                ends += step
                back = len(ends) - 1
            arriving[2 * edge + 1] = back
    own = 2 * skeleton.size
    rotation[:own] = [arriving.get(half, half) for half in rotation[:own]]
    return Skeleton(order, ints(ends), ints(rotation)), chains


def _placed(skeleton: Skeleton, effort: float) -> Points | None:
    if skeleton.order < 3:
        return np.arange(skeleton.order) + 0j
    if skeleton.order > _MOST_CONVEX:
        return None
    sizes, halves = boundaries(skeleton)
    faces, outer = np.split(halves, bounds(sizes)[1:-1]), int(sizes.argmax())
    points = _convex(skeleton, faces, outer)
    is_roomy = points is not None and least_gap(points, 1) * skeleton.order**0.5 > _CROWDED
    if is_roomy or skeleton.order > _MOST_RELAXED:
        return points
    if sizes.max() == 3:  # Triangles nest so deeply that Tutte's drawing can underflow.
        outer = _shallowest(skeleton, faces)
        return spread(skeleton, faces[outer], _in_a_triangle(skeleton, faces[outer]))
    if points is not None:
        return spread(skeleton, faces[outer], points)
    if len(faces) == 1:
        start = in_wedges(skeleton, faces[0].tolist())
    else:
        grid = _on_a_grid(skeleton, int(faces[outer][0]))
        # Nodes that lie exactly in line would never leave it.
        nudge = np.random.default_rng(0).uniform(-0.1, 0.1, (len(grid), 2)) @ [1, 1j] / len(grid)
        start = (grid + nudge) * 2 / len(grid) ** 0.5
    return leveled(untangled(start, skeleton.tails, skeleton.heads, effort))


def _polygon(count: int) -> Points:
    """Clockwise, with a side at the bottom."""
    corners: Points = 1j * np.exp(-2j * np.pi * (np.arange(count) + (count + 1) % 2 / 2) / count)
    return corners


def _convex(skeleton: Skeleton, faces: list[Ints], outer: int) -> Points | None:
    """Tutte's drawing (1963), or None if a face is not convex.

    Each inner node stands at a weighted mean of its neighbours. Any positive weights give a
    plane drawing, so they are tuned until the faces no longer shrink toward the middle.
    """
    count, ends, sizes = skeleton.order, skeleton.ends, ints(map(len, faces))
    ring = ends[faces[outer]]
    if len(set(ring.tolist())) < len(ring):
        return None
    face = np.empty(len(ends), np.intp)
    face[np.concatenate(faces)] = owners(sizes)
    inverse, inner = np.arange(len(ends)) ^ 1, face != outer
    fixed = np.zeros(count, complex)
    fixed[ring] = _polygon(len(ring))
    stiffness, best = np.ones(len(sizes)), None
    for _ in range(np.clip(3_000_000_000 // count**3, 3, 40)):
        system = np.zeros((count, count))
        system[ends, ends[inverse]] = -(stiffness[face] + stiffness[face[inverse]])
        system -= np.diag(system.sum(axis=1))
        system[ring] = np.eye(count)[ring]
        points = np.linalg.solve(system, np.column_stack([fixed.real, fixed.imag])) @ [1, 1j]
        sides = points[ends[inverse]] - points[ends]
        turns = (sides.conj() * sides[skeleton.along_face]).imag[inner]
        if turns.min() < 1e-9:
            break
        best = points
        areas = np.bincount(face, (points[ends].conj() * sides).imag) / sizes
        # A textbook's faces still grow outward, so sizes are evened out only in part.
        wanted = (abs(areas) / np.delete(areas, outer).mean()) ** 1.5
        stiffness = stiffness**0.9 * wanted**0.2
        stiffness[outer] = 0
    return best


def _shallowest(skeleton: Skeleton, faces: list[Ints]) -> int:
    """Of the faces with the busiest corners, the one to which all nodes are nearest."""
    corners = skeleton.ends[np.array(faces)]
    busiest = np.argsort(-skeleton.degrees[corners].sum(axis=1), kind="stable")[:40].tolist()
    return int(min(busiest, key=lambda face: distances(skeleton, corners[face].tolist()).sum()))


def _in_a_triangle(skeleton: Skeleton, outer: Ints) -> Points:
    """A triangulation's grid drawing, sheared so that its outer face is equilateral."""
    grid = _on_a_grid(skeleton, int(outer[0]))
    affine = np.column_stack([grid.real, grid.imag, np.ones(len(grid))])
    points: Points = affine @ np.linalg.solve(affine[skeleton.ends[outer]], _polygon(3))
    return points


def _on_a_grid(skeleton: Skeleton, outer: int) -> Points:
    """A drawing of any plane graph, if an ugly one (Chrobak and Payne, 1995).

    networkx puts the first of the largest faces outside, so it is shown that of `outer` first.
    """
    import networkx

    neighbors, starts = skeleton.neighbors.tolist(), skeleton.starts.tolist()
    around = {v: neighbors[starts[v] : starts[v + 1]] for v in range(skeleton.order)}
    first, second = skeleton.ends[[outer ^ 1, outer]].tolist()
    at = around[first].index(second)
    embedding: Any = networkx.PlanarEmbedding()
    embedding.add_node(first)
    embedding.set_data(around | {first: around[first][at:] + around[first][:at]})
    grid = networkx.combinatorial_embedding_to_pos(embedding)
    return np.array([complex(*grid[v]) for v in range(skeleton.order)])


def _rounded(chain: list[complex], others: Points) -> Route:
    """Round off each bend as widely as can be without sweeping over another point."""
    route = chain[:1]

    def go_straight(end: complex) -> None:
        if abs(end - route[-1]) > 1e-9:
            route.extend(arched(route[-1], (route[-1] + end) / 2, end))

    for number, (before, bend, after) in enumerate(zip(chain, chain[1:], chain[2:]), 1):
        back = (before - bend) / (1 if number == 1 else 2)
        on = (after - bend) / (1 if number == len(chain) - 2 else 2)
        area = (back.conjugate() * on).imag or 1e-12
        u = -(on.conjugate() * (others - bend)).imag / area
        v = (back.conjugate() * (others - bend)).imag / area
        share = min(1, 0.9 * (u + v)[(u > 1e-9) & (v > 1e-9)].min(initial=2))
        go_straight(bend + share * back)
        route += arched(route[-1], bend, bend + share * on)
    go_straight(chain[-1])
    return np.array(route)
