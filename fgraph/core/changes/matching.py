"""Which nodes and edges of three versions are the same thing.

A node with a key is known by its key, and an edge by its ends and direction. IDs count as far
as each side's `Drift` allows. Only what differs from the base by ID is looked at.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from fgraph.core.changes.bundles import Bundles, Ends, changed_edges, placed
from fgraph.core.changes.conflicts import is_unpaired
from fgraph.core.changes.parallels import Bundle, Pairing, Turning, looks, pair
from fgraph.core.changes.rules import Drift, Rules
from fgraph.core.pages import NONE, State
from fgraph.core.values import same

_UNTRUSTED = Drift.REMATCHED | Drift.RENUMBERED


class Descendant(NamedTuple):
    """One side of a merge, and how far its IDs have drifted from the base's."""

    state: State
    drift: Drift


class Doubt(NamedTuple):
    """Parallel edges that both sides changed, and that cannot be told apart: each one's leads."""

    base: list[int]
    ours: list[int]
    theirs: list[int]


@dataclass
class Matches:
    """NONE stands for no partner. What the base has and is not named here keeps its ID.

    An edge is named by its even half, whose partner may be odd.
    """

    in_ours: dict[int, int] = field(default_factory=dict)  # From the base.
    in_theirs: dict[int, int] = field(default_factory=dict)  # From the base.
    added: dict[int, int] = field(default_factory=dict)  # From what they added, to ours.
    doubts: list[Doubt] = field(default_factory=list)


def match_nodes(base: State, ours: Descendant, theirs: Descendant, lineage: bool) -> Matches:
    """With `lineage`, the two sides did not issue the same fresh ID to different nodes."""
    # One side's numbering taints the other's, whose nodes a lineage has joined to it by key.
    renumbered = Drift.RENUMBERED in ours.drift | theirs.drift
    in_ours, ours_new = _nodes_of(base, ours.state, renumbered)
    in_theirs, theirs_new = _nodes_of(base, theirs.state, renumbered)
    added = _by_key(theirs.state, theirs_new, ours.state, ours_new)
    for node in (theirs_new - added.keys()) & (ours_new - {*added.values()}) if lineage else ():
        if not renumbered or (ours.state.key(node) is None and theirs.state.key(node) is None):
            added[node] = node
    return Matches(in_ours, in_theirs, dict.fromkeys(sorted(theirs_new), NONE) | added)


def _rekeyed(base: State, side: State) -> tuple[set[int], set[int]]:
    """The nodes of each whose ID the other lacks, or has under another key."""
    differing = [
        node
        for node in base.nodes.differences(side.nodes)
        if (node in base.nodes) != (node in side.nodes) or not same(base.key(node), side.key(node))
    ]
    return {n for n in differing if n in base.nodes}, {n for n in differing if n in side.nodes}


def _by_key(a: State, of_a: set[int], b: State, of_b: set[int]) -> dict[int, int]:
    holders = {key: node for node in of_b if (key := b.key(node)) is not None}
    return {node: holders[key] for node in of_a if (key := a.key(node)) in holders}


def _nodes_of(base: State, side: State, renumbered: bool) -> tuple[dict[int, int], set[int]]:
    """The partners of the base's nodes, and the nodes that the side added."""
    old, new = _rekeyed(base, side)
    followed = set() if renumbered else old & new
    pairs = _by_key(base, old - followed, side, new - followed)
    added = new - followed - {*pairs.values()}
    return dict.fromkeys(sorted(old - followed), NONE) | pairs, added


def judged(base: State, side: State, drift: Drift) -> Drift:
    """Where IDs may have been reused, look whether a thing has taken the ID of another."""
    if Drift.REUSED not in drift or Drift.RENUMBERED in drift:
        return drift
    old, new = _rekeyed(base, side)
    shifted = any(b in old or a in new for a, b in _by_key(base, old, side, new).items() if a != b)
    return drift | Drift.RENUMBERED if shifted or _edges_shifted(base, side) else drift


