"""The versioned store."""

from __future__ import annotations

import os
from collections.abc import Callable, Hashable
from contextlib import suppress
from itertools import islice
from typing import Any, ClassVar, Self, Unpack

from fgraph.codecs.streams import ReadOptions
from fgraph.core.changes import Diff, EdgeKey, Resolver, check_resolver, delta, key_fields, sides_of
from fgraph.core.graphs import AnyGraph, Graph, as_graph, graph_of
from fgraph.core.messages import InvalidError
from fgraph.store import imports
from fgraph.store.commits import Commit, Record
from fgraph.store.database import damaged
from fgraph.store.history import History
from fgraph.store.incoming import Incoming
from fgraph.store.meeting import Hints, MergeResult, difference
from fgraph.store.refs import Kind, Revision
from fgraph.store.writer import Writer


class Store:
    """Every version of a graph in one SQLite file, which many processes can use at once.

    A revision is a branch, a tag, a `Commit`, or four or more digits of a commit's ID. `~n`
    after it goes n first parents back.

    >>> with Store("history.fgdb") as store:
    ...     first = store.commit(Graph.from_edges(["ab"]), "Start")
    ...     second = store.update(lambda g: g.keyed().add_edge("b", "c"), "Add c")
    ...     print(store.diff("main~1", "main"))
    + node 'c'
    + edge 'b' -- 'c'
    """

    _may_guess: ClassVar[bool] = False

    def __init__(self, path: str | os.PathLike[str], *, create: bool = True) -> None:
        """Open a store. A file that is missing is created, or with `create=False` is an error."""
        self._history = history = History(path, create)
        self._database, self._commits, self._refs = history.database, history.commits, history.refs
        self._writer = Writer(history)

    def close(self) -> None:
        """Close the file. Graphs that were checked out stay valid."""
        self._database.close()
        self._history.snapshots.forget()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"<Store {self._database.name!r}>"

    def commit(
        self, graph: AnyGraph, message: str, *, branch: str = "main", force: bool = False
    ) -> Commit:
        """Make a graph the branch's head, durably, at the cost of the pages that are new.

        Raises `StaleHeadError` if the branch has moved since the checkout that the graph comes
        from, unless `force` is set. A branch that does not exist starts a history of its own.
        """
        return self._writer.commit(as_graph(graph), message, branch, force).public()

    def update(
        self, edit: Callable[[Graph[Any, Any]], AnyGraph], message: str, *, branch: str = "main"
    ) -> Commit:
        """Commit `edit(head)`, calling it again if somebody else commits meanwhile.

        A branch that does not exist starts from the empty graph.
        """
        return self._writer.update(edit, message, branch).public()

    def snapshot(
        self,
        source: Any,
        message: str,
        *,
        branch: str = "main",
        edge_key: EdgeKey = None,
        force: bool = False,
        format: str | None = None,
        **options: Unpack[ReadOptions],
    ) -> Commit:
        """Import a graph, a networkx graph, a data frame or a file as the branch's head.

        Linear time. From here on the branch is compared and merged by content. `edge_key` names
        the fields that tell parallel edges apart. It is remembered, and so are the `options` of a
        table or frame.
        """
        incoming = Incoming(source, edge_key, format, options, force=force)
        return imports.commit(self._writer, incoming, message, branch).public()

    def checkout(self, revision: Revision = "main") -> Graph[Any, Any]:
        """A version as a plain graph, which outlives the store and shares pages with the others."""
        with self._database.transaction():
            record = self._refs.resolve(revision)
            if isinstance(revision, str) and self._refs.get("branch", revision):
                self._writer.sightings.note(revision, record)
            return self._writer.ticketed(record)

    def log(
        self, revision: Revision = "main", *, limit: int | None = None, key: Hashable = None
    ) -> list[Commit]:
        """A commit and its ancestors, newest first.

        With a `key`, only those that changed that node or its edges from their first parent.
        """
        if limit is not None and limit < 0:
            raise InvalidError(f"the limit cannot be negative, and is {limit}")
        with self._database.transaction():
            records = self._commits.ancestry([self._refs.resolve(revision).digest])
            if key is not None:
                records = (record for record in records if self._touches(record, key))
            return [record.public() for record in islice(records, limit)]

    def diff(self, old: Revision, new: Revision, *, edge_key: EdgeKey = None) -> Diff:
        """What turns one version into another, in the IDs of the first.

        Along one branch this reads only the pages that differ.
        """
        with self._database.transaction():
            a, b = self._refs.resolve(old), self._refs.resolve(new)
            return difference(self._history, a, b, self._hints(edge_key))

    def merge(
        self,
        revision: Revision,
        *,
        into: str = "main",
        resolve: Resolver | None = None,
        message: str | None = None,
        edge_key: EdgeKey = None,
    ) -> MergeResult:
        """Bring a revision's changes into a branch, which keeps its IDs.

        Conflicts raise `MergeConflictError`, unless `resolve` settles them: "ours", "theirs",
        or a function from a `Conflict` to one of those words or to the value to take.
        With an `edge_key`, this merge goes by content and by those fields.
        """
        check_resolver(resolve)
        return self._writer.merge(revision, into, resolve, message, self._hints(edge_key))

    def revert(
        self,
        revision: Revision,
        *,
        branch: str = "main",
        resolve: Resolver | None = None,
        message: str | None = None,
        edge_key: EdgeKey = None,
    ) -> Commit:
        """Undo what one commit changed from its first parent, and keep all that came after.

        Conflicts are as for `merge`. "Theirs" is how things were before that commit.
        """
        check_resolver(resolve)
        hints = self._hints(edge_key)
        return self._writer.revert(revision, branch, resolve, message, hints).public()

    def branch(self, name: str, *, at: Revision = "main") -> None:
        """Start a branch."""
        self._create("branch", name, at)

    def tag(self, name: str, *, at: Revision = "main") -> None:
        """Give a commit a name that does not move."""
        self._create("tag", name, at)

    def branches(self) -> dict[str, Commit]:
        """Each branch's head, by name."""
        return self._named("branch")

    def tags(self) -> dict[str, Commit]:
        """Each tag's commit, by name."""
        return self._named("tag")

    def delete_branch(self, name: str) -> None:
        """Remove the name. Its commits stay until `gc`."""
        with self._database.transaction(write=True):
            self._refs.delete("branch", name)
        self._writer.sightings.forget(name)

    def delete_tag(self, name: str) -> None:
        """Remove the name. Its commits stay until `gc`."""
        with self._database.transaction(write=True):
            self._refs.delete("tag", name)

    def verify(self) -> None:
        """Read the whole file, and raise `FormatError` if anything is damaged or missing."""
        with self._database.transaction():
            if (report := self._database.value("PRAGMA integrity_check(1)")) != "ok":
                raise damaged(" ".join(report.split()))
            self._history.objects.verify()
            for digest in self._history.needed([*self._refs.heads(), *self._commits.digests()]):
                if digest not in self._history.objects:
                    raise damaged(f"object {digest.hex()} is missing")

    def backup(self, path: str | os.PathLike[str]) -> None:
        """Copy the store, whole and consistent, while others go on committing.

        An existing file is replaced only if it is an earlier backup, so that nothing is lost.
        """
        is_new = not os.path.lexists(path)
        try:
            with Store(path) as copy, self._database.transaction():
                if os.path.samefile(self._database.path, path):
                    raise InvalidError(f"{copy._database.name}: a store cannot be its own backup")
                heads = (*copy.branches().values(), *copy.tags().values())
                if not all(self._commits.starting_with(head.id) for head in heads):
                    raise InvalidError(
                        f"{copy._database.name} has commits that {self._database.name} lacks; "
                        "remove it first, or back up under another name"
                    )
                self._database.copy_to(copy._database)
        except BaseException:
            if is_new:
                with suppress(OSError):
                    os.unlink(path)
            raise

    def gc(self) -> int:
        """Remove what no branch or tag leads to, and return how many commits that was."""
        with self._database.transaction(write=True):
            live = {record.digest for record in self._commits.ancestry(self._refs.heads())}
            self._history.objects.keep_only(self._history.needed(live))
            removed = self._commits.keep_only(live)
        if removed:
            self._database.compact()
        return removed

    def _hints(self, edge_key: EdgeKey) -> Hints:
        return Hints(key_fields(edge_key), self._may_guess)

    def _create(self, kind: Kind, name: str, at: Revision) -> None:
        with self._database.transaction(write=True):
            self._refs.create(kind, name, self._refs.resolve(at).digest)
        self._writer.sightings.forget(name)

    def _named(self, kind: Kind) -> dict[str, Commit]:
        with self._database.transaction():
            return {name: self._commits[at].public() for name, at in self._refs.all(kind).items()}

    def _touches(self, record: Record, key: Hashable) -> bool:
        snapshots = self._history.snapshots
        if not record.parents:
            return graph_of(snapshots.load(record.snapshot)).has_key(key)
        parent = self._commits[record.parents[0]]
        by_id = delta.between(snapshots.view(parent.snapshot), snapshots.view(record.snapshot))
        if not delta.touches(by_id, key):
            return False
        diff = difference(self._history, parent, record, self._hints(None))
        return delta.touches(sides_of(diff), key)
