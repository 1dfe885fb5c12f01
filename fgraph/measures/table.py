"""The one table of invariants. The command's help and the manual's list are made from it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from difflib import get_close_matches
from enum import IntEnum
from math import inf
from typing import Any, Literal, NamedTuple

import numpy as np

from fgraph.core.arrays import Ints, first_appearances
from fgraph.core.listing import Batch, Listing
from fgraph.core.messages import InvalidError, brief
from fgraph.measures import columns
from fgraph.measures.cliques import CliqueNumber, Triangles
from fgraph.measures.coloring import ChromaticNumber
from fgraph.measures.connectivity import Connectivity, EdgeConnectivity
from fgraph.measures.distances import Components, Diameter, Radius
from fgraph.measures.markers import INFINITE
from fgraph.measures.planarity import Planar
from fgraph.measures.search import Search


class Cost(IntEnum):
    """The order in which tests are made."""

    COUNT, PASS, SEARCH, MANY_SEARCHES, EXPONENTIAL = range(5)


class Invariant(NamedTuple):
    """`measure(batch, cap)` gives a column, which need not be exact at or above the cap."""

    name: str
    meaning: str
    measure: Callable[[Batch, int], Ints]
    cost: Cost
    kind: Literal["count", "truth", "length"] = "count"  # A length may be infinite.
    needs_rotation: bool = False

    def column(self, batch: Batch, cap: int = INFINITE) -> Ints:
        return self.measure(batch, cap)

    def values(self, column: Ints) -> list[Any]:
        """Return a column as Python's ints, bools and `math.inf`."""
        if self.kind == "length":
            return [inf if number == INFINITE else number for number in column.tolist()]
        return list((column.astype(np.bool_) if self.kind == "truth" else column).tolist())


def _by(search: type[Search]) -> Callable[[Batch, int], Ints]:
    return lambda batch, cap: search(batch).of_each(cap)


# fmt: off
INVARIANTS = {invariant.name: invariant for invariant in [
    Invariant("order", "The number of nodes",
              lambda batch, _: batch.orders, Cost.COUNT),
    Invariant("size", "The number of edges, arcs included",
              lambda batch, _: batch.sizes, Cost.COUNT),
    Invariant("min_degree", "The least number of half-edges at a node",
              columns.min_degree, Cost.PASS),
    Invariant("max_degree", "The greatest number of half-edges at a node",
              columns.max_degree, Cost.PASS),
    Invariant("regular", "Whether all nodes have the same degree, and as many arcs in and out",
              columns.regular, Cost.PASS, "truth"),
    Invariant("loops", "The number of loops",
              columns.loops, Cost.PASS),
    Invariant("simple", "Whether there is no loop, and no two edges lead from one node to another",
              columns.simple, Cost.PASS, "truth"),
    Invariant("components", "The number of components, direction aside",
              _by(Components), Cost.SEARCH),
    Invariant("connected", "Whether there is just one such component",
              columns.connected, Cost.SEARCH, "truth"),
    Invariant("connectivity", "The fewest nodes without which one cannot reach another",
              _by(Connectivity), Cost.MANY_SEARCHES),
    Invariant("edge_connectivity", "The fewest edges without which a node cannot reach another",
              _by(EdgeConnectivity), Cost.MANY_SEARCHES),
    Invariant("bipartite", "Whether there is no cycle of odd length, direction aside",
              columns.bipartite, Cost.SEARCH, "truth"),
    Invariant("girth", "The length of a shortest cycle, or inf",
              columns.girth, Cost.SEARCH, "length"),
    Invariant("triangles", "The number of sets of three neighbours, direction aside",
              _by(Triangles), Cost.SEARCH),
    Invariant("diameter", "The greatest distance in edges, or inf if a node cannot reach another",
              _by(Diameter), Cost.MANY_SEARCHES, "length"),
    Invariant("radius", "The least distance within which some node reaches all, or inf",
              _by(Radius), Cost.MANY_SEARCHES, "length"),
    Invariant("planar", "Whether some rotation is plane",
              _by(Planar), Cost.MANY_SEARCHES, "truth"),
    Invariant("hamiltonian", "Whether a cycle goes through all nodes",
              columns.hamiltonian, Cost.EXPONENTIAL, "truth"),
    Invariant("clique_number", "The most nodes that are all neighbours, direction aside",
              _by(CliqueNumber), Cost.EXPONENTIAL),
    Invariant("chromatic_number", "The fewest colours that part neighbours, loops aside",
              _by(ChromaticNumber), Cost.EXPONENTIAL),
    Invariant("automorphisms", "The number of permutations of the nodes that keep edges and arcs",
              columns.automorphisms, Cost.EXPONENTIAL),
    Invariant("genus", "The genus of the rotation",
              columns.genus, Cost.MANY_SEARCHES, needs_rotation=True),
    Invariant("faces", "The number of its faces",
              columns.faces, Cost.MANY_SEARCHES, needs_rotation=True),
    Invariant("min_face", "The fewest sides of a face",
              columns.min_face, Cost.MANY_SEARCHES, needs_rotation=True),
    Invariant("max_face", "The most sides of a face",
              columns.max_face, Cost.MANY_SEARCHES, needs_rotation=True),
]}
# fmt: on
# Other tools' words, which are too far from ours for their spelling to suggest them.
_SYNONYMS = {
    **dict.fromkeys(["n", "nodes", "vertices"], "order"),
    **dict.fromkeys(["m", "e", "edges"], "size"),
    **dict.fromkeys(["aut", "group_size", "groupsize"], "automorphisms"),
    "plane": "planar",
}


def invariant_named(name: str) -> Invariant:
    if name in INVARIANTS:
        return INVARIANTS[name]
    word = str(name).lower()
    nearest = get_close_matches(_SYNONYMS.get(word, word), INVARIANTS, 1, 0.5)
    advice = f"did you mean {nearest[0]}?" if nearest else f"there are {', '.join(INVARIANTS)}"
    raise InvalidError(f"no invariant is called {brief(name)}; {advice}")


def invariants_named(names: str | Iterable[str]) -> list[Invariant]:
    """Return each of these invariants once. In a text, commas or spaces part the names."""
    listed = names.replace(",", " ").split() if isinstance(names, str) else names
    return list(map(invariant_named, dict.fromkeys(listed)))


def measured(name: str, listing: Listing) -> Any:
    """Return an invariant of one graph."""
    invariant = INVARIANTS[name]
    return invariant.values(invariant.column(Batch.of([listing], [1])))[0]


def tallied(
    invariants: Sequence[Invariant], batch: Batch, cap: int = INFINITE
) -> tuple[list[tuple[Any, ...]], Ints]:
    """Return the distinct rows of these invariants' values, and for each graph which one it has."""
    found = [invariant.column(batch, cap) for invariant in invariants]
    kinds, examples = np.zeros(len(batch), np.intp), np.zeros(1, np.intp)
    for column in found:
        own, firsts = first_appearances(column.view(np.uint8) if column.dtype == bool else column)
        if len(examples) == 1:
            kinds, examples = own, firsts
        else:
            kinds, examples = first_appearances(kinds * len(firsts) + own)
    values = [each.values(column[examples]) for each, column in zip(invariants, found)]
    return list(zip(*values)) or [()], kinds
