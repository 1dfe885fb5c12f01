"""The two sides of a fork, renumbered by their lineage into the IDs of ours."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from fgraph.core.changes import Diff
from fgraph.core.graphs import Renaming
from fgraph.core.matching import Drift, Evidence
from fgraph.core.pages import EMPTY, Moves, State
from fgraph.store.commits import Additions, Record
from fgraph.store.history import Hints, History, Step, diff_between, drift_between
from fgraph.store.merge.bases import Fork, of_merge, with_lower_bases
from fgraph.store.merge.lineage import Aligner, BelowFloorError, Lineage
from fgraph.store.trees import Presences, Reader, view
from fgraph.versions import Version, evidence_of


@dataclass(frozen=True)
class Sides:
    """Both sides' versions, which are lazy. An ID means in `theirs` what it does in `ours`."""

    ours: Version
    theirs: Version
    theirs_as_stored: Version
    their_ids: Presences | State  # Those that they have as stored.
    their_moves: Moves  # From those IDs to ours.
    additions: Additions  # What a commit of the merge is to record of that.
    keeps_our_ids: bool  # Whether each of our IDs means the same in theirs as it is stored.
    reader: Reader
    aligner: Aligner
    lineages: Mapping[bytes, Lineage]  # Of the heads and all their bases.

    @property
    def hide_their_ids(self) -> bool:
        """Whether both are imports with a key for each node, whose IDs nobody has chosen."""
        return all(
            side.provenance and side.state.keys.count == side.state.nodes.count
            for side in (self.ours, self.theirs_as_stored)
        )

    def base_in_our_ids(self, history: History, base: Record) -> Version:
        version = history.lazy_version(base, self.reader)
        return _renumbered(version, self.aligner, self.lineages[base.digest])

    def unmoved(self) -> Renaming:
        """Return the renaming of a fast-forward, in which all their IDs stay."""
        return Renaming(self.their_ids, {}, {})


def aligned_sides(history: History, fork: Fork) -> Sides:
    """Read the pages in which the sides differ, and the commits since their lines parted."""
    records = [*fork.heads, *with_lower_bases(history.commits, fork.bases)]
    floor = history.commits.fork(records) if fork.theirs else None
    try:
        return _aligned_above(floor, history, fork, records)
    except BelowFloorError:
        return _aligned_above(None, history, fork, records)


def _aligned_above(
    floor: Record | None, history: History, fork: Fork, records: Sequence[Record]
) -> Sides:
    reader = history.reader(*records, keeping=True)
    lineages: dict[bytes, Lineage] = {}
    for record in sorted(records, key=lambda record: record.rank):
        lineages[record.digest] = Lineage(history.commits, record, floor, lineages)
    ours, our_lineage = history.lazy_version(fork.ours, reader), lineages[fork.ours.digest]
    if fork.theirs is None:
        theirs, their_lineage = Version(), Lineage(history.commits, None, None)
    else:
        theirs = history.lazy_version(fork.theirs, reader)
        their_lineage = lineages[fork.theirs.digest]

    aligner = Aligner(our_lineage.copy(), ours.state, their_lineage)
    if not any(Drift.RENUMBERED in record.remarks.drift for record in fork.commits):
        aligner.join(their_lineage, theirs.state)
    return Sides(
        ours=ours,
        theirs=_renumbered(theirs, aligner, their_lineage),
        theirs_as_stored=theirs,
        their_ids=history.presences(fork.theirs) if fork.theirs else EMPTY,
        their_moves=aligner.moves(their_lineage, theirs.state),
        additions=aligner.additions(),
        keeps_our_ids=our_lineage.is_kept_by(their_lineage),
        reader=reader,
        aligner=aligner,
        lineages=lineages,
    )


def _renumbered(version: Version, aligner: Aligner, lineage: Lineage) -> Version:
    version = version.renumbered(aligner.moves(lineage, version.state))
    return version._replace(state=aligner.reserved(version.state))


def diff_of_commits(history: History, old: Record, new: Record, hints: Hints) -> Diff:
    """Return what turns one commit into another. It reads only the pages that differ."""
    fork = of_merge(history.commits, old, new)
    on_one_line = history.commits.on_one_line(old, new)
    if on_one_line:
        reader = history.reader(old, new, keeping=True)
        a, b = (
            history.lazy_version(x, reader, view(reader, x.snapshot, needs_keys=False))
            for x in (old, new)
        )
    else:
        sides = aligned_sides(history, fork)
        a, b = sides.ours, sides.theirs
    return diff_between(history, (old, new), (a, b), fork.commits, hints, on_one_line=on_one_line)


class Aligned(NamedTuple):
    """A parent's version in the IDs of its child's, and the way back to its own."""

    old: Version
    new: Version
    evidence: Evidence
    own_ids: Moves


def aligned(step: Step) -> Aligned:
    """Return the two versions of a step, whose parent may be any ancestor."""
    if step.is_from_first_parent or step.parent is None:
        old, new = (
            version._replace(state=step.with_keys(record))
            for version, record in zip(step.versions, (step.parent, step.commit))
        )
        return Aligned(old, new, step.evidence, Moves({}, {}))
    fork = of_merge(step.history.commits, step.commit, step.parent)
    sides = aligned_sides(step.history, fork)
    old, new = sides.theirs, sides.ours
    drift = drift_between(old.state, new.state, step.rules, fork.commits)
    own_ids = Moves(*({now: was for was, now in each.items()} for each in sides.their_moves))
    return Aligned(old, new, evidence_of(old, new, step.rules, drift), own_ids)
