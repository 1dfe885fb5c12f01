"""Working out how a text table is laid out: its delimiter, title, header and comments."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, islice, takewhile
from typing import NamedTuple

from fgraph.codecs.streams import Lines, Settings, Source, compression
from fgraph.codecs.tables import cells
from fgraph.codecs.tables.cell_values import marks
from fgraph.codecs.tables.cells import COMMENT_MARKS, DELIMITERS, SPACES
from fgraph.codecs.tables.roles import HEADER_COMMENT, HEADER_ROWS
from fgraph.core.messages import FormatError, counted

Row = tuple[int, list[str]]
IsHeader = Callable[[list[str]], bool]
_SAMPLE = 200
_SAMPLE_CHARACTERS = 1 << 18
_LONGEST_TITLE = 10_000
_NUMBERED = re.compile(r"([A-Za-z_ ]+)[0-9]+")


class Run(NamedTuple):
    """Consecutive rows, by column."""

    lines: Sequence[int]
    columns: Sequence[Sequence[str]]
    written: Sequence[Sequence[str]]  # The same, with the guards against formulas still on.


@dataclass
class Table:
    delimiter: str
    header: list[str] | None
    comments: list[str]  # Those above the first row.
    sample: list[Row]  # The first few rows.
    lines: dict[int, str]  # The first few as they were typed, by number.
    header_line: int | None
    rest: Iterator[Row]  # The rows after the sample. They come from `text`.
    text: Lines
    repeats: list[int]  # The first line, of those read so far, that was the header once more.

    def rows(self) -> Iterator[Row]:
        return chain(self.sample, self.rest)

    def runs(self, width: int) -> Iterator[Run]:
        """All the rows, which must have `width` cells. Plain blocks are cut up all at once."""
        rows = [self._fitted(row, width) for row in self.sample]
        self.text.regroup()
        while True:
            block = self.text.take_block()
            if rows and (block or len(rows) >= _LONGEST_TITLE):
                yield _run_of(rows)
                rows = []
            while block and (columns := self._plain(block, width)):
                first, count = self.text.number, len(columns[0])
                self.text.number += count
                yield Run(range(first, first + count), columns, columns)
                block = self.text.take_block()
            if block:
                self.text.put_back(block)
            if (row := next(self.rest, None)) is None:
                break
            rows.append(self._fitted(row, width))
        if rows:
            yield _run_of(rows)

    def _plain(self, block: str, width: int) -> list[list[str]] | None:
        columns = cells.plain_columns(block, self.delimiter)
        if not columns or len(columns) != width or "" in columns[0]:
            return None
        return None if self.header and self.header[0] in columns[0] else columns

    def _fitted(self, numbered: Row, width: int) -> Row:
        line, row = numbered
        if len(row) >= width and not any(row[width:]):
            return line, row if len(row) == width else cells.narrowed(row, width)
        cause = f"the row has {counted(len(row), 'cell')}, and the table has {width} columns"
        others = {_filled(other) for number, other in self.sample if number > line}
        if self.header is None and line == self.sample[0][0] and others == {width}:
            cause += f"; if it is a title or a count, leave it out with --skip-rows {line}"
        if self.header is None and _are_lists([other for _, other in self.sample]):
            cause += "; if each row is a node and its neighbours, use --from adjlist"
        raise FormatError(cause, line=line)


def _are_lists(rows: list[list[str]]) -> bool:
    """Whether they differ in length, no source repeats, and no cell is a weight among keys."""
    numbers = {cell for row in rows for cell in row[2:] if marks(cell)}
    has_weights = numbers and not (all(map(str.isdigit, numbers)) and marks(rows[0][0]))
    is_ragged = len(set(map(_filled, rows))) > 1
    return is_ragged and len({row[0] for row in rows}) == len(rows) and not has_weights


def _run_of(rows: list[Row]) -> Run:
    lines, cut = zip(*rows)
    return Run(lines, list(zip(*cut)), list(zip(*map(cells.as_written, cut))))


def read_table(source: Source, is_header: IsHeader, header: bool | None) -> Table:
    """`is_header` knows a header by its names. `header` says whether there is one, if known."""
    settings, text = source.settings, Lines(source)
    skipped = enumerate(islice(text, settings.skip_rows), 1)
    typed = {number: line for number, line in skipped if number <= _LONGEST_TITLE}
    text.skip_blank()
    head = _head(text)
    typed |= enumerate(head, text.number)
    delimiter = settings.delimiter
    if head and (stated := re.fullmatch(r'"?sep=([^"\r\n])"?\s*', head[0])):
        delimiter, head = delimiter or stated[1], head[1:]
        next(text)
    delimiter = delimiter or find_delimiter(head, is_header, compression.extension(source.name))
    has_comments = settings.comments is not False and not _has_tags_for_keys(head, settings)
    rows = cells.rows(text, delimiter, has_comments, settings.limits)

    top, last = [], max(typed, default=0)
    for item in rows:
        top.append(item)
        if item[0] >= last:
            break
    comments = [str(row) for _, row in takewhile(lambda item: isinstance(item[1], str), top)]
    at, names = (None, None) if header is False else _find_header(top, delimiter, is_header, header)
    below = top if at is None else top[at + 1 :]
    header_line = None if at is None else top[at][0]
    sample = [(line, row) for line, row in below if isinstance(row, list)]
    if at is None and header is None and _looks_like_names(sample):
        (line, names), sample = sample[0], sample[1:]
        header_line, below = line, [item for item in below if item[0] > line]
        settings.warn("header", f"line {line} was taken for a header; --no-header makes it an edge")
    model = names or (sample[0][1] if sample else [])
    # Joined files repeat their header. One that is a comment comes again as a comment.
    again = None if at is not None and isinstance(top[at][1], str) else names
    repeats: list[int] = []

    def data(items: Iterable[tuple[int, list[str] | str]]) -> Iterator[Row]:
        for line, row in items:
            if isinstance(row, str):
                _doubt_comment(line, row, delimiter, sample[0][1] if sample else model, settings)
            elif row != again:
                yield line, row
            elif not repeats:
                repeats.append(line)

    sample = list(data(below))
    if names and sample and all(_has_row_name(row, names) for _, row in sample):
        header_row = ["", *names]
    else:
        header_row = names or []
    rest = data(rows)
    return Table(
        delimiter, header_row or None, comments, sample, typed, header_line, rest, text, repeats
    )


def _head(text: Lines) -> list[str]:
    """The first lines, which are enough to tell the layout. The text does not move on."""
    head: list[str] = []
    rows = size = 0
    lines = text.ahead(2 * _SAMPLE)
    if sum(not cells.comment_in(line) for line in lines) < _SAMPLE:
        lines = text.ahead(_LONGEST_TITLE)
    for number, line in enumerate(lines, text.number):
        cells.check_width(line, number)
        head.append(line)
        rows += not cells.comment_in(line)
        size += len(line)
        if rows >= _SAMPLE or size >= _SAMPLE_CHARACTERS:
            break
    return head


def _has_row_name(row: list[str], header: list[str]) -> bool:
    """R's `write.table` gives the column of row names no cell in the header."""
    return len(row) == len(header) + 1 and bool(row[-1]) and row[0].isdigit()


