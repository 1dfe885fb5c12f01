"""In Chromium. The fixture fails any test whose page logs, throws or fetches anything."""

import networkx as nx
import pytest

import fgraph
from fgraph import Graph, Store
from tests.support import FIXTURES
from tests.support.programs import command

ROADS = Graph.from_edges(
    [("P", "L", {"km": 465, "toll": True}), ("L", "N", {"km": 470}), ("N", "P", {"km": 930})],
    nodes={"P": {"name": "Paris", "people": 2_100_000}, "N": {"name": "Nîmes"}},
)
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
        assert abs(page.labels()[key].real - 650) < 2
    page.search("Rome")
    assert page.text("#results") == "No such node"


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
    assert page.text(".commit").count(text) == 2 and text[:20] in page.text("#legend")
    assert page.page.locator("script").count() == 2 and not page.page.locator("img").count()


def test_stepping_through_commits(visit):
    with Store("db") as store:
        store.commit(ROADS, "Start", author="Planning")
        store.branch("idea")
        store.tag("v1")
        store.update(
            lambda g: g.keyed().add_edge("N", "M"), "Reach M", branch="idea", author="Field"
        )
        remeasured = ROADS.keyed().remove_edge("N", "P").set_edge_label("L", "N", {"km": 250})
        store.commit(remeasured, "Remeasure\n\nBy the new road.")
        store.merge("idea")
        store.update(lambda g: g.keyed().rename("L", "Y"), "Rename")
    command("store draw db h.html --no-labels --label key")
    page = visit("h.html")
    listed = page.page.locator(".commit").all_inner_texts()
    assert [x.split("\n")[0] for x in listed] == [
        "mainRename",
        "Merge idea into main",
        "Remeasure",
        "ideaReach M",
        "v1Start",
    ]
    assert "Field" in listed[3] and "Planning" in listed[4]
    at = page.labels()
    at["L"] = at["Y"]
    expected = [
        ("PYNM", ["~ node Y key: L → Y"], ["plain", None, "plain"]),
        ("PLNM", ["+ node M", "+ edge N — M"], ["plain", None, "green"]),
        ("PLN", ["~ edge L — N km: 470 → 250", "- edge N — P km: 930"], ["amber", "red", None]),
        ("PLNM", ["+ node M", "+ edge N — M"], ["plain", "plain", "green"]),
    ]
    for keys, rows, colors in expected:
        assert page.labels() == {key: at[key] for key in keys}
        assert sorted(page.rows("#change")) == sorted(rows)
        assert [page.color_near((at[a] + at[b]) / 2) for a, b in ("LN", "NP", "NM")] == colors
        page.page.get_by_role("button", name="Older").click()
    assert page.page.get_by_role("button", name="Older").is_disabled()
    page.search("M")
    page.page.get_by_text("Remeasure").click()
    assert "By the new road." in page.text("#change h2")
    page.page.get_by_role("button", name="edge N — P").click()
    assert "removed by this commit" in page.text("#details")
    page.page.keyboard.press("ArrowUp")
    assert page.text("#change h2") == "Merge idea into main" and page.page.is_hidden("#details")


def test_a_limit_a_long_table_and_no_commits(visit):
    with Store("db") as store:
        store.draw("none.html")
        for count in 10, 20, 470:
            store.commit(Graph.from_edges([], nodes=range(count)), f"{count} nodes")
    assert visit("none.html").text("#note") == "no commits"
    command("store draw db h.html --limit 2")
    page = visit("h.html")
    assert page.page.locator(".commit").count() == 2 and "newest 2 only" in page.text("#commits")
    for rows in 200, 400:
        assert len(page.rows("#change")) == rows
        page.page.get_by_role("button", name="Show more").click()
    assert page.rows("#change") == [f"+ node {n}" for n in range(20, 470)]
    page.page.get_by_role("button", name="Older").click()
    assert page.text("#counts") == "20 nodes, 0 edges" and len(page.rows("#change")) == 10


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


def test_a_diff_has_its_changes_in_full(visit):
    note = "A description that is too long for a caption, in revision {}".format
    old = ROADS.keyed().set_attribute("P", "note", note(1))
    fgraph.draw(
        old.graph.diff(old.set_attribute("P", "note", note(2)).remove_node("N")), "d.html", base=old
    )
    page = visit("d.html")
    assert page.text("#counts") == "2 nodes, 1 edge"
    assert page.rows("#change")[:2] == [
        f"~ node P note: {note(1)} → {note(2)}",
        "- node N name: Nîmes",
    ]
    page.search("P")
    assert "people 2100000" in page.rows("#details")


def test_one_change_to_a_large_graph_stands_out(visit):
    grid = {(x, y): {"x": x, "y": y} for x in range(62) for y in range(61)}
    with Store("db") as store:
        store.commit(Graph.from_edges([], nodes=grid), "m")
        store.update(lambda g: g.keyed().add_edge((30, 30), (31, 30)), "m")
        store.draw("h.html", labels=False)
    page = visit("h.html")
    stage = page.page.locator("#stage").bounding_box()
    middle = complex(stage["x"] + stage["width"] / 2, stage["y"] + stage["height"] / 2)
    assert page.color_near(middle) == "green" and page.color_near(middle + 40) == "plain"
