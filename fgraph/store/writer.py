"""Everything that moves a branch.

The work is done outside the write lock. If the branch has moved by then, it is done again.
"""

from __future__ import annotations

import warnings
from collections.abc import Callable
from contextlib import suppress
from typing import Any, NamedTuple, TypeVar

from fgraph.core.changes import Drift, Resolver
from fgraph.core.graphs import AnyGraph, Graph, Ticket, as_graph, graph_of, state_of, ticket_of
from fgraph.core.messages import FGraphWarning, InvalidError, brief
from fgraph.store.captions import Caption
from fgraph.store.commits import Commit, Record
from fgraph.store.history import Entry, History
from fgraph.store.meeting import Hints, Meeting, MergeResult
from fgraph.store.refs import HeadMovedError, Revision, StaleHeadError
from fgraph.store.staleness import Sightings, drift_of, is_stale
from fgraph.store.trees import view
from fgraph.versions import Version

T = TypeVar("T")
Correction = Callable[[Record, Record, Version], Version]  # From ours, theirs, and their merge.


class _Plan(NamedTuple):
    ours: Record
    theirs: Record
    meeting: Meeting
    is_unrelated: bool
    is_up_to_date: bool
    is_fast_forward: bool
    has_only_merges: bool  # Theirs is ours, and then nothing but merges.


def retried(attempt: Callable[[], T]) -> T:
    while True:
        with suppress(HeadMovedError):
            return attempt()


