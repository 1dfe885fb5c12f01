"""The command that draws a file, and what it shares with the others that draw."""

from __future__ import annotations

import os
from typing import TYPE_CHECKING, Any

import click

import fgraph
from fgraph.cli import options
from fgraph.cli.converting import batches_of
from fgraph.cli.shell import output, tell

if TYPE_CHECKING:
    from fgraph.drawing import Drawing, Looks

_Y_DOWN = "pajek", "cytoscape"


def checked_looks(**given: Any) -> dict[str, Any]:
    if given["hops"] is not None and given["around"] is None:
        raise click.UsageError("--hops are counted from a node, so name one with --around")
    return given


LOOKS = [
    click.Option(["--around"], metavar="KEY", help="Draw only what is near this node."),
    click.Option(["--hops"], type=click.IntRange(min=0), metavar="N", help="How near. Default: 1."),
    click.Option(
        ["--layout"],
        type=click.Choice(["positions", "plane", "layers", "forces"]),
        help="By default, the first of these that suits the graph.",
    ),
    click.Option(["--color"], metavar="ATTRIBUTE", help="Colour the nodes by this."),
    click.Option(["--label"], metavar="ATTRIBUTE", help="Write only this on the nodes."),
    click.Option(["--labels/--no-labels"], default=True, help="Whether to write other text."),
    click.Option(["--numbers"], is_flag=True, help="Number the nodes that have no key."),
    click.Option(["--embed"], is_flag=True, help="Draw a planar graph without crossings."),
]
looks_options = options.bundled("looks", LOOKS, checked_looks)


def looks_of(flags: dict[str, Any], *formats: str | None, may_embed: bool = True) -> Looks:
    """Return the looks that the flags ask for, of graphs that came from files of these formats."""
    from fgraph.drawing import Looks

    y_down = any(format in _Y_DOWN for format in formats)
    return Looks(**flags, must_draw=True, may_embed=may_embed, y_down=y_down)


def wants_page(path: str, *, default: bool = False) -> bool:
    from fgraph.drawing import is_page

    try:
        return is_page(path, default=default)
    except fgraph.InvalidError as error:
        raise click.UsageError(str(error)) from None


def deliver(drawing: Drawing, path: str) -> None:
    drawing.saved(output(path))
    for remark in drawing.remarks:
        tell(f"warning: {remark}")


@click.command()
@click.argument("file")
@click.argument("target", metavar="OUT")
@looks_options
@options.from_option
@options.read_options
def draw(
    file: str,
    target: str,
    looks: dict[str, Any],
    from_format: str | None,
    reading: dict[str, Any],
) -> None:
    """Draw the graph in FILE, or the first 100.

    OUT.svg is a picture. OUT.html is a page on which to pan, zoom, search and click.

    \b
    Examples:
      fgraph draw fullerenes.pc sheet.svg --select 1-12
      fgraph draw roads.csv roads.html --around Paris --hops 3
    """
    from fgraph.drawing import of_graphs

    as_page = wants_page(target)
    with batches_of(file, from_format, reading) as ((format, *_), batches):
        pairs = (pair for batch in batches for pair in zip(batch.numbers, batch))
        graphs = ((number, fgraph.Graph.from_listing(listing)) for number, listing in pairs)
        chosen = looks_of(looks, format.name, may_embed=format.rotation == "none")
        drawing = of_graphs(graphs, chosen, as_page, os.path.basename(file))
    deliver(drawing, target)
