"""A version's edges, grouped by their ends and direction."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable
from functools import cache, partial
from typing import Final, NamedTuple

from fgraph.core.matching.correspondence import Partners
from fgraph.core.matching.parallels import Bundle
from fgraph.core.pages import NONE, State
from fgraph.core.values import INVERSE, Label

SAME_NODES: Final = Partners({}, ())


class Ends(NamedTuple):
    """An undirected edge has the lower node first. Its **lead** is the half that leaves `first`."""

    first: int
    second: int
    directed: bool


def _placed(half: int, source: int, target: int, label: Label, back: Label) -> tuple[Ends, int]:
    directed = label is INVERSE or back is INVERSE
    leads = back is INVERSE if directed else (source, half) < (target, half ^ 1)
    if leads:
        return Ends(source, target, directed), half
    return Ends(target, source, directed), half ^ 1


def placed(state: State, half: int) -> tuple[Ends, int]:
    """Return an edge's ends and its lead."""
    labels = state.label(half), state.label(half ^ 1)
    return _placed(half, state.source(half), state.target(half), *labels)


def _name(nodes: Partners, node: int) -> int:
    old = nodes.old_of(node)
    return -2 - node if old == NONE else old


class Bundles:
    """A version's bundles. They are found at the end of lower degree, and no node is walked twice.

    If the version is the new one of `nodes`, its `Ends` have the IDs of the old. A node n that
    the old one lacks is then called -2 - n.
    """

    def __init__(self, state: State, nodes: Partners = SAME_NODES) -> None:
        self._state, self._nodes = state, nodes
        self._name: Callable[[int], int] = (
            int if nodes is SAME_NODES else cache(partial(_name, nodes))
        )
        self._around: dict[int, dict[Ends, list[int]]] = {}

    def __getitem__(self, ends: Ends) -> Bundle:
        """Return the edges between two ends by their leads, in order of ID."""
        state, own = self._state, (self._own(ends.first), self._own(ends.second))
        if NONE in own:
            return {}
        node = min(own, key=state.degree)
        if node not in self._around:
            found, name = self._around.setdefault(node, defaultdict(list)), self._name(node)
            for half, other, label, back in state.around(node):
                place, lead = _placed(half, name, self._name(other), label, back)
                found[place].append(lead)
        leads = sorted(self._around[node].get(ends, ()))
        return {lead: (state.label(lead), state.label(lead ^ 1)) for lead in leads}

    def grouped(
        self, edges: Iterable[tuple[int, int, int, Label, Label]]
    ) -> dict[Ends, dict[int, tuple[Label, Label]]]:
        """Return the bundles that some rows of `State.edges` make."""
        found: dict[Ends, dict[int, tuple[Label, Label]]] = defaultdict(dict)
        for half, source, target, label, back in edges:
            ends, lead = _placed(half, self._name(source), self._name(target), label, back)
            found[ends][lead] = (label, back) if lead == half else (back, label)
        return found

    def among(self, edges: Iterable[int]) -> dict[Ends, dict[int, tuple[Label, Label]]]:
        """Return the bundles that some edges make, as far as the version has them."""
        record_of = self._state.edge_record
        return self.grouped((edge, *record) for edge in edges if (record := record_of(edge)))

    def may_have_parallels(self, ends: Ends) -> bool:
        """Tell whether the census leaves open that several edges have these ends."""
        census = self._state.census
        if census is None or not census.is_complete:
            return True
        if not census.suspects:
            return False
        own = self._own(ends.first), self._own(ends.second)
        return own in census.suspects or own[::-1] in census.suspects

    def is_keyed(self, ends: Ends) -> bool:
        own = self._own(ends.first), self._own(ends.second)
        return all(node != NONE and self._state.key(node) is not None for node in own)

    def _own(self, name: int) -> int:
        if self._nodes is SAME_NODES:
            return max(name, NONE)
        return -2 - name if name < 0 else self._nodes.new_of(name)
