"""Laying a graph out for a format whose nodes are the numbers from 1."""

from __future__ import annotations

from collections.abc import Container, Iterable, Sequence
from numbers import Real
from typing import Any, NamedTuple

from fgraph.codecs.kit import Batch, attributes
from fgraph.codecs.streams import Settings
from fgraph.codecs.tables import numbers_as_keys
from fgraph.core.messages import brief


class Arc(NamedTuple):
    """An edge or an arc, between nodes that count from 1."""

    source: int
    target: int
    directed: bool
    weight: int | float | None


def numbering(batch: Batch, format: str, settings: Settings) -> list[int]:
    """Each node's number. Keys that are the numbers from 1, in any order, stay what they are."""
    keys = batch[0].keys
    texts = [str(key) if type(key) in (int, str) else None for key in keys]
    if set(texts) == set(numbers_as_keys(len(keys))):
        return [int(key) for key in keys]
    if any(key is not None for key in keys):
        attributes.lose_labels(format, "keys, so the nodes are numbered in order", settings)
    return list(range(1, len(keys) + 1))


def weighted_arcs(
    batch: Batch, numbers: Sequence[int], format: str, settings: Settings
) -> list[Arc]:
    """The edges, for a format that holds nothing of their labels but a weight."""
    arcs = []
    for source, target, directed, fields in attributes.links(batch[0], format, settings):
        weight = number_of(fields.get("weight"))
        if len(fields) > (0 if weight is None else 1):
            attributes.lose_labels(format, "attribute of an edge but a number as weight", settings)
        arcs.append(Arc(numbers[source], numbers[target], directed, weight))
    return arcs


def number_of(value: Any) -> int | float | None:
    """A whole number as an int, so that it is written without a point."""
    if isinstance(value, bool) or not isinstance(value, Real) or value != value:
        return None
    if isinstance(value, int):
        return value
    return int(number) if (number := float(value)).is_integer() and abs(number) < 2**53 else number


def lose_node_labels(
    batch: Batch,
    format: str,
    settings: Settings,
    kept: Container[str] = (),
    meta: Container[str] = (),
) -> None:
    """Warn, unless the nodes and the graph have only attributes with these names."""
    listing = batch[0]
    names = attributes.names_in(attributes.node_attributes(listing))
    lost = [name for name in names if name not in kept] + [n for n in listing.meta if n not in meta]
    if lost:
        attributes.lose_labels(format, f"node labels or meta such as {brief(lost[0])}", settings)


def of_one_kind(arcs: list[Arc], batch: Batch, format: str, settings: Settings) -> list[Arc]:
    """All edges or all arcs. Where the loss is allowed, an edge among arcs becomes two."""
    if len({arc.directed for arc in arcs}) < 2:
        return arcs
    settings.lose(batch.numbers[0], f"{format} cannot mix arcs with undirected edges", "graphml")
    backs = [Arc(b, a, True, weight) for a, b, directed, weight in arcs if not directed and a != b]
    return [arc._replace(directed=True) for arc in arcs] + backs


def without_parallels(arcs: list[Arc], batch: Batch, format: str, settings: Settings) -> list[Arc]:
    """Where the loss is allowed, the last of each bundle stands for it."""
    by_ends = {arc[:2] if arc.directed else frozenset(arc[:2]): arc for arc in arcs}
    if len(by_ends) < len(arcs):
        settings.lose(batch.numbers[0], f"{format} holds no parallel edges", "graphml")
    return list(by_ends.values())


def all_weighted(arcs: list[Arc], format: str, settings: Settings) -> list[Arc]:
    if any(arc.weight is None for arc in arcs):
        attributes.lose_labels(format, "edge without a weight here, so 1 was written", settings)
    return [arc._replace(weight=1) if arc.weight is None else arc for arc in arcs]


def joined(lines: Iterable[str]) -> bytes:
    """Never no bytes, which look like an export that failed, nor what would pass for UTF-16."""
    text = "".join(f"{line}\n" for line in lines) or "\n"
    return text.encode("utf-8-sig" if "\0" in text[:4] else "utf-8", "backslashreplace")
