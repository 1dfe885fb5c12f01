"""Versions as commits, and commits as versions."""

from __future__ import annotations

import os
from collections.abc import Iterable
from functools import reduce
from operator import or_
from typing import NamedTuple

from fgraph.core.changes import Drift
from fgraph.core.messages import WrongTypeError, brief
from fgraph.core.pages import State
from fgraph.core.values import packing
from fgraph.store.commits import Additions, Commits, Record, Remarks
from fgraph.store.database import Database
from fgraph.store.objects import Objects
from fgraph.store.refs import Refs
from fgraph.store.snapshots import Snapshots
from fgraph.versions import NO_NOTES, Notes, Provenance, Version


class Entry(NamedTuple):
    """A commit that is yet to be written."""

    content: Version | State  # A bare state inherits the rest from its first parent.
    message: str
    drift: Drift
    merged: Record | None = None
    additions: Additions | None = None


class History:
    """The parts of one store. Every method needs a transaction of `database`."""

    def __init__(self, path: str | os.PathLike[str], create: bool) -> None:
        self.database = Database(path, create)
        self.objects = Objects(self.database)
        self.snapshots = Snapshots(self.objects)
        self.commits = Commits(self.database)
        self.refs = Refs(self.database, self.commits)

    def head(self, branch: str) -> Record | None:
        digest = self.refs.get("branch", branch)
        return None if digest is None else self.commits[digest]

    def provenance(self, record: Record | None) -> Provenance | None:
        if record is None or record.remarks.source is None:
            return None
        return Provenance.revived(packing.unpack(self.objects[record.remarks.source]))

    def version(self, record: Record) -> Version:
        notes = NO_NOTES
        if record.remarks.notes:
            values = self.snapshots.load_values(record.remarks.notes).items()
            nodes = {number >> 1: note for number, note in values if number & 1}
            notes = Notes(nodes, {number: note for number, note in values if not number & 1})
        return Version(self.snapshots.load(record.snapshot), self.provenance(record), notes)

    def drift(self, bases: Iterable[Record], head: Record) -> Drift:
        """That of all the commits from the bases to the head."""
        path = self.commits.since(bases, head)
        return reduce(or_, (record.remarks.drift for record in path), Drift.NONE)

    def add(self, parent: Record | None, entry: Entry) -> Record:
        """Write a commit that no branch leads to yet."""
        content, message, drift, merged, additions = entry
        if not isinstance(message, str):
            raise WrongTypeError(f"a message must be a str, not {brief(message)}")
        remarks = parent.remarks if parent else Remarks()
        if isinstance(content, Version):
            remarks = self._remarks(content, remarks)
            content = content.state
        snapshot = self.snapshots.save(content, parent.snapshot if parent else None)
        remarks = remarks._replace(drift=drift & ~Drift.UNRECORDED)
        parents = [record for record in (parent, merged) if record]
        return self.commits.add(parents, message, snapshot, additions, remarks)

    def append(self, branch: str, head: Record | None, entry: Entry) -> Record:
        """Commit on top of `head`, or raise `HeadMovedError` if the branch is not there."""
        old = head.digest if head else None
        self.refs.expect(branch, old)
        record = self.add(head, entry)
        self.refs.move(branch, old, record.digest)
        return record

    def needed(self, heads: Iterable[bytes]) -> set[bytes]:
        """The hash of every object of these commits and their ancestors."""
        needed: set[bytes] = set()
        for record in self.commits.ancestry(heads):
            (nodes, halves, meta, *_), (_, source, notes) = record.snapshot, record.remarks
            needed.update(filter(None, (meta, source)))
            for tree in filter(None, (nodes, halves, notes)):
                self.snapshots.mark(tree, needed)
        return needed

    def _remarks(self, version: Version, like: Remarks) -> Remarks:
        _, provenance, (nodes, edges) = version
        source = provenance and self.objects.add(packing.pack(provenance.flattened()), like.source)
        values = {**edges, **{2 * node + 1: note for node, note in nodes.items()}}
        notes = self.snapshots.save_values(values, like.notes) if values else None
        return Remarks(source=source, notes=notes)
