"""The commands that compare and merge files, and the ways in which a diff is shown."""

from __future__ import annotations

import io
import json
import os
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

import click

import fgraph
from fgraph.cli import jsonform, options, printing
from fgraph.cli.drawing import LOOKS, checked_looks, deliver, looks_of, wants_page
from fgraph.cli.settling import Settling, settling_options
from fgraph.cli.shell import output, tracked
from fgraph.core.messages import warn

if TYPE_CHECKING:
    from fgraph.versions import Import, Version


class Compared(NamedTuple):
    """What a picture of a diff needs to know of the two versions."""

    base: fgraph.Graph[Any, Any]
    names: tuple[str, str]
    formats: Sequence[str | None]  # Of the files that they came from.


class Showing(NamedTuple):
    picture: str | None
    as_json: bool
    stat: bool
    as_csv: str | None
    looks: dict[str, Any]

    def show(self, diff: fgraph.Diff, compared: Callable[[], Compared]) -> None:
        if self.picture:
            from fgraph.drawing import of_diff

            base, names, formats = compared()
            looks, as_page = looks_of(self.looks, *formats), wants_page(self.picture)
            deliver(of_diff(diff, base, looks, as_page, names), self.picture)
        if self.stat:
            counts = jsonform.counts(diff)
            print(json.dumps(counts) if self.as_json else described_counts(counts))
        elif self.as_csv:
            from fgraph.core.changes import keyed

            rows = keyed.change_rows(keyed.changes_of_diff(diff))
            printing.write_lines(printing.csv_lines(keyed.CHANGE_COLUMNS, rows), "-")
        elif self.as_json and not self.picture:
            print(json.dumps(jsonform.diff(diff)))
        elif diff and not self.picture:
            print(diff)


def described_counts(counts: dict[str, int]) -> str:
    lines = [
        f"{kind}: " + ", ".join(f"{counts[f'{how}_{kind}']} {how}" for how in jsonform.CHANGES)
        for kind in ("nodes", "edges")
    ]
    if counts["reordered_nodes"]:
        lines.append(f"rotations: {counts['reordered_nodes']} changed")
    if counts["changed_meta"]:
        lines.append("meta: changed")
    return "\n".join(lines)


def _showing(
    picture: str | None, as_json: bool, stat: bool, as_csv: str | None, **flags: Any
) -> Showing:
    if as_csv and (as_json or stat):
        raise click.UsageError("--to csv goes with neither --json nor --stat")
    for option in () if picture else LOOKS:
        if options.was_given(str(option.name)):
            raise click.UsageError(f"{option.opts[0]} is about a picture, so it needs --draw")
    return Showing(picture, as_json, stat, as_csv, checked_looks(**flags))


showing_options = options.bundled(
    "showing",
    [
        click.Option(["--draw", "picture"], metavar="OUT", help="Draw the diff, as .svg or .html."),
        click.Option(["--json", "as_json"], is_flag=True, help="Print JSON."),
        click.Option(["--stat"], is_flag=True, help="Print only how many things changed."),
        click.Option(
            ["--to", "as_csv"], type=click.Choice(["csv"]), help="Print a row for each field."
        ),
        *LOOKS,
    ],
    _showing,
)


def _imported(
    path: str,
    nodes: str | None,
    format: str | None,
    reading: dict[str, Any],
    edge_key: tuple[str, ...] | None,
) -> Import:
    from fgraph.versions import import_file

    with tracked(path) as stream:
        return import_file(stream, format, reading | {"nodes": nodes}, edge_key, may_be_blank=True)


def _node_tables(reading: dict[str, Any], count: int, names: str) -> list[str | None]:
    given = reading.pop("nodes")
    if len(given) not in (0, 1, count):
        raise click.UsageError(f"give --nodes once, or once each for {names}")
    return list(given) if len(given) == count else [given[0] if given else None] * count


