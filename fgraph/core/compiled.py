"""Choosing between the compiled modules and the source that they were compiled from.

A compiled file has a checksum of all that source in its name, so Python does not find it by
itself. It is loaded only if the source is still the same, and only with all the others.
FGRAPH_INTERPRETED=1 leaves them all out. `setup.py` runs this file too.
"""

from __future__ import annotations

import os
import sys
import zlib
from collections.abc import Sequence
from functools import cache
from importlib.machinery import EXTENSION_SUFFIXES, ModuleSpec
from importlib.util import spec_from_file_location

MODULES = [
    *[f"core.values.{name}" for name in ("ids", "freezing", "comparing", "by_field")],
    *[f"core.pages.{name}" for name in ("trie", "table", "rows", "keyindex", "state")],
    *[f"core.pages.{name}" for name in ("census", "draft", "differences")],
    *[f"core.listing.{name}" for name in ("builder", "bulk", "bit_rows")],
    *[f"codecs.{name}.rows" for name in ("nauty", "plantri")],
    *[f"core.graphs.{name}" for name in ("half_edges", "context", "content")],
    *[f"core.graphs.{name}" for name in ("reader", "evolver", "graph")],
    *[f"core.graphs.{name}" for name in ("keyed_reader", "keyed_evolver", "keyed")],
    *[f"algorithms.{name}" for name in ("columns", "kernels", "adjacency", "weights", "dijkstra")],
    *[f"algebra.{name}" for name in ("bitsets", "wiring", "builders")],
    *[f"measures.{name}" for name in ("search", "distances", "connectivity", "cliques")],
    *[f"measures.{name}" for name in ("coloring", "hamilton", "planarity")],
    *[f"planar.{name}" for name in ("numbering", "subjects", "edits")],
    "store.trees.page_coding",
    *[f"interop.networkx.{name}" for name in ("rows", "lazy_rows")],
]
_ALSO_READ = ["core.bits", "core.slots", "core.pages.cells"]
_PACKAGE = os.path.dirname(os.path.dirname(os.path.abspath(__file__)))


def _stem(module: str) -> str:
    """Return a module's path without its extension. Until installed, `codecs` lies outside."""
    parts = module.split(".")
    is_inside = os.path.isdir(os.path.join(_PACKAGE, parts[0]))
    return os.path.join(_PACKAGE if is_inside else os.path.dirname(_PACKAGE), *parts)


@cache
def suffix() -> str:
    """What follows a module's name in that of its compiled file."""
    checksum = 0
    for stem in map(_stem, MODULES + _ALSO_READ):
        for path in filter(os.path.exists, [f"{stem}.py", f"{stem}.pxd"]):
            with open(path, "rb") as file:
                checksum = zlib.crc32(file.read(), checksum)
    return f".{checksum:08x}{EXTENSION_SUFFIXES[0]}"


@cache
def is_compiled() -> bool:
    is_wanted = os.environ.get("FGRAPH_INTERPRETED", "") in ("", "0")
    return is_wanted and all(os.path.exists(_stem(module) + suffix()) for module in MODULES)


class _Finder:
    @staticmethod
    def find_spec(
        name: str, path: Sequence[str] | None, target: object = None
    ) -> ModuleSpec | None:
        module = name.removeprefix("fgraph.")
        if module != name and module in MODULES and is_compiled():
            return spec_from_file_location(name, _stem(module) + suffix())
        return None


def install() -> None:
    sys.meta_path.insert(0, _Finder)
