"""Do the first lines count the nodes and edges, and do the rows agree with them?"""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import islice
from typing import NamedTuple

from fgraph.codecs.tables import cells
from fgraph.codecs.tables.cell_values import is_count, marks
from fgraph.codecs.tables.detect.excerpt import Excerpt
from fgraph.codecs.tables.detect.keys import column, count_up
from fgraph.codecs.tables.layout import Counts, Doubt, Rival
from fgraph.codecs.tables.sample import Row, Sample

_NODES = r"vertices|vertexes|vertex|nodes?|order|[nv](?=\s*=)"
_EDGES = r"edges?|arcs?|links?|size|[me](?=\s*=)"
_NAME = rf"(?:(?:number[ _]?of|num|no\.?(?: of)?|n)[ _]?)?(?:({_NODES})|({_EDGES}))(?:[ _]?count)?"
_NUMBER = "([0-9]{1,18})"
_NAME_FIRST = re.compile(rf"(?i)\|?{_NAME}\|?\s*[=:]?\s*{_NUMBER}[\s,;]*")
_NUMBER_FIRST = re.compile(rf"(?i){_NUMBER}\s+{_NAME}[\s,;]*")
_BARE = re.compile(r"((?:(?:0|[1-9][0-9]{0,17})(?:[\s,;]++|$)){1,4})(?:(?:#|//).*)?")
_MOST_LINES = 6


class Stated(NamedTuple):
    """Lines above the rows that may be counts."""

    line: int  # The first.
    start: int  # The line below the last.
    numbers: tuple[int | None, ...]  # If they have names, those of the nodes and of the edges.
    words: int | None  # How many they are, if they are all on one line that could be a row.
    titles: tuple[str, ...] = ()  # Other lines above or between them.
    is_named: bool = False


def stated_counts(sample: Sample, start: int) -> Stated | None:
    """Return what the first lines say, if they are written as counts are."""
    lines = (each for each in sample.numbered(start) if not cells.comment_in(each[1]))
    found, titles = None, list[str]()
    for number, line in islice(lines, _MOST_LINES):
        text = line.strip()
        if named := _named_counts(text):
            if found and not found.is_named:
                break
            pairs = zip(named, found.numbers if found else (None, None))
            both = tuple(old if new is None else new for new, old in pairs)
            words = None if found or re.search("[=:]", text) else len(text.split())
            found = Stated(
                found.line if found else number, number + 1, both, words, (*titles,), True
            )
        elif bare := _BARE.fullmatch(text):
            numbers = tuple(map(int, re.findall("[0-9]+", bare[1])))
            if found is None:
                found = Stated(number, number + 1, numbers, len(numbers), (*titles,))
            elif found.words == len(numbers) == 1 and not found.is_named:
                return found._replace(start=number + 1, numbers=found.numbers + numbers, words=None)
            else:
                break
        elif "=" in text and (found is None or found.is_named):
            found = found and found._replace(start=number + 1, words=None)
        elif found or titles or marks(text.split()[0]):
            break
        else:
            titles.append(text)
    return found


def _named_counts(text: str) -> tuple[int | None, int | None] | None:
    """Return the nodes and the edges that a line such as `Nodes: 5 Edges: 3` counts."""
    counts: dict[bool, int] = {}
    while text:
        if match := _NAME_FIRST.match(text):
            counts[bool(match[1])] = int(match[3])
        elif match := _NUMBER_FIRST.match(text):
            counts[bool(match[2])] = int(match[1])
        else:
            return None
        text = text[match.end() :]
    return counts.get(True), counts.get(False)


def counts_of_edges(stated: Stated, below: Excerpt) -> tuple[Counts, int, Doubt | None] | None:
    """Return the counts, the line where the edges start and any guess, if the rows agree."""
    if not below.rows:
        nodes, edges, *_ = *stated.numbers, None
        is_empty = nodes and not edges and stated.words is None and not stated.titles
        return (Counts(stated.line, nodes), stated.start, None) if is_empty else None
    width = cells.filled(below.rows[-1][1])
    could_be_edge = stated.words == width
    header, skip_rows = below.settings.header, below.settings.skip_rows
    is_said_to_be_edge = header is False or (header is None and skip_rows > 0)
    if (width < 2 and below.sample.is_whole) or (could_be_edge and is_said_to_be_edge):
        return None
    if could_be_edge and width > 3:
        return None
    if any(len(cells.split(title, below.delimiter) or ()) == width for title in stated.titles):
        return None
    guess = None
    if could_be_edge and below.settings.header is None:
        rivals = (
            Rival("it is an edge", {"header": False}),
            Rival("it is the counts", {"header": True}),
        )
        guess = Doubt(f"line {stated.line} was taken for the counts of nodes and edges", rivals)
    for nodes, edges in _readings(stated.numbers):
        if len(stated.numbers) > 2 and stated.numbers[0] != stated.numbers[1] and not guess:
            guess = Doubt(f"only the first two numbers of line {stated.line} were used, as counts")
        counts = Counts(stated.line, nodes, edges, stated.is_named)
        if could_be_edge and (stated.is_named or (edges or 0) < 2):
            is_plain = stated.is_named and _are_numbered(below.rows, nodes or 10**18)
            return (counts, stated.start, None) if is_plain else None
        are_numbered = nodes is not None and _are_numbered(below.rows, nodes)
        has_all = (
            edges is not None
            and (are_numbered or not could_be_edge)
            and _has_edges(below, stated.start, edges)
        )
        if are_numbered and has_all:
            return counts, stated.start, guess
        if (
            nodes
            and (not are_numbered or edges)
            and (listed := _with_nodes(counts, below, could_be_edge))
        ):
            return *listed, guess
        if could_be_edge or not (stated.is_named or edges is None or has_all):
            continue
        if are_numbered or nodes is None or _could_count(below, nodes) or stated.is_named:
            return counts, stated.start, guess
    return None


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


