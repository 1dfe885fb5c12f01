"""The functions of networkx whose very answer we find sooner than a view can be filled.

Each gives NotImplemented where networkx has something else to say, such as an error.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

from fgraph.algorithms import connected_components, strong_components
from fgraph.core.graphs import as_graph, state_of


def _by_components(
    components: Callable[[Any], list[frozenset[Any]]],
    is_directed: bool,
    answer: Callable[[list[frozenset[Any]]], Any],
    graph: Any,
) -> Any:
    g = as_graph(graph)
    if g.is_empty or g.is_directed() != is_directed or state_of(g).keys.count < g.order:
        return NotImplemented
    return answer(components(g.keyed()))


def _sets(components: list[frozenset[Any]]) -> Any:
    return (set(members) for members in components)


def _is_one(components: list[frozenset[Any]]) -> bool:
    return len(components) == 1


_undirected = partial(_by_components, connected_components, False)
_weakly = partial(_by_components, connected_components, True)
_strongly = partial(_by_components, strong_components, True)
SHORTCUTS: dict[str, Callable[[Any], Any]] = {
    "connected_components": partial(_undirected, _sets),
    "number_connected_components": partial(_undirected, len),
    "is_connected": partial(_undirected, _is_one),
    "weakly_connected_components": partial(_weakly, _sets),
    "number_weakly_connected_components": partial(_weakly, len),
    "is_weakly_connected": partial(_weakly, _is_one),
    "number_strongly_connected_components": partial(_strongly, len),
    "is_strongly_connected": partial(_strongly, _is_one),
}
