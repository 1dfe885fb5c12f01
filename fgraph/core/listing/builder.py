"""A listing from nodes and edges that name each other by key, as most files and callers do."""

from __future__ import annotations

from array import array
from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence
from itertools import count, repeat
from operator import ne
from typing import Any

import numpy as np

from fgraph.core.arrays import ints, inverted, zeros
from fgraph.core.listing.arguments import edge_items, is_series, node_items
from fgraph.core.listing.content import Content, checked_keys, unless_blank
from fgraph.core.listing.from_array import listing_of_array
from fgraph.core.listing.list_form import Listing, listing_from, stating_direction
from fgraph.core.listing.skeleton import Skeleton
from fgraph.core.messages import (
    InvalidError,
    LabelError,
    Limits,
    WrongTypeError,
    brief,
    check_limit,
)
from fgraph.core.values import INVERSE, NO_META, Label, freeze, frozen_meta, node_label

_LEAST_ROOM = 64


class Builder:
    """Declared nodes come first, in that order, and then the others as edges name them."""

    def __init__(self, limits: Limits | None = None) -> None:
        self.numbers: dict[Hashable, int] = defaultdict(count().__next__)
        self._declared: dict[int, Any] = {}
        self._ends = array("q")
        self._labels: list[Any] = []
        self._limits = limits

    def declares(self, key: Hashable) -> bool:
        return self.numbers.get(key) in self._declared

    def add_node(self, key: Hashable, label: Label = None) -> None:
        try:
            self._declared[self.numbers[key]] = node_label(label)
        except LabelError:
            raise
        except TypeError:
            raise WrongTypeError(f"a key must be hashable, and {brief(key)} is not") from None
        if not len(self._declared) & 0xFFFF:
            self._check_limits()

    def add_nodes(self, keys: Iterable[Hashable], labels: Iterable[Label]) -> None:
        """Many nodes, much faster. The `labels` are frozen."""
        self._declared.update(zip(map(self.numbers.__getitem__, keys), labels))
        self._check_limits()

    def add_edge(self, source: Hashable, target: Hashable, label: Label, directed: bool) -> None:
        numbers = self.numbers
        self._ends.extend((numbers[source], numbers[target]))
        label = _edge_label(label)
        self._labels += label, INVERSE if directed else label
        if not len(self._labels) & 0xFFFF:
            self._check_limits()

    def add_edges(
        self,
        ends: Iterable[Hashable],
        labels: Iterable[Label] | None,
        directed: bool | Iterable[bool],
    ) -> None:
        """Many edges, much faster. `ends` has two keys for each, and `labels` are frozen."""
        before = len(self._ends)
        self._ends.extend(map(self.numbers.__getitem__, ends))
        halves: list[Label] = [None] * (len(self._ends) - before)
        halves[0::2] = forward = halves[0::2] if labels is None else list(labels)
        if isinstance(directed, bool):
            halves[1::2] = [INVERSE] * len(forward) if directed else forward
        else:
            halves[1::2] = [INVERSE if is_arc else x for is_arc, x in zip(directed, forward)]
        self._labels += halves
        self._check_limits()

    def label_edges(self, labels: Iterable[Label]) -> None:
        """Give every edge so far, which has none, a frozen label."""
        halves = self._labels
        halves[0::2] = forward = list(labels)
        backs = halves[1::2]
        if INVERSE not in backs:
            halves[1::2] = forward
        elif None in backs:
            halves[1::2] = [back if back is INVERSE else x for x, back in zip(forward, backs)]

    def listing(
        self, meta: Mapping[Any, Any] = NO_META, *, directed: bool | None = None
    ) -> Listing:
        """`directed` is what the source says of itself, and counts only with no edges."""
        self._check_limits()
        if None in self.numbers:
            raise LabelError("None cannot be a key")
        keys, ends = checked_keys(list(self.numbers)), np.asarray(self._ends, np.intp)
        if any(map(ne, self._declared, count())):
            order = list({**self._declared, **dict.fromkeys(range(len(keys)))})
            keys, ends = [keys[node] for node in order], inverted(ints(order))[ends]
        labels = [*self._declared.values(), *[None] * (len(keys) - len(self._declared))]
        content = Content(
            unless_blank(labels), keys or None, unless_blank(self._labels), frozen_meta(meta)
        )
        return stating_direction(listing_from(Skeleton(len(keys), ends), content), directed)

    def _check_limits(self) -> None:
        if self._limits:
            check_limit(self._limits, "max_nodes", len(self.numbers))
            check_limit(self._limits, "max_edges", len(self._ends) // 2)


def _edge_label(label: Label) -> Label:
    if label is INVERSE:
        raise LabelError("INVERSE marks the backward half of an arc, and cannot label an edge")
    return label if label is None or type(label) is float else freeze(label)


def listing_of(
    edges: Iterable[Sequence[Any]], nodes: Iterable[Hashable], directed: bool
) -> Listing:
    """The listing for the arguments of `Graph.from_edges`."""
    if (listing := listing_of_array(edges, nodes, directed)) is not None:
        return listing
    builder, edges, is_directed = Builder(), edge_items(edges), bool(directed)
    if type(nodes) is range:
        builder.add_nodes(nodes, repeat(None))
    elif type(nodes) is not tuple or nodes:
        known: Sequence[Hashable] = ()
        if is_series(nodes):
            edges = list(edges)
            known = listing_of(edges, (), directed).keys
        for key, label in node_items(nodes, set(known)):
            builder.add_node(key, label)
    ends, labels = _Ends(builder.numbers, len(edges) if type(edges) is list else 0), builder._labels
    for number, edge in enumerate(edges):
        try:
            if len(edge) == 3:
                source, target, label = edge
            else:
                (source, target), label = edge, None
            ends.add(source)
            ends.add(target)
            label = _edge_label(label)
        except LabelError:
            raise
        except TypeError:
            raise WrongTypeError(_not_an_edge(number, edge)) from None
        except ValueError:
            raise InvalidError(_not_an_edge(number, edge)) from None
        labels.append(label)
        labels.append(INVERSE if is_directed else label)
    builder._ends = ends.column[: ends.count]
    return builder.listing(directed=directed)


class _Ends:
    """A growing column of the numbers of keys. The first `count` of its `cells` are filled.

    `known` has one more than the number of each small int that has been met, since an array is
    several times quicker to look in than a large dict.
    """

    def __init__(self, numbers: dict[Hashable, int], edges: int) -> None:
        self.numbers, self.count = numbers, 0
        self.cells = self.column = array("q", [0]) * (2 * edges + _LEAST_ROOM)
        self.known = self.known_column = zeros(len(self.column))

    def add(self, key: Any) -> None:
        if self.count == len(self.cells):
            self.grow()
        if type(key) is int and 0 <= key < len(self.known):
            small = key
            if not self.known[small]:
                self.known[small] = self.numbers[key] + 1
            number = self.known[small] - 1
        else:
            number = self.numbers[key]
        self.cells[self.count] = number
        self.count += 1

    def grow(self) -> None:
        self.cells = self.column = self.column * 2
        self.known = self.known_column = self.known_column + zeros(len(self.known))


def _not_an_edge(number: int, edge: object) -> str:
    return (
        f"edge {number} is {brief(edge)}; "
        "expected (key, key) or (key, key, label), with hashable keys"
    )
