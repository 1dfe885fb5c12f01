"""Finding the commit that last changed a node, and each of its edges."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Mapping
from typing import TypeAlias

from fgraph.core.matching import Rules, match_around
from fgraph.core.pages import NONE
from fgraph.core.values import INVERSE, Edge, Label, Node, edge_id, node_id, same
from fgraph.store.commits import Record
from fgraph.store.history import History, Step
from fgraph.store.merge import aligned
from fgraph.store.questions.parents import is_untouched
from fgraph.store.trees import view
from fgraph.versions import EDGES, NODES, CellChanges

_Things: TypeAlias = dict[int, list[Node | Edge]]
"""The head's IDs of what a node has at some commit, by its half-edge there, or NONE for itself."""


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


def _passed_on(step: Step, node: int, things: _Things) -> tuple[int, Mapping[int, int]]:
    """Return a node's ID in the parent, and there the IDs of those things that are unchanged."""
    if step.is_from_first_parent and is_untouched(step, node):
        return node, {half: half for half in things}
    before, after, evidence, own_ids = aligned(step)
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


def _are_alike(was: Label, now: Label, rules: Rules) -> bool:
    if same(was, now):
        return True
    is_loose = rules.by_content and was is not INVERSE and now is not INVERSE
    return is_loose and same(rules.harmonised(was, now), now)
