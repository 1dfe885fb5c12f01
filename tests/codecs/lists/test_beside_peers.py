"""networkx, igraph and scipy read what we write, and we read what they write."""

import html
import warnings

import igraph
import networkx as nx
import numpy as np
import pytest
import scipy.io
from hypothesis import given
from hypothesis import strategies as st

import fgraph
from fgraph import FGraphWarning, Graph, LossError
from tests.support.sketches import content, edge_fields, node_fields, sketch
from tests.support.strategies import AWKWARD_TEXTS

pytestmark = pytest.mark.usefixtures("here")

FORMATS = ["pajek", "matrix_market", "dimacs", "metis", "sif", "adjlist", "matrix"]


def numbered(directed, order=300, size=12_000):
    """Large enough that its file has several blocks. The last node is isolated."""
    G = nx.gnm_random_graph(order - 1, size, seed=1, directed=directed)
    G.add_node(order - 1)
    for count, (_, _, fields) in enumerate(G.edges(data=True)):
        fields["weight"] = count % 9 + 1
    return nx.relabel_nodes(G, lambda node: str(node + 1))


def says_the_same(g, G):
    return content(g) == content(fgraph.from_networkx(G))


@pytest.mark.parametrize("directed", [False, True])
def test_pajek_and_networkx(directed):
    G = nx.relabel_nodes(numbered(directed), "no. {}".format)
    nx.set_node_attributes(G, {n: {"x": 0.5, "y": 0.25, "shape": "box", "ic": "Red"} for n in G})
    nx.set_edge_attributes(G, "dark blue", "c")
    nx.write_pajek(G, "theirs.net")
    g = fgraph.read("theirs.net")
    assert says_the_same(g, G)
    fgraph.write(g, "ours.net")
    back = nx.read_pajek("ours.net")
    for fields in back.nodes.values():
        del fields["id"]
    assert says_the_same(g, back)


def test_others_find_pajeks_attributes_without_a_position_or_a_weight():
    fields = {"age": "30", "town": "Le Mans"}
    fgraph.write(g := Graph.from_edges([("a", "b", fields)], nodes={"a": fields}), "ours.net")
    G, theirs = nx.read_pajek("ours.net"), igraph.Graph.Read_Pajek("ours.net")
    for found in G.nodes["a"], G["a"]["b"][0], theirs.vs[0], theirs.es[0]:
        assert (found["age"], found["town"]) == ("30", "Le Mans")
    assert fgraph.read("ours.net") == g


def test_pajek_and_igraph_keep_awkward_text():
    texts = [text for text in AWKWARD_TEXTS if "\r" not in text]
    fgraph.write(Graph.from_edges([(text, "hub", {"weight": 2}) for text in texts]), "ours.net")
    theirs = igraph.Graph.Read_Pajek("ours.net")
    names = [html.unescape(name) if "&#" in name else name for name in theirs.vs["name"]]
    assert set(names) == {*texts, "hub"}  # igraph writes &#34; for a quote, but does not read it.
    assert theirs.es["weight"] == [2] * len(texts)
    theirs.write_pajek("theirs.net")
    assert list(fgraph.read("theirs.net").keyed()) == names


@pytest.mark.parametrize("directed", [False, True])
def test_matrix_market_and_scipy(directed):
    G = numbered(directed)
    matrix = nx.to_scipy_sparse_array(G)
    for form in matrix, matrix.toarray():
        scipy.io.mmwrite("theirs.mtx", form, symmetry="general" if directed else "symmetric")
        g = fgraph.read("theirs.mtx")
        assert says_the_same(g, G)
    fgraph.write(g, "ours.mtx")
    assert (scipy.io.mmread("ours.mtx") != matrix).nnz == 0


def test_dimacs_and_igraph():
    G = numbered(directed=True)
    theirs = igraph.Graph.from_networkx(G)
    theirs.write_dimacs("theirs.max", source=0, target=5, capacity="weight")
    g = fgraph.read("theirs.max")
    assert says_the_same(g, G)
    fgraph.write(g, "ours.max")
    back = igraph.Graph.Read_DIMACS("ours.max", directed=True)
    assert (back.get_edgelist(), back.es["capacity"]) == (
        theirs.get_edgelist(),
        theirs.es["weight"],
    )
    assert (back["source"], back["target"], back.vcount()) == (0, 5, 300)


def test_metis_is_each_nodes_neighbours_and_weights():
    G = numbered(directed=False)
    fgraph.write(fgraph.from_networkx(G), "ours.graph")
    with open("ours.graph") as file:
        head, *rows = map(str.split, file)
    assert head == ["300", "12000", "001"]
    assert [dict(zip(row[::2], map(int, row[1::2]))) for row in rows] == [
        {other: fields["weight"] for other, fields in G[node].items()} for node in G
    ]
    assert says_the_same(fgraph.read("ours.graph"), G)


@pytest.mark.parametrize("directed", [False, True])
def test_adjacency_lists_and_networkx(directed):
    G = nx.create_empty_copy(whole := numbered(directed))
    G.add_edges_from(whole.edges)
    nx.write_adjlist(G, "theirs.txt")
    g = fgraph.read("theirs.txt", directed=directed)
    assert says_the_same(g, G)
    fgraph.write(g, "ours.adjlist")
    assert says_the_same(g, nx.read_adjlist("ours.adjlist", create_using=type(G)))


