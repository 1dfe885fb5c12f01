"""Checking the fields of nodes and edges."""

from __future__ import annotations

import difflib
from collections.abc import Iterator, Mapping, Sequence
from functools import cache, partial
from typing import Any, TypeAlias

from fgraph.core.changes import Diff, sides_of
from fgraph.core.messages import brief
from fgraph.core.pages import State
from fgraph.core.values import INVERSE, SCALARS, attributes_of, by_field, edge_id, node_id, same
from fgraph.rules.breaches import Breach
from fgraph.rules.field_types import TYPES
from fgraph.rules.rule_set import KINDS, FieldRule, RuleSet, identity

_Rows: TypeAlias = Sequence[tuple[int, Mapping[Any, Any]]]
"""Nodes or edges, each with its fields. An edge that has two labels is there with each."""

_SELF_EVIDENT = "string", "number", "integer", "year", "any"  # A value has no other spellings.


def field_breaches(rules: RuleSet, state: State, diff: Diff | None) -> Iterator[Breach]:
    """This costs the change, but a new value of a unique field costs all nodes or all edges."""
    all_rows = cache(partial(_all_rows, state))
    for rule in rules.fields:
        if diff is None:
            rows = rivals = all_rows(rule.kind)
        else:
            before, rows = (_rows(rule.kind, *side[:2]) for side in sides_of(diff))
            rivals = _rivals(rule, state, before, rows) if rule.is_unique else []
        found = [*_faults(rule, rows), *(_repeats(rule, state, rivals) if rule.is_unique else ())]
        for name, row, cause in sorted(found):
            thing = node_id(row) if rule.kind == "nodes" else edge_id(row)
            yield Breach(f"{rule.name}.{name}", f"{_name(rule, state, row)} {cause}", thing)


def misnamed_fields(rules: RuleSet, state: State) -> Iterator[str]:
    """Yield a warning for each rule whose field nothing has, where there is one much like it."""
    for kind in KINDS:
        own = [rule for rule in rules.fields if rule.kind == kind]
        names = {
            str(name) for _, fields in (_all_rows(state, kind) if own else ()) for name in fields
        }
        strangers = {name.lower(): name for name in sorted(names - {rule.field for rule in own})}
        for rule in own:
            near = difflib.get_close_matches(rule.field.lower(), strangers, 1, 0.7)
            if rule.field not in names and near:
                yield f"{rule.name} applies to nothing, but there is {brief(strangers[near[0]])}"


def _faults(rule: FieldRule, rows: _Rows) -> Iterator[tuple[str, int, str]]:
    kind = TYPES[rule.type]
    for row, fields in rows:
        given = fields.get(rule.field)
        if _is_missing(given):
            if rule.is_required:
                yield "required", row, f"has no {brief(rule.field)}"
        elif (value := kind.read(given)) is None:
            yield "type", row, f"has {brief(given)}, which is not {kind.noun}"
        else:
            for name, holds_for, fault in rule.constraints:
                if not holds_for(value):
                    yield name, row, f"has {brief(given)}, which is {fault}"


def _rivals(rule: FieldRule, state: State, before: _Rows, after: _Rows) -> _Rows:
    """Return all the rows that may have one of the values which a change has brought."""
    was = {row: fields.get(rule.field) for row, fields in before}
    values = ((was.get(row), fields.get(rule.field)) for row, fields in after)
    if not (new := [now for old, now in values if now is not None and not same(old, now)]):
        return []
    if rule.type not in _SELF_EVIDENT or not {str, int, float}.issuperset(map(type, new)):
        return _all_rows(state, rule.kind)
    on_edge, wanted = rule.kind == "edges", set(new)
    rows, _, labels = (state.halves if on_edge else state.nodes).columns()
    labels = labels if on_edge else labels[::2]
    column = by_field([None if x is INVERSE else x for x in labels], on_edge)[rule.field]
    places = (
        at
        for at, value in enumerate(column)
        if value is not None and (type(value) not in SCALARS or value in wanted)
    )
    return [(int(rows[at]) & ~on_edge, {rule.field: column[at]}) for at in places]


def _repeats(rule: FieldRule, state: State, rows: _Rows) -> Iterator[tuple[str, int, str]]:
    holders: dict[Any, int] = {}
    read = TYPES[rule.type].read
    for row, fields in rows:
        given = fields.get(rule.field)
        if not _is_missing(given) and (value := read(given)) is not None:
            first = holders.setdefault(identity(value), row)
            if first != row:
                yield "unique", row, f"has {brief(given)}, as {_name(rule, state, first)} has"


def _is_missing(value: Any) -> bool:
    return value is None or (type(value) is str and not value)


def _name(rule: FieldRule, state: State, row: int) -> str:
    return (
        f"node {state.node_name(row)}" if rule.kind == "nodes" else f"edge {state.edge_name(row)}"
    )


def _all_rows(state: State, kind: str) -> _Rows:
    if kind == "nodes":
        return [
            (node, attributes_of(state.node_label(node), on_edge=False)) for node in state.nodes
        ]
    return _rows(kind, {}, {half: record for half, *record in state.edges()})


def _rows(kind: str, nodes: Mapping[int, Any], edges: Mapping[int, Any]) -> _Rows:
    if kind == "nodes":
        return [(node, attributes_of(label, on_edge=False)) for node, (_, label) in nodes.items()]
    rows = []
    for edge, (_, _, label, back) in edges.items():
        if label is not INVERSE:
            rows.append((edge, attributes_of(label, on_edge=True)))
        if back is not INVERSE and not same(label, back):
            rows.append((edge, attributes_of(back, on_edge=True)))
    return rows