def _has_tags_for_keys(head: list[str], settings: Settings) -> bool:
    """Whether these are networkx's rows, with a target such as #tag. Then # starts no comment."""
    rows = [cells.NETWORKX_ROW.fullmatch(line) for line in head if line.strip()]
    is_tagged = any(row and row[2].startswith(tuple(COMMENT_MARKS)) for row in rows)
    return settings.comments is None and all(rows) and is_tagged


def _rows_by(delimiter: str, lines: list[str]) -> Iterator[list[str]]:
    """The rows that make sense with this delimiter. A quoted cell may span lines."""
    rest = iter(lines)
    for line in rest:
        row = cells.split(line, delimiter)
        if row is None and cells.split(f'{line}"', delimiter) is not None:
            for more in rest:
                line += more
                if more.count('"') % 2:
                    break
            row = cells.split(line, delimiter)
        if row and any(row):
            yield row


def find_delimiter(head: list[str], is_header: IsHeader, extension: str) -> str:
    lines = [line[:_SAMPLE_CHARACTERS] for line in head if not cells.comment_in(line)]
    tables = {delimiter: list(_rows_by(delimiter, lines)) for delimiter in DELIMITERS}
    named = [
        (at, d)
        for d, rows in tables.items()
        for at, row in enumerate(rows[:HEADER_ROWS])
        if len(row) > 1 and is_header(row)
    ]
    comments = list(takewhile(lambda line: line[:1] in COMMENT_MARKS, head))
    for d, rows in tables.items() if comments and not named else ():
        names = cells.split(comments[-1].lstrip(COMMENT_MARKS), d)
        if names and rows and len(names) == len(rows[0]) and is_header(names):
            return d
    scores = {
        d: max(Counter(len(r) for r in rows if len(r) > 1).values(), default=0)
        for d, rows in tables.items()
    }
    if named:
        return max((d for _, d in named), key=scores.__getitem__)
    best = max(scores, key=scores.__getitem__)
    if not scores[best]:
        return ","
    if best == "," and scores[SPACES] == scores[best]:
        spaced = tables[SPACES]
        if all(len(row) > 2 and marks(row[2]) and "," not in row[0] + row[1] for row in spaced):
            return SPACES  # The commas are decimal.
        if extension != ".csv" and not any(cell.endswith(",") for row in spaced for cell in row):
            raise FormatError("commas or spaces may part the columns; settle it with --delimiter")
    # A title can have the right number of words, but a .csv file is not parted by spaces for that.
    rival = max(DELIMITERS[:-1], key=scores.__getitem__)
    return (
        rival
        if best == SPACES and 2 * scores[rival] >= scores[best] and extension in (".csv", ".tsv")
        else best
    )


