"""Whole commands beside nauty's, on millions of small graphs and on a few. And a chain of flips."""

import os
import random
import shutil
import subprocess
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from benchmarks.measuring import FGRAPH, Result, per_call, plantri, process
from fgraph import planar


def nauty(name):
    return shutil.which(f"nauty-{name}") or shutil.which(name)


def in_turns(*commands, repeat=3):
    turns = [[process(*command, repeat=1)[0] for command in commands] for _ in range(repeat)]
    return map(median, zip(*turns))


def commands(folder):
    every, few, out = (Path(folder, name) for name in ("10.g6", "7.g6", "out"))
    subprocess.run([nauty("geng"), "-q", "10", every], check=True)
    subprocess.run([nauty("geng"), "-q", "7", few], check=True)
    sixth, twice = Path(folder, "sixth.g6"), Path(folder, "twice.g6")
    lines = every.read_bytes().splitlines(keepends=True)
    sixth.write_bytes(b"".join(lines[::6]))
    shuffled = subprocess.check_output([nauty("ranlabg"), "-q"], input=b"".join(lines[::12] * 2))
    twice.write_bytes(shuffled)
    del lines
    pc, g6 = plantri(folder, "15.pc", "15"), plantri(folder, "15.g6", "-g", "15")

    def counting(*flags, file=every):
        return f"`count {' '.join(flags)}`", ("count", file, *flags)

    for work, ours, (peer, *theirs) in [
        ("graph6 to sparse6", ("convert", every, f"{out}.s6"), ("copyg", "-sq", every, out)),
        ("planar_code to graph6", ("convert", pc, f"{out}.g6"), ("copyg", "-sq", g6, out)),
        (*counting("--by", "min_degree"), ("countg", "-q", "--d", every)),
        (*counting("--by", "girth"), ("countg", "-q", "--g", every)),
        (*counting("--where", "connectivity>=2"), ("countg", "-q", "-c2", every)),
        (*counting("--where", "planar", file=sixth), ("planarg", "-uq", sixth)),
        ("`unique`", ("unique", twice, f"{out}.g6"), ("shortg", "-q", twice, out)),
    ]:
        runs = (*FGRAPH, *ours), (*FGRAPH, *ours, "--jobs", "2"), (nauty(peer), *theirs)
        one, two, limit = in_turns(*runs)
        yield Result(work, one, f"`{peer}`", limit)
        yield Result("With two jobs", two, "one", one)

    alone, _ = process(
        *FGRAPH, "unique", twice, f"{out}.g6", repeat=1, env=os.environ | {"PATH": ""}
    )
    yield Result("`unique` with bliss, and no `labelg`", alone, "`shortg`", limit)
    ours, theirs = in_turns(
        (*FGRAPH, "count", few, "--by", "girth"), (nauty("countg"), "-q", "--g", few), repeat=9
    )
    yield Result("`count --by girth` of 1,044 graphs", ours, "`countg`", theirs)
    more, less = (
        process(*FGRAPH, "count", x, "--by", "girth", repeat=1)[1] for x in (every, sixth)
    )
    yield Result("Peak memory of `count`", more, "a sixth of the file", less, unit="B")


def flips(order):
    """Make the same random flips, which keep a triangulation simple, in three ways."""
    rng, g = random.Random(1), planar.from_rotations([[1, 2], [2, 0], [0, 1]])
    while g.order < order:
        g, _ = planar.add_node_in_face(g, rng.choice(list(g.edges())), key=g.order)
    start, edges, chosen, pairs = g, list(g.edges()), [], []
    while len(chosen) < 1000:
        edge = rng.choice(edges)
        flipped = planar.flip(g, edge)
        if len(flipped.edges_between(flipped.source(edge), flipped.target(edge))) == 1:
            chosen.append(edge)
            pairs.append((g.key(g.source(edge)), g.key(g.target(edge))))
            g = flipped
    rotations = [start.keyed().neighbors(node) for node in range(order)]

    def in_lists():
        around = [list(each) for each in rotations]
        for u, v in pairs:
            x = around[u][around[u].index(v) - 1]
            y = around[v][around[v].index(u) - 1]
            around[u].remove(v)
            around[v].remove(u)
            around[x].insert(around[x].index(u), y)
            around[y].insert(around[y].index(v), x)
        return around

    def as_versions():
        g = start
        for edge in chosen:
            g = planar.flip(g, edge)
        return g

    def in_an_evolver():
        evolver = start.evolver()
        for edge in chosen:
            planar.flip(evolver, edge)
        return evolver.persistent()

    assert planar.is_isomorphic(planar.from_rotations(in_lists()), as_versions(), mirror=False)
    assert as_versions() == in_an_evolver() == g
    versions, evolver, lists = per_call(as_versions, in_an_evolver, in_lists)
    yield Result(f"1,000 flips on {order:,} nodes, in an evolver", evolver, "lists", lists)
    yield Result("Each making a version", versions, "lists", lists)


def run():
    for order in 20, 1000:
        yield from flips(order)
    with TemporaryDirectory() as folder:
        yield from commands(folder)
