"""The tables `nodes` and `edges`."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Mapping
from functools import cached_property
from typing import Any

from fgraph.codecs.kit import attributes
from fgraph.core.messages import brief, printable, warn
from fgraph.core.values import by_field
from fgraph.sql.columns import key_columns, libraries, typed_column
from fgraph.sql.engine import Tables
from fgraph.versions import NODES, PlacedEdges, Things, Version, all_things, placed_edges

EDGE_COLUMNS = "source", "target", "directed"


class GraphTables:
    """The two tables of one version, whose keys have one type. Nothing is read until needed."""

    def __init__(self, load: Callable[[], Version]) -> None:
        self._load = load

    @property
    def tables(self) -> Tables:
        return {"nodes": self._node_table, "edges": self._edge_table}

    @cached_property
    def version(self) -> Version:
        return self._load()

    @cached_property
    def nodes(self) -> Things:
        return all_things(self.version, NODES)

    @cached_property
    def edges(self) -> PlacedEdges:
        return placed_edges(self.version, self.nodes)

    @cached_property
    def edge_fields(self) -> dict[Any, list[Any]]:
        return by_field(self.edges.labels, on_edge=True)

    @cached_property
    def keys(self) -> Any:
        """The keys of `nodes`, as a query sees them."""
        is_numbered = not self.version.state.keys.count
        return key_columns([self.nodes.names["key"]], is_numbered=is_numbered)[0]

    def _node_table(self) -> Any:
        return _table({"key": self.keys}, self.nodes.fields(), {})

    def _edge_table(self) -> Any:
        _, sources, targets, directed, _ = self.edges
        names = self.keys.take(sources), self.keys.take(targets), libraries().arrow.array(directed)
        return _table(dict(zip(EDGE_COLUMNS, names)), self.edge_fields, {})


def table_of(things: Things, last: Mapping[str, Any], *, is_numbered: bool) -> Any:
    """Return a table with the things' names, a column for each field, and the `last` columns."""
    arrow = libraries().arrow
    keys = {name: column for name, column in things.names.items() if name != "directed"}
    first = dict(zip(keys, key_columns(list(keys.values()), is_numbered=is_numbered)))
    if "directed" in things.names:
        first["directed"] = arrow.array(things.names["directed"], arrow.bool_())
    return _table(first, things.fields(), last)


def _table(
    first: Mapping[str, Any], fields: Mapping[Any, list[Any]], last: Mapping[str, Any]
) -> Any:
    titles = titles_of(fields, [*first, *last])
    holders: dict[str, Any] = {}
    for field, title in titles.items():
        if (rival := holders.setdefault(_wish(field).lower(), field)) is not field:
            cause = f"SQL cannot tell the field {brief(field)} from {brief(rival)}"
            warn(f"{cause}, so it is the column {brief(title)}")
    typed = {titles[field]: typed_column(values) for field, values in fields.items()}
    return libraries().arrow.table({**first, **typed, **last})


def titles_of(fields: Collection[Any], reserved: Iterable[str]) -> dict[Any, str]:
    """Return the name of each field's column. To SQL, names that differ only in case are one.

    >>> titles_of(["source", "source_", "km", "KM"], ["source"])
    {'source': 'source__', 'source_': 'source_', 'km': 'km', 'KM': 'KM_'}
    """
    taken, wished = set(reserved), {_wish(field).lower() for field in fields}
    titles = {}
    for field in fields:
        title = _wish(field)
        if title.lower() in taken:
            while title.lower() in taken or title.lower() in wished:
                title += "_"
        taken.add(title.lower())
        titles[field] = title
    return titles


def _wish(field: Any) -> str:
    return printable(attributes.text_of(field)) or "_"
