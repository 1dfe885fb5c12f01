"""Keys that are equal just for isomorphic graphs, or embeddings, a batch at a time.

A long key is cut down to a hash of 128 bits, since `unique` has to keep one for each class.
"""

from __future__ import annotations

from collections.abc import Iterable
from hashlib import blake2b

import numpy as np

from fgraph.codecs.kit import Batch
from fgraph.codecs.nauty import labelg
from fgraph.core.arrays import Ints, reduced
from fgraph.core.listing import WIDEST_ROW
from fgraph.isomorphism import form_of
from fgraph.measures import INVARIANTS

_LONGEST_KEY = 31


def abstract_keys(batch: Batch) -> list[bytes]:
    """Which labeller takes a graph depends only on its class, so that their keys can mix."""
    keys, is_left = np.empty(len(batch), object), np.ones(len(batch), np.bool_)
    if labelg.program():
        suits = (batch.orders > 0) & (batch.orders <= WIDEST_ROW)
        suits &= INVARIANTS["simple"].column(batch)
        arcs = reduced(np.add, batch.arcs(), batch.sizes) if batch.has_arcs else 0 * batch.sizes
        for kind in suits & (arcs == 0), suits & (arcs == batch.sizes) & (arcs > 0):
            if kind.all():
                return _shortened(labelg.canonical_lines(batch))
            if len(graphs := np.flatnonzero(kind)):
                keys[graphs], is_left[graphs] = labelg.canonical_lines(batch.only(graphs)), False
    for graph in np.flatnonzero(is_left).tolist():
        keys[graph] = form_of(batch[graph])
    return _shortened(keys)


def embedding_keys(batch: Batch, mirror: bool, outer_face: bool) -> list[bytes]:
    from fgraph.planar.numbering import codes_of, outer_halves  # It loads the whole graph.

    colors = outer_halves(batch.skeleton, first_halves(batch)) if outer_face else None
    extents = batch.orders.tolist(), batch.half_bounds.tolist()
    return _shortened(codes_of(batch.skeleton, *extents, mirror, colors))


def first_halves(batch: Batch) -> Ints:
    """Return each graph's first half-edge, if it has any. plantri's outer face is on its left."""
    return batch.skeleton.rotation[batch.half_bounds[:-1][batch.sizes > 0]]


def _shortened(keys: Iterable[bytes]) -> list[bytes]:
    return [x if len(x) <= _LONGEST_KEY else blake2b(x, digest_size=16).digest() for x in keys]
