"""A graph's page, in Chromium. The fixture fails a page that logs, throws or fetches anything."""

import networkx as nx
import pytest

import fgraph
from fgraph import Graph, Store
from tests.drawing.roads import ROADS
from tests.support import FIXTURES
from tests.support.browser import PHONE
from tests.support.programs import command

HOSTILE = [
    "</script><script>alert(1)</script>",
    "<img src=x onerror=alert(2)>",
    "<!--<script>",
    "\"'`${alert(3)} &amp; $data \\",
    "__proto__",
]


def test_a_click_shows_a_nodes_or_an_edges_attributes(visit):
    fgraph.draw(ROADS, "g.html", label="key", labels=False)
    page = visit("g.html")
    at = page.labels()
    assert page.text("#counts") == "3 nodes, 3 edges" and at.keys() == {*"PLN"}
    page.click(at["P"] + 12)  # Beside the letter, on the disc.
    assert page.rows("#details") == [
        "name Paris",
        "people 2100000",
        "— L km: 465, toll: True",
        "— N km: 930",
    ]
    page.page.keyboard.press("Escape")
    page.click((at["L"] + at["N"]) / 2)
    assert page.text("#details h2") == "L — N" and page.rows("#details") == ["km 470"]
    page.click(sum(at.values()) / 3)
    assert page.page.is_hidden("#details")


def test_pan_zoom_and_fit(visit):
    fgraph.draw(ROADS, "g.html")
    page = visit("g.html")
    start, mouse = page.labels(), page.page.mouse
    mouse.move(100, 100)
    mouse.down()
    mouse.move(140, 130, steps=4)
    mouse.up()
    moved = page.labels()
    assert all(abs(moved[key] - start[key] - (40 + 30j)) < 2 for key in "PLN")
    assert page.page.is_hidden("#details")
    mouse.move(moved["P"].real, moved["P"].imag)
    mouse.wheel(0, -100)
    page.page.wait_for_function("() => viewport.zoom > viewport.leastZoom")
    closer = page.labels()
    assert abs(closer["P"] - moved["P"]) < 2
    assert abs(closer["L"] - closer["P"]) > 1.1 * abs(moved["L"] - moved["P"])
    page.page.get_by_role("button", name="Fit").click()
    assert page.labels() == start


def test_search(visit):
    fgraph.draw(ROADS.keyed().add_edge("PL", "p"), "g.html")
    page = visit("g.html")
    for words, key in ("p", "p"), ("P", "P"), ("nime", "N"), (" pl ", "PL"):
        page.search(words)
        assert page.text("#details h2") == key
        assert abs(page.labels()[key].real - (1300 - 330) / 2) < 2
    page.search("Rome")
    assert page.text("#results") == "No such node or edge"


def test_twenty_thousand_edges(visit):
    peer = nx.watts_strogatz_graph(5000, 8, 0.01, seed=0)
    fgraph.draw(fgraph.from_networkx(nx.relabel_nodes(peer, "n{}".format)), "g.html")
    page = visit("g.html")
    assert page.text("#counts") == "5,000 nodes, 20,000 edges" and 0 < len(page.labels()) < 100
    page.search("n4321")
    assert sorted(page.rows("#details")) == sorted(f"— n{other}" for other in peer[4321])
    assert "n4321" in page.labels()


def test_a_file_of_many_graphs_an_empty_one_and_a_diff(visit):
    command(f"draw {FIXTURES / 'triangulations-10.pc'} g.html --select 5-7 --numbers")
    page = visit("g.html")
    before = page.labels()
    page.page.select_option("#graphs", "Graph 7")
    assert page.labels().keys() == {*"0123456789"} and page.labels() != before
    page.search("3")
    assert page.text("#details h2") == "node 3"
    fgraph.draw(Graph(), "empty.html")
    assert visit("empty.html").text("#note") == "empty graph"
    fgraph.draw(
        ROADS.diff(ROADS.keyed().remove_edge("L", "N")), "diff.html", label="key", labels=False
    )
    page = visit("diff.html")
    assert page.color_near(sum(page.labels().values()) / 2) == "red"


