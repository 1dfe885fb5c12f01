"""Bringing commits into one set of IDs, to compare them, merge them or undo one."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache, partial
from typing import NamedTuple

from fgraph.core.changes import (
    Diff,
    Drift,
    Resolver,
    Rules,
    check_key_fields,
    compared,
    delta,
    has_chosen_rotations,
    judged,
    leave_open,
)
from fgraph.core.graphs import Renaming
from fgraph.core.pages import EMPTY
from fgraph.store import intentions
from fgraph.store.commits import Commit, Record
from fgraph.store.history import History
from fgraph.store.lineage import Aligner, BelowFloorError, Lineage
from fgraph.store.trees import view
from fgraph.versions import Version, guessing, merge_rules, merge_versions


@dataclass(frozen=True)
class MergeResult:
    """The branch's head after a merge, and the IDs there of the graph that was merged in."""

    commit: Commit
    renaming: Renaming


class Hints(NamedTuple):
    """What the caller knows beyond what the commits record."""

    edge_key: tuple[str, ...] = ()
    may_guess: bool = False  # Whether commits of format 1 are imports if they look like some.
    is_pull: bool = False


class Outcome(NamedTuple):
    version: Version
    drift: Drift  # From ours.
    renaming: Renaming


class Meeting:
    """Two commits and their bases, renumbered by lineage into the IDs of `ours`.

    It reads the pages in which they differ, and the commits since their lines parted. Make it in
    a transaction. `merged` needs none, so a resolver may be slow, or use the store.
    """

    def __init__(
        self,
        history: History,
        ours: Record,
        theirs: Record | None,
        bases: Sequence[Record],
        drifts: tuple[Drift, Drift],
    ) -> None:
        """`drifts` are each side's from the bases. No commit stands for the empty graph."""
        self._history, self._bases, self._drifts = history, bases, drifts
        self._heads = [*filter(None, (ours, theirs))]
        records = [*self._heads, *self._all_bases(bases)]
        self._reader = reader = history.reader(*records, keeping=True)
        self._original = history.stored_version(theirs, reader) if theirs else Version()
        self._their_ids = history.presences(theirs) if theirs else EMPTY
        self.ours = history.stored_version(ours, reader)
        try:
            self._align(ours, theirs, records, history.commits.fork(records) if theirs else None)
        except BelowFloorError:
            self._align(ours, theirs, records, None)

    def _align(
        self, ours: Record, theirs: Record | None, records: list[Record], floor: Record | None
    ) -> None:
        commits = self._history.commits
        self._lineages = {record.digest: Lineage(commits, record, floor) for record in records}
        our_lineage = self._lineages[ours.digest]
        their_lineage = self._lineages[theirs.digest] if theirs else Lineage(commits, None, None)
        self.keeps_our_ids = our_lineage.is_kept_by(their_lineage)
        self._aligner = aligner = Aligner(our_lineage.copy(), self.ours.state, their_lineage)
        if Drift.RENUMBERED not in self._drifts[0] | self._drifts[1]:
            aligner.join(their_lineage, self._original.state)
        self._moves = aligner.moves(their_lineage, self._original.state)
        self.theirs = self._in_our_ids(self._original, their_lineage)
        self.additions = aligner.additions()

    @property
    def hides_ids(self) -> bool:
        """Whether both sides are imports with a key for each node, whose IDs nobody has chosen."""
        return all(
            side.provenance and side.state.keys.count == side.state.nodes.count
            for side in (self.ours, self._original)
        )

    def prepare(self, hints: Hints) -> None:
        """Read the base, and settle the rules. This is the last step that needs a transaction."""
        history, sides = self._history, (self.ours, self.theirs)
        provenances = [history.provenance(base) for base in self._bases]
        rules = merge_rules(provenances, self.ours.provenance, self.theirs.provenance)
        drift = self._drifts[0] | self._drifts[1]
        self.is_guessed = False
        if hints.may_guess and Drift.UNRECORDED in drift and not rules.by_content:
            olds = [view(self._reader, base.snapshot, needs_keys=False) for base in self._bases]
            guess = guessing.merge_rules(olds, self.ours.state, self._original.state)
            self.is_guessed, rules = guess is not None, guess or rules
        if hints.edge_key:
            check_key_fields(hints.edge_key, (side.state for side in sides))
            rules = replace(rules, by_content=True, edge_key=hints.edge_key)
        self._drifts = _doubted(self._drifts[0], rules), _doubted(self._drifts[1], rules)
        self._base = self._virtual_base(self._bases, rules)
        ours, theirs = (
            judged(self._base.state, side.state, drift) for side, drift in zip(sides, self._drifts)
        )
        self._drifts = ours, theirs
        if not rules.by_content:
            # Graphs that were built afresh say what there is, and not what was done.
            is_rebuilt = Drift.RENUMBERED in ours & theirs and Drift.BY_HAND not in ours | theirs
            is_ordered = Drift.RENUMBERED not in theirs or has_chosen_rotations(
                self._original.state
            )
            rules = replace(
                rules,
                by_content=is_rebuilt and bool(self._bases),
                rotations=is_ordered,
                picked=intentions.picked_ends(history, self._bases, self._heads),
            )
        self.rules = rules

    def heed_reorderings(self) -> None:
        """For two branches. A side disputes an order only if one of its edits changed that."""
        if self._bases and not self.rules.by_content:
            oldest = min(self._all_bases(self._bases), key=lambda record: record.rank)
            found = cache(partial(intentions.reordered_keys, self._history, oldest))

            def meant_order(keys: set[Hashable]) -> tuple[bool, bool]:
                ours, theirs = (x is None or bool(x & keys) for x in map(found, self._heads))
                return ours, theirs

            self.rules = replace(self.rules, meant_order=meant_order)

    def merged(self, resolve: Resolver | None) -> Outcome:
        version, aligned = merge_versions(
            self._base, self.ours, self.theirs, self._drifts, self.rules, resolve, lineage=True
        )
        moves = aligned.their_moves
        drift = aligned.drift | (Drift.REMATCHED if moves.halves else Drift.NONE)
        return Outcome(version, drift, Renaming(self._their_ids, *self._moves.then(moves)))

    def unmoved(self) -> Renaming:
        """That of a fast-forward."""
        return Renaming(self._their_ids, {}, {})

    def _all_bases(self, bases: Sequence[Record]) -> Iterator[Record]:
        """Those that `_virtual_base` will read."""
        for at, record in enumerate(bases):
            yield record
            if at:
                yield from self._all_bases(self._history.commits.bases(bases[:at], record))

    def _in_our_ids(self, version: Version, lineage: Lineage) -> Version:
        version = version.renumbered(self._aligner.moves(lineage, version.state))
        return version._replace(state=self._aligner.reserved(version.state))

    def _virtual_base(self, bases: Sequence[Record], rules: Rules) -> Version:
        """The graph to merge against. Several bases are merged first, as in git."""
        history, merged = self._history, Version()
        for at, record in enumerate(bases):
            version = history.stored_version(record, self._reader)
            version = self._in_our_ids(version, self._lineages[record.digest])
            if at:
                lower = history.commits.bases(bases[:at], record)
                drift = Drift.NONE
                for each in bases[: at + 1]:
                    drift |= _doubted(history.drift(lower, each), rules)
                below = self._virtual_base(lower, rules)
                version = merge_versions(
                    below, merged, version, (drift, drift), rules, leave_open, lineage=True
                ).version
            merged = version
        return merged


