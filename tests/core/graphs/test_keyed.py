import operator
import os
import pickle
import subprocess
import sys
from collections import Counter

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import fgraph
from fgraph import ABSENT, INVERSE, Context, Graph, from_networkx, planar, to_networkx
from fgraph.layers import Acyclic, GuardError, Indexed
from tests.support.strategies import edited, graphs

pytestmark = pytest.mark.filterwarnings("ignore:.*label on its inverse")
views = graphs(keyed=True).map(Graph.keyed)


def spelled(k):
    """Keys, labels and edges as text, which tells 1 from 1.0 and has one NaN."""
    g = k.graph
    halves = ((e, g.inverse(e)) for e in g.edges())
    edges = (sorted((g.key(g.source(h)), repr(g.label(h))) for h in pair) for pair in halves)
    return {key: repr(label) for key, label in k.nodes(data=True)}, Counter(map(tuple, edges))


def rebuilt(k, rng):
    """The same content under other IDs."""
    g, evolver = k.graph, Graph().evolver()
    for key in rng.sample(list(k), len(k)):
        evolver.add_node(k.label(key), key=key)
    for edge in rng.sample(list(g.edges()), g.size):
        half = edge if g.source(edge) == g.target(edge) else rng.choice([edge, g.inverse(edge)])
        ends = (evolver.node(g.key(end)) for end in (g.source(half), g.target(half)))
        evolver.add_edge(*ends, g.label(half), inverse_label=g.label(g.inverse(half)))
    return evolver.persistent().keyed()


@given(views)
def test_look_ups_agree_with_networkx(k):
    G = to_networkx(k, nx.MultiDiGraph)
    for a in k:
        assert (k.in_degree(a), k.out_degree(a)) == (G.in_degree(a), G.out_degree(a))
        assert set(k[a]) == set(G[a]) and all(x is k.edge_label(a, b) for b, x in k[a].items())
        for b in [*k, "?"]:
            assert ((a, b) in k.edges()) == G.has_edge(a, b)
    assert all(edge in k.edges() for edge in k.edges())
    assert not any(x in k.edges() for x in ("ab", ([], []), ("a", "b", "?"), None))


@given(views, st.data(), st.randoms())
def test_content_and_diff_go_by_keys_labels_and_edges_alone(k, data, rng):
    sibling, other = (data.draw(edited(k.graph, steps=3, keyed=True)).keyed() for _ in "12")
    if len(k) > 1:
        a, b = list(k)[:2]
        k = data.draw(st.sampled_from([k, k.rename(a, 0).rename(b, a).rename(0, b)]))
    versions = [k, sibling, other, rebuilt(k, rng), rebuilt(other, rng)]
    versions = [each.with_meta({}) for each in versions]
    for a in versions:
        for b in versions:
            is_same = spelled(a) == spelled(b)
            assert (a.content() == b.content()) == is_same == (not a.diff(b))
            assert (hash(a.content()) == hash(b.content())) == is_same
            assert spelled(a.graph.patch(a.diff(b)).keyed()) == spelled(b)


def test_content_says_what_it_needs_and_survives_another_hash_seed():
    with pytest.raises(fgraph.InvalidError, match="needs a key on every node"):
        Graph().add_node()[0].content()
    with pytest.raises(fgraph.WrongTypeError, match="hashable labels"):
        Graph.from_edges([("a", "b", bytearray())]).content()
    code = """
import pickle, sys, fgraph
assert fgraph.Graph.from_edges(["cb", "ab"]).content() in pickle.load(sys.stdin.buffer)"""
    seen, env = {Graph.from_edges(["ab", "bc"]).content()}, os.environ | {"PYTHONHASHSEED": "7"}
    subprocess.run([sys.executable, "-c", code], input=pickle.dumps(seen), env=env, check=True)


def test_a_diff_names_what_changed_between_unrelated_graphs():
    old = Graph.from_edges([("a", "b", 1), ("b", "c", 2)]).keyed()
    new = Graph.from_edges([("d", "c"), ("c", "b", 3), ("b", "a", 1)]).keyed()
    lines = ["+ node 'd'", "~ edge 'b' -- 'c': 2 => 3", "+ edge 'd' -- 'c'"]
    assert str(old.diff(new)).splitlines() == lines


