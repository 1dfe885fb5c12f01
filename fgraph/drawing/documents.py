"""Turning sketches into one document, which is SVG or a page."""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from fgraph.codecs.streams import File, created
from fgraph.core.graphs import Graph, graph_of, state_of
from fgraph.core.messages import FGraphWarning, InvalidError, Option, counted
from fgraph.core.pages import NONE
from fgraph.core.values import Edge, Node, node_id
from fgraph.drawing import neighborhoods, svg
from fgraph.drawing.colors import Coloring
from fgraph.drawing.figure import figure
from fgraph.drawing.looks import Looks
from fgraph.drawing.pages import Scene, page
from fgraph.drawing.sketch import LARGEST, Accent, Size, Sketch
from fgraph.drawing.summary import Summary


class Drawing(NamedTuple):
    """A document, and what it could not show as it was asked to."""

    text: str
    remarks: list[str]

    def saved(self, target: File | None) -> str:
        if target is not None:
            with created(target) as write:
                write(self.text.encode())
        return self.text


class TooLarge(NamedTuple):
    """This stands for a graph that cannot be drawn, and has the words for its size."""

    words: str


def sketch_of(
    graph: Graph[Any, Any], accents: Mapping[Node | Edge, Accent], looks: Looks
) -> Sketch | TooLarge:
    """Return the sketch of a graph, or of the neighbourhood that the looks ask for."""
    if looks.around is not None:
        state = state_of(graph)
        if (center := neighborhoods.named(state, looks.around)) == NONE:
            raise neighborhoods.no_such_node(looks.around)
        nodes = neighborhoods.nearby(state, center, looks.hops)
        graph = graph_of(neighborhoods.excerpt(state, nodes))
        accents = {node_id(center): Accent("center"), **accents}
    size = Size.of(graph)
    return Sketch.of(graph, accents) if size.fits(LARGEST) else TooLarge(str(size))


def drawing_of(
    sketches: list[tuple[int, Sketch | TooLarge]],
    looks: Looks,
    as_page: bool,
    title: str = "",
    *,
    is_cut: bool = False,
    summary: Summary | None = None,
) -> Drawing:
    looks = replace(looks, titles=as_page)
    nodes = [node for _, each in sketches if isinstance(each, Sketch) for node in each.nodes]
    looks.check(nodes)
    coloring = Coloring.of(nodes, looks.color)  # So that a colour means one thing on a whole sheet.
    fills = iter(coloring.fills)
    footer = f"the first {counted(len(sketches), 'graph')} only" if is_cut else ""
    is_blank = all(isinstance(each, TooLarge) for _, each in sketches)
    is_error = is_blank and (looks.must_draw or (as_page and len(sketches) == 1))
    scenes: list[Scene] = []
    for number, sketch in sketches:
        if isinstance(sketch, TooLarge):
            scenes.append(Scene(number, note=_refusal(sketch, is_error)))
        elif not sketch.nodes:
            scenes.append(Scene(number, note=summary.note if summary else "empty graph"))
        else:
            own = Coloring([next(fills) for _ in sketch.nodes], coloring.legend)
            scenes.append(Scene(number, figure(sketch, looks), own))
    if as_page:
        text = page(scenes, looks, title, {"footer": footer, "diff": summary and summary.json()})
        remarks = [each.figure.remarks if each.figure else [] for each in scenes]
    else:
        pictures = [(each.number, _picture(each)) for each in scenes]
        below = summary.footer(is_drawn=bool(nodes)) if summary else footer
        text = svg.document(_sheet(pictures, below))
        remarks = [list(each.remarks) for _, each in pictures]
    said = list(_numbered(scenes, remarks))
    if not scenes:
        said.append("there are no graphs to draw")
    if is_cut:
        said.append(f"drew {footer}; {Option('select', command='draw')} picks others")
    return Drawing(text, said)


def _refusal(what: TooLarge, is_error: bool) -> str:
    """Return the line of text that stands for a graph, unless nothing else would be drawn."""
    words = f"{what.words}: too large to draw"
    advice = f"{words}; the most is {LARGEST}, but {Option('around')} draws a neighbourhood"
    if is_error:
        raise InvalidError(advice)
    warnings.warn(advice, FGraphWarning, stacklevel=5)
    return words


def _picture(scene: Scene) -> svg.Picture:
    return svg.picture(scene.figure, scene.coloring) if scene.figure else svg.note(scene.note)


def _sheet(pictures: list[tuple[int, svg.Picture]], footer: str) -> svg.Picture:
    """One graph alone is drawn at full size."""
    if len(pictures) > 1:
        return svg.sheet(pictures, footer)
    return svg.with_footer(pictures[0][1], footer) if pictures else svg.note("no graphs")


def _numbered(scenes: list[Scene], remarks: Iterable[Iterable[str]]) -> Iterator[str]:
    for scene, own in zip(scenes, remarks):
        yield from (f"graph {scene.number}: {x}" if len(scenes) > 1 else x for x in own)
