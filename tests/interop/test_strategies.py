import networkx as nx
from hypothesis import find, given
from hypothesis import strategies as st

from fgraph import to_networkx
from fgraph.interop.strategies import dags, graphs, plane_graphs
from fgraph.layers import Simple
from tests.support.embeddings import euler_genus


@given(graphs(simple=True, directed=True, min_nodes=2, edge_labels=st.just(7)))
def test_graphs_keep_to_their_arguments(g):
    assert Simple(g).order >= 2 and all(g.is_arc(e) and g.label(e) == 7 for e in g.edges())


@given(dags())
def test_dags_are_acyclic(g):
    assert nx.is_directed_acyclic_graph(to_networkx(g, nx.DiGraph))


@given(plane_graphs().map(Simple) | plane_graphs(simple=False))
def test_plane_graphs_are_plane_and_connected(g):
    assert euler_genus(g) == 0 and nx.is_connected(to_networkx(g))


def test_the_interesting_cases_are_reached():
    assert find(plane_graphs(), lambda g: g.size == 3 * g.order - 6 > 3).order == 4
    assert find(graphs(), lambda g: len(set(map(g.is_arc, g.edges()))) == 2).size == 2
