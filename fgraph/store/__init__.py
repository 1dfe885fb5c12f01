"""Every version of a graph in a database: objects, commits, refs, and what moves them."""

from fgraph.store.commits import Commit
from fgraph.store.databases import Location
from fgraph.store.history import Description, default_author
from fgraph.store.merge import MergeResult
from fgraph.store.report import Report
from fgraph.store.store import Store
from fgraph.store.workspace import Workspace
from fgraph.store.write import Incoming, StaleHeadError

__all__ = [
    "Commit",
    "Description",
    "Incoming",
    "Location",
    "MergeResult",
    "Report",
    "StaleHeadError",
    "Store",
    "Workspace",
    "default_author",
]
