"""A look at a zipped workbook's XML, for what the library that reads it does not tell.

That library holds a sheet as a full rectangle, with a copy of a shared text in each cell. So two
cells that are far apart can ask for more memory than there is, which would end the process.
"""

from __future__ import annotations

import html
import io
import lzma
import re
import zipfile
import zlib
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

from fgraph.codecs.tables.workbooks.libraries import AUTHOR
from fgraph.core.messages import FormatError, Limits, brief, check_limit

_BYTES_PER_CELL = 32
_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    lzma.LZMAError,
    EOFError,
    OSError,
    ValueError,
    RuntimeError,
)
_TAG = rb"<(?:\w++:)?%s(?=[\s/>])([^>]*+)>"
_CELL = re.compile(_TAG % b"c" + rb"(?<!/>)((?:[^<]++|<(?!/?(?:\w++:)?c[\s>]))*+)")
_PLACE = re.compile(rb"""\sr\s*=\s*["']([A-Za-z]*+)([0-9]++)["'][^>]*+(?<!/)>""")
_ODS_TAG = re.compile(rb"<table:(table|table-row|(?:covered-)?table-cell)(?=[\s/>])([^>]*+)>")


class Failure(NamedTuple):
    """A cell whose formula gave an error such as #N/A, or has no saved value."""

    cell: str
    row: int
    column: int
    text: str | None


class Survey:
    """`data` is the zip archive, or None for an .xls file."""

    def __init__(self, data: bytes | None, limits: Limits) -> None:
        self._limits, self._parts = limits, dict[str, bytes]()
        try:
            archive = zipfile.ZipFile(io.BytesIO(data)) if data else None
            members = (
                [x for x in archive.infolist() if x.filename.endswith((".xml", ".rels"))]
                if archive
                else []
            )
            check_limit(limits, "max_record_bytes", sum(member.file_size for member in members))
            self._parts = {x.filename.lower(): archive.read(x) for x in members if archive}
        except FormatError:
            raise
        except _DAMAGE as error:
            raise FormatError(f"the spreadsheet cannot be read: {brief(str(error))}") from None
        mark = f"<cp:lastModifiedBy>{AUTHOR}</".encode()
        self.is_ours = mark in self._parts.get("docprops/core.xml", b"")
        if content := self._parts.get("content.xml"):  # Its sheets are all read at once.
            self._check_cells(_extent_of_ods(content), 0)
        for count in re.findall(rb"""uniqueCount\s*=\s*["']([0-9]+)""", self._texts):
            self._check_cells(int(count[:19]), len(self._texts))

    def check(self, sheet: str) -> None:
        """Refuse a sheet that would take far more memory than its XML does."""
        xml = self._xml_of(sheet)
        places = _PLACE.findall(xml)
        width = max(map(_column_number, {letters for letters, _ in places}), default=0)
        height = max((int(digits[:19]) for _, digits in places), default=0)
        self._check_cells(width * height, len(places))
        lengths = list(
            map(len, re.split(_TAG.replace(b"([^>]*+)", b"[^>]*+") % b"si", self._texts))
        )[1:]
        if max(lengths, default=0) * xml.count(b">") > self._limits.max_record_bytes:
            used = re.findall(rb"""t\s*=\s*["']s["'][^>]*+>\s*<[\w:]*v>([0-9]{1,9})<""", xml)
            size = sum(lengths[at] for at in map(int, used) if at < len(lengths))
            check_limit(self._limits, "max_record_bytes", size)

    def failures(self, sheet: str) -> Iterator[Failure]:
        xml = self._xml_of(sheet)
        if not re.search(rb"""t=["']e["']|[<:]f[\s>/]""", xml):
            return
        for attributes, content in _CELL.findall(xml):
            kind, value = _attribute(attributes, b"t"), re.search(rb"[<:]v>([^<]++)<", content)
            is_unsaved = not value and kind in ("", "n") and re.search(rb"[<:]f[\s>/]", content)
            place = re.fullmatch("([A-Z]+)([0-9]{1,9})", _attribute(attributes, b"r"))
            if place and (is_unsaved or (value and kind == "e")):
                text = value[1].decode(errors="replace") if value else None
                yield Failure(
                    place[0], int(place[2]) - 1, _column_number(place[1].encode()) - 1, text
                )

    def _check_cells(self, held: int, written: int) -> None:
        if held > 16 * written:
            check_limit(self._limits, "max_record_bytes", held * _BYTES_PER_CELL)

    @cached_property
    def _texts(self) -> bytes:
        return self._parts.get("xl/sharedstrings.xml", b"")

    def _xml_of(self, sheet: str) -> bytes:
        links = re.findall(
            _TAG % b"Relationship", self._parts.get("xl/_rels/workbook.xml.rels", b"")
        )
        targets = {_attribute(link, b"Id"): _attribute(link, b"Target") for link in links}
        for entry in re.findall(_TAG % b"sheet", self._parts.get("xl/workbook.xml", b"")):
            if _attribute(entry, b"name") == sheet:
                path = targets.get(_attribute(entry, rb"\w+:id"), "").lower().lstrip("/")
                if xml := self._parts.get(path if path.startswith("xl/") else f"xl/{path}"):
                    return xml
        return b"".join(xml for path, xml in self._parts.items() if "worksheets/" in path)


def _attribute(attributes: bytes, name: bytes) -> str:
    found = re.search(rb"""\s%s\s*=\s*(?:"([^"]*+)"|'([^']*+)')""" % name, attributes)
    return html.unescape((found[1] or found[2] or b"").decode(errors="replace")) if found else ""


def _column_number(letters: bytes) -> int:
    number = 0
    for letter in letters.upper()[:8]:
        number = 26 * number + letter - ord("A") + 1
    return number or 1


def _extent_of_ods(content: bytes) -> int:
    """Return how many cells the rectangles of all the sheets have. A row or cell may repeat."""
    total = height = width = row = column = 0
    for tag, attributes in _ODS_TAG.findall(content):
        found = b"-repeated" in attributes and re.search(rb"-repeated\s*=\s*.([0-9]+)", attributes)
        times = int(found[1][:19]) if found else 1
        if tag == b"table":
            total, height, width, row = total + height * width, 0, 0, 0
        elif tag == b"table-row":
            row, column = row + times, 0
        else:
            column += times
            if b"office:" in attributes or b"table:formula" in attributes:
                height, width = row, max(width, column)
    return total + height * width
