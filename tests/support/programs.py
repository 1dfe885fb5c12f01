"""Running plantri, nauty and the fgraph command."""

import os
import shlex
import shutil
import subprocess
import sys
import sysconfig
from functools import cache
from pathlib import Path

import pytest
from click.testing import CliRunner

from fgraph import cli

FGRAPH = [sys.executable, "-m", "fgraph"]
PLANTRI_FOLDER = Path(sysconfig.get_path("platlib"), "sage_wheels", "bin")
_APART = {"mix_stderr": False} if hasattr(CliRunner(), "mix_stderr") else {}  # Before click 8.2.


def missing(name):
    (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{name} is not installed")


def program(name):
    return shutil.which(name) or shutil.which(name, path=PLANTRI_FOLDER) or missing(name)


@cache
def run(command, stdin=b""):
    """What another program prints."""
    name, *arguments = command.split()
    done = subprocess.run([program(name), *arguments], input=stdin, capture_output=True)
    assert done.returncode == 0, done.stderr
    return done.stdout


def fgraph(*arguments, stdin=b"", status=0, **options):
    """Run our command, and check its exit status."""
    done = subprocess.run(
        [*FGRAPH, *map(str, arguments)], input=stdin, capture_output=True, timeout=120, **options
    )
    assert done.returncode == status, done.stderr
    assert b"Traceback" not in done.stderr
    return done


def command(line, stdin="", status=0):
    """Run our command in this process, which is much quicker. Gives its stdout and stderr.

    With a `status` of None, it may succeed or be refused.
    """
    result = CliRunner(**_APART).invoke(
        cli.command, shlex.split(line), stdin, catch_exceptions=False
    )
    assert result.exit_code in ((0, 1) if status is None else (status,)), result.stderr
    return result


def failure(*arguments, **options):
    """The one line with which our command refuses bad input."""
    (line,) = fgraph(*arguments, status=1, **options).stderr.decode().splitlines()
    return line
