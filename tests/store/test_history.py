"""Authors, dates, blame, cherry-pick and reset."""

import json
import time
from datetime import UTC, date, datetime
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import fgraph
from fgraph import Graph, Store
from tests.support.programs import command


def edit(store, change, message="m", **options):
    return store.update(lambda g: change(g.keyed()), message, **options)


def blamed(store, key, revision="main"):
    """The message for the node itself, and for its edge to each neighbour."""
    g, found = store.checkout(revision), store.blame(key, revision)

    def name(id):
        if isinstance(id, fgraph.Node):
            return ""
        return g.key(g.target(id) if g.key(g.source(id)) == key else g.source(id))

    return sorted((name(id), commit.message) for id, commit in found.items())


@pytest.fixture
def tokyo(monkeypatch):
    monkeypatch.setenv("TZ", "JST-9")
    time.tzset()
    yield
    monkeypatch.undo()
    time.tzset()


def test_the_author_is_the_one_given_or_the_environments_or_gits_or_the_login(
    store, here, monkeypatch
):
    def author(home, **options):
        monkeypatch.setenv("HOME", str(here / home))
        return edit(store, lambda k: k, **options).author

    monkeypatch.delenv("FGRAPH_AUTHOR", raising=False)
    monkeypatch.setenv("LOGNAME", "login")
    Path("git").mkdir()
    Path("git/.gitconfig").write_text('[core]\n\tbare\n[user]\n\tname = "A B" # x\n\temail = a@b\n')
    assert (author("nowhere"), author("git")) == ("login", "A B <a@b>")
    monkeypatch.setenv("FGRAPH_AUTHOR", "Env <e@f>")
    assert (author("git"), author("git", author=" Zoë <z@z> ")) == ("Env <e@f>", "Zoë <z@z>")
    assert store.log()[0].author == "Zoë <z@z>"
    for bad in "", "two\nlines", 3:
        with pytest.raises(fgraph.FGraphError, match="an author"):
            author("git", author=bad)


def test_a_revision_as_of_a_date(here, tokyo):
    with Store("s.fgdb") as store:
        dates = date(1969, 7, 20), "2026-03-01T23:30", datetime(2026, 3, 1, 15, 30, tzinfo=UTC)
        first, second, third = (edit(store, lambda k: k, date=when) for when in dates)
        assert second.time == datetime(2026, 3, 1, 14, 30, tzinfo=UTC)
        assert store.log() == [third, second, first]
        store.branch("me@2026-03-01", at=first)
        for revision, commit in {
            "main@2026-03-01": second,
            "main@2026-03-02": third,
            "main@2026-03-01T23:29": first,
            "main@2026-03-01 23:30": second,
            "main@2026-03-01T15:30Z": third,
            "main@2026-03-01~1": first,
            f"{second.id[:8]}@2030-01-01": second,
            "me@2026-03-01": first,
            "me@2026-03-01@1970-01-01": first,
        }.items():
            assert store.log(revision, limit=1) == [commit], revision
        for revision, cause in ("main@1969-07-19", "as early"), ("main@3/1/26", "not a date"):
            with pytest.raises(fgraph.NotFoundError, match=cause):
                store.checkout(revision)
        for bad in "yesterday", "2026-02-30", "0001-01-01", 5:
            with pytest.raises(fgraph.FGraphError, match="a date"):
                edit(store, lambda k: k, date=bad)


def test_a_date_goes_by_the_branch_and_not_by_what_was_merged_later(here):
    with Store("s.fgdb") as store:
        first = edit(store, lambda k: k.add_node("a"), date="2026-01-01")
        store.branch("idea")
        edit(store, lambda k: k.add_node("b"), branch="idea", date="2026-02-01")
        edit(store, lambda k: k.add_node("c"), date="2026-03-01")
        store.merge("idea", date="2026-04-01")
        assert store.log("main@2026-02-15", limit=1) == [first]


def test_blame_looks_through_merges_and_renames(store):
    edit(store, lambda k: k.add_arc("d", "b").add_edge("b", "b"), "ours")
    edit(store, lambda k: k.add_edge("b", "e").set_label("b", 1), "theirs", branch="idea")
    edit(store, lambda k: k.set_edge_label("b", "c", 3), "three")
    edit(store, lambda k: k.set_edge_label("b", "c", 4), "four", branch="idea")
    store.merge("idea", resolve=lambda _: 5, message="merge")
    edit(store, lambda k: k.rename("a", "z"), "rename")
    assert blamed(store, "b") == [
        ("", "theirs"),
        ("b", "ours"),
        ("c", "merge"),
        ("d", "ours"),
        ("e", "theirs"),
        ("z", "Start"),
    ]
    assert blamed(store, "z") == [("", "rename"), ("b", "Start")]
    with pytest.raises(fgraph.NotFoundError, match="no node has the key 'a'"):
        store.blame("a")


