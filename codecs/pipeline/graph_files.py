"""Reading and writing graphs. A source or target is a path or a binary file."""

from __future__ import annotations

import io
from collections.abc import Callable, Generator, Iterable, Iterator
from typing import Any, Unpack

from fgraph.codecs import registry
from fgraph.codecs.kit import Format, batched
from fgraph.codecs.pipeline.paired_tables import write_with_nodes
from fgraph.codecs.pipeline.reading import Opened, batches, only_listing, open_graphs
from fgraph.codecs.pipeline.writing import encoded, target_format, write_encoded
from fgraph.codecs.streams import File, ReadOptions, Settings, WriteOptions
from fgraph.core.graphs import AnyGraph, Graph, KeyedGraph, as_graph, embedding_of
from fgraph.core.listing import Listing
from fgraph.core.messages import WrongTypeError, brief


def read_all(
    source: File, format: str | None = None, **options: Unpack[ReadOptions]
) -> Generator[Graph[Any, Any]]:
    """The graphs in a file, lazily, in memory bounded by the largest."""
    with open_graphs(source, format, Settings(**options)) as opened:
        yield from graphs_of(opened)


def graphs_of(opened: Opened) -> Iterator[Graph[Any, Any]]:
    for batch in batches(opened):
        yield from map(_maker(opened.format), batch)


def _maker(format: Format) -> Callable[[Listing], Graph[Any, Any]]:
    """Return what makes a graph of this format. One that is only for embeddings means them."""
    return embedding_of if format.rotation == "plane" else Graph.from_listing


def read(
    source: File, format: str | None = None, **options: Unpack[ReadOptions]
) -> Graph[Any, Any]:
    """The one graph in a file. It is an error if there are several, or none."""
    with open_graphs(source, format, Settings(**options)) as opened:
        listing = only_listing(batches(opened), opened.source.settings)
    return _maker(opened.format)(listing)


def loads(
    data: bytes | str, format: str | None = None, **options: Unpack[ReadOptions]
) -> Graph[Any, Any]:
    """The one graph in these bytes, or in the text of a text format. `loads(dumps(g)) == g`."""
    if isinstance(data, str):
        return _from_text(data, format, Settings(**options))
    if not isinstance(data, bytes | bytearray | memoryview):
        raise WrongTypeError(f"expected bytes or text, not {brief(data)}")
    return read(io.BytesIO(data), format, **options)


def _from_text(text: str, format: str | None, settings: Settings) -> Graph[Any, Any]:
    """A byte-order mark overrules any encoding that the text or the options name."""
    if format is not None and (named := registry.named(format)).binary:
        raise WrongTypeError(f"{named.name} is binary, so expected bytes, not {brief(text)}")
    data = ("\ufeff" + text.removeprefix("\ufeff")).encode(errors="surrogatepass")
    with open_graphs(io.BytesIO(data), format, settings) as opened:
        listing = only_listing(batches(opened), opened.source.settings)
    return _maker(opened.format)(listing)


def write(
    graph_or_graphs: AnyGraph | Iterable[AnyGraph],
    target: File,
    format: str | None = None,
    **options: Unpack[WriteOptions],
) -> int:
    """Write one graph or many, and return how many. A path is written whole or not at all."""
    chosen, settings = target_format(target, format), Settings(**options)
    listings = (graph.to_listing() for graph in graphs_in(graph_or_graphs))
    if settings.to_nodes is not None:
        return write_with_nodes(chosen, batched(listings), target, settings.to_nodes, settings)
    return write_encoded(chosen, (encoded(chosen, b, settings) for b in batched(listings)), target)


def graphs_in(graph_or_graphs: Any) -> Iterator[Graph[Any, Any]]:
    is_graph = isinstance(graph_or_graphs, Graph | KeyedGraph)
    is_many = isinstance(graph_or_graphs, Iterable) and not is_graph
    return map(as_graph, graph_or_graphs if is_many else [graph_or_graphs])


def dumps(graph: AnyGraph, format: str = "msgpack", **options: Unpack[WriteOptions]) -> bytes:
    """The bytes that `write` would write."""
    buffer = io.BytesIO()
    write(graph, buffer, format, **options)
    return buffer.getvalue()
