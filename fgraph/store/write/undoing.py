"""Which commits of a branch a new version would undo.

A change is taken apart into **facts** that name nodes by key, such as "there is an edge from a to
b" or "its km is 5". So changes can be compared whatever their IDs.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterator, Sequence
from typing import NamedTuple

from fgraph.core.changes import delta, sides_of
from fgraph.core.graphs import graph_of
from fgraph.core.matching import fields_of
from fgraph.core.pages import EMPTY, State
from fgraph.core.values import INVERSE, Label, node_id, token
from fgraph.store.commits import Record
from fgraph.store.history import Hints, History, walk
from fgraph.store.merge import diff_of_commits
from fgraph.store.trees import view


class _Fact(NamedTuple):
    subject: Hashable
    value: Hashable = None


class _Change(NamedTuple):
    """The facts that a change ended, and those that it began."""

    ended: Counter[_Fact]
    begun: Counter[_Fact]

    @staticmethod
    def of(sides: tuple[delta.Side, delta.Side]) -> _Change:
        reordered = delta.reordered_nodes(*sides)
        old, new = (Counter(_facts(side, reordered)) for side in sides)
        return _Change(old - new, new - old)

    def __bool__(self) -> bool:
        return bool(self.ended or self.begun)

    def shared_with(self, other: _Change) -> _Change:
        return _Change(self.ended & other.ended, self.begun & other.begun)

    def without(self, other: _Change) -> _Change:
        return _Change(self.ended - other.ended, self.begun - other.begun)


def undone_commits(
    history: History,
    base: Record,
    head: Record,
    new: State,
    *,
    may_overwrite: bool = False,
    suspects: Sequence[Record] = (),
) -> list[Record]:
    """Return the commits of `head` that `base` lacks and `new` undoes, newest first.

    If it `may_overwrite`, giving a field a third value undoes nothing. If there are
    `suspects`, no other commit counts. This costs what the commits and the new version changed.
    """
    commits = history.commits
    bases = commits.bases([head], base)
    if bases == [head]:
        return []
    current = view(history.reader(head, keeping=True), head.snapshot, needs_keys=False)
    if bases:
        unseen = _Change.of(sides_of(diff_of_commits(history, bases[0], head, Hints())))
    else:
        unseen = _Change.of(delta.between(EMPTY, current))
    back = _Change.of(delta.between(new, current))
    if may_overwrite:
        overwritten = {fact.subject for fact in back.ended}
        lacking = {fact: n for fact, n in back.begun.items() if fact.subject not in overwritten}
        back = back._replace(begun=Counter(lacking))
    if not (lost := unseen.shared_with(back)):
        return []

    # A merge repeats what it brought in, so it is blamed only for what no other commit did.
    found = []
    records = suspects or commits.since(bases, head)
    for step in walk(history, sorted(records, key=lambda record: record.is_merge)):
        if own := lost.shared_with(_Change.of(sides_of(step.diff()))):
            found.append(step.commit)
            if not (lost := lost.without(own)):
                break
    return found if found or suspects else [head]


def is_earlier_version(history: History, new: State, commits: list[Record]) -> bool:
    """Tell whether a state is just what the first parent of one of these commits holds."""
    return any(graph_of(step.old) == graph_of(new) for step in walk(history, commits))


def _facts(side: delta.Side, reordered: list[int]) -> Iterator[_Fact]:
    def name(node: int, key: Hashable) -> Hashable:
        return node_id(node) if key is None else key

    for node, (key, label) in side.nodes.items():
        yield from _facts_of_label(("node", name(node, key)), label)
    for source, target, label, back in side.edges.values():
        a, b = (name(end, side.keys.get(end)) for end in (source, target))
        for ends, own in ((a, b), label), ((b, a), back):
            if own is not INVERSE:
                yield from _facts_of_label(("edge", ends), own)
    yield from _facts_of_label("meta", side.meta)
    turned = set(reordered)
    for half, (node, previous) in side.places.items():
        if node in turned:
            yield _Fact(("place", half), previous)


def _facts_of_label(holder: Hashable, label: Label) -> Iterator[_Fact]:
    yield _Fact(holder)
    for name, value in fields_of(label).items():
        yield _Fact((holder, name), token(value))
