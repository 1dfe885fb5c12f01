"""Ten million arcs against one million. Each step is timed in a process of its own."""

import subprocess
import sys
from tempfile import TemporaryDirectory

from benchmarks.measuring import BIG, Result

STEPS = {
    "`from_edges`": ("", "g = fgraph.Graph.from_edges(arcs, directed=True)"),
    "Save as msgpack": (
        "g = fgraph.Graph.from_edges(arcs, directed=True)",
        "fgraph.write(g, 'g.mpk')",
    ),
    "Load from msgpack": ("", "g = fgraph.read('g.mpk')"),
    "First commit": ("g = fgraph.read('g.mpk')", "store.commit(g, 'Start')"),
    "Checkout": ("", "g = store.checkout()"),
    "Commit of one arc, and its diff": (
        "k = store.checkout().keyed().add_arc(1, 2, 0.5)",
        "store.commit(k, 'Add'); store.diff('main~1', 'main')",
    ),
}
PROGRAM = """
import os, random, resource, time, fgraph
pick = random.Random(1).random
arcs = ((int(pick() * {size} / 5), int(pick() * {size} / 5), pick()) for _ in range({size}))
store = fgraph.Store("g.fgdb")
{setup}
start = time.perf_counter()
{work}
print(time.perf_counter() - start, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss, flush=True)
store.close()
os._exit(0)
"""


def steps(size):
    with TemporaryDirectory() as folder:
        for setup, work in STEPS.values():
            program = PROGRAM.format(size=size, setup=setup, work=work)
            time, peak = subprocess.check_output(
                [sys.executable, "-c", program], cwd=folder
            ).split()
            yield float(time), int(peak) * (1 if sys.platform == "darwin" else 1024)


def run():
    for name, small, large in zip(STEPS, list(steps(BIG)), steps(10 * BIG)):
        yield Result(f"{name}, 10,000,000 arcs", large[0], "big", small[0])
        yield Result("Its process's peak memory", large[1], "big", small[1], unit="B")
