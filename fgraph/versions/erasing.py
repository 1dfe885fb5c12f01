"""Taking nodes and fields out of a version, with all that its notes and its form say of them."""

from __future__ import annotations

from collections.abc import Collection, Hashable, Iterable, Mapping
from operator import is_not
from typing import Any, NamedTuple

from fgraph.codecs.tables import KEY, SOURCE, TARGET, WEIGHT, Column, Form, Note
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

    def nodes_in(self, state: State) -> set[int]:
        return {state.find(key) for key in self.keys} - {NONE}

    def whole(self, state: State) -> State:
        """Erase from a state, at the cost of the nodes' degrees, or for fields of the graph."""
        draft = Draft(state)
        for node in self.nodes_in(state):
            draft.isolate(node)
            draft.drop_node(node)
        if self.fields:
            draft.meta = self.meta(state.meta)
            for node in state.nodes:
                if node in draft.nodes:
                    draft.set_node_label(node, self._label(state.node_label(node), NODES))
            for edge, _, _, *labels in state.edges():
                erased = self._labels(*labels)
                if any(map(is_not, erased, labels)) and edge in draft.halves:
                    draft.label_edge(edge, *erased)
        return draft.freeze()

    def next_state(self, erased: State, old: State, new: State, earlier: Eraser) -> State | None:
        """Erase from `new` at the cost of its change from `old`, which `earlier` made `erased`.

        Return None if more than that change would have to be looked at.
        """
        gone = earlier.nodes_in(old), self.nodes_in(new)
        is_in_both = (node in old.nodes and node in new.nodes for node in gone[0] ^ gone[1])
        if set(self.fields) != set(earlier.fields) or any(is_in_both):
            return None
        before, after = delta.between(old, new)
        kept = before.edges.keys() & after.edges.keys()
        if any(gone) and any(before.edges[edge][:2] != after.edges[edge][:2] for edge in kept):
            return None
        counts = erased.nodes.count, erased.halves.count // 2
        sides = (
            self._side(before, old, gone[0])._replace(counts=counts),
            self._side(after, new, gone[1]),
        )
        return delta.apply(erased, *sides)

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
            meta=None if side.meta is None else self.meta(side.meta),
        )

    def _label(self, label: Label, kind: RowKind) -> Label:
        fields = NO_META if label is INVERSE else attributes_of(label, on_edge=kind is EDGES)
        if fields.keys().isdisjoint(self.fields):
            return label
        return self.meta(fields) or None

    def _labels(self, label: Label, back: Label) -> tuple[Label, Label]:
        own = self._label(label, EDGES)
        return own, own if back is label else self._label(back, EDGES)

    def meta(self, fields: Mapping[Any, Any]) -> FrozenDict:
        return FrozenDict({name: x for name, x in fields.items() if name not in self.fields})

    def provenance(self, provenance: Provenance | None) -> Provenance | None:
        """Take the fields' columns out of the forms of tables, and out of what is remembered."""
        if provenance is None or not self.fields:
            return provenance
        ids = {f".{field}" for field in self.fields}

        def form(old: Form | None) -> Form | None:
            return old and old.with_columns([x for x in old.columns if x.id not in ids])

        def options(old: Mapping[str, Any]) -> FrozenDict:
            return FrozenDict(
                {n: x for n, x in old.items() if n != "weight_column" or WEIGHT not in ids}
            )

        return provenance._replace(
            edge_key=tuple(name for name in provenance.edge_key if name not in self.fields),
            options=options(provenance.options),
            frame_options=options(provenance.frame_options),
            edge_form=form(provenance.edge_form),
            node_form=form(provenance.node_form),
        )

    def rules(self, rules: RuleSet) -> RuleSet:
        if not any(rule.field in self.fields for rule in rules.fields):
            return rules
        own = {
            kind: self.meta(rules.plain[kind]) for kind in ("nodes", "edges") if kind in rules.plain
        }
        return RuleSet.of({**rules.plain, **own})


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
