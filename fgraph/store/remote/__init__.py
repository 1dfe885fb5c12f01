"""Other stores: clone, fetch, push and backup, and the check of all that arrives."""

from fgraph.store.remote.backup import back_up
from fgraph.store.remote.exchange import clone, fetch, pull, push

__all__ = ["back_up", "clone", "fetch", "pull", "push"]
