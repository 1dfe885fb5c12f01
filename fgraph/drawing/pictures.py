"""Pictures of a graph, a collection or a diff, as SVG or as a page."""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from typing import Any, NamedTuple, Unpack

from fgraph.codecs.streams import File, created, extension, name_of
from fgraph.core.changes import Diff, sides_of
from fgraph.core.graphs import AnyGraph, Graph, KeyedGraph, as_graph, graph_of, state_of
from fgraph.core.messages import FGraphWarning, InvalidError, Option, WrongTypeError, counted
from fgraph.core.pages import NONE
from fgraph.core.values import Edge, Node, node_id
from fgraph.drawing import neighborhoods, svg
from fgraph.drawing.colors import Coloring
from fgraph.drawing.figure import figure
from fgraph.drawing.looks import DrawOptions, Looks
from fgraph.drawing.overlay import overlay
from fgraph.drawing.pages import Scene, page
from fgraph.drawing.sketch import LARGEST, SMALL, Accent, EdgeMark, NodeMark, Size, Sketch
from fgraph.drawing.summary import Summary

_MOST_GRAPHS, _NODES_PER_SHEET = 100, 6000
_PAGES = ".html", ".htm"


class Drawing(NamedTuple):
    """A document, and what it could not show as it was asked to."""

    text: str
    remarks: list[str]

    def saved(self, target: File | None) -> str:
        if target is not None:
            with created(target) as write:
                write(self.text.encode())
        return self.text


class _TooLarge(NamedTuple):
    words: str


def draw(
    subject: AnyGraph | Diff | Iterable[AnyGraph],
    target: File | None = None,
    *,
    base: AnyGraph | None = None,
    embed: bool = False,
    **options: Unpack[DrawOptions],
) -> str:
    """Draw as SVG, or as a page if `target` ends in .html, and write that to `target` if given.

    Nodes stand at their positions if they have some. Otherwise a plane rotation is drawn as it
    is, an acyclic digraph in layers, and the rest by forces, unless `embed` finds a plane
    rotation. Many graphs give a sheet of the first 100. A diff shows what was added in green,
    removed in red and changed in amber, within its `base` if that is given and small.

    `around=key` draws only the nodes within `hops=1` of that one. `color` and `label` name an
    attribute of the nodes. `labels=False` hides other text, `numbers=True` numbers the nodes that
    have no key, and `layout` is "positions", "plane", "layers" or "forces".

    >>> draw(Graph.from_edges(["ab", "bc", "cd"]), around="b").count("<circle")
    3
    """
    looks, as_page = Looks.of(options, embed=embed), is_page(target)
    if hasattr(subject, "adj"):
        raise WrongTypeError("expected a Graph; fgraph.from_networkx makes one of a networkx graph")
    if isinstance(subject, Diff):
        drawing = of_diff(subject, None if base is None else as_graph(base), looks, as_page)
    elif isinstance(subject, Graph | KeyedGraph) or not isinstance(subject, Iterable):
        drawing = of_graphs([(1, as_graph(subject))], looks, as_page)
    else:
        drawing = of_graphs(enumerate(map(as_graph, subject), 1), looks, as_page)
    return drawing.saved(target)


def preview(subject: AnyGraph | Diff) -> str:
    """For a notebook, which draws whatever a cell ends in, and so must not take long."""
    size = _size_of(subject) if isinstance(subject, Diff) else Size.of(as_graph(subject))
    if size.fits(SMALL):
        return draw(subject)
    return svg.document(svg.note(f"{size}: too large to draw unasked; see fgraph.draw"))


def is_page(target: File | None, *, default: bool = False) -> bool:
    """It refuses a name that promises another format, or is a graph file given by mistake."""
    name = "" if target is None else name_of(target)
    if extension(name) not in ("", ".svg", *_PAGES):
        raise InvalidError(f"a drawing is SVG or a page, so {name!r} should end in .svg or .html")
    return extension(name) in _PAGES if extension(name) else default


def of_graphs(
    numbered: Iterable[tuple[int, Graph[Any, Any]]], looks: Looks, as_page: bool, title: str = ""
) -> Drawing:
    """Several make a sheet, or a page on which one is chosen."""
    rest, sketches, nodes = iter(numbered), [], 0
    for number, graph in rest:
        sketches.append((number, sketch := _sketch(graph, {}, looks)))
        nodes += len(sketch.nodes) if isinstance(sketch, Sketch) else SMALL.nodes
        if len(sketches) == _MOST_GRAPHS or nodes >= _NODES_PER_SHEET:
            break
    is_cut = next(rest, None) is not None
    return _drawing(sketches, looks, as_page, title, is_cut=is_cut)


def of_diff(
    diff: Diff,
    base: Graph[Any, Any] | None,
    looks: Looks,
    as_page: bool,
    sides: tuple[str, str] | None = None,
) -> Drawing:
    """Draw a diff. `sides` are the names of the old and the new version."""
    if base is not None:
        base.patch(diff)  # Refuses the wrong base.
    if not _size_of(diff).fits(LARGEST) and looks.around is None:
        return _drawing([(1, _TooLarge(repr(diff)[1:-1]))], looks, as_page)
    is_whole = base is not None and (looks.around is not None or Size.of(base).fits(SMALL))
    both, accents = overlay(diff, base, is_whole=is_whole)
    center = _center_of_diff(both, base, looks.around)
    sketch = _sketch(both, accents, replace(looks, around=center))
    drawn: list[NodeMark | EdgeMark] = (
        [*sketch.nodes, *sketch.edges] if isinstance(sketch, Sketch) else []
    )
    unseen = len(accents) - sum(x.accent is not None and x.accent.status != "center" for x in drawn)
    summary = Summary(sides, diff.changed_meta, len(accents), unseen, is_whole)
    looks = replace(looks, may_embed=True)
    return _drawing([(1, sketch)], looks, as_page, summary.title, summary=summary)


def _center_of_diff(both: Graph[Any, Any], base: Graph[Any, Any] | None, name: Any) -> Any:
    """A node that was renamed goes by its old key too."""
    if name is None or base is None or neighborhoods.named(state_of(both), name) != NONE:
        return name
    node = neighborhoods.named(state_of(base), name)
    key = name if node == NONE else state_of(both).key(node)
    return node if key is None else key


def _size_of(diff: Diff) -> Size:
    old, new = sides_of(diff)
    nodes = {*old.nodes, *new.nodes, *old.keys, *new.keys}
    return Size(len(nodes), len(old.edges | new.edges))


def _sketch(
    graph: Graph[Any, Any], accents: Mapping[Node | Edge, Accent], looks: Looks
) -> Sketch | _TooLarge:
    if looks.around is not None:
        state = state_of(graph)
        if (center := neighborhoods.named(state, looks.around)) == NONE:
            raise neighborhoods.no_such_node(looks.around)
        nodes = neighborhoods.nearby(state, center, looks.hops)
        graph = graph_of(neighborhoods.excerpt(state, nodes))
        accents = {node_id(center): Accent("center"), **accents}
    size = Size.of(graph)
    return Sketch.of(graph, accents) if size.fits(LARGEST) else _TooLarge(str(size))


def _drawing(
    sketches: list[tuple[int, Sketch | _TooLarge]],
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
    is_blank = all(isinstance(each, _TooLarge) for _, each in sketches)
    is_error = is_blank and (looks.must_draw or (as_page and len(sketches) == 1))
    scenes: list[Scene] = []
    for number, sketch in sketches:
        if isinstance(sketch, _TooLarge):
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


def _refusal(what: _TooLarge, is_error: bool) -> str:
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
