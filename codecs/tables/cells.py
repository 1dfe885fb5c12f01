"""The cells of a text table: cutting lines into them, and quoting them.

The standard `csv` module cannot do this job. It does not tell whether a cell was quoted, and
that decides whether spaces round it are padding and whether a leading # starts a comment.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import islice

from fgraph.codecs.streams import Lines, uniform_columns
from fgraph.core.messages import FormatError, LimitError, Limits, check_limit, counted

SPACES = " "
"""As a delimiter, this stands for any run of spaces and tabs."""

COMMENT_MARKS = "#%"
DELIMITERS = "\t;,|" + SPACES
QUOTED_NA = "".join("NA")
"""What `split` gives for "NA" in quotes, which to R is text. It is told apart by identity."""

_LINES_PER_ROW = 100_000
_MOST_CELLS = 1_000_000
_TOP = 10_000  # Lines among which a comment may be the header.
_PADDING = " \t\r\n\xa0\ufeff"
NETWORKX_ROW = re.compile(r'\s*+([^\s"]++)\s++([^\s"]++)\s++(\{(?:[\'"\d][^:]*+:.*)?\})\s*')
_PLAIN_NETWORKX_ROW = re.compile(
    r"""^([^\s"'#%\ufeff]++) ([^\s"'#%]++) (\{(?:'[^:\r\n]*+:[^\r\n]*)?\})\r?\n""", re.MULTILINE
)
_FORMULA = re.compile(r"'*[=+\-@\t\r]")
_NUMBER = re.compile(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?")


@cache
def _cell_pattern(delimiter: str) -> re.Pattern[str]:
    if delimiter == SPACES:
        return re.compile(r'\s*+(?:"((?:[^"]|"")*+)"|([^"\s]\S*+))(?:\s*+(?:#.*\s*)?$|(\s))')
    mark, padding = re.escape(delimiter), f"[{_PADDING.replace(delimiter, '')}]*+"
    return re.compile(rf'{padding}(?:"((?:[^"]|"")*+)"{padding}|((?!")[^{mark}]*+))(?:$|({mark}))')


@cache
def _networkx_row(delimiter: str) -> re.Pattern[str]:
    if delimiter == SPACES:
        return NETWORKX_ROW
    mark = re.escape(delimiter)
    key = rf"([^\s{mark}\"'](?:[^{mark}\"]*[^\s{mark}\"])?){mark}"
    return re.compile(rf"{key}{key}(\{{'[^{{}}]*+\}})\s*")


def split(line: str, delimiter: str) -> list[str] | None:
    """The cells of a row, or None if its quotes do not pair up."""
    if "{" in line and (match := _networkx_row(delimiter).fullmatch(line)):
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
            if match[1] is None:
                cells.append(match[2].strip(_PADDING))
            else:
                cells.append(QUOTED_NA if match[1] == "NA" else match[1].replace('""', '"'))
            if match[3] is None:
                break
            at = match.end()
        else:
            return None
    return _Unguarded(cells) if "'" in line else cells


class _Unguarded(list[str]):
    def __init__(self, written: list[str]) -> None:
        super().__init__(map(unguarded, written))
        self.written = written


def as_written(row: list[str]) -> list[str]:
    """A row that `split` gave, with the guards that it took off."""
    return row.written if type(row) is _Unguarded else row


def narrowed(row: list[str], width: int) -> list[str]:
    return _Unguarded(row.written[:width]) if type(row) is _Unguarded else row[:width]


def rows(
    lines: Lines, delimiter: str, comments: bool, limits: Limits
) -> Iterator[tuple[int, list[str] | str]]:
    """Each row that is not empty, with its line number: its cells, or the text of a comment."""
    mark = re.escape(delimiter)
    # A comment that has no delimiter cannot be a row, so it is of no interest past the first few.
    comment = rf"|[{COMMENT_MARKS}](?: [^\r\n]*+|[^\s{mark}]*+)(?![^\r\n])" if comments else ""
    void = re.compile(rf"(?:[{_PADDING}{mark}]++(?![^\r\n])|[\r\n]++{comment})*+")

    def is_void(block: str) -> bool:
        return lines.number > _TOP and void.fullmatch(block) is not None

    while line := lines.next(is_void):
        number = lines.number - 1
        if comments and (text := comment_in(line)):
            yield number, text
            continue
        check_width(line, number)
        cells = split(line, delimiter)
        if cells is None:
            cells = _continued(line, number, lines, delimiter, limits)
        if any(cells):
            yield number, cells


def sensible_rows(lines: list[tuple[int, str]], delimiter: str) -> list[tuple[int, list[str]]]:
    """Return the rows among numbered lines that make sense with this delimiter."""
    if columns := plain_columns("".join([line for _, line in lines]), delimiter):
        found = zip([number for number, _ in lines], map(list, zip(*columns)))
        return [row for row in found if any(row[1])]
    rows, at = [], 0
    while at < len(lines):
        (number, line), at = lines[at], at + 1
        row = split(line, delimiter)
        if row is None and split(f'{line}"', delimiter) is not None:  # A cell may span lines.
            ends = (end for end in range(at, len(lines)) if lines[end][1].count('"') % 2)
            stop = next(ends, at - 1) + 1
            row = split(line + "".join([more for _, more in lines[at:stop]]), delimiter)
            at = at if row is None else stop
        if row and any(row):
            rows.append((number, row))
    return rows


def with_one_delimiter(first: str, delimiter: str, lines: str) -> str:
    """Return whole lines with the delimiter in place of each one's `first` delimiter."""
    mark = re.escape(first)
    return re.sub(
        rf"(?<![^\r\n])([ \t]*+(?![#%])[^{mark}\r\n]++){mark}++", rf"\1{delimiter}", lines
    )


