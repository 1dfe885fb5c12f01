"""Whether a commit would undo work that its author has not seen."""

from __future__ import annotations

from collections import deque
from itertools import islice

from fgraph.core.changes import Drift
from fgraph.core.graphs import Ticket
from fgraph.core.pages import State
from fgraph.store.commits import Commits, Record
from fgraph.store.history import History

# More than one, since threads note their heads in any order, and a commit may yet fail.
_HEADS_KEPT = 16


class Sightings:
    """The heads that one `Store` has met. They stand in for a graph that has no ticket."""

    def __init__(self) -> None:
        self._heads: dict[str, deque[bytes]] = {}

    def note(self, branch: str, *heads: Record | None) -> None:
        seen = self._heads.setdefault(branch, deque(maxlen=_HEADS_KEPT))
        seen.extend(head.digest if head else b"" for head in heads)

    def follow(self, branch: str, old: Record, new: Record) -> None:
        """A merge shows its head only to those who had seen the one before."""
        if old.digest in self._heads.get(branch, ()):
            self.note(branch, new)

    def forget(self, branch: str) -> None:
        self._heads.pop(branch, None)

    def has_missed(self, branch: str, head: Record | None) -> bool:
        seen = self._heads.get(branch)
        return seen is not None and (head.digest if head else b"") not in seen


def is_stale(history: History, ticket: Ticket, branch: str, head: Record | None) -> bool | None:
    """Whether the head is news to a ticket. None if the ticket is not from this store."""
    if head is None or ticket.checked_out is None:
        return None
    if head.digest in ticket.made or head.digest == ticket.heads.get(branch):
        return False
    commits, seen = history.commits, ticket.heads.get(branch)
    is_reset = seen and history.refs.was_reset(branch)
    if (
        seen
        and is_reset
        and not (seen in commits and commits.leads_to(commits[seen], [head.digest]))
    ):
        return True  # It would bring back what the reset dropped.
    # A branch that was started after the checkout is as good as the commit that it starts at.
    heads = [ticket.heads[branch]] if branch in ticket.heads else ticket.heads.values()
    latest = islice(reversed(ticket.made), 1)
    known = [digest for digest in (ticket.checked_out, *heads, *latest) if digest in commits]
    return not commits.leads_to(head, known) if known else None


def drift_of(commits: Commits, ticket: Ticket, state: State, head: Record | None) -> Drift:
    """How far the IDs of a graph may differ in meaning from those of the head that it follows."""
    if head is None:
        return Drift.NONE
    drift = Drift.REMATCHED if ticket.guessed else Drift.NONE
    if head.digest == ticket.checked_out:
        return drift | Drift.BY_HAND
    origins = ticket.checked_out, *islice(reversed(ticket.made), 1)
    if any(digest and digest in commits for digest in origins):
        return drift | Drift.REUSED | Drift.BY_HAND
    return drift | Drift.RENUMBERED | (Drift.NONE if ticket.is_unedited(state) else Drift.BY_HAND)
