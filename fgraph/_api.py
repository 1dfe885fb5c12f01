"""The names that `fgraph` exports."""

from fgraph.codecs.files import convert, dumps, loads, read, read_all, write
from fgraph.core.context import Context, HalfEdge
from fgraph.core.errors import (
    DuplicateError,
    FGraphError,
    FGraphWarning,
    FileError,
    FormatError,
    InvalidError,
    LabelError,
    LimitError,
    LossError,
    NotFoundError,
    WrongTypeError,
)
from fgraph.core.evolver import Evolver
from fgraph.core.graph import Graph
from fgraph.core.ids import Edge, Node, Renaming
from fgraph.core.keyed import KeyedGraph
from fgraph.core.labels import INVERSE
from fgraph.core.limits import Limits
from fgraph.core.listing import Listing
from fgraph.core.packing import register_type

__all__ = [
    "INVERSE",
    "Context",
    "DuplicateError",
    "Edge",
    "Evolver",
    "FGraphError",
    "FGraphWarning",
    "FileError",
    "FormatError",
    "Graph",
    "HalfEdge",
    "InvalidError",
    "KeyedGraph",
    "LabelError",
    "LimitError",
    "Limits",
    "Listing",
    "LossError",
    "Node",
    "NotFoundError",
    "Renaming",
    "WrongTypeError",
    "convert",
    "dumps",
    "loads",
    "read",
    "read_all",
    "register_type",
    "write",
]
