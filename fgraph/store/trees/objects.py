"""Byte strings addressed by their hash, and checked against it whenever they are read.

An object that resembles an older one is stored as a delta: deflated with the older as the
dictionary. The others are written as they are, which is quick. `gc` deflates those, each with a
**model** for its dictionary: another page of its kind, which has the same names and words.

A row's `base` is the ID of the older object, minus that of the model, or 0 for neither.
"""

from __future__ import annotations

import hashlib
import zlib
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from itertools import islice
from typing import Any, NamedTuple, TypeVar

from fgraph.store.databases import DamageError, Database, Row, marks
from fgraph.store.trees.cache import Cache

T = TypeVar("T")

_RAW_DEFLATE = -15
_LONGEST_CHAIN = 16
_PAGE = b"\x94"  # How one starts.
_LARGEST = 1 << 30
_AT_ONCE = 256


def digest_of(data: bytes) -> bytes:
    return hashlib.sha256(data).digest()[:20]


def chunks(items: Iterable[T], size: int = _AT_ONCE) -> Iterator[list[T]]:
    rest = iter(items)
    while chunk := list(islice(rest, size)):
        yield chunk


class MissingError(DamageError):
    """An object is not there, which is damage unless its commit has been collected."""


class _Inflated(NamedTuple):
    digest: bytes
    data: bytes
    older: _Inflated | None

    def chain(self) -> list[_Inflated]:
        """From the object that is no delta to this one."""
        return [*self.older.chain(), self] if self.older else [self]


class Objects:
    def __init__(self, database: Database) -> None:
        self._database, self.name = database, database.name
        self._recent = Cache(256)  # The likely bases of the next commit.

    def __contains__(self, digest: bytes) -> bool:
        return not self.missing([digest])

    def __getitem__(self, digest: bytes) -> bytes:
        return self.many([digest])[digest]

    def missing(self, digests: Iterable[bytes]) -> set[bytes]:
        asked = set(digests)
        return asked and asked - self._ids(asked).keys()

    def many(self, digests: Collection[bytes]) -> dict[bytes, bytes]:
        """Unlike the other methods, this starts a transaction if there is none."""
        with self._database.reading():
            found = self._inflated(self._rows("hash", digests))
        for digest in digests:
            if digest not in found:
                raise MissingError(f"object {digest.hex()} is missing", self._database.name)
        for each in found.values() if len(found) < 8 else ():
            self._recent.put(each.digest, each, len(each.data))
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
        database, may_deflate = self._database, self._database.has_current_format()
        rows = database.execute("SELECT id, hash, base FROM objects ORDER BY id")
        dead = {row for row, digest, _ in rows if digest not in live}
        loose = [
            row
            for row, _, base in rows
            if row not in dead and (may_deflate if base is None else abs(base) in dead)
        ]
        rewritten = 0
        for chunk in chunks(loose):
            models, rows, changes = _Models(), self._rows("id", chunk), []
            for (row, _, was, _), (_, data, _) in zip(rows, self._inflated(rows).values()):
                base, stored = models.deflated(row, data) if may_deflate else (None, data)
                changes += [(base, stored, row)] * ((base, was) != (None, None))
            database.execute_many("UPDATE objects SET base = ?, data = ? WHERE id = ?", changes)
            rewritten += len(changes)
        for chunk in chunks(dead):
            database.execute(f"DELETE FROM objects WHERE id IN ({marks(chunk)})", *chunk)
        return bool(dead or rewritten)

    def _insert(self, new: dict[bytes, _New], deflate: bool) -> None:
        bases = self._bases(new)
        ids = self._ids([*new, *(base.digest for base in bases.values())])
        rows: list[Row] = []
        row, models = self._database.value("SELECT max(id) FROM objects") or 0, _Models()
        for digest, (data, _, _) in new.items():
            if digest in ids:
                continue
            row, base = row + 1, bases.get(digest)
            delta = _deflated(data, base.data) if base and base.digest in ids else data
            if base and 2 * len(delta) < len(data):  # Otherwise it has drifted, and starts anew.
                rows.append((row, digest, ids[base.digest], delta))
            else:
                base, stored = None, models.deflated(row, data) if deflate else (None, data)
                rows.append((row, digest, *stored))
            if len(new) < _AT_ONCE:
                self._recent.put(digest, _Inflated(digest, data, base), len(data))
        self._database.execute_many("INSERT INTO objects VALUES (?, ?, ?, ?)", rows)

    def _bases(self, new: dict[bytes, _New]) -> dict[bytes, _Inflated]:
        """What each could be a delta of, if that is still in the store."""
        likes = {each.like: self._recent.get(each.like) for each in new.values() if each.like}
        likes |= self._inflated(self._rows("hash", [x for x in likes if likes[x] is None]))
        bases = {}
        for digest, (_, like, may_chain) in new.items():
            if like and likes[like]:
                chain = likes[like].chain()
                bases[digest] = chain[-1 if may_chain and len(chain) <= _LONGEST_CHAIN else 0]
        return bases

    def _ids(self, digests: Iterable[bytes]) -> dict[bytes, int]:
        ids: dict[bytes, int] = {}
        for chunk in chunks(digests):
            query = f"SELECT hash, id FROM objects WHERE hash IN ({marks(chunk)})"
            ids.update(self._database.execute(query, *chunk))
        return ids

    def _rows(self, column: str, values: Iterable[Any]) -> list[Row]:
        rows = []
        for chunk in chunks(values):
            query = f"SELECT * FROM objects WHERE {column} IN ({marks(chunk)})"
            rows += self._database.execute(query, *chunk)
        return rows

    def _inflated(self, rows: list[Row], depth: int = 0) -> dict[bytes, _Inflated]:
        """In the same order. Damage can make a chain run in a circle, so the depth is bounded."""
        wanted = {abs(base) for _, _, base, _ in rows if type(base) is int and base}
        below = self._rows("id", wanted) if depth < 6 * _LONGEST_CHAIN else []
        inflated = self._inflated(below, depth + 1).values() if below else ()
        bases = {row[0]: each for row, each in zip(below, inflated)}
        found = {}
        for _, digest, base, data in rows:
            if base is not None:
                source = bases.get(abs(base)) if type(base) is int else None
                data = _inflate(data, source.data if source else b"")
            if type(data) is not bytes or digest_of(data) != digest:
                name = digest.hex() if isinstance(digest, bytes) else repr(digest)
                raise DamageError(f"object {name} does not match its hash", self._database.name)
            found[digest] = _Inflated(digest, data, bases.get(base))
        return found


