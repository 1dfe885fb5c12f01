"""Do the edges below some counts agree with them?"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from fgraph.codecs.tables import cells
from fgraph.codecs.tables.cell_values import is_count, marks
from fgraph.codecs.tables.detect.count_lines import Stated
from fgraph.codecs.tables.detect.excerpt import Excerpt
from fgraph.codecs.tables.detect.header import IS_EDGE
from fgraph.codecs.tables.detect.keys import column, count_up, is_fraction
from fgraph.codecs.tables.layout import Counts, Doubt, Rival
from fgraph.codecs.tables.sample import ROWS, Row

_ARE_COUNTS = Rival("it is the counts", {"header": True})
_ANY_NUMBER = 10**18


class Counted(NamedTuple):
    counts: Counts
    start: int  # The line where the edges start.
    guess: Doubt | None = None


def counts_of_edges(stated: Stated, below: Excerpt) -> Counted | None:
    """Return what some lines count, if the rows below them bear that out."""
    readings = [Counts(stated.line, *each, stated.is_named) for each in _readings(stated.numbers)]
    if not below.rows:
        is_plain = stated.words is None and not stated.titles
        is_empty = is_plain and readings[0].nodes and not readings[0].edges
        return Counted(readings[0], stated.start) if is_empty else None
    widths = [cells.filled(row) for _, row in below.rows[-3:]]
    width = max(widths[-1], max(widths, key=widths.count))  # A short last line may be no edge.
    if width < 2 and below.sample.is_whole:
        return None
    if any(len(cells.split(title, below.delimiter) or ()) == width for title in stated.titles):
        return None
    if stated.words == width:
        return _of_line_like_an_edge(stated, readings, below)
    for agreeing in _exactly, _with_node_lines, _loosely:
        for counts in readings:
            if found := agreeing(counts, below):
                if len(stated.numbers) < 3 or stated.numbers[0] == stated.numbers[1]:
                    return found
                cause = f"only the first two numbers of line {stated.line} were used, as counts"
                return found._replace(guess=Doubt(cause))
    return None


def doubt_about_first_edge(stated: Stated, excerpt: Excerpt) -> Doubt | None:
    """Return a doubt about a first row that is like counts, though the others do not agree."""
    if stated.is_named or stated.titles or len(excerpt.rows) < 4:
        return None
    rest = excerpt.rows[1:]
    match stated.numbers:
        case [int(height), int(width), int(entries)]:
            is_like = _are_numbered(rest, max(height, width) + 1)
            is_like = is_like and _has_edges(excerpt, stated.start, entries)
            rival = Rival("it is the size of a matrix", {"skip_rows": stated.line})
        case [int(nodes), int(edges)] if edges > nodes + 1 and _are_numbered(rest, nodes):
            is_like = edges // 2 <= excerpt.count_rows(stated.start, 3 * edges) <= 3 * edges
            rival = _ARE_COUNTS
        case [int(nodes), int(edges)] if edges > 2 and _are_numbered(rest, nodes):
            more = excerpt.count_rows(stated.start, edges + 2) - edges  # Such as a query.
            cause = f"line {stated.line} was taken for an edge, though it nearly counts the others"
            return Doubt(cause, (IS_EDGE,)) if more in (1, 2) else None
        case _:
            return None
    cause = f"line {stated.line} was taken for an edge"
    return Doubt(cause, (rival, IS_EDGE)) if is_like else None


def _readings(numbers: tuple[int | None, ...]) -> list[tuple[int | None, int | None]]:
    """Return what the numbers may be, as the counts of nodes and of edges."""
    match numbers:
        case [count]:
            return [(count, None)]
        case [rows, columns, entries] if rows == columns:
            return [(rows, entries), (rows, columns)]
        case [int(first), int(second)] if first > second:
            return [(first, second), (second, first)]
        case _:
            return [(numbers[0], numbers[1])]


def _of_line_like_an_edge(stated: Stated, readings: list[Counts], below: Excerpt) -> Counted | None:
    """Such a line is the counts only if they are exactly right, or if the user says so."""
    header, first = below.settings.header, readings[0]
    if header is False or (header is None and below.settings.skip_rows) or (stated.words or 0) > 3:
        return None
    if stated.is_named:  # As in `nodes 5`.
        is_plain = _are_numbered(below.rows, first.nodes or _ANY_NUMBER)
        return Counted(first, below.start) if is_plain else None
    cause = f"line {stated.line} was taken for the counts of nodes and edges"
    guess = None if header else Doubt(cause, (IS_EDGE, _ARE_COUNTS))
    for counts in readings:
        nodes, edges = counts.nodes or 0, counts.edges or 0
        if min(nodes, edges) < 2:
            continue
        found = _exactly(counts, below)
        if not found and _has_edges(below, below.start, nodes + edges):
            found = _with_node_lines(counts, below)
        if found:
            return found._replace(guess=guess)
    is_confirmed = header and (first.edges or 0) > (first.nodes or 0) + 1
    if is_confirmed and _are_numbered(below.rows, first.nodes or 0):
        return Counted(first._replace(edges=None, is_named=True), below.start)
    return None


def _exactly(counts: Counts, below: Excerpt) -> Counted | None:
    if counts.nodes is None or not _are_numbered(below.rows, counts.nodes):
        return None
    has_all = counts.edges is None or _has_edges(below, below.start, counts.edges)
    return Counted(counts, below.start) if has_all else None


def _loosely(counts: Counts, below: Excerpt) -> Counted | None:
    """Accept counts that could be of these rows. The reader warns where they are not."""
    if counts.is_named or counts.nodes is None or _are_numbered(below.rows, counts.nodes):
        return Counted(counts, below.start)
    keys = {key for _, row in below.rows for key in row[:2]}
    if any(map(is_fraction, keys)):
        return None
    has_few_keys = len(keys) <= counts.nodes + 1
    if counts.edges is None:  # One number may count either.
        fits = has_few_keys or _has_edges(below, below.start, counts.nodes)
    else:
        fits = has_few_keys and _has_edges(below, below.start, counts.edges)
    return Counted(counts, below.start) if fits else None


def _with_node_lines(counts: Counts, below: Excerpt) -> Counted | None:
    """Look for a line for each node above the edges, with its position or its name."""
    if not (order := counts.nodes):
        return None
    wide = below if len(below.rows) > order + 1 else below.widened(order + ROWS - len(below.rows))
    listed, rest, edges = wide.rows[:order], wide.rows[order:], counts.edges
    if rest and cells.filled(rest[0][1]) == 1 and is_count(rest[0][1][0]):
        edges, rest = int(rest[0][1][0]), rest[1:]
    nodes = [cells.trimmed(row) for _, row in listed]
    if not rest or len(set(map(len, nodes))) > 1:
        return None

    firsts, is_numbered = column(nodes, 0), _are_numbered(rest, order)
    if is_numbered:
        is_more_than_a_pair = len(nodes[0]) > 2 or not any(map(marks, column(nodes, 1)))
        has_keys = count_up(firsts) and is_more_than_a_pair
    elif len(set(firsts)) == order and {x for _, row in rest for x in row[:2]} <= set(firsts):
        has_keys = True
    else:
        return None
    fields = _fields_of([row[has_keys:] for row in nodes])
    is_as_wide = len(nodes[0]) == cells.filled(rest[0][1])
    could_be_edges = is_as_wide and (not is_numbered or _are_numbered(listed, order))
    is_counted = edges is not None and _has_edges(wide, rest[0][0], edges)
    if fields is None or (could_be_edges and not is_counted):
        return None
    lines = range(listed[0][0], listed[-1][0] + 1)
    counts = counts._replace(edges=edges, node_lines=lines, has_keys=has_keys, node_fields=fields)
    return Counted(counts, rest[0][0])


def _fields_of(rows: list[list[str]]) -> tuple[str, ...] | None:
    """Return the names of the values in the nodes' lines, if those are positions or labels."""
    width, are_numbers = len(rows[0]), [bool(marks(cell)) for row in rows for cell in row]
    if width in (2, 3) and all(are_numbers):
        return ("x", "y", "z")[:width]
    return ("label",)[:width] if width < 2 and not any(are_numbers) else None


def _are_numbered(rows: Sequence[Row], nodes: int) -> bool:
    """Tell whether all the ends are among the numbers from 0 or from 1 of so many nodes."""
    ends: set[int] = set()
    for _, row in rows:
        if len(row) < 2 or not (is_count(row[0]) and is_count(row[1])):
            return False
        if max(pair := (int(row[0]), int(row[1]))) > nodes:
            return False
        ends.update(pair)
    return not {0, nodes} <= ends


def _has_edges(excerpt: Excerpt, start: int, edges: int) -> bool:
    """Some files list each edge both ways round, and count it once."""
    if edges < len(excerpt.rows) // 2 and start <= excerpt.start:
        return False
    if (count := excerpt.count_rows(start, 2 * edges)) != 2 * edges or not excerpt.sample.is_whole:
        return count in (edges, 2 * edges)
    pairs = {(row[0], *row[1:2]) for line, row in excerpt.rows if line >= start}
    return all(pair[::-1] in pairs for pair in pairs)
