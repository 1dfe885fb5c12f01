"""Two keyed graphs as one."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Hashable

from fgraph.core.pages import NONE, Draft, State
from fgraph.core.values import INVERSE, edge_labels, frozen_meta, node_label, overlaid, token


def united(state: State, other: State) -> State:
    """Costs the size of `other`, and the degrees in `state` at the edges that it has."""
    draft = Draft(state)
    nodes: dict[int, int] = {}
    draft.meta = frozen_meta(overlaid(state.meta, other.meta))
    for old in other.nodes:
        if (node := state.find(other.key(old))) == NONE:
            draft.put_node(node := draft.nodes.issued, None, other.key(old))
        label = overlaid(draft.node_label(node), other.node_label(old))
        draft.set_node_label(node, node_label(label))
        nodes[old] = node

    bundles: dict[tuple[int, int, bool], list[int]] = defaultdict(list)
    for half, source, target, label, back in other.edges():
        is_arc = label is INVERSE or back is INVERSE
        if label is INVERSE or (not is_arc and source > target):
            half, source, target = half + 1, target, source
        bundles[nodes[source], nodes[target], is_arc].append(half)

    added = []
    for (source, target, is_arc), theirs in bundles.items():
        are_known = source in state.nodes and target in state.nodes
        between = state.between(source, target) if are_known else []
        ours = [half for half in between if state.is_arc(half) == is_arc]
        if len(ours) == len(theirs) == 1:
            labels = (
                overlaid(state.label(ours[0] ^ s), other.label(theirs[0] ^ s)) for s in (0, 1)
            )
            draft.label_edge(ours[0], *edge_labels(*labels))
            continue
        spare: Counter[Hashable] = Counter(_looks(state, half) for half in ours)
        for half in theirs:
            looks = _looks(other, half) if ours else None
            spare[looks] -= 1
            if spare[looks] < 0:
                added.append(half & ~1)
    for half in sorted(added):
        source, target = nodes[other.source(half)], nodes[other.target(half)]
        draft.put_edge(source, target, other.label(half), other.label(half ^ 1))
    union = draft.freeze()
    union.was_directed |= not union.halves.count and other.was_directed
    return union


def _looks(state: State, half: int) -> Hashable:
    labels = token(state.label(half)), token(state.label(half ^ 1))
    return frozenset(labels) if state.source(half) == state.target(half) else labels
