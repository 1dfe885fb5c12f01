"""Colours, and what an attribute's values get."""

from __future__ import annotations

import colorsys
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import count
from typing import Any, Final, NamedTuple

import numpy as np

from fgraph.core.messages import counted, full
from fgraph.drawing.looks import attribute, caption_of
from fgraph.drawing.sketch import EdgeMark, NodeMark

INK: Final = "#263238"
FAINT: Final = "#546e7a"
_TINTS = {"added": "#1b8a3c", "removed": "#d32f2f", "changed": "#e08600", "center": "#1565c0"}
_NO_VALUE = "#e0e0e0"
# Okabe and Ito's, which people who are colour-blind can tell apart.
_KINDS = "#56b4e9", "#e69f00", "#009e73", "#cc79a7", "#f0e442", "#0072b2", "#d55e00"
_RAMP = np.array([[253, 231, 37], [94, 201, 98], [33, 145, 140], [59, 82, 139], [68, 1, 84]])
_MOST_KINDS_OF_NUMBER, _LONGEST_LEGEND = 12, 24


class Coloring(NamedTuple):
    fills: Sequence[str | None]
    legend: Sequence[tuple[str, str | None]] = ()  # Words, and the colour that they explain.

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
        legend: list[tuple[str, str | None]]
        if all(isinstance(x, str) and re.fullmatch("#[0-9a-fA-F]{6}", x) for x in given):
            colors, legend = given, []
        elif is_measure:
            colors, legend = _by_size(given)
        else:
            colors, legend = _by_kind(given)
        if legend and len(given) < len(values):
            legend.append(("none", _NO_VALUE))
        rest = iter(colors)
        fills = [_NO_VALUE if _is_missing(value) else next(rest) for value in values]
        return Coloring(fills, legend and [(f"{caption_of(name)}:", None), *legend])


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


def _by_size(numbers: Sequence[float]) -> tuple[list[str], list[tuple[str, str | None]]]:
    stops = np.linspace(float(min(numbers)), float(max(numbers)), len(_RAMP))
    channels = [np.interp(np.array(numbers, float), stops, channel) for channel in _RAMP.T]
    colors = list(map(_hex, np.column_stack(channels).tolist()))
    return colors, [(f"{stop:g}", _hex(color)) for stop, color in zip(stops, _RAMP.tolist())]


def _by_kind(values: Sequence[Any]) -> tuple[list[str], list[tuple[str, str | None]]]:
    """The commonest values get the clearest colours."""
    kinds = list(map(full, values))
    examples = dict(zip(kinds, values))
    colors = dict(zip((kind for kind, _ in Counter(kinds).most_common()), _palette()))
    legend: list[tuple[str, str | None]] = [
        (caption_of(examples[kind]), colors[kind]) for kind in [*colors][:_LONGEST_LEGEND]
    ]
    if len(colors) > len(legend):
        legend.append((f"and {counted(len(colors) - len(legend), 'other')}", None))
    return [colors[kind] for kind in kinds], legend


def _palette() -> Iterator[str]:
    yield from _KINDS
    for at in count():  # Steps of the golden angle keep each hue far from those before it.
        rgb = colorsys.hls_to_rgb((0.73 + 0.382 * at) % 1, (0.68, 0.36, 0.82)[at % 3], 0.55)
        yield _hex([255 * channel for channel in rgb])
