"""Columns for the nodes that a file only counts. A few bytes can count millions."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from typing import Any, TypeVar

from fgraph.core.messages import DEFAULT_LIMITS, LimitError, Limits, Option

T = TypeVar("T")
_FEW = 100_000


def deferred(
    order: int, mentioned: int, make: Callable[[], list[T]], limits: Limits
) -> Sequence[T]:
    """Return a column with an entry for each node, of which at most `mentioned` are in the file.

    If many are not, it is made only when it is used, which counting the nodes does not do.
    """
    return make() if order - mentioned <= _FEW else _Deferred(order, mentioned, make, limits)


class _Deferred(Sequence[Any]):
    def __init__(
        self, order: int, mentioned: int, make: Callable[[], list[Any]], limits: Limits
    ) -> None:
        self._order, self._unmentioned, self._make = order, order - mentioned, make
        self._most = max(limits.max_nodes, DEFAULT_LIMITS.max_nodes) // 10

    @cached_property
    def _entries(self) -> list[Any]:
        if self._unmentioned > self._most:
            raise LimitError(
                f"the file counts {self._unmentioned:,} nodes that it never mentions, and keys are "
                f"made for at most {self._most:,} such, a tenth of the limit on nodes; raise that "
                f"with {Option('max_nodes')}"
            )
        return self._make()

    def __len__(self) -> int:
        return self._order

    def __getitem__(self, at: Any) -> Any:
        return self._entries[at]

    def __iter__(self) -> Iterator[Any]:
        return iter(self._entries)
