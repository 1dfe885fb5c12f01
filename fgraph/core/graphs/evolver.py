"""The one way to change a graph. A single edit is an evolver that is used once."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Mapping
from typing import TYPE_CHECKING, Any, overload

from fgraph.core.graphs.context import Context, context_of
from fgraph.core.graphs.half_edges import half_edge
from fgraph.core.graphs.reader import E, K, N, Reader
from fgraph.core.messages import DuplicateError, InvalidError, WrongTypeError, brief
from fgraph.core.pages import NONE
from fgraph.core.pages.draft import Draft
from fgraph.core.values import (
    INVERSE,
    UNSET,
    Edge,
    Label,
    Marker,
    Node,
    checked_key,
    edge_labels,
    frozen_meta,
    node_label,
    overlaid,
    same,
)
from fgraph.core.values.ids import edge_id, index_of, node_id

if TYPE_CHECKING:
    from fgraph.core.graphs.graph import Graph


class Evolver(Reader[N, E, K]):
    """A graph's edits and look-ups, working in place. `persistent()` gives the result.

    Each page is copied once, however often it changes. An edit that raises changes nothing.
    Unlike a graph, an evolver is for one thread.

    >>> from fgraph import Graph
    >>> empty = Graph()
    >>> evolver = empty.evolver()
    >>> a, b = evolver.add_node(key="a"), evolver.add_node(key="b")
    >>> edge = evolver.add_arc(a, b)
    >>> evolver.persistent(), empty
    (<Graph of 2 nodes and 1 edge: 'a' -> 'b'>, <Graph of 0 nodes and 0 edges>)
    """

    __slots__ = ("_latest",)
    _state: Draft

    def __init__(self, graph: Graph[N, E, K]) -> None:
        self._state = Draft(graph._state)
        self._latest = graph

    def persistent(self) -> Graph[N, E, K]:
        """The graph as it now stands. The evolver can go on, and will not change that graph."""
        self._latest = graph = self._latest._derive(self._state.freeze())
        return graph

    def add_node(self, label: N | None = None, *, key: Hashable = None) -> Node:
        """As `Graph.add_node`, returning only the ID."""
        node = self._state.nodes.issued
        self._state.put_node(node, node_label(label), _free_key(self._state, key))
        return node_id(node)

    def add_edge(
        self,
        source: Node,
        target: Node,
        label: E | None = None,
        *,
        inverse_label: E | Marker | None = UNSET,
        after: Edge | None = None,
        inverse_after: Edge | None = None,
    ) -> Edge:
        """As `Graph.add_edge`, returning only the ID."""
        state = self._state
        a, b = state.node_index(source), state.node_index(target)
        if after is None and inverse_after is None:
            return edge_id(state.put_edge(a, b, *edge_labels(label, inverse_label)))
        place, inverse_place = self._place(after, a), self._place(inverse_after, b)
        self._latest._ticket.note_placing()
        half = state.halves.issued
        state.label_edge(half, *edge_labels(label, inverse_label))
        state.attach(half, a, place)
        state.attach(half ^ 1, b, inverse_place)
        return edge_id(half)

    def add_arc(
        self,
        source: Node,
        target: Node,
        label: E | None = None,
        *,
        after: Edge | None = None,
        inverse_after: Edge | None = None,
    ) -> Edge:
        """As `Graph.add_arc`, returning only the ID."""
        return self.add_edge(
            source, target, label, inverse_label=INVERSE, after=after, inverse_after=inverse_after
        )

    def remove_node(self, node: Node) -> None:
        """As `Graph.remove_node`."""
        index = self._state.node_index(node)
        self._state.isolate(index)
        self._state.drop_node(index)

    def remove_edge(self, edge: Edge) -> None:
        """As `Graph.remove_edge`."""
        self._state.drop_edge(self._state.half_index(edge))

    def contract_edge(
        self, edge: Edge, combine: Callable[[N, N], N] | None = None, *, simple: bool = False
    ) -> None:
        """As `Graph.contract_edge`."""
        state, half = self._state, self._state.half_index(edge)
        kept, gone = state.source(half), state.target(half)
        if kept == gone:
            raise InvalidError(f"{edge} is a loop, which can be removed but not contracted")
        own, other = state.node_label(kept), state.node_label(gone)
        label = node_label(overlaid(other, own) if combine is None else combine(own, other))
        while (moved := state.anticlockwise(half ^ 1)) != half ^ 1:
            state.detach(moved)
            state.attach(moved, kept, after=half)
        state.drop_edge(half)
        state.drop_node(gone)
        state.set_node_label(kept, label)
        if simple:
            _simplify_at(state, kept)

    @overload
    def set_label(self, id: Node, label: N) -> None: ...
    @overload
    def set_label(
        self, id: Edge, label: E | Marker, *, inverse_label: E | Marker = UNSET
    ) -> None: ...
    def set_label(self, id: Node | Edge, label: Label, *, inverse_label: Label = UNSET) -> None:
        """As `Graph.set_label`."""
        state = self._state
        if type(id) is not Edge:
            if inverse_label is not UNSET:
                raise WrongTypeError(f"inverse_label is for an Edge, not {brief(id)}")
            state.set_node_label(self._state.node_index(id), node_label(label))
            return
        half = self._state.half_index(id)
        other = state.label(half ^ 1)
        if inverse_label is UNSET and (label is INVERSE or not same(state.label(half), other)):
            inverse_label = other
        state.label_edge(half, *edge_labels(label, inverse_label))

    def set_meta(self, meta: Mapping[Any, Any]) -> None:
        """As `Graph.with_meta`."""
        self._state.meta = frozen_meta(meta)

    def pop(self, node: Node) -> Context[N, E]:
        """Remove a node, and return its context."""
        return popped(self._state, self._state.node_index(node))

    def add_context(self, context: Context[N, E]) -> Node:
        """As `context & graph`, returning only the node's ID."""
        self._latest._ticket.note_placing()
        return node_id(add_context(self._state, context))

    def _place(self, after: Edge | None, node: int) -> int | None:
        if after is None:
            return None
        half = self._state.half_index(after)
        if self._state.source(half) != node:
            raise InvalidError(
                f"cannot place a half-edge of {node_id(node)} after {after}, "
                f"which leaves {self.source(after)}"
            )
        return half


