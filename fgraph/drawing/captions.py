"""Placing arrowheads, and then all words that are outside nodes, so that nothing covers them."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

import numpy as np

from fgraph.drawing.colors import FAINT, INK, tint_of
from fgraph.drawing.figure import Figure
from fgraph.drawing.layouts import Points, from_segments, sampled
from fgraph.drawing.lettering import LINE, Board, extent
from fgraph.drawing.sketch import SMALL

_WAYS = np.exp(0.125j * np.pi * np.array([12, 4, 0, 8, 14, 10, 2, 6, 13, 11, 3, 5, 15, 9, 1, 7]))
_SHARES = 0.5 + 0.05 * np.array([0, 1, -1, 2, -2, 3, -3, 4, -4, 5, -5, 6, -6, 7, -7])
_ARROW = 10 + 3.5j  # From the tip to a corner.
_GROWTHS = 1, 1.25, 1.6, 2.1, 2.8
_WIDEST = 6000  # Pixels along the diagonal. Past that, all would be too small at first sight.


class Plaque(NamedTuple):
    """Lines of text, each with its colour."""

    lines: list[tuple[str, str]]
    at: complex
    size: complex


class Captions(NamedTuple):
    arrowheads: dict[int, Points]  # By edge.
    plaques: list[Plaque]
    left_out: int


def captioned(figure: Figure) -> tuple[Figure, Captions]:
    """A small figure is enlarged until all its words find room, as long as that helps."""
    best, extent_now = (figure, _placed(figure)), abs(figure.layout.frame()[1])
    for growth in _GROWTHS[1:] if figure.sketch.size.fits(SMALL) else ():
        if not best[1].left_out or growth * extent_now > _WIDEST:
            break
        larger = figure._replace(layout=figure.layout.moved(growth))
        if (captions := _placed(larger)).left_out < best[1].left_out:
            best = larger, captions
    return best


def line_of(figure: Figure, edge: int) -> Points:
    if (route := figure.layout.routes.get(edge)) is not None:
        return sampled(route)
    return figure.layout.points[figure.sketch.skeleton.ends[2 * edge : 2 * edge + 2]]


def _placed(figure: Figure) -> Captions:
    sketch, board = figure.sketch, Board()
    for at, size in zip(figure.layout.points.tolist(), figure.sizes.tolist()):
        board.take(at, size + 3 + 3j)
    arrowheads = {at: _arrowhead(figure, at) for at, x in enumerate(sketch.edges) if x.is_arc}
    for corners in arrowheads.values():
        xs, ys = corners.real.tolist(), corners.imag.tolist()
        low, high = complex(min(xs), min(ys)), complex(max(xs), max(ys))
        board.take((low + high) / 2, high - low + 1 + 1j)
    found = [*_beside_nodes(figure, board), *_along_edges(figure, board)]
    return Captions(arrowheads, [*filter(None, found)], found.count(None))


def _arrowhead(figure: Figure, edge: int) -> Points:
    """A triangle whose tip touches the rim of the edge's head."""
    line = line_of(figure, edge)[::-1].tolist()
    half = figure.sizes[figure.sketch.skeleton.heads[edge]].item() / 2 + 1 + 1j

    def depth(point: complex) -> float:
        """Below 1 inside the node."""
        x, y = abs((point - line[0]).real) / half.real, abs((point - line[0]).imag) / half.imag
        return float(max(x, y) if figure.shape == "box" else abs(complex(x, y)))

    out = next((at for at, point in enumerate(line) if depth(point) >= 1), len(line) - 1)
    inner, tip = line[out - 1], line[out]
    for _ in range(12):
        middle = (inner + tip) / 2
        inner, tip = (middle, tip) if depth(middle) < 1 else (inner, middle)
    behind = next((point for point in line[out:] if abs(point - tip) > 8), line[-1])
    way = (behind - tip) / abs(behind - tip) if behind != tip else 1
    corners: Points = tip + way * np.array([0, _ARROW, _ARROW.conjugate()])
    return corners


def _beside_nodes(figure: Figure, board: Board) -> Iterator[Plaque | None]:
    """The busiest nodes choose first. Each prefers a side on which few of its edges leave."""
    skeleton, points = figure.sketch.skeleton, figure.layout.points
    if figure.shape == "box":
        return
    for node in np.argsort(-skeleton.degrees, kind="stable").tolist():
        (name, caption), tint = figure.words[node], tint_of(figure.sketch.nodes[node])
        lines = [(name if figure.shape == "dot" else "", tint or INK), (caption, tint or FAINT)]
        if not (lines := [line for line in lines if line[0]]):
            continue
        size = complex(max(extent(words).real for words, _ in lines), LINE * len(lines))
        others = skeleton.neighbors[skeleton.starts[node] : skeleton.starts[node + 1]]
        clearance = (figure.sizes[node] + size) / 2 + 2 + 2j
        reach = _WAYS.real * clearance.real + 1j * _WAYS.imag * clearance.imag
        offsets = reach / np.maximum(abs(_WAYS.real), abs(_WAYS.imag))
        offsets = offsets[_by_crossings(offsets, size, points[others[:200]] - points[node])]
        farther = offsets + offsets / abs(offsets) * (_ARROW.real + 2)
        at = board.take_first((points[node] + np.append(offsets, farther)).tolist(), size)
        yield None if at is None else Plaque(lines, at, size)


def _by_crossings(offsets: Points, size: complex, onward: Points) -> Points:
    """The order of boxes round the origin, by how many of these rays pass through each."""
    ways = np.exp(1j * np.angle(onward))
    seen = offsets[:, None] * ways.conj()
    girth = (abs(ways.imag) * size.real + abs(ways.real) * size.imag) / 2
    return np.argsort(((seen.real > 0) & (abs(seen.imag) < girth)).sum(axis=1), kind="stable")


def _along_edges(figure: Figure, board: Board) -> Iterator[Plaque | None]:
    sketch, (points, routes, spots) = figure.sketch, figure.layout
    straight = np.setdiff1d(np.arange(len(sketch.edges)), list(routes))
    segments = points[sketch.skeleton.ends].reshape(-1, 2)[straight]
    for edge, (caption, mark) in enumerate(zip(figure.captions, sketch.edges)):
        if caption and not sketch.size.fits(SMALL):
            yield None
        elif caption:
            size = extent(caption)
            places = _places_along(line_of(figure, edge), size, segments[straight != edge])
            at = board.take_first(chain([spots[edge]] if edge in spots else [], places), size)
            yield None if at is None else Plaque([(caption, tint_of(mark) or FAINT)], at, size)


def _places_along(line: Points, size: complex, others: Points) -> Iterator[complex]:
    """On the line, best near its middle and clear of other edges. Then touching it."""
    lengths = np.append(0, np.cumsum(abs(np.diff(line))))
    places = np.interp(_SHARES * lengths[-1], lengths, line)
    gaps = abs(from_segments(places, others))
    ordered = places[np.argsort((gaps < LINE / 2).any(axis=1), kind="stable")].tolist()
    yield from ordered
    for offset in size.imag / 2j, -size.imag / 2j, size.real / 2, -size.real / 2:
        yield from (place + offset for place in ordered)
