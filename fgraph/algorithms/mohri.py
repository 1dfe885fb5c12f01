"""Dijkstra's search where paths add up (Mohri, "Semiring frameworks", 2002).

A vertex's value is the summary of all the paths found to it. Its residue is that of the paths
which it has not passed on yet. In the usual case each vertex passes its residue on once.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from functools import reduce
from heapq import heappop, heappush
from itertools import count
from typing import Any

from fgraph.algorithms.adjacency import Adjacency
from fgraph.algorithms.paths import Paths
from fgraph.algorithms.semirings import Semiring, W
from fgraph.algorithms.weights import Weighted, improvement_error
from fgraph.core.graphs import V
from fgraph.core.messages import InvalidError, brief
from fgraph.core.values import same

_SPARE_TURNS = 1000


def summed_paths(
    view: Adjacency[V], edges: Weighted, semiring: Semiring[W], source: Any, stop: Any
) -> Paths[V, W]:
    summary, extend, tie = semiring.summary, semiring.extend, count().__next__
    rank_of: Any = semiring.heap_order
    best, worst = rank_of(semiring.identity), rank_of(semiring.annihilator)
    values, residues = {source: semiring.identity}, {source: semiring.identity}
    parents: dict[Any, Any] = {}
    turns: Counter[Any] = Counter()
    heap = [(best, tie(), source)]

    def absorbs(value: W, other: W) -> bool:
        return _equal(summary(value, other), value)

    def next_residues() -> Iterator[W]:
        """Those of the best rank. What they cannot add to a value, no later one can."""
        return (residues[v] for rank, _, v in heap if rank == heap[0][0] and v in residues)

    def is_final(value: W) -> bool:
        return all(absorbs(value, residue) for residue in next_residues())

    while heap:
        if stop in turns and is_final(values[stop]):
            break
        residue = residues.pop(v := heappop(heap)[2])
        while heap and heap[0][2] not in residues:
            heappop(heap)
        turns[v] += 1
        if turns[v] > len(values) + _SPARE_TURNS:
            name = brief(view.outer(v))
            raise InvalidError(f"in {semiring.name}, a cycle adds to the paths to {name} for ever")
        if v == stop and absorbs(semiring.identity, residue) and is_final(values[v]):
            # No cycle through it can count either. But the residue may still add to other values.
            residues[v] = residue
            heappush(heap, (rank_of(residue), tie(), v))
            break
        for w, step in edges(v):
            if rank_of(step) < best:
                raise improvement_error(view, v, w, step)
            if not (rank := rank_of(onward := extend(residue, step))) < worst:
                continue
            if w not in values:
                values[w], parents[w] = onward, v
            elif _equal(total := summary(values[w], onward), values[w]):
                continue
            else:
                if w != source and (rank < rank_of(values[w]) or _equal(total, onward)):
                    parents[w] = v
                values[w] = total
            residues[w] = summary(residues[w], onward) if w in residues else onward
            heappush(heap, (rank_of(residues[w]), tie(), w))
    rest = reduce(summary, next_residues(), semiring.annihilator)
    settled = {v: values[v] for v in turns if not residues or v == stop or absorbs(values[v], rest)}
    return Paths(view, settled, lambda: parents)


def _equal(a: Any, b: Any) -> bool:
    return (a == b) is True or same(a, b)
