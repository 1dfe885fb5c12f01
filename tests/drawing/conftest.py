import sys

import pytest

from tests.support.browser import Visit, chromium


@pytest.fixture(params=["with Graphviz", "without"])
def either_way(request, monkeypatch):
    if request.param == "without":
        monkeypatch.setitem(sys.modules, "pygraphviz", None)


@pytest.fixture(scope="module")
def browser():
    with chromium() as running:
        yield running


@pytest.fixture
def visit(browser, here):
    """Opens a file. No page may log, throw or fetch anything."""
    visits = []

    def opened(name, *more, **options):
        visits.append(Visit(browser, here / name, *more, **options))
        return visits[-1]

    yield opened
    for each in visits:
        each.page.close()
        assert not each.complaints
