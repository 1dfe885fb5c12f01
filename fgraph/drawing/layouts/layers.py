"""Layers for a connected directed graph, with the arcs pointing down.

Graphviz does it best. Without it, or where it would take minutes, the steps are those of Sugiyama,
Tagawa and Toda (1981): rank the nodes, sort each layer, and straighten the edges.
"""

from __future__ import annotations

from collections import Counter
from itertools import pairwise

import numpy as np

from fgraph.core.arrays import Ints, ints, stable_order
from fgraph.core.listing import Skeleton
from fgraph.drawing.layouts import graphviz
from fgraph.drawing.layouts.geometry import Layout, Points, Route
from fgraph.drawing.layouts.rows import Rows

_GAP = 18 + 44j  # In pixels, between neighbours and between layers.
_LANE = 10  # The width that an edge takes in a layer that it passes.
_MOST_FOR_DOT, _MOST_PASSINGS = 6000, 60_000
_WIDEST = 5  # Times the height. Layers move apart to keep to it.


def _finishing_order(skeleton: Skeleton) -> list[int]:
    """Of a depth-first search. Only an arc that closes a cycle leads to a later node."""
    successors: list[list[int]] = [[] for _ in range(skeleton.order)]
    for tail, head in skeleton.ends.reshape(-1, 2).tolist():
        successors[tail].append(head)
    roots = stable_order(np.bincount(skeleton.heads, minlength=skeleton.order)).tolist()
    stack, seen, order = [(-1, iter(roots))], set(), []
    while stack:
        if (node := next(stack[-1][1], None)) is None:
            order.append(stack.pop()[0])
        elif node not in seen:
            seen.add(node)
            stack.append((node, iter(successors[node])))
    return order[:-1]


def is_acyclic(skeleton: Skeleton) -> bool:
    """Loops do not count, since they stay in their layer."""
    finished = np.argsort(_finishing_order(skeleton))
    return bool((finished[skeleton.tails] >= finished[skeleton.heads]).all())


def layered(skeleton: Skeleton, sizes: Points, captions: Points, may_ask: bool = True) -> Layout:
    """In pixels. `captions` are the sizes of the edges' texts."""
    ranks = _ranks(skeleton)
    crossed = int(abs(ranks[skeleton.tails] - ranks[skeleton.heads]).sum())
    if may_ask and crossed * (2 if captions.any() else 1) <= _MOST_FOR_DOT:
        found = graphviz.dot(skeleton, sizes, captions, _GAP)
    else:
        found = None
    found = found or _stacked(skeleton, ranks, sizes, captions, crossed <= _MOST_PASSINGS)
    return _deepened(found)


def _deepened(layout: Layout) -> Layout:
    """Under a very wide layer, edges would run too flat to follow."""
    width, height = np.ptp(layout.points.real), np.ptp(layout.points.imag)
    stretch = max(1, width / (_WIDEST * height)) if height else 1
    return layout.mapped(lambda points: points.real + 1j * stretch * points.imag)


def _ranks(skeleton: Skeleton) -> Ints:
    """By longest paths. Then a node with more edges below than above sinks as far as it can."""
    order = _finishing_order(skeleton)
    finished = np.argsort(order).tolist()
    above: list[list[int]] = [[] for _ in order]
    below: list[list[int]] = [[] for _ in order]
    for ends in skeleton.ends.reshape(-1, 2).tolist():
        low, high = sorted(ends, key=finished.__getitem__)
        if low != high:
            above[low].append(high)
            below[high].append(low)
    ranks = [0] * len(order)
    for node in reversed(order):
        ranks[node] = 1 + max(map(ranks.__getitem__, above[node]), default=-1)
    for node in order:
        if len(below[node]) > len(above[node]):
            ranks[node] = min(map(ranks.__getitem__, below[node])) - 1
    return ints(ranks) - min(ranks)


def _stacked(
    skeleton: Skeleton, ranks: Ints, sizes: Points, captions: Points, has_lanes: bool
) -> Layout:
    """An edge gets a lane in each layer that it passes, which is placed as a node is."""
    levels, widths, chains = ranks.tolist(), (sizes.real + _GAP.real).tolist(), {}
    for edge, (tail, head) in enumerate(skeleton.ends.reshape(-1, 2).tolist()):
        step = 1 if levels[tail] < levels[head] else -1
        passed = range(levels[tail] + step, levels[head], step) if has_lanes else range(0)
        if tail != head:
            chains[edge] = [tail, *range(len(levels), len(levels) + len(passed)), head]
        levels += passed
        widths += [_LANE] * len(passed)
    links = ints(end for chain in chains.values() for link in pairwise(chain) for end in link)
    graph = Skeleton(len(levels), links)
    seen = ints(_finishing_order(graph))  # This order keeps a tree free of crossings.
    x = Rows(graph, ints(levels), np.array(widths), skeleton.order).arranged(seen)
    height = sizes.imag.max()
    points = x - 1j * ints(levels) * (height + 1.25 * _GAP.imag + 2 * captions.imag.max(initial=0))
    copies = Counter(map(frozenset, chains.values()))  # Those with no lane are bowed apart later.
    routes = {
        edge: _through(points[chain], sizes[[chain[0], chain[-1]]], height)
        for edge, chain in (chains.items() if has_lanes else ())
        if copies[frozenset(chain)] == 1
    }
    return Layout(points[: skeleton.order], routes)


def _through(points: Points, ends: Points, height: float) -> Route:
    """A curve that leans only between the layers, so that it runs behind no node."""
    (first, last), way = points[[0, -1]], 1j * np.sign((points[-1] - points[0]).imag)
    # Edges fan out along a node's side, in the order of where they lead.
    leans = np.tanh((points[[1, -2]] - points[[0, -1]]).real / 150) * (ends.real - ends.imag) / 2.5
    exits, entries = points[:-1] + way * height / 2, points[1:] - way * height / 2
    exits[0] += leans[0]
    entries[-1] += leans[1]
    steps = entries - exits
    leaving, arriving = exits + 0.5j * steps.imag, entries - 0.5j * steps.imag
    leaving[0], arriving[-1] = exits[0] + steps[0] / 3, entries[-1] - steps[-1] / 3
    stops = np.append(first, entries[:-1])
    curves = np.column_stack([stops, exits, exits, leaving, arriving, entries])
    return np.concatenate([[first], curves.ravel(), [entries[-1], last, last]])
