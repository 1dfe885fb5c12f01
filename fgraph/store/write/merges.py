"""Merge, revert and cherry-pick: find the bases, make a plan, run it, and publish the outcome."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from fgraph.core.changes import Resolver
from fgraph.core.graphs import Renaming
from fgraph.core.messages import InvalidError
from fgraph.store.commits import Record
from fgraph.store.history import Description, Hints, NewCommit, Revision, spelled
from fgraph.store.merge import Fork, MergeResult, Rule, aligned_sides, bases, make_plan, run
from fgraph.store.write.gate import Gate, Move, Proposal


class Request(NamedTuple):
    """What a caller asks of a merge, a revert or a cherry-pick."""

    branch: str  # The one that is to change.
    resolve: Resolver | None
    description: Description
    hints: Hints


@dataclass(frozen=True, kw_only=True)
class _MergeProposal(Proposal):
    ours: Record
    renaming: Renaming
    rule: Rule | None = None


def merge(
    gate: Gate,
    revision: Revision,
    request: Request,
    *,
    is_pull: bool = False,
    warnings: Sequence[str] = (),
) -> MergeResult:
    """Bring a revision's changes into a branch. `warnings` are given if that succeeds."""
    history, into = gate.history, request.branch
    description = request.description.with_defaults(f"Merge {spelled(revision)} into {into}")

    def propose() -> _MergeProposal:
        with history.database.transaction():
            ours, theirs = history.required_head(into), history.resolve(revision)
            fork = bases.of_merge(history.commits, ours, theirs)
            sides = aligned_sides(history, fork)
            if fork.is_behind and (sides.keeps_our_ids or (is_pull and sides.hide_their_ids)):
                forward = Move("branch", into, ours, theirs)
                return _MergeProposal(
                    [forward],
                    warnings=warnings,
                    is_arrival=is_pull,
                    keeps_rules_of=() if description.skips_rules else ["new"],
                    ours=ours,
                    renaming=sides.unmoved(),
                )
            plan = make_plan(history, fork, sides, request.hints)
        version, drift, renaming, rule, rules = outcome = run(plan, request.resolve)

        # Recording that they merged us would make merging to and fro endless.
        only_merged_us = fork.is_behind and all(each.is_merge for each in fork.their_commits)
        if fork.is_up_to_date or (only_merged_us and outcome.changes_nothing(plan)):
            return _MergeProposal(warnings=warnings, ours=ours, renaming=renaming)
        new = NewCommit(version, description, drift, theirs, sides.additions, rules)
        return _MergeProposal(
            [Move("branch", into, ours, new)],
            warnings=[*warnings, *warnings_if_unrelated(fork, into), *plan.warnings],
            is_arrival=is_pull,
            ours=ours,
            renaming=renaming,
            rule=rule,
        )

    published = gate.publish(propose)
    head = published.heads[0] if published.heads else published.proposal.ours
    return MergeResult(head.public(), published.proposal.renaming, published.proposal.rule)


def warnings_if_unrelated(fork: Fork, into: str) -> list[str]:
    if fork.bases:
        return []
    return [f"{into} shares no history with what is merged, so both keep all their edges"]


def revert(gate: Gate, revision: Revision, request: Request) -> Record:
    """Undo what one commit changed from its first parent."""
    history, branch = gate.history, request.branch

    def propose() -> Proposal:
        with history.database.transaction():
            head, undone = history.required_head(branch), history.resolve(revision)
            if not history.commits.leads_to(undone, [head.digest]):
                cause = f"{spelled(revision)} is not in the history of {branch}"
                raise InvalidError(f"{history.name}: {cause}")
            fork = bases.of_revert(history.commits, head, undone)
            plan = make_plan(history, fork, aligned_sides(history, fork), request.hints)
        version, drift, *_, rules = outcome = run(plan, request.resolve)

        warnings = list(plan.warnings)
        if outcome.changes_nothing(plan):
            warnings.append(f"{branch} has none of the changes of {spelled(revision)} left to undo")
        said = request.description.with_defaults(f"Revert {undone.short_id}: {undone.message}")
        new = NewCommit(version, said, drift, rules=rules)
        return Proposal([Move("branch", branch, head, new)], warnings=warnings)

    return gate.publish(propose).heads[0]


def cherry_pick(gate: Gate, revision: Revision, request: Request) -> Record:
    """Repeat what one commit changed from its first parent.

    It records where the commit's IDs went, as a merge does, so a later merge doubles nothing.
    """
    history, branch = gate.history, request.branch

    def propose() -> Proposal:
        with history.database.transaction():
            head, picked = history.required_head(branch), history.resolve(revision)
            fork = bases.of_cherry_pick(history.commits, head, picked)
            plan = make_plan(history, fork, aligned_sides(history, fork), request.hints)
        version, drift, *_, rules = outcome = run(plan, request.resolve)

        warnings = list(plan.warnings)
        if outcome.changes_nothing(plan):
            warnings.append(f"{branch} has all the changes of {spelled(revision)} already")
        said = request.description.with_defaults(picked.message, picked.remarks.author)
        new = NewCommit(version, said, drift, additions=plan.sides.additions, rules=rules)
        return Proposal([Move("branch", branch, head, new)], warnings=warnings)

    return gate.publish(propose).heads[0]
