"""Versions as commits, and commits as versions."""

from __future__ import annotations

import weakref
from contextlib import suppress
from functools import partial
from math import inf
from typing import Final, NamedTuple

from fgraph.core.matching import Drift
from fgraph.core.messages import FGraphError, InvalidError, WrongTypeError, brief
from fgraph.core.pages import NODE_BITS, State
from fgraph.core.values import packing
from fgraph.rules import NO_RULES, RuleSet
from fgraph.store.commits import Additions, Record, Remarks, Replacement
from fgraph.store.databases import VERSION, Location, opened
from fgraph.store.history import revisions
from fgraph.store.history.ancestry import Commits
from fgraph.store.history.authors import default_author, is_author
from fgraph.store.history.dates import When, microseconds_of
from fgraph.store.history.refs import Refs
from fgraph.store.trees import (
    Batch,
    Objects,
    Presence,
    Presences,
    Reader,
    Snapshots,
    stored_rows,
    view,
)
from fgraph.versions import NO_NOTES, Notes, Provenance, Version

ANONYMOUS: Final = "\n"  # In place of an author, for a commit that is to have none.
_PAGES_OF_A_WALK = 16_384  # With rows of a few fields, these take at most some 400 MB.


class Description(NamedTuple):
    """The message, author and date of a new commit. None leaves a part to its default."""

    message: str | None
    author: str | None = None
    microseconds: int | None = None
    skips_rules: bool = False

    @staticmethod
    def of(
        message: str | None,
        author: str | None = None,
        date: When | None = None,
        skip_rules: bool = False,
    ) -> Description:
        """Check and convert a user's arguments."""
        if not isinstance(author, str | None):
            raise WrongTypeError(f"an author must be a str, not {brief(author)}")
        if author is not None and not is_author(author := author.strip()):
            raise InvalidError(f"an author is one line, as in 'Name <mail>', not {brief(author)}")
        return Description(
            message, author, None if date is None else microseconds_of(date), bool(skip_rules)
        )

    def with_defaults(self, message: str, author: str | None = None) -> Description:
        said = message if self.message is None else self.message
        return self._replace(message=said, author=self.author or author)


class NewCommit(NamedTuple):
    """A commit that is yet to be written."""

    content: Version | State  # A bare state inherits the rest from its first parent.
    description: Description
    drift: Drift
    second_parent: Record | None = None
    additions: Additions | None = None
    rules: RuleSet | None = None  # None keeps those of the first parent.
    replaces: Replacement | None = None
    is_condensed: bool = False

    @property
    def state(self) -> State:
        return self.content.state if isinstance(self.content, Version) else self.content


