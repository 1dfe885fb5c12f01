"""Reading and writing graphs. A source or target is a path or a binary file."""

from __future__ import annotations

import io
from collections.abc import Generator, Iterable
from typing import Any, Unpack

from fgraph.codecs.kit import batched
from fgraph.codecs.pipeline.paired_tables import write_with_nodes
from fgraph.codecs.pipeline.reading import batches, only_listing, open_graphs
from fgraph.codecs.pipeline.writing import encoded, target_format, write_encoded
from fgraph.codecs.streams import File, ReadOptions, Settings, WriteOptions
from fgraph.core.graphs import AnyGraph, Graph, KeyedGraph, as_graph
from fgraph.core.messages import WrongTypeError, brief


def read_all(
    source: File, format: str | None = None, **options: Unpack[ReadOptions]
) -> Generator[Graph[Any, Any]]:
    """The graphs in a file, lazily, in memory bounded by the largest."""
    with open_graphs(source, format, Settings(**options)) as opened:
        for batch in batches(opened):
            yield from map(Graph.from_listing, batch)


def read(
    source: File, format: str | None = None, **options: Unpack[ReadOptions]
) -> Graph[Any, Any]:
    """The one graph in a file. It is an error if there are several, or none."""
    with open_graphs(source, format, Settings(**options)) as opened:
        listing = only_listing(batches(opened))
    return Graph.from_listing(listing)


def loads(
    data: bytes, format: str | None = None, **options: Unpack[ReadOptions]
) -> Graph[Any, Any]:
    """The one graph in these bytes. `loads(dumps(g)) == g`."""
    if not isinstance(data, bytes | bytearray | memoryview):
        raise WrongTypeError(f"expected bytes, not {brief(data)}")
    return read(io.BytesIO(data), format, **options)


def write(
    graph_or_graphs: AnyGraph | Iterable[AnyGraph],
    target: File,
    format: str | None = None,
    **options: Unpack[WriteOptions],
) -> int:
    """Write one graph or many, and return how many. A path is written whole or not at all."""
    one = isinstance(graph_or_graphs, Graph | KeyedGraph) or not isinstance(
        graph_or_graphs, Iterable
    )
    graphs: Any = [graph_or_graphs] if one else graph_or_graphs
    chosen, settings = target_format(target, format), Settings(**options)
    listings = (as_graph(graph).to_listing() for graph in graphs)
    if settings.to_nodes is not None:
        return write_with_nodes(chosen, batched(listings), target, settings.to_nodes, settings)
    return write_encoded(chosen, (encoded(chosen, b, settings) for b in batched(listings)), target)


def dumps(graph: AnyGraph, format: str = "msgpack", **options: Unpack[WriteOptions]) -> bytes:
    """The bytes that `write` would write."""
    buffer = io.BytesIO()
    write(graph, buffer, format, **options)
    return buffer.getvalue()
