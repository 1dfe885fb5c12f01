"""What is to be drawn, in plain columns, with nodes and edges numbered from 0."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, Final, Literal, NamedTuple

from fgraph.core.arrays import ints
from fgraph.core.graphs import Graph, state_of
from fgraph.core.listing import Skeleton
from fgraph.core.messages import counted
from fgraph.core.values import INVERSE, Edge, Key, Label, Node, edge_id, node_id


class Size(NamedTuple):
    nodes: int
    edges: int

    @staticmethod
    def of(graph: Graph[Any, Any]) -> Size:
        return Size(graph.order, graph.size)

    def fits(self, most: Size) -> bool:
        return self.nodes <= most.nodes and self.edges <= most.edges

    def __str__(self) -> str:
        return f"{counted(self.nodes, 'node')} and {counted(self.edges, 'edge')}"


LARGEST: Final = Size(25_000, 50_000)
SMALL: Final = Size(500, 1500)
"""Up to here a picture is drawn in a few seconds at most, and is meant to be read in full."""


class Reordering(NamedTuple):
    """A reordering has a node's neighbours before and after, or nothing if they are not known."""

    old: Sequence[str] = ()
    new: Sequence[str] = ()


class Accent(NamedTuple):
    """What singles out a node or an edge. One that changed also has what it was."""

    status: Literal["added", "removed", "changed", "center"]
    old: Any = None  # A `NodeRecord` or an `EdgeRecord`.
    reordering: Reordering | None = None


class NodeMark(NamedTuple):
    number: int
    key: Key
    label: Label
    accent: Accent | None = None


class EdgeMark(NamedTuple):
    label: Label
    inverse_label: Label
    accent: Accent | None = None

    @property
    def is_arc(self) -> bool:
        return self.inverse_label is INVERSE

    def turned(self) -> EdgeMark:
        return EdgeMark(self.inverse_label, self.label, self.accent)


class Sketch(NamedTuple):
    """An arc leads from its tail to its head."""

    skeleton: Skeleton
    nodes: list[NodeMark]
    edges: list[EdgeMark]

    @staticmethod
    def of(graph: Graph[Any, Any], accents: Mapping[Node | Edge, Accent] = {}) -> Sketch:
        state = state_of(graph)
        nodes = {node: at for at, node in enumerate(state.nodes)}
        leads = [state.forward(half) for half, *_ in state.edges()]
        halves = {lead ^ side: 2 * at + side for at, lead in enumerate(leads) for side in (0, 1)}
        ends = ints(nodes[state.source(half)] for half in halves)
        rotation = ints(halves[half] for node in nodes for half in state.rotation(node))
        return Sketch(
            Skeleton(len(nodes), ends, rotation),
            [
                NodeMark(x, state.key(x), state.node_label(x), accents.get(node_id(x)))
                for x in nodes
            ],
            [EdgeMark(state.label(x), state.label(x ^ 1), accents.get(edge_id(x))) for x in leads],
        )

    @property
    def size(self) -> Size:
        return Size(len(self.nodes), len(self.edges))
