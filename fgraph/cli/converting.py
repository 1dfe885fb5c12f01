"""The commands that work on graph files.

Each imports the library when it runs, so that `--help` stays quick.
"""

from __future__ import annotations

import json
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

import click

import fgraph
from fgraph.cli import options
from fgraph.cli.shell import fail, output, tell, tracked
from fgraph.core.messages import counted, full, printable

if TYPE_CHECKING:
    from fgraph.codecs.kit import Batch, Format
    from fgraph.codecs.pipeline import Opened

_MOST_GRAPHS_TOLD = 10


@contextmanager
def batches_of(
    path: str, name: str | None, given: dict[str, Any]
) -> Iterator[tuple[Opened, Iterator[Batch]]]:
    from fgraph.codecs.pipeline import batches, open_graphs
    from fgraph.codecs.streams import Settings

    with tracked(path) as stream, open_graphs(stream, name, Settings(**given)) as opened:
        yield opened, batches(opened)


@click.command()
@click.argument("source", metavar="IN")
@click.argument("target", metavar="OUT")
@options.jobs_option
@click.option("--to-nodes", metavar="FILE", help="Write a table's node table here.")
@options.from_option
@options.to_option
@options.write_options
@options.read_options
def convert(
    source: str,
    target: str,
    jobs: int,
    to_nodes: str | None,
    from_format: str | None,
    to_format: str | None,
    reading: dict[str, Any],
    writing: dict[str, Any],
) -> None:
    """Write the graphs of IN to OUT in another format.

    OUT appears whole or not at all, and is compressed if it ends in .gz, .bz2 or .xz.

    \b
    Examples:
      fgraph convert graphs.pc graphs.msgpack.gz
      nauty-geng -c 6 | fgraph convert - plane.pc --where planar
      plantri 12 | fgraph convert - - --to msgpack > graphs.msgpack
    """
    to_format = options.output_format(target, to_format)
    if to_nodes is not None:
        writing["to_nodes"] = output(to_nodes)
    with tracked(source) as stream:
        formats: dict[str, Any] = {"from_format": from_format, "to_format": to_format}
        fgraph.convert(stream, output(target), jobs=jobs, **formats, **reading, **writing)


@click.command()
@click.argument("file")
@options.json_option
@options.from_option
@options.read_options
def info(file: str, as_json: bool, from_format: str | None, reading: dict[str, Any]) -> None:
    """Summarise the graphs in FILE.

    \b
    Example:
      fgraph info graphs.pc --json
    """
    from fgraph.cli.summary import describe, summarise

    with batches_of(file, from_format, reading) as (opened, batches):
        facts = summarise(opened, batches)
    click.echo(json.dumps(facts) if as_json else "\n".join(describe(facts)))


@click.command()
@click.argument("file")
@click.option("--rules", metavar="RULES", help="Also check the rules in this TOML file.")
@options.from_option
@options.read_options
def check(file: str, rules: str | None, from_format: str | None, reading: dict[str, Any]) -> None:
    """Read all of FILE, and report the first damage, or what breaks some rules.

    \b
    Examples:
      fgraph check download.pc.gz
      fgraph check roads.csv --rules rules.toml
    """
    if rules is None:
        with batches_of(file, from_format, reading) as (opened, batches):
            count, format = sum(map(len, batches)), opened.format
    else:
        count, format = _check_rules(file, rules, from_format, reading)
    click.echo(f"{printable(file)}: ok, {counted(count, 'graph')} in {format.name}")


def _check_rules(
    file: str, rules_file: str, from_format: str | None, reading: dict[str, Any]
) -> tuple[int, Format]:
    """Return how many graphs a file has, and its format, or fail if any breaks a rule."""
    from fgraph.rules import read_rules
    from fgraph.versions import file_breaches, import_each

    with tracked(rules_file) as stream:
        rules = read_rules(stream)
    unchecked = {"max_removed"} if rules.max_removed < 1 else set()
    count = broken = 0
    with (
        tracked(file) as stream,
        import_each(stream, from_format, reading, rules) as (format, graphs),
    ):
        for number, graph in graphs:
            lines = file_breaches(rules, graph)
            if rules.has("known_nodes") and not graph.lists_nodes:
                unchecked.add("known_nodes without --nodes")
            count, broken = count + 1, broken + bool(lines)
            for line in lines if broken <= _MOST_GRAPHS_TOLD else ():
                tell(f"graph {number}: {line}" if format.many and not format.is_table else line)
    if unchecked:
        tell(f"note: only a store can check {' and '.join(sorted(unchecked))}")
    if broken:
        some = f" in {broken:,} of {count:,} graphs" if count > 1 else ""
        fail(f"{file} breaks the rules of {rules_file}{some}")
    return count, format


@click.command()
@click.argument("file")
@options.from_option
@options.read_options
def show(file: str, from_format: str | None, reading: dict[str, Any]) -> None:
    """Print each graph of FILE in the list form.

    A line has a node's index, key and label, and then its half-edges clockwise: the half-edge's
    index, -- or an arrow for an arc, the target's index, and the label.

    \b
    Example:
      fgraph show graphs.pc | head
    """
    with batches_of(file, from_format, reading) as (_, batches):
        for batch in batches:
            for number, listing in zip(batch.numbers, batch):
                for line in _shown(number, listing):
                    print(line)


def _shown(number: int, listing: fgraph.Listing) -> Iterator[str]:
    def part(name: str, value: Any) -> str:
        return "" if value is None or value is fgraph.INVERSE else f" {name}{full(value)}"

    rows = list(listing)
    labels = {half: label for _, _, halves in rows for half, _, label, _ in halves}
    counts = f"{counted(len(rows), 'node')}, {counted(len(labels) // 2, 'edge')}"
    yield f"graph {number}: {counts}{part('meta=', listing.meta or None)}"
    for (node, node_label, halves), key in zip(rows, listing.keys):
        entries = []
        for half, target, label, inverse in halves:
            joint = (
                "<-"
                if label is fgraph.INVERSE
                else "->"
                if labels[inverse] is fgraph.INVERSE
                else "--"
            )
            entries.append(f" e{half} {joint} {target}{part('', label)}")
        yield f"  {node}{part('key=', key)}{part('label=', node_label)}:{','.join(entries)}"


@click.command()
def formats() -> None:
    """List the formats and what each can hold.

    \b
    Example:
      fgraph formats
    """
    from fgraph.codecs.registry import FORMATS

    rows = [("format", "extensions", "rotation", "direction", "labels")]
    for f in FORMATS:
        name = f.name if f.writer else f"{f.name} (read only)"
        rows.append((name, " ".join(f.extensions), f.rotation, f.direction, f.labels))
    widths = [max(map(len, column)) for column in zip(*rows)]
    for row in rows:
        click.echo("  ".join(map(str.ljust, row, widths)).rstrip())


COMMANDS = [convert, info, check, show, formats]