FIELDS = st.dictionaries(st.sampled_from("xy"), st.integers(0, 2))
ROWS = st.lists(st.tuples(st.sampled_from("abcd"), st.sampled_from("abcd"), FIELDS))


@given(ROWS, ROWS, st.sampled_from([nx.Graph, nx.DiGraph]), FIELDS, FIELDS)
def test_union_is_compose(ours, theirs, kind, x, y):
    G, H = kind(ours, **x), kind(theirs, **y)
    G.add_node("a", **x), H.add_node("a", **y)
    union = from_networkx(G).keyed() | from_networkx(H).keyed()
    assert type(to_networkx(union)) is kind
    assert nx.utils.graphs_equal(to_networkx(union), nx.compose(G, H))


@given(views, st.randoms())
def test_union_with_itself_adds_nothing(k, rng):
    assert k.union(rebuilt(k, rng)).size == k.size
    assert spelled(Graph().keyed().union(k)) == spelled(k) == spelled(k | k)


@given(ROWS.filter(bool), st.sampled_from([nx.Graph, nx.DiGraph]))
def test_a_simple_contraction_is_that_of_networkx(rows, kind):
    G = kind((a, b) for a, b, _ in rows if a != b)
    for a, b in G.edges:
        merged = from_networkx(G).keyed().contract_edge(a, b, simple=True)
        wanted = nx.contracted_edge(G, (a, b), self_loops=False)
        assert nx.utils.graphs_equal(kind(to_networkx(merged, kind).edges), kind(wanted.edges))


def test_by_default_contraction_keeps_what_it_can_of_both_labels():
    k = Graph.from_edges(["ab", "bc", "ca"], nodes={"a": {"x": 1}, "b": {"x": 2, "y": 3}}).keyed()
    assert k.contract_edge("a", "b").label("a") == {"x": 1, "y": 3}
    assert k.contract_edge("c", "a").label("c") == {"x": 1}
    assert (k.contract_edge("a", "b").size, k.contract_edge("a", "b", simple=True).size) == (2, 1)


def test_many_edits_at_once():
    k = Graph.from_edges([], directed=True).keyed().add_nodes({"a": 1}).add_nodes("bc")
    k = k.add_edges([("a", "b", 1), ("a", "b", 2), "bd"]).add_edges(["cd"], directed=False)
    assert list(k.nodes(data=True)) == [("a", 1), ("b", None), ("c", None), ("d", None)]
    assert (k.successors("b"), k.successors("d")) == (["d"], ["c"])
    assert list(k.remove_edges([("a", "b", 1.0), "dc", "bd"]).edges()) == [("a", "b", 2)]
    assert k.remove_edges(k.edges()).size == 0 and list(k.remove_nodes("aab")) == ["c", "d"]


def test_one_attribute_one_edge_one_key():
    k = Graph.from_edges([("a", "b", 2.5)], nodes={"a": "Ada"}, directed=True).keyed()
    assert k.set_attribute("a", "age", 36).label("a") == {"label": "Ada", "age": 36}
    assert k.set_attribute("b", "x", 1).set_attribute("b", "x", ABSENT) == k
    assert k.set_edge_attribute("a", "b", "km", 4)["a"]["b"] == {"weight": 2.5, "km": 4}
    both = k.set_edge("a", "b", 1).set_edge("b", "a", 2).set_edge("b", "a", 3)
    assert list(both.edges()) == [("a", "b", 1), ("b", "a", 3)]
    assert k.undirected().set_edge("b", "a", 1).size == 1
    assert list(k.rename("a", "z").edges()) == [("z", "b", 2.5)] and k.rename("a", "a") == k


