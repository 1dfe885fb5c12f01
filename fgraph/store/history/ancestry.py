"""The table of commits, and walks over their ancestry."""

from __future__ import annotations

import heapq
import time
from collections.abc import Collection, Iterable, Iterator, Sequence

from fgraph.core.values import packing
from fgraph.store import format1
from fgraph.store.commits import Additions, Record, Remarks
from fgraph.store.databases import DamageError, Database, marks
from fgraph.store.trees import MALFORMED, Snapshot, chunks, digest_of

_MOST_READ_AHEAD = 128


def decode_commit(data: bytes) -> Record:
    sequence, parents, microseconds, message, content, added, *more = packing.unpack(data)
    fields = sequence, parents, microseconds, message, Snapshot.revived(content)
    additions = None if added is None else Additions(*added)
    remarks = Remarks.revived(*more) if more else format1.REMARKS
    return Record(digest_of(data), *fields, additions, remarks)


class Commits:
    """A store's commits, by hash. A store that has a commit has all its ancestors."""

    def __init__(self, database: Database) -> None:
        self._database = database
        self._last_dated: dict[bytes, Record] = {}  # The last answer of `latest_dated`.
        self._last_read: dict[bytes, bytes] = {}

    def __getitem__(self, digest: bytes) -> Record:
        data = self.data(digest)
        try:
            return decode_commit(data)
        except MALFORMED:
            raise DamageError(f"commit {digest.hex()} is malformed", self._database.name) from None

    def __contains__(self, digest: bytes) -> bool:
        return bool(self._database.value("SELECT 1 FROM commits WHERE hash = ?", digest))

    def data(self, digest: bytes) -> bytes:
        data = self._last_read.get(digest) or self._read(digest).get(digest)
        if not isinstance(data, bytes) or digest_of(data) != digest:
            name = digest.hex() if isinstance(digest, bytes) else repr(digest)
            fault = f"commit {name} is missing, or does not match its hash"
            raise DamageError(fault, self._database.name)
        return data

    def _read(self, digest: bytes) -> dict[bytes, bytes]:
        """Read a commit. A walk from child to parent gets twice as many earlier rows each time."""
        last, query = self._last_read, "SELECT hash, data FROM commits WHERE hash = ?"
        if type(digest) is bytes and any(digest in data for data in last.values()):
            query = f"""SELECT hash, data FROM commits
                WHERE sequence <= (SELECT sequence FROM commits WHERE hash = ?)
                ORDER BY sequence DESC LIMIT {min(2 * len(last), _MOST_READ_AHEAD)}"""
        rows = self._database.execute(query, digest)
        self._last_read = found = {name: data for name, data in rows if type(data) is bytes}
        return found

    def forget(self) -> None:
        """Let what is asked for next come from the database."""
        self._last_read = {}

    def add(
        self,
        parents: Sequence[Record],
        message: str,
        microseconds: int | None,
        snapshot: Snapshot,
        additions: Additions | None,
        remarks: Remarks,
    ) -> Record:
        now = time.time_ns() // 1000
        sequence = max([now, *(parent.sequence + 1 for parent in parents)])
        digests = tuple(parent.digest for parent in parents)
        when = now if microseconds is None else microseconds
        fields = sequence, digests, when, message, snapshot, additions
        return Record(self.put(packing.pack([*fields, *remarks.flattened()])), *fields, remarks)

    def put(self, data: bytes) -> bytes:
        insert = """INSERT INTO commits VALUES
            ((SELECT coalesce(max(sequence), 0) + 1 FROM commits), ?, ?) ON CONFLICT DO NOTHING"""
        self._database.execute(insert, digest := digest_of(data), data)
        self._database.note_witness(digest)
        return digest

    def remove(self, digest: bytes) -> None:
        self._database.execute("DELETE FROM commits WHERE hash = ?", digest)

    def starting_with(self, prefix: str) -> list[bytes]:
        """Return at most two commits whose IDs start with these hexadecimal digits."""
        low, high = (bytes.fromhex(prefix.ljust(40, digit)) for digit in "0f")
        query = "SELECT hash FROM commits WHERE hash BETWEEN ? AND ? LIMIT 2"
        return [digest for (digest,) in self._database.execute(query, low, high)]

    def digests(self) -> list[bytes]:
        """Return the hashes of all commits, from the last that was stored to the first."""
        query = "SELECT hash FROM commits ORDER BY sequence DESC"
        return [digest for (digest,) in self._database.execute(query)]

    def roots(self) -> list[Record]:
        """Return all the commits that have no parent. This reads every commit."""
        return [record for record in self.ancestry(self.digests()) if not record.parents]

    def keep_only(self, live: Collection[bytes]) -> int:
        dead = [digest for digest in self.digests() if digest not in live]
        for chunk in chunks(dead):
            self._database.execute(f"DELETE FROM commits WHERE hash IN ({marks(chunk)})", *chunk)
        return len(dead)

    def ancestry(self, heads: Iterable[bytes]) -> Iterator[Record]:
        """Yield these commits and their ancestors, newest first, reading only what is used."""
        seen: set[bytes] = set()
        queue: list[tuple[int, int, Record]] = []
        while True:
            for digest in heads:
                if digest not in seen:
                    seen.add(digest)
                    record = self[digest]
                    heapq.heappush(queue, (-record.sequence, -int.from_bytes(digest), record))
            if not queue:
                return
            *_, record = heapq.heappop(queue)
            yield record
            heads = record.parents

    def first_parent(self, record: Record) -> Record | None:
        return self[record.parents[0]] if record.parents else None

    def line(self, record: Record) -> Iterator[Record]:
        """Yield a commit and its first parents. An ID has one meaning all along them."""
        yield record
        while record.parents:
            yield (record := self[record.parents[0]])

    def latest_dated(self, head: Record) -> Record:
        """Return the commit of a line that has the latest date. Asking again costs what is new."""
        latest, known = head, self._last_dated
        for record in self.line(head):
            rival = known.get(record.digest, record)
            if rival.microseconds > latest.microseconds:
                latest = rival
            if record.digest in known:
                break
        self._last_dated = {head.digest: latest}
        return latest

    def on_one_line(self, a: Record, b: Record) -> bool:
        older, newer = sorted((a, b), key=lambda record: record.rank)
        return next((r for r in self.line(newer) if r.rank <= older.rank), None) == older

    def fork(self, records: Iterable[Record]) -> Record | None:
        """Return the newest commit that is on the lines of all these."""
        tips = {record.rank: record for record in records}
        while len(tips) > 1:
            if not (parents := tips.pop(max(tips)).parents):
                return None
            parent = self[parents[0]]
            tips[parent.rank] = parent
        return next(iter(tips.values()), None)

    def leads_to(self, old: Record, heads: Iterable[bytes]) -> bool:
        """Tell whether a commit is one of the heads, or an ancestor of one."""
        return next((r for r in self.ancestry(heads) if r.rank <= old.rank), None) == old

    def since(self, bases: Iterable[Record], head: Record) -> Iterator[Record]:
        """Yield the commits that lead to `head` but to none of the bases, newest first."""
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
        """Return the common ancestors that lead to no other common one, newest first."""
        OURS, THEIRS, BELOW = 1, 2, 4
        reached = dict.fromkeys((record.digest for record in ours), OURS)
        reached[theirs.digest] = reached.get(theirs.digest, 0) | THEIRS
        found = []
        for record in self.ancestry(list(reached)):
            mark = reached.pop(record.digest)
            if mark == OURS | THEIRS:
                found.append(record)
                mark |= BELOW
            for parent in record.parents:
                reached[parent] = reached.get(parent, 0) | mark
            if all(mark & BELOW for mark in reached.values()):
                break
        return found
