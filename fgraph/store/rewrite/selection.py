"""Which commits a rewrite keeps.

Invariant: of two kept commits, one leads to the other just if it did before, and their merge bases
and the fork of their lines are kept too. So later merges find what they would have found.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Iterator, Mapping
from functools import reduce
from itertools import takewhile
from operator import or_
from typing import NamedTuple

from fgraph.store.commits import Record
from fgraph.store.history import History
from fgraph.store.rewrite.choices import Choices, Period


class Past:
    """The past is all that a store's branches and tags lead to, parents first."""

    def __init__(self, history: History) -> None:
        self.branches, self.tags = history.refs.all("branch"), history.refs.all("tag")
        tips = [*self.branches.values(), *self.tags.values()]
        self.records = {x.digest: x for x in reversed(list(history.commits.ancestry(tips)))}

    def line(self, digest: bytes) -> Iterator[Record]:
        """Yield a commit and its first parents."""
        yield (record := self.records[digest])
        while record.parents:
            yield (record := self.records[record.parents[0]])

    def joined_roots(self) -> dict[bytes, bytes]:
        """Return the root of each commit's line, if a merge has joined that to another root."""
        roots: dict[bytes, bytes] = {}
        joined: set[bytes] = set()
        for digest, record in self.records.items():
            roots[digest] = roots[record.parents[0]] if record.parents else digest
            if len(met := {roots[parent] for parent in record.parents}) > 1:
                joined |= met
        return {digest: root for digest, root in roots.items() if root in joined}


class Selection(NamedTuple):
    """The commits that stay. A tag on any other commit gets a history of its own."""

    kept: set[bytes]
    for_merges: set[bytes]  # Those among them that stay only so that merges work.


def select(past: Past, choices: Choices) -> Selection:
    wanted = set(past.records)
    if choices.keep:
        wanted &= _thinned(past, choices.keep, choices.before)
    if choices.since is not None:
        wanted &= {d for d, x in past.records.items() if x.microseconds > choices.since}
        wanted |= {x for head in past.branches.values() for x in _as_of(past, head, choices.since)}
    wanted |= {*past.branches.values()}
    is_recent = {
        d for d in wanted if choices.since is None or past.records[d].microseconds > choices.since
    }
    kept = wanted | {
        x for d in is_recent if takes_in_work(past.records[d]) for x in past.records[d].parents
    }
    roots = past.joined_roots()
    while True:
        count = len(kept)
        kept |= {roots[digest] for digest in kept & roots.keys()}
        _keep_forks(past, kept)
        _keep_links(past, kept)
        if len(kept) == count:
            return Selection(kept, kept - wanted)


def takes_in_work(record: Record) -> bool:
    """Tell whether a commit is a merge or a cherry-pick, and so needs just those parents."""
    return record.is_merge or record.is_cherry_pick


def _as_of(past: Past, head: bytes, moment: int) -> list[bytes]:
    """Return the commit that `head@moment` names, if there is one."""
    in_time = [record for record in past.line(head) if record.microseconds <= moment]
    return [max(in_time, key=_by_date).digest] if in_time else []


def _by_date(record: Record) -> tuple[int, tuple[int, bytes]]:
    return record.microseconds, record.rank


def _thinned(past: Past, period: Period, before: int | None) -> set[bytes]:
    """Return the merges, the tagged and the recent commits, and the last of each line's periods."""
    kept = {*past.tags.values()}
    kept |= {
        digest
        for digest, record in past.records.items()
        if takes_in_work(record) or (before is not None and record.microseconds >= before)
    }
    for line in _lines(past):
        periods: Mapping[Hashable, list[Record]] = defaultdict(list)
        for record in line:
            if before is None or record.microseconds < before:
                periods[_period_of(record, period)].append(record)
        kept |= {max(records, key=_by_date).digest for records in periods.values()}
    return kept


def _lines(past: Past) -> Iterator[Iterable[Record]]:
    """Yield the whole line of each branch, and then what no line so far had of each other one."""
    seen: set[bytes] = set()
    for head in past.branches.values():
        yield (line := list(past.line(head)))
        seen.update(record.digest for record in line)
    for tip in reversed(past.records):
        line = list(takewhile(lambda record: record.digest not in seen, past.line(tip)))
        seen.update(record.digest for record in line)
        yield line


def _period_of(record: Record, period: Period) -> Hashable:
    day = record.public().time.astimezone().date()
    return {"daily": day, "weekly": day.isocalendar()[:2], "monthly": (day.year, day.month)}[period]


def _keep_forks(past: Past, kept: set[bytes]) -> None:
    """Keep each commit at which the ancestries, or the lines, of kept commits come together."""
    # For each commit that is still to come: the kept descendants through each child, as bits.
    through: dict[bytes, list[int]] = defaultdict(list)
    lines: Counter[bytes] = Counter()
    bit = 1
    for digest, record in reversed(past.records.items()):
        ways, line_count = through.pop(digest, []), lines.pop(digest, 0)
        descendants = reduce(or_, ways, 0)
        if line_count > 1 or (descendants and descendants not in ways):
            kept.add(digest)
        if digest in kept:
            descendants, bit = descendants | bit, bit << 1
        for parent in record.parents:
            through[parent].append(descendants)
        if record.parents and (line_count or digest in kept):
            lines[record.parents[0]] += 1


def _keep_links(past: Past, kept: set[bytes]) -> None:
    """Keep each merge that is the way from a kept commit to a later one."""
    waiting = Counter(parent for record in past.records.values() for parent in record.parents)
    leads_on = set(kept)
    for digest, record in reversed(past.records.items()):
        leads_on.update(record.parents if digest in leads_on else ())
    ancestors: dict[bytes, int] = {}  # The kept ones, as bits.
    bit = 1
    for digest, record in past.records.items():
        first, second = [*(ancestors[parent] for parent in record.parents), 0, 0][:2]
        if second & ~first and digest in leads_on:
            kept.add(digest)
        ancestors[digest] = first | second
        if digest in kept:
            ancestors[digest], bit = first | second | bit, bit << 1
        waiting.subtract(record.parents)
        for parent in (parent for parent in record.parents if not waiting[parent]):
            del ancestors[parent]
