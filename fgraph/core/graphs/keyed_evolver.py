"""The edits of a keyed view, working in place."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence, Sized
from contextlib import contextmanager
from operator import eq
from typing import TYPE_CHECKING, Any

from fgraph.core.graphs.context import Context, Home, at_home, renamed
from fgraph.core.graphs.evolver import Evolver
from fgraph.core.graphs.keyed_reader import KeyedReader, newest_edge
from fgraph.core.graphs.reader import E, K, N
from fgraph.core.listing import edge_items, edge_rows, listing_of, node_items
from fgraph.core.messages import DuplicateError, LabelError, NotFoundError, WrongTypeError, brief
from fgraph.core.pages import NONE, State, census
from fgraph.core.pages.draft import Draft
from fgraph.core.values import (
    INVERSE,
    NO_META,
    UNSET,
    Label,
    Node,
    checked_key,
    edge_id,
    edge_labels,
    freeze,
    same,
    with_attribute,
)

if TYPE_CHECKING:
    from fgraph.core.graphs.graph import Graph
    from fgraph.core.graphs.keyed import KeyedGraph


class KeyedEvolver(KeyedReader[N, E, K]):
    """The edits and look-ups of `KeyedGraph`, in place. An edit that raises changes nothing.

    >>> from fgraph import Graph
    >>> evolver = Graph().keyed().evolver()
    >>> evolver.add_arc("a", "b")
    >>> evolver.rename("b", "c")
    >>> evolver.persistent()
    <KeyedGraph of 2 nodes and 1 edge: 'a' -> 'c'>
    """

    graph: Evolver[N, E, K]

    def __init__(self, graph: Graph[N, E, K]) -> None:
        self.graph = Evolver(graph)

    def persistent(self) -> KeyedGraph[N, E, K]:
        """The view as it now stands. The evolver can go on, and will not change that."""
        return self.graph.persistent().keyed()

    def add_node(self, key: Hashable, label: N | None = None) -> None:
        self.graph.add_node(label, key=_new_key(key))

    def add_edge(self, source: Hashable, target: Hashable, label: E | None = None) -> None:
        connect(self.graph._state, source, target, label, UNSET)

    def add_arc(self, source: Hashable, target: Hashable, label: E | None = None) -> None:
        connect(self.graph._state, source, target, label, INVERSE)

    def remove_node(self, key: Hashable) -> None:
        self.graph.remove_node(self.graph.node(key))

    def remove_edge(self, source: Hashable, target: Hashable) -> None:
        self.graph._state.drop_edge(newest_edge(self.graph._state, source, target))

    def add_nodes(self, nodes: Iterable[Hashable] | Mapping[Any, N]) -> None:
        with self._all_or_nothing():
            for key, label in node_items(nodes):
                self.add_node(key, label)

    def add_edges(self, edges: Iterable[Sequence[Any]], *, directed: bool | None = None) -> None:
        listing = listing_of(edges, (), self._is_directed(directed))
        keys, draft = listing.keys, self.graph._state
        for source, target, label, back in edge_rows(listing):
            connect(draft, keys[source], keys[target], label, back)

    def remove_nodes(self, keys: Iterable[Hashable]) -> None:
        for node in dict.fromkeys(map(self.graph.node, keys)):
            self.graph.remove_node(node)

    def remove_edges(self, edges: Iterable[Sequence[Any]]) -> None:
        with self._all_or_nothing():
            for edge in list(edge_items(edges)):
                self.graph._state.drop_edge(_named_edge(self.graph._state, edge))

    def set_label(self, key: Hashable, label: N) -> None:
        self.graph.set_label(self.graph.node(key), label)

    def set_edge_label(self, source: Hashable, target: Hashable, label: E) -> None:
        self.graph.set_label(edge_id(newest_edge(self.graph._state, source, target)), label)

    def set_attribute(self, key: Hashable, name: Hashable, value: Any) -> None:
        self.set_label(key, with_attribute(self.label(key), name, value, on_edge=False))

    def set_edge_attribute(
        self, source: Hashable, target: Hashable, name: Hashable, value: Any
    ) -> None:
        label = with_attribute(self.edge_label(source, target), name, value, on_edge=True)
        self.set_edge_label(source, target, label)

    def set_edge(
        self,
        source: Hashable,
        target: Hashable,
        label: E | None = None,
        *,
        directed: bool | None = None,
    ) -> None:
        if self.has_edge(source, target):
            self.set_edge_label(source, target, label)  # type: ignore[arg-type]
        else:
            back = INVERSE if self._is_directed(directed) else UNSET
            connect(self.graph._state, source, target, label, back)

    def set_meta(self, meta: Mapping[Any, Any]) -> None:
        self.graph.set_meta(meta)

    def rename(self, old: Hashable, new: Hashable) -> None:
        draft, key = self.graph._state, _new_key(new)
        node = draft.keyed_node(old)
        if draft.find(key) not in (NONE, node):
            raise DuplicateError(f"the key {brief(key)} is taken; contract_edge merges two nodes")
        draft.set_key(node, key)

    def contract_edge(
        self,
        source: Hashable,
        target: Hashable,
        combine: Callable[[N, N], N] | None = None,
        *,
        simple: bool = False,
    ) -> None:
        edge = edge_id(newest_edge(self.graph._state, source, target))
        self.graph.contract_edge(edge, combine, simple=simple)

    def pop(self, key: Hashable) -> Context[N, E]:
        """Remove a node, and return its context in keys."""
        context = self.graph.pop(self.graph.node(key))
        home = Home(NO_META, context.node, context.key)
        return at_home(renamed(context, context.key, self.graph.key), home)

    def add_context(self, context: Context[N, E]) -> None:
        """As `context & view`."""
        if not isinstance(context, Context):
            raise WrongTypeError(f"expected a Context, not {brief(context)}")
        home, graph = context._home, self.graph
        if home.node is None and type(context.node) is Node and context.key is not None:
            graph.add_context(context)  # It is from the graph behind a view.
            return
        is_renamed = context.key is None or (context.key == home.key and context.node is not None)
        key = _new_key(context.node if is_renamed else context.key)
        is_back = context.node is not None and home.node is not None and home.node not in graph
        by_id = renamed(context, home.node if is_back else None, graph.node)
        graph.add_context(by_id.replace(key=key))

    def _is_directed(self, given: bool | None) -> bool:
        return census.is_directed(self.graph._state.freeze()) if given is None else bool(given)

    @contextmanager
    def _all_or_nothing(self) -> Iterator[None]:
        before = self.graph._state.freeze()
        try:
            yield
        except BaseException:
            self.graph._state = Draft(before)
            raise


def connect(draft: Draft, source: Hashable, target: Hashable, label: Label, back: Label) -> None:
    """Add an edge, and either node if it is missing."""
    a, b = draft.find(source), draft.find(target)
    label, back = edge_labels(label, back)
    if a == NONE or b == NONE:
        source, target = _new_key(source), _new_key(target)
        a = _added(draft, source)
        b = _added(draft, target)
    draft.put_edge(a, b, label, back)


def _added(draft: Draft, key: Hashable) -> int:
    node = draft.find(key)
    if node == NONE:
        node = draft.nodes.issued
        draft.put_node(node, None, key)
    return node


def _new_key(key: Hashable) -> Hashable:
    if key is None:
        raise LabelError("None cannot be a key")
    return checked_key(key)


def _named_edge(state: State, edge: Sequence[Any]) -> int:
    """The newest with these ends, and with this label if there is a third item."""
    if not isinstance(edge, Sized) or len(edge) not in (2, 3):
        raise WrongTypeError(f"expected (key, key) or (key, key, label), not {brief(edge)}")
    source, target, *label = edge
    newest = newest_edge(state, source, target)
    if not label:
        return newest
    wanted = freeze(label[0])
    halves = state.between(state.source(newest), state.target(newest))[::-1]
    for is_alike in same, eq:
        for half in halves:
            if is_alike(state.label(half), wanted) is True:
                return half
    raise NotFoundError(f"no edge from {brief(source)} to {brief(target)} has {brief(wanted)}")
