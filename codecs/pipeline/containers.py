"""Files that hold others: a zip archive of one graph, or a spreadsheet with its sheets.

Either may have a table of nodes beside a table of edges.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

from fgraph.codecs.kit import Format
from fgraph.codecs.streams import Source, opened
from fgraph.codecs.tables import Workbook, excel, names
from fgraph.core.messages import FormatError, Option, brief

PAPERS = re.compile(r"(?i)\.|(readme|licen[cs]e|copying|gprops|meta)\b|.*\.(md|html?|pdf|bib)$")
_NOTES = re.compile(r"(?i)(about|notes?|info|legend|description|metadata|instructions)$")


def is_archive(source: Source) -> bool:
    if source.peek(1) and source.data.startswith(b"P"):  # A pipe may pause after one byte.
        source.peek(4)
    return source.data.startswith((b"PK\x03\x04", b"PK\x05\x06"))


def listed(members: list[str]) -> str:
    return ", ".join(map(brief, members[:10])) + (", ..." if len(members) > 10 else "") or "nothing"


def format_of_workbook(source: Source) -> Format:
    if not source.data.startswith(b"PK"):
        return excel.XLS
    return excel.ODS if b"opendocument" in source.data[:100] else excel.FORMAT


@contextmanager
def sheet_of(file: Source, remembered: str | None) -> Iterator[tuple[str, Source]]:
    """Open the sheet that holds a spreadsheet's graph, and give its name too."""
    book, settings = Workbook(file), file.settings
    if settings.sheet is not None:
        name = _named(book.sheets, settings.sheet)
    elif remembered in book.sheets:
        name = remembered
    else:
        name = _only(list(filter(book.is_filled, book.sheets)) or book.sheets[:1])
        if remembered is not None:
            note = f"{file.name} has no sheet {brief(remembered)} now, so {brief(name)} was read"
            settings.warn("sheet", note)
    others = names.sheets_of_nodes((x for x in book.sheets if x != name), name)
    nodes = list(filter(book.is_filled, others)) if settings.nodes is None else []
    if len(nodes) == 1:
        settings = replace(settings, nodes=book.text_of(nodes[0]))
    elif nodes:
        note = f"any of the sheets {listed(nodes)} may have the nodes, so none was read"
        settings.warn("nodes", f"{note}; name the right one to match {brief(name)}")
    text = book.text_of(name)
    settings = replace(settings, encoding=None, delimiter="," if text.has_commas else None)
    with opened(text, settings) as source:
        source.verbatim = False
        yield name, source


def _named(sheets: list[str], wanted: str | int) -> str:
    alike = [name for name in sheets if name.casefold() == str(wanted).casefold()]
    if alike and isinstance(wanted, str):
        return alike[0]
    if str(wanted).isdecimal() and 1 <= int(wanted) <= len(sheets):
        return sheets[int(wanted) - 1]
    raise FormatError(f"there is no sheet {brief(wanted)}; the sheets are {listed(sheets)}")


def _only(sheets: list[str]) -> str:
    data = [x for x in sheets if not (PAPERS.match(x) or _NOTES.match(x))] or sheets
    of_nodes = [name for name in data if names.sheets_of_nodes([name])]
    others = [name for name in data if name not in of_nodes]
    for found in data, others, [name for name in others if names.OF_EDGES.fullmatch(name)]:
        if len(found) == 1:
            return found[0]
    cause = f"the spreadsheet should hold one graph, and has the sheets {listed(sheets)}"
    raise FormatError(f"{cause}; pick one with {Option('sheet')}")
