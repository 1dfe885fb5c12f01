"""Every invariant by networkx, or by brute force where that has none."""

from functools import cache
from itertools import combinations, permutations
from math import inf

import networkx as nx

from fgraph import Graph
from fgraph.measures import INVARIANTS

ABSTRACT = [name for name, invariant in INVARIANTS.items() if not invariant.needs_rotation]


def chromatic_number(G):
    """The fewest independent sets that cover the nodes (Lawler, 1976)."""
    complement = nx.complement(G)
    independent = [frozenset(clique) for clique in nx.find_cliques(complement)]

    @cache
    def fewest(nodes):
        first = min(nodes, default=None)
        return 1 + min(fewest(nodes - x) for x in independent if first in x) if nodes else 0

    return fewest(frozenset(G))


def is_hamiltonian(D):
    """For three nodes or more, by the ends of the paths through each set (Held and Karp, 1962)."""
    first = next(iter(D))
    paths = {(frozenset([first]), first)}
    for _ in range(len(D) - 1):
        paths = {(seen | {w}, w) for seen, v in paths for w in D[v] if w not in seen}
    return any(first in D[v] for _, v in paths)


def of_simple_graph(G):
    """Return a function for each invariant that networkx has in polynomial time, and cliques."""
    degrees, is_connected = [d for _, d in G.degree], nx.is_connected(G)
    return {
        "order": lambda: len(G),
        "size": G.size,
        "min_degree": lambda: min(degrees),
        "max_degree": lambda: max(degrees),
        "regular": lambda: nx.is_regular(G),
        "loops": lambda: 0,
        "simple": lambda: True,
        "components": lambda: nx.number_connected_components(G),
        "connected": lambda: is_connected,
        "connectivity": lambda: nx.node_connectivity(G),
        "edge_connectivity": lambda: nx.edge_connectivity(G),
        "bipartite": lambda: nx.is_bipartite(G),
        "girth": lambda: nx.girth(G),
        "triangles": lambda: sum(nx.triangles(G).values()) // 3,
        "diameter": lambda: nx.diameter(G) if is_connected else inf,
        "radius": lambda: nx.radius(G) if is_connected else inf,
        "planar": lambda: nx.is_planar(G),
        "clique_number": lambda: max(map(len, nx.find_cliques(G))),
    }


def mixed_graph(order, edges):
    """`edges` has (source, target, whether it is an arc), and perhaps a label."""
    evolver = Graph().keyed().evolver()
    evolver.add_nodes(range(order))
    for v, w, is_arc, *label in edges:
        (evolver.add_arc if is_arc else evolver.add_edge)(v, w, *label)
    return evolver.persistent()


def by_definition(order, edges):
    """Return the invariants of a tiny graph with loops, arcs and parallel edges."""
    nodes = range(order)
    steps = [(v, w, at) for at, (v, w, _) in enumerate(edges)]
    steps += [(w, v, at) for at, (v, w, is_arc) in enumerate(edges) if not is_arc and v != w]
    plain = nx.empty_graph(order)
    plain.add_edges_from((v, w) for v, w, _ in edges if v != w)

    def digraph(kept):
        D = nx.empty_graph(kept, nx.DiGraph)
        D.add_edges_from((v, w) for v, w, _ in steps if v in kept and w in kept)
        return D

    def has_cycle_of(length):
        for cycle in permutations(nodes, length):
            pairs = zip(cycle, cycle[1:] + cycle[:1])
            ways = [{at for *ends, at in steps if tuple(ends) == pair} for pair in pairs]
            if all(ways) and len(set().union(*ways)) >= length:
                return True
        return False

    def image(p):
        return sorted((p[v], p[w], 1) if x else (*sorted((p[v], p[w])), 0) for v, w, x in edges)

    parts = [set(part) for count in range(1, order + 1) for part in combinations(nodes, count)]
    cut_off = [p for p in parts if len(p) == 1 or not nx.is_strongly_connected(digraph(p))]
    cuts = [sum(v in p and w not in p for v, w, _ in steps) for p in parts[:-1]]
    distances = dict(nx.all_pairs_shortest_path_length(digraph(nodes)))
    farthest = [max(distances[v].get(w, inf) for w in nodes) for v in nodes]
    degrees = [sum((v == u) + (w == u) for v, w, _ in edges) for u in nodes]
    arcs = [[sum(e[side] == u for e in edges if e[2]) for u in nodes] for side in (0, 1)]
    loops = sum(v == w for v, w, _ in edges)
    return {
        "order": order,
        "size": len(edges),
        "min_degree": min(degrees),
        "max_degree": max(degrees),
        "regular": all(len(set(column)) == 1 for column in (degrees, *arcs)),
        "loops": loops,
        "simple": not loops and len({step[:2] for step in steps}) == len(steps),
        "components": nx.number_connected_components(plain),
        "connected": nx.is_connected(plain),
        "connectivity": order - max(map(len, cut_off)),
        "edge_connectivity": min(cuts, default=0),
        "bipartite": not loops and nx.is_bipartite(plain),
        "girth": next((length for length in range(1, order + 1) if has_cycle_of(length)), inf),
        "triangles": sum(nx.triangles(plain).values()) // 3,
        "diameter": max(farthest),
        "radius": min(farthest),
        "planar": nx.is_planar(plain),
        "hamiltonian": has_cycle_of(order),
        "clique_number": max(map(len, nx.find_cliques(plain))),
        "chromatic_number": chromatic_number(plain),
        "automorphisms": sum(image(p) == image(nodes) for p in permutations(nodes)),
    }
