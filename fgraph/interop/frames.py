"""To and from the data frames of pandas and polars, with the rules that tables have for columns."""

from __future__ import annotations

import warnings
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import partial
from typing import Any, Literal

from fgraph.codecs.kit import attributes
from fgraph.codecs.streams import Settings
from fgraph.codecs.tables import NodeRows, listing_of_columns, typed_rows
from fgraph.codecs.tables import names as headers
from fgraph.core.graphs import AnyGraph, Graph, as_graph
from fgraph.core.listing import Listing
from fgraph.core.messages import FGraphWarning, FormatError, WrongTypeError, brief
from fgraph.core.values import Key
from fgraph.interop.frame_columns import Columns, columns_of, frame_of
from fgraph.interop.frame_keys import quick_ends

COLUMN_OPTIONS = "source_column", "target_column", "weight_column", "node_column"


def from_dataframe(
    edges: Any,
    nodes: Any = None,
    *,
    directed: bool = False,
    source_column: str | int | None = None,
    target_column: str | int | None = None,
    weight_column: str | int | None = None,
    node_column: str | int | None = None,
) -> Graph[Any, Any]:
    """A graph from a frame with a row for each edge, and perhaps one with a row for each node.

    Columns are found as in a CSV file. The others become attributes, with their types, and
    missing values are left out. Linear time.

    >>> import pandas
    >>> trips = pandas.DataFrame({"km": [465, None], "to": ["Lyon", "Nice"], "from": "Paris"})
    >>> from_dataframe(trips, directed=True).keyed().edges()
    [('Paris', 'Lyon', {'km': 465.0}), ('Paris', 'Nice', None)]
    """
    chosen = source_column, target_column, weight_column, node_column
    options = dict(zip(COLUMN_OPTIONS, chosen), nodes=nodes, directed=directed)
    return Graph.from_listing(listing_of_frame(edges, options))


def listing_of_frame(edges: Any, options: Mapping[str, Any]) -> Listing:
    """`options` are the other arguments of `from_dataframe`."""
    if strays := options.keys() - {"nodes", "directed", *COLUMN_OPTIONS}:
        raise WrongTypeError(f"the option {min(strays)} does not apply to a data frame")
    table, nodes = columns_of(edges), options.get("nodes")
    node_table = (
        Columns([], []) if nodes is None else _keyed_by_index(columns_of(nodes, with_index=True))
    )
    chosen: dict[str, Any] = {
        name: _column(options.get(name), node_table if name == "node_column" else table)
        for name in COLUMN_OPTIONS
    }
    is_numbered = table.names == list(range(len(table.names))) and any(map(len, table.values))
    header = [] if is_numbered else _header(table)
    if header[:1] == ["Unnamed: 0"] and len(header) > 2:  # What pandas reads its own index as.
        header[0] = ""
    with _speaking_of_rows(directed=bool(options.get("directed")), **chosen) as settings:
        if is_numbered and not chosen["source_column"] and _is_square(table):
            advice = "for an adjacency matrix use from_scipy(frame.to_numpy())"
            settings.warn("square", f"the frame is square, and was read as edges; {advice}")
        node_rows = partial(_node_rows, node_table)
        return listing_of_columns(header, table.values, settings, node_rows, quick_ends)


def _is_square(table: Columns) -> bool:
    is_numeric = all(isinstance(cell, int | float) for cell in table.values[0])
    return len(table.names) > 2 and len(table.values[0]) == len(table.names) and is_numeric


def _header(table: Columns) -> list[str]:
    return list(map(str, table.names))


def _column(given: Any, table: Columns) -> Any:
    """A frame's own name for a column, which may be a number, goes before a position."""
    return table.names.index(given) + 1 if given is not None and given in table.names else given


def _keyed_by_index(table: Columns) -> Columns:
    """An index that is not of row numbers has the keys, even if it has no name."""
    if table.unnamed_index is None or all(type(key) is int for key in table.unnamed_index):
        return table
    return Columns(
        [headers.key_name(table.names), *table.names], [table.unnamed_index, *table.values]
    )


def _node_rows(table: Columns, ends: Sequence[Key], settings: Settings) -> NodeRows | None:
    try:
        return typed_rows(_header(table), table.values, table.unnamed_index, ends, settings)
    except FormatError as error:
        error.cause = f"in the table of nodes, {error.cause}"
        raise


@contextmanager
def _speaking_of_rows(**options: Any) -> Iterator[Settings]:
    """The messages about tables name lines, where a frame has rows."""
    settings = Settings(quiet=True, **options)
    try:
        yield settings
    except FormatError as error:
        row = "" if error.line is None else f"row {error.line}: "
        raise FormatError(row + error.cause) from None
    for message in settings.warned.values():
        warnings.warn(message, FGraphWarning, stacklevel=5)


def to_dataframe(
    graph: AnyGraph, *, nodes: bool = False, library: Literal["pandas", "polars"] = "pandas"
) -> Any:
    """The table of edges, or with `nodes` that of nodes, which `from_dataframe` reads back.

    It has the columns "source", "target" and, if there are arcs, "type"; or else "id". Each
    attribute has one more. A node with no key gets a number. Linear time.

    >>> to_dataframe(Graph.from_edges([("a", "b", 2), ("b", "c", 5)]))
      source target  weight
    0      a      b       2
    1      b      c       5
    """
    listing = as_graph(graph).to_listing()
    with _speaking_of_rows() as settings:
        keys = attributes.node_ids(listing, 1, "a data frame", settings, lambda key: key)
        if nodes:
            rows = attributes.node_attributes(listing)
            columns = {headers.key_name(attributes.names_in(rows)): keys}
        else:
            links = attributes.links(listing, "a data frame", settings)
            rows, columns = [link.attributes for link in links], _ends(links, keys)
        names = attributes.names_in(rows)
        for name in names:
            title = str(name) if library == "polars" else name
            while title in columns or (title != name and title in names):
                title = f"{title}_"
            if title != name:
                settings.warn("names", f"the attribute {brief(name)} is the column {brief(title)}")
            columns[title] = [row.get(name) for row in rows]
    return frame_of(columns, library)


def _ends(links: Sequence[attributes.Link], keys: list[Any]) -> dict[Any, list[Any]]:
    columns = {
        "source": [keys[link.source] for link in links],
        "target": [keys[link.target] for link in links],
    }
    names = attributes.names_in(link.attributes for link in links)
    types = [name for name in names if headers.position([str(name)], "type") is not None]
    said = {str(link.attributes.get(name)).lower() for name in types for link in links}
    if any(link.directed for link in links) or not said.isdisjoint(headers.DIRECTIONS):
        title = "type"
        while title in names:  # It is still the first column that reads as "type".
            title += "_"
        columns[title] = ["Directed" if link.directed else "Undirected" for link in links]
    return columns
