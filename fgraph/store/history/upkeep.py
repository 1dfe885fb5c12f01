"""Verifying a store, and collecting its garbage."""

from __future__ import annotations

from collections.abc import Iterable

from fgraph.store.commits import Record
from fgraph.store.databases import DamageError
from fgraph.store.history.history import History
from fgraph.store.trees import Cache, Reader, Tree, trees


def verify(history: History) -> None:
    """Read the whole store, and raise `DamageError` if anything is wrong or missing."""
    with history.database.transaction():
        history.commits.forget()
        history.database.check()
        history.refs.check()
        history.objects.verify()
        records = history.commits.ancestry([*history.commits.digests(), *history.refs.heads()])
        if missing := history.objects.missing(_objects_of(history, records)):
            raise DamageError(f"object {min(missing).hex()} is missing")


def collect(history: History) -> int:
    """Remove what no ref leads to, compress the rest, and return how many commits went."""
    history.detach_renamings()
    with history.database.transaction(write=True):
        history.database.check("refs")  # A ref that is hidden by damage still keeps its commits.
        history.refs.check()
        live = list(history.commits.ancestry(history.refs.heads()))
        has_shrunk = history.objects.keep_only(_objects_of(history, live))
        removed = history.commits.keep_only({record.digest for record in live})
    if removed:
        history.snapshots.forget()
    if removed or has_shrunk:
        history.database.compact()
    return removed


def _objects_of(history: History, records: Iterable[Record]) -> set[bytes]:
    """Return the hash of every object that these commits need."""
    leaves: set[bytes] = set()
    roots: list[Tree] = []
    for record in records:
        snapshot, remarks = record.snapshot, record.remarks
        leaves.update(digest for digest in (snapshot.meta, remarks.source, remarks.rules) if digest)
        held = snapshot.nodes, snapshot.halves, snapshot.keys, remarks.notes
        roots += [tree for tree in held if tree]
    return leaves | trees.objects_of(Reader(history.objects, Cache()), roots)
