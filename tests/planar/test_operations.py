"""Rooted codes, derived graphs, edits in an evolver, and rotations that nobody chose."""

import pickle
import random
from collections import Counter
from pathlib import Path

import networkx as nx
import pytest

import fgraph
from fgraph import FGraphWarning, Graph, InvalidError, algorithms, planar
from fgraph.codecs.registry import FORMATS
from tests.support import FIXTURES
from tests.support.embeddings import euler_genus, face_sizes, graphs_in, grow_plane, shape
from tests.support.programs import command, run

TETRAHEDRON = [[1, 2, 3], [0, 3, 2], [0, 1, 3], [0, 2, 1]]
ON_A_TORUS = [[3, 4, 5]] * 3 + [[0, 1, 2]] * 3


def halves(g):
    return [half for node in g for half in g.half_edges(node)]


def some_embeddings():
    rng = random.Random(1)
    return [
        *(grow_plane(rng, rng.randrange(1, 14)) for _ in range(40)),
        planar.from_rotations(ON_A_TORUS),
    ]


# Codes


@pytest.mark.parametrize("options", ["-P 8", "-Pc2m2 7", "-Po 8", "-PE 7"])
def test_outer_face_keeps_each_of_plantris_disks(options, here):
    data = run(f"plantri {options}")
    Path("in").write_bytes(data * 2)
    done = command(f"unique in out.mpk --outer-face {'--no-mirror' * ('o' in options)}")
    assert list(fgraph.read_all("out.mpk")) == graphs_in(data)
    assert "--outer-face" not in done.stderr


def test_without_it_they_are_dropped_with_a_warning(here):
    Path("in.pc").write_bytes(run("plantri -P 8"))
    assert "--outer-face" in command("unique in.pc out.pc").stderr
    assert [command(f"count {name}.pc").stdout for name in ("in", "out")] == ["132\n", "68\n"]
    Path("in.pc").write_bytes(run("plantri -o 8") + run("plantri -p 6"))
    assert not command("unique in.pc out.pc").stderr


def test_rooted_triangulations_are_as_many_as_tutte_counted():
    for order, count in (5, 3), (6, 13), (7, 68), (8, 399):
        graphs = graphs_in(run(f"plantri -o {order}"))
        assert (
            len({planar.canonical_code(g, False, root=e) for g in graphs for e in halves(g)})
            == count
        )


@pytest.mark.parametrize("mirror", [True, False])
def test_choosing_each_outer_face_gives_plantris_disks(mirror):
    flag = "" if mirror else "o"
    spheres, disks = (graphs_in(run(f"plantri -{kind}{flag} 8")) for kind in ("m3", "P3"))
    ours = {planar.canonical_code(g, mirror, outer=f) for g in spheres for f in planar.faces(g)}
    assert ours == {planar.canonical_code(g, mirror, outer=halves(g)[0]) for g in disks}
    assert len(ours) == len(disks)


def test_a_root_may_be_a_node_or_a_key():
    for g in graphs_in(run("plantri -p 7")):  # These have no symmetry but those of the sphere.
        k, orbits = g.numbered(), algorithms.automorphisms(g).orbits
        codes = [{planar.canonical_code(g, root=node) for node in orbit} for orbit in orbits]
        assert len(set().union(*codes)) == sum(map(len, codes)) == len(orbits)
        assert planar.canonical_code(k, root=0) == planar.canonical_code(g, root=min(g))
        assert planar.canonical_code(k, root=(0, 1)) == planar.canonical_code(g, root=halves(g)[0])
    with pytest.raises(InvalidError, match="no face of this graph"):
        planar.canonical_code(g, outer=planar.faces(planar.mirror(g))[0])


def test_with_labels_a_polyhedron_is_as_its_abstract_graph():
    rng, pairs = random.Random(2), set()
    for g in graphs_in(run("plantri -p 5")) * 150:
        g = g.map_nodes(lambda _: rng.choice([None, None, None, "x"]))
        g, _ = g.add_node(rng.choice("ab"))
        g = g.set_label(rng.choice(halves(g)), rng.choice([1, fgraph.INVERSE]))
        pairs.add(
            (planar.canonical_code(g, labels=True), algorithms.canonical_form(g, labels=True))
        )
    assert 100 < len(pairs) == len(dict(pairs)) == len({form for _, form in pairs}) < 300


def test_fifty_polyhedra_on_nine_nodes_are_self_dual():
    graphs = graphs_in(run("plantri -p 9"), where="faces == order")
    assert sum(planar.is_isomorphic(g, planar.dual(g).graph) for g in graphs) == 50
    assert sum(algorithms.is_isomorphic(g, planar.dual(g).graph) for g in graphs) == 50


# New graphs from old


