"""A history's page says what the checkouts say."""

import json
import re
import shutil
from collections import Counter
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest
from hypothesis import given
from hypothesis import strategies as st

import fgraph
from fgraph import Graph, Store
from fgraph.core.values import packing
from fgraph.drawing.lettering import text_of
from tests.support import FIXTURES, QUICK_DISK
from tests.support.pictures import texts
from tests.support.programs import command
from tests.support.strategies import edited, graphs


class Page:
    def __init__(self, html):
        data = json.loads(re.search(r'type="application/json">(.*?)</script>', html)[1])
        self.commits, (self.scene,) = data["commits"], data["scenes"]

    def held(self, step, kind):
        """The numbers of the entries that a version has."""
        if step is None:
            return set()
        version = self.scene["versions"][step]
        before = self.held(version["parent"], kind)
        olds, news = ({row[side] for row in version[kind]} - {None} for side in (0, 1))
        assert olds <= before and not news & before
        return before - olds | news

    def nodes(self, commit):
        held = [self.scene["nodes"][at] for at in self.held(commit["step"], "nodes")]
        by_slot = {node["slot"]: node for node in held}
        assert len(by_slot) == len(held)
        return by_slot

    def slots(self, commit):
        return {node["key"]: slot for slot, node in self.nodes(commit).items()}

    def identities(self, commit):
        """The values of each edge, by the number of the thing that it is."""
        edges = {at: self.scene["edges"][at] for at in self.held(commit["step"], "edges")}
        return {edge.get("first", at): values(edge) for at, edge in edges.items()}

    def content(self, commit):
        nodes = {slot: described(node) for slot, node in self.nodes(commit).items()}
        edges = [self.scene["edges"][at] for at in self.held(commit["step"], "edges")]
        assert len({edge["track"] for edge in edges}) == len(edges)
        assert len(self.identities(commit)) == len(edges)
        found = Counter(nodes.values())
        for edge in edges:
            tail, head, is_arc, *_ = self.scene["tracks"][edge["track"]]
            found[joined(nodes[tail], nodes[head], is_arc, values(edge))] += 1
        return found

    def changes(self, commit):
        version = self.scene["versions"][commit["step"]]
        rows = [(kind[0], *row) for kind in ("nodes", "edges") for row in version[kind]]
        return sorted(("+" if a is None else "-" if b is None else "~") + x for x, a, b, *_ in rows)


def values(entry):
    return frozenset(value for _, value in entry.get("fields", ()))


def described(node):
    return re.sub(r"^node \d+$", "None", node["key"]), values(node)


def joined(tail, head, is_arc, fields):
    return (tail, head) if is_arc else frozenset([tail, head]), fields


def content_of(g):
    def shown(*labels):
        fields = [
            x.values() if hasattr(x, "values") else [x]
            for x in labels
            if x not in (None, fgraph.INVERSE)
        ]
        return frozenset(text_of(value) for each in fields for value in each)

    nodes = {node: (text_of(g.key(node)), shown(g.label(node))) for node in g}
    edges = [
        joined(
            nodes[g.source(e)],
            nodes[g.target(e)],
            g.is_arc(e),
            shown(g.label(e), g.label(g.inverse(e))),
        )
        for e in g.edges()
    ]
    return Counter([*nodes.values(), *edges])


def check(store, **options):
    page = Page(store.draw(layout="forces", **options))
    for commit in page.commits:
        assert page.content(commit) == content_of(store.checkout(commit["id"]))
    return page


@given(data=st.data())
def test_every_version_of_any_history_is_as_it_is_checked_out(data):
    with TemporaryDirectory(dir=QUICK_DISK) as folder, Store(Path(folder, "db")) as store:
        store.commit(data.draw(graphs()), "m")
        store.branch("b")
        for _ in range(data.draw(st.integers(1, 7))):
            branch, other = data.draw(st.permutations(["main", "b"]))
            older = store.checkout(data.draw(st.sampled_from(store.log(branch))))
            new = data.draw(
                edited(store.checkout(branch), steps=6) | edited(older, steps=3) | graphs(steps=8)
            )
            store.commit(new, "m", branch=branch, force=True)
            if data.draw(st.booleans()):
                store.merge(other, into=branch, resolve="theirs")
        check(store, limit=data.draw(st.sampled_from([1, 3, 100])))


@pytest.mark.parametrize("name", sorted(path.name for path in FIXTURES.glob("*.fgdb")))
def test_so_are_those_of_the_frozen_stores(name, here):
    with Store(shutil.copy(FIXTURES / name, here)) as store, packing.opaque_types():
        assert len(check(store).commits) >= len({*store.branches().values()})


def test_a_rebuilt_graph_shows_what_changed_and_not_its_new_ids(here):
    with Store("db") as store:
        store.commit(Graph.from_edges([("a", "b", 1), ("b", "c", 2), ("c", "d", 3)]), "m")
        store.commit(Graph.from_edges([("d", "c", 3), ("x", "a", 0), ("c", "b", 5)]), "m")
        page = check(store)
    new, old = page.commits
    assert page.changes(new) == ["+e", "+n", "-e", "~e"]
    assert page.slots(old).items() < page.slots(new).items()


