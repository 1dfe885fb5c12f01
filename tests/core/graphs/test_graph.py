import copy
import json
import pickle
import subprocess
import sys
from collections import OrderedDict, namedtuple

import numpy as np
import pytest
from hypothesis import given

import fgraph
from fgraph import INVERSE, Edge, Graph, Listing, Node, planar
from fgraph.core.graphs import graph_of
from fgraph.core.pages import Draft
from tests.support.strategies import graphs


@pytest.fixture
def g():
    return Graph.from_edges([("a", "b", 1), ("b", "c", 2)])


@given(graphs())
def test_inverse_undoes_itself(g):
    assert all(g.inverse(g.inverse(e)) == e != g.inverse(e) for e in g.edges())


@given(graphs())
def test_reversed_undoes_itself(g):
    assert g.reversed().reversed() == g


@given(graphs())
def test_from_listing_undoes_to_listing(g):
    listing = g.to_listing()
    assert Graph.from_listing(listing) == g
    assert Graph.from_listing(listing).add_node()[1] == g.add_node()[1]
    by_rows = Listing(list(listing), listing.keys, listing.meta)
    assert by_rows == listing
    assert Graph.from_listing(by_rows) == g


@given(graphs())
def test_a_graph_pickles_with_its_ids(g):
    again, nodes = pickle.loads(pickle.dumps((g, list(g))))
    again.validate()
    assert (again, hash(again), nodes) == (g, hash(g), list(g))
    assert again.add_node()[1] == g.add_node()[1]


def test_copies_are_the_graph_itself(g):
    assert copy.copy(g) is copy.deepcopy(g) is g


def test_equality_sees_ids_keys_labels_rotations_and_meta(g):
    a, b, _ = g
    first, _ = g.half_edges(b)
    context, rest = g.pop(a)
    others = [
        g.set_label(a, 0),
        g.set_label(first, 1.0),
        g.set_label(first, True),
        g.with_meta({"x": 1}),
        context.replace(key="z") & rest,
        context.replace(node=None) & rest,
        g.add_edge(a, b)[0],
        g.add_edge(a, b, inverse_after=first)[0],
    ]
    assert len({g, *others}) == len({hash(x) for x in [g, *others]}) == 1 + len(others)
    assert g.set_label(a, 0).set_label(a, None) == g


@pytest.mark.parametrize("label", [[1], {"a": [1]}, {1}, OrderedDict(a=1), ([1], {"b": {2}})])
def test_labels_are_frozen_on_every_way_in(label, g):
    a, b, _ = g
    edge = min(g.edges())
    given, ways = copy.deepcopy(label), []
    for h, id in [
        g.add_node(given),
        g.add_edge(a, b, given),
        (g.set_label(a, given), a),
        (g.map_nodes(lambda _: given), a),
        (g.map_edges(lambda _: given), edge),
        (g.contract_edge(edge, lambda *_: given), a),
        (g.gmap(lambda c: c.replace(label=given)), a),
        (Graph.from_edges([(0, 1, given)]), edge),
        (Graph.from_edges([], nodes={0: given}), a),
        (Graph.from_listing([(0, given, [])]), a),
    ]:
        ways.append(h.label(id))
        hash(h)
    ways.append(g.with_meta({"m": given}).meta["m"])
    (given[0] if isinstance(given, tuple) else given).clear()
    assert ways == [label] * len(ways)


def test_a_frozen_label_refuses_changes_and_still_acts_as_its_type():
    Point = namedtuple("Point", "tags")
    g, node = Graph().add_node({"b": [1], "a": Point([2])})
    label = g.label(node)
    for change in label.clear, label["b"].sort, label["a"].tags.pop, lambda: label.update(c=1):
        with pytest.raises(TypeError, match="read-only"):
            change()
    copy.deepcopy(label)["b"].append(2)
    assert json.dumps(label | {"c": 3}) == '{"b": [1], "a": [[2]], "c": 3}'


def test_other_objects_are_held_as_they_are():
    array = np.arange(3)
    g, node = Graph().add_node(array)
    assert g.label(node) is array
    assert g == g.map_nodes(lambda label: label) != g.set_label(node, np.arange(4))


def test_a_label_that_contains_itself_is_refused():
    label = []
    label.append(label)
    with pytest.raises(fgraph.LabelError, match="contains itself"):
        Graph().add_node(label)


