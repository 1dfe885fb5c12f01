"""Cytoscape's JSON: "elements", each with its attributes under "data"."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from fgraph.codecs.documents import multigraphs
from fgraph.codecs.documents.json_reader import read
from fgraph.codecs.documents.json_text import dumped, json_value
from fgraph.codecs.documents.looks import position_of
from fgraph.codecs.documents.outline import Outline
from fgraph.codecs.kit import Batch, Document, Format, Writer, attributes
from fgraph.codecs.streams import Settings


def encode(batch: Batch, settings: Settings) -> bytes:
    def value(original: Any) -> Any:
        return json_value(original, "cytoscape", settings)

    def text(key: Any) -> str:
        return attributes.as_text(key, "cytoscape", settings)

    ids = attributes.node_ids(batch[0], batch.numbers[0], "cytoscape", settings, text)
    outline = Outline(batch[0], "cytoscape", settings)
    links, rows, note = outline.links, outline.rows, outline.note
    is_multigraph = multigraphs.is_multigraph(links)
    # networkx takes a node's "value" for its key, and Cytoscape shows its "name".
    fillers = ["value"] if "name" in outline.names("node") else ["value", "name"]
    note.fillers = {"node": fillers} | ({"edge": ["key"]} if is_multigraph else {})
    note.mixed = outline.is_mixed
    reserved = {"source", "target", *["directed"] * note.mixed, *["key"] * is_multigraph}
    every_id = [*ids, *(text(id) for id in outline.column("edge", "id") if id is not None)]
    if len(set(every_id)) < len(every_id):  # Nodes and edges share one space of IDs.
        reserved.add("id")
    outline.make_way("node", {"id", "value"})
    outline.make_way("edge", reserved)

    def node(id: str, row: Mapping[str, Any]) -> dict[str, Any]:
        element = {"data": {"id": id, **dict.fromkeys(fillers, id), **value(row)}}
        return element | {"position": at} if (at := position_of(row)) else element

    def edge(link: attributes.Link, key: int, row: Mapping[str, Any]) -> dict[str, Any]:
        own: dict[str, Any] = {"source": ids[link.source], "target": ids[link.target]}
        own |= {"directed": link.directed} if note.mixed else {}
        return {"data": own | ({"key": key} if is_multigraph else {}) | value(row)}

    elements = {
        "nodes": list(map(node, ids, rows["node"])),
        "edges": list(map(edge, links, multigraphs.numbering(links), rows["edge"])),
    }
    return dumped(
        {
            "data": value(rows["graph"][0]),
            "directed": outline.is_directed,
            "multigraph": is_multigraph,
            "fgraph": note.as_json(),
            "elements": elements,
        }
    )


FORMAT = Format(
    name="cytoscape",
    extensions=(".cyjs",),
    reader=Document(read),
    writer=Writer(encode),
    shape=rb'\s*\[\s*\{\s*"',
    direction="mixed",
    labels="attributes",
    many=False,
    options=frozenset({"directed"}),
)
