"""From a file to graphs and back, whatever the format."""

from importlib import import_module
from typing import TYPE_CHECKING

from fgraph.codecs.pipeline.paired_tables import write_with_nodes
from fgraph.codecs.pipeline.reading import Opened, batches, only_listing, open_graphs, selected
from fgraph.codecs.pipeline.writing import encoded, target_format, write_encoded

if TYPE_CHECKING:
    from fgraph.codecs.pipeline import conditions, counting, graph_files, uniqueness
    from fgraph.codecs.pipeline.conversion import convert
    from fgraph.codecs.pipeline.graph_files import dumps, loads, read, read_all, write
else:
    # These need whole graphs, and a command that only looks at a file is not to wait for those.
    _MODULES = dict.fromkeys(["dumps", "loads", "read", "read_all", "write"], "graph_files")
    _MODULES["convert"] = "conversion"

    def __getattr__(name):
        if name not in _MODULES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"{__name__}.{_MODULES[name]}"), name)


__all__ = [
    "Opened",
    "batches",
    "conditions",
    "convert",
    "counting",
    "dumps",
    "encoded",
    "graph_files",
    "loads",
    "only_listing",
    "open_graphs",
    "read",
    "read_all",
    "selected",
    "target_format",
    "uniqueness",
    "write",
    "write_encoded",
    "write_with_nodes",
]
