"""Tables of edges: a large one beside igraph's reader, and a small one beside networkx's."""

import sys
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

import igraph
import networkx as nx
import pandas
import polars

import fgraph
from benchmarks.measuring import BIG, FGRAPH, Result, arcs, per_call, process, seconds


def in_turns(ours, theirs):
    turns = [(seconds(ours, 1), seconds(theirs, 1)) for _ in range(5)]
    return map(median, zip(*turns))


def large(folder):
    rows = [(f"n{v}", f"n{w}", f"{weight:.6f}") for v, w, weight in arcs(BIG)]
    table, ncol = Path(folder, "edges.csv"), Path(folder, "edges.ncol")
    table.write_text("source,target,weight\n" + "".join(f"{a},{b},{x}\n" for a, b, x in rows))
    ncol.write_text("".join(f"{a} {b} {x}\n" for a, b, x in rows))
    del rows

    def peer():
        return igraph.Graph.Read_Ncol(str(ncol), directed=True)

    ours, theirs = in_turns(lambda: fgraph.read(table, directed=True), peer)
    yield Result("CSV of 1,000,000 weighted arcs with text keys", ours, "`Read_Ncol`", theirs)
    for library in polars, pandas:
        frame = library.read_csv(table)
        ours, theirs = in_turns(lambda f=frame: fgraph.from_dataframe(f, directed=True), peer)
        work = f"`from_dataframe` of the same, from {library.__name__}"
        yield Result(work, ours, "`Read_Ncol`", theirs)

    commit = *FGRAPH, "store", "commit", Path(folder, "db"), table, "-m", "Survey", "--directed"
    read = (
        sys.executable,
        "-c",
        "import fgraph, sys; fgraph.read(sys.argv[1], directed=True)",
        table,
    )
    process(*commit, repeat=1)
    turns = []
    for _ in range(3):
        table.write_text(table.read_text().replace(",0.", ",1.", 1))
        turns.append([process(*command, repeat=1)[0] for command in (commit, read)])
    ours, theirs = map(median, zip(*turns))
    yield Result("`store commit` of that file with one row changed", ours, "reading it", theirs)


def small(folder):
    path = Path(folder, "small.edgelist")
    path.write_text("".join(f"{v} {w} {weight}\n" for v, w, weight in arcs(2000)))
    ours, theirs = per_call(lambda: fgraph.read(path), lambda: nx.read_weighted_edgelist(path))
    yield Result("An edge list of 2,000 weighted rows", ours, "networkx", theirs)


def starting(folder):
    importing = sys.executable, "-c", "import numpy, click"
    for name, text in ("tiny.csv", "source,target\na,b\nb,c\n"), ("tiny.g6", "DQc\n"):
        Path(folder, name).write_text(text)
        commands = (*FGRAPH, "info", Path(folder, name)), importing
        turns = [[process(*command, repeat=1)[0] for command in commands] for _ in range(21)]
        ours, theirs = map(median, zip(*turns))
        yield Result(f"`fgraph info {name}`", ours, "importing numpy and click", theirs)


def run():
    with TemporaryDirectory() as folder:
        for group in starting, small, large:
            yield from group(folder)
