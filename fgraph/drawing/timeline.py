"""Versions as changes to one set of places, so that a node can stay where it is.

A node has a **slot**, and an edge a **track**, which is a lane between two slots. IDs cannot
serve, since branches and rebuilt graphs give them other meanings. So a node keeps the slot of its
partner in the version before. One that has none gets the slot that its key had on another branch
or at an earlier time, or for want of a key that of its origin.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Container, Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache, partial
from itertools import count
from typing import Any, NamedTuple, TypeAlias

from fgraph.core.changes import delta, shown
from fgraph.core.matching import Correspondence, Evidence, Partners, Rules, match
from fgraph.core.messages import InvalidError, Option
from fgraph.core.pages import EMPTY, NONE, State
from fgraph.core.values import same
from fgraph.drawing.identities import Arrival, Identities
from fgraph.drawing.rotations import reordering
from fgraph.drawing.sketch import LARGEST, EdgeMark, NodeMark, Reordering, Size

Fields: TypeAlias = Mapping[Any, tuple[Any, Any]]  # Each with its old and its new value.


class Step(NamedTuple):
    """A version, and how it came from an earlier step, or from nothing."""

    state: State
    parent: int | None
    evidence: Evidence
    origins: Callable[[list[int]], Sequence[Hashable]]  # Of nodes, the same on every branch.
    # For nodes and for edges: the fields that have changed, although their values have not.
    invisible: Sequence[Mapping[int, Fields]] = ({}, {})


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
    reordered: dict[int, Reordering]  # By the entries of nodes.
    meta: tuple[Any, Any] | None


@dataclass
class _Holdings:
    """The entry that one version has for each node and edge, and the places that those take."""

    nodes: dict[int, int] = field(default_factory=dict)
    edges: dict[int, int] = field(default_factory=dict)
    slots: set[int] = field(default_factory=set)
    tracks: set[int] = field(default_factory=set)
    identities: set[int] = field(default_factory=set)  # Of the edges.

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
        self.in_doubt: list[int] = []  # Entries of edges that came, but may only have changed.
        keyed = (step.evidence.rules for step in steps if step.evidence.rules.edge_key)
        self.identities = Identities(next(keyed, Rules()))  # Its arrivals are the entries of edges.
        # For nodes and for edges: the invisible changes that made an entry.
        self.invisible: tuple[dict[int, Fields], dict[int, Fields]] = {}, {}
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
        new, evidence = step.state, step.evidence
        found = match(old, new, evidence, also=step.invisible)
        nodes = self._advance_nodes(held, step, found.nodes)
        edges = self._advance_edges(held, step, found)
        self._identify(held, edges)
        has_order = evidence.rules.rotations and evidence.follows_node_ids and old is not EMPTY
        reordered = delta.reordered_nodes(*delta.between(old, new)) if has_order else []
        meta = None if same(old.meta, new.meta) else (old.meta, new.meta)
        reorderings = {held.nodes[node]: reordering(old, new, node) for node in reordered}
        return Changes(nodes, edges, reorderings, meta)

    def _advance_nodes(self, held: _Holdings, step: Step, partners: Partners) -> list[Change]:
        state, rules = step.state, step.evidence.rules
        entries = {node: held.nodes.pop(node) for node in partners.later}
        gone = [entries[was] for was, now in partners.later.items() if now == NONE]
        keyless = [node for node in partners.added if state.key(node) is None]
        origins = dict(zip(keyless, step.origins(keyless) if keyless else ()))
        changes: list[Change] = []
        for node, was in sorted((now, entries.get(old)) for old, now in partners if now != NONE):
            mark = NodeMark(node, state.key(node), state.node_label(node))
            name = ("origin", origins.get(node)) if mark.key is None else ("key", mark.key)
            slot = self._free_slot(name, held.slots) if was is None else self.nodes[was].slot
            self._slots[name] = slot
            held.slots.add(slot)
            if was is not None and rules.meaning:
                mark = mark._replace(label=rules.harmonised(mark.label, self.nodes[was].mark.label))
            if fields := step.invisible[0].get(node):
                mark = mark._replace(label=shown(mark.label, fields, 1))
            if was is not None and same(self.nodes[was].mark[1:], mark[1:]):
                held.nodes[node] = was
            else:
                held.nodes[node] = len(self.nodes)
                changes.append((was, len(self.nodes)))
                if fields:
                    self.invisible[0][len(self.nodes)] = fields
                self.nodes.append(NodeEntry(slot, mark))
        # Only now, so that a node that came does not seem to be one that went, renamed.
        held.slots.difference_update(self.nodes[was].slot for was in gone)
        return changes + [(was, None) for was in gone]

    def _free_slot(self, name: Hashable, taken: Container[int]) -> int:
        slot = self._slots.get(name)
        if slot is None or slot in taken:
            slot, self.slots = self.slots, self.slots + 1
        return slot

    def _advance_edges(self, held: _Holdings, step: Step, found: Correspondence) -> list[Change]:
        """An edge whose partner is in doubt goes, and another comes."""
        rules = step.evidence.rules
        free_tracks = cache(partial(self._free_tracks, held))
        gone = {edge: held.edges.pop(edge) for edge in found.edges.later}
        changes: list[Change] = []
        for edge, old in sorted((now & ~1, old) for old, now in found.edges if now != NONE):
            was = None if old == NONE or old in found.in_doubt else gone.pop(old)
            ends, mark = self._placed(held, step.state, edge)
            if is_turned := not ends.is_arc and ends.tail > ends.head:
                ends, mark = Ends(ends.head, ends.tail, False), mark.turned()
            if was is not None and rules.meaning:
                mark = EdgeMark(*map(rules.harmonised, mark[:2], self.edges[was].mark[:2]))
            if fields := step.invisible[1].get(edge):
                mark = EdgeMark(*(shown(label, fields, 1) for label in mark[:2]))
            if was is not None and same(self.edges[was].mark[:], mark[:]):
                held.edges[edge] = was
                continue
            track = next(free_tracks(ends)) if was is None else self.edges[was].track
            held.edges[edge] = len(self.edges)
            if old in found.in_doubt:
                self.in_doubt.append(len(self.edges))
            changes.append((was, len(self.edges)))
            if fields:
                self.invisible[1][len(self.edges)] = fields
            self.edges.append(EdgeEntry(track, mark, is_turned))
        # Only now, so that an edge that came is not drawn over one that went.
        held.tracks.difference_update(self.edges[was].track for was in gone.values())
        return changes + [(was, None) for was in gone.values()]

    def _identify(self, held: _Holdings, changes: list[Change]) -> None:
        """A track cannot serve as an identity, since parallel edges take any that is free."""
        arrivals = []
        for was, now in changes:
            if now is not None:
                track, mark, _ = self.edges[now]
                arrivals.append(Arrival(self.tracks[track], mark.label, was))
            elif was is not None:
                held.identities.remove(self.identities.of_arrivals[was])
        self.identities.admit(arrivals, held.identities)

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


def check_size(size: Size) -> None:
    if not size.fits(LARGEST):
        raise InvalidError(
            f"these versions have more than {LARGEST.nodes:,} nodes or {LARGEST.edges:,} edges, "
            f"which is too many to draw; {Option('around')} draws a neighbourhood"
        )
