"""Questions about a history: who changed what, and when. Nothing here writes."""

from fgraph.store.questions.blame import blame
from fgraph.store.questions.log import commits_touching

__all__ = ["blame", "commits_touching"]
