"""What networkx is told where it takes one of our graphs for one of its own.

It hands most functions to our backend. The others just use their graph's attributes.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, Final, NoReturn

from fgraph.core.messages import WrongTypeError

_ADVICE = "where networkx wants a graph of its own, give it fgraph.as_networkx(graph)"
_THEIRS = """
    _adj _node _pred _succ adj adjacency add_edges_from add_nodes_from edge_subgraph get_edge_data
    has_node name nbunch_iter number_of_edges number_of_nodes pred succ to_directed to_undirected
"""


class _BackendName(str):
    """networkx shows this name's `repr` when a call has both one of our graphs and one of its."""

    def __repr__(self) -> str:
        return f"{str(self)!r} ({_ADVICE})"


BACKEND: Final = _BackendName("fgraph")
LEFT_OUT: Final[Any] = object()
"""The default of an argument that only networkx gives, or that only it leaves out."""


class _Absent:
    """An attribute that only a networkx graph has. A `__getattr__` would slow all the others."""

    def __init__(self, name: str) -> None:
        self._name = name

    def __get__(self, graph: object, kind: type | None = None) -> _Absent:
        if graph is None:
            return self
        cause = f"{type(graph).__name__!r} object has no attribute {self._name!r}"
        raise AttributeError(f"{cause}; {_ADVICE}")


class NotNetworkx:
    """A base class whose instances name `as_networkx` when they are mistaken for its graphs."""

    __slots__ = ()
    __networkx_backend__ = BACKEND


if not TYPE_CHECKING:
    NotNetworkx.frozen = True  # For `networkx.is_frozen`.
    for _name in _THEIRS.split():
        setattr(NotNetworkx, _name, _Absent(_name))


def refuse_networkx_call(method: str, takes: str) -> NoReturn:
    raise WrongTypeError(f"{method}() takes {takes}; {_ADVICE}")
