"""Looking after a store."""

from __future__ import annotations

import click

from fgraph.cli.store.group import database, opened, shown, store
from fgraph.core.messages import counted, printable


@store.command()
@database
def verify(db: str) -> None:
    """Check every object and commit against its hash.

    \b
    Example:
      fgraph store verify history.fgdb
    """
    with opened(db) as history:
        history.verify()
    print(f"{printable(shown(db))}: ok")


@store.command()
@database
@click.argument("target", metavar="OUT")
def backup(db: str, target: str) -> None:
    """Copy the store to OUT, even while it is in use. OUT may be an earlier backup.

    \b
    Example:
      fgraph store backup history.fgdb monday.fgdb
    """
    with opened(db) as history:
        history.backup(target)


@store.command()
@database
def gc(db: str) -> None:
    """Remove the commits that no branch or tag leads to, and shrink the file.

    \b
    Example:
      fgraph store gc history.fgdb
    """
    with opened(db) as history:
        print(f"removed {counted(history.gc(), 'commit')}")
