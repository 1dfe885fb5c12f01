"""The invariants that take more than one search, or none. Each gives a column for a batch.

Each takes a `cap`, at or above which it need not be exact.
"""

from __future__ import annotations

import numpy as np

from fgraph.core.arrays import Ints, bounds, owners, reduced
from fgraph.core.listing import Batch, Skeleton
from fgraph.measures.distances import Bipartite, Components, Girth
from fgraph.measures.hamilton import Hamiltonian
from fgraph.measures.markers import INFINITE
from fgraph.measures.neighbor_lists import neighbor_lists


def min_degree(batch: Batch, cap: int) -> Ints:
    return reduced(np.minimum, batch.degrees, batch.orders)


def max_degree(batch: Batch, cap: int) -> Ints:
    return reduced(np.maximum, batch.degrees, batch.orders)


def regular(batch: Batch, cap: int) -> Ints:
    columns = [batch.degrees]
    if batch.has_arcs:
        for halves in batch.backward, batch.backward.reshape(-1, 2)[:, ::-1].ravel():
            ends = batch.skeleton.ends[halves]
            columns.append(np.bincount(ends, minlength=batch.skeleton.order))
    are_equal = [
        reduced(np.minimum, column, batch.orders) == reduced(np.maximum, column, batch.orders)
        for column in columns
    ]
    return np.asarray(np.all(are_equal, axis=0))


def loops(batch: Batch, cap: int) -> Ints:
    if batch.rows is not None:
        return np.zeros(len(batch), np.intp)
    return reduced(np.add, batch.skeleton.tails == batch.skeleton.heads, batch.sizes)


def simple(batch: Batch, cap: int) -> Ints:
    if batch.rows is not None:
        return np.ones(len(batch), np.bool_)
    lists = neighbor_lists(batch)
    most = reduced(np.maximum, lists.leading, np.diff(lists.starts[batch.node_bounds]))
    return np.asarray((most <= 1) & (loops(batch, cap) == 0))


def connected(batch: Batch, cap: int) -> Ints:
    return np.asarray(Components(batch).of_each(cap) == 1)


def bipartite(batch: Batch, cap: int) -> Ints:
    return np.asarray(Bipartite(batch).of_each(cap) & (loops(batch, cap) == 0))


def girth(batch: Batch, cap: int) -> Ints:
    return np.where(loops(batch, cap), 1, Girth(batch).of_each(cap))


def hamiltonian(batch: Batch, cap: int) -> Ints:
    found = Hamiltonian(_without_arcs(batch) if batch.has_arcs else batch).of_each(cap)
    if len(tiny := np.flatnonzero(batch.orders <= 2)):
        part = batch.only(tiny)
        shortest = np.where(part.orders == 1, girth(part, 3), Girth(part).of_each(3))
        found[tiny] = shortest == part.orders
    return found


def _without_arcs(batch: Batch) -> Batch:
    """Make each node of a digraph a path of three, which arcs enter and leave at opposite ends.

    A Hamiltonian cycle has to go through every such path in the same direction (Karp, 1972).
    """
    ends, is_directed = batch.skeleton.ends, reduced(np.add, batch.arcs(), batch.sizes) > 0
    extra = 2 * is_directed[owners(batch.orders)]
    entrances = bounds(1 + extra)[:-1]
    halves, split = np.flatnonzero(~batch.backward), entrances[extra > 0]
    tails = np.concatenate([(entrances + extra)[ends[halves]], split, split + 1])
    heads = np.concatenate([entrances[ends[halves ^ 1]], split + 1, split + 2])
    orders, order = batch.orders * (1 + 2 * is_directed), tails.argsort()
    sizes = np.diff(tails[order].searchsorted(bounds(orders)))
    skeleton = Skeleton(int(orders.sum()), np.column_stack([tails, heads])[order].ravel())
    return Batch(skeleton, orders, sizes, batch.numbers)


def automorphisms(batch: Batch, cap: int) -> Ints:
    from fgraph.isomorphism import group_of

    orders = [group_of(listing).order for listing in batch]
    return np.array(orders, np.int64 if max(orders) < INFINITE else object)


def genus(batch: Batch, cap: int) -> Ints:
    return batch.genera()


def faces(batch: Batch, cap: int) -> Ints:
    return _face_sizes(batch)[1] + _isolated_nodes(batch)


def min_face(batch: Batch, cap: int) -> Ints:
    return np.where(_isolated_nodes(batch), 0, reduced(np.minimum, *_face_sizes(batch)))


def max_face(batch: Batch, cap: int) -> Ints:
    return reduced(np.maximum, *_face_sizes(batch))


def _face_sizes(batch: Batch) -> tuple[Ints, Ints]:
    """Return the sizes of the faces that have sides, and how many such faces each graph has."""
    sizes = np.bincount(batch.skeleton.faces, minlength=len(batch.skeleton.ends))
    return sizes[sizes > 0], reduced(np.add, sizes > 0, 2 * batch.sizes)


def _isolated_nodes(batch: Batch) -> Ints:
    return reduced(np.add, batch.degrees == 0, batch.orders)