def filled(row: Sequence[str]) -> int:
    """Return how many cells of a row are not empty."""
    return len(row) - row.count("")


def trimmed(row: Sequence[str]) -> list[str]:
    """Return a row without the empty cells at its end."""
    end = len(row)
    while end and not row[end - 1]:
        end -= 1
    return list(row[:end])


def misfit(row: Sequence[str], width: int) -> str | None:
    """Return why a row does not fit a table of this width, if it does not."""
    if len(row) == width or (len(row) > width and not any(row[width:])):
        return None
    return f"the row has {counted(len(row), 'cell')}, and the table has {width} columns"


def comment_in(line: str) -> str:
    start = line.lstrip(" \t\ufeff")
    return start.rstrip() if start.startswith(tuple(COMMENT_MARKS)) else ""


def check_width(line: str, number: int) -> None:
    """Refuse a line whose cells alone would fill the memory."""
    if len(line) > _MOST_CELLS and max(map(line.count, DELIMITERS)) > _MOST_CELLS:
        raise LimitError(f"a row is past the fixed limit of {_MOST_CELLS:,} cells", line=number)


def plain_columns(block: str, delimiter: str) -> list[list[str]] | None:
    """A block's cells by column, if it has no quotes, guards or comments, and no row differs."""
    if delimiter == SPACES and "{" in block:
        found = _PLAIN_NETWORKX_ROW.findall(block)
        is_whole = len(found) == block.count("\n") and block.endswith("\n")
        return list(map(list, zip(*found))) if is_whole else None
    if any(mark in block for mark in "\"'#%"):
        return None
    columns = uniform_columns(block, None if delimiter == SPACES else delimiter)
    padding = _PADDING.translate(str.maketrans("", "", f"\r\n{delimiter}"))
    if columns and delimiter != SPACES and any(mark in block for mark in padding):
        return [[cell.strip(_PADDING) for cell in column] for column in columns]
    return columns


def _continued(
    line: str, number: int, rest: Iterator[str], delimiter: str, limits: Limits
) -> list[str]:
    """The cells of a row that goes on until the quote left open in its first line is closed."""
    parts, length = [line], len(line)
    if split(f'{line}"', delimiter) is not None:
        for more in islice(rest, _LINES_PER_ROW):
            parts.append(more)
            check_limit(limits, "max_record_bytes", length := length + len(more), line=number)
            if more.count('"') % 2:
                break
        else:
            raise FormatError(
                f"a quote is never closed, or not in {_LINES_PER_ROW:,} lines", line=number
            )
    check_width(whole := "".join(parts), number)
    if (cells := split(whole, delimiter)) is None:
        raise FormatError("text follows the closing quote of a cell", line=number)
    return cells


def guarded(text: str) -> str:
    """Text that no spreadsheet takes for a formula."""
    if text.isalnum():
        return text
    return f"'{text}" if _FORMULA.match(text) and not _NUMBER.fullmatch(text) else text


def unguarded(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell, 1) else cell


def on_one_line(name: str) -> str:
    """Spell out a name's line breaks, which would end the comment that a header stands in."""
    return re.sub(r"[\r\n]|&(?=#(?:10|13|38);)", lambda found: f"&#{ord(found[0])};", name)


def from_one_line(name: str) -> str:
    return re.sub("&#(10|13|38);", lambda found: chr(int(found[1])), name)


def needs_quotes(text: str, delimiter: str, *, is_first: bool) -> bool:
    """Whether a reader that knows the delimiter would not get this text back without them."""
    if text.isalnum():
        return delimiter in text
    if delimiter == SPACES:
        return not text or bool(re.search(r'[\s\ufeff"#%{]', text))
    is_comment = is_first and text.startswith(tuple(COMMENT_MARKS))
    return is_comment or text != text.strip(_PADDING) or any(c in text for c in f'"\r\n{delimiter}')


def looks_parted(text: str) -> bool:
    """Whether a reader that has to work out the layout might be misled by this text."""
    return bool(re.search(r'[\s\ufeff",;|#%{]', text))


def in_quotes(text: str) -> str:
    return '"{}"'.format(text.replace('"', '""'))


def quoted(text: str, delimiter: str) -> str:
    """A cell that `split` reads back as this text, and that no spreadsheet takes for a formula."""
    if text.isalnum():
        return text
    text = guarded(text)
    return in_quotes(text) if looks_parted(text) or (delimiter == SPACES and not text) else text