@pytest.mark.parametrize(
    ("call", "builtin", "message"),
    [
        (lambda g, a, e: g.degree(0), TypeError, "expected a Node, not 0"),
        (lambda g, a, e: g.label("a"), TypeError, r"graph.node\(key\)"),
        (lambda g, a, e: g.remove_node(e), TypeError, r"expected a Node, not Edge\(0\)"),
        (lambda g, a, e: g.source(a), TypeError, "expected an Edge"),
        (lambda g, a, e: g.pop(0), TypeError, "expected a Node"),
        (lambda g, a, e: 0 in g, TypeError, "expected a Node"),
        (lambda g, a, e: Node(0), TypeError, "only a graph"),
        (lambda g, a, e: Edge(), TypeError, "only a graph"),
        (lambda g, a, e: g.remove_node(a).degree(a), KeyError, "it was removed"),
        (lambda g, a, e: g.remove_node(a).remove_edge(e), KeyError, "it was removed"),
        (lambda g, a, e: Graph().label(a), KeyError, "another graph"),
        (lambda g, a, e: g.node("z"), KeyError, "no node has the key 'z'"),
        (lambda g, a, e: g.add_node(key="a"), ValueError, r"'a' is taken by Node\(0\)"),
        (lambda g, a, e: g.disjoint_union(g), ValueError, "both graphs"),
        (lambda g, a, e: g.add_node(key=[]), TypeError, "hashable"),
        (lambda g, a, e: g.add_node(key=float("nan")), ValueError, "cannot be a key"),
        (lambda g, a, e: g.add_node(INVERSE), ValueError, "cannot label a node"),
        (lambda g, a, e: g.add_arc(a, a, INVERSE), ValueError, "only one half"),
        (lambda g, a, e: g.add_edge(a, a, after=g.inverse(e)), ValueError, "which leaves"),
        (lambda g, a, e: Graph.contract_edge(*g.add_edge(a, a), max), ValueError, "loop"),
        (lambda g, a, e: g.add_node()[0].keyed(), ValueError, "1 lack one"),
        (lambda g, a, e: planar.subdivide(g.keyed(), e), ValueError, "give key="),
        (lambda g, a, e: g.remove_node(a).pop(a, strict=True), KeyError, "was removed"),
        (lambda g, a, e: Graph.from_edges({(1, 2): 5}), TypeError, "not a mapping"),
        (lambda g, a, e: g.with_meta([1]), TypeError, "mapping"),
        (lambda g, a, e: Graph.from_edges([(1, 2), (3,)]), ValueError, "edge 1 is"),
        (lambda g, a, e: Graph.from_edges([([], 2)]), TypeError, "hashable"),
        (lambda g, a, e: Graph.from_edges([(None, 2)]), ValueError, "None cannot"),
    ],
)
def test_misuse_is_a_clear_error(g, call, builtin, message):
    with pytest.raises(builtin, match=message) as caught:
        call(g, g.node("a"), min(g.edges()))
    assert isinstance(caught.value, fgraph.FGraphError)


def test_ids_have_no_arithmetic_and_kinds_do_not_mix(g):
    node, edge = min(g), min(g.edges())
    assert node != edge and node != 0
    for call in lambda: node + 1, lambda: int(node), lambda: node < edge:
        with pytest.raises(TypeError):
            call()


def test_a_failed_edit_leaves_an_evolver_as_it_was(g):
    evolver, a = g.evolver(), g.node("a")
    stranger = g.add_node()[0].add_node()[1]
    for edit in (
        lambda: evolver.add_edge(a, stranger),
        lambda: evolver.add_arc(a, a, INVERSE),
        lambda: evolver.add_node(key="b"),
        lambda: evolver.contract_edge(min(g.edges()), lambda *_: INVERSE),
        lambda: evolver.add_context(fgraph.Context(successors=[(1, a), (1, stranger)])),
    ):
        with pytest.raises(fgraph.FGraphError):
            edit()
    assert evolver.persistent() == g


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ([(0, None, [(0, 0, None, 1)])], "names 1 as its inverse"),
        ([(0, None, [(0, 0, None, 0)])], "names 0 as its inverse"),
        ([(0, None, [(0, 5, None, 1)])], "node 5, which has no row"),
        ([(0, None, []), (0, None, [])], "two rows"),
        ([(0, None, [(0, 0, None, 1), (0, 0, None, 1)])], "listed twice"),
        ([(0, None, [(0, 0, INVERSE, 1), (1, 0, INVERSE, 0)])], "only one half"),
        ([(-1, None, [])], "must lie from 0"),
        ([("a", None, [])], "must be an int"),
        ([(0, None)], "must have 3 items"),
        ([5], "must be a sequence"),
    ],
)
def test_from_listing_validates(rows, message):
    with pytest.raises(fgraph.FGraphError, match=message):
        Graph.from_listing(rows)


