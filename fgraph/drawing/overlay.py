"""Both sides of a diff as one graph, in which what differs has an accent."""

from __future__ import annotations

from typing import Any

from fgraph.core.changes import Diff, EdgeRecord, edge_changes, node_changes, sides_of
from fgraph.core.graphs import Graph, graph_of, state_of
from fgraph.core.pages import EMPTY, Draft
from fgraph.core.values import Edge, Node, edge_id, node_id, to_index
from fgraph.drawing.rotations import reordering
from fgraph.drawing.sketch import Accent, Reordering


def overlay(
    diff: Diff, base: Graph[Any, Any] | None, *, is_whole: bool
) -> tuple[Graph[Any, Any], dict[Node | Edge, Accent]]:
    """With `is_whole` it has all of the base. Otherwise that only lends the nodes their labels."""
    (old, new), known = sides_of(diff), EMPTY if base is None else state_of(base)
    # Keys may be in use twice here, by a node that went and one that came. The later is found.
    draft = Draft(known if is_whole else EMPTY)
    draft.reserve(*map(max, old.issued, new.issued))
    accents: dict[Node | Edge, Accent] = {}
    for node, key in (old.keys | new.keys).items():
        if node not in draft.nodes:
            draft.put_node(node, known.node_label(node) if node in known.nodes else None, key)
    for id, was, now in node_changes(diff, as_shown=True):
        if to_index(id) not in draft.nodes:
            draft.put_node(to_index(id), None, None)
        draft.set_key(to_index(id), (now or was).key)
        draft.set_node_label(to_index(id), (now or was).label)
        accents[id] = _accent(was, now)
    for id, was, now in edge_changes(diff, as_shown=True):
        versions = (
            [(was, None), (None, now)] if was and now and was[:2] != now[:2] else [(was, now)]
        )
        for before, after in versions:
            accents[_put_edge(draft, to_index(id), before, after)] = _accent(before, after)
    for id, change in _reorderings(diff, base).items():
        accents[id] = accents.get(id, Accent("changed"))._replace(reordering=change)
    return graph_of(draft.freeze()), accents


def _reorderings(diff: Diff, base: Graph[Any, Any] | None) -> dict[Node, Reordering]:
    nodes = diff.reordered_nodes
    if base is None or not nodes:
        return dict.fromkeys(nodes, Reordering())
    old, new = state_of(base), state_of(base.patch(diff))
    return {node: reordering(old, new, to_index(node)) for node in nodes}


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
    draft.label_edge(half, record.label, record.inverse_label)
    return edge_id(draft.forward(half))


def _accent(was: object, now: object) -> Accent:
    return (
        Accent("added")
        if was is None
        else Accent("removed")
        if now is None
        else Accent("changed", was)
    )
