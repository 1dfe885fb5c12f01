"""The tutorial's inductive depth-first search beside networkx's, and putting a node back."""

import random
from collections import deque

import networkx as nx

from benchmarks.measuring import Result, arcs, per_call
from fgraph import Graph
from tests.support import ROOT
from tests.support.pages import definitions


def beside_networkx(count, depth_first):
    edges = list({(v, w): (v, w, weight) for v, w, weight in arcs(count)}.values())
    g, G = Graph.from_edges(edges, directed=True), nx.DiGraph()
    G.add_weighted_edges_from(edges)
    start = edges[0][0]
    assert list(map(g.key, depth_first(g, g.node(start)))) == list(nx.dfs_preorder_nodes(G, start))
    ours, theirs = per_call(
        lambda: deque(depth_first(g, g.node(start)), 0),
        lambda: deque(nx.dfs_preorder_nodes(G, start), 0),
    )
    yield Result(f"Depth-first search of {count:,} arcs", ours, "networkx", theirs)

    keys = random.Random(1).sample(list(G), 500)
    nodes = list(map(g.node, keys))

    def as_versions():
        for node in nodes:
            context, rest = g.pop(node)
            context & rest

    def in_place():
        for key in keys:
            undo = [*G.in_edges(key, data=True), *G.out_edges(key, data=True)]
            G.remove_node(key)
            G.add_edges_from(undo)

    ours, theirs = (time / len(keys) for time in per_call(as_versions, in_place))
    yield Result(f"`pop` and `&` in {count:,} arcs", ours, "networkx, in place", theirs)


def run():
    depth_first = definitions(ROOT / "docs" / "tutorials" / "contexts.md")["depth_first"]
    for count in 10_000, 100_000:
        yield from beside_networkx(count, depth_first)