@pytest.mark.parametrize(
    ("edit", "error"),
    [
        (lambda e: e.add_nodes(["new", "a"]), fgraph.DuplicateError),
        (lambda e: e.add_edges([("a", "new"), ("a",)]), fgraph.InvalidError),
        (lambda e: e.add_edge("new", None), fgraph.LabelError),
        (lambda e: e.add_arc("new", "a", INVERSE), fgraph.LabelError),
        (lambda e: e.remove_nodes(["a", "?"]), fgraph.NotFoundError),
        (lambda e: e.remove_edges(["ab", "ab"]), fgraph.NotFoundError),
        (lambda e: e.remove_edges([("a", "b", 9)]), fgraph.NotFoundError),
        (lambda e: e.remove_edges([5]), fgraph.WrongTypeError),
        (lambda e: e.rename("a", "b"), fgraph.DuplicateError),
        (lambda e: e.rename("a", None), fgraph.LabelError),
        (lambda e: e.add_context(Context("new", successors=[(1, "?")])), fgraph.NotFoundError),
    ],
)
def test_an_edit_that_raises_changes_nothing(edit, error):
    evolver = Graph().keyed().evolver()
    evolver.add_edge("a", "b")
    with pytest.raises(error):
        edit(evolver)
    assert evolver.persistent() == Graph.from_edges(["ab"]).keyed() and evolver["a"] == {"b": None}


@given(views)
def test_a_context_speaks_keys_and_goes_back(k):
    assert k.pop("?") is None
    for key in k:
        context, rest = k.pop(key)
        before, node, label, after = context
        assert node == key and {other for _, other in after} == set(k.successors(key))
        assert rest == k.remove_node(key) and context & rest == k
        again = Context(node, label, predecessors=before, successors=after) & rest
        assert again == k if k.degree(key) else again.content() == k.content()
        for renamed in context.replace(key="new"), context.replace(node="new"):
            assert renamed & rest == k.rename(key, "new")


@given(graphs())
def test_a_context_rebuilt_from_its_parts_is_itself(g):
    for node in g:
        c, rest = g.pop(node)
        assert Context(c.node, c.label, c.key, c.predecessors, c.successors) & rest == g
        clone = Context(None, c.label, None, c.predecessors, c.successors) & g
        assert clone.size == g.size + g.size - rest.size
        kept = g.set_label(node, c.successors).label(node)
        assert all(type(pair) is tuple for pair in kept)
    assert g.ufold(operator.and_, Graph()) == g
    assert not g or g.ufold(lambda c, rest: c.replace() & rest, Graph()) == g


def test_contexts_chain_without_brackets():
    g = Graph.from_edges(["ab", "bc", "ca"])
    for whole in g, g.keyed():
        first, rest = whole.pop()
        second, rest = rest.pop()
        third, rest = rest.pop()
        assert first & second & third & rest == first & (second & third) & rest == whole
    added = Context("x", successors=[(1, "y")]) & Context("y", "why") & Graph().keyed()
    assert list(added.edges()) == [("x", "y", 1)]


def test_layers_see_keyed_edits_and_an_index_finds_keys():
    k = Acyclic(
        Indexed(Graph.from_edges(["ab"], nodes={"a": "red"}, directed=True), len_of)
    ).keyed()
    assert k.add_nodes({"c": "tan"}).rename("a", "z").find(3) == ["z", "c"]
    assert Graph.from_edges([], nodes={"a": 1, "b": 2}).keyed().find(2) == ["b"]
    with pytest.raises(GuardError):
        k.set_edge("b", "a")


def len_of(label):
    return len(label or "")


def test_plane_edits_take_a_view_and_give_one():
    k = planar.embed(Graph.from_edges(["ab", "bc", "ca"], directed=True).keyed())
    assert sorted(planar.face_of(k, ("b", "a")).keys) == list("abc")
    k, key = planar.add_node_in_face(k, ("a", "b"), key="d")
    assert key == "d" and sorted(k.neighbors("d")) == list("abc")
    k, _ = planar.subdivide(k, ("a", "b"), key="e")
    k, _ = planar.add_edge_in_face(k, ("e", "b"), ("d", "a"))
    assert "b" in planar.flip(k, ("e", "d")).neighbors("a") and "b" not in k.neighbors("a")
    assert planar.mirror(planar.mirror(k)) == k and planar.is_plane(k)
    assert planar.renumber(k, ("d", "a"))[0].content() == k.content()


def test_a_listing_prints_its_rows():
    g = Graph.from_edges([("a", "\x1b", 1)], directed=True).with_meta({"m": 1})
    rows = ["(0, None, [(0, 1, 1, 1)])  key 'a'", "(1, None, [(1, 0, INVERSE, 0)])  key '\\x1b'"]
    assert str(g.to_listing()).splitlines() == [*rows, "meta {'m': 1}"]
