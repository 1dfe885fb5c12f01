"""Changes of a cell that leave its meaning as it was, and so are invisible in the graph.

`1.1` and `1.10` are one float, but may be two version numbers. So another spelling is a change,
unless the whole column was respelled in one way, as a spreadsheet does. Likewise `1` and `"1"`
differ where a file declares its types, unless another cell has forced the column to be text.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping
from decimal import Decimal
from functools import cache, lru_cache
from itertools import chain
from typing import Any, NamedTuple, TypeAlias

from fgraph.codecs.tables import Column, Note, cells, number_in
from fgraph.core.changes import Alignment
from fgraph.core.matching import Rules, fields_of
from fgraph.core.values import NO_META, same
from fgraph.versions.rows import EDGES, NODES, RowKind, with_fields
from fgraph.versions.spelling import cell_of
from fgraph.versions.version import Version

Fields: TypeAlias = Mapping[Any, tuple[Any, Any]]
"""Some fields of a label, each with its old and its new value as they are to be shown."""


class Spelled(float):
    """A number that prints with its decimals, and is the `same` only as one that prints alike."""

    number: Decimal
    cell: str
    value: Any  # What the label really holds.

    def __repr__(self) -> str:
        return f"{self.number:f}"

    @property
    def decimals(self) -> int:
        return len(repr(self).partition(".")[2])

    @property
    def needed_decimals(self) -> int:
        return len(repr(self).partition(".")[2].rstrip("0"))


class CellChanges:
    """The invisible changes between two versions. Finding one costs a pass over its column."""

    def __init__(self, old: Version, new: Version, rules: Rules) -> None:
        self._versions, self._rules = (old, new), rules
        before, after = old.provenance, new.provenance
        self._is_possible = bool(before and after and rules.meaning)
        self._has_cells = bool(before and before.is_table and after and after.is_table)
        self._declares_types = bool(after and not after.is_table)
        self._is_respelled_whole = cache(self._is_column_respelled)
        self._is_forced = cache(self._has_text)

    def by_id(self, kind: RowKind) -> dict[int, Fields]:
        """Return the changes of the nodes or edges that both versions have under one ID."""
        if not self._is_possible:
            return {}
        old, new = self._versions
        rows = old.notes.differing(new.notes, kind.number) | {*kind.changed(old.state, new.state)}
        held = (row for row in rows if kind.has(old.state, row) and kind.has(new.state, row))
        return {row: fields for row in sorted(held) if (fields := self.of(kind, row, row))}

    def of(self, kind: RowKind, was: int, now: int) -> Fields:
        """Return the changes from an old node or edge to a new one."""
        if not self._is_possible:
            return {}
        found, rows = {}, (was, now)
        old, new = (fields_of(kind.label(x.state, row)) for x, row in zip(self._versions, rows))
        notes = [x.notes[kind.number].get(row, NO_META) for x, row in zip(self._versions, rows)]
        for name in (name for name in old if name in new):
            values = before, after = old[name], new[name]
            is_untouched = same(before, after) and len({x.get(f".{name}") for x in notes}) == 1
            if is_untouched or not self._mean_the_same(before, after):
                continue
            if self._has_cells:
                a, b = self._spelled(kind, name, rows, values)
                if a is None or b is None or repr(a) == repr(b):
                    continue
                if a.number != b.number or not self._is_respelled_whole(kind, name):
                    found[name] = a, b
            elif self._declares_types and self._is_retyped(kind, name, before, after):
                found[name] = before, after
        return found

    def _mean_the_same(self, before: Any, after: Any) -> bool:
        return same(self._rules.loosened(before), self._rules.loosened(after))

    def _is_retyped(self, kind: RowKind, name: Any, before: Any, after: Any) -> bool:
        is_text = type(after) is str
        return (type(before) is str) != is_text and not self._is_forced(kind, name, is_text)

    def _spelled(
        self, kind: RowKind, name: Any, rows: tuple[int, int], values: tuple[Any, Any]
    ) -> list[Spelled | None]:
        found = []
        for version, row, value in zip(self._versions, rows, values):
            column = kind.column(version.provenance, name)
            note = version.notes[kind.number].get(row, NO_META)
            is_number = type(self._rules.loosened(value)) in (int, float)
            cell = cell_of(column, note, value) if column and is_number else None
            found.append(
                as_spelled(cell, column.decimal or ".", value) if column and cell else None
            )
        return found

    def _is_column_respelled(self, kind: RowKind, name: Any) -> bool:
        """Tell whether all the numbers that kept their value now follow one habit."""
        old, new = (version.state for version in self._versions)
        pairs = []
        for row in kind.rows(new):
            before, after = (fields_of(kind.label(state, row)).get(name) for state in (old, new))
            if self._mean_the_same(before, after):
                a, b = self._spelled(kind, name, (row, row), (before, after))
                if a is not None and b is not None:
                    pairs.append((a, b))
        places = min((b.decimals for _, b in pairs), default=0)
        changed = [b for a, b in pairs if a.decimals != b.decimals]
        # One cell is no habit, except that a spreadsheet saves 1.0 as 1.
        is_habit = len(changed) > 1 or not any(b.decimals for b in changed)
        return is_habit and all(b.decimals == max(places, b.needed_decimals) for _, b in pairs)

    def _has_text(self, kind: RowKind, name: Any, is_new: bool) -> bool:
        """Tell whether a column of one version has cells that can be of no one type but text."""
        state, kinds = self._versions[is_new].state, set[type]()
        for row in kind.rows(state):
            if (value := fields_of(kind.label(state, row)).get(name)) is not None:
                meant = type(self._rules.loosened(value))
                kinds.add(float if meant is int else meant)
                if str in kinds or len(kinds) > 1:
                    return True
        return False


@lru_cache(maxsize=1 << 14, typed=True)
def as_spelled(cell: str, mark: str, value: Any) -> Spelled | None:
    """Return a value together with its cell, if that is a finite number."""
    number = number_in(cells.unguarded(cell), mark)
    if number is None or not number.is_finite():
        return None
    spelled = Spelled(number)
    spelled.number, spelled.cell, spelled.value = number, cell, value
    return spelled


class Shown(NamedTuple):
    """A merge's versions with their invisible changes made visible, and where those are."""

    alignment: Alignment
    rows: Mapping[RowKind, list[int]]