def test_a_listing_may_pair_its_half_edges_any_way():
    g = Graph.from_listing(
        [(7, "a", [(0, 3, "x", 9), (1, 3, "y", 4)]), (3, "b", [(4, 7, "Y", 1), (9, 7, "X", 0)])]
    )
    g.validate()
    assert [[g.label(e) + g.label(g.inverse(e)) for e in g.half_edges(n)] for n in g] == [
        ["Yy", "Xx"],
        ["xX", "yY"],
    ]


@pytest.mark.parametrize("kind", ["nodes", "halves"])
@pytest.mark.parametrize("field", range(3))
@pytest.mark.parametrize("link", [-1, 3, 50])
def test_validate_finds_a_wrong_link(kind, field, link):
    g = Graph.from_edges(["ab", "ac", "ad", "ae", "bc"])
    draft = Draft(g._state)
    getattr(draft, f"own_{kind}").set_link(0 if kind == "nodes" else 2, field, link)
    with pytest.raises(fgraph.InvalidError):
        graph_of(draft.freeze()).validate()


def test_repr_is_short_at_any_size():
    g = Graph.from_edges([(str(n) * 100, n) for n in range(5000)])
    assert "10,000 nodes and 5,000 edges" in repr(g)
    assert all(len(repr(x)) < 250 for x in [g, g.keyed(), g.nodes(), g.edges(), g.to_listing()])


def test_an_edit_copies_a_few_pages_even_at_a_hub():
    g = Graph.from_edges([(0, n) for n in range(1, 20_000)])
    edited = g.remove_edge(g.half_edges(g.node(0))[9000]).add_edge(g.node(0), g.node(77))[0]
    assert len(list(g._state.halves.table.differences(edited._state.halves.table))) <= 4


def test_the_keyed_view_speaks_keys():
    k = Graph().keyed().add_node("z", "alone").add_edge("a", "b", 1).add_arc("b", "c", 2)
    k = k.add_edge("a", "b", 3).set_label("a", "A").set_edge_label("b", "c", 5)
    assert (list(k), len(k), "a" in k, "q" in k) == (["z", "a", "b", "c"], 4, True, False)
    assert list(k.edges()) == [("a", "b", 1), ("b", "c", 5), ("a", "b", 3)]
    assert (k.label("a"), k.degree("b"), k.edge_label("b", "a")) == ("A", 3, 3)
    assert (k.successors("c"), k.predecessors("c"), k.neighbors("c")) == ([], ["b"], ["b"])
    assert (k.has_edge("b", "c"), k.has_edge("c", "b"), k.has_edge("q", "a")) == (
        True,
        False,
        False,
    )
    assert list(k.remove_edge("b", "a").subgraph("ab").edges()) == [("a", "b", 1)]
    assert ("c", "b", "5") in k.reversed().map_edges(str).edges()
    assert pickle.loads(pickle.dumps(k)) == k == k.graph.keyed()
    with pytest.raises(fgraph.NotFoundError, match="no edge leads from 'c' to 'b'"):
        k.remove_edge("c", "b")


def test_bytes_and_order_do_not_depend_on_the_hash_seed():
    code = """
import fgraph, pyrsistent
g = fgraph.Graph.from_edges([(a, b, {a, b, "x"}) for a in "pqrs" for b in "stuv"])
g = g.subgraph({g.node(key) for key in "pst"}).with_meta({"m": pyrsistent.m(a=1, b=2, c=3)})
print(fgraph.dumps(g), list(g.keyed()))"""
    outputs = {
        subprocess.check_output([sys.executable, "-c", code], env={"PYTHONHASHSEED": seed})
        for seed in "123"
    }
    assert len(outputs) == 1
