"""Reading, writing and converting files. A source or target is a path or a binary file."""

from __future__ import annotations

import io
from collections.abc import Generator, Iterable
from itertools import chain, islice
from typing import Any

from fgraph.codecs.batch import batched
from fgraph.codecs.reading import batches, reading
from fgraph.codecs.registry import Format
from fgraph.codecs.settings import Settings
from fgraph.codecs.source import File
from fgraph.codecs.writing import encoded, target_format, write_encoded
from fgraph.core.errors import FormatError, WrongTypeError
from fgraph.core.graph import AnyGraph, Graph, as_graph
from fgraph.core.keyed import KeyedGraph
from fgraph.core.limits import DEFAULT_LIMITS, Limits
from fgraph.core.text import brief


def read_all(
    source: File, format: str | None = None, *, limits: Limits = DEFAULT_LIMITS
) -> Generator[Graph[Any, Any]]:
    """The graphs in a file, lazily, in memory bounded by the largest."""
    with reading(source, format, Settings(limits=limits)) as opened:
        for batch in batches(*opened):
            yield from map(Graph.from_listing, batch)


def read(
    source: File, format: str | None = None, *, limits: Limits = DEFAULT_LIMITS
) -> Graph[Any, Any]:
    """The one graph in a file. It is an error if there are several, or none."""
    return read_one(source, format, Settings(limits=limits))[0]


def read_one(file: File, name: str | None, settings: Settings) -> tuple[Graph[Any, Any], Format]:
    with reading(file, name, settings) as (format, source):
        found = list(islice(chain.from_iterable(batches(format, source)), 2))
        if len(found) != 1:
            many = "holds more than one graph; read_all reads them, and convert --select picks one"
            raise FormatError(many if found else "holds no graph")
    return Graph.from_listing(found[0]), format


def loads(
    data: bytes, format: str | None = None, *, limits: Limits = DEFAULT_LIMITS
) -> Graph[Any, Any]:
    """The one graph in these bytes. `loads(dumps(g)) == g`."""
    if not isinstance(data, bytes | bytearray | memoryview):
        raise WrongTypeError(f"expected bytes, not {brief(data)}")
    return read(io.BytesIO(data), format, limits=limits)


def write(
    graph_or_graphs: AnyGraph | Iterable[AnyGraph],
    target: File,
    format: str | None = None,
    *,
    lossy: bool = False,
    any_genus: bool = False,
) -> int:
    """Write one graph or many, and return how many. A path is written whole or not at all."""
    one = isinstance(graph_or_graphs, Graph | KeyedGraph) or not isinstance(
        graph_or_graphs, Iterable
    )
    graphs: Any = [graph_or_graphs] if one else graph_or_graphs
    chosen, settings = target_format(target, format), Settings(lossy=lossy, any_genus=any_genus)
    listings = (as_graph(graph).to_listing() for graph in graphs)
    return write_encoded(chosen, (encoded(chosen, b, settings) for b in batched(listings)), target)


def dumps(
    graph: AnyGraph, format: str = "msgpack", *, lossy: bool = False, any_genus: bool = False
) -> bytes:
    """The bytes that `write` would write."""
    buffer = io.BytesIO()
    write(graph, buffer, format, lossy=lossy, any_genus=any_genus)
    return buffer.getvalue()


def convert(
    source: File,
    target: File,
    *,
    from_format: str | None = None,
    to_format: str | None = None,
    lossy: bool = False,
    any_genus: bool = False,
    limits: Limits = DEFAULT_LIMITS,
) -> int:
    """Write a file's graphs in another format, and return how many. No `Graph` is built."""
    chosen = target_format(target, to_format)
    settings = Settings(limits=limits, lossy=lossy, any_genus=any_genus)
    with reading(source, from_format, settings) as opened:
        return write_encoded(
            chosen, (encoded(chosen, b, settings) for b in batches(*opened)), target
        )
