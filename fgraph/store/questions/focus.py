"""What a question is about: one node with its edges, or the edges between two nodes."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import NamedTuple

from fgraph.core.changes import KeyedChange
from fgraph.core.messages import InvalidError, WrongTypeError, brief
from fgraph.core.values import plain_key


class Focus(NamedTuple):
    """A focus is on the node with a key. With a `target`, it is on the edges that lead there."""

    key: Hashable
    target: Hashable = None

    @staticmethod
    def of(key: Hashable, edge: Sequence[Hashable] | None) -> Focus | None:
        """Check and convert a user's arguments."""
        if edge is None:
            return None if key is None else Focus(plain_key(key))
        if key is not None:
            raise InvalidError("give a key or an edge, not both")
        if not isinstance(edge, tuple | list) or len(edge) != 2 or None in edge:
            raise WrongTypeError(f"an edge is the keys of its two ends, not {brief(edge)}")
        return Focus(*map(plain_key, edge))

    def covers(self, change: KeyedChange) -> bool:
        name = change.name
        ends = name.source, name.target
        if self.target is not None:
            return self == ends or (not name.directed and self == ends[::-1])
        if change.action == "renamed":
            return self.key in change.fields[0][1:]
        return self.key in (name.key, *ends)
