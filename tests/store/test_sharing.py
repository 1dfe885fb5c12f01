"""One store under forks, copies, threads and signals."""

import os
import shutil
import signal
import sqlite3
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager

import psutil
import pytest

import fgraph
from fgraph import Graph, Store
from fgraph.store.databases import locks
from tests.support.programs import FGRAPH

pytestmark = pytest.mark.as_named

PRELUDE = """
import os, sys, fgraph
def add(store, key):
    store.update(lambda g: g.keyed().add_node(key), key)
"""


def python(code):
    return subprocess.run([sys.executable, "-c", PRELUDE + code], timeout=60).returncode


def add(store, key):
    store.update(lambda g: g.keyed().add_node(key), key)


def messages(path="s.fgdb"):
    with Store(path) as store:
        store.verify()
        return [commit.message for commit in store.log()][::-1]


@contextmanager
def write_lock():
    with closing(sqlite3.connect("s.fgdb")) as writer:
        writer.execute("BEGIN IMMEDIATE")
        yield


@pytest.fixture(params=["second locks", "no second locks"])
def system(request, monkeypatch):
    if request.param == "no second locks":
        monkeypatch.setattr(locks, "_lock", lambda *_: False)


@pytest.mark.parametrize("own", ["fgraph.Store('s.fgdb')", "parent"])
def test_a_child_keeps_its_commits_when_its_parent_closes(own, here):
    code = f"""
parent = fgraph.Store("s.fgdb")
add(parent, "parent")
up, down = os.pipe(), os.pipe()
if not os.fork():
    child = {own}
    add(child, "first")
    os.write(up[1], b"x"), os.read(down[0], 1)
    add(child, "second")
    os._exit(0)
os.read(up[0], 1)
add(parent, "again")
parent.close()
os.write(down[1], b"x")
sys.exit(os.wait()[1])"""
    assert python(code) == 0
    assert messages() == ["parent", "first", "again", "second"]


def test_forks_while_threads_commit_lose_nothing(here):
    code = """
import threading
store = fgraph.Store("s.fgdb")
thread = threading.Thread(target=lambda: [add(store, f"t{n}") for n in range(40)])
thread.start()
for n in range(10):
    if not os.fork():
        add(fgraph.Store("s.fgdb"), f"c{n}")
        os._exit(0)
thread.join()
sys.exit(any([os.wait()[1] for _ in range(10)]))"""
    assert python(code) == 0
    assert len(set(messages())) == 50


@pytest.mark.usefixtures("system")
@pytest.mark.parametrize(
    "copy", [lambda: shutil.copy("s.fgdb", "copy"), lambda: shutil.copytree(".", "copy")]
)
def test_copying_an_open_store_loses_no_commit(copy, here):
    with Store("s.fgdb") as store:
        add(store, "a")
        copy()
        assert python("with fgraph.Store('s.fgdb') as s: add(s, 'b')") == 0
        add(store, "c")
        assert python("with fgraph.Store('s.fgdb') as s: add(s, 'd')") == 0
        add(store, "e")
    assert messages() == list("abcde")
    assert sorted(set(os.listdir()) - {"copy"}) == ["s.fgdb"]


def test_closed_stores_keep_no_descriptors(here):
    before = len(os.listdir("/dev/fd"))
    for number in range(10):
        with Store(f"{number}.fgdb") as one, Store(f"{number}.fgdb") as other:
            add(one, "a"), add(other, "b")
        Store(f"{number}.fgdb").log()  # Never closed.
    assert len(os.listdir("/dev/fd")) <= before
    assert len(os.listdir()) == 10


def test_a_reading_thread_does_not_wait_behind_a_waiting_writer(store):
    with ThreadPoolExecutor(2) as pool:
        with write_lock():
            editing = threading.Event()
            writing = pool.submit(store.update, lambda g: editing.set() or g, "late")
            editing.wait()
            time.sleep(0.1)
            assert pool.submit(store.checkout).result(timeout=30).order == 3
            assert not writing.done()
        assert writing.result(timeout=30) == store.log()[0]


def test_ctrl_c_ends_the_wait_for_the_write_lock(store):
    arguments = [*FGRAPH, "store", "branch", "s.fgdb", "late"]
    with write_lock(), subprocess.Popen(arguments, stderr=subprocess.PIPE) as process:
        opened = psutil.Process(process.pid).open_files
        while not any(file.path.endswith("-shm") for file in opened()):
            time.sleep(0.01)
        time.sleep(0.2)
        process.send_signal(signal.SIGINT)
        assert process.wait(timeout=30) == 130
    assert "late" not in store.branches()


def test_a_backup_has_every_commit_and_replaces_only_an_earlier_one(store, here):
    with write_lock():
        store.backup("copy.fgdb")
    add(store, "later")
    store.backup("copy.fgdb")
    assert [name for name in os.listdir() if "copy" in name] == ["copy.fgdb"]
    assert messages("copy.fgdb") == ["Start", "later"]

    with Store("copy.fgdb") as copy:
        copy.commit(Graph(), "only here")
    (here / "notes.txt").write_text("mine")
    for name, cause in ("copy.fgdb", "lacks"), ("s.fgdb", "its own"), ("notes.txt", "not an fg"):
        with pytest.raises(fgraph.FGraphError, match=cause):
            store.backup(name)
    assert (messages("copy.fgdb")[-1], (here / "notes.txt").read_text()) == ("only here", "mine")
