"""Each invariant beside countg, networkx and its definition. FGRAPH_THOROUGH takes more graphs."""

import io
import os
import random
import signal
import subprocess
import time
from math import factorial, inf

import networkx as nx
import psutil
import pytest
from hypothesis import given
from hypothesis import strategies as st

import fgraph
from fgraph import Graph, algebra, algorithms, planar
from fgraph.core.compiled import is_compiled
from fgraph.measures import INVARIANTS
from tests.support import FIXTURES, ROOT
from tests.support import invariants as oracle
from tests.support.embeddings import converted, euler_genus, face_sizes, grow_plane
from tests.support.programs import FGRAPH, run

IS_THOROUGH = bool(os.environ.get("FGRAPH_THOROUGH"))
COUNTG = {
    "order": "n",
    "size": "e",
    "min_degree": "d",
    "max_degree": "D",
    "regular": "r",
    "loops": "L",
    "components": "cc",
    "bipartite": "b",
    "girth": "g",
    "triangles": "T",
    "diameter": "Z",
    "radius": "z",
    "clique_number": "k",
    "automorphisms": "a",
}


def rows(source, names, **options):
    source = io.BytesIO(source) if isinstance(source, bytes) else source
    return fgraph.invariants(source, names, **options).to_dict("records")


def all_graphs(most):
    return b"".join(run(f"nauty-geng {order}") for order in range(1, most + 1))


def graph6(graphs):
    return b"".join(nx.to_graph6_bytes(G, header=False) for G in graphs)


@pytest.mark.parametrize("name", COUNTG)
def test_countg_picks_the_same_graphs_of_up_to_eight_nodes(name):
    lines = all_graphs(8 if is_compiled() else 6)
    ours = [row[name] for row in rows(lines, [name])]
    for value in set(ours):
        number = {"girth": 0}.get(name, -1) if value == inf else int(value)
        flag = f"-{COUNTG[name]}{number}:{number}"
        if type(value) is bool:
            flag = f"-{'' if value else '~'}{COUNTG[name]}"
        picked = [line for line, own in zip(lines.split(), ours) if own == value]
        assert run(f"nauty-pickg -q {flag}", lines).split() == picked, value


@pytest.mark.parametrize("format", ["graph6", "sparse6"])
def test_networkx_agrees_on_all_small_graphs(format):
    lines = all_graphs(8 if IS_THOROUGH else 6 if format == "sparse6" else 7)
    names = [name for name in oracle.ABSTRACT if name != "automorphisms"]
    for line, row in zip(lines.split(), rows(converted(lines, format), names), strict=True):
        G = nx.from_graph6_bytes(line)
        wanted = {name: value() for name, value in oracle.of_simple_graph(G).items()}
        wanted["chromatic_number"] = oracle.chromatic_number(G)
        wanted["hamiltonian"] = len(G) > 2 and oracle.is_hamiltonian(G)
        assert row == wanted, line


def larger_graphs(rng, order):
    seed = rng.randrange(10**6)
    yield nx.gnm_random_graph(order, int(order * rng.uniform(0.9, 4)), seed)
    yield nx.random_regular_graph(rng.choice([3, 4]), order + order % 2, seed)
    yield nx.random_geometric_graph(order, rng.uniform(0.15, 0.3), seed=seed)
    tree = nx.random_labeled_tree(order, seed=seed)
    tree.add_edges_from(rng.sample(range(order), 2) for _ in range(rng.randrange(12)))
    yield tree


@pytest.mark.parametrize("order", [13, 31, 32, 33, 61, 62, 63, 64, 65, 70, 130])
def test_and_on_random_ones_past_the_width_of_a_word(order):
    rng = random.Random(order)
    graphs = [G for _ in range(10 if IS_THOROUGH else 1) for G in larger_graphs(rng, order)]
    for G in graphs:
        wanted = {name: value() for name, value in oracle.of_simple_graph(G).items()}
        assert rows(graph6([G]), wanted) == [wanted]
        (row,) = rows(graph6([G]), ["automorphisms"])
        assert (
            run(f"nauty-pickg -q -a{row['automorphisms']}", graph6([G]))
            or row["automorphisms"] > 2**31
        )


