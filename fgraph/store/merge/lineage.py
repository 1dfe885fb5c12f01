"""Which IDs on two branches stand for the same thing.

Branches issue the same fresh IDs to different things. So a node or half-edge is known by its
**origin**: the commit that first held its ID, and the ID that it had there. A commit's IDs are
one run, from its parent's count of issued IDs to its own. A merge gives each run that is new to
it a place of its own, and records that. Two nodes that a merge joined by key have one ID for
two origins, recorded as an **alias**.

Commits agree on all IDs from before their lines part. So the walk stops at that **floor**, and
takes its IDs for one run. Only an alias for one of them needs to know where it really began.
"""

from __future__ import annotations

from bisect import bisect
from collections import defaultdict
from collections.abc import Iterable, Mapping
from copy import copy
from typing import Any, TypeAlias

from fgraph.core.matching import match_beyond_lineage
from fgraph.core.pages import Draft, Moves, Rows, State
from fgraph.store import format1
from fgraph.store.commits import Additions, Record
from fgraph.store.databases import DamageError
from fgraph.store.history import Commits

Origin: TypeAlias = tuple[bytes, int]  # A commit's hash, and an index.
Run: TypeAlias = tuple[bytes, int, int, int]
_FLOOR = b""


class BelowFloorError(Exception):
    """An origin is needed that the walk did not reach. Whoever set the floor tries with none."""


class Numbering:
    """The index that one commit gives to each origin of one kind."""

    def __init__(self) -> None:
        self.runs: dict[bytes, tuple[int, int, int]] = {}
        self.aliases: dict[Origin, int] = {}
        self.issued = 0

    def copy(self) -> Numbering:
        twin = copy(self)
        twin.runs, twin.aliases = self.runs.copy(), self.aliases.copy()
        return twin

    def add_run(self, commit: bytes, start: int, stop: int, here: int) -> None:
        if stop > start:
            self.runs[commit] = start, stop, here
            self.issued = here + stop - start

    def slot(self, origin: Origin) -> int:
        start, _, here = self.runs[origin[0]]
        return here + origin[1] - start

    def index(self, origin: Origin) -> int:
        return self.aliases[origin] if origin in self.aliases else self.slot(origin)

    def origins(self, indices: Iterable[int]) -> dict[int, list[Origin]]:
        """Return the origins of these indices, each with the one that owns the slot first."""
        runs = list(self.runs.items())
        starts = [here for _, (_, _, here) in runs]
        aliased = defaultdict(list)
        for origin, index in self.aliases.items():
            aliased[index].append(origin)
        found = {}
        for index in indices:
            commit, (start, _, here) = runs[bisect(starts, index) - 1]
            found[index] = [(commit, start + index - here), *aliased[index]]
        return found

    def adopt(self, other: Numbering) -> list[Run]:
        """Make room for the runs that only `other` has, and return them."""
        added = []
        for commit, (start, stop, _) in other.runs.items():
            if commit not in self.runs:
                added.append((commit, start, stop, self.issued))
                self.add_run(*added[-1])
        return added

    def moves(self, other: Numbering, present: Rows) -> dict[int, int]:
        """Return the index here of each row that `other` numbers differently, aliases aside."""
        moves = {}
        for commit, (start, stop, there) in other.runs.items():
            if shift := self.runs[commit][2] - there:
                rows = range(there, there + stop - start)
                moves.update({row: row + shift for row in rows if row in present})
        return moves


