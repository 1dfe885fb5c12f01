"""Versions as commits, and commits as versions."""

from __future__ import annotations

import weakref
from collections.abc import Iterable
from contextlib import suppress
from functools import partial, reduce
from operator import or_
from typing import NamedTuple

from fgraph.core.changes import Drift
from fgraph.core.messages import FGraphError, InvalidError, WrongTypeError, brief
from fgraph.core.pages import NODE_BITS, State
from fgraph.core.values import packing
from fgraph.store.captions import Caption, default_author
from fgraph.store.commits import Additions, Commits, Record, Remarks
from fgraph.store.databases import Location, damaged, opened
from fgraph.store.presence import Presence, Presences
from fgraph.store.refs import Refs
from fgraph.store.trees import Batch, Cache, Objects, Reader, Snapshots, stored_rows, trees, view
from fgraph.versions import NO_NOTES, Notes, Provenance, Version


class Entry(NamedTuple):
    """A commit that is yet to be written."""

    content: Version | State  # A bare state inherits the rest from its first parent.
    caption: Caption
    drift: Drift
    merged: Record | None = None
    additions: Additions | None = None


class History:
    """The parts of one store. Every method needs a transaction of `database`."""

    def __init__(self, location: Location, create: bool) -> None:
        self.database = opened(location, create)
        self.objects = Objects(self.database)
        self.snapshots = Snapshots(self.objects)
        self.commits = Commits(self.database)
        self.refs = Refs(self.database, self.commits)
        self._presences: weakref.WeakSet[Presence] = weakref.WeakSet()

    def close(self) -> None:
        """This one needs no transaction."""
        self.detach()
        self.database.close()
        self.snapshots.forget()

    def head(self, branch: str) -> Record | None:
        digest = self.refs.get("branch", branch)
        return None if digest is None else self.commits[digest]

    # Reading

    def provenance(self, record: Record | None) -> Provenance | None:
        if record is None or record.remarks.source is None:
            return None
        return self.snapshots.reader().one(_provenance, record.remarks.source)

    def version(self, record: Record) -> Version:
        """In memory."""
        tree = record.remarks.notes
        notes = Notes(self.snapshots.load_rows(tree)) if tree else NO_NOTES
        return Version(self.snapshots.load(record.snapshot), self.provenance(record), notes)

    def stored_version(self, record: Record, reader: Reader) -> Version:
        """Read as it is needed, and so needing no transaction later."""
        tree = record.remarks.notes
        notes = Notes(stored_rows(reader, tree)) if tree else NO_NOTES
        return Version(view(reader, record.snapshot), self.provenance(record), notes)

    def reader(self, *records: Record, keeping: bool = False) -> Reader:
        """For the objects of these commits."""
        explain = partial(self._collected, [record.digest for record in records])
        return (self.snapshots.keeping_reader if keeping else self.snapshots.reader)(explain)

    def presences(self, record: Record) -> Presences:
        reader, (nodes, halves, *_) = self.reader(record), record.snapshot
        rows = stored_rows(reader, nodes, NODE_BITS), stored_rows(reader, halves)
        found = Presences(*map(Presence, rows))
        self._presences.update(found)
        return found

    def detach(self) -> None:
        """Let the renamings that are still held do without the store."""
        for presence in list(self._presences):
            with suppress(FGraphError):  # It will say so itself, if it is ever asked.
                presence.detach()

    def drift(self, bases: Iterable[Record], head: Record) -> Drift:
        """That of all the commits from the bases to the head."""
        path = self.commits.since(bases, head)
        return reduce(or_, (record.remarks.drift for record in path), Drift.NONE)

    def _collected(self, digests: list[bytes]) -> FGraphError | None:
        with self.database.reading():
            gone = next((digest for digest in digests if digest not in self.commits), None)
        # No KeyError, which a mapping would take for an answer.
        cause = (
            f"commit {gone.hex()[:12]} was removed by gc while it was read lazily" if gone else ""
        )
        return InvalidError(f"{self.database.name}: {cause}") if gone else None

    # Writing

    def add(self, parent: Record | None, entry: Entry) -> Record:
        """Write a commit that no branch leads to yet."""
        content, (message, author, microseconds), drift, merged, additions = entry
        if not isinstance(message, str):
            raise WrongTypeError(f"a message must be a str, not {brief(message)}")
        self.database.upgrade()
        remarks = parent.remarks if parent else Remarks()
        with self.objects.adding() as batch:
            if isinstance(content, Version):
                remarks = self._remarks(batch, content, remarks)
                content = content.state
            snapshot = self.snapshots.save(batch, content, parent.snapshot if parent else None)
        remarks = remarks._replace(
            drift=drift & ~Drift.UNRECORDED, author=author or default_author()
        )
        parents = [record for record in (parent, merged) if record]
        return self.commits.add(parents, message, microseconds, snapshot, additions, remarks)

    def append(self, branch: str, head: Record | None, entry: Entry) -> Record:
        """Commit on top of `head`, or raise `HeadMovedError` if the branch is not there."""
        old = head.digest if head else None
        self.refs.expect(branch, old)
        record = self.add(head, entry)
        self.refs.move(branch, old, record.digest)
        return record

    def _remarks(self, batch: Batch, version: Version, like: Remarks) -> Remarks:
        _, provenance, notes = version
        source = provenance and batch.add(packing.pack(provenance.flattened()), like.source)
        tree = self.snapshots.save_rows(batch, notes.rows, like.notes) if notes.rows.count else None
        return Remarks(source=source, notes=tree)

    # Upkeep

    def verify(self) -> None:
        self.database.check()
        self.objects.verify()
        needed = self._needed([*self.refs.heads(), *self.commits.digests()])
        if missing := self.objects.missing(needed):
            raise damaged(f"object {min(missing).hex()} is missing")

    def collect(self) -> tuple[int, bool]:
        """How many commits were removed, and whether any object was removed or deflated."""
        live = {record.digest for record in self.commits.ancestry(self.refs.heads())}
        has_shrunk = self.objects.keep_only(self._needed(live))
        return self.commits.keep_only(live), has_shrunk

    def _needed(self, heads: Iterable[bytes]) -> set[bytes]:
        """The hash of every object of these commits and their ancestors."""
        needed: set[bytes] = set()
        reader = Reader(self.objects, Cache())
        for record in self.commits.ancestry(heads):
            snapshot, remarks = record.snapshot, record.remarks
            needed.update(filter(None, (snapshot.meta, remarks.source)))
            for tree in filter(
                None, (snapshot.nodes, snapshot.halves, snapshot.keys, remarks.notes)
            ):
                trees.mark(reader, tree, needed)
        return needed


def _provenance(data: bytes) -> Provenance:
    return Provenance.revived(packing.unpack(data))
