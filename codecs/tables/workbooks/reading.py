"""The sheets of an .xlsx, .xls or .ods file as CSV text, through python-calamine."""

from __future__ import annotations

import io
import re
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from typing import Any

from fgraph.codecs.streams import Source, extension
from fgraph.codecs.tables import cells
from fgraph.codecs.tables.workbooks.libraries import library
from fgraph.core.messages import FormatError, Option, brief, check_limit

_ZIP, _COMPOUND_FILE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_MEMBER = re.compile(
    rb"\[Content_Types\]\.xml|_rels/|docProps/|xl/"
    rb"|mimetype|META-INF/|Configurations2/|(content|styles|meta|settings)\.xml"
)
_NEEDS_QUOTES = re.compile(r'[",\r\n]')


def is_workbook(source: Source) -> bool:
    """Tell whether a file is a spreadsheet."""
    if source.peek(1) and source.data[0] in (_ZIP[0], _COMPOUND_FILE[0]):  # A pipe may pause here.
        source.peek(4)
    if not source.data.startswith(_ZIP):
        return source.data.startswith(_COMPOUND_FILE)
    # The index of an archive stands at its end, but a workbook's first member gives it away.
    source.peek(1 << 12)
    is_named = extension(source.name) in (".xlsx", ".xlsm", ".ods")
    return is_named or _MEMBER.match(source.data, 30) is not None


class Workbook:
    """A spreadsheet. `sheets` are the names of all its sheets of cells, in order."""

    def __init__(self, source: Source) -> None:
        # zipfile and subprocess load slowly.
        from fgraph.codecs.tables.workbooks.survey import Survey
        from fgraph.codecs.tables.workbooks.trial import survives

        self._name, self._settings, calamine = (
            source.name,
            source.settings,
            library("python_calamine"),
        )
        while source.more():
            pass
        data = bytes(source.data)
        most = source.settings.limits.max_record_bytes
        if not data.startswith(_ZIP) and not survives(data, most):
            raise FormatError(
                "the spreadsheet cannot be read: it is damaged or locked, or needs more memory "
                f"than the limit on a record, which {Option('max_record_bytes')} raises"
            )
        self._survey = Survey(data if data.startswith(_ZIP) else None, source.settings.limits)
        with _undamaged():
            self._book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(data))
        found = [x for x in self._book.sheets_metadata if x.typ == calamine.SheetTypeEnum.WorkSheet]
        self.sheets: list[str] = [sheet.name for sheet in found]
        self._visible = [x.name for x in found if x.visible == calamine.SheetVisibleEnum.Visible]
        self._loaded: dict[str, Any] = {}

    def is_filled(self, name: str) -> bool:
        """Tell whether a sheet is shown, and has anything in it."""
        return name in self._visible and self._sheet(name).start is not None

    def text_of(self, name: str) -> SheetText:
        sheet, settings = self._sheet(name), self._settings
        with _undamaged():
            rows = sheet.to_python(skip_empty_area=False)
        self._mark_failures(name, rows)
        as_text = _exact_text if self._survey.is_ours else _saved_text
        file, size = SheetText(f"{self._name}/{name}"), 0
        for row in rows:
            cut = row if row.count("") < len(row) else []
            line = ",".join([x and as_text(x) if type(x) is str else _spelled(x) for x in cut])
            size += file.write(f"{line}\n".encode(errors="backslashreplace"))
            check_limit(settings.limits, "max_record_bytes", size)
        file.has_commas = bool(rows) and len(rows[0]) > 1
        file.seek(0)
        return file

    def _sheet(self, name: str) -> Any:
        if name not in self._loaded:
            self._survey.check(name)
            with _undamaged():
                self._loaded[name] = self._book.get_sheet_by_name(name)
        return self._loaded[name]

    def _mark_failures(self, name: str, rows: list[list[Any]]) -> None:
        """The library gives an empty cell for a formula that failed, or was never worked out."""
        for failure in self._survey.failures(name):
            if failure.text is None:
                cause = (
                    f"the formula in {failure.cell} of the sheet {brief(name)} has no saved value"
                )
                raise FormatError(f"{cause}; open the file in a spreadsheet, and save it")
            if failure.row < len(rows) and failure.column < len(rows[failure.row]):
                rows[failure.row][failure.column] = failure.text


class SheetText(io.BytesIO):
    """A sheet as a CSV file. With only one column, it may be parted in any way."""

    def __init__(self, name: str) -> None:
        self.name, self.has_commas = name, False


@contextmanager
def _undamaged() -> Iterator[None]:
    try:
        yield
    except (KeyboardInterrupt, SystemExit, MemoryError):
        raise
    except BaseException as error:  # Rust's panics are no `Exception`.
        raise FormatError(f"the spreadsheet cannot be read: {brief(str(error))}") from None


def _saved_text(text: str) -> str:
    return cells.in_quotes(text) if _NEEDS_QUOTES.search(text) else text


def _exact_text(text: str) -> str:
    return cells.quoted(text, ",")


def _spelled(value: object) -> str:
    match value:
        case bool():
            return str(value).upper()
        case float():
            return spelled_number(value)
        case datetime() if value.time() == time():
            return value.date().isoformat()
        case datetime():
            return value.isoformat(" ")
        case date() | time():
            return value.isoformat()
        case timedelta():
            minutes, seconds = divmod(round(abs(value).total_seconds()), 60)
            return f"{'-' * (value.days < 0)}{minutes // 60}:{minutes % 60:02}:{seconds:02}"
        case _:
            return str(value)


def spelled_number(number: float) -> str:
    """Spell a number as a spreadsheet shows it: whole if it is, and without the noise of sums.

    >>> spelled_number(1.0), spelled_number(0.1 + 0.2), spelled_number(1e-7)
    ('1', '0.3', '0.0000001')
    """
    if number.is_integer() and abs(number) < 1e18:
        return str(int(number))
    text = f"{number:.12g}"
    if float(text) != float(f"{number:.15g}"):
        text = repr(number)
    return format(Decimal(text), "f") if "e" in text and 1e-18 < abs(number) < 1e18 else text
