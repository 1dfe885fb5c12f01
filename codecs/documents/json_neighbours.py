"""JSON that maps each node to its neighbours, such as `{"a": ["b"], "b": ["a"]}`.

The neighbours may also be an object, from each one to the edge's weight or attributes.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator
from typing import Any, TypeGuard

from fgraph.codecs.streams import Settings
from fgraph.core.listing import Builder, Listing
from fgraph.core.messages import check_depth
from fgraph.core.values import Key, Label, freeze, token

# With one of these names, a document is more likely to be another layout, or a table by columns.
_OTHER_LAYOUTS = {"nodes", "edges", "links", "elements", "vertices", "graph", "graphs"}
_COLUMNS = {"source", "target"}, {"from", "to"}, {"src", "dst"}
_WHOLE = re.compile("0|-?[1-9][0-9]{0,17}")


def is_map_of_neighbours(document: Any) -> bool:
    if not (isinstance(document, dict) and document and _OTHER_LAYOUTS.isdisjoint(document)):
        return False
    if not (any(document.values()) and all(map(_are_neighbours, document.values()))):
        return False
    names = {name.lower() for name in document}
    return _is_linked(document) or not any(columns <= names for columns in _COLUMNS)


def listing_of(document: dict[str, Any], settings: Settings) -> Listing:
    """The graph is undirected if each edge stands in both its lists, unless the user says not."""
    check_depth(settings.limits, document, spare=2)
    arcs: list[tuple[Any, Any, Label]]
    arcs = [(a, b, freeze(x)) for a, others in document.items() for b, x in _entries(others)]
    if all(isinstance(row, dict) and row.keys() == document.keys() for row in document.values()):
        arcs = [arc for arc in arcs if arc[2] != {"weight": 0}]  # It is a whole matrix.
    if not _is_linked(document):
        cause = "no neighbour has a list of its own, so this JSON may be no map of neighbours"
        settings.warn("neighbours", cause)
    # JSON makes text of an object's keys, even if they were numbers.
    are_numbers = all(type(b) is int for _, b, _ in arcs)
    key = int if are_numbers and all(map(_WHOLE.fullmatch, document)) else str
    arcs = [(key(a), key(b), label) for a, b, label in arcs]
    once = list(_unmirrored(arcs))
    is_symmetric = 2 * len(once) == len(arcs) + sum(a == b for a, b, _ in arcs)
    directed = not is_symmetric if settings.directed is None else settings.directed

    builder = Builder(settings.limits)
    builder.add_nodes(map(key, document), [None] * len(document))
    kept = arcs if directed else once
    builder.add_edges([x for a, b, _ in kept for x in (a, b)], [x for _, _, x in kept], directed)
    return builder.listing(directed=directed)


def _are_neighbours(value: Any) -> bool:
    if isinstance(value, dict):
        return all(type(label) in (dict, int, float) for label in value.values())
    return isinstance(value, list) and all(_is_key(x) or _is_weighted(x) for x in value)


def _is_key(value: Any) -> bool:
    return type(value) in (str, int)


def _is_weighted(value: Any) -> bool:
    return (
        type(value) is list
        and len(value) == 2
        and _is_key(value[0])
        and type(value[1]) in (int, float)
    )


def _is_linked(document: dict[str, Any]) -> bool:
    return any(str(b) in document for others in document.values() for b, _ in _entries(others))


def _entries(others: Any) -> Iterator[tuple[Key, Any]]:
    """Yield each neighbour with its edge's attributes."""
    pairs = others.items() if isinstance(others, dict) else others
    for entry in pairs:
        other, label = (entry, None) if _is_key(entry) else entry
        labels = label.values() if _is_bundle(label) else [label]
        for each in labels:
            yield other, {"weight": each} if type(each) in (int, float) else each or None


def _is_bundle(value: Any) -> TypeGuard[dict[str, Any]]:
    """Tell whether these are parallel edges, as networkx numbers them."""
    if not (isinstance(value, dict) and value):
        return False
    is_numbered = list(value) == [*map(str, range(len(value)))]
    return is_numbered and all(isinstance(each, dict) for each in value.values())


def _unmirrored(arcs: list[tuple[Any, Any, Label]]) -> Iterator[tuple[Any, Any, Label]]:
    """Yield the arcs, but for each that is the reverse of an earlier one."""
    awaited: Counter[Any] = Counter()
    for a, b, label in arcs:
        if awaited[a, b, token(label)]:
            awaited[a, b, token(label)] -= 1
        else:
            awaited[b, a, token(label)] += a != b
            yield a, b, label
