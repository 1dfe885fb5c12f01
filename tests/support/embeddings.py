"""Slow, plain versions of the planar ideas, written against the public look-ups alone."""

import io

import fgraph
from fgraph import Graph


def graphs_in(data, format=None, **options):
    return list(fgraph.read_all(io.BytesIO(data), format, **options))


def converted(data, to_format, **options):
    out = io.BytesIO()
    fgraph.convert(io.BytesIO(data), out, to_format=to_format, **options)
    return out.getvalue()


def from_rotations(rotations):
    """The graph whose nodes list these edge numbers clockwise."""
    places = {}
    for node, edges in enumerate(rotations):
        for edge in edges:
            places.setdefault(edge, []).append(node)
    seen, rows = set(), []
    for node, edges in enumerate(rotations):
        entries = []
        for edge in edges:
            side = int(edge in seen)
            seen.add(edge)
            entries.append((2 * edge + side, places[edge][1 - side], None, 2 * edge + 1 - side))
        rows.append((node, None, entries))
    return Graph.from_listing(rows)


def small_edge_codes(data):
    data = data.removeprefix(b">>edge_code<<")
    while data:
        yield from_rotations(data[1 : 1 + data[0]].split(b"\xff"))
        data = data[1 + data[0] :]


def shape(g, mirror=False):
    """Equal for two graphs just when their embeddings are isomorphic."""
    halves = [half for node in g for half in g.half_edges(node)]
    inverse = {half: g.inverse(half) for half in halves}
    turns = [g.next_edge, g.prev_edge][: 1 + mirror]

    def codes(turn):
        onward, best = {half: turn(half) for half in halves}, {}
        for start in halves:
            number, order = {start: 0}, [start]
            for half in order:
                for other in onward[half], inverse[half]:
                    if number.setdefault(other, len(order)) == len(order):
                        order.append(other)
            code = tuple((number[onward[h]], number[inverse[h]]) for h in order)
            best[min(order)] = min(best.get(min(order), code), code)
        return g.order, tuple(sorted(best.values()))

    return min(map(codes, turns))


def face_sizes(g):
    left = {half for node in g for half in g.half_edges(node)}
    sizes = []
    while left:
        half = left.pop()
        sizes.append(1)
        while (half := g.next_edge(g.inverse(half))) in left:
            left.remove(half)
            sizes[-1] += 1
    return sorted(sizes)


def euler_genus(g):
    left, components = set(g), 0
    while left:
        components += 1
        reached = [left.pop()]
        for node in reached:
            found = left.intersection(g.neighbors(node))
            left -= found
            reached += found
    faces = len(face_sizes(g)) + sum(g.degree(node) == 0 for node in g)
    return (2 * components - g.order + g.size - faces) // 2


def grow_plane(rng, steps):
    """A random plane multigraph with loops, whose numbers and starting points follow no rule."""
    g, _ = Graph().add_node()
    for _ in range(steps):
        node = rng.choice(list(g))
        corner = other = rng.choice(g.half_edges(node) or [None])
        if rng.random() < 0.35 or corner is None:
            g, leaf = g.add_node()
            g, _ = g.add_edge(node, leaf, after=corner)
            continue
        for _ in range(rng.randrange(5)):
            other = g.inverse(g.next_edge(other))
        g, _ = g.add_edge(node, g.source(other), after=corner, inverse_after=other)
    numbers = {edge: n for n, edge in enumerate(g.edges())}
    rotations = [[numbers[min(h, g.inverse(h))] for h in g.half_edges(node)] for node in g]
    rng.shuffle(rotations)
    turned = [(r, rng.randrange(len(r) or 1)) for r in rotations]
    return from_rotations([r[at:] + r[:at] for r, at in turned])
