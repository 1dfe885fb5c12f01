"""A graph or a file on its way into a store, and what it knows of where it came from."""

from __future__ import annotations

import os
from collections.abc import Mapping
from typing import Any

from fgraph.codecs.streams import name_of
from fgraph.core.graphs import Convertible, Graph, KeyedGraph, as_graph
from fgraph.core.listing import is_data_frame
from fgraph.core.matching import EdgeKey
from fgraph.core.messages import InvalidError, Option, WrongTypeError, brief
from fgraph.interop.networkx import ticket_of_networkx
from fgraph.rules import NO_RULES, Places, RuleSet
from fgraph.store.write.claims import GRAPH, Claim
from fgraph.versions import (
    FileNote,
    Import,
    Provenance,
    Version,
    checked_renames,
    digest_of_file,
    doubts_about,
    import_file,
    importing,
    read_note,
    review,
    write_note,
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
        chose_branch: bool = True,
        renames: Mapping[Any, Any] | None = None,
    ) -> None:
        self._renames = checked_renames(renames)
        self._source, self._edge_key, self._format = source, edge_key, format
        self._options = options or {}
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
        self._notes: dict[str, tuple[FileNote, str]] = {}  # Each with the file's hash.
        if self.graph is not None:
            self.claim = Claim.of_graph(self.graph, force)
        elif self.is_file:
            self.claim = self._claim_of_files(force, chose_branch)
        elif not self._is_frame and (known := ticket_of_networkx(source)):
            self.claim = Claim("graph", GRAPH, {GRAPH: known[0]}, force, descent=known[1])
        else:
            self.claim = Claim("graph", GRAPH, {}, force)

    def _claim_of_files(self, force: bool, chose_branch: bool) -> Claim:
        files = (file for file in (self._source, self._options.get("nodes")) if file is not None)
        for path in filter(os.path.isfile, map(name_of, files)):
            note = read_note(path, forgiving=force)
            if note and note.is_void and not force:
                raise InvalidError(
                    f"a checkout to {path} did not finish, so it may be of either version; "
                    f"check it out again, or use {Option('force', True)}"
                )
            if note:  # Before the file is read, so that a later edit never passes for committed.
                self._notes[path] = note, digest_of_file(path)
        own = self._notes.get(self.name)
        return Claim(
            "file",
            self.name,
            {path: note.ticket for path, (note, _) in self._notes.items()},
            force,
            is_unedited=bool(own) and all(x.checked_out == now for x, now in self._notes.values()),
            branch=own[0].branch if own else None,
            chose_branch=chose_branch,
            displaced=own[0].displaced if own else None,
        )

    def read(self, before: Provenance | None, rules: RuleSet = NO_RULES) -> Import:
        if self._import is None and self.is_file:
            how = self._format, self._options, self._edge_key
            self._import = import_file(self._source, *how, before, is_stored=True, rules=rules)
        elif self._import is None and self._is_frame:
            self._import = importing.import_frame(
                self._source, self._options, self._edge_key, before
            )
        elif self._import is None:
            graph = self._source if self.graph is None else self.graph
            self._import = importing.import_graph(graph, self._edge_key, before)
        return self._import

    def onto(
        self, old: Version | None, rules: RuleSet, *, expects_change: bool = True
    ) -> tuple[Version, list[str], Places]:
        """Return `old` changed to have this content, the warnings about that, and its lines."""
        source = self.read(old.provenance if old else None, rules)._replace(renames=self._renames)
        new, places = source.placed_onto(old)
        warnings = review(source, old, new, expects_change=expects_change)
        has_same_columns = source.provenance.is_table and old and old.provenance == new.provenance
        if rules.fields and not has_same_columns:
            warnings += doubts_about(rules, new)
        return new, warnings, places

    def save_notes(self, branch: str) -> None:
        """After a commit, write down beside each checked-out file what its ticket now knows."""
        for path, (note, digest) in self._notes.items():
            write_note(path, FileNote(note.ticket, None, digest, branch))
