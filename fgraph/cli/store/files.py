"""From files to a store, and back."""

from __future__ import annotations

import os
from typing import Any

import click

from fgraph.cli import options
from fgraph.cli.comparing import Compared, Showing, showing_options
from fgraph.cli.settling import Settling, settling_options
from fgraph.cli.shell import output, tell, tracked
from fgraph.cli.store.group import EdgeKey, Signing, database, opened, shown, signing_options, store


@store.command()
@database
@click.argument("file")
@click.option("-m", "--message", required=True, help="What changed, and why.")
@click.option("--branch", default="main", show_default=True, help="The branch to commit to.")
@signing_options
@options.edge_key_option
@options.rename_options
@click.option(
    "--merge", "merging", is_flag=True, help="Keep what was committed since FILE was checked out."
)
@click.option("--force", is_flag=True, help="Undo what was committed since FILE was checked out.")
@settling_options
@options.from_option
@options.read_options
def commit(
    db: str,
    file: str,
    message: str,
    branch: str,
    signing: Signing,
    edge_key: EdgeKey,
    renames: dict[str, str],
    merging: bool,
    force: bool,
    settling: Settling,
    from_format: str | None,
    reading: dict[str, Any],
) -> None:
    """Make the graph in FILE a branch's newest version, and print the commit's ID.

    Nodes are matched by key, so only what changed is stored. The edge key and the flags for
    reading a table are remembered. DB is created if it is missing.

    \b
    Example:
      fgraph store commit history.fgdb roads.csv -m "Close the bridge"
    """
    from fgraph.store import Description, Incoming

    description = Description.of(message, **signing)
    if merging and force:
        raise click.UsageError("give --merge or --force, not both")
    if any(settling) and not merging:
        raise click.UsageError("there are conflicts to settle only with --merge")
    with tracked(file) as stream:
        incoming = Incoming(
            stream,
            edge_key,
            from_format,
            reading,
            force=force,
            chose_branch=options.was_given("branch"),
            renames=renames,
        )
        if not _exists(db):
            incoming.read(None)  # A bad file is to leave no store behind.
        sides = f"ours is {branch}, and theirs is {file}"
        resolver = settling.resolver(shown(db), "committed", sides)
        with opened(db, create=True) as history, resolver as resolve:
            branches = history.branches()
            if merging:
                print(history.merge_file(incoming, description, branch, resolve).id)
            else:
                print(history.commit_file(incoming, description, branch).id)
    if branches and branch not in branches:
        tell(f"warning: {branch} is a new branch that shares no history with the others")


@store.command()
@database
@click.argument("file")
@click.option("--branch", default="main", show_default=True, help="The branch to compare with.")
@showing_options
@options.edge_key_option
@options.rename_options
@options.from_option
@options.read_options
def status(
    db: str,
    file: str,
    branch: str,
    showing: Showing,
    edge_key: EdgeKey,
    renames: dict[str, str],
    from_format: str | None,
    reading: dict[str, Any],
) -> None:
    """Show what committing FILE would change.

    \b
    Example:
      fgraph store status history.fgdb roads.csv
    """
    from fgraph.store import Incoming

    with opened(db) as history, tracked(file) as stream:
        incoming = Incoming(
            stream,
            edge_key,
            from_format,
            reading,
            chose_branch=options.was_given("branch"),
            renames=renames,
        )
        head, change = history.status(incoming, branch)
        formats = [history.format_of(branch)]
    showing.show(change, lambda: Compared(head, (branch, os.path.basename(file)), formats))


@store.command()
@database
@click.argument("revision", metavar="REV")
@click.argument("target", metavar="OUT")
@click.option("--nodes", metavar="FILE", help="Write a table's node table here.")
@options.to_option
@options.write_options
def checkout(
    db: str,
    revision: str,
    target: str,
    nodes: str | None,
    to_format: str | None,
    writing: dict[str, Any],
) -> None:
    """Write a version to OUT. A table comes out as it went in.

    The hidden file .OUT.fgraph notes where the branches stood, for a later commit of OUT. If OUT
    has changes that are not in the store, it is kept as OUT.kept-1.

    \b
    Example:
      fgraph store checkout history.fgdb main~2 old.graphml
    """
    from fgraph.codecs import registry
    from fgraph.codecs.streams import Settings, is_same_file

    format = registry.named(options.output_format(target, to_format))
    for name, path in ("OUT", target), ("--nodes", nodes):
        if path and os.path.exists(db) and is_same_file(db, path):
            raise click.UsageError(f"{name} is the store itself")
    if nodes and is_same_file(nodes, target):
        raise click.UsageError("OUT and --nodes are one file")
    with opened(db) as history:
        table = None if nodes is None else output(nodes)
        history.write(revision, output(target), format, Settings(**writing), table)


def _exists(db: str) -> bool:
    from fgraph.store import Location

    if not Location.of(db).is_url:
        return os.path.exists(db)
    try:
        opened(db).close()
    except FileNotFoundError:
        return False
    return True