@pytest.mark.parametrize(("flags", "changes"), [("--edge-key line", "~e ~e"), ("", "+e +e -e -e")])
def test_parallel_rows_are_paired_by_their_key_and_never_by_a_guess(flags, changes, here):
    for rows in "a,b,red,1\na,b,blue,2\na,b,grey,7", "a,b,grey,7\na,b,blue,1\na,b,red,2":
        (here / "t.csv").write_text(f"source,target,line,km\n{rows}\n")
        command(f"store commit db t.csv -m m {flags}")
    page = Page(command("store draw db -").stdout)
    assert page.changes(page.commits[0]) == changes.split()


@pytest.mark.parametrize("flags", ["--edge-key line", ""])
def test_a_parallel_edge_is_not_taken_for_the_one_that_had_its_place(flags, here):
    for lines in "red blue", "blue", "blue green", "red blue green", "green":
        rows = "".join(f"a,b,{line}\n" for line in lines.split())
        (here / "t.csv").write_text(f"source,target,line\n{rows}")
        command(f"store commit db t.csv -m m {flags}")
    page = Page(command("store draw db -").stdout)
    things = {pair for commit in page.commits for pair in page.identities(commit).items()}
    assert len(things) == len(dict(things)) == 3


def test_a_lone_edge_that_comes_back_with_another_value_is_the_same_edge(here):
    with Store("db") as store:
        store.commit(Graph.from_edges([("a", "b", 1)]), "m")
        store.update(lambda g: g.keyed().remove_edge("a", "b"), "m")
        store.update(lambda g: g.keyed().add_edge("b", "a", 2), "m")
        store.update(lambda g: g.keyed().remove_edge("a", "b").add_edge("a", "b", 3), "m")
        page = check(store)
    assert len({thing for commit in page.commits for thing in page.identities(commit)}) == 1


def test_nodes_without_keys_keep_their_places_through_a_merge(here):
    with Store("db") as store:
        store.commit(Graph().add_node("root")[0], "m")
        store.branch("b")
        for branch in "main", "b":
            store.update(lambda g, name=branch: g.add_node(name)[0], "m", branch=branch)
        store.merge("b")
        page = check(store)
    places = {(slot, x["title"]) for each in page.commits for slot, x in page.nodes(each).items()}
    assert len(places) == len(dict(places)) == 3


def test_a_neighbourhood_shows_only_changes_that_were_made(here):
    with Store("db") as store:
        store.commit(Graph.from_edges((n, n + 1) for n in range(30_000)), "path")
        store.update(lambda g: g.keyed().add_edge(100, 9000), "shortcut")
        store.update(lambda g: g.keyed().remove_edge(500, 501), "far away")
        store.update(lambda g: g.keyed().rename(100, "hub"), "rename")
        with pytest.raises(fgraph.InvalidError, match="around"):
            store.draw()
        with pytest.raises(fgraph.NotFoundError, match="no node 'nope'"):
            store.draw(around="nope")
        for name in "hub", 100:
            page = Page(store.draw(around=name, limit=4))
            assert [*map(page.changes, page.commits[:3])] == [["~n"], [], ["+e"]]
            assert page.slots(page.commits[3]).keys() == {"99", "100", "101", "9000"}
    command("store draw db near.svg main~1 --around 9000")
    assert sorted(texts((here / "near.svg").read_text())) == ["100", "8999", "9000", "9001"]


def test_a_revision_leaves_out_other_branches(here):
    with Store("db") as store:
        store.commit(Graph.from_edges(["ab"]), "one")
        store.commit(Graph.from_edges(["xy"]), "two", branch="other")
        assert [x["message"] for x in Page(store.draw()).commits] == ["two", "one"]
        assert [x["message"] for x in Page(store.draw(revision="main")).commits] == ["one"]
        for bad in {"limit": 0}, {"target": "h.svg"}, {"target": "db.fgdb"}:
            with pytest.raises(fgraph.InvalidError):
                store.draw(**bad)


def test_a_cell_that_makes_text_of_its_column_is_one_change(here):
    for cell in "3", "n/a", "4":
        (here / "t.csv").write_text(f"source,target,km\na,b,1.50\na,b,2\nb,c,2\nc,d,{cell}\n")
        (here / "n.csv").write_text(f"id,size\na,1\nb,{cell}\n")
        command("store commit db t.csv --nodes n.csv -m m")
    page = Page(command("store draw db -").stdout)
    assert [*map(page.changes, page.commits[:2])] == [["~e", "~n"]] * 2


def test_a_rename_on_one_branch_is_none_on_another(here):
    with Store("db") as store:
        store.commit(Graph.from_edges(["ab", "bc"]), "m")
        store.branch("x")
        store.update(lambda g: g.keyed().rename("c", "f"), "m", branch="x")
        store.update(lambda g: g.keyed().remove_node("c").add_edge("a", "f"), "m")
        page = check(store)
    assert [*map(page.changes, page.commits[:2])] == [["+e", "+n", "-e", "-n"], ["~n"]]
