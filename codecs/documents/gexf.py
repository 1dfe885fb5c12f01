"""Gephi's GEXF, written as version 1.2, which every reader takes. `gexf_reader` has ours."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from itertools import count
from typing import Any

from fgraph.codecs.documents.gexf_reader import read
from fgraph.codecs.documents.json_text import json_value
from fgraph.codecs.documents.looks import position_of
from fgraph.codecs.documents.note import Kind
from fgraph.codecs.documents.outline import Outline
from fgraph.codecs.documents.xml_events import root_signature
from fgraph.codecs.documents.xml_values import Spelling
from fgraph.codecs.kit import Batch, Document, Format, Writer, attributes
from fgraph.codecs.streams import Settings
from fgraph.core.messages import xml_legal

_HEAD = """<?xml version="1.0" encoding="UTF-8"?>
<gexf xmlns="http://www.gexf.net/1.2draft" xmlns:viz="http://www.gexf.net/1.2draft/viz" \
version="1.2">"""
_KINDS: tuple[Kind, Kind] = "node", "edge"
# Attributes that stand in the element's own tag, if they have these types.
_OWN: dict[Kind, dict[str, set[type]]] = {
    "node": {"label": {str}},
    "edge": {"label": {str}, "weight": {int, float}},
}
# networkx would overwrite these, or fail on them.
_RESERVED: dict[Kind, set[str]] = {"node": {"viz"}, "edge": {"id", "key", "networkx_key"}}
_COLOUR = re.compile("#([0-9a-f]{2})([0-9a-f]{2})([0-9a-f]{2})")


def encode(batch: Batch, settings: Settings) -> bytes:
    return "".join(f"{line}\n" for line in _lines(batch, settings)).encode()


def _lines(batch: Batch, settings: Settings) -> Iterator[str]:
    spelling = Spelling("gexf", settings)
    ids = attributes.node_ids(batch[0], batch.numbers[0], "gexf", settings, spelling.text)
    outline = Outline(batch[0], "gexf", settings, xml_legal)
    edge_ids = _distinct(outline.take_edge_ids(settings))
    outline.note.meta = json_value(outline.rows["graph"][0], "gexf", settings)
    for kind in _KINDS:
        outline.make_way(kind, _RESERVED[kind] | _unfit(outline, kind))

    yield _HEAD
    if outline.note:
        yield f"  <?fgraph {outline.note.as_line()}?>"
    yield f'  <graph defaultedgetype="{"directed" if outline.is_directed else "undirected"}">'
    numbers: dict[Kind, dict[str, int]] = {}
    for kind in _KINDS:
        numbers[kind] = dict(zip((x for x in outline.names(kind) if x not in _OWN[kind]), count()))
        yield from _declarations(outline, kind, numbers[kind], spelling)

    def element(kind: Kind, fields: str, row: Mapping[str, Any], looks: str = "") -> str:
        given = {name: spelling.value(x) for name, x in row.items() if x is not None}
        fields += "".join(f' {name}="{given.pop(name)}"' for name in _OWN[kind] if name in given)
        values = "".join(
            f'<attvalue for="{numbers[kind][name]}" value="{x}"/>' for name, x in given.items()
        )
        body = (values and f"<attvalues>{values}</attvalues>") + looks
        return f"      <{kind} {fields}{f'>{body}</{kind}>' if body else '/>'}"

    yield "    <nodes>"
    for id, row in zip(ids, outline.rows["node"]):
        yield element("node", f'id="{id}"', row, _looks(row))
    yield "    </nodes>\n    <edges>"
    for (source, target, is_arc, _), id, row in zip(outline.links, edge_ids, outline.rows["edge"]):
        fields = f'id="{spelling.text(id)}" source="{ids[source]}" target="{ids[target]}"'
        yield element("edge", fields + ' type="undirected"' * (is_arc != outline.is_directed), row)
    yield "    </edges>\n  </graph>\n</gexf>"


def _distinct(ids: list[str | None]) -> list[str]:
    """Every edge needs an ID."""
    taken = set(ids)
    free = (id for id in map(str, count()) if id not in taken)
    return [next(free) if id is None else id for id in ids]


def _unfit(outline: Outline, kind: Kind) -> set[str]:
    return {
        name
        for name, types in _OWN[kind].items()
        if any(x is not None and type(x) not in types for x in outline.column(kind, name))
    }


def _declarations(
    outline: Outline, kind: Kind, numbers: Mapping[str, int], spelling: Spelling
) -> Iterator[str]:
    if numbers:
        yield f'    <attributes class="{kind}">'
        for name, number in numbers.items():
            type = spelling.type_of(outline.column(kind, name))
            yield f'      <attribute id="{number}" title="{spelling.text(name)}" type="{type}"/>'
        yield "    </attributes>"


def _looks(row: Mapping[str, Any]) -> str:
    looks = ""
    if isinstance(colour := row.get("color"), str) and (found := _COLOUR.fullmatch(colour)):
        red, green, blue = (int(digits, 16) for digits in found.groups())
        looks += f'<viz:color r="{red}" g="{green}" b="{blue}"/>'
    if at := position_of(row):
        looks += f'<viz:position x="{at["x"]}" y="{at["y"]}" z="0"/>'
    return looks


FORMAT = Format(
    name="gexf",
    extensions=(".gexf",),
    reader=Document(read),
    writer=Writer(encode),
    signature=root_signature(b"gexf"),
    direction="mixed",
    labels="attributes",
    many=False,
    has_typed_columns=True,
    key_attribute="label",
    options=frozenset({"directed"}),
)
