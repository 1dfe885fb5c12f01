"""A store as the command uses it: versions come from files and go to files."""

from __future__ import annotations

import os
from typing import TYPE_CHECKING

from fgraph.codecs.kit import Format
from fgraph.codecs.streams import File, Settings
from fgraph.core.changes import Diff, Resolver
from fgraph.core.graphs import Graph, graph_of, ticket_of
from fgraph.store import imports
from fgraph.store.captions import Caption
from fgraph.store.commits import Commit
from fgraph.store.incoming import Incoming
from fgraph.store.store import Store
from fgraph.versions import Stamp, digest_of_file, export, write_stamp

if TYPE_CHECKING:
    from fgraph.drawing import Drawing, Looks


class Workspace(Store):
    # Whoever uses the command on a store of format 1 has most likely filled it that way too.
    _may_guess = True

    def commit_file(self, file: Incoming, caption: Caption, branch: str) -> Commit:
        return imports.commit(self._writer, file, caption, branch).public()

    def merge_file(
        self, file: Incoming, caption: Caption, branch: str, resolve: Resolver | None
    ) -> Commit:
        return imports.commit_and_merge(self._writer, file, caption, branch, resolve)

    def record_merge(self, file: Incoming, revision: str, into: str, caption: Caption) -> Commit:
        return imports.record_merge(self._writer, file, revision, into, caption)

    def status(self, file: Incoming, branch: str) -> tuple[Graph[object, object], Diff]:
        head, diff = imports.status(self._writer, file, branch)
        return graph_of(head.state), diff

    def drawing(self, revision: str | None, limit: int, looks: Looks) -> Drawing:
        from fgraph.store.portraits import portrait

        return portrait(self._history, revision, limit, looks, self._may_guess)

    def write(
        self, revision: str, target: File, format: Format, settings: Settings, nodes: File | None
    ) -> None:
        """Write a version, and beside a regular file a note of where it came from."""
        with self._database.transaction():
            record = self._history.refs.resolve(revision)
            version = self._history.version(record)
            ticket = ticket_of(self._writer.ticketed(record))
        export(version, target, format, settings, nodes)
        for path in target, nodes:
            if isinstance(path, str) and os.path.isfile(path):
                write_stamp(path, Stamp(ticket, digest_of_file(path)))
