"""A history's page, in Chromium."""

import random
import re
from itertools import combinations

import pytest

from fgraph import Graph, Store
from tests.drawing.roads import ROADS
from tests.support.browser import PHONE
from tests.support.programs import command


def commits_in(page, section):
    """The lines of a list of commits, without their dates."""
    return [re.sub(r" \d{4}-\S+ \S+", "", x) for x in page.lines(f"{section} li")]


@pytest.fixture
def comings_and_goings(here):
    with Store("db") as store:
        store.commit(Graph.from_edges([(123, 7)]), "Start")
        store.update(lambda g: g.keyed().add_edge(12, 7, {"km": 1}), "Open")
        store.update(lambda g: g.keyed().set_edge_label(12, 7, {"km": 2}), "Measure")
        store.update(lambda g: g.keyed().remove_node(12), "Close")
        store.update(lambda g: g.keyed().add_edge(7, 8), "Later")
        store.draw("h.html")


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
    page.page.locator("#commits").get_by_text("Remeasure").click()
    assert "By the new road." in page.text("#change h2")
    page.page.locator("#change").get_by_role("button", name="edge N — P").click()
    assert "removed by this commit" in page.text("#details")
    page.page.keyboard.press("ArrowUp")
    assert page.text("#change h2") == "Merge idea into main"
    assert "not in this version" in page.text("#facts")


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
        page.page.get_by_role("button", name="Show").click()
    assert page.rows("#change") == [f"+ node {n}" for n in range(20, 470)]
    page.page.get_by_role("button", name="Older").click()
    assert page.text("#counts") == "20 nodes, 0 edges" and len(page.rows("#change")) == 10


def test_a_search_says_that_a_node_is_not_in_this_version_and_when_it_was(
    comings_and_goings, visit
):
    page = visit("h.html")
    page.page.get_by_role("searchbox").fill("12")
    assert page.lines("[role=option]") == ["12 not in this version", "123"]
    page.press("Enter")
    assert page.text("#details h2") == "12"
    assert re.search(
        "not in this version.*2 commits, from Open .* to Measure", *page.lines("#facts")
    )
    assert commits_in(page, "#life") == ["Close removed", "Open added"]
    page.page.locator("#facts").get_by_role("button", name="Measure").click()
    assert page.text("#change h2") == "Measure" and page.rows("#neighbors") == ["— 7 km: 2"]


@pytest.mark.parametrize("address", ["#node=12", "#from=12&to=7"])
def test_a_choice_outlasts_the_versions_that_lack_it(address, comings_and_goings, visit):
    page = visit("h.html", address)
    name, place = page.text("#details h2"), page.labels()["12"]
    states = ["not in this version", "removed by this", "(changed by|shown$)", "added by", "not in"]
    for key, ordered in ("ArrowDown", states), ("ArrowUp", states[::-1]):
        for state in ordered:
            assert page.text("#details h2") == name and page.labels()["12"] == place
            assert re.search(state, page.lines("#facts p")[0])
            page.press(key)


def test_what_a_commit_removed_is_not_listed_as_present(comings_and_goings, visit):
    page = visit("h.html", "#node=7")
    page.press("ArrowDown")
    assert page.text("#facts p") == "Node with 1 edge shown"
    assert sorted(page.rows("#neighbors")) == ["— 12 (removed) km: 2", "— 123"]
    page.page.get_by_role("searchbox").fill("12")
    assert page.lines("[role=option]")[0] == "12 removed by this commit"


def test_each_thing_lists_the_commits_that_changed_it(visit):
    """The expected lists come from plain dicts, and are those of `log` too."""
    rng, pairs, km, expected = random.Random(1), list(combinations("abcd", 2)), {}, {}
    with Store("db") as store:
        store.commit(Graph.from_edges([], nodes="abcd"), "Start")
        for number in range(99):
            pair, graph = rng.choice(pairs), store.checkout().keyed()
            old, new = km.pop(pair, None), number + 1
            if old is None:
                graph, words = graph.add_edge(*pair, {"km": new}), f"added with km: {new}"
            elif rng.random() < 0.3:
                graph, words, new = graph.remove_edge(*pair), f"removed with km: {old}", None
            else:
                graph, words = graph.set_edge_label(*pair, {"km": new}), f"km: {old} → {new}"
            km[pair] = new
            store.commit(graph, f"c{number}")
            expected.setdefault(pair, []).insert(0, f"c{number} {words}")
        store.draw("h.html")
        touching = {key: [commit.message for commit in store.log(key=key)] for key in "abcd"}
    for a, b in pairs:
        page = visit("h.html", f"#from={a}&to={b}")
        assert commits_in(page, "#life") == expected[a, b]
    message = expected[a, b][3].split()[0]
    page.page.locator("#life").get_by_role("button", name=message, exact=True).click()
    assert page.text("#change h2") == message == page.text("#life [aria-current=true] .link")
    for key, messages in touching.items():
        page.search(key)
        assert page.lines("#life-of-edges li > .link") + page.lines("#life li > .link") == messages


