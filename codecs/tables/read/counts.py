"""The nodes that a count on the first line implies, and the lines that may list them."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from itertools import islice
from typing import Any

from fgraph.codecs.kit import deferred
from fgraph.codecs.tables.cell_values import Numbers, is_count, marks
from fgraph.codecs.tables.layout import Counts, Doubt, Rival
from fgraph.codecs.tables.read.assembly import labels_of
from fgraph.codecs.tables.read.checks import miscount
from fgraph.codecs.tables.read.numbered import numbers_as_keys
from fgraph.codecs.tables.sample import Row
from fgraph.codecs.tables.table import Table
from fgraph.core.arrays import ints
from fgraph.core.listing import Listing, Skeleton, content_of, listing_from, skeleton_of
from fgraph.core.messages import FormatError, brief, check_limit, counted
from fgraph.core.values import Key


def node_rows(table: Table) -> list[Row]:
    """Read the line of each node, if the counts are followed by such. The edges come after."""
    counts = table.layout.counts
    if counts is None or not counts.node_lines:
        return []
    found = table.rows_and_comments(counts.node_lines.start)
    rows = ((line, row) for line, row in found if isinstance(row, list))
    return list(islice(rows, counts.nodes))


def with_counted_nodes(listing: Listing, table: Table, rows: list[Row]) -> Listing:
    """Add the nodes that no edge names, and warn where the counts are not borne out."""
    counts, skeleton = table.layout.counts, skeleton_of(listing)
    if counts is None:
        return listing
    if counts.edges is not None and counts.edges != skeleton.size:
        table.warn(Doubt(miscount(counts.edges, skeleton.size, "edge")))
    order, named = counts.nodes, listing.keys
    if order is None:
        return listing
    first = _first_number(named, order)
    may_count_edges = (
        counts.edges is None and order == skeleton.size and not (rows or counts.is_named)
    )
    if skeleton.size and [named[node] for node in skeleton.ends[-2:]] == ["0", "0"]:
        table.warn(Doubt("the last row, of two zeros, was taken for an edge"))
    if may_count_edges and (first is None or order > 2 * len(named)):
        if order > 2 and 2 * len(named) > 3 * order and all(map(marks, named)):
            table.warn(Doubt("the rows were taken for edges, but may be the positions of nodes"))
        return listing
    if first is None and not counts.has_keys:
        if rows:
            raise FormatError(f"the edges' ends are not the numbers of the {order:,} nodes above")
        if order != len(named):
            table.warn(Doubt(miscount(order, len(named), "node")))
        return listing

    limits = table.settings.limits
    check_limit(limits, "max_nodes", order, line=counts.line)
    if counts.has_keys:
        keys: Sequence[Key] = [row[0] for _, row in rows]
        positions = {key: at for at, key in enumerate(keys)}
        if strays := [key for key in named if key not in positions]:
            raise FormatError(f"an edge names {brief(strays[0])}, which is not among the nodes")
        nodes = ints(map(positions.__getitem__, named))
    else:
        keys = deferred(order, len(named), partial(numbers_as_keys, order, first or 0), limits)
        nodes = ints(map(int, named)) - (first or 0)
    is_far_above = len(named) and order > 2 * (int(nodes.max()) + 1) and counts.edges is None
    if (is_far_above and not (rows or counts.is_named)) or (may_count_edges and order > len(named)):
        cause = f"line {counts.line} was taken for the count of nodes"
        cause += f", which adds {counted(order - len(named), 'isolated node')}"
        rivals = (
            Rival("it is not that", {"skip_rows": counts.line}),
            Rival("it is", {"header": True}),
        )
        if table.settings.header is None:
            table.warn(Doubt(cause, rivals))
    labels = labels_of(_fields(counts, rows, table)) if counts.node_fields else None
    content = content_of(listing)._replace(keys=keys or None, node_labels=labels)
    return listing_from(Skeleton(order, nodes[skeleton.ends]), content)


def _first_number(keys: Sequence[str], order: int) -> int | None:
    """Return 0 or 1 if the keys are among so many numbers from there. It is 0 only if one is."""
    if not all(is_count(key) and key == str(int(key)) for key in keys):
        return None
    first = int("0" not in keys)
    return first if max(map(int, keys), default=0) < first + order else None


def _fields(counts: Counts, rows: list[Row], table: Table) -> dict[str, list[Any]]:
    fields: dict[str, list[Any]] = {}
    for at, name in enumerate(counts.node_fields, counts.has_keys):
        fields[name] = [row[at] for _, row in rows]
        if name != "label":
            numbers = Numbers(table.settings.decimal, table.layout.delimiter)
            numbers.extend(fields[name], [line for line, _ in rows])
            fields[name] = numbers.finish()
    return fields
