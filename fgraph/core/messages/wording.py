"""Users' values as text that stays text: in messages, on a terminal, in JSON and in XML."""

from __future__ import annotations

import math
import re
import reprlib
from collections.abc import Mapping, Set
from typing import Any

_NOT_XML = "[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]"
_XML_ESCAPES = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;"}) | {
    code: f"&#{code};" for code in (*b"\t\n\r", *range(0x7F, 0xA0))
}


class _Brief(reprlib.Repr):
    repr_FrozenDict = reprlib.Repr.repr_dict
    repr_FrozenList = reprlib.Repr.repr_list

    def repr_int(self, x: int, level: int) -> str:
        # Python refuses to print an int of more than a few thousand digits.
        bits = x.bit_length()
        return f"<int of {bits} bits>" if bits > 1000 else super().repr_int(x, level)


_BRIEF = _Brief()
_BRIEF.maxstring = _BRIEF.maxother = 40


def brief(value: object) -> str:
    """A short repr of any value."""
    return printable(_BRIEF.repr(value))


def full(value: object) -> str:
    """The whole repr of any value that has one."""
    try:
        return printable(repr(value))
    except ValueError:
        return brief(value)


def printable(text: str) -> str:
    r"""Spell out the characters that a terminal would act on.

    >>> print(printable("red\x1b[31m\n"))
    red\x1b[31m\n
    """
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else repr(c)[1:-1] for c in text)


def counted(count: int, noun: str) -> str:
    """A number with its noun.

    >>> counted(1, "node"), counted(2000, "edge")
    ('1 node', '2,000 edges')
    """
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def plain(value: Any) -> Any:
    """A label in JSON's types. What has no such form becomes its text."""
    if isinstance(value, Mapping):
        return {str(name): plain(item) for name, item in value.items()}
    if isinstance(value, list | tuple):
        return list(map(plain, value))
    if hasattr(value, "tolist"):  # An array, whose text would leave out its middle.
        return plain(value.tolist())
    if isinstance(value, Set):
        return sorted(map(plain, value), key=str)
    if isinstance(value, int) and value.bit_length() > 14_000:  # Python refuses to print it.
        return hex(value)
    exact = value is None or isinstance(value, str | int)
    return value if exact or (isinstance(value, float) and math.isfinite(value)) else str(value)


def xml_legal(text: str) -> str:
    """Spell out the characters that XML 1.0 cannot hold in any form."""
    return text if text.isprintable() else re.sub(_NOT_XML, lambda found: printable(found[0]), text)


def xml_escaped(text: str) -> str:
    """Legal text for an element or a quoted attribute, in a form that reads back unchanged."""
    return text.translate(_XML_ESCAPES)
