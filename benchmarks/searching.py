"""Small and medium graphs, beside networkx changing one graph in place and undoing by hand."""

import os
import random
import subprocess
import sys
from functools import partial

import networkx as nx

import fgraph
from benchmarks.measuring import Result, per_call
from fgraph import Graph, algorithms, planar
from fgraph.core.compiled import is_compiled

SIZES = {"small": (40, 100), "medium": (5000, 25_000)}


def both(order, size, seed=1):
    G, rng = nx.gnm_random_graph(order, size, seed), random.Random(seed)
    nx.set_node_attributes(G, {v: {"size": v} for v in G})
    nx.set_edge_attributes(G, {edge: {"weight": rng.random()} for edge in G.edges})
    return fgraph.from_networkx(G).keyed(), G


def edited(k, edges):
    for v, w, label in edges:
        k = k.remove_edge(v, w).add_edge(v, w, label)


def edited_in_place(G, edges):
    for v, w, label in edges:
        G.remove_edge(v, w)
        G.add_edge(v, w, **label)


def calls(name):
    k, G = both(*SIZES[name])
    rng = random.Random(2)
    edges = [(v, w, dict(label)) for v, w, label in rng.choices(list(G.edges(data=True)), k=1000)]
    nodes, ends = rng.choices(list(G), k=1000), [edge[:2] for edge in edges]
    pairs = ends[:500] + list(zip(nodes[:500], nodes[500:]))
    for work, ours, theirs in [
        (
            "`remove_edge` and `add_edge`",
            partial(edited, k, edges),
            partial(edited_in_place, G, edges),
        ),
        (
            "`neighbors`",
            lambda: [k.neighbors(v) for v in nodes],
            lambda: [list(G.neighbors(v)) for v in nodes],
        ),
        ("`degree`", lambda: [k.degree(v) for v in nodes], lambda: [G.degree(v) for v in nodes]),
        (
            "`has_edge`",
            lambda: [k.has_edge(v, w) for v, w in pairs],
            lambda: [G.has_edge(v, w) for v, w in pairs],
        ),
        ("`label`", lambda: [k.label(v) for v in nodes], lambda: [G.nodes[v] for v in nodes]),
        (
            "`edge_label`",
            lambda: [k.edge_label(v, w) for v, w in ends],
            lambda: [G.edges[v, w] for v, w in ends],
        ),
    ]:
        ours, theirs = (time / 1000 for time in per_call(ours, theirs))
        how = "" if is_compiled() else ", interpreted"
        yield Result(f"{work}, {name}{how}", ours, "networkx", theirs)


def cover(k, budget):
    """Whether so many nodes cover every edge. Either a node is in, or all its neighbours are."""
    if not k.size or budget <= 0:
        return not k.size and budget >= 0
    v = max(k, key=k.degree)
    if cover(k.remove_node(v), budget - 1):
        return True
    for w in (others := k.neighbors(v)):
        k = k.remove_node(w)
    return cover(k, budget - len(others))


def cover_in_place(G, size, budget):
    if not size or budget <= 0:
        return not size and budget >= 0
    v = max(G, key=G.degree)
    for chosen in [v], list(G[v]):
        undo = [(w, G.nodes[w], list(G.edges(w, data=True)), G.remove_node(w)) for w in chosen]
        found = cover_in_place(G, size - sum(len(x[2]) for x in undo), budget - len(chosen))
        for w, label, edges, _ in reversed(undo):
            G.add_node(w, **label)
            G.add_edges_from(edges)
        if found:
            return True
    return False


def colourings(k, colours):
    """The chromatic polynomial at one point, by deletion and contraction."""
    v = next((v for v in k if k.degree(v)), None)
    if v is None:
        return colours**k.order
    w, *others = k.neighbors(v)
    merged = k.remove_node(v)
    for u in others:
        if not merged.has_edge(w, u):
            merged = merged.add_edge(w, u)
    return colourings(k.remove_edge(v, w), colours) - colourings(merged, colours)


