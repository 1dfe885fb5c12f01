"""Pictures of a graph, a collection or a diff."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from contextlib import suppress
from itertools import islice
from typing import Any

from fgraph.codecs.streams import File, created, extension, name_of
from fgraph.core.changes import (
    Diff,
    EdgeRecord,
    differing,
    edge_changes,
    node_changes,
    sides_of,
)
from fgraph.core.graphs import AnyGraph, Graph, KeyedGraph, as_graph, graph_of, state_of
from fgraph.core.messages import InvalidError, WrongTypeError, counted
from fgraph.core.pages import Draft
from fgraph.core.values import INVERSE, Edge, Label, Node, edge_id, node_id, to_index
from fgraph.drawing import svg
from fgraph.drawing.placement import bends
from fgraph.drawing.svg import Picture, caption_of
from fgraph.planar import NotPlanarError, embedding

MOST_NODES, MOST_EDGES, MOST_GRAPHS = 500, 1500, 100
_ADDED, _REMOVED, _CHANGED = "#1b8a3c", "#d32f2f", "#e08600"
_CELL, _NODES_PER_SHEET = 220, 6000


def draw(
    subject: AnyGraph | Diff | Iterable[AnyGraph],
    target: File | None = None,
    *,
    base: AnyGraph | None = None,
    embed: bool = False,
) -> str:
    """Draw as SVG, and write that to `target` if there is one.

    A plane rotation is drawn as it is, without crossings. Any other gets a force layout, unless
    `embed` finds a plane one. Many graphs give a sheet of the first 100. A diff shows what was
    added in green, removed in red and changed in amber, within its `base` if that is given and
    small enough. A graph of more than 500 nodes or 1,500 edges gives a line of text.

    >>> draw(Graph.from_edges(["ab", "bc"])).count("<circle")
    3
    """
    if target is not None and not is_svg_name(name_of(target)):
        raise InvalidError(f"a drawing is SVG, so {name_of(target)!r} should end in .svg")
    if hasattr(subject, "adj"):
        raise WrongTypeError("expected a Graph; fgraph.from_networkx makes one of a networkx graph")
    if isinstance(subject, Diff):
        picture = _of_diff(subject, None if base is None else as_graph(base))
    elif isinstance(subject, Graph | KeyedGraph) or not isinstance(subject, Iterable):
        picture = _of_graph(as_graph(subject), {}, embed)
    else:
        picture = sheet(enumerate(subject, 1), embed)
    return saved(picture, target)


def is_svg_name(name: str) -> bool:
    """False for a name that promises another format, or is a graph file given by mistake."""
    return extension(name) in ("", ".svg")


def saved(picture: Picture, target: File | None) -> str:
    document = svg.document(picture)
    if target is not None:
        with created(target) as write:
            write(document.encode())
    return document


def _fits(graph: Graph[Any, Any]) -> bool:
    if graph.order > MOST_NODES or graph.size > MOST_EDGES:
        return False
    return sum(bends(graph).values()) <= MOST_NODES  # A bend is placed as a node is.


def _of_graph(graph: Graph[Any, Any], colors: Mapping[Node | Edge, str], embed: bool) -> Picture:
    if _fits(graph):
        with suppress(NotPlanarError):
            graph = embedding.embed(graph) if embed else graph
        return svg.picture(graph, colors)
    return svg.note(
        f"{counted(graph.order, 'node')} and {counted(graph.size, 'edge')}: too large to draw"
    )


def sheet(numbered: Iterable[tuple[int, AnyGraph]], embed: bool) -> Picture:
    """Graphs in a grid, each above its number. One graph alone is drawn at full size."""
    rest, nodes = iter(numbered), 0
    pictures = []
    for number, graph in islice(rest, MOST_GRAPHS):
        graph = as_graph(graph)
        pictures.append((number, _of_graph(graph, {}, embed)))
        if (nodes := nodes + min(graph.order, MOST_NODES)) >= _NODES_PER_SHEET:
            break
    if len(pictures) < 2:
        return pictures[0][1] if pictures else svg.note("no graphs")
    columns = math.ceil(len(pictures) ** 0.5)
    width, height, parts = columns * _CELL, math.ceil(len(pictures) / columns) * (_CELL + 16), []
    for at, (number, each) in enumerate(pictures):
        x, y = at % columns * _CELL, at // columns * (_CELL + 16)
        scale = min(1, _CELL / max(each.width, each.height))
        left, top = x + (_CELL - scale * each.width) / 2, y + (_CELL - scale * each.height) / 2
        corner = f"{left:.1f} {top:.1f}"
        parts.append(f'<g transform="translate({corner}) scale({scale:.4f})">\n{each.body}</g>\n')
        parts.append(svg.text(str(number), complex(x + _CELL / 2, y + _CELL)))
    if next(rest, None):
        height += 24
        parts.append(
            svg.text(f"the first {len(pictures)} graphs only", complex(width / 2, height - 14))
        )
    return Picture(width, height, "".join(parts))


def _of_diff(diff: Diff, base: Graph[Any, Any] | None) -> Picture:
    old, new = sides_of(diff)
    if len(old.nodes | new.nodes) > MOST_NODES or len(old.edges | new.edges) > MOST_EDGES:
        return svg.note(f"{repr(diff)[1:-1]}: too large to draw")
    within = base is not None and _fits(base)
    if base is not None:
        base.patch(diff)  # Refuses the wrong base.
    # Keys may be in use twice here, by a node that went and one that came. Nothing looks them up.
    draft = Draft(state_of(base if base is not None and within else Graph()))
    draft.reserve(*map(max, old.issued, new.issued))
    colors: dict[Node | Edge, str] = dict.fromkeys(diff.reordered_nodes, _CHANGED)
    for node, key in (old.keys | new.keys).items():
        if node not in draft.nodes:
            draft.put_node(node, None, key)
    for id, was, now in node_changes(diff):
        if to_index(id) not in draft.nodes:
            draft.put_node(to_index(id), None, None)
        draft.set_key(to_index(id), (now or was).key)
        draft.set_node_label(to_index(id), _label(was, now))
        colors[id] = _color(was, now)
    for id, was, now in edge_changes(diff):
        versions = (
            [(was, None), (None, now)] if was and now and was[:2] != now[:2] else [(was, now)]
        )
        for before, after in versions:
            colors[_put_edge(draft, to_index(id), before, after)] = _color(before, after)
    graph = graph_of(draft.freeze())
    return _of_graph(graph, colors, embed=True) if diff or within else svg.note("no changes")


def _put_edge(draft: Draft, half: int, was: EdgeRecord | None, now: EdgeRecord | None) -> Edge:
    """Label an edge where it lies in the base, or else add it."""
    record: Any = now or was
    if was is None or half not in draft.halves:
        half = draft.halves.issued
        draft.label_edge(half, None, None)
        draft.attach(half, to_index(record.source))
        draft.attach(half + 1, to_index(record.target))
    elif node_id(draft.source(half)) != record.source:
        half ^= 1
    label = _label(was, now)
    draft.label_edge(half, label, INVERSE if record.inverse_label is INVERSE else label)
    return edge_id(draft.forward(half))


def _label(was: Any, now: Any) -> Label:
    if not (was and now):
        return (now or was).label
    return " → ".join(map(caption_of, differing(was.label, now.label)))


def _color(was: object, now: object) -> str:
    return _ADDED if was is None else _REMOVED if now is None else _CHANGED