def test_a_life_goes_through_renames_and_merges_and_knows_where_the_page_ends(visit):
    with Store("db") as store:
        store.commit(ROADS, "Start")
        store.branch("idea")
        store.update(lambda g: g.keyed().set_attribute("N", "name", "Nice"), "Fix", branch="idea")
        store.update(lambda g: g.keyed().rename("N", "Z"), "Rename")
        store.merge("idea", message="Merge")
        store.draw("h.html", limit=3)
    page = visit("h.html")
    page.search("N")
    assert page.text("#details h2") == "Z"
    assert commits_in(page, "#life") == [
        "Merge · main · a merge name: Nîmes → Nice",
        "Rename · main key: N → Z",
        "Fix · idea · on a merged branch name: Nîmes → Nice",
    ]
    assert "older than the commits on this page" in page.text("#life")
    assert visit("h.html", "#from=N&to=P").text("#details h2") == "Z — P"
    page.press("ArrowDown")
    assert ["not part of this" in x for x in commits_in(page, "#life")] == [True, False, True]


def test_an_edge_of_an_old_commit_has_the_names_that_it_had_then(visit):
    with Store("db") as store:
        store.commit(Graph.from_edges(["ab"]), "Start")
        store.update(lambda g: g.keyed().rename("b", "z"), "Rename")
        store.update(lambda g: g.keyed().set_edge_label("a", "z", 1), "Weigh")
        store.draw("h.html")
    assert commits_in(visit("h.html", "#node=a"), "#life-of-edges") == [
        "Weigh ~ edge a — z label: (none) → 1",
        "Start + edge a — b",
    ]


def test_a_merge_that_threw_a_change_away_is_listed(visit):
    with Store("db") as store:
        store.commit(Graph.from_edges([("a", "b", 1), ("b", "c", 1)]), "Start")
        store.branch("idea")
        store.update(lambda g: g.keyed().set_edge_label("a", "b", 2).remove_edge("b", "c"), "Ours")
        store.update(lambda g: g.keyed().remove_edge("a", "b"), "Theirs", branch="idea")
        store.merge("idea", resolve="ours", message="Merge")
        store.draw("h.html")
    assert commits_in(visit("h.html", "#from=a&to=b"), "#life")[:2] == [
        "Merge · main · a merge kept its own side, and not the other's change",
        "Theirs · idea · on a merged branch removed with 1",
    ]
    assert "Merge" not in visit("h.html", "#from=b&to=c").text("#life")


def test_a_page_says_what_it_cannot_know(visit):
    with Store("db") as store:
        store.commit(Graph.from_edges(["ab", "bc"]), "Start")
        store.branch("idea")
        store.update(lambda g: g.keyed().rename("c", "z"), "Rename")
        for branch in "idea", "main":
            store.update(lambda g: g.keyed().add_node("n"), "Later", branch=branch)
        store.draw("near.html", around="a")
        store.draw("cut.html", limit=2)
    near = visit("near.html", "#node=b")
    assert near.text("#counts").endswith("near a")
    assert near.text("#life-of-edges h3") == "1 commit changed its edges in this neighbourhood"
    assert "rename from before this page" in visit("cut.html", "#node=c").text("#facts")


@pytest.mark.parametrize(
    ("flags", "words"),
    [("--edge-key line", "~ edge a — b with line: red km: 1 → 2"), ("", "an edge key would tell")],
)
def test_a_change_of_a_parallel_edge_says_which_or_that_it_is_in_doubt(flags, words, visit, here):
    for rows in "a,b,red,1\na,b,blue,2", "a,b,blue,1\na,b,red,2":
        (here / "t.csv").write_text(f"source,target,line,km\n{rows}\n")
        command(f"store commit db t.csv -m m {flags}")
    command("store draw db h.html")
    assert any(words in row for row in visit("h.html").rows("#change"))


