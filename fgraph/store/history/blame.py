"""Following one node and its edges back through history."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable
from typing import Any, NamedTuple

from fgraph.core.changes import Drift, changed_edges, delta, sides_of
from fgraph.core.pages import NONE, State
from fgraph.core.values import INVERSE, Edge, Label, Node, edge_id, node_id, same, token
from fgraph.store.commits import Record
from fgraph.store.history.history import History
from fgraph.store.history.steps import Step
from fgraph.store.trees import view

_LONGEST_WALK = 256  # Past this degree it is quicker to see what a commit has changed.
_SHIFTED = Drift.REUSED | Drift.RENUMBERED


def touches(step: Step, key: Hashable) -> bool:
    """Tell whether a commit changed the node with this key, or one of its edges."""
    if step.parent is None:
        return step.with_keys(step.commit).find(key) != NONE
    if step.has_key_indexes:
        was, now = step.old.find(key), step.new.find(key)
        if was == now and (now == NONE or _is_surely_same(step.old, step.new, now)):
            return False
    if not delta.touches(delta.between(step.old, step.new), key):
        return False
    return delta.touches(sides_of(step.diff()), key)


def _is_surely_same(old: State, new: State, node: int) -> bool:
    if new.degree(node) > _LONGEST_WALK or not same(old.node_record(node), new.node_record(node)):
        return False
    return old.degree(node) == new.degree(node) and all(
        a[:2] == b[:2] and same(a[2], b[2]) and same(a[3], b[3])
        for a, b in zip(old.around(node), new.around(node))
    )


class _Trail(NamedTuple):
    """What is still to be accounted for at one commit, by the IDs that it has there."""

    node: int
    halves: dict[int, list[Node | Edge]]  # The node's own, with NONE for the node itself.


def blame(history: History, head: Record, key: Hashable) -> dict[Node | Edge, Record]:
    """Return the commit that last changed a node, and each of its edges.

    A thing passes from a commit to the first parent that has it just so, or else stops there.
    """
    state = view(history.reader(head), head.snapshot)
    node = state.keyed_node(key)
    edges = {state.forward(half): half for half in state.rotation(node)}
    first: dict[int, list[Node | Edge]] = {NONE: [node_id(node)]}
    first |= {half: [edge_id(forward)] for forward, half in edges.items()}
    order = [ids[0] for ids in first.values()]

    trails: dict[bytes, dict[int, dict[int, list[Node | Edge]]]] = {head.digest: {node: first}}
    found: dict[Node | Edge, Record] = {}
    for record in history.commits.ancestry([head.digest]):
        for node, halves in trails.pop(record.digest, {}).items():
            for digest in record.parents:
                step = Step(history, record, history.commits[digest])
                passed = _Tracer(step).take(_Trail(node, halves))
                for half, ids in passed.halves.items():
                    own = trails.setdefault(digest, {}).setdefault(passed.node, {})
                    own.setdefault(half, []).extend(ids)
            found |= {id: record for ids in halves.values() for id in ids}
        if not trails:
            break
    return {id: found[id] for id in order}


class _Tracer:
    """A tracer finds in a commit's parent the things that the commit left as they were."""

    def __init__(self, step: Step) -> None:
        self._step, self._old, self._new = step, step.old, step.new
        self._trusts_ids = step.is_from_first_parent and not step.commit.remarks.drift & _SHIFTED

    def take(self, trail: _Trail) -> _Trail:
        """Remove from the trail what the parent has too, and return that in the parent's IDs."""
        old, new, (node, halves) = self._old, self._new, trail
        twin = self._twin(node)
        if twin == NONE:
            return _Trail(NONE, {})
        passed = {}
        is_named_alike = old.key(twin) == new.key(node)
        if (
            NONE in halves
            and is_named_alike
            and self._alike(old.node_label(twin), new.node_label(node))
        ):
            passed[NONE] = halves.pop(NONE)
        is_many = self._trusts_ids and twin == node and len(halves) > _LONGEST_WALK
        changed = set(changed_edges(old, new)) if is_many else None
        for half in halves.keys() - {NONE}:
            if (changed is not None and half & ~1 not in changed) or self._stays(half, twin):
                passed[half] = halves.pop(half)
        if halves.keys() - {NONE}:
            passed |= self._by_content(trail, twin)
        return _Trail(twin, passed)

    def _twin(self, node: int) -> int:
        old, key = self._old, self._new.key(node)
        if node in old.nodes and key is not None and old.key(node) == key:
            return node
        twin = NONE if key is None else self._step.with_keys(self._step.parent).find(key)
        if self._trusts_ids and (twin == NONE or twin in self._new.nodes):  # The key has moved.
            return node if node in old.nodes else NONE
        return twin

    def _stays(self, half: int, twin: int) -> bool:
        """Tell whether the parent has the very edge under the same ID."""
        old, new = self._old, self._new
        if old.source(half) != twin or half not in new.halves:
            return False
        ends = old.target(half), new.target(half)
        keys = old.key(ends[0]), new.key(ends[1])
        is_one = ends[0] == ends[1] and (self._trusts_ids or keys[0] == keys[1])
        return is_one and self._labelled_alike(half, half)

    def _by_content(self, trail: _Trail, twin: int) -> dict[int, list[Node | Edge]]:
        old, new, passed = self._old, self._new, {}
        free: dict[Any, list[int]] = defaultdict(list)
        for half in old.rotation(twin):
            if new.source(half) != trail.node or not self._stays(half, twin):
                free[_far_end(old, half)].append(half)
        for half in sorted(trail.halves.keys() - {NONE}):
            candidates = free[_far_end(new, half)]
            was = next((each for each in candidates if self._labelled_alike(each, half)), None)
            if was is not None:
                candidates[:] = [each for each in candidates if each | 1 != was | 1]
                passed[was] = trail.halves.pop(half)
        return passed

    def _labelled_alike(self, was: int, now: int) -> bool:
        return all(self._alike(self._old.label(was ^ s), self._new.label(now ^ s)) for s in (0, 1))

    def _alike(self, was: Label, now: Label) -> bool:
        if same(was, now):
            return True
        rules = self._step.rules
        is_loose = rules.by_content and was is not INVERSE and now is not INVERSE
        return is_loose and same(rules.harmonised(was, now), now)


def _far_end(state: State, half: int) -> Hashable:
    """Return the key of the node that a half-edge leads to, or for want of one its label."""
    end = state.target(half)
    key = state.key(end)
    return (key, None) if key is not None else (None, token(state.node_label(end)))
