"""Between the paged store and the list form, a whole column at a time."""

from __future__ import annotations

from typing import Any

import numpy as np

from fgraph.core.arrays import Ints, bounds, chain_depths, stable_order
from fgraph.core.compiled import is_compiled
from fgraph.core.listing.content import Content, unless_blank, unless_consecutive
from fgraph.core.listing.list_form import (
    Listing,
    half_indices,
    issued_counts,
    listing_from,
    node_indices,
)
from fgraph.core.listing.skeleton import Skeleton
from fgraph.core.messages import InvalidError
from fgraph.core.pages import (
    DEGREE,
    EMPTY,
    FIRST,
    HALF_BITS,
    LAST,
    LINKS,
    NEXT,
    NO_KEYS,
    NODE_BITS,
    NONE,
    PREVIOUS,
    SOURCE,
    KeyIndex,
    Rows,
    State,
    census,
)
from fgraph.core.pages.draft import Draft

# Below so many nodes and half-edges, a draft is quicker than numpy's cost for each call.
_FEW = 1000 if is_compiled() else 40


def to_state(listing: Listing) -> State:
    content = listing._content
    has_own_ids = content.issued or content.node_ids is not None or content.edge_ids is not None
    if len(listing) + len(listing._skeleton.ends) < _FEW and not has_own_ids:
        state = _drafted(listing._skeleton, content)
    else:
        nodes = node_indices(listing, np.arange(len(listing), dtype=np.intc))
        node_rows, half_rows = _rows(listing, nodes)
        keys = KeyIndex.of(content.keys, nodes.tolist()) if content.keys else NO_KEYS
        state = State(node_rows, half_rows, keys, content.meta)
        census.take_if_large(state)
    state.was_directed = content.was_directed
    return state


def _drafted(skeleton: Skeleton, content: Content) -> State:
    draft, ends = Draft(EMPTY), skeleton.ends.tolist()
    node_labels, keys, labels = content.node_labels, content.keys, content.labels
    draft.meta = content.meta
    draft.reserve(skeleton.order, len(ends))
    for node in range(skeleton.order):
        draft.put_node(
            node, node_labels[node] if node_labels else None, keys[node] if keys else None
        )
    if labels:
        for half in range(0, len(ends), 2):
            draft.label_edge(half, labels[half], labels[half + 1])
    rotation = skeleton.given_rotation
    for half in range(len(ends)) if rotation is None else rotation.tolist():
        draft.attach(half, ends[half])
    return draft.freeze()


def _rows(listing: Listing, nodes: Ints) -> tuple[Rows, Rows]:
    skeleton, content = listing._skeleton, listing._content
    halves = half_indices(listing, np.arange(len(skeleton.ends), dtype=np.intc))
    node_links, half_links = _links(skeleton, nodes, halves)
    issued_nodes, issued_edges = issued_counts(listing)
    half_rows = Rows.from_columns(HALF_BITS, halves, half_links, content.labels, 2 * issued_edges)
    del halves, half_links
    values: list[Any] | None = None
    if content.node_labels or content.keys:
        values = [None] * (2 * len(nodes))
        for start, column in enumerate([content.node_labels, content.keys]):
            if column:
                values[start::2] = list(column)  # Compiled, a slice takes nothing else.
    return Rows.from_columns(NODE_BITS, nodes, node_links, values, issued_nodes), half_rows


def _links(skeleton: Skeleton, nodes: Ints, halves: Ints) -> tuple[Ints, Ints]:
    """Return the links of the nodes and of the half-edges, which have these indices."""
    node_links = np.full((len(nodes), LINKS), NONE, np.intc)
    half_links = np.full((len(halves), LINKS), NONE, np.intc)
    node_links[:, DEGREE] = 0
    if len(halves):
        given = skeleton.given_rotation
        turns = np.arange(len(halves)) if given is None else given
        columns = [
            np.ascontiguousarray(x, np.intc).data for x in (skeleton.ends, turns, nodes, halves)
        ]
        _link_rotations(
            columns[0],
            columns[1],
            columns[2],
            columns[3],
            node_links.ravel().data,
            half_links.ravel().data,
        )
    return node_links, half_links


def _link_rotations(
    ends: Any, turns: Any, nodes: Any, halves: Any, node_links: Any, half_links: Any
) -> None:
    """Put each half-edge in turn last at its node. Until the end, LAST has a position."""
    for turn in range(len(turns)):
        half = turns[turn]
        own, last = ends[half] * LINKS, node_links[ends[half] * LINKS + LAST]
        if last == NONE:
            node_links[own + FIRST] = halves[half]
        else:
            half_links[last * LINKS + NEXT] = halves[half]
            half_links[half * LINKS + PREVIOUS] = halves[last]
        half_links[half * LINKS + SOURCE] = nodes[ends[half]]
        node_links[own + LAST] = half
        node_links[own + DEGREE] += 1
    for node in range(len(nodes)):
        if (last := node_links[node * LINKS + LAST]) != NONE:
            node_links[node * LINKS + LAST] = halves[last]


def to_listing(state: State) -> Listing:
    nodes, _, node_values = state.nodes.columns()
    halves, links, labels = state.halves.columns()
    ends = _positions(nodes, links[:, SOURCE])
    rotation = _rotation(halves, ends, links[:, PREVIOUS])
    issued = state.nodes.issued, state.halves.issued // 2
    content = Content(
        unless_blank(node_values[0::2]),
        unless_blank(node_values[1::2]),
        unless_blank(labels),
        state.meta,
        unless_consecutive(nodes),
        unless_consecutive(halves[::2] >> 1),
        None if issued == (len(nodes), len(halves) // 2) else issued,
        state.was_directed,
    )
    return listing_from(Skeleton(len(nodes), ends, rotation), content)


def _rotation(halves: Ints, ends: Ints, previous: Ints) -> Ints:
    if (previous < halves).all():  # As where edges were only ever added last.
        return stable_order(ends)
    depths = chain_depths(_positions(halves, previous))
    if depths is None:
        raise InvalidError("a rotation has no first half-edge")
    rotation = np.zeros(len(halves), np.intp)
    rotation[bounds(np.bincount(ends))[ends] + depths] = np.arange(len(halves))
    return rotation


def _positions(indices: Ints, links: Ints) -> Ints:
    """Where each link's row stands among the rows that are present. NONE stays NONE."""
    if unless_consecutive(indices) is None:
        return links.astype(np.intp)
    if indices[-1] > 16 * len(indices):
        return np.where(links == NONE, NONE, indices.searchsorted(links))
    position = np.full(indices[-1] + 2, NONE)
    position[indices] = np.arange(len(indices))
    return position[links]
