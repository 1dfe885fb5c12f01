"""Lines of words, and the numbers that they spell."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

import numpy as np

from fgraph.codecs.kit import Preview
from fgraph.codecs.streams import Lines, Settings, uniform_columns
from fgraph.codecs.tables import Numbers, is_count, split_words
from fgraph.core.arrays import Ints, first_true
from fgraph.core.messages import FormatError, brief


class Words(NamedTuple):
    """Lines that have as many words, by column."""

    lines: Sequence[int]
    columns: Sequence[Sequence[str]]


def runs_of_words(text: Lines, comments: str, settings: Settings) -> Iterator[Words]:
    """All but the blank lines and those that start with one of the marks in `comments`."""

    def is_void(block: str) -> bool:
        return all(line[0] in comments for line in set(block.split("\n")) if line.strip())

    while True:
        block = text.take_block()
        has_comments = any(block.startswith(mark) or f"\n{mark}" in block for mark in comments)
        if block and not has_comments and (columns := uniform_columns(block, None)):
            text.number += len(columns[0])
            yield Words(range(text.number - len(columns[0]), text.number), columns)
            continue
        if block and is_void(block) and "\n" in block:
            text.number += block.count("\n")
            continue
        text.put_back(block)
        if not (lines := text.take_waiting()):
            return
        rows = [
            (number, split_words(line, number, settings))
            for number, line in enumerate(lines, text.number - len(lines))
            if (start := line.lstrip()) and start[0] not in comments
        ]
        for _, run in groupby(rows, lambda row: len(row[1])):
            numbers, words = zip(*run)
            yield Words(numbers, list(zip(*words)))


def previewed(preview: Preview, comments: str) -> Iterator[list[str]]:
    """Yield the words of the first lines that are no comments. A blank line has none."""
    marks = tuple(comments)
    return (line.split() for line in preview.lines if not line.lstrip().startswith(marks))


def one_line(id: str, format: str) -> str:
    if "\n" in id or "\r" in id:
        raise FormatError(f"{format} cannot hold a key with a line break; write json")
    return id


def count_in(word: str, line: int) -> int:
    if not is_count(word):
        raise FormatError(f"expected a count, not {brief(word)}", line=line)
    return int(word)


def node_numbers(words: Sequence[str], lines: Sequence[int], order: int, first: int = 1) -> Ints:
    """Nodes that count from `first`, as counted from 0."""
    try:
        nodes: Ints = np.fromiter(map(int, words), np.intp, len(words)) - first
    except (ValueError, OverflowError):
        at = next(at for at, word in enumerate(words) if not is_count(word))
        raise FormatError(f"{brief(words[at])} is no node's number", line=lines[at]) from None
    if (wrong := first_true((nodes < 0) | (nodes >= order))) is not None:
        cause = f"node {words[wrong]} is out of range {first} to {order + first - 1}"
        raise FormatError(cause, line=lines[wrong])
    return nodes


def weights_in(
    words: Sequence[str], lines: Sequence[int], settings: Settings
) -> list[float | None]:
    numbers = Numbers(settings.decimal or ".", " ")
    numbers.extend(words, lines)
    if numbers.missing:
        text, line = numbers.missing
        settings.warn("missing", f"{brief(text)} on line {line} was read as a missing weight")
    return numbers.finish()
