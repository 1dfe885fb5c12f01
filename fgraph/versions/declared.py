"""Giving a table's cells the types that rules declare, as reading it under those would."""

from __future__ import annotations

from collections import defaultdict
from typing import Any

from fgraph.codecs.tables import NUMBER_TYPES, Column, Note, as_declared_type, cells, marks
from fgraph.core.matching import fields_of
from fgraph.core.values import NO_META, same
from fgraph.rules import RuleSet
from fgraph.versions.rows import EDGES, NODES, with_fields
from fgraph.versions.spelling import cell_of
from fgraph.versions.version import Version


def as_declared(version: Version, rules: RuleSet, since: Version | None = None) -> Version:
    """Return a version whose cells keep their text, but are read by their declared types.

    Only the rows that differ `since` another version are looked at. Only a table changes.
    """
    state, provenance = version.state, version.provenance
    if provenance is None or not (provenance.is_table and provenance.has_typed_columns):
        return version
    notes = dict[int, Note](), dict[int, Note]()
    for kind, types in (NODES, rules.types_of("nodes")), (EDGES, rules.types_of("edges")):
        # A weight is a number whatever is declared.
        fields = [field for field in types if (kind, field) != (EDGES, "weight")]
        if not fields:
            continue
        columns = [kind.column(provenance, x) or Column(f".{x}", x) for x in fields]
        edits: dict[int, dict[str, Any]] = defaultdict(dict)
        for row in kind.rows(state) if since is None else kind.changed(since.state, state):
            label = fields_of(kind.label(state, row)) if kind.has(state, row) else NO_META
            note = dict(version.notes[kind.number].get(row, NO_META))
            for field, column in zip(fields, columns):
                if type(old := label.get(field)) not in (str, int, float, bool):
                    continue
                text = cell_of(column, note, old)
                new = _read(text, types[field], column)
                if new is not None and not _is_kept(old, new):
                    edits[row][field], notes[kind.number][row] = new, note
                    note[column.id] = text
                    if text == column.spelled(new):
                        del note[column.id]
        state = with_fields(state, kind, edits)
    return Version(state, provenance, version.notes.updated(*notes))


def _read(cell: str, declared: str, column: Column) -> Any:
    """Return a cell's value, or None if its column does not show what its comma means."""
    text = cells.unguarded(cell)
    is_number = declared in NUMBER_TYPES and marks(text)
    if is_number and (
        (column.decimal or ".") not in marks(text) or ("," in text and not column.decimal)
    ):
        return None
    return as_declared_type([text], [0], declared, column.decimal or ".", ",")[0]


def _is_kept(old: Any, new: Any) -> bool:
    return same(old, new) or {type(old), type(new)} == {int, float}
