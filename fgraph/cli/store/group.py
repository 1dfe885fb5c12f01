"""The group of commands, and what they all have."""

from __future__ import annotations

from typing import TYPE_CHECKING, TypedDict

import click

import fgraph
from fgraph.cli import options
from fgraph.cli.shell import tell

if TYPE_CHECKING:
    from fgraph.store import Workspace

EdgeKey = tuple[str, ...] | None
database = click.argument("db")


class Signing(TypedDict):
    author: str | None
    date: str | None
    skip_rules: bool


signing_options = options.bundled(
    "signing",
    [
        click.Option(
            ["--author"],
            metavar="'NAME <MAIL>'",
            help="Whose commit it is, if not FGRAPH_AUTHOR's, git's user's or yours.",
        ),
        click.Option(
            ["--date"], help="Backdate the commit, as in 2026-03-01 or 2026-03-01T14:30Z."
        ),
        click.Option(
            ["--skip-rules"],
            is_flag=True,
            help="Let it through, though it breaks the branch's rules.",
        ),
    ],
    Signing,
)


def opened(db: str, *, create: bool = False) -> Workspace:
    from fgraph.store import Workspace

    return Workspace(db, create=create)


def shown(db: str) -> str:
    """Without its password."""
    from fgraph.store import Location

    return Location.of(db).name


@click.group()
def store() -> None:
    """Keep every version of a graph in DB, which is one file or a postgresql:// URL.

    A revision (REV) is a branch, a tag or the start of a commit's ID. REV~2 is two commits
    before it, and REV@2026-03-01 is how it stood at the end of that day.
    """


def report(result: fgraph.MergeResult) -> None:
    """Print a merge's head, and say which rule was used if that mattered."""
    print(result.commit.id)
    outcomes = {
        "content": "one edge, since imports are merged by content",
        "id": "two edges, since a history with no import is merged by ID",
    }
    if result.rule:
        tell(f"note: an edge that both sides added is now {outcomes[result.rule]}")
