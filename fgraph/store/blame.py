"""Following one node and its edges back through history."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple, TypeAlias

from fgraph.core.changes import delta, sides_of
from fgraph.core.matching import Evidence, Rules, changed_edges, match_around, partner_of
from fgraph.core.pages import NONE, Moves
from fgraph.core.values import INVERSE, Edge, Label, Node, edge_id, node_id, same
from fgraph.store.commits import Record
from fgraph.store.history import Hints, History, Step, drift_between, walk
from fgraph.store.merge import aligned_sides, bases
from fgraph.store.trees import view
from fgraph.versions import EDGES, NODES, CellChanges, Version, evidence_of

_LONGEST_WALK = 256  # Past this degree it is quicker to see what a commit has changed.
_Things: TypeAlias = dict[int, list[Node | Edge]]
"""The head's IDs of what a node has at some commit, by its half-edge there, or NONE for itself."""


def touches(step: Step, key: Hashable) -> bool:
    """Tell whether a commit changed the node with this key, or one of its edges."""
    if step.parent is None:
        return step.with_keys(step.commit).find(key) != NONE
    if step.has_key_indexes:
        was, now = step.old.find(key), step.new.find(key)
        if was == now and (now == NONE or _is_untouched(step, now)):
            return False
    return delta.touches(sides_of(step.diff()), key)


def blame(history: History, head: Record, key: Hashable) -> dict[Node | Edge, Record]:
    """Return the commit that last changed a node, and each of its edges.

    A thing passes from a commit to the first parent that has it just so, or else stops there.
    """
    state = view(history.reader(head), head.snapshot)
    node = state.keyed_node(key)
    edges = {state.forward(half): half for half in state.rotation(node)}
    first: _Things = {NONE: [node_id(node)]}
    first |= {half: [edge_id(forward)] for forward, half in edges.items()}
    order = [ids[0] for ids in first.values()]

    trails: dict[bytes, dict[int, _Things]] = defaultdict(dict, {head.digest: {node: first}})
    found: dict[Node | Edge, Record] = {}
    for record in history.commits.ancestry([head.digest]):
        for node, things in trails.pop(record.digest, {}).items():
            for digest in record.parents:
                if not things:
                    break
                step = Step(history, record, history.commits[digest])
                twin, passed = _passed_on(step, node, things)
                for half, earlier in passed.items():
                    own = trails[digest].setdefault(twin, {})
                    own.setdefault(earlier, []).extend(things.pop(half))
            found |= {id: record for ids in things.values() for id in ids}
        if not trails:
            break
    return {id: found[id] for id in order}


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
    old, _, evidence, _ = _aligned(step)
    twin = partner_of(node, new, old.state, evidence.follows_node_ids)
    earlier = None if twin == NONE else old.state.key(twin)
    return key if earlier is None else earlier


class _Aligned(NamedTuple):
    """A parent's version in the IDs of its child's, and the way back to its own."""

    old: Version
    new: Version
    evidence: Evidence
    own_ids: Moves


def _aligned(step: Step) -> _Aligned:
    if step.is_from_first_parent or step.parent is None:
        old, new = (
            version._replace(state=step.with_keys(record))
            for version, record in zip(step.versions, (step.parent, step.commit))
        )
        return _Aligned(old, new, step.evidence, Moves({}, {}))
    fork = bases.of_merge(step.history.commits, step.commit, step.parent)
    sides = aligned_sides(step.history, fork)
    old, new = sides.theirs, sides.ours
    drift = drift_between(old.state, new.state, step.rules, fork.commits)
    own_ids = Moves(*({now: was for was, now in each.items()} for each in sides.their_moves))
    return _Aligned(old, new, evidence_of(old, new, step.rules, drift), own_ids)


def _passed_on(step: Step, node: int, things: _Things) -> tuple[int, Mapping[int, int]]:
    """Return a node's ID in the parent, and there the IDs of those things that are unchanged."""
    if step.is_from_first_parent and _is_untouched(step, node):
        return node, {half: half for half in things}
    before, after, evidence, own_ids = _aligned(step)
    old, new, rules = before.state, after.state, evidence.rules
    found, cells = match_around(old, new, evidence, node), CellChanges(before, after, rules)
    if (twin := found.nodes.old_of(node)) == NONE:
        return NONE, {}

    def is_same_edge(was: int, now: int) -> bool:
        labels = ((old.label(was ^ side), new.label(now ^ side)) for side in (0, 1))
        is_alike = all(_are_alike(*pair, rules) for pair in labels)
        return is_alike and not cells.of(EDGES, was & ~1, now & ~1)

    passed: dict[int, int] = {}
    is_alike = _are_alike(old.node_label(twin), new.node_label(node), rules)
    if NONE in things and is_alike and old.key(twin) == new.key(node):
        passed = {} if cells.of(NODES, twin, node) else {NONE: NONE}
    for half in things.keys() - {NONE}:
        if (was := found.edges.old_of(half)) != NONE and is_same_edge(was, half):
            passed[half] = own_ids.halves.get(was, was)
    return own_ids.nodes.get(twin, twin), passed


def _is_untouched(step: Step, node: int) -> bool:
    """Tell by IDs alone whether a commit has surely left a node and its edges as they were."""
    old, new = step.old, step.new
    if not same(old.node_record(node), new.node_record(node)):
        return False
    if old.degree(node) != new.degree(node):
        return False
    if new.degree(node) > _LONGEST_WALK:
        changed = changed_edges(old, new)
        ends = (state.source(edge ^ s) for edge in changed for state in (old, new) for s in (0, 1))
        is_same = node not in ends
    else:
        is_same = all(
            was[:2] == now[:2] and same(was[2], now[2]) and same(was[3], now[3])
            for was, now in zip(old.around(node), new.around(node))
        )
    if is_same and step.parent and step.parent.remarks.notes != step.commit.remarks.notes:
        was, now = (version.notes for version in step.versions)
        edges = (half & ~1 for half in new.rotation(node))
        is_same = was.nodes.get(node) == now.nodes.get(node) and all(
            was.edges.get(edge) == now.edges.get(edge) for edge in edges
        )
    if not is_same or not step.may_shift_ids:
        return is_same
    return all(same(old.key(other), new.key(other)) for _, other, _, _ in new.around(node))


def _are_alike(was: Label, now: Label, rules: Rules) -> bool:
    if same(was, now):
        return True
    is_loose = rules.by_content and was is not INVERSE and now is not INVERSE
    return is_loose and same(rules.harmonised(was, now), now)
