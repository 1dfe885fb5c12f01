"""Questions about history."""

from __future__ import annotations

import json
import textwrap
from itertools import product
from typing import TYPE_CHECKING, Any

import click

import fgraph
from fgraph.cli import jsonform, options
from fgraph.cli.comparing import Compared, Showing, described_counts, showing_options
from fgraph.cli.drawing import deliver, looks_of, looks_options, wants_page
from fgraph.cli.querying import TABLE_FORMATS, output_option, table_format, write_table
from fgraph.cli.store.group import EdgeKey, database, opened, store
from fgraph.core.messages import full, printable

if TYPE_CHECKING:
    from fgraph.store import Workspace


@store.command()
@database
@click.argument("revision", metavar="[REV]", default="main")
@click.option("-n", "--limit", type=click.IntRange(min=0), metavar="N", help="Show at most N.")
@click.option("--key", help="Show only the commits that touched this node or its edges.")
@click.option(
    "--edge", nargs=2, metavar="A B", help="Or only those that touched an edge from A to B."
)
@click.option("--follow", is_flag=True, help="Go on through the renames of --key or --edge.")
@click.option(
    "--since", metavar="DATE", help="Show only the commits of that day or time, or later."
)
@click.option("--until", metavar="DATE", help="Or of that day or time, or earlier.")
@click.option("--author", metavar="TEXT", help="Show only the commits whose author has this in it.")
@click.option("--stat", is_flag=True, help="Show how many things each commit changed.")
@options.json_option
def log(
    db: str,
    revision: str,
    key: str | None,
    edge: tuple[str, str] | None,
    stat: bool,
    as_json: bool,
    **choice: Any,
) -> None:
    """List the commits that lead to REV, newest first. Those of others end with their author.

    REV may be a range: A..B has those that lead to B and not to A, and A...B those that lead to
    only one of the two.

    \b
    Examples:
      fgraph store log history.fgdb -n 10 --key Paris
      fgraph store log history.fgdb v1..main --edge Paris Lyon --since 2026-03-01 --stat
    """
    from fgraph.store import default_author

    if key is not None and edge:
        raise click.UsageError("give --key or --edge, not both")
    if choice["follow"] and key is None and not edge:
        raise click.UsageError("--follow needs --key or --edge")
    own = None, default_author()
    with opened(db) as history:
        attempts = (history.log(revision, **focus, **choice) for focus in _readings(key, edge))
        commits, rows = next(filter(None, attempts), []), []
        for each in commits:
            counts = jsonform.counts(history.diff_from_parent(each)) if stat else None
            if as_json:
                rows.append(jsonform.commit(each) | ({"stat": counts} if counts else {}))
                continue
            author = "" if each.author in own else f"  ({each.author})"
            mark = "[rules skipped] " if each.skipped_rules else ""
            print(f"{_heading(each)}  {mark}{printable(each.message + author)}")
            if counts:
                print(textwrap.indent(described_counts(counts), "    "))
    if as_json:
        print(json.dumps(rows))


def _readings(key: str | None, edge: tuple[str, str] | None) -> list[dict[str, Any]]:
    """Return what some keys may mean, as arguments of `log`: the text first, and then a number."""

    def meanings(text: str) -> list[str | int]:
        return [text] if (number := _number(text)) is None else [text, number]

    if edge:
        return [{"edge": ends} for ends in product(*map(meanings, edge))]
    return [{}] if key is None else [{"key": each} for each in meanings(key)]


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
        head = history.commit_named(revision)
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
@click.argument("new", metavar="[NEW]", required=False)
@showing_options
@options.edge_key_option
def diff(db: str, old: str, new: str | None, showing: Showing, edge_key: EdgeKey) -> None:
    """Show what changed from revision OLD (main~1) to NEW (main).

    OLD may be a range. A..B is the same as A B, and A...B is what B has changed since they parted.

    \b
    Examples:
      fgraph store diff history.fgdb v1 main
      fgraph store diff history.fgdb main...idea --to csv
    """
    with opened(db) as history:
        change = history.diff(old, new, edge_key=edge_key)
        showing.show(change, lambda: _compared(history, old, new))


def _compared(history: Workspace, old: str, new: str | None) -> Compared:
    ends = history.ends_of_diff(old, new)
    a, b = (f"{name} ({commit.id[:12]})" for name, commit in ends)
    formats = [history.format_of(commit) for _, commit in ends]
    return Compared(history.checkout(ends[0][1]), (a, b), formats)


@store.command()
@database
@click.argument("query")
@click.option("--at", metavar="REV", default="main", help="The version, or a range. Default: main.")
@click.option("--to", "to_format", type=click.Choice(TABLE_FORMATS), help="The result's format.")
@output_option
def sql(db: str, query: str, at: str, to_format: str | None, target: str) -> None:
    """Run an SQL query on a version, and on the history that leads to it.

    \b
    The tables:
      nodes         key, and a column for each field
      edges         source, target, directed, and a column for each field
      commits       commit_id, parents, time, author, message
      changes       commit_id, time, author, kind, action, key, source, target,
                    edge_key, field, old, new
      node_history  as nodes, with valid_from, valid_to, from_commit, to_commit
      edge_history  as edges, with the same four

    \b
    Example:
      fgraph store sql history.fgdb "SELECT action, count(*) FROM changes GROUP BY action"
    """
    format = table_format(target, to_format)
    with opened(db) as history:
        result = history.query(query, at)
    write_table(result, target, format)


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
    from fgraph.drawing import of_graphs

    as_page = wants_page(target, default=True)
    with opened(db) as history:
        if as_page:
            heads = [revision] if revision else history.branches().values()
            chosen = looks_of(looks, *map(history.format_of, heads))
            drawing = history.drawing(revision, limit, chosen)
        else:
            version = history.checkout(revision or "main", lazy=True)
            chosen = looks_of(looks, history.format_of(revision or "main"))
            drawing = of_graphs([(1, version)], chosen, as_page=False)
    deliver(drawing, target)
