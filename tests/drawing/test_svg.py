import re
from itertools import pairwise

import networkx as nx
import pytest

import fgraph
from fgraph import Graph
from tests.support import FIXTURES
from tests.support.pictures import centers, parts, texts
from tests.support.programs import command
from tests.support.strategies import AWKWARD_TEXTS, CONTROL_TEXTS

KARATE = nx.karate_club_graph()
WIDE = ["WWW", "mmmm", "東京都千代田区", "Ελληνικά", "ЩЖЮФ", "@@%%", "naïve café", "MAXIMUM-WOW"]
CROWDS = {
    "karate": fgraph.from_networkx(KARATE),
    "both ways": fgraph.from_networkx(KARATE.to_directed()),
    "in layers": fgraph.from_networkx(nx.DiGraph([*KARATE.edges(data=True)])),
    "names": fgraph.from_networkx(nx.florentine_families_graph().to_directed()),
    "wide letters": Graph.from_edges([(a, b, b) for a in WIDE for b in WIDE[:3]], directed=True),
    "in boxes": Graph.from_edges([(a, b, a) for a, b in pairwise(WIDE)], directed=True),
}
CLASHES = """font => {
    document.documentElement.setAttribute("font-family", font);
    const all = selector => [...document.querySelectorAll(selector)].map(x => [x, x.getBBox()]);
    const meet = (a, b) => a.x < b.x + b.width && b.x < a.x + a.width
        && a.y < b.y + b.height && b.y < a.y + a.height;
    const view = document.documentElement.viewBox.baseVal, found = [];
    for (const [text, box] of all("text")) {
        let own = text;
        while (own.tagName === "text") own = own.previousElementSibling;
        const room = own.getBBox();
        if (box.x < room.x || box.x + box.width > room.x + room.width) found.push(text.textContent);
        if (box.x < 0 || box.x + box.width > view.width) found.push(text.textContent);
        for (const [other, its] of all("circle, rect[stroke], polygon, text")) {
            const isOwn = other === own || other === text;
            if (!isOwn && meet(box, its)) found.push(`${text.textContent} on ${other.outerHTML}`);
        }
    }
    return found;
}"""


@pytest.mark.parametrize("name", CROWDS)
def test_in_a_browser_no_label_meets_a_node_an_arrowhead_or_a_label(name, either_way, visit):
    g = CROWDS[name]
    svg = fgraph.draw(g, "g.svg")
    labelled = [x for x in (*g, *g.edges()) if g.label(x)]
    assert len(texts(svg)) == g.order + len(labelled) and "no room" not in svg
    page = visit("g.svg").page
    for font in "sans-serif", "DejaVu Sans":
        assert page.evaluate(CLASHES, font) == []


def test_labels_show_as_text_and_arcs_have_arrows(either_way):
    words = AWKWARD_TEXTS + CONTROL_TEXTS
    svg = Graph.from_edges([(x, "hub", f"{x}!") for x in words], directed=True)._repr_svg_()
    shown = set(texts(svg))
    assert {"<b>&amp;</b>", "]]>!", r"\x1b[31m"} <= shown and len(shown) == 2 * len(words) + 1
    assert len(parts(svg, "polygon")) == len(parts(svg, "path")) == len(words)


def fills(svg):
    return [circle.get("fill") for circle in parts(svg, "circle")]


def test_colours_by_kind_by_size_and_as_given():
    kinds = ["x", "y", "x", None, 1, "1", "</text>"]
    nodes = {n: {"kind": x, "size": n / 2, "color": f"#0000{n}0"} for n, x in enumerate(kinds)}
    g = Graph.from_edges([], nodes=nodes)
    svg = fgraph.draw(g, color="kind", labels=False)
    assert len({*fills(svg)}) == 6 and fills(svg)[0] == fills(svg)[2]
    assert texts(svg) == ["kind:", "x", "y", "1", "'1'", "</text>", "(no value)"]
    lightness = [sum(bytes.fromhex(x[1:])) for x in fills(fgraph.draw(g, color="size"))]
    assert lightness == sorted({*lightness}, reverse=True)
    assert fills(fgraph.draw(g, color="color")) == [x["color"] for x in nodes.values()]
    many = fgraph.draw(Graph.from_edges([], nodes={n: f"k{n}" for n in range(40)}), color="label")
    assert len({*fills(many)}) == 40 and "and 16 others" in texts(many)


