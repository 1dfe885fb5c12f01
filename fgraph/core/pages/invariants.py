"""The check of everything that `Page` and `State` promise."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import repeat
from operator import is_

import numpy as np

from fgraph.core.arrays import Flags, Ints, chain_depths, first_true, positions_of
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
from fgraph.core.pages.rows import Page, Rows
from fgraph.core.pages.state import State
from fgraph.core.pages.table import NO_PAGES
from fgraph.core.values import INVERSE, edge_id, node_id


def validate(state: State) -> None:
    check_pages(state.nodes, "node")
    check_pages(state.halves, "half-edge")
    nodes, node_links, values = state.nodes.columns()
    halves, links, labels = state.halves.columns()
    each_node, each_half = _checker(nodes, node_id), _checker(halves, edge_id)

    each_half(_places(halves ^ 1, halves) != NONE, "has no inverse")
    source = _places(links[:, SOURCE], nodes)
    each_half(source != NONE, "leaves a node that is missing")
    degrees = np.bincount(source, minlength=len(nodes))
    each_node(node_links[:, DEGREE] == degrees, "has the wrong degree")
    for onward, back, end in (NEXT, PREVIOUS, LAST), (PREVIOUS, NEXT, FIRST):
        at_end, beside = links[:, onward] == NONE, _places(links[:, onward], halves)
        each_half(at_end | (beside != NONE), "is linked to a missing half-edge")
        is_right = (links[:, back].take(beside) == halves) & (source.take(beside) == source)
        is_right[at_end] = node_links[source[at_end], end] == halves[at_end]
        each_half(is_right, "is linked wrongly")
        each_node((node_links[:, end] == NONE) == (degrees == 0), "is linked wrongly")
    if chain_depths(_places(links[:, PREVIOUS], halves)) is None:
        raise InvalidError("a rotation runs in a circle")

    is_inverse = np.frombuffer(bytes(map(is_, labels, repeat(INVERSE))), np.bool_)
    if (at := first_true(is_inverse[::2] & is_inverse[1::2])) is not None:
        raise InvalidError(f"both halves of {edge_id(int(halves[2 * at]))} are labelled INVERSE")
    keyed = [(node, key) for node, key in zip(nodes.tolist(), values[1::2]) if key is not None]
    if len(keyed) != state.keys.count or any(state.find(key) != node for node, key in keyed):
        raise InvalidError("the key index does not match the nodes")
    if state.census is not None and state.census.arcs != is_inverse.sum():
        raise InvalidError("the count of arcs is wrong")


def _places(wanted: Ints, rows: Ints) -> Ints:
    """Return where each wanted number stands among some rows, which are in order, or else NONE."""
    if not len(rows) or rows[-1] == len(rows) - 1:  # With no gaps, each is in its own place.
        return np.where((wanted >= 0) & (wanted < len(rows)), wanted, NONE)
    places = positions_of(wanted.clip(0, rows[-1]), rows, int(rows[-1]) + 1)
    return np.where(rows[places] == wanted, places, NONE)


def _checker(indices: Ints, name: Callable[[int], object]) -> Callable[[Flags, str], None]:
    def check(holds: Flags, fault: str) -> None:
        if (at := first_true(~holds)) is not None:
            raise InvalidError(f"{name(int(indices[at]))} {fault}")

    return check


def check_pages(rows: Rows, kind: str, valid: Rows | None = None) -> None:
    """Pages that `valid` has too are not read."""
    count, size = valid.count if valid else 0, 1 << rows.bits
    for number, old, page in (valid.table if valid else NO_PAGES).differences(rows.table):
        count -= len(old.links) // LINKS - old.links[::LINKS].count(NONE) if old else 0
        if page is None:
            continue
        if len(page.links) != LINKS << rows.bits:
            raise InvalidError(f"{kind} page {number} has the wrong number of links")
        present: Sequence[int] = range(size)
        if NONE in page.links[::LINKS]:
            present = _present_rows(page, size, f"{kind} page {number}")
        if number * size + present[-1] >= rows.issued:
            raise InvalidError(f"{kind} page {number} holds an ID that was never issued")
        count += len(present)
    if count != rows.count:
        raise InvalidError(f"the graph counts {rows.count} {kind}s and holds {count}")


def _present_rows(page: Page, size: int, name: str) -> list[int]:
    """Check that the other rows of a page are blank."""
    links = np.frombuffer(page.links, np.intc).reshape(-1, LINKS)
    absent = links[:, 0] == NONE
    if absent.all() or (links[absent] != NONE).any():
        raise InvalidError(f"{name} is empty, or has links in an absent row")
    spare = np.flatnonzero(absent.repeat(VALUES // size)).tolist()
    if any(page.values[at] is not None for at in spare):
        raise InvalidError(f"{name} has a label in an absent row")
    return np.flatnonzero(~absent).tolist()