def test_a_change_of_spelling_is_drawn_as_it_was_typed(visit, here):
    for cell in "1.1", "1.10":
        (here / "t.csv").write_text(f"source,target,v\nleft,right,{cell}\nright,far,2.5\n")
        command("store commit db t.csv -m m")
    command("store draw db h.html")
    command("store diff db --draw d.html")
    assert "v=1.10" in visit("h.html").labels() and "v=1.1 → v=1.10" in visit("d.html").labels()


@pytest.mark.parametrize("side", [13, 35, 61])
def test_one_change_stands_out_at_any_size_and_can_be_clicked(side, visit):
    grid = {(x, y): {"x": x, "y": y} for x in range(side + 1) for y in range(side)}
    x = y = side // 2
    with Store("db") as store:
        store.commit(Graph.from_edges([], nodes=grid), "m")
        store.update(lambda g: g.keyed().add_edge((x, y), (x + 1, y)), "m")
        store.draw("h.html", labels=False)
    page = visit("h.html")
    page.settle()
    green = """canvas => {
        const {data} = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
        return data.filter((_, at) => !(at % 4) && data[at + 1] > data[at + 2] + 50).length;
    }"""
    assert 200 < page.page.eval_on_selector("#canvas", green) < 1500  # Pixels.
    page.click(page.middle("#stage"))
    assert page.text("#details h2") == f"{x, y} — {x + 1, y}"


def test_up_and_down_step_wherever_the_focus_is_and_with_shift_pan(comings_and_goings, visit):
    page = visit("h.html")
    at = page.labels()
    page.click((at["7"] + at["123"]) / 2)
    page.press("ArrowDown", "ArrowDown", "ArrowUp")
    assert page.text("#change h2") == "Close" and page.labels()["7"] == at["7"]
    page.press("Shift+ArrowUp")
    assert page.text("#change h2") == "Close" and page.labels()["7"] == at["7"] + 80j
    page.search("7")
    page.press("ArrowUp")
    assert page.text("#change h2") == "Later"
    assert "↑ ↓ step through commits" in page.text("#keys")


@pytest.mark.parametrize("options", [{}, {"device": PHONE}])
@pytest.mark.parametrize("count", [12, 30])
def test_many_branches_with_long_names_can_all_be_read(options, count, visit):
    with Store("db") as store:
        store.commit(ROADS, "Start")
        for n in range(count):
            store.branch(name := f"feature/a-rather-long-name-for-the-branch-number-{n}")
            store.update(lambda g, n=n: g.keyed().add_edge("P", n), "A plain message", branch=name)
        store.draw("h.html")
    page = visit("h.html", **options)
    is_whole = """parts => parts.map(part => {
        const own = part.getBoundingClientRect();
        const frame = part.closest("svg, #commits").getBoundingClientRect();
        return own.left >= frame.left && own.right <= frame.right;
    })"""
    parts = page.page.eval_on_selector_all(".commit circle, .commit path, .commit bdi", is_whole)
    assert all(parts) and page.text("#commits").count("A plain message") == count


def test_the_address_holds_the_commit_and_the_thing_and_back_works(comings_and_goings, visit):
    page = visit("h.html")

    def state(of=page):
        return of.text("#change h2"), of.page.is_visible("#details") and of.text("#details h2")

    page.search("12")
    page.press("ArrowDown", "ArrowDown")
    page.page.get_by_role("button", name="km: 2").click()
    address = "#" + page.page.url.partition("#")[2]
    assert state(visit("h.html", address)) == state() == ("Measure", "12 — 7")
    for expected in ("Measure", "12"), ("Close", "12"), ("Later", "12"), ("Later", False):
        page.page.go_back()
        assert state() == expected
    page.page.go_forward()
    assert state() == ("Later", "12")

    with Store("db") as store:
        store.update(lambda g: g.keyed().add_edge(0, 1), "Newer")
        store.draw("again.html")
        store.draw("short.html", limit=1)
    assert state(visit("again.html", address)) == ("Measure", "12 — 7")
    assert "no commit" in visit("short.html", address).text("#notice")


def test_a_held_key_leaves_one_address(comings_and_goings, visit):
    page = visit("h.html")
    for _ in range(4):
        page.page.keyboard.down("ArrowDown")
    page.page.keyboard.up("ArrowDown")
    assert page.text("#change h2") == "Start"
    page.page.go_back()
    assert page.text("#change h2") == "Close"
