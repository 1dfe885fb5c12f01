"""Columns whose cells stay in the bytes that they came in, so that numpy can work on them.

Making a Python string of each cell, and looking each key up in a dict, is most of the time that
a large table would otherwise take.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fgraph.codecs.tables.cells import SPACES
from fgraph.core.arrays import Ints, bounds

WORD = 8
_MASKS = np.array([(1 << 8 * length) - 1 for length in range(WORD + 1)], np.uint64)
_LONGEST_NUMBER = 32
_LINE_END = ord("\n")


def _byte_table(characters: bytes) -> NDArray[np.bool_]:
    table = np.zeros(256, np.bool_)
    table[list(characters)] = True
    return table


_IS_PADDING, _STARTS_COMMENT = _byte_table(b" \t"), _byte_table(b"#%")
_IS_IN_NUMBER = _byte_table(b"\0-+.0123456789eE")


class Packed(Sequence[str]):
    """Cell i is `lengths[i]` bytes of UTF-8 from `starts[i]` in `data`."""

    def __init__(self, data: bytes, starts: Ints, lengths: Ints) -> None:
        self.data, self.starts, self.lengths = data, starts, lengths

    @staticmethod
    def of(cells: Sequence[str]) -> Packed:
        if isinstance(cells, Packed):
            return cells
        text = "".join(cells)
        sizes = map(len, cells if text.isascii() else map(_encoded, cells))
        lengths = np.fromiter(sizes, np.intp, len(cells))
        return Packed(_encoded(text), bounds(lengths)[:-1], lengths)

    @cached_property
    def texts(self) -> list[str]:
        stops = (self.starts + self.lengths).tolist()
        cuts = map(slice, self.starts.tolist(), stops)
        return [self.data[cut].decode(errors="surrogatepass") for cut in cuts]

    def __len__(self) -> int:
        return len(self.starts)

    def __getitem__(self, at: Any) -> Any:
        return self.texts[at]

    def __iter__(self) -> Iterator[str]:
        return iter(self.texts)

    def as_lines(self) -> str:
        """Return the cells, each with a line end, without making a string of each."""
        stops = bounds(self.lengths + 1)
        places = np.arange(stops[-1]) + (self.starts - stops[:-1]).repeat(self.lengths + 1)
        characters = np.frombuffer(self.data, np.uint8).take(places, mode="clip")
        characters[stops[1:] - 1] = _LINE_END
        return bytes(characters).decode(errors="surrogatepass")

    def word(self, number: int, cells: Ints | slice = slice(None)) -> NDArray[np.uint64]:
        """Return each cell's next eight bytes after `number` such, filled up with zeros."""
        rest = (self.lengths[cells] - WORD * number).clip(0, WORD)
        starts = self.starts[cells] + WORD * number
        words: NDArray[np.uint64] = self._words[starts.clip(max=len(self.data))]
        words &= _MASKS[rest]
        return words

    @cached_property
    def _words(self) -> NDArray[np.uint64]:
        """The eight bytes that start at each place in the data."""
        return np.ndarray(len(self.data) + 1, "<u8", self.data + bytes(WORD), strides=(1,))

    def floats(self, has_points: bool) -> list[float] | None:
        """Return the cells as numbers, if each is a plain one. Only then may it have a point."""
        longest = int(self.lengths.max(initial=0))
        if not 0 < longest <= _LONGEST_NUMBER or not self.lengths.all():
            return None
        words = np.stack([self.word(at) for at in range(-(-longest // WORD))], axis=1)
        characters = words.astype("<u8", copy=False).view(np.uint8)
        if not _IS_IN_NUMBER[characters].all() or (not has_points and ord(".") in characters):
            return None
        try:
            return list(map(float, characters.view(f"S{characters.shape[1]}").ravel().tolist()))
        except ValueError:
            return None


class _Block:
    """Whole lines, which are cut into Python strings only if a column's cells are asked for."""

    def __init__(self, text: str, delimiter: str) -> None:
        self._text, self._delimiter = text, delimiter

    @cached_property
    def cells(self) -> list[str]:
        return self._text.replace("\n", self._delimiter).split(self._delimiter)


class _Column(Packed):
    def __init__(self, packed: tuple[bytes, Ints, Ints], block: _Block, part: slice) -> None:
        super().__init__(*packed)
        self._block, self._part = block, part

    @cached_property
    def texts(self) -> list[str]:
        return self._block.cells[self._part]


def packed_columns(block: str, delimiter: str, width: int) -> list[Packed] | None:
    """Return a block's columns, if each line has `width` cells that are just as they stand."""
    if "\r" in block:
        block = block.replace("\r\n", "\n")
    odd = '"{\r\0\xa0\ufeff'
    if delimiter == SPACES:
        block, odd = block.replace("\t", SPACES), odd + "#\x0b\x0c\x1c\x1d\x1e\x1f"
    is_simple = delimiter.isascii() and (block.isascii() or delimiter != SPACES)
    if not (is_simple and block.endswith("\n")) or any(mark in block for mark in odd):
        return None
    characters = np.frombuffer(data := _encoded(block), np.uint8)
    is_end = characters == _LINE_END
    stops = np.flatnonzero(is_end | (characters == ord(delimiter)))
    if (
        len(stops) != width * np.count_nonzero(is_end)
        or not is_end[stops[width - 1 :: width]].all()
    ):
        return None
    starts = np.append(0, stops[:-1] + 1)
    lengths, firsts = stops - starts, characters[starts]
    is_filled = lengths > 0
    is_padded = (_IS_PADDING[firsts] | _IS_PADDING[characters[stops - 1]]) & is_filled
    if is_padded.any() or ord("'") in firsts or _STARTS_COMMENT[firsts[::width]].any():
        return None
    if not is_filled.all() and (
        delimiter == SPACES or not is_filled.reshape(-1, width).any(1).all()
    ):
        return None
    whole = _Block(block, delimiter)
    parts = (slice(at, len(stops), width) for at in range(width))
    return [_Column((data, starts[part], lengths[part]), whole, part) for part in parts]


def _encoded(text: str) -> bytes:
    return text.encode(errors="surrogatepass")
