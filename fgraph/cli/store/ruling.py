"""The rules of a branch."""

from __future__ import annotations

import click

from fgraph.cli.shell import tracked
from fgraph.cli.store.group import Signing, database, opened, signing_options, store


@store.command()
@database
@click.argument("file", required=False)
@click.option("--branch", default="main", show_default=True, help="Whose rules they are.")
@click.option("-m", "--message", help="The message of the commit that sets them.")
@signing_options
def rules(db: str, file: str | None, branch: str, message: str | None, signing: Signing) -> None:
    """Print the rules of a branch, or commit those in the TOML file FILE and print the ID.

    An empty FILE removes them. DB is created if it is missing.

    \b
    Example:
      printf 'acyclic = true\\n[edges.km]\\nminimum = 0' | fgraph store rules history.fgdb -
    """
    from fgraph.rules import as_toml, read_rules

    if file is None:
        if message or any(signing.values()):
            raise click.UsageError("give the FILE of rules that is to be committed")
        with opened(db) as history:
            print(as_toml(history.rules(branch)), end="")
        return
    with tracked(file) as stream:
        given = read_rules(stream)
    with opened(db, create=True) as history:
        print(history.set_rules(given.plain, message, branch=branch, **signing).id)
