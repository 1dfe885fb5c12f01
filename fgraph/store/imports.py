"""Committing what has no IDs of ours: a file, or a graph that was built elsewhere."""

from __future__ import annotations

import os
import warnings
from collections.abc import Hashable

from fgraph.core.changes import (
    Conflict,
    Diff,
    Drift,
    Resolver,
    changed_edges,
    edge_changes,
    sides_of,
)
from fgraph.core.graphs import Ticket
from fgraph.core.messages import FGraphWarning, InvalidError, brief, counted
from fgraph.core.pages import State
from fgraph.core.values import to_index, token
from fgraph.store.captions import Caption, default_author
from fgraph.store.commits import Commit, Record
from fgraph.store.history import Entry, History
from fgraph.store.incoming import Incoming
from fgraph.store.meeting import Hints
from fgraph.store.refs import StaleHeadError
from fgraph.store.staleness import is_stale
from fgraph.store.trees import view
from fgraph.store.writer import Writer, retried
from fgraph.versions import Version, importing

_WAYS_OUT = "combine both with --merge, or replace the branch's graph with --force (force=True)"


def commit(writer: Writer, incoming: Incoming, caption: Caption, branch: str) -> Record:
    history = writer.history

    def attempt() -> Record:
        with history.database.transaction():
            head = history.head(branch)
            if not incoming.force:
                _check(writer, incoming, branch, head)
            old = head and history.version(head)
        new = incoming.onto(old)
        if head and old and incoming.is_file and not (incoming.force or incoming.tickets):
            with history.database.transaction():
                _doubt_undoing(history, incoming.name, caption, head, (old.state, new.state))
        entry = Entry(new, caption, Drift.REMATCHED)
        with history.database.transaction(write=True):
            return writer.append(branch, head, entry, incoming.tickets.get(incoming.name))

    record = retried(attempt)
    incoming.note_commit(record.digest, branch)
    return record


def commit_and_merge(
    writer: Writer, incoming: Incoming, caption: Caption, branch: str, resolve: Resolver | None
) -> Commit:
    """Commit a file on the version that it was made from, and merge that into the branch."""
    history = writer.history
    with history.database.transaction():
        parent = history.head(branch) and _base_of(history, incoming)
        old = parent and history.version(parent)
    if parent is None:
        return commit(writer, incoming, caption, branch).public()

    entry = Entry(incoming.onto(old), caption, Drift.REMATCHED)
    with history.database.transaction(write=True):
        history.refs.resolve(parent.digest.hex())  # It may have been collected meanwhile.
        own = history.add(parent, entry)
    try:
        title = caption._replace(message=f"Merge {os.path.basename(incoming.name)} into {branch}")
        head = writer.merge(own.public(), branch, resolve, title, Hints(may_guess=True)).commit
    except BaseException:
        with history.database.transaction(write=True):
            if not history.commits.leads_to(own, history.refs.heads()):
                history.commits.remove(own.digest)
        raise
    incoming.note_commit(own.digest, branch)
    return head


def record_merge(
    writer: Writer, incoming: Incoming, revision: str, into: str, caption: Caption
) -> Commit:
    """Make a file that was merged by hand the result of a merge."""
    history, conflicts = writer.history, list[Conflict]()

    def note(conflict: Conflict) -> str:
        conflicts.append(conflict)
        return "ours"

    def correct(ours: Record, theirs: Record, merged: Version) -> Version:
        heads = {into: ours}
        if any(revision in ticket.heads for ticket in incoming.tickets.values()):
            heads[revision] = theirs
        with history.database.transaction():
            advice = "merge that in too, and say so with --force"
            for branch, head in heads.items() if not incoming.force else ():
                if error := _staleness(history, incoming, branch, head, advice):
                    raise error
        version = incoming.onto(merged, expects_change=False)
        if count := _count_others(importing.changes(merged, version), conflicts):
            _warn(f"{incoming.name} also changes {counted(count, 'edge')} with no conflict")
        return version

    head = writer.merge(revision, into, note, caption, Hints(may_guess=True), correct).commit
    incoming.note_commit(bytes.fromhex(head.id), into)
    return head


