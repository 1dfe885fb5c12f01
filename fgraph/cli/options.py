"""Options that several commands share."""

from __future__ import annotations

import functools
import re
import sys
from collections.abc import Callable
from dataclasses import fields
from typing import Any

import click

from fgraph.core.messages import FormatError, InvalidError, Limits, brief

Command = Callable[..., None]


def _known_format(_: click.Context, __: click.Parameter, name: str | None) -> str | None:
    from fgraph.codecs import registry

    try:
        return None if name is None else registry.named(name).name
    except FormatError as error:
        raise click.BadParameter(str(error)) from None


def _selection(_: click.Context, __: click.Parameter, text: str | None) -> slice:
    if match := re.fullmatch(r"([0-9]{0,18})(?:([-:])([0-9]{0,18}))?", text or "-"):
        first, last = int(match[1] or 1), match[3] if match[2] else match[1]
        if 1 <= first <= int(last or first):
            return slice(first - 1, int(last) if last else None)
    raise click.BadParameter("give a graph's number or a range such as 10-20, counting from 1")


def _condition(_: click.Context, __: click.Parameter, texts: tuple[str, ...]) -> str | None:
    for text in texts:
        from fgraph.measures import condition_of

        try:
            condition_of(text)
        except InvalidError as error:
            raise click.BadParameter(str(error)) from None
    return texts[0] if len(texts) == 1 else " and ".join(f"({text})" for text in texts) or None


def _delimiter(_: click.Context, __: click.Parameter, text: str | None) -> str | None:
    names = {"tab": "\t", "\\t": "\t", "space": " ", "comma": ",", "semicolon": ";"}
    if text is not None and len(text := names.get(text.lower(), text)) != 1:
        raise click.BadParameter("give one character, or tab or space")
    return text


def _edge_key(
    _: click.Context, __: click.Parameter, texts: tuple[str, ...]
) -> tuple[str, ...] | None:
    names = (name.strip() for text in texts for name in text.split(","))
    return tuple(dict.fromkeys(filter(None, names))) if texts else None


def bundled(
    name: str, options: list[click.Option], bundle: Callable[..., Any]
) -> Callable[[Command], Command]:
    """A decorator that adds these options, and passes them on as one argument."""

    def decorate(command: Command) -> Command:
        @functools.wraps(command)
        def wrapper(**arguments: Any) -> None:
            given = {str(option.name): arguments.pop(str(option.name)) for option in options}
            command(**arguments, **{name: bundle(**given)})

        wrapper.__click_params__ = [*reversed(options), *getattr(command, "__click_params__", [])]  # type: ignore[attr-defined]
        return wrapper

    return decorate


def was_given(name: str) -> bool:
    """Tell whether the running command got an option from its user, and not by default."""
    source = click.get_current_context().get_parameter_source(name)
    return source != click.core.ParameterSource.DEFAULT


def _reading(**given: Any) -> dict[str, Any]:
    limits = Limits(**{field.name: given.pop(field.name) for field in fields(Limits)})
    return {"limits": limits, **{name: x for name, x in given.items() if x is not None}}


_LIMIT_HELP = {
    "max_nodes": "Refuse a graph with more nodes.",
    "max_edges": "Refuse a graph with more edges.",
    "max_record_bytes": "Refuse a longer record or line.",
    "max_depth": "Refuse a label that is nested deeper.",
}

from_option = click.option(
    "--from", "from_format", metavar="FORMAT", callback=_known_format, help="The input's format."
)
to_option = click.option(
    "--to", "to_format", metavar="FORMAT", callback=_known_format, help="The output's format."
)
edge_key_option = click.option(
    "--edge-key",
    metavar="FIELD",
    multiple=True,
    callback=_edge_key,
    help="What tells parallel edges apart, such as line. Repeat it, or write line,day.",
)


def _renames(pairs: tuple[str, ...], table: str | None) -> dict[str, str]:
    from fgraph.versions import read_renames

    if odd := [pair for pair in pairs if pair.count("=") != 1]:
        advice = "write OLD=NEW, or if a key has an = in it, use --renames FILE"
        raise click.BadParameter(f"{brief(odd[0])}: {advice}", param_hint="--rename")
    renames: dict[str, str] = {}
    for old, new in *(pair.split("=") for pair in pairs), *(read_renames(table) if table else ()):
        if renames.setdefault(old, new) != new:
            raise click.UsageError(f"{brief(old)} is renamed twice")
    return renames


