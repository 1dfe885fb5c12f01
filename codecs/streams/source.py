"""Input: a window that slides over a file or pipe, decompressed if need be."""

from __future__ import annotations

import encodings
import io
import os
import re
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from fgraph.codecs.streams import compression
from fgraph.codecs.streams.settings import File, Settings
from fgraph.core.arrays import Ints, first_true
from fgraph.core.messages import (
    DEFAULT_LIMITS,
    FormatError,
    LimitError,
    Limits,
    Option,
    WrongTypeError,
    brief,
    check_limit,
    naming,
    placing,
)

BLOCK = 1 << 16
_MARKS = {
    "\ufeff".encode(name): name
    for name in ("utf-8", "utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be")
}


def name_of(file: File) -> str:
    """What messages call a path or an open file."""
    if isinstance(file, str | os.PathLike):
        return os.fsdecode(file)
    if isinstance(file, io.TextIOBase) or not (hasattr(file, "read") or hasattr(file, "write")):
        raise WrongTypeError(f"expected a path or a file opened in binary mode, not {brief(file)}")
    name = getattr(file, "name", None)
    return name if isinstance(name, str) else "<stream>"


def is_same_file(a: File, b: File) -> bool:
    """Whether these are one open file, or paths to one file, which need not exist yet."""
    if not (isinstance(a, str | os.PathLike) and isinstance(b, str | os.PathLike)):
        return a is b
    if os.path.exists(a) and os.path.exists(b):
        return os.path.samefile(a, b)
    return os.path.realpath(a) == os.path.realpath(b)


@dataclass(frozen=True)
class Chunk:
    """Whole records, cut from a file but not yet decoded. It can go to another process.

    Record i is `data[starts[i]:stops[i]]`, and `data` begins at `offset` in the file.
    """

    data: bytes
    starts: Ints
    stops: Ints
    numbers: range
    offset: int | None  # None if the records were rewritten, and are not so in the file.
    lines: Ints | None = None  # Each record's line number, in a text format.
    hint: Any = None  # Whatever else the codec's `split` has to tell its `decode`.

    def __len__(self) -> int:
        return len(self.starts)

    def __reduce__(self) -> tuple[Any, ...]:
        """Among short records the three columns outweigh the data, so they travel narrowed."""
        columns = [
            None if x is None else x.astype(np.min_scalar_type(x.max(initial=0)))
            for x in (self.starts, self.stops, self.lines)
        ]
        return _widened, (self.data, columns, self.numbers, self.offset, self.hint)

    def records(self) -> list[bytes]:
        return [self.data[a:b] for a, b in zip(self.starts.tolist(), self.stops.tolist())]

    def part(self, start: int, stop: int) -> Chunk:
        cut = slice(start, stop)
        lines = None if self.lines is None else self.lines[cut]
        return replace(
            self,
            starts=self.starts[cut],
            stops=self.stops[cut],
            numbers=self.numbers[cut],
            lines=lines,
        )

    def place(self, record: int) -> dict[str, int]:
        if self.lines is not None:
            return {"graph": self.numbers[record], "line": int(self.lines[record])}
        return {
            "graph": self.numbers[record],
            "offset": (self.offset or 0) + int(self.starts[record]),
        }

    def check(self, limits: Limits, name: str, amounts: Ints) -> None:
        """Refuse the first record whose amount is past a limit."""
        if (at := first_true(amounts > getattr(limits, name))) is not None:
            check_limit(limits, name, int(amounts[at]), **self.place(at))

    def error(self, record: int, cause: str) -> FormatError:
        return FormatError(cause).at(**self.place(record))


def _widened(
    data: bytes, columns: list[Any], numbers: range, offset: int | None, hint: Any
) -> Chunk:
    starts, stops = columns[0].astype(np.intp), columns[1].astype(np.intp)
    lines = None if columns[2] is None else columns[2].astype(np.intp)
    return Chunk(data, starts, stops, numbers, offset, lines, hint)