def test_the_connectivities_of_digraphs_and_of_graphs_with_a_neck():
    rng = random.Random(5)
    for seed in range(400 if IS_THOROUGH else 25):
        halves = [nx.gnp_random_graph(rng.randint(5, 9), 0.85, seed + x, seed % 2) for x in (0, 1)]
        G = nx.disjoint_union(*halves)
        G.add_edges_from(rng.sample(list(G), 2) for _ in range(rng.randrange(25)))
        g = Graph.from_edges(G.edges, nodes=rng.sample(list(G), len(G)), directed=G.is_directed())
        pairs = [(v, w) for v in G for w in G if v != w and w not in G[v]]
        fewest = min(nx.node_connectivity(G, *pair) for pair in pairs)
        assert (algorithms.connectivity(g), algorithms.edge_connectivity(g)) == (
            fewest,
            nx.edge_connectivity(G),
        )


def test_colours_and_hamiltonian_cycles_of_middling_graphs():
    rng = random.Random(1)
    graphs = [nx.gnp_random_graph(11, rng.uniform(0.25, 0.7), seed) for seed in range(80)]
    for G, row in zip(graphs, rows(graph6(graphs), ["hamiltonian", "chromatic_number"])):
        assert row == {
            "hamiltonian": oracle.is_hamiltonian(G),
            "chromatic_number": oracle.chromatic_number(G),
        }


@pytest.mark.parametrize(
    ("G", "colors", "is_hamiltonian"),
    [
        (nx.petersen_graph(), 3, False),
        (nx.tutte_graph(), 3, False),
        (nx.mycielski_graph(5), 5, True),
        (nx.grid_2d_graph(9, 9), 2, False),
        (nx.grid_2d_graph(10, 11), 2, True),
        (nx.hypercube_graph(7), 2, True),
        (nx.wheel_graph(70), 4, True),
        (nx.complete_graph(66), 66, True),
        (nx.disjoint_union_all([nx.octahedral_graph()] * 30 + [nx.mycielski_graph(4)]), 4, False),
    ],
)
def test_and_of_famous_ones(G, colors, is_hamiltonian):
    g = fgraph.from_networkx(G)
    assert (algorithms.chromatic_number(g), algorithms.is_hamiltonian(g)) == (
        colors,
        is_hamiltonian,
    )


def test_planarg_agrees_on_graphs_that_are_nearly_planar():
    rng, graphs = random.Random(2), []
    for _ in range(3000 if IS_THOROUGH else 150):
        g = grow_plane(rng, rng.randrange(10, 250)).numbered()
        names = rng.sample(range(g.order), g.order)
        G = nx.empty_graph(g.order)
        G.add_edges_from((names[v], names[w]) for v, w, _ in g.edges() if v != w)
        G.add_edges_from(rng.sample(names, 2) for _ in range(rng.randrange(12) * (g.order > 1)))
        graphs.append(G)
    lines = graph6(graphs)
    wanted = run("nauty-planarg", lines)
    assert converted(lines, "graph6", where="planar") == wanted
    assert len(lines) // 5 < len(wanted) < len(lines) * 9 // 10


@st.composite
def tiny_mixed_graphs(draw):
    order = draw(st.integers(1, 5))
    node, arcs = st.integers(0, order - 1), draw(st.sampled_from([[False], [True], [False, True]]))
    edges = draw(st.lists(st.tuples(node, node, st.sampled_from(arcs)), max_size=14))
    return order, [e for e in edges if e[0] != e[1]] if draw(st.integers(0, 3)) else edges


@given(st.lists(tiny_mixed_graphs(), min_size=1, max_size=6))
def test_loops_arcs_and_parallel_edges_count_as_defined(graphs):
    ours = rows([oracle.mixed_graph(*each) for each in graphs], oracle.ABSTRACT)
    assert ours == [oracle.by_definition(*each) for each in graphs]


def test_all_digraphs_on_four_nodes():
    lines = run("nauty-directg", run("nauty-geng 4"))
    for g, row in zip(
        fgraph.read_all(io.BytesIO(lines)), rows(lines, oracle.ABSTRACT), strict=True
    ):
        assert row == oracle.by_definition(4, [(v, w, True) for v, w, _ in g.numbered().edges()])


