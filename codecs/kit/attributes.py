"""Between keys and labels of any type, and the IDs and named attributes that other tools have.

A mapping label is its own attributes. Any other label becomes one attribute: "weight" if it is
a number on an edge, and otherwise "label".
"""

from __future__ import annotations

import json
from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import count
from typing import Any, NamedTuple

from fgraph.codecs.streams import Settings
from fgraph.core.listing import Listing, content_of, edge_rows
from fgraph.core.messages import brief, plain
from fgraph.core.values import INVERSE, Label, attributes_of, same


class Link(NamedTuple):
    source: int
    target: int
    directed: bool
    attributes: Mapping[Any, Any]


def node_attributes(listing: Listing) -> list[Mapping[Any, Any]]:
    labels = content_of(listing).node_labels or [None] * len(listing)
    return [attributes_of(label, on_edge=False) for label in labels]


def links(listing: Listing, format: str, settings: Settings) -> list[Link]:
    found = []
    for source, target, label, back in edge_rows(listing):
        if back is not INVERSE and not same(label, back):
            lose_labels(format, "second label of an undirected edge", settings)
        found.append(Link(source, target, back is INVERSE, attributes_of(label, on_edge=True)))
    return found


def wrapped_kinds(listing: Listing) -> list[str]:
    """Of "node" and "edge", those whose labels are all single values, for a reader to unwrap."""
    columns = {"node": content_of(listing).node_labels, "edge": content_of(listing).labels}
    kinds = {
        kind: {isinstance(x, Mapping) for x in labels or () if x is not None and x is not INVERSE}
        for kind, labels in columns.items()
    }
    return [kind for kind, mappings in kinds.items() if mappings == {False}]


def label_of(attributes: dict[Any, Any], wrapped: bool = False) -> Label:
    return (
        next(iter(attributes.values())) if wrapped and len(attributes) == 1 else attributes or None
    )


def names_in(rows: Iterable[Mapping[Any, Any]]) -> list[Any]:
    return list({name: None for row in rows for name in row})


def renamed(
    rows: Sequence[Mapping[Any, Any]], names: Mapping[Any, str]
) -> Sequence[Mapping[str, Any]]:
    if not names:
        return rows
    return [{names.get(name, name): value for name, value in row.items()} for row in rows]


def free_names(wishes: Mapping[Any, str], taken: Iterable[Any]) -> dict[Any, str]:
    """Each wish, with a number after it if it is taken.

    >>> free_names({1: "1", 2: "2"}, taken=["1"])
    {1: '1_2', 2: '2'}
    """
    used, names = set(taken), {}
    numbers = count(2)
    for name, wish in wishes.items():
        free = wish
        while free in used:
            free = f"{wish}_{next(numbers)}"
        used.add(free)
        names[name] = free
    return names


def with_text_names(
    rows: Sequence[Mapping[Any, Any]],
    format: str,
    settings: Settings,
    legal: Callable[[str], str] = str,
) -> Sequence[Mapping[str, Any]]:
    """The rows with names that are `legal` text, and still distinct: 1 and "1" stay two."""
    names, wishes = names_in(rows), {}
    for name in names:
        if (text := legal(as_text(name, format, settings))) != name:
            lose_labels(format, f"attribute named {brief(name)}, so it is renamed", settings)
            wishes[name] = text
    return renamed(rows, free_names(wishes, names))


def lose_labels(format: str, what: str, settings: Settings) -> None:
    settings.warn("labels", f"{format} holds no {what}; msgpack keeps everything")


def as_text(value: Any, format: str, settings: Settings) -> str:
    """A value for a place that takes only text. Numbers and booleans lose nothing by it."""
    if not isinstance(value, str | int | float):
        lose_labels(
            format, f"{type(value).__name__.removeprefix('Frozen').lower()} but as text", settings
        )
    return text_of(value)


def text_of(value: Any) -> str:
    """Return any value as text, which for a container is JSON."""
    if isinstance(value, str):
        return value
    if type(value) is float or (type(value) is int and value.bit_length() <= 64):
        return str(value)
    if isinstance(value, bool):
        return str(value).lower()
    simple = plain(value)
    return (
        json.dumps(simple, ensure_ascii=False) if isinstance(simple, list | dict) else str(simple)
    )


def node_ids(
    listing: Listing, number: int, format: str, settings: Settings, form: Callable[[Any], Any]
) -> list[Any]:
    """A distinct ID for each node: `form` of its key, or else of a number that is free."""
    ids = [None if key is None else form(key) for key in listing.keys]
    taken = set(ids) - {None}
    if len(taken) < len(ids) - ids.count(None):
        settings.lose(number, f"in {format}, two different keys would become one", "msgpack")
        return list(map(form, range(len(ids))))
    free = (id for id in map(form, range(len(ids))) if id not in taken)
    return [next(free) if id is None else id for id in ids]