class Source(io.RawIOBase):
    """`data` holds the bytes that have arrived and are not used yet, from `offset` on.

    A codec either cuts records off the front with `take`, or reads it as an ordinary stream.
    """

    def __init__(self, stream: Any, name: str, settings: Settings) -> None:
        self.name = name
        self.settings = settings
        self.data = bytearray()
        self.offset = 0
        self.graphs = 0  # How many records have been taken.
        self.line = 1  # The number of the first line, in a text format.
        self.verbatim = True  # Whether offsets are those of the file itself.
        self.is_unpacked = False  # Whether it comes out of a compressed file or an archive.
        self._blank_bytes = 0
        self.encoding, self.has_mark = "utf-8", False  # What a text turned out to be.
        self._read = getattr(stream, "read1", stream.read)  # read1 does not wait for a full block.

    def more(self, **place: int) -> bool:
        """Extend `data`, because it ends inside a record. False at the end of the input."""
        had, limit = len(self.data), self.settings.limits.max_record_bytes
        if had > max(limit, BLOCK):
            place = {"graph": self.graphs + 1, **(place or {"offset": self.offset})}
            check_limit(self.settings.limits, "max_record_bytes", had, **place)
        # A long record grows by doubling, so that scanning it again each time stays linear.
        self.peek(had + 1 if had < BLOCK else max(had, min(2 * had, limit)) + 1)
        return len(self.data) > had

    def peek(self, count: int) -> bool:
        """Make `data` at least this long, if the input is."""
        while len(self.data) < count:
            with naming(self.name):
                block = self._read(BLOCK)
            if not block:
                return False
            self.data += block
            if self.is_unpacked:
                self._limit_blanks(block)
        return True

    def _limit_blanks(self, block: bytes) -> None:
        """Gigabytes of blank lines fit in a small file, and only to unpack them takes seconds."""
        probe = block[::61]
        empty_cells = b",;" if b"\n" in block else b""
        blanks = len(probe) - len(probe.translate(None, b" \t\r\n" + empty_cells))
        if 32 * blanks > 31 * (len(probe) - probe.count(0)) > len(probe):  # UTF-16 has zeros too.
            self._blank_bytes += len(block)
            most = max(self.settings.limits.max_record_bytes, DEFAULT_LIMITS.max_record_bytes) // 4
            if self._blank_bytes > most:
                raise LimitError(
                    f"unpacked, the file has more than {most:,} bytes of blank space, a quarter of "
                    f"the limit on a record; raise that with {Option('max_record_bytes')}"
                )

    def whole_lines(self) -> int:
        """How many bytes of `data` are whole lines. A carriage return at its end may be half."""
        return max(self.data.rfind(b"\n"), self.data.rfind(b"\r", 0, -1)) + 1

    def skip(self, count: int) -> None:
        del self.data[:count]
        self.offset += count

    def skip_header(self, header: re.Pattern[bytes]) -> bytes | None:
        """Skip a header such as `>>edge_code<<`, if one comes next."""
        if self.peek(1) and self.data[0] == ord(">") and self.peek(2) and self.data[1] == ord(">"):
            self.peek(len(b">>planar_code le<<"))
            if match := header.match(self.data):
                found = bytes(match[0])
                self.skip(len(found))
                return found
        return None

    def recode_as_utf8(self) -> bool:
        """Drop a byte-order mark, and turn UTF-16 or UTF-32 into UTF-8. False if there is none."""
        if self.peek(1) and self.data[0] in b"\xef\xfe\xff\x00":
            self.peek(4)
        mark = next((mark for mark in _MARKS if self.data.startswith(mark)), None)
        self.skip(len(mark or b""))
        if mark and _MARKS[mark] != "utf-8":
            self.recode(_MARKS[mark])
        self.has_mark |= mark is not None
        return mark is not None

    def recode(self, encoding: str) -> None:
        """From here on, take the input to be in this encoding, and give it as UTF-8."""
        found: Any = encodings.search_function(encoding)
        decoder, read = found.incrementaldecoder(), self._read
        waiting = [bytes(self.data)] if self.data else []
        self.data = bytearray()

        def recoded(count: int) -> bytes:
            while True:
                block = waiting.pop() if waiting else read(count)
                try:
                    if (text := decoder.decode(block, final=not block)) or not block:
                        return str.encode(text)
                except UnicodeError as error:
                    raise FormatError(f"the text is not valid {encoding}: {error}") from None

        self._read, self.verbatim, self.encoding = recoded, False, encoding

    def chunk(self, edges: Sequence[int] | Ints, hint: Any = None) -> Chunk:
        """The records at the front, given where each starts and where the last one stops."""
        cuts = np.asarray(edges, np.intp)
        numbers = range(self.graphs + 1, self.graphs + len(cuts))
        with memoryview(self.data) as view:
            data = bytes(view[: cuts[-1]])
        return Chunk(data, cuts[:-1], cuts[1:], numbers, self.offset, hint=hint)

    def take(self, chunk: Chunk) -> Chunk:
        """Move on past a chunk."""
        chunk.check(self.settings.limits, "max_record_bytes", chunk.stops - chunk.starts)
        self.graphs += len(chunk)
        self.skip(len(chunk.data))
        return chunk

    def take_declared(self, length: int) -> Chunk:
        """The record at the front, which says that it is this long."""
        place = {"graph": self.graphs + 1, "offset": self.offset}
        check_limit(self.settings.limits, "max_record_bytes", length, **place)
        if not self.peek(length):
            raise self.truncated(f" of {length:,} bytes")
        return self.take(self.chunk([0, length]))

    def error(self, cause: str) -> FormatError:
        """An error about the record at the front."""
        return FormatError(cause, graph=self.graphs + 1, offset=self.offset)

    def truncated(self, detail: str = "") -> FormatError:
        end = self.offset + len(self.data)
        return self.error(f"truncated: the file ends at byte {end}, inside this graph{detail}")

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        self.peek(1)
        count = min(len(buffer), len(self.data))
        buffer[:count] = self.data[:count]
        self.skip(count)
        return count


@contextmanager
def opened(file: File, settings: Settings) -> Iterator[Source]:
    """Open a path, or borrow a binary file. Errors raised inside come to name it."""
    name = name_of(file)
    with placing(name), ExitStack() as stack:
        with naming(name):
            is_path = isinstance(file, str | os.PathLike)
            source = Source(
                stack.enter_context(open(name, "rb")) if is_path else file, name, settings
            )
        if source.peek(1) and source.data[0] in compression.FIRST_BYTES:  # A pipe may pause here.
            source.peek(compression.LONGEST_MAGIC)
        if method := compression.by_content(source.data):
            source = Source(compression.Inflated(method, source), name, settings)
            source.verbatim, source.is_unpacked = False, True
        try:
            yield source
        except compression.DamagedError as error:
            raise FormatError(str(error), graph=source.graphs + 1, offset=source.offset) from None
