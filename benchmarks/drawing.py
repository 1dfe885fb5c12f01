"""Drawing beside Graphviz's commands, and how a page keeps up with a hand in Chromium."""

import random
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

import networkx

import fgraph
from benchmarks.measuring import FGRAPH, Result, process
from tests.support.browser import Visit, chromium

WITHOUT = "import sys; sys.modules['pygraphviz'] = None; import fgraph.cli as c; c.main()"
# One turn of the wheel in each frame, in and then out. It gives the time of each frame.
ZOOMING = """async () => {
    const times = [];
    let before = await new Promise(requestAnimationFrame);
    for (let frame = 0; frame < 200; frame++) {
        const turn = {deltaY: frame < 100 ? -12 : 12, clientX: 600, clientY: 400, cancelable: true};
        document.getElementById("stage").dispatchEvent(new WheelEvent("wheel", turn));
        const now = await new Promise(requestAnimationFrame);
        times.push((now - before) / 1000);
        before = now;
    }
    return times.sort((a, b) => a - b);
}"""


def dependencies(count):
    rng = random.Random(1)
    arcs = [(f"p{n}", f"p{rng.randrange(n)}") for n in range(1, count) for _ in "12"]
    return fgraph.Graph.from_edges(dict.fromkeys(arcs).keys(), directed=True)


def network(edges):
    return fgraph.from_networkx(networkx.barabasi_albert_graph(edges // 4 + 4, 4, seed=1))


def handled(browser, path, edges):
    """The slowest frame but for one in twenty, and the wait for a sharp picture after the last."""
    fgraph.draw(network(edges), path)
    visit = Visit(browser, path)
    visit.settle()
    frames = visit.page.evaluate(ZOOMING)
    start = time.perf_counter()
    visit.page.wait_for_function("() => document.getElementById('stage').ariaBusy === 'false'")
    wait = time.perf_counter() - start
    visit.page.close()
    return frames[int(0.95 * len(frames))], wait


def run():
    with TemporaryDirectory() as folder:
        source, out = Path(folder, "g.dot"), Path(folder, "g.svg")
        for work, graph, *peer in [
            ("40 nodes in layers", dependencies(40), "dot"),
            ("500 nodes in layers", dependencies(500), "dot"),
            ("20,000 edges by forces", network(20_000), "sfdp", "-Goverlap=scale"),
        ]:
            fgraph.write(graph, source)
            theirs, _ = process(*peer, "-Tsvg", "-o", out, source)
            for how, command in ("", FGRAPH), (", no extra", [sys.executable, "-c", WITHOUT]):
                ours, _ = process(*command, "draw", source, out)
                yield Result(work + how, ours, f"`{peer[0]}`", theirs)
        with chromium() as browser:
            large, small = (handled(browser, Path(folder, "g.html"), x) for x in (20_000, 200))
        for work, ours, other in zip(["A frame while zooming", "Repainting"], large, small):
            yield Result(f"{work}, 20,000 edges", ours, "200 edges", other)
