"""A table's history beside git's: 100,000 rows, and 50 commits that each change 100 at random."""

import random
import subprocess
import sys
import time
from itertools import permutations
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from benchmarks.measuring import FGRAPH, Result, process
from fgraph import Graph, Store

KINDS = "road", "rail", "ferry", "path"


def fields(rng):
    return f"{rng.randrange(1, 5000) / 10},{rng.choice(KINDS)},{rng.randrange(1950, 2026)}"


def crossed_merges(path):
    """Time a merge in rounds 5 and 50. Each branch edits an edge, and merges the other two."""
    names, medians = ["main", "b", "c"], []
    with Store(path) as store:
        store.commit(Graph.from_edges((n, n + 1, 0) for n in range(10)), "Start")
        store.branch("b"), store.branch("c")
        for turn in range(1, 51):
            for at, name in enumerate(names):
                edited = store.checkout(name).keyed().set_edge_label(at, at + 1, turn)
                store.commit(edited, "Edit", branch=name)
            heads, times = store.branches(), []
            for into, other in permutations(names, 2):
                start = time.perf_counter()
                store.merge(heads[other], into=into)
                times.append(time.perf_counter() - start)
            medians.append(median(times))
    return medians[4], medians[-1]


def run():
    rng = random.Random(1)
    pairs = {(rng.randrange(20_000), rng.randrange(20_000)): None for _ in range(100_000)}
    rows = [[f"n{a},n{b}", fields(rng)] for a, b in pairs]
    with TemporaryDirectory() as name:
        table, db = Path(name, "edges.csv"), Path(name, "history.fgdb")
        git = ["git", "-C", name, "-c", "user.name=x", "-c", "user.email=x@example.org"]

        def save(changes):
            for row in rng.sample(rows, changes):
                row[1] = fields(rng)
            table.write_text(
                "source,target,km,kind,year\n" + "".join(f"{a},{b}\n" for a, b in rows)
            )

        def call(*arguments):
            subprocess.run([*git, *arguments], check=True, capture_output=True)

        call("init")
        with Store(db) as store:
            for changes in [0] + [100] * 50:
                save(changes)
                store.snapshot(table, "Survey", directed=True)
                call("add", table)
                call("commit", "-m", "Survey")
            store.gc()
        call("gc", "--aggressive")  # A plain one leaves twice as much.
        packed = sum(path.stat().st_size for path in Path(name).glob(".git/objects/pack/*"))
        yield Result("Its size after `gc`", db.stat().st_size, "git's pack", packed, unit="B")

        ours, _ = process(*FGRAPH, "store", "log", db, "--key", "n77")
        theirs, _ = process(*git, "log", "-G", "(^|,)n77,")
        yield Result("`store log --key`", ours, "`git log -G`", theirs)

        turns, read = [], "import fgraph, sys; fgraph.read(sys.argv[1], directed=True)"
        for _ in range(7):
            save(1)
            commit, _ = process(*FGRAPH, "store", "commit", db, table, "-m", "One row", repeat=1)
            turns.append((commit, process(sys.executable, "-c", read, table, repeat=1)[0]))
        commit, reading = (sorted(times)[3] for times in zip(*turns))
        yield Result("`store commit` of one changed row", commit, "reading it", reading)

        early, late = crossed_merges(Path(name, "crossed.fgdb"))
        yield Result("A merge in round 50 of three branches, all to all", late, "round 5", early)
