"""Wrappers that stack on a graph in any order, each adding an index or a rule."""

from fgraph.layers.guards import Acyclic, GuardError, Plane, Simple
from fgraph.layers.index import Indexed
from fgraph.layers.layer import Layer

__all__ = ["Acyclic", "GuardError", "Indexed", "Layer", "Plane", "Simple"]
