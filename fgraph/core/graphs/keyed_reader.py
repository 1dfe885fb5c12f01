# cython: annotation_typing=True
"""The look-ups that a keyed view and its evolver share."""

from __future__ import annotations

from collections.abc import Collection, Hashable, Iterator, Mapping
from typing import Any, Literal, NoReturn, overload

from fgraph.core.graphs.duck_typing import LEFT_OUT, refuse_networkx_call
from fgraph.core.graphs.reader import E, K, N, Reader, Typed, View
from fgraph.core.messages import NotFoundError, brief
from fgraph.core.pages import NONE
from fgraph.core.pages.state import State
from fgraph.core.values import INVERSE, Edge, FrozenDict, Key, edge_id


class KeyedReader(Typed[N, E, K]):
    graph: Reader[N, E, K]

    @property
    def order(self) -> int:
        return self.graph._state.nodes.count

    @property
    def size(self) -> int:
        return self.graph._state.halves.count // 2

    @property
    def is_empty(self) -> bool:
        return not self.order

    @property
    def meta(self) -> Mapping[Any, Any]:
        return self.graph._state.meta

    def __len__(self) -> int:
        return self.order

    def __contains__(self, key: Hashable) -> bool:
        state: State = self.graph._state
        return state.find(key) != NONE

    def __iter__(self) -> Iterator[K]:
        return map(self.graph._state.key, self.graph._state.nodes)

    def __getitem__(self, key: Hashable) -> Mapping[K, E]:
        """Each successor with the label of the newest edge to it, as in networkx."""
        state: State = self.graph._state
        edges = sorted([entry[:3] for entry in state.around(state.keyed_node(key))])
        found = {state.key(end): x for half, end, x in edges if x is not INVERSE}
        if key in found:  # A loop is seen from both its ends.
            found[key] = self.edge_label(key, key)
        return FrozenDict(found)

    __reversed__ = None  # Python would otherwise count down through `__getitem__`.

    @overload
    def nodes(self, data: Literal[False] = False) -> Collection[K]: ...
    @overload
    def nodes(self, data: Literal[True]) -> Collection[tuple[K, N]]: ...
    def nodes(self, data: Any = False) -> Collection[Any]:
        """The keys in the order in which they were added, or with `data` each (key, label)."""
        if data:
            label, nodes = self.graph._state.node_label, self.graph._state.nodes
            return View(self.order, lambda: zip(self, map(label, nodes)))
        return View(self.order, self.__iter__, self.__contains__)

    def edges(self, *_nodes: NoReturn, **_options: NoReturn) -> Collection[tuple[K, K, E]]:
        """Each edge as (source, target, label). `in` takes that, or just (source, target)."""
        if _nodes or _options:
            refuse_networkx_call("edges", "no argument")
        key = self.graph._state.key
        return View(
            self.size,
            lambda: (
                (key(b), key(a), back) if label is INVERSE else (key(a), key(b), label)
                for _, a, b, label, back in self.graph._state.edges()
            ),
            lambda edge: _is_listed(self.graph._state, edge),
        )

    def vertices(self) -> Collection[K]:
        return self.nodes()

    def outgoing(self, key: Hashable, /) -> list[tuple[K, E]]:
        state: State = self.graph._state
        return [(state.key(end), label) for end, label in state.outgoing(state.keyed_node(key))]

    def label(self, key: Hashable) -> N:
        state: State = self.graph._state
        return state.node_label(state.keyed_node(key))  # type: ignore[no-any-return]

    def degree(self, key: Hashable = LEFT_OUT, _weight: Any = LEFT_OUT) -> int:
        if key is LEFT_OUT or _weight is not LEFT_OUT:
            refuse_networkx_call("degree", "one key")
        state: State = self.graph._state
        return state.degree(state.keyed_node(key))

    def in_degree(self, key: Hashable) -> int:
        """The number of arcs and undirected edges that lead to a node. Costs its degree."""
        return _degree(self.graph._state, key, 1)

    def out_degree(self, key: Hashable) -> int:
        """The number of arcs and undirected edges that lead from a node. Costs its degree."""
        return _degree(self.graph._state, key, 0)

    def successors(self, key: Hashable) -> list[K]:
        return _adjacent(self.graph._state, key, 0)

    def predecessors(self, key: Hashable) -> list[K]:
        return _adjacent(self.graph._state, key, 1)

    def neighbors(self, key: Hashable) -> list[K]:
        return _adjacent(self.graph._state, key, NONE)

    def edges_between(self, source: Hashable, target: Hashable) -> list[Edge]:
        """The IDs of the edges that lead from one node to another, for use with `graph`."""
        state: State = self.graph._state
        return list(map(edge_id, state.between(state.keyed_node(source), state.keyed_node(target))))

    def has_edge(self, source: Hashable, target: Hashable) -> bool:
        """Whether an arc or an undirected edge leads from `source` to `target`."""
        state: State = self.graph._state
        a, b = state.find(source), state.find(target)
        return a != NONE and b != NONE and state.newest(a, b, True) != NONE

    def edge_label(self, source: Hashable, target: Hashable) -> E:
        """The label of the newest edge from one node to another."""
        state: State = self.graph._state
        return state.label(newest_edge(state, source, target))  # type: ignore[no-any-return]


def _adjacent(state: State, key: Hashable, side: int) -> list[Key]:
    keys = {end: state.key(end) for end in state.adjacent(state.keyed_node(key), side)}
    return list(keys.values())


def newest_edge(state: State, source: Hashable, target: Hashable) -> int:
    half = state.newest(state.keyed_node(source), state.keyed_node(target))
    if half == NONE:
        raise NotFoundError(f"no edge leads from {brief(source)} to {brief(target)}")
    return half


def _is_listed(state: State, edge: Any) -> bool:
    if not isinstance(edge, tuple) or len(edge) not in (2, 3):
        return False
    try:
        a, b = state.find(edge[0]), state.find(edge[1])
    except TypeError:
        return False
    halves = [] if a == NONE or b == NONE else state.between(a, b)
    return bool(halves) if len(edge) == 2 else edge[2] in [state.label(half) for half in halves]


def _degree(state: State, key: Hashable, side: int) -> int:
    node = state.keyed_node(key)
    ends = state.adjacent(node, side)
    if node not in ends:
        return len(ends)
    return len(ends) - ends.count(node) + len(state.between(node, node))
