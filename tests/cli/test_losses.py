"""No command destroys work without a word. It refuses, keeps the work aside, or warns."""

import os
import re
import shutil
from pathlib import Path

import pytest

import fgraph
from fgraph import Graph, Store
from tests.support.programs import command
from tests.support.tables import append, commit, head, rows_of, table


@pytest.fixture
def history(here):
    """The branch main has three commits, each of which added a row. Gives their short IDs."""
    rows = "A,B,1", "B,C,2", "C,D,3"
    return [commit(" ".join(rows[:count])).stdout[:12] for count in (1, 2, 3)]


def kept_files():
    return sorted(name for name in os.listdir() if ".kept-" in name and name[0] != ".")


# A checkout over a file


def test_an_edited_file_is_kept_aside_and_can_still_be_merged(history):
    command("store checkout db main~1 w.csv")
    append("w.csv", "X,Y,9")
    assert "kept as w.csv.kept-1" in command("store checkout db main w.csv").stderr
    assert rows_of("w.csv") == ["A,B,1", "B,C,2", "C,D,3"]
    append("w.csv", "Y,Z,8")
    assert "kept as w.csv.kept-2" in command("store checkout db main w.csv").stderr
    for name in kept_files():
        assert command(f"store commit db {name} -m m --merge").stderr == ""
    assert head() == ["A,B,1", "B,C,2", "C,D,3", "X,Y,9", "Y,Z,8"]


@pytest.mark.parametrize("name", ["w.csv", "w.graphml", "w.csv.gz", "w.msgpack"])
def test_a_file_that_the_store_holds_is_simply_replaced(name, history):
    for revision in "main", "main~2", "main~1":
        assert command(f"store checkout db {revision} {name}").stderr == ""
    fgraph.write(fgraph.read(name).keyed().add_edge("X", "Y", {"km": 9}), name)
    command(f"store commit db {name} -m m --merge")
    assert command(f"store checkout db main {name}").stderr == ""
    assert kept_files() == []


def test_the_file_that_was_first_committed_is_replaced_unless_it_was_edited_since(history):
    shutil.copy("in.csv", "edited.csv")
    append("edited.csv", "X,Y,9")
    for name in "in.csv", "edited.csv":
        command(f"store checkout db main~2 {name}")
    assert kept_files() == ["edited.csv.kept-1"]
    assert "X,Y,9" in rows_of("edited.csv.kept-1")


def test_a_file_that_has_nothing_to_do_with_the_store_is_kept(history):
    Path("w.graphml").write_text("my notes")
    command("store checkout db main w.graphml")
    assert Path("w.graphml.kept-1").read_text() == "my notes"


def test_a_file_whose_commit_was_collected_is_kept(history):
    command("store checkout db main w.csv")
    append("w.csv", "X,Y,9")
    command("store commit db w.csv -m m")
    command("store reset db main~1")
    command("store gc db")
    command("store checkout db main w.csv")
    assert "X,Y,9" in rows_of("w.csv.kept-1")


def test_so_is_an_unedited_checkout_of_a_commit_that_a_restore_has_lost(history):
    command("store backup db copy")
    commit("A,B,1 X,Y,9")
    command("store checkout db main w.csv")
    os.replace("copy", "db")
    command("store checkout db main w.csv")
    assert "X,Y,9" in rows_of("w.csv.kept-1")


def test_a_checkout_of_another_store_is_kept_only_once_that_is_gone(history):
    command(f"store commit other {table('t.csv', 'X,Y,9')} -m m")
    for name in "a.csv", "b.csv":
        command(f"store checkout other main {name}")
    command("store checkout db main a.csv")
    os.remove("other")
    command("store checkout db main b.csv")
    assert kept_files() == ["b.csv.kept-1"]


def test_a_kept_file_that_is_moved_back_warns_of_what_it_undoes(history):
    command("store checkout db main~1 w.csv")
    append("w.csv", "X,Y,9")
    command("store checkout db main w.csv")
    append("w.csv", "Y,Z,8")
    assert command("store status db w.csv").stderr == ""
    os.replace("w.csv.kept-1", "w.csv")
    assert f"undoes {history[2]}" in command("store commit db w.csv -m m").stderr

    # The advice works.
    command(f"store reset db {history[2]}")
    os.replace("w.csv", "w.csv.kept-1")
    command("store commit db w.csv.kept-1 -m m --merge")
    assert head() == ["A,B,1", "B,C,2", "C,D,3", "X,Y,9"]


def test_an_edited_node_table_is_kept_too(here):
    commit("A,B,1", f"--nodes {table('n.csv', 'A,10', 'id,size')}")
    command("store checkout db main e.csv --nodes en.csv")
    append("en.csv", "B,20")
    command("store checkout db main e.csv --nodes en.csv")
    assert kept_files() == ["en.csv.kept-1"]
    assert rows_of("en.csv.kept-1") == ["A,10", "B,20"]


# Writing over a store


@pytest.mark.parametrize("target", ["other", "other-wal", "other-shm", "other-journal", "link"])
@pytest.mark.parametrize("is_open", [False, True])
def test_no_writer_replaces_a_store_or_its_side_files(target, is_open, history):
    store = Store("other")
    first = store.commit(Graph.from_edges(["ab"]), "m")
    if not is_open:
        store.close()
    os.symlink("other", "link")
    for line in [
        f"convert in.csv {target} --to csv",
        f"merge in.csv in.csv in.csv {target} --to csv",
        f"store checkout db main {target} --to csv",
        f"store checkout db main out.csv --nodes {target}",
    ]:
        assert "store" in command(line, status=1).stderr
    with pytest.raises(FileExistsError, match="store"):
        fgraph.write(Graph(), target, format="csv")
    store.close()
    assert kept_files() == []
    with Store("other") as store:
        store.verify()
        assert store.log() == [first]


