"""Merging twins: nodes of one colour that have the same neighbours, but perhaps for each other.

The leaves of a hub and isolated nodes are twins, and a labeller's time grows as the cube of them.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from math import factorial, prod
from typing import Any, NamedTuple

from fgraph.isomorphism.colored import Colored, Group, ranks

_ROUNDS = 8  # Merging can make new twins.


class Merged(NamedTuple):
    """A graph whose node v stands for the nodes `members[v]` of another."""

    graph: Colored
    members: list[list[int]]
    classes: list[list[list[int]]]  # The members of each set of twins that was merged.
    palettes: list[Any]  # What the colours of each round stood for.

    def whole_group(self, group: Group) -> Group:
        """Return the original graph's group, given that of this one."""
        moves = [zip(self.members, map(self.members.__getitem__, x)) for x in group.generators]
        for twins in self.classes:
            moves.append(zip(twins, [*twins[1:], twins[0]]))
            if len(twins) > 2:
                moves.append(zip(twins[:2], twins[1::-1]))
        order = group.order * prod(factorial(len(twins)) for twins in self.classes)
        return Group(order, list(map(self._images, moves)))

    def _images(self, move: Iterable[tuple[list[int], list[int]]]) -> list[int]:
        images = list(range(sum(map(len, self.members))))
        for old, new in move:
            for v, w in zip(old, new):
                images[v] = w
        return images


def merged(graph: Colored) -> Merged:
    result = Merged(graph, [[v] for v in range(graph.order)], [], [])
    for _ in range(_ROUNDS):
        if not (classes := _twins(result.graph)):
            break
        result = _merged_once(result, classes)
    return result


def _twins(graph: Colored) -> list[tuple[bool, list[int]]]:
    """Return each set of twins, after whether they are joined to each other."""
    found, marked = defaultdict(list), defaultdict(list)
    for v, w, there, back in graph.marked:
        marked[v].append((w, there))
        marked[w].append((v, back))
    for v, around in enumerate(graph.neighbors()):
        rest = graph.colors and graph.colors[v], frozenset(marked.get(v, ()))
        found[False, rest, frozenset(around)].append(v)
        found[True, rest, frozenset(around | {v})].append(v)
    return [(key[0], twins) for key, twins in found.items() if len(twins) > 1]


def _merged_once(before: Merged, classes: list[tuple[bool, list[int]]]) -> Merged:
    graph, members = before.graph, list(before.members)
    kinds = {v: (color, 1, False) for v, color in enumerate(graph.colors or [0] * graph.order)}
    for are_joined, (first, *others) in classes:
        kinds[first] = kinds[first][0], 1 + len(others), are_joined
        members[first] = [member for v in (first, *others) for member in members[v]]
        for v in others:
            del kinds[v]
    numbers = {v: at for at, v in enumerate(kinds)}
    palette = ranks(kinds.values())
    edges = [(numbers[v], numbers[w]) for v, w in graph.edges if v in kinds and w in kinds]
    marked = [
        (numbers[v], numbers[w], a, b) for v, w, a, b in graph.marked if v in kinds and w in kinds
    ]
    return Merged(
        Colored(len(kinds), edges, [palette[kind] for kind in kinds.values()], marked),
        [members[v] for v in kinds],
        before.classes + [[before.members[v] for v in twins] for _, twins in classes],
        [*before.palettes, list(palette)],
    )
