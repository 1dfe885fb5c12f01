"""Isomorphism of abstract graphs. Direction, loops and parallel edges count, and rotations do not.

The extra `isomorphism` brings bliss. Without it only small graphs are quick enough.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Generic

import numpy as np

from fgraph.algorithms.list_form import listed, listing_of
from fgraph.core.arrays import component_minima, ints
from fgraph.core.graphs import Traversable, V
from fgraph.core.listing import skeleton_of
from fgraph.isomorphism import form_of, group_of, numbering, spelled


@dataclass(frozen=True)
class Automorphisms(Generic[V]):
    """The group of the permutations of the vertices that take a graph to itself."""

    order: int
    generators: Sequence[Mapping[V, V]]  # Each has the image of every vertex.
    orbits: Sequence[frozenset[V]]


def canonical_form(graph: Traversable[Any], *, labels: bool = False) -> bytes:
    """Return bytes that are equal for two graphs just when they are isomorphic.

    With `labels`, those of nodes and edges have to be the same too, and of types that can be
    saved. Keys never count. Forms are for comparing: they may change with the release, and with
    the extra.

    >>> from fgraph import Graph
    >>> paths = Graph.from_edges(["ab", "bc"]), Graph.from_edges(["xy", "xz"])
    >>> canonical_form(paths[0]) == canonical_form(paths[1])
    True
    """
    return form_of(listing_of(graph), spelled if labels else None)


def is_isomorphic(a: Traversable[Any], b: Traversable[Any], *, labels: bool = False) -> bool:
    """Tell whether two graphs are the same but for their IDs and keys, and by default labels."""
    ours, theirs = listing_of(a), listing_of(b)
    if not np.array_equal(np.sort(skeleton_of(ours).degrees), np.sort(skeleton_of(theirs).degrees)):
        return False
    spell = numbering() if labels else None
    return form_of(ours, spell) == form_of(theirs, spell)


def automorphisms(graph: Traversable[V], *, labels: bool = False) -> Automorphisms[V]:
    """Return the order, generators and orbits of a graph's group.

    An exchange of parallel edges moves no vertex, and is not counted.

    >>> from fgraph import Graph
    >>> group = automorphisms(Graph.from_edges(["ab", "bc"]).keyed())
    >>> group.order, group.generators, [sorted(orbit) for orbit in group.orbits]
    (2, [{'a': 'c', 'b': 'b', 'c': 'a'}], [['a', 'c'], ['b']])
    """
    listing, vertices = listed(graph)
    order, generators = group_of(listing, numbering() if labels else None)
    sources = np.tile(np.arange(len(vertices)), len(generators))
    targets = ints(w for images in generators for w in images)
    orbits: dict[int, list[V]] = {}
    for vertex, least in zip(vertices, component_minima(len(vertices), sources, targets).tolist()):
        orbits.setdefault(least, []).append(vertex)
    moves = [{v: vertices[w] for v, w in zip(vertices, images)} for images in generators]
    return Automorphisms(order, moves, list(map(frozenset, orbits.values())))
