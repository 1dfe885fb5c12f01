"""Tables that are no graph, such as one of renames, read as people save them."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from fgraph.codecs.streams import Source
from fgraph.codecs.tables.detect import detect_plain
from fgraph.codecs.tables.opening import Method, advising, open_table
from fgraph.codecs.tables.sample import Row
from fgraph.codecs.tables.table import Table


def read_plain(
    source: Source, is_header: Callable[[list[str]], bool], header: bool | None
) -> tuple[list[str], list[Row]]:
    """Return a table's header and its rows. `header` says whether it has one, if that is known."""
    method = Method(partial(detect_plain, is_header, header), Table.rows, options=frozenset())
    table = open_table(source, method)
    with advising(table.worded):
        return list(table.layout.header), list(table.rows())