def status(writer: Writer, incoming: Incoming, branch: str) -> tuple[Version, Diff]:
    """The branch's head, and what a commit would change in it."""
    history = writer.history
    with history.database.transaction():
        head = history.commits[history.refs.require("branch", branch)]
        error = _staleness(history, incoming, branch, head, f"a commit must {_WAYS_OUT}")
        if error and not incoming.is_as_checked_out():
            _warn(str(error))
        old = history.version(head)
    return old, importing.changes(old, incoming.onto(old, expects_change=False))


def _check(writer: Writer, incoming: Incoming, branch: str, head: Record | None) -> None:
    history, name = writer.history, incoming.name
    if incoming.graph is not None:
        writer.check(incoming.graph, branch, head)
    elif not incoming.is_file:
        writer.check_ticket(incoming.tickets.get(name), branch, head)
    elif error := _staleness(history, incoming, branch, head, _WAYS_OUT):
        if not incoming.is_as_checked_out():
            raise error
        _warn(f"{name} is as it was checked out, so this undoes what {branch} has gained since")
    elif head and name in incoming.tickets and (base := _origin(history, incoming.tickets[name])):
        nearest = history.commits.bases([head], base)
        if nearest not in ([head], [base]):
            _warn(f"{name} is from another branch, and lacks commits of {branch}; see --branch")


def _doubt_undoing(
    history: History, name: str, caption: Caption, head: Record, states: tuple[State, State]
) -> None:
    """A file with no note may be stale all the same. Undoing what came from others is a sign."""
    is_foreign = head.remarks.author not in (None, caption.author or default_author())
    is_pulled = len(head.parents) > 1 and bool(history.refs.fetched())
    if not (head.parents and (is_foreign or is_pulled)):
        return
    (old, new), reader = states, history.reader(head, keeping=True)
    before = view(reader, history.commits[head.parents[0]].snapshot, needs_keys=False)

    def rows(a: State, b: State) -> set[Hashable]:
        """The edges that only the first has just so."""
        records = filter(None, map(a.edge_record, changed_edges(a, b)))
        return {(frozenset((a.key(v), a.key(w))), token(x), token(y)) for v, w, x, y in records}

    added = (edge for edge in changed_edges(before, old) if edge not in before.halves)
    if any(edge not in new.halves for edge in added) or rows(before, old) & rows(new, old):
        _warn(
            f"{name} was not checked out, and undoes changes of {brief(head.message)}; if it is "
            "older than those, revert this commit and start from a checkout"
        )


def _staleness(
    history: History, incoming: Incoming, branch: str, head: Record | None, advice: str
) -> StaleHeadError | None:
    for name, ticket in incoming.tickets.items():
        if is_stale(history, ticket, branch, head):
            return StaleHeadError(
                f"{history.database.name}: the branch {brief(branch)} has moved since "
                f"{name} was checked out; {advice}"
            )
    return None


def _origin(history: History, ticket: Ticket) -> Record | None:
    """The commit whose content the ticket's holder last had."""
    origins = (*reversed(ticket.made), ticket.checked_out)
    return next((history.commits[at] for at in origins if at and at in history.commits), None)


def _base_of(history: History, incoming: Incoming) -> Record:
    origins = {name: _origin(history, ticket) for name, ticket in incoming.tickets.items()}
    if (base := origins.get(incoming.name)) is None:
        raise InvalidError(
            f"{incoming.name} was not checked out from {history.database.name}, so --merge "
            "has no base; commit it to a branch that starts at its base, and merge that"
        )
    if any(origin not in (None, base) for origin in origins.values()):
        raise InvalidError(f"{' and '.join(origins)} are of two versions, so --merge has no base")
    return base


def _count_others(diff: Diff, conflicts: list[Conflict]) -> int:
    """The changes to edges that are in no conflict themselves, and at no node that is."""
    names = {conflict.name for conflict in conflicts}
    keys = {node: brief(key) for side in sides_of(diff) for node, key in side.keys.items()}
    count = 0
    for _, old, new in edge_changes(diff):
        a, b = (keys[to_index(end)] for end in (old or new)[:2])
        own = f"node {a}", f"node {b}", f"edge {a} -> {b}", f"edge {a} -- {b}", f"edge {b} -- {a}"
        count += names.isdisjoint(own)
    return count


def _warn(message: str) -> None:
    warnings.warn(message, FGraphWarning, stacklevel=2)
