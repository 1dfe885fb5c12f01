"""Byte strings addressed by their hash, and checked against it whenever they are read.

An object that resembles an older one is stored as a delta: deflated with the older as the
dictionary. A base is always stored whole, so reading never follows a chain.
"""

from __future__ import annotations

import hashlib
import zlib
from collections.abc import Collection
from typing import Any

from fgraph.store.database import Database, damaged

_RAW_DEFLATE = -15
_SELECT = (
    "SELECT o.hash, o.base, o.data, b.data FROM objects o LEFT JOIN objects b ON b.id = o.base"
)


def digest_of(data: bytes) -> bytes:
    return hashlib.sha256(data).digest()[:20]


class Objects:
    def __init__(self, database: Database) -> None:
        self._database = database

    def __contains__(self, digest: bytes) -> bool:
        return bool(self._database.value("SELECT 1 FROM objects WHERE hash = ?", digest))

    def __getitem__(self, digest: bytes) -> bytes:
        return self.many([digest])[digest]

    def many(self, digests: Collection[bytes]) -> dict[bytes, bytes]:
        query = f"{_SELECT} WHERE o.hash IN ({','.join('?' * len(digests))})"
        found = {row[0]: _checked(*row) for row in self._database.execute(query, *digests)}
        for digest in digests:
            if digest not in found:
                raise damaged(f"object {digest.hex()} is missing")
        return found

    def add(self, data: bytes, like: bytes | None = None) -> bytes:
        """Store `data` unless it is there already. `like` names an object that it may resemble."""
        digest, base = digest_of(data), None
        if like is not None and digest not in self:
            query = """SELECT b.id, b.hash, b.data FROM objects o
                       JOIN objects b ON b.id = coalesce(o.base, o.id) WHERE o.hash = ?"""
            for row, base_digest, whole in self._database.execute(query, like).fetchall():
                dictionary = _checked(base_digest, None, whole, None)
                deflater = zlib.compressobj(wbits=_RAW_DEFLATE, memLevel=4, zdict=dictionary)
                delta = deflater.compress(data) + deflater.flush()
                delta = _checksum(delta) + delta
                if 2 * len(delta) < len(data):  # Otherwise it has drifted: start a new base.
                    data, base = delta, row
        insert = "INSERT OR IGNORE INTO objects (hash, base, data) VALUES (?, ?, ?)"
        self._database.execute(insert, digest, base, data)
        return digest

    def verify(self) -> None:
        for row in self._database.execute(_SELECT):
            _checked(*row)

    def keep_only(self, live: Collection[bytes]) -> int:
        """Remove all other objects, and return how many they were."""
        execute = self._database.execute
        rows = execute("SELECT id, hash, base FROM objects").fetchall()
        dead = {row for row, digest, _ in rows if digest not in live}
        for row, digest, base in rows:
            if base in dead and row not in dead:
                execute("UPDATE objects SET base = NULL, data = ? WHERE id = ?", self[digest], row)
        for row in dead:
            execute("DELETE FROM objects WHERE id = ?", row)
        return len(dead)


def _checksum(delta: bytes) -> bytes:
    """A damaged delta can happen to inflate to the right bytes, and should still be found."""
    return zlib.crc32(delta).to_bytes(4)


def _checked(digest: Any, base: int | None, data: Any, dictionary: Any) -> bytes:
    try:
        if base is not None and data[:4] == _checksum(data[4:]):
            data = zlib.decompressobj(_RAW_DEFLATE, dictionary).decompress(data[4:])
        if digest_of(data) == digest:
            return bytes(data)
    except (TypeError, zlib.error):
        pass
    name = digest.hex() if isinstance(digest, bytes) else repr(digest)
    raise damaged(f"object {name} does not match its hash")
