"""What is known of where a commit's content comes from: a ticket, or the heads a `Store` met."""

from __future__ import annotations

import os
import threading
from collections import deque
from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from typing import Any, Final, Literal

from fgraph.core.graphs import Descent, Graph, Submission, Ticket, descent_of, state_of, ticket_of
from fgraph.core.pages import EMPTY, State
from fgraph.store.commits import Record
from fgraph.store.history import History

GRAPH: Final = "the graph"
# More than one, since threads note their heads in any order, and a commit may yet fail.
_HEADS_KEPT = 16


class _Thread(threading.local):
    def __init__(self) -> None:
        self.name = os.urandom(8)  # The system gives a finished thread's number to the next.


_thread = _Thread()


def this_thread() -> Hashable:
    return os.getpid(), _thread.name


@dataclass(frozen=True)
class Claim:
    """What the content of a new commit knows of where it came from."""

    kind: Literal["graph", "file", "merged file"]  # The last was merged by hand.
    name: str
    tickets: Mapping[str, Ticket]  # By holder: a table and its node table can have one each.
    is_forced: bool
    is_unedited: bool = False
    descent: Descent | None = None  # A graph's place among those that share its ticket.
    is_descent_new: bool = False  # If so, nothing is known of the graph's ancestors.
    branch: str | None = None  # The one that a file was last checked out from or committed to.
    chose_branch: bool = True  # Whether the user named the branch that is committed to.
    displaced: bytes | None = None  # The base of the edits that a file's checkout kept aside.

    @staticmethod
    def of_graph(graph: Graph[Any, Any], force: bool) -> Claim:
        ticket, is_new = ticket_of(graph), descent_of(graph) is None
        is_unedited = ticket.is_unedited(state_of(graph))
        # Whatever is made from `Graph()` is built afresh, even if that has been committed.
        descent = descent_of(graph, start=state_of(graph) is not EMPTY)
        return Claim("graph", GRAPH, {GRAPH: ticket}, force, is_unedited, descent, is_new)

    @property
    def ticket(self) -> Ticket | None:
        return self.tickets.get(self.name)

    def note_commit(self, record: Record, branch: str) -> None:
        for ticket in self.tickets.values():
            if self.descent:
                self.descent.note_commit()
                ticket.submissions[record.digest] = Submission(self.descent, this_thread())
            ticket.made[record.digest] = branch


def new_ticket(history: History, record: Record, state: State | None = None) -> Ticket:
    """Return the ticket of a checkout that is made now. It needs a transaction."""
    return Ticket(state, record.digest, history.refs.all("branch"))


def base_of(
    history: History, ticket: Ticket, branch: str, head: Record, descent: Descent | None = None
) -> Record | None:
    """Return the commit whose content a ticket's holder last had, if this store has one.

    One that was made on this branch and then dropped by a reset does not count.
    """
    commits = history.commits
    for digest, made_on in reversed(list(ticket.made.items())):
        submission = ticket.submissions.get(digest)
        if descent and not (submission and descent.comes_from(submission.descent)):
            continue
        if digest == head.digest:
            return head
        if digest in commits and (
            made_on != branch or commits.leads_to(commits[digest], [head.digest])
        ):
            return commits[digest]
    if ticket.checked_out == head.digest:
        return head
    first = ticket.checked_out
    return commits[first] if first and first in commits else None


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
