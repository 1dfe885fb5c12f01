"""The correspondence of two states, at the cost of what differs between them by ID."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from functools import cache
from typing import Any

from fgraph.core.matching.bundles import Bundles, placed
from fgraph.core.matching.correspondence import Correspondence, Evidence, Partners
from fgraph.core.matching.edges import (
    by_even_halves,
    facing_one_way,
    is_alone,
    match_edges,
    unpaired,
)
from fgraph.core.matching.nodes import match_nodes, partner_of
from fgraph.core.matching.parallels import pair
from fgraph.core.matching.rules import Drift, Rules
from fgraph.core.pages import NONE, State, changed_edges
from fgraph.core.values import INVERSE

_LONGEST_WALK = 256  # Past this degree it is quicker to see all that has changed.


def match(
    old: State,
    new: State,
    evidence: Evidence,
    *,
    by_id: bool = False,
    also: Sequence[Iterable[int]] = ((), ()),
) -> Correspondence:
    """Return which node and edge is which. An edge is known by its ends first of all.

    With `by_id`, edges keep their IDs where one version is an edit of the other. Then an edge
    can change its ends, and one that was removed and added again is two. `also` has nodes and
    edges that are to be named even if they do not differ.
    """
    nodes = match_nodes(old, new, evidence.follows_node_ids, also[0])
    if by_id and evidence.is_edit:
        return Correspondence(nodes, Partners({}, [], twin=1), ())
    edges = dict.fromkeys([*changed_edges(old, new), *also[1]])
    for pair_of_nodes in nodes:
        if len(set(pair_of_nodes)) > 1:  # An edge that seems unchanged there has another end.
            for state, node in zip((old, new), pair_of_nodes):
                edges.update(dict.fromkeys(_edges_at(state, node)))
    return Correspondence(nodes, *match_edges(old, new, evidence, nodes, among=(edges, edges)))


def match_around(
    old: State, new: State, evidence: Evidence, node: int, also: Sequence[Iterable[int]] = ((), ())
) -> Correspondence:
    """Return a correspondence that holds for one node of `new`, its neighbours and its edges.

    It costs the node's degree, and looks up keys in both versions. `also` is as for `match`.
    """
    follows_ids = evidence.follows_node_ids
    if _LONGEST_WALK < new.degree(node) <= old.halves.count and follows_ids:
        return match(old, new, evidence, also=also)
    earlier = {x: partner_of(x, new, old, follows_ids) for x in _closed_neighbors(new, node)}
    later = {x: partner_of(x, old, new, follows_ids) for x in _closed_neighbors(old, earlier[node])}
    later |= {was: now for now, was in earlier.items() if was != NONE}
    nodes = Partners(later, [now for now, was in earlier.items() if was == NONE])
    among = _edges_at(old, earlier[node]), _edges_at(new, node)
    return Correspondence(nodes, *match_edges(old, new, evidence, nodes, among=among))


def match_additions(old: State, new: State) -> Correspondence:
    """Return what an unrelated graph has that `old` has too, at the cost of all of `new`.

    Nodes are matched by key, and parallel edges only if their labels are the same. What only
    `old` has is not named.
    """
    earlier = {node: old.find(new.key(node)) for node in new.nodes}
    later = {was: now for now, was in earlier.items() if was != NONE}
    nodes = Partners(later, [now for now, was in earlier.items() if was == NONE])
    olds, news, rules = Bundles(old), Bundles(new, nodes), Rules(rotations=False, default_key=())
    pairs: dict[int, int] = {}
    added: list[int] = []
    are_joined = cache(lambda a, b: NONE not in (a, b) and bool(old.between(a, b)))
    candidates = []
    for edge in new.edges():
        half, source, target, label, _ = edge
        tail, head = (target, source) if label is INVERSE else (source, target)
        if are_joined(earlier[tail], earlier[head]):
            candidates.append(edge)
        else:
            added.append(half)
    for ends, own in news.grouped(candidates).items():
        if not (known := olds[ends]):
            added += [lead & ~1 for lead in own]
            continue
        was, now = facing_one_way(ends, [known, own], rules)
        sure = pair(was, now, rules, alone=is_alone(was, now), by_likeness=False).sure
        pairs |= by_even_halves(sure)
        added += [lead & ~1 for lead in unpaired(now, sure)]
    return Correspondence(nodes, Partners(pairs, sorted(added), twin=1), ())


def _edges_at(state: State, node: int) -> list[int]:
    return [] if node == NONE else [half & ~1 for half in state.rotation(node)]


def _closed_neighbors(state: State, node: int) -> set[int]:
    return set() if node == NONE else {node, *(other for _, other, _, _ in state.around(node))}


def judged(old: State, new: State, drift: Drift) -> Drift:
    """Where IDs may have been reused, look whether a thing has taken the ID of another."""
    if Drift.REUSED not in drift or Drift.RENUMBERED in drift:
        return drift
    is_shifted = _are_nodes_shifted(old, new) or _are_edges_shifted(old, new)
    return drift | Drift.RENUMBERED if is_shifted else drift


def _are_nodes_shifted(old: State, new: State) -> bool:
    by_key = match_nodes(old, new, follows_ids=False).later.items()
    return any(b in old.nodes or a in new.nodes for a, b in by_key if b not in (a, NONE))


def _are_edges_shifted(old: State, new: State) -> bool:
    bundles: dict[Hashable, tuple[dict[int, Any], dict[int, Any]]] = defaultdict(lambda: ({}, {}))
    for edge in changed_edges(old, new):
        for at, state in enumerate((old, new)):
            if edge in state.halves:
                ends, lead = placed(state, edge)
                keys = state.key(ends.first), state.key(ends.second)
                if None not in keys:
                    name = keys if ends.directed else frozenset(keys)
                    bundles[name][at][edge] = state.label(lead), state.label(lead ^ 1)
    for was, now in bundles.values():
        sure, guesses = pair(was, now, Rules())
        if any(a != b and b in old.halves for a, b in sure.items()) or any(
            b not in was and b in old.halves for b in guesses.values()
        ):
            return True
    return False
