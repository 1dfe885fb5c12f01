"""Committing what has no IDs of ours: a file, or a graph that was built elsewhere."""

from __future__ import annotations

import os
from dataclasses import replace

from fgraph.core.changes import Conflict, Diff, Resolver, edge_changes, sides_of
from fgraph.core.matching import Drift
from fgraph.core.messages import InvalidError, brief, counted, warn
from fgraph.core.values import to_index
from fgraph.rules import worded
from fgraph.store.commits import Commit, Record
from fgraph.store.history import Description, Hints, History, NewCommit
from fgraph.store.merge import RULES, aligned_sides, bases, make_plan, run
from fgraph.store.write import merges
from fgraph.store.write.claims import Claim, base_of
from fgraph.store.write.gate import Gate, Move, Proposal
from fgraph.store.write.guard import foreseen
from fgraph.store.write.incoming import Incoming
from fgraph.store.write.staleness import MERGE, Review, StaleHeadError
from fgraph.versions import Version, change_by_import, changes

_AS_FILES = Hints(may_guess=True)


def commit(gate: Gate, incoming: Incoming, description: Description, branch: str) -> Record:
    """Change a branch's head until it has the incoming content."""
    history = gate.history

    def propose() -> Proposal:
        with history.database.transaction():
            head = history.head(branch)
            old, rules = head and history.version(head), history.rules(head)
        version, warnings, places = incoming.onto(old, rules)
        new = NewCommit(version, description, Drift.REMATCHED)
        return Proposal(
            [Move("branch", branch, head, new)], incoming.claim, warnings, places=places
        )

    record = gate.publish(propose).heads[0]
    incoming.save_notes(branch)
    return record


def commit_and_merge(
    gate: Gate, incoming: Incoming, description: Description, branch: str, resolve: Resolver | None
) -> Commit:
    """Commit a file on the version that it was made from, and merge that into the branch."""
    history = gate.history
    with history.database.transaction():
        tip = history.head(branch)
        parent = tip and _base_of(history, incoming.claim, branch, tip)
        astray = Review(history, gate.sightings, incoming.claim, branch, tip).of_branch()
        old, rules = parent and history.version(parent), history.rules(parent)
        merging = _no_earlier_than(history, tip, description) if tip else description
    if parent is None:
        return commit(gate, incoming, description, branch).public()

    version, warnings, places = incoming.onto(old, rules)
    with history.database.transaction(write=True):
        history.resolve(parent.digest.hex())  # It may have been collected meanwhile.
        own = gate.add(branch, parent, NewCommit(version, description, Drift.REMATCHED), places)
    title = f"Merge {os.path.basename(incoming.name)} into {branch}"
    request = merges.Request(branch, resolve, merging._replace(message=title), _AS_FILES)
    try:
        head = merges.merge(gate, own.public(), request, warnings=[*astray, *warnings]).commit
    except BaseException:
        with history.database.transaction(write=True):
            if not history.commits.leads_to(own, history.refs.heads()):
                history.commits.remove(own.digest)
        raise
    incoming.claim.note_commit(own, branch)
    incoming.save_notes(branch)
    return head


def record_merge(
    gate: Gate, incoming: Incoming, revision: str, into: str, description: Description
) -> Record:
    """Make a file that was merged by hand the result of a merge."""
    history, claim = gate.history, replace(incoming.claim, kind="merged file")
    description = description.with_defaults(f"Merge {revision} into {into}")

    def propose() -> Proposal:
        with history.database.transaction():
            ours, theirs = history.required_head(into), history.resolve(revision)
            fork = bases.of_merge(history.commits, ours, theirs)
            if fork.is_up_to_date:
                raise InvalidError(f"{history.name}: {into} has all of {revision}")
            if any(revision in ticket.heads for ticket in claim.tickets.values()):
                Review(history, gate.sightings, claim, revision, theirs).refuse_if_stale()
            plan = make_plan(history, fork, aligned_sides(history, fork), _AS_FILES)
        conflicts: list[Conflict] = []

        def note(conflict: Conflict) -> str:
            conflicts.append(conflict)
            return "ours"

        merged, drift, *_, rules = run(plan, note)
        version, warnings, places = incoming.onto(merged, rules, expects_change=False)
        warnings += [f"ours was kept of the {x}" for x in conflicts if x.name == RULES]
        warnings += [*merges.warnings_if_unrelated(fork, into), *plan.warnings]
        if count := _count_others(changes(merged, version), conflicts):
            warnings.append(f"{claim.name} also changes {counted(count, 'edge')} with no conflict")
        new = NewCommit(
            version, description, drift | Drift.REMATCHED, theirs, plan.sides.additions, rules
        )
        return Proposal([Move("branch", into, ours, new)], claim, warnings, places=places)

    record = gate.publish(propose).heads[0]
    incoming.save_notes(into)
    return record


def status(gate: Gate, incoming: Incoming, branch: str) -> tuple[Version, Diff]:
    """Return the branch's head, and what a commit would change in it."""
    history = gate.history
    with history.database.transaction():
        head = history.required_head(branch)
        old = history.version(head)
        new, warnings, places = incoming.onto(old, history.rules(head), expects_change=False)
        broken = worded(foreseen(history, head, change_by_import(old, new)), places)
        warnings += [f"a commit would break {line}" for line in broken]
        try:
            review = Review(history, gate.sightings, incoming.claim, branch, head)
            doubts = review.warnings(NewCommit(new, Description(None), Drift.REMATCHED))
            warnings += [f"a commit would warn: {doubt}" for doubt in doubts]
        except StaleHeadError as error:
            warnings.append(str(error))
    for warning in warnings:
        warn(warning)
    return old, changes(old, new)


def _no_earlier_than(history: History, head: Record, description: Description) -> Description:
    """A merge with late data holds the head's too, which a date before that must not find."""
    if description.microseconds is None:
        return description
    latest = history.commits.latest_dated(head).microseconds
    return description._replace(microseconds=max(description.microseconds, latest))


def _base_of(history: History, claim: Claim, branch: str, head: Record) -> Record:
    origins = {name: base_of(history, x, branch, head) for name, x in claim.tickets.items()}
    if (base := origins.get(claim.name)) is None:
        raise InvalidError(
            f"{claim.name} was not checked out from a commit that {history.name} has, so {MERGE} "
            "has no base; commit it to a branch that starts at its base, and merge that"
        )
    if any(origin not in (None, base) for origin in origins.values()):
        raise InvalidError(
            f"{' and '.join(origins)} are of two versions, so {MERGE} has no base; check the "
            "unedited one out again at the other's version, or else both, and repeat the edits"
        )
    return base


def _count_others(diff: Diff, conflicts: list[Conflict]) -> int:
    """Count the changed edges that are in no conflict themselves, and at no node that is."""
    names = {conflict.name for conflict in conflicts}
    keys = {node: brief(key) for side in sides_of(diff) for node, key in side.keys.items()}
    count = 0
    for _, old, new in edge_changes(diff):
        a, b = (keys[to_index(end)] for end in (old or new)[:2])
        own = f"node {a}", f"node {b}", f"edge {a} -> {b}", f"edge {a} -- {b}", f"edge {b} -- {a}"
        count += names.isdisjoint(own)
    return count
