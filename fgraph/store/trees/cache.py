"""A cache of bounded size."""

from __future__ import annotations

from typing import Any

_LEAST_WEIGHT = 4096
OBJECTS = 2048  # How many a cache holds, unless it is told otherwise.


class Cache:
    """A cache has two generations. When the young one is full, the old one is dropped at once.

    That is nearly least-recently-used, and threads need no lock for it.
    """

    def __init__(self, objects: float | None = None) -> None:
        """An object over 4 KB counts as several."""
        self._room = (OBJECTS if objects is None else objects) * _LEAST_WEIGHT / 2
        self.clear()

    def clear(self) -> None:
        self._young: dict[object, tuple[Any, int]] = {}
        self._old: dict[object, tuple[Any, int]] = {}
        self._used = 0

    def get(self, key: object) -> Any:
        entry = self._young.get(key)
        if entry is None and (entry := self._old.pop(key, None)):
            self.put(key, *entry)
        return None if entry is None else entry[0]

    def put(self, key: object, value: Any, size: int) -> None:
        if self._used >= self._room:
            self._old, self._young, self._used = self._young, {}, 0
        self._young[key] = value, size
        self._used += max(size, _LEAST_WEIGHT)
