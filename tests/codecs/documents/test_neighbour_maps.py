"""JSON that maps each node to its neighbours."""

import json

import networkx as nx
import pytest

import fgraph
from fgraph import FGraphWarning, FormatError
from tests.support.sketches import content, sketch


def load(document, **options):
    return fgraph.loads(json.dumps(document).encode(), **options)


@pytest.mark.parametrize("directed", [False, True])
def test_the_dicts_of_networkx_give_its_graph(directed):
    G = nx.gnm_random_graph(12, 20, seed=1, directed=directed)
    G.add_edge(3, 3)
    assert content(load(nx.to_dict_of_lists(G))) == content(fgraph.from_networkx(G))
    G = nx.relabel_nodes(G, str)
    nx.set_edge_attributes(G, {edge: at for at, edge in enumerate(G.edges)}, "km")
    assert content(load(nx.to_dict_of_dicts(G))) == content(fgraph.from_networkx(G))


@pytest.mark.parametrize(
    ("document", "options", "wanted"),
    [
        ({"a": {"b": 2}, "b": {"a": 2}, "c": {}}, {}, "a-b:2 c"),
        ({"a": {"a": 0, "b": 1}, "b": {"a": 0, "b": 0}}, {}, "a>b:1"),
        ({"a": {"b": {"0": {}, "1": {"weight": 2}}}, "b": {}}, {}, "a>b a>b:2"),
        ({"a": [["b", 2]], "b": [["a", 3]]}, {}, "a>b:2 b>a:3"),
        ({"a": ["b"], "b": ["a"]}, {"directed": True}, "a>b b>a"),
        ({"a": ["b", "c"], "b": ["a"]}, {"directed": False}, "a-b a-c"),
    ],
)
def test_weights_and_direction(document, options, wanted):
    assert sketch(load(document, **options)) == wanted


def test_a_table_by_columns_is_not_taken_for_one():
    with pytest.raises(FormatError, match="not node-link JSON"):
        load({"source": ["a", "b"], "target": ["b", "c"]})
    with pytest.warns(FGraphWarning, match="may be no map of neighbours"):
        load({"age": [3, 4], "size": [5, 6]})
