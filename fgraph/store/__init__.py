"""Every version of a graph in a database: objects, commits, refs, and what moves them."""

from fgraph.store.captions import Caption, default_author
from fgraph.store.commits import Commit
from fgraph.store.databases import Location
from fgraph.store.incoming import Incoming
from fgraph.store.meeting import MergeResult
from fgraph.store.refs import StaleHeadError
from fgraph.store.store import Store
from fgraph.store.workspace import Workspace

__all__ = [
    "Caption",
    "Commit",
    "Incoming",
    "Location",
    "MergeResult",
    "StaleHeadError",
    "Store",
    "Workspace",
    "default_author",
]
