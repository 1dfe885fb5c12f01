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
        return _with_first(sample, best, tables[best], is_header)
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
            found = _with_first(sample, best, tables[best], is_header)
            has_two = found.guess is None and found != Delimiters(best)
            return found if has_two else Delimiters(best, guess=COMMAS_OR_SPACES)
    return _with_first(sample, best, tables[best], is_header)


def _score(rows: list[list[str]]) -> int:
    widths = Counter(map(len, rows))
    first = len(rows[0]) if rows else 0
    if first > 1 and widths[first + 1] == len(rows) - 1 > 2:  # A header may lack its corner.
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


def _with_first(
    sample: Sample, delimiter: str, rows: list[list[str]], is_header: IsHeader
) -> Delimiters:
    """Look for rows such as `a b<tab>4` or `a<tab>b 4`, which have two delimiters."""
    if not rows or len(rows[-1]) < 2 or delimiter in ("|", SPACES) or '"' in sample.joined:
        return Delimiters(delimiter)
    ways = [(0, mark) for mark in " ,;" if mark != delimiter and mark in rows[-1][0]]
    ways += [(1, SPACES)] if len(rows[-1]) == 2 and SPACES in rows[-1][1] else []
    for at, mark in ways:
        if found := _with_second_in(at, mark, delimiter, rows, is_header):
            return found
    return Delimiters(delimiter)


def _with_second_in(
    at: int, mark: str, delimiter: str, rows: list[list[str]], is_header: IsHeader
) -> Delimiters | None:
    """Decide whether `mark` parts the cells of one column in two."""
    width, parter = len(rows[-1]), mark.strip() or None
    cut = [[*row[:at], *row[at].split(parter), *row[at + 1 :]] for row in rows if row[1:]]
    has_words_above = len(cut) > 1 and not any(map(marks, cut[0]))
    if has_words_above and len(cut[0]) == width:
        return None  # The header has one name for that column.
    body = cut[has_words_above:]
    triples = [row[:3] for row in body if len(row) == width + 1 and marks(row[2])]
    if not triples or 10 * len(triples) < 9 * len(body):
        return None
    sources, targets, weights = zip(*triples)
    both = _both(delimiter, mark) if at else _both(mark, delimiter)
    if is_header(cut[0]) or all(map(str.isdigit, sources + targets)):
        return both
    if mark == SPACES and delimiter != "\t":
        return None  # Between commas, a space is a part of a name.
    # One word that is both a first name and a surname is no sign.
    are_names = all(map(str.istitle, sources + targets)) and len({*sources} & {*targets}) < 2
    are_names &= len({*zip(sources, targets)}) == len({*sources})
    has_fractions = width == 2 and not all(map(str.isdigit, weights))
    if has_fractions or (are_shared(sources, targets) and not (are_names and mark == SPACES)):
        return both
    if width > 2 or len(set(targets)) < 2:
        return None
    rivals = [Rival("they are two cells", {"delimiter": SPACES})] * (mark == SPACES)
    rivals.append(Rival("they are one", {"delimiter": delimiter}))
    cause = f"the two words in each cell of column {at + 1} were taken for one key"
    return Delimiters(delimiter, guess=Doubt(cause, tuple(rivals)))


def _both(first: str, usual: str) -> Delimiters:
    return Delimiters(SPACES) if (first + usual).isspace() else Delimiters(usual, first)