def _find_header(
    top: list[tuple[int, list[str] | str]],
    delimiter: str,
    is_header: IsHeader,
    header: bool | None,
) -> tuple[int | None, list[str] | None]:
    """The position of the header among the first rows, and its names. All above it is a title."""
    rows = [(at, line, row) for at, (line, row) in enumerate(top) if isinstance(row, list)]
    if not rows:
        return None, None
    is_stated = any(comment == HEADER_COMMENT for _, comment in top[: rows[0][0]])
    for count, (at, line, row) in enumerate(() if is_stated else rows[:HEADER_ROWS]):
        if is_header(row) and (header or not _is_numbered_like(row, rows[count + 1 :])):
            for _, above, title in rows[:count]:
                if _filled(title) == _filled(row) and above == line - 1:
                    cause = (
                        "this may be the header or a row; settle it with --skip-rows or --no-header"
                    )
                    raise FormatError(cause, line=line)
            return at, row
    at, _, row = rows[0]
    if at:  # Edge lists keep their header in a comment.
        names = cells.split(str(top[at - 1][1]).lstrip(COMMENT_MARKS), delimiter)
        if names and len(names) == len(row) and is_header(names):
            return at - 1, names
    if header:
        at, _, row = next((each for each in rows if _filled(each[2]) > 1), rows[0])
        return at, row
    return None, None


def _is_numbered_like(row: list[str], others: list[tuple[int, int, list[str]]]) -> bool:
    """Whether a row such as `node1,node2` is data, since other rows have such names too."""
    stems = {match[1] for cell in row[:2] if (match := _NUMBERED.fullmatch(cell))}
    later = (cell for _, _, other in others if other != row for cell in other[:2])
    return any(match[1] in stems for cell in later if (match := _NUMBERED.fullmatch(cell)))


def _filled(row: list[str]) -> int:
    return sum(map(bool, row))


def _looks_like_names(sample: list[Row]) -> bool:
    """Whether the first row is words of its own, with one of them above a column of numbers."""
    if len(sample) < 2:
        return False
    first, *others = (row for _, row in sample)
    if (
        _filled(first) < 2
        or any(map(marks, first))
        or set(first[:2]) & {c for row in others for c in row[:2]}
    ):
        return False
    return any(all(map(marks, column)) for column in zip(*others))


def _doubt_comment(
    line: int, comment: str, delimiter: str, model: list[str], settings: Settings
) -> None:
    """Object to one such as `#tag,other`, which would do for a row like the model."""
    if settings.comments is not None or comment[1:2] in (" ", "\t", comment[0]):
        return
    row = cells.split(comment[1:], delimiter) or []
    if len(row) != len(model) or len(row) < 2:
        return
    flags = "settle it with --comments or --no-comments"
    if delimiter != SPACES:
        raise FormatError(f"this may be a comment or a row; {flags}", line=line)
    # Among spaces most tools take it for a comment, and many comments have two or three words.
    is_alike = [*map(bool, map(marks, row))] == [*map(bool, map(marks, model))]
    if is_alike and not row[0].endswith(":"):
        settings.warn("comments", f"line {line} was taken for a comment, but may be a row; {flags}")
