"""Timing, memory, and the shape of a result."""

import gc
import os
import random
import statistics
import subprocess
import sys
import sysconfig
import time
import timeit
import tracemalloc
from dataclasses import dataclass
from pathlib import Path

BIG, SMALL = 1_000_000, 10_000
FGRAPH = [str(Path(sys.executable).with_name("fgraph"))]
PLANTRI = Path(sysconfig.get_path("platlib"), "sage_wheels", "bin", "plantri")
_SCALES = {"s": [(1, "s"), (1e-3, "ms"), (1e-6, "µs")], "B": [(1e6, "MB"), (1e3, "KB"), (1, "B")]}


def shown(amount, unit):
    scale, name = next((s for s in _SCALES[unit] if abs(amount) >= s[0]), _SCALES[unit][-1])
    return f"{float(f'{amount / scale:.3g}'):,g} {name}"


@dataclass
class Result:
    """Our figure and another. Their ratio is below 1 where ours is the smaller."""

    work: str
    ours: float
    peer: str
    other: float
    unit: str = "s"

    def __str__(self):
        ours, other = shown(self.ours, self.unit), shown(self.other, self.unit)
        ratio = float(f"{self.ours / self.other:.2g}")
        return f"| {self.work} | {ours} | {self.peer}: {other} | {ratio:,g} |"


def arcs(count):
    """Random arcs with float labels, five to a node."""
    rng, order = random.Random(1), count // 5
    return [(rng.randrange(order), rng.randrange(order), rng.random()) for _ in range(count)]


def seconds(work, repeat=3):
    """The median time of a call. Freeing its result is not counted."""
    times = []
    for _ in range(repeat):
        gc.collect()
        start = time.perf_counter()
        result = work()
        times.append(time.perf_counter() - start)
        del result
    return statistics.median(times)


def per_call(*works):
    """The median time of each of some short calls, which take turns against drift."""
    counts = [max(1, int(0.02 / seconds(work, 1))) for work in works]
    turns = [
        [timeit.timeit(work, gc.enable, number=count) / count for work, count in zip(works, counts)]
        for _ in range(15)
    ]
    return list(map(statistics.median, zip(*turns)))


def allocated(work):
    """The bytes that a call's result holds, and the most that were held on the way."""
    gc.collect()
    tracemalloc.start()
    result = work()
    gc.collect()
    held, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    del result
    return held, peak


def process(*command, repeat=3, **options):
    """The median time and the peak resident memory of a whole command."""
    # A child's peak starts from its parent's size, so a small process has to stand between.
    between = """
import resource, subprocess, sys, time
start = time.perf_counter()
subprocess.run(sys.argv[1:], check=True, stdout=subprocess.DEVNULL)
print(time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"""
    arguments = [sys.executable, "-S", "-c", between, *map(os.fspath, command)]
    runs = [subprocess.check_output(arguments, **options).split() for _ in range(repeat)]
    times, peaks = zip(*((float(time), int(peak)) for time, peak in runs))
    return statistics.median(times), max(peaks) * (1 if sys.platform == "darwin" else 1024)


def plantri(folder, name, *options):
    subprocess.run([PLANTRI, *options, Path(folder, name)], check=True, capture_output=True)
    return Path(folder, name)
