"""A store in an SQLite file: opening it, transactions, and its errors in our terms."""

from __future__ import annotations

import errno
import os
import sqlite3
import time
import weakref
from collections.abc import Callable, Hashable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

from fgraph.codecs.streams import APPLICATION_ID, store_beside
from fgraph.core.messages import FGraphError, FormatError, file_error, naming
from fgraph.store.databases.connections import Pool
from fgraph.store.databases.database import (
    PATIENCE,
    TABLES,
    VERSION,
    DamageError,
    Database,
    Row,
    check_store_version,
)
from fgraph.store.databases.locations import Location

T = TypeVar("T")

_PAGE_SIZE = 16384  # Nine of our pages fill one of these; two would waste a seventh of 4096.
_SCHEMA = [
    *(
        f"CREATE TABLE IF NOT EXISTS {table} ({columns.format(number='INTEGER', bytes='BLOB')})"
        + " WITHOUT ROWID" * columns.startswith("name")
        for table, columns in TABLES.items()
    ),
    f"PRAGMA application_id = {APPLICATION_ID}",
    f"PRAGMA user_version = {VERSION}",
]
# No hash covers a ref's name. SQLite keeps this second copy, for any release, and can compare them.
_COPY_OF_NAMES = "CREATE INDEX IF NOT EXISTS names ON refs (kind)"
_SYSTEM_ERRORS = {
    sqlite3.SQLITE_FULL: (errno.ENOSPC, "the disk is full"),
    sqlite3.SQLITE_IOERR: (errno.EIO, "the disk failed, or is full"),
    sqlite3.SQLITE_READONLY: (errno.EACCES, "the store is read-only"),
    sqlite3.SQLITE_CANTOPEN: (errno.EACCES, "the store cannot be opened"),
    sqlite3.SQLITE_BUSY: (errno.ETIMEDOUT, "another process keeps the store locked"),
    sqlite3.SQLITE_TOOBIG: (errno.EFBIG, "the labels of 64 nodes or edges exceed 1 GB"),
}


class SQLite(Database):
    """An SQLite file, which is in WAL mode so that readers never wait for a writer."""

    def __init__(self, location: Location, create: bool) -> None:
        super().__init__(location)
        with self._translated():
            self._path = _resolved(self.name)
            self._pool = Pool(self._path, partial(_prepare, create))
            if _is_missing(self._path, create):
                self._pool.create_file()
        self._close = weakref.finalize(self, self._pool.close)
        with self.transaction():
            pass

    def execute(self, sql: str, *parameters: Any) -> list[Row]:
        if (connection := self._current.connection) is None:
            with self._connected(sql, *parameters) as cursor:
                return cursor.fetchall()
        try:
            rows: list[Row] = connection.execute(sql, parameters).fetchall()
        except sqlite3.DatabaseError as error:
            raise self._ours(error) from error
        return rows

    def execute_many(self, sql: str, rows: Sequence[Row]) -> None:
        with self._translated():
            self._current.connection.executemany(sql, rows)

    @contextmanager
    def transaction(self, *, write: bool = False) -> Iterator[None]:
        with self._connected("BEGIN IMMEDIATE" if write else "BEGIN") as cursor:
            outer, self._current.connection = self._current.connection, cursor.connection
            try:
                version = _patiently(lambda: cursor.execute("PRAGMA user_version").fetchall())
                check_store_version(version[0][0])
                if write:
                    cursor.execute(_COPY_OF_NAMES)
                yield
                _patiently(lambda: cursor.execute("COMMIT"))
            finally:
                self._current.connection = outer

    def close(self) -> None:
        self._close()

    def identity(self) -> Hashable:
        with naming(self.name):
            status = self._path.stat()
        return status.st_dev, status.st_ino

    def version(self) -> int:
        return int(self.value("PRAGMA user_version"))

    def upgrade(self, version: int = VERSION) -> None:
        if self.version() < version:
            for statement in *_SCHEMA, f"PRAGMA user_version = {version}":
                self.execute(statement)

    def check(self, table: str | None = None) -> None:
        if (report := self.value(f"PRAGMA integrity_check({table or 1})")) != "ok":
            raise DamageError(" ".join(report.split()))

    def size(self) -> int:
        return int(self.value("PRAGMA page_count") * self.value("PRAGMA page_size"))

    def compact(self) -> None:
        with self._connected("VACUUM") as cursor:
            cursor.execute("PRAGMA wal_checkpoint(PASSIVE)").fetchall()

    def copy_to(self, other: Database, check: Callable[[], None]) -> None:
        if not isinstance(other, SQLite):
            super().copy_to(other, check)
            return
        checks = [check]

        # Signals are heard only while Python runs, as it does for each report of progress.
        def progress(status: int, *_: int) -> None:
            if checks and status == sqlite3.SQLITE_OK:  # From its first page on, it has the lock.
                with other.transaction():
                    checks.pop()()

        with other._connected("SELECT 1") as cursor:
            cursor.fetchall()
            self._current.connection.backup(cursor.connection, pages=2, progress=progress)

    @contextmanager
    def _connected(self, sql: str, *parameters: Any) -> Iterator[sqlite3.Cursor]:
        """Borrow a connection on which a statement has got the locks that it needs."""

        def attempt() -> tuple[sqlite3.Cursor, ExitStack]:
            if self._pool.closed:
                raise self._closed()
            with ExitStack() as stack:
                connection = stack.enter_context(self._pool.lent())
                return connection.execute(sql, parameters), stack.pop_all()

        with self._translated():
            cursor, loan = _patiently(attempt)
            with loan:
                yield cursor

    @contextmanager
    def _translated(self) -> Iterator[None]:
        with naming(self.name):
            try:
                yield
            except sqlite3.DatabaseError as error:
                raise self._ours(error) from error

    def _ours(self, error: sqlite3.DatabaseError) -> FGraphError:
        code = _code(error)
        if code in _SYSTEM_ERRORS:
            return file_error(OSError(*_SYSTEM_ERRORS[code]), self.name)
        if code == sqlite3.SQLITE_NOTADB:
            return FormatError("not an fgraph store", file=self.name)
        return DamageError(str(error), self.name)