@click.command("diff")
@click.argument("old", metavar="A")
@click.argument("new", metavar="B")
@showing_options
@options.edge_key_option
@options.rename_options
@options.from_option
@options.read_options_with(nodes="A table with a row for each node. Give it twice for A and B.")
def diff_files(
    old: str,
    new: str,
    showing: Showing,
    renames: dict[str, str],
    edge_key: tuple[str, ...] | None,
    from_format: str | None,
    reading: dict[str, Any],
) -> None:
    """Show what changed from the graph in A to the one in B, matching nodes by key.

    \b
    Example:
      fgraph diff monday.csv friday.csv
    """
    from fgraph.core.matching import check_key_fields
    from fgraph.versions import changes, unsaid_renames

    tables = _node_tables(reading, 2, "A and B")
    a, b = (_imported(*files, from_format, reading, edge_key) for files in zip((old, new), tables))
    before = a.onto(None)
    after = b._replace(renames=renames).onto(before)
    if hint := unsaid_renames(b.name, before, after):
        warn(hint)
    check_key_fields(edge_key or (), (before.state, after.state))
    known = _names_of_files(old, new), [a.provenance.format, b.provenance.format]
    showing.show(
        changes(before, after), lambda: Compared(fgraph.Graph.from_listing(a.listing), *known)
    )


def _names_of_files(old: str, new: str) -> tuple[str, str]:
    """Return as little of two paths as tells them apart, since a page is passed on."""
    a, b = (Path(os.path.abspath(path)).parts for path in (old, new))
    kept = next((n for n, (x, y) in enumerate(zip(a[::-1], b[::-1]), 1) if x != y), 1)
    return os.path.join(*a[-kept:]), os.path.join(*b[-kept:])


@click.command("merge")
@click.argument("base")
@click.argument("ours")
@click.argument("theirs")
@click.argument("target", metavar="OUT")
@settling_options
@options.edge_key_option
@options.from_option
@options.to_option
@options.write_options
@options.read_options_with(
    nodes="A table with a row for each node. Give it four times for BASE, OURS, THEIRS and OUT."
)
def merge_files(
    base: str,
    ours: str,
    theirs: str,
    target: str,
    settling: Settling,
    edge_key: tuple[str, ...] | None,
    from_format: str | None,
    to_format: str | None,
    reading: dict[str, Any],
    writing: dict[str, Any],
) -> None:
    """Write OURS to OUT, with the changes that lead from BASE to THEIRS.

    OUT may be OURS, and is left as it is if a conflict stays open. If neither its name nor --to
    gives a format, it gets that of OURS.

    \b
    Example:
      fgraph merge monday.csv mine.csv yours.csv merged.csv
    """
    from fgraph.versions import merge_imports

    is_shared = len(reading["nodes"]) == 1
    *tables, out_nodes = _node_tables(reading, 4, "BASE, OURS, THEIRS and OUT")
    paths = zip((base, ours, theirs), tables)
    old, own, other = (_imported(*files, from_format, reading, edge_key) for files in paths)
    with settling.resolver(ours) as resolve:
        merged = merge_imports(own.onto(None), old, other, resolve)
    like = ours if own.provenance.format else theirs
    name = own.provenance.format or other.provenance.format
    nodes: Any = io.BytesIO() if is_shared else out_nodes and output(out_nodes)
    _write(merged, target, to_format, (like, name), writing, nodes)


def _write(
    merged: Version,
    target: str,
    to_format: str | None,
    model: tuple[str, str | None],
    writing: dict[str, Any],
    nodes: Any,
) -> None:
    """`model` is the file to be like if the target's name says nothing, and its format."""
    from fgraph.codecs import registry
    from fgraph.codecs.streams import Settings, compression, created
    from fgraph.versions import export

    path, name = model
    is_unnamed = to_format is None and registry.by_extension(target) is None
    format = registry.named(options.output_format(target, name if is_unnamed else to_format))
    method = compression.of_file(path) if is_unnamed and os.path.isfile(path) else None
    if not format.is_table and isinstance(nodes, io.BytesIO):
        nodes = None
    if method is None or compression.for_name(target):
        export(merged, output(target), format, Settings(**writing), nodes)
        return
    buffer = io.BytesIO()
    with method.wrap(buffer, "wb") as stream:
        export(merged, stream, format, Settings(**writing), nodes)
    with created(output(target)) as write:
        write(buffer.getvalue())


COMMANDS = [diff_files, merge_files]
