"""Which nodes and edges of a merge's three versions are the same thing.

Each side is matched with the base, and then what they added with each other. Parallel edges are
paired with all three in view, since one side's addition can show that the other's change is none.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from fgraph.core.matching.bundles import Bundles, Ends
from fgraph.core.matching.correspondence import Evidence, Partners
from fgraph.core.matching.disputes import is_unpaired
from fgraph.core.matching.edges import (
    by_even_halves,
    facing_one_way,
    is_alone,
    known_pairs,
    twins_at,
    unpaired,
)
from fgraph.core.matching.nodes import finder, match_nodes
from fgraph.core.matching.parallels import Bundle, Pairing, looks, pair, tells_apart
from fgraph.core.matching.twins import Turned, split_by_way
from fgraph.core.pages import NONE, State, changed_edges
from fgraph.core.values import same


class Doubt(NamedTuple):
    """Parallel edges that both sides changed, and that cannot be told apart: each one's leads."""

    base: list[int]
    ours: list[int]
    theirs: list[int]


class ForkMatch(NamedTuple):
    """The nodes, or the edges, of a merge's three versions."""

    ours: Partners  # From the base.
    theirs: Partners  # From the base.
    twins: Mapping[int, int]  # From what they added to what we did.
    doubts: Sequence[Doubt] = ()
    both_added: bool = False  # Whether both added edges that are one by content, but two by ID.


def match_fork_nodes(
    base: State, ours: State, theirs: State, evidence: Sequence[Evidence], lineage: bool
) -> ForkMatch:
    """With `lineage`, the two sides did not issue the same fresh ID to different nodes."""
    # One side's numbering taints the other's, whose nodes a lineage has joined to it by key.
    follows_ids = all(each.follows_node_ids for each in evidence)
    to_ours, to_theirs = (match_nodes(base, side, follows_ids) for side in (ours, theirs))
    find = finder(ours, to_ours.added)
    twins = {x: twin for x in to_theirs.added if (twin := find(theirs.key(x))) != NONE}
    if lineage:
        for node in ({*to_theirs.added} - twins.keys()) & ({*to_ours.added} - {*twins.values()}):
            if follows_ids or (ours.key(node) is None and theirs.key(node) is None):
                twins[node] = node
    return ForkMatch(to_ours, to_theirs, twins)


def match_fork_edges(
    base: State, ours: State, theirs: State, evidence: Sequence[Evidence]
) -> ForkMatch:
    """The three must agree on the IDs of their nodes. `evidence` is for each side."""
    matcher = _EdgeMatcher(base, (ours, theirs), evidence)
    are_edits = all(each.is_edit for each in evidence)
    for ends in matcher.touched():
        if are_edits and not matcher.may_be_shared(ends):
            matcher.match_re_added(ends)
        else:
            matcher.match_by_ends(ends)
    to_ours, to_theirs = (Partners(*found, twin=1) for found in zip(matcher.later, matcher.added))
    return ForkMatch(to_ours, to_theirs, matcher.twins, matcher.doubts, matcher.both_added)


