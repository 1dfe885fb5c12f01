"""METIS: a line `NODES EDGES [CODE [WEIGHTS]]`, then a line of neighbours for each node.

The three digits of the code say whether a line starts with the node's size, whether its weights
come next, and whether each neighbour is followed by the edge's weight.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from itertools import dropwhile, islice
from operator import not_
from typing import Any, NamedTuple

import numpy as np

from fgraph.codecs.kit import Batch, Document, Format, Preview, Writer, attributes
from fgraph.codecs.lists import numbered
from fgraph.codecs.lists.words import (
    count_in,
    node_numbers,
    previewed,
    weights_in,
)
from fgraph.codecs.streams import Lines, Settings, Source
from fgraph.codecs.tables import (
    Edges,
    check_count,
    is_count,
    split_words,
    weighted,
)
from fgraph.core.arrays import Ints, first_true, ints
from fgraph.core.listing import Listing
from fgraph.core.messages import FormatError, check_limit, counted
from fgraph.core.values import FrozenList

_FIRST_LINES = 100


class _Head(NamedTuple):
    order: int
    size: int
    sizes: int  # How many numbers at the start of a line are the node's size: 0 or 1.
    weights: int  # And how many after that are its weights.
    step: int  # Numbers per neighbour.

    @staticmethod
    def of(words: list[str], line: int) -> _Head:
        order, size, code, weights = [*(count_in(word, line) for word in words), 0, 0, 0, 0][:4]
        if len(words) not in (2, 3, 4) or not set(str(code)) <= set("01") or code > 111:
            raise FormatError("expected `NODES EDGES [CODE [WEIGHTS]]`", line=line)
        has_sizes, has_weights, has_edge_weights = map(int, f"{code:03}")
        return _Head(order, size, has_sizes, has_weights * (weights or 1), 1 + has_edge_weights)

    @property
    def start(self) -> int:
        """Where a line's neighbours start."""
        return self.sizes + self.weights


