"""The plan of a merge, which holds all that history has to say, and the merge itself."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Any, Literal, NamedTuple, TypeAlias

from fgraph.core.changes import Conflict, MergeConflictError, Resolver, leave_open
from fgraph.core.graphs import Renaming
from fgraph.core.matching import Drift, Rules, check_key_fields, has_chosen_rotations
from fgraph.rules import RuleSet
from fgraph.store import format1
from fgraph.store.commits import Commit, Record
from fgraph.store.history import Hints, History, drift_between
from fgraph.store.merge import edits
from fgraph.store.merge.bases import Fork, crossings, name_of
from fgraph.store.merge.rule_sets import checked_rules, merged_rules
from fgraph.store.merge.sides import Sides
from fgraph.store.trees import view
from fgraph.versions import Version, as_declared, merge_rules, merge_versions

Rule: TypeAlias = Literal["content", "id"]


@dataclass(frozen=True)
class MergeResult:
    """The branch's head after a merge, and the IDs there of the graph that was merged in.

    If both sides added an edge between the same ends, `rule` says what became of them: "content"
    made them one edge, as after an import, and "id" kept both. Otherwise it is None.
    """

    commit: Commit
    renaming: Renaming
    rule: Rule | None = None


@dataclass(frozen=True)
class MergePlan:
    """Three versions in one set of IDs, and the rules by which to merge them."""

    base: Version
    sides: Sides
    drifts: tuple[Drift, Drift]  # Ours and theirs, from the base.
    rules: Rules
    warnings: Sequence[str]
    rule_sets: tuple[Mapping[str, Any], RuleSet, RuleSet]  # The branches' own: base, ours, theirs.


class Outcome(NamedTuple):
    """The merged version, how far its IDs have drifted from ours, and where theirs went."""

    version: Version
    drift: Drift
    renaming: Renaming
    rule: Rule | None  # If it mattered.
    rule_set: RuleSet

    def changes_nothing(self, plan: MergePlan) -> bool:
        return self.rule_set == plan.rule_sets[1] and self.version.is_same_as(plan.sides.ours)


def make_plan(history: History, fork: Fork, sides: Sides, hints: Hints) -> MergePlan:
    """Settle the rules and the base of a merge. It needs a transaction."""
    ours, theirs = sides.ours, sides.theirs
    provenances = [history.provenance(base) for base in fork.bases]
    rules, guess = merge_rules(provenances, ours.provenance, theirs.provenance), None
    if hints.may_guess:
        olds = (view(sides.reader, base.snapshot, needs_keys=False) for base in fork.bases)
        states = ours.state, sides.theirs_as_stored.state
        guess = format1.guess_merge_rules(rules, fork.commits, olds, *states)
    check_key_fields(hints.edge_key, (ours.state, theirs.state))
    rules = format1.with_placement(hints.applied_to(guess or rules), fork.commits)

    base = _virtual_base(history, sides, fork.bases, rules)
    drifts = (
        drift_between(base.state, ours.state, rules, fork.our_commits),
        drift_between(base.state, theirs.state, rules, fork.their_commits),
    )
    if not rules.by_content:
        rules = _rules_for_edits(history, fork, sides, drifts, rules)
    rule_sets = (
        _base_rules(history, fork.bases),
        history.rules(fork.ours),
        history.rules(fork.theirs),
    )
    return MergePlan(
        base, sides, drifts, rules, [format1.GUESS_WARNING] if guess else [], rule_sets
    )


def run(plan: MergePlan, resolve: Resolver | None) -> Outcome:
    """Merge. It needs no transaction, so a resolver may be slow, or use the store."""
    sides, (base, ours, theirs) = plan.sides, plan.rule_sets
    conflicts: list[Conflict] = []
    with _noting(conflicts):
        plain = merged_rules(base, ours.plain, theirs.plain, resolve)
    with _noting(conflicts):
        version, aligned = merge_versions(
            plan.base, sides.ours, sides.theirs, plan.drifts, plan.rules, resolve, lineage=True
        )
    if conflicts:
        raise MergeConflictError(conflicts)
    rule_set = ours if plain == ours.plain else checked_rules(plain)
    version = as_declared(version, rule_set, since=sides.ours if rule_set is ours else None)
    moves = aligned.their_moves
    drift = aligned.drift | (Drift.REMATCHED if moves.halves else Drift.NONE)
    renaming = Renaming(sides.their_ids, *sides.their_moves.then(moves))
    rule: Rule = "content" if plan.rules.by_content else "id"
    return Outcome(version, drift, renaming, rule if aligned.both_added else None, rule_set)


@contextmanager
def _noting(conflicts: list[Conflict]) -> Iterator[None]:
    try:
        yield
    except MergeConflictError as error:
        conflicts += error.conflicts


def _rules_for_edits(
    history: History, fork: Fork, sides: Sides, drifts: tuple[Drift, Drift], rules: Rules
) -> Rules:
    """Complete the rules for a history with no import, from how its commits were made."""
    ours, theirs = drifts
    # Graphs that were built afresh say what there is, and not what was done.
    are_rebuilt = Drift.RENUMBERED in ours & theirs and Drift.BY_HAND not in ours | theirs
    # What a reverted commit removed may have been added again, and must not come back twice.
    by_content = (are_rebuilt and bool(fork.bases)) or fork.kind == "revert"
    is_ordered = Drift.RENUMBERED not in theirs or has_chosen_rotations(
        sides.theirs_as_stored.state
    )
    picked = edits.picked_ends(history, fork)
    rules = replace(rules, by_content=by_content, rotations=is_ordered, shared_ends=picked)
    if fork.kind == "merge" and fork.bases and not by_content:
        return replace(rules, meant_order=edits.reorderings(history, fork))
    return rules


def _virtual_base(history: History, sides: Sides, bases: Sequence[Record], rules: Rules) -> Version:
    """Return the version to merge against. Several bases are merged first, as in git."""
    merged: dict[tuple[bytes, ...], Version] = {(): Version()}

    def version_of(records: Sequence[Record]) -> Version:
        if name_of(records) not in merged:  # Then it is a single commit.
            merged[name_of(records)] = sides.base_in_our_ids(history, records[0])
        return merged[name_of(records)]

    for records, lower in crossings(history.commits, bases):
        between = [each for base in records for each in history.commits.since(lower, base)]
        drift = format1.drift_under(rules, between)
        merged[name_of(records)] = merge_versions(
            version_of(lower),
            version_of(records[:-1]),
            version_of(records[-1:]),
            (drift, drift),
            format1.with_placement(rules, between),
            leave_open,
            lineage=True,
        ).version
    return version_of(bases)


def _base_rules(history: History, bases: Sequence[Record]) -> Mapping[str, Any]:
    """Return the rules to merge against, from several bases in the same way."""
    if len({base.remarks.rules for base in bases}) < 2:
        return history.rules(bases[0] if bases else None).plain
    lower = _base_rules(history, history.commits.bases(bases[:-1], bases[-1]))
    sides = _base_rules(history, bases[:-1]), history.rules(bases[-1]).plain
    return merged_rules(lower, *sides, leave_open)
