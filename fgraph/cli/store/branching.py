"""Branches and tags, and the commands that move them."""

from __future__ import annotations

from typing import Any

import click

from fgraph.cli import options
from fgraph.cli.settling import Settling, settling_options
from fgraph.cli.shell import tell, tracked
from fgraph.cli.store.group import (
    EdgeKey,
    Signing,
    database,
    opened,
    report,
    shown,
    signing_options,
    store,
)
from fgraph.core.messages import printable


def _ref_command(kind: str, plural: str, example: str) -> None:
    @store.command(
        kind,
        help=f"""Create the {kind} NAME at REV (main), or with no NAME list the {plural}.

        \b
        Example:
          fgraph store {kind} history.fgdb {example}
        """,
    )
    @database
    @click.argument("name", required=False)
    @click.argument("revision", metavar="[REV]", required=False)
    @click.option("--at", metavar="REV", help="Another way to give REV.")
    @click.option("-d", "--delete", is_flag=True, help=f"Delete the {kind} instead.")
    def command(
        db: str, name: str | None, revision: str | None, at: str | None, delete: bool
    ) -> None:
        if (name is None and (delete or at)) or sum(map(bool, (revision, at, delete))) > 1:
            raise click.UsageError("give a NAME, and at most one of REV, --at and --delete")
        with opened(db) as history:
            if name is None:
                for each, head in getattr(history, plural)().items():
                    print(f"{head.id[:12]}  {printable(each)}")
            elif delete:
                getattr(history, f"delete_{kind}")(name)
            else:
                getattr(history, kind)(name, at=revision or at or "main")


_ref_command("branch", "branches", "idea")
_ref_command("tag", "tags", "v1 main~2")


@store.command()
@database
@click.argument("revision", metavar="REV")
@click.option("--into", default="main", show_default=True, help="The branch to merge into.")
@click.option("-m", "--message", help="The merge commit's message.")
@signing_options
@settling_options
@options.edge_key_option
@click.option("--result", metavar="FILE", help="Record this file, merged by hand, as the result.")
@click.option("--force", is_flag=True, help="Take a --result that is older than a branch.")
@options.from_option
@options.read_options
def merge(
    db: str,
    revision: str,
    into: str,
    message: str | None,
    signing: Signing,
    settling: Settling,
    edge_key: EdgeKey,
    result: str | None,
    force: bool,
    from_format: str | None,
    reading: dict[str, Any],
) -> None:
    """Bring the changes of REV into a branch, and print the ID of its new head.

    The flags for reading are for --result.

    \b
    Examples:
      fgraph store merge history.fgdb idea --into main
      fgraph store merge history.fgdb idea --conflicts conflicts.csv
    """
    from fgraph.store import Description, Incoming

    if result is None:
        if from_format or reading.keys() - {"limits", "select"}:
            tell("warning: the flags for reading apply only to --result")
        with opened(db) as history, settling.resolver(shown(db)) as resolve:
            how: dict[str, Any] = {"resolve": resolve, "message": message, "edge_key": edge_key}
            report(history.merge(revision, into=into, **how, **signing))
        return
    if any(settling):
        raise click.UsageError("--result leaves no conflict to settle")
    with opened(db) as history, tracked(result) as stream:
        incoming = Incoming(stream, edge_key, from_format, reading, force=force)
        description = Description.of(message, **signing)
        print(history.record_merge(incoming, revision, into, description).id)


def _replay_command(name: str, verb: str, help: str) -> None:
    @store.command(name, help=help)
    @database
    @click.argument("revision", metavar="REV")
    @click.option("--branch", default="main", show_default=True, help="The branch to commit to.")
    @click.option("-m", "--message", help="The new commit's message.")
    @signing_options
    @settling_options
    @options.edge_key_option
    def command(db: str, revision: str, signing: Signing, settling: Settling, **how: Any) -> None:
        with opened(db) as history, settling.resolver(shown(db), verb) as resolve:
            replay = getattr(history, name.replace("-", "_"))
            print(replay(revision, resolve=resolve, **how, **signing).id)


_replay_command(
    "revert",
    "reverted",
    """Undo the changes of the one commit REV with a new commit, and print its ID.

    In a conflict, theirs is how things were before REV.

    \b
    Example:
      fgraph store revert history.fgdb main~2
    """,
)
_replay_command(
    "cherry-pick",
    "picked",
    """Repeat the changes of the one commit REV with a new commit, and print its ID.

    \b
    Example:
      fgraph store cherry-pick history.fgdb idea~1
    """,
)


@store.command()
@database
@click.argument("revision", metavar="REV")
@click.option("--branch", default="main", show_default=True, help="The branch to move.")
def reset(db: str, revision: str, branch: str) -> None:
    """Move a branch to REV. The commits that it leaves stay until gc.

    \b
    Example:
      fgraph store reset history.fgdb main~2
    """
    with opened(db) as history:
        old = history.reset(revision, branch=branch)
    print(f"moved {printable(branch)}, which was at {old.id[:12]}")
