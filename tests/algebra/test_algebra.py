import pickle
from functools import partial, reduce
from itertools import product
from operator import add, mul

import networkx as nx
import pytest
from hypothesis import given

import fgraph
from fgraph import algebra
from fgraph import algebra as ag
from fgraph.algebra import Empty, Overlay, Vertex
from tests.support.expressions import expressions, meaning, values


def length(x):
    return x.foldg(1, lambda _: 1, add, add)


@given(expressions, expressions, expressions)
def test_overlay_is_an_idempotent_commutative_monoid(x, y, z):
    assert x + Empty() == x == x + x
    assert x + y == y + x and x + (y + z) == (x + y) + z


@given(expressions, expressions, expressions)
def test_connect_is_a_monoid(x, y, z):
    assert x * Empty() == x == Empty() * x and x * (y * z) == (x * y) * z


@given(expressions, expressions, expressions)
def test_distributivity(x, y, z):
    assert x * (y + z) == x * y + x * z and (x + y) * z == x * z + y * z


@given(expressions, expressions, expressions)
def test_decomposition(x, y, z):
    assert x * y * z == x * y + x * z + y * z
    assert hash(x * y * z) == hash(x * y + x * z + y * z)


@given(expressions, expressions, values, values)
def test_queries_follow_the_definition(x, y, a, b):
    (vs, es), (other_vs, other_es) = meaning(x), meaning(y)
    assert (x.order, x.size, x.has_vertex(a), x.has_edge(a, b)) == (
        len(vs),
        len(es),
        a in vs,
        (a, b) in es,
    )
    assert x.adjacency_map() == {v: {w for u, w in es if u == v} for v in vs}
    assert (x == y) == (meaning(x) == meaning(y))
    assert x.is_subgraph_of(y) == (vs <= other_vs and es <= other_es)
    assert ag.from_graph(x.to_graph().keyed()) == x == pickle.loads(pickle.dumps(x))
    assert x.to_graph(directed=False).size == len(set(map(frozenset, es)))
    assert ag.from_graph(x.to_graph(directed=False).keyed()) == x + x.transpose()
    assert repr(x).startswith("<") or meaning(eval(repr(x))) == (vs, es)


@given(expressions, values, values)
def test_transformations_follow_the_definition(x, a, b):
    vs, es = meaning(x)

    def image(f):
        return {w for v in vs for w in f(v)}, {pair for v, w in es for pair in product(f(v), f(w))}

    assert meaning(x.map(lambda v: v // 2)) == image(lambda v: [v // 2])
    assert meaning(x.induce(lambda v: v < a)) == image(lambda v: [v] * (v < a))
    assert meaning(x.remove_vertex(a)) == image(lambda v: {v} - {a})
    assert meaning(x.merge_vertices([a, b], "m")) == image(lambda v: ["m" if v in (a, b) else v])
    assert meaning(x.split_vertex(a, "pq")) == image(lambda v: "pq" if v == a else [v])
    assert meaning(x.transpose()) == (vs, {(w, v) for v, w in es})
    for edge in [(a, b), *sorted(es)[:3]]:
        assert meaning(x.remove_edge(*edge)) == (vs, es - {edge})
    assert x.bind(Vertex) == x == x.simplify() and length(x.simplify()) <= length(x)


def test_builders_are_networkxs():
    def digraph(generator, *arguments):
        return generator(*arguments, create_using=nx.DiGraph)

    path, cycle = partial(digraph, nx.path_graph), partial(digraph, nx.cycle_graph)
    for ours, theirs in [
        (ag.path([]), path(0)),
        (ag.path([0]), path(1)),
        (ag.path(range(5)), path(5)),
        (ag.circuit(range(5)), cycle(5)),
        (ag.clique(range(5)), nx.transitive_closure(path(5))),
        (ag.biclique([0, 1], [2, 3, 4]), nx.complete_bipartite_graph(2, 3)),
        (ag.star(0, range(1, 5)), nx.star_graph(4)),
        (ag.tree(0, lambda n: [2 * n + 1, 2 * n + 2] * (n < 7)), nx.balanced_tree(2, 3)),
        (ag.mesh(range(3), range(4)), nx.cartesian_product(path(3), path(4))),
        (ag.torus(range(3), range(4)), nx.cartesian_product(cycle(3), cycle(4))),
    ]:
        assert meaning(ours) == (set(theirs), set(theirs.edges))
    words = list(product("ab", repeat=3))
    assert meaning(ag.de_bruijn(3, "ab"))[1] == {
        (v, w) for v in words for w in words if v[1:] == w[:-1]
    }
    with pytest.raises(fgraph.InvalidError, match="not a tree"):
        ag.tree(0, {0: [1], 1: [0]})


@given(expressions)
def test_fold_undoes_unfold(x):
    assert (
        repr(ag.unfold(lambda layer: layer, x)) == repr(ag.fold(lambda layer: layer, x)) == repr(x)
    )
    assert ag.map_layer(lambda part: part.map(str), x * x) == (x * x).map(str)


def test_a_shared_subexpression_is_folded_once():
    x, calls = Vertex(1) * Vertex(2), []
    for _ in range(200):
        x = x + x
    ag.fold(calls.append, x)
    assert (len(calls), x.size, x.map(str).order, length(x.simplify())) == (203, 1, 2, 2)


def test_a_million_levels():
    x = reduce(mul, map(Vertex, range(1_000_000)))
    assert (x.size, x.has_edge(5, 999_999)) == (499_999_500_000, True)


def test_deep_expressions_do_not_recurse():
    x = ag.unfold(lambda n: Overlay(-n, n - 1) if n > 0 else Vertex(-n), 20_000)
    assert pickle.loads(pickle.dumps(x)) == x.transpose() and len(repr(x)) < 99
    assert (ag.clique(range(20_000)) + ag.edge(5, 3)).size == 199_990_001


def test_expressions_are_immutable():
    with pytest.raises(AttributeError):
        Vertex(1).value = 2
    with pytest.raises(fgraph.WrongTypeError, match="wrap it in Vertex"):
        Overlay(1, 2).transpose()
    with pytest.raises(fgraph.WrongTypeError, match="hashable"):
        Vertex([1]).has_vertex(1)


def test_a_layer_prints_and_compares_by_its_parts():
    layer = algebra.Overlay(3, [4])
    assert repr(algebra.Connect(layer, algebra.vertex(1))) == "Connect(Overlay(3, [4]), Vertex(1))"
    assert layer == algebra.Overlay(3, [4]) == pickle.loads(pickle.dumps(layer))
    assert layer not in (algebra.Overlay([4], 3), algebra.Connect(3, [4]), algebra.empty())
    assert len({algebra.Overlay(3, 4), algebra.Overlay(3, 4), algebra.Overlay(4, 3)}) == 2


def test_an_expression_answers_as_a_graph_does(here):
    x, part = algebra.clique("abc") + algebra.vertex("z"), algebra.edge("a", "c")
    assert x.edges() == [("a", "b"), ("a", "c"), ("b", "c")] and "z" in x and "y" not in x
    assert algebra.empty() <= part < x <= x and x >= part and not (x <= part or x < x)
    assert (algebra.empty() * algebra.empty()).is_empty and not x.is_empty
    assert fgraph.loads(fgraph.dumps(x)) == x.to_graph()
    assert fgraph.write([x, part], "two.graphml") == 2
    assert fgraph.draw(x) == fgraph.draw(x.to_graph()) and "<circle" in fgraph.draw([x, part])
    assert list(fgraph.to_networkx(x).edges) == list(fgraph.as_networkx(x).edges) == x.edges()
