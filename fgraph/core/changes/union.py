"""Two keyed graphs as one."""

from __future__ import annotations

from fgraph.core.matching import match_additions
from fgraph.core.pages import NONE, Draft, State
from fgraph.core.values import edge_labels, frozen_meta, node_label, overlaid


def united(state: State, other: State) -> State:
    """Return the union, at the cost of `other` and of the degrees in `state` at its edges."""
    found, draft = match_additions(state, other), Draft(state)
    draft.meta = frozen_meta(overlaid(state.meta, other.meta))
    nodes: dict[int, int] = {}
    for theirs in other.nodes:
        if (node := found.nodes.old_of(theirs)) == NONE:
            draft.put_node(node := draft.nodes.issued, None, other.key(theirs))
        label = overlaid(draft.node_label(node), other.node_label(theirs))
        draft.set_node_label(node, node_label(label))
        nodes[theirs] = node
    for ours, theirs in found.edges.later.items():
        labels = (overlaid(state.label(ours ^ s), other.label(theirs ^ s)) for s in (0, 1))
        draft.label_edge(ours, *edge_labels(*labels))
    for half in found.edges.added:
        source, target = nodes[other.source(half)], nodes[other.target(half)]
        draft.put_edge(source, target, other.label(half), other.label(half ^ 1))
    union = draft.freeze()
    union.was_directed |= not union.halves.count and other.was_directed
    return union
