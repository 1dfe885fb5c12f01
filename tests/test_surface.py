"""What is promised for good: names, signatures, flags, and the files of each format version."""

import hashlib
import shutil

import pytest

import fgraph
from tests.support import FIXTURES
from tests.support.programs import command
from tests.support.samples import ROWS, SAMPLE, history, table_history
from tests.support.surface import PINNED

FROZEN = {
    "format-1.msgpack": "c3f6bca0cb5910ce",
    "format-1.diff": "a24b8da491238930",
    "format-1.fgdb": "5499f1c38b7240f8",
    "format-1-tables.fgdb": "7be48fcd59970955",
    "format-1-parted-a.fgdb": "032c21f911fd343d",
    "format-1-parted-b.fgdb": "5b61a97e2613890a",
    "format-2.fgdb": "955e5b30cdd9484f",
}


@pytest.mark.parametrize("path", PINNED, ids=lambda path: path.name)
def test_the_surface_is_the_pinned_one(path):
    """Adding to it is fine: run `python -m tests.support.surface`. Nothing may go or change."""
    assert PINNED[path]() == path.read_text()


@pytest.mark.parametrize("name", FROZEN)
def test_the_frozen_files_are_untouched(name):
    assert hashlib.sha256((FIXTURES / name).read_bytes()).hexdigest()[:16] == FROZEN[name]


def test_a_version_1_graph_file_opens_whole():
    graphs = list(fgraph.read_all(FIXTURES / "format-1.msgpack"))
    assert graphs == [SAMPLE, fgraph.read(FIXTURES / "c60.pc"), fgraph.Graph()]
    assert graphs[0].add_node()[1] == SAMPLE.add_node()[1]
    assert graphs[0].keyed().add_edge("a", "a") == SAMPLE.keyed().add_edge("a", "a")


def test_a_version_1_diff_opens_whole():
    assert (
        fgraph.Graph().patch(fgraph.Diff.from_bytes((FIXTURES / "format-1.diff").read_bytes()))
        == SAMPLE
    )


@pytest.mark.parametrize("version", [1, 2])
def test_a_store_of_each_version_opens_whole_and_goes_on(version, here):
    shutil.copyfile(FIXTURES / f"format-{version}.fgdb", "old.fgdb")
    with fgraph.Store("old.fgdb") as old, fgraph.Store("new.fgdb") as new:
        history(new)
        old.verify()
        assert old.checkout("v1") == SAMPLE
        more = {"draft", "late", "table"} if version == 2 else set()
        assert (set(old.branches()), list(old.tags())) == ({"idea", "main", *more}, ["v1"])
        for branch in "main", "idea":
            for was, now in zip(old.log(branch), new.log(branch), strict=True):
                assert (was.message, len(was.parents)) == (now.message, len(now.parents))
                assert old.checkout(was) == new.checkout(now)

        before = old.checkout().keyed()
        assert (sorted(before.neighbors("both")), before.label("theirs")) == (
            ["ours", "theirs"],
            None,
        )
        old.merge("idea")  # Needs the earlier merge's record of who is who.
        assert old.checkout() == before.set_label("theirs", "later").set_label("both", 1).graph


def test_all_that_is_new_in_a_version_2_store_is_still_read(here):
    shutil.copyfile(FIXTURES / "format-2.fgdb", "old.fgdb")
    with fgraph.Store("old.fgdb") as old, fgraph.Store("new.fgdb") as new:
        table_history(new)
        for branch in "table", "draft":
            for was, now in zip(old.log(branch), new.log(branch), strict=True):
                assert old.checkout(was) == new.checkout(now)
        assert old.origin == "postgresql://db.example.org/maps?store=a"
        assert old.log("origin/main") == old.log()
        assert [commit.author for commit in old.log("table@2026-03-02")] == ["Zoë"]
        for branch in old.branches():
            old.checkout(branch, lazy=True).validate()  # It looks up each key in the index.
        old.merge("draft", into="table")
    fgraph.Store.clone("old.fgdb", "clone.fgdb").close()  # It makes the same index again.
    rows = command("store checkout clone.fgdb table - --to csv").stdout.split()
    assert rows[1:] == [*ROWS, "y,z,2,ferry", "x,y,1.0,ferry"]
