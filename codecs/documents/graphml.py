"""GraphML. `graphml_reader` has its reader."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping
from functools import partial
from tempfile import SpooledTemporaryFile
from typing import Any

from fgraph.codecs.documents import multigraphs
from fgraph.codecs.documents.graphml_reader import OWN_NAME, WRAPPED, read
from fgraph.codecs.documents.note import Kind
from fgraph.codecs.documents.outline import Outline
from fgraph.codecs.documents.xml_events import root_signature
from fgraph.codecs.documents.xml_values import Spelling
from fgraph.codecs.kit import Batch, Document, Format, Writer, attributes
from fgraph.codecs.streams import BLOCK, Settings
from fgraph.core.listing import Listing
from fgraph.core.messages import xml_legal

_HEADER = b"""<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
"""
_KEY = re.compile(rb'  <key id="([^"]*)" for="(\w*)" attr.name="([^"]*)" (attr.type="\w*")(.*)\n')
_USE = re.compile(rb'(?<=<data key=")[^"]*')
_IN_MEMORY = 1 << 25


def encode(batch: Batch, settings: Settings) -> bytes:
    """Each graph after keys of its own, which `with_keys_first` then gathers."""
    graphs = zip(batch, batch.numbers)
    return "".join(line for graph in graphs for line in _lines(*graph, settings)).encode()


def with_keys_first(pieces: Iterable[bytes]) -> Iterator[bytes]:
    """The schema wants every key before the first graph, and igraph wants each name once."""
    ids: dict[tuple[bytes, ...], bytes] = {}
    with SpooledTemporaryFile(_IN_MEMORY) as graphs:
        for piece in pieces:
            own = {
                id: ids.setdefault(tuple(key), b"d%d" % len(ids))
                for id, *key in _KEY.findall(piece)
            }
            graphs.write(_renumbered(_KEY.sub(b"", piece), own) if own else piece)
        yield from _declarations(ids)
        graphs.seek(0)
        yield from iter(partial(graphs.read, BLOCK), b"")


def _renumbered(graphs: bytes, ids: Mapping[bytes, bytes]) -> bytes:
    if all(old == new for old, new in ids.items()):
        return graphs
    return _USE.sub(lambda found: ids[found[0]], graphs)


def _declarations(ids: Mapping[tuple[bytes, ...], bytes]) -> Iterator[bytes]:
    """A name that comes again with another type gets the key's ID after it."""
    seen = set()
    for (kind, name, type, end), id in ids.items():
        if (kind, name) in seen:
            described = b"><desc>%s%s</desc></key>" % (OWN_NAME.encode(), name)
            name, end = b"%s_%s" % (name, id), described if end == b"/>" else end
        seen.add((kind, name))
        yield b'  <key id="%s" for="%s" attr.name="%s" %s%s\n' % (id, kind, name, type, end)


def _lines(listing: Listing, number: int, settings: Settings) -> Iterator[str]:
    spelling = Spelling("graphml", settings)
    ids = attributes.node_ids(listing, number, "graphml", settings, spelling.text)
    outline = Outline(listing, "graphml", settings, xml_legal)
    links, rows, edge_ids = outline.links, outline.rows, outline.take_edge_ids(settings)
    if not settings.edge_ids and _would_merge(outline, spelling):
        edge_ids = [f"e{at}" for at in range(len(links))]

    keys: dict[tuple[Kind, str], str] = {}
    for kind in rows:
        for name in outline.names(kind):
            keys[kind, name] = key = f"d{len(keys)}" if number == 1 else f"d{number}.{len(keys)}"
            type = spelling.type_of(outline.column(kind, name))
            end = f"><desc>{WRAPPED}</desc></key>" if kind in outline.note.wrapped else "/>"
            named = f'attr.name="{spelling.text(name)}" attr.type="{type}"'
            yield f'  <key id="{key}" for="{kind}" {named}{end}\n'

    def data(kind: Kind, row: Mapping[str, Any]) -> str:
        given = ((keys[kind, name], x) for name, x in row.items() if x is not None)
        return "".join(f'<data key="{key}">{spelling.value(x)}</data>' for key, x in given)

    def element(kind: Kind, fields: str, row: Mapping[str, Any]) -> str:
        return f"    <{kind} {fields}{f'>{data(kind, row)}</{kind}>' if row else '/>'}\n"

    default = "directed" if outline.is_directed else "undirected"
    yield f'  <graph edgedefault="{default}">{data("graph", rows["graph"][0])}\n'
    for id, row in zip(ids, rows["node"]):
        yield element("node", f'id="{id}"', row)
    for (source, target, is_arc, _), id, row in zip(links, edge_ids, rows["edge"]):
        own = "" if is_arc == outline.is_directed else ' directed="false"'
        own += "" if id is None else f' id="{spelling.text(id)}"'
        yield element("edge", f'source="{ids[source]}" target="{ids[target]}"{own}', row)
    yield "  </graph>\n"


def _would_merge(outline: Outline, spelling: Spelling) -> bool:
    """Whether networkx would lose an edge, by taking its attribute "key" for want of an ID."""
    keys = outline.column("edge", "key")
    texts = [None if key is None else spelling.value(key) for key in keys]
    return any(multigraphs.keys_clash(outline.links, each) for each in (keys, texts))


FORMAT = Format(
    name="graphml",
    extensions=(".graphml",),
    reader=Document(read),
    writer=Writer(encode, header=_HEADER, footer=b"</graphml>\n", arrange=with_keys_first),
    signature=root_signature(b"graphml"),
    shape=rb"\s*<[?!a-z]",
    direction="mixed",
    labels="attributes",
    has_typed_columns=True,
    options=frozenset({"directed"}),
)
