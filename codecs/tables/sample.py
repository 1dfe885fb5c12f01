"""The first lines of a table, from which its layout is worked out."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from copy import copy
from functools import partial
from itertools import chain
from typing import TypeAlias

from fgraph.codecs.streams import Lines, Source, count_lines, extension, split_text
from fgraph.codecs.tables import cells
from fgraph.core.messages import check_limit

Row: TypeAlias = tuple[int, list[str]]  # A line's number and its cells.

ROWS = 200
_CHARACTERS = 1 << 18
_MOST_LINES = 10_000  # Of titles, comments and blank lines, which are no rows.
_NO_ROW = re.compile(r"(?m)^[ \t]*+(?:[#%][^\r\n]*+)?\r?\n")
_ONLY_COMMENTS = re.compile(r"(?:\s++|[#%][^\r\n]*+)*+")


class Sample:
    """Lines of a text, from the one numbered `first`. The text itself does not move on."""

    def __init__(self, source: Source, skip_rows: int) -> None:
        self.text, self.extension = Lines(source), extension(source.name)
        self._limits = source.settings.limits
        self._change: Callable[[str], str] = str
        if skip_rows > _MOST_LINES:
            self.text.skip_to(skip_rows + 1)
        self._ahead = _Blocks(self.text)
        if not self._take(skip_rows, ROWS, _CHARACTERS) and not self.is_whole:
            has_comments = source.settings.comments is not False
            self.text.skip_to(skip_rows + 1)
            self.text.skip_while(_has_only_comments if has_comments else str.isspace)
            self._ahead = _Blocks(self.text)
            self._take(0, ROWS, _CHARACTERS)

    def _take(self, skipped: int, rows: int, characters: float) -> int:
        """Take lines until so many rows or characters stand below the skipped ones."""
        self.first, self.is_whole = self._ahead.first, False
        self.lines: list[str] = []
        self._cut: dict[tuple[str, bool, int], list[Row]] = {}
        longest = min(_CHARACTERS, self._limits.max_record_bytes)
        last, found, size, quotes = max(skipped, self.first) + _MOST_LINES, 0, 0, 0
        lines = chain.from_iterable(map(split_text, map(self._change, self._ahead)))
        for number, line in enumerate(lines, self.first):
            is_enough = found >= rows or size >= characters
            is_in_cell = quotes % 2 and size < 4 * characters
            if (is_enough and not is_in_cell) or number > last + found:
                break
            if len(line) > longest:
                check_limit(self._limits, "max_record_bytes", len(line), line=number)
                cells.check_width(line, number)
            self.lines.append(line)
            if number > skipped and (start := line.lstrip()) and start[0] not in "#%":
                found += not is_enough
                size += len(line)
                quotes += line.count('"')
        else:
            self.is_whole = self._ahead.are_all
        self.joined = "".join(self.lines)
        return found

    def widened(self, rows: int) -> Sample:
        """Return a sample with this many rows more, if the text has them."""
        if self.is_whole:
            return self
        wider = copy(self)
        wider._take(self.first + len(self.lines) - 1, rows, float("inf"))
        return wider

    def with_one_delimiter(self, first: str, delimiter: str) -> Sample:
        """Return the sample with the delimiter in place of each line's `first` one."""
        changed = copy(self)
        changed._change = partial(cells.with_one_delimiter, first, delimiter)
        changed.lines, changed._cut = list(map(changed._change, self.lines)), {}
        changed.joined = "".join(changed.lines)
        return changed

    def replayed(self, source: Source) -> Sample:
        """Return the sample as that of a source which holds just its lines."""
        again = copy(self)
        again.text = Lines(source)
        again.text.number = self.first
        return again

    def line(self, number: int) -> str:
        """Return the line with this number as it was typed, or "" if the sample lacks it."""
        return self.lines[number - self.first] if 0 <= number - self.first < len(self.lines) else ""

    def numbered(self, start: int = 1) -> Iterator[tuple[int, str]]:
        """Yield the lines from this one on that are not blank, with their numbers."""
        start = max(start, self.first)
        for number, line in enumerate(self.lines[start - self.first :], start):
            if not line.isspace():
                yield number, line

    def rows(self, delimiter: str, start: int, has_comments: bool) -> list[Row]:
        """Return the rows from this line on that make sense with this delimiter."""
        # Only a quote makes the cells of a line depend on the lines above it.
        origin = start if '"' in self.joined else 1
        key = delimiter, has_comments, origin
        if key not in self._cut:
            lines = list(self.numbered(origin))
            if has_comments and ("#" in self.joined or "%" in self.joined):
                lines = [each for each in lines if not cells.comment_in(each[1])]
            self._cut[key] = cells.sensible_rows(lines, delimiter)
        rows = self._cut[key]
        return rows[next((at for at, row in enumerate(rows) if row[0] >= start), len(rows)) :]

    def count_rows(self, start: int, most: int) -> int:
        """Count the lines of the whole text, from this one on, that are not blank or comments.

        The count stops soon after `most`, so that no more of the text is held than need be.
        """
        count = -_count_rows("".join(self.lines[: max(start - self.first, 0)]))
        for block in self._ahead:
            if (count := count + _count_rows(block)) > most:
                break
        return count


class _Blocks:
    """The blocks of a text from where it stands now. More are read until it moves on."""

    def __init__(self, text: Lines) -> None:
        self.first, self.are_all = text.number, False
        self._text, self._unread = text, text.blocks_ahead()
        self._read: list[str] = []

    def __iter__(self) -> Iterator[str]:
        yield from self._read
        while not self.are_all and self._text.number == self.first:
            if block := next(self._unread, ""):
                self._read.append(block)
                yield block
            self.are_all = not block


def _count_rows(block: str) -> int:
    if not block or block.isspace():
        return 0
    if "\n" not in block:
        block = block.replace("\r", "\n")
    block += "" if block.endswith("\n") else "\n"
    return count_lines(block) - _NO_ROW.subn("", block)[1]


def _has_only_comments(block: str) -> bool:
    return _ONLY_COMMENTS.fullmatch(block) is not None
