"""Graphs as trees of objects that are known by their hashes."""

from fgraph.store.trees import tree as trees
from fgraph.store.trees.batch import Batch
from fgraph.store.trees.cache import Cache
from fgraph.store.trees.key_index import in_memory
from fgraph.store.trees.objects import MissingError, Objects, chunks, digest_of
from fgraph.store.trees.page_coding import decode_branch
from fgraph.store.trees.presence import Presence, Presences
from fgraph.store.trees.reader import MALFORMED, Reader, decoded
from fgraph.store.trees.snapshots import Snapshot, Snapshots, stored_rows, view
from fgraph.store.trees.tree import NO_TREE, Tree

__all__ = [
    "MALFORMED",
    "NO_TREE",
    "Batch",
    "Cache",
    "MissingError",
    "Objects",
    "Presence",
    "Presences",
    "Reader",
    "Snapshot",
    "Snapshots",
    "Tree",
    "chunks",
    "decode_branch",
    "decoded",
    "digest_of",
    "in_memory",
    "stored_rows",
    "trees",
    "view",
]
