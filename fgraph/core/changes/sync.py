"""Giving a graph the content of an unrelated one, with as few edits as matching finds."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import chain
from typing import Any, NamedTuple

import numpy as np

from fgraph.core.arrays import Ints
from fgraph.core.listing import (
    Listing,
    Skeleton,
    content_of,
    half_indices,
    node_indices,
    skeleton_of,
    to_listing,
)
from fgraph.core.matching import ListingMatch, Rules, half_labels, match_listings, node_labels
from fgraph.core.pages import NONE, Draft, State
from fgraph.core.values import UNSET, unequal


class Synced(NamedTuple):
    state: State
    nodes: Ints  # The index in `state` of each of the listing's rows.
    halves: Ints  # Likewise.
    guessed: bool  # Whether some parallel edges could have been matched just as well another way.


def synced(
    state: State, new: Listing, rules: Rules, first_half: Callable[[int], int] | None = None
) -> Synced:
    """Edit a state until it has a listing's content. `first_half` is as in `Evidence`."""
    old = to_listing(state)
    for match in match_listings(old, new, state.nodes.issued, rules, first_half):
        result = _synced(state, old, new, match, rules)
        if match.is_best or not _differ(state, result.state):
            break
    return result


def _differ(a: State, b: State) -> bool:
    rows = chain(a.nodes.differences(b.nodes), a.halves.differences(b.halves))
    return next(rows, None) is not None


def _synced(state: State, old: Listing, new: Listing, match: ListingMatch, rules: Rules) -> Synced:
    node_match, half_match = match.nodes, match.halves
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
    labels = half_labels(new)
    for at in _changed(half_match, half_labels(old), labels):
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
    return Synced(state, nodes, halves, match.is_in_doubt)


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
