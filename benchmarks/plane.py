"""Faces and duals of square grids."""

import networkx

import fgraph
from benchmarks.measuring import Result, seconds
from fgraph import planar


def rotations(side):
    def around(x, y):
        near = (x, y + 1), (x + 1, y), (x, y - 1), (x - 1, y)
        return [a * side + b for a, b in near if 0 <= a < side and 0 <= b < side]

    return {x * side + y: around(x, y) for x in range(side) for y in range(side)}


def grid(side):
    lists = rotations(side)
    halves = {pair: at for at, pair in enumerate((v, w) for v in lists for w in lists[v])}
    rows = [(v, None, [(halves[v, w], w, None, halves[w, v]) for w in lists[v]]) for v in lists]
    return fgraph.Graph.from_listing(rows)


def networkx_faces(side):
    embedding = networkx.PlanarEmbedding()
    embedding.set_data(rotations(side))

    def walk():
        seen = set()
        return [
            embedding.traverse_face(*half, seen) for half in embedding.edges if half not in seen
        ]

    return seconds(walk)


def times(side):
    g = grid(side)
    line = fgraph.dumps(g, "sparse6")
    works = {
        "`faces`, with their nodes,": lambda: [face.nodes for face in planar.faces(g)],
        "`dual`": lambda: planar.dual(g),
        "Reading sparse6": lambda: fgraph.loads(line),
    }
    return {name: seconds(work, repeat=5) for name, work in works.items()}


def run():
    base, tenfold = times(300), times(949)
    name = next(iter(base))
    yield Result(f"{name} of a 300 by 300 grid", base[name], "networkx", networkx_faces(300))
    for name, time in tenfold.items():
        yield Result(f"{name} of 949 by 949", time, "300 by 300", base[name])
