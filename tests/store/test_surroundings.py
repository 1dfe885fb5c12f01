"""A store under another Python, another user's rights, and other people's settings."""

import fcntl
import os
import pickle
import re
import shutil
import subprocess
import tempfile
from contextlib import contextmanager
from pathlib import Path

import pytest

from fgraph import FGraphError, InvalidError, Store
from fgraph.store.databases import locks
from tests.support import ROOT
from tests.support.programs import command, program

pytestmark = pytest.mark.as_named
NOBODY = 65534


def add(store, key):
    return store.update(lambda g: g.keyed().add_node(key), key)


def test_a_python_that_was_built_on_an_old_glibc_takes_the_second_locks(here, monkeypatch):
    for name in [name for name in dir(fcntl) if name.startswith("F_OFD_")]:
        monkeypatch.delattr(fcntl, name)
    with Store("s.fgdb") as store:
        add(store, "a")
    with open("s.fgdb", "rb") as file:
        assert locks._lock(file.fileno(), "F_RDLCK", (0, 1)) == (os.uname().sysname == "Linux")


def test_the_source_names_no_constant_that_a_system_may_lack():
    everywhere = {f"os.{name}" for name in ("O_RDONLY", "O_WRONLY", "O_RDWR", "SEEK_SET", "W_OK")}
    sources = [*ROOT.glob("fgraph/**/*.py"), *ROOT.glob("codecs/**/*.py")]
    pattern = r"\b(?:os|fcntl|resource|mmap|socket|select)\.[A-Z][A-Z_]+\b"
    named = {name for path in sources for name in re.findall(pattern, path.read_text())}
    assert named and named <= everywhere


@pytest.fixture
def public():
    """A folder that anybody can enter. Those of pytest are private."""
    folder = Path(tempfile.mkdtemp())
    folder.chmod(0o755)
    yield folder
    folder.chmod(0o755)
    shutil.rmtree(folder)


@contextmanager
def reader(path):
    """Give a function that asks for the log of one `Store`, held by a user who may not write."""
    if os.getuid():
        pytest.skip("it takes root to act as another user")
    (asked, ask), (answered, answer) = os.pipe(), os.pipe()
    if not (child := os.fork()):
        try:
            os.close(ask), os.setgid(NOBODY), os.setuid(NOBODY)
            store = Store(path, create=False)
            while os.read(asked, 1):
                os.write(answer, pickle.dumps([commit.message for commit in store.log()]))
        finally:
            os._exit(0)
    os.close(answer)
    try:
        yield lambda: os.write(ask, b"?") and pickle.loads(os.read(answered, 9999))
    finally:
        for descriptor in ask, asked, answered:
            os.close(descriptor)
        os.waitpid(child, 0)


def test_a_user_who_may_not_write_sees_later_commits(public):
    path = public / "s.fgdb"
    with Store(path) as store:
        add(store, "a")
    with reader(path) as log:
        assert log() == ["a"]
        with Store(path) as store:
            add(store, "b")
        assert log() == ["b", "a"]
        with Store(path) as store:
            for key in "cd":
                add(store, key)
                assert log()[0] == key
        assert log() == list("dcba")


@pytest.mark.parametrize("sides", [["-wal"], ["-wal", "-shm"]])
def test_a_copy_with_its_log_opens_in_a_folder_that_cannot_be_written(sides, store, public):
    add(store, "only in the log")
    for ending in "", *sides:
        shutil.copy(f"s.fgdb{ending}", public)
    with reader(public / "s.fgdb") as log:
        assert log() == ["only in the log", "Start"]
    assert len(os.listdir(public)) == 1 + len(sides)


@pytest.mark.parametrize(
    "place",
    [
        "dbname=x password=s3cret",
        "host=db user=ada password='s3cret and more'",
        " postgresql://ada:s3cret@/x?host=/nowhere",
        "jdbc:postgresql://db/x?user=ada&password=s3cret",
        "postgresql://ada@/x?host=/nowhere&scram_client_key=s3cret",
        "postgresql://ada@/x?host=/nowhere&sslpassword=s3cret",
        "mysql://ada:s3cret@db/x",
    ],
)
def test_a_secret_gets_into_no_message_and_no_file_name(place, here):
    with pytest.raises(FGraphError) as caught:
        Store(place)
    assert "s3cret" not in str(caught.value)
    assert "s3cret" not in command(f'store log "{place}"', status=1).stderr
    assert "s3cret" not in command(f'info "{place}"', status=1).stderr
    assert os.listdir() == []


def test_a_file_may_have_an_equals_sign_in_its_name(here):
    Path("host=a").mkdir()
    for name in "year=2026.fgdb", "host=a/s.fgdb", "./dbname=x":
        Store(name).close()
        assert Path(name).is_file()
    with pytest.raises(InvalidError, match=r"must start with \./"):
        Store("dbname=y")


@pytest.mark.parametrize("place", ["an included file", "XDG_CONFIG_HOME"])
def test_the_author_is_whom_git_would_name(place, store, here, monkeypatch):
    for name in "FGRAPH_AUTHOR", "GIT_CONFIG_GLOBAL":
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setenv("HOME", str(here))
    monkeypatch.setenv("XDG_CONFIG_HOME", str(here / "settings"))
    Path("settings/git").mkdir(parents=True)
    Path(".gitconfig").write_text("[include]\n\tpath = me\n")
    user = "me" if place == "an included file" else "settings/git/config"
    Path(user).write_text("[user]\n\tname = Zoë B\n\temail = z@b\n")
    ident = subprocess.check_output([program("git"), "var", "GIT_AUTHOR_IDENT"], text=True)
    assert ident.startswith(f"{add(store, 'x').author} ") and "Zoë" in ident

    if place == "XDG_CONFIG_HOME":
        monkeypatch.setenv("PATH", str(here))  # There is no git there.
        assert add(store, "y").author == "Zoë B <z@b>"
