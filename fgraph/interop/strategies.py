"""Hypothesis strategies for your own tests. Each gives graphs keyed 0, 1, 2, ...

>>> from hypothesis import given
>>> from fgraph.planar import is_plane
>>> @given(plane_graphs())
... def test_contracting_keeps_a_graph_plane(g):
...     for edge in g.edges():
...         assert is_plane(g.contract_edge(edge, lambda a, b: a))
>>> test_contracting_keeps_a_graph_plane()
"""

from __future__ import annotations

from typing import Any

from hypothesis import strategies as st

from fgraph.core.graphs import Graph, state_of
from fgraph.core.messages import InvalidError
from fgraph.core.values import INVERSE, UNSET, edge_id

__all__ = ["dags", "graphs", "plane_graphs"]

_NONE = st.none()


def _nodes(
    draw: st.DrawFn, least: int, most: int, labels: st.SearchStrategy[Any]
) -> Graph[Any, Any]:
    if not 0 <= least <= most:
        raise InvalidError(f"min_nodes must lie from 0 to max_nodes, and is {least}")
    drawn = draw(st.lists(labels, min_size=least, max_size=most))
    return Graph.from_edges([], nodes=dict(enumerate(drawn)))


@st.composite
def graphs(
    draw: st.DrawFn,
    *,
    min_nodes: int = 0,
    max_nodes: int = 10,
    max_edges: int = 20,
    directed: bool | None = None,
    simple: bool = False,
    node_labels: st.SearchStrategy[Any] = _NONE,
    edge_labels: st.SearchStrategy[Any] = _NONE,
) -> Graph[Any, Any]:
    """Mixed graphs with loops and parallel edges, unless `directed` or `simple` says otherwise."""
    evolver = _nodes(draw, min_nodes, max_nodes, node_labels).evolver()
    if nodes := list(evolver):
        is_arc = st.booleans() if directed is None else st.just(directed)
        edges = st.tuples(st.sampled_from(nodes), st.sampled_from(nodes), edge_labels, is_arc)
        for a, b, label, arc in draw(st.lists(edges, max_size=max_edges)):
            taken = evolver.successors(a) if arc else evolver.neighbors(a)
            if not simple or b not in (a, *taken):
                evolver.add_edge(a, b, label, inverse_label=INVERSE if arc else UNSET)
    return evolver.persistent()


@st.composite
def dags(
    draw: st.DrawFn,
    *,
    min_nodes: int = 0,
    max_nodes: int = 10,
    max_edges: int = 20,
    node_labels: st.SearchStrategy[Any] = _NONE,
    edge_labels: st.SearchStrategy[Any] = _NONE,
) -> Graph[Any, Any]:
    """Simple directed graphs with no cycle, whose nodes need not be in topological order."""
    evolver = _nodes(draw, min_nodes, max_nodes, node_labels).evolver()
    order = draw(st.permutations(list(evolver)))
    if len(order) > 1:
        pairs = st.sets(st.integers(0, len(order) - 1), min_size=2, max_size=2).map(sorted)
        for early, late in draw(st.lists(pairs, max_size=max_edges, unique_by=tuple)):
            evolver.add_arc(order[early], order[late], draw(edge_labels))
    return evolver.persistent()


@st.composite
def plane_graphs(
    draw: st.DrawFn,
    *,
    min_nodes: int = 1,
    max_nodes: int = 10,
    simple: bool = True,
    node_labels: st.SearchStrategy[Any] = _NONE,
    edge_labels: st.SearchStrategy[Any] = _NONE,
) -> Graph[Any, Any]:
    """Connected plane graphs: a tree, and then edges across its faces."""
    evolver = _nodes(draw, min_nodes, max_nodes, node_labels).evolver()
    nodes = list(evolver)
    for count, node in enumerate(nodes[1:], 1):
        parent = draw(st.sampled_from(nodes[:count]))
        after = draw(st.sampled_from(evolver.half_edges(parent))) if count > 1 else None
        evolver.add_edge(parent, node, draw(edge_labels), after=after)
    for _ in range(draw(st.integers(0, 4 * len(nodes))) if evolver.size else 0):
        face = state_of(evolver).boundary(draw(st.integers(0, 2 * evolver.size - 1)))
        start, end = edge_id(face[0]), edge_id(draw(st.sampled_from(face)))
        a, b = evolver.source(start), evolver.source(end)
        if not simple or b not in (a, *evolver.neighbors(a)):
            after, inverse_after = evolver.prev_edge(start), evolver.prev_edge(end)
            evolver.add_edge(a, b, draw(edge_labels), after=after, inverse_after=inverse_after)
    return evolver.persistent()
