"""The correspondence of two whole graphs, found on columns. Only parallel edges cost calls."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from fgraph.core.arrays import Ints, inverted, positions_of
from fgraph.core.listing import Listing, backward_halves, content_of, half_indices, skeleton_of
from fgraph.core.matching.listed_nodes import node_matches
from fgraph.core.matching.parallels import Bundle, Turning, pair
from fgraph.core.matching.rules import Rules
from fgraph.core.matching.twins import has_twins, split_by_way
from fgraph.core.pages import NONE
from fgraph.core.values import Label

_FirstHalf: TypeAlias = Callable[[int], int]


class ListingMatch(NamedTuple):
    """A correspondence as columns, which have the old row, or NONE, for each new row."""

    nodes: Ints
    halves: Ints
    is_in_doubt: bool  # Whether some parallel edges could be matched just as well another way.
    fresh: int  # The first ID for the nodes that have no partner.
    is_best: bool  # If not, it holds only if it leaves nothing to change.


def match_listings(
    old: Listing, new: Listing, issued: int, rules: Rules, first_half: _FirstHalf | None = None
) -> Iterator[ListingMatch]:
    """Yield the match that an earlier sync may have left, if there is one, and then the best.

    With `first_half`, which is for the IDs of `old`, the way round of the rows counts.
    """
    best, earlier = node_matches(old, new, issued)
    for nodes in [earlier, best] if earlier else [best]:
        halves, is_in_doubt = _match_halves(old, new, nodes.rows, rules, first_half)
        yield ListingMatch(nodes.rows, halves, is_in_doubt, nodes.fresh, nodes is best)


def half_labels(listing: Listing) -> Sequence[Label]:
    return content_of(listing).labels or [None] * len(skeleton_of(listing).ends)


def _match_halves(
    old: Listing, new: Listing, node_match: Ints, rules: Rules, first_half: _FirstHalf | None
) -> tuple[Ints, bool]:
    """Return for each new half-edge the old one with the same ends and direction, or NONE."""
    match = np.full(len(skeleton_of(new).ends), NONE)
    if not skeleton_of(old).size:
        return match, False
    order = len(old) + len(new)
    old_leads, old_codes = _coded(old, np.arange(len(old)), order)
    names = np.where(node_match == NONE, len(old) + np.arange(len(new)), node_match)
    new_leads, new_codes = _coded(new, names, order)
    if not rules.rotations:
        turning = Turning()
        _turn_loops(old, old_leads, turning)
        _turn_loops(new, new_leads, turning)
    bound = 2 * order * order
    partners = positions_of(new_codes, old_codes, bound)
    partners[old_codes[partners] != new_codes] = NONE

    firsts = positions_of(old_codes, old_codes, bound)
    claims = np.bincount(partners[partners != NONE], minlength=len(firsts))
    crowded = (np.bincount(firsts, minlength=len(firsts)) > 1) | (claims > 1)
    waiting = np.flatnonzero(crowded[partners] & (partners != NONE))
    partners[waiting] = NONE
    was = _bundles(old, np.flatnonzero(crowded[firsts]), old_leads, old_codes)
    guessed = False
    for code, bundle in _bundles(new, waiting, new_leads, new_codes).items():
        bundles, turned = [was[code], bundle], None
        is_plain = not code & 1 and len(set(divmod(code >> 1, order))) == 2  # No arc, and no loop.
        if first_half and is_plain:
            leads = {edge: int(half_indices(old, old_leads[edge])) for edge in was[code]}
            turned = [
                {edge for edge, lead in leads.items() if first_half(lead & ~1) != lead},
                {edge for edge in bundle if new_leads[edge] & 1},
            ]
            turned = turned if has_twins(bundles, turned) else None
        for olds, news in split_by_way(bundles, turned, rules):
            sure, guesses = pair(olds, news, rules, turned=turned)
            guessed |= bool(guesses)
            for old_edge, edge in (sure | guesses).items():
                partners[edge] = old_edge

    found = partners != NONE
    match[new_leads[found]] = old_leads[partners[found]]
    match[new_leads[found] ^ 1] = old_leads[partners[found]] ^ 1
    return match, guessed


def _turn_loops(listing: Listing, leads: Ints, turning: Turning) -> None:
    ends, labels = skeleton_of(listing).ends, content_of(listing).labels
    if labels:
        for lead in leads[ends[::2] == ends[1::2]].tolist():
            leads[lead >> 1] = turning.lead(lead, (labels[lead], labels[lead ^ 1]))


def _bundles(listing: Listing, edges: Ints, leads: Ints, codes: Ints) -> Mapping[int, Bundle]:
    """Return these edges by their code, each bundle in order of rotation."""
    bundles: dict[int, dict[int, tuple[Any, Any]]] = defaultdict(dict)
    if len(edges):
        labels = half_labels(listing)
        edges = edges[inverted(skeleton_of(listing).rotation)[leads[edges]].argsort()]
        for edge, lead, code in zip(edges.tolist(), leads[edges].tolist(), codes[edges].tolist()):
            bundles[code][edge] = labels[lead], labels[lead ^ 1]
    return bundles


def _coded(listing: Listing, numbers: Ints, order: int) -> tuple[Ints, Ints]:
    """Return each edge's lead, and a number that is equal for edges that could match."""
    ends, backward = numbers[skeleton_of(listing).ends], backward_halves(listing)
    arcs = backward[::2] | backward[1::2]
    ranks = ends * len(ends) + inverted(skeleton_of(listing).rotation)  # Loops tie on their ends.
    leads = np.arange(0, len(ends), 2) + np.where(arcs, backward[::2], ranks[::2] > ranks[1::2])
    return leads, (ends[leads] * order + ends[leads ^ 1]) * 2 + arcs
