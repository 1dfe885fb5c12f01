"""To and from scipy's sparse adjacency matrices."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from dataclasses import replace
from decimal import Decimal
from numbers import Real
from typing import Any

import numpy as np

from fgraph.algorithms.adjacency import adjacency
from fgraph.algorithms.semirings import LEAST_WEIGHT
from fgraph.algorithms.weights import Weight, weighted
from fgraph.codecs.kit import interleaved
from fgraph.core.graphs import AnyGraph, Graph, as_graph, state_of
from fgraph.core.listing import (
    Content,
    Skeleton,
    check_keys,
    listing_from,
    node_items,
    stating_direction,
    unless_blank,
)
from fgraph.core.messages import InvalidError, LabelError, WrongTypeError, brief
from fgraph.core.values import INVERSE, Weighted, node_label
from fgraph.interop.extras import extra

_NUMBERS = replace(LEAST_WEIGHT, in_domain=lambda x: isinstance(x, Real | Decimal), name="a matrix")


def from_scipy(
    matrix: Any, nodes: Iterable[Hashable] | None = None, *, directed: bool | None = None
) -> Graph[Any, Any]:
    """A graph with an edge labelled `{"weight": x}` for each entry that a square matrix stores.

    `nodes` has each row's key, by default its number. A symmetric matrix is undirected, unless
    `directed` is set. Linear time.

    >>> from scipy.sparse import csr_array
    >>> from_scipy(csr_array([[0, 2], [0, 0]]), "ab").keyed().edges()
    [('a', 'b', {'weight': 2})]
    """
    sparse = extra("scipy.sparse")
    if not (sparse.issparse(matrix) or isinstance(matrix, np.ndarray)):
        raise WrongTypeError(f"expected a sparse matrix or an array, not {brief(matrix)}")
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InvalidError(f"an adjacency matrix is square, and this has the shape {matrix.shape}")
    entries = sparse.coo_array(matrix, copy=True)
    if entries.dtype.kind in "iu" and entries.dtype.itemsize < 8:  # So that no sum wraps round.
        entries = entries.astype(np.int64)
    entries.sum_duplicates()
    order = matrix.shape[0]
    items = list(node_items(range(order) if nodes is None else nodes))
    if len(items) != order:
        raise InvalidError(f"the matrix has {order:,} rows, and there are {len(items):,} nodes")
    keys = check_keys([key for key, _ in items])
    if None in keys:
        raise LabelError("None cannot be a key")

    tails, heads, weights = entries.row, entries.col, entries.data
    if not directed:
        lone = _unmirrored(tails, heads, weights, order)
        if directed is None and lone.any():
            directed = True
        else:
            kept = (tails <= heads) | lone
            tails, heads, weights = tails[kept], heads[kept], weights[kept]
    labels = list(map(Weighted, weights.tolist()))
    halves = interleaved(labels, [INVERSE] * len(labels) if directed else labels)
    node_labels = unless_blank([node_label(label) for _, label in items])
    skeleton = Skeleton(order, np.stack([tails, heads], axis=1).ravel().astype(np.intp))
    listing = listing_from(skeleton, Content(node_labels, keys or None, halves or None))
    return Graph.from_listing(stating_direction(listing, directed))


def _unmirrored(tails: Any, heads: Any, weights: Any, order: int) -> Any:
    """For each entry, whether the one across the diagonal is missing or differs."""
    codes = tails.astype(np.int64) * order + heads
    ranked = codes.argsort()
    mirrors = heads.astype(np.int64) * order + tails
    across = ranked[codes[ranked].searchsorted(mirrors).clip(max=max(len(codes) - 1, 0))]
    are_equal = (weights[across] == weights) | ((weights != weights) & (weights != weights)[across])
    return (codes[across] != mirrors) | ~are_equal


def to_scipy(graph: AnyGraph, *, weight: Weight = None, default: Any = None) -> Any:
    """The adjacency matrix as a `csr_array`, with a row for each node in the graph's order.

    Weights are found as the algorithms find them. Parallel edges add up, and an undirected edge
    stands on both sides of the diagonal. Linear time.

    >>> to_scipy(Graph.from_edges([("a", "b", 2), ("b", "b", 3)])).toarray().tolist()
    [[0, 2], [2, 3]]
    """
    sparse = extra("scipy.sparse")
    g = as_graph(graph)
    view = adjacency(g if g is graph else g.keyed())
    edges = weighted(view, _NUMBERS, weight, default)
    rows = {v: at for at, v in enumerate(view.vertices())}
    tails, heads, weights = [], [], []
    for v, row in rows.items():
        found = list(edges(v))
        if any(w == v for w, _ in found):  # An undirected loop was met from both its ends.
            halves = (h for h, _, label, _ in state_of(g).around(v) if label is not INVERSE)
            found = [e for e, h in zip(found, halves) if e[0] != v or h == state_of(g).forward(h)]
        tails += [row] * len(found)
        heads += [rows[w] for w, _ in found]
        weights += [x for _, x in found]
    is_whole = all(isinstance(x, int) for x in weights) and sum(map(abs, weights)) < 2**63
    values = np.array(weights, np.int64 if is_whole else np.float64)
    places = np.array([tails, heads], np.int32)  # An older csgraph takes no wider ones.
    return sparse.csr_array((values, tuple(places)), shape=(g.order, g.order))
