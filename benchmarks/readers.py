"""Each text reader beside networkx's, and on ten times the input."""

import json
import random
import sys
import warnings
from pathlib import Path
from tempfile import TemporaryDirectory

import networkx as nx
import scipy.io

import fgraph
from benchmarks.measuring import Result, process, seconds

EDGES, FEW = 200_000, 2000
FORMATS = [
    *["csv", "edgelist", "adjlist", "pajek", "matrix_market", "dimacs", "metis", "sif", "parquet"],
    *["graphml", "gexf", "gml", "json", "cytoscape", "dot"],
]


def through_json(to_data, from_data):
    return (
        lambda G, path: path.write_text(json.dumps(to_data(G))),
        lambda path: from_data(json.loads(path.read_text())),
    )


PEERS = {
    "edgelist": (nx.write_weighted_edgelist, nx.read_weighted_edgelist),
    "edgelist of dicts": (nx.write_edgelist, nx.read_edgelist),
    "adjlist": (nx.write_adjlist, nx.read_adjlist),
    "pajek": (nx.write_pajek, nx.read_pajek),
    "matrix_market": (
        lambda G, path: scipy.io.mmwrite(
            path.open("wb"), nx.to_scipy_sparse_array(G), symmetry="symmetric"
        ),
        lambda path: nx.from_scipy_sparse_array(scipy.io.mmread(path.open("rb"))),
    ),
    "graphml": (nx.write_graphml, nx.read_graphml),
    "gexf": (nx.write_gexf, nx.read_gexf),
    "gml": (nx.write_gml, nx.read_gml),
    "json": through_json(nx.node_link_data, nx.node_link_graph),
    "cytoscape": through_json(nx.cytoscape_data, nx.cytoscape_graph),
    "dot": (nx.nx_pydot.write_dot, nx.nx_pydot.read_dot),
}


def weighted_edges(count):
    """Of a simple graph with five edges to a node."""
    rng, pairs = random.Random(1), set()
    while len(pairs) < count:
        pairs.add(tuple(sorted(rng.sample(range(1, count // 5 + 1), 2))))
    return [(str(v), str(w), {"weight": rng.random()}) for v, w in sorted(pairs)]


def beside_networkx(name, count, path):
    write, read = PEERS[name]
    write(nx.Graph(weighted_edges(count)), path)
    format, repeat = name.split()[0], 15 if count == FEW and name != "dot" else 3
    assert fgraph.read(path, format).size == count
    ours, theirs = (
        seconds(lambda: fgraph.read(path, format), repeat),
        seconds(lambda: read(path), repeat),
    )
    return Result(f"{name}, {count:,} edges", ours, "networkx", theirs)


def write_all(count, folder):
    edges = [(v, w, {"weight": 1 + int(999 * x["weight"])}) for v, w, x in weighted_edges(count)]
    g = fgraph.Graph.from_edges(edges, nodes=map(str, range(1, count // 5 + 1)))
    for format in FORMATS:
        with warnings.catch_warnings(action="ignore"):
            fgraph.write(g, Path(folder, f"{count}-{format}"), format, lossy=True)


def alone(path, format):
    """The time of the call, and the peak memory of a process that does nothing else."""
    code = "import fgraph, sys; fgraph.read(*sys.argv[1:])"
    _, peak = process(sys.executable, "-c", code, path, format, repeat=1)
    return seconds(lambda: fgraph.read(path, format)), peak


def run():
    with TemporaryDirectory() as folder:
        for name in PEERS:
            for count in [FEW] if name == "dot" else [FEW, EDGES]:  # pydot would take hours.
                yield beside_networkx(name, count, Path(folder, "theirs"))
        for count in EDGES, 10 * EDGES:
            write_all(count, folder)
        for format in FORMATS:
            (time, peak), (more_time, more) = (
                alone(Path(folder, f"{count}-{format}"), format) for count in (EDGES, 10 * EDGES)
            )
            work = f"{format}, 2,000,000 edges, at a peak of {(more - peak) // (9 * EDGES)} B each"
            yield Result(work, more_time, "a tenth", time)
