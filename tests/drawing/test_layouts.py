import random
import sys

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import fgraph
from fgraph import Graph
from tests.support.pictures import boxes, centers, crossings, gaps, lines, overlaps, parts, texts
from tests.support.programs import run
from tests.support.strategies import graphs


def dependencies(seed, count=40):
    rng = random.Random(seed)
    return [
        (f"package-{late}", f"package-{early}")
        for late in range(1, count)
        for early in rng.sample(range(late), min(late, rng.randint(1, 2)))
    ]


@pytest.mark.parametrize("seed", range(4))
def test_a_dependency_graph_is_in_layers_and_about_as_tidy_as_dots(seed, either_way):
    arcs = dependencies(seed)
    g = Graph.from_edges(arcs, directed=True)
    svg = fgraph.draw(g)
    at = dict(zip(map(g.key, g), centers(svg)))
    assert all(at[a].imag > at[b].imag + 40 for a, b in arcs)
    assert sorted(texts(svg)) == sorted(at) and not overlaps(svg)
    for (a, b), line in zip(arcs, lines(svg)):
        for key, (middle, size) in zip(at, boxes(svg)):
            apart = 2 * (np.array(line) - middle)
            is_behind = (abs(apart.real) < size.real - 6) & (abs(apart.imag) < size.imag - 6)
            assert key in (a, b) or not is_behind.any()
    assert crossings(svg) <= 2 * crossings(run("dot -Tsvg", fgraph.dumps(g, "dot"))) + 5


def test_a_tree_in_layers_has_no_crossing(either_way):
    arcs = [*nx.bfs_tree(nx.random_labeled_tree(80, seed=1), 0).edges]
    random.Random(0).shuffle(arcs)
    assert not crossings(fgraph.draw(Graph.from_edges(arcs, directed=True)))


@pytest.mark.parametrize("count", [700, 5000])
def test_a_large_acyclic_graph_is_in_layers_too(count, either_way):
    g = Graph.from_edges(dependencies(0, count), directed=True)
    assert all(line[0].imag > line[-1].imag for line in lines(fgraph.draw(g)))


def test_a_large_graph_gets_a_real_layout(either_way, capfd):
    grid = nx.grid_2d_graph(40, 50)
    edges = random.Random(0).sample([*grid.edges], grid.size())
    g = Graph.from_edges(edges)
    svg = fgraph.draw(g, labels=False)
    points, cells = centers(svg), np.array([complex(*g.key(node)) for node in g])
    a, b = np.random.default_rng(0).integers(g.order, size=(2, 5000))
    assert np.corrcoef(abs(points[a] - points[b]), abs(cells[a] - cells[b]))[0, 1] > 0.95
    assert len(points) == 2000 and not overlaps(svg) and capfd.readouterr() == ("", "")


def test_graphviz_is_used_when_it_is_there(monkeypatch):
    subjects = (
        Graph.from_edges(dependencies(0), directed=True),
        Graph.from_edges(dependencies(0, 600)),
    )
    with_it = list(map(fgraph.draw, subjects))
    assert with_it == list(map(fgraph.draw, subjects))
    monkeypatch.setitem(sys.modules, "pygraphviz", None)
    assert all(fgraph.draw(g) != svg for g, svg in zip(subjects, with_it))


SPELLINGS = {
    "x and y": lambda x, y: {"x": x, "y": y},
    "text": lambda x, y: {"x": str(x), "y": str(y)},
    "tiny and far off": lambda x, y: {"X": 1e6 + x / 1e3, "Y": y / 1e3},
    "huge": lambda x, y: {"x": x * 1e307, "y": y * 1e307},
    "beside attributes of that name": lambda x, y: {"x": 1, "y": x, "viz_x": x, "viz_y": y},
    "pair": lambda x, y: {"pos": (x, y)},
    "array": lambda x, y: {"pos": np.array([x, y, 9.0])},
    "Graphviz": lambda x, y: {"pos": f"{x},{y}!"},
    "printed": lambda x, y: {"_pos": f"array([{x:e}, {y}.])"},
    "numpy's print": lambda x, y: {"pos": f"(np.float64({x}), np.float64({y}))"},
}
PLACES = {"a": 0j, "b": 4 + 0j, "c": 4 + 3j, "d": -2 + 5j}


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_positions_are_kept_but_for_their_scale(spelling):
    nodes = {key: SPELLINGS[spelling](int(at.real), int(at.imag)) for key, at in PLACES.items()}
    g = Graph.from_edges(["ab", "bc", "ac", "bd"], nodes=nodes, directed=True)
    at = dict(zip(map(g.key, g), centers(svg := fgraph.draw(g))))
    scale = (at["b"] - at["a"]).real / 4
    assert scale > 10 and fgraph.draw(g, layout="layers") != svg
    assert all(abs(at[key] - at["a"] - scale * place) < 0.1 for key, place in PLACES.items())


def test_nodes_with_no_position_or_with_the_same_one():
    nodes = {key: {"x": at.real, "y": at.imag} for key, at in PLACES.items()}
    g = Graph.from_edges(["ae", "be", "cd"], nodes=nodes | {"f": {"x": float("nan"), "y": 0}})
    at = dict(zip(map(g.key, g), centers(svg := fgraph.draw(g))))
    assert abs(at["e"] - (at["a"] + at["b"]) / 2) < 1 and not overlaps(svg)
    twins = fgraph.draw(Graph.from_edges(["ab", "bc"], nodes=nodes | {"b": nodes["a"]}))
    assert sorted(texts(twins)) == [*"abcd"] and len({*centers(twins)}) == 3
    filler = Graph.from_edges(["ab", "bc"], nodes={key: {"x": 0, "y": 0} for key in "abc"})
    assert not overlaps(fgraph.draw(filler))
    with pytest.raises(fgraph.InvalidError, match="no positions"):
        fgraph.draw(filler, layout="positions")


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("has_graphviz", [True, False])
@given(g=graphs(), layout=st.sampled_from([None, "plane", "layers", "forces"]))
def test_any_graph_in_any_layout_has_each_edge_between_its_nodes(has_graphviz, g, layout):
    with pytest.MonkeyPatch.context() as patch:
        if not has_graphviz:
            patch.setitem(sys.modules, "pygraphviz", None)
        svg = fgraph.draw(g, layout=layout)
    at = dict(zip(g, centers(svg), strict=True))
    for edge, line in zip(g.edges(), lines(svg), strict=True):
        assert abs(line[0] - at[g.source(edge)]) + abs(line[-1] - at[g.target(edge)]) < 0.3
    assert len({path.get("d") for path in parts(svg, "path")}) == g.size
    assert len(parts(svg, "polygon")) == sum(map(g.is_arc, g.edges()))
    assert g.order < 2 or not overlaps(svg)


def test_an_edge_goes_round_a_node_in_line_with_it():
    nodes = {key: {"x": at, "y": 0} for at, key in enumerate("abc")}
    svg = fgraph.draw(Graph.from_edges(["ab", "bc", "ac"], nodes=nodes))
    assert [len(line) > 2 for line in lines(svg)] == [False, False, True]
    assert abs(lines(svg)[2][2] - centers(svg)[1]) > 20


def test_parallel_arcs_in_layers_are_apart(either_way):
    svg = fgraph.draw(Graph.from_edges(["ab", "ab", "bc", "ac", "ac"], directed=True))
    assert gaps(np.array([np.mean(line) for line in lines(svg)])).min() > 3
