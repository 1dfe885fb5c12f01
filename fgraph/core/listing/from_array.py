"""A listing from a numpy array of edges whose keys are integers, with no Python object for each."""

from __future__ import annotations

from typing import Any

import numpy as np

from fgraph.core.arrays import Ints, first_appearances
from fgraph.core.listing.content import Content
from fgraph.core.listing.list_form import Listing, listing_from
from fgraph.core.listing.skeleton import Skeleton
from fgraph.core.values import INVERSE


def listing_of_array(edges: Any, nodes: Any, directed: bool) -> Listing | None:
    """Return what `from_edges` makes of an array's rows, or None if they have to go one by one."""
    columns, declared = _columns(edges), _declared(nodes)
    if columns is None or declared is None:
        return None
    sources, targets, *weights = columns
    named = np.empty(len(declared) + 2 * len(sources), np.int64)
    named[: len(declared)] = declared
    named[len(declared) :: 2], named[len(declared) + 1 :: 2] = sources, targets
    numbers, firsts = first_appearances(named)
    labels: list[Any] | None = None
    if weights or directed:
        labels = [None, INVERSE] * len(sources)
    if weights and labels:
        labels[0::2] = forward = weights[0].tolist()
        if not directed:
            labels[1::2] = forward
    content = Content(keys=named[firsts].tolist(), labels=labels)
    return listing_from(Skeleton(len(firsts), numbers[len(declared) :]), content)


def _columns(edges: Any) -> list[Ints] | None:
    """Return the sources, the targets and perhaps numbers for labels, from rows or from fields."""
    if type(edges) is not np.ndarray or not edges.size:
        return None
    if edges.dtype.names and edges.ndim == 1:
        columns = [edges[name] for name in edges.dtype.names]
    elif edges.ndim == 2:
        columns = list(edges.T[:4])
    else:
        return None
    are_numbers = all(x.ndim == 1 and np.can_cast(x.dtype, np.float64) for x in columns)
    is_fit = len(columns) in (2, 3) and are_numbers and all(map(_is_integral, columns[:2]))
    return columns if is_fit else None


def _declared(nodes: Any) -> Ints | None:
    if type(nodes) is tuple and not nodes:
        return np.zeros(0, np.int64)
    if type(nodes) is range and max(abs(nodes.start), abs(nodes.stop), abs(nodes.step)) < 2**53:
        return np.arange(nodes.start, nodes.stop, nodes.step, dtype=np.int64)
    is_fit = type(nodes) is np.ndarray and nodes.ndim == 1 and _is_integral(nodes)
    return nodes if is_fit else None


def _is_integral(column: Ints) -> bool:
    return column.dtype.kind in "iu" and np.can_cast(column.dtype, np.int64)
