"""A label of any type as named attributes, which is how other tools see it."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from numbers import Number
from typing import Any

from fgraph.core.values.labels import ABSENT, FrozenDict, Label


def attributes_of(label: Label, *, on_edge: bool) -> Mapping[Any, Any]:
    """A mapping is its own. A number on an edge is its "weight", and anything else its "label"."""
    if type(label) is FrozenDict or label is None or isinstance(label, Mapping):
        return label or {}
    is_weight = on_edge and isinstance(label, Number) and not isinstance(label, bool)
    return {"weight" if is_weight else "label": label}


def with_attribute(label: Label, name: Hashable, value: Any, *, on_edge: bool) -> Label:
    """ABSENT removes the attribute. With none left, the label is None."""
    fields = dict(attributes_of(label, on_edge=on_edge))
    if value is not ABSENT:
        return fields | {name: value}
    return label if fields.pop(name, ABSENT) is ABSENT else fields or None


def overlaid(under: Label, over: Label) -> Label:
    """The second label, with what only the first has: its other fields, or all if this is None."""
    if isinstance(under, Mapping) and isinstance(over, Mapping):
        return {**under, **over}
    return under if over is None else over