def test_what_is_written():
    nodes = {"p": {"town": "Paris", "size": 2}, "l": {"town": "Lyon"}, "n": None}
    g = Graph.from_edges([("p", "l", 465), ("l", "n", 470)], nodes=nodes)
    for options, expected in [
        ({}, "465|470|l|n|p|town=Lyon|town=Paris, size=2"),
        ({"label": "town"}, "465|470|Lyon|Paris|n"),
        ({"label": "town", "labels": False}, "Lyon|Paris"),
        ({"label": "key", "labels": False}, "l|n|p"),
        ({"labels": False}, ""),
    ]:
        assert "|".join(sorted(texts(fgraph.draw(g, **options)))) == expected
    with pytest.raises(fgraph.NotFoundError, match="'twon'; they have 'town', 'size'"):
        fgraph.draw(g, color="twon")
    for bad in {"colour": "town"}, {"hops": 2}, {"around": "p", "hops": -1}, {"layout": "dot"}:
        with pytest.raises(fgraph.FGraphError):
            fgraph.draw(g, **bad)


def test_numbers_are_those_of_show_also_in_a_neighbourhood():
    file = FIXTURES / "c60.pc"
    row = command(f"show {file}").stdout.splitlines()[1 + 41]
    shown = texts(command(f"draw {file} - --numbers --around 41").stdout)
    assert sorted(shown) == sorted(["41", *re.findall(r"-- (\d+)", row)])


@pytest.mark.parametrize("hops", [0, 1, 2, 3, 10**9])
def test_a_neighbourhood_is_networkxs_ego_graph(hops):
    peer = nx.gnm_random_graph(120, 170, seed=2, directed=True)
    ego = nx.ego_graph(peer, 5, hops, undirected=True)
    svg = fgraph.draw(fgraph.from_networkx(peer), around=5, hops=hops)
    assert sorted(map(int, texts(svg))) == sorted(ego) and len(parts(svg, "path")) == ego.size()


def test_other_graphs_sheets_and_notes(here):
    petersen = fgraph.from_networkx(nx.petersen_graph())
    svg = fgraph.draw(petersen, "p.svg")
    assert svg == (here / "p.svg").read_text() == petersen.keyed()._repr_svg_()
    assert len({*centers(svg)}) == 10
    sheet = fgraph.draw(fgraph.read_all(FIXTURES / "triangulations-10.pc"))
    assert len(parts(sheet, "g")) == 100 and "first 100" in sheet
    with pytest.raises(fgraph.InvalidError, match="should end in .svg"):
        fgraph.draw(petersen, "p.png")
    with pytest.raises(fgraph.WrongTypeError, match="from_networkx"):
        fgraph.draw(nx.petersen_graph())
    assert "empty graph" in fgraph.draw(Graph()) and "no graphs" in fgraph.draw([])


def test_a_notebook_does_not_wait_for_a_large_graph():
    g = Graph.from_edges((n, ~n) for n in range(501))
    assert "1,002 nodes and 501 edges" in g._repr_svg_()
    assert len(centers(fgraph.draw(g))) == 1002


def test_what_cannot_be_drawn_is_said(here):
    path = Graph.from_edges((n, n + 1) for n in range(30_000))
    with pytest.warns(fgraph.FGraphWarning, match="30,001 nodes .* too large to draw") as caught:
        assert "too large" in fgraph.draw(path)
    assert caught[0].filename == __file__
    fgraph.write(path, "path.csv")
    command("store commit db path.csv -m m")
    (here / "few.csv").write_text("source,target\na,b\n")
    for start in "draw path.csv", "store draw db", "diff few.csv path.csv --draw":
        for target in "out.svg", "out.html":
            result = command(f"{start} {target}", status=1)
            assert "--around" in result.stderr and not (here / target).exists()
    fgraph.write([path, Graph.from_edges(["ab"])], "two.msgpack")
    sheet = command("draw two.msgpack -")
    assert "too large" in sheet.stderr and len(centers(sheet.stdout)) == 2
    assert "no node '-1'" in command("draw path.csv out.html --around -1", status=1).stderr
    assert "too many" in command("draw path.csv out.html --around 0 --hops 29000", status=1).stderr
    assert not (here / "out.html").exists()
    assert not command("draw path.csv out.html --around 70 --hops 3").stderr

    dense = Graph.from_edges((a, b, "a long caption") for a in range(45) for b in range(a))
    fgraph.write(dense, "dense.msgpack")
    result = command("draw dense.msgpack - --layout plane")
    (lacking,) = re.findall(r"no room for (\d+) labels", result.stderr)
    assert texts(result.stdout).count("a long caption") + int(lacking) == dense.size
    assert "not planar" in result.stderr
    assert "first 100" in command(f"draw {FIXTURES / 'triangulations-10.pc'} -").stderr


