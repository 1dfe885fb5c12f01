"""Giving a table's cells the types that rules declare, as reading it under those would."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping
from typing import Any

from fgraph.codecs.tables import NUMBER_TYPES, Column, Form, Note, as_declared_type, cells, marks
from fgraph.core.matching import fields_of
from fgraph.core.messages import FormatError, InvalidError, Option, brief
from fgraph.core.values import NO_META, same
from fgraph.rules import RuleSet
from fgraph.versions.rows import EDGES, NODES, RowKind, with_fields
from fgraph.versions.spelling import cell_of
from fgraph.versions.version import Version


def as_declared(version: Version, rules: RuleSet, since: Version | None = None) -> Version:
    """Return a version whose cells keep their text, but are read by their declared types.

    Only the rows that differ `since` another version are looked at. Only a table changes.
    """
    provenance = version.provenance
    if provenance is None or not (provenance.is_table and provenance.has_typed_columns):
        return version
    for kind, types in (NODES, rules.types_of("nodes")), (EDGES, rules.types_of("edges")):
        if types:
            state = version.state
            rows = kind.rows(state) if since is None else kind.changed(since.state, state)
            labels = {x: fields_of(kind.label(state, x)) for x in rows if kind.has(state, x)}
            for field, declared in types.items():
                if (kind, field) != (EDGES, "weight"):  # That is a number whatever is declared.
                    values = {row: label.get(field) for row, label in labels.items()}
                    version = _read_again(version, kind, field, declared, values)
    return version


def _read_again(
    version: Version, kind: RowKind, field: str, declared: str, values: Mapping[int, Any]
) -> Version:
    state, provenance, notes = version
    assert provenance
    form = kind.form(provenance) or Form(())
    column, is_number = (
        form.column(f".{field}") or Column(f".{field}", field),
        declared in NUMBER_TYPES,
    )
    texts = {
        row: cell_of(column, notes[kind.number].get(row, NO_META), value)
        for row, value in values.items()
        if type(value) in ((str, bool) if is_number else (str, bool, int, float))
    }
    plain = list(map(cells.unguarded, texts.values()))
    mark = provenance.options.get("decimal") or column.decimal
    try:
        read = as_declared_type(plain, [0] * len(plain), declared, mark, form.delimiter)
    except FormatError as error:
        advice = f"commit the table with {Option('decimal')} first"
        raise InvalidError(
            f"{brief(field)} cannot be read as numbers: {error.cause}; {advice}"
        ) from None
    if is_number and not column.decimal:
        shown = (own for own in map(marks, plain) if len(own) == 1)
        column = column._replace(decimal=mark or next(shown, None))
        columns = [column if each.id == column.id else each for each in form.columns]
        if kind.form(provenance):
            provenance = kind.with_form(provenance, form.with_columns(columns))

    edits: dict[int, dict[str, Any]] = defaultdict(dict)
    noted: dict[int, Note] = {}
    for (row, text), new in zip(texts.items(), read):
        if new is not None and not same(values[row], new):
            edits[row][field] = new
            others = {
                n: x for n, x in notes[kind.number].get(row, NO_META).items() if n != column.id
            }
            noted[row] = others if text == column.spelled(new) else others | {column.id: text}
    notes = notes.updated({}, noted) if kind is EDGES else notes.updated(noted, {})
    return Version(with_fields(state, kind, edits), provenance, notes)
