"""Abstract IDs.

Inside the package an ID is its index, a plain int. The two halves of an edge have the indices
2k and 2k + 1, so the inverse of the half-edge `h` is `h ^ 1` and needs no storage.
"""

from __future__ import annotations

from typing import Any, Final, NoReturn, Self, TypeAlias, TypeVar

from fgraph.core.messages import WrongTypeError, brief

NodeIndex: TypeAlias = int
HalfIndex: TypeAlias = int

MAX_ROWS: Final = 2**31 - 128
"""Indices are 32-bit integers, and the last page must be whole."""
NUMBERED: Final = "graph.numbered() is a view with the keys 0 to n - 1"
"""What a message tells someone who wants keys of a graph that has none."""


class _Id:
    __slots__ = ("_index",)
    _index: int

    def __init__(self, *_: NoReturn) -> None:
        raise WrongTypeError(f"only a graph can issue {type(self).__name__} IDs")

    def __eq__(self, other: Any) -> bool:
        return type(other) is type(self) and self._index == index_of(other, type(self))

    def __lt__(self, other: Self) -> bool:
        return (
            self._index < index_of(other, type(self))
            if type(other) is type(self)
            else NotImplemented
        )

    def __le__(self, other: Self) -> bool:
        return (
            self._index <= index_of(other, type(self))
            if type(other) is type(self)
            else NotImplemented
        )

    def __hash__(self) -> int:
        return self._index

    def __repr__(self) -> str:
        return f"{type(self).__name__}({self._index})"


class Node(_Id):
    """The ID of a node, in the graph that issued it and in that graph's descendants."""

    __slots__ = ()

    def __reduce__(self) -> tuple[Any, ...]:
        return node_id, (self._index,)


class Edge(_Id):
    """The ID of a half-edge. Either half stands for the edge as a whole."""

    __slots__ = ()

    def __reduce__(self) -> tuple[Any, ...]:
        return edge_id, (self._index,)


Id = TypeVar("Id", bound=Node | Edge)


def node_id(index: int) -> Node:
    node = Node.__new__(Node)
    node._index = index
    return node


def edge_id(index: int) -> Edge:
    edge = Edge.__new__(Edge)
    edge._index = index
    return edge


def to_index(id: Node | Edge) -> int:
    return id._index


def index_of(id: object, kind: type[_Id]) -> int:
    """The index behind `id`, which must be of this kind."""
    if type(id) is kind:
        known: _Id = id
        return known._index
    wanted = "a Node" if kind is Node else "an Edge"
    may_be_key = kind is Node and type(id) is not Edge
    hint = "; graph.node(key) finds a node by its key" if may_be_key else ""
    hint += f", and {NUMBERED}" if may_be_key and type(id) is int else ""
    raise WrongTypeError(f"expected {wanted}, not {brief(id)}{hint}")
