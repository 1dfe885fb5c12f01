"""Inductive contexts (Erwig, "Inductive graphs and functional graph algorithms", 2001)."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from operator import and_
from typing import Any, Generic, NamedTuple, TypeVar

from fgraph.core import slots
from fgraph.core.graphs.half_edges import HalfEdge, half_edge, is_second_half, rewired
from fgraph.core.graphs.reader import E, N
from fgraph.core.values import INVERSE, NO_META, FrozenDict, Key, Node, Pair, fingerprint, same


class Home(NamedTuple):
    """What a popped context remembers, beyond its value."""

    meta: FrozenDict = NO_META  # The graph's, which `ufold` gives to the context that starts it.
    node: Node | None = None  # From a keyed view, which shows the key in place of this ID.
    key: Key = None


T = TypeVar("T")
_NOWHERE = Home()
_allocate = object.__new__


@dataclass(frozen=True, slots=True, init=False, eq=False)
class Context(Generic[N, E]):
    """A node with everything attached to it. `context & graph` adds it to a graph.

    `predecessors` and `successors` are (label, node) pairs. An undirected edge is in both. As
    in Erwig's paper, a loop stands once, among the successors. A context unpacks as his four
    parts, `predecessors, node, label, successors`, and `c1 & c2 & g` adds `c2` first.

    >>> from fgraph import Graph
    >>> g, a = Graph().add_node("a")
    >>> g = Context(label="b", predecessors=[(2.5, a)]) & g
    >>> match g.context(a):
    ...     case Context(label=label, successors=[(weight, other)]):
    ...         print(label, weight, g.label(other))
    a 2.5 b
    """

    node: Node
    label: N
    key: Key
    half_edges: tuple[HalfEdge, ...]
    _home: Home = field(init=False, repr=False)
    __match_args__ = ("node", "label", "key", "predecessors", "successors")

    def __init__(
        self,
        node: Node | None = None,
        label: N | None = None,
        key: Hashable = None,
        predecessors: Iterable[tuple[E, Node]] | None = None,
        successors: Iterable[tuple[E, Node]] | None = None,
        *,
        half_edges: Iterable[HalfEdge] = (),
    ) -> None:
        """Make a context. Without a `node`, it gets a fresh ID in each graph that it is added to.

        Pairs that were taken from a context stand for its edges. Any others that match none of
        `half_edges` become new arcs.
        """
        _fill(self, node, label, key, old := tuple(half_edges))
        if predecessors is not None or successors is not None:
            incoming = list(self.predecessors if predecessors is None else predecessors)
            outgoing = list(self.successors if successors is None else successors)
            if not old and (origin := _origin(node, incoming + outgoing)):
                old = origin.half_edges
                at_home(self, origin._home)
            slots.assign(self, "half_edges", rewired(node, old, incoming, outgoing))

    @property
    def predecessors(self) -> list[tuple[E, Node]]:
        return [
            _pair(self, half.inverse_label, half.target)
            for half in self.half_edges
            if half.inverse_label is not INVERSE and half.target != self.node
        ]

    @property
    def successors(self) -> list[tuple[E, Node]]:
        return [
            _pair(self, half.label, half.target)
            for half in self.half_edges
            if half.label is not INVERSE
            and (half.inverse_label is INVERSE or not is_second_half(half, self.node))
        ]

    def replace(self, **changes: Any) -> Context[Any, Any]:
        """A copy with some of the constructor's arguments changed.

        Given new predecessors or successors, an edge to a neighbour that is still named keeps
        its ID and its place in both rotations. `node=None` makes a clone with fresh IDs.
        """
        halves = changes.pop("half_edges", self.half_edges)
        if (node := changes.get("node", self.node)) != self.node:
            halves = [replace(h, target=node) if h.target == self.node else h for h in halves]
        return at_home(replace(self, half_edges=halves, **changes), self._home)

    __replace__ = replace

    def __iter__(self) -> Iterator[Any]:
        return iter((self.predecessors, self.node, self.label, self.successors))

    def __and__(self, other: Context[N, E] | Contexts) -> Contexts:
        return (
            Contexts((self,)) & other if isinstance(other, (Context, Contexts)) else NotImplemented
        )

    def __eq__(self, other: object) -> bool:
        """Labels compare as they do in a graph, so NaN equals NaN."""
        return same(self._parts(), other._parts()) if isinstance(other, Context) else NotImplemented

    def __hash__(self) -> int:
        return hash(fingerprint(self._parts()))

    def _parts(self) -> tuple[Any, ...]:
        halves = ((h.edge, h.target, h.label, h.inverse_label, h._place) for h in self.half_edges)
        return self.node, self.label, self.key, *halves


@dataclass(frozen=True)
class Contexts:
    """`c1 & c2`, waiting for a graph. `(c1 & c2) & g == c1 & (c2 & g)`."""

    items: tuple[Context[Any, Any], ...]

    def __and__(self, other: Context[Any, Any] | Contexts) -> Contexts:
        if isinstance(other, Context):
            return Contexts((*self.items, other))
        return Contexts(self.items + other.items) if isinstance(other, Contexts) else NotImplemented


def context_of(
    node: Any, label: Any, key: Key, half_edges: tuple[HalfEdge, ...]
) -> Context[Any, Any]:
    """Make a `Context` of parts that need no working out."""
    context: Context[Any, Any] = _allocate(Context)
    _fill(context, node, label, key, half_edges)
    return context


def _fill(
    context: Context[Any, Any], node: Any, label: Any, key: Key, halves: tuple[HalfEdge, ...]
) -> None:
    slots.assign(context, "node", node)
    slots.assign(context, "label", label)
    slots.assign(context, "key", key)
    slots.assign(context, "half_edges", halves)
    slots.assign(context, "_home", _NOWHERE)


def _pair(context: Context[Any, E], label: E, node: Node | None) -> tuple[E, Node]:
    pair = Pair((label, node))
    pair.context = context
    return pair


def contexts_in(given: Context[Any, Any] | Contexts) -> Iterable[Context[Any, Any]]:
    """In the order in which they are added."""
    return reversed(given.items) if isinstance(given, Contexts) else [given]


def folded(
    graph: Any, contexts: list[Context[N, E]], function: Callable[[Context[N, E], T], T], start: T
) -> T:
    """Fold all of a graph's contexts from the last, which brings its `meta` to a blank graph."""
    if contexts:
        at_home(contexts[-1], contexts[-1]._home._replace(meta=graph.meta))
    elif function is and_ and getattr(start, "is_empty", False) and not start.meta:  # type: ignore[attr-defined]
        start = start.with_meta(graph.meta)  # type: ignore[attr-defined]
    for context in reversed(contexts):
        start = function(context, start)
    return start


def at_home(context: Context[N, E], home: Home) -> Context[N, E]:
    slots.assign(context, "_home", home)
    return context


def renamed(context: Context[N, E], node: Any, name: Callable[[Any], Any]) -> Context[N, E]:
    """With another name for the node and for each neighbour."""
    halves = [
        half_edge(
            half.edge,
            node if half.target == context.node else name(half.target),
            half.label,
            half.inverse_label,
            half._place,
        )
        for half in context.half_edges
    ]
    return at_home(context_of(node, context.label, context.key, tuple(halves)), context._home)


def _origin(node: Any, pairs: Iterable[Any]) -> Context[Any, Any] | None:
    """The context that the pairs are from, if this is its node or they show an undirected edge."""
    origin = next((pair.context for pair in pairs if type(pair) is Pair), None)
    if origin is None or (node is not None and node == origin.node):
        return origin
    labels = ((half.label, half.inverse_label) for half in origin.half_edges)
    return origin if any(a is not INVERSE and b is not INVERSE for a, b in labels) else None
