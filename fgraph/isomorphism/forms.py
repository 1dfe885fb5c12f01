"""A listing's canonical form, and its group of automorphisms."""

from __future__ import annotations

from types import ModuleType

from fgraph.core.listing import Listing
from fgraph.core.values import packing
from fgraph.isomorphism import bliss, exhaustive
from fgraph.isomorphism.colored import Colored, Group, Spelling, colored
from fgraph.isomorphism.twins import merged

_FEW = 32  # Among so many nodes, bliss deals with twins sooner than they could be merged.


def form_of(listing: Listing, spell: Spelling | None = None) -> bytes:
    """Return bytes that are equal just for isomorphic graphs. Labels count if `spell` is given."""
    graph, meanings = colored(listing, spell)
    if _needs_merging(graph):
        graph, _, _, palettes = merged(graph)
        meanings = meanings, palettes
    order, edges, colors, _ = _labeller().canonical(graph.without_marks())
    return packing.pack([len(listing), order, sorted(edges), colors, meanings])


def group_of(listing: Listing, spell: Spelling | None = None) -> Group:
    """Return the automorphisms, as permutations of the listing's rows."""
    graph = colored(listing, spell)[0]
    if not _needs_merging(graph):
        return _group(graph)
    smaller = merged(graph)
    return smaller.whole_group(_group(smaller.graph))


def _group(graph: Colored) -> Group:
    order, generators = _labeller().group(graph.without_marks())
    return Group(order, [images[: graph.order] for images in generators])


def _needs_merging(graph: Colored) -> bool:
    return graph.order > _FEW or not bliss.library()


def _labeller() -> ModuleType:
    return bliss if bliss.library() else exhaustive
