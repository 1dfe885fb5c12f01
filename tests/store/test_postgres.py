"""What only a server has: URLs, passwords, rights, and connections that are lost."""

import multiprocessing
import os
import select
import socket
import sys
import tempfile
import threading
import time
import traceback
from contextlib import contextmanager, suppress
from pathlib import Path

import psycopg
import pytest

import fgraph
from fgraph import Graph, Store
from fgraph.store.databases import postgres
from tests.support.postgres import PASSWORD
from tests.support.programs import command

pytestmark = pytest.mark.as_named
SOCKET = ".s.PGSQL.5432"


def add(store, key=None):
    return store.update(lambda g: g.add_node(key=key)[0], "m")


def test_a_database_holds_several_stores(server):
    server.sql("CREATE SCHEMA other")
    plain = server.url("x").removesuffix("&store=x")
    urls = server.url("a-1"), server.url("A-1"), plain, f"{plain}&options=-csearch_path%3Dother"
    for at, url in enumerate(urls):
        with Store(url) as store:
            add(store, at)
    for at, url in enumerate(urls):
        with Store(url, create=False) as store:
            assert list(store.checkout().keyed()) == [at]
    with pytest.raises(FileNotFoundError, match="store=typo: the database has no such store"):
        Store(server.url("typo"), create=False)
    with pytest.raises(fgraph.InvalidError, match="a store's name is"):
        Store(server.url('a";DROP'))


def test_tables_that_are_not_ours_or_are_newer_are_left_alone(server):
    server.sql("CREATE TABLE theirs_commits (x int)")
    Store(server.url("newer")).close()
    server.sql("COMMENT ON TABLE newer_refs IS 'fgraph store 4'")
    for name, cause in ("theirs", "not an fgraph store"), ("newer", "version 4 is newer"):
        with pytest.raises(fgraph.FormatError, match=f"store={name}: .*{cause}"):
            Store(server.url(name))


@pytest.mark.parametrize("encoding", ["SQL_ASCII", "LATIN1"])
def test_a_database_need_not_be_in_utf8(encoding, server, here):
    server.sql(f"CREATE DATABASE {encoding} ENCODING '{encoding}' TEMPLATE template0")
    with Store(server.url(database=encoding.lower())) as store:
        commit = store.commit(Graph.from_edges([("Łódź", "東京")]), "東京", author="Zoë")
        store.branch("côté")
        if encoding == "LATIN1":
            with pytest.raises(fgraph.InvalidError, match="cannot hold this name"):
                store.branch("東京")
        else:
            store.tag("東京")
            assert store.tags() == {"東京": commit}
        store.origin = "東京.fgdb"
        store.verify()
        assert store.origin == str(here / "東京.fgdb")
        assert store.branches() == {"côté": commit, "main": commit}
        assert list(store.checkout("côté").keyed()) == ["Łódź", "東京"]


def test_a_store_survives_a_dump_without_comments(server):
    with Store(server.url("dumped")) as store:
        first = add(store)
    server.sql("CREATE DATABASE restored")
    server.run("pg_dump", "--no-comments", "-t", "dumped_*", "-f", "dump.sql", "postgres")
    server.run("psql", "-f", "dump.sql", "restored")
    with Store(server.url("dumped", database="restored"), create=False) as store:
        assert [add(store), first] == store.log()
        store.verify()


@pytest.mark.parametrize("work", [Store.log, Store.gc, Store.verify])
def test_a_pass_over_the_history_takes_far_fewer_round_trips_than_commits(
    work, server, monkeypatch
):
    with Store(url := server.url()) as store:
        for key in range(200):
            add(store, key)
    asked, execute = [], psycopg.Cursor.execute
    monkeypatch.setattr(
        psycopg.Cursor, "execute", lambda *a, **k: asked.append(1) or execute(*a, **k)
    )
    with Store(url) as store:
        work(store)
    assert 0 < len(asked) < 50


def test_files_and_servers_mix(server, here):
    url, backup = server.url(), server.url()
    Path("t.csv").write_text("source,target\na,b\n")
    for line in [
        "commit own t.csv -m Start",
        f"push own {url}",
        f"clone {url} clone",
        f"backup own {backup}",
        f"backup {backup} file",
        f"backup {url} file",
        f"checkout {backup} main out.csv",
        *(f"verify {each}" for each in (url, backup, "file", "clone")),
    ]:
        command(f"store {line}")
    assert Path("out.csv").read_text() == Path("t.csv").read_text()
    assert len({command(f"store log {db}").stdout for db in ("own", url, "clone", "file")}) == 1
    assert "its own backup" in command(f"store backup {url} {url}&user=owner", status=1).stderr
    Path("bad.csv").write_bytes(b'a,b\n"x')
    command(f"store commit {server.url('never')} bad.csv -m m", status=1)
    assert "no such store" in command(f"store log {server.url('never')}", status=1).stderr


