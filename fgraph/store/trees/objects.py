"""Byte strings addressed by their hash, and checked against it whenever they are read.

An object that resembles an older one is stored as a delta: deflated with the older as the
dictionary. The others are written as they are, which is quick, and deflated by `gc`.
"""

from __future__ import annotations

import hashlib
import zlib
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from itertools import islice
from typing import Any, NamedTuple, TypeVar

from fgraph.core.messages import FormatError
from fgraph.store.databases import Database, Row, damaged, marks

T = TypeVar("T")

_RAW_DEFLATE = -15
_NO_BASE = 0  # In place of a row's ID: deflated with no dictionary.
_LONGEST_CHAIN = 8
_LARGEST = 1 << 30
_AT_ONCE = 256


def digest_of(data: bytes) -> bytes:
    return hashlib.sha256(data).digest()[:20]


def chunks(items: Iterable[T], size: int = _AT_ONCE) -> Iterator[list[T]]:
    rest = iter(items)
    while chunk := list(islice(rest, size)):
        yield chunk


class MissingError(FormatError):
    """An object is not there, which is damage unless its commit has been collected."""


class _Inflated(NamedTuple):
    id: int
    data: bytes
    base: _Inflated | None

    def chain(self) -> list[_Inflated]:
        """From the object that is stored whole to this one."""
        return [*self.base.chain(), self] if self.base else [self]


class Objects:
    def __init__(self, database: Database) -> None:
        self._database, self.name = database, database.name

    def __contains__(self, digest: bytes) -> bool:
        return not self.missing([digest])

    def __getitem__(self, digest: bytes) -> bytes:
        return self.many([digest])[digest]

    def missing(self, digests: Iterable[bytes]) -> set[bytes]:
        missing = set(digests)
        for chunk in chunks([*missing]):
            query = f"SELECT hash FROM objects WHERE hash IN ({marks(chunk)})"
            missing.difference_update(row[0] for row in self._database.execute(query, *chunk))
        return missing

    def many(self, digests: Collection[bytes]) -> dict[bytes, bytes]:
        """Unlike the other methods, this starts a transaction if there is none."""
        with self._database.reading():
            found = self._inflated(self._rows("hash", digests))
        for digest in digests:
            if digest not in found:
                cause = damaged(f"object {digest.hex()} is missing").cause
                raise MissingError(cause, file=self._database.name)
        return {digest: each.data for digest, each in found.items()}

    @contextmanager
    def adding(self, *, deflate: bool = False) -> Iterator[Batch]:
        batch = Batch(self, deflate)
        yield batch
        batch.flush()

    def verify(self) -> None:
        for rows in self._database.batches("objects"):
            self._inflated(rows)

    def keep_only(self, live: Collection[bytes]) -> bool:
        """Remove all other objects, and deflate those that are not. False if that was nothing."""
        database, may_deflate = self._database, self._database.version() > 1
        rows = database.execute("SELECT id, hash, base FROM objects ORDER BY id")
        dead = {row for row, digest, _ in rows if digest not in live}
        loose = [
            row
            for row, _, base in rows
            if row not in dead and (base in dead or (base is None and may_deflate))
        ]
        for chunk in chunks(loose):
            whole = [
                (_NO_BASE, _deflated(data), row) if may_deflate else (None, data, row)
                for row, data, _ in self._inflated(self._rows("id", chunk)).values()
            ]
            database.execute_many("UPDATE objects SET base = ?, data = ? WHERE id = ?", whole)
        for chunk in chunks(dead):
            database.execute(f"DELETE FROM objects WHERE id IN ({marks(chunk)})", *chunk)
        return bool(dead or loose)

    def _insert(self, new: dict[bytes, _New], deflate: bool) -> None:
        missing = self.missing(new)
        likes = {each.like for digest, each in new.items() if each.like and digest in missing}
        bases = self._inflated(self._rows("hash", likes))
        rows: list[Row] = []
        last = self._database.value("SELECT max(id) FROM objects") or 0
        for digest, (data, like, may_chain) in new.items():
            if digest in missing:
                delta = like in bases and _delta(data, bases[like or b""].chain(), may_chain)
                stored = delta or ((_NO_BASE, _deflated(data)) if deflate else (None, data))
                rows.append((last + 1 + len(rows), digest, *stored))
        self._database.execute_many("INSERT INTO objects VALUES (?, ?, ?, ?)", rows)

    def _rows(self, column: str, values: Iterable[Any]) -> list[Row]:
        rows = []
        for chunk in chunks(values):
            query = f"SELECT * FROM objects WHERE {column} IN ({marks(chunk)})"
            rows += self._database.execute(query, *chunk)
        return rows

    def _inflated(self, rows: list[Row], depth: int = 0) -> dict[bytes, _Inflated]:
        wanted = {row[2] for row in rows if row[2] and depth < _LONGEST_CHAIN}
        below = self._inflated(self._rows("id", wanted), depth + 1) if wanted else {}
        bases = {each.id: each for each in below.values()}
        found = {}
        for row, digest, base, data in rows:
            if base is not None:
                data = _inflate(data, bases[base].data if base in bases else b"")
            if type(data) is not bytes or digest_of(data) != digest:
                name = digest.hex() if isinstance(digest, bytes) else repr(digest)
                raise damaged(f"object {name} does not match its hash", self._database.name)
            found[digest] = _Inflated(row, data, bases.get(base))
        return found


class _New(NamedTuple):
    data: bytes
    like: bytes | None
    may_chain: bool


class Batch:
    """Objects on their way in. A server is asked about many at once."""

    def __init__(self, objects: Objects, deflate: bool) -> None:
        self._objects, self._deflate = objects, deflate
        self._new: dict[bytes, _New] = {}

    def add(self, data: bytes, like: bytes | None = None, *, may_chain: bool = False) -> bytes:
        """Store `data` unless it is there already. `like` names an object that it may resemble.

        With `may_chain` its base can be a delta too, which takes less room but longer to read.
        """
        digest = digest_of(data)
        if digest != like:
            self._new[digest] = _New(data, like, may_chain)
        if len(self._new) >= _AT_ONCE or len(data) > _LARGEST // _AT_ONCE:
            self.flush()
        return digest

    def flush(self) -> None:
        if self._new:
            self._objects._insert(self._new, self._deflate)
            self._new = {}


def _delta(data: bytes, chain: list[_Inflated], may_chain: bool) -> tuple[int, bytes] | None:
    """None if the data has drifted so far that it had better start a new base."""
    base = chain[-1] if may_chain and len(chain) <= _LONGEST_CHAIN else chain[0]
    delta = _deflated(data, base.data)
    return (base.id, delta) if 2 * len(delta) < len(data) else None


def _deflated(data: bytes, dictionary: bytes = b"") -> bytes:
    deflater = zlib.compressobj(wbits=_RAW_DEFLATE, memLevel=4, zdict=dictionary)
    deflated = deflater.compress(data) + deflater.flush()
    return _checksum(deflated) + deflated


def _checksum(deflated: bytes) -> bytes:
    """Damaged data can happen to inflate to the right bytes, and should still be found."""
    return zlib.crc32(deflated).to_bytes(4)


def _inflate(data: Any, dictionary: bytes) -> bytes | None:
    try:
        if data[:4] == _checksum(rest := data[4:]):
            return zlib.decompressobj(_RAW_DEFLATE, dictionary).decompress(rest, _LARGEST)
    except (TypeError, zlib.error):
        pass
    return None
