"""The command that runs SQL on a file, and the ways in which a result is delivered."""

from __future__ import annotations

import os
import sys
from typing import Any, Final

import click

import fgraph
from fgraph.cli import options, printing
from fgraph.cli.shell import fail, output, tracked

TABLE_FORMATS: Final = "csv", "json", "parquet"

output_option = click.option(
    "-o", "--output", "target", default="-", metavar="OUT", help="Write the result to this file."
)


def table_format(target: str, name: str | None) -> str | None:
    """Return the format for a table, or None for columns on a terminal."""
    if target == "-" and name is None:
        return None if sys.stdout.isatty() else "csv"
    if (format := options.output_format(target, name)) not in TABLE_FORMATS:
        raise click.UsageError(f"a table is written as csv, json or parquet, not as {format}")
    return format


def write_table(result: Any, target: str, format: str | None) -> None:
    from fgraph.codecs.streams import created
    from fgraph.sql import results

    header, rows = result.column_names, results.rows_of(result)
    if format is None:
        for line in printing.aligned_lines(header, rows):
            print(line)
    elif format == "parquet":
        with created(output(target)) as write:
            write(results.as_parquet(result))
    else:
        lines = printing.csv_lines if format == "csv" else printing.json_lines
        printing.write_lines(lines(header, rows), target)


@click.command()
@click.argument("file")
@click.argument("query")
@output_option
@options.from_option
@options.to_option
@options.write_options
@options.read_options
def sql(
    file: str,
    query: str,
    target: str,
    from_format: str | None,
    to_format: str | None,
    reading: dict[str, Any],
    writing: dict[str, Any],
) -> None:
    """Run an SQL query on the tables nodes and edges of the graph in FILE.

    A result that has the columns source and target goes to OUT as a graph. With --to csv, json or
    parquet it stays a table.

    \b
    Examples:
      fgraph sql roads.csv "SELECT source, sum(km) FROM edges GROUP BY source"
      fgraph sql roads.csv "SELECT * FROM edges WHERE km > 400" --output long.graphml
    """
    import fgraph.sql as queries
    from fgraph.codecs import registry
    from fgraph.core.graphs import state_of
    from fgraph.versions import Version

    is_table = to_format in TABLE_FORMATS or (to_format is None and target == "-")
    format = (table_format if is_table else options.output_format)(target, to_format)
    queries.libraries()  # If they are missing, say so before a long read.
    with tracked(file) as stream:
        version = Version(state_of(fgraph.read(stream, from_format, **reading)))
    asked = queries.GraphTables(lambda: version)
    result = queries.run(query, None, asked.tables)
    if format is None or is_table or (format in TABLE_FORMATS and not queries.has_ends(result)):
        if all(map(os.path.isfile, (file, target))) and os.path.samefile(file, target):
            fail(f"{target}: a table would replace the graph that it is about; name another file")
        write_table(result, target, format)
    else:
        graph = queries.graph_of_result(result, asked, is_bare=registry.named(format).is_table)
        fgraph.write(graph, output(target), format, **writing)
