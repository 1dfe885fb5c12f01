"""Taking nodes and fields out of a version, with all that its notes and its form say of them."""

from __future__ import annotations

from collections.abc import Collection, Hashable, Iterable, Mapping
from itertools import chain
from operator import is_not
from typing import Any, NamedTuple

from fgraph.codecs.tables import KEY, SOURCE, TARGET, Column, Note
from fgraph.core.changes import delta
from fgraph.core.matching import fields_of
from fgraph.core.pages import NONE, Draft, State
from fgraph.core.values import INVERSE, NO_META, FrozenDict, Label, attributes_of, same
from fgraph.rules import RuleSet
from fgraph.versions.notes import FIRST_END, LISTED, NO_NOTES, Notes
from fgraph.versions.rows import EDGES, NODES, RowKind
from fgraph.versions.version import Provenance, Version


class Eraser(NamedTuple):
    """An eraser takes out the nodes with some keys, their edges, and some fields. All IDs stay."""

    keys: Collection[Hashable] = frozenset()
    fields: Collection[Hashable] = frozenset()
    drops_weight: bool = False  # Whether one of the fields is a table's name for its weights.

    def nodes_in(self, version: Version) -> tuple[set[int], set[int]]:
        """Return the nodes that have the keys, and those that only their rows of a table name."""
        state, provenance = version.state, version.provenance
        named = {state.find(key) for key in self.keys} - {NONE}
        if not (provenance and provenance.has_implied_nodes):
            return named, set()
        neighbors = {other for node in named for _, other, _, _ in state.around(node)} - named
        implied = (x for x in neighbors if state.node_label(x) is None and not version.is_listed(x))
        return named, {x for x in implied if _leads_only_to(state, x, named)}

    def whole(self, version: Version) -> State:
        """Erase from a version, at the cost of the nodes' degrees, or for fields of the graph."""
        state, draft = version.state, Draft(version.state)
        for node in chain(*self.nodes_in(version)):
            draft.isolate(node)
            draft.drop_node(node)
        if self.fields:
            draft.meta = _without(state.meta, self.fields)
            for node in state.nodes:
                if node in draft.nodes:
                    draft.set_node_label(node, self._label(state.node_label(node), NODES))
            for edge, _, _, *labels in state.edges():
                erased = self._labels(*labels)
                if any(map(is_not, erased, labels)) and edge in draft.halves:
                    draft.label_edge(edge, *erased)
        return draft.freeze()

    def next_state(
        self, erased: State, old: Version, new: Version, earlier: Eraser
    ) -> State | None:
        """Erase from `new` at the cost of its change from `old`, which `earlier` made `erased`.

        Return None if more than that change would have to be looked at.
        """
        (was_named, was_implied), (named, implied) = earlier.nodes_in(old), self.nodes_in(new)
        is_in_both = (x in old.state.nodes and x in new.state.nodes for x in was_named ^ named)
        if (self.fields, self.drops_weight) != (earlier.fields, earlier.drops_weight) or any(
            is_in_both
        ):
            return None
        before, after = delta.between(old.state, new.state, also=(was_implied ^ implied, ()))
        kept = before.edges.keys() & after.edges.keys()
        if (was_named or named) and any(before.edges[x][:2] != after.edges[x][:2] for x in kept):
            return None
        counts = erased.nodes.count, erased.halves.count // 2
        before = self._side(before, old.state, was_named | was_implied)._replace(counts=counts)
        return delta.apply(erased, before, self._side(after, new.state, named | implied))

    def _side(self, side: delta.Side, state: State, gone: set[int]) -> delta.Side:
        def stayer_from(half: int) -> int:
            while half != NONE and state.target(half) in gone:
                half = state.previous(half)
            return half

        return side._replace(
            nodes={
                node: (key, self._label(label, NODES))
                for node, (key, label) in side.nodes.items()
                if node not in gone
            },
            edges={
                edge: (source, target, *self._labels(*labels))
                for edge, (source, target, *labels) in side.edges.items()
                if gone.isdisjoint((source, target))
            },
            places={
                half: (node, stayer_from(previous))
                for half, (node, previous) in side.places.items()
                if gone.isdisjoint((node, state.target(half)))
            },
            keys={node: key for node, key in side.keys.items() if node not in gone},
            meta=None if side.meta is None else _without(side.meta, self.fields),
        )

    def _label(self, label: Label, kind: RowKind) -> Label:
        fields = NO_META if label is INVERSE else attributes_of(label, on_edge=kind is EDGES)
        dropped = self._fields_of(kind)
        return label if fields.keys().isdisjoint(dropped) else _without(fields, dropped) or None

    def _fields_of(self, kind: RowKind) -> Collection[Hashable]:
        return {*self.fields, "weight"} if self.drops_weight and kind is EDGES else self.fields

    def _labels(self, label: Label, back: Label) -> tuple[Label, Label]:
        own = self._label(label, EDGES)
        return own, own if back is label else self._label(back, EDGES)

    def provenance(self, provenance: Provenance | None) -> Provenance | None:
        """Take the fields' columns out of the forms of tables, and out of what is remembered."""
        if provenance is None or not self.fields:
            return provenance
        for kind in NODES, EDGES:
            if form := kind.form(provenance):
                columns = [x for x in form.columns if x.field not in self._fields_of(kind)]
                provenance = kind.with_form(provenance, form.with_columns(columns))
        of_edges = self._fields_of(EDGES)
        void = ["weight_column"] if "weight" in of_edges else []
        return provenance._replace(
            edge_key=tuple(name for name in provenance.edge_key if name not in of_edges),
            options=_without(provenance.options, void),
            frame_options=_without(provenance.frame_options, void),
        )

    def rules(self, rules: RuleSet) -> RuleSet:
        if not any(rule.field in self.fields for rule in rules.fields):
            return rules
        own = {
            kind: _without(rules.plain[kind], self.fields)
            for kind in ("nodes", "edges")
            if kind in rules.plain
        }
        return RuleSet.of({**rules.plain, **own})


