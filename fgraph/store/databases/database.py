"""What the store asks of a database. Its SQL is in the dialect that both have, with ? marks."""

from __future__ import annotations

import threading
from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Hashable, Iterator, Sequence
from contextlib import AbstractContextManager, nullcontext
from typing import Any, Final, TypeAlias

from fgraph.core.messages import FormatError, InvalidError
from fgraph.core.values import check_version
from fgraph.store.databases.locations import Location

Row: TypeAlias = tuple[Any, ...]

VERSION: Final = 2  # That of a store with no rules.
VERSION_WITH_RULES: Final = 3  # A release that knows no rules refuses it.
PATIENCE: Final = 600  # Seconds to wait for another writer, which may be collecting a large store.
TABLES: Final = {
    "objects": "id {number} PRIMARY KEY, hash {bytes} UNIQUE, base {number}, data {bytes}",
    "commits": "sequence {number} PRIMARY KEY, hash {bytes} UNIQUE, data {bytes}",
    "refs": "name TEXT PRIMARY KEY, kind TEXT, hash {bytes}",
    "settings": "name TEXT PRIMARY KEY, value TEXT",
}
_ROWS_AT_ONCE = 512


class DamageError(FormatError):
    """A store does not hold what was written to it. `fault` says what is wrong."""

    def __init__(self, fault: str, file: str | None = None) -> None:
        super().__init__(f"the store is damaged: {fault}; restore it from a backup", file=file)
        self.fault = fault


def marks(values: Collection[object]) -> str:
    return ",".join("?" * len(values))


def check_store_version(found: object) -> None:
    if found not in range(1, VERSION_WITH_RULES + 1):
        check_version(found, VERSION_WITH_RULES)


class _Current(threading.local):
    connection: Any = None
    has_written = False
    witness: bytes | None = None


class Database(ABC):
    """A database is shared by threads and processes. Writers take turns, and readers never wait."""

    def __init__(self, location: Location) -> None:
        self.location, self.name = location, location.name
        self._current = _Current()

    @abstractmethod
    def execute(self, sql: str, *parameters: Any) -> list[Row]:
        """Run a statement in this thread's transaction."""

    @abstractmethod
    def execute_many(self, sql: str, rows: Sequence[Row]) -> None: ...

    @abstractmethod
    def transaction(self, *, write: bool = False) -> AbstractContextManager[None]:
        """See one consistent version of the tables. All writes take effect, durably, or none."""

    @abstractmethod
    def close(self) -> None: ...

    @abstractmethod
    def identity(self) -> Hashable:
        """Return a value that is equal for two names of one store."""

    @abstractmethod
    def version(self) -> int: ...

    def has_current_format(self) -> bool:
        """Tell whether the store has settings, and may hold compressed objects."""
        return self.version() >= VERSION

    @abstractmethod
    def upgrade(self, version: int = VERSION) -> None:
        """Give the store at least this format, before writing what an older release could not."""

    @abstractmethod
    def check(self, table: str | None = None) -> None:
        """Raise `FormatError` if the database finds a fault in its structure, or in one table's."""

    @abstractmethod
    def compact(self) -> None:
        """Make use of free space. It needs no transaction."""

    @abstractmethod
    def size(self) -> int:
        """Return how many bytes the store takes."""

    def remove_if_empty(self) -> None:  # noqa: B027
        """Remove a store on a server, if it has no commits. It needs no transaction."""

    def value(self, sql: str, *parameters: Any) -> Any:
        """Return the first value of the first row, or None if there is no row."""
        rows = self.execute(sql, *parameters)
        return rows[0][0] if rows else None

    def reading(self) -> AbstractContextManager[None]:
        """Go on in this thread's transaction, or else start one."""
        return nullcontext() if self._current.connection else self.transaction()

    def objects_with_bases(self, column: str, values: Sequence[Any]) -> list[Row]:
        """Return these rows of objects, their bases, the bases of those, and so on.

        It needs no transaction.
        """
        found: dict[int, Row] = {}
        with self.reading():
            while values:
                query = f"SELECT * FROM objects WHERE {column} IN ({marks(values)})"
                rows = self.execute(query, *values)
                found |= {row[0]: row for row in rows}
                bases = {abs(base) for _, _, base, _ in rows if base and type(base) is int}
                column, values = "id", [base for base in bases if base not in found]
        return list(found.values())

    def note_witness(self, commit: bytes) -> None:
        """Name a commit that will exist just if this transaction takes effect."""
        self._current.witness = commit

    def batches(self, table: str) -> Iterator[list[Row]]:
        """Yield the rows of a whole table, in bounded memory."""
        key = TABLES[table].split()[0]
        query, order = f"SELECT * FROM {table}", f"ORDER BY {key} LIMIT {_ROWS_AT_ONCE}"
        rows = self.execute(f"{query} {order}")
        while rows:
            yield rows
            rows = self.execute(f"{query} WHERE {key} > ? {order}", rows[-1][0])

    def copy_to(self, other: Database, check: Callable[[], None]) -> None:
        """Make another database what this thread's transaction sees, in one transaction.

        `check` sees the other as it was, while no writer can change it, and may raise.
        """
        with other.transaction(write=True):
            check()
            other.upgrade(max(self.version(), VERSION))
            for table in TABLES:
                other.execute(f"DELETE FROM {table}")
                if table == "settings" and not self.has_current_format():
                    continue
                for rows in self.batches(table):
                    other.execute_many(f"INSERT INTO {table} VALUES ({marks(rows[0])})", rows)

    def _closed(self) -> InvalidError:
        return InvalidError(f"{self.name}: the store is closed")
