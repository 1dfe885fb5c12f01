"""Writing the commits of a plan into the new store."""

from __future__ import annotations

import os
from collections.abc import Mapping
from typing import NamedTuple

from fgraph.core.changes import synced
from fgraph.core.graphs import as_graph, graph_of, state_of, ticket_of
from fgraph.core.listing import to_listing
from fgraph.core.matching import Drift, Rules
from fgraph.core.pages import EMPTY, State
from fgraph.rules import RuleSet
from fgraph.store.commits import Additions, Record, Replacement
from fgraph.store.history import ANONYMOUS, Description, History, NewCommit
from fgraph.store.merge import aligned_sides, bases
from fgraph.store.rewrite.choices import Choices, Edit
from fgraph.store.rewrite.mentions import Mentions
from fgraph.store.rewrite.origins import Origins
from fgraph.store.rewrite.plan import Entry
from fgraph.store.rewrite.selection import Past
from fgraph.store.write import diff_if_sound, is_known_to_keep
from fgraph.versions import (
    EDGES,
    NODES,
    Eraser,
    Version,
    fitting_notes,
    version_breaches,
    without_lost_columns,
)


class _Written(NamedTuple):
    record: Record
    # Whether an edit has issued IDs in it or an ancestor, so that the old lineage no longer holds.
    has_new_ids: bool
    is_broken: bool  # Whether it may break its rules only since its edit.


class Replay:
    """A replay needs a transaction of the source, and a write transaction of the target."""

    def __init__(
        self,
        source: History,
        target: History,
        past: Past,
        choices: Choices,
        erasers: Mapping[bytes, Eraser],
        mentions: Mentions | None,
    ) -> None:
        self._source, self._target, self._choices = source, target, choices
        self._erasers, self._mentions = erasers, mentions
        self._old_reader, self._new_reader = source.walking_reader(), target.walking_reader()
        self._origins = Origins(source.commits, past)
        self._tips = {*past.branches.values(), *past.tags.values()}
        self._replacement = _replacement_of(source)
        self._written: dict[bytes, _Written] = {}
        self.broken: dict[bytes, str] = {}  # The rule that a tip breaks only since its edit.
        self.has_new_ids = False

    def __getitem__(self, old: bytes) -> Record:
        return self._written[old].record

    def write(self, entry: Entry) -> None:
        record, parents = entry.record, [self._written[x.digest] for x in entry.parents]
        first, second = [*(parent.record for parent in parents), None, None][:2]
        before = self._target.lazy_version(first, self._new_reader) if first else None
        edit = self._choices.edit
        version = self._edited(entry, edit) if edit else self._erased(entry, before)
        has_new_ids = bool(edit and _has_grown(version.state, record))
        has_new_ids |= any(parent.has_new_ids for parent in parents)
        drift, additions = entry.drift, self._origins.additions_for(entry)
        if has_new_ids:
            drift, self.has_new_ids = drift | Drift.RENUMBERED, True
            version, additions = self._with_fresh_lineage(version, first, second)

        rules = self._erasers[record.digest].rules(self._source.rules(record))
        is_broken = self._is_broken(entry, version, rules, before, parents[0] if parents else None)
        skips = is_broken or record.remarks.skipped_rules
        signed = Description(
            record.message, record.remarks.author or ANONYMOUS, record.microseconds, skips
        )
        replaces = None if parents else self._replacement
        is_pick = record.is_cherry_pick and entry.absorbed == [record]
        is_condensed = additions is not None and second is None and not is_pick
        commit = NewCommit(version, signed, drift, second, additions, rules, replaces, is_condensed)
        new = self._target.add(first, commit)
        self._written[record.digest] = _Written(new, has_new_ids, is_broken)
        self._origins.note(entry, new)
        if self._mentions:
            self._mentions.read_commit(new, before.state if before else EMPTY, version, rules)

    def _erased(self, entry: Entry, before: Version | None) -> Version:
        """Return a commit's version without what is dropped, if possible from its new parent's."""
        source, eraser = self._source, self._erasers[entry.record.digest]
        version = source.lazy_version(entry.record, self._old_reader)
        provenance = eraser.provenance(version.provenance)
        if before and Drift.RENUMBERED not in entry.drift:
            old = source.lazy_version(entry.parents[0], self._old_reader)
            earlier = self._erasers[entry.parents[0].digest]
            if state := eraser.next_state(before.state, old, version, earlier):
                has_notes = old.notes.rows.count or version.notes.rows.count
                rows = {
                    kind: {
                        *old.notes.differing(version.notes, kind.number),
                        *kind.changed(before.state, state),
                    }
                    for kind in (NODES, EDGES)
                    if has_notes
                }
                notes = fitting_notes(version, state, rows, before.notes) if rows else before.notes
                return Version(state, provenance, notes)
        version = source.version(entry.record)
        state = eraser.whole(version)
        return Version(state, provenance, fitting_notes(version, state))

    def _edited(self, entry: Entry, edit: Edit) -> Version:
        """Apply a user's edit. A graph that it builds afresh gets the IDs of the given one."""
        version, eraser = self._source.version(entry.record), self._erasers[entry.record.digest]
        given = graph_of(eraser.whole(version))
        result = as_graph(edit(given))
        state = state_of(result)
        if ticket_of(result) is not ticket_of(given):
            state = synced(state_of(given), to_listing(state), Rules()).state
        provenance = without_lost_columns(
            eraser.provenance(version.provenance), state_of(given), state
        )
        return Version(state, provenance, fitting_notes(version, state))

    def _with_fresh_lineage(
        self, version: Version, first: Record | None, second: Record | None
    ) -> tuple[Version, Additions | None]:
        """Make room for the second parent's IDs, as a merge of the two new parents would."""
        if first is None or second is None:
            return version, None
        sides = aligned_sides(self._target, bases.of_merge(self._target.commits, first, second))
        state = sides.aligner.reserved(version.state)
        return version._replace(state=state), sides.additions._replace(aliases=())

    def _is_broken(
        self,
        entry: Entry,
        version: Version,
        rules: RuleSet,
        before: Version | None,
        parent: _Written | None,
    ) -> bool:
        """Tell whether the edit may break the rules. Once it does, only tips are looked at."""
        digest = entry.record.digest
        if not (rules and self._choices.changes_graphs) or entry.record.remarks.skipped_rules:
            return False
        if parent and parent.is_broken and digest not in self._tips:
            return True
        is_sound = parent and is_known_to_keep(self._target, parent.record, rules)
        diff = diff_if_sound(before, version) if before and is_sound else None
        breach = next(version_breaches(rules, version, diff), None)
        if breach and digest in self._tips:
            self.broken[digest] = breach.rule
        return breach is not None


def _replacement_of(source: History) -> Replacement:
    """Return the mark of this rewrite, with all the roots that it and earlier ones replace."""
    roots = source.commits.roots()
    earlier = (x for root in roots if root.remarks.replaces for x in root.remarks.replaces.roots)
    return Replacement(os.urandom(20), tuple(sorted({*earlier, *(x.digest for x in roots)})))


def _has_grown(state: State, record: Record) -> bool:
    nodes, halves = record.snapshot.nodes, record.snapshot.halves
    return state.nodes.issued > nodes.issued or state.halves.issued > halves.issued
