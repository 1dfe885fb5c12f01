"""The reader of CSV, TSV and edge lists: a row for each edge, and perhaps a table of nodes."""

from __future__ import annotations

import ast
import re
from array import array
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import partial
from itertools import compress
from typing import NamedTuple

from fgraph.codecs.kit import two_sides
from fgraph.codecs.tables.cell_values import Numbers
from fgraph.codecs.tables.layout import Roles
from fgraph.codecs.tables.names import DIRECTIONS
from fgraph.codecs.tables.packed import Packed
from fgraph.codecs.tables.read import checks, counts, nodes
from fgraph.codecs.tables.read.assembly import labels_of, listing_of, weighted
from fgraph.codecs.tables.read.ends import Ends, TextEnds, ends_of
from fgraph.codecs.tables.read.nodes import NodeRows, typed_fields
from fgraph.codecs.tables.table import Run, Table
from fgraph.core.arrays import first_true
from fgraph.core.listing import Listing, skeleton_of
from fgraph.core.messages import FormatError, Limits, brief, check_depth, check_limit
from fgraph.core.values import FrozenDict, Label, freeze

_ONE_NUMBER = re.compile(r"\{'(\w+)': (-?(?:0|[1-9][0-9]{0,17}))(\.[0-9]+(?:e-?[0-9]+)?)?\}")


class Reading(NamedTuple):
    listing: Listing
    nodes: NodeRows | None  # What the table of nodes gave, if there is one.


def roles_in(table: Table) -> Roles:
    assert isinstance(table.layout.body, Roles)
    return table.layout.body


def runs_of(table: Table) -> Iterator[Run]:
    """Yield the rows of a table of edges, within the limit on edges."""
    count = 0
    for run in table.runs(roles_in(table).width):
        count += len(run.lines)
        check_limit(table.settings.limits, "max_edges", count)
        yield run


def read(table: Table, runs: Iterable[Run]) -> Reading:
    """Make a graph of the table's rows, none of which may have been taken from `runs` yet."""
    settings, layout, roles = table.settings, table.layout, roles_in(table)
    counted_nodes, own_nodes = counts.node_rows(table), None
    if roles.node_key is not None:
        listing, own_nodes = _nodes_and_edges(table, runs)
        listing = nodes.with_rows_first(listing, own_nodes, settings.limits)
    else:
        listing = _edges(table, runs)
    _check(table, listing)
    keys, listing = listing.keys, counts.with_counted_nodes(listing, table, counted_nodes)
    rows = None if settings.nodes is None else nodes.read(listing.keys, settings)
    checks.warn_of_twins([*keys, *rows.keys] if rows else keys, settings)
    add = nodes.with_rows if layout.counts or own_nodes else nodes.with_rows_first
    return Reading(add(listing, rows, settings.limits) if rows else listing, rows)


def directions(cells: Sequence[str], lines: Sequence[int], directed: bool) -> list[bool]:
    """Read a column of Directed and Undirected. An empty cell leaves it at `directed`."""
    known = {
        cell: DIRECTIONS.get(cell.lower()) if cell else directed for cell in dict.fromkeys(cells)
    }
    for cell in (cell for cell, is_arc in known.items() if is_arc is None):
        cause = f"the type {brief(cell)} is not Directed or Undirected"
        raise FormatError(cause, line=lines[cells.index(cell)])
    return [bool(known[cell]) for cell in cells]


def _check(table: Table, listing: Listing) -> None:
    layout, skeleton = table.layout, skeleton_of(listing)
    if table.repeated_header and not set(layout.header).isdisjoint(listing.keys):
        checks.warn_of_repeated_header(table)
    if layout.header_guess and skeleton.degrees[skeleton.ends[:2]].max() == 1:
        table.warn(layout.header_guess)


