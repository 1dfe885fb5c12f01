"""networkx's own tests through our backend: python -m tests.support.networkx_suite [quick]

This module is also the pytest plugin of that run. A test that is listed as known must fail.
"""

import os
import re
import subprocess
import sys
import tomllib
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest

from tests.support import ROOT

QUICK = [
    "shortest_paths",
    "traversal",
    "components",
    "operators",
    "link_analysis",
    "tests.test_dag",
]
KNOWN = tomllib.loads(Path(__file__).with_name("networkx_failures.toml").read_text())


def pytest_configure():
    """Only the call that a test makes is converted, as only a user's call would be.

    networkx would also convert for every call within it, and run some twice, which takes hours.
    """
    from networkx.utils.backends import _dispatchable

    convert_and_call, depth = _dispatchable._convert_and_call_for_tests, 0

    def outermost(function, backend, args, kwargs, **options):
        nonlocal depth
        if depth:
            return function.orig_func(*args, **kwargs)
        depth += 1
        try:
            return convert_and_call(function, backend, args, kwargs, **options)
        finally:
            depth -= 1

    _dispatchable._convert_and_call_for_tests = outermost


def pytest_collection_modifyitems(items):
    for item in items:
        test = f"{item.path.name}::{item.nodeid.partition('::')[2]}"
        for group in KNOWN["group"]:
            if any(re.fullmatch(pattern, test) for pattern in group["tests"]):
                item.add_marker(pytest.mark.xfail(reason=group["reason"], strict=True))


if __name__ == "__main__":
    is_quick = sys.argv[1:2] == ["quick"]
    parts = [f"networkx.algorithms.{name}" for name in QUICK] if is_quick else ["networkx"]
    command = [sys.executable, "-m", "pytest", "-q", "-n", "auto", "--dist", "worksteal"]
    command += ["-p", "tests.support.networkx_suite", "-p", "no:cacheprovider", "--tb=line"]
    env = os.environ | {"NETWORKX_TEST_BACKEND": "fgraph", "PYTHONPATH": str(ROOT)}
    with TemporaryDirectory() as folder:
        sys.exit(subprocess.run([*command, "--pyargs", *parts], cwd=folder, env=env).returncode)
