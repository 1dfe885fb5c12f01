"""Node-link JSON, as networkx and d3 have it: "nodes", and "edges" or "links"."""

from __future__ import annotations

from typing import Any

from fgraph.codecs.documents import multigraphs
from fgraph.codecs.documents.json_reader import read
from fgraph.codecs.documents.json_text import dumped, json_value, key_of
from fgraph.codecs.documents.outline import Outline
from fgraph.codecs.kit import Batch, Document, Format, Writer, attributes
from fgraph.codecs.streams import Settings
from fgraph.core.values import Key


def encode(batch: Batch, settings: Settings) -> bytes:
    def value(original: Any) -> Any:
        return json_value(original, "json", settings)

    def node_id(key: Key) -> Any:
        return tuple(map(node_id, key)) if type(key) is tuple else key_of(value(key))

    ids = attributes.node_ids(batch[0], batch.numbers[0], "json", settings, node_id)
    outline = Outline(batch[0], "json", settings)
    links, rows, note = outline.links, outline.rows, outline.note
    is_multigraph, keys = multigraphs.is_multigraph(links), outline.column("edge", "key")
    reserved = {"source", "target", *["directed"] * outline.is_mixed}
    if is_multigraph and multigraphs.keys_clash(links, list(map(value, keys))):
        reserved.add("key")
    else:
        note.own_keys = is_multigraph and int in map(type, keys)
    note.mixed = outline.is_mixed
    outline.make_way("node", {"id"})
    outline.make_way("edge", reserved)

    edges = [
        {
            "source": ids[v],
            "target": ids[w],
            **({"directed": arc} if note.mixed else {}),
            **value(a),
        }
        for (v, w, arc, _), a in zip(links, rows["edge"])
    ]
    return dumped(
        {
            "directed": outline.is_directed,
            "multigraph": is_multigraph,
            "graph": value(rows["graph"][0]),
            **({"fgraph": note.as_json()} if note else {}),
            "nodes": [{"id": id, **value(row)} for id, row in zip(ids, rows["node"])],
            "links" if settings.json_links else "edges": edges,
        }
    )


FORMAT = Format(
    name="json",
    extensions=(".json",),
    reader=Document(read),
    writer=Writer(encode),
    shape=rb'\s*\{\s*"',
    direction="mixed",
    labels="attributes",
    many=False,
    has_typed_keys=True,
    options=frozenset({"directed"}),
)