def popped(draft: Draft, node: int) -> Context[Any, Any]:
    """Remove a node, and return its context."""
    halves = []
    # Undoing in reverse what add_context does in order makes every recorded place exact.
    for half, target, label, inverse_label in reversed(draft.around(node)):
        draft.detach(half)
        place = None if target == node else draft.detach(half ^ 1)
        draft.label_edge(half, None, None)
        halves.append(half_edge(edge_id(half), node_id(target), label, inverse_label, place))
    halves.reverse()
    context = context_of(node_id(node), draft.node_label(node), draft.key(node), tuple(halves))
    draft.drop_node(node)
    return context


def add_context(draft: Draft, context: Context[Any, Any]) -> int:
    """Add a context's node and edges, and return the node. If that raises, nothing has changed."""
    if not isinstance(context, Context):
        raise WrongTypeError(f"expected a Context, not {brief(context)}")
    own, is_fresh = context.node, context.node is None
    node = draft.nodes.issued if is_fresh else index_of(own, Node)
    if draft.degree(node) != NONE:
        raise DuplicateError(
            f"{own} is in the graph already; pop it first, "
            "or add a clone with context.replace(node=None)"
        )
    label, key = node_label(context.label), _free_key(draft, context.key)
    entries, loops, highest = [], set(), NONE
    for each in context.half_edges:
        old = NONE if each.edge is None else index_of(each.edge, Edge)
        target = node if each.target == own else draft.node_index(each.target)
        entries.append((old, target, edge_labels(each.label, each.inverse_label), each._place))
        highest = max(highest, old | 1)
        if target == node:
            loops.add(old)

    if not (draft.nodes.count or draft.meta) and context._home.meta:
        draft.meta = context._home.meta
    draft.put_node(node, label, key)
    if not is_fresh:  # So that a new edge does not take the ID of one that is coming back.
        draft.reserve(0, highest + 1)
    awaited: dict[int, int] = {}  # The second halves of loops, by their old index.
    for old, target, (forward, backward), place in entries:
        if target == node and old in awaited:
            draft.attach(awaited.pop(old), node)
            continue
        is_back = old != NONE and not is_fresh and draft.source(old) == NONE
        half = old if is_back else draft.halves.issued
        draft.label_edge(half, forward, backward)
        draft.attach(half, node)
        if target == node and old != NONE and old ^ 1 in loops:
            loops -= {old, old ^ 1}
            awaited[old ^ 1] = half ^ 1
        else:
            is_held = place is None or place == NONE or draft.source(place) == target
            draft.attach(half ^ 1, target, place if is_held else None)
    return node


def _free_key(draft: Draft, key: Hashable) -> Hashable:
    key = checked_key(key)
    if key is not None and draft.find(key) != NONE:
        raise DuplicateError(f"the key {brief(key)} is taken by {node_id(draft.find(key))}")
    return key


def _simplify_at(state: Draft, node: int) -> None:
    """Drop a node's loops, and all but the oldest of its parallel edges.

    An undirected edge goes before any arc, since it leads both ways.
    """
    led: set[tuple[int, int]] = set()
    for _, half in sorted([(state.is_arc(half), half) for half in state.rotation(node)]):
        target = state.target(half)
        ways = {(target, side) for side in (0, 1) if state.label(half ^ side) is not INVERSE}
        if half in state.halves and (target == node or ways <= led):
            state.drop_edge(half)
        led |= ways


def draft_of(evolver: Evolver[Any, Any]) -> Draft:
    return evolver._state


def latest_of(evolver: Evolver[Any, Any]) -> Graph[Any, Any]:
    """Return the graph that an evolver started from, or else the last that it gave."""
    return evolver._latest
