"""Which edge is which, in two versions whose nodes have been matched."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence

from fgraph.core.matching.bundles import SAME_NODES, Bundles, Ends
from fgraph.core.matching.correspondence import Evidence, Partners
from fgraph.core.matching.parallels import Bundle, Pairing, Turning, pair
from fgraph.core.matching.rules import Rules
from fgraph.core.matching.twins import Turned, split_by_way, turned_edges
from fgraph.core.pages import NONE, State
from fgraph.core.values import same


def match_edges(
    old: State,
    new: State,
    evidence: Evidence,
    nodes: Partners = SAME_NODES,
    *,
    among: tuple[Iterable[int], Iterable[int]],
) -> tuple[Partners, set[int]]:
    """Match some edges of each version, and those parallel to them. Also return those in doubt."""
    olds, news, rules = Bundles(old), Bundles(new, nodes), evidence.rules
    later: dict[int, int] = {}
    added: list[int] = []
    in_doubt: set[int] = set()
    for ends in olds.ends_of(among[0]) | news.ends_of(among[1]):
        bundles = facing_one_way(ends, [olds[ends], news[ends]], rules)
        turned = twins_at(ends, bundles, evidence.first_halves)
        for was, now in split_by_way(bundles, turned, rules):
            sure, guesses = Pairing({}, {})
            if was and now:
                known = known_pairs(was, now, evidence, olds.is_keyed(ends) or news.is_keyed(ends))
                alone = is_alone(was, now)
                sure, guesses = pair(was, now, rules, known=known, alone=alone, turned=turned)
            later |= by_even_halves(dict.fromkeys(was, NONE) | sure | guesses)
            added += [lead & ~1 for lead in unpaired(now, sure | guesses)]
            in_doubt.update(lead & ~1 for lead in guesses)
    return Partners(later, added, twin=1), in_doubt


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
