"""A sketch with its words, the shape of its nodes and its layout. SVG and pages show this."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from fgraph.core.listing import Skeleton
from fgraph.core.messages import InvalidError, counted
from fgraph.drawing import layouts
from fgraph.drawing.layouts import Layout, Outline, Points
from fgraph.drawing.lettering import LINE, extent
from fgraph.drawing.looks import LayoutName, Looks, Words
from fgraph.drawing.positions import positions_of
from fgraph.drawing.sketch import SMALL, Sketch
from fgraph.planar.embedding import plane_rotation

Shape: TypeAlias = Literal["dot", "disc", "box"]
"""A dot has its words beside it, a disc has its name inside, and a box has its caption too."""

_LONGEST_IN_A_DISC = 3


class Figure(NamedTuple):
    """In pixels, with y downward."""

    sketch: Sketch
    words: Sequence[Words]
    captions: Sequence[str]  # Of the edges.
    shape: Shape
    sizes: Points
    layout: Layout
    remarks: list[str]  # What could not be drawn as it was asked for.


def figure(sketch: Sketch, looks: Looks, words: Sequence[Words] | None = None) -> Figure:
    """Of a sketch that has nodes. `words` are those to make room for, if not its own."""
    positions = positions_of([node.label for node in sketch.nodes])
    if looks.layout == "positions" and np.isnan(positions).all():
        raise InvalidError("the nodes have no positions; those are the attributes x and y, or pos")
    remarks: list[str] = []
    sketch, method = _settled(sketch, looks, positions, remarks)
    words = words or list(map(looks.of_node, sketch.nodes))
    captions = list(map(looks.of_edge, sketch.edges))
    shape = _shape(words, method)
    sizes = _sizes(shape, words, looks)
    room = np.array(list(map(extent, captions)), complex) * sketch.size.fits(SMALL)
    outline = Outline(sketch.skeleton, sizes, room, _spacing(shape, sizes, words, room))
    if method == "layers":
        layout = layouts.in_layers(outline)
    elif method == "positions":
        layout = layouts.placed_at(outline, positions.conj() if looks.y_down else positions)
        if hidden := len(layout.points) - len(np.unique(layout.points)):
            remarks.append(f"some nodes have the same position, which hides {hidden:,}")
    else:
        layout, has_failed = layouts.freely(outline, plane=method == "plane")
        if has_failed:
            remarks.append("the graph is too large to draw with its plane rotation")
    if shape == "disc" and layouts.least_gap(layout.points, sizes[0].real) < sizes[0].real:
        shape, sizes = "dot", _sizes("dot", words, looks)
    return Figure(sketch, words, captions, shape, sizes, layout.mapped(np.conj), remarks)


def is_layered(sketch: Sketch) -> bool:
    are_arcs = bool(sketch.edges) and all(edge.is_arc for edge in sketch.edges)
    return are_arcs and layouts.is_acyclic(sketch.skeleton)


def _settled(
    sketch: Sketch, looks: Looks, positions: Points, remarks: list[str]
) -> tuple[Sketch, LayoutName]:
    """The layout to use, and the sketch with the rotation for that."""
    wish, is_small = looks.layout, sketch.size.fits(SMALL)
    if wish == "plane" or (wish is None and looks.embed):
        if plane := _embedded(sketch):
            return plane, "plane"
        remarks.append("the graph is not planar, so edges cross")
    unplaced = int(np.isnan(positions).sum())
    if wish == "positions" or (wish is None and 2 * unplaced <= len(positions)):
        if unplaced:
            remarks.append(f"{counted(unplaced, 'node')} had no position, and got one nearby")
        return sketch, "positions"
    if wish is not None:
        return sketch, wish
    if unplaced < len(positions):
        remarks.append("most nodes have no position, so none is used")
    if not (sketch.skeleton.is_in_order_of_adding or sketch.skeleton.genus):
        return sketch, "plane"
    if is_layered(sketch):
        return sketch, "layers"
    if is_small and looks.may_embed:
        sketch = _embedded(sketch) or sketch
    return sketch, "plane" if is_small else "forces"


def _embedded(sketch: Sketch) -> Sketch | None:
    old = sketch.skeleton
    rotation = plane_rotation(old, np.ones(old.size, np.bool_)) if old.genus else old.rotation
    if rotation is None:
        return None
    return sketch._replace(skeleton=Skeleton(old.order, old.ends, rotation))


def _shape(words: Sequence[Words], method: LayoutName) -> Shape:
    longest = max(len(name) for name, _ in words)
    if method == "layers" and (longest > _LONGEST_IN_A_DISC or any(x for _, x in words)):
        return "box"
    return "disc" if 0 < longest <= _LONGEST_IN_A_DISC else "dot"


def _sizes(shape: Shape, words: Sequence[Words], looks: Looks) -> Points:
    if shape == "box":
        widths = np.array([max(extent(line).real for line in each) for each in words])
        heights = LINE * np.array([max(1, sum(map(bool, each))) for each in words])
        sizes: Points = np.maximum(widths + 12, 26) + 1j * (heights + 11)
        return sizes
    if shape == "disc":
        across = max(26, *(extent(name).real + 2 for name, _ in words))
    else:
        across = 8 if looks.color is None and len(words) <= SMALL.nodes else 12
    return np.full(len(words), across * (1 + 1j))


def _spacing(shape: Shape, sizes: Points, words: Sequence[Words], captions: Points) -> float:
    is_wordy = any(caption or (name and shape == "dot") for name, caption in words)
    across = float(sizes.real.max())
    if len(words) > SMALL.nodes:
        return 40 if is_wordy else across + 12
    return 85 if captions.any() else 64 if is_wordy else 24 + 1.25 * across