rename_options = bundled(
    "renames",
    [
        click.Option(
            ["--rename", "pairs"],
            metavar="OLD=NEW",
            multiple=True,
            help="The node OLD is now called NEW. Repeat it for others.",
        ),
        click.Option(["--renames", "table"], metavar="FILE", help="The same, as a table old,new."),
    ],
    _renames,
)
jobs_option = click.option(
    "-j", "--jobs", type=click.IntRange(min=1), default=1, metavar="N", help="Use N processes."
)
json_option = click.option("--json", "as_json", is_flag=True, help="Print JSON.")

_READING = (
    [
        click.Option(
            ["--select"],
            metavar="FIRST-LAST",
            callback=_selection,
            help="Take only these graphs, counted from 1: 7, 10-20, 10- or -20.",
        ),
        click.Option(
            ["--where"],
            metavar="EXPRESSION",
            multiple=True,
            callback=_condition,
            help='Of those, take only such as "planar and girth >= 5". count --help has the names.',
        ),
    ]
    + [
        click.Option(
            [f"--{field.name.replace('_', '-')}"],
            type=click.IntRange(min=1),
            default=field.default,
            metavar="N",
            help=f"{_LIMIT_HELP[field.name]} Default: {field.default}.",
        )
        for field in fields(Limits)
    ]
    + [
        click.Option(["--encoding"], metavar="NAME", help="The encoding of text, such as cp1250."),
        click.Option(
            ["--directed/--undirected"], default=None, help="Where the file does not say."
        ),
        click.Option(
            ["--sheet"], metavar="SHEET", help="Of a spreadsheet: a name, or a number from 1."
        ),
        click.Option(
            ["--delimiter"],
            metavar="CHAR",
            callback=_delimiter,
            help="Of a table: one character, tab or space.",
        ),
        click.Option(["--decimal"], type=click.Choice(".,"), help="A table's decimal mark."),
        click.Option(["--header/--no-header"], default=None, help="Whether a table has one."),
        click.Option(
            ["--comments/--no-comments"],
            default=None,
            help="Whether # or % starts a comment in a table.",
        ),
        click.Option(
            ["--skip-rows"],
            type=click.IntRange(min=0),
            metavar="N",
            help="Skip a table's first N lines.",
        ),
        *(
            click.Option(
                [f"--{role}-column"], metavar="COLUMN", help="By name, or by number from 1."
            )
            for role in ("source", "target", "weight")
        ),
        click.Option(
            ["--node-column"],
            metavar="COLUMN",
            help="The key in --nodes, or else the attribute that is a node's key.",
        ),
    ]
)
_NODES = click.Option(["--nodes"], metavar="FILE", help="A table with a row for each node.")
read_options = bundled("reading", [*_READING, _NODES], _reading)


def read_options_with(*, nodes: str) -> Callable[[Command], Command]:
    """For a command that reads several graphs: --nodes may repeat, and has this help."""
    tables = click.Option(["--nodes"], metavar="FILE", multiple=True, help=nodes)
    return bundled("reading", [*_READING, tables], _reading)


write_options = bundled(
    "writing",
    [
        click.Option(["--lossy"], is_flag=True, help="Drop structure that the format cannot hold."),
        click.Option(["--embed"], is_flag=True, help="Replace rotations that are not plane."),
        click.Option(["--any-genus"], is_flag=True, help="Write rotations that are not plane too."),
        click.Option(["--json-links"], is_flag=True, help='In JSON, call the edges "links".'),
    ],
    dict,
)


def output_format(path: str, name: str | None) -> str:
    """The format to write. Not knowing it is bad usage, and so is binary on a terminal."""
    from fgraph.codecs import registry

    format = registry.by_extension(path) if name is None else registry.named(name)
    if format is None:
        raise click.UsageError(f"cannot tell which format to write to {path!r}; name it with --to")
    if path == "-" and format.binary and sys.stdout.isatty():
        raise click.UsageError(f"{format.name} is binary; send it to a file or a pipe")
    return format.name
