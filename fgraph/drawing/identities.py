"""Telling which edges of a history are one edge at different times, or on different branches."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator, Sequence
from functools import cache
from typing import NamedTuple

from fgraph.core.matching import Rules
from fgraph.core.values import Label, token


class Arrival(NamedTuple):
    """An arrival is an edge that a commit added or changed."""

    ends: Hashable
    label: Label
    was: int | None  # The number of the arrival that it replaces.


class Identities:
    """An edge's identity is the number of its first arrival.

    One that is added has the identity of an earlier edge between its ends, if that had the same
    edge key, or for want of one the same label, or if neither ever had a parallel edge.
    """

    def __init__(self, rules: Rules) -> None:
        self._key_of = rules.key_of
        self.of_arrivals: list[int] = []
        self._by_name: dict[Hashable, dict[int, None]] = defaultdict(dict)
        self._by_ends: dict[Hashable, set[int]] = defaultdict(set)

    def admit(self, arrivals: Sequence[Arrival], held: set[int]) -> None:
        """Number the arrivals of one commit. `held` has the identities that its version has."""
        namesakes = cache(self._namesakes)
        crowds = Counter(arrival.ends for arrival in arrivals)
        for ends, label, was in arrivals:
            key, fresh = self._key_of(label), len(self.of_arrivals)
            name = ends, key, token(label) if key is None else None
            if was is not None:
                identity = self.of_arrivals[was]
            else:
                is_alone = key is None and crowds[ends] == len(self._by_ends[ends]) == 1
                earlier = self._by_ends[ends] if is_alone else namesakes(name)
                identity = next((each for each in earlier if each not in held), fresh)
            self.of_arrivals.append(identity)
            self._by_name[name][identity] = None
            self._by_ends[ends].add(identity)
            held.add(identity)

    def _namesakes(self, name: Hashable) -> Iterator[int]:
        return iter(list(self._by_name[name]))
