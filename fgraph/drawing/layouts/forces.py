"""Force-directed placement of a connected graph. An edge wants the length 1."""

from __future__ import annotations

from functools import cache

import numpy as np

from fgraph.core.arrays import Ints, ints
from fgraph.core.listing import Skeleton
from fgraph.drawing.layouts.geometry import Points, jitter, limited, separated, summed

MOST_EXACT = 500  # Nodes among which every pair is looked at.
_WORK = 30_000_000  # Pairs to look at in all, which bounds the time at a few seconds.
_PIVOTS, _MESH = 30, 192


def _pull(points: Points, tails: Ints, heads: Ints) -> Points:
    pull = (points[heads] - points[tails]) * abs(points[heads] - points[tails])
    force: Points = summed(pull, tails, len(points)) - summed(pull, heads, len(points))
    return force


def _forces(points: Points, tails: Ints, heads: Ints, reach: float) -> Points:
    """Fruchterman and Reingold's (1991): edges pull, and points within reach push apart."""
    apart = points[:, None] - points
    squares = np.maximum(apart.real**2 + apart.imag**2, 1e-12)
    push = (apart / (squares * (1 + squares / reach**2))).sum(axis=1)
    force: Points = push + _pull(points, tails, heads)
    return force


def _is_treelike(skeleton: Skeleton) -> bool:
    """Then a push that reaches far would stretch the trunk, and press the twigs together."""
    return skeleton.size < 1.4 * skeleton.order


