"""Reading GML: lists of names and values. A node's `id` is its key."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any

from fgraph.codecs.documents.assembly import Assembly
from fgraph.codecs.documents.budget import Budget
from fgraph.codecs.documents.entities import without_entities
from fgraph.codecs.documents.multigraphs import strip_numbering
from fgraph.codecs.documents.note import Note
from fgraph.codecs.documents.scanner import END, Scanner, unexpected
from fgraph.codecs.streams import Source
from fgraph.core.listing import Listing, content_of, listing_from, skeleton_of, unless_blank
from fgraph.core.messages import FormatError, LimitError, brief, check_limit
from fgraph.core.values import Key

# A name that is repeated makes a list. These are how networkx writes the two shortest kinds.
LIST_START, EMPTY_LIST = "_networkx_list_start", "[]"

_TOKEN = re.compile(
    r"""(?:\s++|\#(?!\ fgraph\ \{).*+)*+(?:
        (?P<word>[^\W\d][^\s\[\]"]*+)
      | (?P<integer>[+-]?[0-9]++(?![^\s\[\]]))
      | (?P<open>\[) | (?P<close>\])
      | "(?P<string>[^"]*+)"
      | \#\ fgraph\ (?P<note>.*+)
      | (?P<other>[^\s\[\]"]++)
      | (?P<cut>"|\Z)
    )""",
    re.VERBOSE,
)
_NAMED_REALS = {"inf", "nan", "infinity"}


def read(source: Source) -> Iterator[Listing]:
    reader = _Reader(source)
    with reader.scanner.placing():
        yield from reader.graphs()


class _Reader:
    def __init__(self, source: Source) -> None:
        self.settings, self.budget = source.settings, Budget(source)
        self.scanner = Scanner(source, _TOKEN, self.budget)
        self.tokens = iter(self.scanner)
        self.note = Note()

    def graphs(self) -> Iterator[Listing]:
        """What stands outside a graph, such as `Creator`, is about the file."""
        count, other = 0, ""
        for kind, name in self.tokens:
            if kind == "note":
                self.note = Note.parse(name)
            elif kind == "word" and name.lower() == "graph":
                self.open_list()
                yield _Graph(self).read()
                count, self.note = count + 1, Note()
            elif kind == "word":
                other = name
                self.value(0)
            elif kind != END:
                raise unexpected(kind, name, "a name such as graph")
        if other and not count:
            raise FormatError("not GML: there is no graph [ ... ]")

    def open_list(self) -> None:
        kind, text = next(self.tokens)
        if kind != "open":
            raise unexpected(kind, text, "[")

    def fields(self, depth: int) -> dict[str, Any]:
        """The rest of a list."""
        fields: dict[str, Any] = {}
        for kind, name in self.tokens:
            if kind != "word":
                break
            if name in fields:
                _repeat(fields, name, self.value(depth))
            else:
                fields[name] = self.value(depth)
        if kind != "close":
            raise unexpected(kind, name, "a name or ]")
        return fields

    def value(self, depth: int) -> Any:
        kind, text = next(self.tokens)
        if kind == "integer":
            try:
                return int(text)
            except ValueError:
                raise LimitError("a number is longer than Python can read") from None
        if kind == "string":
            return [] if text in (LIST_START, EMPTY_LIST) else without_entities(text)
        if kind == "open":
            check_limit(self.settings.limits, "max_depth", depth + 1)
            return self.fields(depth + 1)
        if kind == "word":
            return float(text) if text.lower() in _NAMED_REALS else text
        try:
            return float(text if kind == "other" and "_" not in text else "")
        except ValueError:
            raise unexpected(kind, text, "a number, a quoted text or [") from None


def _repeat(fields: dict[str, Any], name: str, value: Any) -> None:
    if not isinstance(fields[name], list):
        fields[name] = [fields[name]]
    fields[name].append(value)


class _Graph:
    """Its direction may be stated last, so the edges wait for its end."""

    def __init__(self, reader: _Reader) -> None:
        self.reader, self.note, self.settings = reader, reader.note, reader.settings
        self.assembly = Assembly(reader.settings, reader.budget)
        self.keys: dict[Key, Key] = {}  # By ID, where they are in another field.
        self.ends: list[Key] = []
        self.edges: list[dict[str, Any]] = []

    def read(self) -> Listing:
        reader = self.reader
        meta: dict[str, Any] = {}
        for kind, name in reader.tokens:
            if kind != "word":
                break
            if (lower := name.lower()) in ("node", "edge"):
                reader.open_list()
                (self.add_node if lower == "node" else self.add_edge)(reader.fields(1))
            elif name in meta:
                _repeat(meta, name, reader.value(1))
            else:
                meta[name] = reader.value(1)
        if kind != "close":
            raise unexpected(kind, name, "a name or ]")
        return self.listing(meta)

    def add_node(self, fields: dict[str, Any]) -> None:
        key = id = _take(fields, "id", "a node") if "id" in fields else _NoId()
        if self.note.key_field:
            key = self.keys[id] = _take(fields, self.note.key_field, "a node")
        self.assembly.add_node(key, self.note.label("node", fields))

    def add_edge(self, fields: dict[str, Any]) -> None:
        self.ends += _take(fields, "source", "an edge"), _take(fields, "target", "an edge")
        self.edges.append(fields)
        self.reader.budget.items += 1
        if len(self.edges) > self.settings.limits.max_edges:
            check_limit(self.settings.limits, "max_edges", len(self.edges))

    def listing(self, meta: dict[str, Any]) -> Listing:
        note, edges = self.note, self.edges
        ends = [self.keys.get(end, end) for end in self.ends] if self.keys else self.ends
        default = _flag(meta, "directed", bool(self.settings.directed))
        # Gephi gives each edge of a mixed graph a direction of its own.
        arcs = [_flag(x, "directed", default) if "directed" in x else default for x in edges]
        if _flag(meta, "multigraph", False) and not note.own_keys:
            strip_numbering(edges, ends, arcs)
        labels = [note.label("edge", x) if note.affects("edge") else x or None for x in edges]
        self.assembly.add_edges(ends, labels, arcs)
        return _without_stand_ins(self.assembly.listing(note.restored("graph", meta), default))


class _NoId:
    """Stands in for the key of an isolated node, which needs no ID."""


def _without_stand_ins(listing: Listing) -> Listing:
    if _NoId not in map(type, listing.keys):
        return listing
    keys = [None if isinstance(key, _NoId) else key for key in listing.keys]
    content = content_of(listing)._replace(keys=unless_blank(keys))
    return listing_from(skeleton_of(listing), content)


def _take(fields: dict[str, Any], name: str, owner: str) -> Key:
    value = fields.pop(name, None)
    if type(value) is int or type(value) is str:
        return value
    if value is None:
        raise FormatError(f"{owner} lacks its {name}")
    if type(value) is float and value.is_integer():
        return int(value)
    raise FormatError(f"the {name} of {owner} is {brief(value)}, not one integer or text")


def _flag(fields: dict[str, Any], name: str, default: bool) -> bool:
    value = fields.pop(name, default)
    if (text := str(value).lower()) not in ("0", "1", "true", "false"):
        raise FormatError(f"{name} is {brief(value)}, not 0 or 1")
    return text in ("1", "true")
