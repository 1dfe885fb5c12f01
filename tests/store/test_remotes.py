"""Clone, fetch, pull and push."""

import os
import shutil
from contextlib import suppress
from pathlib import Path

import pytest

import fgraph
from fgraph import Graph, Store
from fgraph.store.trees import Objects
from tests.support import FIXTURES, samples  # noqa: F401 (It registers a type.)
from tests.support.programs import command


def add(store, *edge, **options):
    return store.update(lambda g: g.keyed().add_edge(*edge), "m", **options)


def content(store, revision="main"):
    return store.checkout(revision).content()


@pytest.fixture
def clone(store):
    with Store.clone("s.fgdb", "clone.fgdb") as clone:
        yield clone


def test_a_clone_has_every_branch_and_tag_and_knows_its_origin(store):
    add(store, "c", "d", branch="idea")
    store.tag("v1")
    Store.clone("s.fgdb", "clone.fgdb").close()
    with Store("clone.fgdb") as clone:
        clone.verify()
        assert (clone.branches(), clone.tags()) == (store.branches(), store.tags())
        assert clone.log("origin/idea") == store.log("idea")
        assert clone.checkout("idea") == store.checkout("idea")
        assert clone.origin.endswith("s.fgdb") and store.origin is None
    for source, target, cause in [
        ("s.fgdb", "clone.fgdb", "already"),
        ("s.fgdb", "s.fgdb", "this very store"),
        ("typo.fgdb", "new.fgdb", "typo.fgdb: .*o such"),
    ]:
        with pytest.raises(fgraph.FGraphError, match=cause):
            Store.clone(source, target)
    with pytest.raises(FileNotFoundError):
        Store("new.fgdb", create=False)
    with pytest.raises(fgraph.InvalidError, match="has no origin"):
        store.pull()


def stored(store):
    """The bytes that a store's objects take, and the longest chain of rows that one needs."""
    with store._database.transaction():
        rows = store._database.execute("SELECT id, base, length(data) FROM objects")
    bases = {row: abs(base or 0) for row, base, _ in rows}

    def depth(row):
        return row and 1 + depth(bases[row])

    return sum(size for *_, size in rows), max(map(depth, bases))


