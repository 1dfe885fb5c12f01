"""Pmaps hold a graph's pages, and `front` only its recent edits."""

import pickle

import networkx as nx
import pytest
from pyrsistent import PMap

import fgraph
from fgraph import Graph, Store
from fgraph.core.graphs import state_of


def tables(g):
    state = state_of(g)
    return state.nodes.table, state.halves.table, state.keys._table


def pages_below(branch):
    if isinstance(branch, PMap):
        return [page for child in branch.values() for page in pages_below(child)]
    return [page for page in branch.pages if page is not None]


def is_all_in_pmaps(g):
    return all(
        not table.front
        and {*map(id, pages_below(table._trie.root))} == {id(page) for _, page in table.items()}
        for table in tables(g)
    )


@pytest.mark.parametrize("size", [1, 400, 30_000])
def test_a_graph_that_is_built_read_or_checked_out_is_all_in_pmaps(size, here):
    g = Graph.from_edges((v, v + 1) for v in range(size))
    with Store("s.fgdb") as store:
        store.commit(g, "m")
    with Store("s.fgdb") as store:
        others = [store.checkout(), pickle.loads(pickle.dumps(g)), fgraph.loads(fgraph.dumps(g))]
    assert all(map(is_all_in_pmaps, [g, *others, fgraph.from_networkx(nx.path_graph(size + 1))]))


def test_so_is_one_after_a_large_edit_but_not_after_a_small_one():
    k = Graph.from_edges((v, v + 1) for v in range(2000)).keyed()
    assert not is_all_in_pmaps(k.add_edge(0, 9).graph)
    assert is_all_in_pmaps(k.add_edge(0, 9).add_edges((v, -v) for v in range(300)).graph)
    assert is_all_in_pmaps(k.graph.map_edges(str).map_nodes(str))


def test_an_edit_does_not_stay_in_front_for_ever():
    k = Graph.from_edges((v, v + 1) for v in range(5000)).keyed().set_edge_label(0, 1, "early")
    assert 0 in tables(k.graph)[1].front
    for turn in range(300):
        k = k.set_edge_label(4999, 5000, turn)
    assert 0 not in tables(k.graph)[1].front and k.edge_label(0, 1) == "early"
