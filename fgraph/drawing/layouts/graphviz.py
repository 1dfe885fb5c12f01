"""Layouts by Graphviz, if pygraphviz is there. It is told numbers and sizes, and no user's text."""

from __future__ import annotations

import subprocess
import sys
from typing import Any

import numpy as np

from fgraph.core.listing import Skeleton
from fgraph.drawing.layouts.geometry import Layout, Points

_INCH = 72  # It takes sizes in inches, and gives positions in points.
_SFDP = """
import sys, pygraphviz
graph = pygraphviz.AGraph(string=sys.stdin.read())
graph.layout("sfdp")
print(*(node.attr["pos"] for node in sorted(graph, key=int)))
"""


def _library() -> Any:
    try:
        import pygraphviz
    except ImportError:
        return None
    return pygraphviz


def _point(text: str) -> complex:
    return complex(*map(float, text.split(",")))


def sfdp(skeleton: Skeleton) -> Points | None:
    """Hu's multilevel forces (2005), for a connected graph.

    It runs in a process of its own, where Ctrl-C can stop it. Also, the build in pygraphviz's
    wheel always prints an error about overlaps, which are not its job here.
    """
    if _library() is None or getattr(sys, "frozen", False):
        return None
    edges = "; ".join(f"{a} -- {b}" for a, b in skeleton.ends.reshape(-1, 2).tolist())
    source = f'graph {{ overlap=true; splines=none; node [shape=point, label=""]; {edges} }}'
    try:
        command = [sys.executable, "-P", "-c", _SFDP]
        done = subprocess.run(command, input=source, capture_output=True, text=True, check=True)
    except (OSError, subprocess.CalledProcessError):
        return None
    return np.array([*map(_point, done.stdout.split())])


def dot(skeleton: Skeleton, sizes: Points, captions: Points, gap: complex) -> Layout | None:
    """Gansner, Koutsofios, North and Vo's layers (1993). Loops get no route."""
    if (pygraphviz := _library()) is None:
        return None
    statements = [
        f"nodesep={gap.real / _INCH:.3f}",
        f"ranksep={gap.imag / _INCH:.3f}",
        "nslimit=8",
        'node [shape=box, fixedsize=true, label=""]',
        "edge [dir=none, headclip=false, tailclip=false]",
    ]
    for node, size in enumerate((sizes / _INCH).tolist()):
        statements.append(f"{node} [width={size.real:.3f}, height={size.imag:.3f}]")
    for edge, (a, b) in enumerate(skeleton.ends.reshape(-1, 2).tolist()):
        if a != b:
            statements.append(f"{a} -> {b} [id={edge}{_blank_label(captions[edge])}]")
    graph = pygraphviz.AGraph(string=f"digraph {{ {'; '.join(statements)} }}")
    graph.layout("dot")
    points = np.array([_point(node.attr["pos"]) for node in sorted(graph, key=int)])
    routes, spots = {}, {}
    for found in graph.edges():
        edge = int(found.attr["id"])
        if found.attr.get("pos"):  # It gives up on a few edges of a tangled graph.
            routes[edge] = route = np.array([*map(_point, found.attr["pos"].split())])
            route[[0, -1]] = points[skeleton.ends[2 * edge : 2 * edge + 2]]
        if found.attr.get("lp"):
            spots[edge] = _point(found.attr["lp"])
    return Layout(points, routes, spots)


def _blank_label(size: complex) -> str:
    box = f'width="{size.real + 8:.0f}" height="{size.imag:.0f}"'
    table = f'<table border="0" fixedsize="true" {box}><tr><td></td></tr></table>'
    return f", label=<{table}>" if size else ""
