"""A diff's page, in Chromium."""

import pytest

import fgraph
from fgraph import Graph, Store
from tests.drawing.roads import ROADS
from tests.support.programs import command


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


@pytest.mark.parametrize("base", [ROADS, None])
def test_a_change_of_meta_is_listed_and_no_change_is_said(base, visit):
    fgraph.draw(ROADS.diff(ROADS.with_meta({"year": 2026})), "meta.html", base=base)
    page = visit("meta.html")
    assert page.rows("#change") == ["~ meta year: (none) → 2026"]
    assert "no changes" not in page.text("body").lower()
    fgraph.draw(ROADS.diff(ROADS), "same.html", base=base)
    assert visit("same.html").text("#change") == "No changes"


def test_the_sides_are_named_without_their_private_folders(visit, here):
    for day, km in ("monday", 1), ("friday", 2):
        (here / day).mkdir()
        (here / day / "t.csv").write_text(f"source,target,km\na,b,{km}\n")
        command(f"store commit db {day}/t.csv -m m")
    with Store("db") as store:
        new, old = (commit.id[:12] for commit in store.log())
    for start, sides in [
        (f"diff {here}/monday/t.csv friday/t.csv", ["monday/t.csv", "friday/t.csv"]),
        ("store diff db", [f"main~1 ({old})", f"main ({new})"]),
        ("store diff db main~1...", [f"the merge base ({old})", f"main ({new})"]),
        ("store status db monday/t.csv", ["main", "t.csv"]),
    ]:
        command(f"{start} --draw d.html")
        assert visit("d.html").lines("#sides > *") == [f"Old: {sides[0]}", f"New: {sides[1]}"]
        assert str(here) not in (here / "d.html").read_text()


def test_a_changed_rotation_is_explained(visit):
    old = Graph.from_edges(["ca", "cb", "cd"])
    new = fgraph.planar.mirror(old).keyed().set_attribute("c", "n", 1)
    order = ", ".join(new.neighbors("c"))
    fgraph.draw(old.diff(new), "d.html", base=old)
    with Store("db") as store:
        store.commit(old, "m")
        store.update(lambda g: fgraph.planar.mirror(g).keyed().set_attribute("c", "n", 1), "m")
        store.draw("h.html")
    for name in "d.html", "h.html":
        assert visit(name).rows("#change") == [
            f"~ node c n: (none) → 1 order of its edges: a, b, d → {order}"
        ]
    assert order != "a, b, d"


def test_the_arrow_points_from_old_to_new_in_a_right_to_left_script(visit):
    tail, head, was, now = "חיפה", "עכו", "ישן", "جديد"
    old = Graph.from_edges([(tail, head, was)], directed=True)
    fgraph.draw(old.diff(old.keyed().set_edge_label(tail, head, now)), "d.html")
    page = visit("d.html")
    page.settle()
    for place in "#change tr", "#labels":
        assert page.reading_order(place, now, was) == [was, now]
    assert page.reading_order("#change tr", head, tail) == [tail, head]


def test_the_list_stays_where_it_is(visit):
    old = Graph.from_edges((f"a{n}", f"b{n}", 1) for n in range(150))
    fgraph.draw(old.diff(old.map_edges(lambda _: 2)), "d.html")
    page = visit("d.html")
    link = page.page.get_by_role("button", name="edge a90 — b90")
    link.scroll_into_view_if_needed()
    place = link.bounding_box()
    link.click()
    assert page.text("#details h2") == "a90 — b90" and link.bounding_box() == place
    page.press("Escape")
    assert link.bounding_box() == place


def test_the_flags_of_draw(visit, here):
    rows = "".join(f"n{n},n{n + 1}\n" for n in range(700))
    (here / "a.csv").write_text(f"source,target\n{rows}")
    (here / "b.csv").write_text(f"source,target\n{rows}n5,n7\nn600,n602\n")
    command("diff a.csv b.csv --draw d.html --around n5 --hops 1 --color key --embed")
    page = visit("d.html")
    assert page.labels().keys() == {"n4", "n5", "n6", "n7"} == {*page.lines("#legend li")}
    assert page.rows("#change") == ["+ edge n5 — n7"] and "1 change outside" in page.text("#change")
    command("diff a.csv b.csv --draw d.html --around n300")
    assert "No changes" not in visit("d.html").text("#change")
    assert "needs --draw" in command("diff a.csv b.csv --around n5", status=2).stderr


def test_a_renamed_node_is_found_by_either_key(visit):
    for key in "L", "Y":
        fgraph.draw(ROADS.diff(ROADS.keyed().rename("L", "Y")), "d.html", base=ROADS, around=key)
        page = visit("d.html")
        page.search(key)
        assert page.text("#details h2") == "Y"
