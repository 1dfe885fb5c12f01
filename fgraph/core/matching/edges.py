"""Which edge is which, in two versions whose nodes have been matched."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import TypeAlias

from fgraph.core.matching.bundles import SAME_NODES, Bundles, Ends
from fgraph.core.matching.correspondence import Evidence, Partners
from fgraph.core.matching.parallels import Bundle, Pairing, Turning, pair
from fgraph.core.matching.rules import Rules
from fgraph.core.matching.twins import Turned, split_by_way, turned_edges
from fgraph.core.pages import NONE, State
from fgraph.core.values import same

_Pairs: TypeAlias = dict[int, int]


def match_edges(
    old: State,
    new: State,
    evidence: Evidence,
    nodes: Partners = SAME_NODES,
    *,
    among: tuple[Iterable[int], Iterable[int]],
) -> tuple[Partners, set[int]]:
    """Match some edges of each version, and those parallel to them. Also return those in doubt.

    An edge that both versions have alike must be `among` those of both, or of neither.
    """
    olds, news, rules = Bundles(old), Bundles(new, nodes), evidence.rules
    later: dict[int, int] = {}
    added: list[int] = []
    in_doubt: set[int] = set()
    named = olds.among(among[0]), news.among(among[1])
    for ends in named[0] | named[1]:
        bundles: list[Bundle] = [named[0].get(ends, {}), named[1].get(ends, {})]
        if olds.may_have_parallels(ends) or news.may_have_parallels(ends):
            bundles = [olds[ends], news[ends]]
        was, now = bundles = facing_one_way(ends, bundles, rules)
        sure, guesses = _settled(was, now, rules) or _pairing(ends, bundles, evidence, (olds, news))
        pairs = sure | guesses
        later |= by_even_halves(dict.fromkeys(was, NONE) | pairs)
        if len(pairs) < len(now):
            added += [lead & ~1 for lead in unpaired(now, pairs)]
        if guesses:
            in_doubt.update(lead & ~1 for lead in guesses)
    return Partners(later, added, twin=1), in_doubt


def _settled(old: Bundle, new: Bundle, rules: Rules) -> tuple[_Pairs, _Pairs] | None:
    """Return the pairing of bundles that leave no choice, as most do. Otherwise None."""
    if not (old and new):
        return {}, {}
    if len(old) == len(new) == 1:
        ((was, before),), ((now, after),) = old.items(), new.items()
        if not rules.key_fields or rules.key_of(before[0]) == rules.key_of(after[0]):
            return {was: now}, {}
    return None


def _pairing(
    ends: Ends, bundles: Sequence[Bundle], evidence: Evidence, versions: Iterable[Bundles]
) -> Pairing:
    rules, found = evidence.rules, Pairing({}, {})
    turned = twins_at(ends, bundles, evidence.first_halves)
    is_keyed = any(version.is_keyed(ends) for version in versions)
    for was, now in split_by_way(bundles, turned, rules):
        if was and now:
            known = known_pairs(was, now, evidence, is_keyed)
            sure, guesses = pair(
                was, now, rules, known=known, alone=is_alone(was, now), turned=turned
            )
            found = Pairing(found.sure | sure, found.guesses | guesses)
    return found


def facing_one_way(ends: Ends, bundles: list[Bundle], rules: Rules) -> list[Bundle]:
    """Turn undirected loops so that equal ones look equal, unless a rotation tells them apart."""
    if ends.first != ends.second or ends.directed or rules.rotations:
        return bundles
    return list(map(Turning().bundle, bundles))


def twins_at(
    ends: Ends, bundles: Sequence[Bundle], first_halves: Sequence[Callable[[int], int]] | None
) -> Turned | None:
    """Return which edges were written the other way round, if that tells any apart."""
    if first_halves is None or ends.directed or ends.first == ends.second:
        return None
    return turned_edges(bundles, first_halves)


def is_alone(*bundles: Bundle) -> bool:
    return max(map(len, bundles)) == 1


def known_pairs(old: Bundle, new: Bundle, evidence: Evidence, is_keyed: bool) -> dict[int, int]:
    """Return the edges for which an ID that both have can be believed."""
    both, rules = [lead for lead in old if lead in new], evidence.rules
    if not evidence.follows_edge_ids and (is_keyed or rules.by_content):
        # Only a rotation can tell edges with equal labels apart, and a sync has heeded it.
        both = [lead for lead in both if rules.rotations and same(old[lead], new[lead])]
    return {lead: lead for lead in both}


def unpaired(new: Bundle, pairs: Mapping[int, int]) -> Bundle:
    taken = set(pairs.values())
    return {lead: labels for lead, labels in new.items() if lead not in taken}


def by_even_halves(pairs: Mapping[int, int]) -> dict[int, int]:
    """Name each edge of some pairs of leads by its even half."""
    return {a & ~1: NONE if b == NONE else b ^ (a & 1) for a, b in pairs.items()}
