"""The rules about a graph's shape. With no diff, each looks at the whole graph.

The searches are loaded on first use, since every command of a store imports this.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from typing import Final, TypeAlias

from fgraph.core.changes import Diff, edge_changes, sides_of
from fgraph.core.graphs import graph_of
from fgraph.core.listing import skeleton_of, to_listing
from fgraph.core.messages import Option, counted
from fgraph.core.pages import State, census
from fgraph.core.values import INVERSE, edge_id, node_id, to_index
from fgraph.rules.breaches import Breach

Check: TypeAlias = Callable[[State, Diff | None], Iterator[Breach]]


def _rewired(diff: Diff) -> list[int]:
    """Return the forward halves of the edges that are new, or have new ends or a new direction."""
    return [
        to_index(edge)
        for edge, old, new in edge_changes(diff)
        if new
        if not old
        or old[:2] != new[:2]
        or (old.inverse_label is INVERSE) != (new.inverse_label is INVERSE)
    ]


def simple(state: State, diff: Diff | None) -> Iterator[Breach]:
    """A new edge costs the smaller degree of its ends. Opposite arcs are not parallel."""
    told: set[int] = set()
    for edge in _at_crowded_nodes(state) if diff is None else _rewired(diff):
        source, target = state.source(edge), state.target(edge)
        bundles = [state.between(source, target)]
        if not state.is_arc(edge):
            bundles.append(state.between(target, source))
        if (source == target or max(map(len, bundles)) > 1) and edge & ~1 not in told:
            told.update(half & ~1 for bundle in bundles for half in bundle)
            fault = "a loop" if source == target else "parallel to another edge"
            yield Breach("simple", f"{state.edge_name(edge)} is {fault}", edge_id(edge))


def _at_crowded_nodes(state: State) -> Iterator[int]:
    """Yield the edges that lead back to their node, or to where an earlier one of it does."""
    for node in state.nodes:
        reached = {node}
        for half, target, label, _ in state.around(node):
            if label is not INVERSE:
                if target in reached:
                    yield half
                reached.add(target)


def acyclic(state: State, diff: Diff | None) -> Iterator[Breach]:
    """A new arc costs a search of what its target reaches. An undirected edge is a cycle."""
    from fgraph.algorithms.cycles import find_cycle, spelled

    starts = [] if diff is None else [node_id(state.target(edge)) for edge in _rewired(diff)]
    if diff is not None and not starts:
        return
    graph = graph_of(state)
    if cycle := find_cycle(graph, *starts):
        names = [node if graph.key(node) is None else graph.key(node) for node in cycle]
        is_directed = all(map(graph.is_arc, graph.edges_between(cycle[-1], cycle[0])))
        remedy = f"use add_arc, or read with {Option('directed', True)}"
        hint = "" if is_directed else f"; an undirected edge leads both ways, so {remedy}"
        yield Breach("acyclic", f"{spelled(names)} is a cycle{hint}")


def plane(state: State, diff: Diff | None) -> Iterator[Breach]:
    """One new edge that splits a face or ends in a leaf costs that face, and others the graph."""
    edges = [] if diff is None else _rewired(diff)
    is_small = diff is not None and len(edges) < 2 and not diff.reordered_nodes
    if is_small and all(_is_harmless(state, edge) for edge in edges):
        return
    if handles := skeleton_of(to_listing(state)).genus:
        cause = f"with {state.edge_name(edges[0])} placed so, " if len(edges) == 1 else ""
        advice = "see add_edge_in_face and embed in fgraph.planar"
        yield Breach("plane", f"{cause}its genus is {handles}; {advice}")


def _is_harmless(state: State, edge: int) -> bool:
    """Tell whether taking an edge away, which gives a plane graph, leaves the genus as it is."""
    if 1 in (state.degree(state.source(edge)), state.degree(state.target(edge))):
        return True
    return edge ^ 1 not in state.boundary(edge)


def planar(state: State, diff: Diff | None) -> Iterator[Breach]:
    """This stands in for `plane` where rotations mean nothing. A new edge costs the graph."""
    from fgraph.measures import measured

    edges = [] if diff is None else _rewired(diff)
    if (diff is None or edges) and not measured("planar", to_listing(state)):
        cause = f"with {state.edge_name(edges[0])}, " if len(edges) == 1 else ""
        yield Breach("plane", f"{cause}it cannot be drawn without a crossing")


def connected(state: State, diff: Diff | None) -> Iterator[Breach]:
    """Direction is ignored. A new node, or an edge that goes or moves, costs the graph."""
    from fgraph.algorithms.components import connected_components

    if diff is not None:
        old, new = sides_of(diff)
        are_kept = (edge[:2] == new.edges.get(half, ())[:2] for half, edge in old.edges.items())
        if new.nodes.keys() <= old.nodes.keys() and all(are_kept):
            return
    parts = sorted(connected_components(graph_of(state)), key=len, reverse=True)
    if len(parts) < 2:
        return
    anchor = min(parts[0])
    for part in parts[1:]:
        first, rest = min(part), len(part) - 1
        names = state.node_name(to_index(first)), state.node_name(to_index(anchor))
        cause = f"{names[0]} and {counted(rest, 'other node')} are" if rest else f"{names[0]} is"
        yield Breach("connected", f"{cause} cut off from {names[1]}", first)


def directed(state: State, diff: Diff | None) -> Iterator[Breach]:
    """This costs the change."""
    if 2 * census.census_of(state).arcs == state.halves.count:
        return
    edges: Iterable[int] = (edge[0] for edge in state.edges()) if diff is None else _rewired(diff)
    for edge in edges:
        if not state.is_arc(edge):
            yield Breach("directed", f"{state.edge_name(edge)} is undirected", edge_id(edge))


CHECKS: Final[dict[str, Check]] = {
    check.__name__: check for check in (directed, simple, acyclic, connected, plane)
}
