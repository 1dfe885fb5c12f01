"""The names that a dropped node or field has in each commit, followed through its renames."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Mapping
from functools import cache, cached_property
from typing import TypeAlias

from fgraph.core.matching import match_nodes
from fgraph.core.messages import NotFoundError, brief, with_progress
from fgraph.core.pages import NONE
from fgraph.core.values import same
from fgraph.store.history import History, Step
from fgraph.store.merge import aligned
from fgraph.store.rewrite.selection import Past
from fgraph.store.trees import view
from fgraph.versions import has_field, renamed_fields

Renames: TypeAlias = Mapping[Hashable, Hashable]
Names: TypeAlias = Mapping[bytes, set[Hashable]]
"""For each commit, the names that mean what is dropped. It may lack a thing of that name."""


class Follower:
    """A follower finds the renames between each commit and its parents, at their own cost."""

    def __init__(
        self,
        past: Past,
        renames_in: Callable[[bytes, bytes], Renames],
        has: Callable[[bytes, Hashable], bool],
    ) -> None:
        self._past, self._renames_in, self.has = past, renames_in, has

    def names_of(self, name: Hashable, noun: str) -> Names:
        """Return all that has had a name, but for what has lost it and lives on under another."""
        heads, found = list(self._past.branches.values()), defaultdict[bytes, set[Hashable]](set)
        spared: dict[bytes, set[Hashable]] = defaultdict(set)
        is_current = any(self.has(head, name) for head in heads)
        for digest in *heads, *reversed(self._past.records):
            if name in found[digest] or name in spared[digest] or not self.has(digest, name):
                continue
            own = self._spread(digest, name)
            lives_on = any(self.has(head, each) for head in heads for each in own[head])
            is_other = is_current and lives_on and digest not in heads
            for commit, names in own.items():
                (spared if is_other else found)[commit] |= names
        if not any(found.values()):
            raise NotFoundError(f"no version has the {noun} {brief(name)}")
        return found

    def _spread(self, start: bytes, name: Hashable) -> dict[bytes, set[Hashable]]:
        found: dict[bytes, set[Hashable]] = defaultdict(set, {start: {name}})
        pending = [(start, name)]
        while pending:
            digest, name = pending.pop()
            for other, renames in self._neighbors[digest]:
                is_taken_over = name not in renames and name in renames.values()
                if not is_taken_over and (there := renames.get(name, name)) not in found[other]:
                    found[other].add(there)
                    pending.append((other, there))
        return found

    @cached_property
    def _neighbors(self) -> Mapping[bytes, list[tuple[bytes, Renames]]]:
        found = defaultdict(list)
        for digest, record in with_progress("renames", self._past.records.items()):
            for parent in record.parents:
                renames = self._renames_in(parent, digest)
                found[parent].append((digest, renames))
                found[digest].append((parent, {new: old for old, new in renames.items()}))
        return found


def followers(history: History, past: Past) -> tuple[Follower, Follower]:
    """Return the follower of keys, and that of fields."""
    reader = history.walking_reader()

    def step(parent: bytes, child: bytes) -> Step:
        return Step(history, past.records[child], past.records[parent], shared_reader=reader)

    def renamed_keys(parent: bytes, child: bytes) -> Renames:
        old, new, evidence, _ = aligned(step(parent, child))
        partners = match_nodes(old.state, new.state, evidence.follows_node_ids).later.items()
        keys = ((old.state.key(a), new.state.key(b)) for a, b in partners if b != NONE)
        return {was: now for was, now in keys if None not in (was, now) and not same(was, now)}

    def renamed_columns(parent: bytes, child: bytes) -> Renames:
        old, new, evidence, _ = aligned(step(parent, child))
        return renamed_fields(old, new, evidence.rules)

    def has_key(digest: bytes, key: Hashable) -> bool:
        return view(reader, past.records[digest].snapshot).find(key) != NONE

    @cache
    def has_column(digest: bytes, field: Hashable) -> bool:
        record = past.records[digest]
        since = past.records[record.parents[0]] if record.parents else None
        old, new = Step(history, record, since, shared_reader=reader).versions
        is_head = digest in past.branches.values()
        return has_field(new, field, since=None if is_head else old)

    return Follower(past, renamed_keys, has_key), Follower(past, renamed_columns, has_column)


def united(all_names: Iterable[Names]) -> Names:
    found: dict[bytes, set[Hashable]] = defaultdict(set)
    for names in all_names:
        for digest, own in names.items():
            found[digest] |= own
    return found
