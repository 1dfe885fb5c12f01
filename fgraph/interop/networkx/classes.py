"""Which of networkx's classes a graph needs, and what each would lose."""

from __future__ import annotations

import warnings
from typing import Any

from fgraph.core.messages import FGraphWarning, LossError, WrongTypeError, brief
from fgraph.core.pages import State, census
from fgraph.core.values import SCALARS


def blank_for(state: State, create_using: Any) -> Any:
    """An instance of the plainest class that fits, or of the one asked for. Constant time.

    An instance that is given is returned as it is.
    """
    import networkx

    is_directed, has_parallels = census.is_directed(state), census.has_parallels(state)
    if create_using is None and has_parallels:
        return networkx.MultiDiGraph() if is_directed else networkx.MultiGraph()
    if create_using is None:
        return networkx.DiGraph() if is_directed else networkx.Graph()
    blank = create_using() if callable(create_using) else create_using
    if not isinstance(blank, networkx.Graph):
        raise WrongTypeError(f"create_using must be a class of networkx, not {brief(create_using)}")
    holds_arcs = blank.is_directed() and not isinstance(blank, networkx.PlanarEmbedding)
    if is_directed and state.halves.count and not holds_arcs:
        raise cannot_hold(blank, "arcs; call undirected() first")
    if has_parallels and not blank.is_multigraph():
        raise cannot_hold(blank, "parallel edges")
    return blank


def cannot_hold(graph: Any, what: str) -> LossError:
    return LossError(f"a networkx {type(graph).__name__} cannot hold {what}")


def warn_of_second_label(state: State, half: int) -> None:
    warnings.warn(
        f"the edge {state.edge_name(half)} has another label on its inverse, which an undirected "
        "networkx graph cannot hold; create_using=networkx.DiGraph keeps both",
        FGraphWarning,
        stacklevel=3,
    )


def is_edge_key(value: object) -> bool:
    """Whether the attribute "key" can be the key of an edge in a multigraph."""
    if type(value) is not tuple:
        return type(value) in (int, str)
    return all(type(item) in SCALARS or is_edge_key(item) for item in value)
