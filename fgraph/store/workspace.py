"""A store as the command uses it: versions come from files and go to files."""

from __future__ import annotations

from typing import TYPE_CHECKING

from fgraph.codecs.kit import Format
from fgraph.codecs.streams import File, Settings
from fgraph.core.changes import Diff, Resolver
from fgraph.core.graphs import Graph, graph_of
from fgraph.store.checkouts import Checkout
from fgraph.store.commits import Commit
from fgraph.store.history import Description
from fgraph.store.store import Store
from fgraph.store.write import Incoming, imports

if TYPE_CHECKING:
    from fgraph.drawing import Drawing, Looks


class Workspace(Store):
    """A store with the operations on files that only the command has."""

    # Whoever uses the command on a store has most likely filled it that way too.
    _may_guess = True

    def commit_file(self, file: Incoming, description: Description, branch: str) -> Commit:
        return imports.commit(self._gate, file, description, branch).public()

    def merge_file(
        self, file: Incoming, description: Description, branch: str, resolve: Resolver | None
    ) -> Commit:
        return imports.commit_and_merge(self._gate, file, description, branch, resolve)

    def record_merge(
        self, file: Incoming, revision: str, into: str, description: Description
    ) -> Commit:
        return imports.record_merge(self._gate, file, revision, into, description).public()

    def status(self, file: Incoming, branch: str) -> tuple[Graph[object, object], Diff]:
        head, diff = imports.status(self._gate, file, branch)
        return graph_of(head.state), diff

    def drawing(self, revision: str | None, limit: int, looks: Looks) -> Drawing:
        from fgraph.store.history_page import history_page

        return history_page(self._history, revision, limit, looks, self._hints(None))

    def write(
        self, revision: str, target: File, format: Format, settings: Settings, nodes: File | None
    ) -> None:
        Checkout(self._history, target, nodes, format, settings).write(revision)