def made_visible(aligned: Alignment, versions: list[Version], rules: Rules) -> Shown:
    """Put into the labels what the merge could not see. `versions` are base, ours and theirs."""
    base, ours, theirs = versions
    changes = [CellChanges(*pair, rules) for pair in ((base, ours), (base, theirs), (ours, theirs))]
    states, rows = list(aligned[:3]), {}
    for kind in NODES, EDGES:
        *of_sides, between_sides = (each.by_id(kind) for each in changes)
        edits: list[dict[int, dict[Any, Any]]] = [defaultdict(dict) for _ in states]

        def means(at: int, row: int, name: Any, value: Any, kind: RowKind = kind) -> bool:
            state = versions[at].state
            held = fields_of(kind.label(state, row)) if kind.has(state, row) else {}
            meant = rules.loosened(getattr(value, "value", value))
            return name in held and same(rules.loosened(held[name]), meant)

        for row, name, was, _ in chain(*map(_cells, of_sides)):
            for at in range(3):  # Who has not changed it, or with the whole column, has the base's.
                if means(at, row, name, was):
                    edits[at][row][name] = was
        for edit, own in zip(edits[1:], of_sides):
            for row, name, _, now in _cells(own):
                edit[row][name] = now
        for row, name, our_cell, their_cell in _cells(between_sides):
            if not means(0, row, name, our_cell):  # Both have put it there.
                edits[1][row][name], edits[2][row][name] = our_cell, their_cell
        states = [with_fields(state, kind, edit) for state, edit in zip(states, edits)]
        rows[kind] = list(edits[1] | edits[2])
    return Shown(aligned._replace(base=states[0], ours=states[1], theirs=states[2]), rows)


def _cells(changes: Mapping[int, Fields]) -> Iterator[tuple[int, Any, Any, Any]]:
    return ((row, name, *both) for row, own in changes.items() for name, both in own.items())


def made_plain(merged: Version, rows: Mapping[RowKind, list[int]]) -> Version:
    """Put back the real values in a merge's result, and note the spellings that won."""
    state, notes = merged.state, (dict[int, Note](), dict[int, Note]())
    for kind, own in rows.items():
        values: dict[int, dict[Any, Any]] = {}
        for row in own:
            fields = fields_of(kind.label(state, row)) if kind.has(state, row) else {}
            note = dict(merged.notes[kind.number].get(row, NO_META))
            for name, spelled in fields.items():
                if isinstance(spelled, Spelled):
                    values.setdefault(row, {})[name] = spelled.value
                    if kind.form(merged.provenance) is None:
                        continue
                    column = kind.column(merged.provenance, name) or Column(f".{name}", name)
                    note[column.id] = spelled.cell
                    if spelled.cell == column.spelled(spelled.value):
                        del note[column.id]
                    notes[kind.number][row] = note
        state = with_fields(state, kind, values)
    return Version(state, merged.provenance, merged.notes.updated(*notes))