def _edges_shifted(base: State, side: State) -> bool:
    bundles: dict[Hashable, tuple[dict[int, Any], dict[int, Any]]] = defaultdict(lambda: ({}, {}))
    for edge in changed_edges(base, side):
        for at, state in enumerate((base, side)):
            if edge in state.halves:
                ends, lead = placed(state, edge)
                keys = state.key(ends.first), state.key(ends.second)
                if None not in keys:
                    name = keys if ends.directed else frozenset(keys)
                    bundles[name][at][edge] = state.label(lead), state.label(lead ^ 1)
    for old, new in bundles.values():
        sure, guesses = pair(old, new, Rules())
        if any(a != b and b in base.halves for a, b in sure.items()) or any(
            b not in old and b in base.halves for b in guesses.values()
        ):
            return True
    return False


def match_edges(base: State, ours: Descendant, theirs: Descendant, rules: Rules) -> Matches:
    """The three must agree on the IDs of their nodes."""
    matcher = _EdgeMatcher(base, ours, theirs, rules)
    by_id = not (rules.by_content or (ours.drift | theirs.drift) & _UNTRUSTED)
    for ends in matcher.touched():
        is_plain = by_id and not matcher.is_picked(ends)
        (matcher.match_re_added if is_plain else matcher.match_by_ends)(ends)
    return matcher.matches


