"""Giving a graph the content of an unrelated one, with as few edits as matching finds."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import chain
from typing import Any, NamedTuple

import numpy as np

from fgraph.core.arrays import Ints, inverted, positions_of
from fgraph.core.changes.node_matches import NodeMatch, node_labels, node_matches
from fgraph.core.changes.parallels import Bundle, Turning, pair
from fgraph.core.changes.rules import Rules
from fgraph.core.listing import (
    Listing,
    Skeleton,
    backward_halves,
    content_of,
    half_indices,
    node_indices,
    skeleton_of,
    to_listing,
)
from fgraph.core.pages import NONE, Draft, State
from fgraph.core.values import UNSET, Label, unequal


class Synced(NamedTuple):
    state: State
    nodes: Ints  # The index in `state` of each of the listing's rows.
    halves: Ints  # Likewise.
    guessed: bool  # Whether some parallel edges could have been matched just as well another way.


def synced(state: State, new: Listing, rules: Rules) -> Synced:
    old = to_listing(state)
    best, earlier = node_matches(old, new, state.nodes.issued)
    if earlier and not _differ(state, (again := _synced(state, old, new, earlier, rules)).state):
        return again
    return _synced(state, old, new, best, rules)


def _differ(a: State, b: State) -> bool:
    rows = chain(a.nodes.differences(b.nodes), a.halves.differences(b.halves))
    return next(rows, None) is not None


def _synced(state: State, old: Listing, new: Listing, match: NodeMatch, rules: Rules) -> Synced:
    node_match = match.rows
    half_match, guessed = _match_halves(old, new, node_match, rules)
    old_nodes = node_indices(old, np.arange(len(old)))
    old_halves = half_indices(old, np.arange(len(skeleton_of(old).ends)))
    nodes = _indices(node_match, old_nodes, match.fresh)
    halves = _indices(half_match, old_halves, state.halves.issued)

    draft = Draft(state)
    draft.meta = content_of(new).meta
    for half in np.delete(old_halves, half_match[half_match != NONE])[::2].tolist():
        draft.drop_edge(half)
    for node in np.delete(old_nodes, node_match[node_match != NONE]).tolist():
        draft.drop_node(node)

    keys, labels = new.keys, node_labels(new)
    for at in _changed(node_match, node_labels(old), labels) | _changed(node_match, old.keys, keys):
        if node_match[at] == NONE:
            draft.put_node(int(nodes[at]), labels[at], keys[at])
        else:
            draft.set_node_label(int(nodes[at]), labels[at])
            draft.set_key(int(nodes[at]), keys[at])
    labels = _half_labels(new)
    for at in _changed(half_match, _half_labels(old), labels):
        draft.label_edge(int(halves[at]), labels[at], labels[at ^ 1])

    skeleton = skeleton_of(new)
    misplaced = half_match == NONE
    if rules.rotations and len(old_halves):
        before = _previous(skeleton)
        wanted = np.where(before == NONE, NONE, half_match[before])
        misplaced |= _previous(skeleton_of(old))[half_match] != wanted
    for at in np.unique(skeleton.ends[misplaced]).tolist():
        rotation = halves[skeleton.rotation[skeleton.starts[at] : skeleton.starts[at + 1]]].tolist()
        node = int(nodes[at])
        present = draft.rotation(node)
        loose = set(rotation).difference(present)
        if rules.rotations and present != [half for half in rotation if half not in loose]:
            loose.update(present)
            for half in present:
                draft.detach(half)
        if rules.by_content and not rules.rotations:
            draft.append(node, loose)
        else:
            draft.arrange(node, rotation, loose)
    state = draft.freeze()
    if not skeleton.size:
        state.was_directed = content_of(new).was_directed
    return Synced(state, nodes, halves, guessed)


def _half_labels(listing: Listing) -> Sequence[Label]:
    return content_of(listing).labels or [None] * len(skeleton_of(listing).ends)


def _changed(match: Ints, old: Sequence[Any], new: Sequence[Any]) -> set[int]:
    olds = [*old, UNSET]  # NONE picks the last, which no label is.
    return set(unequal(map(olds.__getitem__, match.tolist()), new))


def _indices(match: Ints, old_indices: Ints, issued: int) -> Ints:
    """The old index where there is a match, and fresh ones elsewhere."""
    indices: Ints = issued + np.cumsum(match == NONE) - 1
    indices[match != NONE] = old_indices[match[match != NONE]]
    return indices


def _previous(skeleton: Skeleton) -> Ints:
    previous = np.full(len(skeleton.ends), NONE)
    previous[skeleton.rotation[1:]] = skeleton.rotation[:-1]
    previous[skeleton.rotation[skeleton.starts[:-1][skeleton.degrees > 0]]] = NONE
    return previous


def _match_halves(old: Listing, new: Listing, node_match: Ints, rules: Rules) -> tuple[Ints, bool]:
    """For each new half-edge the old one with the same ends and direction, or NONE."""
    match = np.full(len(skeleton_of(new).ends), NONE)
    if not skeleton_of(old).size:
        return match, False
    order = len(old) + len(new)
    old_leads, old_codes = _coded(old, np.arange(len(old)), order)
    new_leads, new_codes = _coded(new, _indices(node_match, np.arange(len(old)), len(old)), order)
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
        sure, guesses = pair(was[code], bundle, rules)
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
    """These edges by their code, each bundle in order of rotation."""
    bundles: dict[int, dict[int, tuple[Any, Any]]] = defaultdict(dict)
    if len(edges):
        labels = _half_labels(listing)
        edges = edges[inverted(skeleton_of(listing).rotation)[leads[edges]].argsort()]
        for edge, lead, code in zip(edges.tolist(), leads[edges].tolist(), codes[edges].tolist()):
            bundles[code][edge] = labels[lead], labels[lead ^ 1]
    return bundles


def _coded(listing: Listing, numbers: Ints, order: int) -> tuple[Ints, Ints]:
    """Each edge's leading half, and a number that is equal for edges that could match."""
    ends, backward = numbers[skeleton_of(listing).ends], backward_halves(listing)
    arcs = backward[::2] | backward[1::2]
    ranks = ends * len(ends) + inverted(skeleton_of(listing).rotation)  # Loops tie on their ends.
    leads = np.arange(0, len(ends), 2) + np.where(arcs, backward[::2], ranks[::2] > ranks[1::2])
    return leads, (ends[leads] * order + ends[leads ^ 1]) * 2 + arcs
