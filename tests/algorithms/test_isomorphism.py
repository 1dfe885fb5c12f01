"""Canonical forms and groups, with bliss and without, beside nauty and brute force."""

import os
import random
import subprocess
import sys
from collections import Counter
from itertools import combinations, permutations
from math import factorial
from pathlib import Path

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import fgraph
from fgraph import Graph
from fgraph.algorithms import automorphisms, canonical_form, is_isomorphic
from fgraph.codecs.nauty import labelg
from fgraph.isomorphism import bliss, exhaustive
from tests.support.embeddings import converted, euler_genus, graphs_in
from tests.support.invariants import mixed_graph
from tests.support.programs import command, missing, run


@pytest.fixture(params=["bliss", "no extra"])
def labeller(request, monkeypatch):
    if request.param == "no extra":
        monkeypatch.setattr(bliss, "library", lambda: None)
    elif bliss.library() is None:
        missing("igraph")


@pytest.fixture(params=["labelg", "bliss", "no extra"])
def any_labeller(request, monkeypatch, here):
    if request.param != "labelg":
        monkeypatch.setattr(labelg, "program", lambda: None)
    elif labelg.program() is None:
        missing("labelg")
    if request.param == "no extra":
        monkeypatch.setattr(bliss, "library", lambda: None)


def built(colors, edges, p):
    g = mixed_graph(len(colors), [(p[v], p[w], *rest) for v, w, *rest in edges])
    for v, color in enumerate(colors):
        g = g.set_label(p[v], color)
    return g


def image(colors, edges, p, labels):
    """What a graph is under these new names, as a plain value."""
    ends = [(p[v], p[w]) if is_arc else frozenset([p[v], p[w]]) for v, w, is_arc, _ in edges]
    marks = [(p[v], repr(color)) for v, color in enumerate(colors) if labels]
    return frozenset(
        Counter(
            [*zip(ends, [labels and repr(e[3]) for e in edges]), (marks and frozenset(marks)) or 0]
        ).items()
    )


def random_graph(rng):
    order, labels = rng.randint(1, 4), rng.choice([[None], [None, 1], [1, "1"], [1.0]])
    arcs = rng.choice([[False], [True], [False, True]])
    edges = [
        (rng.randrange(order), rng.randrange(order), rng.choice(arcs), rng.choice(labels))
        for _ in range(rng.randrange(5))
    ]
    return [rng.choice(labels) for _ in range(order)], edges


@pytest.mark.parametrize("labels", [False, True])
def test_forms_are_equal_just_for_isomorphic_graphs(labeller, labels):
    rng, pairs = random.Random(1), set()
    for colors, edges in (random_graph(rng) for _ in range(700)):
        orders = list(permutations(range(len(colors))))
        images = Counter(image(colors, edges, p, labels) for p in orders)
        for p in rng.choices(orders, k=2):
            g = built(colors, rng.sample(edges, len(edges)), p)
            pairs.add(((len(colors), frozenset(images)), canonical_form(g, labels=labels)))
        assert automorphisms(g, labels=labels).order == len(orders) // len(images)
    assert len(pairs) == len(dict(pairs)) == len({form for _, form in pairs}) > 100


def generated(group, vertices):
    found = [tuple(vertices)]
    seen = set(found)
    for images in found:
        for move in group.generators:
            if (moved := tuple(move[v] for v in images)) not in seen:
                seen.add(moved)
                found.append(moved)
    return seen


def test_the_generators_give_the_whole_group_and_its_orbits(labeller):
    for G in [*nx.graph_atlas_g()[1:209:3], nx.petersen_graph(), nx.dodecahedral_graph()]:
        group = automorphisms(fgraph.from_networkx(G).keyed())
        wanted = {tuple(m[v] for v in G) for m in nx.vf2pp_all_isomorphisms(G, G)}
        assert generated(group, G) == wanted and group.order == len(wanted)
        assert set(group.orbits) == set(map(frozenset, zip(*wanted)))


def test_a_graph_speaks_its_own_ids_after_removals(labeller):
    g = Graph.from_edges(["xa", "ab", "bc"])
    g = g.remove_node(g.node("x"))
    assert automorphisms(g).orbits == [{g.node("a"), g.node("c")}, {g.node("b")}]
    assert automorphisms(Graph()).order == 1 and is_isomorphic(Graph(), Graph())


