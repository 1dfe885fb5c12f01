"""Commits, and walks over their history."""

from __future__ import annotations

import heapq
import time
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from typing import NamedTuple

from fgraph.core import packing
from fgraph.store.database import Database, damaged
from fgraph.store.lineage import Additions
from fgraph.store.objects import digest_of
from fgraph.store.snapshots import Snapshot, Tree

_EPOCH = datetime.fromtimestamp(0, UTC)


@dataclass(frozen=True)
class Commit:
    """One version in a store. A merge has two parents, of which the first was merged into."""

    id: str
    parents: tuple[str, ...]
    message: str
    time: datetime


class Record(NamedTuple):
    """A commit as it is stored. `sequence` rises with every commit, so a parent's is lower."""

    digest: bytes
    sequence: int
    parents: tuple[bytes, ...]
    microseconds: int
    message: str
    snapshot: Snapshot
    additions: Additions | None  # How a merge numbered what came from its second parent.

    def public(self) -> Commit:
        parents = tuple(parent.hex() for parent in self.parents)
        when = _EPOCH + timedelta(microseconds=self.microseconds)
        return Commit(self.digest.hex(), parents, self.message, when)


class Commits:
    def __init__(self, database: Database) -> None:
        self._database = database

    def __getitem__(self, digest: bytes) -> Record:
        data = self._database.value("SELECT data FROM commits WHERE hash = ?", digest)
        if not isinstance(data, bytes) or digest_of(data) != digest:
            name = digest.hex() if isinstance(digest, bytes) else repr(digest)
            raise damaged(f"commit {name} is missing, or does not match its hash")
        sequence, parents, microseconds, message, (nodes, halves, meta), more = packing.unpack(data)
        snapshot = Snapshot(Tree(*nodes), Tree(*halves), meta)
        additions = more and Additions(*more)
        return Record(digest, sequence, parents, microseconds, message, snapshot, additions)

    def add(
        self,
        parents: Sequence[Record],
        message: str,
        snapshot: Snapshot,
        additions: Additions | None,
    ) -> Record:
        sequence = 1 + (self._database.value("SELECT max(sequence) FROM commits") or 0)
        digests = tuple(parent.digest for parent in parents)
        fields = sequence, digests, time.time_ns() // 1000, message, snapshot, additions
        digest = digest_of(data := packing.pack(fields))
        self._database.execute("INSERT INTO commits VALUES (?, ?, ?)", sequence, digest, data)
        return Record(digest, *fields)

    def starting_with(self, prefix: str) -> list[bytes]:
        """At most two commits whose IDs start with these hexadecimal digits."""
        low, high = (bytes.fromhex(prefix.ljust(40, digit)) for digit in "0f")
        query = "SELECT hash FROM commits WHERE hash BETWEEN ? AND ? LIMIT 2"
        return [digest for (digest,) in self._database.execute(query, low, high)]

    def digests(self) -> list[bytes]:
        return [digest for (digest,) in self._database.execute("SELECT hash FROM commits")]

    def keep_only(self, live: Collection[bytes]) -> int:
        dead = [digest for digest in self.digests() if digest not in live]
        for digest in dead:
            self._database.execute("DELETE FROM commits WHERE hash = ?", digest)
        return len(dead)

    def ancestry(self, heads: Iterable[bytes]) -> Iterator[Record]:
        """These commits and their ancestors, newest first, read only as far as they are used."""
        seen: set[bytes] = set()
        queue: list[tuple[int, Record]] = []
        while True:
            for digest in set(heads) - seen:
                seen.add(digest)
                record = self[digest]
                heapq.heappush(queue, (-record.sequence, record))
            if not queue:
                return
            _, record = heapq.heappop(queue)
            yield record
            heads = record.parents

    def line(self, record: Record) -> Iterator[Record]:
        """A commit and its first parents. An ID has one meaning all along them."""
        yield record
        while record.parents:
            yield (record := self[record.parents[0]])

    def on_one_line(self, a: Record, b: Record) -> bool:
        older, newer = sorted((a, b), key=lambda record: record.sequence)
        return next((r for r in self.line(newer) if r.sequence <= older.sequence), None) == older

    def only_merges(self, old: Record, new: Record) -> bool:
        """Whether every commit that leads to `new` but not to `old` is a merge."""
        behind = {old.digest}
        for record in self.ancestry([new.digest]):
            if record.digest in behind:
                behind.update(record.parents)
            elif len(record.parents) < 2:
                return False
        return True

    def bases(self, ours: Collection[Record], theirs: Record) -> list[Record]:
        """The common ancestors that are not ancestors of another common one, newest first."""
        OURS, THEIRS, BELOW = 1, 2, 4
        marks = dict.fromkeys((record.digest for record in ours), OURS)
        marks[theirs.digest] = marks.get(theirs.digest, 0) | THEIRS
        found = []
        for record in self.ancestry(list(marks)):
            mark = marks.pop(record.digest)
            if mark == OURS | THEIRS:
                found.append(record)
                mark |= BELOW
            for parent in record.parents:
                marks[parent] = marks.get(parent, 0) | mark
            if all(mark & BELOW for mark in marks.values()):
                break
        return found
