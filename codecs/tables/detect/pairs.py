"""Which two columns have names that go together, such as `From_Station` and `To_Station`?"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from fgraph.codecs.tables.detect.keys import are_times, column, is_fraction

_WORD = re.compile(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+|[0-9]+|[^\W\d_]+")
_DIRECTED = {
    "source": ("target", "destination", "dest", "sink"),
    "from": ("to",),
    "src": ("dst", "dest", "tgt", "trg"),
    "origin": ("destination", "dest"),
    "start": ("end",),
}
_NUMBERED = {"1": ("2",), "a": ("b",), "i": ("j",)}
_KEYS = {"id", "ids", "key", "index", "no", "nr", "number", "code"}
_NAMES = {"node", "vertex", "name"}
_MEASURES = {
    *("time", "timestamp", "ts", "date", "datetime", "at", "year", "month", "week", "day", "hour"),
    *("lat", "latitude", "lon", "lng", "long", "longitude", "pos", "position", "offset"),
    *("weight", "count", "amount", "value", "score", "duration", "degree", "size", "age"),
}


class Pair(NamedTuple):
    """Two columns that may be the ends. Of several, the least in `rank` is the likeliest."""

    rank: tuple[bool, int, int]
    source: int
    target: int

    @property
    def is_directed(self) -> bool:
        """Whether its names say from and to, and not only first and second."""
        return not self.rank[0]


def words_of(name: str) -> tuple[str, ...]:
    """Return the words of a name in lower case.

    >>> words_of("~start_nodeID2")
    ('start', 'node', 'id', '2')
    """
    return tuple(word.lower() for word in _WORD.findall(name))


def is_no_end(name: str) -> bool:
    """Tell whether a name is that of a row's own number, or of something measured."""
    words = words_of(name)
    is_own = {*words} <= _KEYS | {"edge", "link", "row", "rel", "trip", "ride"}
    return is_own or bool(_MEASURES & {*words}) or name.lower().endswith(("time", "date"))


def pairs_in(header: Sequence[str], rows: Sequence[Sequence[str]]) -> list[Pair]:
    """Return the pairs of columns that could be the ends, the likeliest first."""

    def could_be_keys(at: int) -> bool:
        cells = column(rows, at)
        return not (are_times(cells) or (cells and all(map(is_fraction, cells))))

    found = dict(_matching([words_of(name) for name in header]))
    stems = set(found.values())
    pairs = [
        Pair(
            (is_numbered, 0 if _KEYS & {*stem} else 1 if {*stem} <= _NAMES else 2, len(stem)), a, b
        )
        for (a, b, is_numbered), stem in found.items()
        if _MEASURES.isdisjoint(stem) and not (stem in _AXES and len(_AXES & stems) > 1)
    ]
    return sorted(
        pair for pair in pairs if could_be_keys(pair.source) and could_be_keys(pair.target)
    )


_AXES = {("x",), ("y",), ("z",)}


def _matching(
    names: list[tuple[str, ...]],
) -> Iterator[tuple[tuple[int, int, bool], tuple[str, ...]]]:
    """Yield two columns whose names differ in one word, with the words that they share."""
    columns = {words: at for at, words in reversed(list(enumerate(names)))}
    for source, words in enumerate(names):
        for at, word in enumerate(words[:8]):
            stem = words[:at] + words[at + 1 :]
            is_numbered = word in _NUMBERED and bool(stem)
            for other in _NUMBERED[word] if is_numbered else _DIRECTED.get(word, ()):
                if (target := columns.get((*words[:at], other, *words[at + 1 :]))) is not None:
                    yield (source, target, is_numbered), stem
    froms, tos = ([at for at, x in enumerate(names) if x[:1] == (w,)] for w in ("from", "to"))
    if len(froms) == len(tos) == 1 and names[froms[0]][1:] != names[tos[0]][1:]:
        yield (froms[0], tos[0], False), names[froms[0]][1:] + names[tos[0]][1:]
