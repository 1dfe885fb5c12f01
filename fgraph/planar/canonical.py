"""Telling whether two embeddings are the same."""

from __future__ import annotations

from fgraph.core.graphs import AnyGraph, as_graph
from fgraph.core.listing import skeleton_of
from fgraph.planar.numbering import codes_of


def canonical_code(graph: AnyGraph, mirror: bool = True) -> bytes:
    """Bytes that are equal for two graphs just when their embeddings are isomorphic.

    With `mirror=False`, mirror images count as different. Labels, keys and direction are
    ignored. Codes are for comparing, and may change between releases. Usually about linear
    time, and quadratic at worst.
    """
    skeleton = skeleton_of(as_graph(graph).to_listing())
    return codes_of(skeleton, [skeleton.order], [0, len(skeleton.ends)], mirror)[0]


def is_isomorphic(a: AnyGraph, b: AnyGraph, mirror: bool = True) -> bool:
    """Whether two embeddings are the same but for their IDs, as `canonical_code` judges."""
    a, b = as_graph(a), as_graph(b)
    is_as_large = (a.order, a.size) == (b.order, b.size)
    return is_as_large and canonical_code(a, mirror) == canonical_code(b, mirror)
