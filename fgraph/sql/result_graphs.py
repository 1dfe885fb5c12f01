"""The result of a query as a graph, with an edge for each row."""

from __future__ import annotations

from typing import Any

from fgraph.core.graphs import Graph
from fgraph.core.messages import InvalidError, warn
from fgraph.core.values import Key, Node
from fgraph.sql.graph_tables import EDGE_COLUMNS, GraphTables, titles_of
from fgraph.sql.results import values_of


def has_ends(result: Any) -> bool:
    return {"source", "target"} <= {name.lower() for name in result.column_names}


def graph_of_result(result: Any, asked: GraphTables, *, is_bare: bool) -> Graph[Any, Any]:
    """Return the graph of the result's edges. Their ends have the keys that they had.

    Unless it `is_bare`, it has their labels and the meta too. Without a column `directed`, the
    edges are arcs if all those that were asked about are.
    """
    if not has_ends(result):
        cause = "to be written as a graph, a result needs the columns source and target"
        raise InvalidError(f"{cause}; a table is written as csv, json or parquet")
    columns = {name: values_of(result[name]) for name in result.column_names}
    titles = {name.lower(): name for name in reversed(columns)}
    sources, targets = columns.pop(titles["source"]), columns.pop(titles["target"])
    if "directed" in titles:
        directions = columns.pop(titles["directed"])
    else:
        directions = [_common_direction(asked)] * len(sources)
    field_of = {title: field for field, title in titles_of(asked.edge_fields, EDGE_COLUMNS).items()}
    fields = [field_of.get(name, name) for name in columns]

    state, nodes = asked.version.state, asked.nodes
    places = {key: at for at, key in enumerate(values_of(asked.keys))}
    graph = Graph[Any, Any]().keyed().evolver()

    def node(value: Any) -> Key:
        place = places.get(value)
        key = value if place is None else nodes.names["key"][place]
        key = value if type(key) is Node else key
        if key not in graph:
            is_labelled = not is_bare and place is not None
            graph.add_node(
                key, state.node_label(nodes.rows[places[value]]) if is_labelled else None
            )
        return key

    rows = zip(sources, targets, directions, *columns.values())
    for number, (source, target, directed, *cells) in enumerate(rows, 1):
        _check_row(number, source, target, directed)
        label = {name: cell for name, cell in zip(fields, cells) if cell is not None}
        add = graph.add_arc if directed else graph.add_edge
        add(node(source), node(target), label or None)
    return graph.persistent().graph.with_meta({} if is_bare else state.meta)


def _check_row(number: int, source: Any, target: Any, directed: Any) -> None:
    if any(end is None or isinstance(end, list | dict) for end in (source, target)):
        raise InvalidError(f"row {number} of the result: the source or the target is not a key")
    if type(directed) is not bool:
        raise InvalidError(f"row {number} of the result: directed must be true or false")


def _common_direction(asked: GraphTables) -> bool:
    directions = set(asked.edges.directed.tolist())
    if len(directions) > 1:
        warn("the graph has both arcs and edges; select the column directed to keep the arcs")
    return directions == {True}
