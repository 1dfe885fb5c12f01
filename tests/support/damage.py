"""python -m tests.support.damage COUNT: use so many graphs whose pages are wrong.

Any answer or ordinary exception will do, so long as the interpreter survives. It prints how many
calls raised, and how many there were.
"""

import random
import sys
from array import array
from itertools import islice

from fgraph import Graph, algorithms, dumps, planar
from fgraph.core.graphs import state_of
from fgraph.core.pages import LINKS, Page, Rows, State

WILD = [-(2**31), -70_000, -2, -1, 0, 1, 63, 64, 127, 128, 5000, 2**20, 2**31 - 1]
USES = [
    lambda k, a, b: (k.neighbors(a), k.successors(a), k.outgoing(a), k.degree(a)),
    lambda k, a, b: (k.has_edge(a, b), k.edges_between(a, b)),
    lambda k, a, b: (list(k.edges()), hash(k.graph)),
    lambda k, a, b: k.add_edge(a, b).remove_edge(a, b),
    lambda k, a, b: k.graph.remove_edge(k.graph.half_edges(k.graph.node(a))[0]),
    lambda k, a, b: list(islice(algorithms.bfs(k, a), 1000)),
    lambda k, a, b: algorithms.best_paths(k, a),
    lambda k, a, b: algorithms.strong_components(k),
    lambda k, a, b: algorithms.connected_components(k),
    lambda k, a, b: planar.canonical_code(k.graph),
    lambda k, a, b: dumps(k),
]


def damaged(rows, rng, has_degrees):
    number, page = rng.choice(list(rows.table.items()))
    links, values = array("i", page.links), page.values
    for at in rng.sample(range(len(links)), 30):
        # A wild degree only makes a walk long.
        links[at] = rng.randrange(-3, 300) if has_degrees and at % LINKS == 0 else rng.choice(WILD)
    if rng.random() < 0.1:
        del links[rng.randrange(len(links)) :]
    if rng.random() < 0.1:
        values = values[: rng.randrange(len(values))]
    table = rows.table.update({number: Page(links, values)})
    return Rows(rows.bits, table, rows.count, rng.choice([rows.issued, rows.issued, 3]))


def main(count):
    rng, refused = random.Random(1), 0
    edges = [(rng.randrange(300), rng.randrange(300), rng.random()) for _ in range(500)]
    g = Graph.from_edges(edges, nodes=range(300))
    whole = state_of(g)
    for turn in range(count):
        nodes = damaged(whole.nodes, rng, True) if turn % 3 else whole.nodes
        halves = damaged(whole.halves, rng, False) if turn % 3 != 1 else whole.halves
        k = g._derive(State(nodes, halves, whole.keys, whole.meta)).keyed()
        for use in USES:
            try:
                use(k, *rng.choice(edges)[:2])
            except SystemError:  # Compiled code took a number for a failure; later Pythons crash.
                raise
            except Exception:
                refused += 1
    print(refused, count * len(USES))


if __name__ == "__main__":
    main(int(sys.argv[1]))
