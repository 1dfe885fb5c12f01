"""The commands that keep versions in a store."""

from fgraph.cli.store import branching, files, questions, rewriting, ruling, sharing, upkeep  # noqa: F401
from fgraph.cli.store.group import store

__all__ = ["store"]
