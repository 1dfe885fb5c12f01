"""The difference between two graphs, as a value to inspect, print and save."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from functools import cached_property
from typing import Any, Literal, NamedTuple, TypeAlias

from fgraph.core.changes.delta import Side, reordered_nodes
from fgraph.core.matching import MULTIGRAPH_KEY
from fgraph.core.messages import DEFAULT_LIMITS, Drawable, FormatError, Lent, Limits, counted, full
from fgraph.core.pages import NONE
from fgraph.core.values import (
    INVERSE,
    MAX_ROWS,
    Edge,
    FrozenDict,
    Key,
    Label,
    Node,
    checked_key,
    edge_id,
    edge_labels,
    frozen_meta,
    node_id,
    node_label,
    packing,
    same,
    to_index,
)

_NAME, _VERSION = "fgraph-diff", 1


class NodeRecord(NamedTuple):
    """A node as one side of a diff has it."""

    key: Key
    label: Label


class EdgeRecord(NamedTuple):
    """An edge as one side of a diff has it. An arc runs forward, so its `label` is its own."""

    source: Node
    target: Node
    label: Label
    inverse_label: Label


class Change(NamedTuple):
    """One line of a diff. `old` or `new` is None if the thing was added or removed."""

    id: Any
    old: Any
    new: Any


ShownFields: TypeAlias = Mapping[int, Mapping[Any, tuple[Any, Any]]]
"""For some nodes or edges, the fields that are to be shown with this old and this new value."""


class Captions(NamedTuple):
    """What a diff of files tells people besides. It is no part of the patch, and is not saved."""

    nodes: ShownFields
    edges: ShownFields  # By even half.
    edge_keys: Mapping[int, tuple[str, ...]]  # The fields that name each changed parallel edge.
    key_fields: tuple[str, ...] = (MULTIGRAPH_KEY,)  # Those that would name any.
    by_key: Diff | None = None  # The same change by key, if this is by IDs that say nothing.


class Diff(Drawable):
    """What `Graph.diff` found. It is false when empty, and `str` gives a line per change.

    Each of the six collections maps an ID to its record, or for a change to (old, new).
    Gaining or losing an edge does not change a node.
    """

    def __init__(self, old: Side, new: Side) -> None:
        self._old, self._new, self._captions = old, new, Captions({}, {}, {})

    @cached_property
    def added_nodes(self) -> Mapping[Node, NodeRecord]:
        return FrozenDict({c.id: c.new for c in node_changes(self) if c.old is None})

    @cached_property
    def removed_nodes(self) -> Mapping[Node, NodeRecord]:
        return FrozenDict({c.id: c.old for c in node_changes(self) if c.new is None})

    @cached_property
    def changed_nodes(self) -> Mapping[Node, tuple[NodeRecord, NodeRecord]]:
        return FrozenDict({c.id: (c.old, c.new) for c in node_changes(self) if c.old and c.new})

    @cached_property
    def added_edges(self) -> Mapping[Edge, EdgeRecord]:
        return FrozenDict({c.id: c.new for c in edge_changes(self) if c.old is None})

    @cached_property
    def removed_edges(self) -> Mapping[Edge, EdgeRecord]:
        return FrozenDict({c.id: c.old for c in edge_changes(self) if c.new is None})

    @cached_property
    def changed_edges(self) -> Mapping[Edge, tuple[EdgeRecord, EdgeRecord]]:
        return FrozenDict({c.id: (c.old, c.new) for c in edge_changes(self) if c.old and c.new})

    @property
    def reordered_nodes(self) -> list[Node]:
        """The nodes at which half-edges that are on both sides stand in another order."""
        return list(map(node_id, reordered_nodes(self._old, self._new)))

    @property
    def changed_meta(self) -> tuple[Mapping[Any, Any], Mapping[Any, Any]] | None:
        """The old and the new `meta`, or None if they are the same."""
        old, new = self._old.meta, self._new.meta
        return None if old is None or new is None else (old, new)

    def inverted(self) -> Diff:
        """The diff that undoes this one. `b.patch(a.diff(b).inverted()) == a`."""
        nodes, edges = (
            {row: {name: x[::-1] for name, x in fields.items()} for row, fields in own.items()}
            for own in self._captions[:2]
        )
        by_key = self._captions.by_key
        by_key = None if by_key is None else by_key.inverted()
        captions = self._captions._replace(nodes=nodes, edges=edges, by_key=by_key)
        return captioned(Diff(self._new, self._old), captions)

    def to_dataframe(self, *, library: Literal["pandas", "polars"] = "pandas") -> Any:
        """A row for each field that differs, in keys, with the columns of `Store.changes`.

        >>> from fgraph import Graph
        >>> a = Graph.from_edges([("a", "b", {"km": 1, "toll": 0})]).keyed()
        >>> changes = a.diff(a.set_edge_label("a", "b", {"km": 2, "toll": 0})).to_dataframe()
        >>> changes[["action", "source", "target", "field", "old", "new"]]
            action source target field  old  new
        0  changed      a      b    km    1    2
        """
        return Lent.frame_of_diff(self, library)

    def to_bytes(self) -> bytes:
        """As a msgpack record, which `from_bytes` reads."""
        body = packing.pack([_flat(self._old), _flat(self._new)])
        return packing.sealed(_NAME, _VERSION, body)

    @staticmethod
    def from_bytes(data: bytes, *, limits: Limits = DEFAULT_LIMITS) -> Diff:
        """Read what `to_bytes` gave."""
        body = packing.unsealed(data, _NAME, _VERSION)
        try:
            return Diff(*(_revived(side, limits) for side in body))
        except FormatError:
            raise
        except (TypeError, ValueError) as error:
            raise FormatError(f"the diff is malformed: {error}") from None

    def __bool__(self) -> bool:
        sides = self._old, self._new
        return any(side.nodes or side.edges or side.places or side.meta for side in sides)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Diff):
            return NotImplemented
        return same((self._old, self._new), (other._old, other._new))

    def __repr__(self) -> str:
        nodes, edges = (
            len(self._old.nodes | self._new.nodes),
            len(self._old.edges | self._new.edges),
        )
        return f"<Diff of {counted(nodes, 'node')} and {counted(edges, 'edge')}>"

    def __str__(self) -> str:
        return "\n".join(self._lines())

    def _lines(self) -> Iterator[str]:
        if self.changed_meta:
            yield f"~ meta: {_transition(*self.changed_meta)}"
        for node, old, new in node_changes(self, as_shown=True):
            names = [full(node if r.key is None else r.key) for r in (old, new) if r]
            yield _line("node", names, old and old[1:], new and new[1:])
        for edge, old, new in edge_changes(self, as_shown=True):
            names = [_edge_name(side, r) for side, r in ((self._old, old), (self._new, new)) if r]
            key = self._captions.edge_keys.get(to_index(edge) & ~1, ())
            yield _line("edge", names, old and _labels(old), new and _labels(new), key)
        for node in self.reordered_nodes:
            yield f"~ rotation at {_node_name(self._new, node)}"


def sides_of(diff: Diff) -> tuple[Side, Side]:
    return diff._old, diff._new


def captioned(diff: Diff, captions: Captions) -> Diff:
    diff._captions = captions
    return diff


def with_twin_by_key(diff: Diff, by_key: Diff) -> Diff:
    return captioned(diff, diff._captions._replace(by_key=by_key))


def in_keys(diff: Diff) -> Diff:
    """Return the diff that tells the truth in keys, which for a rebuilt graph is another."""
    return diff if diff._captions.by_key is None else diff._captions.by_key


def captions_of(diff: Diff) -> Captions:
    return diff._captions


def node_changes(diff: Diff, *, as_shown: bool = False) -> Iterator[Change]:
    before, after = diff._old.nodes, diff._new.nodes
    for node in sorted(before.keys() | after.keys()):
        old, new = before.get(node), after.get(node)
        if old and new and as_shown and (fields := diff._captions.nodes.get(node)):
            old, new = (old[0], shown(old[1], fields, 0)), (new[0], shown(new[1], fields, 1))
        yield Change(node_id(node), old and NodeRecord(*old), new and NodeRecord(*new))


def edge_changes(diff: Diff, *, as_shown: bool = False) -> Iterator[Change]:
    before, after = diff._old.edges, diff._new.edges
    for half in sorted(before.keys() | after.keys()):
        old, new = before.get(half), after.get(half)
        if old and new and as_shown and (fields := diff._captions.edges.get(half)):
            old = *old[:2], shown(old[2], fields, 0), shown(old[3], fields, 0)
            new = *new[:2], shown(new[2], fields, 1), shown(new[3], fields, 1)
        label = (after if new else before)[half][2]
        forward = half + 1 if label is INVERSE else half
        yield Change(edge_id(forward), old and _forward(*old), new and _forward(*new))


def shown(label: Label, fields: Mapping[Any, tuple[Any, Any]], side: int) -> Label:
    """Return a label with the old values of some fields for `side` 0, or the new ones for 1."""
    if not isinstance(label, Mapping):
        return label if label is INVERSE else fields[None][side]
    return FrozenDict({**label, **{name: values[side] for name, values in fields.items()}})


def _forward(source: int, target: int, label: Label, inverse_label: Label) -> EdgeRecord:
    if label is INVERSE:
        return EdgeRecord(node_id(target), node_id(source), inverse_label, label)
    return EdgeRecord(node_id(source), node_id(target), label, inverse_label)


def _node_name(side: Side, node: Node) -> str:
    key = side.keys.get(to_index(node))
    return full(node if key is None else key)


def _edge_name(side: Side, edge: EdgeRecord) -> str:
    joint = "->" if edge.inverse_label is INVERSE else "--"
    return f"{_node_name(side, edge.source)} {joint} {_node_name(side, edge.target)}"


def _labels(edge: EdgeRecord) -> tuple[Any, ...]:
    single = edge.inverse_label is INVERSE or same(edge.label, edge.inverse_label)
    return edge[2:3] if single else edge[2:]


def _line(kind: str, names: list[str], old: Any, new: Any, key: tuple[str, ...] = ()) -> str:
    start = (
        f"{'+' if not old else '-' if not new else '~'} {kind} {' => '.join(dict.fromkeys(names))}"
    )
    if not (old and new):
        return (
            start if same(old or new, (None,)) else f"{start}: {' / '.join(map(full, old or new))}"
        )
    if same(old, new):
        return start
    if len(old) == len(new) == 1:
        (old,), (new,) = old, new
    return f"{start}: {_transition(old, new, key)}"


def _transition(old: Any, new: Any, key: tuple[str, ...] = ()) -> str:
    return " => ".join(map(full, differing(old, new, key)))


def differing(old: Any, new: Any, key: tuple[str, ...] = ()) -> tuple[Any, Any]:
    """Return two labels without the fields on which they agree, other than those of the `key`."""
    if isinstance(old, Mapping) and isinstance(new, Mapping):
        kept = {name for name in old if name in new and same(old[name], new[name])} - {*key}
        old, new = ({k: v for k, v in side.items() if k not in kept} for side in (old, new))
    return old, new


def _flat(side: Side) -> list[Any]:
    def rows(table: Mapping[int, Any], name: Callable[[int], object]) -> list[Any]:
        return [
            [index, *(packing.flatten_named(value, name, index) for value in record)]
            for index, record in table.items()
        ]

    keys = {node: (key,) for node, key in side.keys.items()}
    tables = (side.nodes, node_id), (side.edges, edge_id), (side.places, edge_id), (keys, node_id)
    return [
        *(rows(*table) for table in tables),
        packing.flatten_meta(side.meta),
        side.counts,
        side.issued,
    ]


def _revived(flat: Any, limits: Limits) -> Side:
    def index(value: Any, least: int = 0, step: int = 1) -> int:
        if type(value) is not int or value not in range(least, MAX_ROWS + 1, step):
            raise ValueError("an index is out of range")
        return value

    def value(plain: Any) -> Any:
        return packing.revive(plain, limits)

    nodes, edges, places, keys, meta, (order, size), (node_count, half_count) = flat
    return Side(
        {index(n): (checked_key(value(key)), node_label(value(label))) for n, key, label in nodes},
        {
            index(half, step=2): (index(source), index(target), *edge_labels(value(a), value(b)))
            for half, source, target, a, b in edges
        },
        {index(half): (index(node), index(after, NONE)) for half, node, after in places},
        {index(node): value(key) for node, key in keys},
        None if meta is None else frozen_meta(value(meta)),
        (index(order), index(size)),
        (index(node_count), index(half_count, step=2)),
    )