def _without(fields: Mapping[Any, Any], dropped: Collection[Hashable]) -> FrozenDict:
    return FrozenDict({name: value for name, value in fields.items() if name not in dropped})


def _leads_only_to(state: State, node: int, others: Collection[int]) -> bool:
    """A node of high degree is mostly told by its first edge."""
    if state.target(state.first(node)) not in others:
        return False
    return all(other in others for _, other, _, _ in state.around(node))


def fitting_notes(
    old: Version,
    new: State,
    rows: Mapping[RowKind, Iterable[int]] | None = None,
    onto: Notes = NO_NOTES,
) -> Notes:
    """Return the notes of a version that still fit a state which was made of it.

    A note that no longer fits is never believed, but it would keep what was taken out. Given some
    `rows`, only their notes are put `onto` others.
    """
    found = [
        {
            row: _fitting(old, new, kind, row)
            for row in (old.notes[kind.number] if rows is None else rows[kind])
        }
        for kind in (NODES, EDGES)
    ]
    return onto.updated(*found)


def _fitting(old: Version, new: State, kind: RowKind, row: int) -> Note:
    note = old.notes[kind.number].get(row, NO_META)
    if not (note and kind.has(old.state, row) and kind.has(new, row)):
        return NO_META
    fitting: dict[str, Any] = {}
    ends = [row] if kind is NODES else [old.state.source(row), old.state.target(row)]
    keys = [old.state.key(node) for node in ends]
    was, now = (fields_of(kind.label(state, row)) for state in (old.state, new))
    for name, cell in note.items():
        if name in (FIRST_END, LISTED):
            fitting |= {name: new.key(ends[keys.index(cell)])} if cell in keys else {}
        elif name in (KEY, SOURCE, TARGET):
            column, is_kept = Column(name, ""), keys == [new.key(node) for node in ends]
            fitting |= {name: cell} if is_kept and any(column.spells(cell, x) for x in keys) else {}
        elif not name.startswith("."):
            fitting[name] = cell
        elif same(was.get(name[1:]), value := now.get(name[1:])):
            column = kind.column(old.provenance, name[1:]) or Column(name, "")
            fitting |= {name: cell} if column.spells(cell, value) else {}
    return fitting
