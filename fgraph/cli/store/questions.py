"""Questions about history."""

from __future__ import annotations

import json
from typing import Any

import click

import fgraph
from fgraph.cli import jsonform, options
from fgraph.cli.comparing import Showing, showing_options
from fgraph.cli.drawing import deliver, looks_options, wants_page
from fgraph.cli.store.group import EdgeKey, database, opened, store
from fgraph.core.messages import full, printable


@store.command()
@database
@click.argument("revision", metavar="[REV]", default="main")
@click.option("-n", "--limit", type=click.IntRange(min=0), metavar="N", help="Show at most N.")
@click.option("--key", help="Show only the commits that touched this node or its edges.")
@click.option("--follow", is_flag=True, help="Go on through the commits that renamed --key.")
@options.json_option
def log(
    db: str, revision: str, limit: int | None, key: str | None, follow: bool, as_json: bool
) -> None:
    """List the commits that lead to REV, newest first. Those of others end with their author.

    \b
    Example:
      fgraph store log history.fgdb -n 10 --key Paris
    """
    from fgraph.store import default_author

    if follow and key is None:
        raise click.UsageError("--follow needs --key")
    with opened(db) as history:
        commits = history.log(revision, limit=limit, key=key, follow=follow)
        if key and not commits and _number(key) is not None:
            commits = history.log(revision, limit=limit, key=_number(key), follow=follow)
    if as_json:
        print(json.dumps(list(map(jsonform.commit, commits))))
        return
    own = None, default_author()
    for each in commits:
        author = "" if each.author in own else f"  ({each.author})"
        print(f"{_heading(each)}  {printable(each.message + author)}")


@store.command()
@database
@click.argument("key")
@click.argument("revision", metavar="[REV]", default="main")
@options.json_option
def blame(db: str, key: str, revision: str, as_json: bool) -> None:
    """Show who last changed the node KEY, and each of its edges.

    \b
    Example:
      fgraph store blame history.fgdb Paris
    """
    with opened(db) as history:
        head = history.log(revision, limit=1)[0]
        g = history.checkout(head, lazy=True)
        name = _number(key) if not g.has_key(key) and g.has_key(_number(key)) else key
        blamed = history.blame(name, head)
        if as_json:
            rows = [
                {**jsonform.part(g, id), "commit": jsonform.commit(x)} for id, x in blamed.items()
            ]
            print(json.dumps(rows))
            return
        width = max(len(each.author or "-") for each in blamed.values())
        for id, each in blamed.items():
            print(printable(f"{_heading(each)}  {each.author or '-':{width}}  {_described(g, id)}"))


def _number(key: str) -> int | None:
    return int(key) if key.removeprefix("-").isdecimal() else None


def _heading(commit: fgraph.Commit) -> str:
    return f"{commit.id[:12]}  {commit.time.astimezone():%Y-%m-%d %H:%M}"


def _described(g: fgraph.Graph[Any, Any], id: fgraph.Node | fgraph.Edge) -> str:
    def name(node: fgraph.Node) -> str:
        return full(node if g.key(node) is None else g.key(node))

    label = "" if g.label(id) is None else f": {full(g.label(id))}"
    if isinstance(id, fgraph.Node):
        return f"node {name(id)}{label}"
    joint = "->" if g.label(g.inverse(id)) is fgraph.INVERSE else "--"
    return f"edge {name(g.source(id))} {joint} {name(g.target(id))}{label}"


@store.command()
@database
@click.argument("old", metavar="[OLD]", default="main~1")
@click.argument("new", metavar="[NEW]", default="main")
@showing_options
@options.edge_key_option
def diff(db: str, old: str, new: str, showing: Showing, edge_key: EdgeKey) -> None:
    """Show what changed from revision OLD (main~1) to NEW (main).

    \b
    Example:
      fgraph store diff history.fgdb v1 main
    """
    with opened(db) as history:
        showing.show(history.diff(old, new, edge_key=edge_key), lambda: history.checkout(old))


@store.command()
@database
@click.argument("target", metavar="OUT")
@click.argument("revision", metavar="[REV]", required=False)
@click.option(
    "-n",
    "--limit",
    type=click.IntRange(min=1),
    default=100,
    metavar="N",
    help="Show the newest N commits. Default: 100.",
)
@looks_options
def draw(db: str, target: str, revision: str | None, limit: int, looks: dict[str, Any]) -> None:
    """Draw the history as a page, or one version as a picture.

    OUT.html has the commits of all branches, or those that lead to REV, each with its change.
    OUT.svg has the graph at REV (main). With --around, only that part of it is read.

    \b
    Examples:
      fgraph store draw history.fgdb history.html --limit 20
      fgraph store draw history.fgdb paris.svg v1 --around Paris --hops 2
    """
    from fgraph.drawing import Looks, of_graphs

    as_page = wants_page(target, default=True)
    with opened(db) as history:
        if as_page:
            drawing = history.drawing(revision, limit, Looks(**looks))
        else:
            version = history.checkout(revision or "main", lazy=True)
            drawing = of_graphs([(1, version)], Looks(**looks, may_embed=True), as_page=False)
    deliver(drawing, target)
