"""Commits, and walks over their history."""

from __future__ import annotations

import heapq
import time
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from typing import Any, NamedTuple

from fgraph.core.changes import Drift
from fgraph.core.values import packing
from fgraph.store.database import Database, damaged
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


class Additions(NamedTuple):
    """What a merge adds to the lineage of its first parent."""

    node_runs: Iterable[tuple[int, int, int, int]]  # Commit, start, stop, and the start here.
    half_runs: Iterable[tuple[int, int, int, int]]
    aliases: Iterable[tuple[int, int, int]]  # Commit, index, and the index here.


class Remarks(NamedTuple):
    """What a commit says of how it was made. The defaults are all that format 1 lets us know."""

    drift: Drift = Drift.REUSED | Drift.BY_HAND | Drift.UNRECORDED  # From the first parent.
    source: bytes | None = None  # The hash of its `Provenance`.
    notes: Tree | None = None

    @staticmethod
    def revived(plain: Any) -> Remarks:
        notes = plain.get("notes")
        return Remarks(Drift(plain["drift"]), plain.get("source"), notes and Tree(*notes))

    def flattened(self) -> dict[str, Any]:
        return {name: value for name, value in self._asdict().items() if value is not None}


class Record(NamedTuple):
    """A commit as it is stored. `sequence` rises with every commit, so a parent's is lower."""

    digest: bytes
    sequence: int
    parents: tuple[bytes, ...]
    microseconds: int
    message: str
    snapshot: Snapshot
    additions: Additions | None  # How a merge numbered what came from its second parent.
    remarks: Remarks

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
        fields = packing.unpack(data)
        sequence, parents, microseconds, message, content, added, *more = fields
        snapshot = Snapshot.revived(content)
        additions = added and Additions(*added)
        remarks = Remarks.revived(*more) if more else Remarks()
        return Record(
            digest, sequence, parents, microseconds, message, snapshot, additions, remarks
        )

    def __contains__(self, digest: bytes) -> bool:
        return bool(self._database.value("SELECT 1 FROM commits WHERE hash = ?", digest))

    def add(
        self,
        parents: Sequence[Record],
        message: str,
        snapshot: Snapshot,
        additions: Additions | None,
        remarks: Remarks,
    ) -> Record:
        self._database.upgrade()
        sequence = 1 + (self._database.value("SELECT max(sequence) FROM commits") or 0)
        digests = tuple(parent.digest for parent in parents)
        fields = sequence, digests, time.time_ns() // 1000, message, snapshot, additions
        digest = digest_of(data := packing.pack([*fields, remarks.flattened()]))
        self._database.execute("INSERT INTO commits VALUES (?, ?, ?)", sequence, digest, data)
        return Record(digest, *fields, remarks)

    def remove(self, digest: bytes) -> None:
        self._database.execute("DELETE FROM commits WHERE hash = ?", digest)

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
            self.remove(digest)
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

    def leads_to(self, old: Record, heads: Iterable[bytes]) -> bool:
        """Whether a commit is one of the heads, or an ancestor of one."""
        return next((r for r in self.ancestry(heads) if r.sequence <= old.sequence), None) == old

    def since(self, bases: Iterable[Record], head: Record) -> Iterator[Record]:
        """The commits that lead to `head`, but to none of the bases."""
        behind = {base.digest for base in bases}
        ahead = {head.digest} - behind
        for record in self.ancestry([head.digest, *behind]):
            if not ahead:
                return
            if record.digest in behind:
                behind.update(record.parents)
                ahead.difference_update(record.parents)
            else:
                ahead.remove(record.digest)
                ahead.update(set(record.parents) - behind)
                yield record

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
