"""Layers that refuse an edit which would break a rule. An evolver is checked when it ends."""

from __future__ import annotations

from typing import ClassVar

from fgraph.core.changes import Diff
from fgraph.core.graphs import E, N, state_of
from fgraph.layers.layer import Layer
from fgraph.rules import GuardError, shapes

__all__ = ["Acyclic", "GuardError", "Plane", "Simple"]


class _Guard(Layer[N, E]):
    _rule: ClassVar[str]

    def started(self) -> None:
        self._check(None)

    def changed(self, diff: Diff) -> None:
        self._check(diff)

    def _check(self, diff: Diff | None) -> None:
        for breach in shapes.CHECKS[self._rule](state_of(self), diff):
            raise GuardError(f"the graph must stay {breach.rule}, and {breach.cause}")


class Simple(_Guard[N, E]):
    """No loops, and at most one edge leading from a node to another. Opposite arcs may stay.

    A new edge costs the smaller degree of its ends.
    """

    _rule = "simple"


class Acyclic(_Guard[N, E]):
    """No cycle, so `topological_sort` always succeeds. An undirected edge counts as a cycle.

    A new arc costs a search of what its target reaches.
    """

    _rule = "acyclic"


class Plane(_Guard[N, E]):
    """The rotation has genus 0.

    Removing costs nothing more, and one new edge that splits a face or ends in a leaf costs
    that face. Any other change to edges costs a pass over the graph.
    """

    _rule = "plane"
