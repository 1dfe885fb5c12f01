"""The fgraph command, a thin shell over the library."""

from __future__ import annotations

import gc
import os

import click

import fgraph
from fgraph.cli import asking, comparing, drawing, querying, store
from fgraph.cli import converting as files
from fgraph.cli.shell import Shell, fill_closed_streams
from fgraph.core.compiled import is_compiled

_VERSION = f"%(prog)s, version %(version)s ({'compiled' if is_compiled() else 'not compiled'})"


@click.group(cls=Shell, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(fgraph.__version__, prog_name="fgraph", message=_VERSION)
def command() -> None:
    """Convert, inspect and version graph files. A file named - is stdin or stdout.

    \b
    Examples:
      fgraph convert triangulations.pc triangulations.msgpack
      plantri 10 | fgraph info -
    """


_OF_FILES = *files.COMMANDS, *asking.COMMANDS, querying.sql, drawing.draw, *comparing.COMMANDS
for member in *_OF_FILES, store.store:
    command.add_command(member)


def main() -> None:
    fill_closed_streams()
    # Starting a thread per core is a third of numpy's import time, and the command uses none.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Once glibc has freed a block this large, it keeps a batch's arrays for the next batch
    # instead of handing them back to the system each time. The block is never touched.
    bytes(1 << 24)
    # Modules and graphs are many objects that stay, and each search for cycles walks them all.
    gc.set_threshold(200_000, 20, 20)
    try:
        command(prog_name="fgraph")
    finally:
        gc.freeze()  # Nor is there any need for the search at exit.
