"""What a merge does when one side has dropped or renamed a whole column of a table.

That changes every row of the graph, though nobody has edited any.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping
from typing import Any

from fgraph.codecs.tables import Form, Note
from fgraph.core.matching import Rules, fields_of
from fgraph.core.pages import EMPTY, State
from fgraph.core.values import FrozenDict, Label, attributes_of, token
from fgraph.versions.rows import EDGES, NODES, RowKind, relabelled
from fgraph.versions.version import Provenance, Version


def with_renamed_columns(base: Version, sides: list[Version], rules: Rules) -> list[Version]:
    """Return the base and both sides, with each column named as a side has renamed it."""
    versions = [base, *sides]
    for kind in NODES, EDGES:
        for side, other in (1, 2), (2, 1):
            if not _are_tables(versions[0], versions[side]):
                continue
            for old, new in _renames(versions[0], versions[side], kind, rules).items():
                has_old, has_new = (_has_column(versions[other], kind, x) for x in (old, new))
                if has_old != has_new:  # Or else it has gone its own way.
                    versions[0] = _renamed(versions[0], kind, old, new)
                if has_old and not has_new:
                    versions[other] = _renamed(versions[other], kind, old, new)
    return versions


def without_dropped_columns(aligned_base: State, versions: list[Version], rules: Rules) -> State:
    """Return a base in which the rows that one side removed lack the columns that the other did."""
    base, ours, theirs = versions
    for kind in NODES, EDGES:
        for side, other in (ours, theirs), (theirs, ours):
            if _are_tables(base, side) and (dropped := _columns_only_in(base, side, kind)):
                rows = kind.changed(base.state, other.state)
                removed = [
                    x for x in rows if kind.has(aligned_base, x) and not kind.has(other.state, x)
                ]
                aligned_base = _without(aligned_base, kind, removed, dropped, side.state, rules)
    return aligned_base


def _without(
    state: State, kind: RowKind, rows: list[int], dropped: list[Any], model: State, rules: Rules
) -> State:
    def edit(row: int, label: Label) -> Label:
        kept = FrozenDict({name: x for name, x in fields_of(label).items() if name not in dropped})
        return rules.harmonised(kept, kind.label(model, row))

    return relabelled(state, kind, [row for row in rows if kind.has(model, row)], edit)


def _are_tables(*versions: Version) -> bool:
    return all(x.provenance and x.provenance.has_implied_nodes for x in versions)


def renamed_fields(old: Version, new: Version, rules: Rules) -> dict[Any, Any]:
    """Return the fields that were renamed. This costs the change, unless some row suggests one."""
    found: dict[Any, Any] = {}
    for kind in NODES, EDGES:
        rows = (x for x in kind.changed(old.state, new.state) if kind.has(old.state, x))
        pairs = (
            [fields_of(kind.label(version.state, row)).keys() for version in (old, new)]
            for row in rows
            if kind.has(new.state, row)
        )
        if any(was - now and now - was for was, now in pairs):
            found |= _renames(old, new, kind, rules)
    return found


def has_field(version: Version, field: Any, since: Version | None = None) -> bool:
    """Tell whether the meta, a table's form or a row has a field. `since` limits the rows."""
    state = version.state
    if version.provenance and version.provenance.weight_name == field:
        return True
    for kind in NODES, EDGES:
        if kind.column(version.provenance, field):
            return True
        if since is None or since.state is EMPTY:
            labels: Iterable[Label] = (label for _, label in kind.labelled(state))
        else:
            labels = (kind.label(state, row) for row in kind.changed(since.state, state))
        if any(field in attributes_of(label, on_edge=kind is EDGES) for label in labels):
            return True
    return field in state.meta


def without_lost_columns(
    provenance: Provenance | None, old: State, new: State
) -> Provenance | None:
    """Return a provenance whose forms lack the columns that an edit has taken from every row."""
    if provenance is None:
        return None

    def form(kind: RowKind) -> Form | None:
        own = kind.form(provenance)
        if own is None:
            return own
        was, now = (
            {x for _, label in kind.labelled(state) for x in fields_of(label)}
            for state in (old, new)
        )
        return own.with_columns([x for x in own.columns if x.field not in was - now])

    return provenance._replace(node_form=form(NODES), edge_form=form(EDGES))


def _columns_only_in(one: Version, other: Version, kind: RowKind) -> list[Any]:
    """Return the columns that one version has and another lacks."""
    rows = (row for row in kind.changed(one.state, other.state) if kind.has(one.state, row))
    names = {name: None for row in rows for name in fields_of(kind.label(one.state, row))}
    return [name for name in names if type(name) is str and not _has_column(other, kind, name)]


def _has_column(version: Version, kind: RowKind, name: Any) -> bool:
    """A text table has its header. Only an edit in Python can give it other fields."""
    if version.provenance and version.provenance.is_table and kind.column(version.provenance, name):
        return True
    state = version.state
    return any(name in fields_of(kind.label(state, row)) for row in kind.rows(state))


def _renames(old: Version, new: Version, kind: RowKind, rules: Rules) -> dict[Any, Any]:
    """Return each column that went, with the only one that came and has most of its cells."""
    gone = _columns_only_in(old, new, kind)
    if not (come := gone and _columns_only_in(new, old, kind)):
        return {}
    rows = [
        (fields_of(kind.label(old.state, row)), fields_of(kind.label(new.state, row)))
        for row in kind.rows(old.state)
        if kind.has(new.state, row)
    ]

    def has_its_cells(was: Any, now: Any) -> bool:
        cells = [(a.get(was), b.get(now)) for a, b in rows if was in a or now in b]
        tokens = [(token(rules.loosened(a)), token(rules.loosened(b))) for a, b in cells]
        alike = Counter(a for a, b in tokens if a == b)
        unlike = len(cells) - alike.total()
        # Any two columns that are mostly 0 agree in most cells, so the commonest value is no sign.
        telling = alike.total() - max(alike.values(), default=0)
        return alike.total() > unlike and telling >= unlike

    pairs = [(was, now) for was in gone for now in come if has_its_cells(was, now)]
    olds, news = [was for was, _ in pairs], [now for _, now in pairs]
    return {was: now for was, now in pairs if olds.count(was) == news.count(now) == 1}


def _renamed(version: Version, kind: RowKind, old: Any, new: Any) -> Version:
    def moved(fields: Mapping[Any, Any], was: Any, now: Any) -> Note:
        return FrozenDict({now if name == was else name: x for name, x in fields.items()})

    state, provenance, notes = version
    rows = [row for row in kind.rows(state) if old in fields_of(kind.label(state, row))]
    state = relabelled(state, kind, rows, lambda _, label: moved(fields_of(label), old, new))
    noted = {row: moved(x, f".{old}", f".{new}") for row, x in notes[kind.number].items()}
    notes = notes.updated({}, noted) if kind is EDGES else notes.updated(noted, {})
    if provenance and kind is EDGES:
        provenance = provenance._replace(
            edge_key=tuple(new if name == old else name for name in provenance.edge_key)
        )
    return Version(state, provenance, notes)
