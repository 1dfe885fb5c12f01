"""Matrix Market: a banner, a line `ROWS COLUMNS ENTRIES`, then `row column value` for each entry.

Copies that circulate may lack the banner, or the size, or have the size in a comment.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import chain, islice, takewhile
from typing import NamedTuple

import numpy as np

from fgraph.codecs.kit import Batch, Document, Format, Preview, Writer, deferred, two_sides
from fgraph.codecs.lists import numbered
from fgraph.codecs.lists.words import (
    Words,
    count_in,
    node_numbers,
    previewed,
    runs_of_words,
    weights_in,
)
from fgraph.codecs.streams import Lines, Settings, Source
from fgraph.codecs.tables import Edges, is_count, numbers_as_keys, weighted
from fgraph.core.arrays import Ints, ints
from fgraph.core.listing import Listing, is_directed
from fgraph.core.messages import FormatError, check_limit
from fgraph.core.values import MAX_ROWS, FrozenDict, Label

_BANNER = re.compile(r"(?i)\s*%+ ?MatrixMarket\b")


class _Entries(NamedTuple):
    rows: Ints  # As the file counts them, which is from 1 if it has a size.
    columns: Ints
    labels: list[Label]
    lines: Ints

    def then(self, more: _Entries) -> _Entries:
        rows, columns = np.append(self.rows, more.rows), np.append(self.columns, more.columns)
        return _Entries(rows, columns, self.labels + more.labels, np.append(self.lines, more.lines))


def read(source: Source) -> Iterator[Listing]:
    settings, text = source.settings, Lines(source)
    text.skip_blank()
    top = list(takewhile(lambda line: line.lstrip().startswith("%"), text.ahead(100)))
    banner = top[0].lower().split() if top and _BANNER.match(top[0]) else []
    if "vector" in banner:
        raise FormatError("this is a vector, and no matrix")
    runs = runs_of_words(text, "%#", settings)
    if (run := next(runs, None)) is None:
        raise FormatError("the line `ROWS COLUMNS ENTRIES` is missing")
    first = Words(run.lines[:1], [column[:1] for column in run.columns])
    rest = chain([Words(run.lines[1:], [column[1:] for column in run.columns])], runs)
    words, line = [column[0] for column in first.columns], run.lines[0]

    if "array" in banner:
        shape = [count_in(word, line) for word in [*words, "", ""][:2]]
        entries = _dense(shape, rest, banner, settings)
    else:
        entries = _sparse(rest, settings)
        shape = _size(words, line, entries, top, banner)
        if not shape:
            entries = _sparse(iter([first]), settings).then(entries)
    yield _listing(shape, entries, banner, settings)


def _sparse(runs: Iterator[Words], settings: Settings) -> _Entries:
    parts: list[list[Ints]] = [[ints([])] * 3]
    labels: list[Label] = []
    for lines, columns in runs:
        if not lines:
            continue
        if len(columns) not in (2, 3, 4):
            raise FormatError("expected a row, a column and perhaps a value", line=lines[0])
        ends = (node_numbers(column, lines, MAX_ROWS, first=0) for column in columns[:2])
        parts.append([*ends, ints(lines)])
        values = [weights_in(column, lines, settings) for column in columns[2:]]
        if len(values) == 2:
            labels += (FrozenDict(weight=real, imaginary=x) for real, x in zip(*values))
        else:
            labels += weighted(values[0]) if values else [None] * len(lines)
        check_limit(settings.limits, "max_edges", len(labels), line=lines[-1])
    rows, columns_, places = map(np.concatenate, zip(*parts))
    return _Entries(rows, columns_, labels, places)


def _dense(
    shape: list[int], runs: Iterator[Words], banner: list[str], settings: Settings
) -> _Entries:
    """Values column by column, and of a symmetric matrix only from the diagonal down."""
    if "complex" in banner:
        raise FormatError("a dense matrix of complex numbers is not read")
    height, width = shape
    check_limit(settings.limits, "max_edges", height * width)
    values: list[float | None] = []
    for lines, columns in runs:
        if len(columns) > 1 and lines:
            raise FormatError("expected one value on a line", line=lines[0])
        values += weights_in(columns[0], lines, settings)
        check_limit(settings.limits, "max_edges", len(values))
    across, down = np.divmod(np.arange(height * width), height or 1)
    if "general" not in banner:
        listed = down > across if "skew-symmetric" in banner else down >= across
        across, down = across[listed], down[listed]
    if len(values) != len(down):
        raise FormatError(f"the matrix should have {len(down):,} values, and has {len(values):,}")
    kept = ints(at for at, value in enumerate(values) if value)
    labels = weighted(filter(None, values))
    return _Entries(down[kept] + 1, across[kept] + 1, labels, np.ones_like(kept))


def _size(
    words: list[str], line: int, rest: _Entries, top: list[str], banner: list[str]
) -> list[int]:
    """The numbers of rows and columns, or nothing if the first line is an entry like the rest."""
    count = len(rest.labels)
    commented = (comment.lstrip("% \t").split() for comment in top)
    if len(words) != 3 or not all(map(is_count, words)):
        return []
    if any(len(x) == 3 and all(map(is_count, x)) and str(count + 1) in x for x in commented):
        return []
    height, width, stated = map(int, words)
    holds_all = rest.rows.max(initial=0) <= height and rest.columns.max(initial=0) <= width
    is_alone = count > 0 and all(label is None for label in rest.labels)
    if stated == count and (holds_all or banner):
        return [height, width]
    if is_alone or (banner and holds_all):
        problem = "truncated: " if count < stated else ""
        cause = f"{problem}the file says that it has {stated:,} entries, and has {count:,}"
        raise FormatError(cause, line=line)
    return []


def _listing(shape: list[int], entries: _Entries, banner: list[str], settings: Settings) -> Listing:
    rows, columns, labels, lines = entries
    is_symmetric = not {"symmetric", "hermitian"}.isdisjoint(banner)
    directed = not is_symmetric if banner else bool(settings.directed)
    keys: Sequence[str]
    left = None
    if not shape:
        named, ends = np.unique(np.append(rows, columns), return_inverse=True)
        check_limit(settings.limits, "max_nodes", len(named))
        keys, (tails, heads) = list(map(str, named.tolist())), np.split(ends, 2)
    else:
        height, width = shape
        check_limit(settings.limits, "max_nodes", height if height == width else height + width)
        for numbers, count in (rows, height), (columns, width):
            for at in np.flatnonzero((numbers < 1) | (numbers > count))[:1]:
                raise FormatError(
                    f"{numbers[at]} is out of range 1 to {count}", line=int(lines[at])
                )
        order, tails, heads = height, rows - 1, columns - 1
        if height != width:
            order, left, heads = height + width, height, heads + height
            directed = bool(settings.directed)
        keys = deferred(order, 2 * len(rows), partial(_keys, height, width), settings.limits)
    edges = Edges(settings)
    edges.add(tails, heads, labels, directed)
    if "skew-symmetric" in banner:
        edges.add(heads, tails, weighted(x and -x["weight"] for x in labels), directed)
    return edges.listing(keys, left=left)


def _keys(height: int, width: int) -> list[str]:
    if height == width:
        return numbers_as_keys(height)
    rows, columns = two_sides(numbers_as_keys(height), numbers_as_keys(width), ("row", "column"))
    return [*rows, *columns]


def encode(batch: Batch, settings: Settings) -> bytes:
    name = "matrix_market"
    arcs = numbered.weighted_arcs(batch, numbered.numbering(batch, name, settings), name, settings)
    arcs = numbered.of_one_kind(arcs, batch, name, settings)
    arcs = numbered.without_parallels(arcs, batch, name, settings)  # Other readers add them up.
    numbered.lose_node_labels(batch, name, settings)
    is_weighted, order = any(arc.weight is not None for arc in arcs), len(batch[0])
    field = "real" if is_weighted else "pattern"
    symmetry = "general" if is_directed(batch[0]) else "symmetric"
    lines = [f"%%MatrixMarket matrix coordinate {field} {symmetry}", f"{order} {order} {len(arcs)}"]
    for a, b, directed, x in numbered.all_weighted(arcs, name, settings) if is_weighted else arcs:
        place = f"{a} {b}" if directed or a > b else f"{b} {a}"
        lines.append(f"{place} {x}" if is_weighted else place)
    return numbered.joined(lines)


def _recognise(preview: Preview) -> bool:
    rows = filter(None, previewed(preview, "%#"))
    if _BANNER.match(next(filter(str.strip, preview.lines), "")):
        return not any("," in word for row in islice(rows, 1, 2) for word in row[:2])
    fits = (
        [len(x) in (2, 3) and all(map(is_count, x[:2])) for x in rows] if preview.is_named else []
    )
    return bool(fits) and all(fits)


FORMAT = Format(
    name="matrix_market",
    extensions=(".mtx",),
    reader=Document(read),
    writer=Writer(encode),
    recognise=_recognise,
    direction="either",
    labels="weights",
    many=False,
    options=frozenset({"directed", "decimal", "nodes"}),
)
