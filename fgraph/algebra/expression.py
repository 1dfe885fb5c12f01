"""The four constructors, and what can be asked of an expression and done with one."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass
from functools import reduce
from operator import or_
from types import GenericAlias
from typing import TYPE_CHECKING, Any, ClassVar, Generic, Self, TypeVar

from fgraph.algebra.wiring import CONNECT, EMPTY, OVERLAY, VERTEX, Wiring, not_an_expression
from fgraph.core.graphs import Convertible, Graph, V
from fgraph.core.messages import NotFoundError, WrongTypeError, brief, full

if TYPE_CHECKING:  # Python's own has defaults from 3.13 on.
    import typing_extensions

    P = typing_extensions.TypeVar("P", default=Any)
else:
    P = TypeVar("P")
T = TypeVar("T")
_SMALL = 16  # The most vertex occurrences on which `simplify` compares whole graphs.
_LONGEST_REPR = 2000


class Expression(Convertible, Generic[V]):
    """A directed graph without labels or parallel edges, as a term. `+` overlays, `*` connects.

    Expressions are equal when they denote the same graph. Unless it says otherwise, a method
    takes time linear in the number of distinct subexpressions, and none recurses.
    """

    __slots__ = ("_wired",)
    _wired: Wiring
    _KIND: ClassVar[int]

    def __add__(self, other: Expression[V]) -> Expression[V]:
        return Overlay(self, other) if isinstance(other, Expression) else NotImplemented

    def __mul__(self, other: Expression[V]) -> Expression[V]:
        return Connect(self, other) if isinstance(other, Expression) else NotImplemented

    def foldg(
        self,
        empty: T,
        vertex: Callable[[V], T],
        overlay: Callable[[T, T], T],
        connect: Callable[[T, T], T],
    ) -> T:
        """Replace each constructor with a function. A shared subexpression is folded once.

        >>> (Vertex(1) * (Vertex(2) + Empty())).foldg(0, lambda v: v, max, lambda a, b: a + b)
        3
        """
        shared = _shared(self)
        results: list[T] = []
        known: dict[int, T] = {}
        stack: list[Any] = [self]
        while stack:
            term = stack.pop()
            if term is None:  # The parts of the term below this mark are done.
                term, right = stack.pop(), results.pop()
                result = (overlay if type(term) is Overlay else connect)(results.pop(), right)
            elif id(term) in known:
                result = known[id(term)]
            elif type(term) is Vertex:
                result = vertex(term.value)
            elif type(term) is Empty:
                result = empty
            else:
                stack += term, None, term.right, term.left
                continue
            if id(term) in shared:
                known[id(term)] = result
            results.append(result)
        return results[0]

    # Queries

    @property
    def order(self) -> int:
        """The number of vertices."""
        return len(self._wiring.vertices)

    @property
    def size(self) -> int:
        """The number of edges. Vertices that occur twice or more are gathered in sets of bits."""
        return int(self._wiring.size)

    @property
    def is_empty(self) -> bool:
        """Whether there are no vertices."""
        return not self.order

    def is_directed(self) -> bool:
        """Always. networkx asks this and the next of every graph."""
        return True

    def is_multigraph(self) -> bool:
        """Never."""
        return False

    def __contains__(self, vertex: V) -> bool:
        return self.has_vertex(vertex)

    def has_vertex(self, vertex: V) -> bool:
        """Whether the vertex occurs."""
        return vertex in self._wiring.numbers

    def has_edge(self, source: V, target: V) -> bool:
        """Whether some connect has `source` on its left and `target` on its right."""
        SOURCE, TARGET, EDGE = 1, 2, 4
        found = self.foldg(
            0,
            lambda v: SOURCE * (v == source) | TARGET * (v == target),
            or_,
            lambda a, b: a | b | EDGE * bool(a & SOURCE and b & TARGET),
        )
        return bool(found & EDGE)

    def vertices(self) -> Collection[V]:
        """The vertices, in order of first appearance."""
        return self._wiring.numbers.keys()

    def outgoing(self, vertex: V, /) -> list[tuple[V, None]]:
        """A vertex's (target, None) pairs. After a first pass it costs about their number."""
        wiring = self._wiring
        if vertex not in wiring.numbers:
            raise NotFoundError(f"{brief(vertex)} is not a vertex of this expression")
        return [
            (wiring.vertices[w], None) for w in sorted(wiring.successors(wiring.numbers[vertex]))
        ]

    def edges(self) -> list[tuple[V, V]]:
        """Every edge as (source, target), in the order of the vertices."""
        return [(v, w) for v in self.vertices() for w, _ in self.outgoing(v)]

    def adjacency_map(self) -> dict[V, frozenset[V]]:
        """Each vertex with its successors. This lists every edge."""
        return {v: self._successors(v) for v in self.vertices()}

    def is_subgraph_of(self, other: Expression[V]) -> bool:
        """Also `x <= y`, which holds when `x + y == y`.

        That is also how dense graphs are compared, at the cost of `size`. Sparse ones are quicker
        to compare edge by edge.
        """
        if self is other or not all(map(other.has_vertex, self.vertices())):
            return self is other
        if not (self._wiring.is_sparse and other._wiring.is_sparse):
            return Overlay(other, self).size == other.size
        return all(self._successors(v) <= other._successors(v) for v in self.vertices())

    def to_graph(self, *, directed: bool = True) -> Graph[Any, Any]:
        """A `Graph` whose keys are the vertices. Undirected, opposite arcs become one edge."""
        pairs = self.edges()
        if not directed:
            rank = self._wiring.numbers
            pairs = list({(v, w) if rank[v] <= rank[w] else (w, v): 0 for v, w in pairs})
        return Graph.from_edges(pairs, nodes=list(self.vertices()), directed=directed)

    # Transformations

    def bind(self, function: Callable[[V], Expression[T]]) -> Expression[T]:
        """Replace each vertex with a graph. `x.bind(Vertex) == x`."""
        return self.foldg(_NOTHING, function, _overlay, _connect)

    def map(self, function: Callable[[V], T]) -> Expression[T]:
        """Rename each vertex. Those that get one name merge."""
        return self.bind(lambda v: Vertex(function(v)))

    def induce(self, keep: Callable[[V], bool]) -> Expression[V]:
        """The vertices that pass a test, and the edges among them."""
        return self.bind(lambda v: Vertex(v) if keep(v) else Empty())

    def transpose(self) -> Expression[V]:
        """Every edge turned round. `(x * y).transpose() == y.transpose() * x.transpose()`."""
        return self.foldg(_NOTHING, Vertex, _overlay, lambda a, b: _connect(b, a))

    def remove_vertex(self, vertex: V) -> Expression[V]:
        """The same graph without this vertex and its edges."""
        return self.induce(lambda v: v != vertex)

    def remove_edge(self, source: V, target: V) -> Expression[V]:
        """The same graph without this edge. The source is taken out and connected afresh."""
        if not self.has_edge(source, target):
            return self
        wiring, hub = self._wiring, Vertex(source)
        number = wiring.numbers[source]
        before = _isolated(
            wiring.vertices[v] for v in sorted(wiring.predecessors(number) - {number})
        )
        after = _isolated(w for w, _ in self.outgoing(source) if w != target)
        return self.remove_vertex(source) + _connect(before, hub) + _connect(hub, after)

    def merge_vertices(self, vertices: Iterable[V], into: V) -> Expression[V]:
        """Replace several vertices with one that has all their edges."""
        merged = set(vertices)
        return self.map(lambda v: into if v in merged else v)

    def split_vertex(self, vertex: V, into: Iterable[V]) -> Expression[V]:
        """Replace a vertex with several that each have its edges."""
        copies = _isolated(into)
        return self.bind(lambda v: copies if v == vertex else Vertex(v))

    def box(self, other: Expression[T]) -> Expression[tuple[V, T]]:
        """The Cartesian product, on pairs. It costs the product of the two expressions."""
        rows = _isolated(self.vertices()).bind(lambda v: other.map(lambda w: (v, w)))
        return rows + _isolated(other.vertices()).bind(lambda w: self.map(lambda v: (v, w)))

    def compose(self, other: Expression[V]) -> Expression[V]:
        """The ends of each path along one of these edges and then one of the other's, joined.

        No vertex of the result is isolated. It visits the edges of both, but not the result's.

        >>> (Vertex(1) * Vertex(2)).compose(Vertex(2) * (Vertex(3) + Vertex(4))).edges()
        [(1, 3), (1, 4)]
        """
        wiring, result = self._wiring, _NOTHING
        for middle, number in wiring.numbers.items():
            after = other.outgoing(middle) if other.has_vertex(middle) else ()
            if after and (before := sorted(wiring.predecessors(number))):
                sources = _isolated(wiring.vertices[v] for v in before)
                result = _overlay(result, sources * _isolated(w for w, _ in after))
        return result

    def simplify(self) -> Expression[V]:
        """An equal expression that is no longer: a heuristic, not a minimum.

        It drops `Empty`, shares equal subexpressions, and drops small parts that add nothing.

        >>> (Vertex(1) + Empty() + Vertex(1) * Vertex(2) + Vertex(2)).simplify()
        Vertex(1) * Vertex(2)
        """
        made: dict[object, Sized] = {}

        def joiner(join: Callable[..., Expression[V]]) -> Callable[[Sized, Sized], Sized]:
            def joined(a: Sized, b: Sized) -> Sized:
                if not (a[1] and b[1]) or (a is b and join is Overlay):
                    return a if a[1] else b
                if (key := (join, id(a), id(b))) not in made:
                    whole = join(a[0], b[0]), a[1] + b[1]
                    parts = [part for part in (a, b) if whole[1] <= _SMALL and part[0] == whole[0]]
                    made[key] = min(parts, key=lambda part: part[1], default=whole)
                return made[key]

            return joined

        def leaf(vertex: V) -> Sized:
            return made.setdefault((vertex,), (Vertex(vertex), 1))

        return self.foldg((_NOTHING, 0), leaf, joiner(Overlay), joiner(Connect))[0]

    # As a value

    def __le__(self, other: Expression[V]) -> bool:
        return self.is_subgraph_of(other) if isinstance(other, Expression) else NotImplemented

    def __lt__(self, other: Expression[V]) -> bool:
        return self <= other and self != other if isinstance(other, Expression) else NotImplemented

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Expression):
            return NotImplemented
        if (parts := self._as_layer()) or other._as_layer():
            return parts == other._as_layer()
        return (self.order, self.size) == (other.order, other.size) and self.is_subgraph_of(other)

    def __hash__(self) -> int:
        return hash(self._as_layer() or (frozenset(self.vertices()), self.size))

    def __repr__(self) -> str:
        if layer := self._as_layer():
            return f"{layer[0].__name__}({layer[1]!r}, {layer[2]!r})"

        def joiner(sign: str) -> Callable[[tuple[str, str], tuple[str, str]], tuple[str, str]]:
            def joined(a: tuple[str, str], b: tuple[str, str]) -> tuple[str, str]:
                left = f"({a[0]})" if (a[1], sign) == ("+", "*") else a[0]
                right = f"({b[0]})" if b[1] in ("+", sign) else b[0]
                return f"{left} {sign} {right}"[: _LONGEST_REPR + 1], sign

            return joined

        text, _ = self.foldg(
            ("Empty()", ""), lambda v: (f"Vertex({full(v)})", ""), joiner("+"), joiner("*")
        )
        return text if len(text) <= _LONGEST_REPR else f"<Expression of order {self.order:,}>"

    def __copy__(self) -> Self:
        return self

    def __deepcopy__(self, memo: object) -> Self:
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        if layer := self._as_layer():
            return layer[0], layer[1:]
        return _unpickled, (self._wiring.terms(), self._wiring.vertices)

    def _as_layer(self) -> tuple[type, Any, Any] | None:
        """The constructor and its parts, if they hold other values and so denote no graph."""
        if not isinstance(self, Overlay | Connect):
            return None
        try:
            _ = self._wiring
        except WrongTypeError:
            return type(self), self.left, self.right
        return None

    @property
    def _wiring(self) -> Wiring:
        if not hasattr(self, "_wired"):
            object.__setattr__(self, "_wired", Wiring(self))
        return self._wired

    def _successors(self, vertex: V) -> frozenset[V]:
        wiring = self._wiring
        return frozenset(wiring.vertices[w] for w in wiring.successors(wiring.numbers[vertex]))


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class Empty(Expression[Any]):
    """The graph with no vertices."""

    _KIND = EMPTY


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class Vertex(Expression[V]):
    """The graph with one vertex, which is any hashable value."""

    _KIND = VERTEX
    value: V


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class Overlay(Expression[V], Generic[V, P]):
    """The vertices and edges of two graphs together. In a layer, the parts are any values."""

    _KIND = OVERLAY
    __class_getitem__ = classmethod(GenericAlias)  # type: ignore[var-annotated]
    left: P
    right: P


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class Connect(Expression[V], Generic[V, P]):
    """The overlay, and an edge from every vertex on the left to every vertex on the right."""

    _KIND = CONNECT
    __class_getitem__ = classmethod(GenericAlias)  # type: ignore[var-annotated]
    left: P
    right: P


