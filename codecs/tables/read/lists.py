"""The reader of adjacency lists: a node and then its neighbours, on a line.

networkx writes `a b c`, with each edge once. Gephi parts them by semicolons. House of Graphs
writes `1: 2 3`, with each edge in both lists, and an empty line between graphs.
"""

from __future__ import annotations

from collections.abc import Iterator

from fgraph.codecs.streams import Lines, split_text
from fgraph.codecs.tables import cells
from fgraph.codecs.tables.layout import ARCS_OR_EDGES, Doubt, Lists
from fgraph.codecs.tables.list_words import COLON, NEEDS_CARE, words_in
from fgraph.codecs.tables.read.checks import warn_of_twins
from fgraph.codecs.tables.read.counts import with_counted_nodes
from fgraph.codecs.tables.read.neighbours import NeighbourLists
from fgraph.codecs.tables.read.nodes import with_nodes
from fgraph.codecs.tables.table import Table
from fgraph.core.listing import Listing
from fgraph.core.messages import check_limit


def read(table: Table, body: Lists) -> Iterator[Listing]:
    settings, layout, text = table.settings, table.layout, table.text
    is_plain = body == Lists() and layout.delimiter == cells.SPACES
    lists, after_gap = NeighbourLists(), False
    text.skip_to(layout.start)
    text.regroup()
    while True:
        if (size := len(lists.nodes)) > settings.limits.max_edges:
            check_limit(settings.limits, "max_edges", size // 4, line=text.number - 1)
        if is_plain and (plain := _plain_lists(text)):
            lists.extend(plain)
        elif not (line := text.next()):
            break
        elif line.isspace():
            text.skip_blank()
            after_gap = True
        elif layout.has_comments and cells.comment_in(line) and not _is_node(line, body):
            continue
        elif words := words_in(
            line, text.number - 1, layout.delimiter, body, settings, len(lists.lengths)
        ):
            if body.has_colons and after_gap and lists.numbers.get(words[0]) == 0:
                yield _listing(lists, table)
                lists = NeighbourLists()
            lists.extend([words])
            after_gap = False
    yield _listing(lists, table)


def _is_node(line: str, body: Lists) -> bool:
    return body.has_colons and COLON.match(line) is not None


def _plain_lists(text: Lines) -> list[list[str]]:
    """Return the next block at once, if it has no quotes or comments."""
    if not (block := text.take_block()):
        return []
    if NEEDS_CARE.search(block):
        text.put_back(block)
        return []
    lines = split_text(block)
    text.number += len(lines)
    return list(filter(None, map(str.split, lines)))


def _listing(lists: NeighbourLists, table: Table) -> Listing:
    settings = table.settings
    listing, is_uneven = lists.listing(bool(table.layout.directed), settings.limits)
    if is_uneven and settings.directed is None:
        table.warn(Doubt("only some edges stand in both lists, and were read once", ARCS_OR_EDGES))
    warn_of_twins(listing.keys, settings)
    return with_nodes(with_counted_nodes(listing, table, []), settings)
