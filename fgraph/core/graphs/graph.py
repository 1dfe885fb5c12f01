"""The persistent graph."""

from __future__ import annotations

from collections.abc import Callable, Collection, Hashable, Iterable, Mapping, Sequence
from functools import partial
from itertools import islice
from typing import Any, Literal, Self, TypeAlias, TypeVar, cast, overload

from fgraph.core.changes import Diff, delta, sides_of, synced
from fgraph.core.graphs.content import GraphContent
from fgraph.core.graphs.context import Context, Contexts, contexts_in, folded
from fgraph.core.graphs.descent import Descent
from fgraph.core.graphs.duck_typing import NotNetworkx
from fgraph.core.graphs.evolver import Evolver, add_context, popped
from fgraph.core.graphs.keyed import KeyedGraph
from fgraph.core.graphs.protocol import Convertible
from fgraph.core.graphs.reader import E, K, N, Reader
from fgraph.core.graphs.renaming import Renaming
from fgraph.core.graphs.ticket import Ticket
from fgraph.core.listing import (
    Content,
    Listing,
    Row,
    Skeleton,
    bulk,
    content_of,
    listing_from,
    listing_of,
    skeleton_of,
)
from fgraph.core.matching import Rules
from fgraph.core.messages import (
    Drawable,
    FGraphError,
    InvalidError,
    NotFoundError,
    WrongTypeError,
    brief,
    counted,
)
from fgraph.core.pages import EMPTY, NONE, census, invariants, transforms
from fgraph.core.pages.draft import Draft
from fgraph.core.pages.state import State
from fgraph.core.values import (
    INVERSE,
    NUMBERED,
    UNSET,
    Edge,
    Label,
    Marker,
    Node,
    fingerprint,
    node_id,
    same,
)
from fgraph.core.values.ids import index_of

T = TypeVar("T")
U = TypeVar("U")
H = TypeVar("H", bound=Hashable)
_allocate = object.__new__


