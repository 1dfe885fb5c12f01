"""Graphviz's DOT. A mixed graph is a digraph with some edges `dir=none`."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from functools import partial
from typing import Any

from fgraph.codecs.documents.dot_reader import read
from fgraph.codecs.documents.dot_text import quoted, written_name, written_value
from fgraph.codecs.documents.outline import Outline
from fgraph.codecs.kit import Batch, Document, Format, Writer, attributes
from fgraph.codecs.streams import Settings
from fgraph.core.listing import Listing
from fgraph.core.messages import xml_legal

_GAP = rb"(?:\s++|//.*+|#.*+|/\*(?s:.*?)\*/)*+"
_NAME = rb'(?:[\w.\x80-\xff-]++|"(?:[^"\\]|\\.)*+")'


def encode(batch: Batch, settings: Settings) -> bytes:
    graphs = zip(batch, batch.numbers)
    return "".join(f"{line}\n" for graph in graphs for line in _lines(*graph, settings)).encode()


def _lines(listing: Listing, number: int, settings: Settings) -> Iterator[str]:
    def listed(row: Mapping[str, Any], *own: str) -> str:
        given = [
            f"{quoted(written_name(name, x), settings)}={written_value(x, settings)}"
            for name, x in row.items()
            if x is not None
        ]
        return f" [{', '.join([*own, *given])}]" if own or given else ""

    ids = attributes.node_ids(listing, number, "dot", settings, partial(quoted, settings=settings))
    outline = Outline(listing, "dot", settings, xml_legal)
    yield "digraph {" if outline.is_directed else "graph {"
    if outline.note:
        yield f"  // fgraph {outline.note.as_line()}"
    if meta := listed(outline.rows["graph"][0]):
        yield f"  graph{meta};"
    for id, row in zip(ids, outline.rows["node"]):
        # Graphviz takes a name that starts with % for one of its own, and would show a number.
        caption = [f"label={id}"] if id.startswith('"%') else []
        yield f"  {id}{listed(row, *caption)};"
    operator = "->" if outline.is_directed else "--"
    for (source, target, is_arc, _), row in zip(outline.links, outline.rows["edge"]):
        plain = ["dir=none"] if is_arc != outline.is_directed else []
        yield f"  {ids[source]} {operator} {ids[target]}{listed(row, *plain)};"
    yield "}"


FORMAT = Format(
    name="dot",
    extensions=(".dot", ".gv"),
    reader=Document(read),
    writer=Writer(encode),
    signature=rb"(?i)%s(strict\s+)?(di)?graph\b%s%s?%s\{" % (_GAP, _GAP, _NAME, _GAP),
    direction="mixed",
    labels="attributes",
    may_imply_nodes=True,
    key_attribute="label",
)
