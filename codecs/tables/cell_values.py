"""Numbers and booleans in table cells, however the writer's country spells them."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from decimal import Decimal
from itertools import islice
from typing import Any

from fgraph.codecs.tables.layout import Rival, Undecided
from fgraph.codecs.tables.packed import Packed
from fgraph.core.messages import FormatError, brief

_SPACERS = str.maketrans({"\N{MINUS SIGN}": "-"} | dict.fromkeys("\xa0\u202f\u2019'", " "))
_SPELLINGS = {
    mark: re.compile(
        rf"[+-]?(?:(?:[0-9]+|[1-9][0-9]{{0,2}}(?:[ {other}][0-9]{{3}})+)(?:[{mark}][0-9]*)?"
        rf"|[{mark}][0-9]+)(?:e[+-]?[0-9]{{1,3}})?|[+-]?inf(?:inity)?",
        re.IGNORECASE | re.ASCII,
    )
    for mark, other in (".,", ",.")
}
_CODE = re.compile(r"-?0[0-9]|\+|.*[0-9][eE][0-9]|.* |-?inf|.{40}", re.IGNORECASE)
_PLAIN = re.compile(r"-?(?:0|[1-9][0-9]{0,17})(\.[0-9]{1,19})?")
_ONLY_FLOATS = re.compile(r"[-+0-9.eE]*+")
MISSING = frozenset({"na", "nan", "n/a", "#n/a", "null"})  # As a weight, in any letter case.
_BOOLEANS = {"true": True, "false": False}
NUMBER_TYPES = frozenset({"number", "integer", "year"})  # Of those that can be declared.
DECLARED_BOOLEANS = _BOOLEANS | {"1": True, "0": False}


def marks(text: str) -> str:
    """The decimal marks under which this is a number: none, one or both."""
    if text.isdigit() and text.isascii():
        return ".,"
    text = text.translate(_SPACERS)
    return "".join(mark for mark, spelling in _SPELLINGS.items() if spelling.fullmatch(text))


def is_count(word: str) -> bool:
    """Tell whether a word is a whole number that could count things."""
    return word.isdigit() and word.isascii() and len(word) < 19


def _plain(text: str, mark: str) -> str:
    return (
        text.translate(_SPACERS).replace(" ", "").replace(".,"[mark == "."], "").replace(",", ".")
    )


class Numbers:
    """The numbers of one column. The first value that can be read only one way settles the mark."""

    def __init__(self, mark: str | None, delimiter: str) -> None:
        self.values: list[Any] = []
        self.missing: tuple[str, int] | None = None  # The first cell that says so, and its line.
        self._mark, self._delimiter = mark, delimiter
        self._undecided: list[tuple[int, str, int]] = []

    def extend(self, texts: Sequence[str], lines: Sequence[int]) -> None:
        if self._extended_at_once(texts):
            return
        had_mark = self._mark is not None
        for at, (text, line) in enumerate(zip(texts, lines), 1):
            self.add(text, line)
            if self._mark and not had_mark:  # That may be all that held the rest back.
                self.extend(texts[at:], lines[at:])
                return

    def _extended_at_once(self, texts: Sequence[str]) -> bool:
        if isinstance(texts, Packed):
            self.values += (floats := texts.floats(has_points=self._mark == ".")) or ()
            return floats is not None
        joined = "".join(texts)
        if _ONLY_FLOATS.fullmatch(joined) and (self._mark == "." or "." not in joined):
            with suppress(ValueError):
                self.values += [*map(self.convert, texts)]
                return True
        return False

    def add(self, text: str, line: int) -> None:
        if text.isascii() and text.replace(".", "", self._mark == ".").isdigit():
            self.values.append(self.convert(text))
            return
        if text.lower() in MISSING:
            self.missing, text = self.missing or (text, line), ""
        possible = marks(text) if text else ".,"
        if not possible:
            raise FormatError(f"the weight {brief(text)} is no number", line=line)
        if len(possible) == 1 and self._mark is None:
            self._mark = possible
        if self._mark and self._mark not in possible:
            cause = f"{brief(text)} is no number with the decimal mark {self._mark!r}"
            other = Rival(f"the mark is {possible!r}", {"decimal": possible})
            raise Undecided(cause, other, line=line)
        if self._mark is None and ("." in text or "," in text):
            self._undecided.append((len(self.values), text, line))
        self.values.append(self.convert(_plain(text, self._mark or ".")) if text else None)

    def finish(self) -> list[Any]:
        for at, text, line in self._undecided:
            # Semicolons are the sign of a country where a point may group thousands.
            if self._mark is None and ("," in text or self._delimiter == ";"):
                mark, other = ".," if "." in text else ",."
                raise Undecided(
                    f"in {brief(text)} the mark may group thousands",
                    Rival("it does", {"decimal": other}),
                    Rival("it is the decimal mark", {"decimal": mark}),
                    line=line,
                )
            self.values[at] = self.convert(_plain(text, self._mark or "."))
        return self.values

    # Always one type for one value: a spreadsheet saves 1.0 as 1, and that is no change.
    convert: Callable[[str], Any] = float


class _Exact(Numbers):
    @staticmethod
    def convert(text: str) -> Any:
        return int(Decimal(text)) if re.fullmatch(r"-?[0-9]+(\.0*)?", text) else float(text)


def number_in(text: str, mark: str) -> Decimal | None:
    """The number that a cell is under this decimal mark, if any."""
    return Decimal(_plain(text, mark)) if mark in marks(text) else None


def typed_alone(mark: str, text: str) -> Any:
    """A cell as if no other were in its column. `mark` settles what could be read both ways."""
    possible = marks(text)
    return (
        typed([text], [0], mark if mark in possible else possible or mark, ",")[0] if text else text
    )


def typed(
    texts: Sequence[str], lines: Sequence[int], mark: str | None, delimiter: str
) -> list[Any]:
    """A column as booleans or numbers if all of it is, and else as text. Empty cells are None.

    What looks like a code, such as 007, +44 or 1e3, keeps its column text.
    """
    distinct = set(texts) - {""}
    if all(text.lower() in _BOOLEANS for text in distinct):
        return [_BOOLEANS.get(text.lower()) for text in texts]
    if (mark == "." or (mark is None and delimiter != ";")) and all(
        map(_PLAIN.fullmatch, distinct)
    ):
        values = {text: _Exact.convert(text) if "." in text else int(text) for text in distinct}
        return list(map(values.get, texts))
    if any(not marks(text) for text in islice(distinct, 1)):
        return [text or None for text in texts]
    spellings = {"" if _CODE.match(text) else marks(text) for text in distinct}
    if not any(all(each in spelling for spelling in spellings) for each in mark or ".,"):
        return [text or None for text in texts]
    numbers = _Exact(mark, delimiter)
    for text, line in zip(texts, lines):
        numbers.add(text, line)
    return numbers.finish()


def as_declared_type(
    texts: Sequence[str],
    lines: Sequence[int],
    declared: str | None,
    mark: str | None,
    delimiter: str,
) -> list[Any]:
    """A column by the type that is declared for it, if any. A cell of another type stays text."""
    if declared is None:
        return typed(texts, lines, mark, delimiter)
    values: list[Any] = [text or None for text in texts]
    if declared == "boolean":
        return [DECLARED_BOOLEANS.get(text.lower(), value) for text, value in zip(texts, values)]
    if declared in NUMBER_TYPES:
        is_number = {text: bool(marks(text)) for text in set(texts)}
        places = [at for at, text in enumerate(texts) if is_number[text]]
        numbers = _Exact(mark, delimiter)
        numbers.extend([texts[at] for at in places], [lines[at] for at in places])
        for at, number in zip(places, numbers.finish()):
            values[at] = number
    return values
