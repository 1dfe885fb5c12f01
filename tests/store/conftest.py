import pytest

from fgraph import Graph, Store


@pytest.fixture
def store(here):
    """A store whose branches main and idea both hold a path of three nodes."""
    with Store("s.fgdb") as store:
        edges = [("a", "b", {"km": 1, "toll": 0}), ("b", "c", 2)]
        store.commit(Graph.from_edges(edges, nodes={"a": {"x": 0, "y": 0}}), "Start")
        store.branch("idea")
        yield store
