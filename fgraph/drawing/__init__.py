"""Pictures of graphs, collections, diffs and histories, as SVG and as pages."""

from fgraph.drawing.diffs import of_diff
from fgraph.drawing.documents import Drawing
from fgraph.drawing.histories import Heading, of_history
from fgraph.drawing.looks import DrawOptions, Looks
from fgraph.drawing.pictures import draw, is_page, of_graphs, preview
from fgraph.drawing.timeline import Step

__all__ = [
    "DrawOptions",
    "Drawing",
    "Heading",
    "Looks",
    "Step",
    "draw",
    "is_page",
    "of_diff",
    "of_graphs",
    "of_history",
    "preview",
]
