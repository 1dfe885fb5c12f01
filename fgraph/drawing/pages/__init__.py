"""Pages that need no server and no network: figures as JSON, and the scripts that show them."""

from fgraph.drawing.pages.assembly import Scene, assembled, page
from fgraph.drawing.pages.scenes import (
    Json,
    differences,
    edge_json,
    figure_json,
    node_json,
    transitions,
)

__all__ = [
    "Json",
    "Scene",
    "assembled",
    "differences",
    "edge_json",
    "figure_json",
    "node_json",
    "page",
    "transitions",
]
