"""The dicts of a networkx graph, filled from a version as they are read."""

from __future__ import annotations

from collections.abc import Hashable, ItemsView, Iterator, KeysView, ValuesView
from copy import deepcopy
from functools import partial
from itertools import islice
from typing import Any, NamedTuple
from weakref import ref

from fgraph.core.pages import HALF_BITS, NONE, State
from fgraph.core.values import FrozenDict
from fgraph.interop.networkx.rows import NODES, all_rows, name_of, node_named, row


class Whole(NamedTuple):
    state: State
    rows: dict[Hashable, FrozenDict]


Wholes = dict[tuple[int, bool], Whole]
"""The latest of a line of versions to have been read whole, by side and by `is_multi`."""


class LazyRows(FrozenDict):
    """A row is made when it is first asked for, and found from then on as in any dict.

    Once a query has proved not to be local, all the rest are made at once, and the graph gets a
    plain dict in place of this one. Where an earlier version was read whole, its rows are reused.
    """

    __slots__ = ("_field", "_graph", "_kind", "_misses_left", "_state", "_whole", "_wholes")

    def __init__(
        self, state: State, kind: tuple[int, bool], wholes: Wholes, graph: Any, field: str
    ) -> None:
        self._state, self._kind, self._wholes = state, kind, wholes
        self._graph, self._field = ref(graph), field
        self._whole: dict[Hashable, FrozenDict] | None = None
        self._misses_left = 3 + state.nodes.count // (256 if kind in wholes else 32)

    def __missing__(self, name: Hashable) -> FrozenDict:
        if self._is_whole():
            return self.whole()[name]
        if (node := node_named(self._state, name)) == NONE:
            raise KeyError(name)
        found = row(self._state, node, *self._kind)
        dict.__setitem__(self, name, found)
        return found

    def __contains__(self, name: object) -> bool:
        if dict.__contains__(self, name):
            return True
        return name in self.whole() if self._is_whole() else node_named(self._state, name) != NONE

    def __len__(self) -> int:
        return self._state.nodes.count

    def __iter__(self) -> Iterator[Hashable]:
        if self._whole is not None:
            return iter(self._whole)
        return map(partial(name_of, self._state), self._state.nodes)

    def _is_whole(self) -> bool:
        self._misses_left -= 1
        if self._misses_left == 0 and (graph := self._graph()) is not None:
            setattr(graph, self._field, self.whole())
        return self._misses_left <= 0

    def whole(self) -> dict[Hashable, FrozenDict]:
        if self._whole is None:
            earlier = self._wholes.get(self._kind)
            rows = earlier and _brought_up(earlier, self._state, *self._kind)
            rows = rows or all_rows(self._state, *self._kind)
            self._wholes[self._kind] = Whole(self._state, rows)
            dict.update(self, rows)  # For a loop that has this one in a variable.
            self._whole = rows
        return self._whole

    # dict's own methods would see only the rows that are made.

    def get(self, name: Hashable, default: Any = None) -> Any:
        return self[name] if name in self else default  # noqa: SIM401

    def keys(self) -> Any:
        return KeysView(self)

    def values(self) -> Any:
        return ValuesView(self)

    def items(self) -> Any:
        return ItemsView(self)

    def copy(self) -> dict[Hashable, FrozenDict]:
        return self.whole().copy()

    def __reversed__(self) -> Iterator[Hashable]:
        return reversed(self.whole())

    def __eq__(self, other: object) -> bool:
        return self.whole() == (other.whole() if isinstance(other, LazyRows) else other)

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __repr__(self) -> str:
        return repr(self.whole())

    def __reduce__(self) -> tuple[Any, ...]:
        return dict, (self.whole(),)

    def __deepcopy__(self, memo: dict[int, Any]) -> dict[Any, Any]:
        return deepcopy(self.whole(), memo)


def _brought_up(earlier: Whole, state: State, side: int, is_multi: bool) -> dict[Any, Any] | None:
    """Another version's rows with those that differ made anew, or None if too many do."""
    old, most = earlier.state, 2 + (state.halves.count >> HALF_BITS) // 4
    pages = (
        old.nodes.table.differences(state.nodes.table),
        old.halves.table.differences(state.halves.table),
    )
    if state.nodes.count < 200 or any(next(islice(each, most, None), None) for each in pages):
        return None
    stale = set(old.nodes.differences(state.nodes))
    renamed = [
        node
        for node in stale
        if (node in old.nodes) != (node in state.nodes) or old.key(node) is not state.key(node)
    ]
    if side != NODES:
        halves = old.halves.differences(state.halves)
        stale.update(each.source(h ^ s) for h in halves for each in (old, state) for s in (0, 1))
        stale.update(other for node in renamed for other in state.adjacent(node, NONE))
    rows = earlier.rows.copy()
    for node in renamed:
        if node in old.nodes:
            del rows[name_of(old, node)]
    for node in sorted(stale - {NONE}):
        if node in state.nodes:
            rows[name_of(state, node)] = row(state, node, side, is_multi)
    if any(node in state.nodes and node < old.nodes.issued for node in renamed):
        names = (name_of(state, node) for node in state.nodes)
        return {name: rows[name] for name in names}
    return rows
