"""Reading everyday formats, two cores, and start-up. Each is a whole process."""

import sys
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

import networkx

from benchmarks.measuring import BIG, FGRAPH, Result, arcs, plantri, process


def reading(work, path, peer):
    def measured(code):
        return process(sys.executable, "-c", f"import os, sys; {code}; os._exit(0)", path)

    time, memory = measured("import fgraph; g = fgraph.read(sys.argv[1], directed=True)")
    their_time, their_memory = measured(f"import networkx as nx; g = nx.{peer}")
    yield Result(work, time, "networkx", their_time)
    yield Result("Its peak memory", memory, "networkx", their_memory, unit="B")


def run():
    with TemporaryDirectory() as folder:
        edges, graphml = Path(folder, "big.edgelist"), Path(folder, "mid.graphml")
        edges.write_text("".join(f"{v} {w} {weight}\n" for v, w, weight in arcs(BIG)))
        peer = "read_weighted_edgelist(sys.argv[1], create_using=nx.DiGraph)"
        yield from reading("An edge list of 1,000,000 weighted rows", edges, peer)
        g = networkx.DiGraph()
        g.add_weighted_edges_from(arcs(200_000))
        networkx.write_graphml(g, graphml)
        yield from reading("GraphML of 200,000 edges", graphml, "read_graphml(sys.argv[1])")

        source = plantri(folder, "15.pc", "15")
        for format in "msgpack", "g6":
            command = *FGRAPH, "convert", source, f"{folder}/out.{format}", "--jobs"
            turns = [[process(*command, jobs, repeat=1)[0] for jobs in "12"] for _ in range(3)]
            one, two = map(median, zip(*turns))
            yield Result(f"`plantri 15` to {format}, two jobs", two, "one job", one)

        importing, _ = process(sys.executable, "-c", "import networkx", repeat=15)
        helping, _ = process(*FGRAPH, "--help", repeat=15)
        yield Result("`fgraph --help`", helping, "importing networkx", importing)
