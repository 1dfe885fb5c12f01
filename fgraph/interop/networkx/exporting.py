"""From one of our graphs to a networkx graph that shares nothing with it."""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Iterator
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np

from fgraph.core.arrays import Flags, Ints
from fgraph.core.graphs import (
    AnyGraph,
    Descent,
    Graph,
    Ticket,
    as_graph,
    descent_of,
    state_of,
    ticket_of,
)
from fgraph.core.listing import Skeleton, backward_halves, content_of, half_indices, skeleton_of
from fgraph.core.messages import FGraphWarning
from fgraph.core.values import Label, attributes_of, same, thaw
from fgraph.interop.networkx.classes import (
    blank_for,
    cannot_hold,
    is_edge_key,
    warn_of_second_label,
)

_tickets: WeakKeyDictionary[Any, tuple[Ticket, Descent | None]] = WeakKeyDictionary()


def to_networkx(graph: AnyGraph, create_using: Any = None) -> Any:
    """A networkx graph on the keys, or on the `Node` of a node that has no key.

    By default its class is the plainest that fits. In a directed one, an undirected edge becomes
    two arcs. `create_using` is a class, or a graph to clear and fill, and a `PlanarEmbedding`
    keeps the rotation. A mapping label gives the attributes; any other becomes "weight" if it is
    a number on an edge, and else "label".
    """
    import networkx

    g = as_graph(graph)
    result, listing = blank_for(state_of(g), create_using), g.to_listing()
    skeleton, content = skeleton_of(listing), content_of(listing)
    is_embedding = isinstance(result, networkx.PlanarEmbedding)
    if is_embedding and (skeleton.tails == skeleton.heads).any():
        raise cannot_hold(result, "loops")
    if is_embedding and skeleton.genus:
        raise cannot_hold(result, "a rotation that is not plane; call fgraph.planar.embed first")

    labels, backward = content.labels or [None] * len(skeleton.ends), backward_halves(listing)
    halves = _halves_to_list(skeleton, backward, result.is_directed() or is_embedding)
    unlisted = ~backward
    unlisted[halves] = False
    for half in np.flatnonzero(unlisted).tolist():
        if labels[half] is not labels[half ^ 1] and not same(labels[half], labels[half ^ 1]):
            warn_of_second_label(state_of(g), int(half_indices(listing, np.array(half))))
            break

    if result is create_using:
        result.clear()
    names = [node if key is None else key for node, key in zip(g, listing.keys)]
    node_labels = content.node_labels or [None] * g.order
    result.graph.update(thaw(g.meta))
    result.add_nodes_from(zip(names, (_attributes(label, False) for label in node_labels)))
    edges = zip(
        map(names.__getitem__, skeleton.ends[halves].tolist()),
        map(names.__getitem__, skeleton.ends[halves ^ 1].tolist()),
        (_attributes(labels[half], True) for half in halves.tolist()),
    )
    if is_embedding:
        _embed(g, dict(zip(g, names)), edges, result)
    else:
        result.add_edges_from(_with_keys(edges, result) if result.is_multigraph() else edges)
    note_ticket(g, result)
    return result


def note_ticket(graph: Graph[Any, Any], theirs: Any) -> None:
    if ticket_of(graph).checked_out:
        _tickets[theirs] = ticket_of(graph), descent_of(graph)
    else:
        _tickets.pop(theirs, None)


def _embed(g: Graph[Any, Any], names: dict[Any, Any], edges: Iterable[Any], embedding: Any) -> None:
    embedding.set_data({names[node]: [names[other] for other in g.neighbors(node)] for node in g})
    for v, w, values in edges:
        for name in [name for name in ("cw", "ccw") if name in values]:
            free = f"data_{name}"
            while free in values:
                free += "_"
            values[free] = values.pop(name)
            message = f"a PlanarEmbedding needs the attribute {name!r}, so yours is now {free!r}"
            warnings.warn(message, FGraphWarning, stacklevel=3)
        embedding[v][w].update(values)


def ticket_of_networkx(graph: Any) -> tuple[Ticket, Descent | None] | None:
    """Return the ticket of the checkout that this very graph or view was made from, if any.

    The graph may have changed since the last call, so each gives it the next descent.
    """
    if graph not in _tickets:
        return None
    ticket, descent = _tickets[graph]
    _tickets[graph] = ticket, descent and descent.next()
    return _tickets[graph]


def _halves_to_list(skeleton: Skeleton, backward: Flags, directed: bool) -> Ints:
    """Each edge's forward half, and then, if directed, the other halves of undirected edges."""
    forward: Ints = np.arange(0, len(backward), 2) + backward[::2]
    if not directed:
        return forward
    both_ways = ~backward[forward ^ 1] & (skeleton.tails != skeleton.heads)
    return np.append(forward, forward[both_ways] ^ 1)


def _with_keys(edges: Iterable[Any], multigraph: Any) -> Iterator[tuple[Any, ...]]:
    """The attribute "key" is the edge's key, unless one that came before has taken it."""
    for v, w, values in edges:
        key = values.get("key")
        usable = is_edge_key(key) and not multigraph.has_edge(v, w, key)
        yield v, w, values.pop("key") if usable else None, values


def _attributes(label: Label, on_edge: bool) -> dict[Any, Any]:
    if on_edge and type(label) in (float, int):
        return {"weight": label}
    return {name: thaw(value) for name, value in attributes_of(label, on_edge=on_edge).items()}
