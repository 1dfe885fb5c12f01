import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import fgraph
from fgraph import FormatError, Graph
from tests.support.embeddings import converted, euler_genus, graphs_in
from tests.support.programs import run

ORDERS = [1, 2, 4, 8, 16, 62, 63, 300]


def pairs(g):
    number = {node: n for n, node in enumerate(g)}
    return g.order, sorted((number[g.source(e)], number[g.target(e)]) for e in g.edges())


def bare(order, edges, directed=False):
    return Graph.from_edges(edges, nodes=range(order), directed=directed).gmap(
        lambda c: c.replace(key=None)
    )


@pytest.mark.parametrize("options", ["10", "-d 9", "-p 7"])
def test_graph6_is_plantris(options):
    assert converted(run(f"plantri {options}"), "graph6") == run(f"plantri -g {options}")


@pytest.mark.parametrize("order", ORDERS)
@pytest.mark.parametrize("density", ["1/2", "1/9"])
def test_sparse6_and_graph6_are_copygs(order, density):
    dense = run(f"nauty-genrang -g -S1 -P{density} {order} {3 if order > 99 else 150}")
    sparse = run("nauty-copyg -s", dense)
    assert converted(dense, "sparse6") == sparse
    assert converted(sparse, "graph6") == dense == converted(run("nauty-copyg -i", dense), "graph6")
    theirs = [(len(G), sorted(G.edges)) for G in map(nx.from_sparse6_bytes, sparse.split())]
    assert list(map(pairs, graphs_in(dense))) == theirs


@pytest.mark.parametrize("order", ORDERS)
def test_digraph6_is_copygs(order):
    data = run("nauty-copyg -z", run(f"nauty-genrang -z -l1 -S1 -P1/3 {order} 5"))
    assert converted(converted(data, "msgpack"), "digraph6") == data
    dense = run(f"nauty-genrang -g -S1 -P1/3 {order} 5")
    assert converted(dense, "digraph6", lossy=True) == run("nauty-copyg -z", dense)


def test_digraph6_runs_from_row_to_column():
    assert pairs(fgraph.loads(b"&DI?AO?")) == (5, [(0, 2), (0, 4), (3, 1), (3, 4)])


@given(st.sampled_from([2, 3, 4, 8, 16, 17, 70]), st.data())
def test_sparse6_holds_multigraphs_as_networkx_does(order, data):
    node = st.integers(0, order - 1)
    edges = sorted(tuple(sorted(pair)) for pair in data.draw(st.lists(st.tuples(node, node))))
    line = fgraph.dumps(bare(order, edges), "sparse6")
    assert sorted(nx.from_sparse6_bytes(line.strip()).edges()) == edges
    assert pairs(fgraph.loads(line)) == (order, edges)


@pytest.mark.parametrize("order", [258_047, 258_048])
def test_long_node_counts(order):
    line = run(f"nauty-genspecialg -s -p{order}")
    assert converted(converted(line, "msgpack"), "sparse6") == line


def test_small_and_special_lines():
    lines = [b":An", b":?", b"?", b"@", b":@^", b"&@_"]
    assert list(map(pairs, graphs_in(b"\n".join(lines)))) == [
        (2, [(0, 1)]),
        (0, []),
        (0, []),
        (1, []),
        (1, [(0, 0)]),
        (1, [(0, 0)]),
    ]
    assert converted(b"?\n@\n:@^\n", "sparse6") == b":?\n:@\n:@^\n"


CLEAN = b"DQc\n:An\n&AO\nDQw\n"


@pytest.mark.parametrize(
    "data",
    [
        CLEAN.replace(b"\n", b"\r\n"),
        CLEAN.replace(b"\n", b"\r"),
        CLEAN.replace(b"\n", b" \n\n\t"),
        CLEAN.strip(),
        b"\n" + CLEAN,
        b"\xef\xbb\xbf>>graph6<<" + CLEAN.replace(b":", b"\xef\xbb\xbf>>sparse6<<:"),
        CLEAN.decode().encode("utf-16"),
    ],
)
def test_the_way_a_file_was_saved_changes_nothing(data):
    assert graphs_in(data) == graphs_in(CLEAN) and len(graphs_in(data)) == 4


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        (b":", "ends before its node count"),
        (b"~", "ends before its node count"),
        (b"&~~??", "ends before its node count"),
        (b"DQ", "too short"),
        (b"DQcc", "too long"),
        (b"D!c", "byte 33 in column 2 is out of range"),
        (b":A\xe9", "byte 233 in column 3"),
        (b":~~~~~~~~", "limit.*max_nodes="),
        (b"~~~~~~~~", "limit.*max_nodes="),
        (b"~~??C???", "too short"),
    ],
)
def test_damage_names_the_line(line, cause):
    with pytest.raises(FormatError, match=f"graph 3, line 4: .*{cause}"):
        graphs_in(b"DQc\r\n\r\n:An\n" + line + b"\nDQc\n")


def test_an_increment_needs_a_graph_before_it():
    with pytest.raises(FormatError, match="line 1: an incremental line"):
        graphs_in(b";n\n")


def test_what_a_matrix_cannot_hold_is_an_error_unless_lossy():
    for edges in [(0, 1), (1, 0)], [(0, 1), (1, 1)]:
        with pytest.raises(fgraph.LossError, match="write sparse6"):
            fgraph.dumps(bare(2, edges), "graph6")
        assert fgraph.dumps(bare(2, edges), "graph6", lossy=True) == b"A_\n"
    with pytest.raises(fgraph.LossError, match="undirected edge"):
        fgraph.dumps(bare(2, [(0, 1)]), "digraph6")
    with pytest.raises(fgraph.LossError, match="parallel arcs"):
        fgraph.dumps(bare(2, [(0, 1)] * 2, directed=True), "digraph6")
    with pytest.raises(fgraph.LimitError):
        converted(b":~~??C???\n", "graph6")


def test_a_source_with_no_rotation_is_embedded():
    planar = run("nauty-planarg", run("nauty-geng -c 6"))
    data = converted(planar, "planar_code")
    assert {euler_genus(g) for g in graphs_in(data)} == {0}
    assert converted(data, "graph6") == planar
    packed = converted(planar, "msgpack")
    with pytest.raises(FormatError, match="embed=True"):
        converted(packed, "planar_code")
    assert converted(packed, "planar_code", embed=True) == data
    with pytest.raises(fgraph.planar.NotPlanarError, match="graph 2: the graph is not planar"):
        converted(b"C~\nD~{\n", "planar_code")
    assert [
        euler_genus(g) for g in graphs_in(converted(b"C~\nD~{\n", "ec", embed=True, any_genus=True))
    ] == [0, 2]
