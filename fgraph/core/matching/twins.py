"""Twins: undirected edges between the same ends, whose rows were written opposite ways round.

People who write `a,b` and `b,a` mean two things, and keep them apart. But a program may turn any
row, so the way round counts only where no key and no label says otherwise.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from typing import TypeAlias

from fgraph.core.matching.parallels import Bundle, is_turning_seen, tells_apart
from fgraph.core.matching.rules import Rules

Turned: TypeAlias = Sequence[Collection[int]]
"""For each of some bundles, the edges that were written from their second end."""


def turned_edges(
    bundles: Sequence[Bundle], first_halves: Sequence[Callable[[int], int]]
) -> Turned | None:
    """Return the turned edges of some bundles, or None if none of them has twins."""
    if max(map(len, bundles)) < 2:
        return None
    turned = [
        {lead for lead in bundle if first_half(lead & ~1) != lead}
        for bundle, first_half in zip(bundles, first_halves)
    ]
    return turned if has_twins(bundles, turned) else None


def has_twins(bundles: Sequence[Bundle], turned: Turned) -> bool:
    return any(0 < len(own) < len(bundle) for own, bundle in zip(turned, bundles))


def split_by_way(
    bundles: Sequence[Bundle], turned: Turned | None, rules: Rules
) -> list[Sequence[Bundle]]:
    """Part a base's twins and their later versions in two, if the rows have kept their way."""
    if turned is None or not has_twins(bundles[:1], turned) or tells_apart(bundles, rules):
        return [bundles]
    for later, own in zip(bundles[1:], turned[1:]):
        if is_turning_seen(bundles[0], later, rules, (turned[0], own)):
            return [bundles]
    return [
        [
            {e: x for e, x in bundle.items() if (e in own) == way}
            for bundle, own in zip(bundles, turned)
        ]
        for way in (False, True)
    ]
