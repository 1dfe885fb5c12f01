"""Layers that refuse an edit which would break a rule. An evolver is checked when it ends."""

from __future__ import annotations

from collections.abc import Iterable

from fgraph.algorithms.cycles import find_cycle, spelled
from fgraph.core.changes import Diff
from fgraph.core.graphs import E, N, state_of
from fgraph.core.listing import skeleton_of
from fgraph.core.messages import InvalidError
from fgraph.core.values import INVERSE, Edge, Node, node_id, to_index
from fgraph.layers.layer import Layer


class GuardError(InvalidError):
    """An edit, or the graph that a guard was put on, breaks the guard's rule."""


def _rewired(diff: Diff) -> list[Edge]:
    """The edges that are new, or have new ends or a new direction."""
    moved = [
        edge
        for edge, (old, new) in diff.changed_edges.items()
        if old[:2] != new[:2] or (old.inverse_label is INVERSE) != (new.inverse_label is INVERSE)
    ]
    return [*diff.added_edges, *moved]


class Simple(Layer[N, E]):
    """No loops, and at most one edge leading from a node to another. Opposite arcs may stay.

    A new edge costs the smaller degree of its ends.
    """

    def started(self) -> None:
        for node in state_of(self).nodes:
            targets = [target for target, _ in state_of(self).outgoing(node)]
            if node in targets or len(set(targets)) < len(targets):
                self._check(self.half_edges(node_id(node)))

    def changed(self, diff: Diff) -> None:
        self._check(_rewired(diff))

    def _check(self, edges: Iterable[Edge]) -> None:
        for half in (half for edge in edges for half in (edge, self.inverse(edge))):
            source, target = self.source(half), self.target(half)
            if source == target or len(self.edges_between(source, target)) > 1:
                fault = "a loop" if source == target else "parallel to another edge"
                name = state_of(self).edge_name(to_index(half))
                raise GuardError(f"the graph must stay simple, and {name} is {fault}")


class Acyclic(Layer[N, E]):
    """No cycle, so `topological_sort` always succeeds. An undirected edge counts as a cycle.

    A new arc costs a search of what its target reaches.
    """

    def started(self) -> None:
        self._check()

    def changed(self, diff: Diff) -> None:
        if edges := _rewired(diff):
            self._check(*map(self.target, edges))

    def _check(self, *sources: Node) -> None:
        if cycle := find_cycle(self, *sources):
            names = [node if self.key(node) is None else self.key(node) for node in cycle]
            undirected = not all(map(self.is_arc, self.edges_between(cycle[-1], cycle[0])))
            hint = "; an undirected edge leads both ways, so use add_arc" * undirected
            raise GuardError(f"the graph must stay acyclic, and {spelled(names)} is a cycle{hint}")


class Plane(Layer[N, E]):
    """The rotation has genus 0.

    Removing costs nothing more, and one new edge that splits a face or ends in a leaf costs
    that face. Any other change to edges costs a pass over the graph.
    """

    def started(self) -> None:
        self._check([])

    def changed(self, diff: Diff) -> None:
        edges = _rewired(diff)
        if diff.reordered_nodes or len(edges) > 1 or not all(map(self._is_harmless, edges)):
            self._check(edges)

    def _is_harmless(self, edge: Edge) -> bool:
        """Whether taking the edge away, which gives a plane graph, leaves the genus as it is."""
        if 1 in (self.degree(self.source(edge)), self.degree(self.target(edge))):
            return True
        return to_index(edge) ^ 1 not in state_of(self).boundary(to_index(edge))

    def _check(self, edges: list[Edge]) -> None:
        if handles := skeleton_of(self.to_listing()).genus:
            cause = (
                f"with {state_of(self).edge_name(to_index(edges[0]))} placed so, "
                if len(edges) == 1
                else ""
            )
            raise GuardError(
                f"the graph must stay plane, and {cause}its genus is {handles}; "
                "see add_edge_in_face and embed in fgraph.planar"
            )
