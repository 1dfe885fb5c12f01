"""Finding and applying the difference between two states."""

from __future__ import annotations

from collections.abc import Collection
from typing import NamedTuple

from fgraph.core.messages import InvalidError, brief, counted
from fgraph.core.pages import NONE, Draft, State, changed_edges, changed_nodes
from fgraph.core.values import FrozenDict, Key, Label, edge_id, edge_labels, node_id, same


class WrongBaseError(InvalidError):
    """A diff does not fit the graph that it is applied to. `fault` says where."""

    def __init__(self, fault: str) -> None:
        super().__init__(fault)
        self.fault = fault

    def __str__(self) -> str:
        return f"the diff was made from another graph: {self.fault}"


class Side(NamedTuple):
    """What one of two states has that the other does not have in the same way."""

    nodes: dict[int, tuple[Key, Label]]  # As `State.node_record` gives them.
    edges: dict[int, tuple[int, int, Label, Label]]  # As `State.edge_record`, by even half.
    places: dict[int, tuple[int, int]]  # For each half that moves: its node, and the half before.
    keys: dict[int, Key]  # Of the nodes named above, for printing.
    meta: FrozenDict | None
    counts: tuple[int, int]
    issued: tuple[int, int]


def between(
    old: State,
    new: State,
    *,
    rotations: bool = True,
    also: tuple[Collection[int], Collection[int]] = ((), ()),
) -> tuple[Side, Side]:
    """Return what each of two states has that the other lacks, and `also` these nodes and edges.

    Without `rotations`, half-edges that stay at their node count as being in their place.
    """
    nodes, edges = [*changed_nodes(old, new), *also[0]], [*changed_edges(old, new), *also[1]]
    halves = list(old.halves.differences(new.halves))
    moved = {half for half in halves if old.source(half) != new.source(half)}

    def stayer_before(state: State, half: int) -> int:
        for _ in range(len(moved) + 1):
            if (half := state.previous(half)) not in moved:
                return half
        raise InvalidError("a rotation runs in a circle")

    # A half that merely has a new neighbour is in the same place. Where the order of those that
    # stay has changed, the whole rotation is recorded.
    reordered = {
        old.source(half)
        for half in (halves if rotations else ())
        if half not in moved and stayer_before(old, half) != stayer_before(new, half)
    }
    placed = sorted(moved.union(*map(old.rotation, reordered)))

    named = reordered | {state.source(h ^ s) for state in (old, new) for h in edges for s in (0, 1)}

    def side(state: State) -> Side:
        return Side(
            {node: row for node in nodes if (row := state.node_record(node))},
            {half: record for half in edges if (record := state.edge_record(half))},
            {h: (state.source(h), state.previous(h)) for h in placed if h in state.halves},
            {node: state.key(node) for node in sorted(named - {NONE}) if node in state.nodes},
            None if same(old.meta, new.meta) else state.meta,
            (state.nodes.count, state.halves.count // 2),
            (state.nodes.issued, state.halves.issued),
        )

    return side(old), side(new)


def reordered_nodes(old: Side, new: Side) -> list[int]:
    """The nodes at which half-edges that stay have changed their order."""
    stayers = (node for h, (node, _) in old.places.items() if new.places.get(h, (NONE,))[0] == node)
    return sorted(set(stayers))


def apply(state: State, old: Side, new: Side) -> State:
    """Change `old` into `new`. Whatever the sides hold, the result is valid or there is none."""
    _check_base(state, old, new)
    draft = Draft(state)
    draft.reserve(*new.issued)
    for half in old.places:
        draft.detach(half)
    for half in old.edges.keys() - new.edges.keys():
        draft.label_edge(half, None, None)
    for node in old.nodes:
        draft.set_key(node, None)
        if node not in new.nodes:
            _require(draft.degree(node) == 0, f"{node_id(node)} has other edges")
            draft.drop_node(node)
    for node, (key, label) in new.nodes.items():
        _require(draft.find(key) == NONE, f"the key {brief(key)} is taken")
        if node not in old.nodes:
            draft.put_node(node, None, None)
        draft.set_key(node, key)
        draft.set_node_label(node, label)
    for half, (_, _, *labels) in new.edges.items():
        draft.label_edge(half, *edge_labels(*labels))

    followers = {place: half for half, place in new.places.items()}
    for node, after in [place for place in followers if place[1] not in new.places]:
        held = node in draft.nodes and (after == NONE or draft.source(after) == node)
        _require(held, f"{node_id(node)} is missing, or has other edges")
        while (follower := followers.get((node, after))) is not None:
            _require(follower not in draft.halves, f"{edge_id(follower)} is taken")
            draft.attach(follower, node, after)
            after = follower

    for half in {half & ~1 for half in (*old.edges, *new.edges, *old.places, *new.places)}:
        wanted = new.edges.get(half) or (None if half in old.edges else state.edge_record(half))
        whole = (half in draft.halves) == (half + 1 in draft.halves)
        _require(whole and same(draft.edge_record(half), wanted), f"{edge_id(half)} has no place")
    if new.meta is not None:
        draft.meta = new.meta
    return draft.freeze()


def _check_base(state: State, old: Side, new: Side) -> None:
    order, size = old.counts
    counts = f"{counted(order, 'node')} and {counted(size, 'edge')}"
    _require(old.counts == (state.nodes.count, state.halves.count // 2), f"its base has {counts}")
    _require(old.meta is None or same(old.meta, state.meta), "the meta differs")
    for node in *old.nodes, *new.nodes:
        if not same(state.node_record(node), old.nodes.get(node)):
            _require(False, f"node {state.node_name(node)} differs")
    for node, key in old.keys.items():
        _require(same(state.key(node), key), f"{node_id(node)} should have the key {brief(key)}")
    for half in *old.edges, *new.edges:
        if not same(state.edge_record(half), old.edges.get(half)):
            _require(False, f"edge {state.edge_name(half)} differs")
    for half, place in old.places.items():
        if half not in state.halves or (state.source(half), state.previous(half)) != place:
            _require(False, f"edge {state.edge_name(half)} has another place in its rotation")


def _require(condition: bool, otherwise: str) -> None:
    if not condition:
        raise WrongBaseError(otherwise)
