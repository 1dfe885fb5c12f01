"""Each state that a node or an edge has had along a line of commits, and how long it lasted."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from fgraph.core.messages import with_progress
from fgraph.core.pages import NONE
from fgraph.store.commits import Record
from fgraph.store.history import Hints, History, Step
from fgraph.versions import EDGES, RowKind, Things, Transition, all_things


class Lifetimes(NamedTuple):
    """Lifetimes are states of things, each with the places in `commits` at which it came and went.

    A state that still lasts went at None.
    """

    commits: Sequence[Record]
    states: Things
    came: list[int]
    went: list[int | None]


def lifetimes(history: History, head: Record, kind: RowKind, hints: Hints) -> Lifetimes:
    """Follow the first parents of a commit in the order of their dates, as `main@date` does."""
    line = list(history.commits.line(head))[::-1]
    order = sorted(range(len(line)), key=lambda at: line[at].microseconds)
    reader = history.walking_reader()
    states = all_things(history.lazy_version(line[order[0]], reader), kind)
    count = len(states.rows)
    found = Lifetimes([line[at] for at in order], states, [0] * count, [None] * count)
    lasting = {row: place for place, row in enumerate(states.rows)}

    for moment, (a, b) in enumerate(with_progress("commits", list(pairwise(order))), 1):
        between = line[min(a, b) + 1 : max(a, b) + 1]
        step = Step(history, line[b], line[a], hints, reader, between)
        _advance(found, lasting, Transition(*step.versions, step.evidence), kind, moment)
    return found


def _advance(
    found: Lifetimes, lasting: dict[int, int], change: Transition, kind: RowKind, moment: int
) -> None:
    """End and begin the states that a transition changes. `lasting` has their places by ID."""
    later: dict[int, int] = {}
    for was, now in change.differing(kind):
        row = now & ~1 if kind is EDGES else now
        thing = None if now == NONE else change.thing(kind, now)
        if was != NONE:
            place = lasting.pop(was)
            is_alike = thing and found.states.reads_like(place, thing)
            if is_alike and not change.changes_of(kind, was, now):
                later[row] = place
                continue
            found.went[place] = moment
        if thing:
            later[row] = len(found.came)
            found.states.append(row, thing)
            found.came.append(moment)
            found.went.append(None)
    lasting |= later
