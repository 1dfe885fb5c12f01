"""The versioned store, with every commit synced to disk."""

import csv
import os
import pickle
import random
import subprocess
import sys
import time
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

import networkx

from benchmarks.measuring import BIG, SMALL, Result, arcs, process, seconds
from fgraph import Graph, Store

COMMITS = 200


def commit_arcs(store, g, count):
    """Commit one new arc at a time. Returns the last graph and the median time."""
    rng, times = random.Random(count), []
    for _ in range(count):
        g = g.keyed().add_arc(rng.randrange(g.order), rng.randrange(g.order), rng.random()).graph
        start = time.perf_counter()
        store.commit(g, "Add an arc")
        times.append(time.perf_counter() - start)
    return g, median(times)


def cold(path, work):
    """The time of a call on a store that was just opened, so has nothing in memory."""

    def call():
        with Store(path) as store:
            return work(store)

    return seconds(call, repeat=15)


def history(path, size):
    g = Graph.from_edges(arcs(size), nodes=range(size // 5), directed=True)
    with Store(path) as store:
        store.commit(g, "Start")
    first = os.path.getsize(path)
    with Store(path) as store:
        _, commit = commit_arcs(store, g, COMMITS)
    growth = (os.path.getsize(path) - first) / COMMITS
    return first, growth, commit, cold(path, lambda store: store.diff("main~1", "main"))


def git_commit(folder):
    def git(*arguments):
        settings = ["user.name=x", "user.email=x@example.org", "core.fsync=committed"]
        options = [word for setting in settings for word in ("-c", setting)]
        subprocess.run(["git", "-C", folder, *options, *arguments], check=True, capture_output=True)

    def append(rows):
        with open(folder / "edges.csv", "a", newline="") as file:
            csv.writer(file).writerows(rows)

    folder.mkdir()
    append(arcs(BIG))
    for arguments in ["init"], ["add", "."], ["commit", "-m", "Start"]:
        git(*arguments)
    return seconds(lambda: (append([(1, 2, 0.5)]), git("commit", "-am", "Add an arc")))


def by_length(path):
    """Commit, checkout and log at 1,000 commits and at 10,000, on a graph of steady size."""
    g = Graph.from_edges(arcs(SMALL), directed=True)
    rng, edges = random.Random(1), list(g.edges())
    for count in 1000, 9000:
        with Store(path) as store:
            times = []
            for _ in range(count):
                g = g.set_label(rng.choice(edges), rng.random())
                start = time.perf_counter()
                store.commit(g, "Change a label")
                times.append(time.perf_counter() - start)
        yield (
            median(times[-300:]),
            cold(path, Store.checkout),
            cold(path, lambda s: s.log(limit=10)),
        )


def run():
    with TemporaryDirectory() as name:
        folder = Path(name)
        first, growth, commit, diff = history(folder / "big", BIG)
        _, small_growth, small_commit, small_diff = history(folder / "small", SMALL)
        yield Result("Commit of one arc on big", commit, "git", git_commit(folder / "git"))
        yield Result("That commit", commit, "small", small_commit)
        yield Result("`diff` of neighbours, freshly opened", diff, "small", small_diff)
        yield Result("File growth per commit", growth, "small", small_growth, unit="B")

        peer = networkx.DiGraph()
        peer.add_weighted_edges_from(arcs(BIG))
        size = (folder / "pickle").write_bytes(pickle.dumps(peer))
        yield Result("First commit of big", first, "networkx pickle", size, unit="B")
        ours = "import fgraph, os, sys; g = fgraph.Store(sys.argv[1]).checkout(); os._exit(0)"
        theirs = "import pickle, os, sys; g = pickle.load(open(sys.argv[1], 'rb')); os._exit(0)"
        checkout, _ = process(sys.executable, "-c", ours, folder / "big")
        unpickle, _ = process(sys.executable, "-c", theirs, folder / "pickle")
        yield Result("Checkout of big in a new process", checkout, "unpickling", unpickle)
        del peer

        for work, short, long in zip(
            ["Commit", "Checkout", "`log -n 10`"], *by_length(folder / "long")
        ):
            yield Result(f"{work} at 10,000 commits", long, "at 1,000", short)
