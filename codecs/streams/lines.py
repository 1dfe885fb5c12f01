"""Cutting a file into lines, for the formats that have a graph on each."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from fgraph.codecs.streams.source import BLOCK, Chunk, Source
from fgraph.core.arrays import Ints, bounds

# The most bytes in a chunk of several records. After a long record, far more may have been read.
WINDOW = 2 * BLOCK

_CR, _LF = b"\r\n"
# Files are joined with cat, so a byte-order mark or a header can start any line.
_CLUTTER = re.compile(rb"(?:[ \t]++|\xef\xbb\xbf|>>(?:di)?graph6<<|>>sparse6<<)*+")
_STARTS_CLUTTER, _IS_SPACE = np.zeros((2, 256), np.bool_)
_CLUTTER_BYTES = b" \t\xef>"
_STARTS_CLUTTER[list(_CLUTTER_BYTES)] = _IS_SPACE[list(b" \t")] = True


def split_lines(source: Source) -> Iterator[Chunk]:
    """Chunks of lines that are not blank, without line ends, headers and surrounding spaces."""
    source.recode_as_utf8()
    line = source.line
    while source.peek(1):
        stop = _cut(source.data)
        if not stop and source.more(line=line):
            continue
        whole = source.chunk([0, stop or len(source.data)])
        starts, stops = _trimmed(whole.data, *_extents(whole.data))
        kept = np.flatnonzero(stops > starts)
        numbers = range(whole.numbers.start, whole.numbers.start + len(kept))
        chunk = replace(
            whole, starts=starts[kept], stops=stops[kept], numbers=numbers, lines=line + kept
        )
        line += len(starts)
        if source.take(chunk):
            yield chunk


def _cut(data: bytearray) -> int:
    """Where the whole lines within the window stop, or else the one line that is longer, or 0."""
    last = len(data) - 1  # A carriage return there may be half of a line end.
    end = max(data.rfind(_LF, 0, WINDOW), data.rfind(_CR, 0, min(WINDOW, last)))
    if end < 0:
        end = min((at for at in (data.find(_LF), data.find(_CR, 0, last)) if at >= 0), default=-1)
    if end < 0:
        return 0
    return end + (2 if data.startswith(b"\r\n", end) else 1)


def _extents(text: bytes) -> tuple[Ints, Ints]:
    """Where each line starts and stops, without its end."""
    skipped = max(0, len(text) - WINDOW - 1)  # A long line comes alone, so there is no end in it.
    tail = text[skipped:] if text.endswith((b"\r", b"\n")) else text[skipped:] + b"\n"
    data = np.frombuffer(tail, np.uint8)
    is_end = data == _LF
    if _CR in tail:
        is_end |= (data == _CR) & ~np.append(is_end[1:], False)
    ends = np.flatnonzero(is_end)
    starts, stops = np.append(0, ends[:-1] + 1 + skipped), ends + skipped
    if _CR in tail:
        stops -= (data[ends - 1] == _CR) & (stops > starts)
    return starts, stops


def _trimmed(text: bytes, starts: Ints, stops: Ints) -> tuple[Ints, Ints]:
    if not any(byte in text for byte in _CLUTTER_BYTES):
        return starts, stops
    data = np.frombuffer(text, np.uint8)
    untidy = _STARTS_CLUTTER[data[starts]] | _IS_SPACE[data[stops - 1]]
    if len(starts) > 1 and untidy.any():  # Lines of spaces are too many to take one by one.
        spaces = bounds(_IS_SPACE[data])
        is_blank = spaces[stops] - spaces[starts] == stops - starts
        stops = np.where(is_blank, starts, stops)
        untidy &= ~is_blank
    for at in np.flatnonzero(untidy):
        clutter = _CLUTTER.match(text, starts[at], stops[at])
        starts[at] = clutter.end() if clutter else starts[at]
        stops[at] = starts[at] + len(text[starts[at] : stops[at]].rstrip(b" \t"))
    return starts, stops
