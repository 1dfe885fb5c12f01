"""Running the examples of a page of the docs, in the current folder."""

import doctest
import os
import re
import subprocess
import sys
from pathlib import Path

from tests.support import FIXTURES
from tests.support.programs import PLANTRI_FOLDER

BLOCK = re.compile(r"^```(pycon|console|python|csv|toml)(?: title=(\S+))?\n(.*?)^```", re.M | re.S)
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def definitions(page):
    """Return what the Python blocks of a page define."""
    names = {"__name__": "__main__"}
    for kind, _, text in BLOCK.findall(page.read_text("utf-8")):
        if kind == "python":
            exec(text, names)
    return names


def run_page(page):
    Path("fixtures").symlink_to(FIXTURES)
    folders = [Path(sys.executable).parent, PLANTRI_FOLDER, os.environ["PATH"]]
    env = os.environ | {"PATH": os.pathsep.join(map(str, folders))}
    names = {"__name__": "__main__"}
    for kind, title, text in BLOCK.findall(page.read_text()):
        if title:
            Path(title).write_text(text)
        elif kind == "python":
            exec(text, names)
        elif kind == "pycon":
            test = doctest.DocTestParser().get_doctest(text, names, page.name, str(page), 0)
            assert doctest.DocTestRunner(optionflags=FLAGS).run(test, clear_globs=False).failed == 0
            names = test.globs
        elif kind == "console":
            for line, shown in re.findall(r"^\$ (.*\n)((?:(?!\$ ).*\n)*)", text, re.M):
                pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
                done = subprocess.run(["bash", "-c", line], env=env, text=True, **pipes)
                assert doctest.OutputChecker().check_output(shown, done.stdout, FLAGS), done.stdout
                assert done.returncode == 0 or "fgraph: " in shown, line
