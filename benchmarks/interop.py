"""networkx's algorithms on a view, beside the same on a real networkx graph."""

import random
import sys
from functools import partial
from itertools import cycle

import networkx as nx
import pandas

import fgraph
from benchmarks.measuring import BIG, SMALL, Result, arcs, per_call, process, seconds
from fgraph import Graph, as_networkx

ALGORITHMS = {
    "BFS": lambda G: nx.single_source_shortest_path_length(G, 0),
    "Dijkstra": lambda G: nx.single_source_dijkstra_path_length(G, 0),
    "PageRank": nx.pagerank,
    "Clustering": nx.clustering,
}


def first_read(work, real, repeat):
    """Each run is on a graph of which nothing has been read."""
    fresh = iter([fgraph.from_networkx(real) for _ in range(repeat)])
    return seconds(lambda: work(as_networkx(next(fresh))), repeat)


def algorithms(name, order, size):
    real, rng = nx.gnm_random_graph(order, size, seed=1), random.Random(1)
    nx.set_edge_attributes(real, {edge: rng.random() for edge in real.edges}, "weight")
    k, edges = fgraph.from_networkx(real).keyed(), cycle(list(real.edges))
    for title, work in ALGORITHMS.items():
        work(as_networkx(k))
        theirs, again, edited = per_call(
            lambda work=work: work(real),
            lambda work=work: work(as_networkx(k)),
            lambda work=work: work(as_networkx(k.remove_edge(*next(edges)))),
        )
        first, cold = first_read(work, real, 9), seconds(lambda work=work: work(real), 9)
        yield Result(f"{title}, {name}, first view", first, "networkx", cold)
        yield Result(f"{title}, {name}, after an edit", edited, "networkx", theirs)
        yield Result(f"{title}, {name}, again", again, "networkx", theirs)


def run():
    yield from algorithms("small", 40, 100)
    yield from algorithms("medium", 5000, 25_000)

    def near(k):
        return nx.single_source_shortest_path_length(k.add_arc(0, 1), 0, cutoff=2)

    big, small = (Graph.from_edges(arcs(size), directed=True).keyed() for size in (BIG, SMALL))
    for title, work in [
        ("An edit and `as_networkx`", lambda k: as_networkx(k.add_arc(0, 1))),
        ("An edit and a search of two steps", near),
        ("An edit and `content`", lambda k: k.add_arc(0, 1).content()),
    ]:
        work(big), work(small)
        large, little = per_call(partial(work, big), partial(work, small))
        yield Result(f"{title}, 1,000,000 arcs", large, "10,000", little)

    frame = pandas.DataFrame(arcs(200_000), columns=["source", "target", "weight"])
    ours = seconds(lambda: fgraph.from_dataframe(frame, directed=True))
    theirs = seconds(
        lambda: nx.from_pandas_edgelist(frame, edge_attr=True, create_using=nx.DiGraph)
    )
    yield Result("`from_dataframe`, 200,000 rows", ours, "networkx", theirs)
    g = fgraph.from_dataframe(frame, directed=True)
    real = fgraph.to_networkx(g)
    for title, ours, theirs in [
        ("to_dataframe", fgraph.to_dataframe, nx.to_pandas_edgelist),
        ("to_scipy", fgraph.to_scipy, nx.to_scipy_sparse_array),
    ]:
        times = seconds(lambda work=ours: work(g)), seconds(lambda work=theirs: work(real))
        yield Result(f"`{title}`", times[0], "networkx", times[1])

    hidden = "import importlib.metadata as m; e = m.entry_points\n"
    hidden += "m.entry_points = lambda **o: [x for x in e(**o) if x.name != NAME]\nimport networkx"
    turns = [
        [
            process(sys.executable, "-c", f"NAME = {n!r}\n{hidden}", repeat=3)[0]
            for n in ("", "fgraph")
        ]
        for _ in range(5)
    ]
    present, absent = map(min, zip(*turns))
    yield Result("`import networkx` with our backend", present, "without", absent)