class Graph(Reader[N, E, K], Drawable, NotNetworkx):
    """An immutable graph with labels of type N on its nodes and of type E on its half-edges.

    A third type, that of its keys, may be left out.

    An edit returns a new graph that shares nearly all its memory with the old one, in time
    logarithmic in the graph's size unless it says otherwise.

    >>> g, a = Graph().add_node("Ada", key="ada")
    >>> g, b = g.add_node("Bob", key="bob")
    >>> joined, edge = g.add_edge(a, b, 2.5)
    >>> joined, g
    (<Graph of 2 nodes and 1 edge: 'ada' -- 'bob'>, <Graph of 2 nodes and 0 edges>)
    """

    __slots__ = ("__weakref__", "_descent", "_hash", "_ticket")
    _hash: int
    _descent: Descent | None  # None until it or an ancestor has been in a store.

    def __init__(self) -> None:
        self._state, self._ticket, self._descent = EMPTY, Ticket(EMPTY), None
        self._ticket.rotations = "absent"

    def _derive(self, state: State) -> Self:
        """The next version of this graph. Every edit ends here."""
        descent = None if self._descent is None else self._descent.next()
        return graph_of(state, self._ticket, descent)  # type: ignore[return-value]

    # Building

    @overload
    @staticmethod
    def from_edges(
        edges: Iterable[tuple[H, H, T]], *, nodes: Mapping[H, U], directed: bool = False
    ) -> Graph[U, T, H]: ...
    @overload
    @staticmethod
    def from_edges(
        edges: Iterable[tuple[H, H, T]], *, nodes: Iterable[H] = (), directed: bool = False
    ) -> Graph[Any, T, H]: ...
    @overload
    @staticmethod
    def from_edges(
        edges: Iterable[tuple[H, H]], *, nodes: Iterable[H] = (), directed: bool = False
    ) -> Graph[Any, Any, H]: ...
    @overload
    @staticmethod
    def from_edges(
        edges: Iterable[Sequence[Any]], *, nodes: Iterable[Hashable] = (), directed: bool = False
    ) -> Graph[Any, Any]: ...
    @staticmethod
    def from_edges(
        edges: Iterable[Any], *, nodes: Iterable[Hashable] = (), directed: bool = False
    ) -> Graph[Any, Any]:
        """A graph from `(key, key)` or `(key, key, label)`, in linear time.

        `nodes` are keys that come first and need no edge. A mapping gives their labels too.
        A numpy array, of rows or with two or three fields, is quickest if its keys are integers.

        >>> Graph.from_edges([("a", "b", 1.5)], nodes={"z": "alone"}, directed=True)
        <Graph of 3 nodes and 1 edge: 'a' -> 'b'>
        """
        return Graph.from_listing(listing_of(edges, nodes, directed))

    @staticmethod
    def from_listing(listing: Iterable[Row]) -> Graph[Any, Any]:
        """The graph of a `Listing`, or of rows that make a valid one. Linear time."""
        if type(listing) is not Listing:
            return embedding_of(Listing(listing))
        graph = graph_of(bulk.to_state(listing))
        if skeleton_of(listing).given_rotation is None:
            graph._ticket.rotations = "absent"
        return graph

    def to_listing(self) -> Listing:
        """The list form, in linear time. `Graph.from_listing(g.to_listing()) == g`."""
        return bulk.to_listing(self._state)

    def evolver(self) -> Evolver[N, E, K]:
        """A mutable view for many edits in a row, ended by `persistent()`."""
        return Evolver(self)

    def keyed(self) -> KeyedGraph[N, E, K]:
        """A view that takes and returns keys, in constant time. Every node must have one."""
        return KeyedGraph(self)

    def numbered(self) -> KeyedGraph[N, E, int]:
        """A keyed view whose keys are 0 to n - 1 in order of ID, in place of any others.

        IDs, labels and rotations stay as they are. Linear time.

        >>> import fgraph
        >>> fgraph.loads("Bg", "graph6").numbered()
        <KeyedGraph of 3 nodes and 2 edges: 0 -- 1, 1 -- 2>
        """
        graph: Graph[N, E] = self._derive(transforms.numbered(self._state))
        return KeyedGraph(graph)

    # The protocols that our algorithms and networkx's read

    def is_directed(self) -> bool:
        """Whether there is an arc. With no edges, whether it was made or left as a digraph."""
        return census.is_directed(self._state)

    def is_multigraph(self) -> bool:
        """Whether two edges lead from one node to another. Opposite arcs do not."""
        return census.has_parallels(self._state)

    def vertices(self) -> Collection[Node]:
        """The nodes, under the name that the algorithms' protocol has for them."""
        return self.nodes()

    def outgoing(self, node: Node, /) -> list[tuple[Node, E]]:
        """The (target, label) of each half-edge that can be followed from a node, clockwise."""
        return [
            (node_id(end), label)
            for end, label in self._state.outgoing(self._state.node_index(node))
        ]

    # Edits

    def add_node(self, label: N | None = None, *, key: Hashable = None) -> tuple[Self, Node]:
        """Add a node. Its `key`, if it has one, must be unique in the graph."""
        evolver = Evolver(self)
        node = evolver.add_node(label, key=key)
        return self._derive(evolver._state.freeze()), node

    def add_edge(
        self,
        source: Node,
        target: Node,
        label: E | None = None,
        *,
        inverse_label: E | Marker | None = UNSET,
        after: Edge | None = None,
        inverse_after: Edge | None = None,
    ) -> tuple[Self, Edge]:
        """Add an undirected edge. The half that is returned runs from `source` to `target`.

        That half goes clockwise after `after`, and its inverse after `inverse_after`. By
        default each goes last, and both get `label`.
        """
        evolver = Evolver(self)
        edge = evolver.add_edge(
            source,
            target,
            label,
            inverse_label=inverse_label,
            after=after,
            inverse_after=inverse_after,
        )
        return self._derive(evolver._state.freeze()), edge

    def add_arc(
        self,
        source: Node,
        target: Node,
        label: E | None = None,
        *,
        after: Edge | None = None,
        inverse_after: Edge | None = None,
    ) -> tuple[Self, Edge]:
        """Add a directed edge: one whose backward half is labelled INVERSE."""
        return self.add_edge(
            source, target, label, inverse_label=INVERSE, after=after, inverse_after=inverse_after
        )

    def remove_node(self, node: Node) -> Self:
        """Remove a node and its edges. Costs its degree."""
        return self._edit(Evolver.remove_node, node)[0]

    def remove_edge(self, edge: Edge) -> Self:
        """Remove both halves of an edge."""
        return self._edit(Evolver.remove_edge, edge)[0]

    def contract_edge(
        self, edge: Edge, combine: Callable[[N, N], N] | None = None, *, simple: bool = False
    ) -> Self:
        """Merge a half-edge's target into its source. Costs the target's degree.

        The source keeps its ID and key, and is labelled `combine(its label, the target's)`.
        By default its own label wins unless it is None, and mappings combine. The target's
        half-edges take the place of `edge`, so a plane graph stays plane. `simple` then drops the
        node's loops, and all but the oldest of its parallel edges.

        >>> g = Graph.from_edges(["ab", "bc"], nodes={"a": 1, "b": 2})
        >>> merged = g.contract_edge(min(g.edges()), lambda x, y: x + y)
        >>> merged, merged.label(g.node("a"))
        (<Graph of 2 nodes and 1 edge: 'a' -- 'c'>, 3)
        """
        return self._edit(partial(Evolver.contract_edge, simple=simple), edge, combine)[0]

    @overload
    def set_label(self, id: Node, label: N) -> Self: ...
    @overload
    def set_label(
        self, id: Edge, label: E | Marker, *, inverse_label: E | Marker = UNSET
    ) -> Self: ...
    def set_label(self, id: Node | Edge, label: Label, *, inverse_label: Label = UNSET) -> Self:
        """Change the label of a node or half-edge.

        An edge whose halves have the same label gets the new one on both. Otherwise only this
        half changes, unless `inverse_label` is given.
        """
        evolver = Evolver(self)
        evolver.set_label(id, label, inverse_label=inverse_label)  # type: ignore[arg-type]
        return self._derive(evolver._state.freeze())

    def with_meta(self, meta: Mapping[Any, Any]) -> Self:
        """Replace the attributes of the graph as a whole."""
        return self._edit(Evolver.set_meta, meta)[0]

    def _edit(self, edit: Callable[..., T], *args: Any) -> tuple[Self, T]:
        evolver = Evolver(self)
        result = edit(evolver, *args)
        return self._derive(evolver._state.freeze()), result

    # The whole graph. Each takes linear time, and changes no ID and no rotation.

    def map_nodes(self, function: Callable[[N], T]) -> Graph[T, E, K]:
        """Replace each node's label with `function(label)`."""
        return cast("Graph[T, E, K]", self._derive(transforms.map_nodes(self._state, function)))

    def map_edges(self, function: Callable[[E], T]) -> Graph[N, T, K]:
        """Replace each edge's label with `function(label)`. Arcs stay arcs."""
        return cast("Graph[N, T, K]", self._derive(transforms.map_edges(self._state, function)))

    def subgraph(self, nodes: Iterable[Node]) -> Self:
        """Keep these nodes and the edges among them."""
        return self._derive(
            transforms.subgraph(self._state, set(map(self._state.node_index, nodes)))
        )

    def reversed(self) -> Self:
        """Swap the labels of each edge's halves, which turns every arc round."""
        return self._derive(transforms.relabel_edges(self._state, lambda a, b: (b, a)))

    def undirected(self) -> Self:
        """Make every arc an undirected edge."""
        return self._derive(transforms.undirected(self._state))

    def disjoint_union(self, other: Graph[N, E, K]) -> tuple[Self, Renaming]:
        """Add a copy of `other` under fresh IDs. Costs `other`'s size; no key may be in both."""
        state, nodes, halves = transforms.disjoint_union(self._state, as_graph(other)._state)
        self._ticket.note_placing()
        return self._derive(state), Renaming(as_graph(other)._state, nodes, halves)

    # Inductive contexts

    @overload
    def pop(
        self, node: Node | None = None, *, strict: Literal[False] = False
    ) -> tuple[Context[N, E], Self] | None: ...
    @overload
    def pop(
        self, node: Node | None = None, *, strict: Literal[True]
    ) -> tuple[Context[N, E], Self]: ...
    def pop(self, node: Node | None = None, *, strict: bool = False) -> Any:
        """Split into a node's context and the rest, or give None if the node is not there.

        Takes the first node by default. Costs the node's degree. With `strict` a missing node is
        a `NotFoundError`, so that a type checker lets the pair be unpacked at once.

        >>> g = Graph.from_edges(["ab", "bc", "ca"])
        >>> context, rest = g.pop(g.node("b"), strict=True)
        >>> rest, context & rest == g
        (<Graph of 2 nodes and 1 edge: 'c' -- 'a'>, True)
        """
        node = next(iter(self), None) if node is None else node
        if node is None and strict:
            raise NotFoundError("the graph has no node to pop")
        if node is None or not (strict or _has_node(self._state, node)):
            return None
        return _split(self, self._state, node)

    def context(self, node: Node) -> Context[N, E]:
        """The context that `pop` would give. Costs the node's degree."""
        return Evolver(self).pop(node)

    def __rand__(self, context: Context[N, E] | Contexts) -> Self:
        draft = Draft(self._state)
        for each in contexts_in(context):
            add_context(draft, each)
        self._ticket.note_placing()
        return self._derive(draft.freeze())

    def ufold(self, function: Callable[[Context[N, E], T], T], start: T) -> T:
        """Pop every node, and fold the contexts from the last popped to the first.

        Each edge is in one context only, and the last one popped brings `meta` to a blank graph,
        so `g.ufold(operator.and_, Graph())` rebuilds `g`.

        >>> g = Graph.from_edges(["ab", "bc"], directed=True)
        >>> g.ufold(lambda c, arcs: arcs + len(c.predecessors) + len(c.successors), 0)
        2
        """
        return folded(self, list(map(Evolver(self).pop, self)), function, start)

    def gmap(self, function: Callable[[Context[N, E]], Context[Any, Any]]) -> Graph[Any, Any]:
        """Pop every node, and put back `function(context)`. `g.gmap(lambda c: c) == g`.

        >>> swap = lambda c: c.replace(predecessors=c.successors, successors=c.predecessors)
        >>> Graph.from_edges(["ab"], directed=True).gmap(swap)
        <Graph of 2 nodes and 1 edge: 'b' -> 'a'>
        """
        evolver = Evolver(self)
        for context in reversed(list(map(evolver.pop, self))):
            evolver.add_context(function(context))
        return evolver.persistent()

    # Versions

    def diff(self, other: AnyGraph) -> Diff:
        """What turns this graph into `other`, matching by ID. `a.patch(a.diff(b)) == b`.

        Shared pages are skipped, so related versions cost only their difference.

        >>> old = Graph.from_edges([("a", "b", 1)])
        >>> print(old.diff(old.keyed().set_edge_label("a", "b", 2).add_arc("b", "c").graph))
        + node 'c'
        ~ edge 'a' -- 'b': 1 => 2
        + edge 'b' -> 'c'
        """
        return Diff(*delta.between(self._state, as_graph(other)._state))

    def patch(self, diff: Diff) -> Self:
        """Apply a diff, at the cost of its size.

        Raises `InvalidError` unless this graph has the order and size of the diff's base, and
        agrees with it on everything that the diff touches.
        """
        if not isinstance(diff, Diff):
            raise WrongTypeError(f"expected a Diff, not {brief(diff)}")
        self._ticket.note_placing()
        return self._derive(delta.apply(self._state, *sides_of(diff)))

    def sync(self, other: AnyGraph, *, rotations: bool = True) -> Self:
        """A descendant of this graph with the content of `other`, which need not be related.

        Nodes are matched by key and edges by their ends, so two imports of nearly the same file
        differ by little. With `rotations=False`, edges that stay keep their order. Linear time.

        >>> old, new = Graph.from_edges(["ab", "bc"]), Graph.from_edges(["cd", "bc", "ab"])
        >>> print(old.diff(old.sync(new, rotations=False)))
        + node 'd'
        + edge 'c' -- 'd'
        """
        result = synced(self._state, as_graph(other).to_listing(), Rules(rotations=rotations))
        self._ticket.note_placing()
        self._ticket.guessed |= result.guessed
        return self._derive(result.state)

    # As a value

    def content(self) -> Hashable:
        """A value that is equal just for graphs with the same keys, labels and edges.

        IDs, rotations and `meta` do not count, and every node must have a key. It shares the
        graph's memory. Once one version has it, that of the next costs only its change.

        >>> a, b = Graph.from_edges(["ab", "bc"]), Graph.from_edges(["cb", "ab"])
        >>> a == b, a.content() == b.content()
        (False, True)
        """
        if missing := self.order - self._state.keys.count:
            cause = f"content() needs a key on every node, and {missing:,} lack one"
            raise InvalidError(f"{cause}; {NUMBERED}")
        content = self._ticket.content = GraphContent(self._state, self._ticket.content)
        return content

    def validate(self) -> None:
        """Raise `InvalidError` unless every invariant holds. Linear time."""
        invariants.validate(self._state)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Graph):
            return NotImplemented
        a, b = self._state, other._state
        return (
            (self.order, self.size) == (other.order, other.size)
            and same(a.meta, b.meta)
            and next(a.nodes.differences(b.nodes), None) is None
            and next(a.halves.differences(b.halves), None) is None
        )

    def __hash__(self) -> int:
        if not hasattr(self, "_hash"):
            nodes, halves = self._state.nodes.table, self._state.halves.table
            self._hash = hash((fingerprint(self.meta), nodes.content_hash(), halves.content_hash()))
        return self._hash

    def __repr__(self) -> str:
        try:
            shown = [self._state.edge_name(edge[0]) for edge in islice(self._state.edges(), 3)]
        except FGraphError:  # It is lazy, and its store is gone.
            shown = []
        edges = ", ".join([*shown, "..."] if self.size > len(shown) else shown)
        counts = f"{counted(self.order, 'node')} and {counted(self.size, 'edge')}"
        return f"<Graph of {counts}: {edges}>" if edges else f"<Graph of {counts}>"

    def __copy__(self) -> Self:
        return self

    def __deepcopy__(self, memo: object) -> Self:
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        listing = self.to_listing()
        skeleton = skeleton_of(listing)
        origin = {"_ticket": self._ticket, "_descent": self._descent}
        slots = (None, origin) if self._ticket.checked_out else None
        return _unpickled, (skeleton.degrees, skeleton.rotation, *content_of(listing)), slots


