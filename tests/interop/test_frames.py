import io
import sys
from datetime import date, datetime, timedelta

import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import sparse

import fgraph
from fgraph import Graph, from_dataframe, from_scipy, to_dataframe, to_scipy
from tests.support.strategies import graphs

FRAMES = pytest.mark.parametrize("frame", [pd.DataFrame, pl.DataFrame, pa.table])


def edges_of(g):
    return list(g.keyed().edges())


@pytest.mark.parametrize("read", [pd.read_csv, pl.read_csv])
@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("src,dst\nab,cd\ncd,ef\n", {"directed": True}),
        ("note,To,From,Weight\nx,a,b,1.5\n,b,c,\n", {}),
        ("Source,Target,Type,open\na,b,Directed,true\nb,c,Undirected,false\n", {}),
        ("source,target,type\na,b,road\n", {}),
        (",source,target,n\n0,a,b,3\n1,a,b,4\n", {}),
        ("km,x,y\n1.5,a,b\n", {"source_column": "y", "target_column": 2, "weight_column": "km"}),
    ],
)
def test_a_frame_gives_what_its_csv_file_gives(read, text, options):
    wanted = fgraph.loads(text.encode(), "csv", **options)
    assert from_dataframe(read(io.StringIO(text)), **options) == wanted


@FRAMES
def test_keys_and_values_keep_their_types(frame):
    when, span = datetime(2026, 3, 1, 10), timedelta(hours=2)
    edges = frame({"source": [1, 2], "target": [2, 3], "at": [when, None], "for": [None, span]})
    nodes = frame({"tags": [["x"], []], "id": [3, 9]})
    g = from_dataframe(edges, nodes)
    wanted = [(1, 2, {"at": when}), (2, 3, {"for": span})]
    assert g == Graph.from_edges(wanted, nodes={3: {"tags": ["x"]}, 9: {"tags": []}})
    assert fgraph.loads(fgraph.dumps(g)) == g


def test_what_pandas_keeps_in_its_index_or_leaves_unnamed():
    trips = pd.DataFrame({"to": ["b", "b"], "from": ["a", "a"], "n": [1, 2]})
    assert edges_of(from_dataframe(trips.groupby(["from", "to"]).sum())) == [("a", "b", {"n": 3})]
    assert edges_of(from_dataframe(trips.iloc[1:])) == [("a", "b", {"n": 2})]
    bare = pd.DataFrame([("a", "b", 2.5)])
    assert edges_of(from_dataframe(bare)) == [("a", "b", {"weight": 2.5})]
    assert edges_of(from_dataframe(bare, source_column=1, target_column=0))[0][:2] == ("b", "a")
    people = pd.DataFrame({"name": ["Ada", "Bob"]}, index=["a", "b"])
    for nodes in people, people.rename_axis("node"), people.rename_axis("id").reset_index():
        assert from_dataframe(trips, nodes).keyed().label("b") == {"name": "Bob"}
    with pytest.warns(fgraph.FGraphWarning, match="keyed by 'index'"):
        g = from_dataframe(pd.DataFrame([(0, 1)]), people.reset_index(drop=True))
    assert dict(g.keyed().nodes(data=True)) == {0: {"name": "Ada"}, 1: {"name": "Bob"}}


@FRAMES
@pytest.mark.parametrize(
    ("edges", "nodes", "message"),
    [
        ({"source": ["a", "b"], "target": ["b", None]}, None, "row 2: the source or the target"),
        ({"source": [1.0], "target": [float("nan")]}, None, "row 1: the source or the target"),
        ({"source": ["a"]}, None, "needs two columns"),
        (
            {"source": ["a"], "target": ["b"]},
            {"id": ["a", "a"], "code": ["a", "b"]},
            "the column 'id' has only some .*node_column=2",
        ),
    ],
)
def test_a_bad_frame_is_refused_with_its_place(frame, edges, nodes, message):
    with pytest.raises(fgraph.FormatError, match=message):
        from_dataframe(frame(edges), nodes and frame(nodes))


