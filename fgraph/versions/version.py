"""A graph together with where it came from."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import cache, partial
from typing import Any, Final, NamedTuple

from fgraph.codecs import registry
from fgraph.codecs.kit import Format
from fgraph.codecs.tables import LITERAL, WEIGHT, Form, Note, parquet, remembered, typed_alone
from fgraph.core.graphs import graph_of
from fgraph.core.matching import Rules
from fgraph.core.messages import InvalidError
from fgraph.core.pages import EMPTY, Moves, State, renumbered
from fgraph.core.values import NO_META, FrozenDict
from fgraph.versions.notes import FIRST_END, LISTED, NO_NOTES, Notes

FRAME: Final = "data frame"  # In place of a format.


class Provenance(NamedTuple):
    """What an import records, and later commits inherit."""

    format: str | None = None  # None for a graph that was in no file.
    edge_key: tuple[str, ...] = ()
    rotations: bool = False
    # The rest is about the latest table, even if versions of other kinds have followed it.
    table: str | None = None  # Its format.
    options: Mapping[str, Any] = NO_META  # Those that it was read with, and any `node_column`.
    edge_form: Form | None = None
    node_form: Form | None = None
    frame_options: Mapping[str, Any] = NO_META  # Those of the latest data frame.

    @staticmethod
    def revived(plain: Any) -> Provenance:
        format, edge_key, rotations, table, options, *forms, of_frame = plain
        edge_form, node_form = (form and Form.revived(form) for form in forms)
        of_table = table, FrozenDict(options), edge_form, node_form
        return Provenance(format, edge_key, rotations, *of_table, FrozenDict(of_frame))

    def check(self) -> None:
        """Raise an error unless an import could have recorded this."""
        for format in self.format, self.table:
            if format not in (None, FRAME):
                registry.named(format or "")
        for form in filter(None, (self.edge_form, self.node_form)):
            form.check()
        is_key = type(self.edge_key) is tuple and {str}.issuperset(map(type, self.edge_key))
        if not (is_key and type(self.rotations) is bool):
            raise InvalidError("its source is malformed")
        remembered.check(self.options)
        remembered.check(self.frame_options)

    def after(self, before: Provenance | None) -> Provenance:
        """With what is known of the latest table and the latest frame, unless this is one."""
        if before is None:
            return self
        how: dict[str, Any] = {
            "format": self.format,
            "edge_key": self.edge_key,
            "rotations": self.rotations,
        }
        own = self if self.is_table else before._replace(**how)
        if not self.is_table and self.options:  # A document's one option, which names its keys.
            own = own._replace(options=FrozenDict({**own.options, **self.options}))
        return own._replace(frame_options=(self if self.format == FRAME else before).frame_options)

    def flattened(self) -> list[Any]:
        return [
            *self[:4],
            dict(self.options),
            self.edge_form,
            self.node_form,
            dict(self.frame_options),
        ]

    @property
    def is_table(self) -> bool:
        """Whether it is a table of text."""
        return bool(self._abilities and self._abilities.is_text_table)

    @property
    def weight_name(self) -> str | None:
        """What the source calls the column that gave the field "weight", if it has a name."""
        if self.format == FRAME:
            name = self.frame_options.get("weight_column")
            return name if isinstance(name, str) else None
        column = self.edge_form.column(WEIGHT) if self.edge_form else None
        return (column.name or None) if column else None

    @property
    def has_implied_nodes(self) -> bool:
        return bool(self._abilities and self._abilities.is_table)

    @property
    def has_text_keys(self) -> bool:
        return bool(self._abilities and not self._abilities.has_typed_keys)

    @property
    def has_typed_columns(self) -> bool:
        is_literal = self.is_table and self.edge_form and self.edge_form.column(LITERAL)
        return bool(self._abilities and self._abilities.has_typed_columns and not is_literal)

    @property
    def _abilities(self) -> Format | None:
        """The format that says what the source can hold. A data frame holds what Parquet does."""
        if self.format is None:
            return None
        return parquet.FORMAT if self.format == FRAME else registry.named(self.format)


def rules_of(*provenances: Provenance | None) -> Rules:
    """For comparing versions. The first that has an edge key gives it."""
    known = [each for each in provenances if each is not None]
    if not known:
        return Rules()
    forms = [each.edge_form for each in known if each.edge_form]
    mark = next((c.decimal for form in forms for c in form.columns if c.decimal), ".")
    is_typed = any(each.has_typed_columns for each in known)
    are_tables = any(each.has_implied_nodes for each in known)
    return Rules(
        by_content=True,
        edge_key=next((each.edge_key for each in known if each.edge_key), ()),
        rotations=all(each.rotations for each in known),
        # A table has no multigraph keys, so there a column called "key" is like any other.
        default_key=() if are_tables else Rules.default_key,
        implied_nodes=are_tables,
        meaning=partial(_meaning, cache(partial(typed_alone, mark))) if is_typed else None,
    )


def _meaning(read_cell: Callable[[str], Any], value: Any) -> Any:
    """Return a cell's value as if it were alone in its column, where one n/a makes text of all."""
    value = read_cell(value) if type(value) is str else value
    value = float(value) if isinstance(value, float) else value  # Whatever it was spelled like.
    return int(value) if type(value) is float and value.is_integer() else value


class Version(NamedTuple):
    """A graph, with all that is needed to write it out again as it was imported."""

    state: State = EMPTY
    provenance: Provenance | None = None  # None in a history of plain edits.
    notes: Notes = NO_NOTES

    def is_written_like(self, other: Version) -> bool:
        """Tell whether two versions agree in all but their graphs."""
        return self.provenance == other.provenance and self.notes == other.notes

    def is_same_as(self, other: Version) -> bool:
        return self.is_written_like(other) and graph_of(self.state) == graph_of(other.state)

    def renumbered(self, moves: Moves) -> Version:
        state = renumbered(self.state, moves)
        return Version(state, self.provenance, self.moved_notes(moves))

    def moved_notes(self, moves: Moves) -> Notes:
        state, notes = self.state, self.notes
        if self.provenance is None or not any(moves):
            return notes
        halves = {old: new for old, new in moves.halves.items() if not old & 1}
        nodes: dict[int, Note | None] = dict.fromkeys(moves.nodes)
        edges: dict[int, Note | None] = dict.fromkeys(halves)
        nodes |= {
            new: notes.nodes.get(old) for old, new in moves.nodes.items() if old in state.nodes
        }
        for old, new in halves.items():
            note = notes.edges.get(old, NO_META)
            if new & 1 and not state.is_arc(old):  # The halves change places.
                note = {**note, FIRST_END: state.key(state.source(self.first_half(old)))}
            edges[new & ~1] = note
        return notes.updated(nodes, edges)

    def first_half(self, edge: int) -> int:
        """Of an edge's halves, the one that runs as its row was written."""
        state = self.state
        first = self.notes.edges.get(edge, NO_META).get(FIRST_END)
        if first is None or state.is_arc(edge):
            return state.forward(edge)
        is_turned = first == state.key(state.target(edge)) != state.key(state.source(edge))
        return edge + 1 if is_turned else edge

    def is_listed(self, node: int) -> bool:
        """Whether a node has a row of its own without needing one."""
        note = self.notes.nodes.get(node, NO_META)
        return LISTED in note and bool(note[LISTED] == self.state.key(node))