def test_strongly_regular_graphs_are_told_apart(labeller):
    rook = nx.cartesian_product(nx.complete_graph(4), nx.complete_graph(4))
    steps = [(0, 1), (1, 0), (1, 1)]
    shrikhande = nx.Graph((v, ((v[0] + a) % 4, (v[1] + b) % 4)) for v in rook for a, b in steps)
    a, b = map(fgraph.from_networkx, (rook, shrikhande))
    assert not is_isomorphic(a, b) and (automorphisms(a).order, automorphisms(b).order) == (
        1152,
        192,
    )


def test_labels_are_the_same_as_they_are_to_a_graph(labeller):
    def edge(label):
        return Graph.from_edges([("a", "b", label)])

    def are_alike(a, b):
        by_form = canonical_form(edge(a), labels=True) == canonical_form(edge(b), labels=True)
        assert by_form == is_isomorphic(edge(a), edge(b), labels=True) == (edge(a) == edge(b))
        return by_form

    assert are_alike({"x": 1, "y": [{"p": 1, 2: 2}]}, {"y": [{2: 2, "p": 1}], "x": 1})
    assert are_alike({"x": 1, "yy": 2}, {"yy": 2, "x": 1})
    assert not any(are_alike(*pair) for pair in combinations([None, 1, 1.0, True, "1", b"", ()], 2))
    assert is_isomorphic(edge(int), edge(int), labels=True)
    assert not is_isomorphic(edge(int), edge(str), labels=True)
    with pytest.raises(fgraph.LabelError, match="register_type"):
        canonical_form(edge(int), labels=True)


def test_a_form_is_the_same_in_another_process():
    code = """from fgraph import Graph, algorithms
g = Graph.from_edges([("a", "b", {"x", "y", "z"}), ("b", "c", "q")], nodes={"a": "r", "c": "s"})
print(algorithms.canonical_form(g, labels=True))"""
    seeds = (os.environ | {"PYTHONHASHSEED": seed} for seed in "12")
    assert len({subprocess.check_output([sys.executable, "-c", code], env=x) for x in seeds}) == 1


@given(st.integers(0, 1000), st.booleans())
def test_large_graphs_are_found_again(seed, directed):
    G, rng = nx.gnm_random_graph(80, 200, seed, directed), random.Random(seed)
    names, edges = rng.sample(range(80), 80), rng.sample(list(G.edges), 200)
    g = Graph.from_edges([(names[v], names[w]) for v, w in edges], nodes=G, directed=directed)
    assert is_isomorphic(g, fgraph.from_networkx(G))


def test_twins_are_no_burden(labeller):
    parts = [nx.star_graph(900), nx.empty_graph(700), *[nx.path_graph(2)] * 50, nx.cycle_graph(5)]
    G = nx.disjoint_union_all(parts)
    g, turned = (Graph.from_edges(G.edges, nodes=sorted(G, reverse=x)) for x in (False, True))
    group = automorphisms(g.keyed())
    assert group.order == factorial(900) * factorial(700) * factorial(50) * 2**50 * 10
    assert sorted(map(len, group.orbits)) == [1, 5, 100, 700, 900]
    assert all(G.has_edge(move[v], move[w]) for move in group.generators for v, w in G.edges)
    assert is_isomorphic(g, turned)
    hub = Graph.from_edges(
        [(0, v)[:: 1 if v <= 900 else -1] for v in range(1, 1501)], directed=True
    )
    assert automorphisms(hub).order == factorial(900) * factorial(600)


def test_a_job_too_large_for_no_extra_names_it(monkeypatch):
    monkeypatch.setattr(bliss, "library", lambda: None)
    monkeypatch.setattr(exhaustive, "_MOST_STEPS", 100_000)
    with pytest.raises(ImportError, match='extra "isomorphism"'):
        canonical_form(fgraph.from_networkx(nx.hypercube_graph(6)))


def delta_wye_moves(k):
    for a, b, c in combinations(k, 3):
        if k.has_edge(a, b) and k.has_edge(b, c) and k.has_edge(a, c):
            centre = max(k) + 1
            yield k.remove_edges([(a, b), (b, c), (a, c)]).add_edges((centre, v) for v in (a, b, c))
    for v in k:
        sides = list(combinations(k.neighbors(v), 2))
        if k.degree(v) == 3 and not any(k.has_edge(*side) for side in sides):
            yield k.remove_node(v).add_edges(sides)


