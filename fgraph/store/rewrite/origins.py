"""Carrying the lineage of IDs over into the new commits.

Every version keeps its IDs, so only the names of their origins change. A run that some merge names
stays a run of its own, even if its commit goes. The others join the run of the commit that absorbs
them. A new root's IDs are one run, like those of the floor in `merge.lineage`.
"""

from __future__ import annotations

import os
from collections.abc import Iterator
from typing import Any

from fgraph.store import format1
from fgraph.store.commits import Additions, Record
from fgraph.store.history import Commits
from fgraph.store.merge import Lineage
from fgraph.store.rewrite.plan import Entry
from fgraph.store.rewrite.selection import Past
from fgraph.store.trees import digest_of


class Origins:
    """The new names of the old commits' runs. It is told of each new commit, parents first."""

    def __init__(self, commits: Commits, past: Past) -> None:
        self._commits, self._past, self._salt = commits, past, os.urandom(20)
        self._additions = {d: self._by_hash(x) for d, x in past.records.items() if x.additions}
        self._named = {
            row[0] for added in self._additions.values() for rows in added for row in rows
        }
        self._names: dict[bytes, bytes] = {}
        self._roots: dict[bytes, tuple[bytes, Lineage]] = {}  # Of each entry's line, as written.

    def additions_for(self, entry: Entry) -> Additions | None:
        """Return what a new commit must say of the runs that come before its own."""
        if not entry.parents:
            return None
        root, floor = self._roots[entry.parents[0].digest]
        runs: tuple[list[Any], list[Any]] = [], []
        aliases = []
        own = entry.record.digest not in self._names and entry.absorbed[-1:] == [entry.record]
        for record, has_own_run in self._spelled_out(entry, own):
            added = self._additions.get(record.digest) or Additions((), (), ())
            for kind in 0, 1:
                runs[kind].extend((self._name(name), *run) for name, *run in added[kind])
                start, stop = self._own_run(record, kind)
                if has_own_run and start < stop:
                    runs[kind].append((self._name(record.digest), start, stop, start))
            for name, index, here in added.aliases:
                if name in floor.nodes.runs:
                    aliases.append((root, floor.nodes.slot((name, index)), here))
                else:
                    aliases.append((self._name(name), index, here))
        has_any = any(runs) or aliases or entry.record.additions
        return Additions(*runs, aliases) if has_any else None

    def note(self, entry: Entry, new: Record) -> None:
        digest = entry.record.digest
        if entry.absorbed[-1:] == [entry.record] and (entry.parents or not entry.record.parents):
            self._names.setdefault(digest, new.digest)
        if entry.parents:
            self._roots[digest] = self._roots[entry.parents[0].digest]
        else:
            self._roots[digest] = new.digest, Lineage(self._commits, entry.record, None)

    def _spelled_out(self, entry: Entry, keeps_own_run: bool) -> Iterator[tuple[Record, bool]]:
        """Yield the absorbed commits as far as any is needed, and whether its own run is."""
        parts = [(record, is_own) for record in entry.absorbed for is_own in (False, True)]
        needed = [
            record.digest in (self._named if is_own else self._additions)
            for record, is_own in parts
        ]
        count = max((at + 1 for at, is_needed in enumerate(needed) if is_needed), default=0)
        count -= keeps_own_run and count == len(parts)
        for at in range(0, count, 2):
            yield parts[at][0], at + 1 < count

    def _own_run(self, record: Record, kind: int) -> tuple[int, int]:
        """Return the node or half-edge IDs that a commit was the first to hold."""
        parent = self._past.records[record.parents[0]]
        added = (record.additions or Additions((), (), ()))[kind]
        issued = [(x.snapshot.nodes, x.snapshot.halves)[kind].issued for x in (parent, record)]
        return issued[0] + sum(run[2] - run[1] for run in added), issued[1]

    def _name(self, old: bytes) -> bytes:
        """A run needs only a name that no other has, and no commit of that name."""
        return self._names.setdefault(old, digest_of(self._salt + old))

    def _by_hash(self, record: Record) -> Additions:
        hashes = format1.hashes_by_number([record], self._commits.ancestry)
        parts: Iterator[Any] = (
            [(hashes.get(name, name), *rest) for name, *rest in x] for x in record.additions or ()
        )
        return Additions(*parts)
