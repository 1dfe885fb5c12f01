"""What a merge does about the things in a table that are no part of its graph."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from itertools import chain
from typing import Any, TypeVar

from fgraph.codecs.tables import (
    DIRECTION,
    KEY,
    SOURCE,
    TARGET,
    WEIGHT,
    Column,
    Form,
    Note,
    cells,
    typed,
    typed_alone,
)
from fgraph.core.changes import fields_of
from fgraph.core.pages import Draft
from fgraph.core.values import INVERSE, NO_META, FrozenDict, Label, edge_labels
from fgraph.versions.version import FIRST_END, LISTED, Notes, Provenance, Version

T = TypeVar("T")
_Value = Callable[[Version, int, Column], Any]


def _latest(base: T, ours: T, theirs: T) -> T:
    return theirs if ours == base else ours


def _latest_held(base: T | None, ours: T | None, theirs: T | None) -> T | None:
    """The same, where None is a version that lacks the row."""
    return ours if theirs is None else theirs if ours is None else _latest(base, ours, theirs)


def merged_provenance(
    base: Provenance | None, ours: Provenance | None, theirs: Provenance | None
) -> Provenance | None:
    if ours is None or theirs is None:
        return ours or theirs
    base = base or Provenance()
    chosen = _latest(base, ours, theirs)
    other = ours if chosen is theirs else theirs
    forms = []
    for was, own, more in zip(*((x.edge_form, x.node_form) for x in (base, chosen, other))):
        forms.append(own.merged(was, more) if own and more else own)
    # A node table that one side brought is kept, even though the other changed something else.
    node_form = forms[1] or (other.node_form if other.node_form != base.node_form else None)
    edge_key = _latest(base.edge_key, ours.edge_key, theirs.edge_key) or chosen.edge_key
    return chosen._replace(edge_key=edge_key, edge_form=forms[0], node_form=node_form)


def merged_notes(merged: Version, versions: Sequence[Version]) -> Notes:
    """Each cell as it was last spelled. `versions` are base, ours and theirs, aligned."""
    state, provenance = merged.state, merged.provenance or Provenance()
    nodes, edges = map(dict, versions[1].notes)
    listed = [version.listed() for version in versions]
    for node in _in_question(merged, versions, 0):
        holders = [each if node in each.state.nodes else None for each in versions]
        note = _cells(merged, holders, node, provenance.node_form, _node_value, 0)
        has_row = (
            each and (node in own or each.state.node_label(node) is not None)
            for each, own in zip(holders, listed)
        )
        if state.node_label(node) is None and _latest_held(*has_row):
            note[LISTED] = state.key(node)
        nodes[node] = FrozenDict(note)
    for edge in _in_question(merged, versions, 1):
        holders = [each if edge in each.state.halves else None for each in versions]
        first = _latest_held(*(each and each.first_half(edge) for each in holders))
        note = {}
        if first != edge and not state.is_arc(edge):
            note[FIRST_END] = state.key(state.target(edge))
        turned = merged._replace(notes=Notes(NO_META, {edge: note}))
        note |= _cells(turned, holders, edge, provenance.edge_form, _edge_value, 1)
        edges[edge] = FrozenDict(note)
    return Notes(*({row: note for row, note in notes.items() if note} for notes in (nodes, edges)))


def _in_question(merged: Version, versions: Sequence[Version], kind: int) -> set[int]:
    """The nodes or edges with a note that may not stay as ours has it."""
    _, ours, theirs = (version.notes[kind] for version in versions)
    rows = {row for row in ours.keys() | theirs.keys() if ours.get(row) != theirs.get(row)}
    own, other, result = (
        each.state.halves if kind else each.state.nodes for each in (*versions[1:], merged)
    )
    rows.update(row & ~kind for row in chain(own.differences(other), own.differences(result)))
    return {row for row in rows if row in result and any(row in x.notes[kind] for x in versions)}


def _node_value(version: Version, node: int, column: Column) -> Any:
    if column.id == KEY:
        return version.state.key(node)
    return _field(version.state.node_label(node), column)


def _edge_value(version: Version, edge: int, column: Column) -> Any:
    state, half = version.state, version.first_half(edge)
    if column.id in (SOURCE, TARGET):
        return state.key(state.source(half) if column.id == SOURCE else state.target(half))
    if column.id == DIRECTION:
        return "Directed" if state.is_arc(half) else "Undirected"
    return _field(state.label(half), column)


def _field(label: Label, column: Column) -> Any:
    value = fields_of(label).get(column.field) if column.field is not None else None
    return value if isinstance(value, str | int | float) else None


def _cells(
    merged: Version,
    holders: list[Version | None],
    row: int,
    form: Form | None,
    value_of: _Value,
    kind: int,
) -> dict[str, Any]:
    notes = [each.notes[kind].get(row, NO_META) if each else NO_META for each in holders]
    found = {}
    for column in form.columns if form else ():
        if any(column.id in note for note in notes):
            base, *sides = (
                each and _cell(column, note, value_of(each, row, column))
                for each, note in zip(holders, notes)
            )
            value = value_of(merged, row, column)
            for text in sorted(sides, key=lambda text: text == base):
                if column.spells(text, value) or (column.id == DIRECTION and text == ""):
                    found[column.id] = text
                    break
            if found.get(column.id) == column.spelled(value):
                del found[column.id]
    return found


def _cell(column: Column, note: Note, value: Any) -> str:
    text = note.get(column.id)
    is_unsaid = column.id == DIRECTION and text == ""
    return (
        text
        if text is not None and (is_unsaid or column.spells(text, value))
        else column.spelled(value)
    )


def retyped(merged: Version, ours: Version, theirs: Version) -> Version:
    """Give a column one type the type that reading it would, now that it has other cells."""
    provenance = merged.provenance
    if provenance is None or not provenance.is_table or not provenance.has_typed_columns:
        return merged
    draft, notes = Draft(merged.state), Notes(dict(merged.notes.nodes), dict(merged.notes.edges))
    for kind, form in enumerate([provenance.node_form, provenance.edge_form]):
        labels = _labels(merged, kind)
        fields = _mistyped_fields(labels, form)
        for side in (ours, theirs) if fields else ():  # An edit in Python may have meant it so.
            fields -= _mistyped_fields(_labels(side, kind), form)
        for field in sorted(fields):
            column = (form and form.column(f".{field}")) or Column(f".{field}", field)
            rows = [row for row, label in labels.items() if field in label]
            own: Any = notes[kind]
            texts = [_cell(column, own.get(row, NO_META), labels[row][field]) for row in rows]
            values = typed(list(map(cells.unguarded, texts)), rows, column.decimal or ".", ",")
            for row, text, value in zip(rows, texts, values):
                labels[row] = label = FrozenDict({**labels[row], field: value})
                if text != column.spelled(value):
                    own[row] = FrozenDict({**own.get(row, {}), column.id: text})
                if not kind:
                    draft.set_node_label(row, label)
                else:
                    back = INVERSE if draft.is_arc(row) else label
                    draft.label_edge(draft.forward(row), *edge_labels(label, back))
    return Version(draft.freeze(), provenance, notes)


def _labels(version: Version, kind: int) -> dict[int, Mapping[Any, Any]]:
    state = version.state
    if kind:
        found = ((edge, b if a is INVERSE else a) for edge, _, _, a, b in state.edges())
    else:
        nodes, _, values = state.nodes.columns()
        found = (pair for pair in zip(nodes.tolist(), values[::2]))
    return {row: label for row, label in found if type(label) is FrozenDict}


def _mistyped_fields(labels: Mapping[int, Mapping[Any, Any]], form: Form | None) -> set[str]:
    """Those that mix text, numbers and booleans, or whose text would all be read as one of them."""
    kinds: dict[Any, set[type]] = {}
    for name, kind in {(name, type(x)) for label in labels.values() for name, x in label.items()}:
        kinds.setdefault(name, set()).add(float if kind is int else kind)

    def is_not_text(name: str) -> bool:
        column = form and form.column(f".{name}")
        mark = (column and column.decimal) or "."
        read = (type(typed_alone(mark, x[name])) for x in labels.values() if name in x)
        first = next(read)
        return first is not str and all(
            t is not str and (t is bool) == (first is bool) for t in read
        )

    return {
        name
        for name, found in kinds.items()
        if type(name) is str and f".{name}" != WEIGHT and found <= {str, float, bool}
        if len(found) > 1 or (found == {str} and is_not_text(name))
    }
