"""The look-ups that a graph and its evolver share."""

from __future__ import annotations

from collections.abc import Callable, Collection, Hashable, Iterator, Mapping
from typing import TYPE_CHECKING, Any, Generic, NoReturn, TypeVar, overload

from fgraph.core.graphs.duck_typing import LEFT_OUT, refuse_networkx_call
from fgraph.core.messages import brief
from fgraph.core.pages import NONE, State
from fgraph.core.values import INVERSE, Edge, Label, Node, edge_id, index_of, node_id, to_index

if TYPE_CHECKING:  # Python's own has defaults from 3.13 on.
    import typing_extensions

    N = typing_extensions.TypeVar("N", default=Any)
    E = typing_extensions.TypeVar("E", default=Any)
    K = typing_extensions.TypeVar("K", default=Any)
else:
    N, E, K = TypeVar("N"), TypeVar("E"), TypeVar("K")
T = TypeVar("T")


class View(Collection[T]):
    """Items that are listed on demand, and counted without listing them."""

    __slots__ = ("_contains", "_count", "_items")

    def __init__(
        self,
        count: int,
        items: Callable[[], Iterator[T]],
        contains: Callable[[Any], bool] | None = None,
    ) -> None:
        self._count, self._items, self._contains = count, items, contains

    def __len__(self) -> int:
        return self._count

    def __iter__(self) -> Iterator[T]:
        return self._items()

    def __contains__(self, item: Any) -> bool:
        return self._contains(item) if self._contains else item in self._items()

    def __repr__(self) -> str:
        shown = [brief(item) for item, _ in zip(self, range(8))]
        if len(self) > len(shown):
            shown.append("...")
        return f"[{', '.join(shown)}]"


class Typed(Generic[N, E, K]):
    """What has labels of the types N and E, and keys of a type K that may be left out."""

    __slots__ = ()

    if not TYPE_CHECKING:

        def __class_getitem__(cls, types):
            is_short = isinstance(types, tuple) and len(types) == 2 < len(cls.__parameters__)
            return super().__class_getitem__((*types, Any) if is_short else types)


class Reader(Typed[N, E, K]):
    """Each look-up takes time logarithmic in the graph's size, unless it says otherwise."""

    __slots__ = ("_state",)
    _state: State

    @property
    def order(self) -> int:
        """The number of nodes."""
        return self._state.nodes.count

    @property
    def size(self) -> int:
        """The number of edges, arcs included. An edge's two halves count once."""
        return self._state.halves.count // 2

    @property
    def is_empty(self) -> bool:
        """Whether there are no nodes."""
        return not self.order

    @property
    def meta(self) -> Mapping[Any, Any]:
        """The attributes of the graph as a whole."""
        return self._state.meta

    def __len__(self) -> int:
        return self.order

    def __contains__(self, id: Node | Edge) -> bool:
        if type(id) is Edge:
            return to_index(id) in self._state.halves
        return index_of(id, Node) in self._state.nodes

    def nodes(self) -> Collection[Node]:
        """The nodes, in order of ID."""
        return View(self.order, self.__iter__, self.__contains__)

    def edges(self, *_nodes: NoReturn, **_options: NoReturn) -> Collection[Edge]:
        """One half of each edge, in order of ID. For an arc it is the forward half."""
        if _nodes or _options:
            refuse_networkx_call("edges", "no argument")
        state = self._state
        return View(
            self.size,
            lambda: (
                edge_id(half + 1 if label is INVERSE else half)
                for half, _, _, label, _ in state.edges()
            ),
            lambda edge: edge in self and index_of(edge, Edge) == state.forward(to_index(edge)),
        )

    def __iter__(self) -> Iterator[Node]:
        return map(node_id, self._state.nodes)

    @overload
    def label(self, id: Node) -> N: ...
    @overload
    def label(self, id: Edge) -> E: ...
    def label(self, id: Node | Edge) -> Label:
        """The label of a node or half-edge. An arc's backward half has INVERSE."""
        if type(id) is Edge:
            return self._state.label(self._state.half_index(id))
        return self._state.node_label(self._state.node_index(id))

    def key(self, node: Node) -> K:
        """A node's key, or None if it has none."""
        return self._state.key(self._state.node_index(node))  # type: ignore[no-any-return]

    def node(self, key: Hashable) -> Node:
        """The node with this key."""
        return node_id(self._state.keyed_node(key))

    def has_key(self, key: Hashable) -> bool:
        """Whether some node has this key."""
        return self._state.find(key) != NONE

    def degree(self, node: Node = LEFT_OUT, _weight: None = LEFT_OUT) -> int:
        """The number of half-edges at a node. Arcs count in both directions, and loops twice."""
        if node is LEFT_OUT or _weight is not LEFT_OUT:
            refuse_networkx_call("degree", "one node")
        return self._state.degree(self._state.node_index(node))

    def source(self, edge: Edge) -> Node:
        """The node that a half-edge leaves."""
        return node_id(self._state.source(self._state.half_index(edge)))

    def target(self, edge: Edge) -> Node:
        """The node that a half-edge reaches."""
        return node_id(self._state.target(self._state.half_index(edge)))

    def inverse(self, edge: Edge) -> Edge:
        """The edge's other half. `g.inverse(g.inverse(e)) == e`."""
        return edge_id(self._state.half_index(edge) ^ 1)

    def next_edge(self, edge: Edge) -> Edge:
        """The next half-edge clockwise round the source. The last is followed by the first."""
        return edge_id(self._state.clockwise(self._state.half_index(edge)))

    def prev_edge(self, edge: Edge) -> Edge:
        """The next half-edge anticlockwise. `g.prev_edge(g.next_edge(e)) == e`."""
        return edge_id(self._state.anticlockwise(self._state.half_index(edge)))

    def is_arc(self, edge: Edge) -> bool:
        """Whether this is either half of a directed edge."""
        return self._state.is_arc(self._state.half_index(edge))

    def half_edges(self, node: Node) -> list[Edge]:
        """A node's rotation: the half-edges that leave it, clockwise. Costs its degree."""
        return list(map(edge_id, self._state.rotation(self._state.node_index(node))))

    def successors(self, node: Node) -> list[Node]:
        """The nodes one arc forward or one undirected edge away, each once. Costs the degree."""
        return _adjacent(self._state, node, 0)

    def predecessors(self, node: Node) -> list[Node]:
        """The nodes that have this one as a successor, each once. Costs the degree."""
        return _adjacent(self._state, node, 1)

    def neighbors(self, node: Node) -> list[Node]:
        """The nodes joined to this one in either direction, each once. Costs the degree."""
        return _adjacent(self._state, node, NONE)

    def edges_between(self, source: Node, target: Node) -> list[Edge]:
        """The edges that lead from one node to another, as halves that leave the first.

        An arc the other way is not among them. Costs the smaller degree, or between two hubs
        that only the first time.
        """
        state = self._state
        return list(map(edge_id, state.between(state.node_index(source), state.node_index(target))))


def state_of(graph: Reader[Any, Any]) -> State:
    return graph._state


def checked_node(graph: Reader[Any, Any], node: object) -> int:
    """The index of a node, which must be in the graph."""
    return graph._state.node_index(node)


def checked_half(graph: Reader[Any, Any], edge: object) -> int:
    """The index of a half-edge, which must be in the graph."""
    return graph._state.half_index(edge)


def _adjacent(state: State, node: Node, side: int) -> list[Node]:
    return list(map(node_id, dict.fromkeys(state.adjacent(state.node_index(node), side))))
