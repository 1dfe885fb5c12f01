"""Numbering the ends of edges by their keys, in the order in which the keys first appear."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from itertools import count
from typing import Any, NamedTuple

import numpy as np

from fgraph.codecs.kit import interleaved
from fgraph.codecs.tables.packed import WORD, Packed
from fgraph.core.arrays import Ints, first_appearances
from fgraph.core.messages import Limits, check_limit

_FEW = 200  # Below so many edges, a dict is quicker than numpy's cost for each call.
_LONGEST_KEY = 1024  # Likewise above so many bytes in a key.
_MIX = np.uint64(0x9E3779B97F4A7C15)


class Ends(NamedTuple):
    keys: Sequence[Any]
    nodes: Ints  # Two for each edge: the positions of its source and its target among the keys.


def ends_of(sources: Sequence[Hashable], targets: Sequence[Hashable]) -> Ends:
    """Number keys of any type."""
    numbers: dict[Hashable, int] = defaultdict(count().__next__)
    found = map(numbers.__getitem__, interleaved(sources, targets))
    nodes = np.fromiter(found, np.intp, 2 * len(sources))
    return Ends(list(numbers), nodes)


class TextEnds:
    """Gathers ends that are text, and numbers them all at once."""

    def __init__(self, limits: Limits) -> None:
        self._limits, self._count = limits, 0
        self._checked = limits.max_nodes // 2  # So many edges cannot have too many nodes.
        self._sources: list[Packed] = []
        self._targets: list[Packed] = []

    def extend(self, sources: Sequence[str], targets: Sequence[str]) -> None:
        for columns, more in (self._sources, sources), (self._targets, targets):
            packed = Packed.of(more)
            narrow = np.min_scalar_type(len(packed.data))
            places = (column.astype(narrow) for column in (packed.starts, packed.lengths))
            columns.append(Packed(packed.data, *places))  # Not its texts.
        self._count += len(sources)
        if self._count > 2 * self._checked:
            self._checked = self._count
            self.numbered()

    def numbered(self) -> Ends:
        cells = self._interleaved()
        found = None
        if self._count >= _FEW and cells.lengths.max() <= _LONGEST_KEY:
            found = _by_hash(cells)
        found = found or ends_of(cells.texts[0::2], cells.texts[1::2])
        check_limit(self._limits, "max_nodes", len(found.keys))
        return found

    def _interleaved(self) -> Packed:
        starts, lengths = np.empty((2, self._count, 2), np.intp)
        pieces: list[bytes] = []
        row = size = 0
        for columns in zip(self._sources, self._targets):
            rows = slice(row, row := row + len(columns[0]))
            for side, column in enumerate(columns):
                if not pieces or column.data is not pieces[-1]:
                    pieces.append(column.data)
                    size += len(column.data)
                starts[rows, side] = column.starts
                starts[rows, side] += size - len(column.data)
                lengths[rows, side] = column.lengths
        return Packed(b"".join(pieces), starts.ravel(), lengths.ravel())


def _by_hash(cells: Packed) -> Ends | None:
    """Number keys by a hash of their bytes. Return None in the rare case that two share one."""
    hashes = cells.word(0)
    is_exact = cells.lengths.max() <= WORD and b"\0" not in cells.data
    for number, longer in _later_words(cells):
        mixed = hashes[longer] * _MIX
        hashes[longer] = (mixed ^ (mixed >> np.uint64(29))) + cells.word(number, longer)
    nodes, firsts = first_appearances(hashes)
    distinct = Packed(cells.data, cells.starts[firsts], cells.lengths[firsts])
    if not is_exact:
        words = [(0, np.arange(len(cells))), *_later_words(cells)]
        is_same = np.array_equal(cells.lengths, distinct.lengths[nodes]) and all(
            np.array_equal(cells.word(number, at), distinct.word(number)[nodes[at]])
            for number, at in words
        )
        if not is_same:
            return None
    return Ends(distinct.texts, nodes)


def _later_words(cells: Packed) -> Iterator[tuple[int, Ints]]:
    """Yield 1, 2 and so on, each with the cells that are longer than so many words."""
    longer = np.flatnonzero(cells.lengths > WORD)
    for number in count(1):
        if not len(longer):
            return
        yield number, longer
        longer = longer[cells.lengths[longer] > WORD * (number + 1)]
