"""Reading a table pauses the garbage collector, and must leave it as the program wants it."""

import gc

import pytest

import fgraph

TABLE = "source,target,km\na,b,1\nb,c,2\n"


@pytest.fixture(autouse=True)
def collector_restored():
    yield
    gc.enable()


@pytest.mark.parametrize("is_on", [True, False])
def test_the_collector_is_left_as_it_was(is_on):
    (gc.enable if is_on else gc.disable)()
    assert fgraph.loads(TABLE, "csv").size == 2
    assert gc.isenabled() == is_on


def test_the_collector_stays_on_when_another_thread_ends_its_pause(monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(gc, "isenabled", lambda: False)  # As it was a moment ago.
        assert fgraph.loads(TABLE, "csv").size == 2
    assert gc.isenabled()
