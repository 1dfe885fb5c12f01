"""What the commits of a merge's sides tell, and their three versions alone do not."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from itertools import chain

from fgraph.core.changes import Drift, changed_edges, delta
from fgraph.core.pages import State
from fgraph.store.commits import Record
from fgraph.store.history import History
from fgraph.store.trees import view


def picked_ends(
    history: History, bases: Sequence[Record], heads: Sequence[Record]
) -> frozenset[frozenset[Hashable]]:
    """The keys at the ends of each edge that a cherry-pick has added since the bases."""
    found = set()
    for record in chain(*(history.commits.since(bases, head) for head in heads)):
        if record.additions and len(record.parents) == 1:
            old, new = _step(history, record)
            added = (edge for edge in changed_edges(old, new) if edge not in old.halves)
            found |= {frozenset(map(new.key, (new.source(e), new.target(e)))) for e in added}
    return frozenset(keys for keys in found if None not in keys)


def reordered_keys(history: History, base: Record, head: Record) -> set[Hashable] | None:
    """Those of the nodes at which an edit since the base changed the order, or None for any."""
    keys: set[Hashable] = set()
    renamed: set[Hashable] = set()
    with history.database.reading():
        for record in history.commits.since([base], head):
            if len(record.parents) != 1:
                continue
            if Drift.RENUMBERED in record.remarks.drift:
                return None
            old, new = _step(history, record)
            sides = delta.between(old, new)
            keys.update(map(new.key, delta.reordered_nodes(*sides)))
            kept = sides[0].nodes.keys() & sides[1].nodes.keys()
            renamed.update(old.key(node) for node in kept if old.key(node) != new.key(node))
    return None if keys & renamed else keys


def _step(history: History, record: Record) -> tuple[State, State]:
    reader, parent = history.reader(record, keeping=True), history.commits[record.parents[0]]
    old, new = (view(reader, each.snapshot, needs_keys=False) for each in (parent, record))
    return old, new
