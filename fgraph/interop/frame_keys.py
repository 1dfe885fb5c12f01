"""A frame's columns of text or whole numbers, which as keys are numbered without leaving it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from fgraph.codecs.tables import Ends
from fgraph.core.arrays import Ints, first_appearances
from fgraph.interop.extras import extra


class KeyLike(Sequence[Any]):
    """Such a column of pandas or polars, with no gaps. Its cells are made when they are used."""

    def __init__(self, series: Any) -> None:
        self.series = series

    @cached_property
    def _cells(self) -> list[Any]:
        return list(self.series.to_list())

    def __len__(self) -> int:
        return len(self.series)

    def __getitem__(self, at: Any) -> Any:
        if isinstance(at, slice):
            return getattr(self.series, "iloc", self.series)[at].to_list()
        return self._cells[at]

    def __iter__(self) -> Iterator[Any]:
        return iter(self._cells)


def quick_ends(sources: Sequence[Any], targets: Sequence[Any]) -> Ends | None:
    """Number the ends, if both columns are of one such type."""
    if not (isinstance(sources, KeyLike) and isinstance(targets, KeyLike)):
        return None
    if sources.series.dtype != targets.series.dtype or not len(sources):
        return None
    if hasattr(sources.series, "iloc"):
        pandas = extra("pandas")
        codes, distinct = pandas.factorize(pandas.concat([sources.series, targets.series]))
        codes = _interleaved(codes)
        nodes, firsts = first_appearances(codes)
        return Ends(distinct.take(codes[firsts]).to_list(), nodes)
    both = extra("polars").concat([sources.series, targets.series], rechunk=True)
    nodes, firsts = first_appearances(_interleaved(both.hash().to_numpy()))
    keys = both.gather(firsts // 2 + firsts % 2 * len(sources))
    is_same = keys.gather(nodes.reshape(-1, 2).T.ravel()).equals(both)  # Two could share a hash.
    return Ends(keys.to_list(), nodes) if is_same else None


def _interleaved(both: Any) -> Ints:
    return np.ravel(both.reshape(2, -1).T)