class Writer:
    def __init__(self, history: History) -> None:
        self.history = history
        self.sightings = Sightings()

    def ticketed(self, record: Record, lazy: bool = False) -> Graph[Any, Any]:
        """A commit's graph, which knows where the branches stand now. Needs a transaction."""
        history, snapshot = self.history, record.snapshot
        state = view(history.reader(record), snapshot) if lazy else history.snapshots.load(snapshot)
        return graph_of(state, Ticket(state, record.digest, history.refs.all("branch")))

    def check(self, graph: Graph[Any, Any], branch: str, head: Record | None) -> None:
        """Refuse to commit a graph over work that it has not seen. Needs a transaction."""
        ticket = ticket_of(graph)
        # Committing a checkout as it is goes back to it, and that is meant to undo things.
        self.check_ticket(None if ticket.is_unedited(state_of(graph)) else ticket, branch, head)

    def check_ticket(self, ticket: Ticket | None, branch: str, head: Record | None) -> None:
        stale = None if ticket is None else is_stale(self.history, ticket, branch, head)
        if self.sightings.has_missed(branch, head) if stale is None else stale:
            raise StaleHeadError(
                f"{self.history.database.name}: the branch {brief(branch)} has moved since it was "
                "checked out; check it out again and redo the edit, use Store.update, or replace "
                "it with force=True"
            )

    def append(
        self, branch: str, head: Record | None, entry: Entry, ticket: Ticket | None
    ) -> Record:
        """Commit, and move the ticket on. Needs a write transaction."""
        record = self.history.append(branch, head, entry)
        self.sightings.note(branch, head, record)
        if ticket is not None:
            ticket.made[record.digest] = branch
        return record

    def commit(self, graph: Graph[Any, Any], caption: Caption, branch: str, force: bool) -> Record:
        with self.history.database.transaction(write=True):
            head = self.history.head(branch)
            if not force:
                self.check(graph, branch, head)
            return self._put(graph, caption, branch, head)

    def update(
        self, edit: Callable[[Graph[Any, Any]], AnyGraph], caption: Caption, branch: str, lazy: bool
    ) -> Record:
        def attempt() -> Record:
            with self.history.database.transaction():
                head = self.history.head(branch)
                old = self.ticketed(head, lazy) if head else Graph()
            new = as_graph(edit(old))
            with self.history.database.transaction(write=True):
                return self._put(new, caption, branch, head)

        return retried(attempt)

    def merge(
        self,
        revision: Revision,
        into: str,
        resolve: Resolver | None,
        caption: Caption,
        hints: Hints,
        correct: Correction | None = None,
    ) -> MergeResult:
        caption = caption.or_else(f"Merge {spelled(revision)} into {into}")
        return retried(lambda: self._merge(revision, into, resolve, caption, hints, correct))

    def reset(self, revision: Revision, branch: str) -> Record:
        """Returns the old head."""
        history = self.history
        with history.database.transaction(write=True):
            old = history.commits[history.refs.require("branch", branch)]
            new = history.refs.resolve(revision)
            history.refs.move(branch, old.digest, new.digest)
            history.refs.note_reset(branch)
            self.sightings.follow(branch, old, new)
        return old

    def _put(
        self, graph: Graph[Any, Any], caption: Caption, branch: str, head: Record | None
    ) -> Record:
        drift = drift_of(self.history.commits, ticket_of(graph), state_of(graph), head)
        return self.append(branch, head, Entry(state_of(graph), caption, drift), ticket_of(graph))

    def _merge(
        self,
        revision: Revision,
        into: str,
        resolve: Resolver | None,
        caption: Caption,
        hints: Hints,
        correct: Correction | None,
    ) -> MergeResult:
        plan = self._plan(revision, into, hints, may_fast_forward=correct is None)
        ours, theirs, meeting = plan.ours, plan.theirs, plan.meeting
        if plan.is_fast_forward:
            return MergeResult(self._advance(into, plan, None), meeting.unmoved())
        if plan.is_up_to_date and correct:
            name = self.history.database.name
            raise InvalidError(f"{name}: {into} has all of {spelled(revision)}")
        if plan.is_unrelated:
            _warn(f"{into} shares no history with what is merged, so both keep all their edges")
        if not plan.is_up_to_date:
            warn_of_guess(meeting)

        version, drift, renaming = meeting.merged(resolve)
        if correct:
            version, drift = correct(ours, theirs, version), drift | Drift.REMATCHED
        # Recording that they merged us would make merging to and fro endless.
        if plan.is_up_to_date or (plan.has_only_merges and is_same(version, meeting.ours)):
            return MergeResult(ours.public(), renaming)
        entry = Entry(version, caption, drift, theirs, meeting.additions)
        return MergeResult(self._advance(into, plan, entry), renaming)

    def _plan(self, revision: Revision, into: str, hints: Hints, may_fast_forward: bool) -> _Plan:
        history, commits = self.history, self.history.commits
        with history.database.transaction():
            ours = commits[history.refs.require("branch", into)]
            theirs = history.refs.resolve(revision)
            bases = commits.bases([ours], theirs)
            drifts = history.drift(bases, ours), history.drift(bases, theirs)
            meeting = Meeting(history, ours, theirs, bases, drifts)
            is_behind = bases == [ours] and ours != theirs
            keeps_ids = meeting.keeps_our_ids or (hints.is_pull and meeting.hides_ids)
            plan = _Plan(
                ours,
                theirs,
                meeting,
                is_unrelated=not bases,
                is_up_to_date=bases == [theirs],
                is_fast_forward=is_behind and may_fast_forward and keeps_ids,
                has_only_merges=is_behind
                and all(len(record.parents) > 1 for record in commits.since(bases, theirs)),
            )
            if not plan.is_fast_forward:
                meeting.prepare(hints)
                meeting.heed_reorderings()
        return plan

    def _advance(self, branch: str, plan: _Plan, entry: Entry | None) -> Commit:
        """Move the branch to a merge commit, or with none to theirs."""
        history = self.history
        with history.database.transaction(write=True):
            head = history.refs.resolve(plan.theirs.digest.hex())  # It may have been collected.
            if entry is None:
                history.refs.move(branch, plan.ours.digest, head.digest)
            else:
                head = history.append(branch, plan.ours, entry)
            self.sightings.follow(branch, plan.ours, head)
        return head.public()


def spelled(revision: Revision) -> str:
    return revision if isinstance(revision, str) else revision.id


def is_same(a: Version, b: Version) -> bool:
    return a[1:] == b[1:] and graph_of(a.state) == graph_of(b.state)


def warn_of_guess(meeting: Meeting) -> None:
    if meeting.is_guessed:
        _warn("these commits do not say how they were made, and were merged as imported files")


def _warn(message: str) -> None:
    warnings.warn(message, FGraphWarning, stacklevel=7)
