"""Junttila and Kaski's bliss, as igraph has it."""

from __future__ import annotations

from collections.abc import Callable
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


def _interruptibly(search: Callable[..., Any], colors: list[int] | None) -> Any:
    """Run one of igraph's searches, which report Ctrl-C as the cause of a `SystemError`."""
    try:
        return search(color=colors)
    except SystemError as error:
        raise error.__cause__ or error from None


def canonical(graph: Colored) -> Colored:
    # What a permutation means differs between versions of igraph, so igraph itself applies it.
    if graph.colors is None:
        theirs = library().GraphBase(graph.order, graph.edges)  # It is the quicker to make.
        relabelled = theirs.permute_vertices(_interruptibly(theirs.canonical_permutation, None))
        return Colored(graph.order, relabelled.get_edgelist())
    theirs = library().Graph(graph.order, graph.edges, vertex_attrs={"color": graph.colors})
    relabelled = theirs.permute_vertices(_interruptibly(theirs.canonical_permutation, graph.colors))
    return Colored(graph.order, relabelled.get_edgelist(), relabelled.vs["color"])


def group(graph: Colored) -> Group:
    theirs = library().GraphBase(graph.order, graph.edges)
    generators = _interruptibly(theirs.automorphism_group, graph.colors)
    order = _interruptibly(theirs.count_automorphisms, graph.colors) if generators else 1
    return Group(order, generators)
