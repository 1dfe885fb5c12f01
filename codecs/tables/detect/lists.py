"""Are these adjacency lists, and if so, how are they laid out?"""

from __future__ import annotations

import re
from functools import partial
from itertools import islice

from fgraph.codecs.streams import Settings
from fgraph.codecs.tables import cells, names
from fgraph.codecs.tables.cell_values import is_count
from fgraph.codecs.tables.cells import SPACES
from fgraph.codecs.tables.detect.count_lines import Stated
from fgraph.codecs.tables.detect.excerpt import Claim, Excerpt, Fit
from fgraph.codecs.tables.detect.keys import count_up
from fgraph.codecs.tables.layout import Counts, Doubt, Layout, Lists, Rival, Undecided
from fgraph.codecs.tables.list_words import COLON, words_in
from fgraph.codecs.tables.sample import ROWS

EXTENSIONS = ".adjlist", ".lst"


def claim(excerpt: Excerpt, stated: Stated | None) -> Claim:
    """Lists look like edges, unless colons, a count, networkx or the extension tells."""
    sample, settings = excerpt.sample, excerpt.settings
    is_named = sample.extension in EXTENSIONS
    is_from_networkx = _is_from_networkx(excerpt)
    may_be = is_named or is_from_networkx or settings.format == "adjlist"
    layout = partial(_layout, excerpt, excerpt.start, None)
    if settings.names_columns or settings.header is not None:
        return Claim(Fit.NO, layout)
    if stated and (stated.words != 2 or ":" in sample.joined or len(set(_widths(excerpt))) > 1):
        counted = _counted(excerpt, stated, may_be)
        if counted is not None:
            return Claim(Fit.CERTAIN, lambda: counted)
    if not may_be and ":" not in sample.joined:
        return Claim(Fit.NO, layout)
    lines = _lines(excerpt, excerpt.start)
    has_colons = _has_colons(lines) and (is_named or not any("," in line for line in lines))
    is_certain = has_colons or is_from_networkx or (is_named and not _is_like_edges(lines))
    return Claim(Fit.CERTAIN if is_certain else Fit.NO, layout)


def _widths(excerpt: Excerpt) -> list[int]:
    return [cells.filled(row) for _, row in excerpt.rows[1:]]


def _lines(excerpt: Excerpt, start: int) -> list[str]:
    lines = (line for _, line in excerpt.sample.numbered(start) if not cells.comment_in(line))
    return list(islice(lines, ROWS))


def _counted(excerpt: Excerpt, stated: Stated, may_be_node: bool) -> Layout | None:
    """Return the layout of lists that stand below a count, if they agree with it."""
    lines, order = _lines(excerpt, stated.start), stated.numbers[0]
    if not (lines and order) or _is_from_networkx(excerpt):
        return None
    counts = Counts(stated.line, order, is_named=True)
    if _has_colons(lines):
        return _layout(excerpt, stated.start, counts)
    delimiter = excerpt.settings.delimiter or _delimiter(lines)
    words = [_words(line, delimiter, Lists()) for line in lines]
    if stated.titles or not all(row and all(map(_is_integer, row)) for row in words):
        return None
    if {*map(len, words)} == {2} or excerpt.sample.count_rows(stated.start, order) != order:
        return None
    layout = _layout(excerpt, stated.start, counts)
    assert isinstance(layout.body, Lists)
    rows = [list(map(int, _words(line, delimiter, layout.body))) for line in lines]
    if not count_up([row[0] for row in words]):
        body = _without_nodes([list(map(int, row)) for row in words], order)
        return None if body is None else layout._replace(body=body)
    is_ragged = len({*map(len, words)}) > 1
    is_plain = is_ragged or may_be_node or _are_mirrored({row[0]: row[1:] for row in rows if row})
    if not (is_plain and all(0 <= node <= order for row in rows for node in row)):
        return None
    if not may_be_node or stated.is_named or stated.words is None:
        return layout
    rival = Rival("it is a count", {"skip_rows": stated.line})
    guess = Doubt(f"line {stated.line} was taken for a list", (rival,))
    return _layout(excerpt, excerpt.start, None)._replace(guesses=(guess,) if order > 2 else ())


def _is_from_networkx(excerpt: Excerpt) -> bool:
    return any(line.startswith("# GMT ") for line in excerpt.sample.lines[:3])


