"""Minimum spanning trees (Kruskal, 1956)."""

from __future__ import annotations

from dataclasses import replace
from operator import itemgetter
from typing import Any

from fgraph.algorithms.adjacency import adjacency
from fgraph.algorithms.semirings import LEAST_WEIGHT
from fgraph.algorithms.weights import Weight, weighted
from fgraph.core.graphs import KeyedGraph, Traversable, V

_NUMBERS = replace(LEAST_WEIGHT, name="a spanning tree")


def minimum_spanning_tree(
    graph: Traversable[V], *, weight: Weight = None, default: Any = None
) -> KeyedGraph[Any, Any]:
    """The lightest edges that connect each component, direction aside, in time m log m.

    The result is undirected, has the vertices as its keys, and keeps the edges' labels.
    """
    view = adjacency(graph)
    leader, values = {v: v for v in view.vertices()}, weighted(view, _NUMBERS, weight, default)
    edges = [
        (x, v, w, label) for v in leader for (w, x), (_, label) in zip(values(v), view.edges(v))
    ]

    def find(v: Any) -> Any:
        while leader[v] != v:
            leader[v] = leader[leader[v]]
            v = leader[v]
        return v

    tree = []
    for _, v, w, label in sorted(edges, key=itemgetter(0)):
        if (a := find(v)) != (b := find(w)):
            leader[b] = a
            tree.append((v, w, label))
    return view.keyed(leader, tree, directed=False)
