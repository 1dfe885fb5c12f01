"""The check of everything that `Page` and `State` promise."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from fgraph.core.arrays import Flags, Ints, chain_depths, first_true
from fgraph.core.messages import InvalidError
from fgraph.core.pages.fields import (
    DEGREE,
    FIRST,
    LAST,
    LINKS,
    NEXT,
    NONE,
    PREVIOUS,
    SOURCE,
    VALUES,
)
from fgraph.core.pages.rows import Rows
from fgraph.core.pages.state import State
from fgraph.core.pages.table import NO_PAGES
from fgraph.core.values import INVERSE, edge_id, node_id


def validate(state: State) -> None:
    check_pages(state.nodes, "node")
    check_pages(state.halves, "half-edge")
    nodes, node_links, values = state.nodes.columns()
    halves, links, labels = state.halves.columns()
    each_node, each_half = _checker(nodes, node_id), _checker(halves, edge_id)

    each_half(np.isin(halves ^ 1, halves), "has no inverse")
    each_half(np.isin(links[:, SOURCE], nodes), "leaves a node that is missing")
    source = nodes.searchsorted(links[:, SOURCE])
    degrees = np.bincount(source, minlength=len(nodes))
    each_node(node_links[:, DEGREE] == degrees, "has the wrong degree")
    for onward, back, end in (NEXT, PREVIOUS, LAST), (PREVIOUS, NEXT, FIRST):
        at_end = links[:, onward] == NONE
        each_half(at_end | np.isin(links[:, onward], halves), "is linked to a missing half-edge")
        beside = halves.searchsorted(links[:, onward])
        mutual = (links[beside, back] == halves) & (source[beside] == source)
        each_half(np.where(at_end, node_links[source, end] == halves, mutual), "is linked wrongly")
        each_node((node_links[:, end] == NONE) == (degrees == 0), "is linked wrongly")
    previous = links[:, PREVIOUS]
    if chain_depths(np.where(previous == NONE, NONE, halves.searchsorted(previous))) is None:
        raise InvalidError("a rotation runs in a circle")

    for half, label, inverse_label in zip(halves[::2].tolist(), labels[::2], labels[1::2]):
        if label is INVERSE and inverse_label is INVERSE:
            raise InvalidError(f"both halves of {edge_id(half)} are labelled INVERSE")
    keyed = [(node, key) for node, key in zip(nodes.tolist(), values[1::2]) if key is not None]
    if len(keyed) != state.keys.count or any(state.find(key) != node for node, key in keyed):
        raise InvalidError("the key index does not match the nodes")
    if state.census is not None and state.census.arcs != sum(x is INVERSE for x in labels):
        raise InvalidError("the count of arcs is wrong")


def _checker(indices: Ints, name: Callable[[int], object]) -> Callable[[Flags, str], None]:
    def check(holds: Flags, fault: str) -> None:
        if (at := first_true(~holds)) is not None:
            raise InvalidError(f"{name(int(indices[at]))} {fault}")

    return check


def check_pages(rows: Rows, kind: str, valid: Rows | None = None) -> None:
    """Pages that `valid` has too are not read."""
    count, share = valid.count if valid else 0, VALUES >> rows.bits
    for number, old, page in (valid.table if valid else NO_PAGES).differences(rows.table):
        count -= len(old.links) // LINKS - old.links[::LINKS].count(NONE) if old else 0
        if page is None:
            continue
        if len(page.links) != LINKS << rows.bits:
            raise InvalidError(f"{kind} page {number} has the wrong number of links")
        links = np.frombuffer(page.links, np.intc).reshape(-1, LINKS)
        absent = links[:, 0] == NONE
        spare = np.flatnonzero(absent.repeat(share)).tolist()
        if absent.all() or (links[absent] != NONE).any():
            raise InvalidError(f"{kind} page {number} is empty, or has links in an absent row")
        if any(page.values[at] is not None for at in spare):
            raise InvalidError(f"{kind} page {number} has a label in an absent row")
        if (number << rows.bits) + np.flatnonzero(~absent)[-1] >= rows.issued:
            raise InvalidError(f"{kind} page {number} holds an ID that was never issued")
        count += int((~absent).sum())
    if count != rows.count:
        raise InvalidError(f"the graph counts {rows.count} {kind}s and holds {count}")
