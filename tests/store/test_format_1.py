"""Tables that were committed in format 1, which does not record that they were imported.

In the frozen store each branch X has diverged from X-theirs, and a commit's message is its rows.
"""

import shutil
import sqlite3
from contextlib import closing

import pytest

from fgraph import Store
from tests.support import FIXTURES
from tests.support.programs import command
from tests.support.tables import commit, head

pytestmark = pytest.mark.as_named

MERGES = {
    "added": ("A,B,1 A,C,6 B,C,2", "'A' -- 'C'['km']: both added it"),
    "lines": ("A,B,blue,8, A,B,red,5,yes", "ours removed it, and theirs changed it"),
    "undone": ("A,B,1 B,C,2", None),
    "isolated": ("A,B,1", None),
    "named": ("A,B,1 H,Z,3", None),
    "text": ("A,B,n/a B,C,20", None),
}


@pytest.fixture(autouse=True)
def old_store(here):
    shutil.copyfile(FIXTURES / "format-1-tables.fgdb", "db")


def version():
    with closing(sqlite3.connect("db")) as connection:
        return connection.execute("PRAGMA user_version").fetchone()[0]


@pytest.mark.parametrize("name", MERGES)
def test_it_merges_as_a_new_store_does(name):
    rows, conflict = MERGES[name]
    merge = f"store merge db {name}-theirs --into {name}"
    if conflict:
        error = command(merge, status=1).stderr
        assert conflict in error and "1 conflict," in error
    assert "merged as imported" in command(f"{merge} {'--resolve theirs' * bool(conflict)}").stderr
    command(f"store checkout db {name} out.csv")
    with open("out.csv") as file:
        assert sorted(file.read().split()[1:]) == rows.split()


def test_its_diffs_go_by_content():
    assert command("store diff db undone~2 undone").stdout == ""
    assert command("store diff db text~1 text").stdout.count("\n") == 1


def test_reading_leaves_it_alone_and_a_commit_keeps_its_ids():
    with Store("db") as store:
        before = {commit: store.checkout(commit) for commit in store.log("undone")}
    assert (head("undone"), version()) == (["A,B,1", "B,C,2", "C,D,3"], 1)
    commit("A,B,1 C,D,3 D,E,4", "--branch undone")
    with Store("db") as store:
        assert {commit: store.checkout(commit) for commit in store.log("undone~1")} == before
        store.merge("undone-theirs", into="undone")
        store.verify()
    assert (head("undone"), version()) == (["A,B,1", "D,E,4"], 2)