def test_blame_tells_equal_parallel_edges_apart_at_a_hub(store):
    edit(store, lambda k: k.add_edges(("b", f"n{n}") for n in range(300)), "many")
    edit(store, lambda k: k.add_edge("b", "c", 2), "again")
    assert blamed(store, "b")[2:5] == [("c", "Start"), ("c", "again"), ("n0", "many")]
    assert [commit.message for commit in store.log(key="b")] == ["again", "many", "Start"]


PAIRS = st.tuples(st.sampled_from("abc"), st.sampled_from("abcd"))


@pytest.mark.filterwarnings("ignore:.*(is now all text|was it cut off|if it was renamed)")
@given(
    versions=st.lists(st.dictionaries(PAIRS, st.sampled_from(["1", "2", "n/a"])), max_size=5),
    is_import=st.booleans(),
)
def test_blame_and_log_are_those_of_the_rows(tmp_path_factory, versions, is_import):
    """Graphs that are rebuilt or imported, so IDs say nothing."""
    folder, last, touching, before = tmp_path_factory.mktemp("blame"), {}, [], None
    with Store(folder / "s.fgdb") as store:
        for at, drawn in enumerate(versions):
            rows = drawn | {("a", "e"): "1", ("f", "g"): str(at)}
            if is_import:
                lines = [f"{a},{b},{km}" for (a, b), km in rows.items()]
                (folder / "t.csv").write_text("\n".join(["source,target,km", *lines]))
                store.snapshot(folder / "t.csv", str(at), directed=True)
            else:
                edges = [(*pair, km) for pair, km in rows.items()]
                store.commit(Graph.from_edges(edges, directed=True), str(at))
            own = {pair: km for pair, km in rows.items() if "a" in pair}
            last = {p: last[p] if before and before.get(p) == own[p] else str(at) for p in own}
            touching += [str(at)] * (own != before)
            before = own
            others = [(b if a == "a" else a, message) for (a, b), message in last.items()]
            assert blamed(store, "a") == sorted([("", "0"), *others])
            assert not is_import or [c.message for c in store.log(key="a")] == touching[::-1]


@pytest.mark.parametrize("key", ["e", None])
def test_a_pick_takes_one_commit_and_a_later_merge_doubles_nothing(store, key):
    def grow(label, key):
        def change(g):
            g, node = g.add_node(label, key=key)
            return g.add_edge(g.node("a"), node, label)[0]

        return change

    def labels(branch="main"):
        g = store.checkout(branch)
        g.validate()
        return sorted(g.label(x) for x in [*g, *g.edges()] if type(g.label(x)) is str)

    store.update(grow("skipped", "d"), "m", branch="idea")
    picked = store.update(grow("picked", key), "Pick me", branch="idea", author="Other <o@o>")
    store.update(grow("ours", "f"), "m")
    commit = store.cherry_pick(picked)
    assert (commit.message, commit.author, len(commit.parents)) == ("Pick me", "Other <o@o>", 1)
    assert labels() == ["ours"] * 2 + ["picked"] * 2
    with pytest.warns(fgraph.FGraphWarning, match="already"):
        store.cherry_pick("idea")
    Store.clone("s.fgdb", "t.fgdb").close()
    store.merge("main", into="idea")
    store.merge(picked)
    assert labels() == labels("idea") == ["ours"] * 2 + ["picked"] * 2 + ["skipped"] * 2


def test_a_pick_that_needs_an_earlier_commit_is_a_conflict(store):
    edit(store, lambda k: k.set_edge_label("b", "c", 3), branch="idea")
    edit(store, lambda k: k.set_edge_label("b", "c", 4), branch="idea")
    with pytest.raises(fgraph.MergeConflictError, match="was 3, ours is 2, theirs is 4"):
        store.cherry_pick("idea")
    store.cherry_pick("idea", resolve="theirs")
    assert store.checkout().keyed()["b"]["c"] == 4


