"""A store on a PostgreSQL server, as tables whose names start with the store's."""

from __future__ import annotations

import errno
import os
import re
import time
import weakref
from collections.abc import Hashable, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import lru_cache
from typing import Any

import psycopg
from psycopg import errors
from psycopg.pq import TransactionStatus

from fgraph.core.messages import (
    FGraphError,
    FileError,
    FormatError,
    InvalidError,
    file_error,
    placing,
)
from fgraph.store.databases.database import (
    PATIENCE,
    TABLES,
    VERSION,
    DamageError,
    Database,
    Row,
    check_store_version,
    marks,
)
from fgraph.store.databases.locations import Location

Connection = psycopg.Connection[Row]

_READ = "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY"
# The lock keeps out other writers, and no reader. Each statement after it sees all they wrote.
_WRITE = f"""BEGIN ISOLATION LEVEL READ COMMITTED;
    SET LOCAL lock_timeout = '{PATIENCE}s';
    LOCK TABLE refs IN EXCLUSIVE MODE;
    SELECT set_config('synchronous_commit', 'on', true)
    WHERE current_setting('synchronous_commit') = 'off'"""
# OFFSET keeps the planner from joining by a scan of the whole table.
_WITH_BASES = """WITH RECURSIVE chain AS (
        SELECT * FROM objects WHERE {column} IN ({marks})
        UNION
        SELECT older.* FROM chain,
            LATERAL (SELECT * FROM objects WHERE id = abs(chain.base) OFFSET 0) AS older
    ) SELECT * FROM chain"""
_CREATION_LOCK = int.from_bytes(b"fgph")
_INQUIRY = 20  # Seconds to wait for a server that went away while it was confirming a commit.
_SYSTEM_ERRORS: dict[type, int] = {
    errors.InsufficientPrivilege: errno.EACCES,
    errors.ReadOnlySqlTransaction: errno.EACCES,
    errors.DiskFull: errno.ENOSPC,
    errors.LockNotAvailable: errno.ETIMEDOUT,
}


class _Pool:
    """A pool keeps idle connections. A forked child neither uses nor closes its parent's."""

    def __init__(self) -> None:
        self.closed = False
        self._idle: dict[int, list[Connection]] = {}

    def take(self) -> Connection | None:
        with suppress(LookupError):
            return self._idle[os.getpid()].pop()
        return None

    def give(self, connection: Connection) -> None:
        with suppress(psycopg.Error):
            if _status(connection) in (TransactionStatus.INTRANS, TransactionStatus.INERROR):
                connection.rollback()
        if _status(connection) != TransactionStatus.IDLE:
            connection.close()
            return
        self._idle.setdefault(os.getpid(), []).append(connection)
        if self.closed:
            self.close()

    def close(self) -> None:
        self.closed = True
        while connection := self.take():
            connection.close()


