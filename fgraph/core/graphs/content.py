"""What a keyed graph holds, whatever its IDs and the order in which it was built."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterator
from typing import Any

from fgraph.core.messages import WrongTypeError, counted
from fgraph.core.pages import EMPTY, State
from fgraph.core.values import fingerprint


class GraphContent:
    """A multiset with a term for each node and edge. It holds the version, and lists no terms.

    Its hash is the sum of theirs. So both that and equality need only the rows in which two
    versions differ, and the pages that they share are skipped.
    """

    __slots__ = ("_state", "_sum")
    _state: State
    _sum: int

    def __init__(self, state: State, near: GraphContent | None = None) -> None:
        is_near = near is not None and near._state.halves.count < 2 * state.halves.count
        old, total = (near._state, near._sum) if near and is_near else (EMPTY, 0)
        gone, come = _differing_terms(old, state)
        try:
            self._sum = total + sum(map(_mixed, come)) - sum(map(_mixed, gone))
        except TypeError as error:
            raise WrongTypeError(f"content() needs hashable labels: {error}") from None
        self._state = state

    def __hash__(self) -> int:
        return hash(self._sum)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, GraphContent):
            return NotImplemented
        if self._sum != other._sum:
            return False
        ours, theirs = _differing_terms(self._state, other._state)
        return Counter(ours) == Counter(theirs)

    def __reduce__(self) -> tuple[Any, ...]:
        return GraphContent, (self._state,)  # Another process hashes differently.

    def __repr__(self) -> str:
        nodes, edges = self._state.nodes.count, self._state.halves.count // 2
        return f"<Content of {counted(nodes, 'node')} and {counted(edges, 'edge')}>"


def _mixed(term: Hashable) -> int:
    """A tuple's hash is nearly linear in its items', so sums of them would often collide."""
    hashed = hash(term)
    return (hashed * hashed) >> 32


def _differing_terms(a: State, b: State) -> tuple[Iterator[Hashable], Iterator[Hashable]]:
    if a is EMPTY:
        return iter(()), _terms(b, list(b.nodes), {edge[0] for edge in b.edges()})
    nodes = list(a.nodes.differences(b.nodes))
    edges = {half & ~1 for half in a.halves.differences(b.halves)}
    for node in nodes:
        if a.key(node) != b.key(node):
            edges.update(half & ~1 for half in a.rotation(node))
    return _terms(a, nodes, edges), _terms(b, nodes, edges)


def _terms(state: State, nodes: list[int], edges: set[int]) -> Iterator[Hashable]:
    key = state.key
    for node in nodes:
        if node in state.nodes:
            yield key(node), fingerprint(state.node_label(node))
    for edge in edges:
        if record := state.edge_record(edge):
            source, target, label, back = record
            forth = fingerprint(label)
            backward = forth if back is label else fingerprint(back)
            yield frozenset([(key(source), forth), (key(target), backward)])
