"""Are these adjacency lists, and if so, how are they laid out?"""

from __future__ import annotations

import re
from functools import partial
from itertools import islice

from fgraph.codecs.streams import Settings
from fgraph.codecs.tables import cells, names
from fgraph.codecs.tables.cells import SPACES
from fgraph.codecs.tables.detect.counts import Stated
from fgraph.codecs.tables.detect.excerpt import Claim, Excerpt, Fit
from fgraph.codecs.tables.detect.keys import count_up
from fgraph.codecs.tables.layout import Counts, Doubt, Layout, Lists, Rival, Undecided
from fgraph.codecs.tables.list_words import COLON, words_in

EXTENSIONS = ".adjlist", ".lst"


def claim(excerpt: Excerpt, stated: Stated | None) -> Claim:
    """Lists look like edges, unless colons, a count, networkx or the extension tells."""
    sample, settings = excerpt.sample, excerpt.settings
    is_named = sample.extension in EXTENSIONS
    is_from_networkx = any(line.startswith("# GMT ") for line in sample.lines[:3])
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
    return list(islice(lines, 200))


def _counted(excerpt: Excerpt, stated: Stated, may_be_node: bool) -> Layout | None:
    """Return the layout of lists that stand below a count, if they agree with it."""
    lines, order = _lines(excerpt, stated.start), stated.numbers[0]
    if not (lines and order) or any(line.startswith("# GMT ") for line in excerpt.sample.lines[:3]):
        return None
    has_colons = _has_colons(lines)
    if not has_colons and (
        stated.titles
        or (len({len(x.split()) for x in lines}) < 2 and not re.search("[,;]", lines[0]))
    ):
        return None
    layout = _layout(excerpt, stated.start, Counts(stated.line, order, is_named=True))
    if has_colons:
        return layout
    assert isinstance(layout.body, Lists)
    rows = [_words(line, layout.delimiter, layout.body) for line in lines]
    if len(set(map(len, rows))) < 2 or not count_up([row[0] for row in rows if row]):
        return None
    if not all(
        word.isdigit() and len(word) < 19 and int(word) <= order for row in rows for word in row
    ):
        return None
    if excerpt.sample.count_rows(stated.start, order) != order:
        return None
    if not may_be_node or stated.is_named or stated.words is None:
        return layout
    guess = Doubt(
        f"line {stated.line} was taken for a list",
        (Rival("it is a count", {"skip_rows": stated.line}),),
    )
    return _layout(excerpt, excerpt.start, None)._replace(guesses=(guess,) if order > 2 else ())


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
    return next(usual, SPACES)


def _is_like_edges(lines: list[str]) -> bool:
    """A table of edges has a header, or weights, or one source on several rows."""
    delimiter = _delimiter(lines)
    rows = [cells.split(line, delimiter) or [""] for line in lines]
    if len(set(map(len, rows))) != 1 or len(rows[0]) < 2:
        return False
    has_repeats = len({row[0] for row in rows}) < len(rows)
    has_weights = any(re.fullmatch(r"-?[0-9]*\.[0-9]+|\{.*", row[-1]) for row in rows)
    return has_repeats or has_weights or names.named_ends(rows[0], Settings()) is not None
