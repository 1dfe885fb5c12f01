"""A text's lines, one at a time or a block at once."""

from __future__ import annotations

import re
from collections import deque
from collections.abc import Callable, Iterator
from itertools import chain, islice

from fgraph.codecs.streams.charsets import text_blocks
from fgraph.codecs.streams.source import Source
from fgraph.core.messages import check_limit

_LINE = re.compile(r"[^\r\n]*+(?:\r\n?|\n)|[^\r\n]++")
_OTHER_BREAKS = "\x0b\x0c\x1c\x1d\x1e\x85\u2028\u2029"  # At which `splitlines` would cut too.
_ROW_END = "\0"
_LONGEST_BLOCK = 1 << 20  # A longer one has a long line, which its reader should see first.


def split_text(block: str) -> list[str]:
    """The lines, with their ends."""
    if any(mark in block for mark in _OTHER_BREAKS):
        return _LINE.findall(block)
    return block.splitlines(keepends=True)


def uniform_columns(block: str, delimiter: str | None) -> list[list[str]] | None:
    """A block's cells by column, if all its lines have as many. None parts them by spaces.

    It is one `split` for the whole block, and many times quicker than one for each line.

    >>> uniform_columns("a b\\nc d\\n", None), uniform_columns("a,b\\nc\\n", ",")
    ([['a', 'c'], ['b', 'd']], None)
    """
    block = block.replace("\r\n", "\n")
    if _ROW_END in block or "\r" in block or not block.endswith("\n"):
        return None
    gap, count = delimiter or " ", block.count("\n")
    cells = block.replace("\n", gap + _ROW_END + gap).removesuffix(gap).split(delimiter)
    step = cells.index(_ROW_END) + 1
    if len(cells) != count * step or cells[step - 1 :: step].count(_ROW_END) != count:
        return None
    return [cells[at::step] for at in range(step - 1)] or None


class Lines(Iterator[str]):
    """The lines of a text that are still to come. `number` is that of the next one."""

    def __init__(self, source: Source) -> None:
        self.number = 1
        self._limits = source.settings.limits
        self._unread = text_blocks(source)
        self._blocks: deque[str] = deque()  # Read ahead, and not yet cut into lines.
        self._waiting: deque[str] = deque()  # Lines, which come before those blocks.

    def __next__(self) -> str:
        if line := self.next():
            return line
        raise StopIteration

    def next(self, is_void: Callable[[str], bool] | None = None) -> str:
        """Return the next line, or "" at the end. Whole blocks that are void are passed over."""
        while not self._waiting:
            if not (block := self._next_block()):
                return ""
            if is_void and is_void(block):
                self.number += count_lines(block)
            else:
                self.put_back(block)
        self.number += 1
        return self._waiting.popleft()

    def blocks_ahead(self) -> Iterator[str]:
        """Yield the rest of the text in runs of whole lines, which are still to come."""
        self.regroup()
        yield from list(self._blocks)
        while block := next(self._unread, ""):
            self._blocks.append(block)
            yield block

    def ahead(self, count: int) -> Iterator[str]:
        """Yield up to so many of the lines to come, which are still to come."""
        return islice(chain.from_iterable(map(split_text, self.blocks_ahead())), count)

    def take_waiting(self) -> list[str]:
        """Return what is left of the last block."""
        lines, self._waiting = list(self._waiting), deque()
        self.number += len(lines)
        return lines

    def skip_to(self, number: int) -> None:
        """Pass over the lines above this one."""

        def is_above(block: str) -> bool:
            return self.number + count_lines(block) < number

        while self.number < number and self.next(is_above):
            pass

    def skip_while(self, is_void: Callable[[str], bool]) -> None:
        """Pass over void lines. `is_void` is also asked about runs of lines."""
        while (line := self.next(is_void)) and is_void(line):
            pass
        if line:
            self._waiting.appendleft(line)
            self.number -= 1

    def skip_blank(self) -> None:
        self.skip_while(str.isspace)

    def rewrite(self, change: Callable[[str], str]) -> None:
        """Pass the rest of the text through a function of whole lines."""
        self.regroup()
        self._blocks, self._unread = deque(map(change, self._blocks)), map(change, self._unread)

    def regroup(self) -> None:
        """Make the lines that are left of the last block the next block."""
        if self._waiting:
            self._blocks.appendleft("".join(self._waiting))
            self._waiting.clear()

    def take_block(self) -> str:
        """Return the next block that is not blank, unless some lines of the last one are left.

        Whoever takes it either adds its lines to `number`, or puts it back.
        """
        block = "" if self._waiting else self._next_block()
        while block.isspace():
            self.number += count_lines(block)
            block = self._next_block()
        if len(block) <= min(_LONGEST_BLOCK, self._limits.max_record_bytes):
            return block
        self.put_back(block)
        return ""

    def put_back(self, block: str) -> None:
        lines = split_text(block)
        if len(block) > self._limits.max_record_bytes:
            for number, line in enumerate(lines, self.number + len(self._waiting)):
                check_limit(self._limits, "max_record_bytes", len(line), line=number)
        self._waiting += lines

    def _next_block(self) -> str:
        return self._blocks.popleft() if self._blocks else next(self._unread, "")


def count_lines(block: str) -> int:
    """Return the number of line ends in a block."""
    if "\r" not in block:
        return block.count("\n")
    return block.count("\n") + block.count("\r") - block.count("\r\n")
