"""A context's half-edges, and which of them stay when its pairs change."""

from __future__ import annotations

from collections import defaultdict, deque
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from typing import Any

from fgraph.core import slots
from fgraph.core.values import INVERSE, UNSET, Edge, Label, Node, to_index, token

_allocate = object.__new__


@dataclass(frozen=True, slots=True)
class HalfEdge:
    """A half-edge that leaves a context's node. Either label may be INVERSE.

    `edge` is None for an edge that has no ID yet. `target` is None for a loop on a node that
    has none yet.
    """

    edge: Edge | None
    target: Node | None
    label: Label
    inverse_label: Label
    # Where the inverse stood in the neighbour's rotation, as an argument to Draft.attach.
    _place: int | None = field(default=None, repr=False)


def half_edge(
    edge: Any, target: Any, label: Label, inverse_label: Label, place: int | None
) -> HalfEdge:
    """Make a `HalfEdge` several times sooner than its own constructor does."""
    half: HalfEdge = _allocate(HalfEdge)
    slots.assign(half, "edge", edge)
    slots.assign(half, "target", target)
    slots.assign(half, "label", label)
    slots.assign(half, "inverse_label", inverse_label)
    slots.assign(half, "_place", place)
    return half


def is_second_half(half: HalfEdge, node: Node | None) -> bool:
    """Whether this half of a loop is the one that the pairs leave out."""
    if half.target != node or half.inverse_label is INVERSE:
        return False
    return half.label is INVERSE or (half.edge is not None and to_index(half.edge) % 2 == 1)


class _Pairs:
    """(label, node) pairs that wait for the half-edge they describe."""

    def __init__(self, pairs: Iterable[tuple[Any, Node]]) -> None:
        self.left = dict(enumerate(pairs))
        self._queues: dict[object, deque[int]] = defaultdict(deque)
        for at, (label, node) in self.left.items():
            self._queues[node, token(label)].append(at)
            self._queues[node, token(UNSET)].append(at)

    def offers(self, node: Node | None, label: Label) -> bool:
        """Whether a pair is left with this label: any for UNSET, and INVERSE needs none."""
        queue = self._queues[node, token(label)]
        while queue and queue[0] not in self.left:
            queue.popleft()
        return label is INVERSE or bool(queue)

    def take(self, node: Node | None, label: Label) -> Any:
        if label is INVERSE:
            return INVERSE
        return self.left.pop(self._queues[node, token(label)].popleft())[0]


def _wishes(label: Label, inverse_label: Label) -> Iterator[tuple[Any, Any]]:
    """What an edge would like to find, best first: itself, its direction, any direction."""
    yield label, inverse_label
    yield INVERSE if label is INVERSE else UNSET, INVERSE if inverse_label is INVERSE else UNSET
    yield UNSET, INVERSE
    yield INVERSE, UNSET


def rewired(
    node: Node | None,
    old: tuple[HalfEdge, ...],
    predecessors: Iterable[tuple[Any, Node]],
    successors: Iterable[tuple[Any, Node]],
) -> tuple[HalfEdge, ...]:
    """Half-edges that give these pairs, with as much as possible of the old ones."""
    incoming, outgoing = _Pairs(predecessors), _Pairs(successors)
    wishes = {
        at: _wishes(half.label, INVERSE if half.target == node else half.inverse_label)
        for at, half in enumerate(old)
        if not is_second_half(half, node)
    }
    kept: dict[int, HalfEdge] = {}
    for _ in range(4):
        for at in [at for at in wishes if at not in kept]:
            half, (out, back) = old[at], next(wishes[at])
            if outgoing.offers(half.target, out) and incoming.offers(half.target, back):
                out, back = outgoing.take(half.target, out), incoming.take(half.target, back)
                if half.target == node and back is INVERSE:  # A loop's pairs show one label.
                    back = out if half.inverse_label is half.label else half.inverse_label
                kept[at] = replace(half, label=out, inverse_label=back)
    loops = {to_index(h.edge) ^ 1: h for h in kept.values() if h.edge and h.target == node}
    for at, half in enumerate(old):
        if at not in wishes and half.edge and (first := loops.get(to_index(half.edge))):
            kept[at] = replace(half, label=first.inverse_label, inverse_label=first.label)
    return (
        *(kept[at] for at in sorted(kept)),
        *(HalfEdge(None, target, INVERSE, label) for label, target in incoming.left.values()),
        *(HalfEdge(None, target, label, INVERSE) for label, target in outgoing.left.values()),
    )
