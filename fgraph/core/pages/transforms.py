"""Operations on a whole graph. Each keeps sharing the pages that it does not change."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping
from typing import Any

from fgraph.core.messages import DuplicateError, brief
from fgraph.core.pages import census
from fgraph.core.pages.draft import Draft
from fgraph.core.pages.fields import NONE
from fgraph.core.pages.state import EMPTY, State
from fgraph.core.values import INVERSE, edge_labels, node_label, same


def map_nodes(state: State, function: Callable[[Any], Any]) -> State:
    draft = Draft(state)
    for node in state.nodes:
        draft.set_node_label(node, node_label(function(draft.node_label(node))))
    return draft.freeze()


def numbered(state: State) -> State:
    draft = Draft(state)
    for number, node in enumerate(state.nodes):
        draft.set_key(node, number)
    return draft.freeze()


def relabel_edges(state: State, function: Callable[[Any, Any], tuple[Any, Any]]) -> State:
    """Replace the pair of labels on every edge."""
    draft = Draft(state)
    for half, _, _, label, inverse_label in state.edges():
        draft.label_edge(half, *function(label, inverse_label))
    return draft.freeze()


def map_edges(state: State, function: Callable[[Any], Any]) -> State:
    def mapped(a: Any, b: Any) -> tuple[Any, Any]:
        if same(a, b):
            return edge_labels(function(a))
        return edge_labels(a if a is INVERSE else function(a), b if b is INVERSE else function(b))

    return relabel_edges(state, mapped)


def undirected(state: State) -> State:
    plain = relabel_edges(state, lambda a, b: (b if a is INVERSE else a, a if b is INVERSE else b))
    plain.was_directed = False
    return plain


def subgraph(state: State, nodes: Collection[int]) -> State:
    if 2 * len(nodes) > state.nodes.count:  # Cheaper to take away the rest, and it shares more.
        draft = Draft(state)
        for node in state.nodes:
            if node not in nodes:
                draft.isolate(node)
                draft.drop_node(node)
        return draft.freeze()
    draft = Draft(EMPTY)
    draft.meta = state.meta
    draft.reserve(state.nodes.issued, state.halves.issued)
    _copy(state, {node: node for node in nodes}, {}, draft)
    part = draft.freeze()
    part.was_directed = not part.halves.count and census.is_directed(state)
    return part


def disjoint_union(state: State, other: State) -> tuple[State, dict[int, int], dict[int, int]]:
    """The union, and the new indices of `other`'s nodes and half-edges."""
    nodes = {old: new for new, old in enumerate(other.nodes, state.nodes.issued)}
    halves = {old: new for new, old in enumerate(other.halves, state.halves.issued)}
    for key in map(other.key, nodes):
        if state.find(key) != NONE:
            raise DuplicateError(f"both graphs have a node with the key {brief(key)}")
    draft = Draft(state)
    _copy(other, nodes, halves, draft)
    union = draft.freeze()
    union.was_directed |= not union.halves.count and other.was_directed
    return union, nodes, halves


def _copy(state: State, nodes: Mapping[int, int], halves: Mapping[int, int], draft: Draft) -> None:
    """Copy these nodes and the edges among them, under new indices where any are given."""
    for old, new in nodes.items():
        draft.put_node(new, state.node_label(old), state.key(old))
        for half, target, label, inverse_label in state.around(old):
            if target in nodes:
                half = halves.get(half, half)
                draft.label_edge(half, label, inverse_label)
                draft.attach(half, new)
