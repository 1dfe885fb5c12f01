"""Replaying a history into a new store: choose the commits, follow what is dropped, and write.

No store is edited in place. So what was dropped cannot survive in a free page or as the base of
a delta, and no format needs holes in its history.
"""

from fgraph.store.rewrite.choices import Choices, Period
from fgraph.store.rewrite.rewriting import rewrite

__all__ = ["Choices", "Period", "rewrite"]
