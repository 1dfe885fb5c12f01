"""Copying to one store the commits that only another has."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager

from fgraph.core.changes import delta
from fgraph.core.messages import FileError, FormatError
from fgraph.store.commits import Record
from fgraph.store.databases import DamageError
from fgraph.store.history import History
from fgraph.store.remote.inspection import Inspector, check_aliases, check_fields
from fgraph.store.remote.kinship import check_kinship
from fgraph.store.trees import MALFORMED, Batch, decode_branch


def missing_commits(source: History, target: History, heads: Iterable[Record]) -> list[Record]:
    """Return the heads and their ancestors that the target lacks and may take, parents first."""
    found: dict[bytes, Record] = {}
    pending = [head.digest for head in heads]
    while pending:
        if (digest := pending.pop()) not in found and digest not in target.commits:
            found[digest] = record = source.commits[digest]
            with _refusing(source, record):
                check_fields(record)
            pending += record.parents
    check_kinship(source, target, found.values())
    return sorted(found.values(), key=lambda record: record.rank)


def transfer(source: History, target: History, records: Sequence[Record]) -> None:
    """Copy and check some commits, which come parents first.

    It needs a transaction of the source and a write transaction of the target. So all of it
    takes effect or none, and no ref has moved before every commit is checked.
    """
    if records:
        target.database.upgrade(max(record.format_version for record in records))
    target.objects.forget()  # Only what the store has now may pass the inspection.
    with Batch(target.objects) as batch:
        copier, inspector = _Copier(source, target, batch), Inspector(target, batch)
        for record in records:
            with _refusing(source, record):
                parents = [target.commits[parent] for parent in record.parents]
                copier.copy(record, parents[0] if parents else None)
                inspector.check(record, parents)
                batch.flush()  # The next commit's objects may be deltas of these.
            target.commits.put(source.commits.data(record.digest))
            with _refusing(source, record):
                check_aliases(target.commits, record)


@contextmanager
def _refusing(source: History, record: Record) -> Iterator[None]:
    """Blame the source's commit for whatever is found to be malformed inside."""
    try:
        yield
    except FileError:
        raise
    except MALFORMED as error:
        if isinstance(error, DamageError | delta.WrongBaseError):
            fault = error.fault
        else:
            fault = error.cause if isinstance(error, FormatError) else str(error)
        cause = f"commit {record.short_id} is malformed, so nothing was copied: {fault}"
        raise FormatError(cause, file=source.name) from None


class _Copier:
    """A copier goes down a commit's trees, and stops at each branch that the target has."""

    def __init__(self, source: History, target: History, batch: Batch) -> None:
        self._source, self._target, self._batch = source.objects, target.objects, batch
        self._reader = target.snapshots.reader()
        self._seen: set[bytes] = set()

    def copy(self, record: Record, parent: Record | None) -> None:
        self._seen.clear()
        olds = _roots(parent) if parent else [None] * len(_roots(record))
        for new, old in zip(_roots(record), olds):
            if new is not None:
                like = old[0] if old and old[1] == new[1] else None
                self._copy({new[0]: like}, new[1])

    def _copy(self, likes: dict[bytes, bytes | None], height: int) -> None:
        asked = [x for x, like in likes.items() if x != like and x not in self._seen]
        self._seen.update(asked)
        missing = self._target.missing(asked)
        for original in self._source.as_stored(missing):
            like = likes[original.digest]
            self._batch.add_copy(original, like, may_chain=height > 0)
            if height:
                below, before = decode_branch(original.data), self._reader.children(like)
                self._copy({x: before.get(slot) for slot, x in below.items()}, height - 1)


def _roots(record: Record) -> list[tuple[bytes, int] | None]:
    """Return the hash and the height of each tree that travels, or None for one that is absent."""
    snapshot, remarks = record.snapshot, record.remarks
    held = snapshot.nodes, snapshot.halves, remarks.notes
    return [
        *(tree and (tree.root, tree.height) for tree in held),
        *(
            (digest, 0) if digest else None
            for digest in (snapshot.meta, remarks.source, remarks.rules)
        ),
    ]
