"""Versions as changes to one set of places, so that a node can stay where it is.

A node has a **slot**, and an edge a **track**, which is a lane between two slots. IDs cannot
serve, since branches and rebuilt graphs give them other meanings. So a slot goes with a key,
follows a key that an edit changed, and for a node with no key goes with its origin.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Container, Hashable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import count
from typing import Any, NamedTuple, TypeAlias

from fgraph.core.changes import Rules, changed_edges, delta, pair
from fgraph.core.messages import InvalidError
from fgraph.core.pages import EMPTY, State
from fgraph.core.values import same
from fgraph.drawing.sketch import LARGEST, EdgeMark, NodeMark, Size


class Step(NamedTuple):
    """A version, and how it came from an earlier step, or from nothing."""

    state: State
    parent: int | None
    is_rebuilt: bool  # Whether the IDs of nodes with keys, and of their edges, say nothing.
    rules: Rules
    origins: Callable[[list[int]], Sequence[Hashable]]  # Of nodes, the same on every branch.


class Ends(NamedTuple):
    """Slots. Those of an undirected edge are in order."""

    tail: int
    head: int
    is_arc: bool


class NodeEntry(NamedTuple):
    slot: int
    mark: NodeMark


class EdgeEntry(NamedTuple):
    track: int
    mark: EdgeMark  # As seen along its track.
    is_turned: bool  # Whether its user wrote it the other way round.


Change: TypeAlias = tuple[int | None, int | None]
"""The numbers of an old and a new entry. One is None for a thing that came or went."""


class Changes(NamedTuple):
    nodes: list[Change]
    edges: list[Change]
    reordered: list[int]  # Entries of nodes.
    meta: tuple[Any, Any] | None


@dataclass
class _Holdings:
    """The entry that one version has for each node and edge, and the places that those take."""

    nodes: dict[int, int] = field(default_factory=dict)
    edges: dict[int, int] = field(default_factory=dict)
    slots: set[int] = field(default_factory=set)
    tracks: set[int] = field(default_factory=set)

    def copy(self) -> _Holdings:
        return _Holdings(*(part.copy() for part in vars(self).values()))


class Timeline:
    def __init__(self, steps: Sequence[Step]) -> None:
        """Parents come first."""
        self.nodes: list[NodeEntry] = []
        self.edges: list[EdgeEntry] = []
        self.tracks: list[Ends] = []
        self.changes: list[Changes] = []
        self.slots = 0
        self._slots: dict[Hashable, int] = {}
        self._lanes: dict[Ends, list[int]] = defaultdict(list)
        children = Counter(step.parent for step in steps)
        holdings: dict[int | None, _Holdings] = {None: _Holdings()}
        for at, step in enumerate(steps):
            children[step.parent] -= 1
            held = (
                holdings[step.parent].copy() if children[step.parent] else holdings.pop(step.parent)
            )
            old = EMPTY if step.parent is None else steps[step.parent].state
            self.changes.append(self._advance(held, old, step))
            holdings[at] = held
            check_size(Size(self.slots, len(self.tracks)))

    def _advance(self, held: _Holdings, old: State, step: Step) -> Changes:
        new = step.state
        touched = [
            node
            for node in old.nodes.differences(new.nodes)
            if not same(old.node_record(node), new.node_record(node))
        ]
        # An ID that now stands for another node takes all its edges along.
        replaced = {
            node
            for node in touched
            if step.is_rebuilt
            and node in old.nodes
            and node in new.nodes
            and not same(old.key(node), new.key(node))
        }
        edges = {*changed_edges(old, new)}
        edges.update(h & ~1 for x in (old, new) for node in replaced for h in x.rotation(node))
        nodes = self._advance_nodes(held, step, touched, replaced)
        lines = self._advance_edges(held, step, sorted(edges))
        has_order = step.rules.rotations and not step.is_rebuilt and old is not EMPTY
        reordered = delta.reordered_nodes(*delta.between(old, new)) if has_order else []
        meta = None if same(old.meta, new.meta) else (old.meta, new.meta)
        return Changes(nodes, lines, [held.nodes[node] for node in reordered], meta)

    def _advance_nodes(
        self, held: _Holdings, step: Step, touched: list[int], replaced: set[int]
    ) -> list[Change]:
        state = step.state
        gone = {node: held.nodes.pop(node) for node in touched if node in held.nodes}
        before = {self.nodes[entry].slot: entry for entry in gone.values()}
        present = [node for node in touched if node in state.nodes]
        stayed = {x: self.nodes[gone[x]].slot for x in present if x in gone and x not in replaced}
        held.slots -= before.keys() - stayed.values()
        vacated: dict[Hashable, int] = {
            ("key", self.nodes[entry].mark.key): slot
            for slot, entry in before.items()
            if slot not in held.slots
        }
        keyless = [x for x in present if x not in stayed and state.key(x) is None]
        origins = dict(zip(keyless, step.origins(keyless) if keyless else ()))
        changes: list[Change] = []
        for node in present:
            mark = NodeMark(node, state.key(node), state.node_label(node))
            name = ("origin", origins.get(node)) if mark.key is None else ("key", mark.key)
            slot = stayed.get(node, vacated.get(name))
            if slot is None:
                slot = self._free_slot(name, held.slots, before)
            self._slots[name] = slot
            held.slots.add(slot)
            if (was := before.pop(slot, None)) is not None and step.rules.read_cell:
                label = step.rules.harmonised(mark.label, self.nodes[was].mark.label)
                mark = mark._replace(label=label)
            if was is not None and same(self.nodes[was].mark[1:], mark[1:]):
                held.nodes[node] = was
            else:
                held.nodes[node] = len(self.nodes)
                changes.append((was, len(self.nodes)))
                self.nodes.append(NodeEntry(slot, mark))
        return changes + [(was, None) for was in before.values()]

    def _free_slot(self, name: Hashable, *taken: Container[int]) -> int:
        """Not one that another node is just leaving, or that would seem to have been renamed."""
        slot = self._slots.get(name)
        if slot is None or any(slot in each for each in taken):
            slot, self.slots = self.slots, self.slots + 1
        return slot

    def _advance_edges(self, held: _Holdings, step: Step, touched: list[int]) -> list[Change]:
        bundles: dict[Ends, tuple[dict[int, int], dict[int, EdgeMark]]]
        bundles = defaultdict(lambda: ({}, {}))
        turned = set()
        for edge in touched:
            if (entry := held.edges.pop(edge, None)) is not None:
                bundles[self.tracks[self.edges[entry].track]][0][edge] = entry
            if edge in step.state.halves:
                ends, mark = self._placed(held, step.state, edge)
                if not ends.is_arc and ends.tail > ends.head:
                    ends, mark = Ends(ends.head, ends.tail, False), mark.turned()
                    turned.add(edge)
                bundles[ends][1][edge] = mark
        changes: list[Change] = []
        for ends, (gone, came) in bundles.items():
            marks = {edge: self.edges[entry].mark for edge, entry in gone.items()}
            partners, free_tracks = _partners(marks, came, step), self._free_tracks(held, ends)
            kept = {edge: gone.pop(partner) for edge, partner in partners.items()}
            for edge, mark in came.items():
                if (was := kept.get(edge)) is not None and step.rules.read_cell:
                    labels = map(step.rules.harmonised, mark[:2], self.edges[was].mark[:2])
                    mark = EdgeMark(next(labels), next(labels))
                if was is not None and same(self.edges[was].mark[:], mark[:]):
                    held.edges[edge] = was
                    continue
                track = next(free_tracks) if was is None else self.edges[was].track
                held.edges[edge] = len(self.edges)
                changes.append((was, len(self.edges)))
                self.edges.append(EdgeEntry(track, mark, edge in turned))
            # Only now, so that an edge that came is not drawn over one that went.
            held.tracks.difference_update(self.edges[was].track for was in gone.values())
            changes += [(was, None) for was in gone.values()]
        return changes

    def _placed(self, held: _Holdings, state: State, edge: int) -> tuple[Ends, EdgeMark]:
        half = state.forward(edge)
        tail, head = (self.nodes[held.nodes[state.source(x)]].slot for x in (half, half ^ 1))
        mark = EdgeMark(state.label(half), state.label(half ^ 1))
        return Ends(tail, head, mark.is_arc), mark

    def _free_tracks(self, held: _Holdings, ends: Ends) -> Iterator[int]:
        lanes = self._lanes[ends]
        for lane in count():
            if lane == len(lanes):
                lanes.append(len(self.tracks))
                self.tracks.append(ends)
            if lanes[lane] not in held.tracks:
                held.tracks.add(lanes[lane])
                yield lanes[lane]


def _partners(gone: dict[int, EdgeMark], came: dict[int, EdgeMark], step: Step) -> dict[int, int]:
    """Which old edge each new one is, among those with the same ends. It does not guess."""
    if not (gone and came):
        return {}
    trusts_ids = not (step.is_rebuilt or step.rules.by_content)
    known = {edge: edge for edge in gone if trusts_ids and edge in came}
    old, new = ({edge: mark[:2] for edge, mark in side.items()} for side in (gone, came))
    pairing = pair(old, new, step.rules, known=known, alone=len(old) == len(new) == 1)
    return {now: was for was, now in pairing.sure.items()}


def check_size(size: Size) -> None:
    if not size.fits(LARGEST):
        raise InvalidError(
            f"these versions have more than {LARGEST.nodes:,} nodes or {LARGEST.edges:,} edges, "
            "which is too many to draw; --around (around=) draws a neighbourhood"
        )
