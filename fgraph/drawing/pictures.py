"""Pictures of a graph, a collection or a diff, as SVG or as a page."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, Unpack

from fgraph.codecs.streams import File, extension, name_of
from fgraph.core.changes import Diff
from fgraph.core.graphs import AnyGraph, Graph, KeyedGraph, as_graph
from fgraph.core.messages import InvalidError, WrongTypeError
from fgraph.drawing import svg
from fgraph.drawing.diffs import of_diff, size_of_diff
from fgraph.drawing.documents import Drawing, drawing_of, sketch_of
from fgraph.drawing.looks import DrawOptions, Looks
from fgraph.drawing.sketch import SMALL, Size, Sketch

_MOST_GRAPHS, _NODES_PER_SHEET = 100, 6000
_PAGES = ".html", ".htm"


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
    size = size_of_diff(subject) if isinstance(subject, Diff) else Size.of(as_graph(subject))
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
        sketches.append((number, sketch := sketch_of(graph, {}, looks)))
        nodes += len(sketch.nodes) if isinstance(sketch, Sketch) else SMALL.nodes
        if len(sketches) == _MOST_GRAPHS or nodes >= _NODES_PER_SHEET:
            break
    is_cut = next(rest, None) is not None
    return drawing_of(sketches, looks, as_page, title, is_cut=is_cut)
