"""A user's program. The install test runs it, and `mypy --strict` on it, outside the checkout."""

from typing import assert_type

import fgraph
from fgraph import Context, Edge, Graph, KeyedGraph, Node, planar
from fgraph.algebra import Connect, Expression, Layer, Overlay, Vertex, clique, fold, vertex
from fgraph.algorithms import best_paths, bfs
from fgraph.algorithms.semirings import REACHABLE
from fgraph.layers import Indexed

g = Graph[str, float]()
g, a = g.add_node("Ada", key="ada")
g, b = g.add_node("Bob", key="bob")
g, e = g.add_edge(a, b, 2.5)
assert_type((a, e, g.label(a), g.label(e)), tuple[Node, Edge, str, float])
assert_type(g.map_nodes(len), Graph[int, float])
assert_type(g.keyed().add_edge("ada", "cy", 1.0), KeyedGraph[str, float])
assert_type(planar.embed(g), Graph[str, float])
assert_type(list(bfs(g, a)), list[Node])
assert_type(best_paths(g, a, REACHABLE)[b], bool)
assert_type(best_paths(g, a, target=b).path_to(b), list[Node])
assert_type(vertex(1) * clique([2, 3]), Expression[int])
assert_type(list(bfs(clique([2, 3]), 2)), list[int])
assert_type(Indexed(g).remove_edge(e).find("Ada"), list[Node])
if popped := g.pop(a):
    context, rest = popped
    assert_type(context, Context[str, float])
    assert_type(context & rest, Graph[str, float])
context, rest = g.pop(a, strict=True)
assert_type(rest, Graph[str, float])
assert best_paths(g.keyed(), "ada")["bob"] == 2.5
assert Graph().add_node("x")[0].order == 1
g.set_label(a, 1.5)  # type: ignore[call-overload]

roads = Graph.from_edges([("a", "b", 1.5)], nodes={"a": b"x"})
assert_type(roads.keyed(), KeyedGraph[bytes, float, str])
assert_type(roads.keyed().add_edge("b", "c").neighbors("b"), list[str])
assert_type(list(bfs(roads.keyed(), "a")), list[str])
assert_type(list(g.numbered()), list[int])
assert_type(planar.dual(roads).graph.label(min(roads.edges())), float)


def total(layer: Layer[int, float]) -> float:
    match layer:
        case Vertex(value):
            return assert_type(value, int)
        case Overlay(left, right) | Connect(left, right):
            return assert_type(left + right, float)
    return 0.0


assert assert_type(fold(total, clique([2, 3])), float) == 5

fgraph.write(g, "g.msgpack", lossy=False)
with fgraph.Store("g.fgdb") as store:
    first = store.commit(fgraph.read("g.msgpack", limits=fgraph.Limits(max_nodes=2)), "Start")
    store.branch("idea", at=first)
    store.update(lambda old: old.keyed().add_node("cy"), "Add", branch="idea")
    assert_type(store.merge("idea", resolve=lambda conflict: conflict.ours).renaming[a], Node)
    print(len(store.diff("main~1", "main").added_nodes))