_NOTHING: Expression[Any] = Empty()
Sized = tuple[Expression[Any], int]


def loop_count(expression: Expression[Any]) -> int:
    return expression._wiring.loop_count()


def _overlay(a: Expression[V], b: Expression[V]) -> Expression[V]:
    return b if type(a) is Empty else a if type(b) is Empty else Overlay(a, b)


def _connect(a: Expression[V], b: Expression[V]) -> Expression[V]:
    return b if type(a) is Empty else a if type(b) is Empty else Connect(a, b)


def _isolated(vertices: Iterable[V]) -> Expression[V]:
    return reduce(_overlay, map(Vertex, vertices), _NOTHING)


def _shared(root: Expression[Any]) -> set[int]:
    """The identities of the subexpressions that are used more than once."""
    seen, shared, stack = set(), set(), [root]
    while stack:
        term = stack.pop()
        if id(term) in seen:
            shared.add(id(term))
        elif type(term) is Overlay or type(term) is Connect:
            stack += term.right, term.left
        elif not isinstance(term, Expression):
            raise not_an_expression(term)
        seen.add(id(term))
    return shared


def _unpickled(terms: list[tuple[int, int, int]], vertices: list[Any]) -> Expression[Any]:
    made: list[Expression[Any]] = []
    for kind, a, b in terms:
        if kind in (EMPTY, VERTEX):
            made.append(Empty() if kind == EMPTY else Vertex(vertices[a]))
        else:
            made.append((Connect if kind == CONNECT else Overlay)(made[a], made[b]))
    return made[-1]