def test_a_store_cannot_take_the_name_of_another_ones_log(history):
    for line in "commit db-wal in.csv -m m", "backup db db-wal", "clone db db-wal":
        assert "belongs to the store db" in command(f"store {line}", status=1).stderr


# Committing a file from another version


@pytest.mark.parametrize("revision", ["main~2", "origin/main", "v1"])
def test_an_edit_of_an_old_version_names_the_commits_that_it_undoes(revision, here):
    commit("A,B,1")
    command("store tag db v1")
    command("store backup db team")
    with Store("db") as store:
        store.origin = "team"
        store.fetch()
    later = [commit(rows).stdout[:12] for rows in ("A,B,1 B,C,2", "A,B,1 B,C,2 C,D,3")]
    command(f"store checkout db {revision} w.csv")
    append("w.csv", "X,Y,9")
    assert "a commit would warn" in command("store status db w.csv").stderr
    warning = command("store commit db w.csv -m m").stderr
    assert all(word in warning for word in [*later, "--merge"])

    # The advice works.
    command(f"store reset db {re.search('reset main to ([0-9a-f]+)', warning)[1]}")
    assert command("store commit db w.csv -m m --merge").stderr == ""
    assert head() == ["A,B,1", "B,C,2", "C,D,3", "X,Y,9"]


def test_an_old_version_that_was_brought_up_to_date_by_hand_undoes_nothing(history):
    command("store checkout db main~2 w.csv")
    append("w.csv", "B,C,2")
    assert history[1] not in (warning := command("store status db w.csv").stderr)
    assert history[2] in warning
    append("w.csv", "C,D,3\nX,Y,9")
    assert command("store commit db w.csv -m m").stderr == ""


@pytest.mark.parametrize("has_commits", [False, True])
def test_a_file_from_a_branch_warns_if_it_goes_to_main_for_want_of_a_choice(has_commits, history):
    command("store branch db idea")
    if has_commits:
        commit("A,B,1 B,C,2 C,D,3 D,E,4", "--branch idea")
    for name in "a.csv", "b.csv":
        command(f"store checkout db idea {name}")
        append(name, "X,Y,9")
    assert command("store status db b.csv --branch main").stderr == ""
    warning = command("store commit db a.csv -m m").stderr
    assert "a.csv is from another branch (idea), but goes to main; see --branch" in warning
    assert command("store commit db b.csv -m m --branch idea").stderr == ""


def test_a_file_with_no_note_warns_of_undoing_anothers_commit_that_is_not_the_head(history):
    commit("A,B,1 B,C,2 C,D,3 bob,s,4", "--author Bob")
    commit("A,B,1 B,C,2 C,D,3 bob,s,4 my,own,5")
    assert commit("A,B,1 B,C,2 bob,s,4").stderr == ""
    for _ in range(2):
        assert "was not checked out, and undoes" in commit("A,B,1 B,C,2").stderr
        command("store revert db main")


# What an import seldom means


def test_data_that_comes_late_is_found_by_its_date(here):
    def day(number):
        return commit(f"A,B,{number}", f"--date 2026-03-0{number}").stderr

    assert [day(1), day(2), day(5)] == ["", "", ""]
    assert "the head of main is now older data" in day(3)
    assert "older data" in day(4)
    found = [head(f"main@2026-03-0{number}") for number in range(1, 7)]
    assert found == [[f"A,B,{number}"] for number in (1, 2, 3, 4, 5, 5)]
    assert day(6) == ""


def test_late_data_that_is_merged_brings_no_later_data_into_its_date(here):
    commit("A,B,1", "--date 2026-01-01")
    command("store checkout db main late.csv")
    commit("A,B,1 in,March,3", "--date 2026-03-01")
    append("late.csv", "in,February,2")
    assert command("store commit db late.csv -m m --merge --date 2026-02-01").stderr == ""
    assert head("main@2026-02-15") == ["A,B,1"]
    assert head("main@2026-03-15") == ["A,B,1", "in,February,2", "in,March,3"]


@pytest.mark.parametrize(
    ("kept", "added", "warning"),
    [(29, 0, "1,529 of 1,558 edges"), (29, 2000, "1,529 of 1,558 edges"), (779, 0, None)],
)
def test_an_import_that_removes_most_of_a_graph_warns(kept, added, warning, here):
    rows = [f"hub,n{number},{number}" for number in range(1558 + added)]
    commit(" ".join(rows[:1558]))
    said = commit(" ".join(rows[:kept] + rows[1558:])).stderr
    assert f"in.csv removes {warning}" in said if warning else said == ""


@pytest.mark.parametrize("numbers", [("1", "2", "3"), ("1.5", "2", "3")])
def test_a_cell_that_turns_its_column_into_text_is_named(numbers, here):
    first, second, third = numbers
    commit(f"A,B,{first} B,C,{second} C,D,{third}")
    warning = commit(f"A,B,{first} B,C,two C,D,{third}").stderr
    assert re.search("column 'km' held .* all text, since .*'B'.*'C' has 'two'", warning)
    assert commit(f"A,B,{first} B,C,two C,D,three").stderr == ""
    assert commit(f"A,B,{first} B,C,2 C,D,3").stderr == ""
    assert commit(f"A,B,{first} B,C, C,D,3").stderr == ""


def test_so_is_a_cell_of_a_node_table(here):
    commit("A,B,1", f"--nodes {table('n.csv', 'A,1 B,2', 'id,size')}")
    warning = commit("A,B,1", f"--nodes {table('n.csv', 'A,1 B,2 C,big', 'id,size')}").stderr
    assert re.search("column 'size' .* node 'C' has 'big'", warning)
