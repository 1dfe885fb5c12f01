"""What changed from one version to another, in keys and fields."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from typing import Any

from fgraph.core.changes import KeyedChange, Thing, keyed
from fgraph.core.matching import Correspondence, Evidence, match, match_around
from fgraph.core.pages import NONE, State
from fgraph.core.values import Key, Label, attributes_of, node_id, same
from fgraph.versions.cell_changes import CellChanges
from fgraph.versions.rows import EDGES, NODES, RowKind
from fgraph.versions.version import Version, rules_of


class Transition:
    """A transition leads from one version to another in the same IDs, and costs what differs.

    Given `around`, a node that both have under one ID and key, it holds only for that node and
    its edges, and costs its degree.
    """

    def __init__(self, old: Version, new: Version, evidence: Evidence, around: int = NONE) -> None:
        self.old, self.new, self._rules = old, new, evidence.rules
        self.matching = _matching(old, new, evidence, around)
        self._cells = CellChanges(old, new, evidence.rules)
        self._key_fields = rules_of(new.provenance).key_fields

    def changes(self) -> list[KeyedChange]:
        """Return the changes of the meta, of the nodes, and of the edges."""
        metas = (keyed.meta_thing(version.state.meta) for version in (self.old, self.new))
        found = keyed.changes_between(*metas)
        for kind, partners in (NODES, self.matching.nodes), (EDGES, self.matching.edges):
            for was, now in partners:
                found += self.changes_of(kind, was, now)
        return found

    def differing(self, kind: RowKind) -> list[tuple[int, int]]:
        """Return the partners that may not read alike. A rename shows in the node's edges too."""
        nodes, edges, _ = self.matching
        if kind is NODES:
            return list(nodes)
        old, new = self.old.state, self.new.state
        kept = ((was, now) for was, now in nodes if NONE not in (was, now))
        renamed = (was for was, now in kept if not same(old.key(was), new.key(now)))
        at_renamed = {half & ~1 for node in renamed for half in old.rotation(node)}
        return [*edges, *((edge, edge) for edge in sorted(at_renamed - edges.later.keys()))]

    def changes_of(self, kind: RowKind, was: int, now: int) -> list[KeyedChange]:
        """Return the changes between two partners, of which one may be NONE."""
        if now == NONE:
            return keyed.changes_between(self._old_thing(kind, was), None)
        if was == NONE:
            return keyed.changes_between(None, self.thing(kind, now))
        if kind is NODES:
            old, new = self._old_thing(kind, was), self.thing(kind, now)
            found, before = keyed.renames(old.name, new.name), old.fields
        else:
            first = self.new.first_half(now & ~1)
            new, found = self._edge(self.new.state, first, self._new_name), []
            before = keyed.edge_fields(*_edge_record(self.old.state, was ^ now ^ first)[2:])
            now &= ~1
        fields = keyed.differing_fields(before, new.fields)
        if self._rules.by_content:
            fields = self._as_meant(kind, was, now, fields)
        return [*found, KeyedChange(new.name, "changed", fields)] if fields else found

    def thing(self, kind: RowKind, row: int) -> Thing:
        """Return a node or an edge of the new version, just as `all_things` has it."""
        if kind is NODES:
            return keyed.node_thing(self._new_name(row), self.new.state.node_label(row))
        return self._edge(self.new.state, self.new.first_half(row & ~1), self._new_name)

    def _old_thing(self, kind: RowKind, row: int) -> Thing:
        state = self.old.state
        if kind is NODES:
            return keyed.node_thing(_node_name(state, row), state.node_label(row))
        return self._edge(state, self.old.first_half(row), self._later_name)

    def _edge(self, state: State, half: int, name: Callable[[int], Key]) -> Thing:
        source, target, label, back = _edge_record(state, half)
        return keyed.edge_thing(name(source), name(target), label, back, self._key_fields)

    def _new_name(self, node: int) -> Key:
        return _node_name(self.new.state, node)

    def _later_name(self, node: int) -> Key:
        later = self.matching.nodes.new_of(node)
        return _node_name(self.old.state, node) if later == NONE else self._new_name(later)

    def _as_meant(
        self, kind: RowKind, was: int, now: int, fields: list[tuple[Any, Any, Any]]
    ) -> list[tuple[Any, Any, Any]]:
        """Leave out the changes that only a column's type made, and add those of spelling."""
        meant = [field for field in fields if not self._rules.is_retyped(field[1], field[2])]
        notes = self.old.notes[kind.number].get(was), self.new.notes[kind.number].get(now)
        if len(meant) == len(fields) and notes[0] == notes[1]:
            return meant
        cells, label = self._cells.of(kind, was, now), kind.label(self.new.state, now)
        if cells and not isinstance(label, Mapping):  # Its one value has no name there.
            cells = dict(zip(attributes_of(label, on_edge=kind is EDGES), cells.values()))
        by_name = {name: values for name, *values in meant} | dict(cells)
        return [(name, old, new) for name, (old, new) in by_name.items()]


def _matching(old: Version, new: Version, evidence: Evidence, around: int) -> Correspondence:
    def noted(kind: RowKind) -> Iterator[int]:  # A cell's spelling may differ where no label does.
        yield from sorted(old.notes.differing(new.notes, kind.number))

    also = noted(NODES), noted(EDGES)
    if around == NONE:
        return match(old.state, new.state, evidence, also=also)
    return match_around(old.state, new.state, evidence, around, also)


def _edge_record(state: State, half: int) -> tuple[int, int, Label, Label]:
    record = state.edge_record(half)
    assert record
    return record


def _node_name(state: State, node: int) -> Key:
    key = state.key(node)
    return node_id(node) if key is None else key
