"""Reading our SVG back as geometry, with none of the code that wrote it."""

import re
from itertools import combinations, pairwise
from xml.etree import ElementTree

import numpy as np


def parts(svg, tag):
    return ElementTree.fromstring(svg).findall(f".//{{*}}{tag}")


def texts(svg):
    return [element.text for element in parts(svg, "text")]


def boxes(svg):
    """Each node's middle and size, in order. y is upward."""
    found = []
    for shape in ElementTree.fromstring(svg).iterfind(".//*[@stroke]"):
        if shape.get("r"):
            x, y, r = (float(shape.get(name)) for name in ("cx", "cy", "r"))
            found.append((complex(x, -y), 2 * r * (1 + 1j)))
        elif shape.get("width"):
            x, y, w, h = (float(shape.get(name)) for name in ("x", "y", "width", "height"))
            found.append((complex(x + w / 2, -y - h / 2), complex(w, h)))
    return found


def centers(svg):
    return np.array([at for at, _ in boxes(svg)])


def lines(svg):
    """Each edge as points along it."""
    found = []
    for path in parts(svg, "path"):
        pairs = re.findall(r"(-?[\d.]+),(-?[\d.]+)", path.get("d"))
        points = [complex(float(x), -float(y)) for x, y in pairs]
        if "C" in path.get("d"):
            curves = zip(points[::3], points[1::3], points[2::3], points[3::3])
            points[1:] = [
                (1 - t) ** 3 * a + 3 * t * (1 - t) ** 2 * b + 3 * t**2 * (1 - t) * c + t**3 * d
                for a, b, c, d in curves
                for t in (0.25, 0.5, 0.75, 1)
            ]
        found.append(points)
    return found


def crossings(svg):
    def side(p, q, r):
        return ((q - p).conjugate() * (r - p)).imag

    def cross(a, b, c, d):
        return side(a, b, c) * side(a, b, d) < -1e-9 and side(c, d, a) * side(c, d, b) < -1e-9

    return sum(
        any(cross(*s, *t) for s in pairwise(one) for t in pairwise(other))
        for one, other in combinations(lines(svg), 2)
    )


def gaps(points):
    """From each point to the nearest other."""
    return np.array([np.partition(abs(points - point), 1)[1] for point in points])


def overlaps(svg):
    """How many pairs of nodes overlap."""
    at, size = (np.array(column) for column in zip(*boxes(svg)))
    if not any(rect.get("stroke") for rect in parts(svg, "rect")):
        return int((gaps(at) < size.real).sum())
    apart, room = 2 * (at[:, None] - at), size[:, None] + size
    return int(((abs(apart.real) < room.real) & (abs(apart.imag) < room.imag)).sum() - len(at))
