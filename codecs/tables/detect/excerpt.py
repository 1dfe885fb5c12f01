"""A sample cut into rows, and the claim that a kind of table lays to those."""

from __future__ import annotations

import re
from collections.abc import Callable
from enum import IntEnum
from typing import NamedTuple

from fgraph.codecs.streams import Settings
from fgraph.codecs.tables import cells
from fgraph.codecs.tables.detect.delimiters import find_delimiters
from fgraph.codecs.tables.detect.header import IsHeader
from fgraph.codecs.tables.layout import Doubt, Layout
from fgraph.codecs.tables.sample import Row, Sample


class Fit(IntEnum):
    """How well a kind of table fits some rows."""

    NO = 0
    POSSIBLE = 1
    LIKELY = 2  # By the shape of the rows, or the file's extension.
    NAMED = 3  # By a header.
    CERTAIN = 4  # By a sign that no other kind has.
    STATED = 5  # By the user.


class Claim(NamedTuple):
    """A fit, and how to work out the layout, which is done only for the best."""

    fit: Fit
    layout: Callable[[], Layout]


class Excerpt(NamedTuple):
    """The rows of a sample from the line `start` on."""

    sample: Sample
    settings: Settings
    start: int
    delimiter: str
    first_delimiter: str | None
    delimiter_guess: Doubt | None
    has_comments: bool
    rows: list[Row]

    @property
    def comments(self) -> list[tuple[int, str]]:
        """The comments above the first row, with the numbers of their lines."""
        found = []
        for number, line in self.sample.numbered(self.settings.skip_rows + 1):
            if not self.has_comments or (self.rows and number >= self.rows[0][0]):
                break
            if comment := cells.comment_in(line):
                found.append((number, comment))
        return found

    def layout(self) -> Layout:
        """Return the layout as far as it is known without a header or a kind."""
        return Layout(self.start, self.delimiter, self.has_comments, self.first_delimiter)

    def widened(self, rows: int) -> Excerpt:
        sample = self.sample.widened(rows)
        return self._replace(
            sample=sample, rows=sample.rows(self.delimiter, self.start, self.has_comments)
        )

    def count_rows(self, start: int, most: int) -> int:
        """Count the rows of the whole text from this line on, or stop soon after `most`."""
        if self.sample.is_whole:
            return sum(line >= start for line, _ in self.rows)
        return self.sample.count_rows(start, most)


def first_line(sample: Sample, settings: Settings) -> tuple[int, str | None]:
    """Return the line below the skipped ones and Excel's `sep=` line, and what that states."""
    start = settings.skip_rows + 1
    number, line = next(sample.numbered(start), (start, ""))
    stated = re.fullmatch(r'"?sep=([^"\r\n])"?[\s,;]*', line)
    return (number + 1, stated[1]) if stated else (number, None)


def excerpt_of(
    sample: Sample, settings: Settings, is_header: IsHeader, start: int | None = None
) -> Excerpt:
    """Cut a sample into rows, from its first line or else from `start`."""
    top, stated = first_line(sample, settings)
    start = start or top
    has_comments = settings.comments is not False and not _has_tags_for_keys(sample, settings)
    if delimiter := settings.delimiter or stated:
        first, guess = None, None
    else:
        delimiter, first, guess = find_delimiters(sample, start, is_header)
    if first:
        sample = sample.with_one_delimiter(first, delimiter)
    rows = sample.rows(delimiter, start, has_comments)
    return Excerpt(sample, settings, start, delimiter, first, guess, has_comments, rows)


def _has_tags_for_keys(sample: Sample, settings: Settings) -> bool:
    """Tell whether these are networkx's rows with a target such as #tag, which is no comment."""
    if settings.comments is not None or "{" not in sample.joined:
        return False
    lines = sample.numbered(settings.skip_rows + 1)
    rows = [cells.NETWORKX_ROW.fullmatch(line) for _, line in lines]
    return all(rows) and any(row and row[2].startswith(tuple(cells.COMMENT_MARKS)) for row in rows)
