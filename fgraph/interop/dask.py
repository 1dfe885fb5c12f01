"""Collections of graphs as Dask bags. Needs the extra `dask`.

A file is a path that every worker sees as the caller does, or one of fsspec's URLs.
"""

from __future__ import annotations

import io
import os
import warnings
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from itertools import chain, islice
from typing import Any, NamedTuple, Unpack

import dask.bag

from fgraph.codecs import registry
from fgraph.codecs.kit import Records
from fgraph.codecs.pipeline import Opened, open_graphs, target_format
from fgraph.codecs.pipeline import graph_files as files
from fgraph.codecs.streams import ReadOptions, Settings, Source, WriteOptions
from fgraph.core.graphs import Graph
from fgraph.core.messages import FGraphWarning, InvalidError, file_error, placing, without_secrets
from fgraph.core.values import packing
from fgraph.interop.locations import Location

__all__ = ["read_bag", "write_bag"]

Path = str | os.PathLike[str]
_bags: Any = dask.bag


@dataclass(frozen=True)
class _Types:
    """The types that were registered where a task was made."""

    registered: list[packing.Registration] = field(default_factory=packing.registered_types)

    def register(self) -> None:
        here = packing.registered_types()
        for registration in self.registered:
            if all(registration[0] is not other[0] for other in here):
                packing.register_type(*registration)


class _Place(NamedTuple):
    offset: int
    graphs: int  # How many come before.
    line: int


@dataclass(frozen=True)
class _Piece:
    """The graphs of a file, or of a run of its bytes. They are read as they are used."""

    file: Location
    format: str
    options: ReadOptions
    extent: tuple[_Place, int] | None = None
    types: _Types = field(default_factory=_Types)

    def __iter__(self) -> Iterator[Graph[Any, Any]]:
        self.types.register()
        if self.extent is None:
            with self.file.reading() as file:
                yield from files.read_all(file, self.format, **self.options)
            return
        start, stop = self.extent
        data = self.file.read(start.offset, stop)
        source = Source(io.BytesIO(data), without_secrets(str(self.file)), Settings(**self.options))
        source.offset, source.graphs, source.line = start
        with placing(source.name):
            yield from files.graphs_of(Opened(registry.named(self.format), source))


def read_bag(
    paths: Path | Iterable[Path],
    format: str | None = None,
    *,
    blocksize: int = 1 << 21,
    storage_options: Mapping[str, Any] | None = None,
    **options: Unpack[ReadOptions],
) -> Any:
    """A `dask.bag.Bag` of the graphs in some files or glob patterns, in order.

    A file of records is cut into partitions of about `blocksize` bytes. To find the cuts, this
    call scans each larger file once, without decoding it. A compressed file is one partition.
    `storage_options` go to fsspec.
    """
    if blocksize < 1:
        raise InvalidError(f"blocksize must be at least 1, not {blocksize}")
    pieces = []
    given: Iterable[Path] = [paths] if isinstance(paths, str | os.PathLike) else paths
    for pattern in map(os.fsdecode, given):
        if not (found := Location.of(pattern, storage_options).matches()):
            raise file_error(OSError(2, "no file matches"), pattern)
        for file in found:
            pieces += _pieces(file, format, blocksize, options)
    return _bags.from_sequence(pieces, partition_size=1).flatten()


def _pieces(file: Location, name: str | None, blocksize: int, options: ReadOptions) -> list[_Piece]:
    size, cuts = file.size(), [_Place(0, 0, 1)]
    with file.reading() as given, open_graphs(given, name, Settings(**options)) as opened:
        format, source = opened.format, opened.source
        divisible = size > blocksize and "select" not in options
        reader = format.reader
        for chunk in reader.split(source) if divisible and isinstance(reader, Records) else ():
            if not source.verbatim:
                break
            # A rewritten chunk depends on the records before it, so no cut can be made there.
            while chunk.offset is not None:
                at = int(chunk.starts.searchsorted(cuts[-1].offset + blocksize - chunk.offset))
                if at == len(chunk):
                    break
                place = chunk.place(at)
                cuts.append(
                    _Place(
                        chunk.offset + int(chunk.starts[at]),
                        place["graph"] - 1,
                        place.get("line", 1),
                    )
                )
    if len(cuts) == 1:
        return [_Piece(file, format.name, options)]
    stops = [cut.offset for cut in cuts[1:]] + [size]
    return [_Piece(file, format.name, options, extent) for extent in zip(cuts, stops)]


def write_bag(
    bag: Any,
    pattern: Path,
    format: str | None = None,
    *,
    storage_options: Mapping[str, Any] | None = None,
    **options: Unpack[WriteOptions],
) -> list[str]:
    """Compute a bag of graphs, and write a file for each partition. Returns their paths or URLs.

    The * in `pattern` becomes the partition's number, padded so that the names sort in order.
    Each file appears whole or not at all. Then the shards of earlier runs are removed. An empty
    partition gets no file if the format needs a graph.
    """
    template = Location.of(os.fsdecode(pattern), storage_options)
    template = template.at(template.path)
    name = os.path.basename(template.path)
    if name.count("*") != 1:
        raise InvalidError(
            f"the file's name must have one * in it, and is {without_secrets(name)!r}"
        )
    if "to_nodes" in options:
        raise InvalidError("to_nodes names one file, and write_bag writes many")
    digits, chosen = len(str(bag.npartitions - 1)), target_format(name, format).name
    start, _, end = template.path.rpartition("*")
    shards = [template.at(f"{start}{n:0{digits}}{end}") for n in range(bag.npartitions)]
    earlier = {
        file.path[len(start) : len(file.path) - len(end)]: file
        for file in template.siblings()
        if file.path.startswith(start) and file.path[len(start) :].endswith(end)
    }
    targets = _bags.from_sequence(shards, partition_size=1)
    tasks = _bags.map_partitions(_write, bag, targets, chosen, options, _Types())
    written: list[str] = tasks.compute()
    _clear(earlier, set(written), digits)
    return written


def _write(
    graphs: Iterable[Any],
    shards: Iterable[Location],
    format: str,
    options: WriteOptions,
    types: _Types,
) -> list[str]:
    types.register()
    (shard,), rest = shards, iter(graphs)
    if not (first := list(islice(rest, 1))) and not registry.named(format).can_be_empty:
        return []
    with shard.writing() as path:
        files.write(chain(first, rest), path, format, **options)
    return [str(shard)]


def _clear(earlier: Mapping[str, Location], written: set[str], digits: int) -> None:
    """Remove old shards. `earlier` has the files that matched, by what stands for the *.

    Every run of more than ten shards has numbers that start with 0. That tells its shards from
    a file such as "part-2024.pc", which is not ours to remove.
    """
    widths = {1, digits, *(len(number) for number in earlier if number.startswith("0"))}
    for number, file in earlier.items():
        if str(file) in written or number.startswith("."):
            continue
        if number.isascii() and number.isdigit() and len(number) in widths:
            file.remove()
        else:
            note = f"{file} matches the pattern, but is no shard: it was left as it is"
            warnings.warn(without_secrets(note), FGraphWarning, stacklevel=3)
