"""Editing with every version kept, and loading in bulk."""

import random
from functools import partial

import networkx
import numpy as np
import rustworkx

from benchmarks.measuring import BIG, SMALL, Result, allocated, arcs, per_call, seconds
from fgraph import Graph, to_networkx

VERSIONS = 10_000


def history(g, edit, arguments):
    versions = [g]
    for argument in arguments:
        versions.append(edit(versions[-1], argument))
    return versions


def edits_of(g):
    """For each kind of edit, a function that makes many versions, and how many."""
    rng, nodes, edges = random.Random(2), list(g), list(g.edges())
    pairs = [(rng.choice(nodes), rng.choice(nodes)) for _ in range(VERSIONS)]
    edges, nodes = rng.sample(edges, 5000), [rng.choice(nodes) for _ in range(5000)]
    plans = {
        "add_arc": (lambda g, pair: g.add_arc(*pair, 0.5)[0], pairs),
        "set_label": (lambda g, edge: g.set_label(edge, 0.5), edges),
        "remove_edge": (Graph.remove_edge, edges),
        "pop": (lambda _, node: g.pop(node)[1], nodes),  # Each from g, or small would run out.
    }
    return {name: (partial(history, g, *plan), len(plan[1])) for name, plan in plans.items()}


def at_a_hub(degree):
    """Seconds to add, and to remove, an edge at a node of this degree in graphs of one size."""
    g = Graph.from_edges((leaf // degree, ~leaf) for leaf in range(100_000))
    hub, leaf = g.node(0), g.node(~5)
    middle = g.half_edges(hub)[degree // 2]
    works = lambda: g.add_edge(hub, leaf, after=middle), lambda: g.remove_edge(middle)
    return [seconds(lambda work=work: [work() for _ in range(2000)]) / 2000 for work in works]


def between_hubs(degree):
    """Seconds for the first `has_edge` between two such nodes, and for one after each edit."""
    spokes = [(hub, ~leaf) for hub in (0, 1) for leaf in range(degree)]
    k = Graph.from_edges(spokes).keyed()
    first = seconds(partial(k.has_edge, 0, 1), repeat=1)
    versions = history(k, lambda k, leaf: k.remove_edge(0, ~leaf), range(1000))
    return first, seconds(lambda: [k.has_edge(0, 1) for k in versions], repeat=1) / len(versions)


def hash_after_edit(g):
    hash(g)
    edges = random.Random(3).sample(list(g.edges()), 500)
    return per_call(lambda: [hash(g.remove_edge(edge)) for edge in edges])[0] / len(edges)


def load_rustworkx(edges):
    g = rustworkx.PyDiGraph()
    g.add_nodes_from(range(BIG // 5))
    g.add_edges_from(edges)
    return g


def rustworkx_edit(g):
    def edit(g, _):
        g = g.copy()
        g.add_edge(1, 2, 0.5)
        return g

    return seconds(lambda: history(g, edit, range(30))) / 30


def run():
    edges = arcs(BIG)
    load = partial(Graph.from_edges, edges, nodes=range(BIG // 5), directed=True)

    def load_networkx(kind=networkx.DiGraph):
        g = kind()
        g.add_nodes_from(range(BIG // 5))
        g.add_weighted_edges_from(edges)
        return g

    ours, building = seconds(load), seconds(load_networkx)
    rust = seconds(partial(load_rustworkx, edges))
    yield Result("`from_edges` of big", ours, "rustworkx", rust)
    yield Result("`from_edges` of big", ours, "networkx", building)
    rows = np.array(edges, [("source", int), ("target", int), ("weight", float)])
    ours = seconds(partial(Graph.from_edges, rows, nodes=range(BIG // 5), directed=True))
    yield Result(
        "The same from a numpy array with three fields", ours, "rustworkx, from the list", rust
    )
    pairs = [edge[:2] for edge in edges]
    ours = seconds(partial(Graph.from_edges, np.array(pairs), directed=True))
    theirs = seconds(lambda: rustworkx.PyDiGraph().extend_from_edge_list(pairs))
    yield Result("From an array of the ends alone", ours, "rustworkx, from a list", theirs)
    rows = pairs = None
    for what, ours, theirs in zip(["held", "peak"], allocated(load), allocated(load_networkx)):
        yield Result(f"Its memory, {what}", ours, "networkx", theirs, unit="B")

    copying = rustworkx_edit(load_rustworkx(edges))
    graphs = load(), Graph.from_edges(arcs(SMALL), directed=True)
    ours = seconds(partial(to_networkx, graphs[0]))  # Some of its arcs are parallel.
    multi = seconds(partial(load_networkx, networkx.MultiDiGraph))
    yield Result("`to_networkx` of big", ours, "networkx building it", multi)

    big, small = map(edits_of, graphs)
    for name, (work, count) in big.items():
        ours = seconds(work) / count
        if name == "add_arc":
            yield Result("`add_arc` on big, versions kept", ours, "rustworkx", copying)
            held, less = (allocated(each)[0] / count for each in (work, small[name][0]))
            yield Result("Memory per kept version", held, "small", less, unit="B")
        yield Result(f"`{name}` on big", ours, "small", seconds(small[name][0]) / count)
    for verb, hub, plain in zip(["Adding", "Removing"], at_a_hub(100_000), at_a_hub(10)):
        yield Result(f"{verb} an edge at degree 100,000", hub, "degree 10", plain)
    first, later = between_hubs(20_000)
    work = "The first `has_edge` between hubs of degree 20,000, which lists one"
    yield Result(work, first, "a later call", later)
    large, little = map(hash_after_edit, graphs)
    yield Result("`remove_edge` and `hash` on big", large, "small", little)
