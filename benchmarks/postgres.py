"""A store on a PostgreSQL server, beside the same store in a file. Both sync every commit."""

import random
import time
from collections import defaultdict
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from benchmarks.measuring import BIG, SMALL, Result
from benchmarks.sharing import filled
from fgraph import Store
from tests.support.postgres import Server

COMMITS, PULLED, TURNS = 1000, 10, 15


def add_arc(store, rng):
    def edit(g):
        return g.keyed().add_arc(rng.randrange(g.order), rng.randrange(g.order), rng.random())

    store.update(edit, "Add an arc", lazy=True)


def steps(place, origin, rng, collects):
    """Yield the name and the time of each step. Each is the first on its `Store`."""

    def timed(work):
        with Store(place) as store:
            start = time.perf_counter()
            work(store)
            return time.perf_counter() - start

    start = time.perf_counter()
    Store(place).close()
    yield "Opening and closing", time.perf_counter() - start
    yield f"Pull of {PULLED} commits", timed(lambda store: store.pull(origin))
    yield (
        "Lazy checkout, and a key's edges",
        timed(lambda store: store.checkout(lazy=True).keyed().neighbors(rng.randrange(1000))),
    )
    yield "`blame`", timed(lambda store: store.blame(rng.randrange(1000)))

    with Store(place) as store:
        store.branch("scrap")
        k, times = store.checkout("scrap", lazy=True).keyed(), []
        for _ in range(10):
            k = k.add_arc(rng.randrange(k.order), rng.randrange(k.order), rng.random())
            start = time.perf_counter()
            store.commit(k, "Add an arc", branch="scrap")
            times.append(time.perf_counter() - start)
        store.delete_branch("scrap")
    yield "Commit of one arc", median(times)
    if collects:
        yield "`gc`", timed(Store.gc)


def compared(server, folder, size):
    """The two stores and their origins get the same work, and take turns against drift."""
    start = filled(folder / "start", size, COMMITS)
    pairs = (server.url(), server.url()), (folder / "clone", folder / "origin")
    for place in *pairs[0], *pairs[1]:
        Store.clone(start, place).close()
    times = defaultdict(lambda: ([], []))
    for turn in range(TURNS):
        for side, (place, origin) in enumerate(pairs):
            rng = random.Random(turn)
            with Store(origin) as store:
                for _ in range(PULLED):
                    add_arc(store, rng)
            for name, seconds in steps(place, origin, rng, collects=turn >= TURNS - 3):
                times[name][side].append(seconds)
    return {name: map(median, sides) for name, sides in times.items()}


def run():
    server = Server(syncs=True)
    try:
        for label, size in ("small", SMALL), ("big", BIG):
            with TemporaryDirectory() as name:
                for work, (ours, other) in compared(server, Path(name), size).items():
                    yield Result(f"{work}, {label}", ours, "in a file", other)
    finally:
        server.remove()
