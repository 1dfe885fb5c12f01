"""The result of a query as a data frame, as a file, or as lines for a terminal."""

from __future__ import annotations

import io
from collections.abc import Iterator
from contextlib import suppress
from datetime import date, timedelta
from typing import Any

from fgraph.core.messages import InvalidError, brief
from fgraph.interop.extras import extra
from fgraph.interop.frame_columns import frame_library
from fgraph.sql.columns import libraries

_ROWS_PER_BATCH = 1 << 14


def tidied(result: Any) -> Any:
    """Return a result whose columns have distinct names, and whose sums of integers are such."""
    arrow = libraries().arrow
    columns: dict[str, Any] = {}
    for name, column in zip(result.column_names, result.columns):
        while name in columns:
            name += "_"
        if arrow.types.is_decimal(column.type) and not column.type.scale:
            with suppress(arrow.ArrowInvalid):
                column = column.cast(arrow.int64())
        is_time = str(column.type).startswith(("date32", "timestamp[us"))
        columns[name] = _within_years(name, column) if is_time else column
    return arrow.table(columns)


def _within_years(name: str, column: Any) -> Any:
    """Return dates or times that Python can hold. Infinity becomes the last day, or the first."""
    arrow, compute = libraries().arrow, extra("pyarrow.compute", "sql")
    is_date = arrow.types.is_date(column.type)
    counts = column.cast(arrow.int32() if is_date else arrow.int64())
    per_day, infinity = (1, 2**31 - 1) if is_date else (86_400 * 10**6, 2**63 - 1)
    first, last = ((day - date(1970, 1, 1)).days * per_day for day in (date(1, 1, 2), date.max))
    for end, stand_in in (-infinity, first), (infinity, last):
        is_end = compute.equal(counts, arrow.scalar(end, counts.type))
        counts = compute.if_else(is_end, arrow.scalar(stand_in, counts.type), counts)
    least, most = compute.min_max(counts).as_py().values()
    if least is not None and not first - per_day <= least <= most < last + per_day:
        raise InvalidError(
            f"the column {brief(name)} has a year beyond 1 to 9999; cast it to VARCHAR"
        )
    return counts.cast(column.type)


def as_frame(result: Any, library: str) -> Any:
    """Return a frame. Integers stay integers where some are missing, as in `to_dataframe`."""
    module = frame_library(library)
    columns = dict(zip(result.column_names, result.columns))
    if library == "polars":
        return module.DataFrame({name: _for_polars(module, x) for name, x in columns.items()})
    return module.DataFrame({name: _for_pandas(module, x) for name, x in columns.items()})


def _for_pandas(pandas: Any, column: Any) -> Any:
    types = libraries().arrow.types
    if column.null_count and types.is_integer(column.type):
        kind = "UInt64" if types.is_unsigned_integer(column.type) else "Int64"
        return column.to_pandas(types_mapper=lambda _: pandas.api.types.pandas_dtype(kind))
    if column.null_count and types.is_boolean(column.type):
        return column.to_pandas(types_mapper=lambda _: pandas.BooleanDtype())
    if types.is_nested(column.type) or types.is_interval(column.type):
        return pandas.Series(
            values_of(column), dtype=None if types.is_interval(column.type) else object
        )
    return column.to_pandas()


def _for_polars(polars: Any, column: Any) -> Any:
    is_interval = libraries().arrow.types.is_interval(column.type)
    return polars.Series(values_of(column)) if is_interval else polars.from_arrow(column)


def values_of(column: Any) -> list[Any]:
    """Return a column as Python's values. A length of time is a timedelta, if it has no months."""
    try:
        values: list[Any] = column.to_pylist()
    except (OverflowError, ValueError) as error:
        raise InvalidError(
            f"the result has a value that Python cannot hold: {brief(error)}"
        ) from None
    if libraries().arrow.types.is_interval(column.type):
        return [None if interval is None else _duration(*interval) for interval in values]
    return values


def _duration(months: int, days: int, nanoseconds: int) -> Any:
    duration = timedelta(days, microseconds=nanoseconds // 1000)
    if months:
        raise InvalidError("the result has a length of time in months; cast it to VARCHAR")
    return duration


def rows_of(result: Any) -> Iterator[tuple[Any, ...]]:
    for batch in result.to_batches(_ROWS_PER_BATCH):
        yield from zip(*map(values_of, batch.columns))


def as_parquet(result: Any) -> bytes:
    arrow = libraries().arrow
    columns = {
        name: arrow.array(values_of(x), arrow.duration("us"))
        if arrow.types.is_interval(x.type)
        else x
        for name, x in zip(result.column_names, result.columns)
    }
    try:
        extra("pyarrow.parquet", "sql").write_table(arrow.table(columns), buffer := io.BytesIO())
    except arrow.ArrowException as error:
        raise InvalidError(f"parquet cannot hold the result: {brief(str(error))}") from None
    return buffer.getvalue()
