"""How much room text takes, and finding room for it. Points are pixels, with y downward."""

from __future__ import annotations

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import product
from typing import Any, Final

from fgraph.core.messages import full, printable

FONT: Final = 12
LINE: Final = 15
_CELL = 48
# In ems, no less than in DejaVu Sans, which is the widest of the usual fonts.
_WIDTHS = {
    " ',./:;I\\ijlJ|": 0.34,
    "!()-[]frt": 0.42,
    "ABCEFKLPRSTVXYZ": 0.7,
    "DGHNOQU&#+<=>^~Mw": 0.87,
    "%@Wm": 1.0,
}


# Controls, halves of pairs, what XML forbids, and what would break a line or turn one round.
_ILLEGIBLE = re.compile(r"[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff\u2028-\u202e\u2066-\u2069]")


def legible(text: str) -> str:
    """Spell out what cannot be shown. Unlike a terminal, a picture can take joiners and spaces."""
    return _ILLEGIBLE.sub(lambda found: printable(found[0]), text)


def text_of(value: Any) -> str:
    """Return all the words of a value. Text keeps its lines."""
    return "\n".join(map(legible, value.split("\n"))) if isinstance(value, str) else full(value)


def old_to_new(old: str, new: str) -> str:
    """Join two texts by an arrow, which points to the new one in a right-to-left script too."""
    is_turned = any(unicodedata.bidirectional(x) in ("R", "AL") for x in old + new)
    mark = "\N{LEFT-TO-RIGHT MARK}" * is_turned
    return f"{mark}{old}{mark} → {mark}{new}"


@cache
def _advance(character: str) -> float:
    if character.isascii():
        return next((width for kind, width in _WIDTHS.items() if character in kind), 0.64)
    if unicodedata.category(character) in ("Mn", "Cf"):
        return 0
    if (plain := unicodedata.normalize("NFD", character)[0]).isascii():
        return _advance(plain)
    return 1.3 if unicodedata.category(character) == "So" else 0.85 if character.islower() else 1.1


def extent(words: str) -> complex:
    """The size of a line of text, or 0 for none."""
    return complex(FONT * sum(map(_advance, words)) + 4, LINE) if words else 0


class Board:
    """The boxes that are taken, in a grid. A box is its middle and its size."""

    def __init__(self) -> None:
        self._cells: dict[tuple[int, int], list[tuple[complex, complex]]] = defaultdict(list)

    def take(self, at: complex, size: complex) -> None:
        for cell in _cells(at, size):
            self._cells[cell].append((at, size))

    def is_free(self, at: complex, size: complex) -> bool:
        return not any(
            2 * abs((at - other).real) < (size + its).real
            and 2 * abs((at - other).imag) < (size + its).imag
            for cell in _cells(at, size)
            for other, its in self._cells.get(cell, ())
        )

    def take_first(self, places: Iterable[complex], size: complex) -> complex | None:
        found = next((at for at in places if self.is_free(at, size)), None)
        if found is not None:
            self.take(found, size)
        return found


def _cells(at: complex, size: complex) -> Iterator[tuple[int, int]]:
    low, high = (at - size / 2) / _CELL, (at + size / 2) / _CELL
    return product(
        range(int(low.real // 1), int(high.real // 1) + 1),
        range(int(low.imag // 1), int(high.imag // 1) + 1),
    )