class _New(NamedTuple):
    data: bytes
    like: bytes | None
    may_chain: bool


class Batch:
    """Objects on their way in. A server is asked about many at once."""

    def __init__(self, objects: Objects, deflate: bool) -> None:
        self._objects, self._deflate, self.name = objects, deflate, objects.name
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

    def many(self, digests: Collection[bytes]) -> dict[bytes, bytes]:
        self.flush()
        return self._objects.many(digests)

    def flush(self) -> None:
        if self._new:
            self._objects._insert(self._new, self._deflate)
            self._new = {}


class _Models:
    """The first page of each kind serves those that follow it."""

    def __init__(self) -> None:
        self._models: dict[bytes, tuple[int, bytes]] = {}

    def deflated(self, row: int, data: bytes) -> tuple[int | None, bytes]:
        """A row's base and data. What would shrink by less than a sixth is left quick to read."""
        kind = data[:5]  # As far as the size of its links.
        model, dictionary = self._models.get(kind, (0, b""))
        deflated = _deflated(data, dictionary)
        if not model and data.startswith(_PAGE) and len(data) < 1 << 15:
            self._models[kind] = row, data
            return 0, deflated  # So that it never gets a model of its own.
        return (-model, deflated) if 6 * len(deflated) < 5 * len(data) else (None, data)


def _deflated(data: bytes, dictionary: bytes = b"") -> bytes:
    deflater = zlib.compressobj(wbits=_RAW_DEFLATE, memLevel=2, zdict=dictionary)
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
