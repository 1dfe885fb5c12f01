"""The half-edge store: rows in immutable pages, under a trie of small pmaps."""

from fgraph.core.pages import census, invariants, transforms
from fgraph.core.pages.census import Census
from fgraph.core.pages.differences import changed_edges, changed_nodes
from fgraph.core.pages.draft import Draft
from fgraph.core.pages.fields import (
    BITS,
    DEGREE,
    FANOUT,
    FIRST,
    HALF_BITS,
    LAST,
    LINKS,
    NEXT,
    NODE_BITS,
    NONE,
    PREVIOUS,
    SOURCE,
    VALUE_BITS,
    VALUES,
)
from fgraph.core.pages.keyindex import NO_KEYS, KeyIndex
from fgraph.core.pages.renumbering import Moves, renumbered
from fgraph.core.pages.rows import NO_VALUES, DraftRows, Page, Rows
from fgraph.core.pages.state import EMPTY, State, index_keys
from fgraph.core.pages.table import NO_PAGES, Table
from fgraph.core.pages.trie import Trie, branch

__all__ = [
    "BITS",
    "DEGREE",
    "EMPTY",
    "FANOUT",
    "FIRST",
    "HALF_BITS",
    "LAST",
    "LINKS",
    "NEXT",
    "NODE_BITS",
    "NONE",
    "NO_KEYS",
    "NO_PAGES",
    "NO_VALUES",
    "PREVIOUS",
    "SOURCE",
    "VALUES",
    "VALUE_BITS",
    "Census",
    "Draft",
    "DraftRows",
    "KeyIndex",
    "Moves",
    "Page",
    "Rows",
    "State",
    "Table",
    "Trie",
    "branch",
    "census",
    "changed_edges",
    "changed_nodes",
    "index_keys",
    "invariants",
    "renumbered",
    "transforms",
]
