"""A graph or a file on its way into a store, and what it knows of where it came from."""

from __future__ import annotations

import os
from collections.abc import Mapping
from typing import Any

from fgraph.codecs.streams import name_of
from fgraph.core.changes import EdgeKey
from fgraph.core.graphs import Convertible, Graph, KeyedGraph, Ticket, as_graph, ticket_of
from fgraph.core.listing import is_data_frame
from fgraph.core.messages import InvalidError, WrongTypeError, brief
from fgraph.interop.networkx import ticket_of_networkx
from fgraph.store.write.staleness import GRAPH, Claim
from fgraph.versions import (
    Import,
    Provenance,
    Stamp,
    Version,
    digest_of_file,
    importing,
    read_stamp,
    write_stamp,
)


class Incoming:
    """The source of an import. It is read once, since it may be a pipe."""

    def __init__(
        self,
        source: Any,
        edge_key: EdgeKey = None,
        format: str | None = None,
        options: Mapping[str, Any] | None = None,
        *,
        force: bool = False,
    ) -> None:
        self._source, self._edge_key, self._format = source, edge_key, format
        self._options, self.force = options or {}, force
        self._import: Import | None = None
        self.graph = (
            as_graph(source) if isinstance(source, Graph | KeyedGraph | Convertible) else None
        )
        self._is_frame = is_data_frame(source)
        is_open = not self._is_frame and hasattr(source, "read")
        self.is_file = isinstance(source, str | os.PathLike) or is_open
        if not (self.is_file or self._is_frame or self.graph is not None or hasattr(source, "adj")):
            kinds = "a graph, a networkx graph, a data frame, a path or a binary file"
            raise WrongTypeError(f"expected {kinds}, not {brief(source)}")
        if not self.is_file and (format or (options and not self._is_frame)):
            raise InvalidError("a format and options for reading apply only to a file")

        self.name = name_of(source) if self.is_file else GRAPH
        files = (source, self._options.get("nodes")) if self.is_file else ()
        paths = filter(os.path.isfile, (name_of(file) for file in files if file is not None))
        self._stamps = {p: stamp for p in paths if (stamp := read_stamp(p, forgiving=force))}
        # By the name of what holds each: a table and its node table can be from two checkouts.
        self.tickets: dict[str, Ticket] = {p: stamp.ticket for p, stamp in self._stamps.items()}
        if self.graph is not None:
            self.tickets[self.name] = ticket_of(self.graph)
        elif not (self.is_file or self._is_frame) and (ticket := ticket_of_networkx(source)):
            self.tickets[self.name] = ticket

    def read(self, before: Provenance | None) -> Import:
        if self._import is None and self.is_file:
            how = self._format, self._options, self._edge_key
            self._import = importing.import_file(self._source, *how, before, is_stored=True)
        elif self._import is None and self._is_frame:
            self._import = importing.import_frame(
                self._source, self._options, self._edge_key, before
            )
        elif self._import is None:
            graph = self._source if self.graph is None else self.graph
            self._import = importing.import_graph(graph, self._edge_key, before)
        return self._import

    def onto(
        self, old: Version | None, *, expects_change: bool = True
    ) -> tuple[Version, list[str]]:
        """Return `old` changed to have this content, and the warnings about that change."""
        source = self.read(old.provenance if old else None)
        new = source.onto(old)
        return new, importing.review(source, old, new, expects_change=expects_change)

    def claim(self) -> Claim:
        if self.graph is not None:
            return Claim.of_graph(self.graph, self.force)
        stamps = self._stamps.items()
        is_unedited = self.name in self._stamps and all(
            stamp.content == digest_of_file(path) for path, stamp in stamps
        )
        kind: Any = "file" if self.is_file else "graph"
        return Claim(kind, self.name, self.tickets, is_unedited, self.force)

    def save_notes(self) -> None:
        """After a commit, write down beside each checked-out file what its ticket now knows."""
        for path, stamp in self._stamps.items():
            write_stamp(path, Stamp(stamp.ticket, None))
