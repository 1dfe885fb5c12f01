"""Other stores: clone, fetch, push and backup, and the check of all that arrives."""

from fgraph.store.remote.backup import back_up
from fgraph.store.remote.births import born_whole
from fgraph.store.remote.exchange import clone, fetch, pull, push

__all__ = ["back_up", "born_whole", "clone", "fetch", "pull", "push"]