class PostgreSQL(Database):
    """A store's tables on a server. Writers take turns on a lock of the table of refs."""

    def __init__(self, location: Location, create: bool) -> None:
        super().__init__(location)
        self._pool = _Pool()
        self._close = weakref.finalize(self, self._pool.close)
        try:
            with self._begun("BEGIN ISOLATION LEVEL READ COMMITTED") as cursor:
                self._prepare(create)
                cursor.connection.commit()
        except BaseException:
            self.close()
            raise

    def execute(self, sql: str, *parameters: Any) -> list[Row]:
        with self._translated():
            statement = _statement(sql, self.location.store)
            cursor = self._current.connection.execute(statement, parameters, binary=True)
            if cursor.rownumber is not None:
                return list(cursor.fetchall())
        self._current.has_written = True
        return []

    def objects_with_bases(self, column: str, values: Sequence[Any]) -> list[Row]:
        """One statement sees one version of the table, so this takes a single round trip."""
        query = _WITH_BASES.format(column=column, marks=marks(values))
        if self._current.connection:
            return self.execute(query, *values)
        with self._begun(query, *values) as cursor:
            return cursor.fetchall()

    def execute_many(self, sql: str, rows: Sequence[Row]) -> None:
        with self._translated():
            cursor = self._current.connection.cursor()
            cursor.executemany(_statement(sql, self.location.store), rows)
        self._current.has_written = True

    @contextmanager
    def transaction(self, *, write: bool = False) -> Iterator[None]:
        with self._begun(_WRITE if write else _READ) as cursor:
            if write:
                self._current.has_written, self._current.witness = False, None
                self._check_version()
            yield
            if write and self._current.has_written:  # Or else a lost connection leaves no doubt.
                self._confirm(cursor.connection, self._current.witness)

    def close(self) -> None:
        self._close()

    def identity(self) -> Hashable:
        query = "SELECT pg_postmaster_start_time(), current_database(), to_regclass(?)::oid"
        with self.reading():
            return self.execute(query, self._quoted("refs"))[0]

    def version(self) -> int:
        return self._marked_version() or VERSION

    def has_current_format(self) -> bool:
        """Tell that it has, since no server has held an earlier format."""
        return True

    def upgrade(self, version: int = VERSION) -> None:
        if version > VERSION and self.version() < version:
            self._mark(version)

    def check(self, table: str | None = None) -> None:
        self._check_version()

    def compact(self) -> None:
        """Leave the free space to the server's autovacuum."""

    def size(self) -> int:
        query = "SELECT pg_total_relation_size(to_regclass(?))"
        return sum(self.value(query, self._quoted(table)) for table in TABLES)

    def remove_if_empty(self) -> None:
        with self.transaction(write=True):
            for table in () if self.value("SELECT 1 FROM commits LIMIT 1") else TABLES:
                self.execute(f"DROP TABLE {table}")

    def _prepare(self, create: bool) -> None:
        found = self._tables()
        if create and not found:
            self.execute("SELECT 1 FROM pg_advisory_xact_lock(?)", _CREATION_LOCK)
            if not self._tables():
                self._create()
            found = self._tables()
        if not found:
            raise file_error(OSError(errno.ENOENT, "the database has no such store"), self.name)
        if found < len(TABLES):
            raise FormatError("not an fgraph store")
        self._check_version()

    def _create(self) -> None:
        for table, columns in TABLES.items():
            columns = columns.format(number="BIGINT", bytes="BYTEA")
            self.execute(f"CREATE TABLE {table} ({columns})")
        self._mark(VERSION)

    def _mark(self, version: int) -> None:
        self.execute(f"COMMENT ON TABLE refs IS 'fgraph store {version}'")

    def _marked_version(self) -> int | None:
        query = "SELECT obj_description(to_regclass(?), 'pg_class')"
        mark = re.fullmatch(r"fgraph store (\d+)", self.value(query, self._quoted("refs")) or "")
        return int(mark[1]) if mark else None

    def _tables(self) -> int:
        query = """SELECT count(*) FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace
                   WHERE c.relname = ANY(?) AND n.nspname = ANY(current_schemas(false))"""
        return int(self.value(query, [f"{self.location.store}_{table}" for table in TABLES]))

    def _check_version(self) -> None:
        if (version := self._marked_version()) is not None:
            check_store_version(version)
        elif not self._has_our_columns():  # A dump may have left the comment out.
            raise FormatError("not an fgraph store")

    def _has_our_columns(self) -> bool:
        query = """SELECT attname::text, format_type(atttypid, NULL) FROM pg_attribute
                   WHERE attrelid = to_regclass(?) AND attnum > 0 AND NOT attisdropped
                   ORDER BY attnum"""
        for table, columns in TABLES.items():
            declared = columns.format(number="bigint", bytes="bytea").lower().split(", ")
            if self.execute(query, self._quoted(table)) != [tuple(x.split()[:2]) for x in declared]:
                return False
        return True

    def _quoted(self, table: str) -> str:
        return f'"{self.location.store}_{table}"'

    @contextmanager
    def _begun(self, first: str, *parameters: Any) -> Iterator[psycopg.Cursor[Row]]:
        """Lend this thread a connection that has run a first statement, which must not write.

        What it does not commit is rolled back.
        """
        with placing(self.name), self._translated():
            cursor = self._started(_statement(first, self.location.store), parameters)
            outer, self._current.connection = self._current.connection, cursor.connection
            try:
                yield cursor
            finally:
                self._current.connection = outer
                self._pool.give(cursor.connection)

    def _started(self, first: str, parameters: Sequence[Any]) -> psycopg.Cursor[Row]:
        """A connection that was lost while it was idle is replaced: nothing depends on it yet."""
        while True:
            if self._pool.closed:
                raise self._closed()
            idle = self._pool.take()
            connection = idle or self._connect()
            try:
                return connection.execute(first, parameters or None, binary=bool(parameters))
            except BaseException as error:
                is_lost = isinstance(error, psycopg.Error) and connection.broken
                self._pool.give(connection)
                if not (idle and is_lost):
                    raise

    def _connect(self) -> Connection:
        server = self.location.server or ""
        options: dict[str, Any] = {**self.location.secrets, "client_encoding": "UTF8"}
        if "connect_timeout=" not in server and "PGCONNECT_TIMEOUT" not in os.environ:
            options["connect_timeout"] = 15
        try:
            # A plan that was prepared while a table was small would go on scanning all of it.
            return psycopg.connect(server, autocommit=True, prepare_threshold=None, **options)
        except (psycopg.Error, UnicodeError) as error:
            cause = _first_line(error).removeprefix("connection failed: ")
        raise file_error(OSError(errno.ECONNREFUSED, f"cannot connect: {cause}"), self.name)

    def _confirm(self, connection: Connection, witness: bytes | None) -> None:
        """If the connection is lost just now, the server may have committed or not. Ask it."""
        try:
            connection.commit()
            return
        except psycopg.Error as error:
            if not connection.broken:
                raise
            lost = error
        deadline = time.monotonic() + _INQUIRY
        while witness and time.monotonic() < deadline:
            try:
                with self._begun(_WRITE):  # The lock waits for the old transaction to end.
                    if self.value("SELECT 1 FROM commits WHERE hash = ?", witness):
                        return
            except FileError:
                time.sleep(0.1)
            else:
                raise lost
        doubt = f"commit {witness.hex()}" if witness else "the change"
        cause = f"the connection was lost, and {doubt} may or may not have been made; see the log"
        raise file_error(OSError(errno.ECONNABORTED, cause), self.name)

    @contextmanager
    def _translated(self) -> Iterator[None]:
        try:
            yield
        except psycopg.Error as error:
            raise self._ours(error) from error

    def _ours(self, error: psycopg.Error) -> FGraphError:
        code, cause = _SYSTEM_ERRORS.get(type(error), errno.EIO), _first_line(error)
        if isinstance(error, errors.UndefinedTable | errors.UndefinedColumn):
            return DamageError(cause, self.name)
        if isinstance(error, errors.UntranslatableCharacter):
            advice = "choose another name, or keep the store in a UTF8 database"
            return InvalidError(
                f"{self.name}: the database cannot hold this name ({cause}); {advice}"
            )
        state = error.sqlstate
        is_lost = state[:3] in ("080", "57P", "25P") if state else True
        if is_lost and isinstance(error, psycopg.OperationalError | psycopg.InternalError):
            code, cause = errno.ECONNRESET, f"the connection was lost, so nothing changed ({cause})"
        return file_error(OSError(code, cause), self.name)


def _status(connection: Connection) -> int:
    return connection.pgconn.transaction_status


def _first_line(error: Exception) -> str:
    return " ".join(str(error).strip().partition("\n")[0].split())


@lru_cache(maxsize=1024)
def _statement(sql: str, store: str) -> str:
    return re.sub(rf"\b({'|'.join(TABLES)})\b", rf'"{store}_\1"', sql).replace("?", "%s")
