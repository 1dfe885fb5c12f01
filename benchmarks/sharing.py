"""Lazy versions, merges and pushes, beside a smaller graph and a shorter history."""

import random
import sys
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from benchmarks.measuring import BIG, SMALL, Result, arcs, process, seconds
from benchmarks.steps import compared, give_origin
from fgraph import Graph, Store


def filled(path, size, commits=1):
    with Store(path) as store:
        store.commit(Graph.from_edges(arcs(size), nodes=range(size // 5), directed=True), "Start")
    rng = random.Random(2)
    with Store(path) as store:
        k = store.checkout().keyed()
        for _ in range(commits - 1):
            k = k.add_arc(rng.randrange(k.order), rng.randrange(k.order), rng.random())
            store.commit(k, "Add an arc")
    give_origin(path)
    return path


def cloning(work, path):
    def clone():
        with TemporaryDirectory() as folder:
            Store.clone(path, Path(folder, "clone")).close()

    turns = [(seconds(clone, 1), seconds(lambda: Store(path).checkout(), 1)) for _ in range(5)]
    ours, checkout = map(median, zip(*turns))
    return Result(work, ours, "its checkout", checkout)


def run():
    with TemporaryDirectory() as name:
        folder = Path(name)
        big, small = filled(folder / "big", BIG), filled(folder / "small", SMALL)
        for work, ours, other in compared(big, small):
            yield Result(f"{work}, big", ours, "small", other)
        yield cloning("Clone of big", big)
        with Store(big) as store:
            store.gc()
        yield cloning("The same after `gc`", big)

        long, short = filled(folder / "long", SMALL, 10_000), filled(folder / "short", SMALL, 1000)
        for work, ours, other in compared(long, short):
            yield Result(f"{work}, at 10,000 commits", ours, "at 1,000", other)

        huge = filled(folder / "huge", 10 * BIG)
        peak, less = (
            process(sys.executable, "-m", "benchmarks.steps", x)[1] for x in (huge, small)
        )
        yield Result("All four on 10,000,000 arcs, peak", peak, "small", less, unit="B")