@given(tiny_mixed_graphs())
def test_each_has_a_function_for_one_graph(given):
    g, wanted = oracle.mixed_graph(*given), oracle.by_definition(*given)
    assert planar.is_planar(g) == wanted.pop("planar")
    assert algorithms.automorphisms(g).order == wanted.pop("automorphisms")
    assert len(algorithms.connected_components(g)) == wanted.pop("components")
    assert (g.order, g.size) == (wanted.pop("order"), wanted.pop("size"))
    for name, value in wanted.items():
        found = getattr(algorithms, "is_" * (type(value) is bool) + name)(g)
        assert (found, type(found)) == (value, type(value))


def test_the_functions_take_any_traversable():
    pairs = [frozenset([a, b]) for a in range(5) for b in range(a)]
    petersen = algorithms.from_predicate(pairs, frozenset.isdisjoint)
    assert (algorithms.girth(petersen), algorithms.max_degree(petersen)) == (5, 3)
    assert algorithms.automorphisms(petersen).orbits == [frozenset(pairs)]
    assert algorithms.diameter(algebra.circuit(range(6))) == 5


def test_a_graph_of_nothing():
    (row,) = rows(Graph(), INVARIANTS)
    truths = dict.fromkeys(["regular", "simple", "bipartite", "planar", "automorphisms"], 1)
    assert row == dict.fromkeys(INVARIANTS, 0) | truths | {"girth": inf}
    assert rows(b"?\n", oracle.ABSTRACT) == [{name: row[name] for name in oracle.ABSTRACT}]


def test_faces_are_those_of_the_rotation():
    rng = random.Random(3)
    graphs = [grow_plane(rng, rng.randrange(12)) for _ in range(60)]
    graphs += [a.disjoint_union(b)[0] for a, b in zip(graphs[:20], graphs[20:])]
    graphs.append(planar.from_rotations([[3, 4, 5]] * 3 + [[0, 1, 2]] * 3))
    for g, row in zip(graphs, rows(graphs, "genus,faces,min_face,max_face")):
        sizes = face_sizes(g) + [0 for node in g if not g.degree(node)]
        assert list(row.values()) == [euler_genus(g), len(sizes), min(sizes), max(sizes)]


@pytest.mark.parametrize("library", ["pandas", "polars"])
def test_a_frame_holds_each_value_exactly(library):
    lines = graph6([nx.complete_graph(25), nx.path_graph(3)])
    frame = fgraph.invariants(io.BytesIO(lines), "automorphisms girth planar", library=library)
    columns = [list(frame[name]) for name in frame.columns]
    assert columns == [[factorial(25), 2], [3, inf], [False, True]]
    none = fgraph.invariants(
        FIXTURES / "dodecahedron.pc", ["size"], where="order < 3", library=library
    )
    assert (len(none), list(none.columns)) == (0, ["size"])


def test_long_thin_graphs_take_no_search_from_each_node():
    count = 100_000 if is_compiled() else 3000
    path = Graph.from_edges((v, v + 1) for v in range(count))
    assert (algorithms.girth(path), algorithms.diameter(path)) == (inf, count)
    assert algorithms.radius(path) == count // 2
    cycle = path.keyed().add_edge(0, count)
    assert (algorithms.girth(cycle), algorithms.connectivity(cycle)) == (count + 1, 2)
    assert planar.is_planar(cycle) and algorithms.is_hamiltonian(cycle)


@pytest.mark.parametrize(
    ("name", "G"),
    [
        ("chromatic_number", nx.mycielski_graph(8)),
        ("clique_number", nx.gnp_random_graph(600, 0.9, 1)),
        ("hamiltonian", nx.complete_multipartite_graph(22, 10, 10)),
    ],
)
def test_an_exponential_search_can_be_interrupted(name, G, here):
    (here / "hard.g6").write_bytes(graph6([G]))
    with subprocess.Popen(
        [*FGRAPH, "count", "hard.g6", "--by", name], stderr=subprocess.PIPE
    ) as job:
        try:
            while sum(psutil.Process(job.pid).cpu_times()[:2]) < 2 and job.poll() is None:
                time.sleep(0.05)
            job.send_signal(signal.SIGINT)
            assert (job.wait(60), job.stderr.read()) == (130, b"fgraph: interrupted\n")
        finally:
            job.kill()


def test_the_manual_lists_the_table():
    lines = [f"| `{name}` | {invariant.meaning} |\n" for name, invariant in INVARIANTS.items()]
    assert "".join(lines) in (ROOT / "docs" / "collections.md").read_text("utf-8")
