"""Questions about a history: who changed what, and when. Nothing here writes."""

from fgraph.store.questions.blame import blame
from fgraph.store.questions.changes import changes_by_commit
from fgraph.store.questions.focus import Focus
from fgraph.store.questions.lifetimes import lifetimes
from fgraph.store.questions.log import Signed, log

__all__ = ["Focus", "Signed", "blame", "changes_by_commit", "lifetimes", "log"]