def _could_count(below: Excerpt, count: int) -> bool:
    """Tell whether a number could count the nodes, whatever they are called, or else the rows."""
    keys = {key for _, row in below.rows for key in row[:2]}
    has_fractions = any(marks(key) and not key.isdigit() for key in keys)
    is_enough = len(keys) <= count + 1 or below.count_rows(below.start, count) == count
    return is_enough and not has_fractions


def _with_nodes(counts: Counts, below: Excerpt, needs_edges: bool) -> tuple[Counts, int] | None:
    """Look for a line for each node above the edges, with its position or its name."""
    order = counts.nodes or 0
    if needs_edges and not _has_edges(below, below.start, order + (counts.edges or 0)):
        return None
    wide = below.widened(order + 200 - len(below.rows)) if len(below.rows) <= order else below
    nodes, rest = [cells.trimmed(row) for _, row in wide.rows[:order]], wide.rows[order:]
    edges = counts.edges
    if rest and cells.filled(rest[0][1]) == 1 and is_count(rest[0][1][0]):
        edges, rest = int(rest[0][1][0]), rest[1:]
    if not rest or len({len(row) for row in nodes}) > 1:
        return None
    firsts, ends = column(nodes, 0), {end for _, row in rest for end in row[:2]}
    is_numbered = _are_numbered(rest, order)
    has_names = len(set(firsts)) == order and ends <= set(firsts) and not is_numbered
    has_numbers = count_up(firsts) and (len(nodes[0]) > 2 or not any(map(marks, column(nodes, 1))))
    has_keys = has_names or (is_numbered and has_numbers)
    values = [row[has_keys:] for row in nodes]
    if len(values[0]) in (2, 3) and all(marks(cell) for row in values for cell in row):
        fields = ("x", "y", "z")[: len(values[0])]
    elif len(values[0]) < 2 and not any(marks(cell) for row in values for cell in row):
        fields = ("label",)[: len(values[0])]
    else:
        return None
    is_like_edges = len(nodes[0]) == cells.filled(rest[0][1]) and (
        not is_numbered or _are_numbered(wide.rows[:order], order)
    )
    is_counted = edges is not None and _has_edges(wide, rest[0][0], edges)
    if not (has_names or is_numbered) or (is_like_edges and not is_counted):
        return None
    lines = range(wide.rows[0][0], wide.rows[order - 1][0] + 1)
    return counts._replace(
        edges=edges, node_lines=lines, has_keys=has_keys, node_fields=fields
    ), rest[0][0]


def doubt_about_first_edge(stated: Stated, excerpt: Excerpt) -> Doubt | None:
    """Warn of a first row that is like counts, though the other rows do not bear it out."""
    if stated.is_named or not stated.words or len(excerpt.rows) < 4 or stated.titles:
        return None
    rest, (nodes, *_, edges) = excerpt.rows[1:], [x or 0 for x in stated.numbers * 2]
    if stated.words == 3:  # The rows, the columns and the entries of a matrix.
        highest = max(nodes, stated.numbers[1] or 0)
        is_like = _are_numbered(rest, highest + 1) and _has_edges(excerpt, stated.start, edges)
    else:
        is_like = edges > nodes + 1 and _are_numbered(rest, nodes)
        is_like = is_like and edges // 2 <= excerpt.count_rows(stated.start, 3 * edges) <= 3 * edges
    rivals = (
        Rival("it is a count", {"skip_rows": stated.line}),
        Rival("it is one", {"header": False}),
    )
    return Doubt(f"line {stated.line} was taken for an edge", rivals) if is_like else None
