"""Nothing is lost: to a kill, a race, a full disk or a flipped byte."""

import os
import random
import shutil
import sqlite3
import subprocess
import sys
import time
from contextlib import closing, suppress
from itertools import product
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest

import fgraph
from fgraph import Graph, Store
from tests.support import QUICK_DISK

pytestmark = pytest.mark.as_named


def child(code, *arguments):
    command = [sys.executable, "-c", f"import sys, fgraph\n{code}", *map(str, arguments)]
    return subprocess.Popen(command, stdout=subprocess.PIPE, text=True)


def sql(path, statement, *parameters):
    with closing(sqlite3.connect(path)) as db, db:
        return db.execute(statement, parameters).fetchall()


def test_a_commit_that_returned_survives_sigkill(here):
    code = """
store = fgraph.Store("s.fgdb")
while True:
    print(store.update(lambda g: g.add_node("x" * 500)[0], "m").id, flush=True)
    store.commit(fgraph.Graph().add_node(store.log(limit=1)[0].id)[0], "m", branch="scrap")
    store.delete_branch("scrap")
    store.gc()"""
    rng, promised = random.Random(1), set()
    for _ in range(8):
        with child(code) as process:
            promised.add(process.stdout.readline().strip())
            time.sleep(rng.random() / 8)
            process.kill()
            promised.update(process.stdout.read().split())
        with Store("s.fgdb") as store:
            store.verify()
            assert promised <= {commit.id for commit in store.log()}
            assert store.checkout().order == len(store.log())


def test_four_writers_a_reader_and_gc_lose_nothing(here):
    code = """
store = fgraph.Store("s.fgdb")
for n in range(20):
    store.update(lambda g: g.keyed().add_node((sys.argv[1], n)), "m")"""
    writers = [child(code, name) for name in "abcd"]
    with Store("s.fgdb") as store:
        while any(writer.poll() is None for writer in writers):
            store.commit(Graph.from_edges([(time.time(), 0)]), "m", branch="scrap")
            store.delete_branch("scrap")
            store.gc()
            for head in store.branches().values():
                assert store.checkout(head).order == len(store.log(head))
            time.sleep(0.02)
        assert [writer.communicate() and writer.returncode for writer in writers] == [0] * 4
        store.verify()
        assert set(store.checkout().keyed()) == {(name, n) for name in "abcd" for n in range(20)}


def test_readers_do_not_wait_for_a_writer(store):
    with closing(sqlite3.connect("s.fgdb")) as writer:
        writer.execute("BEGIN EXCLUSIVE")
        writer.execute("DELETE FROM objects")
        with Store("s.fgdb") as reader:
            assert reader.checkout().order == 3


def test_a_full_disk_leaves_the_store_as_it_was(store):
    code = """
import resource
resource.setrlimit(resource.RLIMIT_FSIZE, (600_000, 600_000))
store = fgraph.Store("s.fgdb")
try:
    store.commit(fgraph.Graph.from_edges((n, n + 1, n / 7) for n in range(50_000)), "m")
except fgraph.FileError as error:
    print(error, store.checkout().order)"""
    assert child(code).communicate()[0] == "s.fgdb: the disk failed, or is full 3\n"
    store._database.execute("PRAGMA max_page_count = 1")
    with pytest.raises(OSError, match="the disk is full"):
        store.commit(Graph().add_node(random.Random(1).randbytes(100_000))[0], "m")
    store.verify()
    assert len(store.log()) == 1


def test_a_label_that_cannot_be_saved_leaves_the_store_as_it_was(store):
    before = sql("s.fgdb", "SELECT * FROM objects")
    k = store.checkout().keyed().add_node("d")
    with pytest.raises(fgraph.LabelError, match="edge 'a' -> 'd': a value of type object"):
        store.commit(k.add_arc("a", "d", object()), "m")
    assert sql("s.fgdb", "SELECT * FROM objects") == before
    store.commit(k, "m")
    store.verify()


def test_a_read_only_store_reads_and_refuses_writes(store, here):
    store.close()
    os.chmod("s.fgdb", 0o444)
    with Store("s.fgdb") as again, pytest.raises(PermissionError, match="s.fgdb: .*read-only"):
        again.commit(again.checkout(), "m")
    assert os.listdir() == ["s.fgdb"]


@pytest.mark.parametrize("kind", ["text", "byte", "sqlite", "newer"])
def test_a_file_that_cannot_be_used_is_left_alone(kind, here):
    path = here / "x"
    if kind == "newer":
        Store(path).close()
        sql(path, "PRAGMA user_version = 4")
    elif kind == "sqlite":
        sql(path, "CREATE TABLE theirs (a)")
    else:
        path.write_text("a,b\n" * 500 if kind == "text" else "\n")
    before = path.read_bytes()
    with pytest.raises(fgraph.FormatError, match="^x: .*(not an fgraph store|version 4 is newer)"):
        Store("x")
    assert (path.read_bytes(), os.listdir()) == (before, ["x"])


def test_a_missing_store_is_created_only_on_request(here):
    for call in lambda: Store("x", create=False), lambda: Store("no/x"):
        with pytest.raises(FileNotFoundError, match="x: No such file"):
            call()
    assert os.listdir() == []


def read(store, revision):
    return store.checkout(revision, lazy=True).node("a"), store.checkout(revision)


def test_a_flipped_byte_in_any_object_is_found(store):
    store.update(lambda g: g.keyed().add_edge("c", "d", "new"), "m")
    store.close()
    rows = [
        (t, *row)
        for t in ("objects", "commits")
        for row in sql("s.fgdb", f"SELECT hash, data FROM {t}")
    ]
    assert sql("s.fgdb", "SELECT 1 FROM objects WHERE base IS NOT NULL")
    for table, digest, data in rows:
        at = len(data) // 2
        for flipped in data[:at] + bytes([data[at] ^ 1]) + data[at + 1 :], None:
            shutil.copy("s.fgdb", "bad.fgdb")
            sql("bad.fgdb", f"UPDATE {table} SET data = ? WHERE hash = ?", flipped, digest)
            with Store("bad.fgdb") as bad:
                for call in bad.verify, lambda: [read(bad, at) for at in ("main~1", "main")]:
                    with pytest.raises(fgraph.FormatError, match="bad.fgdb: the store is damaged"):
                        call()


def test_a_flipped_bit_among_the_refs_is_found_or_does_no_harm(store):
    store.update(lambda g: g.keyed().add_node("d"), "m", branch="idea")
    store.tag("v1")
    refs = store.branches(), store.tags()
    store.close()
    ((number,),) = sql("s.fgdb", "SELECT rootpage FROM sqlite_master WHERE name = 'refs'")
    ((size,),) = sql("s.fgdb", "PRAGMA page_size")
    good, end = Path("s.fgdb").read_bytes(), number * size
    header, rows = range(end - size, end - size + 14), range(end - 110, end)
    assert all(name in good[rows.start : end] for name in (b"main", b"idea", b"v1"))
    with TemporaryDirectory(dir=QUICK_DISK) as folder:
        for at, bit in product([*header, *rows], range(8)):
            path = Path(folder, "bad")
            path.write_bytes(good[:at] + bytes([good[at] ^ 1 << bit]) + good[at + 1 :])
            with suppress(fgraph.FormatError), Store(path) as bad:
                bad.verify()
                assert (bad.branches(), bad.tags()) == refs, (at - end, bit)


def test_verify_finds_a_missing_page(store):
    sql("s.fgdb", "DELETE FROM objects WHERE id = 1")
    with pytest.raises(fgraph.FormatError, match="is missing"):
        store.verify()