def test_the_server_decides_who_may_write_and_a_password_is_never_shown_or_saved(
    server, here, monkeypatch
):
    with Store(server.url("shared")) as store:
        add(store)
    server.sql("GRANT SELECT ON ALL TABLES IN SCHEMA public TO guest")
    bare = server.url("shared", "guest")
    for at, url in enumerate(
        [server.url("shared", f"guest:{PASSWORD}"), f"{bare}&password={PASSWORD}"]
    ):
        with Store(url) as store, Store.clone(url, f"clone{at}") as clone:
            assert repr(store) == f"<Store {bare!r}>" and clone.origin == bare
            clone.pull(), add(clone)
            for call in lambda store=store: add(store), clone.push:
                with pytest.raises(PermissionError, match="store=shared: permission denied"):
                    call()
        assert PASSWORD.encode() not in Path(f"clone{at}").read_bytes()
        assert command(f"store verify {url}").stdout == f"{bare}: ok\n"
    monkeypatch.delenv("PGPASSWORD", raising=False)
    assert "no password supplied" in command("store pull clone0", status=1).stderr
    monkeypatch.setenv("PGPASSWORD", PASSWORD)
    command("store pull clone0")


@pytest.mark.parametrize(
    "url",
    [
        "postgresql://guest:s3cret@/postgres?host={}",
        "postgresql://guest:s3cret%zz@/postgres?host={}",
        "postgresql://guest:s3cret%ff%00@/postgres?host={}",
        "postgresql://guest:s3cret?x@/postgres?host={}&typo=1",
        "postgresql://guest:a@s3cret@/postgres?host={}",
        "postgresql://guest:s3cret/x@/postgres?host={}",
        "postgresql://guest@/nowhere?host={}&password=s3cret",
        "postgresql://guest@/postgres?host={}&password=a&s3cret",
        "postgresql://guest:s3cret@/postgres?host={}/none",
        "postgresql+psycopg://guest:s3cret@/postgres?host={}",
        "postgresql:/guest:s3cret@/postgres?host={}",
    ],
)
def test_nor_does_an_error_show_it(url, server, here):
    url = url.format(server.folder)
    with pytest.raises(fgraph.FGraphError) as caught:
        Store(url)
    assert "s3cret" not in "".join(traceback.format_exception(caught.value))
    assert "s3cret" not in command(f"store log {url}", status=1).stderr
    assert os.listdir() == []


def test_nor_a_url_in_the_wrong_place(server, here):
    for url in server.url("x", "guest:s3cret"), f"{server.url('x')}&password=s3cret":
        assert "s3cret" not in command(f"store gc db {url}", status=2).stderr
        assert "s3cret" not in command(f"info {url}", status=1).stderr
        with Store("db") as store:
            add(store)
            assert "s3c" not in command(f"store merge db {url}", status=1).stderr


def test_without_psycopg_the_extra_is_named(server, monkeypatch):
    monkeypatch.delitem(sys.modules, postgres.__name__)
    monkeypatch.setitem(sys.modules, "psycopg", None)
    assert 'the extra "postgres"' in command(f"store log {server.url()}", status=1).stderr


class Cutter:
    """Stands before the server, and hangs up at the next message that has the `word`."""

    word, times, delivers, stays_down = None, 1, False, False

    def __init__(self, server, folder):
        self.folder, self._server = folder, f"{server.folder}/{SOCKET}"
        self.listener = socket.create_server(f"{folder}/{SOCKET}", family=socket.AF_UNIX)
        threading.Thread(target=self._accept, daemon=True).start()

    def _accept(self):
        with suppress(OSError):
            while client := self.listener.accept()[0]:
                threading.Thread(target=self._relay, args=[client], daemon=True).start()

    def _relay(self, client):
        with client, socket.socket(socket.AF_UNIX) as server, suppress(OSError):
            server.connect(self._server)
            while True:
                sender = select.select([client, server], [], [])[0][0]
                if not (data := sender.recv(1 << 16)):
                    return
                if sender is client and self.word and self.word in data:
                    self.times -= 1
                    self.word = self.word if self.times else None
                    if self.stays_down:
                        os.unlink(f"{self.folder}/{SOCKET}")
                    if self.delivers:
                        server.sendall(data), server.recv(1 << 16)
                    return
                (server if sender is client else client).sendall(data)