def test_a_pick_of_a_first_commit_or_of_a_reverted_one(store):
    added = edit(store, lambda k: k.add_edge("c", "d"))
    store.revert(added)
    store.cherry_pick(added)
    store.cherry_pick(store.commit(Graph.from_edges(["xy"]), "m", branch="apart"))
    assert [edge[:2] for edge in store.checkout().keyed().edges()][2:] == [("c", "d"), ("x", "y")]


def test_reset_moves_a_branch_and_loses_nothing_until_gc(store):
    first, second = store.log()[0], edit(store, lambda k: k.add_node("d"))
    assert store.reset("main~1") == second and store.log() == [first]
    assert store.reset(second.id[:8], branch="idea") == first
    assert (store.gc(), store.checkout("idea").order) == (0, 4)
    store.tag("v1")
    with pytest.raises(fgraph.NotFoundError, match="no branch 'v1'"):
        store.reset("idea", branch="v1")


def test_the_commands(here, tokyo, monkeypatch):
    monkeypatch.setenv("FGRAPH_AUTHOR", "Me <me@x>")
    for rows, flags in ("1,2,5", "--date 2026-03-01"), ("1,2,5 1,3,6", "--author 'You <y@x>'"):
        Path("t.csv").write_text("\n".join(["source,target,km", *rows.split()]))
        command(f"store commit db t.csv -m Survey {flags}")
    new, old = (line[14:] for line in command("store log db").stdout.splitlines())
    assert (new[18:], old) == ("Survey  (You <y@x>)", "2026-03-01 00:00  Survey")
    assert [line[32:] for line in command("store blame db 1").stdout.splitlines()] == [
        "Me <me@x>  node '1'",
        "Me <me@x>  edge '1' -- '2': {'km': 5}",
        "You <y@x>  edge '1' -- '3': {'km': 6}",
    ]
    rows = json.loads(command("store blame db 1 main@2026-03-01 --json").stdout)
    assert [(row.get("target"), row["commit"]["author"]) for row in rows][1:] == [
        ("2", "Me <me@x>")
    ]
    assert "no node has the key '9'" in command("store blame db 9", status=1).stderr
    assert "not a date" in command("store commit db t.csv -m m --date soon", status=1).stderr

    was = command("store reset db main~1").stdout.split()[-1]
    command(f"store cherry-pick db {was}")
    command("store checkout db main out.csv")
    assert Path("out.csv").read_text().split() == Path("t.csv").read_text().split()


AGAIN = {
    "edge": lambda k: k.remove_edge("a", "d").add_edge("a", "d", 7),
    "node": lambda k: k.remove_node("d").add_edge("a", "d", 7),
    "graph": lambda k: Graph.from_edges(k.edges(), nodes={n: k.label(n) for n in k}),
}


@pytest.mark.parametrize("branches", [["main"], ["idea"], ["main", "idea"]])
@pytest.mark.parametrize("again", AGAIN)
def test_nor_is_a_picked_edge_doubled_after_it_was_made_again(store, again, branches):
    store.cherry_pick(edit(store, lambda k: k.add_edge("a", "d", 7), branch="idea"))
    for branch in branches:
        edit(store, AGAIN[again], branch=branch)
    edit(store, lambda k: k.add_edge("c", "d", 1), branch="idea")
    store.merge("idea")
    g = store.checkout()
    assert (g.size, g.keyed()["a"]["d"]) == (4, 7)


def test_a_second_edge_beside_a_picked_one_stays(store):
    store.cherry_pick(edit(store, lambda k: k.add_edge("a", "d", 7), branch="idea"))
    edit(store, lambda k: k.add_edge("a", "d", 7))
    store.merge("idea")
    assert store.checkout().keyed().degree("d") == 2


def test_blame_knows_a_key_that_has_passed_to_another_node(store):
    edit(store, lambda k: k.rename("c", "old"), "rename", branch="idea")
    edit(store, lambda k: k.add_node("c"), "new", branch="idea")
    edit(store, lambda k: k.add_node("other"))
    store.merge("idea")
    assert blamed(store, "c") == [("", "new")]
    assert blamed(store, "old") == [("", "rename"), ("b", "Start")]


@pytest.mark.parametrize("is_collected", [False, True])
def test_an_older_checkout_does_not_bring_back_what_a_reset_dropped(store, is_collected):
    before = store.checkout().keyed()
    edit(store, lambda k: k.add_node("bad"))
    after = store.checkout().keyed()
    store.reset("main~1")
    assert not is_collected or store.gc() == 1
    with pytest.raises(fgraph.StaleHeadError):
        store.commit(after.add_node("d"), "m")
    store.commit(before.add_node("d"), "m")
