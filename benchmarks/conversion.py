"""The whole command on plantri's 339,722 triangulations with 14 nodes."""

import shutil
import sys
from tempfile import TemporaryDirectory

from benchmarks.measuring import FGRAPH, Result, plantri, process

NETWORKX = """
import sys, networkx
with open(sys.argv[1], "rb") as lines, open(sys.argv[2], "wb") as out:
    for line in lines:
        out.write(networkx.to_sparse6_bytes(networkx.from_graph6_bytes(line.strip()), header=False))
"""


def run():
    with TemporaryDirectory() as folder:
        pc, g6 = plantri(folder, "14.pc", "14"), plantri(folder, "14.g6", "-g", "14")
        out = f"{folder}/out"
        peer, _ = process(sys.executable, "-c", NETWORKX, g6, f"{out}.s6", repeat=1)
        name = "networkx, graph6 to sparse6"

        time, memory = process(*FGRAPH, "convert", pc, f"{out}.msgpack")
        yield Result("planar_code to msgpack", time, name, peer)
        _, less = process(*FGRAPH, "convert", plantri(folder, "12.pc", "12"), f"{out}12.msgpack")
        yield Result("Its peak memory", memory, "`plantri 12`", less, unit="B")
        time, _ = process(*FGRAPH, "convert", f"{out}.msgpack", f"{out}.pc")
        yield Result("msgpack to planar_code", time, name, peer)

        for work, source, target in (
            ("graph6 to sparse6", g6, "s6"),
            ("planar_code to graph6", pc, "g6"),
        ):
            time, _ = process(*FGRAPH, "convert", source, f"{out}.{target}")
            yield Result(work, time, name, peer)
            if copyg := shutil.which("nauty-copyg"):
                limit, _ = process(copyg, "-sq", g6, f"{out}.s6")
                yield Result(work, time, "`nauty-copyg`, graph6 to sparse6", limit)

        g6, pc = plantri(folder, "12.g6", "-g", "12"), f"{folder}/12.pc"
        if planarg := shutil.which("nauty-planarg"):
            time, _ = process(*FGRAPH, "convert", g6, f"{out}.pc", repeat=7)
            limit, _ = process(planarg, "-pq", g6, f"{out}.pc", repeat=7)
            work = "Embedding `plantri -g 12` as planar_code"
            yield Result(work, time, "`nauty-planarg -p`", limit)
        time, plain = (process(*FGRAPH, verb, pc, f"{out}.pc")[0] for verb in ("unique", "convert"))
        yield Result("`unique` on `plantri 12`", time, "`convert`", plain)
