"""Both sides of a diff as one graph, in which what differs has a tint."""

from __future__ import annotations

from typing import Any

from fgraph.core.changes import Diff, EdgeRecord, differing, edge_changes, node_changes, sides_of
from fgraph.core.graphs import Graph, graph_of, state_of
from fgraph.core.pages import Draft
from fgraph.core.values import INVERSE, Edge, Label, Node, edge_id, node_id, to_index
from fgraph.drawing.colors import ADDED, CHANGED, REMOVED
from fgraph.drawing.looks import caption_of


def overlay(
    diff: Diff, base: Graph[Any, Any] | None
) -> tuple[Graph[Any, Any], dict[Node | Edge, str]]:
    old, new = sides_of(diff)
    # Keys may be in use twice here, by a node that went and one that came. Nothing looks them up.
    draft = Draft(state_of(Graph() if base is None else base))
    draft.reserve(*map(max, old.issued, new.issued))
    tints: dict[Node | Edge, str] = dict.fromkeys(diff.reordered_nodes, CHANGED)
    for node, key in (old.keys | new.keys).items():
        if node not in draft.nodes:
            draft.put_node(node, None, key)
    for id, was, now in node_changes(diff):
        if to_index(id) not in draft.nodes:
            draft.put_node(to_index(id), None, None)
        draft.set_key(to_index(id), (now or was).key)
        draft.set_node_label(to_index(id), _label(was, now))
        tints[id] = _tint(was, now)
    for id, was, now in edge_changes(diff):
        versions = (
            [(was, None), (None, now)] if was and now and was[:2] != now[:2] else [(was, now)]
        )
        for before, after in versions:
            tints[_put_edge(draft, to_index(id), before, after)] = _tint(before, after)
    return graph_of(draft.freeze()), tints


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


def _tint(was: object, now: object) -> str:
    return ADDED if was is None else REMOVED if now is None else CHANGED
