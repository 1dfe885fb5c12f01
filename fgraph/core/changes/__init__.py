"""How two versions differ: diff, patch, sync and the three-way merge."""

from fgraph.core.changes import delta, threeway
from fgraph.core.changes.alignment import Alignment, align, compared
from fgraph.core.changes.bundles import changed_edges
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
    differing,
    edge_changes,
    node_changes,
    sides_of,
)
from fgraph.core.changes.matching import Descendant, judged
from fgraph.core.changes.parallels import pair
from fgraph.core.changes.rules import (
    Drift,
    EdgeKey,
    Rules,
    check_key_fields,
    fields_of,
    has_chosen_rotations,
    key_fields,
)
from fgraph.core.changes.sync import synced
from fgraph.core.changes.union import united

__all__ = [
    "UNSETTLED",
    "Alignment",
    "Conflict",
    "Descendant",
    "Diff",
    "Drift",
    "EdgeKey",
    "EdgeRecord",
    "MergeConflictError",
    "Resolver",
    "Rules",
    "Verbatim",
    "align",
    "changed_edges",
    "check_key_fields",
    "check_resolver",
    "compared",
    "delta",
    "differing",
    "edge_changes",
    "fields_of",
    "has_chosen_rotations",
    "judged",
    "key_fields",
    "leave_open",
    "node_changes",
    "pair",
    "sides_of",
    "synced",
    "threeway",
    "united",
]
