"""The types of Frictionless Table Schema: which values each has, and what they stand for."""

from __future__ import annotations

import json
import re
from collections.abc import Callable, Mapping
from contextlib import suppress
from datetime import UTC, date, datetime, time
from decimal import Decimal
from fractions import Fraction
from typing import Any, Final, NamedTuple


class FieldType(NamedTuple):
    """A field's type. `read` gives what a value stands for, or None if it is of another type."""

    noun: str
    read: Callable[[Any], Any]
    is_ordered: bool = False
    has_length: bool = False


def _number(value: Any) -> Any:
    is_number = isinstance(value, int | float | Decimal | Fraction) and type(value) is not bool
    return (
        float("nan")
        if isinstance(value, Decimal) and value.is_nan()
        else value
        if is_number
        else None
    )


def _integer(value: Any) -> int | None:
    """A column of integers turns into floats when it has a gap, so 3.0 counts."""
    with suppress(ValueError, OverflowError):
        if _number(value) is not None and value == int(value):
            return int(value)
    return None


def _year(value: Any) -> int | None:
    year = _integer(value)
    return year if year is not None and 0 <= year <= 9999 else None


def _of(kind: Any) -> Callable[[Any], Any]:
    return lambda value: value if isinstance(value, kind) else None


def _moment(kind: Any, pattern: str) -> Callable[[Any], Any]:
    """Tables have no dates, so text in ISO 8601 counts too. A time with no zone is in UTC."""

    def read(value: Any) -> Any:
        if isinstance(value, str) and re.fullmatch(pattern, value, re.ASCII):
            with suppress(ValueError):
                value = kind.fromisoformat(value)
        if kind is date and isinstance(value, datetime) and value.timetz() == time.min:
            value = value.date()  # A data frame has no other dates.
        if not isinstance(value, kind) or (kind is date and isinstance(value, datetime)):
            return None
        return value if kind is date or value.tzinfo else value.replace(tzinfo=UTC)

    return read


def _container(kind: Any) -> Callable[[Any], Any]:
    """A table holds these as JSON."""

    def read(value: Any) -> Any:
        if isinstance(value, str):
            with suppress(ValueError, RecursionError):
                value = json.loads(value)
        return value if isinstance(value, kind) else None

    return read


_DAY, _TIME = r"\d{4}-\d\d-\d\d", r"\d\d:\d\d(:\d\d(\.\d+)?)?(Z|[+-]\d\d:\d\d)?"

TYPES: Final = {
    "string": FieldType("text", _of(str), has_length=True),
    "number": FieldType("a number", _number, is_ordered=True),
    "integer": FieldType("an integer", _integer, is_ordered=True),
    "year": FieldType("a year", _year, is_ordered=True),
    "boolean": FieldType("true or false", _of(bool)),
    "date": FieldType("a date such as 2026-03-01", _moment(date, _DAY), is_ordered=True),
    "time": FieldType("a time such as 14:30:00", _moment(time, _TIME), is_ordered=True),
    "datetime": FieldType(
        "a time such as 2026-03-01T14:30:00Z",
        _moment(datetime, f"{_DAY}[T ]{_TIME}"),
        is_ordered=True,
    ),
    "array": FieldType("a list", _container(list | tuple), has_length=True),
    "object": FieldType("a mapping", _container(Mapping), has_length=True),
    "any": FieldType("a value", lambda value: value),
}
