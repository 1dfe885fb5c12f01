"""Whether a commit would undo work that its author has not seen.

Undoing another writer's work is a `StaleHeadError`. Undoing one's own, or what was there before
the checkout, is a warning, since it may be meant. docs/stale.md has each case.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice

from fgraph.core.graphs import Descent, Ticket
from fgraph.core.messages import FGraphError, Option, brief, counted
from fgraph.store.commits import Record
from fgraph.store.history import History, NewCommit, default_author
from fgraph.store.write.claims import Claim, Sightings, base_of, this_thread
from fgraph.store.write.undoing import is_earlier_version, undone_commits

_MOST_NAMED = 8
MERGE = Option("merge", command="store commit")
_COMMITS_SEARCHED = 20  # For other people's work that a file with no note would undo.


class StaleHeadError(FGraphError, RuntimeError):
    """A branch has moved since a graph was checked out, so a commit would undo other work."""

    __module__ = "fgraph.store.refs"


@dataclass(frozen=True)
class Review:
    """The check of a commit that is to follow a branch's head. It needs a transaction."""

    history: History
    sightings: Sightings
    claim: Claim
    branch: str
    head: Record | None

    def warnings(self, new: NewCommit) -> list[str]:
        """Return the warnings about the commit, or raise `StaleHeadError`."""
        self.refuse_if_stale()
        claim, head = self.claim, self.head
        if claim.is_forced or head is None or claim.kind == "merged file":
            return []
        if claim.kind == "graph":
            return self._of_graph(head, new)
        return [*self.of_branch(), *self._of_file(head, new)]

    def refuse_if_stale(self) -> None:
        """Raise `StaleHeadError` if the branch has moved since the checkout."""
        claim = self.claim
        if not claim.is_forced:
            self._refuse_if_from_before_a_rewrite()
        # Committing a checkout as it is goes back to it, and that is meant to undo things.
        if claim.is_forced or (claim.kind == "file" and claim.is_unedited):
            return
        if claim.kind != "graph":
            for holder, ticket in claim.tickets.items():
                if self._has_moved(ticket):
                    raise self._error(holder)
            return
        has_moved = None
        if claim.ticket and not claim.is_unedited:
            has_moved = self._has_moved(claim.ticket)
        if has_moved is None:
            has_moved = self.sightings.has_missed(self.branch, self.head)
        if has_moved:
            raise self._error("it")

    def _refuse_if_from_before_a_rewrite(self) -> None:
        """A checkout of the history that this one replaces still has what was taken out."""
        commits = self.history.commits
        for holder, ticket in self.claim.tickets.items():
            known = ticket.checked_out, *ticket.heads.values(), *ticket.made
            if ticket.checked_out is None or any(x in commits for x in known if x):
                continue
            if any(root.remarks.replaces for root in commits.roots()):
                raise StaleHeadError(
                    f"{self.history.name} is a rewritten history, and {holder} was checked out of "
                    "another, so it may bring back what was taken out; check it out again, or look "
                    f"it over and use {Option('force', True)}"
                )

    def of_branch(self) -> list[str]:
        """Warn of a file from one branch that goes to another only for want of a choice."""
        claim, ticket, head = self.claim, self.claim.ticket, self.head
        if claim.chose_branch or claim.branch == self.branch or not (ticket and head):
            return []
        if (base := base_of(self.history, ticket, self.branch, head)) is None:
            return []
        is_branch = claim.branch is not None and self.history.refs.get("branch", claim.branch)
        if not is_branch and self.history.commits.leads_to(base, [head.digest]):
            return []
        source = f"another branch ({claim.branch})" if claim.branch else "another branch"
        return [f"{claim.name} is from {source}, but goes to {self.branch}; see {Option('branch')}"]

    def _has_moved(self, ticket: Ticket) -> bool | None:
        """Tell whether the head is news to a ticket. None if the ticket is not from this store."""
        head, commits, seen = self.head, self.history.commits, ticket.heads.get(self.branch)
        if head is None or ticket.checked_out is None:
            return None
        if head.digest in ticket.made or head.digest == seen:
            return False
        if seen and self.history.refs.was_reset(self.branch):
            is_kept = seen in commits and commits.leads_to(commits[seen], [head.digest])
            if not is_kept:
                return True  # The commit would bring back what the reset dropped.
        # A branch that was started after the checkout is as good as the commit that it starts at.
        heads = [seen] if seen else ticket.heads.values()
        latest = islice(reversed(ticket.made), 1)
        known = [digest for digest in (ticket.checked_out, *heads, *latest) if digest in commits]
        return not commits.leads_to(head, known) if known else None

    def _of_graph(self, head: Record, new: NewCommit) -> list[str]:
        claim, ticket, descent = self.claim, self.claim.ticket, self.claim.descent
        if ticket is None or descent is None or claim.is_unedited or claim.is_descent_new:
            return []
        of_head = ticket.submissions.get(head.digest)
        if of_head and descent.comes_from(of_head.descent):
            return []
        base = base_of(self.history, ticket, self.branch, head, descent)
        if base is None or base == head or _was_committed(descent, ticket):
            return []
        if not (undone := undone_commits(self.history, base, head, new.state)):
            return []
        submissions = [ticket.submissions.get(record.digest) for record in undone]
        if any(each and each.thread != this_thread() for each in submissions):
            raise self._error("it")
        goes_back = of_head is not None and of_head.descent.comes_from(descent)
        if goes_back or is_earlier_version(self.history, new.state, undone):
            return []
        return [
            f"the graph was not made from the head of {self.branch}, so this undoes "
            f"{_named(undone)}; edit the head instead, or say that it is meant with force=True"
        ]

    def _of_file(self, head: Record, new: NewCommit) -> list[str]:
        bases = {
            holder: base_of(self.history, ticket, self.branch, head)
            for holder, ticket in self.claim.tickets.items()
        }
        for holder, base in bases.items():
            if base and (undone := undone_commits(self.history, base, head, new.state)):
                how = "as it was checked out" if self.claim.is_unedited else "from another version"
                return [
                    f"{holder} is {how}, so this undoes {_named(undone)}; to keep both, reset "
                    f"{self.branch} to {head.short_id} and commit again with {MERGE}"
                ]
        is_known = bases.get(self.claim.name) is not None
        return self._of_displaced_file(head, new) if is_known else self._of_unknown_file(head, new)

    def _of_displaced_file(self, head: Record, new: NewCommit) -> list[str]:
        """What a checkout kept aside may have come back, by a rename or from an open editor."""
        history, name, digest = self.history, self.claim.name, self.claim.displaced
        if digest is None or self.claim.is_unedited or digest not in history.commits:
            return []
        if not (undone := undone_commits(history, history.commits[digest], head, new.state)):
            return []
        return [
            f"{name} undoes {_named(undone)}, as the copy that was kept aside would; if it is "
            f"that copy, reset {self.branch} to {head.short_id} and commit it under its "
            f".kept name with {MERGE}"
        ]

    def _of_unknown_file(self, head: Record, new: NewCommit) -> list[str]:
        """A file with no note may be stale all the same. Undoing others' work is a sign of it."""
        history, authors = self.history, (None, new.description.author or default_author())
        has_fetched = bool(history.refs.fetched())

        def is_foreign(record: Record) -> bool:
            return record.remarks.author not in authors or (record.is_merge and has_fetched)

        undone: list[Record] = []
        before = history.refs.head_before_arrival(self.branch, head.digest)
        if before is not None and before in history.commits:
            base = history.commits[before]
            undone = undone_commits(history, base, head, new.state, may_overwrite=True)
        recent = islice(history.commits.line(head), _COMMITS_SEARCHED)
        if not undone and (foreign := [x for x in recent if x.parents and is_foreign(x)]):
            base = history.commits[foreign[-1].parents[0]]
            undone = undone_commits(
                history, base, head, new.state, may_overwrite=True, suspects=foreign
            )
        if not undone:
            return []
        messages = _listed([brief(record.message) for record in undone])
        return [
            f"{self.claim.name} was not checked out, and undoes changes of {messages}; if it is "
            "older than those, revert this commit and start from a checkout"
        ]

    def _error(self, holder: str) -> StaleHeadError:
        cause = f"the branch {brief(self.branch)} has moved since {holder} was checked out"
        match self.claim.kind:
            case "graph":
                advice = (
                    "check it out again and redo the edit, use Store.update, "
                    "or replace it with force=True"
                )
            case "file":
                advice = (
                    f"combine both with {MERGE}, "
                    f"or replace the branch's graph with {Option('force', True)}"
                )
            case "merged file":
                advice = f"merge that in too, and say so with {Option('force', True)}"
        return StaleHeadError(f"{self.history.name}: {cause}; {advice}")


def _was_committed(descent: Descent, ticket: Ticket) -> bool:
    """Tell whether this very graph was committed before, so that this goes back to it."""
    return any(
        descent.comes_from(each.descent) and each.descent.comes_from(descent)
        for each in list(ticket.submissions.values())
    )


def _named(records: Sequence[Record]) -> str:
    return _listed([f"{record.short_id} {brief(record.message)}" for record in records])


def _listed(commits: list[str]) -> str:
    if len(commits) > _MOST_NAMED:
        commits[_MOST_NAMED:] = [counted(len(commits) - _MOST_NAMED, "more commit")]
    return " and ".join(filter(None, [", ".join(commits[:-1]), commits[-1]]))
