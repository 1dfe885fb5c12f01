"""The examples in docstrings, the README and the docs run, and print what they show."""

import doctest
import os
import pkgutil
import re
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import click
import pytest

import fgraph
from fgraph.cli import command
from tests.support import FIXTURES, ROOT
from tests.support.programs import PLANTRI_FOLDER

MODULES = ["fgraph", *(m.name for m in pkgutil.walk_packages(fgraph.__path__, "fgraph."))]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
BLOCK = re.compile(r"^```(pycon|console|python|csv)(?: title=(\S+))?\n(.*?)^```", re.M | re.S)
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


@pytest.mark.parametrize(
    "name", [m for m in MODULES if doctest.DocTestFinder().find(import_module(m))]
)
def test_docstrings(name, here):
    assert doctest.testmod(import_module(name), optionflags=FLAGS).failed == 0


@pytest.mark.parametrize(
    "page", [p for p in PAGES if BLOCK.search(p.read_text())], ids=lambda p: p.name
)
def test_pages(page, here):
    (here / "fixtures").symlink_to(FIXTURES)
    path = os.pathsep.join([str(Path(sys.executable).parent), str(PLANTRI_FOLDER), os.defpath])
    names = {"__name__": "__main__"}
    for kind, title, text in BLOCK.findall(page.read_text()):
        if title:
            (here / title).write_text(text)
        elif kind == "python":
            exec(text, names)
        elif kind == "pycon":
            test = doctest.DocTestParser().get_doctest(text, names, page.name, str(page), 0)
            assert doctest.DocTestRunner(optionflags=FLAGS).run(test, clear_globs=False).failed == 0
            names = test.globs
        elif kind == "console":
            for line, shown in re.findall(r"^\$ (.*\n)((?:(?!\$ ).*\n)*)", text, re.M):
                pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
                done = subprocess.run(["bash", "-c", line], env={"PATH": path}, text=True, **pipes)
                assert doctest.OutputChecker().check_output(shown, done.stdout, FLAGS), (
                    line,
                    done.stdout,
                )
                assert done.returncode == 0 or "fgraph: " in shown, line


@pytest.mark.parametrize("page", PAGES, ids=lambda p: p.name)
def test_links_lead_somewhere(page):
    links = re.findall(r"\]\((?!http|#)([^)#]+)", BLOCK.sub("", page.read_text()))
    assert [link for link in links if not (page.parent / link).exists()] == []


def commands(group=command, prefix="fgraph"):
    for name, member in group.commands.items():
        if isinstance(member, click.Group):
            yield from commands(member, f"{prefix} {name}")
        else:
            yield f"{prefix} {name}", member


@pytest.mark.parametrize(("name", "member"), list(commands()))
def test_every_command_and_flag_is_documented(name, member):
    manual = (ROOT / "docs" / "command.md").read_text()
    flags = [param.opts[-1] for param in member.params if isinstance(param, click.Option)]
    assert [word for word in [name, *flags] if word not in manual] == []
    assert name in member.help.partition("Example")[2]
