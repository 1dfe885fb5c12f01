"""The nodes and edges in which two states differ, other than by their places in a rotation."""

from __future__ import annotations

from fgraph.core.pages.fields import DEGREE, HALF_BITS, LINKS, NODE_BITS, NONE, SOURCE
from fgraph.core.pages.state import State
from fgraph.core.values import unequal


def changed_nodes(a: State, b: State) -> list[int]:
    """Return the nodes that only one state has, or has with that key and label, in order."""
    found: list[int] = []
    for number, first, second in a.nodes.table.differences(b.nodes.table):
        old, new = a.nodes.checked(number, first), b.nodes.checked(number, second)
        rows = set() if old.values is new.values else {*unequal(old.values, new.values)}
        rows = {position >> 1 for position in rows}
        for node in range(1 << NODE_BITS):
            at = node * LINKS + DEGREE
            if (old.cells[at] == NONE) != (new.cells[at] == NONE):
                rows.add(node)
        found += [(number << NODE_BITS) + row for row in sorted(rows)]
    return found


def changed_edges(a: State, b: State) -> list[int]:
    """Return the even halves of the edges that differ in their ends or labels, in order."""
    found: list[int] = []
    for number, first, second in a.halves.table.differences(b.halves.table):
        old, new = a.halves.checked(number, first), b.halves.checked(number, second)
        rows = set() if old.values is new.values else {*unequal(old.values, new.values)}
        for half in range(1 << HALF_BITS):
            at = half * LINKS + SOURCE
            if old.cells[at] != new.cells[at]:
                rows.add(half)
        found += sorted({(number << HALF_BITS) + (row & ~1) for row in rows})
    return found