class _Fields:
    """Columns of attributes, whose types are known only once all their cells are."""

    def __init__(self, names: Mapping[int, str]) -> None:
        self._names, self._lines = names, array("q")
        self._texts: dict[str, list[str]] = {name: [] for name in names.values()}

    def extend(self, run: Run) -> None:
        for at, name in self._names.items():
            self._texts[name] += run.columns[at]
        if self._names:
            self._lines.extend(run.lines)

    def typed(self, table: Table, types: Mapping[str, str]) -> dict[str, list[object]]:
        return typed_fields(self._texts, self._lines, table, types)


def _edges(table: Table, runs: Iterable[Run]) -> Listing:
    settings, roles, directed = table.settings, roles_in(table), bool(table.layout.directed)
    weights, others = Numbers(settings.decimal, table.layout.delimiter), _Fields(roles.fields)
    ends, arcs, literals = TextEnds(settings.limits), list[bool](), list[Label]()
    for run in runs:
        sources, targets = (Packed.of(run.columns[at]) for at in (roles.source, roles.target))
        if (empty := first_true((sources.lengths == 0) | (targets.lengths == 0))) is not None:
            raise FormatError("the source or the target is empty", line=run.lines[empty])
        ends.extend(sources, targets)
        if roles.direction is not None:
            arcs += directions(run.columns[roles.direction], run.lines, directed)
        if roles.weight is not None:
            weights.extend(run.columns[roles.weight], run.lines)
        if roles.literal is not None:
            texts = run.columns[roles.literal]
            literals += map(partial(_literal, settings.limits), texts, run.lines)
        others.extend(run)

    numbered = _on_two_sides(ends.numbered(), roles.sides) if roles.sides else ends.numbered()
    del ends  # It holds the whole text, which is not to take room beside the labels.
    if weights.missing:
        text, line = weights.missing
        settings.warn("missing", f"{brief(text)} on line {line} was read as a missing weight")
    fields = {} if roles.weight is None else {"weight": weights.finish()}
    if roles.fields:
        labels = labels_of(fields | others.typed(table, settings.edge_types))
    else:
        labels = weighted(fields["weight"]) if fields else literals
    return listing_of(numbered, labels, arcs or directed, directed)


def _on_two_sides(ends: Ends, sides: tuple[str, str]) -> Ends:
    """Tell the sources from the targets, if any key is both."""
    sources, targets = ([ends.keys[node] for node in ends.nodes[at::2].tolist()] for at in (0, 1))
    return ends_of(*two_sides(sources, targets, sides))


def _nodes_and_edges(table: Table, runs: Iterable[Run]) -> tuple[Listing, NodeRows]:
    """In a table of both, a row that has a key and no ends is a node."""
    roles, keys, lines = roles_in(table), list[str](), list[int]()
    fields = _Fields(roles.node_fields)

    def part(run: Run, kept: list[bool]) -> Run:
        columns = [list(compress(column, kept)) for column in run.columns]
        return Run(list(compress(run.lines, kept)), columns, columns)

    def edges() -> Iterator[Run]:
        for run in runs:
            own = (run.columns[at or 0] for at in (roles.node_key, roles.source, roles.target))
            are_nodes = [bool(key) and not (source or target) for key, source, target in zip(*own)]
            fields.extend(rows := part(run, are_nodes))
            keys.extend(rows.columns[roles.node_key or 0])
            lines.extend(rows.lines)
            others = part(run, [not is_node for is_node in are_nodes])
            of_edges, of_nodes = roles.fields.keys(), roles.node_fields.keys()
            for own_rows, idle in (rows, of_edges - of_nodes), (others, of_nodes - of_edges):
                for line, *strays in zip(own_rows.lines, *(own_rows.columns[at] for at in idle)):
                    if any(strays):
                        raise FormatError("the row has cells of both a node and an edge", line=line)
            yield others

    listing = _edges(table, edges())
    labels = (
        labels_of(fields.typed(table, table.settings.node_types))
        if roles.node_fields
        else [None] * len(keys)
    )
    return listing, NodeRows(nodes.distinct_keys(keys, lines, {}), labels)


def _literal(limits: Limits, text: str, line: int) -> Label:
    """Read the end of a row such as `a b {'weight': 3}`, which `networkx.write_edgelist` writes."""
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
