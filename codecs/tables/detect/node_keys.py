"""Which column of a table of nodes has their keys?"""

from __future__ import annotations

from collections.abc import Sequence, Set
from typing import Any

from fgraph.codecs.streams import Settings
from fgraph.codecs.tables import names
from fgraph.core.messages import FormatError, Option, brief


def key_column_for(
    header: Sequence[str], columns: Sequence[Sequence[Any]], ends: Set[str], settings: Settings
) -> int:
    """Return the usual column, unless the edges' `ends` plainly are in another."""
    if settings.node_column is not None:
        return int(names.chosen(header, len(header), settings.node_column, None))
    # A spreadsheet may have empty columns to the left of its table.
    first = next((at for at, name in enumerate(header) if name or any(columns[at])), 0)
    usual = first if (named := names.key_column(header)) is None else named
    known = ends & set(map(str, columns[usual]))
    if len(known) == len(ends) or not columns[usual]:
        return usual
    for at, column in enumerate(columns):
        if len(texts := set(map(str, column))) == len(column) and texts >= ends:
            name, other = brief(header[usual]), brief(header[at])
            advice = f"if that is the key, use {Option('node_column', at + 1)}"
            if known:
                cause = f"the column {name} has only some of the edges' ends, and {other} has all"
                raise FormatError(f"{cause}; {advice}")
            settings.warn("key", f"the nodes were keyed by {other}, not {name}; {advice}")
            return at
    if not known:
        settings.warn("key", "no edge names any node of the node table")
    return usual
