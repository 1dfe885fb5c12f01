"""Any graph in the list form, for the algorithms that work on that."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterator
from typing import Any

from fgraph.algorithms.adjacency import adjacency
from fgraph.core.arrays import ints
from fgraph.core.graphs import Convertible, Graph, KeyedGraph, Traversable, V, as_graph
from fgraph.core.listing import Content, Listing, Skeleton, listing_from, unless_blank
from fgraph.core.values import INVERSE, Label, token


def listing_of(graph: Traversable[V]) -> Listing:
    if isinstance(graph, Graph | KeyedGraph | Convertible):
        return as_graph(graph).to_listing()
    return _traversed(graph)[0]


def listed(graph: Traversable[V]) -> tuple[Listing, list[V]]:
    """Return the list form, and the vertex that each of its rows stands for."""
    if isinstance(graph, Graph):
        return graph.to_listing(), list(graph.vertices())
    if isinstance(graph, KeyedGraph | Convertible):
        return (listing := listing_of(graph)), list(listing.keys)
    return _traversed(graph)


def _traversed(graph: Traversable[V]) -> tuple[Listing, list[V]]:
    """Two opposite arcs with one label make an edge, since that is how the protocol shows one."""
    view = adjacency(graph)
    vertices = list(dict.fromkeys(view.vertices()))
    numbers = {vertex: at for at, vertex in enumerate(vertices)}
    counts: Counter[tuple[int, int, Hashable]] = Counter()
    labels: dict[Hashable, Label] = {}
    for v, vertex in enumerate(vertices):
        for target, label in view.edges(vertex):
            if numbers.setdefault(target, len(vertices)) == len(vertices):
                vertices.append(target)
            counts[v, numbers[target], token(label)] += 1
            labels[token(label)] = label

    def edges() -> Iterator[tuple[int, int, Any, Any]]:
        for (v, w, kind), count in counts.items():
            paired = min(count, counts[w, v, kind])
            if v <= w:
                yield from [(v, w, labels[kind], labels[kind])] * paired
            yield from [(v, w, labels[kind], INVERSE)] * (count - paired)

    rows = list(edges())
    skeleton = Skeleton(len(vertices), ints(end for row in rows for end in row[:2]))
    content = Content(labels=unless_blank([label for row in rows for label in row[2:]]))
    return listing_from(skeleton, content), vertices
