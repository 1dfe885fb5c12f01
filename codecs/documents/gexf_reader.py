"""Reading GEXF 1.0 to 1.3. Of a dynamic graph, it takes all that ever exists, and when."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from fgraph.codecs.documents.assembly import Assembly
from fgraph.codecs.documents.budget import BYTES_PER_ATTRIBUTE
from fgraph.codecs.documents.gexf_times import DYNAMIC, OF_GRAPH, SPELLS, TIMES
from fgraph.codecs.documents.looks import add_looks
from fgraph.codecs.documents.note import Kind, Note
from fgraph.codecs.documents.xml_events import XmlReader, required
from fgraph.codecs.documents.xml_values import Declared
from fgraph.codecs.streams import Source
from fgraph.core.listing import Listing
from fgraph.core.messages import FormatError, brief, check_depth, check_limit
from fgraph.core.values import Label

_DIRECTIONS = {"directed": True, "undirected": False, "mutual": False}
_TIMES = frozenset(TIMES)
_PLAIN_FIELDS = {"id", "source", "target", "weight", "label", "type"}
_KEPT_FIELDS = {"kind", "pid", *_TIMES}
_SILENT = {"gexf", "meta", "creator", "nodes", "edges", "attvalues", "options", "spells", "slices"}
_DYNAMIC = "an attribute changes in time, and was read with its last value"

_Item = tuple[Kind, dict[str, str], dict[str, Any], dict[str, Any]]  # With values, and looks.


def read(source: Source) -> Iterator[Listing]:
    return _Reader(source).listings()


class _Reader(XmlReader):
    def __init__(self, source: Source) -> None:
        super().__init__(source)
        self.parser.ProcessingInstructionHandler = self.take_note
        self.note = Note()
        self.meta: dict[str, Any] = {}
        self.directed = bool(self.settings.directed)
        self.declared: dict[str, dict[str, Declared]] = {"node": {}, "edge": {}}
        self.defaults: dict[str, dict[str, Any]] = {"node": {}, "edge": {}}
        self.owner, self.attribute = "node", Declared("")  # What is being declared.
        self.open: list[str] = []
        self.items: list[_Item] = []  # The open nodes and edges.
        self.assembly = Assembly(self.settings, self.budget)
        self.timing: dict[str, str] = {}  # What the graph's own tag says of time.
        self.has_times = False
        self.copies: dict[Any, int] = {}  # For networkx's numbering of parallel edges.

    def take_note(self, target: str, text: str) -> None:
        if target == "fgraph":
            self.note = Note.parse(text)
            check_depth(self.settings.limits, self.note.meta, spare=1)

    def start(self, name: str, fields: dict[str, str]) -> None:
        if ":" in name:
            name = name.rpartition(":")[2]
        self.open.append(name)
        if name == "attvalue" and self.items:
            kind, _, values, _ = self.items[-1]
            id = fields.get("for") or required(fields, "id")
            attribute = self.declared[kind].get(id) or Declared(id)
            attribute.assign(values, fields.get("value", ""))
            if len(fields) > 2 and not _TIMES.isdisjoint(fields):
                self.settings.warn("dynamic", _DYNAMIC)
        elif name == "edge" and self.open[0] == "gexf":
            self.items.append(("edge", fields, {}, {}))
        elif name != "attvalues":
            self.start_other(name, fields)
        if len(self.open) > self.settings.limits.max_depth + 8:
            check_limit(self.settings.limits, "max_depth", len(self.open))

    def start_other(self, name: str, fields: dict[str, str]) -> None:
        if self.open[0] != "gexf":
            raise FormatError(f"not GEXF: the document is a {brief(name)}")
        match name:
            case "node":
                self.start_node(fields)
            case "graph":
                self.directed = _is_directed(fields.get("defaultedgetype"), self.directed)
                self.meta |= {"name": fields["name"]} if fields.get("name") else {}
                self.timing = DYNAMIC | {name: fields[name] for name in OF_GRAPH if name in fields}
            case "attributes":
                self.owner = "edge" if fields.get("class", "").lower() == "edge" else "node"
            case "attribute":
                id, type = required(fields, "id"), fields.get("type", "string").lower()
                title = fields.get("title", id)
                if type == "liststring":
                    type = "list" + self.note.items.get(self.owner, {}).get(title, "string")
                self.attribute = Declared(title, type)
                self.declared[self.owner][id] = self.attribute
            case "default" | "description" | "keywords":
                self.parser.CharacterDataHandler = self.text.append
            case "position" | "color" | "size" | "thickness" | "shape" if self.items:
                self.items[-1][3].update(_looks(name, fields))
            case "spell" | "slice" if self.items:
                spell = {name: text for name, text in fields.items() if name in _TIMES}
                self.items[-1][3].setdefault(SPELLS, []).append(spell)
                self.has_times = True
            case _ if name not in _SILENT:
                self.settings.warn("markup", f"left out of the GEXF: markup such as {brief(name)}")

    def start_node(self, fields: dict[str, str]) -> None:
        self.assembly.add_node(required(fields, "id"))
        if self.items:
            note = "nested nodes were flattened: each has its parent as the attribute pid"
            self.settings.warn("nesting", note)
            fields.setdefault("pid", self.items[-1][1].get("id", ""))
        self.items.append(("node", fields, {}, {}))

    def end(self, name: str) -> None:
        name = self.open.pop()
        if name in ("attvalue", "attvalues"):
            return
        if name == "edge":
            self.end_edge()
        elif name == "node":
            item = self.items.pop()
            self.assembly.label_node(item[1]["id"], self.label("node", self.values(item)))
        elif name == "graph":
            meta = self.meta | (self.timing if self.has_times else {}) | self.note.meta
            self.finished.append(self.assembly.listing(meta, self.directed))
            self.assembly = Assembly(self.settings, self.budget)
        elif name in ("default", "description", "keywords"):
            text, self.parser.CharacterDataHandler = "".join(self.text), None
            self.text.clear()
            if name == "default":
                self.attribute.assign(self.defaults[self.owner], text)
            elif text.strip():
                self.meta[name] = text

    def end_edge(self) -> None:
        item = self.items.pop()
        fields, values = item[1], self.values(item)
        source, target = required(fields, "source"), required(fields, "target")
        directed = _is_directed(fields.get("type"), self.directed)
        if fields.get("weight"):
            values.setdefault("weight", _number("weight", fields["weight"]))
        if self.settings.edge_ids and "id" in fields:
            values.setdefault("id", fields["id"])
        if "networkx_key" in values:
            pair = (source, target) if directed else frozenset((source, target))
            self.copies[pair] = number = self.copies.get(pair, -1) + 1
            if (key := values.pop("networkx_key")) not in (number, str(number)):
                values.setdefault("key", key)
        self.assembly.add_edge(source, target, self.label("edge", values), directed)

    def values(self, item: _Item) -> dict[str, Any]:
        _, fields, values, looks = item
        if "label" in fields:
            looks["label"] = fields["label"]
        if not _PLAIN_FIELDS.issuperset(fields):
            looks |= {name: text for name, text in fields.items() if name in _KEPT_FIELDS}
            self.has_times |= not _TIMES.isdisjoint(fields)
        if looks:
            add_looks(values, looks)
        return values

    def label(self, kind: Kind, values: dict[str, Any]) -> Label:
        if defaults := self.defaults[kind]:
            self.budget.charge_bytes(BYTES_PER_ATTRIBUTE * len(defaults))
            values = defaults | values
        return self.note.label(kind, values) if self.note.affects(kind) else values or None


def _is_directed(stated: str | None, default: bool) -> bool:
    if not stated:
        return default
    if (directed := _DIRECTIONS.get(stated.strip().lower())) is None:
        raise FormatError(f"an edge type is {brief(stated)}, not directed, undirected or mutual")
    return directed


def _number(name: str, text: str) -> float:
    try:
        return int(text) if text.removeprefix("-").isdecimal() else float(text)
    except ValueError:
        raise FormatError(f"the {name} is {brief(text)}, which is no number") from None


def _looks(name: str, fields: dict[str, str]) -> dict[str, Any]:
    if name == "position":
        position = {axis: _number(axis, fields[axis]) for axis in "xyz" if axis in fields}
        return {axis: at for axis, at in position.items() if at or axis != "z"}
    if name == "color":
        return {name: _colour(fields)}
    if name == "shape":
        return {name: fields.get("uri") or fields.get("value") or fields.get("shape", "")}
    return {name: _number(name, required(fields, "value"))}


def _colour(fields: dict[str, str]) -> str:
    """As #rrggbb, with two more digits if it is not opaque."""

    def digits(level: float) -> str:
        return f"{round(min(255, max(0, level))):02x}"

    opaque = fields.get("hex") or "#" + "".join(
        digits(_number("colour", fields.get(part, "0"))) for part in "rgb"
    )
    alpha = digits(255 * _number("opacity", fields.get("a", fields.get("alpha", "1"))))
    return opaque + alpha * (alpha != "ff")
