"""A listing's canonical form, and its group of automorphisms."""

from __future__ import annotations

from types import ModuleType

from fgraph.core.listing import Listing
from fgraph.core.values import packing
from fgraph.isomorphism import bliss, exhaustive
from fgraph.isomorphism.colored import Group, Spelling, colored


def form_of(listing: Listing, spell: Spelling | None = None) -> bytes:
    """Return bytes that are equal just for isomorphic graphs. Labels count if `spell` is given."""
    graph, meanings = colored(listing, spell)
    order, edges, colors = _labeller().canonical(graph)
    return packing.pack([order, sorted(edges), colors, meanings])


def group_of(listing: Listing, spell: Spelling | None = None) -> Group:
    """Return the automorphisms, as permutations of the listing's rows."""
    order, generators = _labeller().group(colored(listing, spell)[0])
    return Group(order, [images[: len(listing)] for images in generators])


def _labeller() -> ModuleType:
    return bliss if bliss.library() else exhaustive
