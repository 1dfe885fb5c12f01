"""Exchanging commits with other stores."""

from __future__ import annotations

from typing import Any

import click

import fgraph
from fgraph.cli import options
from fgraph.cli.settling import Settling, settling_options
from fgraph.cli.shell import fail
from fgraph.cli.store.group import Signing, database, opened, report, shown, signing_options, store
from fgraph.core.messages import printable

remote_argument = click.argument("remote", required=False)


@store.command()
@click.argument("source")
@database
def clone(source: str, db: str) -> None:
    """Make the new store DB, with all the branches and tags of SOURCE, which is its origin.

    \b
    Example:
      fgraph store clone postgresql://db.example.org/maps?store=roads roads.fgdb
    """
    fgraph.Store.clone(source, db).close()


@store.command()
@database
@remote_argument
def origin(db: str, remote: str | None) -> None:
    """Print the store that fetch, pull and push use by default, or make that REMOTE.

    \b
    Example:
      fgraph store origin roads.fgdb /shared/roads.fgdb
    """
    with opened(db) as history:
        if remote is not None:
            history.origin = remote
        elif name := history.origin:
            print(printable(name))
        else:
            fail(f"{shown(db)} has no origin")


@store.command()
@database
@remote_argument
def fetch(db: str, remote: str | None) -> None:
    """Take in the commits of REMOTE (the origin), move no branch, and list its heads.

    \b
    Example:
      fgraph store fetch roads.fgdb && fgraph store diff roads.fgdb main origin/main
    """
    with opened(db) as history:
        for name, head in history.fetch(remote).items():
            print(f"{head.id[:12]}  {printable(name)}")


@store.command()
@database
@remote_argument
@click.option("--branch", default="main", show_default=True, help="The branch, in both stores.")
@click.option("-m", "--message", help="The merge commit's message.")
@signing_options
@settling_options
@options.edge_key_option
def pull(db: str, remote: str | None, signing: Signing, settling: Settling, **how: Any) -> None:
    """Fetch from REMOTE (the origin), merge its branch into yours, and print the new head's ID.

    \b
    Example:
      fgraph store pull roads.fgdb
    """
    with opened(db) as history, settling.resolver(shown(db)) as resolve:
        report(history.pull(remote, resolve=resolve, **how, **signing))


@store.command()
@database
@remote_argument
@click.option("--branch", default="main", show_default=True, help="The branch, in both stores.")
@click.option("--skip-rules", is_flag=True, help="Push, though that breaks the rules there.")
def push(db: str, remote: str | None, branch: str, skip_rules: bool) -> None:
    """Move the branch of REMOTE (the origin) forward to yours, and print the ID of its head.

    \b
    Example:
      fgraph store push roads.fgdb
    """
    with opened(db) as history:
        print(history.push(remote, branch=branch, skip_rules=skip_rules).id)
