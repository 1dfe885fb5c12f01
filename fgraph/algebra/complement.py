"""The complement of an undirected graph, as an expression that does not list its edges."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise

from fgraph.algebra.builders import overlays
from fgraph.algebra.expression import Connect, Empty, Expression, Overlay, Vertex
from fgraph.core.graphs import V


def complement_of(expression: Expression[V], both_ways: Expression[V]) -> Expression[V]:
    """`both_ways` is the same graph, with each edge in both directions."""
    most = expression.order + 1  # Shared parts could make the count of occurrences huge.

    def added(a: int, b: int) -> int:
        return min(a + b, most)

    if expression.foldg(0, lambda _: 1, added, added) == expression.order:
        nothing: Expression[V] = Empty()
        return expression.foldg(nothing, Vertex, Connect, Overlay)

    leaves: list[Expression[V]] = list(map(Vertex, expression.vertices()))
    rank = {vertex: at for at, vertex in enumerate(expression.vertices())}
    runs, stars = _runs(leaves), list(leaves)
    for at, vertex in enumerate(rank):
        joined = [rank[other] for other, _ in both_ways.outgoing(vertex)]
        fences = [at, *sorted(other for other in joined if other > at), len(leaves)]
        apart = [run for a, b in pairwise(fences) for run in _covering(runs, a + 1, b)]
        apart += [leaves[at]] * (at in joined)
        if apart:
            stars.append(leaves[at] * overlays(apart))
    return overlays(stars)


def _runs(leaves: list[Expression[V]]) -> list[list[Expression[V]]]:
    """Return levels, on which item i of level k is the overlay of 2^k leaves from i * 2^k on."""
    levels = [leaves]
    while len(below := levels[-1]) > 1:
        levels.append([a + b for a, b in zip(below[::2], below[1::2])])
    return levels


def _covering(runs: list[list[Expression[V]]], start: int, stop: int) -> Iterator[Expression[V]]:
    """Yield the fewest runs that make up a range of the leaves."""
    while start < stop:
        level = min((start & -start).bit_length(), (stop - start).bit_length()) - 1
        yield runs[level][start >> level]
        start += 1 << level