@pytest.mark.parametrize("text", HOSTILE)
def test_text_stays_text(text, visit, here):
    g = Graph.from_edges([(text, "b", text)], nodes={text: {text: text}})
    file = text.replace("/", "")
    with Store(file) as store:
        store.commit(g.with_meta({text: text}), text, author=text)
        store.draw("h.html", color=text)
    page = visit("h.html")
    page.search(text)
    assert page.page.title() == page.text("h1") == file
    assert page.text("#details h2") == page.text("#change h2") == text and text in page.labels()
    assert page.rows("#details") == [f"{text} {text}", f"— b {text}"]
    assert page.text(".commit").count(text) == 2 and page.text("#legend").count(text) == 2
    assert page.page.locator("script").count() == 2 and not page.page.locator("img").count()


def test_names_in_any_script_are_shown_and_found(visit):
    names = {
        "Jean\xa0Dupont": "jean dupont",
        "山田\u3000太郎": "山田 太郎",
        "Łódź": "lodz",
        "Straße": "strasse",
    }
    fgraph.draw(Graph.from_edges([], nodes=list(names)), "g.html")
    page = visit("g.html")
    assert page.labels().keys() == names.keys()
    for name, typed in [*names.items(), *zip(names, names)]:
        page.search(typed)
        assert page.page.text_content("#details h2") == name


def les_miserables():
    """Its keys are numbers, and its names are labels, as in Gephi's files."""
    peer = nx.convert_node_labels_to_integers(nx.les_miserables_graph(), label_attribute="label")
    nx.write_gexf(peer, "m.gexf")
    return peer


def test_the_search_covers_whole_keys_and_labels_and_then_other_attributes(visit):
    long_key = "https://example.org/a/very/long/path/that/no/caption/has/room/for/Zanzibar"
    nodes = {
        "town": {"note": "Berkeley"},
        "ucb": {"label": "University of California, Berkeley"},
        "mit": {"label": "Massachusetts Institute of Technology", "zip": 2139},
        long_key: None,
    }
    fgraph.draw(Graph.from_edges([("ucb", "mit", {"by": "rail"})], nodes=nodes), "g.html")
    page = visit("g.html")
    for words, name in [
        ("Berkeley", "ucb"),
        ("berkeley california", "ucb"),
        ("zanzibar", long_key),
        ("2139", "mit"),
        ("rail", "ucb — mit"),
        ("zip: 2139", "mit"),
        ("MIT -- ucb", "ucb — mit"),
    ]:
        page.search(words)
        assert page.text("#details h2") == name
    page.page.get_by_role("searchbox").fill("berkeley")
    assert page.lines("[role=option]") == [
        "ucb University of California, Berkeley",
        "town note: Berkeley",
    ]


def test_a_number_does_not_open_a_longer_one(visit):
    fgraph.draw(Graph.from_edges([(123, 7)]), "g.html")
    page = visit("g.html")
    page.search("12")
    assert page.page.is_hidden("#details") and "No node is called 12" in page.text("#results")
    page.press("ArrowDown", "Enter")
    assert page.text("#details h2") == "123"


@pytest.mark.parametrize("flags", ["", "--label label", "--no-labels"])
def test_numbered_nodes_go_by_their_names(flags, visit):
    peer = les_miserables()
    command(f"draw m.gexf g.html {flags}")
    page = visit("g.html")
    assert ("Valjean" in page.labels()) == (flags != "--no-labels")
    (myriel,) = (node for node, name in peer.nodes(data="label") if name == "Myriel")
    page.search(str(myriel))
    assert page.text("#details h2") == "Myriel" and f"Node {myriel} " in page.text("#facts")
    listed = page.lines("#neighbors td:nth-child(2)")
    assert sorted(listed) == sorted(peer.nodes[other]["label"] for other in peer[myriel])


def test_namesakes_are_told_apart_by_their_keys(visit):
    names = {1: {"Name": "Smith"}, 2: {"Name": "Smith"}, 3: "Jones", "x4": {"name": "Brown"}}
    fgraph.draw(Graph.from_edges([(0, other) for other in names], nodes=names), "g.html")
    page = visit("g.html", "#node=0")
    assert page.rows("#neighbors") == ["— Smith (1)", "— Smith (2)", "— Jones", "— x4"]


def test_on_a_phone_the_chosen_node_stays_in_sight(visit):
    peer = les_miserables()
    command("draw m.gexf g.html")
    page = visit("g.html", device=PHONE)
    for _, name in list(peer.nodes(data="label"))[::8]:
        page.search(name)
        assert page.text("#details h2") == name and page.is_in_sight(page.labels()[name])
    sizes = (
        "all => all.filter(x => x.offsetParent).map(x => Math.min(x.offsetWidth, x.offsetHeight))"
    )
    assert min(page.page.eval_on_selector_all("button, input", sizes)) >= 44
    assert page.page.evaluate("document.documentElement.scrollWidth") == 390
    page.page.get_by_role("button", name="Close").tap()
    assert page.page.is_hidden("#details")


