"""What networkx keeps for each node: its attributes, or its neighbours with those of the edges.

All are read-only, so views share them with each other and with the labels. Neighbours stand in
the order that `to_networkx` gives: by the ID of the edge, and the second direction of an
undirected edge in a directed graph after all others.
"""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import fields, is_dataclass
from typing import Any, Final

from fgraph.core.pages import HALF_BITS, LINKS, NONE, SOURCE
from fgraph.core.pages.state import State
from fgraph.core.values import (
    INVERSE,
    NO_META,
    FrozenDict,
    Label,
    Node,
    Weighted,
    attributes_of,
    node_id,
    same,
    to_index,
)
from fgraph.interop.networkx.classes import is_edge_key, warn_of_second_label

OUT: Final = 0
IN: Final = 1
AROUND: Final = 2
"""Both ways, in an undirected graph."""
NODES: Final = 3

_LATER = 1 << 32
_set = dict.__setitem__


class NodeAttributes(FrozenDict):
    """It has no hash, or `add_nodes_from` would take each (node, attributes) for a node."""

    __slots__ = ()
    __hash__ = None  # type: ignore[assignment]

    def __reduce__(self) -> tuple[Any, ...]:
        return dict, (dict(self),)


_NO_ATTRIBUTES = NodeAttributes()


def name_of(state: State, node: int) -> Hashable:
    key: Hashable = state.key(node)
    return node_id(node) if key is None else key


def node_named(state: State, name: Any) -> int:
    """NONE if there is none."""
    node = state.find(name)
    if node == NONE and type(name) is Node and to_index(name) in state.nodes:
        return to_index(name) if state.key(to_index(name)) is None else NONE
    return node


def row(state: State, node: int, side: int, is_multi: bool) -> FrozenDict:
    """Costs the node's degree."""
    if side == NODES:
        return _node_attributes(state.node_label(node))
    edges = []
    for half, target, label, back in state.around(node):
        if side == IN or (side == AROUND and half & 1 and target != node):
            half, label, back = half ^ 1, back, label
        is_second = back is not INVERSE and half & 1
        if label is INVERSE or (is_second and target == node):
            continue
        if side == AROUND or target == node:
            _check_labels(state, half, label, back)
        edges.append((half + _LATER if is_second else half, target, label))
    edges.sort()
    found = FrozenDict()
    for _, target, label in edges:
        _put(found, name_of(state, target), _edge_attributes(label), is_multi)
    return found


def all_rows(state: State, side: int, is_multi: bool) -> dict[Hashable, FrozenDict]:
    """Every `row`. Reading the pages in order is quicker than following the rotations."""
    if side == NODES or state.nodes.issued > 16 * state.nodes.count + 1024:
        return {name_of(state, node): row(state, node, side, is_multi) for node in state.nodes}
    names: list[Any] = [None] * state.nodes.issued
    rows: list[Any] = [None] * state.nodes.issued
    whole = {}
    for node in state.nodes:
        names[node] = name = name_of(state, node)
        rows[node] = whole[name] = FrozenDict()
    later = []
    for number, _ in state.halves.table.items():
        page = state.halves.page(number)
        for at in range(0, 1 << HALF_BITS, 2):
            a, b = page.cells[at * LINKS + SOURCE], page.cells[(at + 1) * LINKS + SOURCE]
            if a == NONE:
                continue
            label, back = page.values[at], page.values[at + 1]
            if label is INVERSE:
                a, b, label, back = b, a, back, label
            if side == IN:
                a, b = b, a
            attributes = _edge_attributes(label)
            _put(rows[a], names[b], attributes, is_multi)
            if back is INVERSE:
                continue
            if side == AROUND or a == b:
                _check_labels(state, (number << HALF_BITS) + at, label, back)
            if side == AROUND and a != b:
                _put(rows[b], names[a], attributes, is_multi)
            elif a != b:
                later.append((b, a, attributes if back is label else _edge_attributes(back)))
    for a, b, attributes in later:
        _put(rows[a], names[b], attributes, is_multi)
    return whole


def _check_labels(state: State, half: int, label: Label, back: Label) -> None:
    if back is not label and back is not INVERSE and not same(label, back):
        warn_of_second_label(state, half)


def _put(found: Any, name: Hashable, attributes: Any, is_multi: bool) -> None:
    if not is_multi:
        _set(found, name, attributes)
        return
    bundle = found.get(name)
    if bundle is None:
        bundle = FrozenDict()
        _set(found, name, bundle)
    key = attributes.get("key")
    if key is not None and is_edge_key(key) and key not in bundle:
        attributes = FrozenDict({field: x for field, x in attributes.items() if field != "key"})
    else:
        key = len(bundle)
        while key in bundle:  # As networkx numbers them.
            key += 1
    _set(bundle, key, attributes)


def _node_attributes(label: Label) -> FrozenDict:
    return _NO_ATTRIBUTES if label is None else NodeAttributes(_with_fields(label, on_edge=False))


def _with_fields(label: Label, on_edge: bool) -> Any:
    """Without a record's fields, networkx would take each for a missing weight, and that for 1."""
    attributes = attributes_of(label, on_edge=on_edge)
    if is_dataclass(type(label)):
        return {**{each.name: getattr(label, each.name) for each in fields(label)}, **attributes}
    is_named = isinstance(label, tuple) and hasattr(label, "_fields")
    return {**label._asdict(), **attributes} if is_named else attributes


def _edge_attributes(label: Label) -> Any:
    if type(label) is FrozenDict:
        return label
    if label is None:
        return NO_META
    if type(label) is float or type(label) is int:
        return FrozenDict(weight=label)
    return FrozenDict(label.copy() if type(label) is Weighted else _with_fields(label, True))
