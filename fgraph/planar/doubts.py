"""Warning of a rotation that nobody chose. Every graph has one, if only the order of its edges."""

from __future__ import annotations

from typing import Any

from fgraph.core.graphs import AnyGraph, Graph, as_graph, ticket_of
from fgraph.core.listing import Listing, skeleton_of
from fgraph.core.messages import warn

_QUICK_TO_REVIEW = 1000  # A graph with so many edges may be reviewed, and warned of, each time.


def drawn_listing(graph: AnyGraph) -> Listing:
    """Return the list form of a graph whose rotation is about to be read as a drawing."""
    graph = as_graph(graph)
    listing = graph.to_listing()
    _is_doubted(graph, listing)
    return listing


def review_once(graph: Graph[Any, Any]) -> None:
    """Review the rotation for a function that is to cost only the faces which it touches.

    That is done once for a graph and its edits, and never for one that may still be in a store.
    """
    ticket = ticket_of(graph)
    if not ticket.is_reviewed:
        is_needed = ticket.rotations != "chosen" and ticket.checked_out is None
        is_doubted = is_needed and _is_doubted(graph, graph.to_listing())
        ticket.is_reviewed = not is_doubted or graph.size > _QUICK_TO_REVIEW


def _is_doubted(graph: Graph[Any, Any], listing: Listing) -> bool:
    origin, skeleton = ticket_of(graph).rotations, skeleton_of(listing)
    is_accident = origin == "absent" or (origin == "unknown" and skeleton.is_in_order_of_adding)
    if is_doubted := is_accident and skeleton.genus > 0:
        warn(
            "this graph's rotation seems to be only the order of its edges, and is not "
            "plane; planar.embed finds a plane one, and planar.is_planar tells if there is any"
        )
    return is_doubted
