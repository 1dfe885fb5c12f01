"""The one implementation of every edit. It trusts its callers and checks nothing."""

from __future__ import annotations

from collections.abc import Container, Hashable, Iterable, Iterator
from typing import Any

from fgraph.core.messages import FormatError, InvalidError
from fgraph.core.pages import census
from fgraph.core.pages.fields import (
    DEGREE,
    FIRST,
    HALF_MASK,
    LAST,
    LINKS,
    NEXT,
    NONE,
    PREVIOUS,
    SOURCE,
)
from fgraph.core.pages.rows import DraftRows, Page, Rows
from fgraph.core.pages.state import State
from fgraph.core.values import MAX_ROWS, HalfIndex, Label, NodeIndex, plain_key


class Draft(State):
    """A state under change. Every edit, single or in bulk, comes down to these methods."""

    __slots__ = ("_base", "_new_keys", "own_halves", "own_nodes")

    def __init__(self, state: State) -> None:
        self.start_from(state)

    def start_from(self, state: State) -> None:
        self._base = state
        self.nodes = self.own_nodes = _draft_of(state.nodes)  # Again, as what can be written.
        self.halves = self.own_halves = _draft_of(state.halves)
        self.keys, self.meta, self.hubs = state.keys, state.meta, state.hubs
        self._new_keys: dict[Hashable, int] = {}

    def __reduce__(self) -> tuple[Any, ...]:
        return Draft, (self.freeze(),)

    def freeze(self) -> State:
        if self._new_keys:
            self.keys, self._new_keys = self.keys.update(self._new_keys), {}
        more_arcs, rewired = self.own_halves.more_arcs, self.own_halves.rewired
        state = State(self.own_nodes.freeze(), self.own_halves.freeze(), self.keys, self.meta)
        state.hubs = self.hubs
        self.own_nodes.is_torn = True  # Until the census, which reads pages too, has its counts.
        census.carry(self._base, state, more_arcs, rewired)
        self.own_nodes.is_torn = False
        self._base = state
        return state

    def find(self, key: Hashable) -> NodeIndex:
        try:
            node = State.find(self, key)
        except (OSError, InvalidError, FormatError):  # The keys are in a store.
            self.own_nodes.is_torn = True
            raise
        is_plain = type(key) is str or type(key) is int or not self._new_keys
        return self._new_keys.get(key if is_plain else plain_key(key), node)

    def edges(self) -> Iterator[tuple[HalfIndex, NodeIndex, NodeIndex, Label, Label]]:
        return self.freeze().edges()

    def reserve(self, nodes: int, halves: int) -> None:
        """Never issue the indices below these."""
        if max(nodes, halves) > MAX_ROWS:
            raise InvalidError(f"a line of edits can issue at most {MAX_ROWS:,} IDs of each kind")
        self.nodes.issued = max(self.nodes.issued, nodes)
        self.halves.issued = max(self.halves.issued, halves)

    def put_node(self, node: NodeIndex, label: Label, key: Hashable) -> None:
        """Add an isolated node."""
        self.reserve(node + 1, 0)
        self.nodes.count += 1
        self.own_nodes.set_link(node, DEGREE, 0)
        self.set_node_label(node, label)
        self.set_key(node, key)

    def drop_node(self, node: NodeIndex) -> None:
        """Remove an isolated node."""
        self.set_key(node, None)
        self.set_node_label(node, None)
        self.own_nodes.set_link(node, DEGREE, NONE)
        self.nodes.count -= 1

    def set_node_label(self, node: NodeIndex, label: Label) -> None:
        self.own_nodes.set_value(2 * node, label)

    def set_key(self, node: NodeIndex, key: Hashable) -> None:
        """Give a node a key. Its holder, if it has one, must get another before the freeze."""
        old = self.key(node)
        if old is not None and self.find(old) == node:
            self._new_keys[old] = NONE
        if key is not None:
            self._new_keys[key] = node
        self.own_nodes.set_value(2 * node + 1, key)

    def label_edge(self, half: HalfIndex, label: Label, inverse_label: Label) -> None:
        """Label both halves of an edge, which is new if they are not attached yet."""
        if half >= self.halves.issued:
            self.reserve(0, (half | 1) + 1)
        self.own_halves.set_value(half, label)
        self.own_halves.set_value(half ^ 1, inverse_label)

    def put_edge(
        self, source: NodeIndex, target: NodeIndex, label: Label, inverse_label: Label
    ) -> HalfIndex:
        """Add an edge under a fresh index, last in both rotations."""
        half = self.halves.issued
        self.label_edge(half, label, inverse_label)
        self.attach(half, source)
        self.attach(half ^ 1, target)
        return half

    def drop_edge(self, half: HalfIndex) -> None:
        self.detach(half)
        self.detach(half ^ 1)
        self.label_edge(half, None, None)

    def isolate(self, node: NodeIndex) -> None:
        while self.first(node) != NONE:
            self.drop_edge(self.first(node))

    def attach(self, half: HalfIndex, node: NodeIndex, after: HalfIndex | None = None) -> None:
        """Put a half-edge into a node's rotation: after that one, first for NONE, or else last."""
        if self.hubs is not None and half < self.hubs.issued:
            self.hubs = None
        own, at = self.own_nodes.writable(node), (node & self.nodes.mask) * LINKS
        previous, following = own.cells[at + LAST], NONE
        if after is not None:
            previous = after
            following = (
                own.cells[at + FIRST] if previous == NONE else self.halves.link(previous, NEXT)
            )
        page, row = self.own_halves.writable(half), (half & HALF_MASK) * LINKS
        page.cells[row + SOURCE], page.cells[row + NEXT], page.cells[row + PREVIOUS] = (
            node,
            following,
            previous,
        )
        self._point(own, at, previous, half, following, half)
        own.cells[at + DEGREE] += 1
        self.own_halves.note_rewired(half)
        self.halves.count += 1

    def arrange(self, node: NodeIndex, rotation: Iterable[int], loose: Container[int]) -> None:
        """Attach the `loose` halves of a rotation, each after the nearest one before it there."""
        after = NONE
        for half in rotation:
            if half in loose:
                self.attach(half, node, after)
            if self.source(half) == node:
                after = half

    def append(self, node: NodeIndex, halves: Iterable[int]) -> None:
        """Attach these halves last and in order of ID, as where their order means nothing."""
        for half in sorted(halves):
            self.attach(half, node)

    def detach(self, half: HalfIndex) -> HalfIndex:
        """Take a half-edge out of its rotation. Returns the `after` that would put it back."""
        page, row = self.own_halves.writable(half), (half & HALF_MASK) * LINKS
        node, following, previous = (
            page.cells[row + SOURCE],
            page.cells[row + NEXT],
            page.cells[row + PREVIOUS],
        )
        page.cells[row + SOURCE] = page.cells[row + NEXT] = page.cells[row + PREVIOUS] = NONE
        own, at = self.own_nodes.writable(node), (node & self.nodes.mask) * LINKS
        self._point(own, at, previous, following, following, previous)
        own.cells[at + DEGREE] -= 1
        self.halves.count -= 1
        return previous

    def _point(
        self,
        own: Page,
        at: int,
        left: HalfIndex,
        onward: HalfIndex,
        right: HalfIndex,
        back: HalfIndex,
    ) -> None:
        """Point `left` onward and `right` back. NONE stands for the node, at `at` in `own`."""
        if left == NONE:
            own.cells[at + FIRST] = onward
        else:
            self.own_halves.set_link(left, NEXT, onward)
        if right == NONE:
            own.cells[at + LAST] = back
        else:
            self.own_halves.set_link(right, PREVIOUS, back)


def _draft_of(rows: Rows) -> DraftRows:
    """Compiled, this is quicker than a call of the class."""
    draft: DraftRows = DraftRows.__new__(DraftRows)
    draft.start_from(rows)
    return draft
