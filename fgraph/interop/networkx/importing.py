"""From a networkx graph to one of ours."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from fgraph.core.arrays import ints
from fgraph.core.graphs import Graph
from fgraph.core.listing import (
    Builder,
    Listing,
    Skeleton,
    content_of,
    listing_from,
    skeleton_of,
    unless_blank,
)
from fgraph.core.messages import InvalidError, WrongTypeError, brief
from fgraph.core.values import Label, freeze, same


def from_networkx(graph: Any) -> Graph[Any, Any]:
    """A graph whose keys are networkx's nodes, and whose labels are its attributes, or None.

    A `PlanarEmbedding` keeps its rotation. An edge key of a multigraph becomes the attribute
    "key", unless it is the number that networkx would give anyway.

    >>> import networkx
    >>> from_networkx(networkx.DiGraph([("a", "b", {"km": 3})])).keyed().edges()
    [('a', 'b', {'km': 3})]
    """
    return Graph.from_listing(listing_of_networkx(graph))


def listing_of_networkx(
    graph: Any, *, whole_bundles: bool = False, pairs: Iterable[tuple[Any, Any]] | None = None
) -> Listing:
    """With `whole_bundles`, parallel edges keep all their keys unless all are networkx's own.

    `pairs` has the adjacent nodes in the order that their edges are to have.
    """
    import networkx

    if not isinstance(graph, networkx.Graph):
        raise WrongTypeError(f"expected a networkx graph, not {brief(graph)}")
    builder = Builder()
    for key, values in graph.nodes(data=True):
        builder.add_node(key, dict(values) or None)
    if isinstance(graph, networkx.PlanarEmbedding):
        return _embedded(graph, builder)
    if isinstance(graph, networkx.MultiGraph):
        for v, w in dict.fromkeys(graph.edges()) if pairs is None else pairs:
            numbered = [same(key, number) for number, key in enumerate(graph[v][w])]
            if whole_bundles and not all(numbered):
                numbered = [False] * len(numbered)
            for is_number, (key, values) in zip(numbered, graph[v][w].items()):
                own = {} if is_number else {"key": key}
                builder.add_edge(v, w, {**own, **values} or None, graph.is_directed())
    else:
        edges = graph.edges(data=True) if pairs is None else ((v, w, graph[v][w]) for v, w in pairs)
        for v, w, values in edges:
            builder.add_edge(v, w, dict(values) or None, graph.is_directed())
    return builder.listing(graph.graph, directed=graph.is_directed())


def _embedded(embedding: Any, builder: Builder) -> Listing:
    halves: dict[tuple[Any, Any], int] = {}
    labels: list[Label] = []
    for v, w in embedding.edges:
        if (v, w) not in halves:
            halves[v, w], halves[w, v] = len(halves), len(halves) + 1
            builder.add_edge(v, w, None, False)
            forth, back = _own_attributes(embedding, v, w), _own_attributes(embedding, w, v)
            labels += forth or back, back or forth
    listing = builder.listing(embedding.graph)
    rotation = ints(halves[v, w] for v in embedding for w in embedding.neighbors_cw_order(v))
    if len(rotation) != len(halves):
        raise InvalidError("the PlanarEmbedding has a half-edge without its inverse")
    skeleton = Skeleton(len(listing), skeleton_of(listing).ends, rotation)
    return listing_from(skeleton, content_of(listing)._replace(labels=unless_blank(labels)))


def _own_attributes(embedding: Any, v: Any, w: Any) -> Label:
    values = embedding.get_edge_data(v, w, {})
    return freeze({name: x for name, x in values.items() if name not in ("cw", "ccw")} or None)