@contextmanager
def cuttable(server):
    """A store with one node behind a cutter, and the same store without it."""
    url = server.url()
    with tempfile.TemporaryDirectory(dir="/tmp") as folder, Store(url) as direct:
        cutter = Cutter(server, folder)
        with cutter.listener, Store(url.replace(server.folder, folder)) as store:
            add(store)
            yield cutter, store, direct


@pytest.mark.parametrize("word", [b"INSERT", b"UPDATE", b"COMMIT\0"])
def test_a_commit_that_is_cut_off_says_that_nothing_changed(word, server):
    with cuttable(server) as (cutter, store, direct):
        cutter.word = word
        with pytest.raises(ConnectionError, match="the connection was lost, so nothing changed"):
            add(store)
        assert direct.checkout().order == 1
        assert add(store) == direct.log()[0]


def test_one_whose_confirmation_is_lost_succeeds_once(server):
    with cuttable(server) as (cutter, store, direct):
        cutter.word, cutter.delivers = b"COMMIT\0", True
        assert add(store) == direct.log()[0]
        assert (cutter.word, direct.checkout().order) == (None, 2)


def test_so_does_one_that_had_to_start_again(server):
    with cuttable(server) as (cutter, store, direct):

        def edit(g):
            if g.order == 1:
                add(direct)
                cutter.word, cutter.delivers = b"COMMIT\0", True
            return g.add_node()[0]

        assert store.update(edit, "m") == direct.log()[0]
        assert (cutter.word, direct.checkout().order) == (None, 3)


def test_if_the_server_cannot_be_asked_the_error_names_the_commit(server, monkeypatch):
    monkeypatch.setattr(postgres, "_INQUIRY", 0.3)
    with cuttable(server) as (cutter, store, direct):
        cutter.word, cutter.delivers, cutter.stays_down = b"COMMIT\0", True, True
        with pytest.raises(ConnectionError, match="may or may not") as caught:
            add(store)
        assert direct.log()[0].id in str(caught.value)


def test_a_lazy_graph_raises_while_the_connection_is_lost_and_then_goes_on(server):
    with cuttable(server) as (cutter, store, direct):
        direct.commit(Graph.from_edges([("a", "b", 2)]), "m")
        k = store.checkout(lazy=True).keyed()
        cutter.word, cutter.times = b"objects", 2  # An idle connection is replaced once.
        with pytest.raises(ConnectionError):
            k.has_edge("a", "b")
        assert k["a"]["b"] == 2


def writer(store, name, stop, results):
    """It counts in the graph's meta, so an edit that was applied twice would show."""
    done = 0

    def edit(g):
        return g.add_node()[0].with_meta({**g.meta, name: g.meta.get(name, 0) + 1})

    while not stop.is_set() or not done:
        try:
            store.update(edit, name, lazy=done % 2 == 1)
            done += 1
        except ConnectionError as error:
            assert "may or may not" not in str(error)
            time.sleep(0.05)
    results.put((name, done))


def test_eight_processes_lose_no_update_while_gc_runs_and_the_server_restarts(server):
    forking = multiprocessing.get_context("fork")
    stop, results = forking.Event(), forking.Queue()
    with Store(server.url()) as store:  # The children share it, but not its connection.
        writers = [
            forking.Process(target=writer, args=(store, x, stop, results)) for x in "abcdefgh"
        ]
        for each in writers:
            each.start()
        try:
            for mode in ["immediate", "fast"] * (10 if os.environ.get("FGRAPH_THOROUGH") else 1):
                for n in range(3):
                    store.commit(Graph.from_edges([(time.time(), n)]), "m", branch="scrap")
                    store.delete_branch("scrap")
                    assert store.gc() == 1
                    time.sleep(0.2)
                server.stop(mode), server.start()
        finally:
            stop.set()
        counts = dict(results.get(timeout=120) for _ in writers)
        assert [each.join() or each.exitcode for each in writers] == [0] * 8
        store.verify()
        g = store.checkout()
        assert g.meta == counts and g.order == sum(counts.values()) == len(store.log())
