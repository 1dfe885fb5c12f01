"""The cells of a text table: cutting lines into them, and quoting them.

The standard `csv` module cannot do this job. It does not tell whether a cell was quoted, and
that decides whether spaces round it are padding and whether a leading # starts a comment.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import islice

from fgraph.core.errors import FormatError
from fgraph.core.limits import Limits

SPACES = " "
"""As a delimiter, this stands for any run of spaces and tabs."""

COMMENT_MARKS = "#%"
_LINES_PER_ROW = 100_000
_PADDING = " \t\r\n\xa0\ufeff"
_NETWORKX_ROW = re.compile(r'\s*+([^\s"]++)\s++([^\s"]++)\s++(\{(?:[\'"\d][^:]*+:.*)?\})\s*')
_FORMULA = re.compile(r"'*[=+\-@\t\r]")
_NUMBER = re.compile(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?")


@cache
def _cell_pattern(delimiter: str) -> re.Pattern[str]:
    if delimiter == SPACES:
        return re.compile(r'\s*+(?:"((?:[^"]|"")*+)"|([^"\s]\S*+))(?:\s*+(?:#.*\s*)?$|(\s))')
    mark, padding = re.escape(delimiter), f"[{_PADDING.replace(delimiter, '')}]*+"
    return re.compile(rf'{padding}(?:"((?:[^"]|"")*+)"{padding}|((?!")[^{mark}]*+))(?:$|({mark}))')


def split(line: str, delimiter: str) -> list[str] | None:
    """The cells of a row, or None if its quotes do not pair up."""
    if delimiter == SPACES and "{" in line and (match := _NETWORKX_ROW.fullmatch(line)):
        return list(match.groups())
    if '"' not in line and (delimiter != SPACES or "#" not in line):
        cells = (
            line.split()
            if delimiter == SPACES
            else [c.strip(_PADDING) for c in line.split(delimiter)]
        )
    else:
        cells, at, pattern = [], 0, _cell_pattern(delimiter)
        while match := pattern.match(line, at):
            cells.append(
                match[2].strip(_PADDING) if match[1] is None else match[1].replace('""', '"')
            )
            if match[3] is None:
                break
            at = match.end()
        else:
            return None
    if "'" in line:
        return [c[1:] if c.startswith("'") and _FORMULA.match(c, 1) else c for c in cells]
    return cells


def rows(
    lines: Iterable[str], first: int, delimiter: str, comments: bool, limits: Limits
) -> Iterator[tuple[int, list[str] | str]]:
    """Each row that is not empty, with its line number: its cells, or the text of a comment."""
    numbered = enumerate(lines, first)
    for number, line in numbered:
        if comments and (start := line.lstrip(" \t\ufeff")) and start[0] in COMMENT_MARKS:
            yield number, start.rstrip()
            continue
        cells = split(line, delimiter)
        if cells is None:
            cells = _continued(line, number, (more for _, more in numbered), delimiter, limits)
        if any(cells):
            yield number, cells


def _continued(
    line: str, number: int, rest: Iterator[str], delimiter: str, limits: Limits
) -> list[str]:
    """The cells of a row that goes on until the quote left open in its first line is closed."""
    parts, length = [line], len(line)
    if split(f'{line}"', delimiter) is not None:
        for more in islice(rest, _LINES_PER_ROW):
            parts.append(more)
            limits._check("max_record_bytes", length := length + len(more), line=number)
            if more.count('"') % 2:
                break
        else:
            raise FormatError(
                f"a quote is never closed, or not in {_LINES_PER_ROW:,} lines", line=number
            )
    if (cells := split("".join(parts), delimiter)) is None:
        raise FormatError("text follows the closing quote of a cell", line=number)
    return cells


def quoted(text: str, delimiter: str) -> str:
    """A cell that `split` reads back as this text, and that no spreadsheet takes for a formula."""
    if text.isalnum():
        return text
    if _FORMULA.match(text) and not _NUMBER.fullmatch(text):
        text = f"'{text}"
    needed = re.search(r'[\s\ufeff",;|#%{]', text) or (delimiter == SPACES and not text)
    return '"{}"'.format(text.replace('"', '""')) if needed else text