def _is_integer(word: str) -> bool:
    return is_count(word.removeprefix("-"))


def _without_nodes(rows: list[list[int]], order: int) -> Lists | None:
    """Look for lists that only their place tells apart. Each edge then stands in both its lists."""
    has_degrees = all(row[0] == len(row) - 1 for row in rows)
    for first in 0, 1:
        lists = {node: row[has_degrees:] for node, row in enumerate(rows, first)}
        if _are_mirrored(lists) and all(
            first <= x < first + order for y in lists.values() for x in y
        ):
            return Lists(has_degrees=has_degrees, first_node=first)
    return None


def _are_mirrored(lists: dict[int, list[int]]) -> bool:
    pairs = [(a, b) for a, others in lists.items() for b in others if b in lists]
    distinct = set(pairs)
    return len(distinct) == len(pairs) > 2 and all(a != b and (b, a) in distinct for a, b in pairs)


def _layout(excerpt: Excerpt, start: int, counts: Counts | None) -> Layout:
    settings, lines = excerpt.settings, _lines(excerpt, start)
    if any("{" in line and line.rstrip().endswith("}") for line in lines):
        raise Undecided("this is networkx's multiline adjacency list, which is not read")
    is_marked = names.DIRECTED_COMMENT in map(str.strip, excerpt.sample.lines)
    delimiter, body = settings.delimiter or _delimiter(lines), Lists(_has_colons(lines))
    if body.has_colons or counts:
        body = _with_extras(body, [_words(line, delimiter, body) for line in lines], counts)
    return Layout(
        start,
        delimiter,
        has_comments=settings.comments is not False,
        counts=counts,
        directed=is_marked if settings.directed is None else settings.directed,
        body=body,
    )


def _words(line: str, delimiter: str, body: Lists) -> list[str]:
    try:
        return words_in(line, 0, delimiter, body, Settings())
    except Undecided:
        return []  # The reader will name the line.


def _with_extras(body: Lists, rows: list[list[str]], counts: Counts | None) -> Lists:
    """Look for words that are no neighbours: one that ends each list, and each list's length."""
    rows = [row for row in rows if row]
    lasts = {row[-1] if len(row) > 1 else "" for row in rows}
    if len(lasts) == 1 and lasts <= {"#", "-1", "0"} and lasts.isdisjoint(row[0] for row in rows):
        is_node = lasts == {"0"} and not counts  # Every node may well be joined to that one.
        if not is_node:
            body, rows = body._replace(terminator=lasts.pop()), [row[:-1] for row in rows]
    has_degrees = len(rows) > 3 and all(row[1:2] == [str(len(row) - 2)] for row in rows)
    return body._replace(has_degrees=has_degrees and counts is not None)


def _has_colons(lines: list[str]) -> bool:
    is_spaced = any(re.search(r":(\s|$)", line) for line in lines)
    return is_spaced and all(map(COLON.match, lines))


def _delimiter(lines: list[str]) -> str:
    """Another than spaces must be in most of the lines that have several words."""
    bare = [re.sub('"[^"]*"', "_", line).strip() for line in lines]
    parted = [line for line in bare if re.search(r"[\s;,]", line)]
    usual = (mark for mark in ";,\t" if 2 * sum(mark in line for line in parted) > len(parted))
    if (found := next(usual, SPACES)) != "\t":
        return found
    # A tab may only set the node apart from its list. Then the list's words are nodes too.
    rows = [line.split("\t") for line in bare]
    nodes, spaced = {row[0] for row in rows}, [x for row in rows for x in row[1:] if " " in x]
    are_lists = any(cell not in nodes and nodes.issuperset(cell.split()) for cell in spaced)
    return SPACES if are_lists and max(map(len, rows)) == 2 else found


def _is_like_edges(lines: list[str]) -> bool:
    """A table of edges has a header, or weights, or one source on several rows."""
    delimiter = _delimiter(lines)
    rows = [cells.split(line, delimiter) or [""] for line in lines]
    if len(set(map(len, rows))) != 1 or len(rows[0]) < 2:
        return False
    has_repeats = len({row[0] for row in rows}) < len(rows)
    has_weights = any(re.fullmatch(r"-?[0-9]*\.[0-9]+|\{.*", row[-1]) for row in rows)
    return has_repeats or has_weights or names.named_ends(rows[0], Settings()) is not None
