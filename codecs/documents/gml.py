"""GML, in the ASCII that networkx asks for. `gml_reader` has its reader.

An ID has to be an integer. Other keys go in the node's `label`, where networkx looks for them.
"""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Mapping
from typing import Any

from fgraph.codecs.documents import multigraphs
from fgraph.codecs.documents.entities import entity
from fgraph.codecs.documents.gml_reader import EMPTY_LIST, LIST_START, read
from fgraph.codecs.documents.outline import Outline
from fgraph.codecs.kit import Batch, Document, Format, Writer, attributes
from fgraph.codecs.streams import Settings
from fgraph.core.listing import Listing

_NAME = re.compile("[A-Za-z][A-Za-z0-9_]*")
_NOT_PLAIN = re.compile('[^ -~]|[&"]')
_IDS = range(-(1 << 31), 1 << 31)
_LONGEST_INTEGER = 14_000  # In bits. Python refuses to print a longer one.


def encode(batch: Batch, settings: Settings) -> bytes:
    graphs = zip(batch, batch.numbers)
    return "".join(f"{line}\n" for graph in graphs for line in _lines(*graph, settings)).encode()


def _lines(listing: Listing, number: int, settings: Settings) -> Iterator[str]:
    outline = Outline(listing, "gml", settings)
    links, rows, note = outline.links, outline.rows, outline.note
    ids, labels = _ids_and_labels(listing, number, outline, settings)
    is_multigraph, keys = multigraphs.is_multigraph(links), outline.column("edge", "key")
    reserved = {"source", "target", "directed"}
    if is_multigraph and multigraphs.keys_clash(links, keys):
        reserved.add("key")
    else:
        note.own_keys = is_multigraph and any(isinstance(key, int) for key in keys)
    outline.make_way("graph", _in_any_case(outline.names("graph")), _legal)
    outline.make_way("node", {"id"} if labels is None else {"id", "label"}, _legal)
    outline.make_way("edge", reserved, _legal)

    def listed(row: Mapping[str, Any]) -> str:
        return "".join(f" {field}" for field in _fields(row, settings))

    if note:
        yield f"# fgraph {note.as_line()}"
    yield f"graph [\n  directed {outline.is_directed:d}" + "\n  multigraph 1" * is_multigraph
    yield from (f"  {field}" for field in _fields(rows["graph"][0], settings))
    for at, row in enumerate(rows["node"]):
        label = "" if labels is None else f" label {_quoted(labels[at])}"
        yield f"  node [ id {ids[at]}{label}{listed(row)} ]"
    for (source, target, is_arc, _), row in zip(links, rows["edge"]):
        own = f" directed {is_arc:d}" * outline.is_mixed
        yield f"  edge [ source {ids[source]} target {ids[target]}{own}{listed(row)} ]"
    yield "]"


def _ids_and_labels(
    listing: Listing, number: int, outline: Outline, settings: Settings
) -> tuple[list[int], list[str] | None]:
    """The labels are None if the nodes have their own. networkx wants some."""
    if all(key is None or (type(key) is int and key in _IDS) for key in listing.keys):
        ids = attributes.node_ids(listing, number, "gml", settings, int)
        if "label" in outline.names("node"):
            return ids, None
        outline.note.fillers["node"] = ["label"]
        return ids, list(map(str, ids))
    outline.note.key_field = "label"
    names = attributes.node_ids(
        listing, number, "gml", settings, lambda key: attributes.as_text(key, "gml", settings)
    )
    return list(range(len(names))), names


def _in_any_case(names: list[str]) -> set[str]:
    return {name for name in names if name.lower() in ("directed", "multigraph", "node", "edge")}


def _legal(name: str) -> str:
    plain = re.sub("[^A-Za-z0-9_]", "_", name)
    return plain if _NAME.fullmatch(plain) else f"data_{plain}"


def _fields(row: Mapping[str, Any], settings: Settings) -> Iterator[str]:
    for name, value in row.items():
        if isinstance(value, list) and not any(x is None or isinstance(x, list) for x in value):
            if len(value) < 2:
                yield f'{name} "{LIST_START if value else EMPTY_LIST}"'
            yield from (f"{name} {_value(item, settings)}" for item in value)
        elif value is not None:
            yield f"{name} {_value(value, settings)}"


def _value(value: Any, settings: Settings) -> str:
    if isinstance(value, bool):
        attributes.lose_labels("gml", "booleans but as 0 and 1", settings)
        return f"{value:d}"
    if isinstance(value, int) and value.bit_length() <= _LONGEST_INTEGER:
        return f"{value:d}"
    if isinstance(value, float):
        text = float.__repr__(value).upper()
        return text if "." in text or not math.isfinite(value) else text.replace("E", ".0E")
    if isinstance(value, Mapping) and all(isinstance(x, str) and _NAME.fullmatch(x) for x in value):
        return " ".join(["[", *_fields(value, settings), "]"])
    return _quoted(attributes.as_text(value, "gml", settings))


def _quoted(text: str) -> str:
    if text in (LIST_START, EMPTY_LIST):
        return f'"{entity(text[0])}{text[1:]}"'
    return f'"{_NOT_PLAIN.sub(lambda found: entity(found[0]), text)}"'


FORMAT = Format(
    name="gml",
    extensions=(".gml",),
    reader=Document(read),
    writer=Writer(encode),
    signature=rb'(?:\s++|#.*+|(?i:creator|version|comment)\s++(?:"[^"]*+"|[\w.]++))*+(?i:graph)\s*+\[',
    direction="mixed",
    labels="attributes",
    key_attribute="label",
    options=frozenset({"directed"}),
)