def _code(error: sqlite3.DatabaseError) -> int:
    return getattr(error, "sqlite_errorcode", 0) & 0xFF


def _patiently(attempt: Callable[[], T]) -> T:
    """Try again while the file is locked. Waiting here, not in SQLite, lets signals through."""
    deadline = time.monotonic() + PATIENCE
    while True:
        try:
            return attempt()
        except sqlite3.OperationalError as error:
            if _code(error) != sqlite3.SQLITE_BUSY or time.monotonic() > deadline:
                raise
        time.sleep(0.002)


def _prepare(create: bool, connection: sqlite3.Connection) -> None:
    def value(sql: str) -> Any:
        return connection.execute(sql).fetchall()[0][0]

    def is_blank() -> bool:
        return not (value("SELECT count(*) FROM sqlite_master") or value("PRAGMA application_id"))

    if create and is_blank():
        connection.execute(f"PRAGMA page_size = {_PAGE_SIZE}")
        value("PRAGMA journal_mode = WAL")
        connection.execute("BEGIN IMMEDIATE")
        for statement in _SCHEMA if is_blank() else ():
            connection.execute(statement)
        connection.execute("COMMIT")
    if value("PRAGMA application_id") != APPLICATION_ID:
        raise FormatError("not an fgraph store")
    check_store_version(value("PRAGMA user_version"))
    connection.execute("PRAGMA synchronous = FULL")
    connection.execute("PRAGMA fullfsync = ON")  # A plain fsync is not durable on macOS.
    value(f"PRAGMA journal_size_limit = {1 << 22}")


def _resolved(name: str) -> Path:
    """Return where the file is or will be. A loop of links is an `OSError`, unlike in pathlib."""
    try:
        return Path(os.path.realpath(name, strict=True))
    except FileNotFoundError:
        if name.endswith(os.sep):  # It names a folder, so no file may take its place.
            raise
        return Path(os.path.realpath(name))


def _is_missing(path: Path, may_be: bool) -> bool:
    """Tell whether the file is yet to be made, and refuse one that cannot be a store."""
    if store := store_beside(str(path)):
        raise OSError(errno.EEXIST, f"this name belongs to the store {os.path.basename(store)}")
    if may_be and not path.exists():
        os.stat(path.parent)  # SQLite's own error would not say what is missing.
        return True
    if path.stat().st_size == 1 or not path.is_file():  # SQLite takes a one-byte file for empty.
        raise FormatError("not an fgraph store")
    return False