def read(source: Source) -> Iterator[Listing]:
    settings, text = source.settings, Lines(source)
    rows = _rows(text, settings)
    top, line, words = next(rows, (0, 1, []))
    head = _Head.of(words, line)
    check_limit(settings.limits, "max_nodes", head.order, line=line)

    lines: list[int] = []
    degrees: list[int] = []
    listed: list[str] = []
    listing: list[int] = []  # The nodes whose lines are not empty.
    nodes: dict[int, dict[str, Any]] = {}
    for position, line, words in rows:
        if (node := position - top - 1) >= head.order:
            cause = f"there are more lines than the {counted(head.order, 'node')}"
            raise FormatError(cause, line=line)
        degree, spare = divmod(len(words) - head.start, head.step)
        if head.start and node > len(listing):
            degree, line = -1, line - 1
        if degree < 0 or spare:
            raise FormatError("the line has too few numbers for the format's code", line=line)
        if head.start:
            nodes[node] = _node_fields(head, words[: head.start], line, settings)
        listing.append(node)
        lines.append(line)
        degrees.append(degree)
        listed += words[head.start :]
        check_limit(settings.limits, "max_edges", len(listed) // head.step // 2, line=line)

    # Empty lines at the end are often trimmed. Any other loss shows as a missing inverse.
    tails = ints(listing).repeat(ints(degrees))
    places = ints(lines).repeat(ints(degrees)).tolist()
    heads = node_numbers(listed[:: head.step], places, head.order)
    weights = weights_in(listed[1::2], places, settings) if head.step == 2 else None
    _check_mirrored(tails, heads, weights, places)
    kept = np.flatnonzero(tails <= heads)
    edges = Edges(settings)
    labels = weights and weighted(weights[at] for at in kept.tolist())
    edges.add(tails[kept], heads[kept], labels, directed=False)
    if head.size != len(tails):
        check_count(head.size, len(edges), "edge", settings)
    yield edges.listing(edges.numbered_keys(head.order, len(lines)), nodes)


def _rows(text: Lines, settings: Settings) -> Iterator[tuple[int, int, list[str]]]:
    """Yield each line of words, with its place among the lines that are no comments, and number."""
    comments = 0
    while line := text.next(str.isspace):
        number = text.number - 1
        if line.lstrip().startswith("%"):
            comments += 1
        elif words := split_words(line, number, settings):
            yield number - comments, number, words


def _node_fields(head: _Head, words: list[str], line: int, settings: Settings) -> dict[str, Any]:
    values = [numbered.number_of(x) for x in weights_in(words, [line] * len(words), settings)]
    fields: dict[str, Any] = {"size": values.pop(0)} if head.sizes else {}
    if values:
        fields["weight"] = values[0] if len(values) == 1 else FrozenList(values)
    return fields


def _check_mirrored(tails: Ints, heads: Ints, weights: list[Any] | None, lines: list[int]) -> None:
    values = np.zeros(len(tails)) if weights is None else np.nan_to_num(np.array(weights, float))
    base = max(tails.max(initial=0), heads.max(initial=0)) + 1
    ours, theirs = np.argsort(tails * base + heads), np.argsort(heads * base + tails)
    unequal = (tails[ours] != heads[theirs]) | (heads[ours] != tails[theirs])
    if first_true(unequal | (values[ours] != values[theirs])) is None:
        return
    # Parallel edges may only have been sorted differently.
    entries = list(zip(tails.tolist(), heads.tolist(), values.tolist()))
    counts = Counter(entries)
    for (a, b, x), line in zip(entries, lines):
        if counts[a, b, x] > counts[b, a, x]:
            cause = f"node {a + 1} lists {b + 1}, which does not list it back alike"
            raise FormatError(cause, line=line)


def encode(batch: Batch, settings: Settings) -> bytes:
    listing, numbers = batch[0], numbered.numbering(batch, "metis", settings)
    arcs = [
        arc._replace(directed=False)
        for arc in numbered.weighted_arcs(batch, numbers, "metis", settings)
    ]
    if any(arc.source == arc.target for arc in arcs):
        settings.lose(batch.numbers[0], "metis holds no loops", "graphml")
        arcs = [arc for arc in arcs if arc.source != arc.target]
    arcs = numbered.without_parallels(arcs, batch, "metis", settings)
    is_weighted = bool(arcs) and all(type(arc.weight) is int and arc.weight > 0 for arc in arcs)
    if not is_weighted and any(arc.weight is not None for arc in arcs):
        attributes.lose_labels("metis", "weights unless all are whole and positive", settings)

    labels = attributes.node_attributes(listing)
    columns = {name: _whole_numbers([x.get(name) for x in labels]) for name in ("size", "weight")}
    kept = {name: column for name, column in columns.items() if column}
    numbered.lose_node_labels(batch, "metis", settings, kept)
    rows = {n: [x for column in kept.values() for x in column[at]] for at, n in enumerate(numbers)}
    for a, b, _, weight in arcs:
        rows[a] += [b, int(weight or 0)] if is_weighted else [b]
        rows[b] += [a, int(weight or 0)] if is_weighted else [a]

    head = f"{len(listing)} {len(arcs)}"
    if kept or is_weighted:
        head += f" {'size' in kept:d}{'weight' in kept:d}{is_weighted:d}"
    if "weight" in kept and len(kept["weight"][0]) > 1:
        head += f" {len(kept['weight'][0])}"
    return numbered.joined([head, *(" ".join(map(str, rows[node])) for node in sorted(rows))])


def _whole_numbers(values: list[Any]) -> list[list[int]] | None:
    """Each node's numbers, if all have as many, and all are whole and not negative."""
    rows: list[list[Any]] = [
        list(map(numbered.number_of, x if isinstance(x, list) else [x])) for x in values
    ]
    is_whole = all(type(x) is int and x >= 0 for row in rows for x in row)
    return rows if is_whole and len(set(map(len, rows))) == 1 and rows[0] else None


def _recognise(preview: Preview) -> bool:
    """Each node that is listed must list the other back, as far as the preview shows."""
    words = dropwhile(not_, previewed(preview, "%"))
    rows = list(islice(words, _FIRST_LINES))
    if not preview.is_named and rows[1:] and not _lists_back(rows):
        return False
    rows += words
    if not rows or not all(is_count(word) for row in rows for word in row):
        return preview.is_named and not _is_table(rows)
    try:
        head = _Head.of(rows[0], 1)
    except FormatError:
        return False
    lists = [set(map(int, row[head.start :: head.step])) for row in rows[1:]]
    pairs = {(a, b) for a, others in enumerate(lists, 1) for b in others}
    seen = head.order if preview.is_whole else len(lists)
    fits = all(1 <= b <= head.order and a != b and (b > seen or (b, a) in pairs) for a, b in pairs)
    if preview.is_named:
        return fits or not _is_table(rows)
    if preview.is_whole:
        return fits and len(pairs) == 2 * head.size > 2 and len(lists) >= head.order
    return fits and sum(b <= seen for _, b in pairs) > 10


def _lists_back(rows: list[list[str]]) -> bool:
    """Tell whether the first few lines could be METIS, which those of a table seldom could."""
    if not all(is_count(word) for row in rows for word in row):
        return False
    if len(rows[0]) != 2:
        return len(rows[0]) > 2 and set(rows[0][2]) <= set("01")
    lists = [set(map(int, row)) for row in rows]
    return all(
        0 < b <= int(rows[0][0]) and (b >= len(lists) or a in lists[b])
        for a in range(1, len(lists))
        for b in lists[a]
    )


def _is_table(rows: list[list[str]]) -> bool:
    """Whether all rows are equally long, but perhaps for a first one with counts."""
    return len({len(row) for row in rows[1:] if row}) < 2


FORMAT = Format(
    name="metis",
    extensions=(".graph", ".metis"),
    reader=Document(read),
    writer=Writer(encode),
    recognise=_recognise,
    labels="weights",
    many=False,
    options=frozenset({"decimal", "nodes"}),
)
