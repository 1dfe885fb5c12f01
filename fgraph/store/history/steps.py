"""The walk over history: each commit beside its parent, and what it changed."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from fgraph.core.changes import Diff, delta, with_twin_by_key
from fgraph.core.matching import Drift, Evidence, Rules, check_key_fields, judged
from fgraph.core.pages import EMPTY, State
from fgraph.store import format1
from fgraph.store.commits import Record
from fgraph.store.history.history import History
from fgraph.store.trees import Reader, view
from fgraph.versions import Version, difference, evidence_of, merge_rules


class Hints(NamedTuple):
    """What the caller of a diff or a merge knows, beyond what the commits record."""

    edge_key: tuple[str, ...] = ()
    may_guess: bool = False  # Whether commits that record nothing are imports if they look so.

    def applied_to(self, rules: Rules) -> Rules:
        return replace(rules, by_content=True, edge_key=self.edge_key) if self.edge_key else rules


NO_HINTS = Hints()


@dataclass(frozen=True)
class Step:
    """A commit beside one of its parents, or beside the empty graph if it has none.

    Nothing is read until it is asked for, and then only the pages that are needed. Given the
    commits `between` them, the two may be any on one line of first parents.
    """

    history: History
    commit: Record
    parent: Record | None
    hints: Hints = NO_HINTS
    shared_reader: Reader | None = None
    between: Sequence[Record] = ()

    @property
    def is_from_first_parent(self) -> bool:
        return self.parent is not None and self.parent.digest == self.commit.parents[0]

    @property
    def may_shift_ids(self) -> bool:
        """Whether an ID that both states have may stand for different nodes."""
        return bool(self.commit.remarks.drift & (Drift.REUSED | Drift.RENUMBERED))

    @property
    def has_key_indexes(self) -> bool:
        """Whether `old` and `new` can find a key. If not, `with_keys` reads all the nodes."""
        return all(each.snapshot.keys for each in (self.commit, self.parent) if each)

    @cached_property
    def old(self) -> State:
        if self.parent is None:
            return EMPTY
        return view(self._reader, self.parent.snapshot, needs_keys=False)

    @cached_property
    def new(self) -> State:
        return view(self._reader, self.commit.snapshot, needs_keys=False)

    def with_keys(self, side: Record | None) -> State:
        """Return the state of the commit or of its parent, in which keys can be found."""
        return EMPTY if side is None else view(self._reader, side.snapshot)

    @cached_property
    def rules(self) -> Rules:
        """The rules that say what is the same thing in the two states."""
        if self.parent is None:
            return Rules()
        states = self.old, self.new
        return _rules(self.history, (self.parent, self.commit), states, self._commits, self.hints)

    @cached_property
    def evidence(self) -> Evidence:
        """What a matching of the two states goes by. The parent must be the first."""
        drift = drift_between(self.old, self.new, self.rules, self._commits)
        return evidence_of(*self.versions, self.rules, drift)

    @cached_property
    def versions(self) -> tuple[Version, Version]:
        """The two states, with what their files said besides."""
        history, reader = self.history, self._reader
        old = history.lazy_version(self.parent, reader, self.old) if self.parent else Version()
        return old, history.lazy_version(self.commit, reader, self.new)

    def diff(self) -> Diff:
        """Return what the commit changed from its first parent."""
        return _diff(*self.versions, self.rules, self._commits, on_one_line=True)

    @property
    def _commits(self) -> Sequence[Record]:
        return self.between or [self.commit]

    @cached_property
    def _reader(self) -> Reader:
        return self.shared_reader or self.history.reader(self.commit)


def walk(
    history: History,
    records: Iterable[Record],
    hints: Hints = NO_HINTS,
    reader: Reader | None = None,
) -> Iterator[Step]:
    """Yield each of these commits beside its first parent."""
    for record in records:
        yield Step(history, record, history.commits.first_parent(record), hints, reader)


def diff_between(
    history: History,
    ends: tuple[Record, Record],
    versions: tuple[Version, Version],
    between: Sequence[Record],
    hints: Hints,
    *,
    on_one_line: bool,
) -> Diff:
    """Compare the versions of any two commits, which are in the same IDs.

    `between` are the commits that lead to only one of the two.
    """
    states = versions[0].state, versions[1].state
    rules = _rules(history, ends, states, between, hints)
    if hints.edge_key:
        check_key_fields(hints.edge_key, states)
    return _diff(*versions, rules, between, on_one_line=on_one_line)


def _rules(
    history: History,
    ends: tuple[Record, Record],
    states: tuple[State, State],
    between: Iterable[Record],
    hints: Hints,
) -> Rules:
    before, after = map(history.provenance, ends)
    rules = hints.applied_to(merge_rules([before], before, after))
    guess = format1.guess_diff_rules(rules, between, *states) if hints.may_guess else None
    return guess or rules


def _diff(
    old: Version, new: Version, rules: Rules, between: Iterable[Record], *, on_one_line: bool
) -> Diff:
    drift = drift_between(old.state, new.state, rules, between)
    if rules.by_content or not on_one_line:
        return difference(old, new, rules, drift)
    by_id = Diff(*delta.between(old.state, new.state))
    is_rebuilt = Drift.RENUMBERED in drift
    return with_twin_by_key(by_id, difference(old, new, rules, drift)) if is_rebuilt else by_id


def drift_between(old: State, new: State, rules: Rules, between: Iterable[Record]) -> Drift:
    """Return how far the commits between two states have let their IDs drift."""
    return judged(old, new, format1.drift_under(rules, between))
