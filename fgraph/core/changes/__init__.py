"""How two versions differ: diff, patch, sync and the three-way merge."""

from fgraph.core.changes import delta, keyed, threeway
from fgraph.core.changes.alignment import Alignment, align, compared
from fgraph.core.changes.conflicts import (
    UNSETTLED,
    Conflict,
    MergeConflictError,
    Resolver,
    Verbatim,
    check_resolver,
    leave_open,
)
from fgraph.core.changes.diff import (
    Diff,
    EdgeRecord,
    captions_of,
    differing,
    edge_changes,
    in_keys,
    node_changes,
    shown,
    sides_of,
    with_twin_by_key,
)
from fgraph.core.changes.keyed import KeyedChange, Name, Thing
from fgraph.core.changes.sync import synced
from fgraph.core.changes.union import united

__all__ = [
    "UNSETTLED",
    "Alignment",
    "Conflict",
    "Diff",
    "EdgeRecord",
    "KeyedChange",
    "MergeConflictError",
    "Name",
    "Resolver",
    "Thing",
    "Verbatim",
    "align",
    "captions_of",
    "check_resolver",
    "compared",
    "delta",
    "differing",
    "edge_changes",
    "in_keys",
    "keyed",
    "leave_open",
    "node_changes",
    "shown",
    "sides_of",
    "synced",
    "threeway",
    "united",
    "with_twin_by_key",
]
