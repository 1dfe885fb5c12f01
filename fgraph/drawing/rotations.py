"""Saying in words how the order of a node's edges has changed."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from fgraph.core.pages import State
from fgraph.drawing.looks import name_of
from fgraph.drawing.sketch import NodeMark, Reordering

_MOST = 12  # Of a longer rotation, the ends that have stayed are left out.


class _Spoke(NamedTuple):
    half: int
    words: str


def reordering(old: State, new: State, node: int) -> Reordering:
    """Return the names of the neighbours of a node, in their old and in their new order."""
    before, after = _spokes(old, node), _spokes(new, node)
    start = stop = 0
    if max(len(before), len(after)) > _MOST:
        start = max(_shared(before, after) - 1, 0)
        stop = max(_shared(before[start:][::-1], after[start:][::-1]) - 1, 0)
    was, now = (
        ["…"] * bool(start) + [x.words for x in side[start : len(side) - stop]] + ["…"] * bool(stop)
        for side in (before, after)
    )
    return Reordering(was, now)


def _spokes(state: State, node: int) -> list[_Spoke]:
    """Edges that lead to the same neighbour are told apart by their IDs."""
    around = state.around(node)
    marks = [NodeMark(x, state.key(x), state.node_label(x)) for _, x, _, _ in around]
    names = list(map(name_of, marks))
    is_ambiguous = len(set(names)) < len(names)
    return [
        _Spoke(half, f"{name} (e{half})" if is_ambiguous else name)
        for (half, *_), name in zip(around, names)
    ]


def _shared(a: Sequence[_Spoke], b: Sequence[_Spoke]) -> int:
    """Return how many edges two rotations start with alike."""
    unlike = (at for at, (x, y) in enumerate(zip(a, b)) if x.half != y.half)
    return next(unlike, min(len(a), len(b)))
