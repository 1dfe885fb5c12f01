"""Canonical forms from nauty's program labelg, which takes a whole batch through a pipe.

On small graphs that is several times quicker than a call from Python for each.
"""

from __future__ import annotations

import os
import shutil
import subprocess
import sysconfig
from functools import cache

from fgraph.codecs.kit import Batch
from fgraph.codecs.nauty import digraph6, graph6
from fgraph.codecs.streams import Settings
from fgraph.core.messages import FGraphError, brief


@cache
def program() -> str | None:
    """Find labelg under its name in Debian, its own, or in the wheel passagemath-nauty."""
    wheel = os.path.join(sysconfig.get_path("platlib"), "sage_wheels", "bin", "labelg")
    return next(filter(None, map(shutil.which, ["nauty-labelg", "labelg", wheel])), None)


def canonical_lines(batch: Batch) -> list[bytes]:
    """Return a canonical line for each of some simple graphs, whose edges are all or none arcs."""
    lines = (digraph6 if batch.has_arcs else graph6).encode(batch, Settings())
    done = subprocess.run([str(program()), "-q"], input=lines, capture_output=True)
    forms: list[bytes] = done.stdout.split()
    if done.returncode or len(forms) != len(batch):
        said = brief(done.stderr.decode(errors="replace").strip())
        raise FGraphError(f"{program()} failed with status {done.returncode}: {said}")
    return forms
