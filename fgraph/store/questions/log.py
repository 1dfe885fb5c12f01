"""Choosing commits by what they touched."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterator
from dataclasses import replace

from fgraph.core.changes import delta, sides_of
from fgraph.core.matching import partner_of
from fgraph.core.pages import NONE
from fgraph.store.commits import Record
from fgraph.store.history import Hints, History, Step, walk
from fgraph.store.questions.parents import aligned, is_untouched


def commits_touching(
    history: History, head: Record, key: Hashable, hints: Hints, *, follow: bool
) -> Iterator[Record]:
    """Yield the commits that touched a key. With `follow`, earlier keys of its node count too."""
    keys: dict[bytes, set[Hashable]] = defaultdict(set, {head.digest: {key}})
    for step in walk(history, history.commits.ancestry([head.digest]), hints):
        record = step.commit
        own = keys.pop(record.digest) if follow else {key}
        if any(touches(step, each) for each in own):
            yield record
        for digest in record.parents if follow else ():
            back = replace(step, parent=history.commits[digest])
            keys[digest].update(_earlier_key(back, each) for each in own)


def _earlier_key(step: Step, key: Hashable) -> Hashable:
    """Return the key that a node had in the parent. One that is in neither keeps its key."""
    new = step.with_keys(step.commit)
    if (node := new.find(key)) == NONE or step.with_keys(step.parent).find(key) == node:
        return key
    old, _, evidence, _ = aligned(step)
    twin = partner_of(node, new, old.state, evidence.follows_node_ids)
    earlier = None if twin == NONE else old.state.key(twin)
    return key if earlier is None else earlier


def touches(step: Step, key: Hashable) -> bool:
    """Tell whether a commit changed the node with this key, or one of its edges."""
    if step.parent is None:
        return step.with_keys(step.commit).find(key) != NONE
    if step.has_key_indexes:
        was, now = step.old.find(key), step.new.find(key)
        if was == now and (now == NONE or is_untouched(step, now)):
            return False
    return delta.touches(sides_of(step.diff()), key)
