"""Parquet files as columns of Python values, through pyarrow."""

from __future__ import annotations

import io
from collections.abc import Mapping
from importlib import import_module
from importlib.util import find_spec
from typing import Any

import numpy as np

from fgraph.codecs.kit import attributes
from fgraph.codecs.streams import Settings, Source
from fgraph.core.messages import FormatError, brief, check_depth, check_limit
from fgraph.core.values import freeze, same, thaw

MAGIC = b"PAR1"
_ROWS_PER_BATCH = 1 << 12


def _pyarrow() -> tuple[Any, Any]:
    try:
        return import_module("pyarrow"), import_module("pyarrow.parquet")
    except ImportError:
        raise FormatError(
            'parquet needs pyarrow: install fgraph with the extra "parquet"'
        ) from None


def read_columns(source: Source, limit: str) -> tuple[list[str], list[list[Any]]]:
    """The names and the frozen values. `limit` is the one that bounds the rows."""
    (arrow, parquet), limits = _pyarrow(), source.settings.limits
    while source.more():  # The index is at the end.
        pass
    try:
        file = parquet.ParquetFile(arrow.py_buffer(source.data))
        check_limit(limits, limit, file.metadata.num_rows)
        # pandas saves an index that has no name under one like this.
        names = [name for name in file.schema_arrow.names if not name.startswith("__index_level_")]
        if len(set(names)) < len(names):
            raise FormatError("two columns have one name")
        columns: list[list[Any]] = [[] for _ in names]
        size = 0
        for batch in file.iter_batches(_ROWS_PER_BATCH, columns=names, use_threads=False):
            size += batch.nbytes
            check_limit(limits, "max_record_bytes", size)
            for column, values in zip(columns, batch.columns, strict=True):
                column += _frozen(values, source.settings)
        table = _index_first(dict(zip(names, columns, strict=True)), file)
    except FormatError:
        raise
    except (
        arrow.ArrowException,
        OSError,
        ValueError,
        OverflowError,
        LookupError,
        TypeError,
    ) as error:
        raise FormatError(f"not valid parquet: {brief(str(error))}") from None
    return list(table), list(table.values())


def _frozen(values: Any, settings: Settings) -> list[Any]:
    """Return a column's values. A time is Python's own, unless it has nanoseconds."""
    types, kind = _pyarrow()[0].types, values.type
    if types.is_nested(kind):
        check_depth(settings.limits, cells := values.to_pylist(), spare=1)
        return list(map(freeze, cells))
    if getattr(kind, "unit", None) != "ns":
        return list(values.to_pylist())
    if types.is_time(kind):
        if (values.drop_null().cast("int64").to_numpy() % 1000).any():
            settings.warn("times", "a time of day has nanoseconds, which were cut off")
        return list(values.cast("time64[us]", safe=False).to_pylist())
    has_zone = getattr(kind, "tz", None) is not None
    if has_zone or find_spec("pandas"):
        return list(map(freeze, values.to_pylist()))
    return list(map(freeze, values.to_numpy(zero_copy_only=False)))


def _in_nanoseconds(kind: Any) -> Any:
    """Return a type with its times in nanoseconds. Arrow takes any time for microseconds."""
    arrow = _pyarrow()[0]
    if arrow.types.is_timestamp(kind):
        return arrow.timestamp("ns", kind.tz)
    if arrow.types.is_list(kind):
        return arrow.list_(_in_nanoseconds(kind.value_type))
    if arrow.types.is_struct(kind):
        return arrow.struct([field.with_type(_in_nanoseconds(field.type)) for field in kind])
    return arrow.duration("ns") if arrow.types.is_duration(kind) else kind


def _of_numpy_times(values: list[Any]) -> Any:
    """Arrow does not take numpy's times in one column with Python's."""
    is_span = any(isinstance(value, np.timedelta64) for value in values)
    times = np.array(values, "timedelta64[ns]" if is_span else "datetime64[ns]")
    if not all(map(same, map(freeze, times), values)):
        raise ValueError("the column has more than such times")
    return _pyarrow()[0].array(times, from_pandas=True)


def _index_first(table: dict[str, list[Any]], file: Any) -> dict[str, list[Any]]:
    """pandas saves a named index last, or if it counts in even steps only as a note."""
    index: dict[str, list[Any]] = {}
    notes = file.schema_arrow.pandas_metadata
    for entry in notes["index_columns"] if notes else ():
        if isinstance(entry, str):
            index |= {entry: table[entry]} if entry in table else {}
        elif entry["name"] is not None and entry["name"] not in table:
            steps = range(entry["start"], entry["stop"], entry["step"])
            if len(steps) == file.metadata.num_rows:
                index[str(entry["name"])] = list(steps)
    return index | table


def encode_columns(columns: Mapping[str, list[Any]], settings: Settings) -> bytes:
    arrow, parquet = _pyarrow()

    def written(arrays: dict[str, Any]) -> bytes:
        parquet.write_table(arrow.table(arrays), buffer := io.BytesIO())
        return buffer.getvalue()

    def as_array(name: str, values: list[Any]) -> Any:
        try:
            if any(isinstance(value, np.datetime64 | np.timedelta64) for value in values):
                return _of_numpy_times(values)
            array = arrow.array(thawed := list(map(thaw, values)))
            written({"": array.slice(0, 1)})  # Parquet has fewer types than Arrow.
            if all(map(same, map(freeze, array.to_pylist()), values)):
                return array
            if (finer := _in_nanoseconds(array.type)) != array.type:
                array = arrow.array(thawed, finer)
                if all(map(same, map(freeze, array.to_pylist()), values)):
                    return array
            if {int, float}.issuperset(type(x) for x in values if x is not None):
                return array  # Arrow has checked that each number is still the same.
        except (arrow.ArrowException, ValueError, TypeError, OverflowError):
            pass
        attributes.lose_labels("parquet", f"column such as {brief(name)} but as text", settings)
        texts = (x if x is None else attributes.as_text(x, "parquet", settings) for x in values)
        return arrow.array([x and _legal(x) for x in texts], arrow.string())

    return written({_legal(name): as_array(name, values) for name, values in columns.items()})


def _legal(text: str) -> str:
    return text.encode(errors="backslashreplace").decode()