def _doubted(drift: Drift, rules: Rules) -> Drift:
    """Among imports, a commit that records nothing may be one too."""
    return drift | Drift.REMATCHED if rules.by_content and Drift.UNRECORDED in drift else drift


def difference(history: History, old: Record, new: Record, hints: Hints) -> Diff:
    """This reads only the pages that differ."""
    rules = merge_rules([history.provenance(old)], history.provenance(old), history.provenance(new))
    if hints.edge_key:
        rules = replace(rules, by_content=True, edge_key=hints.edge_key)
    on_one_line = history.commits.on_one_line(old, new)
    reader = history.reader(old, new, keeping=True)
    a, b = (view(reader, record.snapshot, needs_keys=False) for record in (old, new))
    if on_one_line and not (rules.by_content or hints.may_guess):
        return Diff(*delta.between(a, b))

    bases = history.commits.bases([old], new)
    drift = history.drift(bases, old) | history.drift(bases, new)
    if not on_one_line:
        meeting = Meeting(history, old, new, bases, (drift, drift))
        a, b = meeting.ours.state, meeting.theirs.state
    if hints.may_guess and Drift.UNRECORDED in drift and not rules.by_content:
        rules = guessing.diff_rules(a, b) or rules
    if on_one_line and not rules.by_content:
        return Diff(*delta.between(a, b))
    if hints.edge_key:
        check_key_fields(hints.edge_key, (a, b))
    return compared(a, b, rules, judged(a, b, _doubted(drift, rules)))
