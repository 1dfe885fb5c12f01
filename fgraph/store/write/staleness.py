"""Whether a commit would undo work that its author has not seen."""

from __future__ import annotations

from collections import deque
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import islice
from typing import Any, Final, Literal

from fgraph.core.graphs import Graph, Ticket, state_of, ticket_of
from fgraph.core.messages import FGraphError, brief
from fgraph.core.pages import State
from fgraph.store.commits import Record
from fgraph.store.history import History

GRAPH: Final = "the graph"
# More than one, since threads note their heads in any order, and a commit may yet fail.
_HEADS_KEPT = 16
_ADVICE: Final = {
    "graph": (
        "check it out again and redo the edit, use Store.update, or replace it with force=True"
    ),
    "file": "combine both with --merge, or replace the branch's graph with --force (force=True)",
    "merged file": "merge that in too, and say so with --force",
}


class StaleHeadError(FGraphError, RuntimeError):
    """A branch has moved since a graph was checked out, so a commit would undo other work."""

    __module__ = "fgraph.store.refs"


@dataclass(frozen=True)
class Claim:
    """What the content of a new commit knows of where it came from."""

    kind: Literal["graph", "file", "merged file"]
    name: str
    tickets: Mapping[str, Ticket]  # By holder: a table and its node table can have one each.
    is_unedited: bool
    is_forced: bool

    @staticmethod
    def of_graph(graph: Graph[Any, Any], force: bool) -> Claim:
        ticket = ticket_of(graph)
        return Claim("graph", GRAPH, {GRAPH: ticket}, ticket.is_unedited(state_of(graph)), force)

    def note_commit(self, record: Record, branch: str) -> None:
        for ticket in self.tickets.values():
            ticket.made[record.digest] = branch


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


def new_ticket(history: History, record: Record, state: State | None = None) -> Ticket:
    """Return the ticket of a checkout that is made now. It needs a transaction."""
    return Ticket(state, record.digest, history.refs.all("branch"))


def review(
    history: History, sightings: Sightings, claim: Claim, branch: str, head: Record | None
) -> list[str]:
    """Return the warnings about a commit on top of `head`, or raise `StaleHeadError`."""
    if claim.is_forced:
        return []
    if claim.kind == "graph":
        ticket = claim.tickets.get(claim.name)
        # Committing a checkout as it is goes back to it, and that is meant to undo things.
        is_news = (
            None if ticket is None or claim.is_unedited else _is_news(history, ticket, branch, head)
        )
        if sightings.has_missed(branch, head) if is_news is None else is_news:
            raise _stale(history, claim, branch, "it")
        return []
    for holder, ticket in claim.tickets.items():
        if _is_news(history, ticket, branch, head):
            if claim.kind == "merged file" or not claim.is_unedited:
                raise _stale(history, claim, branch, holder)
            return [
                f"{claim.name} is as it was checked out, so this undoes what {branch} has "
                "gained since"
            ]
    ticket = claim.tickets.get(claim.name)
    base = base_of(history, ticket) if claim.kind == "file" and ticket else None
    if head and base and history.commits.bases([head], base) not in ([head], [base]):
        return [f"{claim.name} is from another branch, and lacks commits of {branch}; see --branch"]
    return []


def base_of(history: History, ticket: Ticket) -> Record | None:
    """Return the commit whose content the ticket's holder last had, if this store has it."""
    origins = (*reversed(ticket.made), ticket.checked_out)
    return next((history.commits[at] for at in origins if at and at in history.commits), None)


def _stale(history: History, claim: Claim, branch: str, holder: str) -> StaleHeadError:
    cause = f"the branch {brief(branch)} has moved since {holder} was checked out"
    return StaleHeadError(f"{history.name}: {cause}; {_ADVICE[claim.kind]}")


def _is_news(history: History, ticket: Ticket, branch: str, head: Record | None) -> bool | None:
    """Tell whether the head is news to a ticket. None if the ticket is not from this store."""
    if head is None or ticket.checked_out is None:
        return None
    commits, seen = history.commits, ticket.heads.get(branch)
    if head.digest in ticket.made or head.digest == seen:
        return False
    if seen and history.refs.was_reset(branch):
        is_kept = seen in commits and commits.leads_to(commits[seen], [head.digest])
        if not is_kept:
            return True  # It would bring back what the reset dropped.
    # A branch that was started after the checkout is as good as the commit that it starts at.
    heads = [seen] if seen else ticket.heads.values()
    latest = islice(reversed(ticket.made), 1)
    known = [digest for digest in (ticket.checked_out, *heads, *latest) if digest in commits]
    return not commits.leads_to(head, known) if known else None
