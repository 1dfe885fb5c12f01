import pickle
from functools import partial, reduce
from itertools import permutations

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import fgraph
from fgraph import Context, Graph, algorithms, planar
from fgraph.layers import Acyclic, GuardError, Indexed, Plane, Simple
from tests.support.embeddings import euler_genus
from tests.support.strategies import edited, graphs


def followed(g):
    return [(v, w) for v in g for w, _ in g.outgoing(v)]


RULES = {
    Simple: lambda g: len({(v, w) for v, w in followed(g) if v != w}) == len(followed(g)),
    Acyclic: lambda g: nx.is_directed_acyclic_graph(nx.DiGraph(followed(g))),
    Plane: lambda g: euler_genus(g) == 0,
}


@pytest.mark.parametrize("guard", RULES)
@given(st.data())
def test_a_guard_refuses_just_the_edits_that_break_its_rule(guard, data):
    plain = Graph.from_edges([(0, 1), (1, 2), (0, 2), (2, 3)], directed=True)
    guarded = guard(plain)
    for _ in range(15):
        new = data.draw(edited(plain, steps=2))
        if RULES[guard](new):
            guarded, plain = guarded.patch(plain.diff(new)), new
            assert type(guarded) is guard and guarded == guard(new) == new
        else:
            for attempt in partial(guarded.patch, plain.diff(new)), partial(guard, new):
                with pytest.raises(GuardError, match=f"must stay {guard.__name__.lower()}"):
                    attempt()


@given(graphs(), st.data())
def test_an_index_stays_true_in_every_version(g, data):
    versions = [Indexed(g, by=repr)]
    for _ in range(3):
        versions.append(data.draw(edited(versions[-1], steps=6)))
    last = versions[-1]
    versions += [
        last.map_nodes(str),
        last.gmap(lambda c: c.replace(label=0)),
        Context(label=1) & last,
    ]
    versions += [last.sync(g), last.subgraph(list(last)[::2]), pickle.loads(pickle.dumps(last))]
    for each in versions:
        for value in {repr(v.label(node)) for v in versions for node in v}:
            assert each.find(value) == [node for node in each if repr(each.label(node)) == value]


def test_every_way_to_edit_meets_the_guard():
    g = Acyclic(Graph.from_edges(["ab", "bc", "ac"], directed=True))
    a, _, c = g
    evolver = g.evolver()
    evolver.add_arc(c, a)
    for edit in [
        lambda: g.add_arc(c, a),
        evolver.persistent,
        lambda: Context(predecessors=[(0, c)], successors=[(0, a)]) & g,
        lambda: g.keyed().add_arc("c", "a"),
        lambda: g.contract_edge(max(g.edges()), lambda *_: None),
        lambda: g.set_label(g.inverse(min(g.edges())), 1),
        g.undirected,
        lambda: g.disjoint_union(Graph.from_edges(["xx"])),
        lambda: g.sync(Graph.from_edges(["xx"])),
        lambda: planar.add_node_in_face(g, min(g.edges())),
    ]:
        with pytest.raises(GuardError, match="is a cycle"):
            edit()


@pytest.mark.parametrize("order", list(permutations([Indexed, Simple, Acyclic, Plane])))
def test_layers_stack_in_any_order(order):
    base = Graph.from_edges(["ab", "bc"], directed=True)
    g, node = reduce(lambda below, layer: layer(below), order, base).add_node("red", key="d")
    assert g.find("red") == [node] == pickle.loads(pickle.dumps(g)).find("red")
    assert repr(g) == repr(base.add_node("red", key="d")[0])
    for a, b, fault in ("a", "b", "'a' -> 'b' is parallel"), ("c", "a", "'a' -> 'b' -> 'c' -> 'a'"):
        with pytest.raises(GuardError, match=fault):
            g.keyed().add_arc(a, b)


def test_a_layered_graph_goes_wherever_a_graph_does(here):
    g = Indexed(Simple(Graph.from_edges(["ab", "bc"])))
    assert fgraph.loads(fgraph.dumps(g)) == g and hash(g) == hash(g.beneath.beneath)
    assert list(algorithms.bfs(g.keyed(), "a")) == ["a", "b", "c"]
    with fgraph.Store("s.fgdb") as store:
        assert store.checkout(store.commit(g, "m")) == g
