import random
import struct
import warnings

import pytest

import fgraph
from fgraph import FormatError, Graph
from tests.support import THOROUGH
from tests.support.embeddings import (
    converted,
    euler_genus,
    from_rotations,
    graphs_in,
    grow_plane,
    shape,
    small_edge_codes,
)
from tests.support.programs import run

HEADER = b">>planar_code<<"
EXAMPLE = bytes([5, 3, 4, 0, 3, 5, 0, 1, 4, 5, 2, 0, 1, 5, 3, 0, 2, 3, 4, 0])
SIMPLE = ["14", "-p 9", "-q 16", "-d 12"] if THOROUGH else ["11", "-p 7", "-q 12", "-d 9"]
MULTIPLE = ["-c2 -m2 7", "-c1 -m1 -t 6", "-Q 6", "-p -c2 -m2 -d 6", "-c1 -m1 -t -d 6"]
MULTIPLE += ["-c1 -m1 -t 7", "-c1 -m1 -t 8"] * THOROUGH


def neighbours(g):
    number = {node: n for n, node in enumerate(g, 1)}
    return [[number[g.target(half)] for half in g.half_edges(node)] for node in g]


def wide(lists, code):
    entries = [len(lists)] + [entry for around in lists for entry in [*around, 0]]
    return bytes(struct.calcsize(code) - 1) + struct.pack(
        f"{code[0]}{len(entries)}{code[1]}", *entries
    )


def cycle(order):
    return [[(v - 1) % order + 1, (v + 1) % order + 1] for v in range(order)]


def test_numbers_rotations_and_starting_points_are_kept():
    assert neighbours(fgraph.loads(EXAMPLE)) == [[3, 4], [3, 5], [1, 4, 5, 2], [1, 5, 3], [2, 3, 4]]


@pytest.mark.parametrize("options", SIMPLE + MULTIPLE)
def test_plantri_comes_back_from_msgpack_as_the_same_bytes(options):
    data = run(f"plantri {options}")
    assert converted(converted(data, "msgpack"), "planar_code") == data


def test_fullgen_survives_msgpack():
    data = run("fullgen 40 code 1 stdout logerr")
    back = converted(converted(data, "msgpack"), "planar_code")
    assert back == data.replace(b">>planar_code le<<", HEADER)
    assert len(graphs_in(back)) == 40


@pytest.mark.parametrize("options", MULTIPLE)
def test_pairings_are_those_of_plantris_edge_code(options):
    expected = list(map(shape, small_edge_codes(run(f"plantri -E {options}"))))
    assert list(map(shape, graphs_in(run(f"plantri {options}")))) == expected


def test_ambiguous_records_are_plane_and_warn_once():
    data = run("plantri -p -c1 -m1 -d 5")
    with pytest.warns(fgraph.FGraphWarning, match="edge_code") as caught:
        graphs = graphs_in(data)
        assert len(caught) == 1
        assert converted(converted(data, "msgpack"), "planar_code") == data
    assert {euler_genus(g) for g in graphs} == {0}


@pytest.mark.parametrize("side", [16, 40, 260])
def test_nautys_grids_are_plane(side):
    data = run("nauty-planarg -p", run(f"nauty-genspecialg -s -G-{side},-{side}"))
    g = fgraph.loads(data)
    assert (g.order, g.size) == (side * side, 2 * side * (side - 1))
    assert fgraph.dumps(g, "planar_code") == data  # Which also finds the genus to be 0.


@pytest.mark.filterwarnings("ignore:.*ambiguous")
@pytest.mark.parametrize("options", ["-r3 -m3 -l1 12", "-r4 -m4 -l2 6", "-r5 -m4 -l2 4"])
def test_nautys_random_multigraphs_are_plane(options):
    graphs = graphs_in(run("nauty-planarg -p", run(f"nauty-genrang -S1 {options} 200")))
    assert len(graphs) > 30
    assert {euler_genus(g) for g in graphs} == {0}


