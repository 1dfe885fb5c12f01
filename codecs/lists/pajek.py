"""Pajek: sections that each start with a line such as `*Vertices 5`, `*Arcs` or `*Edgeslist`.

A node's line is `number "label" x y z shape`, and an edge's `source target weight`. Either may go
on with pairs of a name and a value. Pajek reads no escape, so we follow igraph's.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import groupby
from typing import Any

import numpy as np

from fgraph.codecs.kit import Batch, Document, Format, Preview, Writer, attributes
from fgraph.codecs.lists import numbered
from fgraph.codecs.lists.words import Words, count_in, node_numbers, weights_in
from fgraph.codecs.streams import Lines, Settings, Source, uniform_columns
from fgraph.codecs.tables import (
    Edges,
    is_count,
    marks,
    numbers_as_keys,
    split_words,
    typed_alone,
    warn_of_twins,
    weighted,
)
from fgraph.core.arrays import Ints, ints
from fgraph.core.listing import Listing, is_directed
from fgraph.core.messages import FormatError, brief, check_limit
from fgraph.core.values import FrozenDict, Key, Label

_WORD = re.compile(r'"(.*?)"(?=\s|$)|(\S+)')
_ESCAPES = {"&#34;": '"', "&#10;": "\n", "&#13;": "\r", "&#92;": "\\", "&#38;": "&"}
_ESCAPED = re.compile("|".join(_ESCAPES))
_SHAPES = {"ellipse", "box", "diamond", "triangle", "cross", "empty", "house", "man", "woman"}
_EDGES = {"*arcs": True, "*edges": False, "*arcslist": True, "*edgeslist": False}
_COLUMNS = {"*partition", "*vector", "*permutation"}
# Other readers find the pairs only after a full position and shape, or after a weight.
_FILLED = "% fgraph: 0.0 0.0, ellipse and the weight 1.0 stand for none"
_NO_POSITION, _NO_SHAPE, _NO_WEIGHT = ["0.0", "0.0"], "ellipse", "1.0"
_LINES_PER_RUN = 4096
_LONGEST_TITLE = 100  # Lines above the first section, which Pajek passes over.


class _Quoted(str):
    """A word that stood in quotes, and so is no number."""


def read(source: Source) -> Iterator[Listing]:
    settings, text = source.settings, Lines(source)
    network, name, is_filled = None, "", False
    section, rows = "", list[tuple[int, list[str]]]()
    while True:
        if network and section in ("*arcs", "*edges") and (block := text.take_block()):
            if not re.search('["*%]', block) and (columns := uniform_columns(block, None)):
                network.take(section, rows)
                rows, text.number = [], text.number + len(columns[0])
                lines = range(text.number - len(columns[0]), text.number)
                network.take_edges(Words(lines, columns), _EDGES[section])
                continue
            text.put_back(block)
        line, number = text.next(str.isspace), text.number - 1
        start = line.lstrip()[:1]
        is_full = len(rows) >= _LINES_PER_RUN and section != "*vertices"
        if network and (
            not line or start == "*" or is_full or len(rows) > max(network.order, _LINES_PER_RUN)
        ):
            network.take(section, rows)
            rows = []
        if not line:
            break
        is_filled |= line.startswith(_FILLED)
        if start in ("", "%", "#") or line.lstrip().startswith("/*"):
            continue
        words = _words(line, number, settings)
        if start != "*":
            if network:
                rows.append((number, words))
            elif section or number > _LONGEST_TITLE:
                raise FormatError("expected `*Vertices` first", line=number)
            continue

        keyword, title = words[0].lower(), " ".join(words[1:])
        if keyword == "*links":  # Infomap's word, which leaves the direction to the user.
            keyword = "*arcs" if settings.directed else "*edges"
        if keyword == "*network" or (
            keyword == "*vertices" and section not in _COLUMNS | {"*cluster"}
        ):
            if network:
                yield network.listing()
            if keyword == "*network":
                network, name = None, title
            else:
                network, name = _Network(words[1:], number, name, settings), ""
                network.is_filled, is_filled = is_filled, False
            section = keyword
        elif network is None:
            raise FormatError("expected `*Vertices` first", line=number)
        elif keyword != "*vertices":  # After *Partition, that only repeats the count.
            section = network.begin(keyword, words[1:], number)
    if network is None:
        raise FormatError("the line `*Vertices` is missing")
    yield network.listing()


def _words(line: str, number: int, settings: Settings) -> list[str]:
    words = split_words(line, number, settings)
    if '"' not in line:
        return words
    if all(word.count('"') == 0 for word in words[2:]) and re.fullmatch(
        '"[^"&]*"', "".join(words[1:2])
    ):
        return [words[0], _Quoted(words[1][1:-1]), *words[2:]]
    if line.count('"') > 1000:
        raise FormatError("a line has too many quotes", line=number)
    return [
        match[2] or _Quoted(_ESCAPED.sub(lambda found: _ESCAPES[found[0]], match[1]))
        for match in _WORD.finditer(line)
    ]


def _is_number(word: str) -> bool:
    return type(word) is str and (word.replace(".", "", 1).isdigit() or bool(marks(word)))


def _pairs(words: Sequence[str]) -> dict[str, Any]:
    """The attributes at the end of a line. Its times, such as [1-3], are kept as text."""
    fields: dict[str, Any] = {}
    rest = list(reversed(words))
    while rest:
        name = rest.pop()
        if type(name) is str and name.startswith("["):
            while not name.endswith("]") and rest:
                name += rest.pop()
            fields["time"] = name
        elif rest:
            value = rest.pop()
            fields[str(name)] = value[:] if type(value) is _Quoted else typed_alone(".", value)
        else:
            fields["label" if type(name) is _Quoted else "note"] = name[:]
    return fields


class _Network:
    def __init__(self, counts: list[str], line: int, name: str, settings: Settings) -> None:
        self.order = count_in("".join(counts[:1]), line)
        check_limit(settings.limits, "max_nodes", self.order, line=line)
        self.left = count_in(counts[1], line) if len(counts) > 1 else 0  # Of two modes.
        self.left = self.left if self.left < self.order else 0
        self.settings, self.meta = settings, {"name": name} if name else {}
        self.edges = Edges(settings)
        self.first, self.is_filled = 1, False
        self.numbers: dict[int, int] = {}  # Of the nodes, if they do not count up.
        self.names: dict[int, str] = {}
        self.nodes: dict[int, dict[str, Any]] = {}
        self.relations: dict[str, str] = {}
        self.relation: str | None = None  # That of the section.
        self.column = ""  # The attribute that a partition or a vector gives.
        self.position = 0  # How many values of a matrix or a vector have been read.

    def begin(self, keyword: str, words: list[str], line: int) -> str:
        self.relation, self.position = None, 0
        self.edges.said_directed |= _EDGES.get(keyword, False)
        if keyword in _COLUMNS:
            self.column = " ".join(words) or keyword[1:]
        elif keyword not in (*_EDGES, "*matrix"):
            self.settings.warn("pajek", f"left out of the Pajek file: {brief(keyword)}")
        elif words and words[0].startswith(":"):
            number, *title = filter(None, [words[0][1:], *words[1:]]) if words != [":"] else [""]
            self.relation = self.relations[number] = " ".join(title) or number
        return keyword

    def take(self, section: str, rows: list[tuple[int, list[str]]]) -> None:
        if section == "*vertices":
            self._take_nodes(rows)
        elif section in ("*arcs", "*edges"):
            self._take_rows(rows, _EDGES[section])
        elif section in _EDGES:
            listed = [(line, row[0], word.lstrip("-")) for line, row in rows for word in row[1:]]
            if listed:
                lines, *columns = zip(*listed)
                self.take_edges(Words(lines, columns), _EDGES[section])
        elif section == "*matrix" or section in _COLUMNS:
            lines = tuple(line for line, row in rows for _ in row)
            values = weights_in([word for _, row in rows for word in row], lines, self.settings)
            (self._take_entries if section == "*matrix" else self._take_column)(values, lines)

    def take_edges(self, words: Words, directed: bool) -> None:
        lines, columns = words
        if len(columns) in (2, 3) and self.relation is None and not columns[0][0].endswith(":"):
            is_plain = len(columns) == 2 or not re.search(r"[\[a-df-z]", "".join(columns[2]))
            if is_plain:
                weights = weights_in(columns[2], lines, self.settings) if columns[2:] else ()
                self._add(columns, lines, weighted(weights), directed)
                return
        rows = [list(row) for row in zip(*columns)]
        labels = [self._edge_label(row, line) for row, line in zip(rows, lines)]
        self._add(list(zip(*(row[:2] for row in rows))), lines, labels, directed)

    def listing(self) -> Listing:
        names = self.names
        if self._has_shared_labels():
            self.settings.warn("keys", "some nodes share a label, so all are keyed by number")
            for node, name in names.items():
                self.nodes[node] = {"label": name, **self.nodes.get(node, {})}
            names = {}

        def keys() -> list[str]:
            numbers = [*map(str, self.numbers)] or numbers_as_keys(self.order, self.first)
            return [names.get(node, number) for node, number in enumerate(numbers)]

        warn_of_twins(list(names.values()), self.settings)
        column = self.edges.column(self.order, keys, len(self.names) + len(self.nodes))
        return self.edges.listing(column, self.nodes, self.meta, self.left or None)

    def _has_shared_labels(self) -> bool:
        """A node with no label has its number for one."""
        labels = set(self.names.values())
        numbers = (int(label) for label in labels if is_count(label) and label == str(int(label)))
        nodes = (self.numbers.get(x) if self.numbers else x - self.first for x in numbers)
        is_taken = any(x is not None and 0 <= x < self.order and x not in self.names for x in nodes)
        return is_taken or len(labels) < len(self.names)

    def _node_numbers(self, words: Sequence[str], lines: Sequence[int]) -> Ints:
        if not self.numbers:
            return node_numbers(words, lines, self.order, self.first)
        nodes = [self.numbers.get(count_in(word, line), -1) for word, line in zip(words, lines)]
        if -1 in nodes:
            at = nodes.index(-1)
            raise FormatError(f"node {words[at]} is not among the vertices", line=lines[at])
        return ints(nodes)

    def _take_nodes(self, rows: list[tuple[int, list[str]]]) -> None:
        """Take the whole section. networkx numbers a node by its attribute `id`, however high."""
        lines, words = [line for line, _ in rows], [row[0] for _, row in rows]
        if rows and words[0] == "0":  # Some scripts count from there.
            self.first = 0
        if len(rows) == self.order and all(map(is_count, words)):
            numbers = {int(word): node for node, word in enumerate(words)}
            if len(numbers) == self.order and sorted(numbers) != [
                *range(self.first, self.first + self.order)
            ]:
                self.numbers = numbers
        nodes = self._node_numbers(words, lines)
        for node, (line, (_, *words)) in zip(nodes.tolist(), rows):
            if node in self.names:
                raise FormatError(f"node {node + self.first} was given before", line=line)
            if words and words[0]:
                self.names[node] = words[0][:]
            fields: dict[str, Any] = {}
            rest = words[3:] if self.is_filled and words[1:3] == _NO_POSITION else words[1:]
            for axis in "xyz":
                if rest and _is_number(rest[0]):
                    fields[axis] = self._number(rest.pop(0), line)
            if rest and type(rest[0]) is str and rest[0].lower() in _SHAPES:
                shape = rest.pop(0)
                fields |= {} if self.is_filled and shape == _NO_SHAPE else {"shape": shape}
            if fields or rest:
                self.nodes[node] = fields | _pairs(rest)

    def _take_rows(self, rows: list[tuple[int, list[str]]], directed: bool) -> None:
        for _, run in groupby(rows, lambda row: (len(row[1]), row[1][0].endswith(":"))):
            lines, words = zip(*run)
            self.take_edges(Words(lines, list(zip(*words))), directed)

    def _edge_label(self, row: list[str], line: int) -> Label:
        """Takes a leading relation, such as `2:`, off the row."""
        relation = self.relation
        if row[0].endswith(":"):
            relation = row.pop(0)[:-1]
            relation = self.relations.get(relation, relation)
        if len(row) < 2:
            raise FormatError("expected a source and a target", line=line)
        fields, rest = dict[str, Any](), row[2:]
        if self.is_filled and rest[:1] == [_NO_WEIGHT]:
            del rest[0]
        elif rest and _is_number(rest[0]):
            fields["weight"] = self._number(rest.pop(0), line)
        if relation is not None:
            fields["relation"] = relation
        return FrozenDict(fields | _pairs(rest)) or None

    def _number(self, word: str, line: int) -> float | None:
        try:
            return float(word)
        except ValueError:
            return weights_in([word], [line], replace(self.settings, decimal=","))[0]

    def _add(
        self,
        columns: Sequence[Sequence[str]],
        lines: Sequence[int],
        labels: list[Label],
        directed: bool,
    ) -> None:
        tails, heads = (self._node_numbers(x, lines) for x in columns[:2])
        self.edges.add(tails, heads, labels, directed)

    def _take_entries(self, values: list[float | None], lines: Sequence[int]) -> None:
        """With two modes, the rows are the first and the columns the second."""
        width = self.order - self.left
        self._advance(len(values), (self.left or self.order) * width, lines)
        places = ints(at for at, value in enumerate(values, self.position - len(values)) if value)
        tails, heads = np.divmod(places, width or 1)
        more = {} if self.relation is None else {"relation": self.relation}
        labels = [FrozenDict(weight=value, **more) for value in values if value]
        self.edges.add(tails, heads + self.left, labels, directed=not self.left)

    def _take_column(self, values: list[float | None], lines: Sequence[int]) -> None:
        self._advance(len(values), self.order, lines)
        for node, value in enumerate(values, self.position - len(values)):
            self.nodes.setdefault(node, {})[self.column] = numbered.number_of(value)

    def _advance(self, count: int, most: int, lines: Sequence[int]) -> None:
        if self.position + count > most:
            line = lines[most - self.position]
            raise FormatError(f"the section has more than its {most:,} values", line=line)
        self.position += count


def encode(batch: Batch, settings: Settings) -> bytes:
    graphs = zip(batch, batch.numbers)
    return numbered.joined(line for graph in graphs for line in _lines(*graph, settings))


def _lines(listing: Listing, number: int, settings: Settings) -> Iterator[str]:
    def text(value: Key) -> str:
        plain = attributes.as_text(value, "pajek", settings)
        escaped = re.sub(r'["\r\n\\]|&(?=#)', lambda found: f"&#{ord(found[0])};", plain)
        return f'"{escaped}"'

    def pairs(fields: Mapping[Any, Any]) -> Iterator[str]:
        for name, value in fields.items():
            if value is None:
                continue
            is_word = isinstance(name, str) and name.isidentifier() and not marks(name)
            yield name if is_word and name.lower() not in _SHAPES else text(name)
            is_exact = type(value) in (int, float, bool) and typed_alone(".", str(value)) == value
            if not (is_exact or isinstance(value, str)):
                attributes.lose_labels(
                    "pajek", f"value such as {brief(value)} but as text", settings
                )
            yield str(value) if is_exact else text(value)

    def taken(fields: dict[Any, Any], name: str) -> list[str]:
        """Out of the fields, if it is a number."""
        value = numbered.number_of(fields.get(name))
        if value is None or abs(value) == np.inf:
            return []
        del fields[name]
        return [str(value)]

    title = listing.meta.get("name")
    if listing.meta.keys() - ({"name"} if isinstance(title, str) else set()):
        attributes.lose_labels("pajek", "meta but a name", settings)
    nodes, links = attributes.node_attributes(listing), attributes.links(listing, "pajek", settings)
    if any(nodes) or any(
        link.attributes and not taken(dict(link.attributes), "weight") for link in links
    ):
        yield _FILLED
    if isinstance(title, str) and title:
        yield f"*Network {text(title)}"
    yield f"*Vertices {len(listing)}"
    if "" in listing.keys:
        raise FormatError("pajek cannot hold the empty key; write json", graph=number)
    ids = attributes.node_ids(listing, number, "pajek", settings, text)
    for node, (id, label) in enumerate(zip(ids, nodes), 1):
        fields, place, shape = dict(label), _NO_POSITION, _NO_SHAPE
        if all(taken(dict(fields), axis) for axis in "xy"):
            axes = "xyz" if fields.keys() <= {*"xyz", "shape"} else "xy"
            place = [word for axis in axes for word in taken(fields, axis)]
        if isinstance(fields.get("shape"), str) and fields["shape"] in _SHAPES - {_NO_SHAPE}:
            shape = fields.pop("shape")
        yield " ".join([str(node), id, *([*place, shape, *pairs(fields)] if label else ())])

    for directed in sorted({link.directed for link in links} or {is_directed(listing)}):
        yield "*Arcs" if directed else "*Edges"
        for source, target, _, label in (link for link in links if link.directed == directed):
            weight, rest = taken(fields := dict(label), "weight"), list(pairs(fields))
            weight = weight or [_NO_WEIGHT] * bool(rest)
            yield " ".join([str(source + 1), str(target + 1), *weight, *rest])


def _recognise(preview: Preview) -> bool:
    start = r"\*" if preview.is_named else r"(?i)\*(vertices\s+[0-9]|(arcs|edges|links)\s*[0-9]*$)"
    return any(line[:1] == "*" and re.match(start, line) for line in preview.lines[:_LONGEST_TITLE])


FORMAT = Format(
    name="pajek",
    extensions=(".net", ".paj"),
    reader=Document(read),
    writer=Writer(encode),
    signature=rb"(?i)(?:\s++|[%#][^\r\n]*+|/\*[^\r\n]*+)*+\*(?:vertices[ \t]++[0-9]|network\b)",
    recognise=_recognise,
    direction="mixed",
    labels="attributes",
    key_attribute="label",
    options=frozenset({"directed", "decimal", "nodes"}),
)
