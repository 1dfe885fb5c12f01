"""The package works away from the checkout, however it was installed."""

import os
import shutil
import subprocess
import sys
import tarfile

import pytest

from fgraph.core.compiled import is_compiled
from tests.support import FIXTURES, ROOT

BUILT = shutil.ignore_patterns("__pycache__", "*.so")


def run(*command, **options):
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def compile_only_a_few(source):
    """`make compile` has built them all. These show that an sdist has what building needs."""
    with open(source / "fgraph" / "core" / "compiled.py", "a") as file:
        file.write('MODULES[:] = ["core.values.comparing", "codecs.nauty.rows"]\n')


@pytest.mark.parametrize("way", ["wheel", "git"])
def test_the_installed_command_converts_a_file(way, here, monkeypatch):
    """The wheel is compiled if this checkout is. The other way finds no compiler."""
    monkeypatch.setenv(*(("CFLAGS", "-O0") if way == "wheel" else ("CC", "false")))
    source, site = here / "source", here / "site"
    source.mkdir()
    for folder in "fgraph", "codecs":
        shutil.copytree(ROOT / folder, source / folder, symlinks=True, ignore=BUILT)
    for file in "pyproject.toml", "setup.py", "README.md", ".gitignore":
        shutil.copy(ROOT / file, source)
    if way == "wheel":
        compile_only_a_few(source)
        # The wheel is made from the sdist. The other way builds in isolation.
        run(sys.executable, "-m", "build", "--no-isolation", source)
        (package,) = (source / "dist").glob("*.whl")
        with tarfile.open(*(source / "dist").glob("*.tar.gz")) as sdist:
            packed = {name.partition("/")[2] for name in sdist.getnames()}
        declarations = [*source.glob("fgraph/**/*.pxd"), *source.glob("codecs/**/*.pxd")]
        assert {str(path.resolve().relative_to(source)) for path in declarations} <= packed
    else:
        git = ["git", "-C", source, "-c", "user.name=test", "-c", "user.email=test@example.org"]
        for arguments in ["init"], ["add", "."], ["commit", "-m", "All"]:
            run(*git, *arguments)
        package = f"git+{source.as_uri()}"
    run(sys.executable, "-m", "pip", "install", "--no-deps", "--target", site, package)
    shutil.rmtree(source)

    env = {"PYTHONPATH": str(site)}
    code = "import fgraph.codecs.plantri.planar_code as module; print(module.__file__)"
    assert run(sys.executable, "-c", code, env=env).startswith(str(site))
    assert (site / "fgraph" / "py.typed").exists()
    how = "(compiled)" if way == "wheel" and is_compiled() else "(not compiled)"
    assert how in run(site / "bin" / "fgraph", "--version", env=env)
    run(site / "bin" / "fgraph", "convert", FIXTURES / "triangulations-10.pc", "x.mpk", env=env)
    assert "233 graphs in msgpack" in run(site / "bin" / "fgraph", "check", "x.mpk", env=env)
    run(site / "bin" / "fgraph", "draw", "x.mpk", "x.html", "--select", "1", env=env)
    assert "class Viewport" in (here / "x.html").read_text("utf-8")

    if way == "wheel":
        shutil.copy(ROOT / "tests" / "user_program.py", here)
        assert run(sys.executable, "user_program.py", env=env) == "1\n"
        run(sys.executable, "-m", "mypy", "--strict", "user_program.py", env=env)
        shutil.copytree(ROOT / "tests" / "support", site / "tests" / "support")
        code = (
            "import sys, pathlib, tests.support.pages as p; p.run_page(pathlib.Path(sys.argv[1]))"
        )
        for page in (ROOT / "docs" / "tutorials").glob("*.md"):
            (here / page.stem).mkdir()
            run(sys.executable, "-c", code, page, cwd=page.stem, env=env | {"PATH": os.defpath})
