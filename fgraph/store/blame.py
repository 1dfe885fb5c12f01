"""Following one node and its edges back through history."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Mapping
from typing import NamedTuple, TypeAlias

from fgraph.core.changes import delta, sides_of
from fgraph.core.matching import Evidence, Rules, changed_edges, match_around
from fgraph.core.pages import NONE, Moves, State
from fgraph.core.values import INVERSE, Edge, Label, Node, edge_id, node_id, same
from fgraph.store.commits import Record
from fgraph.store.history import History, Step, evidence_for
from fgraph.store.merge import aligned_sides, bases
from fgraph.store.trees import view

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


class _Parent(NamedTuple):
    """A parent's state in the IDs of its child, and the way back to its own."""

    state: State
    evidence: Evidence
    own_ids: Moves


def _passed_on(step: Step, node: int, things: _Things) -> tuple[int, Mapping[int, int]]:
    """Return a node's ID in the parent, and there the IDs of those things that are unchanged."""
    if step.is_from_first_parent and _is_untouched(step, node):
        return node, {half: half for half in things}
    new, (old, evidence, own_ids) = step.with_keys(step.commit), _parent_of(step)
    found, rules = match_around(old, new, evidence, node), evidence.rules
    if (twin := found.nodes.old_of(node)) == NONE:
        return NONE, {}
    passed = {}
    for half in things:
        if half == NONE:
            is_named_alike = old.key(twin) == new.key(node)
            if is_named_alike and _are_alike(old.node_label(twin), new.node_label(node), rules):
                passed[NONE] = NONE
        elif (was := found.edges.old_of(half)) != NONE and all(
            _are_alike(old.label(was ^ side), new.label(half ^ side), rules) for side in (0, 1)
        ):
            passed[half] = own_ids.halves.get(was, was)
    return own_ids.nodes.get(twin, twin), passed


def _parent_of(step: Step) -> _Parent:
    if step.is_from_first_parent or step.parent is None:
        return _Parent(step.with_keys(step.parent), step.evidence, Moves({}, {}))
    fork = bases.of_merge(step.history.commits, step.commit, step.parent)
    sides = aligned_sides(step.history, fork)
    state, moves = sides.theirs.state, sides.their_moves
    own_ids = Moves(*({new: old for old, new in each.items()} for each in moves))
    return _Parent(state, evidence_for(state, step.new, step.rules, fork.commits), own_ids)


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
    if not is_same or not step.may_shift_ids:
        return is_same
    return all(same(old.key(other), new.key(other)) for _, other, _, _ in new.around(node))


def _are_alike(was: Label, now: Label, rules: Rules) -> bool:
    if same(was, now):
        return True
    is_loose = rules.by_content and was is not INVERSE and now is not INVERSE
    return is_loose and same(rules.harmonised(was, now), now)
