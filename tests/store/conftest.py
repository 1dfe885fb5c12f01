"""Each test here runs twice, and the second time every store that it names is in PostgreSQL.

A test that is about the file itself, or names its databases itself, is marked `as_named`.
"""

import hashlib
import os
from dataclasses import replace

import pytest

from fgraph import Graph, Store
from fgraph.store import Location
from tests.support.postgres import Server


def pytest_generate_tests(metafunc):
    if not metafunc.definition.get_closest_marker("as_named"):
        metafunc.parametrize("database", ["sqlite", "postgres"], indirect=True)


@pytest.fixture(scope="session")
def server():
    server = Server()
    yield server
    server.remove()


@pytest.fixture(autouse=True)
def database(request, monkeypatch):
    kind = getattr(request, "param", "sqlite")
    if kind == "postgres":
        server, parse = request.getfixturevalue("server"), Location.of

        def on_server(place):
            name = parse(place).name
            store = hashlib.sha1(os.fsencode(os.path.abspath(name))).hexdigest()
            return replace(parse(server.url(store)), name=name)

        monkeypatch.setattr(Location, "of", on_server)
    return kind


@pytest.fixture
def store(here, database):
    """A store whose branches main and idea both hold a path of three nodes."""
    with Store("s.fgdb") as store:
        edges = [("a", "b", {"km": 1, "toll": 0}), ("b", "c", 2)]
        store.commit(Graph.from_edges(edges, nodes={"a": {"x": 0, "y": 0}}), "Start")
        store.branch("idea")
        yield store
