"""A graph that a streaming reader puts together, one node or edge at a time."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from itertools import chain, filterfalse
from types import NoneType
from typing import Any

from fgraph.codecs.documents.budget import Budget
from fgraph.codecs.streams import Settings
from fgraph.core.listing import Builder, Listing
from fgraph.core.messages import FormatError, brief
from fgraph.core.values import SCALARS, FrozenDict, Key, Label, freeze_all

_EDGES_AT_ONCE = 1024


def is_flat(rows: Iterable[dict[str, Any]]) -> bool:
    return SCALARS.issuperset(map(type, chain.from_iterable(map(dict.values, rows))))


def frozen_rows(rows: list[Any]) -> list[Label]:
    """Each is a flat dict, or None."""
    return (
        list(map(FrozenDict, rows)) if all(rows) else [FrozenDict(x) if x else None for x in rows]
    )


def frozen(labels: list[Label]) -> list[Label]:
    """`freeze_all`, but quicker on attributes with no nesting."""
    if {dict, NoneType}.issuperset(map(type, labels)) and is_flat(filter(None, labels)):
        return frozen_rows(labels)
    return freeze_all(labels)


class Assembly:
    """A `Builder` that refuses a repeated node, and that is handed its edges in bulk."""

    def __init__(self, settings: Settings, budget: Budget) -> None:
        self._settings, self._budget = settings, budget
        self._builder = Builder(settings.limits)
        self._ends: list[Key] = []
        self._labels: list[Label] = []
        self._directions: list[bool] = []

    def add_node(self, key: Key, label: Label = None) -> None:
        if self._builder.declares(key):
            raise FormatError(f"the node {brief(key)} was given before")
        self._builder.add_node(key, label)
        self._budget.items += 1

    def label_node(self, key: Key, label: Label) -> None:
        self._builder.add_node(key, label)

    def add_edge(self, source: Key, target: Key, label: Label, directed: bool) -> None:
        self._ends += source, target
        self._labels.append(label)
        self._directions.append(directed)
        self._budget.items += 1
        if len(self._labels) == _EDGES_AT_ONCE:
            self._hand_over()

    def add_edges(self, ends: list[Key], labels: list[Label], directions: list[bool]) -> None:
        self._builder.add_edges(ends, frozen(labels), directions)

    def listing(self, meta: Mapping[Any, Any], directed: bool) -> Listing:
        self._hand_over()
        self._budget.items += 1
        if keys := list(filterfalse(self._builder.declares, self._builder.numbers)):
            message = f"edges name nodes that are not declared, such as {brief(keys[0])}"
            self._settings.warn("nodes", message)
            self._settings.undeclared.update(keys)
        return self._builder.listing(meta, directed=directed)

    def _hand_over(self) -> None:
        self.add_edges(self._ends, self._labels, self._directions)
        self._ends, self._labels, self._directions = [], [], []