class _EdgeMatcher:
    def __init__(self, base: State, ours: Descendant, theirs: Descendant, rules: Rules) -> None:
        self.base, self.sides, self.rules = base, (ours, theirs), rules
        self.bundles = [Bundles(state) for state in (base, ours.state, theirs.state)]
        self.matches = Matches()

    def touched(self) -> list[Ends]:
        found = {
            placed(state, edge)[0]: None
            for side, _ in self.sides
            for edge in changed_edges(self.base, side)
            for state in (self.base, side)
            if edge in state.halves
        }
        return list(found)

    def is_picked(self, ends: Ends) -> bool:
        states = (side.state for side in self.sides if self.rules.picked)
        return any(frozenset(map(state.key, ends[:2])) in self.rules.picked for state in states)

    def match_re_added(self, ends: Ends) -> None:
        """IDs hold. But the other side's edit of an edge follows it through a removal."""
        if not self._is_keyed(ends):
            return
        base, *bundles = (each[ends] for each in self.bundles)
        alone = max(map(len, (base, *bundles))) == 1
        partners = self.matches.in_ours, self.matches.in_theirs
        for (side, _), (other, _), bundle, found in zip(
            self.sides, self.sides[::-1], bundles, partners
        ):
            old = {a: labels for a, labels in base.items() if a not in side.halves}
            new = {b: labels for b, labels in bundle.items() if b not in self.base.halves}
            new = {b: labels for b, labels in new.items() if b not in other.halves}
            for a, b in pair(old, new, self.rules, alone=alone).sure.items():
                edited = not same(self.base.edge_record(a), other.edge_record(a))
                # What both removed is gone, and an edge with another label is then a new one.
                if edited and (a in other.halves or same(old[a], new[b])):
                    _note(found, {a: b})

    def match_by_ends(self, ends: Ends) -> None:
        bundles = [each[ends] for each in self.bundles]
        if ends.first == ends.second and not (ends.directed or self.rules.rotations):
            bundles = list(map(Turning().bundle, bundles))
        base, ours, theirs = bundles
        alone = max(map(len, bundles)) == 1
        to_ours, to_theirs = (
            pair(base, own, self.rules, known=self._known(ends, base, own, drift), alone=alone)
            for own, (_, drift) in zip((ours, theirs), self.sides)
        )
        in_ours, in_theirs = (sure | guesses for sure, guesses in (to_ours, to_theirs))
        is_doubtful = bool(to_ours.guesses or to_theirs.guesses)
        is_doubtful |= any(is_unpaired(label) for label, _ in base.values())
        if self.rules.by_content:
            ours_new, theirs_new = _without(ours, in_ours), _without(theirs, in_theirs)
            is_doubtful |= self._unpair_additions(base, ours, in_ours, theirs_new)
            is_doubtful |= self._unpair_additions(base, theirs, in_theirs, ours_new)
        added = self._added(ends, _without(theirs, in_theirs), _without(ours, in_ours), alone)

        if is_doubtful or added.guesses:
            was, left, right = (Counter(looks(x, self.rules) for x in b.values()) for b in bundles)
            if left == right:  # Whatever the change was, both made it.
                twins = pair(ours, theirs, self.rules)
                twin = twins.sure | twins.guesses
                in_theirs = {a: twin[b] for a, b in in_ours.items()}
                added = self._added(
                    ends, _without(theirs, in_theirs), _without(ours, in_ours), alone
                )
            elif was not in (left, right):
                self.matches.doubts.append(Doubt(*map(list, bundles)))
                in_ours, in_theirs, added = {}, {}, Pairing({}, {})

        _note(self.matches.in_ours, dict.fromkeys(base, NONE) | in_ours)
        _note(self.matches.in_theirs, dict.fromkeys(base, NONE) | in_theirs)
        _note(self.matches.added, dict.fromkeys(_without(theirs, in_theirs), NONE) | added.sure)

    def _unpair_additions(
        self, base: Bundle, own: Bundle, pairs: dict[int, int], others_new: Bundle
    ) -> bool:
        """An edge that seemed changed is new if the other side has added the very same.

        Returns whether one is merely as much like an addition of theirs as like its old self.
        """
        additions = [looks(labels, self.rules) for labels in others_new.values()]
        is_doubtful = False
        for old, new in list(pairs.items()) if additions else ():
            was, now = looks(base[old], self.rules), looks(own[new], self.rules)
            if was == now or self.rules.key_of(own[new][0]) is not None:
                continue
            if now in additions:
                del pairs[old]
            else:
                kept = len(now & was)
                is_doubtful |= any((now & x) - was and len(now & x) >= kept for x in additions)
        return is_doubtful

    def _known(self, ends: Ends, old: Bundle, new: Bundle, drift: Drift) -> dict[int, int]:
        """The edges for which an ID that both have can be believed."""
        both = [lead for lead in old if lead in new]
        if drift & _UNTRUSTED and (self._is_keyed(ends) or self.rules.by_content):
            # Only a rotation can tell edges with equal labels apart, and a sync has heeded it.
            both = [e for e in both if self.rules.rotations and same(old[e], new[e])]
        return {lead: lead for lead in both}

    def _added(self, ends: Ends, theirs: Bundle, ours: Bundle, alone: bool) -> Pairing:
        if self.rules.by_content:
            return pair(theirs, ours, self.rules, alone=alone, by_likeness=False)
        # One ID on both sides is one `add_edge`, which reached them by different ways.
        is_one = Drift.RENUMBERED not in self.sides[0].drift | self.sides[1].drift
        known = {lead: lead for lead in theirs if is_one and lead in ours}
        if self.is_picked(ends):
            return pair(theirs, ours, self.rules, known=known, alone=alone, by_likeness=False)
        return Pairing(known, {})

    def _is_keyed(self, ends: Ends) -> bool:
        states = self.base, *(side.state for side in self.sides)
        return all(any(state.key(end) is not None for state in states) for end in ends[:2])


def _without(bundle: Bundle, pairs: dict[int, int]) -> Bundle:
    taken = set(pairs.values())
    return {lead: labels for lead, labels in bundle.items() if lead not in taken}


def _note(partners: dict[int, int], pairs: dict[int, int]) -> None:
    for lead, partner in pairs.items():
        partners[lead & ~1] = NONE if partner == NONE else partner ^ (lead & 1)
