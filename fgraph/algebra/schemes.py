"""Recursion schemes (Meijer, Fokkinga and Paterson, 1991), on an explicit stack.

A **layer** is one constructor whose parts are not expressions but results or seeds, such as
`Overlay(3, 4)`.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, TypeAlias, TypeVar

from fgraph.algebra.expression import Connect, Empty, Expression, Overlay, Vertex
from fgraph.core.graphs import V

T = TypeVar("T")
Layer: TypeAlias = Empty | Vertex[V] | Overlay[V, T] | Connect[V, T]
"""One constructor, with a vertex of type V or parts of type T."""


def map_layer(function: Callable[[Any], Any], layer: Expression[V]) -> Expression[V]:
    """Apply a function to a layer's parts. `fold(f, x) == f(map_layer(partial(fold, f), x))`."""
    if isinstance(layer, Overlay | Connect):
        return type(layer)(function(layer.left), function(layer.right))
    return layer


def fold(function: Callable[[Layer[V, T]], T], expression: Expression[V]) -> T:
    """Reduce from the leaves up. The function gets each layer with its parts already reduced.

    >>> def depth(layer):
    ...     match layer:
    ...         case Overlay(a, b) | Connect(a, b):
    ...             return 1 + max(a, b)
    ...     return 0
    >>> fold(depth, Vertex(1) * (Vertex(2) + Vertex(3)))
    2
    """
    # The empty layer is reduced only if it occurs: a function need not have a case for it.
    unreduced: Any = object()

    def reduced(part: T) -> T:
        return function(Empty()) if part is unreduced else part

    return reduced(
        expression.foldg(
            unreduced,
            lambda value: function(Vertex(value)),
            lambda a, b: function(Overlay(reduced(a), reduced(b))),
            lambda a, b: function(Connect(reduced(a), reduced(b))),
        )
    )


def unfold(
    function: Callable[[T], Expression[Any]],
    seed: T,
    *,
    leaf: Callable[[Any], Expression[Any]] = Vertex,
) -> Expression[Any]:
    """Grow from the root down. The function turns a seed into a layer whose parts are seeds.

    Each vertex becomes `leaf(value)`, as if the result went through `bind`.

    >>> unfold(lambda n: Connect(-n, n - 1) if n > 0 else Vertex(-n), 2)
    Vertex(2) * (Vertex(1) * Vertex(0))
    """
    done: list[Expression[Any]] = []
    stack: list[tuple[Any, Any]] = [(None, seed)]
    while stack:
        join, seed = stack.pop()
        if join:
            right = done.pop()
            done.append(join(done.pop(), right))
        elif isinstance(layer := function(seed), Overlay | Connect):
            stack += (type(layer), None), (None, layer.right), (None, layer.left)
        else:
            done.append(leaf(layer.value) if isinstance(layer, Vertex) else layer)
    return done[0]
