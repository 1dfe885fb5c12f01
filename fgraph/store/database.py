"""The SQLite file: opening it, transactions, and its errors in our terms."""

from __future__ import annotations

import errno
import os
import sqlite3
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from fgraph.core.errors import FGraphError, FormatError, InvalidError, file_error, naming
from fgraph.core.packing import check_version

APPLICATION_ID = int.from_bytes(b"fgph")
VERSION = 1
_PATIENCE = 600  # Seconds to wait for another writer, which may be collecting a large store.
_PAGE_SIZE = 16384  # Nine of our pages fill one of these; two would waste a seventh of 4096.
_SCHEMA = [
    "CREATE TABLE objects (id INTEGER PRIMARY KEY, hash BLOB UNIQUE, base INTEGER, data BLOB)",
    "CREATE TABLE commits (sequence INTEGER PRIMARY KEY, hash BLOB UNIQUE, data BLOB)",
    "CREATE TABLE refs (name TEXT PRIMARY KEY, kind TEXT, hash BLOB) WITHOUT ROWID",
    f"PRAGMA application_id = {APPLICATION_ID}",
    f"PRAGMA user_version = {VERSION}",
]
_SYSTEM_ERRORS = {
    sqlite3.SQLITE_FULL: (errno.ENOSPC, "the disk is full"),
    sqlite3.SQLITE_IOERR: (errno.EIO, "the disk failed, or is full"),
    sqlite3.SQLITE_READONLY: (errno.EACCES, "the store is read-only"),
    sqlite3.SQLITE_CANTOPEN: (errno.EACCES, "the store cannot be opened"),
    sqlite3.SQLITE_BUSY: (errno.ETIMEDOUT, "another process keeps the store locked"),
    sqlite3.SQLITE_TOOBIG: (errno.EFBIG, "the labels of 64 nodes or edges exceed 1 GB"),
}


def damaged(what: str) -> FormatError:
    return FormatError(f"the store is damaged: {what}; restore it from a backup")


class Database:
    """One connection, which threads take in turn. Readers never wait for a writer (WAL)."""

    def __init__(self, path: str | os.PathLike[str], create: bool) -> None:
        self.name = os.fsdecode(path)
        self._lock = threading.RLock()
        self._closed = False
        with self._translated():
            self._connection = sqlite3.connect(
                _address(Path(self.name), create),
                timeout=_PATIENCE,
                isolation_level=None,
                check_same_thread=False,
                uri=True,
            )
            try:
                self._prepare(create)
            except BaseException:
                self.close()
                raise

    def close(self) -> None:
        with self._lock:
            self._closed = True
            self._connection.close()

    def execute(self, sql: str, *parameters: Any) -> sqlite3.Cursor:
        return self._connection.execute(sql, parameters)

    def value(self, sql: str, *parameters: Any) -> Any:
        """The first value of the first row, or None if there is no row."""
        rows = self.execute(sql, *parameters).fetchall()
        return rows[0][0] if rows else None

    @contextmanager
    def transaction(self, *, write: bool = False) -> Iterator[None]:
        """See one consistent version of the file. All writes take effect, durably, or none."""
        with self._lock, self._translated():
            if self._closed:
                raise InvalidError(f"{self.name}: the store is closed")
            try:
                self.execute("BEGIN IMMEDIATE" if write else "BEGIN")
                yield
                self.execute("COMMIT")
            finally:
                self._connection.rollback()

    def compact(self) -> None:
        """Give free space back to the file system."""
        with self._lock, self._translated():
            self.execute("VACUUM")
            self.value("PRAGMA wal_checkpoint(PASSIVE)")

    def _prepare(self, create: bool) -> None:
        if create and self._is_blank():
            self.execute(f"PRAGMA page_size = {_PAGE_SIZE}")
            self._start_log()
            with self.transaction(write=True):
                for statement in _SCHEMA if self._is_blank() else ():
                    self.execute(statement)
        if self.value("PRAGMA application_id") != APPLICATION_ID:
            raise FormatError("not an fgraph store")
        check_version(self.value("PRAGMA user_version"), VERSION)
        self.execute("PRAGMA synchronous = FULL")
        self.execute("PRAGMA fullfsync = ON")  # A plain fsync is not durable on macOS.
        self.execute(f"PRAGMA journal_size_limit = {1 << 22}")

    def _is_blank(self) -> bool:
        tables = self.value("SELECT count(*) FROM sqlite_master")
        return not tables and not self.value("PRAGMA application_id")

    def _start_log(self) -> None:
        # SQLite does not wait for the lock that this takes, and others may be creating the file.
        for attempts_left in reversed(range(1000)):
            try:
                self.value("PRAGMA journal_mode = WAL")
                return
            except sqlite3.OperationalError as error:
                if error.sqlite_errorcode & 0xFF != sqlite3.SQLITE_BUSY or not attempts_left:
                    raise
                time.sleep(0.01)

    @contextmanager
    def _translated(self) -> Iterator[None]:
        with naming(self.name):
            try:
                yield
            except sqlite3.DatabaseError as error:
                raise self._ours(error) from error

    def _ours(self, error: sqlite3.DatabaseError) -> FGraphError:
        code = getattr(error, "sqlite_errorcode", 0) & 0xFF
        if code in _SYSTEM_ERRORS:
            return file_error(OSError(*_SYSTEM_ERRORS[code]), self.name)
        if code == sqlite3.SQLITE_NOTADB:
            return FormatError("not an fgraph store")
        return damaged(str(error))


def _address(path: Path, create: bool) -> str:
    """The URI that opens this file in the right mode."""
    path = path.resolve()
    if create and not path.exists():
        os.stat(path.parent)  # SQLite's own error would not say what is missing.
        return f"{path.as_uri()}?mode=rwc"
    status = path.stat()
    if not path.is_file() or status.st_size == 1:  # SQLite takes a one-byte file for empty.
        raise FormatError("not an fgraph store")
    if status.st_mode & 0o222 and os.access(path, os.W_OK) and os.access(path.parent, os.W_OK):
        return f"{path.as_uri()}?mode=rw"
    # A reader of a WAL file creates side files, unless told that nobody is writing.
    return f"{path.as_uri()}?mode=ro{'' if os.path.exists(f'{path}-wal') else '&immutable=1'}"
