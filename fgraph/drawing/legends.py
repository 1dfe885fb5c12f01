"""Legends, in which no two entries read the same."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from fgraph.core.messages import counted, full
from fgraph.drawing.lettering import legible
from fgraph.drawing.looks import caption_of

_NO_VALUE = "(no value)"
_LONGEST = 24  # Entries below a picture.


class Legend(NamedTuple):
    """A legend has the name of an attribute, and the colour of each of its values."""

    attribute: str
    entries: Sequence[tuple[Any, str]]
    no_value: str | None  # The colour of the nodes that have none, if there are such nodes.

    def in_full(self) -> list[tuple[str, str]]:
        """Return each colour with all the words of its value."""
        return self._worded(self.entries, _plain, full) + self._lacking()

    def in_brief(self) -> list[tuple[str, str | None]]:
        """Return what fits below a picture. Words that explain no colour have None."""
        shown, others = self.entries[:_LONGEST], len(self.entries[_LONGEST:])
        return [
            (f"{caption_of(self.attribute)}:", None),
            *self._worded(shown, caption_of, _plain, full),
            *([(f"and {counted(others, 'other')}", None)] if others else []),
            *self._lacking(),
        ]

    def _lacking(self) -> list[tuple[str, str]]:
        return [(_NO_VALUE, self.no_value)] if self.no_value else []

    @staticmethod
    def _worded(
        entries: Sequence[tuple[Any, str]], *spellings: Callable[[Any], str]
    ) -> list[tuple[str, str]]:
        """Give each value the first of the spellings that tells it from the others."""
        words = [""] * len(entries)
        for spell in spellings:
            uses = Counter(x.strip() for x in (*words, "", _NO_VALUE))
            words = [
                own if uses[own.strip()] == 1 else spell(value)
                for own, (value, _) in zip(words, entries)
            ]
        return [(own, color) for own, (_, color) in zip(words, entries)]


def _plain(value: Any) -> str:
    return legible(value) if isinstance(value, str) else full(value)
