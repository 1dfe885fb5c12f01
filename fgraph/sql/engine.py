"""Running one query on a DuckDB that can reach nothing but the tables which it is handed."""

from __future__ import annotations

import os
import re
import time
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import closing
from tempfile import TemporaryDirectory
from typing import Any, TypeAlias

from fgraph.core.messages import InvalidError, NotFoundError, WrongTypeError, brief, metered, warn
from fgraph.core.values import freeze, thaw
from fgraph.sql.columns import libraries
from fgraph.sql.results import tidied
from fgraph.sql.text_order import warn_of_text_order

Tables: TypeAlias = Mapping[str, Callable[[], Any]]
"""Each table's name, with a function that makes it as an Arrow table."""

Parameters: TypeAlias = Sequence[Any] | Mapping[str, Any] | None

_SETTINGS = {
    "autoinstall_known_extensions": False,
    "autoload_known_extensions": False,
    "python_enable_replacements": False,  # Or the names of Python's variables would be tables.
}
_MISSING_TABLE = re.compile(r"Table with name (.*?) does not exist", re.DOTALL)
_LISTS_TABLES = re.compile(r"(?i)\bshow\s+(all|tables)\b|\binformation_schema\.|\bduckdb_\w+")
_POLL_SECONDS = 0.1


def run(query: str, parameters: Parameters, tables: Tables) -> Any:
    """Return a query's result as an Arrow table. Only the tables that it names are made."""
    if not isinstance(query, str):
        raise WrongTypeError(f"a query must be a str, not {brief(query)}")
    if isinstance(parameters, str | bytes) or not isinstance(parameters, Sequence | Mapping | None):
        raise WrongTypeError(f"parameters must be a list or a dict, not {brief(parameters)}")
    duckdb = libraries().duckdb
    with TemporaryDirectory(prefix="fgraph-") as spill:
        config = {"temp_directory": spill, **_SETTINGS}
        with closing(duckdb.connect(config=config)) as connection:
            try:
                return _Session(connection, tables).result(query, _plain(parameters))
            except (duckdb.Error, UnicodeError) as error:
                raise InvalidError(f"the query failed: {_in_one_line(str(error))}") from None


def _plain(parameters: Parameters) -> Parameters:
    """DuckDB takes none of numpy's scalars, which is what a frame gives for a cell."""
    if isinstance(parameters, Mapping):
        return {name: thaw(freeze(value)) for name, value in parameters.items()}
    return None if parameters is None else [thaw(freeze(value)) for value in parameters]


class _Session:
    def __init__(self, connection: Any, tables: Tables) -> None:
        self._connection, self._tables = connection, tables
        self._made: dict[str, Any] = {}
        connection.execute("SET enable_progress_bar = true; SET enable_progress_bar_print = false")
        self._unknown_zone = self._follow_time_zone()
        connection.execute("SET enable_external_access = false; SET lock_configuration = true")

    def result(self, query: str, parameters: Parameters) -> Any:
        if "\0" in query:  # DuckDB would take it for the end.
            raise InvalidError("the query has a zero byte in it")
        *preparations, last = self._statements(query.encode().decode())
        for name in self._tables if _LISTS_TABLES.search(query) else ():
            self._make(name)
        for statement in preparations:
            self._with_its_tables(statement, None)
        result = self._with_its_tables(last, parameters)
        warn_of_text_order(self._connection, query, self._made)
        if self._unknown_zone and self._made.keys() - {"nodes", "edges"}:
            cause = f"DuckDB does not know the time zone {brief(self._unknown_zone)}"
            warn(f"{cause}, so its days may not be yours; set TZ to a name such as Asia/Tokyo")
        return tidied(result)

    def _follow_time_zone(self) -> str | None:
        """Give DuckDB the zone that TZ names, or return that if it knows none such."""
        if zone := os.environ.get("TZ", "").removeprefix(":"):
            try:
                self._connection.execute("SET TimeZone = ?", [zone])
            except libraries().duckdb.Error:
                return zone if time.timezone or time.daylight else None
        return None

    def _statements(self, query: str) -> list[Any]:
        """A PIVOT may arrive as a CREATE and a SELECT, and a user's CREATE is as harmless."""
        statements = list(self._connection.extract_statements(query))
        kinds = [statement.type.name for statement in statements]
        if not kinds:
            raise InvalidError("the query is empty")
        if kinds[-1] not in ("SELECT", "EXPLAIN", "MULTI") or set(kinds[:-1]) - {"CREATE"}:
            raise InvalidError(
                f"a query is one SELECT and changes nothing; this is {', '.join(kinds)}"
            )
        return statements

    def _with_its_tables(self, statement: Any, parameters: Parameters) -> Any:
        """DuckDB says which table it lacks before it does any work, so each is made just then."""
        while True:
            try:
                return self._execute(statement, parameters)
            except libraries().duckdb.CatalogException as error:
                missing = _MISSING_TABLE.search(str(error))
                if missing is None or missing[1].lower() in self._made:
                    raise
            self._make(missing[1].lower())

    def _make(self, name: str) -> None:
        if name not in self._tables:
            known = ", ".join(self._tables)
            raise NotFoundError(f"there is no table {brief(name)}; the tables are {known}")
        self._made[name] = self._tables[name]()
        self._connection.register(name, self._made[name])

    def _execute(self, statement: Any, parameters: Parameters) -> Any:
        """DuckDB works in another thread, so that this one can show progress and take signals."""
        connection = self._connection

        def fetch() -> Any:
            relation = connection.sql(statement, params=parameters)
            return None if relation is None else relation.to_arrow_table()

        with ThreadPoolExecutor(1) as pool, metered("query", 100) as report:
            future = pool.submit(fetch)
            try:
                while wait([future], _POLL_SECONDS).not_done:
                    report(max(connection.query_progress(), 0))
            finally:
                while not future.done():
                    connection.interrupt()
                    wait([future], _POLL_SECONDS)
            return future.result()


def _in_one_line(message: str) -> str:
    """DuckDB quotes the line, and puts a caret under the place. Here the place is named."""
    cause, *place = re.split(r"\n+(?=LINE \d+: )", message, maxsplit=1)
    cause = " ".join(cause.split())
    quoted, _, caret = place[0].partition("\n") if place else ("", "", "")
    if "^" not in caret:
        return cause
    line, rest = quoted.partition(":")[0].lower(), quoted[caret.index("^") :]
    return f"{cause} ({line}, at {brief(rest)})"
