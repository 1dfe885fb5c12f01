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
    forest,
    from_graph,
    mesh,
    overlays,
    path,
    star,
    stars,
    torus,
    tree,
    vertex,
    vertices,
)
from fgraph.algebra.expression import Connect, Empty, Expression, Overlay, Vertex
from fgraph.algebra.schemes import Layer, fold, map_layer, unfold
from fgraph.algebra.undirected import Undirected

__all__ = [
    "Connect",
    "Empty",
    "Expression",
    "Layer",
    "Overlay",
    "Undirected",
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
    "forest",
    "from_graph",
    "map_layer",
    "mesh",
    "overlays",
    "path",
    "star",
    "stars",
    "torus",
    "tree",
    "unfold",
    "vertex",
    "vertices",
]