def test_what_is_no_frame_or_is_one_where_it_would_be_misread(monkeypatch):
    columns = {"src": ["a"], "to": ["b"]}
    for frame in pd.DataFrame(columns), pl.DataFrame(columns), pl.LazyFrame(columns):
        with pytest.raises(fgraph.WrongTypeError, match="from_dataframe"):
            Graph.from_edges(frame)
        with pytest.raises(fgraph.WrongTypeError, match="from_dataframe"):
            Graph.from_edges([], nodes=frame)
    for other, message in (columns, "expected a data frame"), (pl.LazyFrame(columns), "collect"):
        with pytest.raises(fgraph.WrongTypeError, match=message):
            from_dataframe(other)
    with pytest.warns(fgraph.FGraphWarning, match="source_column="):
        from_dataframe(pd.DataFrame({"x": ["a", "a"], "y": ["b", "c"], "z": [1, 2]}))
    monkeypatch.setitem(sys.modules, "polars", None)
    with pytest.raises(ImportError, match='the extra "polars"'):
        to_dataframe(Graph(), library="polars")


@pytest.mark.parametrize(
    ("edge", "series", "wanted"),
    [
        ("ab", pd.Series({"a": 1.5, "z": None}), {"a": 1.5, "z": None, "b": None}),
        ("ab", pd.Series(["z", "a"]), dict.fromkeys("zab")),
        ("ab", pd.Series(["z"]), dict.fromkeys("zab")),
        ("ab", pl.Series(["z"]), dict.fromkeys("zab")),
        ((0, 1), pd.Series(["red", "tan"]), {0: "red", 1: "tan"}),
        ((1, 2), pd.Series([1, 2, 3]), dict.fromkeys([1, 2, 3])),
        ((0, 1), pd.Series([7, 8]).rename_axis("id"), {0: 7, 1: 8}),
    ],
)
def test_a_series_of_nodes_is_a_mapping_unless_its_index_numbers_rows(edge, series, wanted):
    assert Graph.from_edges(iter([edge]), nodes=series) == Graph.from_edges([edge], nodes=wanted)


def test_a_series_that_could_be_either_is_refused():
    with pytest.raises(fgraph.InvalidError, match="to_dict"):
        Graph.from_edges([(0, 1)], nodes=pd.Series([7, 8]))


VALUES = st.sampled_from(
    [2**60 + 1, 2**70, 1, True, "x", "Directed", [1], (1, 2), date(2026, 3, 1)]
)
FIELDS = st.dictionaries(st.sampled_from(["n", "type", "id", "weight"]), VALUES, min_size=1)
KEYS = st.sampled_from(["a", "b", 1, (1, 2)])


@pytest.mark.parametrize("library", ["pandas", "polars"])
@given(
    st.lists(st.tuples(KEYS, KEYS, FIELDS | st.none(), st.booleans())),
    st.dictionaries(KEYS | st.just("alone"), FIELDS | st.none()),
)
def test_both_tables_read_back_as_the_graph(library, rows, nodes):
    k = Graph.from_edges([], nodes=nodes).keyed()
    for *edge, directed in rows:
        k = k.add_edges([edge], directed=directed)
    tables = [to_dataframe(k, nodes=which, library=library) for which in (False, True)]
    assert from_dataframe(*tables) == k.graph


def test_the_edge_table_is_that_of_networkx():
    G = nx.les_miserables_graph()
    pd.testing.assert_frame_equal(to_dataframe(fgraph.from_networkx(G)), nx.to_pandas_edgelist(G))
    with pytest.warns(fgraph.FGraphWarning, match="'source' is the column 'source_'"):
        table = to_dataframe(Graph.from_edges([("a", "b", {"source": "web"})]))
    assert table.to_dict("records") == [{"source": "a", "target": "b", "source_": "web"}]


def test_a_store_keeps_and_merges_frames(here):
    def table(*rows):
        return pd.DataFrame(rows, columns=["x", "y", "km"])

    people = pd.DataFrame({"id": ["a", "alone"]})
    with fgraph.Store("s.fgdb") as store:
        how = {"directed": True, "source_column": "y", "target_column": "x"}
        store.snapshot(table(("a", "b", 1), ("b", "c", 2)), "Start", nodes=people, **how)
        store.branch("idea")
        store.snapshot(table(("b", "c", 2), ("a", "b", 5), ("c", "d", 3)), "Ours", nodes=people)
        theirs = table(("a", "b", 1), ("c", "d", 3), ("d", "e", None))  # The gap makes floats.
        store.snapshot(theirs, "Theirs", nodes=people, branch="idea")
        store.merge("idea")
        merged = store.checkout().keyed()
        assert sorted(merged.edges()) == [
            ("b", "a", {"km": 5}),
            ("d", "c", {"km": 3}),
            ("e", "d", None),
        ]
        assert "alone" in merged and merged.is_directed()
        with pytest.raises(fgraph.WrongTypeError, match="delimiter does not apply"):
            store.snapshot(theirs, "No", delimiter=";")


