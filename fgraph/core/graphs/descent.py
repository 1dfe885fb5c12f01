"""Which of the graphs that share a ticket were made from which, in bounded memory.

The first edit of a graph continues its **line**, and any other edit of it starts a new line. So a
long row of edits costs one counter, and no graph keeps an ancestor alive.
"""

from __future__ import annotations

import os
from dataclasses import dataclass, field
from itertools import count

_FORKS_KEPT = 64
_process, _numbers = os.urandom(12), count()


@dataclass(slots=True)
class _Line:
    """Only the process that started a line continues it. A pickled copy is equal to it."""

    process: bytes
    number: int
    edits: int = field(default=0, compare=False)
    was_committed: bool = field(default=False, compare=False)


_Place = tuple[_Line, int]


class Descent:
    """A graph's place on its line, and the places at which that and earlier lines forked off.

    >>> start = Descent()
    >>> first, second = start.next(), start.next()
    >>> first.next().comes_from(start), second.comes_from(first), start.comes_from(first)
    (True, False, False)
    """

    __slots__ = ("_edits", "_forks", "_line")

    def __init__(
        self, forks: tuple[_Place, ...] = (), line: _Line | None = None, edits: int = 0
    ) -> None:
        self._forks, self._edits = forks, edits
        self._line = _Line(_process, next(_numbers)) if line is None else line

    def next(self) -> Descent:
        """Return the descent of a graph that is made from this one."""
        line = self._line
        if line.edits == self._edits and line.process is _process:
            line.edits = edits = self._edits + 1
            return Descent(self._forks, line, edits)
        forks = (*self._forks, (line, self._edits))
        if len(forks) > 3 * _FORKS_KEPT:  # A store asks mostly about what it was given.
            committed = [fork for fork in forks[:-_FORKS_KEPT] if fork[0].was_committed]
            forks = (*committed[-_FORKS_KEPT:], *forks[-_FORKS_KEPT:])
        return Descent(forks)

    def comes_from(self, other: Descent) -> bool:
        """Tell whether this is known to be the other's graph, or to be made from it."""
        for line, edits in (self._line, self._edits), *reversed(self._forks):
            if line == other._line:
                return edits >= other._edits
        return False

    def note_commit(self) -> None:
        self._line.was_committed = True


def _become_another_process() -> None:
    global _process
    _process = os.urandom(12)


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_become_another_process)
