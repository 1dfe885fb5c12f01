"""Whether a version has arcs, and parallel edges, without a pass over its edges.

Two edges are parallel if both lead from one node to another, so opposite arcs are not. A small
graph is counted when somebody asks. A large one is counted as it is built, and edits keep that
count up to date in constant time.
"""

from __future__ import annotations

from array import array
from typing import NamedTuple

import numpy as np

from fgraph.core.pages.fields import HALF_BITS, HALF_MASK, LINKS, NEXT, NONE, SOURCE
from fgraph.core.pages.state import State
from fgraph.core.values import INVERSE

_SMALL = 1024  # Half-edges.
_MOST_SUSPECTS = 32
_LONGEST_WALK = 32


class Census(NamedTuple):
    """Invariant: if it `is_complete`, parallel edges lead only between the pairs in `suspects`."""

    arcs: int
    suspects: tuple[tuple[int, int], ...]
    is_complete: bool


def is_directed(state: State) -> bool:
    """Whether there is an arc. With no edges, whether the graph was made or left as a digraph."""
    return census_of(state).arcs > 0 if state.halves.count else state.was_directed


def has_parallels(state: State) -> bool:
    arcs, suspects, is_complete = census_of(state)
    for at, (source, target) in enumerate(suspects):
        if source in state.nodes and target in state.nodes and _are_parallel(state, source, target):
            state.census = Census(arcs, suspects[at:], is_complete)
            return True
    state.census = Census(arcs, (), True) if is_complete else _taken(state)
    return bool(state.census.suspects)


def census_of(state: State) -> Census:
    if state.census is None:
        state.census = _taken(state)
    return state.census  # type: ignore[no-any-return]


def is_true_of(claim: Census, state: State) -> bool:
    known = census_of(state)
    if claim.is_complete and not known.is_complete:
        known = _taken(state)
    named = {*claim.suspects, *[pair[::-1] for pair in claim.suspects]}
    missed = [pair for pair in known.suspects if claim.is_complete and pair not in named]
    missed = [(a, b) for a, b in missed if a in state.nodes and b in state.nodes]
    return claim.arcs == known.arcs and not [pair for pair in missed if _are_parallel(state, *pair)]


def take_if_large(state: State) -> None:
    if state.halves.count >= _SMALL:
        census_of(state)


def carry(old: State, state: State, more_arcs: int, rewired: list[int]) -> None:
    """Give a state its census. `rewired` has a half of each edge that was attached or turned."""
    if not state.halves.count:
        state.was_directed = more_arcs < 0 if old.halves.count else old.was_directed
    if len(rewired) > _SMALL + (state.halves.count >> 5):
        take_if_large(state)
        return
    if old.census is None and old.halves.count < 4 * _SMALL:  # It may just have become large.
        take_if_large(old)
    if old.census is None:
        return
    arcs, suspects, is_complete = old.census
    before = suspects
    for half in rewired if is_complete else ():
        source, target = state.source(half), state.target(half)
        if source != NONE and target != NONE and _may_be_parallel(state, source, target):
            if len(suspects) >= _MOST_SUSPECTS:
                is_complete, before = False, None
                break
            if (source, target) not in suspects:
                suspects += ((source, target),)
    if more_arcs or suspects is not before:
        state.census = tuple.__new__(Census, (arcs + more_arcs, suspects, is_complete))
    else:
        state.census = old.census


def _are_parallel(state: State, a: int, b: int) -> bool:
    return len(state.between(a, b)) > 1 or len(state.between(b, a)) > 1


def _may_be_parallel(state: State, near: int, far: int) -> bool:
    """A long rotation is not walked, so that an edit costs the same at any degree."""
    if state.degree(far) < state.degree(near):
        near, far = far, near
    if state.degree(near) > _LONGEST_WALK:
        return True
    half, joining = state.first(near), 0
    for _ in range(state.degree(near)):
        page, row = state.halves.page(half >> HALF_BITS), half & HALF_MASK
        if page.cells[(row ^ 1) * LINKS + SOURCE] == far:
            joining += 1
        half = page.cells[row * LINKS + NEXT]
    return joining > 1 and _are_parallel(state, near, far)


def _taken(state: State) -> Census:
    """Sort the pairs of ends, each as one number. Undirected edges fill the column from its end."""
    size = state.halves.count // 2
    codes = column = array("q", [0]) * size
    arcs, plain = 0, size
    for number, _ in state.halves.table.items():
        page = state.halves.page(number)
        for row in range(0, HALF_MASK, 2):
            a, b = page.cells[row * LINKS + SOURCE], page.cells[(row + 1) * LINKS + SOURCE]
            if a == NONE:
                continue
            if page.values[row] is INVERSE or page.values[row + 1] is INVERSE:
                codes[arcs] = (b << 32 | a) if page.values[row] is INVERSE else (a << 32 | b)
                arcs += 1
            else:
                plain -= 1
                codes[plain] = min(a, b) << 32 | max(a, b)
    pairs = np.frombuffer(column, np.int64)
    if 0 < arcs < size:
        low, high = np.divmod(pairs[arcs:], 1 << 32)
        pairs = np.append(pairs, (high << 32 | low)[low != high])
    pairs.sort()
    repeats = pairs[1:][pairs[1:] == pairs[:-1]]
    suspects = tuple([divmod(code, 1 << 32) for code in repeats[:_MOST_SUSPECTS].tolist()])
    return Census(arcs, suspects, len(repeats) <= _MOST_SUSPECTS)