def _has_node(state: State, node: Node) -> bool:
    return state.degree(index_of(node, Node)) != NONE


def _split(graph: G, state: State, node: Node) -> tuple[Context[Any, Any], G]:
    draft = Draft(state)
    context = popped(draft, state.node_index(node))
    return context, graph._derive(draft.freeze())


def graph_of(
    state: State, ticket: Ticket | None = None, descent: Descent | None = None
) -> Graph[Any, Any]:
    """With no ticket, the graph counts as built afresh."""
    graph: Graph[Any, Any] = _allocate(Graph)
    graph._state, graph._ticket, graph._descent = state, ticket or Ticket(state), descent
    return graph


def embedding_of(listing: Listing) -> Graph[Any, Any]:
    """Return the graph of a listing whose rotation is known to be meant."""
    graph = Graph.from_listing(listing)
    graph._ticket.rotations = "chosen"
    return graph


def ticket_of(graph: Graph[Any, Any]) -> Ticket:
    return graph._ticket


def descent_of(graph: Graph[Any, Any], *, start: bool = False) -> Descent | None:
    """Return a graph's descent. With `start`, one that has none is traced from now on."""
    if start and graph._descent is None:
        graph._descent = Descent()
    return graph._descent


def stand_in_for(graph: Graph[Any, Any], layer: Graph[Any, Any]) -> None:
    """Make an instance of a subclass read as this graph does."""
    layer._state, layer._ticket, layer._descent = graph._state, graph._ticket, graph._descent


def _unpickled(degrees: Any, rotation: Any, *content: Any) -> Graph[Any, Any]:
    listing = listing_from(Skeleton.from_rotation(degrees, rotation), Content(*content))
    return Graph.from_listing(listing)


G = TypeVar("G", bound=Graph[Any, Any])
AnyGraph: TypeAlias = Graph[Any, Any] | KeyedGraph[Any, Any] | Convertible


def derived(graph: G, state: State) -> G:
    """The next version of a graph, of which its layers are told."""
    return graph._derive(state)


def as_graph(graph: Graph[N, E, K] | KeyedGraph[N, E, K] | Convertible) -> Graph[N, E, K]:
    """A graph itself, or the one behind a keyed view or an expression."""
    if isinstance(graph, Graph):
        return graph
    if isinstance(graph, KeyedGraph):
        return graph.graph
    if isinstance(graph, Convertible):
        return graph.to_graph()
    hint = "; fgraph.from_networkx makes one" if hasattr(graph, "adj") else ""
    raise WrongTypeError(f"expected a Graph, not {brief(graph)}{hint}")
