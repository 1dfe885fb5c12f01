"""Byte strings addressed by their hash, and checked against it whenever they are read.

An object that resembles an older one is stored as a **delta**: deflated with the older as the
dictionary. The others are written as they are, which is quick. `gc` deflates those, each with a
**model** for its dictionary: another page of its kind, which has the same names and words.

A row's `base` is the ID of the older object, minus that of the model, or 0 for neither.
"""

from __future__ import annotations

import hashlib
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from itertools import islice
from typing import Any, Final, Literal, TypeVar

from fgraph.store.databases import DamageError, Database, marks
from fgraph.store.trees.cache import Cache
from fgraph.store.trees.deflating import Models, inflated

T = TypeVar("T")

AT_ONCE: Final = 256
LONGEST_CHAIN: Final = 16
_MANY = 16  # A read of so many objects is a pass over a graph, and would only flush the cache.


def digest_of(data: bytes) -> bytes:
    return hashlib.sha256(data).digest()[:20]


def chunks(items: Iterable[T], size: int = AT_ONCE) -> Iterator[list[T]]:
    rest = iter(items)
    while chunk := list(islice(rest, size)):
        yield chunk


class MissingError(DamageError):
    """An object is not there, which is damage unless its commit has been collected."""


@dataclass(slots=True)
class Stored:
    """An object, and how its row holds it."""

    digest: bytes
    data: bytes
    row: int
    base: int | None
    stored: bytes
    dictionary: Stored | None

    def chain(self) -> list[Stored]:
        """Return the older objects that this is a delta of, oldest first, and then itself."""
        is_delta = self.base is not None and self.base > 0
        return [*self.dictionary.chain(), self] if is_delta and self.dictionary else [self]


class Objects:
    """The table of objects. All but `many` need a transaction."""

    def __init__(self, database: Database) -> None:
        self.database, self.name = database, database.name
        # These are the likely bases of the next commit, and the next steps of a walk back in time.
        self._recent = Cache(512)

    def __contains__(self, digest: bytes) -> bool:
        return not self.missing([digest])

    def missing(self, digests: Iterable[bytes]) -> set[bytes]:
        asked = set(digests)
        return asked and asked - self.rows_of(asked).keys()

    def rows_of(self, digests: Iterable[bytes]) -> dict[bytes, int]:
        """Return the IDs of the rows of those objects that the store has."""
        rows: dict[bytes, int] = {}
        for chunk in chunks(digests):
            query = f"SELECT hash, id FROM objects WHERE hash IN ({marks(chunk)})"
            rows.update(self.database.execute(query, *chunk))
        return rows

    def many(self, digests: Collection[bytes]) -> dict[bytes, bytes]:
        found = self.known(digests)
        self._require(digests, found)
        return {digest: each.data for digest, each in found.items()}

    def known(self, digests: Collection[bytes]) -> dict[bytes, Stored]:
        """Return those objects that the store has, or had when they were last used."""
        if len(digests) >= _MANY:
            return self._read("hash", digests)
        found = {digest: each for digest in digests if (each := self._recent.get(digest))}
        read = self._read("hash", [digest for digest in digests if digest not in found])
        for each in read.values():
            self.remember(*each.chain())
        return found | read

    def as_stored(self, digests: Collection[bytes]) -> list[Stored]:
        """Return some objects as their rows hold them now, each after its dictionary."""
        found = self._read("hash", digests)
        self._require(digests, found)
        return sorted(found.values(), key=lambda each: each.row)

    def remember(self, *objects: Stored) -> None:
        for each in objects:
            self._recent.put(each.digest, each, len(each.data))

    def forget(self) -> None:
        self._recent.clear()

    def verify(self) -> None:
        for chunk in chunks(row for (row,) in self.database.execute("SELECT id FROM objects")):
            self._read("id", chunk)

    def keep_only(self, live: Collection[bytes]) -> bool:
        """Remove all other objects, and deflate those that are not. False if that was nothing."""
        database, may_deflate = self.database, self.database.has_current_format()
        rows = database.execute("SELECT id, hash, base FROM objects ORDER BY id")
        dead = {row for row, digest, _ in rows if digest not in live}
        loose = [
            row
            for row, _, base in rows
            if row not in dead and (may_deflate if base is None else abs(base) in dead)
        ]
        rewritten = 0
        for chunk in chunks(loose):
            models, changes = Models(), []
            for old in sorted(self._read("id", chunk).values(), key=lambda each: each.row):
                new = models.stored_form(old.row, old.data) if may_deflate else (None, old.data)
                if new != (old.base, old.stored):
                    changes.append((*new, old.row))
            database.execute_many("UPDATE objects SET base = ?, data = ? WHERE id = ?", changes)
            rewritten += len(changes)
        for chunk in chunks(dead):
            database.execute(f"DELETE FROM objects WHERE id IN ({marks(chunk)})", *chunk)
        return bool(dead or rewritten)

    def _require(self, digests: Iterable[bytes], found: Collection[bytes]) -> None:
        for digest in digests:
            if digest not in found:
                raise MissingError(f"object {digest.hex()} is missing", self.name)

    def _read(self, column: Literal["id", "hash"], values: Iterable[Any]) -> dict[bytes, Stored]:
        found: dict[bytes, Stored] = {}
        for chunk in chunks(values):
            rows = _Rows(self.database.objects_with_bases(column, chunk), self.name)
            asked, at = set(chunk), 0 if column == "id" else 1
            found |= {row[1]: rows.checked(row[0]) for row in rows if row[at] in asked}
        return found


class _Rows:
    """Some rows of objects, with all their bases. Each is inflated once."""

    def __init__(self, rows: Iterable[tuple[Any, ...]], store: str) -> None:
        self._rows, self._store = {row[0]: row for row in rows}, store
        self._checked: dict[int, Stored] = {}

    def __iter__(self) -> Iterator[tuple[Any, ...]]:
        return iter(self._rows.values())

    def checked(self, row: int, depth: int = 0) -> Stored:
        """Damage can make a chain run in a circle, so the depth is bounded."""
        if row in self._checked:
            return self._checked[row]
        _, digest, base, stored = self._rows[row]
        data, dictionary = stored, None
        if base is not None:
            if type(base) is int and abs(base) in self._rows and depth < 6 * LONGEST_CHAIN:
                dictionary = self.checked(abs(base), depth + 1)
            data = inflated(stored, dictionary.data if dictionary else b"")
        if type(data) is not bytes or digest_of(data) != digest:
            name = digest.hex() if isinstance(digest, bytes) else repr(digest)
            raise DamageError(f"object {name} does not match its hash", self._store)
        self._checked[row] = found = Stored(digest, data, row, base, stored, dictionary)
        return found
