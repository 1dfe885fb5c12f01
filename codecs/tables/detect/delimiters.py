"""What parts the cells of a table?"""

from __future__ import annotations

from collections import Counter
from itertools import takewhile
from typing import NamedTuple

from fgraph.codecs.tables import cells
from fgraph.codecs.tables.cell_values import marks
from fgraph.codecs.tables.cells import COMMENT_MARKS, DELIMITERS, SPACES
from fgraph.codecs.tables.detect.header import IsHeader
from fgraph.codecs.tables.detect.keys import are_shared
from fgraph.codecs.tables.layout import Doubt, Rival
from fgraph.codecs.tables.names import HEADER_ROWS
from fgraph.codecs.tables.sample import Sample

COMMAS_OR_SPACES = Doubt(
    "commas or spaces may part the columns",
    (Rival("commas do", {"delimiter": ","}), Rival("spaces do", {"delimiter": SPACES})),
)


class Delimiters(NamedTuple):
    usual: str
    first: str | None = None  # What parts the first two cells, if that differs.
    guess: Doubt | None = None


def find_delimiters(sample: Sample, start: int, is_header: IsHeader) -> Delimiters:
    """Choose the delimiter that shows a header, or else gives the most rows of one width."""
    text = sample.joined
    tables = {
        delimiter: [row for _, row in sample.rows(delimiter, start, has_comments=True)]
        for delimiter in DELIMITERS
        if delimiter in text or (delimiter == SPACES and "\t" in text)
    }
    scores = dict.fromkeys(DELIMITERS, 0) | {d: _score(rows) for d, rows in tables.items()}
    best = max(scores, key=scores.__getitem__)
    if not scores[best] and "#" not in text:
        return Delimiters(",")
    if sum(map(bool, scores.values())) == 1 and "#" not in text:
        return _with_first(best, tables[best], is_header)
    if named := [d for d, rows in tables.items() if _has_header(rows, is_header)]:
        best = max(named, key=scores.__getitem__)
        return Delimiters(best) if best == SPACES else _below_header(best, tables)
    if stated := _of_header_in_comment(sample, start, tables, is_header):
        return Delimiters(stated)
    if not scores[best]:
        return Delimiters(",")
    if best == SPACES:
        # A title can have the right number of words, but that parts no .csv file by spaces.
        rival = max(DELIMITERS[:-1], key=scores.__getitem__)
        if 2 * scores[rival] < scores[best] or sample.extension not in (".csv", ".tsv"):
            return Delimiters(best)
        best = rival
    elif best == "," and scores[SPACES] == scores[best]:
        if all(map(_has_decimal_commas, tables[SPACES])):
            return Delimiters(SPACES)
        is_padded = any(cell.endswith(",") for row in tables[SPACES] for cell in row)
        if sample.extension != ".csv" and not is_padded:
            found = _with_first(best, tables[best], is_header)
            return (
                Delimiters(best, guess=COMMAS_OR_SPACES)
                if found.guess or found == Delimiters(best)
                else found
            )
    return _with_first(best, tables[best], is_header)


def _score(rows: list[list[str]]) -> int:
    widths = Counter(map(len, rows))
    if (
        rows and len(rows[0]) > 1 and widths[len(rows[0]) + 1] == len(rows) - 1 > 2
    ):  # A header may lack its corner.
        return len(rows)
    return max((count for width, count in widths.items() if width > 1), default=0)


def _has_header(rows: list[list[str]], is_header: IsHeader) -> bool:
    return any(len(row) > 1 and is_header(row) for row in rows[:HEADER_ROWS])


def _below_header(delimiter: str, tables: dict[str, list[list[str]]]) -> Delimiters:
    """A header may have only tabs, above rows that have a space between their ends."""
    rows, spaced = tables[delimiter], tables.get(SPACES, [])
    is_narrower = len(rows) > 1 and all(len(row) < len(rows[0]) for row in rows[1:])
    is_even = len(spaced) == len(rows) and {len(row) for row in spaced} == {len(rows[0])}
    return Delimiters(SPACES if delimiter == "\t" and is_narrower and is_even else delimiter)


def _of_header_in_comment(
    sample: Sample, start: int, tables: dict[str, list[list[str]]], is_header: IsHeader
) -> str | None:
    lines = (line for _, line in sample.numbered(start))
    comments = list(takewhile(lambda line: line[:1] in COMMENT_MARKS, lines))
    for delimiter, rows in tables.items():
        names = cells.split(comments[-1].lstrip(COMMENT_MARKS), delimiter) if comments else None
        if names and rows and len(names) == len(rows[0]) and is_header(names):
            return delimiter
    return None


def _has_decimal_commas(row: list[str]) -> bool:
    if len(row) < 3 or not marks(row[2]):
        return False
    return "," not in row[0] + row[1] or all(map(marks, row))


def _with_first(delimiter: str, rows: list[list[str]], is_header: IsHeader) -> Delimiters:
    """Look for rows such as `a b<tab>4` or `a<tab>b 4`, which have two delimiters."""
    if not rows or len(rows[-1]) < 2 or delimiter in ("|", SPACES):
        return Delimiters(delimiter)
    ways = [(0, mark) for mark in " ,;" if mark != delimiter and mark in rows[-1][0]]
    ways += [(1, SPACES)] if len(rows[-1]) == 2 and SPACES in rows[-1][1] else []
    for at, mark in ways:
        cut = [
            [*row[:at], *row[at].split(mark.strip() or None), *row[at + 1 :]]
            for row in rows
            if row[1:]
        ]
        has_header = is_header(cut[0])
        body = cut[1:] if has_header or (cut[1:] and not any(map(marks, cut[0]))) else cut
        triples = [row[:3] for row in body if len(row) == len(rows[-1]) + 1 and marks(row[2])]
        if not triples or 10 * len(triples) < 9 * len(body):
            continue
        sources, targets, weights = zip(*triples)
        has_only_weights = len(rows[-1]) == 2
        are_ends = (
            has_header or all(map(str.isdigit, sources + targets)) or are_shared(sources, targets)
        )
        if are_ends or (has_only_weights and not all(map(str.isdigit, weights))):
            return _both(delimiter, mark) if at else _both(mark, delimiter)
        if has_only_weights and len(set(targets)) > 1:
            rivals = [Rival("they are one", {"delimiter": delimiter})]
            if (mark + delimiter).isspace():
                rivals.insert(0, Rival("they are two cells", {"delimiter": SPACES}))
            cause = f"the two words in each cell of column {at + 1} were taken for one key"
            return Delimiters(delimiter, guess=Doubt(cause, tuple(rivals)))
    return Delimiters(delimiter)


def _both(first: str, usual: str) -> Delimiters:
    return Delimiters(SPACES) if (first + usual).isspace() else Delimiters(usual, first)
