"""Between a data frame and named columns of frozen Python values, with None for a gap."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from datetime import date, datetime, time, timedelta
from types import NoneType
from typing import Any, NamedTuple

import numpy as np

from fgraph.core.listing import is_data_frame
from fgraph.core.messages import InvalidError, WrongTypeError, brief
from fgraph.core.values import freeze_all, same, thaw
from fgraph.interop.extras import extra
from fgraph.interop.frame_keys import KeyLike

_EXACT = 2**53
_NULLABLE = {int: "Int64", bool: "boolean"}


class Columns(NamedTuple):
    names: list[Any]
    values: Sequence[Sequence[Any]]
    unnamed_index: list[Any] | None = None  # That of pandas.


def columns_of(frame: Any, *, with_index: bool = False) -> Columns:
    """A named index gives the first columns. One with no name is kept only `with_index`."""
    if not is_data_frame(frame):
        raise WrongTypeError(f"expected a data frame of pandas or polars, not {brief(frame)}")
    if hasattr(type(frame), "iloc"):
        return _of_pandas(frame, with_index)
    if hasattr(type(frame), "column_names"):
        return Columns(frame.column_names, [_cells(each.to_pylist()) for each in frame.columns])
    if not hasattr(type(frame), "get_columns"):
        raise WrongTypeError(f"a {type(frame).__name__} is not in memory; collect it first")
    return Columns(frame.columns, [_of_polars(each) for each in frame.get_columns()])


def _of_polars(series: Any) -> Sequence[Any]:
    """Its own list would cut nanoseconds off."""
    if not series.null_count():
        if series.dtype.is_integer() or str(series.dtype) == "String":
            return KeyLike(series)
        if series.dtype.is_float() and not series.is_nan().any():
            return list(series.to_list())
    is_fine = getattr(series.dtype, "time_unit", None) == "ns" or str(series.dtype) == "Time"
    if not (is_fine and (series.to_physical() % 1000).sum()):
        return _cells(series.to_list())
    if getattr(series.dtype, "time_zone", None) or str(series.dtype) == "Time":
        cause = "has nanoseconds, which its kind of time cannot keep; round it, or cast it to Int64"
        raise InvalidError(f"the column {brief(series.name)} {cause}")
    # Not `to_numpy`, which in early versions of polars crashes under numpy 2.
    kind = np.timedelta64 if str(series.dtype).startswith("Duration") else np.datetime64
    return _cells([x if x is None else kind(x, "ns") for x in series.to_physical().to_list()])


def _of_pandas(frame: Any, with_index: bool) -> Columns:
    names, columns = list(frame.columns), [column for _, column in frame.items()]
    levels = [(at, name) for at, name in enumerate(frame.index.names) if name is not None]
    for at, name in reversed(levels):
        if name not in names:
            names, columns = [name, *names], [frame.index.get_level_values(at), *columns]
    index = None if levels or not with_index else _cells(frame.index.tolist())
    return Columns(names, list(map(_of_pandas_column, columns)), index)


def _of_pandas_column(column: Any) -> Sequence[Any]:
    if not hasattr(column, "iloc") or column.dtype.kind not in "iufOU" or column.hasnans:
        return _cells(column.tolist())
    if column.dtype.kind == "f" and column.dtype.itemsize <= 8:
        return list(column.tolist())
    is_plain = column.dtype.kind in "iu" or str(column.dtype) in ("str", "string")
    return KeyLike(column) if is_plain else _cells(column.tolist())


def _cells(values: list[Any]) -> list[Any]:
    values = freeze_all(values)
    if float in set(map(type, values)):
        return [None if type(x) is float and x != x else x for x in values]
    return values


def frame_library(library: str) -> Any:
    if library not in ("pandas", "polars"):
        raise InvalidError(f'library must be "pandas" or "polars", not {brief(library)}')
    return extra(library)


def frame_of(columns: dict[Any, list[Any]], library: str) -> Any:
    """A column that no type of the library's holds exactly has the objects themselves."""
    module = frame_library(library)
    series = _pandas_series if library == "pandas" else _polars_series
    return module.DataFrame({name: series(module, values) for name, values in columns.items()})


def _kind(values: list[Any]) -> type:
    kinds = set(map(type, values)) - {NoneType}
    if int in kinds:
        wholes = [x for x in values if type(x) is int]
        limit = _EXACT if float in kinds else 2**63
        if not -limit <= min(wholes) <= max(wholes) < limit:
            return object
    return float if kinds == {int, float} else kinds.pop() if len(kinds) == 1 else object


def _pandas_series(pandas: Any, values: list[Any]) -> Any:
    kind = _kind(values)
    if kind in _NULLABLE and None in values:  # pandas would make floats or objects of them.
        return pandas.Series(values, dtype=_NULLABLE[kind])
    if kind in (int, bool, float, str, datetime, timedelta):
        return pandas.Series(values)
    return pandas.Series(list(map(thaw, values)), dtype=object)


def _polars_series(polars: Any, values: list[Any]) -> Any:
    kind = _kind(values)
    if kind is time and any(x.tzinfo for x in values if x is not None):  # polars would drop it.
        return polars.Series(values, dtype=polars.Object)
    if kind in (int, bool, float, str, bytes, date, time, timedelta) or not values:
        return polars.Series(values, dtype=polars.Float64 if kind is float else None)
    values, frozen = list(map(thaw, values)), values
    if kind is not object or all(x is None for x in values):
        with suppress(TypeError, ValueError, OverflowError, polars.exceptions.PolarsError):
            series = polars.Series(values)
            if all(map(same, freeze_all(series.to_list()), frozen)):
                return series
    return polars.Series(values, dtype=polars.Object)
