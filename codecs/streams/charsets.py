"""Text in the encodings that people's files really have."""

from __future__ import annotations

import re
from collections.abc import Iterator

from fgraph.codecs.streams.source import Source
from fgraph.core.messages import FormatError, Option

_LONG_GAP = re.compile(r"\s{64,}+")


def text_blocks(source: Source) -> Iterator[str]:
    """Runs of whole lines. A byte-order mark settles the encoding, or else the option.

    Failing both, text is UTF-8, unless none of its first bytes past ASCII are: then it is
    Windows-1252.
    """
    encoding, line = "utf-8" if recode(source) else None, 1
    while source.peek(1):
        stop = source.whole_lines()
        if not stop and source.more(line=line):
            continue
        block = source.data[: stop or None]
        source.skip(len(block))
        if not encoding and not block.isascii():
            encoding = source.encoding = _guess(block, source)
        try:
            text = block.decode(encoding or "ascii")
        except UnicodeDecodeError as error:
            cause = f"byte {block[error.start]} is not {encoding}"
            cause += f"; name another with {Option('encoding')}"
            raise FormatError(cause, line=line + block.count(b"\n", 0, error.start)) from None
        line += (ends := block.count(b"\n") or block.count(b"\r"))
        del block  # A long line is not to be held twice.
        yield from _with_blank_lines_apart(text) if 3 * ends > len(text) else [text]


def _with_blank_lines_apart(text: str) -> Iterator[str]:
    """Make a block of each long run of blank lines, which a reader can then pass over at once."""
    start, end = 0, "\n" if "\n" in text else "\r"
    for gap in () if text.isspace() else _LONG_GAP.finditer(text):
        first, stop = text.find(end, *gap.span()) + 1, text.rfind(end, *gap.span()) + 1
        if first < stop:
            yield from (text[start:first], text[first:stop])
            start = stop
    if start < len(text):
        yield text[start:]


def recode(source: Source) -> bool:
    """Make the source give UTF-8, if its first bytes or the option show its encoding."""
    if source.recode_as_utf8():
        return True
    if named := source.settings.encoding or _unmarked_utf16(source):
        source.recode(named)
    return bool(named)


def _unmarked_utf16(source: Source) -> str | None:
    source.peek(4)
    zeros = [at for at, byte in enumerate(source.data[:4]) if byte == 0]
    return "utf-16-le" if zeros == [1, 3] else "utf-16-be" if zeros == [0, 2] else None


def _guess(block: bytearray, source: Source) -> str:
    if legacy := source.settings.legacy_encoding:
        return "utf-8" if block.decode(errors="ignore").encode() == block else legacy
    if not block.decode(errors="ignore").isascii():  # One stray byte does not make it legacy.
        return "utf-8"
    note = f"{source.name} is not UTF-8, and was read as Windows-1252; see {Option('encoding')}"
    source.settings.warn("encoding", note)
    return "cp1252"
