"""A version as a frozen networkx graph, with no copy."""

from __future__ import annotations

from collections import deque
from functools import partial
from typing import Any
from weakref import ref

from fgraph.core.graphs import AnyGraph, Ticket, as_graph, state_of, ticket_of
from fgraph.core.messages import InvalidError
from fgraph.interop.networkx.classes import blank_for
from fgraph.interop.networkx.exporting import note_ticket
from fgraph.interop.networkx.lazy_rows import LazyRows, Wholes
from fgraph.interop.networkx.rows import AROUND, IN, NODES, OUT

# Whole rows are as large as a networkx graph, so only a few lines of versions keep theirs.
_recent: deque[tuple[ref[Ticket], Wholes]] = deque(maxlen=4)


def as_networkx(graph: AnyGraph, create_using: type[Any] | None = None) -> Any:
    """A frozen networkx graph that reads this version in place, made in constant time.

    It has what `to_networkx` would give, but its attributes are read-only too. A query costs
    only the nodes that it visits.

    >>> import networkx
    >>> from fgraph import Graph
    >>> view = as_networkx(Graph.from_edges([("a", "b", 2), ("b", "c", 3)], directed=True))
    >>> type(view).__name__, view["a"]["b"], networkx.density(view)
    ('DiGraph', {'weight': 2}, 0.3333333333333333)
    """
    import networkx

    if isinstance(create_using, networkx.Graph):
        create_using = type(create_using)
    g = as_graph(graph)
    state, wholes = state_of(g), _wholes_of(ticket_of(g))
    view = blank_for(state, create_using)
    if isinstance(view, networkx.PlanarEmbedding):
        raise InvalidError("a PlanarEmbedding cannot be a view; to_networkx makes one")
    sides = {"_adj": OUT, "_pred": IN} if view.is_directed() else {"_adj": AROUND}
    for field, side in {"_node": NODES, **sides}.items():
        kind = side, side != NODES and view.is_multigraph()
        whole = wholes.get(kind)
        is_ready = whole is not None and whole.state is state
        rows = whole.rows if whole and is_ready else LazyRows(state, kind, wholes, view, field)
        setattr(view, field, rows)
    view.graph.update(state.meta)
    note_ticket(g, view)
    return networkx.freeze(view)


def _wholes_of(ticket: Ticket) -> Wholes:
    for owner, wholes in tuple(_recent):
        if owner() is ticket:
            return wholes
    wholes = {}
    _recent.append((ref(ticket, partial(_release, wholes)), wholes))
    return wholes


def _release(wholes: Wholes, _: object) -> None:
    wholes.clear()
