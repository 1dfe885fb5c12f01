"""What people pass for many edges or nodes, from whichever library they hold them in."""

from __future__ import annotations

from collections.abc import Collection, Hashable, Iterable, Mapping, Set
from itertools import repeat
from typing import Any

import numpy as np

from fgraph.core.messages import InvalidError, WrongTypeError, brief
from fgraph.core.values import Label

_EDGES = "edges must be (key, key) or (key, key, label) items"


def edge_items(edges: Any) -> Iterable[Any]:
    """Refuses what would iterate as something else: names of two letters would pass for edges."""
    if type(edges) is list:
        return edges
    if isinstance(edges, Mapping):
        if not isinstance(edges, Set):
            raise WrongTypeError(f"{_EDGES}, not a mapping")
        return (edge[:2] for edge in edges)  # networkx's `edges`, where a third item is no label.
    if isinstance(edges, np.ndarray):
        return edges.tolist()  # type: ignore[no-any-return]
    if is_data_frame(edges):
        raise WrongTypeError(f"{_EDGES}; fgraph.from_dataframe reads a data frame")
    if hasattr(edges, "tocoo"):
        raise WrongTypeError(f"{_EDGES}; fgraph.from_scipy reads a sparse matrix")
    if hasattr(edges, "is_multigraph"):
        raise WrongTypeError(f"{_EDGES}, not a graph; pass its edges, or see fgraph.from_networkx")
    if not isinstance(edges, Iterable) and not hasattr(edges, "__getitem__"):
        raise WrongTypeError(f"{_EDGES}, not {brief(edges)}")
    return edges  # type: ignore[no-any-return]


def is_data_frame(value: object) -> bool:
    """Of pandas, polars or pyarrow. Only the class is asked, since a column can have any name."""
    return hasattr(type(value), "columns") and not hasattr(type(value), "_fields")


def is_series(value: object) -> bool:
    """Of pandas."""
    return hasattr(type(value), "to_frame") and hasattr(type(value), "items")


def node_items(nodes: Any, known: Collection[Hashable] = ()) -> Iterable[tuple[Hashable, Label]]:
    """Keys, with their labels if a mapping or a series gives them. Edges name the `known` keys."""
    if isinstance(nodes, Mapping):
        return nodes.items()
    if is_data_frame(nodes):
        raise WrongTypeError("nodes must be keys or a mapping; see fgraph.from_dataframe")
    if is_series(nodes) and _is_indexed_by_key(nodes, known):
        return zip(nodes.index.tolist(), nodes.astype(object).where(nodes.notna(), None).tolist())
    return zip(nodes, repeat(None))


def _is_indexed_by_key(series: Any, known: Collection[Hashable]) -> bool:
    """Row numbers are no keys: `frame["id"]` has its keys as values. But keys can be numbers."""
    if series.index.name is not None or series.index.dtype.kind not in "iu":
        return True
    index, values = series.index.tolist(), series.tolist()
    in_index = len({key for key in index if key in known})
    in_values = len({key for key in values if isinstance(key, Hashable) and key in known})
    if index == values or in_values > in_index or in_values == len(known) > 0:
        return False
    if in_index and not in_values and series.dtype.kind not in "iu":
        return True
    if not in_index and index == list(range(len(index))):
        return False
    raise InvalidError(
        "either the index or the values of the series could be the keys; "
        "pass series.to_dict() or series.tolist()"
    )
