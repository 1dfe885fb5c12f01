"""Figures as SVG. It uses no IDs and no style sheet, so many can share one page."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from fgraph.core.messages import counted, xml_escaped
from fgraph.drawing.captions import Captions, Plaque, captioned
from fgraph.drawing.colors import FAINT, INK, Coloring, ink_on, tint_of
from fgraph.drawing.figure import Figure
from fgraph.drawing.layouts import Layout
from fgraph.drawing.lettering import FONT, LINE, extent
from fgraph.drawing.sketch import SMALL

_MARGIN, _ROW, _CELL = 20, 22, 220
# Pixels at which it first shows: the side of a square as large, and its longer side.
_LARGEST, _LONGEST = 3000, 30_000


class Picture(NamedTuple):
    width: float
    height: float
    body: str
    remarks: Sequence[str] = ()


def document(picture: Picture) -> str:
    width, height = round(picture.width), round(picture.height)
    scale = min(1, _LARGEST / math.sqrt(width * height), _LONGEST / max(width, height))
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{math.ceil(width * scale)}" '
        f'height="{math.ceil(height * scale)}" '
        f'viewBox="0 0 {width} {height}" font-family="sans-serif" font-size="{FONT}" '
        f'text-anchor="middle">\n<rect width="100%" height="100%" fill="white"/>\n'
        f"{picture.body}</svg>\n"
    )


def note(words: str) -> Picture:
    width = extent(words).real + 2 * _MARGIN
    return Picture(width, 40, _text(words, complex(width / 2, 20)))


def picture(figure: Figure, coloring: Coloring) -> Picture:
    figure, captions = captioned(figure)
    corner, size = _frame(figure, captions)
    offset = _MARGIN * (1 + 1j) - corner
    figure = figure._replace(layout=figure.layout.moved(offset=offset))
    parts = [*_edges(figure), *_nodes(figure, coloring.fills)]
    for edge, corners in captions.arrowheads.items():
        points, color = " ".join(map(_xy, corners + offset)), tint_of(figure.sketch.edges[edge])
        parts.append(f'<polygon points="{points}" fill="{color or INK}"/>\n')
    parts += [_plaque(each._replace(at=each.at + offset)) for each in captions.plaques]
    whole = Picture(
        size.real + 2 * _MARGIN, size.imag + 2 * _MARGIN, "".join(parts), figure.remarks
    )
    whole = _with_legend(whole, coloring.legend.in_brief() if coloring.legend else [])
    if captions.left_out:
        remark = f"there was no room for {counted(captions.left_out, 'label')}"
        whole = with_footer(whole, remark)
        whole = whole._replace(remarks=[*whole.remarks, f"{remark}; an .html page has them all"])
    return whole


def sheet(pictures: Sequence[tuple[int, Picture]], footer: str) -> Picture:
    """Pictures in a grid, each above its number."""
    columns, parts = math.ceil(len(pictures) ** 0.5), []
    for at, (number, each) in enumerate(pictures):
        x, y = at % columns * _CELL, at // columns * (_CELL + 16)
        scale = min(1, _CELL / max(each.width, each.height))
        left, top = x + (_CELL - scale * each.width) / 2, y + (_CELL - scale * each.height) / 2
        corner = f"{left:.1f} {top:.1f}"
        parts.append(f'<g transform="translate({corner}) scale({scale:.4f})">\n{each.body}</g>\n')
        parts.append(_text(str(number), complex(x + _CELL / 2, y + _CELL)))
    whole = Picture(
        columns * _CELL, math.ceil(len(pictures) / columns) * (_CELL + 16), "".join(parts)
    )
    return with_footer(whole, footer)


def with_footer(picture: Picture, words: str) -> Picture:
    return _with_legend(picture, [(words, None)] if words else [])


def _frame(figure: Figure, captions: Captions) -> tuple[complex, complex]:
    points = np.append(figure.layout.points, [each.at for each in captions.plaques])
    sizes = np.append(figure.sizes, [each.size for each in captions.plaques])
    return Layout(points, figure.layout.routes).frame(sizes)


def _edges(figure: Figure) -> Iterator[str]:
    sketch, (points, routes, _) = figure.sketch, figure.layout
    ends = points[sketch.skeleton.ends].tolist()
    usual = INK, 1.3
    if not sketch.size.fits(SMALL):  # It is first seen from afar, where lines fade or clot.
        ink = abs(np.diff(points[sketch.skeleton.ends])[::2]).sum() + 1
        usual = "#78909c", round(np.clip(np.ptp(points.real) ** 2 / (20 * ink), 0.5, 4), 1)
    for edge, mark in enumerate(sketch.edges):
        route = routes[edge].tolist() if edge in routes else ends[2 * edge : 2 * edge + 2]
        start, *rest = map(_xy, route)
        path = f"M{start}{'C' if edge in routes else 'L'}{' '.join(rest)}"
        color, width = (tint_of(mark), 2.4) if tint_of(mark) else usual
        yield f'<path d="{path}" fill="none" stroke="{color}" stroke-width="{width}"/>\n'


def _nodes(figure: Figure, fills: Sequence[str | None]) -> Iterator[str]:
    shape, places = figure.shape, zip(figure.layout.points.tolist(), figure.sizes.tolist())
    for (at, size), mark, words, fill in zip(places, figure.sketch.nodes, figure.words, fills):
        stroke = tint_of(mark) or INK
        inside = fill or (stroke if shape == "dot" else "white")
        paint = f'fill="{inside}" stroke="{stroke}" stroke-width="{2.4 if tint_of(mark) else 1.3}"'
        if shape == "box":
            yield f'<rect {_box(at, size)} rx="6" {paint}/>\n'
        else:
            middle = f'cx="{at.real:.2f}" cy="{at.imag:.2f}"'
            yield f'<circle {middle} r="{size.real / 2:.4g}" {paint}/>\n'
        inks = (ink_on(fill),) * 2 if fill else (stroke, tint_of(mark) or FAINT)
        held = {"dot": 0, "disc": 1, "box": 2}[shape]
        yield _lines([line for line in zip(words[:held], inks) if line[0]], at)


def _with_legend(picture: Picture, items: Sequence[tuple[str, str | None]]) -> Picture:
    """Words in rows below a picture, each after a patch of its colour if it has one."""
    if not items:
        return picture
    widths = [extent(words).real + (0 if color is None else LINE) for words, color in items]
    width = max(picture.width, max(widths) + 2 * _MARGIN)
    x, y, parts = float(_MARGIN), picture.height + _ROW / 2, [picture.body]
    for (words, color), own in zip(items, widths):
        if x + own > width - _MARGIN + 1:
            x, y = _MARGIN, y + _ROW
        if color is not None:
            parts.append(f'<rect {_box(complex(x + 6, y), 12 + 12j)} rx="2" fill="{color}"/>\n')
        parts.append(_text(words, complex(x + own - extent(words).real / 2, y)))
        x += own + 12
    return picture._replace(width=width, height=y + _ROW, body="".join(parts))


def _xy(point: complex) -> str:
    return f"{point.real:.2f},{point.imag:.2f}"


def _box(at: complex, size: complex) -> str:
    left, top = (at - size / 2).real, (at - size / 2).imag
    return f'x="{left:.1f}" y="{top:.1f}" width="{size.real:.1f}" height="{size.imag:.1f}"'


def _text(words: str, at: complex, color: str = INK) -> str:
    y = at.imag + 0.35 * FONT
    safe = xml_escaped(words)
    return f'<text x="{at.real:.1f}" y="{y:.1f}" fill="{color}">{safe}</text>\n'


def _lines(lines: Sequence[tuple[str, str]], middle: complex) -> str:
    top = middle - 0.5j * LINE * (len(lines) - 1)
    return "".join(_text(words, top + 1j * LINE * at, ink) for at, (words, ink) in enumerate(lines))


def _plaque(plaque: Plaque) -> str:
    """Text on a white patch, so that it can be read across an edge."""
    patch = f'<rect {_box(plaque.at, plaque.size)} rx="3" fill="white" fill-opacity="0.85"/>\n'
    return patch + _lines(plaque.lines, plaque.at)
