"""What a matching goes by, and what it finds."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from fgraph.core.matching.rules import Drift, Rules
from fgraph.core.pages import NONE


class Evidence(NamedTuple):
    """What is known of two versions, beyond what they hold."""

    rules: Rules
    drift: Drift = Drift.NONE
    # For each version: the half of an edge that runs as its row was written, if that is known.
    first_halves: Sequence[Callable[[int], int]] | None = None

    @property
    def follows_node_ids(self) -> bool:
        """Whether a node that both have under one ID is one node, even if its key differs."""
        return Drift.RENUMBERED not in self.drift

    @property
    def follows_edge_ids(self) -> bool:
        """Whether an edge that both have under one ID is one edge, whatever its label."""
        return not self.drift & (Drift.REMATCHED | Drift.RENUMBERED)

    @property
    def is_edit(self) -> bool:
        """Whether IDs say all that there is to say about edges, even those that changed ends."""
        return self.follows_edge_ids and not self.rules.by_content


@dataclass(frozen=True)
class Partners:
    """The nodes, or the edges, of an old and a new version. What is not named keeps its ID.

    An edge is named by its even half, whose partner may be an odd one.
    """

    later: Mapping[int, int]  # From old to new, or to NONE for what is only in the old.
    added: Sequence[int]  # What is only in the new.
    twin: int = 0  # Row r goes together with row r ^ `twin`, so this is 1 for edges.

    def new_of(self, old: int) -> int:
        return self._partner(self.later, old)

    def old_of(self, new: int) -> int:
        return self._partner(self._earlier, new)

    def __iter__(self) -> Iterator[tuple[int, int]]:
        """Yield the old and the new ID of each thing that is named. One of them may be NONE."""
        yield from self.later.items()
        yield from ((NONE, new) for new in self.added)

    @cached_property
    def _earlier(self) -> Mapping[int, int]:
        twin = self.twin
        pairs = {new & ~twin: old ^ (new & twin) for old, new in self.later.items() if new != NONE}
        return pairs | dict.fromkeys(self.added, NONE)

    def _partner(self, partners: Mapping[int, int], row: int) -> int:
        found = partners.get(row & ~self.twin, row & ~self.twin)
        return NONE if found == NONE else found ^ (row & self.twin)


class Correspondence(NamedTuple):
    """Which node and edge of an old version is which of a new one.

    Whatever differs between the two is named, and a few things that do not differ may be.
    """

    nodes: Partners
    edges: Partners
    in_doubt: Collection[int]  # The old edges for which another partner would do just as well.
