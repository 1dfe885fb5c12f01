"""Rows of values as text: as CSV, as JSON, or in columns for a terminal."""

from __future__ import annotations

import json
import sys
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from datetime import date, time
from decimal import Decimal
from itertools import chain, islice
from typing import Any, TypeAlias

from fgraph.cli.shell import output
from fgraph.core.messages import plain, printable

Rows: TypeAlias = Iterable[Sequence[Any]]
_LINES_AT_ONCE = 4096


def write_lines(lines: Iterator[str], target: str) -> None:
    """Write UTF-8. What a terminal would act on is spelled out there."""
    from fgraph.codecs.streams import created

    if target == "-" and sys.stdout.isatty():
        lines = map(printable, lines)
    with created(output(target)) as write:
        while some := list(islice(lines, _LINES_AT_ONCE)):
            write("".join(f"{line}\n" for line in some).encode(errors="backslashreplace"))


def csv_lines(header: Sequence[str], rows: Rows) -> Iterator[str]:
    """Yield lines in which null is an empty cell, and no text is a formula to a spreadsheet."""
    from fgraph.codecs.kit import attributes
    from fgraph.codecs.tables import cells

    def cell(value: Any) -> str:
        return "" if value is None else cells.quoted(attributes.text_of(value), ",") or '""'

    for row in chain([header], rows):
        yield ",".join(map(cell, row)) or '""'  # Readers skip an empty line.


def json_lines(header: Sequence[str], rows: Rows) -> Iterator[str]:
    """Yield the lines of a list with an object for each row."""
    line = None
    for row in rows:
        yield "[" if line is None else f"{line},"
        line = json.dumps(dict(zip(header, map(_for_json, row))))
    yield from ["[]"] if line is None else [line, "]"]


def _for_json(value: Any) -> Any:
    if isinstance(value, Decimal) and Decimal(str(float(value))) == value:
        return float(value) if value % 1 else int(value)
    return value.isoformat() if isinstance(value, date | time) else plain(value)


def aligned_lines(header: Sequence[str], rows: Rows) -> Iterator[str]:
    """Yield the header, a rule and the rows. Numbers stand on the right."""
    from fgraph.codecs.kit import attributes

    columns = []
    for name, *values in zip(header, *rows):
        texts = [printable("" if x is None else attributes.text_of(x)) for x in (name, *values)]
        width = max(map(_width, texts))
        are_numbers = any(type(value) in (int, float, Decimal) for value in values)
        pad = str.rjust if are_numbers else str.ljust
        title, *cells = (pad(text, width + len(text) - _width(text)) for text in texts)
        columns.append([title, "-" * width, *cells])
    return ("  ".join(cells).rstrip() for cells in zip(*columns))


def _width(text: str) -> int:
    """Return how many columns of a terminal a text takes."""
    if text.isascii():
        return len(text)
    spacing = (character for character in text if not unicodedata.combining(character))
    return sum(1 + (unicodedata.east_asian_width(each) in "WF") for each in spacing)
