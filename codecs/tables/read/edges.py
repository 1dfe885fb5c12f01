"""The reader of CSV, TSV and edge lists: a row for each edge, and perhaps a table of nodes."""

from __future__ import annotations

import ast
import re
from array import array
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any

from fgraph.codecs.kit import interleaved, two_sides
from fgraph.codecs.streams import Settings, Source
from fgraph.codecs.tables import doubts, roles
from fgraph.codecs.tables.cell_values import Numbers
from fgraph.codecs.tables.cells import SPACES
from fgraph.codecs.tables.dialect import Run, Table, read_table
from fgraph.codecs.tables.read.nodes import add_nodes, labels_of, typed_fields
from fgraph.codecs.tables.roles import DIRECTED_COMMENT, DIRECTIONS, Roles
from fgraph.codecs.tables.spelling import forms
from fgraph.codecs.tables.spelling.record import Transcribing
from fgraph.core.listing import Builder, Listing, content_of, skeleton_of
from fgraph.core.messages import FormatError, Limits, brief, check_depth, check_limit
from fgraph.core.values import INVERSE, FrozenDict, Label, Weighted, freeze

_KONECT = re.compile(r"%\s*(sym|asym|bip)\b")
_ONE_NUMBER = re.compile(r"\{'(\w+)': (-?(?:0|[1-9][0-9]{0,17}))(\.[0-9]+(?:e-?[0-9]+)?)?\}")


def read(source: Source) -> Iterator[Listing]:
    settings, builder = source.settings, Builder(source.settings.limits)
    table = read_table(source, partial(roles.is_header, settings), settings.header)
    konect = _KONECT.match(table.comments[0]) if table.comments else None
    is_marked = DIRECTED_COMMENT in table.comments or (konect is not None and konect[1] == "asym")
    directed = is_marked if settings.directed is None else settings.directed

    first = table.sample[0][1] if table.sample and not table.header else []
    literal = r"\{.*\}" if table.delimiter == SPACES else r"\{('.*)?\}"
    if len(first) == 3 and re.fullmatch(literal, first[2]):
        ids = [forms.SOURCE, forms.TARGET, forms.LITERAL]
        for lines, (sources, targets, texts), _ in _runs(table, 3, settings):
            labels = map(partial(_literal, settings.limits), texts, lines)
            builder.add_edges(interleaved(sources, targets), labels, directed)
    else:
        doubts.refuse_node_table(table, settings)
        doubts.refuse_tgf(table, settings)
        columns = roles.roles_of(table.header or [], [row for _, row in table.sample], settings)
        ids, sides = columns.ids(), _sides(table, columns)
        if konect and konect[1] == "bip":
            sides = "left", "right"
        _read_edges(table, columns, sides, builder, directed, settings)
    add_nodes(builder, settings)
    listing = builder.listing(directed=directed)
    if isinstance(settings, Transcribing):
        settings.of_edges.finish(table, source, ids, _edge_values(listing), directed)
    if forms.LITERAL not in ids:
        doubts.voice(table, listing, settings)
    doubts.warn_of_twins(listing.keys, settings)
    yield listing


def directions(cells: Sequence[str], lines: Sequence[int], directed: bool) -> list[bool]:
    """From a column of Directed and Undirected. An empty cell leaves it at `directed`."""
    known = {
        cell: DIRECTIONS.get(cell.lower()) if cell else directed for cell in dict.fromkeys(cells)
    }
    for cell in (cell for cell, is_arc in known.items() if is_arc is None):
        cause = f"the type {brief(cell)} is not Directed or Undirected"
        raise FormatError(cause, line=lines[cells.index(cell)])
    return [bool(known[cell]) for cell in cells]


def _runs(table: Table, width: int, settings: Settings) -> Iterator[Run]:
    count = 0
    for run in table.runs(width):
        count += len(run.lines)
        check_limit(settings.limits, "max_edges", count)
        if isinstance(settings, Transcribing):
            settings.of_edges.record(run)
        yield run


def _sides(table: Table, columns: Roles) -> tuple[str, str] | None:
    """The names of the two ID spaces, if the header says that the ends count separately."""
    if table.header is None:
        return None
    source, target = (roles.id_space(table.header[at]) for at in (columns.source, columns.target))
    return (source, target) if source and target and source != target else None


def _read_edges(
    table: Table,
    columns: Roles,
    sides: tuple[str, str] | None,
    builder: Builder,
    directed: bool,
    settings: Settings,
) -> None:
    weights, lines = Numbers(settings.decimal, table.delimiter), array("q")
    texts: dict[str, list[str]] = {name: [] for name in columns.others.values()}
    waiting: tuple[list[str], list[str], list[bool]] = [], [], []
    for run in _runs(table, columns.width, settings):
        sources, targets = run.columns[columns.source], run.columns[columns.target]
        if empty := [ends.index("") for ends in (sources, targets) if "" in ends]:
            raise FormatError("the source or the target is empty", line=run.lines[min(empty)])
        arcs: bool | list[bool] = directed
        if columns.direction is not None:
            arcs = directions(run.columns[columns.direction], run.lines, directed)
        if sides:  # Whether their keys clash is known only at the end.
            waiting[0].extend(sources)
            waiting[1].extend(targets)
            waiting[2].extend([arcs] * len(sources) if isinstance(arcs, bool) else arcs)
        else:
            builder.add_edges(interleaved(sources, targets), None, arcs)
        if columns.weight is not None:
            weights.extend(run.columns[columns.weight], run.lines)
        for at, name in columns.others.items():
            texts[name] += run.columns[at]
        lines.extend(run.lines if texts else ())
    if sides:
        builder.add_edges(interleaved(*two_sides(*waiting[:2], sides)), None, waiting[2])

    if weights.missing:
        text, line = weights.missing
        settings.warn("missing", f"{brief(text)} on line {line} was read as a missing weight")
    fields = {} if columns.weight is None else {"weight": weights.finish()}
    if texts:
        builder.label_edges(labels_of(fields | typed_fields(texts, lines, table, settings)))
    elif fields:
        builder.label_edges([None if x is None else Weighted(x) for x in fields["weight"]])


def _literal(limits: Limits, text: str, line: int) -> Label:
    """The end of a row such as `a b {'weight': 3}`, which `networkx.write_edgelist` writes."""
    if text == "{}":
        return None
    if match := _ONE_NUMBER.fullmatch(text):
        name, whole, fraction = match.groups()
        return FrozenDict({name: float(whole + fraction) if fraction else int(whole)})
    try:
        values = dict(ast.literal_eval(text))
    except (ValueError, TypeError, SyntaxError, MemoryError, RecursionError, OverflowError):
        raise FormatError("expected two keys and a dict of plain values", line=line) from None
    check_depth(limits, values, line=line)
    return freeze(values or None)


def _edge_values(listing: Listing) -> Callable[[int, str], Any]:
    keys, ends = listing.keys, skeleton_of(listing).ends
    labels = content_of(listing).labels or [None] * len(ends)

    def value(edge: int, id: str) -> Any:
        if id in (forms.SOURCE, forms.TARGET):
            return keys[ends[2 * edge if id == forms.SOURCE else 2 * edge + 1]]
        if id == forms.DIRECTION:
            return "Directed" if labels[2 * edge + 1] is INVERSE else "Undirected"
        return (labels[2 * edge] or {}).get(id[1:]) if id.startswith(".") else None

    return value
