import pickle
import random

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import fgraph
from fgraph import Graph, planar
from tests.support import THOROUGH
from tests.support.embeddings import euler_genus, face_sizes, graphs_in, grow_plane, shape
from tests.support.programs import run
from tests.support.strategies import graphs

plane_graphs = st.builds(grow_plane, st.integers().map(random.Random), st.integers(1, 14))

pytestmark = pytest.mark.filterwarnings("ignore:.*only the order of its edges")


@given(graphs())
def test_faces_and_genus_agree_with_a_plain_walk(g):
    faces = planar.faces(g)
    assert sorted(map(len, faces)) == [0] * sum(not g.degree(n) for n in g) + face_sizes(g)
    assert (planar.genus(g), planar.is_plane(g)) == (euler_genus(g), euler_genus(g) == 0)
    assert len(set(faces)) == len(faces)
    for face in filter(len, faces):
        halves = face.half_edges
        assert [g.next_edge(g.inverse(half)) for half in halves] == halves[1:] + halves[:1]
        assert face.nodes == list(map(g.source, halves))
        assert all(planar.face_of(g, half) == face for half in halves)
        assert all(g.inverse(h) in other.half_edges for h, other in zip(halves, face.neighbors))


@given(graphs())
def test_the_dual_of_the_dual_is_the_graph(g):
    dual = planar.dual(g)
    dual.graph.validate()
    assert shape(planar.dual(dual.graph).graph) == shape(g)
    for face in planar.faces(g):
        assert dual.faces[dual.nodes[face]] == face
        for half in face.half_edges:
            across = dual.edges[half]
            assert dual.graph.source(across) == dual.nodes[face]
            assert dual.graph.label(across) is g.label(half)


@given(graphs())
def test_mirror_undoes_itself(g):
    mirrored = planar.mirror(g)
    assert all(mirrored.next_edge(edge) == g.prev_edge(edge) for edge in g.edges())
    assert planar.mirror(mirrored) == g


@given(graphs(), st.data())
def test_renumbering_changes_only_ids_and_starting_points(g, data):
    start = data.draw(st.sampled_from([None, *map(g.inverse, g.edges())]))
    new, renaming = planar.renumber(g, start)
    new.validate()
    assert start is None or renaming[start] == new.half_edges(min(new))[0] == min(
        renaming[e] for e in (start, g.inverse(start))
    )
    for node in g:
        assert (new.label(renaming[node]), new.key(renaming[node])) == (g.label(node), g.key(node))
        for half in g.half_edges(node):
            assert new.label(renaming[half]) is g.label(half)
            for step in Graph.source, Graph.inverse, Graph.next_edge:
                assert step(new, renaming[half]) == renaming[step(g, half)]
    for mirror in True, False:
        assert planar.is_isomorphic(new, g, mirror)


def test_plantris_graphs_are_numbered_breadth_first_already():
    for g in graphs_in(run("plantri 8")):
        assert planar.renumber(g, g.half_edges(min(g))[0])[0] == g


@given(plane_graphs, st.data())
def test_edits_keep_a_graph_plane(g, data):
    edge = data.draw(st.sampled_from([half for node in g for half in g.half_edges(node)]))
    sides = planar.face_of(g, edge).half_edges
    corners = data.draw(st.sets(st.sampled_from(sides), min_size=1))
    edits = [
        (planar.add_edge_in_face(g, edge, min(corners))[0], 0, 1),
        (planar.add_node_in_face(g, edge)[0], 1, len(sides)),
        (planar.add_node_in_face(g, edge, corners=corners)[0], 1, len(corners)),
        (planar.subdivide(g, edge)[0], 1, 1),
    ]
    if g.inverse(edge) in sides or 1 in (len(sides), len(planar.face_of(g, g.inverse(edge)))):
        with pytest.raises(fgraph.InvalidError, match="cannot be flipped"):
            planar.flip(g, edge)
    else:
        edits.append((planar.flip(g, edge), 0, 0))
        assert face_sizes(edits[-1][0]) == face_sizes(g)
    for new, nodes, edges in edits:
        new.validate()
        assert (euler_genus(new), new.order, new.size) == (0, g.order + nodes, g.size + edges)
    if g.inverse(edge) not in sides:
        with pytest.raises(fgraph.InvalidError, match="not on the face"):
            planar.add_edge_in_face(g, edge, g.inverse(edge))


