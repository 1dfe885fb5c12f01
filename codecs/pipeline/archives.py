"""A zip archive that holds one graph, or a table of edges and its table of nodes."""

from __future__ import annotations

import lzma
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from pathlib import PurePosixPath
from tempfile import SpooledTemporaryFile
from typing import Any

from fgraph.codecs import registry
from fgraph.codecs.pipeline import foreign
from fgraph.codecs.pipeline.containers import PAPERS, listed
from fgraph.codecs.streams import BLOCK, Source, compression, opened
from fgraph.codecs.tables import names
from fgraph.core.messages import FormatError, brief, check_limit

_IN_MEMORY = 1 << 24
_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    lzma.LZMAError,
    EOFError,
    OSError,
    ValueError,
    RuntimeError,
)


@contextmanager
def member_of(archive: Source) -> Iterator[Source]:
    with SpooledTemporaryFile(_IN_MEMORY) as copy, ExitStack() as stack:  # Its index is at the end.
        while block := archive.read(BLOCK):
            copy.write(block)
            check_limit(archive.settings.limits, "max_record_bytes", copy.tell())
        with _undamaged():
            contents = zipfile.ZipFile(copy)
        foreign.refuse_project(archive.name, contents.namelist())
        graph, nodes = _chosen(contents.namelist())
        settings = archive.settings
        if nodes is not None and settings.nodes is None:
            table: Any = _Member(contents, nodes, archive.name)
            settings = replace(settings, nodes=table)
        member: Any = _Member(contents, graph, archive.name)
        source = stack.enter_context(opened(member, settings))
        source.verbatim, source.is_unpacked = False, True
        yield source


@contextmanager
def _undamaged() -> Iterator[None]:
    try:
        yield
    except _DAMAGE as error:
        raise FormatError(f"the zip archive cannot be read: {brief(str(error))}") from None


class _Member:
    def __init__(self, contents: zipfile.ZipFile, path: str, archive: str) -> None:
        self.name = f"{archive}/{path}"
        with _undamaged():
            self._stream = contents.open(path)

    def read(self, count: int) -> bytes:
        with _undamaged():
            return self._stream.read(count)


def _chosen(paths: list[str]) -> tuple[str, str | None]:
    """The graph, and its node table if it has one."""
    files = [path for path in paths if not path.endswith("/") and not path.startswith("__MACOSX/")]
    data = [path for path in files if not PAPERS.match(PurePosixPath(path).name)]
    # Beside a graph, a .txt file is its description.
    known = [p for p in data if registry.by_extension(p) and compression.extension(p) != ".txt"]
    graphs = known or data
    if len(graphs) == 1:
        return graphs[0], None
    nodes = [path for path in graphs if names.OF_NODES.search(PurePosixPath(path).name)]
    are_tables = all((format := registry.by_extension(p)) and format.is_table for p in graphs)
    if len(graphs) == 2 and len(nodes) == 1 and are_tables:
        graphs.remove(nodes[0])
        return graphs[0], nodes[0]
    raise FormatError(f"the archive should hold one graph, and has {listed(files)}; unpack it")
