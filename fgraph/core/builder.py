"""A listing from nodes and edges that name each other by key, as most files and callers do."""

from __future__ import annotations

from array import array
from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence
from itertools import count
from typing import Any

import numpy as np

from fgraph.core.errors import InvalidError, LabelError, WrongTypeError
from fgraph.core.labels import INVERSE, NO_META, edge_labels, freeze, frozen_meta, node_label
from fgraph.core.listing import Content, Listing, check_keys, unless_blank
from fgraph.core.skeleton import Skeleton
from fgraph.core.text import brief


class Builder:
    """Numbers nodes as they are first named, and edges as they come."""

    def __init__(self) -> None:
        self.numbers: dict[Hashable, int] = defaultdict(count().__next__)
        self._node_labels: dict[int, Any] = {}
        self._ends = array("q")
        self._labels: list[Any] = []

    def add_node(self, key: Hashable, label: Any = None) -> None:
        try:
            node = self.numbers[key]
        except TypeError:
            raise WrongTypeError(f"a key must be hashable, and {brief(key)} is not") from None
        if label is not None:
            self._node_labels[node] = node_label(label)

    def add_edge(self, source: Hashable, target: Hashable, label: Any, directed: bool) -> None:
        numbers = self.numbers
        self._ends.extend((numbers[source], numbers[target]))
        label = freeze(label)
        if label is INVERSE:
            edge_labels(label)
        self._labels += label, INVERSE if directed else label

    def listing(self, meta: Mapping[Any, Any] = NO_META) -> Listing:
        keys = list(self.numbers)
        if None in self.numbers:
            raise LabelError("None cannot be a key")
        check_keys(keys)
        content = Content(
            unless_blank(list(map(self._node_labels.get, range(len(keys))))),
            keys or None,
            unless_blank(self._labels),
            frozen_meta(meta),
        )
        return Listing._of(Skeleton(len(keys), np.asarray(self._ends, np.intp)), content)


def listing_of(
    edges: Iterable[Sequence[Any]], nodes: Iterable[Hashable], directed: bool
) -> Listing:
    """The listing for the arguments of `Graph.from_edges`."""
    if isinstance(edges, Mapping):
        raise WrongTypeError("edges must be (key, key) or (key, key, label) items, not a mapping")
    builder = Builder()
    for key in nodes:
        builder.add_node(key, nodes[key] if isinstance(nodes, Mapping) else None)
    for number, edge in enumerate(edges):
        try:
            source, target, label = edge if len(edge) == 3 else (*edge, None)
            builder.add_edge(source, target, label, directed)
        except LabelError:
            raise
        except TypeError:
            raise WrongTypeError(_not_an_edge(number, edge)) from None
        except ValueError:
            raise InvalidError(_not_an_edge(number, edge)) from None
    return builder.listing()


def _not_an_edge(number: int, edge: object) -> str:
    return (
        f"edge {number} is {brief(edge)}; "
        "expected (key, key) or (key, key, label), with hashable keys"
    )
