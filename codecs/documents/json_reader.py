"""Reading node-link JSON, in the variants of networkx and d3, and Cytoscape's."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np

from fgraph.codecs.documents import elements, json_neighbours, json_text
from fgraph.codecs.documents.assembly import frozen
from fgraph.codecs.documents.json_edges import Edges, keys_of, labels_of
from fgraph.codecs.documents.multigraphs import strip_numbering
from fgraph.codecs.documents.note import Note
from fgraph.codecs.kit import interleaved
from fgraph.codecs.streams import Settings, Source
from fgraph.core.arrays import Ints, ints
from fgraph.core.listing import (
    Content,
    Listing,
    Skeleton,
    listing_from,
    stating_direction,
    unless_blank,
)
from fgraph.core.messages import FormatError, LimitError, brief, check_depth, check_limit
from fgraph.core.values import INVERSE, Key, Label, frozen_meta

Row = dict[str, Any]


def read(source: Source) -> Iterator[Listing]:
    yield _read(source)


def _read(source: Source) -> Listing:
    limits = source.settings.limits
    document = json_text.parsed(json_text.whole_text(source), partial(Edges, limits))
    try:
        match document:
            case {"nodes": _, "links": _} | {"nodes": _, "edges": Edges(are_elements=False)}:
                pass
            case {"elements": _} | {"edges": Edges(are_elements=True)} | [{"data": dict()}, *_]:
                document = elements.as_node_link(document)
                if isinstance(document["edges"], list):
                    document["edges"] = Edges(limits, [document["edges"]])
            case _ if json_neighbours.is_map_of_neighbours(document):
                return json_neighbours.listing_of(document, source.settings)
        return _listing(document, source.settings)
    except RecursionError:
        raise LimitError("the JSON nests deeper than Python can read") from None


def _listing(document: Any, settings: Settings) -> Listing:
    nodes, edges = _parts(document, settings)
    note, meta = Note.of(document.get("fgraph")), document.get("graph") or {}
    directed = document.get("directed", bool(settings.directed))
    if not isinstance(directed, bool) or not isinstance(meta, dict):
        raise FormatError('"directed" must be true or false, and "graph" an object')
    check_depth(settings.limits, meta, spare=1)

    has_ids = any("id" in node for node in nodes)
    keys = keys_of([node.pop("id", at) for at, node in enumerate(nodes)], settings.limits)
    _check_keys(keys)
    if not has_ids and edges.names and edges.names.keys() <= set(names := _names(nodes)):
        keys = names
    ends = _nodes_named(edges, keys, nodes, settings)[np.asarray(edges.ends, np.intp)]
    node_labels = labels_of(nodes, settings.limits)
    if note.affects("node"):
        node_labels = frozen([note.label("node", row) for row in nodes])

    is_numbered = bool(document.get("multigraph")) and not note.own_keys
    if is_numbered or note.mixed or note.affects("edge"):
        halves = _halves(edges.labels, ends, directed, note, is_numbered)
    else:
        halves = interleaved(
            edges.labels, [INVERSE] * len(edges.labels) if directed else edges.labels
        )
    content = Content(
        unless_blank(node_labels), keys or None, unless_blank(halves), frozen_meta(meta)
    )
    return stating_direction(listing_from(Skeleton(len(keys), ends), content), directed)


def _parts(document: Any, settings: Settings) -> tuple[list[Row], Edges]:
    match document:
        case {"nodes": list() | dict() as nodes, "edges": Edges() as edges}:
            if document.get("links", edges) != edges:
                raise FormatError('there are both "edges" and "links", and they differ')
        case {"nodes": list() | dict() as nodes, "links": Edges() as edges}:
            pass
        case _:
            cause = 'not node-link JSON: expected the lists "nodes", and "edges" or "links"'
            raise FormatError(cause)
    check_limit(settings.limits, "max_nodes", len(nodes))
    if isinstance(nodes, dict):
        return [_named_node(*item) for item in nodes.items()], edges
    return [node if isinstance(node, dict) else {"id": node} for node in nodes], edges


def _named_node(name: str, value: Any) -> Row:
    row = value if isinstance(value, dict) else {} if value is None else {"label": value}
    if str(row.get("id", name)) != name:
        row.setdefault("data_id", row.pop("id"))
    return {"id": name} | row


def _check_keys(keys: list[Key]) -> None:
    seen = set()
    for at, key in enumerate(keys):
        if key in seen:
            raise FormatError(f"nodes[{at}]: the id {brief(key)} was given before")
        if key is None or key != key:
            raise FormatError(f"nodes[{at}]: {key} cannot be a key")
        seen.add(key)


def _names(nodes: list[Row]) -> list[Key]:
    """Each node's "name", if those tell them apart."""
    names = [node.get("name") for node in nodes]
    return names if set(map(type, names)) == {str} and len(set(names)) == len(names) else []


def _nodes_named(edges: Edges, keys: list[Key], nodes: list[Row], settings: Settings) -> Ints:
    """The node that each of the edges' names means. One reading has to fit them all."""
    named, by_key = edges.names.keys(), {key: at for at, key in enumerate(keys)}
    if named <= by_key.keys():
        return ints(map(by_key.__getitem__, named))
    by_position: dict[Key, int] = {at: at for at in range(len(keys))}  # As in early d3.
    by_text = {name: by_key[str(name)] for name in named if str(name) in by_key}
    by_text |= {str(key): at for key, at in by_key.items() if type(key) is int}
    readings = [
        by_position if {int, float} & set(map(type, keys)) else by_position | by_key,
        by_text | by_key,
        {name: at for at, name in enumerate(_names(nodes))},
    ]
    fitting = [ints(map(each.__getitem__, named)) for each in readings if named <= each.keys()]
    if not fitting:
        best = max([by_key, *readings], key=lambda reading: len(named & reading.keys()))
        name = next(name for name in named if name not in best)
        edge = edges.ends.index(edges.names[name]) // 2
        raise FormatError(f'edge {edge}: {brief(name)} is not the "id" of any node')
    if any((other != fitting[0]).any() for other in fitting[1:]):
        doubt = "the edges' ends were read as positions in the list of nodes, but could be IDs"
        settings.warn("ends", f'{doubt}; to mean IDs, write both alike, as 1 or as "1"')
    return fitting[0]


def _halves(
    labels: list[Label], ends: Ints, directed: bool, note: Note, is_numbered: bool
) -> list[Label]:
    """Each edge's label and its inverse's, without the fields that are no attributes."""
    rows = [dict(label or ()) for label in labels]
    arcs = [bool(row.pop("directed", directed)) for row in rows] if note.mixed else directed
    if is_numbered:
        strip_numbering(rows, ends.tolist(), arcs)
    labels = frozen(
        [note.label("edge", row) for row in rows] if note.affects("edge") else list(rows)
    )
    flags = [arcs] * len(rows) if isinstance(arcs, bool) else arcs
    return interleaved(labels, [INVERSE if is_arc else x for is_arc, x in zip(flags, labels)])
