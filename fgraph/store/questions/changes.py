"""What each commit changed, in keys. A change counts once, for the commit that made it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import replace

from fgraph.core.changes import KeyedChange
from fgraph.core.messages import with_progress
from fgraph.core.pages import NONE
from fgraph.core.values import ABSENT, token
from fgraph.store.commits import Record
from fgraph.store.history import Hints, History, Step, walk
from fgraph.store.merge import aligned
from fgraph.store.questions.focus import Focus
from fgraph.store.questions.parents import is_untouched
from fgraph.versions import Transition, all_added


def changes_by_commit(
    history: History, newest_first: Iterable[Record], hints: Hints, focus: Focus | None = None
) -> Iterator[tuple[Record, Iterable[KeyedChange]]]:
    """Yield some commits, oldest first, each with the changes that it made itself."""
    records = with_progress("commits", list(newest_first)[::-1])
    for step in walk(history, records, hints, history.walking_reader()):
        own = _made_by_merge if step.commit.is_merge else changes_from_parent
        yield step.commit, own(step, focus)


def changes_from_parent(step: Step, focus: Focus | None) -> Iterable[KeyedChange]:
    """Return all that a commit has otherwise than the step's parent, which may be any ancestor."""
    if focus is None:
        return transition(step).changes() if step.parent else all_added(step.versions[1])
    if is_left_alone(step, focus.key):
        return []
    return filter(focus.covers, transition(step, focus.key).changes())


def transition(step: Step, key: Hashable = None) -> Transition:
    """Return a step's transition. With a key, it need only hold for that node and its edges."""
    if key is None and step.is_from_first_parent:
        return Transition(*step.versions, step.evidence)
    old, new, evidence, _ = aligned(step)
    node = NONE if key is None else new.state.find(key)
    is_sole_holder = node != NONE and old.state.find(key) in (node, NONE)
    return Transition(old, new, evidence, node if is_sole_holder else NONE)


def is_left_alone(step: Step, key: Hashable) -> bool:
    """Tell by IDs alone whether a commit has surely not touched a node or its edges."""
    if not step.has_key_indexes:
        return False
    was, now = step.old.find(key), step.new.find(key)
    return was == now and (now == NONE or (step.is_from_first_parent and is_untouched(step, now)))


def _made_by_merge(step: Step, focus: Focus | None) -> list[KeyedChange]:
    """Return what a merge has that neither side gave it, such as a third value in a conflict.

    A change of one side shows from the other side and from the base, and so cancels out. A change
    of the merge's own shows from both sides as well as from the base, and is left over.
    """
    commits = step.history.commits
    ours, theirs = (commits[digest] for digest in step.commit.parents)

    def since(ancestor: Record | None) -> list[KeyedChange]:
        return list(changes_from_parent(replace(step, parent=ancestor), focus))

    from_sides = since(ours) + since(theirs)
    if not from_sides:
        return []
    surplus = _net_facts(from_sides)
    bases: Sequence[Record | None] = commits.bases([ours], theirs)
    from_bases = [_net_facts(since(base)) for base in bases or [None]]
    for fact in set().union(*from_bases):  # What any base explains is no work of the merge.
        surplus[fact] -= max((facts[fact] for facts in from_bases), key=abs)

    own = []
    for change in sorted(from_sides, key=lambda change: change.action == "changed"):
        if change.action == "changed":
            parts = [change._replace(fields=[field]) for field in change.fields]
            fields = [part.fields[0] for part in parts if _takes(surplus, part)]
            own += [change._replace(fields=fields)] if fields else []
        elif _takes(surplus, change):
            own.append(change)
    return sorted(own, key=lambda change: ("meta", "node", "edge").index(change.name.kind))


def _takes(surplus: Counter[Hashable], change: KeyedChange) -> bool:
    """Tell whether a change's main fact is left over, and if so use up all of its facts."""
    facts = list(_facts(change))
    main, sign = facts[0]
    if surplus[main] * sign <= 0:
        return False
    for fact, sign in facts:
        surplus[fact] -= sign
    return True


def _net_facts(changes: Sequence[KeyedChange]) -> Counter[Hashable]:
    net: Counter[Hashable] = Counter()
    for change in changes:
        for fact, sign in _facts(change):
            net[fact] += sign
    return net


def _facts(change: KeyedChange) -> Iterator[tuple[Hashable, int]]:
    """Yield what a change makes true, with 1, and what it ends, with -1. The main fact is first.

    A fact is that a thing exists, that it has a field, or that it has a value there. Their sums do
    not depend on how parallel edges were paired.
    """
    kind, key, source, target, edge_key, directed = change.name
    ends = (source, target) if directed else frozenset([source, target])
    thing = kind, key, ends, token(edge_key)
    if change.action == "renamed":
        yield (thing, "renamed"), 1
        return
    if change.action != "changed":
        yield thing, 1 if change.action == "added" else -1
    for field, old, new in change.fields:
        if new is not ABSENT:
            yield (thing, "is", field, token(new)), 1
        if old is ABSENT or new is ABSENT:
            yield (thing, "has", field), 1 if old is ABSENT else -1
        if old is not ABSENT:
            yield (thing, "is", field, token(old)), -1
