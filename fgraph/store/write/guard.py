"""Checking that a branch keeps its rules when it moves.

Invariant: a branch's head keeps its own rules, unless it is marked as having skipped them. So the
next head is checked only where it differs, or whole if the rules are new or were skipped.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator
from functools import cached_property

from fgraph.core.changes import Diff, delta
from fgraph.core.matching import Drift
from fgraph.core.messages import Option, brief
from fgraph.core.pages import State
from fgraph.rules import Breach, GuardError, Places, RuleSet, worded
from fgraph.store.commits import Record
from fgraph.store.history import History, Step
from fgraph.store.merge import aligned
from fgraph.versions import Allowance, Change, Version, are_judged_alike, version_breaches


class Arrival:
    """An arrival is the move of a branch to a later commit, which the store has already.

    If the new commit's graph is in memory, giving its `state` saves reading that again.
    """

    def __init__(
        self, history: History, old: Record | None, new: Record, state: State | None = None
    ) -> None:
        self._history, self._old, self._new = history, old, new
        self._step, self._state = Step(history, new, old), state

    def check(self, branch: str, rules: RuleSet, places: Places | None = None) -> None:
        """Raise `GuardError` if the move breaks some rules."""
        if rules and (lines := worded(self._breaches(rules), places)):
            cause = f"the rules of {brief(branch)} would be broken, so it stays as it was"
            may_merge_by_hand = self._new.is_merge and self._state is not None and places is None
            raise GuardError(
                f"{self._history.name}: {cause}; {self._advice(rules, may_merge_by_hand)}", lines
            )

    def only_sets_rules(self) -> bool:
        """Tell whether each new commit sets the rules, and changes no more than types of cells."""
        commits = self._history.commits
        return self._old is not None and all(
            len(x.parents) == 1
            and x.remarks.drift == Drift.NONE
            and x.remarks.rules != commits[x.parents[0]].remarks.rules
            for x in commits.since([self._old], self._new)
        )

    def _advice(self, rules: RuleSet, may_merge_by_hand: bool) -> str:
        skip = Option("skip_rules", True)
        old_rules, new_rules = map(self._history.rules, (self._old, self._new))
        if rules != new_rules:
            return f"push a change of rules by itself first, or use {skip}"
        if may_merge_by_hand:
            result = Option("result", command="store merge")
            return f"finish the merge by hand with {result}, or use {skip}"
        if rules != old_rules:
            return f"mend the graph first, or use {skip}"
        if self._old and self._old.remarks.skipped_rules:
            return f"what its head skipped counts too, unless you use {skip} again"
        return f"{skip} lets it through"

    def _breaches(self, rules: RuleSet) -> Iterator[Breach]:
        old, new = self._step.versions
        is_sound = is_known_to_keep(self._history, self._old, rules)
        diff = diff_if_sound(old, new) if is_sound else None
        yield from version_breaches(rules, new._replace(state=self._state or new.state), diff)
        if self._old is None or not rules.limits_changes:
            return
        if found := list(self._change.breaches(rules)):
            allowance = self._allowance(rules)
            yield from self._change.breaches(rules, allowance) if any(allowance) else found

    @cached_property
    def _change(self) -> Change:
        return _change_in(self._step)

    def _allowance(self, rules: RuleSet) -> Allowance:
        """A merge or a pull may bring in at once what several commits have each rightly done."""
        assert self._old
        removed, keys = 0, set[Hashable]()
        for record in self._history.commits.since([self._old], self._new):
            if len(record.parents) == 1:
                change = _change_in(
                    Step(self._history, record, self._history.commits[record.parents[0]])
                )
                broken = {breach.rule for breach in change.breaches(rules)}
                removed += 0 if "max_removed" in broken else change.removed()
                keys |= set() if "known_nodes" in broken else change.new_keys()
        return Allowance(removed, keys)


def _change_in(step: Step) -> Change:
    if step.is_from_first_parent:
        return Change(*step.versions, step.evidence)
    return Change(*aligned(step)[:3])


def is_known_to_keep(history: History, head: Record | None, rules: RuleSet) -> bool:
    return head is not None and not head.remarks.skipped_rules and history.rules(head) == rules


def diff_if_sound(old: Version, new: Version) -> Diff | None:
    """Return the diff by ID, if it is all that needs a check once `old` has passed."""
    return Diff(*delta.between(old.state, new.state)) if are_judged_alike(old, new) else None


def foreseen(history: History, head: Record, change: Change) -> Iterable[Breach]:
    """Yield what a commit of a change in memory would break."""
    rules = history.rules(head)
    if rules:
        is_sound = is_known_to_keep(history, head, rules)
        diff = diff_if_sound(change.old, change.new) if is_sound else None
        yield from version_breaches(rules, change.new, diff)
        yield from change.breaches(rules)
