"""The map from the IDs of one graph to those of another."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any, Protocol

from fgraph.core.messages import NotFoundError, brief, counted
from fgraph.core.values import Edge, Id, Node, edge_id, node_id, to_index


class Indices(Protocol):
    """The rows of one kind that a graph has."""

    count: int

    def __contains__(self, index: int, /) -> bool: ...
    def __iter__(self) -> Iterator[int]: ...


class Indexed(Protocol):
    @property
    def nodes(self) -> Indices: ...
    @property
    def halves(self) -> Indices: ...


class Renaming(Mapping[Node | Edge, Node | Edge]):
    """Maps every node and half-edge of one graph to its ID in another."""

    __slots__ = ("_halves", "_nodes", "_old")

    def __init__(self, old: Indexed, nodes: Mapping[int, int], halves: Mapping[int, int]) -> None:
        # Only the indices that differ are held, so a renaming costs what it changes.
        self._old, self._nodes, self._halves = old, nodes, halves

    def __getitem__(self, id: Id) -> Id:
        new: Any
        if type(id) is Node and (at := to_index(id)) in self._old.nodes:
            new = node_id(self._nodes.get(at, at))
        elif type(id) is Edge and (at := to_index(id)) in self._old.halves:
            new = edge_id(self._halves.get(at, at))
        else:
            raise NotFoundError(f"{brief(id)} is not in the graph that was renamed")
        return new  # type: ignore[no-any-return]

    def __iter__(self) -> Iterator[Node | Edge]:
        yield from map(node_id, self._old.nodes)
        yield from map(edge_id, self._old.halves)

    def __len__(self) -> int:
        return self._old.nodes.count + self._old.halves.count

    def __repr__(self) -> str:
        nodes, halves = self._old.nodes.count, self._old.halves.count
        return f"<Renaming of {counted(nodes, 'node')} and {counted(halves, 'half-edge')}>"
