"""The types of a table's columns: those that a merge must give, and those that an import lost."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, NamedTuple

from fgraph.codecs.tables import WEIGHT, Column, Form, Note, cells, typed, typed_alone
from fgraph.core.pages import State
from fgraph.core.values import NO_META, FrozenDict
from fgraph.versions.rows import EDGES, NODES, RowKind, with_fields
from fgraph.versions.spelling import cell_of
from fgraph.versions.version import Version

Labels = Iterable[tuple[int, Mapping[Any, Any]]]
_CELLS = frozenset({str, float, bool})


def retyped(merged: Version, ours: Version, theirs: Version) -> Version:
    """Return a merge's result with the types that reading its table would give.

    This is linear only if the rows that the merge changed put a column's type in doubt.
    """
    provenance = merged.provenance
    if provenance is None or not provenance.is_table or not provenance.has_typed_columns:
        return merged
    state, notes = merged.state, (dict[int, Note](), dict[int, Note]())
    for kind in NODES, EDGES:
        form = kind.form(provenance)
        if not _is_in_doubt(ours.state, merged.state, kind, form):
            continue
        labels = dict(_labels(merged.state, kind))
        fields = _mistyped_fields(labels, form)
        if fields:  # An edit in Python may have meant it so.
            for side in ours, theirs:
                fields -= _mistyped_fields(dict(_labels(side.state, kind)), form)
        old_notes, new_notes = merged.notes[kind.number], notes[kind.number]
        edits: dict[int, dict[str, Any]] = defaultdict(dict)
        for field in sorted(fields):
            column = kind.column(provenance, field) or Column(f".{field}", field)
            rows = [row for row, label in labels.items() if field in label]
            own = {row: new_notes.get(row) or old_notes.get(row, NO_META) for row in rows}
            texts = [cell_of(column, own[row], labels[row][field]) for row in rows]
            values = typed(list(map(cells.unguarded, texts)), rows, column.decimal or ".", ",")
            for row, text, value in zip(rows, texts, values):
                edits[row][field] = value
                if text != column.spelled(value):
                    new_notes[row] = {**own[row], column.id: text}
        state = with_fields(state, kind, edits)
    return Version(state, provenance, merged.notes.updated(*notes))


class TextColumn(NamedTuple):
    """A column that became text, and the first cell that made it so."""

    field: str
    held: str  # "numbers" or "booleans".
    place: str
    cell: str
    others: int  # How many more such cells there are.


def columns_turned_to_text(old: Version, new: Version) -> Iterator[TextColumn]:
    """Yield the columns of numbers or booleans that an import has made text.

    This is linear only if there seems to be one.
    """
    provenance, a, b = new.provenance, old.state, new.state
    if provenance is None or not provenance.has_typed_columns:
        return
    for kind in NODES, EDGES:
        changed = list(kind.changed(a, b))
        before, after = (_kinds(_labels(state, kind, changed)) for state in (a, b))
        for name, held in before.items():
            if held not in ({float}, {bool}) or after.get(name) != {str}:
                continue
            if _kinds(_labels(a, kind))[name] != held or _kinds(_labels(b, kind))[name] != {str}:
                continue
            column = kind.column(provenance, name)
            mark = (column and column.decimal) or "."
            texts = {row: label[name] for row, label in _labels(b, kind) if name in label}
            fitting = (int, float) if held == {float} else (bool,)
            values = {row: typed_alone(mark, text) for row, text in texts.items()}
            odd = [row for row, value in values.items() if type(value) not in fitting]
            if not odd:  # Each is a number by itself, but their decimal marks differ.
                was = {row: label.get(name) for row, label in _labels(a, kind)}
                odd = [row for row in texts if was.get(row) != values[row]][:1] or [*texts][:1]
            word = "numbers" if held == {float} else "booleans"
            yield TextColumn(name, word, kind.name(b, odd[0]), texts[odd[0]], len(odd) - 1)


def _is_in_doubt(ours: State, merged: State, kind: RowKind, form: Form | None) -> bool:
    """Only a column of ours that has one type matters, so any one of its cells shows that type."""
    changed = set(kind.changed(ours, merged))
    gone, come = (_kinds(_labels(state, kind, changed)) for state in (ours, merged))
    for name in gone.keys() | come.keys():
        if not _is_typed(name):
            continue
        if not gone.get(name, set()) <= _CELLS:
            return True
        kept = (
            pair for pair in _labels(merged, kind) if name in pair[1] and pair[0] not in changed
        )
        kinds = come.get(name, set()) | _kinds(filter(None, [next(kept, None)])).get(name, set())
        if len(kinds) > 1 or (kinds == {str} and _is_not_text(name, _labels(merged, kind), form)):
            return True
    return False


def _labels(state: State, kind: RowKind, rows: Iterable[int] | None = None) -> Labels:
    """Yield those of some rows, or of all, whose labels have fields."""
    found = kind.labelled(state) if rows is None else ((x, kind.label(state, x)) for x in rows)
    return ((row, label) for row, label in found if type(label) is FrozenDict)


def _kinds(labels: Labels) -> dict[Any, set[type]]:
    kinds: dict[Any, set[type]] = {}
    for name, kind in {(name, type(x)) for _, label in labels for name, x in label.items()}:
        kinds.setdefault(name, set()).add(float if kind is int else kind)
    return kinds


def _is_typed(name: Any) -> bool:
    return type(name) is str and f".{name}" != WEIGHT


def _is_not_text(name: str, labels: Labels, form: Form | None) -> bool:
    """Whether a column's text would all be read as numbers, or all as booleans."""
    column = form and form.column(f".{name}")
    mark = (column and column.decimal) or "."
    texts = (label[name] for _, label in labels if type(label.get(name)) is str)
    read = (type(typed_alone(mark, text)) for text in texts)
    first = next(read, str)
    return first is not str and all(t is not str and (t is bool) == (first is bool) for t in read)


def _mistyped_fields(labels: Mapping[int, Mapping[Any, Any]], form: Form | None) -> set[str]:
    """Those that mix text, numbers and booleans, or whose text would all be read as one of them."""
    return {
        name
        for name, found in _kinds(labels.items()).items()
        if _is_typed(name) and found <= _CELLS
        if len(found) > 1 or (found == {str} and _is_not_text(name, labels.items(), form))
    }