def test_a_tap_on_a_node_that_the_panel_would_cover_moves_it_up(visit):
    nodes = {"a": {"x": 0, "y": 9}, "b": {"x": 1, "y": 0}}
    fgraph.draw(Graph.from_edges(["ab"], nodes=nodes), "g.html")
    page = visit("g.html", device=PHONE)
    low = page.labels()["b"]
    page.page.touchscreen.tap(low.real, low.imag)
    assert page.text("#details h2") == "b"
    assert page.is_in_sight(page.labels()["b"]) and not page.is_in_sight(low)


def test_the_menu_agrees_with_the_graph_after_leaving_and_going_back(visit):
    command(f"draw {FIXTURES / 'triangulations-10.pc'} g.html --select 1-40 --numbers")
    page = visit("g.html")
    first = page.labels()
    page.page.select_option("#graphs", "Graph 40")
    last = page.labels()
    page.page.goto("about:blank")
    page.page.go_back()
    assert page.page.input_value("#graphs") == "Graph 40" and page.labels() == last != first
    page.page.go_back()
    page.page.wait_for_function("() => !location.hash")
    assert page.page.input_value("#graphs") == "Graph 1" and page.labels() == first


def test_the_legend_has_whole_values_covers_nothing_and_folds(visit):
    values = [f"Department of Electrical Engineering, floor {n}" for n in range(30)] + ["none"]
    nodes = {f"p{at}": {"unit": value} for at, value in enumerate([*values, None])}
    fgraph.draw(Graph.from_edges([], nodes=nodes), "g.html", color="unit")
    page = visit("g.html")
    page.page.get_by_role("button", name="Show the other 8").click()
    assert page.lines("#legend li") == [*values, "(no value)"]
    assert len(page.labels()) == 32 and all(map(page.is_in_sight, page.labels().values()))
    page.page.click("#legend summary")
    assert page.page.locator("#legend").bounding_box()["height"] < 40


def test_every_result_and_every_neighbour_can_be_listed(visit):
    fgraph.draw(Graph.from_edges(("hub", f"leaf {n}") for n in range(231)), "g.html")
    page = visit("g.html")
    page.page.get_by_role("searchbox").fill("leaf")
    for left in 219, 19:
        page.page.get_by_text(f"and {left} more").click()
    assert len(page.lines("[role=option]")) == 231
    page.search("hub")
    page.page.get_by_role("button", name="Show the other 31").click()
    assert len(page.rows("#neighbors")) == 231


def test_the_keyboard_alone_reaches_everything(visit):
    fgraph.draw(Graph.from_edges(["ab", "bc"]), "g.html")
    page = visit("g.html")
    start = page.labels()
    ringed = """() => [null, "::after"].some(part =>
        getComputedStyle(document.activeElement, part).outlineStyle === "solid"
    ) && document.activeElement.id"""
    for expected in "search", "zoom-out", "zoom-in", "fit", "stage":
        page.press("Tab")
        assert page.page.evaluate(ringed) == expected
    page.press("Shift+Tab", "Enter", "ArrowLeft")
    assert page.labels()["a"] == start["a"] + 80
    page.press("0")
    assert page.labels() == start
    page.press("/", "ArrowDown", "ArrowDown", "Enter")  # With no words, all nodes are listed.
    assert page.text("#details h2") == "b"
    page.press("Tab", "Enter")  # An edge that has no attributes.
    assert page.text("#details h2") == "a — b"
    page.press("Tab", "Enter")
    assert page.text("#details h2") == "a"
    page.press("Escape")
    assert page.page.is_hidden("#details") and page.page.evaluate(ringed) == "stage"


def test_a_link_names_any_thing_exactly(visit):
    g = Graph.from_edges([(1, "1", "first"), (1, "1", "second"), ("a&b=#%+ é", 1, "third")])
    fgraph.draw(g, "g.html")
    page = visit("g.html")
    for words in "first", "second", "third", "a&b":
        page.search(words)
        other = visit("g.html", "#" + page.page.url.partition("#")[2])
        assert other.text("#details") == page.text("#details") and words in page.text("#details")
    lost = visit("g.html", "#node=Rome")
    assert "no node Rome" in lost.text("#notice") and lost.page.is_hidden("#details")
