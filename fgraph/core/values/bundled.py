"""Types that can be saved as if the user had registered them, under names that never change."""

from __future__ import annotations

import re
from collections.abc import Callable
from datetime import time, timedelta
from importlib import import_module
from typing import Any

import numpy as np

from fgraph.core.messages import LabelError
from fgraph.core.values.labels import frozen_deeply

_DTYPE = re.compile(r"[OT]|[<>|][biufcmMSU][0-9]+(\[\w+\])?")


def _array_parts(array: Any) -> tuple[Any, ...]:
    """Its type with the byte order, its shape, and its bytes row by row, or else its items."""
    if array.dtype.kind in "OT":
        return array.dtype.kind, array.shape, frozen_deeply(array.ravel().tolist())
    if not _DTYPE.fullmatch(array.dtype.str) or not array.dtype.itemsize:
        raise LabelError(f"an array of {array.dtype} cannot be saved; see fgraph.register_type")
    return array.dtype.str, array.shape, array.tobytes()


def _array(parts: Any) -> Any:
    dtype, shape, items = parts
    if type(dtype) is not str or not _DTYPE.fullmatch(dtype):
        raise ValueError("no type of an array")
    if dtype in ("O", "T"):
        array = np.fromiter(items, object).astype(dtype)
        array.flags.writeable = False
    else:
        array = np.frombuffer(items, dtype)
    return array.reshape(shape)


def _time_text(value: time) -> str:
    if value.tzinfo is not None and value.utcoffset() is None:
        raise LabelError("a time of day in a named zone cannot be saved; see fgraph.register_type")
    return value.isoformat()


def _zone_name(zone: object) -> str | None:
    """Before version 3, pandas takes its zones from pytz, where the name is not `key`."""
    return getattr(zone, "key", None) or getattr(zone, "zone", None)


def _timestamp(parts: Any) -> Any:
    text, zone = parts
    value = _pandas().Timestamp(str.strip(text))
    return value if zone is None else value.tz_convert(str.strip(zone))


def _pandas() -> Any:
    try:
        return import_module("pandas")
    except ImportError:
        raise ValueError("a time in nanoseconds needs pandas") from None


_Coding = tuple[Callable[[Any], Any], Callable[[Any], Any]]
_AS_ARRAY: _Coding = _array_parts, lambda parts: _array(parts)[()]
BUNDLED: dict[str, _Coding] = {
    "datetime.time": (_time_text, time.fromisoformat),
    "datetime.timedelta": (
        lambda span: (span.days, span.seconds, span.microseconds),
        lambda parts: timedelta(*parts),
    ),
    "numpy.ndarray": (_array_parts, _array),
    "numpy.datetime64": _AS_ARRAY,
    "numpy.timedelta64": _AS_ARRAY,
    "pandas.Timestamp": (
        lambda when: (when.isoformat(), _zone_name(when.tzinfo)),
        _timestamp,
    ),
    "pandas.Timedelta": (lambda span: span.value, lambda n: _pandas().Timedelta(int.__int__(n))),
}
"""By the top-level package and the name of each class."""