def test_the_solids_turn_into_each_other():
    tetrahedron, dodecahedron = (
        planar.from_rotations(TETRAHEDRON),
        fgraph.read(FIXTURES / "dodecahedron.pc"),
    )
    for made, wanted in [
        (planar.medial(tetrahedron), nx.octahedral_graph()),
        (planar.radial(tetrahedron), nx.cubical_graph()),
        (planar.truncate(tetrahedron), nx.truncated_tetrahedron_graph()),
        (planar.truncate(planar.radial(tetrahedron)), nx.truncated_cube_graph()),
    ]:
        assert nx.is_isomorphic(fgraph.to_networkx(made), wanted) and not euler_genus(made)
    football = planar.truncate(planar.dual(dodecahedron).graph)
    assert Counter(face_sizes(football)) == {5: 12, 6: 20}


def test_the_laws_of_medial_radial_and_truncate():
    for g in some_embeddings():
        medial, radial, truncated = made = planar.medial(g), planar.radial(g), planar.truncate(g)
        degrees = [g.degree(node) for node in g]
        for each in made:
            each.validate()
            assert euler_genus(each) == euler_genus(g)
        assert face_sizes(medial) == sorted(face_sizes(g) + degrees)
        assert face_sizes(truncated) == sorted([2 * size for size in face_sizes(g)] + degrees)
        assert shape(medial) == shape(planar.medial(planar.dual(g).graph))
        assert shape(radial) == shape(planar.dual(medial).graph)
        for edge in list(truncated.edges())[g.size :]:
            is_loop = truncated.source(edge) == truncated.target(edge)
            truncated = (truncated.remove_edge if is_loop else truncated.contract_edge)(edge)
        assert shape(truncated) == shape(g)


def test_they_keep_labels_and_take_isolated_nodes():
    g = Graph.from_edges([("a", "b", 7)], nodes={"a": 1, "b": 2, "c": 3}, directed=True)
    made = planar.medial(g), planar.radial(g), planar.truncate(g)
    assert [list(map(x.label, x)) for x in made] == [[7], [1, 2, 3, None, None], [1, 2, 3]]
    assert made[2].numbered().edge_label(0, 1) == 7 and made[2].is_directed()
    assert planar.medial(Graph()) == planar.radial(Graph()) == planar.truncate(Graph()) == Graph()


def test_contracting_undoes_a_split():
    rng = random.Random(3)
    for g in some_embeddings():
        start = rng.choice(halves(g))
        around = g.half_edges(g.source(start))
        end = rng.choice(around)
        split, node = planar.split_node(g, start, end, "new")
        split.validate()
        assert split.degree(node) == 1 + (around.index(end) - around.index(start)) % len(around)
        assert euler_genus(split) == euler_genus(g)
        assert shape(split.contract_edge(split.half_edges(node)[0])) == shape(g)
    with pytest.raises(InvalidError, match="same node"):
        planar.split_node(g, start, g.inverse(start))


def test_lists_of_neighbours_give_the_embedding():
    for g in graphs_in(run("plantri -pc1m1 5") + run("plantri -c2 6")):
        k = g.numbered()
        lists = [[k.graph.key(g.target(half)) for half in g.half_edges(node)] for node in g]
        assert planar.from_rotations(lists) == k.graph
    named = planar.from_rotations({"a": "bc", "b": "ca", "c": "ab", "z": ""})
    assert [face.keys for face in planar.faces(named)] == [[*"abc"], [*"bac"], ["z"]]
    assert planar.from_rotations([]) == Graph()


@pytest.mark.parametrize(
    ("lists", "message"),
    [
        ([[2], [1]], "lists count from 0"),
        ([[-1], [0]], "node 0 lists -1"),
        ([[1], []], "node 0 lists node 1 1 time"),
        ({"a": ["a"]}, "node 'a' lists itself"),
        ([{1}, {0}], "in order"),
        (7, "lists of neighbours"),
    ],
)
def test_wrong_lists_are_refused(lists, message):
    with pytest.raises(fgraph.FGraphError, match=message):
        planar.from_rotations(lists)


# Evolvers


