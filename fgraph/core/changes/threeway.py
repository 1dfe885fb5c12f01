"""The three-way merge of states whose IDs mean the same things."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from fgraph.core.changes import delta
from fgraph.core.changes.alignment import Alignment
from fgraph.core.changes.conflicts import (
    UNSETTLED,
    Conflict,
    Kind,
    MergeConflictError,
    Resolver,
    Verbatim,
)
from fgraph.core.matching import Doubt, Drift, Rules, disputed
from fgraph.core.messages import InvalidError
from fgraph.core.pages import NONE, Draft, State
from fgraph.core.values import (
    ABSENT,
    INVERSE,
    NO_META,
    Edge,
    FrozenDict,
    Key,
    Label,
    Node,
    edge_id,
    edge_labels,
    freeze,
    node_id,
    node_label,
    same,
    to_index,
)

NodeRow = tuple[Key, Label]
EdgeRow = tuple[int, int, Label, Label]


class Listed(NamedTuple):
    """The nodes that a row of their own declares, though they have no label."""

    tests: Sequence[Callable[[int], bool]]  # For each version.
    changed: Collection[int]  # From the base to theirs.


def merge(aligned: Alignment, rules: Rules, resolve: Resolver | None, listed: Listed) -> State:
    """Carry their changes over to ours, at the cost of those changes and their nodes' degrees."""
    merger = _Merger(aligned, rules, resolve, listed)
    state = merger.run()
    if merger.unsettled:
        raise MergeConflictError(merger.unsettled)
    return state


def _case(kind: Kind, id: Node | Edge | None, values: Any) -> Conflict:
    """A possible conflict. Its node or edge is named only if it turns out to be one."""
    return Conflict(kind, id, "meta", (), *values)


def _join(draft: Draft, node: int, other: int) -> None:
    """Give a node's edges to another, and the fields that the other lacks, and remove it."""
    halves = draft.rotation(node)
    for half in halves:
        draft.detach(half)
    draft.append(other, set(halves))
    own, more = draft.node_label(other), draft.node_label(node)
    if isinstance(own, Mapping) and isinstance(more, Mapping):
        own = FrozenDict({**more, **own})
    draft.set_node_label(other, more if own is None else own)
    draft.drop_node(node)


