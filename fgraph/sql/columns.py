"""Python values as Arrow columns. A column that no one type holds exactly is text."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from itertools import chain
from types import NoneType
from typing import Any, NamedTuple

from fgraph.codecs.kit import attributes
from fgraph.core.messages import brief, warn
from fgraph.core.values import FrozenList, Key
from fgraph.interop.change_frames import as_indices
from fgraph.interop.extras import extra

_SIMPLE = [{int, float}, *({x} for x in (bool, int, float, str, bytes, date, timedelta, Decimal))]


class Libraries(NamedTuple):
    duckdb: Any
    arrow: Any


def libraries() -> Libraries:
    return Libraries(extra("duckdb", "sql"), extra("pyarrow", "sql"))


def typed_column(values: list[Any]) -> Any:
    """Return a column of the type that the values share, or else of their texts."""
    column = _exact_column(values)
    return text_column(values) if column is None else column


def _exact_column(values: list[Any]) -> Any:
    """Arrow itself refuses an integer that its type cannot hold exactly."""
    arrow, kinds = libraries().arrow, _kinds(values)
    if kinds == {FrozenList}:
        is_held = _kinds(chain.from_iterable(filter(None, values))) in _SIMPLE
    elif kinds in ({datetime}, {time}):
        zones = {value.tzinfo is not None for value in values if value is not None}
        is_held = zones == {False} or (zones == {True} and kinds == {datetime})
    else:
        is_held = kinds in _SIMPLE
    if not is_held:
        return None
    known = "float64" if float in kinds else "string" if str in kinds else None  # Quicker so.
    try:
        column = arrow.array(values, known and arrow.type_for_alias(known))
    except (arrow.ArrowException, ValueError, TypeError, OverflowError):
        return None
    return None if "decimal256" in str(column.type) else column  # DuckDB has no such type.


def _kinds(values: Iterable[Any]) -> set[type]:
    return set(map(type, values)) - {NoneType}


def text_column(values: Iterable[Any]) -> Any:
    arrow = libraries().arrow
    texts = [x if x is None or type(x) is str else attributes.text_of(x) for x in values]
    try:
        return arrow.array(texts, arrow.string())
    except UnicodeEncodeError:
        return arrow.array([text and legal_text(text) for text in texts], arrow.string())


def legal_text(text: str) -> str:
    """Spell out the halves of surrogate pairs, which UTF-8 cannot hold."""
    return text.encode(errors="backslashreplace").decode()


def key_columns(columns: Sequence[Sequence[Key]], *, is_numbered: bool) -> list[Any]:
    """Return some columns of keys in one type, in which different keys stay different.

    The nodes of a graph that `is_numbered` have no keys, and go by their indices.
    """
    keys = list(chain.from_iterable(columns))
    if is_numbered:
        keys = as_indices(keys)
    # As floats, the keys 1 and 2.5 would not be what the user wrote.
    whole = _exact_column(keys) if len(_kinds(keys)) == 1 else None
    if whole is None:
        whole = text_column(map(_distinct_texts(keys).__getitem__, keys))
    found, start = [], 0
    for column in columns:
        found.append(whole.slice(start, len(column)))
        start += len(column)
    return found


def _distinct_texts(keys: Iterable[Key]) -> Mapping[Key, str | None]:
    distinct = dict.fromkeys(keys)
    texts = {key: key for key in distinct if key is None or type(key) is str}
    wishes = {key: attributes.text_of(key) for key in distinct if key not in texts}
    names = attributes.free_names(wishes, texts)
    if moved := [key for key in names if names[key] != wishes[key]]:
        cause = f"the key {brief(moved[0])} reads like another, so it is {brief(names[moved[0]])}"
        warn(f"{cause} in a table that has both")
    return texts | names
