"""What a user is shown of a table's layout."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import numpy as np

from fgraph.codecs.tables.layout import Grid, Layout, Roles
from fgraph.core.listing import Skeleton

_DELIMITERS = {"\t": "tab", " ": "spaces", ",": "comma", ";": "semicolon"}


def described(layout: Layout, encoding: str, sheet: str | None) -> dict[str, Any]:
    """Return the facts of a layout as plain values. Lines and columns count from 1."""

    def name(at: int) -> str | int:
        return "".join(layout.header[at : at + 1]) or at + 1

    def names(columns: Iterable[int]) -> list[str | int]:
        return list(map(name, columns))

    marks = [_DELIMITERS.get(x, x) for x in (layout.first_delimiter, layout.delimiter) if x]
    facts: dict[str, Any] = {
        "kind": layout.kind,
        **(
            {"sheet": sheet}
            if sheet
            else {"encoding": encoding, "delimiter": ", then ".join(marks)}
        ),
        "counts_line": layout.counts and layout.counts.line,
        "header_line": layout.header_line,
        "rows_from_line": layout.start,
    }
    match layout.body:
        case Roles() as roles:
            own = {"source": roles.source, "target": roles.target, "weight": roles.weight}
            own |= {"direction": roles.direction, "node_key": roles.node_key}
            facts |= {f"{role}_column": name(at) for role, at in own.items() if at is not None}
            facts["attributes"] = list(roles.fields.values())
        case Grid() as grid if grid.names is not None:
            after = range(grid.margin, len(layout.header))
            unused = {at for at in after if layout.header[at]} - {grid.names, *grid.values}
            facts |= {"names_column": grid.names + 1, "columns_left_out": names(sorted(unused))}
            facts["lines_left_out"] = sorted(grid.left_out)
    return {fact: value for fact, value in facts.items() if value}


def has_mostly_reverses(skeleton: Skeleton) -> bool:
    """Tell whether most edges stand the other way round too, as they would if they were arcs."""
    tails, heads = skeleton.tails, skeleton.heads
    codes = np.sort(tails * skeleton.order + heads)
    reverses = np.sort((heads * skeleton.order + tails)[tails != heads])
    found = codes[codes.searchsorted(reverses).clip(max=len(codes) - 1)] == reverses
    return 2 * int(found.sum()) > skeleton.size