def small_layout(skeleton: Skeleton, effort: float = 1) -> Points:
    """Start from the Laplacian's lowest modes (Hall, 1970), which rarely leave a fold, and cool."""
    count, tails, heads = skeleton.order, skeleton.tails, skeleton.heads
    laplacian = np.zeros((count, count))
    laplacian[tails, heads] = laplacian[heads, tails] = -1
    laplacian -= np.diag(laplacian.sum(axis=1))
    modes = np.linalg.eigh(laplacian)[1]
    points: Points = (modes[:, 1] + 1j * modes[:, 2]) * count / 2 + 0.1 * jitter(count)
    reach = 4 if count > 50 and _is_treelike(skeleton) else count
    steps = max(30, int(effort * min(_WORK // count**2, 300)))
    for heat in np.geomspace(count**0.5 / 3, 0.01, steps):
        points += limited(_forces(points, tails, heads, reach) / 4, heat)
    return points


def large_layout(skeleton: Skeleton) -> Points:
    """The same forces in time linear in the graph, since the push is felt through a mesh."""
    count, tails, heads = skeleton.order, skeleton.tails, skeleton.heads
    points = _by_distances(skeleton)
    decay = 2 if _is_treelike(skeleton) else 1
    pushed = (points.conj() * _far_push(points, decay)).real.sum()
    pulled = (abs(points[tails] - points[heads]) ** 3).sum()
    points *= (pushed / pulled) ** (1 / (2 + decay))  # The size at which they balance.
    momentum = np.zeros(count, complex)
    for heat in points.std() * np.geomspace(0.05, 0.001, 200):
        lengths = abs(points[tails] - points[heads]).repeat(2)
        stiffness = 1 + np.bincount(skeleton.ends, 2 * lengths)
        force = _far_push(points, decay) + _pull(points, tails, heads)
        momentum = limited(0.9 * momentum + force / stiffness, heat)
        points = points + momentum
    return points


def distances(skeleton: Skeleton, sources: list[int]) -> Ints:
    """How many edges each node is from the nearest source."""
    neighbors, starts = skeleton.neighbors.tolist(), skeleton.starts.tolist()
    found, queue = dict.fromkeys(sources, 0), list(sources)
    for node in queue:
        for other in neighbors[starts[node] : starts[node + 1]]:
            if other not in found:
                found[other] = found[node] + 1
                queue.append(other)
    return ints(map(found.__getitem__, range(skeleton.order)))


def _by_distances(skeleton: Skeleton) -> Points:
    """Classical scaling from a few pivots that lie far apart (Brandes and Pich, 2006)."""
    rows = [distances(skeleton, [0])]
    while len(rows) < _PIVOTS:
        rows.append(distances(skeleton, [int(np.min(rows, axis=0).argmax())]))
    squares = np.array(rows, float).T ** 2
    squares -= squares.mean(axis=0)
    squares -= squares.mean(axis=1)[:, None]
    axes, weights, _ = np.linalg.svd(squares, full_matrices=False)
    points: Points = (axes[:, :2] * weights[:2] ** 0.5) @ [1, 1j]
    points += jitter(skeleton.order) * points.std() / 200
    return points


@cache
def _push_spectrum(decay: int) -> Points:
    """Of the push that one cell gives each other. The mesh is doubled, so that none wraps round."""
    steps = np.fft.fftfreq(2 * _MESH, 1 / (2 * _MESH))
    apart = steps[:, None] + 1j * steps
    return np.fft.fft2(apart / np.maximum(abs(apart), 1) ** (1 + decay))


def _far_push(points: Points, decay: int) -> Points:
    """Share each point among four cells, convolve, and read the field back with the same shares."""
    cell = max(np.ptp(points.real), np.ptp(points.imag)) / (_MESH - 2)
    (x, right), (y, up) = (np.divmod((a - a.min()) / cell, 1) for a in (points.real, points.imag))
    width = 2 * _MESH
    cells = (x * width + y).astype(np.intp) + np.array([[0], [1], [width], [width + 1]])
    shares = np.array([(1 - right) * (1 - up), (1 - right) * up, right * (1 - up), right * up])
    charges = np.bincount(cells.ravel(), shares.ravel(), width**2).reshape(width, width)
    field = np.fft.ifft2(np.fft.fft2(charges) * _push_spectrum(decay)).ravel()
    push: Points = (field[cells] * shares).sum(axis=0) / cell**decay
    return push


def untangled(points: Points, tails: Ints, heads: Ints, effort: float = 1) -> Points:
    """Relax a drawing that has no crossing so that it gains none (Bertault's PrEd, 2000).

    Edges push points away, and no point moves more than a third of the way to any edge.
    """
    count = len(points)
    own = (np.arange(count)[:, None] == tails) | (np.arange(count)[:, None] == heads)
    momentum = np.zeros(count, complex)
    for heat in np.geomspace(1, 0.02, max(10, int(effort * min(_WORK // own.size, 400)))):
        along = points[heads] - points[tails]
        offset = points[:, None] - points[tails]
        share = np.clip((offset / along).real, 0, 1)
        offset -= share * along
        gaps = np.where(own, np.inf, abs(offset))
        push = offset * (np.maximum(0.9 - gaps, 0) ** 2 / np.maximum(gaps, 1e-9) ** 2)
        force = _forces(points, tails, heads, reach=2) + push.sum(axis=1)
        force -= summed((push * (1 - share)).sum(axis=0), tails, count)
        force -= summed((push * share).sum(axis=0), heads, count)
        room = gaps.min(axis=1)
        for ends in tails, heads:
            np.minimum.at(room, ends, gaps.min(axis=0))
        momentum = limited(0.8 * momentum + force / 20, np.minimum(room / 3, heat))
        points = points + momentum
    return points


def among_neighbours(skeleton: Skeleton, points: Points, gap: float) -> Points:
    """Give each point that is NaN a place near its neighbours, and leave the others."""
    is_free, count, ends = np.isnan(points), skeleton.order, skeleton.ends
    far = ends[np.arange(len(ends)) ^ 1]
    points = np.where(is_free, jitter(count) / 3, points)
    for _ in range(100):
        means = (summed(points[far], ends, count) + points) / (skeleton.degrees + 1)
        points = np.where(is_free, means, points)
    return separated(points / gap, is_free) * gap
