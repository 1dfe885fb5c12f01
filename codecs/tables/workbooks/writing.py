"""Rows of cells as an .xlsx file, through XlsxWriter. Text is never taken for anything else."""

from __future__ import annotations

import io
import math
from collections.abc import Mapping, Sequence
from datetime import datetime
from typing import TypeAlias

from fgraph.codecs.tables.workbooks.libraries import AUTHOR, library
from fgraph.codecs.tables.workbooks.reading import spelled_number
from fgraph.core.messages import FormatError, brief

Cell: TypeAlias = str | int | float | bool

_MOST_ROWS, _MOST_COLUMNS, _MOST_CHARACTERS = 1 << 20, 1 << 14, (1 << 15) - 1
_NO_TIME = datetime(1980, 1, 1)  # So that the same graph gives the same bytes.


class _Exact(float):
    """A number that keeps its last digit. The library would format it with one too few."""

    def __format__(self, _: str) -> str:
        return repr(float(self)).removesuffix(".0")


def workbook_of(sheets: Mapping[str, Sequence[Sequence[Cell]]]) -> bytes:
    """Return an .xlsx file with these sheets, each a list of rows."""
    book = library("xlsxwriter").Workbook(file := io.BytesIO(), {"in_memory": True})
    book.set_properties({"author": AUTHOR, "created": _NO_TIME})
    for name, rows in sheets.items():
        if len(rows) > _MOST_ROWS or any(len(row) > _MOST_COLUMNS for row in rows[:30]):
            limits = f"{_MOST_ROWS:,} rows and {_MOST_COLUMNS:,} columns"
            raise FormatError(f"a sheet holds at most {limits}; write csv or parquet")
        sheet = book.add_worksheet(name)
        for at, row in enumerate(rows):
            for column, cell in enumerate(row):
                if isinstance(cell, bool):
                    sheet.write_boolean(at, column, cell)
                elif not isinstance(cell, str) and _survives(cell):
                    sheet.write_number(at, column, _Exact(cell))
                elif text := _legal(str(cell)):
                    sheet.write_string(at, column, text)
    book.close()
    return file.getvalue()


def _survives(number: float) -> bool:
    """Tell whether a number would read back the same. Any other is written as its digits."""
    if isinstance(number, int):
        return abs(number) < 10**15
    return math.isfinite(number) and float(spelled_number(number)) == number


def _legal(text: str) -> str:
    if len(text) > _MOST_CHARACTERS:
        cause = f"a cell holds at most {_MOST_CHARACTERS:,} characters, and {brief(text)} has more"
        raise FormatError(f"{cause}; write csv")
    return text.encode(errors="backslashreplace").decode()