# scipy


@pytest.mark.filterwarnings("ignore:.*label on its inverse")
@given(graphs(st.sampled_from([None, 2, 2.5, {"weight": -3}]), keyed=True))
def test_the_matrix_is_that_of_networkx(g):
    g = g.map_edges(lambda x: 7 if x == "back" else x)
    wanted = nx.to_numpy_array(fgraph.to_networkx(g, nx.MultiDiGraph))
    assert to_scipy(g).toarray().tolist() == wanted.tolist()


def test_scipys_own_algorithms_take_the_matrix():
    from scipy.sparse import csgraph

    matrix = to_scipy(Graph.from_edges([("a", "b", 2), ("b", "c", 3)]))
    assert csgraph.dijkstra(matrix, indices=0).tolist() == [0, 2, 5]
    assert csgraph.minimum_spanning_tree(matrix).sum() == 5


@given(st.lists(st.tuples(*[st.integers(0, 3)] * 2, st.integers(1, 200))), st.booleans())
def test_a_matrix_reads_as_in_networkx(entries, symmetric):
    entries += [(b, a, x) for a, b, x in entries if symmetric]
    tails, heads, weights = np.array(entries, np.uint8).reshape(-1, 3).T
    matrix = sparse.coo_matrix((weights, (tails, heads)), shape=(4, 4))
    whole = sparse.csr_array((weights.astype(int), (tails, heads)), shape=(4, 4))
    whole.sum_duplicates()
    kind = nx.DiGraph if (whole != whole.T).nnz else nx.Graph
    wanted = nx.from_scipy_sparse_array(whole, create_using=kind)
    assert nx.utils.graphs_equal(fgraph.to_networkx(from_scipy(matrix)), wanted)
    assert (to_scipy(from_scipy(matrix, "abcd", directed=True)) != whole).nnz == 0


def test_a_matrix_must_be_square_and_have_a_key_for_each_row():
    assert edges_of(from_scipy(np.array([[0, 0], [4, 0]]), directed=False)) == [
        (1, 0, {"weight": 4})
    ]
    assert to_scipy(Graph()).shape == (0, 0)
    for arguments, message in ((np.ones((2, 3)),), "square"), ((np.eye(2), "a"), "2 rows"):
        with pytest.raises(fgraph.InvalidError, match=message):
            from_scipy(*arguments)
    with pytest.raises(fgraph.WrongTypeError, match="from_scipy"):
        Graph.from_edges(sparse.eye_array(2))


def test_nanoseconds_of_polars_are_kept_or_refused():
    times = pl.Series([1, 2, None, 2000]).cast(pl.Datetime("ns"))
    ends = {"source": times[:1], "target": times[1:2]}
    assert list(from_dataframe(pl.DataFrame(ends)).keyed()) == [
        np.datetime64(n, "ns") for n in (1, 2)
    ]
    g = from_dataframe(pl.DataFrame({"source": [*"abcd"], "target": [*"bcde"], "at": times}))
    assert [label and label["at"] for _, _, label in edges_of(g)][1:3] == [
        np.datetime64(2, "ns"),
        None,
    ]
    with pytest.raises(fgraph.InvalidError, match="'source' has nanoseconds"):
        from_dataframe(pl.DataFrame(ends).with_columns(pl.all().dt.replace_time_zone("UTC")))


def test_frames_that_could_mean_something_else_say_so():
    with pytest.warns(fgraph.FGraphWarning, match="adjacency matrix"):
        from_dataframe(nx.to_pandas_adjacency(nx.path_graph(5)))
    edges = pd.DataFrame({"source": [0, 1], "target": [1, 2], "weight": 3, "km": 5})
    with pytest.warns(fgraph.FGraphWarning, match="keyed by 'rank', though the index fits too"):
        from_dataframe(edges, pd.DataFrame({"rank": [2, 0, 1], "age": [30, 40, 50]}))
    with pytest.raises(fgraph.FormatError, match="'km' would be the weight, but another"):
        from_dataframe(edges, weight_column="km")
