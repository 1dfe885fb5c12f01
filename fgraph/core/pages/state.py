"""The half-edge store, addressed by plain indices. It trusts those, once it has issued them."""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from typing import Any, Final

from fgraph.core.messages import NotFoundError, WrongTypeError, brief
from fgraph.core.pages import hubs
from fgraph.core.pages.fields import (
    DEGREE,
    FIRST,
    HALF_BITS,
    HALF_MASK,
    LAST,
    LINKS,
    NEXT,
    NODE_BITS,
    NONE,
    PREVIOUS,
    SOURCE,
)
from fgraph.core.pages.keyindex import NO_KEYS, KeyIndex
from fgraph.core.pages.rows import Rows
from fgraph.core.pages.table import NO_PAGES
from fgraph.core.values import (
    INVERSE,
    NO_META,
    NUMBERED,
    Edge,
    FrozenDict,
    HalfIndex,
    Key,
    Label,
    Node,
    NodeIndex,
    plain_key,
)
from fgraph.core.values.ids import edge_id, index_of, node_id

_HUB_DEGREE = 256


class State:
    """Everything that a graph holds.

        node row        DEGREE  FIRST  LAST        label  key
        half-edge row   SOURCE  NEXT   PREVIOUS    label

    Invariants:

    - The half-edges `h` and `h ^ 1` are present together, and not both labelled INVERSE.
    - The DEGREE half-edges whose SOURCE is a node form a doubly linked list, clockwise from
      its FIRST to its LAST. The list ends in NONE instead of closing into a ring, so adding at
      the end writes to one neighbouring row, not two.
    - `keys` maps each key but None to the one node that has it.
    """

    __slots__ = ("__weakref__", "census", "halves", "hubs", "keys", "meta", "nodes", "was_directed")

    def __init__(self, nodes: Rows, halves: Rows, keys: KeyIndex, meta: FrozenDict) -> None:
        self.nodes = nodes
        self.halves = halves
        self.keys = keys
        self.meta = meta
        # The rest is no part of the value.
        self.was_directed = False  # What a state with no edges answers, if asked.
        self.hubs: hubs.Index | None = None
        self.census: Any = None

    def __reduce__(self) -> tuple[Any, ...]:
        """The key index is left behind, since another process hashes differently."""
        return _unpickled, (self.nodes, self.halves, self.meta, self.was_directed)

    # From what a user names

    def node_index(self, node: object) -> NodeIndex:
        index = index_of(node, Node)
        if self.nodes.link(index, DEGREE) == NONE:
            raise _missing(node, index < self.nodes.issued)
        return index

    def half_index(self, edge: object) -> HalfIndex:
        index = index_of(edge, Edge)
        if self.halves.link(index, SOURCE) == NONE:
            raise _missing(edge, index < self.halves.issued)
        return index

    def find(self, key: Hashable) -> NodeIndex:
        """The node with this key, or NONE."""
        try:
            node = self.keys.find(key)
        except TypeError:
            raise WrongTypeError(f"a key must be hashable, and {brief(key)} is not") from None
        if node == NONE and type(key) is not str and type(key) is not int:
            kept = plain_key(key)  # numpy's dates do not hash as Python's do.
            return NONE if kept is key else self.keys.find(kept)
        return node

    def keyed_node(self, key: Hashable) -> NodeIndex:
        node = self.find(key)
        if node == NONE:
            hint = "" if self.keys.count or not self.nodes.count else f"; {NUMBERED}"
            raise NotFoundError(f"no node has the key {brief(key)}{hint}")
        return node

    # Rows

    def node_label(self, node: NodeIndex) -> Label:
        return self.nodes.value(2 * node)

    def key(self, node: NodeIndex) -> Key:
        return self.nodes.value(2 * node + 1)

    def degree(self, node: NodeIndex) -> int:
        return self.nodes.link(node, DEGREE)

    def first(self, node: NodeIndex) -> HalfIndex:
        return self.nodes.link(node, FIRST)

    def last(self, node: NodeIndex) -> HalfIndex:
        return self.nodes.link(node, LAST)

    def label(self, half: HalfIndex) -> Label:
        return self.halves.value(half)

    def source(self, half: HalfIndex) -> NodeIndex:
        return self.halves.link(half, SOURCE)

    def target(self, half: HalfIndex) -> NodeIndex:
        return self.halves.link(half ^ 1, SOURCE)

    def previous(self, half: HalfIndex) -> HalfIndex:
        """The half-edge before this one in its rotation, or NONE if it is the first."""
        return self.halves.link(half, PREVIOUS)

    def clockwise(self, half: HalfIndex) -> HalfIndex:
        following = self.halves.link(half, NEXT)
        return following if following != NONE else self.first(self.source(half))

    def anticlockwise(self, half: HalfIndex) -> HalfIndex:
        previous = self.previous(half)
        return previous if previous != NONE else self.last(self.source(half))

    def forward(self, half: HalfIndex) -> HalfIndex:
        """The half that stands for this edge: an arc's forward half, or else the even one."""
        return half | 1 if self.label(half & ~1) is INVERSE else half & ~1

    def is_arc(self, half: HalfIndex) -> bool:
        return self.label(half) is INVERSE or self.label(half ^ 1) is INVERSE

    # Walks. Each looks a page up only when it leaves the last one.

    def around(self, node: NodeIndex) -> list[tuple[HalfIndex, NodeIndex, Label, Label]]:
        """A node's half-edges clockwise, each with its target, label and inverse's label."""
        found, halves, number, page = [], self.halves, NONE, self.halves.blank
        half = self.nodes.link(node, FIRST)
        for _ in range(self.nodes.link(node, DEGREE)):
            if half >> HALF_BITS != number:
                number = half >> HALF_BITS
                page = halves.page(number)
            row, labels = half & HALF_MASK, page.values
            found.append(
                (half, page.cells[(row ^ 1) * LINKS + SOURCE], labels[row], labels[row ^ 1])
            )
            half = page.cells[row * LINKS + NEXT]
        return found

    def adjacent(self, node: NodeIndex, side: int) -> list[NodeIndex]:
        """The target of each half-edge, unless that half (side 0) or its inverse (1) is INVERSE.

        With the side NONE, all count.
        """
        found, halves, number, page = [], self.halves, NONE, self.halves.blank
        own, at = self.nodes.page(node >> NODE_BITS), (node & self.nodes.mask) * LINKS
        half = own.cells[at + FIRST]
        for _ in range(own.cells[at + DEGREE]):
            if half >> HALF_BITS != number:
                number = half >> HALF_BITS
                page = halves.page(number)
            row = half & HALF_MASK
            if side == NONE or page.values[row ^ side] is not INVERSE:
                found.append(page.cells[(row ^ 1) * LINKS + SOURCE])
            half = page.cells[row * LINKS + NEXT]
        return found

    def newest(self, source: NodeIndex, target: NodeIndex, any_one: bool = False) -> HalfIndex:
        """The last of `between`, or any one if that will do, or NONE. It makes no list."""
        nodes, halves, number, page = self.nodes, self.halves, NONE, self.halves.blank
        near, at = nodes.page(source >> NODE_BITS), (source & nodes.mask) * LINKS
        far, far_at = nodes.page(target >> NODE_BITS), (target & nodes.mask) * LINKS
        goal, side, found = target, 0, NONE
        if far.cells[far_at + DEGREE] < near.cells[at + DEGREE]:
            near, at, goal, side = far, far_at, source, 1
        half, degree = near.cells[at + FIRST], near.cells[at + DEGREE]
        if degree > _HUB_DEGREE or source == target:
            return max(self.between(source, target), default=NONE)
        for _ in range(degree):
            if half >> HALF_BITS != number:
                number = half >> HALF_BITS
                page = halves.page(number)
            row = half & HALF_MASK
            if (
                page.cells[(row ^ 1) * LINKS + SOURCE] == goal
                and page.values[row ^ side] is not INVERSE
            ):
                found = max(found, half ^ side)
                if any_one:
                    break
            half = page.cells[row * LINKS + NEXT]
        return found

    def between(self, source: NodeIndex, target: NodeIndex) -> list[HalfIndex]:
        """The half-edges that lead from one node to another, in order. A loop is there once."""
        near, far, side = source, target, 0
        if self.degree(target) < self.degree(source):
            near, far, side = target, source, 1
        if self.degree(near) > _HUB_DEGREE:
            joining = [half ^ side for half in hubs.halves_between(self, near, far)]
        else:
            joining = [half ^ side for half, end, _, _ in self.around(near) if end == far]
        if source == target:
            return sorted([half for half in joining if half == self.forward(half)])
        return sorted([half for half in joining if self.label(half) is not INVERSE])

    def outgoing(self, node: NodeIndex) -> list[tuple[NodeIndex, Label]]:
        return [(end, label) for _, end, label, _ in self.around(node) if label is not INVERSE]

    def rotation(self, node: NodeIndex) -> list[HalfIndex]:
        return [entry[0] for entry in self.around(node)]

    def boundary(self, start: HalfIndex) -> list[HalfIndex]:
        """The half-edges of the face to the left of this one, from it on."""
        halves, half = [start], self.clockwise(start ^ 1)
        while half != start:
            halves.append(half)
            half = self.clockwise(half ^ 1)
        return halves

    def edges(self) -> Iterator[tuple[HalfIndex, NodeIndex, NodeIndex, Label, Label]]:
        """Each edge in order of ID: its even half, and that half's ends and labels."""
        for number, page in self.halves.table.items():
            ends, labels = page.links[SOURCE::LINKS], page.values
            halves = range(number << HALF_BITS, (number + 1) << HALF_BITS, 2)
            for edge in zip(halves, ends[::2], ends[1::2], labels[::2], labels[1::2]):
                if edge[1] != NONE:
                    yield edge

    def node_record(self, node: NodeIndex) -> tuple[Key, Label] | None:
        """A node's key and label, or None if it is absent."""
        return (self.key(node), self.node_label(node)) if node in self.nodes else None

    def edge_record(self, half: HalfIndex) -> tuple[NodeIndex, NodeIndex, Label, Label] | None:
        """A half-edge's source, target, label and inverse's label, or None if it is absent."""
        page, row = self.halves.page(half >> HALF_BITS), half & HALF_MASK
        source, target = page.cells[row * LINKS + SOURCE], page.cells[(row ^ 1) * LINKS + SOURCE]
        return None if source == NONE else (source, target, page.values[row], page.values[row ^ 1])

    def node_name(self, node: NodeIndex) -> str:
        """A node as a message names it: by key if it has one."""
        key = self.key(node)
        return brief(node_id(node) if key is None else key)

    def edge_name(self, half: HalfIndex) -> str:
        if half not in self.halves:
            return repr(edge_id(half))
        half = self.forward(half)
        joint = "->" if self.is_arc(half) else "--"
        return f"{self.node_name(self.source(half))} {joint} {self.node_name(self.target(half))}"


def index_keys(nodes: Rows) -> KeyIndex:
    indices, _, values = nodes.columns()
    return KeyIndex.of(values[1::2], indices.tolist())


def _unpickled(nodes: Rows, halves: Rows, meta: FrozenDict, was_directed: bool) -> State:
    state = State(nodes, halves, index_keys(nodes), meta)
    state.was_directed = was_directed
    return state


def _missing(id: object, issued: bool) -> NotFoundError:
    why = "it was removed" if issued else "it belongs to a later version or another graph"
    return NotFoundError(f"{id} is not in this graph: {why}")


EMPTY: Final = State(Rows(NODE_BITS, NO_PAGES), Rows(HALF_BITS, NO_PAGES), NO_KEYS, NO_META)
