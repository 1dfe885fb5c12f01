import operator

import pytest
from hypothesis import given

from fgraph import Context, DuplicateError, Graph, NotFoundError
from tests.support.strategies import graphs


@given(graphs())
def test_context_and_rest_is_the_graph(g):
    for node in g:
        context, rest = g.pop(node)
        assert rest == g.remove_node(node)
        assert context == g.context(node)
        assert [half.edge for half in context.half_edges] == g.half_edges(node)
        assert context & rest == g
        (context & rest).validate()


@given(graphs(keyed=True))
def test_a_keyed_view_has_the_same_in_keys(g):
    k = g.keyed()
    assert all(k.context(key) == k.pop(key)[0] and k.context(key).node == key for key in k)
    assert k.gmap(lambda c: c) == k == k.ufold(operator.and_, Graph().keyed())
    assert k.ufold(lambda c, keys: [c.node, *keys], []) == list(k)
    assert k.gmap(lambda c: c.replace(label=c.node)).graph == g.gmap(
        lambda c: c.replace(label=c.key)
    )

    def turned(c):
        return c.replace(predecessors=c.successors, successors=c.predecessors)

    assert k.gmap(turned).graph == g.gmap(turned)


@given(graphs())
def test_gmap_of_the_identity_is_the_identity(g):
    assert g.gmap(lambda c: c) == g
    assert g.gmap(lambda c: c.replace(predecessors=c.predecessors, successors=c.successors)) == g


@given(graphs())
def test_ufold_of_and_rebuilds_the_graph(g):
    assert g.ufold(operator.and_, Graph()).with_meta(g.meta) == g


@given(graphs())
def test_mapping_the_pairs_is_map_edges(g):
    g = g.subgraph(node for node in g if node not in g.neighbors(node))

    def wrap(pairs):
        return [(("was", label), node) for label, node in pairs]

    mapped = g.gmap(
        lambda c: c.replace(predecessors=wrap(c.predecessors), successors=wrap(c.successors))
    )
    assert mapped == g.map_edges(lambda label: ("was", label))


@given(graphs())
def test_swapping_the_pairs_reverses_the_graph(g):
    def arrows(g):
        return {node: set(g.successors(node)) for node in g}

    swapped = g.gmap(lambda c: c.replace(predecessors=c.successors, successors=c.predecessors))
    swapped.validate()
    assert arrows(swapped) == arrows(g.reversed())


@given(graphs())
def test_a_clone_has_the_same_pairs_under_fresh_ids(g):
    for node in g:
        context = g.context(node)
        both = context.replace(node=None, key=None) & g
        both.validate()
        clone = both.context(max(both))
        assert both.remove_node(clone.node) == g
        assert clone.predecessors == context.predecessors
        assert [h.label for h in clone.half_edges] == [h.label for h in context.half_edges]


def test_pairs_of_a_mixed_graph_with_loops():
    k = Graph().keyed().add_arc("a", "v", 1).add_arc("v", "b", 2).add_edge("v", "c", 3)
    g = k.add_arc("v", "v", 4).add_edge("v", "v", 5).graph
    a, v, b, c = g
    match g.context(v):
        case Context(node, None, "v", predecessors, successors):
            assert (node, predecessors) == (v, [(1, a), (3, c)])
            assert successors == [(2, b), (3, c), (4, v), (5, v)]
        case _:
            pytest.fail("the context did not match")


def test_pop_gives_none_when_there_is_nothing():
    g, node = Graph().add_node()
    assert Graph().pop() is None
    assert g.pop()[1].pop(node) is None


def test_a_context_fits_a_graph_that_has_changed():
    g = Graph.from_edges(["ab", "bc", "bd"])
    context, rest = g.pop(g.node("c"))
    again = context & rest.remove_node(g.node("a"))
    again.validate()
    assert again.keyed().neighbors("b") == ["d", "c"]
    with pytest.raises(NotFoundError):
        context & rest.remove_node(g.node("b"))
    with pytest.raises(DuplicateError, match="pop it first"):
        context & g


def test_folds_do_not_recurse():
    g = Graph.from_edges(zip(range(99_999), range(1, 100_000)), directed=True)
    assert g.ufold(lambda c, total: total + len(c.successors), 0) == 99_999
    assert g.gmap(lambda c: c) == g
