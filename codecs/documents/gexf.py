"""Gephi's GEXF, written as version 1.2 where it can be, since every reader takes that."""

from __future__ import annotations

import re
from collections.abc import Container, Iterator, Mapping
from itertools import count
from typing import Any

from fgraph.codecs.documents.gexf_reader import read
from fgraph.codecs.documents.gexf_times import Times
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
<gexf xmlns="{0}" xmlns:viz="{0}/viz" version="{1}">"""
_VERSION_1_2 = "http://www.gexf.net/1.2draft", "1.2"
_VERSION_1_3 = "http://gexf.net/1.3", "1.3"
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
    times = Times(outline, spelling.text)
    outline.note.meta = json_value(outline.rows["graph"][0], "gexf", settings)
    lists: dict[Kind, dict[str, str]] = {}
    for kind in _KINDS:
        outline.make_way(kind, _RESERVED[kind] | _unfit(outline, kind))
        types = {x: spelling.item_type_of(outline.column(kind, x)) for x in outline.names(kind)}
        lists[kind] = {name: type for name, type in types.items() if type}
        # Version 1.2 has only lists of text, and networkx refuses any other.
        if noted := {name: type for name, type in lists[kind].items() if type != "string"}:
            outline.note.items[kind] = noted

    yield _HEAD.format(*_VERSION_1_3 if times.need_version_1_3 else _VERSION_1_2)
    if outline.note:
        yield f"  <?fgraph {outline.note.as_line()}?>"
    direction = "directed" if outline.is_directed else "undirected"
    yield f'  <graph defaultedgetype="{direction}"{times.fields("graph", 0)}>'
    numbers: dict[Kind, dict[str, int]] = {}
    for kind in _KINDS:
        numbers[kind] = dict(zip((x for x in outline.names(kind) if x not in _OWN[kind]), count()))
        yield from _declarations(outline, kind, numbers[kind], lists[kind], spelling)

    def element(kind: Kind, at: int, fields: str, looks: str = "") -> str:
        given = {
            name: spelling.items(x) if name in lists[kind] else spelling.value(x)
            for name, x in outline.rows[kind][at].items()
            if x is not None
        }
        fields += "".join(f' {name}="{given.pop(name)}"' for name in _OWN[kind] if name in given)
        values = "".join(
            f'<attvalue for="{numbers[kind][name]}" value="{x}"/>' for name, x in given.items()
        )
        body = (values and f"<attvalues>{values}</attvalues>") + times.spells(kind, at) + looks
        fields += times.fields(kind, at)
        return f"      <{kind} {fields}{f'>{body}</{kind}>' if body else '/>'}"

    yield "    <nodes>"
    for at, id in enumerate(ids):
        yield element("node", at, f'id="{id}"', _looks(outline.rows["node"][at]))
    yield "    </nodes>\n    <edges>"
    for at, ((source, target, is_arc, _), id) in enumerate(zip(outline.links, edge_ids)):
        fields = f'id="{spelling.text(id)}" source="{ids[source]}" target="{ids[target]}"'
        yield element("edge", at, fields + ' type="undirected"' * (is_arc != outline.is_directed))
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
    outline: Outline,
    kind: Kind,
    numbers: Mapping[str, int],
    lists: Container[str],
    spelling: Spelling,
) -> Iterator[str]:
    if numbers:
        yield f'    <attributes class="{kind}">'
        for name, number in numbers.items():
            type = "liststring" if name in lists else spelling.type_of(outline.column(kind, name))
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
