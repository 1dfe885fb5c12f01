# cython: annotation_typing=True
"""A view of a graph that speaks keys instead of IDs."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal, TypeVar, overload

from fgraph.core import slots
from fgraph.core.changes import Diff, compared, united
from fgraph.core.graphs.context import Context, Contexts, contexts_in, folded
from fgraph.core.graphs.duck_typing import NotNetworkx
from fgraph.core.graphs.keyed_evolver import KeyedEvolver, connect
from fgraph.core.graphs.keyed_reader import KeyedReader, newest_edge
from fgraph.core.graphs.reader import E, K, N
from fgraph.core.matching import Drift, Evidence, Rules
from fgraph.core.messages import Drawable, InvalidError, NotFoundError, WrongTypeError, brief
from fgraph.core.pages.draft import Draft
from fgraph.core.values import INVERSE, NUMBERED, UNSET, node_label

if TYPE_CHECKING:
    from fgraph.core.graphs.graph import Graph

T = TypeVar("T")
_allocate = object.__new__


@dataclass(frozen=True, repr=False)
class KeyedGraph(KeyedReader[N, E, K], Drawable, NotNetworkx):
    """`graph`, with a key wherever `Graph` has a node. An edit returns only the new view.

    Two keys name an edge. Among parallel edges they name the newest.

    >>> from fgraph import Graph
    >>> k = Graph().keyed().add_edge("a", "b", 3).add_arc("b", "c", 4)
    >>> k["b"], k.remove_node("a").edges(), k.size
    ({'a': 3, 'c': 4}, [('b', 'c', 4)], 2)
    """

    graph: Graph[N, E, K]

    def __post_init__(self) -> None:
        if missing := self.order - self.graph._state.keys.count:
            cause = f"a keyed view needs a key on every node, and {missing:,} lack one"
            raise InvalidError(f"{cause}; {NUMBERED}")

    def __repr__(self) -> str:
        return f"<Keyed{repr(self.graph)[1:]}"

    def is_directed(self) -> bool:
        return self.graph.is_directed()

    def is_multigraph(self) -> bool:
        return self.graph.is_multigraph()

    def content(self) -> Hashable:
        return self.graph.content()

    def find(self, value: Any) -> list[K]:
        """The keys that the graph's `Indexed` layer finds, or else those with this label."""
        if find := getattr(self.graph, "find", None):
            return list(map(self.graph.key, find(value)))
        return [key for key, label in self.nodes(data=True) if (label == value) is True]

    def evolver(self) -> KeyedEvolver[N, E, K]:
        """A mutable view with the same edits and look-ups, ended by `persistent()`."""
        return KeyedEvolver(self.graph)

    # Edits. The most frequent go straight to a draft, which saves making an evolver.

    def add_node(self, key: Hashable, label: N | None = None) -> KeyedGraph[N, E, K]:
        """Add a node. Its key must be new."""
        return self._edit(KeyedEvolver.add_node, key, label)

    def add_edge(
        self, source: Hashable, target: Hashable, label: E | None = None
    ) -> KeyedGraph[N, E, K]:
        """Add an undirected edge, and either node if it is missing."""
        draft = Draft(self.graph._state)
        connect(draft, source, target, label, UNSET)
        return _after(self.graph, draft)

    def add_arc(
        self, source: Hashable, target: Hashable, label: E | None = None
    ) -> KeyedGraph[N, E, K]:
        """Add a directed edge, and either node if it is missing."""
        draft = Draft(self.graph._state)
        connect(draft, source, target, label, INVERSE)
        return _after(self.graph, draft)

    def remove_node(self, key: Hashable) -> KeyedGraph[N, E, K]:
        draft = Draft(self.graph._state)
        node = draft.keyed_node(key)
        draft.isolate(node)
        draft.drop_node(node)
        return _after(self.graph, draft)

    def remove_edge(self, source: Hashable, target: Hashable) -> KeyedGraph[N, E, K]:
        """Remove the newest edge from one node to another."""
        draft = Draft(self.graph._state)
        draft.drop_edge(newest_edge(self.graph._state, source, target))
        return _after(self.graph, draft)

    def add_nodes(self, nodes: Iterable[Hashable] | Mapping[Any, N]) -> KeyedGraph[N, E, K]:
        """Add nodes by their keys, which must be new. A mapping gives their labels too."""
        return self._edit(KeyedEvolver.add_nodes, nodes)

    def add_edges(
        self, edges: Iterable[Sequence[Any]], *, directed: bool | None = None
    ) -> KeyedGraph[N, E, K]:
        """Add what `from_edges` takes. By default they are arcs if the graph `is_directed`."""
        return self._edit(KeyedEvolver.add_edges, edges, directed=directed)

    def remove_nodes(self, keys: Iterable[Hashable]) -> KeyedGraph[N, E, K]:
        """Remove nodes and their edges. All must be there."""
        return self._edit(KeyedEvolver.remove_nodes, keys)

    def remove_edges(self, edges: Iterable[Sequence[Any]]) -> KeyedGraph[N, E, K]:
        """Remove an edge for each (source, target). A third item picks it by its label."""
        return self._edit(KeyedEvolver.remove_edges, edges)

    def set_label(self, key: Hashable, label: N) -> KeyedGraph[N, E, K]:
        draft = Draft(self.graph._state)
        draft.set_node_label(draft.keyed_node(key), node_label(label))
        return _after(self.graph, draft)

    def set_edge_label(self, source: Hashable, target: Hashable, label: E) -> KeyedGraph[N, E, K]:
        """Label the newest edge from one node to another."""
        return self._edit(KeyedEvolver.set_edge_label, source, target, label)

    def set_attribute(self, key: Hashable, name: Hashable, value: Any) -> KeyedGraph[N, E, K]:
        """Change one field of a node's label, or remove it with `ABSENT`.

        A label that is no mapping becomes the field "label", or on an edge "weight" if it is a
        number.
        """
        return self._edit(KeyedEvolver.set_attribute, key, name, value)

    def set_edge_attribute(
        self, source: Hashable, target: Hashable, name: Hashable, value: Any
    ) -> KeyedGraph[N, E, K]:
        """As `set_attribute`, on the newest edge from one node to another."""
        return self._edit(KeyedEvolver.set_edge_attribute, source, target, name, value)

    def set_edge(
        self,
        source: Hashable,
        target: Hashable,
        label: E | None = None,
        *,
        directed: bool | None = None,
    ) -> KeyedGraph[N, E, K]:
        """Label the newest edge from one node to another, or add one as `add_edges` would."""
        return self._edit(KeyedEvolver.set_edge, source, target, label, directed=directed)

    def rename(self, old: Hashable, new: Hashable) -> KeyedGraph[N, E, K]:
        """Give a node another key, which must be free. Its ID and edges stay."""
        return self._edit(KeyedEvolver.rename, old, new)

    def contract_edge(
        self,
        source: Hashable,
        target: Hashable,
        combine: Callable[[N, N], N] | None = None,
        *,
        simple: bool = False,
    ) -> KeyedGraph[N, E, K]:
        """Merge the target into the source along their newest edge, as `Graph.contract_edge`."""
        return self._edit(KeyedEvolver.contract_edge, source, target, combine, simple=simple)

    def with_meta(self, meta: Mapping[Any, Any]) -> KeyedGraph[N, E, K]:
        return self.graph.with_meta(meta).keyed()

    def _edit(self, edit: Callable[..., None], *args: Any, **options: Any) -> KeyedGraph[N, E, K]:
        evolver = KeyedEvolver(self.graph)
        edit(evolver, *args, **options)
        return _after(self.graph, evolver.graph._state)

    # The whole graph

    def map_nodes(self, function: Callable[[N], T]) -> KeyedGraph[T, E, K]:
        return self.graph.map_nodes(function).keyed()

    def map_edges(self, function: Callable[[E], T]) -> KeyedGraph[N, T, K]:
        return self.graph.map_edges(function).keyed()

    def subgraph(self, keys: Iterable[Hashable]) -> KeyedGraph[N, E, K]:
        return self.graph.subgraph(map(self.graph.node, keys)).keyed()

    def reversed(self) -> KeyedGraph[N, E, K]:
        return self.graph.reversed().keyed()

    def undirected(self) -> KeyedGraph[N, E, K]:
        return self.graph.undirected().keyed()

    def union(self, other: KeyedGraph[N, E, K] | Graph[N, E, K]) -> KeyedGraph[N, E, K]:
        """The nodes and edges of both, matched by key. Also `a | b`. Costs the size of `other`.

        Where both have a node, or just one edge between two nodes, the other's label wins unless
        it is None, and mappings combine. Parallel edges match only if their labels are the same.

        >>> from fgraph import Graph
        >>> a = Graph.from_edges([("x", "y", {"km": 1})]).keyed()
        >>> a.union(Graph.from_edges([("y", "x", {"toll": 2}), ("y", "z")])).edges()
        [('x', 'y', {'km': 1, 'toll': 2}), ('y', 'z', None)]
        """
        return self.graph._derive(united(self.graph._state, _keyed(other).graph._state)).keyed()

    def __or__(self, other: KeyedGraph[N, E, K]) -> KeyedGraph[N, E, K]:
        return self.union(other) if isinstance(other, KeyedGraph) else NotImplemented

    def diff(self, other: KeyedGraph[Any, Any] | Graph[Any, Any]) -> Diff:
        """What changed, matching nodes by key and edges by their ends. `graph.patch` applies it.

        The graphs need not be related, but if they are it costs only their difference.
        """
        old, new = self.graph._state, _keyed(other).graph._state
        return compared(old, new, Evidence(Rules(rotations=False), Drift.RENUMBERED))

    # Inductive contexts

    @overload
    def pop(
        self, key: Hashable = None, *, strict: Literal[False] = False
    ) -> tuple[Context[N, E], KeyedGraph[N, E, K]] | None: ...
    @overload
    def pop(
        self, key: Hashable = None, *, strict: Literal[True]
    ) -> tuple[Context[N, E], KeyedGraph[N, E, K]]: ...
    def pop(self, key: Hashable = None, *, strict: Any = False) -> Any:
        """As `Graph.pop`, with keys in the context. `context & rest` puts it back."""
        key = next(iter(self), None) if key is None else key
        if key not in self:
            if strict:
                raise NotFoundError(f"no node has the key {brief(key)}")
            return None
        evolver = KeyedEvolver(self.graph)
        return evolver.pop(key), evolver.persistent()

    def context(self, key: Hashable) -> Context[N, E]:
        """The context that `pop` would give. Costs the node's degree."""
        return KeyedEvolver(self.graph).pop(key)

    def ufold(self, function: Callable[[Context[N, E], T], T], start: T) -> T:
        """As `Graph.ufold`, with keys in the contexts."""
        return folded(self, list(map(KeyedEvolver(self.graph).pop, self)), function, start)

    def gmap(self, function: Callable[[Context[N, E]], Context[Any, Any]]) -> KeyedGraph[Any, Any]:
        """As `Graph.gmap`, with keys in the contexts. `k.gmap(lambda c: c) == k`."""
        evolver = KeyedEvolver(self.graph)
        for context in reversed(list(map(evolver.pop, self))):
            evolver.add_context(function(context))
        return evolver.persistent()

    def __rand__(self, context: Context[N, E] | Contexts) -> KeyedGraph[N, E, K]:
        evolver = KeyedEvolver(self.graph)
        for each in contexts_in(context):
            evolver.add_context(each)
        return evolver.persistent()


def _after(graph: Any, draft: Draft) -> KeyedGraph[Any, Any]:
    """The view of the next version, in which every node is known to have a key."""
    view: KeyedGraph[Any, Any] = _allocate(KeyedGraph)
    slots.assign(view, "graph", graph._derive(draft.freeze()))
    return view


def _keyed(graph: Any) -> KeyedGraph[Any, Any]:
    if not (isinstance(graph, KeyedGraph) or hasattr(graph, "keyed")):
        raise WrongTypeError(f"expected a Graph or its keyed view, not {brief(graph)}")
    return graph if isinstance(graph, KeyedGraph) else KeyedGraph(graph)
