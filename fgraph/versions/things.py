"""All the nodes or all the edges of a version, as columns in keys."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import repeat
from operator import is_
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from fgraph.core.arrays import Ints
from fgraph.core.changes import KeyedChange, Name, Thing, keyed
from fgraph.core.pages import SOURCE, State
from fgraph.core.values import INVERSE, Label, attributes_of, by_field, node_id, same, unequal
from fgraph.versions.notes import FIRST_END
from fgraph.versions.rows import EDGES, NODES, RowKind
from fgraph.versions.version import Version, rules_of


class Things(NamedTuple):
    """Things are many nodes or many edges, as columns of one length."""

    kind: RowKind
    rows: list[int]  # Their IDs. That of an edge is its even half.
    names: dict[str, list[Any]]  # "key", or else "source", "target" and "directed".
    labels: list[Label]

    def fields(self) -> dict[Any, list[Any]]:
        return by_field(self.labels, on_edge=self.kind is EDGES)

    def append(self, row: int, thing: Thing) -> None:
        self.rows.append(row)
        for name, column in self.names.items():
            column.append(getattr(thing.name, name))
        self.labels.append(thing.fields)

    def reads_like(self, place: int, thing: Thing) -> bool:
        """Tell whether one of these has a thing's names, and in each field its value or text."""
        own = attributes_of(self.labels[place], on_edge=self.kind is EDGES)
        return (
            own.keys() == thing.fields.keys()
            and all(same(own[n], x) or str(own[n]) == str(x) for n, x in thing.fields.items())
            and all(same(x[place], getattr(thing.name, name)) for name, x in self.names.items())
        )


class PlacedEdges(NamedTuple):
    """Placed edges name their ends by their places among all the nodes."""

    rows: Ints
    sources: Ints
    targets: Ints
    directed: NDArray[np.bool_]
    labels: list[Label]  # An edge with two labels has its fields here.


def all_things(version: Version, kind: RowKind) -> Things:
    """Return all nodes or edges, in order of ID."""
    nodes = _all_nodes(version.state)
    if kind is NODES:
        return nodes
    rows, sources, targets, directed, labels = placed_edges(version, nodes)
    keys = _objects(nodes.names["key"])
    names = {"source": keys[sources], "target": keys[targets], "directed": directed}
    return Things(EDGES, rows.tolist(), {name: x.tolist() for name, x in names.items()}, labels)


def _all_nodes(state: State) -> Things:
    indices, _, values = state.nodes.columns()
    nodes, keys = indices.tolist(), values[1::2]
    if None in keys:
        keys = [node_id(node) if key is None else key for node, key in zip(nodes, keys)]
    return Things(NODES, nodes, {"key": keys}, values[0::2])


def placed_edges(version: Version, nodes: Things) -> PlacedEdges:
    """Return all edges, in order of ID. Each runs as its row was last written."""
    halves, links, values = version.state.halves.columns()
    is_inverse = np.frombuffer(bytes(map(is_, values, repeat(INVERSE))), bool)
    directed = is_inverse[0::2] | is_inverse[1::2]
    firsts = np.arange(0, len(halves), 2) + is_inverse[0::2]
    if not directed.all():
        firsts[np.searchsorted(halves, _turned_edges(version)) // 2] |= 1
    by_half = _objects(values)
    labels = by_half[firsts].tolist()
    plain = np.flatnonzero(~directed)
    for at in plain[unequal(by_half[2 * plain].tolist(), by_half[2 * plain + 1].tolist())].tolist():
        labels[at] = keyed.edge_fields(labels[at], values[firsts[at] ^ 1])

    ends = links[:, SOURCE]
    if nodes.rows and nodes.rows[-1] >= len(nodes.rows):  # There are gaps among the IDs.
        ends = np.searchsorted(nodes.rows, ends)
    return PlacedEdges(halves[0::2], ends[firsts], ends[firsts ^ 1], directed, labels)


def _objects(values: list[Any]) -> NDArray[Any]:
    return np.fromiter(values, object, len(values))


def _turned_edges(version: Version) -> list[int]:
    rows, _, notes = version.notes.rows.columns()
    noted = (row for row, note in zip(rows.tolist(), notes) if FIRST_END in note)
    return [edge for edge in noted if edge in version.state.halves and version.first_half(edge) & 1]


def all_added(version: Version) -> Iterator[KeyedChange]:
    """Yield the changes that make a version out of the empty graph."""
    yield from keyed.changes_between(keyed.meta_thing({}), keyed.meta_thing(version.state.meta))
    nodes, edges = all_things(version, NODES), all_things(version, EDGES)
    for key, label in zip(nodes.names["key"], nodes.labels):
        yield from keyed.changes_between(None, keyed.node_thing(key, label))
    key_fields = rules_of(version.provenance).key_fields
    for source, target, directed, label in zip(*edges.names.values(), edges.labels):
        fields = attributes_of(label, on_edge=True)
        name = Name("edge", None, source, target, keyed.edge_key_in(fields, key_fields), directed)
        yield from keyed.changes_between(None, Thing(name, fields))
