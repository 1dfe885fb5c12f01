"""A listing on its way into a document: rows of attributes, under names that the format allows."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping, Sequence
from typing import Any

from fgraph.codecs.documents.note import Kind, Note
from fgraph.codecs.kit import attributes
from fgraph.codecs.streams import Settings
from fgraph.core.listing import Listing, is_directed


class Outline:
    """`rows` has one for the graph, one for each node, and one for each of the `links`."""

    def __init__(
        self, listing: Listing, format: str, settings: Settings, legal: Callable[[str], str] = str
    ) -> None:
        self.links = attributes.links(listing, format, settings)
        self.note = Note(wrapped=attributes.wrapped_kinds(listing))
        given: dict[Kind, Sequence[Mapping[Any, Any]]] = {
            "graph": [listing.meta],
            "node": attributes.node_attributes(listing),
            "edge": [link.attributes for link in self.links],
        }
        self.rows = {
            kind: attributes.with_text_names(rows, format, settings, legal)
            for kind, rows in given.items()
        }
        directions = {link.directed for link in self.links}
        self.is_directed, self.is_mixed = is_directed(listing), len(directions) > 1

    def names(self, kind: Kind) -> list[str]:
        return attributes.names_in(self.rows[kind])

    def column(self, kind: Kind, name: str) -> list[Any]:
        return [row.get(name) for row in self.rows[kind]]

    def take_edge_ids(self, settings: Settings) -> list[str | None]:
        """The edges' own IDs, if the store has made them a field."""
        ids = self.column("edge", "id") if settings.edge_ids else [None] * len(self.links)
        own = [id if isinstance(id, str) else None for id in ids]
        self.rows["edge"] = [
            row if id is None else {name: x for name, x in row.items() if name != "id"}
            for id, row in zip(own, self.rows["edge"])
        ]
        return own

    def make_way(
        self, kind: Kind, reserved: Collection[str], legal: Callable[[str], str] = str
    ) -> None:
        """Rename the attributes that are reserved or illegal, and note their own names."""
        names = self.names(kind)
        wishes = {name: f"data_{name}" if name in reserved else legal(name) for name in names}
        wishes = {name: wish for name, wish in wishes.items() if wish != name}
        if changes := attributes.free_names(wishes, names):
            self.note.renamed[kind] = {written: own for own, written in changes.items()}
            self.rows[kind] = attributes.renamed(self.rows[kind], changes)