def test_pajeks_y_axis_points_down(here):
    (here / "g.net").write_text('*Vertices 2\n1 "top" 0.5 0.1\n2 "low" 0.5 0.9\n*Edges\n1 2\n')
    (here / "old.net").write_text((here / "g.net").read_text() + "2 2\n")
    for file in "old.net", "g.net":
        command(f"store commit db {file} -m m")
    for start in (
        "draw g.net",
        "diff old.net g.net --draw",
        "store diff db --draw",
        "store status db old.net --draw",
        "store draw db",
    ):
        command(f"{start} g.svg")
        top, low = centers((here / "g.svg").read_text())
        assert top.imag > low.imag, start


def test_a_diff_is_drawn_in_colour():
    old = Graph.from_edges([("a", "b", 1), ("b", "c", 2), ("x", "y", 3)]).keyed()
    diff = old.graph.diff(old.remove_node("c").add_arc("a", "c").set_edge_label("a", "b", 5))
    for svg, colours in (diff._repr_svg_(), 3), (fgraph.draw(diff, base=old), 4):
        assert len({path.get("stroke") for path in parts(svg, "path")}) == colours
        assert "1 → 5" in svg


def test_a_changed_node_keeps_its_place_and_colour_and_says_what_changed():
    nodes = {key: {"x": at, "y": at**2, "kind": at % 2, "n": 0} for at, key in enumerate("abc")}
    old = Graph.from_edges(["ab", "bc"], nodes=nodes).keyed()
    new = old.set_attribute("c", "n", 5).rename("a", "z").set_attribute("b", "x", 1.5)
    svg = fgraph.draw(old.graph.diff(new), base=old, color="kind")
    a, b, c = centers(svg)
    assert abs((b - a) / (c - a) - (1.5 + 1j) / (2 + 4j)) < 1e-3
    assert fills(svg) == fills(fgraph.draw(new, color="kind"))
    assert {"a → z", "x=1 → x=1.5", "n=0 → n=5"} <= {*texts(svg)}


def test_a_diff_says_in_words_what_has_no_colour():
    star = Graph.from_edges(["ca", "cb", "cd"])
    assert "no changes" in texts(fgraph.draw(star.diff(star), base=star))
    assert texts(fgraph.draw(star.diff(star))) == ["no changes"]
    for base in star, None:
        svg = fgraph.draw(star.diff(star.with_meta({"year": 2026})), base=base)
        assert "meta year: (none) → 2026" in texts(svg) and "no changes" not in svg
    assert "edges reordered" in texts(fgraph.draw(star.diff(fgraph.planar.mirror(star))))
    far = star.diff(star.keyed().add_edge("x", "y"))
    assert "3 changes outside this neighbourhood" in texts(fgraph.draw(far, base=star, around="a"))


def test_no_two_entries_of_a_legend_read_the_same():
    start = "Department of Electrical Engineering and "
    values = [
        start + "Physics",
        start + "Computing",
        "(no value)",
        "",
        " ",
        "a",
        "a ",
        1,
        "1",
        None,
    ]
    g = Graph.from_edges([], nodes={at: {"kind": value} for at, value in enumerate(values)})
    legend = texts(fgraph.draw(g, color="kind", labels=False))[1:]
    assert len({words.strip() for words in legend} - {""}) == len(values)
    close = Graph.from_edges([], nodes={at: 1e7 + at / 10 for at in range(5)})
    assert len(set(texts(fgraph.draw(close, color="label", labels=False)))) == 6


def test_a_measure_with_a_gap_still_gets_a_scale():
    for odd, spell in ("n/a", str), (float("inf"), float):
        nodes = {n: spell(n + 0.5) for n in range(5)} | {5: odd}
        svg = fgraph.draw(Graph.from_edges([], nodes=nodes), color="label", labels=False)
        assert texts(svg) == ["label:", "0.5", "1.5", "2.5", "3.5", "4.5", "(no value)"]


def test_a_tuple_can_be_named_in_the_shell(here):
    fgraph.write(fgraph.from_networkx(nx.grid_2d_graph(4, 4)), "g.msgpack")
    assert len(centers(command("draw g.msgpack - --around '(1, 1)'").stdout)) == 5
