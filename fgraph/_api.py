"""The names that `fgraph` exports."""

from fgraph.codecs.pipeline import convert, dumps, loads, read, read_all, write
from fgraph.core.changes import Conflict, Diff, MergeConflictError
from fgraph.core.graphs import Context, Evolver, Graph, HalfEdge, KeyedGraph, Renaming
from fgraph.core.listing import Listing
from fgraph.core.messages import (
    DuplicateError,
    FGraphError,
    FGraphWarning,
    FileError,
    FormatError,
    InvalidError,
    LabelError,
    LimitError,
    Limits,
    LossError,
    NotFoundError,
    WrongTypeError,
)
from fgraph.core.values import ABSENT, INVERSE, Edge, Node, register_type
from fgraph.drawing import draw
from fgraph.interop.frames import from_dataframe, to_dataframe
from fgraph.interop.invariant_frames import invariants
from fgraph.interop.networkx import as_networkx, from_networkx, to_networkx
from fgraph.interop.sparse import from_scipy, to_scipy
from fgraph.store import Commit, MergeResult, StaleHeadError, Store
from fgraph.versions import merge

__all__ = [
    "ABSENT",
    "INVERSE",
    "Commit",
    "Conflict",
    "Context",
    "Diff",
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
    "MergeConflictError",
    "MergeResult",
    "Node",
    "NotFoundError",
    "Renaming",
    "StaleHeadError",
    "Store",
    "WrongTypeError",
    "as_networkx",
    "convert",
    "draw",
    "dumps",
    "from_dataframe",
    "from_networkx",
    "from_scipy",
    "invariants",
    "loads",
    "merge",
    "read",
    "read_all",
    "register_type",
    "to_dataframe",
    "to_networkx",
    "to_scipy",
    "write",
]
