"""Replaying a history into a new store."""

from __future__ import annotations

import os
from collections.abc import Hashable, Iterator, Mapping
from contextlib import ExitStack
from typing import TYPE_CHECKING, Any

import click

from fgraph.cli.shell import output
from fgraph.cli.store.group import database, opened, shown, store
from fgraph.core.messages import counted, full, printable

if TYPE_CHECKING:
    from fgraph.store import Report


@store.command()
@database
@click.argument("new")
@click.option(
    "--drop-node",
    "drop_nodes",
    metavar="KEY",
    multiple=True,
    help="Take this node out of every version.",
)
@click.option(
    "--drop-field", "drop_fields", metavar="NAME", multiple=True, help="Likewise, this field."
)
@click.option("--since", metavar="DATE", help="Start from the version of that day or time.")
@click.option(
    "--keep",
    type=click.Choice(["daily", "weekly", "monthly"]),
    help="Keep only the last commit of each.",
)
@click.option("--before", metavar="DATE", help="Thin out only the commits before that day or time.")
@click.option("--by-date", is_flag=True, help="Put the commits in the order of their dates.")
@click.option(
    "--map", "map_file", metavar="FILE", help="Write each commit's old and new ID to this CSV file."
)
def rewrite(db: str, new: str, map_file: str | None, **choices: Any) -> None:
    """Replay the history of DB into the new store NEW, and leave DB as it is.

    A pull or a push between the two, or between their clones, is refused.

    \b
    Examples:
      fgraph store rewrite history.fgdb clean.fgdb --drop-node "Ada Lovelace" --drop-field phone
      fgraph store rewrite history.fgdb small.fgdb --keep monthly --before 2026-01-01
    """
    from fgraph.codecs.streams import created

    if choices["before"] and not choices["keep"]:
        raise click.UsageError("--before needs --keep")
    if map_file and os.path.abspath(map_file) == os.path.abspath(new):
        raise click.UsageError("--map needs a file of its own")
    with opened(db) as history, ExitStack() as stack:
        # It is opened first, so that a bad name is told before the work.
        write = stack.enter_context(created(output(map_file))) if map_file else None
        report = history.rewrite_with_report(new, **choices)
        if write:
            rows = (f"{old},{now or ''}\n" for old, now in report.commits.items())
            write("".join(["old,new\n", *rows]).encode())
    for line in _described(report, shown(db), shown(new)):
        click.echo(printable(line), err=map_file == "-")


def _described(report: Report, old: str, new: str) -> Iterator[str]:
    yield from _dropped("node", report.keys)
    yield from _dropped("field", report.fields)
    total, gone = len(report.commits), list(report.commits.values()).count(None)
    yield f"removed {gone:,} of {counted(total, 'commit')}"
    yield f"{old}: {_size(report.old_size)}"
    yield f"{new}: {_size(report.new_size)}"


def _dropped(noun: str, names: Mapping[Hashable, list[Hashable]]) -> Iterator[str]:
    for name, others in names.items():
        aliases = f", also called {', '.join(map(full, others))}" if others else ""
        yield f"removed the {noun} {full(name)}{aliases}"


def _size(count: int) -> str:
    return f"{count / 1e6:,.1f} MB" if count >= 1e6 else f"{count / 1e3:.0f} KB"
