"""The name under which tracebacks and pickles know `StaleHeadError`."""

from fgraph.store.write import StaleHeadError

__all__ = ["StaleHeadError"]
