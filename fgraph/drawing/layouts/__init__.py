"""Where nodes go and how edges run. A layout sees a skeleton and sizes, never keys or labels."""

from fgraph.drawing.layouts.arrangement import Outline, freely, in_layers, placed_at
from fgraph.drawing.layouts.geometry import Layout, Points, Route, from_segments, least_gap, sampled
from fgraph.drawing.layouts.layers import is_acyclic

__all__ = [
    "Layout",
    "Outline",
    "Points",
    "Route",
    "freely",
    "from_segments",
    "in_layers",
    "is_acyclic",
    "least_gap",
    "placed_at",
    "sampled",
]
