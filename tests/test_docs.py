"""The examples in docstrings, the README and the docs run, and print what they show."""

import doctest
import pkgutil
import re
from importlib import import_module

import click
import pytest

import fgraph
from tests.support import ROOT
from tests.support.pages import BLOCK, FLAGS, run_page
from tests.support.surface import commands

MODULES = ["fgraph", *(m.name for m in pkgutil.walk_packages(fgraph.__path__, "fgraph."))]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


@pytest.mark.parametrize(
    "name", [m for m in MODULES if doctest.DocTestFinder().find(import_module(m))]
)
def test_docstrings(name, here):
    assert doctest.testmod(import_module(name), optionflags=FLAGS).failed == 0


@pytest.mark.parametrize(
    "page", [p for p in PAGES if BLOCK.search(p.read_text())], ids=lambda p: p.name
)
def test_pages(page, here):
    run_page(page)


@pytest.mark.parametrize("page", PAGES, ids=lambda p: p.name)
def test_links_lead_somewhere(page):
    links = re.findall(r"\]\((?!http|#)([^)#]+)", BLOCK.sub("", page.read_text()))
    assert [link for link in links if not (page.parent / link).exists()] == []


@pytest.mark.parametrize(("name", "member"), list(commands()))
def test_every_command_and_flag_is_documented(name, member):
    manual = (ROOT / "docs" / "command.md").read_text()
    code = " ".join(re.findall(r"`[^`\n]+`", BLOCK.sub("", manual)))
    flags = [param.opts[-1] for param in member.params if isinstance(param, click.Option)]
    assert [word for word in [name, *flags] if not has_word(code, word)] == []
    assert has_word(member.help.partition("Example")[2], name)


def has_word(text, word):
    """`--to` is not in `--to-nodes`, nor `fgraph store pull` in `fgraph store pulls`."""
    return re.search(rf"(?<![\w-]){re.escape(word)}(?![\w-])", text)
