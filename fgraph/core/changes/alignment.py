"""Three versions, renumbered so that an ID means in all of them what it does in ours."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from itertools import count
from typing import NamedTuple

from fgraph.core.changes import delta
from fgraph.core.changes.diff import Captions, Diff, ShownFields, captioned
from fgraph.core.matching import (
    MULTIGRAPH_KEY,
    Doubt,
    Drift,
    Evidence,
    ForkMatch,
    Partners,
    Rules,
    fields_of,
    match,
    match_fork_edges,
    match_fork_nodes,
)
from fgraph.core.pages import (
    NONE,
    Draft,
    Moves,
    Rows,
    State,
    changed_edges,
    changed_nodes,
    renumbered,
)
from fgraph.core.values import INVERSE, same


class Alignment(NamedTuple):
    """The three versions of a merge, in the IDs of ours."""

    base: State
    ours: State
    theirs: State
    base_moves: Moves
    their_moves: Moves
    doubts: list[Doubt]
    drift: Drift  # Of both sides together.
    as_written: tuple[State, State]  # The base and theirs, with their labels untouched.
    both_added: bool  # Whether both sides added edges that are one by content, but two by ID.


def align(
    base: State, ours: State, theirs: State, evidence: Sequence[Evidence], *, lineage: bool
) -> Alignment:
    """Align three versions, at the cost of what they differ in by ID, and of the degrees there.

    `evidence` is about the base and ours, and about the base and theirs.
    """
    states, rules = (base, ours, theirs), evidence[0].rules
    found = match_fork_nodes(*states, evidence, lineage)
    fresh = count(max(state.nodes.issued for state in states))
    base_nodes, their_nodes = _numbered(found, base.nodes, ours.nodes, fresh)
    base, theirs = (
        renumbered(base, Moves(base_nodes, {})),
        renumbered(theirs, Moves(their_nodes, {})),
    )

    found = match_fork_edges(base, ours, theirs, evidence)
    fresh = count(max(state.halves.issued for state in states), 2)
    base_halves, their_halves = _numbered(found, base.halves, ours.halves, fresh)
    base = renumbered(base, Moves({}, base_halves))
    theirs = renumbered(theirs, Moves({}, their_halves))
    as_written = base, theirs
    if rules.by_content:
        theirs = _harmonised(theirs, ours, rules)
        base = _harmonised(_harmonised(base, theirs, rules), ours, rules)
    base = _with_keys_of(_with_keys_of(base, theirs, ours), ours, theirs)

    doubts = [
        Doubt([base_halves.get(e, e) for e in old], own, [their_halves.get(e, e) for e in new])
        for old, own, new in found.doubts
    ]
    moves = Moves(base_nodes, base_halves), Moves(their_nodes, their_halves)
    drift = evidence[0].drift | evidence[1].drift
    return Alignment(base, ours, theirs, *moves, doubts, drift, as_written, found.both_added)


def compared(
    old: State,
    new: State,
    evidence: Evidence,
    invisible_changes: Callable[[Moves], tuple[ShownFields, ShownFields]] | None = None,
) -> Diff:
    """Return what changed as people see it, in the IDs of `old`.

    `invisible_changes` is told how `new` gets those IDs, and adds changes of nodes and of edges.
    """
    found, rules = match(old, new, evidence, by_id=True), evidence.rules
    nodes = _moves_back(found.nodes, old.nodes, count(max(old.nodes.issued, new.nodes.issued)))
    fresh = count(max(old.halves.issued, new.halves.issued), 2)
    moves = Moves(nodes, _moves_back(found.edges, old.halves, fresh))
    new = renumbered(new, moves)
    if rules.by_content:
        new = _harmonised(new, old, rules)
    of_nodes, of_edges = invisible_changes(moves) if invisible_changes else ({}, {})
    sides = delta.between(old, new, rotations=rules.rotations, also=(of_nodes, of_edges))
    parallel = {
        edge: rules.key_fields
        for edge in sides[0].edges.keys() & sides[1].edges.keys()
        if rules.key_of(old.label(lead := old.forward(edge))) is not None
        and any(len(x.between(x.source(lead), x.target(lead))) > 1 for x in (old, new))
    }
    return captioned(Diff(*sides), Captions(of_nodes, of_edges, parallel, rules.key_fields))


def _moves_back(partners: Partners, old: Rows, fresh: Iterator[int]) -> dict[int, int]:
    """Return the moves that give the new version's rows the IDs of their partners."""
    places = {new: was for was, new in partners.later.items() if new != NONE}
    places |= {row: next(fresh) for row in partners.added if row in old}
    return _moves(places, partners.twin)


def _numbered(
    found: ForkMatch, base: Rows, ours: Rows, fresh: Iterator[int]
) -> tuple[dict[int, int], dict[int, int]]:
    """Return the moves that give the base's rows, and theirs, the IDs that they have in ours."""
    of_base: dict[int, int] = {}
    of_theirs: dict[int, int] = {}
    for row in {**found.ours.later, **found.theirs.later}:
        if (place := found.ours.new_of(row)) == NONE:
            place = next(fresh) if row in ours else row
        of_base[row] = place
        if (partner := found.theirs.new_of(row)) != NONE:
            of_theirs[partner] = place
    for row in found.theirs.added:
        if row in found.twins:
            of_theirs[row] = found.twins[row]
        elif row in ours or row in base:
            of_theirs[row] = next(fresh)
    return _moves(of_base, found.ours.twin), _moves(of_theirs, found.ours.twin)


def _moves(places: dict[int, int], twin: int) -> dict[int, int]:
    return {row ^ side: to ^ side for row, to in places.items() if row != to for side in {0, twin}}


def _harmonised(state: State, model: State, rules: Rules) -> State:
    """Take over from the model every label and field that only looks different."""
    nodes = {
        node: label
        for node in changed_nodes(state, model)
        if node in state.nodes and node in model.nodes
        for label in [rules.harmonised(state.node_label(node), model.node_label(node))]
        if label is not state.node_label(node)
    }
    halves = {
        half: label
        for edge in changed_edges(state, model)
        if edge in state.halves and edge in model.halves
        for half in (edge, edge + 1)
        for label in [rules.harmonised(state.label(half), model.label(half))]
        if label is not state.label(half)
    }
    if not (nodes or halves):
        return state
    draft = Draft(state)
    for node, label in nodes.items():
        draft.set_node_label(node, label)
    for half, label in halves.items():
        draft.own_halves.set_value(half, label)
    return draft.freeze()


def _with_keys_of(base: State, keeper: State, remover: State) -> State:
    """Keep a multigraph key that came or went from contradicting the removal of its edge.

    The keys that networkx numbers by itself are left out of labels only while they run 0, 1, 2,
    so removing one parallel edge can give the others a key.
    """

    def unkeyed(state: State, half: int) -> tuple[bool, object]:
        fields = dict(fields_of(state.label(half)))
        return type(fields.pop(MULTIGRAPH_KEY, None)) is int, fields

    draft = None
    for edge in changed_edges(base, keeper):
        if edge in base.halves and edge in keeper.halves and edge not in remover.halves:
            lead = base.forward(edge)
            (had, old), (has, new) = unkeyed(base, lead), unkeyed(keeper, lead)
            if had != has and same(old, new) and keeper.label(lead) is not INVERSE:
                draft = draft or Draft(base)
                draft.label_edge(lead, keeper.label(lead), keeper.label(lead ^ 1))
    return draft.freeze() if draft else base
