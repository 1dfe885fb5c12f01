"""Algebraic graphs, after Mokhov's "Algebraic Graphs with Class" (2017).

>>> expression = vertex(1) * (vertex(2) + vertex(3))
>>> expression.order, expression.size, expression == star(1, [3, 2])
(3, 2, True)
"""

from fgraph.algebra.builders import (
    biclique,
    circuit,
    clique,
    connects,
    de_bruijn,
    edge,
    edges,
    empty,
    from_graph,
    mesh,
    overlays,
    path,
    star,
    torus,
    tree,
    vertex,
    vertices,
)
from fgraph.algebra.expression import Connect, Empty, Expression, Overlay, Vertex
from fgraph.algebra.schemes import fold, map_layer, unfold

__all__ = [
    "Connect",
    "Empty",
    "Expression",
    "Overlay",
    "Vertex",
    "biclique",
    "circuit",
    "clique",
    "connects",
    "de_bruijn",
    "edge",
    "edges",
    "empty",
    "fold",
    "from_graph",
    "map_layer",
    "mesh",
    "overlays",
    "path",
    "star",
    "torus",
    "tree",
    "unfold",
    "vertex",
    "vertices",
]