@pytest.mark.parametrize("directed", [False, True])
def test_matrices_and_numpy_and_igraph(directed):
    G = numbered(directed)
    matrix = nx.to_numpy_array(G)
    for name, delimiter in ("theirs.txt", " "), ("theirs.csv", ","):
        np.savetxt(name, matrix, delimiter=delimiter)
        g = fgraph.read(name)
        assert says_the_same(g, G)
    fgraph.write(g, "ours.mat")
    assert (np.loadtxt("ours.mat") == matrix).all()
    theirs = igraph.Graph.Read_Adjacency("ours.mat", attribute="weight")
    assert theirs.get_adjacency(attribute="weight").data == matrix.tolist()


@pytest.mark.parametrize("format", FORMATS)
@given(st.data())
def test_what_is_written_without_a_word_reads_back(format, data):
    keys = data.draw(
        st.integers(0, 5).map(lambda order: [str(n + 1) for n in range(order)])
        | st.lists(st.sampled_from(AWKWARD_TEXTS) | st.text(min_size=1), max_size=4, unique=True)
    )
    weights = data.draw(st.sampled_from([[None], [1, 2], [None, 0, 1, -2.5, 1e300]]))
    kinds = data.draw(st.sampled_from([[False], [True], [False, True]]))
    edges = st.tuples(*map(st.sampled_from, [keys, keys, weights, kinds])) if keys else st.nothing()
    k = Graph.from_edges([], nodes=keys).keyed()
    for a, b, weight, is_arc in data.draw(st.lists(edges, max_size=5 if keys else 0)):
        label = None if weight is None else {"weight": weight}
        k = (k.add_arc if is_arc else k.add_edge)(a, b, label)
    try:
        with warnings.catch_warnings(action="ignore"):
            forced = fgraph.dumps(k, format, lossy=True)
    except fgraph.FormatError as error:
        assert "line break" in str(error)
        return
    try:
        written = fgraph.dumps(k, format)
    except (LossError, FGraphWarning):
        with warnings.catch_warnings(action="ignore"):
            assert fgraph.loads(forced, format).order == len(keys)
    else:
        assert content(fgraph.loads(written, format)) == content(k.graph)


@given(
    st.dictionaries(
        st.sampled_from(["x", "y", "weight", "shape", "box", "two words", "1"]),
        st.sampled_from([*AWKWARD_TEXTS, "box", "ellipse", "", "3", 0.0, 1.0, 3, -2.5, True]),
    )
)
def test_pajek_keeps_attributes(fields):
    g = Graph.from_edges([("a", "b", fields)], nodes={"a": fields})
    back = fgraph.loads(fgraph.dumps(g, "pajek"))
    assert node_fields(back)["a"] == fields == edge_fields(back)[0]


@pytest.mark.parametrize(
    ("format", "edges", "loss", "left"),
    [
        ("metis", ["11", "12"], "loops", "1-2"),
        ("metis", ["12", "21"], "parallel edges", "1-2"),
        ("matrix", ["12", "12"], "parallel edges", "1-2"),
        ("matrix", [("1", "2", 0)], "weight 0", "1 2"),
        ("matrix_market", ["21", "12"], "parallel edges", "2-1"),
        ("sif", ["12", "12"], "parallel edges", "1-2"),
    ],
)
def test_structure_is_not_lost_unasked(format, edges, loss, left):
    g = Graph.from_edges(edges, nodes="12")
    with pytest.raises(LossError, match=f"{loss}.*lossy=True"):
        fgraph.dumps(g, format)
    assert sketch(fgraph.loads(fgraph.dumps(g, format, lossy=True), format)) == left


@pytest.mark.parametrize("format", ["sif", "adjlist", "matrix"])
@pytest.mark.parametrize("key", ["\0", "a\0b\0", "\0a\0b"])
def test_a_zero_in_a_key_does_not_make_the_file_utf_16(format, key):
    g = Graph.from_edges([], nodes=[key])
    assert fgraph.loads(fgraph.dumps(g, format), format) == g


@pytest.mark.parametrize("order", [4, 5, 30, 250])
@pytest.mark.parametrize(("name", "delimiter"), [("x.mat", " "), ("x.csv", ",")])
@pytest.mark.parametrize("spelling", ["%d", "%.18e"])
def test_a_matrix_of_distances_keeps_its_first_node(order, name, delimiter, spelling):
    upper = np.triu(np.random.default_rng(0).permutation(order * order).reshape(order, -1) + 2, 1)
    np.savetxt(name, upper + upper.T, spelling, delimiter)
    g = fgraph.read(name)
    assert (fgraph.to_scipy(g).toarray() == upper + upper.T).all()
    assert fgraph.loads(fgraph.dumps(g, "matrix"), "matrix") == g


@pytest.mark.parametrize(
    "text",
    [
        b"0 1 2 3\n1 0 1 2\n2 1 0 1\n3 2 1 0\n",
        b"0 7 5 9\n7 0 1 0\n5 1 0 1\n9 0 1 0\n",
        b"0 7 5 9\n7 0 2 0\n5 3 0 4\n9 0 0 0\n",
    ],
    ids=["counting", "binary", "directed"],
)
def test_numbers_that_may_be_names_are_doubted_and_never_written(text):
    with pytest.warns(FGraphWarning, match="taken for names.*header=False"):
        assert fgraph.loads(text, "matrix").order == 3
    assert fgraph.loads(text, "matrix", header=True).order == 3
    assert (g := fgraph.loads(text, "matrix", header=False)).order == 4
    assert fgraph.loads(fgraph.dumps(g, "matrix"), "matrix") == g
