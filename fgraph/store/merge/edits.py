"""What the edits on a merge's sides tell, and their three versions alone do not."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from functools import cache, partial

from fgraph.core.changes import delta
from fgraph.core.matching import Drift
from fgraph.core.pages import changed_edges
from fgraph.store.commits import Record
from fgraph.store.history import History, walk
from fgraph.store.merge.bases import Fork, with_lower_bases


def picked_ends(history: History, fork: Fork) -> frozenset[frozenset[Hashable]]:
    """Return the keys at the ends of each edge that a cherry-pick has added since the bases."""
    since = (x for head in fork.heads for x in history.commits.since(fork.bases, head))
    picks = (record for record in since if record.is_cherry_pick)
    found = set()
    for step in walk(history, picks):
        old, new = step.old, step.new
        added = (edge for edge in changed_edges(old, new) if edge not in old.halves)
        found |= {frozenset(map(new.key, (new.source(e), new.target(e)))) for e in added}
    return frozenset(keys for keys in found if None not in keys)


def reorderings(history: History, fork: Fork) -> Callable[[set[Hashable]], tuple[bool, bool]]:
    """Return a function that tells whether each side changed the order at any of some keys.

    A side disputes an order only if one of its edits changed that. Few merges need to ask.
    """
    oldest = min(with_lower_bases(history.commits, fork.bases), key=lambda record: record.rank)
    reordered_by = cache(partial(_reordered_keys, history, oldest))

    def meant_order(keys: set[Hashable]) -> tuple[bool, bool]:
        ours, theirs = (x is None or bool(x & keys) for x in map(reordered_by, fork.heads))
        return ours, theirs

    return meant_order


def _reordered_keys(history: History, base: Record, head: Record) -> set[Hashable] | None:
    """Return the keys at which an edit since the base changed the order, or None for any."""
    keys: set[Hashable] = set()
    renamed: set[Hashable] = set()
    with history.database.reading():
        edits = (x for x in history.commits.since([base], head) if len(x.parents) == 1)
        for step in walk(history, edits):
            if Drift.RENUMBERED in step.commit.remarks.drift:
                return None
            old, new = step.old, step.new
            before, after = delta.between(old, new)
            keys.update(map(new.key, delta.reordered_nodes(before, after)))
            kept = before.nodes.keys() & after.nodes.keys()
            renamed.update(old.key(node) for node in kept if old.key(node) != new.key(node))
    return None if keys & renamed else keys
