"""Ranges of commits, written as in git: `a..b` and `a...b`."""

from __future__ import annotations

import heapq
import re
from collections.abc import Iterator
from typing import NamedTuple

from fgraph.core.messages import InvalidError, NotFoundError, warn
from fgraph.store.commits import Record
from fgraph.store.history.ancestry import Commits
from fgraph.store.history.history import History
from fgraph.store.history.revisions import Revision

_DOTS = re.compile(r"\.\.\.?")


class Range(NamedTuple):
    """A range has the commits that lead to its `end` but not to its `start`, if it has one.

    A symmetric one also has those that lead to its start but not to its end.
    """

    start: Record | None
    end: Record
    is_symmetric: bool = False

    @property
    def heads(self) -> list[Record]:
        return [self.start, self.end] if self.start and self.is_symmetric else [self.end]

    def records(self, commits: Commits) -> Iterator[Record]:
        """Yield the commits, newest first."""
        if self.start is None:
            return commits.ancestry([self.end.digest])
        later = commits.since([self.start], self.end)
        earlier = commits.since([self.end], self.start) if self.is_symmetric else ()
        return heapq.merge(later, earlier, key=lambda record: record.rank, reverse=True)


def resolve_range(history: History, revisions: Revision) -> Range:
    """Read a range, or a revision, which stands for all its ancestors."""
    try:
        return Range(None, history.resolve(revisions))  # A branch may have dots in its name.
    except NotFoundError:
        if type(revisions) is not str or ".." not in revisions:
            raise
    start, end = map(history.resolve, names_of_ends(revisions))
    return Range(start, end, is_symmetric=_DOTS.findall(revisions)[0] == "...")


def names_of_ends(text: str) -> tuple[str, str]:
    """Return the revisions at the two ends of a range. A missing one is main."""
    start, end = _DOTS.split(text, 1)
    return start or "main", end or "main"


def ends_of_diff(history: History, old: Revision, new: Revision | None) -> tuple[Record, Record]:
    """Return the two commits that a diff compares. `a...b` starts at their merge base."""
    start, end, is_symmetric = resolve_range(history, old)
    if start is None:
        return end, history.resolve("main" if new is None else new)
    if new is not None:
        raise InvalidError(f"{old} has both ends of the diff, so give no second revision")
    if not is_symmetric:
        return start, end
    bases = history.commits.bases([start], end)
    if not bases:
        raise NotFoundError(f"{history.name}: the two ends of {old} have no common ancestor")
    if len(bases) > 1:
        warn(f"{old} has several merge bases; the diff starts at the newest, {bases[0].short_id}")
    return bases[0], end