@pytest.mark.parametrize(("order", "size"), [(6, 7), (7, 20)])
def test_the_delta_wye_families(labeller, order, size):
    family = [Graph.from_edges(combinations(range(order), 2)).keyed()]
    seen = {canonical_form(family[0])}
    for k in family:
        for other in delta_wye_moves(k):
            if (form := canonical_form(other)) not in seen:
                seen.add(form)
                family.append(other)
    assert len(family) == size


# The command


def shuffled(lines, copies):
    return b"".join(run(f"nauty-ranlabg -q -S{seed}", lines) for seed in range(1, copies + 1))


def unique(data, flags="", format="s6"):
    Path("in").write_bytes(data)
    command(f"unique in out.{format} {flags}")
    return Path(f"out.{format}").read_bytes()


def test_unique_keeps_the_first_of_each_tree(any_labeller):
    lines = shuffled(run("nauty-gentreeg 11"), 3)
    assert unique(lines).split() == lines.split()[:235]


def test_and_of_each_digraph(any_labeller):
    lines = shuffled(run("nauty-directg", run("nauty-geng 4")), 2)
    assert unique(lines, format="d6").split() == lines.split()[:218]


def test_and_of_each_connected_graph(any_labeller):
    order, count = (8, 11_117) if bliss.library() else (6, 112)
    lines = shuffled(run(f"nauty-geng -c {order}"), 2)
    assert unique(lines, "--any-genus", "g6").split() == lines.split()[:count]


def test_and_of_graphs_of_every_kind_in_one_file(any_labeller):
    rng = random.Random(4)
    graphs = [
        mixed_graph(len(x), [e[:3] for e in edges]) for x, edges in map(random_graph, [rng] * 300)
    ]
    graphs += [Graph(), Graph(), *(Graph.from_edges(nx.path_graph(70).edges) for _ in range(2))]
    firsts = {}
    for g in graphs:
        firsts.setdefault(canonical_form(g), fgraph.dumps(g))
    data = b"".join(map(fgraph.dumps, graphs))
    assert unique(data, "--abstract", "msgpack") == b"".join(firsts.values())


def test_abstract_forgets_the_embeddings(any_labeller):
    embeddings = run("plantri -pc1m1 6")
    assert (
        len(graphs_in(unique(embeddings))) > len(graphs_in(unique(embeddings, "--abstract"))) == 99
    )


def test_what_is_kept_is_embedded_for_a_format_with_rotations(here):
    lines = run("nauty-geng -c 5")
    assert [euler_genus(g) > 0 for g in graphs_in(unique(lines * 2, format="msgpack"))].count(
        True
    ) == 1
    assert len(graphs_in(unique(lines * 2, "--where planar", "pc"))) == 20


def test_a_doubtful_sameness_is_not_silent(here):
    Path("in.mpk").write_bytes(converted(shuffled(run("nauty-gentreeg 7"), 2), "msgpack"))
    assert "--abstract" in command("unique in.mpk out.g6").stderr
    assert not command("unique in.mpk out.g6 --abstract").stderr
    command("convert in.mpk trees.pc")
    assert command("unique trees.pc out.pc").stderr == ""
    assert "may hold isomorphic graphs" in command("unique trees.pc trees.g6").stderr
    Path("mixed.mpk").write_bytes(
        converted(b"C~\n", "msgpack") + converted(run("plantri 4"), "msgpack")
    )
    assert "only the order" in command("unique mixed.mpk out.mpk").stderr
    assert "--no-mirror does not apply" in command("unique out.g6 again.g6 --no-mirror").stderr
    assert "needs rotations" in command("unique out.g6 again.g6 --outer-face", status=1).stderr
    fgraph.write([Graph.from_edges([("a", "b", km)]) for km in (1, 2)], "in.graphml")
    assert "only in labels" in command("unique in.graphml out.graphml").stderr


def test_a_labelg_that_fails_is_an_error(here, monkeypatch):
    monkeypatch.setattr(labelg, "program", lambda: "false")
    Path("in.g6").write_bytes(b"C~\n")
    assert "failed with status 1" in command("unique in.g6 out.g6", status=1).stderr
    assert not Path("out.g6").exists()
