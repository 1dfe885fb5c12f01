"""Persistent graphs: snapshots, history and conversion.

>>> from fgraph import Graph
>>> before = Graph.from_edges([("a", "b"), ("b", "c")])
>>> after = before.remove_node(before.node("a"))
>>> before.size, after.size
(2, 1)
"""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING

from fgraph.core.messages import Lent as _Lent

if TYPE_CHECKING:
    from fgraph._api import *  # noqa: F403
else:
    # The names load on first use, so that `fgraph --help` does not wait for numpy. Those that
    # nearly every program needs do not wait for the rest either.
    _SHORTCUTS = {
        **dict.fromkeys(["Graph", "KeyedGraph"], "core.graphs"),
        **dict.fromkeys(["INVERSE", "Edge", "Node"], "core.values"),
        **dict.fromkeys(
            ["convert", "dumps", "loads", "read", "read_all", "write"], "codecs.pipeline"
        ),
        "Store": "store",
    }

    def __getattr__(name):
        if name in _SHORTCUTS:
            globals()[name] = getattr(_import_module(f"fgraph.{_SHORTCUTS[name]}"), name)
        elif name == "__all__" or not name.startswith("_"):
            api = _import_module("fgraph._api")
            globals().update({key: getattr(api, key) for key in api.__all__}, __all__=api.__all__)
        if name not in globals():
            raise AttributeError(f"module 'fgraph' has no attribute {name!r}")
        return globals()[name]

    def __dir__():
        return __getattr__("__all__")

    def _on_first_use(module, name):
        return lambda *arguments: getattr(_import_module(f"fgraph.{module}"), name)(*arguments)

    _Lent.preview = _on_first_use("drawing", "preview")
    _Lent.frame_of_diff = _on_first_use("interop.change_frames", "frame_of_diff")


__version__ = "1.0.0"
