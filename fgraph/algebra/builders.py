"""Common graphs as expressions. Each takes time linear in its arguments unless it says so."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from itertools import pairwise, product
from typing import Any, TypeVar

from fgraph.algebra.expression import Connect, Empty, Expression, Overlay, Vertex
from fgraph.core.graphs import Traversable, V
from fgraph.core.messages import InvalidError, brief

T = TypeVar("T")


def empty() -> Expression[Any]:
    """The graph with no vertices. `empty() + x == empty() * x == x`."""
    return Empty()


def vertex(value: V) -> Expression[V]:
    """One vertex, with no edge."""
    return Vertex(value)


def vertices(values: Iterable[V]) -> Expression[V]:
    """Isolated vertices."""
    return overlays(map(Vertex, values))


def edge(source: V, target: V) -> Expression[V]:
    """`edge(x, y) == vertex(x) * vertex(y)`."""
    return Connect(Vertex(source), Vertex(target))


def edges(pairs: Iterable[tuple[V, V]]) -> Expression[V]:
    """The overlay of these edges."""
    return overlays(edge(source, target) for source, target in pairs)


def overlays(parts: Iterable[Expression[V]]) -> Expression[V]:
    """`overlays([x, y, z]) == x + y + z`."""
    return _balanced(Overlay, list(parts))


def connects(parts: Iterable[Expression[V]]) -> Expression[V]:
    """`connects([x, y, z]) == x * y * z`."""
    return _balanced(Connect, list(parts))


def _balanced(
    join: Callable[[Any, Any], Expression[Any]], parts: list[Expression[V]]
) -> Expression[V]:
    return _joined(join, parts, 0, len(parts)) if parts else Empty()


def _joined(
    join: Callable[[Any, Any], Expression[Any]], parts: list[Expression[V]], start: int, stop: int
) -> Expression[V]:
    if stop - start == 1:
        return parts[start]
    middle = (start + stop) // 2
    return join(_joined(join, parts, start, middle), _joined(join, parts, middle, stop))


def path(values: Iterable[V]) -> Expression[V]:
    """An edge from each vertex to the next."""
    values = list(values)
    return edges(pairwise(values)) if len(values) > 1 else vertices(values)


def circuit(values: Iterable[V]) -> Expression[V]:
    """A path that returns to its start. `circuit([x]) == edge(x, x)`."""
    values = list(values)
    return path(values + values[:1])


def clique(values: Iterable[V]) -> Expression[V]:
    """An edge from each vertex to every later one.

    >>> clique(range(1000)).size
    499500
    """
    return connects(map(Vertex, values))


def biclique(sources: Iterable[V], targets: Iterable[V]) -> Expression[V]:
    """An edge from every source to every target."""
    return vertices(sources) * vertices(targets)


def star(center: V, leaves: Iterable[V]) -> Expression[V]:
    """An edge from the center to each leaf."""
    return biclique([center], leaves)


def stars(groups: Iterable[tuple[V, Iterable[V]]] | Mapping[V, Iterable[V]]) -> Expression[V]:
    """The overlay of a star for each (center, leaves). `stars(x.adjacency_map()) == x`."""
    pairs = groups.items() if isinstance(groups, Mapping) else groups
    return overlays(star(center, leaves) for center, leaves in pairs)


def tree(root: V, children: Mapping[V, Iterable[V]] | Callable[[V], Iterable[V]]) -> Expression[V]:
    """An edge from each vertex to each of its children.

    >>> tree(1, {1: [2, 3], 3: [4]}) == edges([(1, 2), (1, 3), (3, 4)])
    True
    """
    queue, seen, families = [root], {root}, []
    for parent in queue:
        below = list(
            children.get(parent, ()) if isinstance(children, Mapping) else children(parent)
        )
        queue += below
        seen.update(below)
        if len(seen) < len(queue):
            raise InvalidError(f"a child of {brief(parent)} occurs twice, so this is not a tree")
        families.append((parent, below))
    return stars(families)


def forest(
    roots: Iterable[V], children: Mapping[V, Iterable[V]] | Callable[[V], Iterable[V]]
) -> Expression[V]:
    """The overlay of the `tree` below each root.

    >>> forest([1, 4, 5], {1: [2, 3], 5: [6]}) == stars([(1, [2, 3]), (4, []), (5, [6])])
    True
    """
    return overlays(tree(root, children) for root in roots)


def mesh(rows: Iterable[V], columns: Iterable[T]) -> Expression[tuple[V, T]]:
    """The grid on all pairs, in time linear in their number."""
    return path(rows).box(path(columns))


def torus(rows: Iterable[V], columns: Iterable[T]) -> Expression[tuple[V, T]]:
    """The mesh that wraps round both ways."""
    return circuit(rows).box(circuit(columns))


def de_bruijn(length: int, alphabet: Iterable[V]) -> Expression[tuple[V, ...]]:
    """Words as tuples, with an edge where one shifts into the next. Linear in their number."""
    letters = list(alphabet)
    if length < 0:
        raise InvalidError(f"a word cannot have the length {length}")
    if length == 0:
        return edge((), ())
    return overlays(
        biclique([(a, *overlap) for a in letters], [(*overlap, a) for a in letters])
        for overlap in product(letters, repeat=length - 1)
    )


def from_graph(graph: Traversable[V]) -> Expression[V]:
    """The expression of a graph, on its nodes, or its keys if it is a keyed view.

    Labels are dropped, parallel edges merge, and an undirected edge becomes two arcs.
    """
    members = list(graph.vertices())
    return vertices(members) + stars((v, [w for w, _ in graph.outgoing(v)]) for v in members)
