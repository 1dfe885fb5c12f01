"""The commits of the new store, each with the old one whose version it has."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import reduce
from itertools import chain, pairwise
from operator import or_
from typing import NamedTuple

from fgraph.core.matching import Drift
from fgraph.store.commits import Record
from fgraph.store.rewrite.selection import Past, takes_in_work


class Entry(NamedTuple):
    """An entry is one new commit. Its parents are named by the old commits of their entries."""

    record: Record
    parents: Sequence[Record]
    absorbed: Sequence[Record]  # The old commits whose IDs it is the first of its line to hold.
    drift: Drift


class Plan(NamedTuple):
    entries: list[Entry]  # Parents first.
    branches: dict[str, bytes]  # Their heads, as old commits.


def plan_of(past: Past, kept: set[bytes]) -> Plan:
    """Give each kept commit the nearest kept ones on the lines of its parents for its own."""
    entries = []
    for digest, record in past.records.items():
        if digest in kept:
            entries.append(_entry(past, kept, record))
        elif digest in past.tags.values():
            entries.append(Entry(record, (), [record], Drift.NONE))
    return Plan(entries, dict(past.branches))


def _entry(past: Past, kept: set[bytes], record: Record) -> Entry:
    absorbed, parents = [record], []
    for earlier in past.line(record.parents[0]) if record.parents else ():
        if earlier.digest in kept:
            parents.append(earlier)
            break
        absorbed.append(earlier)
    if parents and record.is_merge:
        second = next((x for x in past.line(record.parents[1]) if x.digest in kept), None)
        parents += [second] if second and second != parents[0] else []
    drift = _together(x.remarks.drift for x in absorbed) if parents else Drift.NONE
    return Entry(record, parents, absorbed[::-1], drift)


def _together(drifts: Iterable[Drift]) -> Drift:
    return reduce(or_, drifts, Drift.NONE)


def by_date(plan: Plan, past: Past) -> Plan:
    """Put each run of commits in the order of their dates. Whatever others build on stays put."""
    entries = {entry.record.digest: entry for entry in plan.entries}
    children: dict[bytes, list[Entry]] = defaultdict(list)
    for entry in plan.entries:
        for parent in entry.parents:
            children[parent.digest].append(entry)
    heads, roots = set(plan.branches.values()), past.joined_roots()

    def may_move(entry: Entry) -> bool:
        digest, own = entry.record.digest, children[entry.record.digest]
        if takes_in_work(entry.record) or len(own) > 1 or roots.get(digest) == digest:
            return False
        if own and (digest in heads or takes_in_work(own[0].record)):
            return False
        return all(x.remarks.rules == entry.record.remarks.rules for x in entry.parents)

    runs: dict[bytes, list[Entry]] = {}  # By the last commit of each, so far.
    for entry in filter(may_move, plan.entries):
        run = runs.pop(entry.parents[0].digest, []) if entry.parents else []
        runs[entry.record.digest] = run
        run.append(entry)

    branches = dict(plan.branches)
    for last, run in runs.items():
        order = sorted(range(len(run)), key=lambda at: run[at].record.microseconds)
        # Each takes the place of another among the entries, which keeps parents first.
        entries |= zip((entry.record.digest for entry in run), _reordered(run, order))
        newest = run[order[-1]].record
        branches |= {name: newest.digest for name, head in plan.branches.items() if head == last}
        for child in children[last]:
            drift = _together(entry.drift for entry in (child, *run[order[-1] + 1 :]))
            entries[child.record.digest] = child._replace(parents=[newest], drift=drift)
    return Plan(list(entries.values()), branches)


def _reordered(run: Sequence[Entry], order: Sequence[int]) -> Iterator[Entry]:
    reached = 0
    for before, at in pairwise([-1, *order]):
        parents = run[0].parents if before < 0 else [run[before].record]
        absorbed = list(chain.from_iterable(entry.absorbed for entry in run[reached : at + 1]))
        drift = _together(entry.drift for entry in run[min(before, at) + 1 : max(before, at) + 1])
        reached = max(reached, at + 1)
        yield Entry(run[at].record, parents, absorbed, drift)


def out_of_order(plan: Plan) -> int:
    """Return how many commits are dated before their first parents."""
    pairs = ((entry.record, entry.parents[0]) for entry in plan.entries if entry.parents)
    return sum(record.microseconds < parent.microseconds for record, parent in pairs)
