"""The commands that ask things of a file of many graphs."""

from __future__ import annotations

import json
import sys
from collections.abc import Mapping, Sequence
from math import inf
from typing import Any

import click

from fgraph.cli import options
from fgraph.cli.converting import batches_of
from fgraph.cli.shell import output, tracked
from fgraph.core.messages import InvalidError


class _ListingInvariants(click.Command):
    """Its help ends with the table of invariants, which is loaded only then."""

    def format_epilog(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        from fgraph.measures import INVARIANTS

        with formatter.section("Names"):
            formatter.write_dl([(name, f"{x.meaning}.") for name, x in INVARIANTS.items()])


def _names(_: click.Context, __: click.Parameter, texts: tuple[str, ...]) -> list[str]:
    from fgraph.measures import invariants_named

    try:
        return [invariant.name for invariant in invariants_named(",".join(texts))]
    except InvalidError as error:
        raise click.BadParameter(str(error)) from None


@click.command(cls=_ListingInvariants)
@click.argument("file")
@click.option(
    "--by", metavar="NAME,NAME", multiple=True, callback=_names, help="Count each value apart."
)
@options.json_option
@options.jobs_option
@options.from_option
@options.read_options
def count(
    file: str,
    by: list[str],
    as_json: bool,
    jobs: int,
    from_format: str | None,
    reading: dict[str, Any],
) -> None:
    """Count the graphs in FILE.

    \b
    Examples:
      nauty-geng -c 8 | fgraph count - --where "planar and connectivity >= 3"
      fgraph count graphs.g6 --by girth,diameter
    """
    from fgraph.codecs.pipeline import counting

    with batches_of(file, from_format, reading) as (opened, _):
        counts = dict(sorted(counting.count_graphs(opened, by, jobs).items()))
    sys.set_int_max_str_digits(0)  # The order of a group can be longer than Python would print.
    if as_json:
        click.echo(json.dumps(_as_json(by, counts)))
    else:
        click.echo(_as_table(by, counts) if by else sum(counts.values()))


def _as_json(names: Sequence[str], counts: Mapping[tuple[Any, ...], int]) -> dict[str, Any]:
    groups = [
        {name: None if x == inf else x for name, x in zip(names, row)} | {"count": number}
        for row, number in counts.items()
    ]
    return {"count": sum(counts.values())} | ({"groups": groups} if names else {})


def _as_table(names: Sequence[str], counts: Mapping[tuple[Any, ...], int]) -> str:
    rows = [[*names, "count"]]
    rows += [[str(cell).lower() for cell in (*row, number)] for row, number in counts.items()]
    widths = [max(map(len, column)) for column in zip(*rows)]
    return "\n".join("  ".join(map(str.rjust, row, widths)) for row in rows)


@click.command()
@click.argument("source", metavar="IN")
@click.argument("target", metavar="OUT")
@click.option(
    "--mirror/--no-mirror",
    default=True,
    help="Whether mirror images are the same. They are by default.",
)
@click.option("--abstract", is_flag=True, help="Compare the graphs, whatever their rotations.")
@click.option("--outer-face", is_flag=True, help="Keep plantri's outer face apart from the rest.")
@options.jobs_option
@options.from_option
@options.to_option
@options.write_options
@options.read_options
def unique(
    source: str,
    target: str,
    mirror: bool,
    abstract: bool,
    outer_face: bool,
    jobs: int,
    from_format: str | None,
    to_format: str | None,
    reading: dict[str, Any],
    writing: dict[str, Any],
) -> None:
    """Copy IN to OUT, keeping only the first of isomorphic graphs.

    If IN has rotations, embeddings are compared, and direction is ignored. If not, the graphs are
    compared with their direction. Labels never count.

    \b
    Examples:
      fgraph unique graphs.g6 distinct.g6
      plantri -o 10 | fgraph unique - distinct.pc
    """
    from fgraph.codecs.pipeline import uniqueness
    from fgraph.codecs.streams import Settings

    formats = from_format, options.output_format(target, to_format)
    sameness = uniqueness.Sameness(abstract, mirror, outer_face)
    with tracked(source) as stream:
        settings = Settings(**reading, **writing)
        uniqueness.unique(stream, output(target), formats, sameness, settings, jobs)


COMMANDS = [count, unique]
