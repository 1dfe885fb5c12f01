"""Colours, and what an attribute's values get."""

from __future__ import annotations

import colorsys
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import count
from typing import Any, Final, NamedTuple, TypeAlias

import numpy as np

from fgraph.core.messages import full
from fgraph.drawing.legends import Legend
from fgraph.drawing.looks import attribute
from fgraph.drawing.sketch import EdgeMark, NodeMark

INK: Final = "#263238"
FAINT: Final = "#546e7a"
_TINTS = {"added": "#1b8a3c", "removed": "#d32f2f", "changed": "#e08600", "center": "#1565c0"}
_NO_VALUE = "#e0e0e0"
# Okabe and Ito's, which people who are colour-blind can tell apart.
_KINDS = "#56b4e9", "#e69f00", "#009e73", "#cc79a7", "#f0e442", "#0072b2", "#d55e00"
_RAMP = np.array([[253, 231, 37], [94, 201, 98], [33, 145, 140], [59, 82, 139], [68, 1, 84]])
_MOST_KINDS_OF_NUMBER = 12

_Entries: TypeAlias = list[tuple[Any, str]]  # Of a legend.


class Coloring(NamedTuple):
    fills: Sequence[str | None]
    legend: Legend | None = None

    @staticmethod
    def of(nodes: Sequence[NodeMark], name: str | None) -> Coloring:
        if name is None:
            return Coloring([None] * len(nodes))
        values = [attribute(node, name) for node in nodes]
        numbers = list(map(_number, values))
        known = [number for number in numbers if number is not None]
        # One `n/a` makes text of a table's whole column, which is still a measure.
        is_measure = _is_measure(known) and len(known) >= 0.8 * sum(x is not None for x in values)
        values = numbers if is_measure else values
        given: list[Any] = [value for value in values if not _is_missing(value)]
        entries: _Entries
        if all(isinstance(x, str) and re.fullmatch("#[0-9a-fA-F]{6}", x) for x in given):
            colors, entries = given, []
        elif is_measure:
            colors, entries = _by_size(given)
        else:
            colors, entries = _by_kind(given)
        legend = Legend(name, entries, _NO_VALUE if len(given) < len(values) else None)
        rest = iter(colors)
        fills = [_NO_VALUE if _is_missing(value) else next(rest) for value in values]
        return Coloring(fills, legend if entries else None)


def tint_of(mark: NodeMark | EdgeMark) -> str | None:
    return None if mark.accent is None else _TINTS[mark.accent.status]


def ink_on(fill: str | None) -> str:
    """The colour in which text can be read on that one."""
    red, green, blue = bytes.fromhex((fill or "#ffffff")[1:])
    return INK if 0.3 * red + 0.59 * green + 0.11 * blue > 125 else "#ffffff"


def _is_missing(value: Any) -> bool:
    return value is None or (isinstance(value, float) and value != value)


def _number(value: Any) -> float | None:
    try:
        number = float(value)
    except (TypeError, ValueError, OverflowError):
        return None
    return number if abs(number) < 1e300 else None


def _is_measure(numbers: Sequence[float]) -> bool:
    """A few whole numbers are rather the names of groups."""
    kinds = set(numbers)
    return len(kinds) > (1 if any(x % 1 for x in kinds) else _MOST_KINDS_OF_NUMBER)


def _hex(channels: Sequence[float]) -> str:
    return "#" + bytes(map(round, channels)).hex()


def _by_size(numbers: Sequence[float]) -> tuple[list[str], _Entries]:
    stops = np.linspace(float(min(numbers)), float(max(numbers)), len(_RAMP))
    channels = [np.interp(np.array(numbers, float), stops, channel) for channel in _RAMP.T]
    colors = list(map(_hex, np.column_stack(channels).tolist()))
    for digits in 6, 10, 17:
        if len(set(words := [f"{stop:.{digits}g}" for stop in stops])) == len(stops):
            break
    return colors, list(zip(words, map(_hex, _RAMP.tolist())))


def _by_kind(values: Sequence[Any]) -> tuple[list[str], _Entries]:
    """The commonest values get the clearest colours."""
    kinds = list(map(full, values))
    examples = dict(zip(kinds, values))
    colors = dict(zip((kind for kind, _ in Counter(kinds).most_common()), _palette()))
    entries = [(examples[kind], color) for kind, color in colors.items()]
    if all(type(value) is int for value, _ in entries):
        entries.sort()
    return [colors[kind] for kind in kinds], entries


def _palette() -> Iterator[str]:
    yield from _KINDS
    for at in count():  # Steps of the golden angle keep each hue far from those before it.
        rgb = colorsys.hls_to_rgb((0.73 + 0.382 * at) % 1, (0.68, 0.36, 0.82)[at % 3], 0.55)
        yield _hex([255 * channel for channel in rgb])
