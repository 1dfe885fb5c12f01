"""Writers, pushes and the migration from format 1, killed at random moments.

FGRAPH_KILLS is how many times in all.
"""

import os
import random
import shutil
import signal
import time
from itertools import count

import pytest

from fgraph import Graph, Store
from tests.support import FIXTURES, samples  # noqa: F401 (It registers a type.)

KILLS = 10  # In one store. There are five kinds of test, counting the databases.
pytestmark = pytest.mark.parametrize("seed", range(int(os.environ.get("FGRAPH_KILLS", 50)) // 50))


def killed(work, rng, within):
    """Run `work(acknowledge)` in a child that dies meanwhile. Returns what it acknowledged."""
    reading, writing = os.pipe()
    if not (child := os.fork()):
        try:
            work(lambda commit: os.write(writing, f"{commit.id} ".encode()))
            signal.pause()
        finally:
            os._exit(1)
    os.close(writing)
    time.sleep(rng.random() * within)
    os.kill(child, signal.SIGKILL)
    assert os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]) == -signal.SIGKILL
    with open(reading) as pipe:
        return set(pipe.read().split())


def grow(store, lazy=False):
    return store.update(lambda g: g.keyed().add_edge("hub", g.order, "x" * 99), "m", lazy=lazy)


def check(path, promised):
    """Each commit added one edge."""
    with Store(path) as store:
        store.verify()
        log, g = store.log(), store.checkout(lazy=True)
        assert promised <= {commit.id for commit in log}
        g.validate()
        assert g.size == len(log)


@pytest.fixture
def started(here):
    with Store("s.fgdb") as store:
        store.commit(Graph.from_edges([("hub", "first")]), "m")


@pytest.mark.usefixtures("started")
def test_writers(seed):
    def work(acknowledge):
        store = Store("s.fgdb")
        for n in count(rng.randrange(12)):
            acknowledge(grow(store, lazy=n % 2 == 0))
            if n % 3 == 0:
                store.commit(Graph.from_edges([(os.getpid(), n)]), "m", branch="scrap")
                store.delete_branch("scrap")
            if n % 12 == 0:
                store.gc()

    rng, promised = random.Random(seed), set()
    for _ in range(KILLS):
        promised |= killed(work, rng, 0.08)
        check("s.fgdb", promised)


@pytest.mark.usefixtures("started")
def test_pushes(seed):
    rng, promised = random.Random(seed), set()
    with Store.clone("s.fgdb", "clone.fgdb") as clone:
        for _ in range(KILLS):
            grow(clone)
            start = time.perf_counter()
            promised.add(clone.push().id)
            within = 4 * (time.perf_counter() - start)
            grow(clone), grow(clone)
            promised |= killed(lambda tell: tell(Store("clone.fgdb").push()), rng, within)
            check("s.fgdb", promised)
    check("clone.fgdb", promised)


@pytest.mark.as_named
def test_the_migration(seed, here):
    def work(acknowledge):
        with Store(path) as store:
            acknowledge(store.update(lambda g: g.add_node(key="new")[0], "m"))

    rng = random.Random(seed)
    with Store(path := shutil.copyfile(FIXTURES / "format-1.fgdb", "whole")) as store:
        old = {commit: store.checkout(commit) for commit in store.log()}
    start = time.perf_counter()
    work(lambda _: None)
    within = 3 * (time.perf_counter() - start)
    for at in range(KILLS):
        path = shutil.copyfile(FIXTURES / "format-1.fgdb", f"{at}.fgdb")
        promised = killed(work, rng, within)
        with Store(path) as store:
            store.verify()
            assert {commit: store.checkout(commit) for commit in old} == old
            new = {commit.id for commit in store.log() if commit not in old}
            with store._database.transaction():
                assert promised <= new and store._database.version() == 1 + len(new)
