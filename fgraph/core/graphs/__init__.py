"""What a user holds: a graph, its keyed view, its evolver and its contexts."""

from fgraph.core.graphs.context import Context
from fgraph.core.graphs.descent import Descent
from fgraph.core.graphs.evolver import Evolver, draft_of, latest_of
from fgraph.core.graphs.graph import (
    AnyGraph,
    G,
    Graph,
    as_graph,
    derived,
    descent_of,
    embedding_of,
    graph_of,
    stand_in_for,
    ticket_of,
)
from fgraph.core.graphs.half_edges import HalfEdge
from fgraph.core.graphs.keyed import KeyedGraph
from fgraph.core.graphs.keyed_evolver import KeyedEvolver
from fgraph.core.graphs.keyed_reader import newest_edge
from fgraph.core.graphs.protocol import Convertible, Traversable, V
from fgraph.core.graphs.reader import E, N, checked_half, checked_node, state_of
from fgraph.core.graphs.renaming import Renaming
from fgraph.core.graphs.ticket import Submission, Ticket

__all__ = [
    "AnyGraph",
    "Context",
    "Convertible",
    "Descent",
    "E",
    "Evolver",
    "G",
    "Graph",
    "HalfEdge",
    "KeyedEvolver",
    "KeyedGraph",
    "N",
    "Renaming",
    "Submission",
    "Ticket",
    "Traversable",
    "V",
    "as_graph",
    "checked_half",
    "checked_node",
    "derived",
    "descent_of",
    "draft_of",
    "embedding_of",
    "graph_of",
    "latest_of",
    "newest_edge",
    "stand_in_for",
    "state_of",
    "ticket_of",
]
