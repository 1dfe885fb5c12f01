"""A table whose layout is known: its rows, one by one or by column."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

from fgraph.codecs.streams import Source
from fgraph.codecs.tables import cells
from fgraph.codecs.tables.cell_values import marks
from fgraph.codecs.tables.cells import SPACES
from fgraph.codecs.tables.layout import Doubt, Layout, Rival, Undecided
from fgraph.codecs.tables.packed import packed_columns
from fgraph.codecs.tables.sample import Row, Sample

_ROWS_PER_RUN = 10_000
_COMMENT_OR_ROW = (
    Rival("it is a comment", {"comments": True}),
    Rival("it is a row", {"comments": False}),
)


class Run(NamedTuple):
    """Consecutive rows, by column."""

    lines: Sequence[int]
    columns: Sequence[Sequence[str]]
    written: Sequence[Sequence[str]]  # The same, with the guards against formulas still on.


class Table:
    """A text that is about to be read. `worded` makes a message of a doubt about it."""

    def __init__(
        self, source: Source, sample: Sample, layout: Layout, worded: Callable[[Doubt], str]
    ) -> None:
        self.source, self.settings = source, source.settings
        self.sample, self.text, self.layout = sample, sample.text, layout
        self.worded = worded
        self.repeated_header: int | None = None  # The first line that was the header once more.
        if layout.first_delimiter:
            both = layout.first_delimiter, layout.delimiter
            self.sample = sample.with_one_delimiter(*both)
            self.text.rewrite(partial(cells.with_one_delimiter, *both))

    def warn(self, doubt: Doubt) -> None:
        if doubt.cause not in self.settings.warned:
            self.settings.warn(doubt.cause, self.worded(doubt))

    def first_rows(self) -> list[Row]:
        """Return the rows that the sample has."""
        layout = self.layout
        return self.sample.rows(layout.delimiter, layout.start, layout.has_comments)

    def rows_and_comments(self, start: int) -> Iterator[tuple[int, list[str] | str]]:
        layout = self.layout
        self.text.skip_to(start)
        return cells.rows(self.text, layout.delimiter, layout.has_comments, self.settings.limits)

    def rows(self) -> Iterator[Row]:
        """Yield the rows below the header. Joined files repeat theirs, and that is left out."""
        header = list(self.layout.header)
        # R gives the column of row names no cell in the header. A comment comes again as one.
        repeats = (
            [] if self.layout.has_header_in_comment else [header, header[header[:1] == [""] :]]
        )
        has_warned = False
        for line, row in self.rows_and_comments(self.layout.start):
            if isinstance(row, str):
                has_warned = has_warned or self._doubt_comment(line, row)
            elif row not in repeats:
                yield line, row
            elif self.repeated_header is None:
                self.repeated_header = line

    def runs(self, width: int) -> Iterator[Run]:
        """Yield all the rows, which must have `width` cells. Plain blocks are cut up at once."""
        text, rest, rows = self.text, self.rows(), list[Row]()
        text.skip_to(self.layout.start)
        text.regroup()
        while True:
            block = text.take_block()
            if rows and (block or len(rows) >= _ROWS_PER_RUN):
                yield _run_of(rows)
                rows = []
            while block and (columns := self._plain(block, width)):
                first, count = text.number, len(columns[0])
                text.number += count
                yield Run(range(first, first + count), columns, columns)
                block = text.take_block()
            text.put_back(block)
            if (row := next(rest, None)) is None:
                break
            if cause := cells.misfit(row[1], width):
                raise Undecided(cause, line=row[0])
            rows.append(row if len(row[1]) == width else (row[0], cells.narrowed(row[1], width)))
        if rows:
            yield _run_of(rows)

    def _plain(self, block: str, width: int) -> Sequence[Sequence[str]] | None:
        """Return a block's columns, unless a line needs care: a comment, say, or the header."""
        delimiter, header = self.layout.delimiter, self.layout.header
        columns: Sequence[Sequence[str]] | None = packed_columns(block, delimiter, width)
        if columns is None:
            columns = cells.plain_columns(block, delimiter)
            if not columns or len(columns) != width or "" in columns[0]:
                return None
        may_repeat = bool(header) and all(name in block for name in header)
        return None if may_repeat and header[0] in columns[0] else columns

    def _doubt_comment(self, line: int, comment: str) -> bool:
        """Object to one such as `#tag,other`, which would do for a row. Tell whether we did."""
        if self.settings.comments is not None or comment[1:2] in (" ", "\t", comment[0]):
            return False
        model = next((row for _, row in self.first_rows()), self.layout.header)
        row = cells.split(comment[1:], self.layout.delimiter) or []
        if len(row) != len(model) or len(row) < 2:
            return False
        if self.layout.delimiter != SPACES:
            raise Undecided("this may be a comment or a row", *_COMMENT_OR_ROW, line=line)
        # Among spaces most tools take it for a comment, and many comments have two or three words.
        is_alike = all(bool(marks(a)) == bool(marks(b)) for a, b in zip(row, model))
        if is_doubtful := is_alike and not row[0].endswith(":"):
            self.warn(Doubt(f"line {line} was taken for a comment", _COMMENT_OR_ROW))
        return is_doubtful


def _run_of(rows: list[Row]) -> Run:
    lines, cut = zip(*rows)
    return Run(lines, list(zip(*cut)), list(zip(*map(cells.as_written, cut))))
