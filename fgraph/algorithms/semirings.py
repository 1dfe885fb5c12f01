"""What "the best path" means, as a value (Mohri, "Semiring frameworks", 2002)."""

from __future__ import annotations

import operator
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from math import inf
from typing import TYPE_CHECKING, Any, Generic, TypeVar

__all__ = ["FEWEST_EDGES", "LEAST_WEIGHT", "MOST_PROBABLE", "REACHABLE", "WIDEST", "Semiring"]

if TYPE_CHECKING:  # Python's own has defaults from 3.13 on.
    import typing_extensions

    W = typing_extensions.TypeVar("W", default=Any)
else:
    W = TypeVar("W")


@dataclass(frozen=True, kw_only=True)
class Semiring(Generic[W]):
    """How the values of edges make that of a path, and how paths compete.

    `extend` and `summary` must be associative, `summary` commutative, and `extend` must
    distribute over `summary`.
    """

    identity: W  # The value of the path with no edges.
    annihilator: W  # The value of no path at all.
    summary: Callable[[W, W], W]  # The value of either of two paths.
    extend: Callable[[W, W], W]  # The value of one path followed by another.
    in_domain: Callable[[W], bool] = lambda _: True  # Whether an edge may have this value.
    heap_order: Callable[[W], Any] | None = None  # A hashable sort key, best first.
    every_edge: W | None = None  # One value for all edges, whatever their labels.
    name: str = field(default="the semiring", compare=False)


LEAST_WEIGHT: Semiring[Any] = Semiring(
    identity=0,
    annihilator=inf,
    summary=min,
    extend=operator.add,
    in_domain=partial(operator.lt, -inf),
    heap_order=operator.pos,
    name="LEAST_WEIGHT",
)
FEWEST_EDGES: Semiring[Any] = Semiring(
    identity=0,
    annihilator=inf,
    summary=min,
    extend=operator.add,
    heap_order=operator.pos,
    every_edge=1,
    name="FEWEST_EDGES",
)
MOST_PROBABLE: Semiring[Any] = Semiring(
    identity=1,
    annihilator=0,
    summary=max,
    extend=operator.mul,
    in_domain=lambda chance: 0 <= chance <= 1,
    heap_order=operator.neg,
    name="MOST_PROBABLE",
)
WIDEST: Semiring[Any] = Semiring(
    identity=inf,
    annihilator=0,
    summary=max,
    extend=min,
    in_domain=partial(operator.le, 0),
    heap_order=operator.neg,
    name="WIDEST",
)
REACHABLE: Semiring[bool] = Semiring(
    identity=True,
    annihilator=False,
    summary=operator.or_,
    extend=operator.and_,
    heap_order=operator.not_,
    every_edge=True,
    name="REACHABLE",
)
