"""Undoing or repeating the change of one commit, as a merge of that commit and its parent."""

from __future__ import annotations

import warnings
from dataclasses import replace

from fgraph.core.changes import Drift, Resolver
from fgraph.core.messages import FGraphWarning, InvalidError
from fgraph.store.captions import Caption
from fgraph.store.commits import Record
from fgraph.store.history import Entry
from fgraph.store.meeting import Hints, Meeting
from fgraph.store.refs import Revision
from fgraph.store.writer import Writer, is_same, spelled, warn_of_guess


def revert(
    writer: Writer,
    revision: Revision,
    branch: str,
    resolve: Resolver | None,
    caption: Caption,
    hints: Hints,
) -> Record:
    """Merge in the commit's parent, with the commit for the base."""
    history = writer.history
    with history.database.transaction():
        head = history.commits[history.refs.require("branch", branch)]
        undone = history.refs.resolve(revision)
        if not history.commits.leads_to(undone, [head.digest]):
            cause = f"{spelled(revision)} is not in the history of {branch}"
            raise InvalidError(f"{history.database.name}: {cause}")
        parent = history.commits[undone.parents[0]] if undone.parents else None
        drifts = history.drift([undone], head), undone.remarks.drift
        meeting = Meeting(history, head, parent, [undone], drifts)
        meeting.prepare(hints)
    warn_of_guess(meeting)
    # What the commit removed may have been added again since, and must not come back twice.
    meeting.rules = replace(meeting.rules, by_content=True)
    version, drift, _ = meeting.merged(resolve)
    if is_same(version, meeting.ours):
        _warn(f"{branch} has none of the changes of {spelled(revision)} left to undo")
    caption = caption.or_else(f"Revert {undone.digest.hex()[:12]}: {undone.message}")
    return _append(writer, branch, head, Entry(version, caption, drift))


def cherry_pick(
    writer: Writer,
    revision: Revision,
    branch: str,
    resolve: Resolver | None,
    caption: Caption,
    hints: Hints,
) -> Record:
    """Merge in the commit, with its parent for the base.

    It records where the commit's IDs went, as a merge does, so a later merge doubles nothing.
    """
    history = writer.history
    with history.database.transaction():
        head = history.commits[history.refs.require("branch", branch)]
        picked = history.refs.resolve(revision)
        bases = [history.commits[parent] for parent in picked.parents[:1]]
        common = history.commits.bases(bases, head)
        drift = Drift.NONE
        for side in head, *bases:
            drift |= history.drift(common, side)
        meeting = Meeting(history, head, picked, bases, (drift, picked.remarks.drift))
        meeting.prepare(hints)
    warn_of_guess(meeting)
    version, drift, _ = meeting.merged(resolve)
    if is_same(version, meeting.ours):
        _warn(f"{branch} has all the changes of {spelled(revision)} already")
    caption = caption.or_else(picked.message, picked.remarks.author)
    return _append(writer, branch, head, Entry(version, caption, drift, None, meeting.additions))


def _append(writer: Writer, branch: str, head: Record, entry: Entry) -> Record:
    with writer.history.database.transaction(write=True):
        record = writer.history.append(branch, head, entry)
        writer.sightings.follow(branch, head, record)
    return record


def _warn(message: str) -> None:
    warnings.warn(message, FGraphWarning, stacklevel=6)
