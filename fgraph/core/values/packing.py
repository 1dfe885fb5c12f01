"""Labels and keys as msgpack, with their types kept. Files, diffs and stores all use it.

None, bools, 64-bit ints, floats, str, bytes, lists and mappings with str keys are msgpack's
own. Any other value is an array that starts with an empty extension object, whose code is a
`Tag`. Nothing is nested inside an extension, so any msgpack library shows the whole value.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence, Set
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from enum import IntEnum
from fractions import Fraction
from functools import lru_cache
from itertools import chain, repeat
from operator import is_
from typing import Any, Final, TypeVar
from zlib import crc32
from zoneinfo import ZoneInfo

import msgpack
from pyrsistent import PVector

from fgraph.core.messages import (
    DEFAULT_LIMITS,
    DuplicateError,
    FGraphError,
    FormatError,
    LabelError,
    LimitError,
    Limits,
    Option,
    brief,
    check_limit,
)
from fgraph.core.values.bundled import BUNDLED
from fgraph.core.values.ids import MAX_ROWS, Edge, Node, edge_id, node_id
from fgraph.core.values.labels import INVERSE, SCALARS, FrozenDict, FrozenList, Weighted, same
from fgraph.core.values.scalars import native

T = TypeVar("T")
Registration = tuple[type, str, Callable[[Any], Any], Callable[[Any], Any]]


class Tag(IntEnum):
    TUPLE = 1
    SET = 2
    MAPPING = 3
    INT = 4
    DATE = 5
    DATETIME = 6
    DECIMAL = 7
    FRACTION = 8
    NODE = 9
    EDGE = 10
    REGISTERED = 11
    INVERSE = 12


_OURS = "fgraph:"  # Before the name of a bundled type.
_MARKS: dict[int, Any] = {tag: msgpack.ExtType(int(tag), b"") for tag in Tag}
INVERSE_MARK: Final = _MARKS[Tag.INVERSE]
_encoders: dict[type, tuple[str, Callable[[Any], Any]]] = {}
_decoders: dict[str, Callable[[Any], Any]] = {}
_is_opaque = ContextVar("is_opaque", default=False)


def register_type(
    cls: type[T], name: str, encode: Callable[[T], Any], decode: Callable[[Any], T]
) -> None:
    """Let labels and keys of a class be saved, under a name that must never change.

    `encode` turns an instance into a value that can be saved, and `decode` turns that back.

    >>> import fgraph
    >>> register_type(range, "range", lambda r: (r.start, r.stop, r.step), lambda v: range(*v))
    >>> g, node = fgraph.Graph().add_node(range(3))
    >>> fgraph.loads(fgraph.dumps(g)).label(node)
    range(0, 3)
    """
    if cls in _PARTS or cls in SCALARS or cls in (dict, list, set, FrozenDict, FrozenList):
        raise DuplicateError(f"{cls.__name__} is built in, and cannot be registered")
    for other, (taken, _) in _encoders.items():
        # A class that is defined again, as in a notebook, may take its name back.
        if taken == name and (other.__module__, other.__name__) != (cls.__module__, cls.__name__):
            raise DuplicateError(f"the name {name!r} is registered for {other.__name__}")
    _encoders[cls], _decoders[name] = (name, encode), decode


def registered_types() -> list[Registration]:
    """The arguments for `register_type`, to register the same in another process."""
    return [(cls, name, encode, _decoders[name]) for cls, (name, encode) in _encoders.items()]


@dataclass(frozen=True)
class Opaque:
    """A value of a registered type, as it was saved."""

    name: str
    value: Any


@contextmanager
def opaque_types() -> Iterator[None]:
    """Revive registered types as `Opaque`, for code that checks or moves what others saved."""
    before = _is_opaque.set(True)
    try:
        yield
    finally:
        _is_opaque.reset(before)


def packer() -> Callable[[Any], bytes]:
    """A `pack` for one thread that is quicker to call many times."""
    return msgpack.Packer(default=_big_int, unicode_errors="surrogatepass").pack  # type: ignore[no-any-return]


def pack(plain: Any) -> bytes:
    """Encode a value that has been through `flatten`."""
    return packer()(plain)


@lru_cache(maxsize=len(Tag))
def _extension(code: int, data: bytes) -> Any:
    """A column of arcs has a mark in every row, and making each anew would cost the most."""
    return msgpack.ExtType(code, data) if data or code not in _MARKS else _MARKS[code]


def unpack(data: bytes) -> Any:
    """Decode to plain values, with tuples for arrays."""
    try:
        return msgpack.unpackb(
            data, use_list=False, unicode_errors="surrogatepass", ext_hook=_extension
        )
    except msgpack.StackError:
        raise LimitError(
            f"values nest deeper than msgpack can read, whatever {Option('max_depth')} is"
        ) from None
    except (ValueError, TypeError, OverflowError, msgpack.UnpackException) as error:
        raise FormatError(f"not valid msgpack ({str(error) or type(error).__name__})") from None


def sealed(name: str, version: int, body: bytes) -> bytes:
    return pack([name, version, crc32(body), body])


def unsealed(record: bytes, name: str, version: int) -> Any:
    """The body of the record `[name, version, CRC-32 of body, body as bin]`."""
    items = unpack(record)
    if type(items) is not tuple or len(items) < 2 or items[0] != name:
        raise FormatError(f"not an {name} record")
    check_version(items[1], version)
    if len(items) != 4 or type(items[3]) is not bytes or crc32(items[3]) != items[2]:
        raise FormatError("wrong checksum: the record is damaged")
    return unpack(items[3])


def check_version(found: object, known: int) -> None:
    if found != known or type(found) is not int:
        newer = type(found) is int and found > known
        relation, advice = ("newer than", "; upgrade fgraph") if newer else ("not", "")
        raise FormatError(
            f"format version {brief(found)} is {relation} version {known}, "
            f"which this release reads{advice}"
        )


def _big_int(value: int) -> list[Any]:
    return [_MARKS[Tag.INT], value.to_bytes(value.bit_length() // 8 + 1, "big", signed=True)]


def _datetime_parts(value: datetime) -> tuple[Any, ...]:
    return value.isoformat(), value.fold, getattr(value.tzinfo, "key", None)


_PARTS: dict[type, tuple[Tag, Callable[[Any], Iterable[Any]]]] = {
    tuple: (Tag.TUPLE, tuple),
    date: (Tag.DATE, lambda value: [value.isoformat()]),
    datetime: (Tag.DATETIME, _datetime_parts),
    Decimal: (Tag.DECIMAL, lambda value: [str(value)]),
    Fraction: (Tag.FRACTION, Fraction.as_integer_ratio),
    Node: (Tag.NODE, lambda value: [value._index]),
    Edge: (Tag.EDGE, lambda value: [value._index]),
}


def _is_flat(fields: dict[Any, Any]) -> bool:
    return {str}.issuperset(map(type, fields)) and SCALARS.issuperset(map(type, fields.values()))


def flatten(value: Any, depth: int = DEFAULT_LIMITS.max_depth, in_any_order: bool = False) -> Any:
    """A label in terms that `pack` can encode. Equal sets and pmaps give equal bytes.

    With `in_any_order`, so do dicts whose fields stand in different orders.
    """
    kind = type(value)
    if kind in SCALARS:
        return value
    if kind in (FrozenDict, Weighted) and depth and _is_flat(fields := value.copy()):
        return dict(sorted(fields.items(), key=pack)) if in_any_order else fields
    if not depth:
        raise LabelError(f"a label is nested more than {DEFAULT_LIMITS.max_depth} levels deep")

    def flat(items: Iterable[Any]) -> list[Any]:
        return [flatten(item, depth - 1, in_any_order) for item in items]

    if kind in _PARTS:
        tag, parts = _PARTS[kind]
        return [_MARKS[tag], *flat(parts(value))]
    if kind in _encoders:
        name, encode = _encoders[kind]
        return [_MARKS[Tag.REGISTERED], *flat([name, encode(value)])]
    if isinstance(value, Mapping):
        items: Iterable[tuple[Any, Any]] = zip(flat(value), flat(value.values()))
        if in_any_order or not isinstance(value, dict):
            items = sorted(items, key=pack)
        if all(type(name) is str for name in value):
            return dict(items)
        return [_MARKS[Tag.MAPPING], *chain.from_iterable(items)]
    if isinstance(value, list | PVector):
        return flat(value)
    if isinstance(value, Set):
        return [_MARKS[Tag.SET], *sorted(flat(value), key=pack)]
    if value is INVERSE:
        return [_MARKS[Tag.INVERSE]]
    if (name := f"{kind.__module__.partition('.')[0]}.{kind.__name__}") in BUNDLED:
        return [_MARKS[Tag.REGISTERED], *flat([_OURS + name, BUNDLED[name][0](value)])]
    if (own := native(value)) is not value:  # As a registered type's `encode` may give.
        return flatten(own, depth, in_any_order)
    name = (
        kind.__qualname__ if kind.__module__ == "builtins" else f"{kind.__module__}.{kind.__name__}"
    )
    raise LabelError(f"a value of type {name} cannot be saved; see fgraph.register_type")


def _set(*items: Any) -> frozenset[Any]:
    return frozenset(items)


def _mapping(*items: Any) -> FrozenDict:
    return FrozenDict(zip(items[::2], items[1::2], strict=True))


def _datetime(text: str, fold: int, zone: str | None) -> datetime:
    value = datetime.fromisoformat(text).replace(fold=fold)
    return value if zone is None else value.replace(tzinfo=ZoneInfo(zone))


def _index(index: int) -> int:
    if type(index) is not int or not 0 <= index < MAX_ROWS:
        raise ValueError("no such ID")
    return index


def _registered(name: str, value: Any) -> Any:
    if str.startswith(name, _OURS) and (own := name.removeprefix(_OURS)) in BUNDLED:
        return BUNDLED[own][1](value)
    if _is_opaque.get():
        return Opaque(name, value)
    if name not in _decoders:
        raise FormatError(f"a label has the type {brief(name)}; see fgraph.register_type")
    return _decoders[name](value)


_BUILDERS: dict[int, Callable[..., Any]] = {
    Tag.TUPLE: lambda *items: items,
    Tag.SET: _set,
    Tag.MAPPING: _mapping,
    Tag.INT: lambda data: int.from_bytes(data, "big", signed=True),
    Tag.DATE: date.fromisoformat,
    Tag.DATETIME: _datetime,
    Tag.DECIMAL: lambda text: Decimal(str.strip(text)),
    Tag.FRACTION: lambda numerator, denominator: Fraction(numerator, int.__int__(denominator)),
    Tag.NODE: lambda index: node_id(_index(index)),
    Tag.EDGE: lambda index: edge_id(_index(index)),
    Tag.REGISTERED: _registered,
    Tag.INVERSE: lambda: INVERSE,
}


def revive(plain: Any, limits: Limits = DEFAULT_LIMITS, depth: int = 0) -> Any:
    """The frozen label that `flatten` was given."""
    kind = type(plain)
    if kind in SCALARS:
        return plain
    mark = plain[0] if kind is tuple and plain and type(plain[0]) is msgpack.ExtType else None
    if mark is None or mark.code != Tag.INT or not SCALARS.issuperset(map(type, plain[1:])):
        check_limit(limits, "max_depth", depth + 1)
    try:
        if kind is dict:
            if SCALARS.issuperset(map(type, plain.values())):
                return FrozenDict(plain)
            return FrozenDict({k: revive(v, limits, depth + 1) for k, v in plain.items()})
        if kind is not tuple:
            raise ValueError("an extension that this release does not know")
        if mark is None:
            return FrozenList([revive(item, limits, depth + 1) for item in plain])
        return _BUILDERS[mark.code](*[revive(item, limits, depth + 1) for item in plain[1:]])
    except FGraphError:
        raise
    except (TypeError, ValueError, LookupError, ArithmeticError, OSError, RecursionError) as error:
        raise FormatError(f"a label cannot be decoded: {brief(error)}") from None


def flatten_named(value: Any, name: Callable[[int], object], position: int) -> Any:
    """Flatten a label. If it cannot be saved, `name(position)` says whose it was."""
    try:
        return flatten(value)
    except LabelError as error:
        raise LabelError(f"{name(position)}: {error}") from None


def flatten_meta(meta: Any) -> Any:
    return flatten_named(meta, lambda _: "the graph's meta", 0)


def flatten_column(values: Sequence[Any], name: Callable[[int], str]) -> Any:
    """Many labels: nil if all are None, false if all are INVERSE, and otherwise an array."""
    for constant, plain in (None, None), (INVERSE, False):
        if all(map(is_, values, repeat(constant))):
            return plain
    if SCALARS.issuperset(map(type, values)):
        return values
    return [flatten_named(value, name, at) for at, value in enumerate(values)]


def revive_column(plain: Any, count: int, limits: Limits = DEFAULT_LIMITS) -> Sequence[Any]:
    if plain is None or plain is False:
        return (None if plain is None else INVERSE,) * count
    if type(plain) is not tuple or len(plain) != count:
        raise FormatError(f"a column of labels should have {count:,} items")
    if SCALARS.issuperset(map(type, plain)):
        return plain
    return [revive(value, limits) for value in plain]


def flatten_pairs(values: Sequence[Any], name: Callable[[int], str]) -> list[Any]:
    """Labels that come in pairs, as two columns. The second is true if it repeats the first."""
    first = flatten_column(values[0::2], lambda at: name(2 * at))
    if first is not None and all(map(same, values[0::2], values[1::2])):
        return [first, True]
    return [first, flatten_column(values[1::2], lambda at: name(2 * at + 1))]


def revive_pairs(first: Any, second: Any, count: int, limits: Limits = DEFAULT_LIMITS) -> list[Any]:
    values: list[Any] = [None] * (2 * count)
    values[0::2] = column = revive_column(first, count, limits)
    values[1::2] = column if second is True else revive_column(second, count, limits)
    return values