@pytest.mark.parametrize("is_keyed", [False, True])
def test_an_evolver_is_edited_as_its_graph_would_be(is_keyed):
    rng, first = random.Random(4), planar.from_rotations(TETRAHEDRON)
    g = first.keyed() if is_keyed else first
    evolver = g.evolver()
    for key in range(4, 80):
        whole = g.graph if is_keyed else g
        half = rng.choice(halves(whole))
        edit, arguments, options = rng.choice([
            (planar.add_edge_in_face, [rng.choice(planar.face_of(g, half).half_edges), key], {}),
            (planar.add_node_in_face, [], {"key": key}),
            (planar.subdivide, [], {"key": key}),
            (planar.split_node, [rng.choice(whole.half_edges(whole.source(half)))], {"key": key}),
            (planar.flip, [], {}),
        ])  # fmt: skip
        try:
            result = edit(g, half, *arguments, **options)
        except InvalidError:
            with pytest.raises(InvalidError):
                edit(evolver, half, *arguments, **options)
            continue
        g, added = (result, None) if edit is planar.flip else result
        assert edit(evolver, half, *arguments, **options) == added
    assert evolver.persistent() == g and g.order > 30
    assert planar.is_plane(g) and first == planar.from_rotations(TETRAHEDRON)


def test_an_edit_that_fails_leaves_the_evolver_as_it_was():
    k = planar.from_rotations(TETRAHEDRON).keyed()
    evolver = k.evolver()
    for options in {}, {"key": 0}, {"key": "x", "corners": [(1, 0)]}:
        with pytest.raises(fgraph.FGraphError):
            planar.add_node_in_face(evolver, (0, 1), **options)
    assert evolver.persistent() == k


# Rotations that nobody chose

READERS = [
    *[planar.faces, planar.genus, planar.is_plane, planar.dual, planar.mirror, planar.renumber],
    *[planar.canonical_code, planar.medial, planar.radial, planar.truncate],
    lambda g: planar.is_isomorphic(g, g),
    lambda g: planar.face_of(g, min(g.edges())),
    lambda g: planar.subdivide(g, min(g.edges())),
    lambda g: planar.subdivide(g.evolver(), min(g.edges())),
]


@pytest.mark.parametrize("function", READERS)
def test_a_rotation_that_nobody_chose_is_not_read_in_silence(function):
    k4, wheel = fgraph.loads("C~"), Graph.from_edges(nx.wheel_graph(7).edges)
    contracted = wheel.contract_edge(max(wheel.edges()))
    for g in k4, fgraph.loads(fgraph.dumps(k4)), pickle.loads(pickle.dumps(k4)), contracted:
        with pytest.warns(FGraphWarning, match="planar.embed") as caught:
            function(g)
        assert caught[0].filename == __file__
        assert planar.is_planar(g)
        function(planar.embed(g))


@pytest.mark.parametrize("function", READERS)
def test_one_that_was_chosen_needs_no_warning(function):
    torus = planar.from_rotations(ON_A_TORUS)
    function(torus)
    function(fgraph.loads(bytes([6, *[4, 5, 6, 0] * 3, *[1, 2, 3, 0] * 3]), "planar_code"))
    function(Graph().disjoint_union(planar.mirror(torus))[0])
    g, node = Graph().add_node()
    g, loop = g.add_edge(node, node)
    function(g.add_edge(node, node, after=loop)[0])


# Numbered nodes


def test_a_graph_with_no_keys_can_be_numbered():
    g = fgraph.loads("DQc")
    k = g.numbered()
    assert nx.utils.graphs_equal(fgraph.to_networkx(k), nx.from_graph6_bytes(b"DQc"))
    assert nx.shortest_path(k, 0, 1) == [0, 4, 3, 1]
    for attempt in (
        g.keyed,
        g.content,
        lambda: nx.shortest_path(g, 0, 1),
        lambda: g.node(0),
        lambda: g.degree(0),
    ):
        with pytest.raises(Exception, match=r"numbered\(\)"):
            attempt()


def test_numbers_follow_the_ids_and_replace_other_keys():
    g = Graph.from_edges([(2, 9), (9, 0), (0, 1, "x")], nodes={2: "first"})
    k = g.remove_node(g.node(9)).numbered()
    k.graph.validate()
    assert (list(k.nodes(data=True)), list(k.edges())) == (
        [(0, "first"), (1, None), (2, None)],
        [(1, 2, "x")],
    )


@pytest.mark.filterwarnings("ignore::fgraph.FGraphWarning")
@pytest.mark.parametrize("format", [f for f in FORMATS if f.writer], ids=lambda f: f.name)
def test_loads_takes_the_text_of_a_text_format(format):
    g = Graph.from_edges(
        [("Zürich", "東京"), ("東京", "c")], directed=format.direction == "directed"
    )
    if format.binary:
        with pytest.raises(TypeError, match="binary"):
            fgraph.loads("text", format.name)
    else:
        data = fgraph.dumps(g, format.name)
        assert fgraph.loads(data.decode(), format.name) == fgraph.loads(data, format.name)


def test_text_is_not_decoded_again():
    text = '<?xml version="1.0" encoding="ISO-8859-1"?>'
    text += '<graphml><graph><node id="é"/></graph></graphml>'
    assert list(fgraph.loads(text).keyed()) == ["é"]