def colourings_in_place(G, colours):
    v = next((v for v in G if G.degree(v)), None)
    if v is None:
        return colours ** len(G)
    w, *others = G[v]
    label = G[v][w]
    G.remove_edge(v, w)
    apart = colourings_in_place(G, colours)
    own, edges = G.nodes[v], list(G.edges(v, data=True))
    added = [(w, u) for u in others if not G.has_edge(w, u)]
    G.remove_node(v)
    G.add_edges_from(added)
    together = colourings_in_place(G, colours)
    G.remove_edges_from(added)
    G.add_node(v, **own)
    G.add_edges_from([*edges, (v, w, label)])
    return apart - together


def flips(g, depth):
    """How many runs of so many flips keep a triangulation simple."""
    if not depth:
        return 1
    total = 0
    for edge in g.edges():
        x, y = (g.target(g.next_edge(half)) for half in (edge, g.inverse(edge)))
        if not g.edges_between(x, y):
            total += flips(planar.flip(g, edge), depth - 1)
    return total


def flip_in_place(P, v, w):
    x, y = P[v][w]["cw"], P[w][v]["cw"]
    P.remove_edge(v, w)
    P.add_half_edge(x, y, ccw=v)
    P.add_half_edge(y, x, ccw=w)
    return x, y


def flips_in_place(P, depth):
    if not depth:
        return 1
    total = 0
    for v, w in [(v, w) for v, w in P.edges if v < w]:
        if not P.has_edge(P[v][w]["cw"], P[w][v]["cw"]):
            x, y = flip_in_place(P, v, w)
            total += flips_in_place(P, depth - 1)
            flip_in_place(P, x, y)
    return total


def programs():
    k, G = both(*SIZES["small"])
    few, F = both(10, 20)
    plane = planar.embed(fgraph.from_networkx(nx.icosahedral_graph()))
    P = fgraph.to_networkx(plane, nx.PlanarEmbedding)
    for work, ours, theirs in [
        ("Vertex cover, small", partial(cover, k, 18), partial(cover_in_place, G, 100, 18)),
        (
            "Chromatic polynomial, 10 nodes",
            partial(colourings, few, 4),
            partial(colourings_in_place, F, 4),
        ),
        ("Flip search, 12 nodes", partial(flips, plane, 2), partial(flips_in_place, P, 2)),
    ]:
        assert ours() == theirs()
        yield beside(work, ours, theirs)


def beside(work, ours, theirs, count=1):
    ours, theirs = (time / count for time in per_call(ours, theirs))
    return Result(work, ours, "networkx", theirs)


def what_if(name):
    k, G = both(*SIZES[name])
    edges = list(G.edges(data=True))[: 100 if name == "small" else 3]

    def without_each(work):
        for v, w, label in edges:
            G.remove_edge(v, w)
            work(G)
            G.add_edge(v, w, **label)

    for what, ours, theirs in [
        (
            "Dijkstra",
            lambda k: algorithms.best_paths(k, 0),
            lambda G: nx.single_source_dijkstra_path_length(G, 0),
        ),
        ("components", algorithms.connected_components, lambda G: list(nx.connected_components(G))),
    ]:
        yield beside(
            f"Remove an edge, then {what}, {name}",
            lambda work=ours: [work(k.remove_edge(v, w)) for v, w, _ in edges],
            partial(without_each, theirs),
            len(edges),
        )


def run():
    for name in SIZES:
        yield from calls(name)
    if not is_compiled():
        return
    yield from programs()
    for name in SIZES:
        yield from what_if(name)
    edges = [(v, w, dict(label)) for v, w, label in both(*SIZES["small"])[1].edges(data=True)]
    yield beside(
        "`from_edges`, small",
        partial(Graph.from_edges, edges),
        lambda: nx.Graph().add_edges_from(edges),
        1,
    )
    code = "from benchmarks.searching import run; print(*run(), sep='\\n')"
    interpreted = os.environ | {"FGRAPH_INTERPRETED": "1"}
    yield from subprocess.check_output(
        [sys.executable, "-c", code], env=interpreted, text=True
    ).splitlines()
