"""A hash of keys that is the same in every process, and equal for keys that Python finds equal.

Only the built-in types have one. A registered type may define equality as it likes.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from datetime import date, datetime
from decimal import Decimal
from fractions import Fraction
from zlib import crc32

from fgraph.core.values import Edge, Key, Node, packing, to_index


class _NoCodeError(Exception):
    pass


def code_of(key: Key) -> int | None:
    """
    >>> code_of((1, "a")) == code_of((1.0, "a")) != code_of((2, "a")), code_of(range(3))
    (True, None)
    """
    try:
        return crc32(_spelled(key, 100))
    except _NoCodeError:
        return None


def codes_of(keys: Sequence[Key]) -> Sequence[int | None]:
    """Return the codes that the keys will have when they are read back."""
    kinds = set(map(type, keys))
    if kinds == {int}:
        return list(map(crc32, map(b"%x".__mod__, keys)))
    if kinds == {str}:
        with suppress(UnicodeEncodeError):
            return list(map(crc32, map(str.encode, keys)))
    return [_as_saved(key) if (code := code_of(key)) is None else code for key in keys]


def _as_saved(key: Key) -> int | None:
    """A set of another class, for one, comes back as a frozenset."""
    with packing.opaque_types(), suppress(TypeError):
        return code_of(packing.revive(packing.unpack(packing.pack(packing.flatten(key)))))
    return None


def _spelled(key: Key, depth: int) -> bytes:
    kind = type(key)
    if kind is str:
        return str.encode(key, "utf-8", "surrogatepass")
    if kind is bytes:
        return bytes(key)
    if kind is int or kind is bool:
        return b"%x" % key
    if kind in (float, Fraction) or (kind is Decimal and abs(key.adjusted()) < 400):
        with suppress(ValueError, OverflowError):
            ratio = key.as_integer_ratio()
            return b"%x" % ratio[0] if ratio[1] == 1 else b"%x/%x" % ratio
    if kind in (tuple, frozenset) and depth:
        parts = [b"%d:%b" % (len(x), x) for x in (_spelled(item, depth - 1) for item in key)]
        return b"".join(parts if kind is tuple else sorted(parts))
    if kind is date or (kind is datetime and key.tzinfo is None):
        return str(key.isoformat()).encode()
    if kind is Node or kind is Edge:
        return b"%x" % to_index(key)
    if key is None:
        return b""
    raise _NoCodeError