class _Merger:
    def __init__(
        self, aligned: Alignment, rules: Rules, resolve: Resolver | None, listed: Listed
    ) -> None:
        self.versions = self.base, self.ours, self.theirs = aligned[:3]
        self.doubts, self.drift = aligned.doubts, aligned.drift
        self.rules, self.resolve, self.listed = rules, resolve, listed
        self.unsettled: list[Conflict] = []
        self.nodes: dict[int, NodeRow | None] = {}
        self.rescued: dict[int, State] = {}  # Nodes that one side removed, and who kept them.

    def run(self) -> State:
        old, new = delta.between(self.base, self.theirs, rotations=self.rules.rotations)
        ends = (node for record in new.edges.values() for node in record[:2])
        for node in sorted({*old.nodes, *new.nodes, *ends, *self.listed.changed}):
            self.nodes[node] = self._node(node)
        touched = {*old.edges, *new.edges}
        for node, row in self.nodes.items():
            if row is None or node in self.rescued:
                touched.update(h & ~1 for h in self.rescued.get(node, self.ours).rotation(node))
        edges = {half: row for doubt in self.doubts for half, row in self._bundle(doubt).items()}
        edges |= {half: self._edge(half) for half in sorted(touched - edges.keys())}

        draft = Draft(self.ours)
        draft.reserve(self.theirs.nodes.issued, self.theirs.halves.issued)
        meta = self._value(_case("label", None, [state.meta for state in self.versions]))
        draft.meta = NO_META if meta is None else meta
        loose = self._detach_edges(draft, edges)
        keyless = self._put_nodes(draft)
        for node in delta.reordered_nodes(old, new):
            loose[node].update(self._reorder(draft, node))
        for node, halves in loose.items():
            if self.rules.rotations or self.rules.keeps_places:
                draft.arrange(node, self.theirs.rotation(node), halves)
            else:
                draft.append(node, halves)
        if self.rules.by_content:
            for node, key in keyless.items():
                _join(draft, node, draft.find(key))
        if self.rules.implied_nodes:
            bereft = (self.ours.source(half ^ side) for half in edges for side in (0, 1))
            self._drop_implied(draft, {*self.nodes, *bereft} - {NONE})
        return draft.freeze()

    # Deciding

    def _node(self, node: int) -> NodeRow | None:
        base, ours, theirs = rows = [state.node_record(node) for state in self.versions]
        keys, labels = ([row[at] if row else ABSENT for row in rows] for at in (0, 1))
        if ours and theirs:
            # If the ID may have been reused, the other side's edits could land on a stranger.
            rekeyed = base and base[0] is not None and keys[1] != keys[2]
            rekeyed = rekeyed and Drift.REUSED in self.drift
            other = self.theirs if keys[0] == keys[2] else self.ours
            decide = self._settle if rekeyed and self._touched(node, other) else self._value
            key = decide(_case("key", node_id(node), keys))
            return key, self._value(_case("label", node_id(node), labels))
        kept = ours or theirs
        if not base or not kept:
            return kept
        keeper = self.ours if ours else self.theirs
        was, *now = self._declared(node)
        if not (was and any(now)):
            return kept  # For as long as an edge names it.
        if not self._touched(node, keeper):
            return None
        if (label := self._settle(_case("removal", node_id(node), labels))) is ABSENT:
            return None
        self.rescued[node] = keeper
        return kept[0], label

    def _declared(self, node: int) -> list[bool]:
        """Whether each version has a node for its own sake, not just because edges name it."""
        return [
            node in state.nodes
            and not (
                self.rules.implied_nodes
                and state.node_label(node) is None
                and state.degree(node)
                and not is_listed(node)
            )
            for state, is_listed in zip(self.versions, self.listed.tests)
        ]

    def _bundle(self, doubt: Doubt) -> dict[int, EdgeRow | None]:
        """Parallel edges that cannot be told apart come from one side, all together."""
        labels = [tuple(map(state.label, leads)) for state, leads in zip(self.versions, doubt)]
        case = _case("pairing", edge_id([*doubt.ours, *doubt.theirs][0]), labels)
        choice = self._settle(case)
        rows: dict[int, EdgeRow | None] = {lead & ~1: None for leads in doubt for lead in leads}
        is_theirs = same(choice, case.theirs)
        if not (is_theirs or same(choice, case.ours)):  # It is left open.
            is_theirs = not doubt.ours
        state, leads = (self.theirs, doubt.theirs) if is_theirs else (self.ours, doubt.ours)
        for lead in leads:
            row: Any = state.edge_record(lead & ~1)
            if not isinstance(choice, tuple):
                row = *row[:2], *(x if x is INVERSE else disputed(x, "pairing") for x in row[2:])
            rows[lead & ~1] = row if self._survives(row) else None
        return rows

    def _touched(self, node: int, side: State) -> bool:
        """Whether a side has changed a node, or changed or attached one of its edges."""
        return not same(self.base.node_record(node), side.node_record(node)) or not all(
            same(self.base.edge_record(half), side.edge_record(half))
            for half in side.rotation(node)
        )

    def _edge(self, half: int) -> EdgeRow | None:
        base, ours, theirs = rows = [state.edge_record(half) for state in self.versions]
        if ours and theirs:
            ends = [row and tuple(map(node_id, row[:2])) for row in rows]
            both = ends[1] != ends[2] and not (same(base, ours) or same(base, theirs))
            decide = self._settle if both else self._value
            source, target = decide(_case("ends", edge_id(half), ends))
            row = to_index(source), to_index(target), *self._edge_labels(half, rows)
            return row if self._survives(row) else None
        kept = ours or theirs
        if not kept or not self._survives(kept):
            return None
        keeper = self.ours if ours else self.theirs
        if not base or any(self.rescued.get(end) is keeper for end in kept[:2]):
            return kept
        if same(base, kept):
            return None
        labels = [
            state.label(state.forward(half)) if row else ABSENT
            for state, row in zip(self.versions, rows)
        ]
        label = self._settle(_case("removal", edge_id(keeper.forward(half)), labels))
        if label is ABSENT:
            return None
        shown = keeper.label(keeper.forward(half))
        return *kept[:2], *edge_labels(*(label if same(x, shown) else x for x in kept[2:]))

    def _survives(self, edge: EdgeRow) -> bool:
        return all(self.nodes.get(end, end in self.ours.nodes) for end in edge[:2])

    def _edge_labels(self, half: int, rows: list[EdgeRow | None]) -> tuple[Label, Label]:
        pairs = [row[2:] if row else (ABSENT, ABSENT) for row in rows]
        if len({(a is INVERSE, b is INVERSE) for a, b in pairs if a is not ABSENT}) > 1:
            return edge_labels(*self._value(_case("direction", edge_id(half), pairs)))
        labels, inverse_labels = zip(*pairs)
        label = self._value(_case("label", edge_id(half), labels))
        if same(labels, inverse_labels):
            return edge_labels(label)
        return edge_labels(label, self._value(_case("label", edge_id(half + 1), inverse_labels)))

    def _reorder(self, draft: Draft, node: int) -> list[int]:
        """Settle the order at a node. If theirs wins, return the halves that wait to be placed."""
        rotations = [state.rotation(node) for state in self.versions]
        common = set(draft.rotation(node)).intersection(*rotations)
        orders = [tuple(edge_id(h) for h in rotation if h in common) for rotation in rotations]
        keys = {state.key(node) for state in self.versions}
        if len(set(orders)) == 3 and not all(meant := self.rules.meant_order(keys)):
            chosen = orders[2 if meant[1] else 1]
        else:
            chosen = self._value(_case("rotation", node_id(node), orders))
        if chosen == orders[1]:
            return []
        is_theirs = chosen == orders[2]
        halves = [h for h in rotations[2 if is_theirs else 0] if draft.source(h) == node]
        for half in halves:
            draft.detach(half)
        if not is_theirs:  # Two bases have left it open, so it goes back to what it was.
            draft.arrange(node, halves, set(halves))
        return halves if is_theirs else []

    def _value(self, case: Conflict) -> Any:
        """The merged value. Mappings merge field by field."""
        base, ours, theirs = case.base, case.ours, case.theirs
        if same(base, theirs) or same(ours, theirs):
            return ours
        if same(base, ours):
            return theirs
        is_whole = self.rules.by_content and not case.fields
        if base is None or (base is ABSENT and self.rules.by_content):
            base = {}
        mappings: list[Any] = [{} if x is None and is_whole else x for x in (base, ours, theirs)]
        if case.kind != "label" or not all(isinstance(x, Mapping) for x in mappings):
            return self._settle(case)
        merged = {}
        for field in {**mappings[1], **mappings[2]}:
            base, ours, theirs = (mapping.get(field, ABSENT) for mapping in mappings)
            part = replace(case, fields=(*case.fields, field), base=base, ours=ours, theirs=theirs)
            merged[field] = self._value(part)
        label = FrozenDict({field: value for field, value in merged.items() if value is not ABSENT})
        return None if is_whole and not label else label

    def _settle(self, case: Conflict) -> Any:
        if isinstance(case.id, Node):
            holder = self.ours if to_index(case.id) in self.ours.nodes else self.theirs
            case = replace(case, name=f"node {holder.node_name(to_index(case.id))}")
        elif isinstance(case.id, Edge):
            holder = self.ours if to_index(case.id) in self.ours.halves else self.theirs
            case = replace(case, name=f"edge {holder.edge_name(to_index(case.id))}")
        choice = self.resolve(case) if callable(self.resolve) else self.resolve or UNSETTLED
        if choice is UNSETTLED:
            self.unsettled.append(case)
            return case.ours
        if isinstance(choice, Verbatim):
            return freeze(choice.value)
        is_value = callable(self.resolve) and (choice is case.ours or choice is case.theirs)
        if isinstance(choice, str) and choice in ("ours", "theirs") and not is_value:
            return getattr(case, choice)
        if same(choice, case.ours) or same(choice, case.theirs):
            return freeze(choice)
        if case.kind == "removal" or (
            case.kind == "label" and (case.fields or choice is not ABSENT)
        ):
            return node_label(choice)
        rule = "ABSENT cannot settle" if case.kind == "label" else "only ours or theirs can settle"
        raise InvalidError(f"{rule} this conflict: {case}")

    # Applying

    def _detach_edges(self, draft: Draft, edges: dict[int, EdgeRow | None]) -> dict[int, set[int]]:
        """Label the edges and detach what goes or moves. Returns what awaits each node."""
        loose: dict[int, set[int]] = defaultdict(set)
        for even, row in edges.items():
            draft.label_edge(even, *(row[2:] if row else (None, None)))
            for half, node in zip((even, even + 1), row or (NONE, NONE)):
                if draft.source(half) not in (NONE, node):
                    draft.detach(half)
                if draft.source(half) != node:
                    loose[node].add(half)
        return loose

    def _put_nodes(self, draft: Draft) -> dict[int, Key]:
        """Return the nodes that lost a key to another, and have none left, with that key."""
        for node, row in self.nodes.items():
            if node in draft.nodes and row is None:
                draft.drop_node(node)
            elif node in draft.nodes and row and not same(row[0], draft.key(node)):
                draft.set_key(node, None)
        losers: dict[int, Key] = {}
        for node, row in self.nodes.items():
            if row is None:
                continue
            if node not in draft.nodes:
                draft.put_node(node, None, None)
            key, label = row
            draft.set_node_label(node, label)
            if (holder := draft.find(key)) not in (NONE, node):  # Only one can keep the key.
                claim = [ABSENT, node_id(holder), node_id(node)]
                if self._settle(_case("key", node_id(holder), claim)) == claim[1]:
                    losers[node] = key
                    continue
                losers[holder] = key
                draft.set_key(holder, None)
            draft.set_key(node, key)
        for node in losers:  # It goes back to a key that it has had, if one is free.
            had = [x.key(node) for x in (self.ours, self.theirs, self.base) if node in x.nodes]
            free = (key for key in had if key is not None and draft.find(key) == NONE)
            draft.set_key(node, next(free, None))
        return {node: key for node, key in losers.items() if draft.key(node) is None}

    def _drop_implied(self, draft: Draft, nodes: set[int]) -> None:
        """Remove those of the nodes that only edges had named, and that have none left."""
        for node in nodes - self.rescued.keys():
            if draft.degree(node) == 0 and draft.node_label(node) is None:
                base, ours, theirs = self._declared(node)
                if not (theirs if ours == base else ours):
                    draft.drop_node(node)
