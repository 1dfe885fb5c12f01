"""What breaks a rule, and how that is told."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from itertools import groupby, islice
from typing import NamedTuple, TypeAlias

from fgraph.core.messages import ManyCausesError, counted
from fgraph.core.values import Edge, Node

_MOST_SHOWN = 10  # For each rule.


class GuardError(ManyCausesError):
    """An edit or a commit would break a rule of a guard or of a branch."""

    __module__ = "fgraph.layers.guards"


class Breach(NamedTuple):
    """A breach is one way in which a graph breaks a rule."""

    rule: str  # As in a file of rules, such as "edges.km.minimum".
    cause: str  # A clause, which names things by their keys.
    thing: Node | Edge | None = None  # If it is the fault of one.


Places: TypeAlias = Callable[[Node | Edge], str | None]
"""A function that says where in a file a node or an edge came from, if it knows."""


def worded(breaches: Iterable[Breach], places: Places | None = None) -> list[str]:
    """Return a line for each of the first breaches of each rule, and one that counts the rest."""
    lines = []
    for rule, own in groupby(breaches, lambda breach: breach.rule):
        for _, cause, thing in islice(own, _MOST_SHOWN):
            place = places(thing) if places and thing is not None else None
            lines.append(f"{rule}: {cause}" + (f" ({place})" if place else ""))
        if rest := sum(1 for _ in own):
            lines.append(f"{rule}: and {counted(rest, 'other')}")
    return lines
