"""The power fails at each write of a command. FGRAPH_OUTAGES is in how many ways, each time."""

import os
import random
import shutil
import sys
from contextlib import chdir
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest

from fgraph import Store
from tests.support import QUICK_DISK
from tests.support.power import moments
from tests.support.programs import command
from tests.support.tables import append, commit, head, rows_of, table

pytestmark = pytest.mark.as_named
OUTAGES = int(os.environ.get("FGRAPH_OUTAGES", 3))
# Whatever a command has done by the time that it prints or ends is acknowledged.
PROGRAM = """
import sys, fgraph.cli
sys.stdout.reconfigure(line_buffering=True)
try:
    fgraph.cli.main()
finally:
    print("done")"""


def outages(*arguments):
    """Enter each folder that a power failure could leave, and yield what had been printed."""
    rng, seen = random.Random(1), set()
    for disk in moments([sys.executable, *arguments], "."):
        for share in 0, 1, *(rng.choice([0.5, 0.9, 0.99]) for _ in range(OUTAGES - 2)):
            files = disk.after_failure(lambda share=share: rng.random() < share)
            if (outcome := hash((disk.printed, *sorted(files.items())))) in seen:
                continue
            seen.add(outcome)
            with TemporaryDirectory(dir=QUICK_DISK) as folder, chdir(folder):
                for name, content in files.items():
                    Path(name).write_bytes(content)
                yield disk.printed
    assert len(seen) > 4 and disk.printed


def outages_of_command(line):
    return outages("-c", PROGRAM, "store", *line.split())


def commits(path="db"):
    with Store(path, create=False) as store:
        store.verify()
        return [commit.id for commit in store.log()]


def check_next_commit():
    """The working file may have the note of another version, but must not undo work silently."""
    before = head()
    said = command("store commit db w.csv -m next", status=None).stderr
    assert {*before} <= {*head()} or "undoes" in said


@pytest.fixture
def working(here):
    """The file w.csv was checked out, and has a row that exists nowhere else."""
    commit("A,B,1")
    command("store checkout db main w.csv")
    append("w.csv", "my,row,2")


def test_the_first_commit(here):
    table("w.csv", "A,B,1")
    for printed in outages_of_command("commit db w.csv -m m"):
        assert not printed or commits() == printed.split()[:1]
        command("store commit db w.csv -m again")
        assert commits() and head() == ["A,B,1"]


def test_a_commit(working):
    old = commits()
    for printed in outages_of_command("commit db w.csv -m m"):
        assert commits()[-1:] == old
        assert not printed or commits() == [printed.split()[0], *old]
        assert head() == ["A,B,1", "my,row,2"][: len(commits())]
        check_next_commit()


def test_commits_of_a_program_that_keeps_the_store_open(working):
    code = """
import fgraph
with fgraph.Store("db") as store:
    for n in range(3):
        print(store.update(lambda g: g.keyed().add_edge("A", n), "m").id, flush=True)"""
    for printed in outages("-c", code):
        assert {*printed.split()} <= {*commits()}


def test_a_pull(working, tmp_path_factory):
    origin = tmp_path_factory.mktemp("elsewhere") / "team"
    shutil.copy("db", origin)
    theirs = command(f"store commit {origin} {table('t.csv', 'A,B,1 their,row,3')} -m m").stdout
    command("store commit db w.csv -m m")
    old = commits()
    for printed in outages_of_command(f"pull db {origin}"):
        assert commits() == old or {theirs.strip(), *old} < {*commits()}
        if not printed:
            command(f"store pull db {origin}")
        assert head() == ["A,B,1", "my,row,2", "their,row,3"]


@pytest.mark.parametrize("revision", ["main", "main~2"])
def test_a_checkout_over_an_edited_file(revision, working):
    command("store commit db w.csv -m m")
    commit("A,B,1 my,row,2 later,row,3")
    command("store checkout db main w.csv")
    append("w.csv", "only,here,4")
    old, edited, wanted = commits(), rows_of("w.csv"), head(revision)
    for printed in outages_of_command(f"checkout db {revision} w.csv"):
        assert commits() == old
        if printed or rows_of("w.csv") != edited:
            assert (rows_of("w.csv"), rows_of("w.csv.kept-1")) == (wanted, edited)
        check_next_commit()


def test_gc(working):
    commit("A,B,1 B,C,2")
    command("store reset db main~1")
    old = commits()
    for _ in outages_of_command("gc db"):
        assert (commits(), head()) == (old, ["A,B,1"])


def test_a_backup_over_an_earlier_one(working):
    command("store backup db copy")
    old = commits()
    commit("A,B,1 B,C,2")
    for printed in outages_of_command("backup db copy"):
        assert commits("copy") in ([commits()] if printed else [old, commits()])
        command("store backup db copy")
