"""Many labels as a column for each of their attributes."""

from __future__ import annotations

from typing import Any

from fgraph.core.values.attributes import attributes_of
from fgraph.core.values.labels import FrozenDict, Label


def by_field(labels: list[Label], on_edge: bool) -> dict[Any, list[Any]]:
    """Return each attribute's values, with None where a label lacks it.

    >>> by_field([{"km": 1}, None, 2.5], on_edge=True)
    {'km': [1, None, None], 'weight': [None, None, 2.5]}
    """
    columns: dict[Any, list[Any]] = {}
    for at in range(len(labels)):
        label = labels[at]
        if on_edge and (type(label) is float or type(label) is int):
            _column(columns, "weight", len(labels))[at] = label
        elif label is not None:
            fields = label if type(label) is FrozenDict else attributes_of(label, on_edge=on_edge)
            for name, value in fields.items():
                _column(columns, name, len(labels))[at] = value
    return columns


def _column(columns: dict[Any, list[Any]], name: Any, length: int) -> list[Any]:
    column = columns.get(name)
    if column is None:
        column = columns[name] = [None] * length
    return column