class Lineage:
    """The numbering of a commit's nodes and half-edges."""

    def __init__(
        self,
        commits: Commits,
        head: Record | None,
        floor: Record | None,
        known: Mapping[bytes, Lineage] | None = None,
    ) -> None:
        """The walk down the line stops early at a commit whose lineage on this floor is `known`."""
        line, start = [], None
        for record in commits.line(head) if head else ():
            if record == floor or (known and (start := known.get(record.digest))):
                break
            line.append(record)
        self.nodes: Numbering = start.nodes.copy() if start else Numbering()
        self.halves: Numbering = start.halves.copy() if start else Numbering()
        nodes, halves = self.nodes, self.halves
        hashes = format1.hashes_by_number(line, commits.ancestry)
        if floor and not start:
            self._add_own(_FLOOR, floor)
        for record in reversed(line):
            if added := record.additions:
                for numbering, runs in (nodes, added.node_runs), (halves, added.half_runs):
                    for commit, *run in runs:
                        numbering.add_run(hashes.get(commit, commit), *run)
                for commit, at, here in added.aliases:
                    nodes.aliases[hashes.get(commit, commit), at] = here
            self._add_own(record.digest, record)
        if any(commit not in nodes.runs for commit, _ in nodes.aliases):
            raise BelowFloorError if floor else DamageError("a merge names a node that never was")

    def copy(self) -> Lineage:
        twin = copy(self)
        twin.nodes, twin.halves = self.nodes.copy(), self.halves.copy()
        return twin

    def _add_own(self, name: bytes, record: Record) -> None:
        for numbering, tree in zip((self.nodes, self.halves), record.snapshot[:2]):
            numbering.add_run(name, numbering.issued, tree.issued, numbering.issued)

    def is_kept_by(self, later: Lineage) -> bool:
        """Tell whether every ID means in a descendant what it means here."""
        known = {o: i for o, i in later.nodes.aliases.items() if o[0] in self.nodes.runs}
        return (
            self.nodes.runs.items() <= later.nodes.runs.items()
            and self.halves.runs.items() <= later.halves.runs.items()
            and known == self.nodes.aliases
        )


class Aligner:
    """An aligner renumbers the graphs of other commits into the IDs of one, which is "ours"."""

    def __init__(self, lineage: Lineage, ours: State, theirs: Lineage) -> None:
        self._nodes, self._halves, self._ours = lineage.nodes, lineage.halves, ours
        self._runs = self._nodes.adopt(theirs.nodes), self._halves.adopt(theirs.halves)
        self._old_aliases = dict(self._nodes.aliases)

    def additions(self) -> Additions:
        new = self._nodes.aliases.items() - self._old_aliases.items()
        return Additions(*self._runs, sorted((*origin, index) for origin, index in new))

    def join(self, lineage: Lineage, state: State) -> None:
        """Record which of another commit's nodes are ours: by an alias there, or by their key."""
        nodes, ours = self._nodes, self._ours
        moves = self._node_moves(lineage.nodes, state)
        joined = {node: moves.get(node, node) for node in lineage.nodes.aliases.values()}
        joined |= match_beyond_lineage(state, ours, moves, _Image(state, moves))
        for node, origins in lineage.nodes.origins(joined).items():
            for origin in origins:
                if nodes.index(origin) != joined[node] and nodes.index(origin) not in ours.nodes:
                    if origin[0] == _FLOOR:
                        raise BelowFloorError
                    nodes.aliases[origin] = joined[node]

    def moves(self, lineage: Lineage, state: State) -> Moves:
        nodes = self._node_moves(lineage.nodes, state).items()
        return Moves(
            {old: new for old, new in nodes if old != new and old in state.nodes},
            self._halves.moves(lineage.halves, state.halves),
        )

    def reserved(self, state: State) -> State:
        """Return a state that will not issue any index that either lineage has."""
        draft = Draft(state)
        draft.reserve(self._nodes.issued, self._halves.issued)
        return draft.freeze()

    def _node_moves(self, other: Numbering, state: State) -> dict[int, int]:
        nodes = self._nodes
        moves = nodes.moves(other, state.nodes)
        aliased = [o for o in (*other.aliases, *nodes.aliases) if o[0] in other.runs]
        taken = _Image(state, moves)
        for node, origins in other.origins(sorted(set(map(other.index, aliased)))).items():
            choices = sorted(map(nodes.index, origins), key=lambda at: at not in self._ours.nodes)
            if node not in state.nodes:
                moves[node] = choices[0]  # Not to move anything, but so that `join` knows.
            elif choices[0] not in taken:  # Two nodes whose keys have parted stay two.
                taken.move(node, choices[0])
        return moves


class _Image:
    """The indices that a state's nodes have after some moves."""

    def __init__(self, state: State, moves: dict[int, int]) -> None:
        self._state, self._moves = state, moves
        self._targets = {new for old, new in moves.items() if old in state.nodes}

    def __contains__(self, index: Any) -> bool:
        return index in self._targets or (index in self._state.nodes and index not in self._moves)

    def move(self, node: int, index: int) -> None:
        self._targets.discard(self._moves.get(node, node))
        self._targets.add(index)
        self._moves[node] = index
