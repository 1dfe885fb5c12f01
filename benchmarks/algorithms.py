"""Algorithms on big, beside networkx and rustworkx, and the algebra at two sizes."""

import random
from functools import partial
from itertools import islice

import igraph
import networkx
import rustworkx

from benchmarks.measuring import BIG, SMALL, Result, allocated, arcs, seconds
from fgraph import Graph, algebra, algorithms
from fgraph.algorithms.semirings import LEAST_WEIGHT

OURS = {
    "Dijkstra": lambda k: algorithms.best_paths(k, 0),
    "BFS": lambda k: list(algorithms.bfs(k, 0)),
    "Strong components": algorithms.strong_components,
}
NETWORKX = [
    lambda g: networkx.single_source_dijkstra_path_length(g, 0),
    lambda g: list(networkx.bfs_edges(g, 0)),
    lambda g: list(networkx.strongly_connected_components(g)),
]
RUSTWORKX = [
    lambda g: rustworkx.dijkstra_shortest_path_lengths(g, 0, float),
    lambda g: rustworkx.bfs_successors(g, 0),
    rustworkx.strongly_connected_components,
]


def keyed(size):
    return Graph.from_edges(arcs(size), nodes=range(size // 5), directed=True).keyed()


def in_networkx(size):
    g = networkx.DiGraph()
    g.add_nodes_from(range(size // 5))
    g.add_weighted_edges_from(arcs(size))
    return g


def in_rustworkx(size):
    g = rustworkx.PyDiGraph()
    g.add_nodes_from(range(size // 5))
    g.add_edges_from(arcs(size))
    return g


def timed(works, g):
    return [seconds(partial(work, g)) for work in works]


def local_search(k):
    return (
        seconds(lambda: [list(islice(algorithms.bfs(k.add_arc(0, n), 0), 100)) for n in range(200)])
        / 200
    )


def clique(order):
    x = algebra.clique(range(order))
    assert (x.order, x.size, x.has_edge(1, order - 1)) == (order, order * (order - 1) // 2, True)


def overlapping(order):
    x = algebra.clique(range(order)) + algebra.path(range(order, -1, -1))
    assert x.size == order * (order + 1) // 2


def two_cliques(order):
    halves = range(order // 2), range(order // 2, order)
    parts = [*map(algebra.clique, halves), algebra.biclique(*halves)]
    assert algebra.clique(range(order)) == algebra.overlays(parts)


def two_undirected(order):
    spellings = range(order), random.Random(1).sample(range(order), order)
    a, b = (algebra.Undirected(algebra.clique(each)) for each in spellings)
    assert a == b


def run():
    python, rust = timed(NETWORKX, in_networkx(BIG)), timed(RUSTWORKX, in_rustworkx(BIG))
    big = keyed(BIG)
    for (name, work), theirs, limit in zip(OURS.items(), python, rust):
        first = seconds(lambda work=work: work(big.add_arc(1, 2, 0.5)))
        yield Result(f"{name}, first call on a version", first, "networkx", theirs)
        yield Result(f"{name}, first call on a version", first, "rustworkx", limit)
        work(big)
        second = seconds(partial(work, big))
        yield Result(f"{name}, second call", second, "rustworkx", limit)
    yield Result(
        "An edit, then a search of 100 nodes",
        local_search(big),
        "small",
        local_search(keyed(SMALL)),
    )

    k, g = keyed(5000), in_networkx(5000)
    for name, semiring, weight in ("", None, None), (", weighted", LEAST_WEIGHT, "weight"):
        ours = seconds(partial(algorithms.betweenness, k, semiring))
        theirs = seconds(partial(networkx.betweenness_centrality, g, weight=weight), repeat=1)
        yield Result(f"`betweenness` on 1,000 nodes{name}", ours, "networkx", theirs)
        peer = igraph.Graph.from_networkx(g)
        theirs = seconds(partial(peer.betweenness, weights=weight))
        yield Result(f"`betweenness` on 1,000 nodes{name}", ours, "igraph", theirs)

    for kind, spellings in ("a clique", two_cliques), ("an undirected clique", two_undirected):
        more, less = (seconds(partial(spellings, order)) for order in (8000, 2000))
        yield Result(f"`==` on two spellings of {kind} of 8,000", more, "2,000", less)

    large, tenth = partial(clique, 1_000_000), partial(clique, 100_000)
    work = "A clique of a million: build, `order`, `size`, `has_edge`"
    yield Result(work, seconds(large, repeat=1), "a tenth", seconds(tenth))
    yield Result("Its peak memory", allocated(large)[1], "a tenth", allocated(tenth)[1], unit="B")
    large, tenth = (seconds(partial(overlapping, order)) for order in (100_000, 10_000))
    work = "`size` of a clique and a path on the same 100,000 vertices"
    yield Result(work, large, "a tenth", tenth)
