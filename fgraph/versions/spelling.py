"""What a merge does about the things in a table that are no part of its graph."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, TypeVar

from fgraph.codecs.tables import DIRECTION, KEY, SOURCE, TARGET, Column, Note
from fgraph.core.matching import fields_of
from fgraph.core.values import NO_META, Label
from fgraph.versions.notes import FIRST_END, LISTED, NO_NOTES, Notes
from fgraph.versions.rows import EDGES, NODES, RowKind
from fgraph.versions.version import Provenance, Version

T = TypeVar("T")


def _latest(base: T, ours: T, theirs: T) -> T:
    return theirs if ours == base else ours


def _latest_held(base: T | None, ours: T | None, theirs: T | None) -> T | None:
    """Return the latest value, where None stands for a version that lacks the row."""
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
    """Return each cell as it was last spelled. `versions` are base, ours and theirs, aligned."""
    state = merged.state
    nodes: dict[int, Note] = {}
    edges: dict[int, Note] = {}
    for node in _in_question(merged, versions, NODES):
        holders = [each if node in each.state.nodes else None for each in versions]
        note = _cells(merged, holders, NODES, node)
        has_row = (
            each and (each.is_listed(node) or each.state.node_label(node) is not None)
            for each in holders
        )
        if state.node_label(node) is None and _latest_held(*has_row):
            note[LISTED] = state.key(node)
        nodes[node] = note
    for edge in _in_question(merged, versions, EDGES):
        holders = [each if edge in each.state.halves else None for each in versions]
        first = _latest_held(*(each and each.first_half(edge) for each in holders))
        note = {}
        if first != edge and not state.is_arc(edge):
            note[FIRST_END] = state.key(state.target(edge))
        turned = merged._replace(notes=NO_NOTES.updated({}, {edge: note}))
        note |= _cells(turned, holders, EDGES, edge)
        edges[edge] = note
    return versions[1].notes.updated(nodes, edges)


def _in_question(merged: Version, versions: Sequence[Version], kind: RowKind) -> set[int]:
    """Return the nodes or edges with a note that may not stay as ours has it."""
    if not any(version.notes.rows.count for version in versions):
        return set()
    _, ours, theirs = versions
    rows = ours.notes.differing(theirs.notes, kind.number)
    rows.update(*(kind.differing(ours.state, other.state) for other in (theirs, merged)))
    return {
        row
        for row in rows
        if kind.has(merged.state, row) and any(row in x.notes[kind.number] for x in versions)
    }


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
    merged: Version, holders: list[Version | None], kind: RowKind, row: int
) -> dict[str, Any]:
    """Return the spellings that a merged row keeps. `holders` are the versions that have it."""
    form, value_of = kind.form(merged.provenance), _edge_value if kind is EDGES else _node_value
    notes = [each.notes[kind.number].get(row, NO_META) if each else NO_META for each in holders]
    found = {}
    for column in form.columns if form else ():
        if any(column.id in note for note in notes):
            base, *sides = (
                each and cell_of(column, note, value_of(each, row, column))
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


def cell_of(column: Column, note: Note, value: Any) -> str:
    text = note.get(column.id)
    is_unsaid = column.id == DIRECTION and text == ""
    return (
        text
        if text is not None and (is_unsaid or column.spells(text, value))
        else column.spelled(value)
    )
