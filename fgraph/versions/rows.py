"""Nodes and edges alike as the rows of a table, whose columns are the fields of their labels."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any, Final, NamedTuple

from fgraph.codecs.tables import Column, Form
from fgraph.core.matching import fields_of
from fgraph.core.pages import Draft, State, changed_edges
from fgraph.core.values import INVERSE, FrozenDict, Label, edge_labels, same
from fgraph.versions.version import Provenance


class RowKind(NamedTuple):
    """The nodes or the edges of a state. An edge is named by its even half."""

    number: int  # As `Notes` count them.

    def rows(self, state: State) -> Iterator[int]:
        return (edge[0] for edge in state.edges()) if self is EDGES else iter(state.nodes)

    def has(self, state: State, row: int) -> bool:
        return row in (state.halves if self is EDGES else state.nodes)

    def differing(self, old: State, new: State) -> Iterable[int]:
        """Return the rows that differ in any way, even in their place in a rotation."""
        if self is NODES:
            return old.nodes.differences(new.nodes)
        return (half & ~1 for half in old.halves.differences(new.halves))

    def changed(self, old: State, new: State) -> Iterable[int]:
        return changed_edges(old, new) if self is EDGES else old.nodes.differences(new.nodes)

    def name(self, state: State, row: int) -> str:
        return f"edge {state.edge_name(row)}" if self is EDGES else f"node {state.node_name(row)}"

    def labelled(self, state: State) -> Iterator[tuple[int, Label]]:
        """Yield all the rows with their labels, a page at a time."""
        if self is NODES:
            return ((node, state.node_label(node)) for node in state.nodes)
        return ((edge, b if a is INVERSE else a) for edge, _, _, a, b in state.edges())

    def label(self, state: State, row: int) -> Label:
        return state.label(state.forward(row)) if self is EDGES else state.node_label(row)

    def form(self, provenance: Provenance | None) -> Form | None:
        return provenance and (provenance.edge_form if self is EDGES else provenance.node_form)

    def with_form(self, provenance: Provenance, form: Form) -> Provenance:
        if self is EDGES:
            return provenance._replace(edge_form=form)
        return provenance._replace(node_form=form)

    def column(self, provenance: Provenance | None, field: Any) -> Column | None:
        form = self.form(provenance)
        return form and form.column(f".{field}")


NODES: Final = RowKind(0)
EDGES: Final = RowKind(1)


def relabelled(
    state: State, kind: RowKind, rows: Iterable[int], edit: Callable[[int, Label], Label]
) -> State:
    """Return a state in which each of some rows has the label `edit(row, label)`."""
    draft = None
    for row in rows:
        draft = draft or Draft(state)
        label = edit(row, old := kind.label(state, row))
        if kind is NODES:
            draft.set_node_label(row, label)
        else:
            back = state.label(state.forward(row) ^ 1)
            is_shared = back is not INVERSE and same(back, old)
            draft.label_edge(state.forward(row), *edge_labels(label, label if is_shared else back))
    return draft.freeze() if draft else state


def with_fields(state: State, kind: RowKind, fields: Mapping[int, Mapping[Any, Any]]) -> State:
    """Return a state in which some rows have other values for some of their fields."""

    def edit(row: int, label: Label) -> Label:
        is_bare = not isinstance(label, Mapping)
        return fields[row][None] if is_bare else FrozenDict({**fields_of(label), **fields[row]})

    return relabelled(state, kind, fields, edit)
