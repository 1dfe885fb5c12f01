"""Changes as a table has them: things are named by keys, and each field counts by itself."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, Final, Literal, NamedTuple

from fgraph.core.changes.delta import Side
from fgraph.core.changes.diff import (
    Diff,
    EdgeRecord,
    NodeRecord,
    captions_of,
    edge_changes,
    in_keys,
    node_changes,
    sides_of,
)
from fgraph.core.values import ABSENT, INVERSE, Key, Label, Node, attributes_of, same, to_index

CHANGE_COLUMNS: Final = (
    *("kind", "action", "key", "source", "target", "edge_key"),
    *("field", "old", "new"),
)


class Name(NamedTuple):
    """A name says which thing is meant. The ID of a node with no key stands in for one."""

    kind: Literal["node", "edge", "meta"]
    key: Key = None
    source: Key = None
    target: Key = None
    edge_key: Any = None
    directed: bool = False


class Thing(NamedTuple):
    """A thing is a node, an edge or the meta, as one version has it."""

    name: Name
    fields: Mapping[Any, Any]


class KeyedChange(NamedTuple):
    """A keyed change is what happened to one thing, which is named as it is afterwards.

    `fields` has a name, an old and a new value for each field that differs, and ABSENT where there
    is no value. A rename has the two keys there, under the name None.
    """

    name: Name
    action: Literal["added", "removed", "changed", "renamed"]
    fields: Sequence[tuple[Any, Any, Any]]


def node_thing(key: Key, label: Label) -> Thing:
    return Thing(Name("node", key), attributes_of(label, on_edge=False))


def edge_thing(
    source: Key, target: Key, label: Label, back: Label, key_fields: Sequence[str]
) -> Thing:
    """Return an edge as seen from its source. `back` is the label of the way back."""
    fields = edge_fields(label, back)
    name = Name("edge", None, source, target, edge_key_in(fields, key_fields), back is INVERSE)
    return Thing(name, fields)


def meta_thing(meta: Mapping[Any, Any]) -> Thing:
    return Thing(Name("meta"), meta)


def edge_fields(label: Label, back: Label) -> Mapping[Any, Any]:
    """Return the attributes of an edge, and its second label if that differs from the first."""
    fields = attributes_of(label, on_edge=True)
    if back is INVERSE or same(label, back):
        return fields
    name = "inverse_label"
    while name in fields:
        name += "_"
    return {**fields, name: back}


def edge_key_in(fields: Mapping[Any, Any], key_fields: Sequence[str]) -> Any:
    """Return the value of the edge key's one field, a tuple if it has several, or None."""
    if len(key_fields) < 2:
        return fields.get(key_fields[0]) if key_fields else None
    values = tuple(map(fields.get, key_fields))
    return values if any(value is not None for value in values) else None


def changes_between(old: Thing | None, new: Thing | None) -> list[KeyedChange]:
    """Return what turns one state of a thing into another. None means that it does not exist."""
    if old and new:
        fields = differing_fields(old.fields, new.fields)
        changed = [KeyedChange(new.name, "changed", fields)] if fields else []
        return renames(old.name, new.name) + changed
    if new:
        return [KeyedChange(new.name, "added", [(n, ABSENT, x) for n, x in new.fields.items()])]
    if old:
        return [KeyedChange(old.name, "removed", [(n, x, ABSENT) for n, x in old.fields.items()])]
    return []


def renames(old: Name, new: Name) -> list[KeyedChange]:
    """Return the rename of a node, if it has had one."""
    is_kept = same(old.key, new.key)
    return [] if is_kept else [KeyedChange(new, "renamed", [(None, old.key, new.key)])]


def differing_fields(old: Mapping[Any, Any], new: Mapping[Any, Any]) -> list[tuple[Any, Any, Any]]:
    found = []
    for name in {**old, **new}:
        was, now = old.get(name, ABSENT), new.get(name, ABSENT)
        if not same(was, now):
            found.append((name, was, now))
    return found


def changes_of_diff(diff: Diff) -> Iterator[KeyedChange]:
    """Yield the changes of a diff. An edge that changed its ends went and came."""
    diff = in_keys(diff)
    before, after = sides_of(diff)

    def node(id: Node, record: NodeRecord | None) -> Thing | None:
        return record and node_thing(id if record.key is None else record.key, record.label)

    def edge(side: Side, record: EdgeRecord | None) -> Thing | None:
        if record is None:
            return None
        ends = (end_name(side, end) for end in (record.source, record.target))
        labels = record.label, record.inverse_label
        return edge_thing(next(ends), next(ends), *labels, captions_of(diff).key_fields)

    def end_name(side: Side, end: Node) -> Key:
        key = after.keys.get(to_index(end), side.keys.get(to_index(end)))
        return end if key is None else key

    if diff.changed_meta:
        yield from changes_between(*map(meta_thing, diff.changed_meta))
    for id, old, new in node_changes(diff, as_shown=True):
        yield from changes_between(node(id, old), node(id, new))
    for _, old, new in edge_changes(diff, as_shown=True):
        was, now = edge(before, old), edge(after, new)
        if was and now and (old[:2], was.name.directed) != (new[:2], now.name.directed):
            yield from changes_between(was, None) + changes_between(None, now)
        else:
            yield from changes_between(was, now)


def change_rows(changes: Iterable[KeyedChange]) -> list[tuple[Any, ...]]:
    """Return a row of `CHANGE_COLUMNS` for each field, and one for a thing that has none."""
    rows = []
    for (kind, key, source, target, edge_key, _), action, fields in changes:
        for field, old, new in fields or [(None, None, None)]:
            was, now = None if old is ABSENT else old, None if new is ABSENT else new
            rows.append((kind, action, key, source, target, edge_key, field, was, now))
    return rows