@pytest.mark.filterwarnings("ignore:.*ambiguous")
def test_what_is_written_reads_back_as_the_same_embedding():
    rng, refused = random.Random(1), 0
    for _ in range(400):
        g = grow_plane(rng, rng.randrange(14))
        assert euler_genus(fgraph.loads(wide(neighbours(g), ">H"), "planar_code")) == 0
        try:
            assert shape(fgraph.loads(fgraph.dumps(g, "planar_code"))) == shape(g)
        except fgraph.LossError as error:
            assert "edge_code" in str(error)
            assert any(around.count(v) > 2 for v, around in enumerate(neighbours(g), 1))
            assert fgraph.loads(fgraph.dumps(g, "planar_code", lossy=True)).size == g.size
            refused += 1
    assert 0 < refused < 150


@pytest.mark.parametrize("order", [3, 256, 257, 513, 1600, 65_535, 65_536])
@pytest.mark.parametrize("byte_order", "<>")
def test_wide_records_read_in_either_byte_order(order, byte_order):
    code, lists = "H" if order < 65_536 else "I", cycle(order)
    stated = b">>planar_code le<<" if byte_order == "<" else b">>planar_code be<<"
    record = wide(lists, byte_order + code)
    expected = HEADER + (
        wide(lists, ">" + code) + EXAMPLE if order > 3 else b"\3\3\2\0\1\3\0\2\1\0" + EXAMPLE
    )
    for header in HEADER, stated:
        assert converted(header + record + EXAMPLE, "planar_code") == expected


def test_headers_may_be_missing_or_repeated():
    data = EXAMPLE + HEADER + EXAMPLE + HEADER + b">>planar_code le<<" + EXAMPLE + HEADER
    assert converted(data, "planar_code") == HEADER + 3 * EXAMPLE
    assert graphs_in(HEADER) == []


def test_a_graph_on_62_nodes_is_not_taken_for_a_header():
    record = bytes([62] + [entry for around in cycle(62) for entry in [*around, 0]])
    assert record.startswith(b">>")
    assert [g.order for g in graphs_in(record + record + HEADER + record)] == [62] * 3


@pytest.mark.parametrize(
    ("record", "cause"),
    [
        (EXAMPLE[:-3], "truncated"),
        (bytes([2, 3, 0, 1, 0]), "node 1 lists the neighbour 3, out of range 1 to 2"),
        (bytes([2, 2, 0, 0]), "not symmetric: node 1 lists node 2 1 time"),
        (bytes([3, 2, 0, 3, 0, 0]), "not symmetric"),
        (bytes([2, 2, 2, 0, 0]), "not symmetric"),
        (bytes([2, 1, 0, 2, 0]), "lists itself 1 time"),
        (bytes([0, 0, 0, 0, 200, 200, 0]), "truncated"),
        (bytes([0, 0, 0, 127, 255, 255, 127]), "limit"),
        (bytes(7), "node count is 0"),
        (bytes(2), "truncated"),
        (wide([[400]] * 300, ">H"), "neighbour 400 is out of range"),
    ],
)
def test_damage_is_placed_and_the_graphs_before_it_are_read(record, cause, here):
    (here / "x.pc").write_bytes(HEADER + 2 * EXAMPLE + record)
    graphs = fgraph.read_all("x.pc")
    assert [next(graphs).order, next(graphs).order] == [5, 5]
    with pytest.raises(FormatError, match=f"^x.pc: graph 3, offset 55: .*{cause}"):
        next(graphs)


def test_a_rotation_that_is_not_plane_needs_any_genus():
    torus = from_rotations([[0, 1, 2], [0, 3, 4], [1, 3, 5], [2, 4, 5]])
    with pytest.raises(FormatError, match="genus 1.*embed=True.*any_genus=True"):
        fgraph.dumps(torus, "planar_code")
    assert neighbours(
        fgraph.loads(fgraph.dumps(torus, "planar_code", any_genus=True))
    ) == neighbours(torus)


def test_losing_structure_is_an_error_and_losing_labels_one_warning():
    g = Graph.from_edges([("a", "b", 1)], directed=True)
    with pytest.raises(fgraph.LossError, match="direction of the arc from 'a' to 'b'.*msgpack"):
        fgraph.dumps(g, "planar_code")
    with pytest.raises(FormatError, match="no nodes"):
        fgraph.dumps(Graph(), "planar_code", lossy=True)
    with warnings.catch_warnings(record=True, action="always") as caught:
        data = fgraph.dumps([g] * 3000, "planar_code", lossy=True)
    assert [str(w.message)[:35] for w in caught] == ["planar_code holds no keys or labels"]
    assert data == HEADER + bytes([2, 2, 0, 1, 0]) * 3000
