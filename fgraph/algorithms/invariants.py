"""Invariants of one graph, from the same code that measures the graphs of a file.

They follow arcs forward unless they say otherwise, ignore labels, and can be interrupted.
"""

from __future__ import annotations

from typing import Any

from fgraph.algorithms.list_form import listing_of
from fgraph.core.graphs import Traversable
from fgraph.measures import measured


def min_degree(graph: Traversable[Any]) -> int:
    """Return the least degree. Arcs count in both directions, and loops twice."""
    return int(measured("min_degree", listing_of(graph)))


def max_degree(graph: Traversable[Any]) -> int:
    """Return the greatest degree. Arcs count in both directions, and loops twice."""
    return int(measured("max_degree", listing_of(graph)))


def is_regular(graph: Traversable[Any]) -> bool:
    """Tell whether all vertices have the same degree, and as many arcs in and out."""
    return bool(measured("regular", listing_of(graph)))


def loops(graph: Traversable[Any]) -> int:
    """Return the number of loops."""
    return int(measured("loops", listing_of(graph)))


def is_simple(graph: Traversable[Any]) -> bool:
    """Tell whether there is no loop, and no two edges lead from one vertex to another."""
    return bool(measured("simple", listing_of(graph)))


def is_connected(graph: Traversable[Any]) -> bool:
    """Tell whether there is just one component, direction aside. Linear time."""
    return bool(measured("connected", listing_of(graph)))


def connectivity(graph: Traversable[Any]) -> int:
    """Return the fewest vertices without which one cannot reach another.

    That of a complete graph is its order less one. It takes about a flow for each vertex.
    """
    return int(measured("connectivity", listing_of(graph)))


def edge_connectivity(graph: Traversable[Any]) -> int:
    """Return the fewest edges without which one vertex cannot reach another, by flows."""
    return int(measured("edge_connectivity", listing_of(graph)))


def is_bipartite(graph: Traversable[Any]) -> bool:
    """Tell whether there is no cycle of odd length, direction aside. Linear time."""
    return bool(measured("bipartite", listing_of(graph)))


def girth(graph: Traversable[Any]) -> float:
    """Return the length of a shortest cycle, or `math.inf`. At most a search from each vertex.

    A loop is a cycle, and so are two parallel edges.

    >>> from fgraph import Graph
    >>> girth(Graph.from_edges(["ab", "bc", "ca"])), girth(Graph.from_edges(["ab", "bc"]))
    (3, inf)
    """
    length: float = measured("girth", listing_of(graph))
    return length


def triangles(graph: Traversable[Any]) -> int:
    """Return the number of sets of three neighbours, direction aside, in time m^1.5."""
    return int(measured("triangles", listing_of(graph)))


def diameter(graph: Traversable[Any]) -> float:
    """Return the greatest distance in edges, or `math.inf`. At most a search from each vertex."""
    length: float = measured("diameter", listing_of(graph))
    return length


def radius(graph: Traversable[Any]) -> float:
    """Return the least distance in edges within which some vertex reaches all, or `math.inf`."""
    length: float = measured("radius", listing_of(graph))
    return length


def is_hamiltonian(graph: Traversable[Any]) -> bool:
    """Tell whether a cycle goes through all the vertices. It may take exponential time."""
    return bool(measured("hamiltonian", listing_of(graph)))


def clique_number(graph: Traversable[Any]) -> int:
    """Return the most vertices that are all neighbours. It may take exponential time."""
    return int(measured("clique_number", listing_of(graph)))


def chromatic_number(graph: Traversable[Any]) -> int:
    """Return the fewest colours that part neighbours, loops aside. It may take exponential time."""
    return int(measured("chromatic_number", listing_of(graph)))
