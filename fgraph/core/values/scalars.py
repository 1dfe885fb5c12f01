"""The scalars of numpy and pandas, as the Python values that they stand for."""

from __future__ import annotations

import sys
from datetime import datetime, timedelta
from typing import Any

import numpy as np


def native(value: Any) -> Any:
    """Any other value stays as it is, and so does a time that is finer than Python's.

    >>> native(np.uint8(200)) + 100, native(np.datetime64("2026-03-01")), native([1])
    (300, datetime.date(2026, 3, 1), [1])
    """
    if isinstance(value, np.generic):
        return _of_numpy(value)
    if (pandas := sys.modules.get("pandas")) is None or not hasattr(pandas, "Timedelta"):
        return value
    if value is pandas.NA or value is pandas.NaT:
        return None
    if type(value) is pandas.Timestamp and not value.nanosecond:
        return value.to_pydatetime()
    if type(value) is pandas.Timedelta and not value.nanoseconds:
        return value.to_pytimedelta()
    return value


def _of_numpy(value: Any) -> Any:
    if isinstance(value, np.floating):
        return float(value)
    item = value.item()
    if type(item) is int and value.dtype.kind in "mM":  # What Python has no type for.
        if np.datetime_data(value.dtype)[0] not in ("ns", "ps", "fs", "as"):
            return value
        coarse = value.astype(f"{value.dtype.kind}8[us]")
        is_exact = coarse == value and isinstance(coarse.item(), datetime | timedelta)
        return coarse.item() if is_exact else value
    return item
