"""A store as the command uses it: versions come from files and go to files."""

from __future__ import annotations

import warnings
from typing import TYPE_CHECKING, Any

from fgraph.codecs.kit import Format
from fgraph.codecs.streams import File, Settings
from fgraph.core.changes import Diff, Resolver, in_keys
from fgraph.core.graphs import Graph, graph_of
from fgraph.store.checkouts import Checkout
from fgraph.store.commits import Commit
from fgraph.store.databases import Location
from fgraph.store.history import (
    Description,
    Revision,
    ends_of_diff,
    names_of_ends,
    resolve_range,
    walk,
)
from fgraph.store.report import Report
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

    def commit_named(self, revision: str) -> Commit:
        with self._database.transaction():
            return self._history.resolve(revision).public()

    def ends_of_diff(self, old: str, new: str | None) -> list[tuple[str, Commit]]:
        """Return the two commits that a diff compares, each with the name that it was given."""
        with self._database.transaction(), warnings.catch_warnings(action="ignore"):
            span = resolve_range(self._history, old)  # The diff has warned already.
            ends = ends_of_diff(self._history, old, new)
        start, end = names_of_ends(old) if span.start else (old, new or "main")
        names = "the merge base" if span.is_symmetric else start, end
        return [(name, record.public()) for name, record in zip(names, ends)]

    def format_of(self, revision: Revision) -> str | None:
        """Return the format of the file that a version goes back to, if there is one."""
        with self._database.transaction(), warnings.catch_warnings(action="ignore"):
            provenance = self._history.provenance(self._history.resolve(revision))
        return provenance and provenance.format

    def diff_from_parent(self, commit: Commit) -> Diff:
        with self._database.transaction():
            (step,) = walk(self._history, [self._history.resolve(commit)], self._hints(None))
            return in_keys(step.diff())

    def query(self, query: str, at: str) -> Any:
        """Return the result of a query as an Arrow table, which needs no library of frames."""
        return self._query(query, at, None)

    def rewrite_with_report(self, path: str, **arguments: Any) -> Report:
        from fgraph.store.rewrite import Choices, rewrite

        choices = Choices.of(**arguments)._replace(reads_numbers=True)
        return rewrite(self._history, Location.of(path), choices)

    def drawing(self, revision: str | None, limit: int, looks: Looks) -> Drawing:
        from fgraph.store.history_page import history_page

        return history_page(self._history, revision, limit, looks, self._hints(None))

    def write(
        self, revision: str, target: File, format: Format, settings: Settings, nodes: File | None
    ) -> None:
        Checkout(self._history, target, nodes, format, settings).write(revision)
