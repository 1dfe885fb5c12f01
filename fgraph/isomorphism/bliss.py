"""Junttila and Kaski's bliss, as igraph has it."""

from __future__ import annotations

from functools import cache
from typing import Any

from fgraph.isomorphism.colored import Colored, Group


@cache
def library() -> Any:
    """Return igraph, or None if it is not installed."""
    try:
        import igraph
    except ImportError:
        return None
    return igraph


def canonical(graph: Colored) -> Colored:
    # What a permutation means differs between versions of igraph, so igraph itself applies it.
    if graph.colors is None:
        theirs = library().GraphBase(graph.order, graph.edges)  # It is the quicker to make.
        relabelled = theirs.permute_vertices(theirs.canonical_permutation())
        return Colored(graph.order, relabelled.get_edgelist())
    theirs = library().Graph(graph.order, graph.edges, vertex_attrs={"color": graph.colors})
    relabelled = theirs.permute_vertices(theirs.canonical_permutation(color=graph.colors))
    return Colored(graph.order, relabelled.get_edgelist(), relabelled.vs["color"])


def group(graph: Colored) -> Group:
    theirs = library().GraphBase(graph.order, graph.edges)
    generators = theirs.automorphism_group(color=graph.colors)
    return Group(theirs.count_automorphisms(color=graph.colors) if generators else 1, generators)