class _EdgeMatcher:
    def __init__(self, base: State, sides: Sequence[State], evidence: Sequence[Evidence]) -> None:
        self.base, self.sides, self.evidence, self.rules = base, sides, evidence, evidence[0].rules
        self.bundles = [Bundles(state) for state in (base, *sides)]
        self.later: tuple[dict[int, int], dict[int, int]] = {}, {}
        self.added: tuple[list[int], list[int]] = [], []
        self.twins: dict[int, int] = {}
        self.doubts: list[Doubt] = []
        self.both_added = False

    def touched(self) -> dict[Ends, None]:
        found: dict[Ends, None] = {}
        for side, bundles in zip(self.sides, self.bundles[1:]):
            edges = changed_edges(self.base, side)
            found |= dict.fromkeys(self.bundles[0].among(edges) | bundles.among(edges))
        return found

    def may_be_shared(self, ends: Ends) -> bool:
        shared = self.rules.shared_ends
        return bool(shared) and any(frozenset(map(x.key, ends[:2])) in shared for x in self.sides)

    def match_re_added(self, ends: Ends) -> None:
        """IDs hold. But the other side's edit of an edge follows it through a removal."""
        base, *bundles = (each[ends] for each in self.bundles)
        alone = is_alone(base, *bundles)
        ours, theirs = (
            {e: x for e, x in own.items() if e not in self.base.halves and e not in other.halves}
            for own, other in zip(bundles, self.sides[::-1])
        )
        self._note_doubles(theirs, ours, alone)
        if not self._is_keyed(ends):
            return
        for side, other, new, later in zip(
            self.sides, self.sides[::-1], (ours, theirs), self.later
        ):
            old = {a: labels for a, labels in base.items() if a not in side.halves}
            for a, b in pair(old, new, self.rules, alone=alone).sure.items():
                edited = not same(self.base.edge_record(a), other.edge_record(a))
                # What both removed is gone, and an edge with another label is then a new one.
                if edited and (a in other.halves or same(old[a], new[b])):
                    later |= by_even_halves({a: b})

    def match_by_ends(self, ends: Ends) -> None:
        bundles = facing_one_way(ends, [each[ends] for each in self.bundles], self.rules)
        ways = [each.first_halves for each in self.evidence]
        first_halves = [*ways[0], ways[1][1]] if ways[0] and ways[1] else None
        turned = twins_at(ends, bundles, first_halves)
        for part in split_by_way(bundles, turned, self.rules):
            self._match_bundles(ends, part, turned)

    def _match_bundles(self, ends: Ends, bundles: Sequence[Bundle], turned: Turned | None) -> None:
        base, ours, theirs = bundles
        alone, is_keyed = is_alone(*bundles), self._is_keyed(ends)

        def from_base(at: int) -> Pairing:
            known = known_pairs(base, bundles[at], self.evidence[at - 1], is_keyed)
            ways = turned and (turned[0], turned[at])
            return pair(base, bundles[at], self.rules, known=known, alone=alone, turned=ways)

        to_ours, to_theirs = from_base(1), from_base(2)
        in_ours, in_theirs = (sure | guesses for sure, guesses in (to_ours, to_theirs))
        is_doubtful = bool(to_ours.guesses or to_theirs.guesses)
        is_doubtful |= any(is_unpaired(label) for label, _ in base.values())
        if self.rules.by_content:
            ours_new, theirs_new = unpaired(ours, in_ours), unpaired(theirs, in_theirs)
            is_doubtful |= self._unpair_additions(base, ours, in_ours, theirs_new)
            is_doubtful |= self._unpair_additions(base, theirs, in_theirs, ours_new)
        added = self._added(ends, unpaired(theirs, in_theirs), unpaired(ours, in_ours), alone)

        if is_doubtful or added.guesses:
            was, left, right = self._contents(bundles, turned)
            if left == right:  # Whatever the change was, both made it.
                twins = pair(ours, theirs, self.rules, turned=turned and turned[1:])
                twin = twins.sure | twins.guesses
                in_theirs = {a: twin[b] for a, b in in_ours.items()}
                added = self._added(
                    ends, unpaired(theirs, in_theirs), unpaired(ours, in_ours), alone
                )
            elif was not in (left, right):
                self.doubts.append(Doubt(*map(list, bundles)))
                in_ours, in_theirs, added = {}, {}, Pairing({}, {})

        for at, (own, pairs) in enumerate([(ours, in_ours), (theirs, in_theirs)]):
            self.later[at].update(by_even_halves(dict.fromkeys(base, NONE) | pairs))
            self.added[at].extend(lead & ~1 for lead in unpaired(own, pairs))
        self.twins |= by_even_halves(added.sure)
        news = unpaired(theirs, in_theirs), unpaired(ours, in_ours)
        if self.rules.by_content:
            # Where IDs are believed, one ID on both sides is one addition that came by two ways.
            is_told_by_id = all(each.follows_node_ids for each in self.evidence)
            self.both_added |= any(a != b or not is_told_by_id for a, b in added.sure.items())
        else:
            rest = {e: x for e, x in news[0].items() if e not in added.sure}
            self._note_doubles(rest, unpaired(news[1], added.sure), alone)

    def _note_doubles(self, theirs: Bundle, ours: Bundle, alone: bool) -> None:
        if theirs and ours and not self.both_added:
            self.both_added = bool(
                pair(theirs, ours, self.rules, alone=alone, by_likeness=False).sure
            )

    def _contents(self, bundles: Sequence[Bundle], turned: Turned | None) -> list[Counter[Any]]:
        """Return values that are equal for bundles that a person would call unchanged."""
        if turned is None or tells_apart(bundles, self.rules):
            turned = [()] * len(bundles)
        return [
            Counter((looks(labels, self.rules), lead in own) for lead, labels in bundle.items())
            for bundle, own in zip(bundles, turned)
        ]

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

    def _added(self, ends: Ends, theirs: Bundle, ours: Bundle, alone: bool) -> Pairing:
        if self.rules.by_content:
            return pair(theirs, ours, self.rules, alone=alone, by_likeness=False)
        # One ID on both sides is one `add_edge`, which reached them by different ways.
        is_one = all(each.follows_node_ids for each in self.evidence)
        known = {lead: lead for lead in theirs if is_one and lead in ours}
        if self.may_be_shared(ends):
            return pair(theirs, ours, self.rules, known=known, alone=alone, by_likeness=False)
        return Pairing(known, {})

    def _is_keyed(self, ends: Ends) -> bool:
        states = self.base, *self.sides
        return all(any(state.key(end) is not None for state in states) for end in ends[:2])
