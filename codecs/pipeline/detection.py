"""Telling a file's format, or why it has none of ours.

A signature settles it. Failing that the extension does, and failing that the shape. A table of
edges comes last, since nearly any text could pass for one.
"""

from __future__ import annotations

import io
import re
from contextlib import suppress
from itertools import takewhile

from fgraph.codecs import registry
from fgraph.codecs.kit import Format, Preview, Records, Tabular
from fgraph.codecs.pipeline import foreign
from fgraph.codecs.registry import FORMATS
from fgraph.codecs.streams import (
    BLOCK,
    Settings,
    Source,
    compression,
    recode,
)
from fgraph.codecs.tables import csv, edgelist, names
from fgraph.core.messages import FormatError, Option

_SHORT_SIGNATURE = 18  # Enough for those of the formats that come through pipes, graph by graph.
_JSON = re.compile(rb'\s*+(?:\[\s*+)?\{\s*+"[^"\0-\x1f]*+"\s*+:')
_NUMBERED_ROWS = re.compile(rb"(?:[0-9]++[ \t,;]++[0-9]++[-0-9 \t,;.]*+[\r\n]++){2}")


def detect(source: Source) -> Format:
    while not (format := _by_signature(source.data)) and len(source.data) < _SHORT_SIGNATURE:
        if not source.more():
            break
    if format:
        return format
    named = registry.by_extension(source.name)
    if not source.data:
        return named or registry.MSGPACK  # No graphs, as in any format of records.
    if named and (format := _plainly_other(named, source.data[:BLOCK])):
        return format
    if named and isinstance(named.reader, Records):  # Its graphs are not to wait for a whole block.
        return named

    source.peek(BLOCK + 1)
    head = bytes(source.data[:BLOCK])
    text = _as_utf8(head, source.settings)
    if format := _by_signature(text):
        return format
    foreign.refuse(source.name, head, text)
    if named and (format := _plainly_other(named, text)):
        return format
    if named and named.reader == Tabular("lists"):
        return named
    if named and "sheet" in named.options:  # Many a program gives that extension to text.
        named = csv.FORMAT
    if named and not (isinstance(named.reader, Tabular) or named.recognise):
        is_own = named.shape is not None and re.match(named.shape, text)
        return (
            named if is_own or not _is_markup(named) else _by_content(source, text, None) or named
        )
    if format := _by_content(source, text, named):
        return format
    # .txt is what everything is saved as, so there the shape has a say.
    if named and isinstance(named.reader, Tabular) and compression.extension(source.name) != ".txt":
        return named
    return _by_shape(head, text, named)


def _plainly_other(named: Format, text: bytes | bytearray) -> Format | None:
    """Return JSON or a table, if the content leaves no doubt of that against the extension."""
    if _JSON.match(text):
        found = next(
            f
            for f in FORMATS
            if f.shape
            and not f.binary
            and re.match(f.shape, text)
            and not f.is_table
            and f.labels != "none"
        )
        return None if named.name in ("json", "cytoscape") else found
    if isinstance(named.reader, Tabular) or named.recognise or b"\0" in text[:BLOCK]:
        return None
    words = re.split(r'[",;\s]+', re.split(rb"[\r\n]", text[:1000])[0].decode(errors="replace"))
    has_header = names.named_ends(words, Settings()) and not re.search(rb"[<{\[]", text[:1000])
    is_numbered = _is_markup(named) and _NUMBERED_ROWS.match(text)
    return csv.FORMAT if has_header else edgelist.FORMAT if is_numbered else None


def _is_markup(format: Format) -> bool:
    """Tell whether a format is one such as GML or JSON, which is never lines of numbers."""
    return format.has_node_attributes and format.rotation == "none"


def doubt_table(source: Source) -> None:
    """Warn if what was named as a table of edges looks like another format."""
    source.peek(BLOCK + 1)
    text = _as_utf8(bytes(source.data[:BLOCK]), source.settings)
    with suppress(FormatError):
        if found := _by_content(source, text, None):
            advice = f"may need {Option('format', found.name)}"
            source.settings.warn("format", f"{source.name} looks like {found.name}, and {advice}")


def _by_signature(head: bytes | bytearray) -> Format | None:
    return next((f for f in FORMATS if f.signature and re.match(f.signature, head)), None)


def _by_content(source: Source, text: bytes, named: Format | None) -> Format | None:
    """Among the formats that could be taken for a table. The one that is named is asked first."""
    if source.settings.describes_table or b"\0" in text:
        return None
    lines = [line.decode(errors="replace") for line in text.splitlines()]
    is_whole = len(source.data) <= BLOCK
    preview = Preview(lines if is_whole else lines[:-1] or lines, is_whole, False, source.settings)
    if (named is None or named.is_table) and _has_header_in_comment(preview.lines):
        return None
    for format in sorted(FORMATS, key=lambda format: format is not named):
        if format.recognise and format.recognise(preview._replace(is_named=format is named)):
            return format
    return None


def _has_header_in_comment(lines: list[str]) -> bool:
    """An edge list's. Then its rows are edges, whatever they look like."""
    *_, last = "", *takewhile(lambda line: line.startswith("#"), lines)
    return names.named_ends(last[1:].split(), Settings()) == (0, 1)


def _by_shape(head: bytes, text: bytes, named: Format | None) -> Format:
    alike = [f for f in FORMATS if f.shape is not None and re.match(f.shape, text)]
    # Headerless binary formats have no shape to go by, but seldom read each other's files.
    readable = [format for format in alike if format.binary and _can_start(format, head)]
    readable = [format for format in readable if _can_start(format, head, cut=False)] or readable
    texts = [format for format in alike if not format.binary]
    if texts[1:] and not texts[0].is_table and not _can_start(texts[0], head):
        texts = [
            format for format in texts if not format.is_table and _can_start(format, head)
        ] or texts
    found = readable + texts[:1]
    if named and not (
        found and (isinstance(found[0].reader, Tabular) or _can_start(found[0], head))
    ):
        return named
    if named and named.is_table and found[0].is_table:
        return named
    if len(found) != 1:
        doubt = f": it could be {' or '.join(f.name for f in found)}" if found else ""
        raise FormatError(f"cannot tell the format{doubt}; name it with {Option('format')}")
    return found[0]


def _as_utf8(head: bytes, settings: Settings) -> bytes:
    """Text in whatever encoding it turns out to have. Anything else stays as it is."""
    quiet = Settings(encoding=settings.encoding, quiet=True)
    source = Source(io.BytesIO(head), "", quiet)
    with suppress(FormatError):
        recode(source)
        source.peek(len(head))
    return bytes(source.data)


def _can_start(format: Format, head: bytes, *, cut: bool = True) -> bool:
    """Whether `head` holds a graph in this format, and no damage but for being `cut` off."""
    if not isinstance(format.reader, Records):
        return not format.is_table  # A document is plain from its shape.
    source = Source(
        io.BytesIO(head if format.binary or len(head) < BLOCK else head.rpartition(b"\n")[0]),
        "",
        Settings(quiet=True),
    )
    try:
        for chunk in format.reader.split(source):
            format.reader.decode(chunk, source.settings)
    except FormatError as error:
        return cut and source.graphs > 0 and error.cause.startswith("truncated")
    return source.graphs > 0