@pytest.mark.parametrize("collected", [False, True])
def test_a_clone_takes_about_the_room_of_its_origin(store, collected):
    edges = [(n % 50, n // 7, {"kind": "road", "km": n % 9}) for n in range(3000)]
    store.commit(Graph.from_edges(edges), "m")
    for n in range(20):
        add(store, n, "x")
    if collected:
        store.gc()
    with Store.clone("s.fgdb", "clone.fgdb") as clone:
        clone.verify()
        assert clone.checkout() == store.checkout()
        assert stored(clone)[0] < 1.1 * stored(store)[0]


def test_chains_of_deltas_do_not_grow_as_commits_go_to_and_fro(store, clone):
    store.commit(Graph.from_edges((n, n + 1) for n in range(2000)), "m")
    for n in range(12):
        clone.pull()
        for _ in range(n % 4 + 1):
            add(clone, n, "x")
        clone.push()
        add(store, n, "y")
    assert all(10 < stored(side)[1] <= 19 for side in (store, clone))


def test_a_push_only_goes_forward(store, clone):
    assert clone.push() == store.log()[0]
    theirs, ours = add(store, "c", "d"), add(clone, "a", "e")
    with pytest.raises(fgraph.StaleHeadError, match="s.fgdb: .*pull first"):
        clone.push()
    assert store.log()[0] == theirs and store.gc() == 0
    assert clone.fetch() == {"origin/idea": store.log()[1], "origin/main": theirs}
    assert clone.log()[0] == ours and clone.gc() == 0
    with pytest.raises(fgraph.StaleHeadError):
        clone.push()
    merge = clone.pull().commit
    assert (merge.parents, merge.message) == ((ours.id, theirs.id), "Merge origin/main into main")
    assert clone.push() == merge == clone.log("origin/main")[0]
    assert store.log() == clone.log() and store.checkout().size == 4


def test_clones_that_keep_their_own_ids_come_to_rest(store, clone):
    with Store.clone("s.fgdb", "third.fgdb") as third:
        add(clone, "c", "d"), add(third, "a", "e")
        held = clone.checkout().node("d")
        for _ in range(2):
            for each in clone, third:
                each.pull(), each.push()
        before = store.log()
        for each in clone, third:
            each.pull(), each.push()
        assert store.log() == before and content(store) == content(clone) == content(third)
        assert clone.checkout().node("d") == held


def test_a_conflict_in_a_pull_moves_no_branch(store, clone):
    store.update(lambda g: g.keyed().set_edge_label("b", "c", 3), "m")
    ours = clone.update(lambda g: g.keyed().set_edge_label("b", "c", 4), "m")
    with pytest.raises(fgraph.MergeConflictError):
        clone.pull()
    assert clone.log()[0] == ours
    clone.pull(resolve=lambda conflict: conflict.ours + conflict.theirs)
    assert clone.checkout().keyed()["b"]["c"] == 7


def test_branches_and_tags_travel_and_no_tag_moves(store, clone):
    clone.branch("new")
    clone.tag("ours", at=add(clone, "c", "d", branch="new"))
    clone.tag("unpushed", at=add(clone, "c", "e"))
    clone.push(branch="new")
    assert ([*store.branches()], [*store.tags()]) == (["idea", "main", "new"], ["ours"])
    store.branch("later", at="new"), store.tag("unpushed"), store.delete_branch("idea")
    with pytest.warns(fgraph.FGraphWarning, match="another 'unpushed'"):
        assert clone.pull(branch="later").commit == clone.branches()["later"]
    assert clone.tags()["unpushed"] == clone.log()[0]
    store.delete_tag("unpushed")
    for call in lambda: clone.log("origin/idea"), lambda: clone.pull(branch="idea"):
        with pytest.raises(fgraph.NotFoundError):
            call()


def test_a_store_that_is_not_the_origin(store, clone):
    head = add(clone, "c", "d")
    assert store.fetch("clone.fgdb")["fetched/main"] == head == store.pull("clone.fgdb").commit
    assert store.origin is None
    store.origin = "clone.fgdb"
    assert add(store, "d", "e") == store.push() == clone.log()[0]


@pytest.mark.parametrize("way", ["push", "pull"])
def test_an_interrupted_transfer_changes_neither_side(store, clone, way, monkeypatch):
    giver, taker = (clone, store) if way == "push" else (store, clone)
    for n in range(3):
        add(giver, n, "a")
    before, read = taker.log(), Objects.as_stored
    for patience in range(0, 1000, 3):
        calls = iter(range(patience))

        def interrupted(self, digests, calls=calls):
            if next(calls, None) is None:
                raise KeyboardInterrupt
            return read(self, digests)

        with monkeypatch.context() as patch:
            patch.setattr(Objects, "as_stored", interrupted)
            with suppress(KeyboardInterrupt):
                getattr(clone, way)()
                break
        assert taker.log() == before and taker.gc() == 0
        taker.verify()
    assert patience > 9 and taker.log() == giver.log()


def test_types_that_are_not_registered_here_travel_too(store, monkeypatch):
    fgraph.register_type(slice, "slice", lambda x: x.stop, slice)
    store.commit(Graph().add_node(slice(3))[0].with_meta({"x": slice(1)}), "m", branch="odd")
    with monkeypatch.context() as patch:
        patch.delitem(fgraph.core.values.packing._decoders, "slice")
        Store.clone("s.fgdb", "clone.fgdb").close()
    with Store("clone.fgdb") as clone:
        assert clone.checkout("odd") == store.checkout("odd")


@pytest.mark.as_named
def test_two_copies_of_a_format_1_store_that_have_parted_pull_from_each_other(here):
    """Both went on in format 1, so each has another commit under the same sequence numbers."""
    for name in "ab":
        shutil.copyfile(FIXTURES / f"format-1-parted-{name}.fgdb", name)
    with Store("a") as a, Store("b") as b:
        before = {commit: each.checkout(commit) for each in (a, b) for commit in each.log()}
        a.pull("b"), b.pull("a")
        for each in a, b:
            each.verify()
            assert {commit: each.checkout(commit) for commit in before} == before
            g = each.checkout()
            names = ["a-main", "a-side", "b-main", "b-side", "base", "old-main", "old-side"]
            assert sorted(map(g.label, g)) == sorted([*names, "shared", "twin"])
            assert sorted(map(g.label, g.edges())) == [name for name in names if name != "base"]
            assert {c.author for c in each.log() if c in before} == {None}


@pytest.mark.as_named
@pytest.mark.parametrize("name", ["format-1.fgdb", "format-1-tables.fgdb"])
def test_a_read_only_store_of_format_1_is_cloned_and_read_lazily_as_it_is(name, here, server):
    shutil.copyfile(FIXTURES / name, "old")
    os.chmod("old", 0o444)
    with Store("old") as old, Store.clone("old", server.url()) as new:
        new.verify()
        for branch in old.branches():
            assert old.log(branch) == new.log(branch)
            assert old.checkout(branch, lazy=True) == new.checkout(branch)
            new.checkout(branch, lazy=True).validate()
        old.push(server.url(), branch=branch)
    assert Path("old").read_bytes() == (FIXTURES / name).read_bytes()


def test_two_people_with_a_table_end_on_one_commit(here):
    def commit(db, *rows):
        command(f"store checkout {db} main {db}.csv")
        with open(f"{db}.csv", "a") as file:
            file.write("".join(f"{row}\n" for row in rows))
        command(f"store commit {db} {db}.csv -m More")

    Path("t.csv").write_text("source,target,km\nA,B,1.10\n")
    for line in "commit hub t.csv -m Start", "clone hub one", "clone hub two":
        command(f"store {line}")
    commit("one", "B,C,2", "X,Y,9"), commit("two", "B,D,3", "X,Y,8")
    command("store push one")
    assert "pull first" in command("store push two", status=1).stderr
    assert "1 conflict" in command("store pull two", status=1).stderr
    assert command("store fetch two").stdout.endswith("  origin/main\n")
    head = command("store pull two --resolve theirs").stdout
    assert command("store push two").stdout == command("store pull one").stdout == head
    command("store checkout one main out.csv")
    assert sorted(Path("out.csv").read_text().split()[1:]) == [
        "A,B,1.10",
        "B,C,2",
        "B,D,3",
        "X,Y,9",
    ]
    assert command("store origin one").stdout.endswith("hub\n")
    assert "no origin" in command("store origin hub", status=1).stderr


@pytest.mark.parametrize("theirs", ["A,B,1 B,C,2 C,D,3", "A,B,1 B,C,9", "A,B,1"])
def test_a_file_that_was_never_checked_out_warns_if_it_undoes_anothers_work(theirs, here):
    def commit(rows, author):
        Path("t.csv").write_text("\n".join(["source,target,km", *rows.split()]))
        return command(f"store commit db t.csv -m Survey --author {author}").stderr

    assert commit("A,B,1 B,C,2", "one") == commit(theirs, "two") == ""
    assert "was not checked out, and undoes changes of 'Survey'" in commit("A,B,5 B,C,2", "one")
    command("store reset db main~1")
    assert commit(f"{theirs} X,Y,1", "one") == ""


def test_slips_that_would_hide_or_lose_a_name(store, clone):
    with pytest.raises(fgraph.InvalidError, match="is a clone, not a backup"):
        store.backup("clone.fgdb")
    clone.backup("copy.fgdb"), clone.backup("copy.fgdb")
    clone.branch("origin/main")
    add(store, "c", "d"), clone.fetch()
    with pytest.warns(fgraph.FGraphWarning, match="hides the fetched head"):
        clone.merge("origin/main")