def test_subdividing_an_arc_gives_two():
    g = Graph.from_edges([("a", "b", 7)], directed=True)
    new, _ = planar.subdivide(g, g.inverse(min(g.edges())), key="m")
    assert sorted(new.keyed().edges()) == [("a", "m", 7), ("m", "b", 7)]


@pytest.mark.parametrize("mirror", [True, False])
def test_codes_are_equal_just_when_embeddings_are(mirror):
    rng = random.Random(2)
    some = [grow_plane(rng, rng.randrange(7)) for _ in range(500)]
    chiral = next(g for g in some if shape(g) != shape(planar.mirror(g)))
    some += [chiral.disjoint_union(other)[0] for other in (chiral, planar.mirror(chiral), Graph())]
    pairs = {(planar.canonical_code(g, mirror), shape(g, mirror)) for g in some}
    assert len(pairs) == len(dict(pairs)) == len({b for _, b in pairs}) < 400


@pytest.mark.parametrize(
    ("order", "apart", "together"),
    [(8, 17, 14), (10, 389, 233), (11, 2274, 1249)] + [(12, 14_502, 7595)] * THOROUGH,
)
def test_codes_count_the_triangulations(order, apart, together):
    all_of_them = graphs_in(run(f"plantri -o {order}"))
    assert len({planar.canonical_code(g, mirror=False) for g in all_of_them}) == apart
    assert len({planar.canonical_code(g, mirror=True) for g in all_of_them}) == together


def test_a_very_symmetric_graph_is_not_walked_from_every_start():
    ring = [(n, (n + 1) % 20_000) for n in range(20_000)]
    assert planar.is_isomorphic(Graph.from_edges(ring), Graph.from_edges(ring[::-1]))


@pytest.mark.parametrize("options", ["10", "-c1 -m1 -t 6"])
def test_duals_are_plantris(options):
    ours = [planar.dual(g).graph for g in graphs_in(run(f"plantri {options}"))]
    theirs = graphs_in(run(f"plantri -d {options}"))
    assert list(map(planar.canonical_code, ours)) == list(map(planar.canonical_code, theirs))


def test_embed_accepts_what_planarg_accepts():
    lines, accepted = run("nauty-geng -c 7"), []
    for line, g in zip(lines.split(), graphs_in(lines)):
        try:
            assert g.order - g.size + len(face_sizes(planar.embed(g))) == 2
            accepted.append(line)
        except planar.NotPlanarError:
            pass
    assert accepted == run("nauty-planarg", lines).split()


@given(graphs(steps=40))
def test_embed_changes_only_rotations(g):
    try:
        plane = planar.embed(g)
    except planar.NotPlanarError:
        assert not nx.is_planar(nx.Graph([(g.source(e), g.target(e)) for e in g.edges()]))
    else:
        diff = g.diff(plane)
        assert euler_genus(plane) == 0
        assert all(line.startswith("~ rotation") for line in str(diff).splitlines())


@pytest.mark.parametrize("seed", range(5))
def test_the_error_carries_a_kuratowski_subgraph(seed):
    g = Graph.from_edges([*nx.gnm_random_graph(25, 70, seed).edges, (0, 0), (0, 1), (0, 1)])
    with pytest.raises(planar.NotPlanarError) as caught:
        planar.embed(g)
    proof = pickle.loads(pickle.dumps(caught.value)).kuratowski
    assert all(proof.source(edge) == g.source(edge) for edge in proof.edges())
    assert sorted(d for d in map(proof.degree, proof) if d != 2) in ([4] * 5, [3] * 6)
    assert not nx.is_planar(nx.Graph([(proof.source(e), proof.target(e)) for e in proof.edges()]))
