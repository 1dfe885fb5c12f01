"""Where a graph came from, so that a store can tell whether committing it would undo other work."""

from __future__ import annotations

import os
import weakref
from collections.abc import Mapping
from typing import Any

from fgraph.core.pages import State

_travelling: weakref.WeakValueDictionary[bytes, Ticket] = weakref.WeakValueDictionary()


class Ticket:
    """Shared by a graph that was built or checked out, and by every graph derived from it.

    It is no part of their value, and is the one thing about a graph that changes.
    """

    __slots__ = (
        "__weakref__",
        "_first",
        "_name",
        "checked_out",
        "content",
        "guessed",
        "heads",
        "made",
    )

    def __init__(
        self,
        first: State | None = None,
        checked_out: bytes | None = None,
        heads: Mapping[str, bytes] | None = None,
    ) -> None:
        self._first = None if first is None else weakref.ref(first)
        self._name: bytes | None = None
        self.checked_out = checked_out  # The commit, or None for a graph that was built afresh.
        self.heads = heads or {}  # Where each branch stood at that moment.
        self.made: dict[bytes, str] = {}  # The commits of these graphs, in order, with branches.
        self.guessed = False  # Whether a sync had to guess which parallel edge is which.
        self.content: Any = None  # The latest that was asked for, from which the next starts.

    def is_unedited(self, state: State) -> bool:
        return self._first is not None and self._first() is state

    def __reduce__(self) -> tuple[Any, ...]:
        self._name = self._name or os.urandom(16)
        _travelling[self._name] = self
        return _arrived, (self._name, self.checked_out, self.heads, self.made, self.guessed)


def _arrived(
    name: bytes, commit: bytes, heads: Mapping[str, bytes], made: dict[bytes, str], guessed: bool
) -> Ticket:
    """A graph that comes back from another process shares its old ticket again."""
    ticket = _travelling.setdefault(name, Ticket(None, commit, heads))
    ticket._name = name
    ticket.made |= made
    ticket.guessed |= guessed
    return ticket
