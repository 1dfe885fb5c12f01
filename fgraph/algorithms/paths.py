"""The result of a search for best paths."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from functools import cached_property
from typing import Any

from fgraph.algorithms.adjacency import Adjacency
from fgraph.algorithms.semirings import W
from fgraph.core.graphs import V
from fgraph.core.messages import InvalidError, NotFoundError, brief


class Paths(Mapping[V, W]):
    """The value of the best path from one source to each vertex that it reaches."""

    def __init__(
        self, view: Adjacency[V], values: dict[Any, W], parents: Callable[[], dict[Any, Any]]
    ) -> None:
        self._view, self._values, self._parents = view, values, parents

    def path_to(self, vertex: V) -> list[V]:
        """The vertices of a best path, from the source to this one."""
        path, parents = [self._reached(vertex)], self._listed_parents
        while path[-1] in parents:
            path.append(parents[path[-1]])
            if len(path) > len(parents) + 1:
                raise InvalidError("the best paths run in a circle: the semiring breaks its laws")
        return list(map(self._view.outer, reversed(path)))

    @cached_property
    def _listed_parents(self) -> dict[Any, Any]:
        return self._parents()

    def __getitem__(self, vertex: V) -> W:
        return self._values[self._reached(vertex)]

    def __iter__(self) -> Iterator[V]:
        return map(self._view.outer, self._values)

    def __len__(self) -> int:
        return len(self._values)

    def __repr__(self) -> str:
        shown = [f"{brief(vertex)}: {brief(self[vertex])}" for vertex, _ in zip(self, range(8))]
        if len(self) > len(shown):
            shown.append("...")
        return "<Paths {" + ", ".join(shown) + "}>"

    def __reduce__(self) -> tuple[Any, ...]:
        """The graph stays behind. So the copy says of any other vertex that no path was found."""
        outer = self._view.outer
        parents = {outer(v): outer(parent) for v, parent in self._listed_parents.items()}
        return _unpickled, (dict(zip(self, self._values.values())), parents)

    def _reached(self, vertex: V) -> Any:
        if (inner := self._view.inner(vertex)) not in self._values:
            raise NotFoundError(f"no path to {brief(vertex)} was found")
        return inner


class _AnyVertex:
    """A graph in which every value is a vertex with no edges."""

    def vertices(self) -> tuple[()]:
        return ()

    def outgoing(self, vertex: Any, /) -> tuple[()]:
        return ()


def _unpickled(values: dict[Any, W], parents: dict[Any, Any]) -> Paths[Any, W]:
    return Paths(Adjacency(_AnyVertex()), values, parents.copy)
