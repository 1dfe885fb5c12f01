"""DIMACS: a line `p KIND NODES EDGES`, then `e u v` for an edge or `a u v weight` for an arc.

`c` starts a comment, and `n` a node's line. PACE's files have the same head and bare rows.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import Any

from fgraph.codecs.kit import Batch, Document, Format, Preview, Writer, attributes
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
from fgraph.codecs.tables import Edges, check_count, is_count, weighted
from fgraph.core.listing import Listing, is_directed
from fgraph.core.messages import FormatError, brief, check_limit
from fgraph.core.values import FrozenDict, Label

_COMMENTS = "c%#"
_TERMINALS = {"s": "source", "t": "sink"}
_MIN_COST = "lower", "capacity", "weight"


def read(source: Source) -> Iterator[Listing]:
    reader = None
    for run in runs_of_words(Lines(source), _COMMENTS, source.settings):
        for kind, words in _by_kind(run):
            if kind == "p" and reader is None and len(words.lines) == 1:
                head = [column[0] for column in words.columns]
                reader = _Reader(head, words.lines[0], source.settings)
            elif reader is None or kind == "p":
                raise FormatError(
                    "expected one line `p KIND NODES EDGES` first", line=words.lines[0]
                )
            else:
                reader.take(kind, words)
    if reader is None:
        raise FormatError("the line `p KIND NODES EDGES` is missing")
    yield reader.finish()


def _by_kind(run: Words) -> Iterator[tuple[str, Words]]:
    """Lines that start with one letter, without it. Bare rows have the kind ""."""
    start = 0
    for kind, group in groupby(run.columns[0], lambda word: "" if word[0].isdigit() else word):
        part = slice(start, start := start + len(list(group)))
        columns = run.columns[1:] if kind else run.columns
        yield kind.lower(), Words(run.lines[part], [column[part] for column in columns])


class _Reader:
    def __init__(self, head: list[str], line: int, settings: Settings) -> None:
        self.problem = head[0].lower() if head else ""
        if self.problem in ("cnf", "wcnf", "hs"):
            raise FormatError(
                f"this is a problem of the kind {self.problem}, and no graph", line=line
            )
        if len(head) < 3:
            raise FormatError("expected `p KIND NODES EDGES`", line=line)
        *orders, self.size = (
            count_in(word, line) for word in head[1 : 4 if self.problem == "ocr" else 3]
        )
        self.order = sum(orders)
        check_limit(settings.limits, "max_nodes", self.order, line=line)
        self.settings, self.edges = settings, Edges(settings)
        self.nodes: dict[int, dict[str, Any]] = {}
        self.meta: dict[str, str] = {}
        self.has_arcs = False
        self.edges.said_directed = self.problem in ("sp", "max", "min")

    def take(self, kind: str, words: Words) -> None:
        lines, columns = words
        if kind in ("e", "a", "") and len(columns) >= 2:
            tails, heads = (node_numbers(column, lines, self.order) for column in columns[:2])
            directed = kind == "a" or (not kind and bool(self.settings.directed))
            self.has_arcs |= directed
            self.edges.add(tails, heads, self._labels(columns[2:], lines), directed)
        elif kind in ("n", "v") and columns:
            for node, line, *rest in zip(
                node_numbers(columns[0], lines, self.order), lines, *columns[1:]
            ):
                self._take_node(kind, int(node), rest, line)
        elif kind in ("d", "x"):
            self.settings.warn("dimacs", "left out of the DIMACS file: its parameters")
        else:
            raise FormatError(
                f"a line cannot be like this one of kind {brief(kind)}", line=lines[0]
            )

    def finish(self) -> Listing:
        listed = len(self.edges)
        if not self.has_arcs and self.edges.drop_mirrored():
            self.settings.warn("mirror", "each edge is listed both ways round, and was read once")
        # Some files count each edge twice, though they list it once, and some the other way.
        if self.size != listed:
            check_count(self.size, len(self.edges), "edge", self.settings)
        return self.edges.listing(
            self.edges.numbered_keys(self.order, len(self.nodes)), self.nodes, self.meta
        )

    def _labels(self, columns: Sequence[Sequence[str]], lines: Sequence[int]) -> list[Label] | None:
        values = [weights_in(column, lines, self.settings) for column in columns]
        if len(values) < 2:
            return weighted(values[0]) if values else None
        names = ["weight", *(f"column{at}" for at in range(5, len(values) + 4))]
        is_min_cost = self.problem == "min" and len(values) == len(_MIN_COST)
        return [FrozenDict(zip(_MIN_COST if is_min_cost else names, row)) for row in zip(*values)]

    def _take_node(self, kind: str, node: int, rest: list[str], line: int) -> None:
        fields = self.nodes.setdefault(node, {})
        if rest and rest[0] in _TERMINALS:
            self.meta[_TERMINALS[rest[0]]] = str(node + 1)
        elif not rest:
            fields["bipartite"] = 0  # In an assignment problem, it is on the left.
        else:
            names = "xyz" if kind == "v" and len(rest) > 1 else ["weight"]
            fields.update(zip(names, weights_in(rest, [line] * len(rest), self.settings)))


def encode(batch: Batch, settings: Settings) -> bytes:
    listing, numbers = batch[0], numbered.numbering(batch, "dimacs", settings)
    arcs = numbered.weighted_arcs(batch, numbers, "dimacs", settings)
    arcs = numbered.of_one_kind(arcs, batch, "dimacs", settings)
    if not is_directed(batch[0]):
        numbered.lose_node_labels(batch, "dimacs", settings, kept=["weight"])
        labels = attributes.node_attributes(listing)
        weights = zip(numbers, (numbered.number_of(label.get("weight")) for label in labels))
        lines = [f"p edge {len(listing)} {len(arcs)}"]
        lines += (f"n {node} {weight}" for node, weight in weights if weight is not None)
        for a, b, _, weight in arcs:
            lines.append(f"e {min(a, b)} {max(a, b)}" + ("" if weight is None else f" {weight}"))
        return numbered.joined(lines)

    by_key = dict(zip(listing.keys, numbers))
    named = {mark: listing.meta.get(name) for mark, name in _TERMINALS.items()}
    is_flow = all(isinstance(key, str | int) and key in by_key for key in named.values())
    numbered.lose_node_labels(
        batch, "dimacs", settings, meta=_TERMINALS.values() if is_flow else ()
    )
    lines = [f"p {'max' if is_flow else 'sp'} {len(listing)} {len(arcs)}"]
    lines += (f"n {by_key[key]} {mark}" for mark, key in named.items() if is_flow)
    lines += (f"a {a} {b} {x}" for a, b, _, x in numbered.all_weighted(arcs, "dimacs", settings))
    return numbered.joined(lines)


def _recognise(preview: Preview) -> bool:
    others = (row for row in previewed(preview, "%#") if row and row[0] != "c")
    head = next(others, None)
    if head is None or (preview.is_named and head[0].startswith("c")):
        return preview.is_named and bool(preview.lines)
    is_head = re.match(r"p [A-Za-z_]{2,} [0-9]+ [0-9]+\b", " ".join(head)) is not None
    return is_head and all(len(row[0]) == 1 or is_count(row[0]) for row in others)


FORMAT = Format(
    name="dimacs",
    extensions=(".col", ".clq", ".gr", ".max", ".dimacs"),
    reader=Document(read),
    writer=Writer(encode),
    recognise=_recognise,
    direction="either",
    labels="weights",
    many=False,
    options=frozenset({"directed", "decimal", "nodes"}),
)
