import cmath
import random
import subprocess

import networkx as nx
import numpy as np
import pytest

import fgraph
from fgraph import Graph
from tests.support import FIXTURES
from tests.support.embeddings import graphs_in, grow_plane
from tests.support.pictures import centers, crossings, gaps, lines
from tests.support.programs import program, run


def check_plane_drawing(g):
    svg = fgraph.draw(g, labels=False)
    assert not crossings(svg)
    assert gaps(centers(svg)).min() > 8
    leaving = {edge: line[1] for edge, line in zip(g.edges(), lines(svg))}
    leaving |= {g.inverse(edge): line[-2] for edge, line in zip(g.edges(), lines(svg))}
    for node, at in zip(g, centers(svg)):
        clockwise = sorted(g.half_edges(node), key=lambda half: -cmath.phase(leaving[half] - at))
        assert list(map(g.next_edge, clockwise)) == clockwise[1:] + clockwise[:1]
    return centers(svg)


@pytest.mark.parametrize("options", ["8", "-c1 -m1 -t 4", "-p -c1 -m1 5", "-d 8"])
def test_plantris_graphs_are_drawn_with_their_rotation_and_no_crossing(options):
    for g in graphs_in(run(f"plantri -E {options}")):
        check_plane_drawing(g)


@pytest.mark.parametrize("seed", range(12))
def test_so_are_multigraphs_in_several_parts(seed):
    rng = random.Random(seed)
    check_plane_drawing(grow_plane(rng, 2 * seed).disjoint_union(grow_plane(rng, 3))[0])


@pytest.mark.parametrize("options", ["30", "30 7/100", "-m4 30", "-m5 30", "60"])
def test_a_triangulation_is_not_crowded(options):
    command = [program("plantri"), *options.split()]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as plantri:
        graphs = [*fgraph.read_all(plantri.stdout, select=slice(2000))][::400]
        plantri.kill()
    for g in graphs:
        points = check_plane_drawing(g)
        width = np.ptp(points.real)
        assert gaps(points).min() > width / (1.5 * g.order)
        assert (abs(points[:, None] - points) < width / 10).sum(axis=1).max() < g.order / 3


@pytest.mark.parametrize(("name", "turns"), [("dodecahedron.pc", 5), ("c60.pc", 3)])
def test_a_schlegel_diagram_has_the_solids_symmetry(name, turns):
    points = centers(fgraph.draw(fgraph.read(FIXTURES / name)))
    points -= points.mean()
    for point in points:
        assert abs(point * cmath.rect(1, cmath.tau / turns) - points).min() < 0.05


@pytest.mark.parametrize("order", [3, 4, 9, 200])
def test_a_tree_has_no_long_edge(order):
    tree = Graph.from_edges(nx.random_labeled_tree(order, seed=order).edges)
    check_plane_drawing(tree)
    lengths = [abs(b - a) for a, b in lines(fgraph.draw(tree))]
    assert max(lengths) < 4 * np.median(lengths)


def test_a_rotation_that_was_chosen_comes_before_layers():
    arcs = Graph.from_edges(["ab", "ac", "bc", "ad", "bd", "cd"], directed=True)
    assert len({at.imag for at in centers(fgraph.draw(arcs))}) == 4
    check_plane_drawing(fgraph.planar.embed(arcs))
    assert fgraph.draw(arcs, embed=True) == fgraph.draw(fgraph.planar.embed(arcs))
