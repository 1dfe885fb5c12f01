"""Reading GraphML, in the dialects of yEd, Gephi, igraph and Neo4j."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from fgraph.codecs.documents.assembly import Assembly
from fgraph.codecs.documents.budget import BYTES_PER_ATTRIBUTE
from fgraph.codecs.documents.xml_events import XmlReader, required
from fgraph.codecs.documents.xml_values import TRUTHS, Declared
from fgraph.codecs.streams import Source
from fgraph.core.listing import Listing
from fgraph.core.messages import FormatError, brief, check_limit
from fgraph.core.values import Label

# What a key's description can tell our own reader.
WRAPPED = "fgraph: this value is the whole label"
OWN_NAME = "fgraph: its own name is "

_DIRECTIONS = {"directed": True, "undirected": False}
_OWNERS = "graphml", "graph", "node", "edge"
_CHILDREN: dict[str, set[str]] = {
    "": {"graphml"},
    "graphml": {"key", "graph", "data"},
    "key": {"default", "desc"},
    "graph": {"node", "edge", "data", "key"},
    "node": {"data", "graph"},
    "edge": {"data", "graph"},
    **{leaf: set() for leaf in ("data", "default", "desc")},
}
_UNMODELLED = {"hyperedge": "hyperedges", "port": "ports", "locator": "links to other files"}


class _Key(Declared):
    owners: tuple[str, ...] = ()
    is_whole = False  # Whether its value is the label, where it stands alone.


def read(source: Source) -> Iterator[Listing]:
    return _Reader(source).listings()


class _Reader(XmlReader):
    def __init__(self, source: Source) -> None:
        super().__init__(source)
        self.parser.CharacterDataHandler = self.text.append
        self.keys: dict[str, dict[str, _Key]] = {owner: {} for owner in _OWNERS}
        self.defaults: dict[str, dict[str, Any]] = {owner: {} for owner in _OWNERS}
        self.key = self.last_used = _Key("")
        self.open: list[tuple[str, dict[str, str], dict[str, Any]]] = [("", {}, {})]
        self.foreign: list[str] = []  # The open elements that are not GraphML's own.
        self.directed: list[bool] = []  # The default of each open graph.
        self.assembly = Assembly(self.settings, self.budget)

    def start(self, name: str, fields: dict[str, str]) -> None:
        parent = self.open[-1][0]
        if self.foreign or name not in _CHILDREN[parent]:
            if ":" in name:
                self.start(name.rpartition(":")[2], fields)
            else:
                self.start_foreign(name, parent, fields)
            return
        self.text.clear()
        self.open.append((name, fields, {}))
        if name == "node":
            self.assembly.add_node(required(fields, "id"))
        elif name == "key":
            self.declare(fields)
        elif name == "graph":
            self.start_graph(fields)

    def end(self, name: str) -> None:
        if self.foreign:
            self.take_yed_label()
            self.foreign.pop()
            return
        name, fields, values = self.open.pop()
        if name == "data":
            owner, _, owned = self.open[-1]
            key = self.keys[owner].get(fields.get("key", "")) or _Key(required(fields, "key"))
            if not values:
                key.assign(owned, "".join(self.text))
                self.last_used = key
            elif values["label"]:
                owned.setdefault("label", values["label"])
        elif name == "edge":
            self.end_edge(fields, values)
        elif name == "node":
            if "labels" in fields:  # Neo4j's.
                values.setdefault("labels", fields["labels"])
            self.assembly.label_node(fields["id"], self.label("node", values))
        elif name == "graph":
            self.end_graph(values)
        elif name == "default":
            for owner in self.key.owners:
                self.key.assign(self.defaults[owner], "".join(self.text))
        elif name == "desc":
            self.describe("".join(self.text))

    def declare(self, fields: dict[str, str]) -> None:
        id, owner = required(fields, "id"), fields.get("for", "all")
        kind = "list" + fields["attr.list"] if "attr.list" in fields else fields.get("attr.type")
        self.key = _Key(fields.get("attr.name", id), (kind or "string").lower())
        self.key.owners = tuple(each for each in _OWNERS if owner in (each, "all"))
        for each, keys in self.keys.items():  # Neo4j uses one ID for a node's key and an edge's.
            if each in self.key.owners or id not in keys:
                keys[id] = self.key

    def describe(self, text: str) -> None:
        self.key.is_whole = text.startswith(WRAPPED)
        if text.startswith(OWN_NAME):
            self.key.name = text.removeprefix(OWN_NAME)

    def label(self, owner: str, values: dict[str, Any]) -> Label:
        if defaults := self.defaults[owner]:
            self.budget.charge_bytes(BYTES_PER_ATTRIBUTE * len(defaults))
            values = defaults | values
        if self.last_used.is_whole and len(values) == 1 and self.last_used.name in values:
            return values[self.last_used.name]
        return values or None

    def start_graph(self, fields: dict[str, str]) -> None:
        if self.directed:
            note = "nested graphs were flattened: their nodes and edges are kept"
            self.settings.warn("nesting", note)
            check_limit(self.settings.limits, "max_depth", len(self.directed) + 1)
        else:
            self.assembly = Assembly(self.settings, self.budget)
        stated = fields.get("edgedefault", "directed" if self.settings.directed else "undirected")
        if (directed := _DIRECTIONS.get(stated.strip().lower())) is None:
            raise FormatError(f"edgedefault is {brief(stated)}, not directed or undirected")
        self.directed.append(directed)

    def end_graph(self, values: dict[str, Any]) -> None:
        directed = self.directed.pop()
        if not self.directed:
            meta = self.defaults["graph"] | self.open[1][2] | values
            self.finished.append(self.assembly.listing(meta, directed))

    def end_edge(self, fields: dict[str, str], values: dict[str, Any]) -> None:
        directed = self.directed[-1]
        if len(fields) > 2:
            if "directed" in fields:
                if (stated := fields["directed"].strip().lower()) not in TRUTHS:
                    raise FormatError(f"directed is {brief(stated)}, not true or false")
                directed = TRUTHS[stated]
            if "sourceport" in fields or "targetport" in fields:
                self.leave_out("ports")
            if self.settings.edge_ids and "id" in fields:
                values.setdefault("id", fields["id"])
            if "label" in fields:  # Neo4j's.
                values.setdefault("label", fields["label"])
        source, target = required(fields, "source"), required(fields, "target")
        self.assembly.add_edge(source, target, self.label("edge", values), directed)

    def start_foreign(self, name: str, parent: str, fields: dict[str, str]) -> None:
        if not parent:
            raise FormatError(f"not GraphML: the document is a {brief(name)}")
        if not self.foreign and name != "desc":
            self.leave_out(_UNMODELLED.get(name, "markup such as yEd's shapes and colours"))
        self.take_yed_label()
        if parent == "data" and name == "Label":  # As yEd Live has it.
            values = self.open[-1][2]
            values["label"] = values["label"] or fields.get("Text", "")
        self.foreign.append(name)
        check_limit(self.settings.limits, "max_depth", len(self.foreign))

    def take_yed_label(self) -> None:
        """Of the markup inside a data element, keep only the text of its first label."""
        parent, _, values = self.open[-1]
        if parent == "data":
            is_label = self.foreign[-1:] in (["NodeLabel"], ["EdgeLabel"], ["Label.Text"])
            values["label"] = values.get("label") or "".join(self.text).strip() * is_label
        self.text.clear()

    def leave_out(self, what: str) -> None:
        self.settings.warn(what, f"left out of the GraphML: {what}")