class History:
    """The parts of one store. Every method but `close` needs a transaction of `database`."""

    def __init__(self, location: Location, create: bool) -> None:
        self.database = opened(location, create)
        self.name = self.database.name
        self.objects = Objects(self.database)
        self.snapshots = Snapshots(self.objects)
        self.commits = Commits(self.database)
        self.refs = Refs(self.database)
        self._presences: weakref.WeakSet[Presence] = weakref.WeakSet()

    def close(self) -> None:
        self.detach_renamings()
        self.database.close()
        self.snapshots.forget()

    # Finding commits

    def head(self, branch: str) -> Record | None:
        digest = self.refs.get("branch", branch)
        return None if digest is None else self.commits[digest]

    def required_head(self, branch: str) -> Record:
        return self.commits[self.refs.require("branch", branch)]

    def resolve(self, revision: revisions.Revision) -> Record:
        return revisions.resolve(self.refs, self.commits, revision, self.name)

    def branch_named_in(self, revision: str) -> str | None:
        """Return the branch that a revision goes back from. For origin/idea that is idea."""
        start = revision.partition("~")[0]
        for name in start, start.rpartition("@")[0]:
            if self.refs.get("branch", name):
                return name
            if name in self.refs.fetched():
                return name.partition("/")[2]
        return None

    # Reading what they hold

    def provenance(self, record: Record | None) -> Provenance | None:
        if record is None or record.remarks.source is None:
            return None
        return self.snapshots.reader().one(_provenance, record.remarks.source)

    def rules(self, record: Record | None) -> RuleSet:
        if record is None or record.remarks.rules is None:
            return NO_RULES
        return self.snapshots.reader().one(decode_rules, record.remarks.rules)

    def version(self, record: Record) -> Version:
        """Load a commit's whole version into memory."""
        tree = record.remarks.notes
        notes = Notes(self.snapshots.load_rows(tree)) if tree else NO_NOTES
        return Version(self.snapshots.load(record.snapshot), self.provenance(record), notes)

    def lazy_version(self, record: Record, reader: Reader, state: State | None = None) -> Version:
        """Return a commit's version, which reads its pages as needed and in any transaction.

        A caller that has a view of its `state` already can give that.
        """
        tree = record.remarks.notes
        notes = Notes(stored_rows(reader, tree)) if tree else NO_NOTES
        return Version(state or view(reader, record.snapshot), self.provenance(record), notes)

    def reader(self, *records: Record, keeping: bool = False) -> Reader:
        """Return a reader of these commits' objects. One that is `keeping` reads nothing twice."""
        explain = partial(self._collected, [record.digest for record in records])
        return (
            self.snapshots.own_reader(inf, explain) if keeping else self.snapshots.reader(explain)
        )

    def walking_reader(self) -> Reader:
        """Return a reader for one transaction, with room for the pages of a walk's next step."""
        return self.snapshots.own_reader(_PAGES_OF_A_WALK)

    def presences(self, record: Record) -> Presences:
        """Return the IDs that a commit has, in a form that outlives the store."""
        reader, snapshot = self.reader(record), record.snapshot
        nodes = Presence(stored_rows(reader, snapshot.nodes, NODE_BITS))
        halves = Presence(stored_rows(reader, snapshot.halves))
        self._presences.update([nodes, halves])
        return Presences(nodes, halves)

    def detach_renamings(self) -> None:
        """Let the renamings that are still held do without the store."""
        for presence in list(self._presences):
            with suppress(FGraphError):  # It will say so itself, if it is ever asked.
                presence.detach()

    def _collected(self, digests: list[bytes]) -> FGraphError | None:
        with self.database.reading():
            gone = next((digest for digest in digests if digest not in self.commits), None)
        if gone is None:
            return None
        # No KeyError, which a mapping would take for an answer.
        cause = f"commit {gone.hex()[:12]} was removed by gc while it was read lazily"
        return InvalidError(f"{self.name}: {cause}")

    # Writing

    def add(self, parent: Record | None, new: NewCommit) -> Record:
        """Write a commit that no ref leads to yet."""
        content, (message, author, microseconds, skips_rules) = new.content, new.description
        if not isinstance(message, str):
            raise WrongTypeError(f"a message must be a str, not {brief(message)}")
        self.database.upgrade()
        remarks = parent.remarks if parent else Remarks()
        with Batch(self.objects) as batch:
            if isinstance(content, Version):
                remarks = self._save_remarks(batch, content, remarks)
            if new.rules is not None:
                data = packing.pack(packing.flatten(new.rules.plain))
                remarks = remarks._replace(
                    rules=batch.add(data, remarks.rules) if new.rules else None
                )
            snapshot = self.snapshots.save(batch, new.state, parent.snapshot if parent else None)
        remarks = remarks._replace(
            drift=new.drift,
            author=None if author == ANONYMOUS else author or default_author(),
            replaces=new.replaces,
            condensed=new.is_condensed or None,
            skipped_rules=skips_rules and remarks.rules is not None,
        )
        parents = [record for record in (parent, new.second_parent) if record]
        record = self.commits.add(parents, message, microseconds, snapshot, new.additions, remarks)
        if record.format_version > VERSION:
            self.database.upgrade(record.format_version)
        return record

    def _save_remarks(self, batch: Batch, version: Version, like: Remarks) -> Remarks:
        _, provenance, notes = version
        source = provenance and batch.add(packing.pack(provenance.flattened()), like.source)
        tree = self.snapshots.save_rows(batch, notes.rows, like.notes) if notes.rows.count else None
        return Remarks(source=source, notes=tree, rules=like.rules)


def decode_rules(data: bytes) -> RuleSet:
    return RuleSet.of(packing.revive(packing.unpack(data)))


def _provenance(data: bytes) -> Provenance:
    return Provenance.revived(packing.unpack(data))
