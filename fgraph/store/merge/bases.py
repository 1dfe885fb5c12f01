"""Finding the bases of a merge. A revert and a cherry-pick are merges with chosen bases."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from fgraph.store.commits import Record
from fgraph.store.history import Commits


@dataclass(frozen=True)
class Fork:
    """Two commits to be merged, their bases, and the commits that part each side from those."""

    kind: Literal["merge", "revert", "cherry-pick"]
    ours: Record
    theirs: Record | None  # None stands for the empty graph.
    bases: Sequence[Record]  # Newest first.
    our_commits: Sequence[Record]
    their_commits: Sequence[Record]

    @property
    def heads(self) -> list[Record]:
        return [self.ours] if self.theirs is None else [self.ours, self.theirs]

    @property
    def commits(self) -> list[Record]:
        return [*self.our_commits, *self.their_commits]

    @property
    def is_up_to_date(self) -> bool:
        """Whether ours has all of theirs."""
        return self.bases == [self.theirs]

    @property
    def is_behind(self) -> bool:
        """Whether theirs has all of ours, and more."""
        return self.bases == [self.ours] and self.ours != self.theirs


def of_merge(commits: Commits, ours: Record, theirs: Record) -> Fork:
    """Return the fork whose bases are the nearest common ancestors."""
    bases = commits.bases([ours], theirs)
    our_commits, their_commits = (list(commits.since(bases, side)) for side in (ours, theirs))
    return Fork("merge", ours, theirs, bases, our_commits, their_commits)


def of_revert(commits: Commits, head: Record, undone: Record) -> Fork:
    """Return the fork that merges in a commit's parent, with the commit for the base."""
    since = list(commits.since([undone], head))
    return Fork("revert", head, commits.first_parent(undone), [undone], since, [undone])


def of_cherry_pick(commits: Commits, head: Record, picked: Record) -> Fork:
    """Return the fork that merges in a commit, with its parent for the base."""
    bases = [commits[parent] for parent in picked.parents[:1]]
    common = commits.bases(bases, head)
    between = [record for side in (head, *bases) for record in commits.since(common, side)]
    return Fork("cherry-pick", head, picked, bases, between, [picked])


class Crossing(NamedTuple):
    """One step in merging several bases: the last of them into the merge of the others."""

    bases: Sequence[Record]  # Two or more, newest first.
    lower: Sequence[Record]  # The bases of that step.


def crossings(commits: Commits, bases: Sequence[Record]) -> list[Crossing]:
    """Return the steps that merging some bases takes, once each, and each after those it needs."""
    found: dict[tuple[bytes, ...], Crossing] = {}
    pending = [bases]
    while pending:
        records = pending.pop()
        if len(records) > 1 and name_of(records) not in found:
            lower = commits.bases(records[:-1], records[-1])
            found[name_of(records)] = Crossing(records, lower)
            pending += records[:-1], lower
    return sorted(found.values(), key=lambda step: (step.bases[0].rank, len(step.bases)))


def name_of(bases: Sequence[Record]) -> tuple[bytes, ...]:
    return tuple(record.digest for record in bases)


def with_lower_bases(commits: Commits, bases: Sequence[Record]) -> list[Record]:
    """Return some bases, and all the bases that merging those with each other needs."""
    lower = (record for step in crossings(commits, bases) for record in step.lower)
    return list({record.digest: record for record in (*bases, *lower)}.values())
