"""Wording shared by messages and reprs."""

from __future__ import annotations

import reprlib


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
