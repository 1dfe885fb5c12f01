"""Moving rows to other indices."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from fgraph.core.pages.draft import Draft
from fgraph.core.pages.fields import DEGREE, FIRST, LAST, LINKS, NEXT, NONE, PREVIOUS, SOURCE
from fgraph.core.pages.state import State


class Moves(NamedTuple):
    """The new index of each row that gets one."""

    nodes: Mapping[int, int]
    halves: Mapping[int, int]

    def then(self, later: Moves) -> Moves:
        """The moves that make these and then the later ones."""
        return Moves(*map(_composed, self, later))


def _composed(first: Mapping[int, int], second: Mapping[int, int]) -> dict[int, int]:
    arrived = set(first.values())
    stayed = {old: new for old, new in second.items() if old not in arrived}
    return stayed | {old: second.get(new, new) for old, new in first.items()}


def renumbered(state: State, moves: Moves) -> State:
    """Give rows other indices, at the cost of those rows and of the ones that link to them."""
    nodes, halves = moves
    if not (nodes or halves):
        return state
    moved = [node for node in nodes if node in state.nodes]
    node_rows = {*moved, *map(state.source, halves)}
    half_rows = {*halves, *(state.halves.link(h, to) for h in halves for to in (NEXT, PREVIOUS))}
    half_rows = half_rows.union(*map(state.rotation, moved)) - {NONE}

    draft = Draft(state)
    draft.reserve(max(nodes.values(), default=-1) + 1, max(halves.values(), default=-1) + 1)
    for node in moved:
        draft.set_key(node, None)
        draft.set_node_label(node, None)
    for rows, gone in (draft.own_nodes, moved), (draft.own_halves, halves):
        for row in gone:
            for field in range(LINKS):
                rows.set_link(row, field, NONE)
    for half in halves:
        draft.own_halves.set_value(half, None)
    for old in node_rows:
        new = nodes.get(old, old)
        draft.set_key(new, state.key(old))
        draft.set_node_label(new, state.node_label(old))
        draft.own_nodes.set_link(new, DEGREE, state.degree(old))
        for field in FIRST, LAST:
            link = state.nodes.link(old, field)
            draft.own_nodes.set_link(new, field, halves.get(link, link))
    for old in half_rows:
        new = halves.get(old, old)
        draft.own_halves.set_value(new, state.label(old))
        draft.own_halves.note_rewired(new)
        for field, names in (SOURCE, nodes), (NEXT, halves), (PREVIOUS, halves):
            link = state.halves.link(old, field)
            draft.own_halves.set_link(new, field, names.get(link, link))
    return draft.freeze()
