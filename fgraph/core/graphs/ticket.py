"""Where a graph came from, so that a store can tell whether committing it would undo other work."""

from __future__ import annotations

import os
import weakref
from collections.abc import Hashable, Mapping
from typing import Any, Literal, NamedTuple

from fgraph.core.graphs.descent import Descent
from fgraph.core.pages import State

_travelling: weakref.WeakValueDictionary[bytes, Ticket] = weakref.WeakValueDictionary()


class Submission(NamedTuple):
    """Which of a ticket's graphs became a commit, and in which thread."""

    descent: Descent
    thread: Hashable


class Ticket:
    """A ticket is shared by a graph that was built or checked out, and all that derive from it.

    It is no part of their value, and it changes when one of them is committed.
    """

    __slots__ = (
        "__weakref__",
        "_first",
        "_name",
        "checked_out",
        "content",
        "guessed",
        "heads",
        "is_reviewed",
        "made",
        "rotations",
        "submissions",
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
        self.submissions: dict[bytes, Submission] = {}  # For the same commits. A file has none.
        self.guessed = False  # Whether a sync had to guess which parallel edge is which.
        self.content: Any = None  # The latest that was asked for, from which the next starts.
        # Whether somebody chose these graphs' rotations, and whether `planar` has looked into that.
        self.rotations: Literal["chosen", "absent", "unknown"] = "unknown"
        self.is_reviewed = False

    def note_placing(self) -> None:
        """Note that an edit puts half-edges at places that somebody may have chosen."""
        if self.rotations == "absent":
            self.rotations = "unknown"

    def is_unedited(self, state: State) -> bool:
        return self._first is not None and self._first() is state

    def __reduce__(self) -> tuple[Any, ...]:
        self._name = self._name or os.urandom(16)
        _travelling[self._name] = self
        known = self.checked_out, self.heads, self.made, self.guessed, self.submissions
        return _arrived, (self._name, *known)


def _arrived(
    name: bytes,
    commit: bytes,
    heads: Mapping[str, bytes],
    made: dict[bytes, str],
    guessed: bool,
    submissions: dict[bytes, Submission] | None = None,
) -> Ticket:
    """A graph that comes back from another process shares its old ticket again."""
    ticket = _travelling.setdefault(name, Ticket(None, commit, heads))
    ticket._name = name
    ticket.made |= made
    ticket.submissions = (submissions or {}) | ticket.submissions
    ticket.guessed |= guessed
    return ticket
