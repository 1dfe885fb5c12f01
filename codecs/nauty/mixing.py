"""The reader of graph6, sparse6 and digraph6, whose lines may mix in one file."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

import numpy as np

from fgraph.codecs.kit import Batch, Records
from fgraph.codecs.nauty import digraph6, graph6, sparse6
from fgraph.codecs.streams import Chunk, Settings, Source, split_lines

_SPARSE, _DIRECTED, _INCREMENT = b":&;"


def split(source: Source) -> Iterator[Chunk]:
    """Chunks of one kind each. Incremental lines become whole, so that each chunk stands alone."""
    previous = None
    for chunk in split_lines(source):
        marks = np.frombuffer(chunk.data, np.uint8)[chunk.starts]
        marks = marks * ((marks == _SPARSE) | (marks == _DIRECTED) | (marks == _INCREMENT))
        for start, stop in pairwise(
            [0, *(np.flatnonzero(np.diff(marks)) + 1).tolist(), len(chunk)]
        ):
            run = chunk.part(start, stop)
            if marks[start] != _INCREMENT:
                yield (previous := run)
            elif previous is None or previous.data[previous.starts[0]] == _DIRECTED:
                raise run.error(0, "an incremental line needs an undirected graph before it")
            else:
                last = decode(previous.part(len(previous) - 1, len(previous)), source.settings)[0]
                for previous in sparse6.completed(run, last, source.settings):
                    yield previous


def decode(chunk: Chunk, settings: Settings) -> Batch:
    mark = chunk.data[chunk.starts[0]]
    if mark == _SPARSE:
        return sparse6.decode(chunk, settings)
    return (digraph6.decode if mark == _DIRECTED else graph6.decode)(chunk, settings)


FORMATS = [
    replace(module.FORMAT, reader=Records(split, decode)) for module in (graph6, sparse6, digraph6)
]
