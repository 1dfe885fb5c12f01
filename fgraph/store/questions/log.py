"""Choosing commits: by what they touched, by their dates, and by their authors."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator
from dataclasses import replace
from datetime import time
from typing import NamedTuple

from fgraph.core.matching import partner_of
from fgraph.core.messages import WrongTypeError, brief
from fgraph.core.pages import NONE
from fgraph.store.commits import Record
from fgraph.store.history import TIMES, Hints, History, Range, Step, When, bound_of, walk
from fgraph.store.merge import aligned
from fgraph.store.questions.changes import changes_from_parent, is_left_alone, transition
from fgraph.store.questions.focus import Focus


class Signed(NamedTuple):
    """A condition on the date and the author that a commit was signed with."""

    times: range
    author: str  # A part of it, in lower case.

    @staticmethod
    def of(since: When | None, until: When | None, author: str | None) -> Signed:
        """Check and convert a user's arguments. A day counts whole, at either end."""
        if not isinstance(author, str | None):
            raise WrongTypeError(f"an author must be a str, not {brief(author)}")
        start = TIMES.start if since is None else bound_of(since, time.min)
        stop = TIMES.stop if until is None else bound_of(until, time.max) + 1
        return Signed(range(start, stop), (author or "").casefold())

    def holds_for(self, record: Record) -> bool:
        author = (record.remarks.author or "").casefold()
        return record.microseconds in self.times and self.author in author


def log(
    history: History,
    span: Range,
    signed: Signed,
    focus: Focus | None,
    hints: Hints,
    *,
    follow: bool,
) -> Iterator[Record]:
    """Yield the commits that were signed so, and touched the focus if there is one."""
    records = span.records(history.commits)
    if focus is None:
        return filter(signed.holds_for, records)
    if follow:
        return filter(signed.holds_for, _followed(walk(history, records, hints), span, focus))
    steps = walk(history, filter(signed.holds_for, records), hints)
    return (step.commit for step in steps if _touches(step, focus))


def _followed(steps: Iterable[Step], span: Range, focus: Focus) -> Iterator[Record]:
    """Yield the commits that touched the focus, under the keys that it had at their time."""
    foci: dict[bytes, set[Focus]] = defaultdict(set, {x.digest: {focus} for x in span.heads})
    for step in steps:
        own = foci.pop(step.commit.digest)
        if any(_touches(step, each) for each in own):
            yield step.commit
        for digest in step.commit.parents:
            back = replace(step, parent=step.history.commits[digest])
            foci[digest].update(Focus(*(_earlier_key(back, key) for key in x)) for x in own)


def _earlier_key(step: Step, key: Hashable) -> Hashable:
    """Return the key that a node had in the parent. One that is in neither keeps its key."""
    new = step.with_keys(step.commit)
    if (node := new.find(key)) == NONE or step.with_keys(step.parent).find(key) == node:
        return key
    old, _, evidence, _ = aligned(step)
    twin = partner_of(node, new, old.state, evidence.follows_node_ids)
    earlier = None if twin == NONE else old.state.key(twin)
    return key if earlier is None else earlier


def _touches(step: Step, focus: Focus) -> bool:
    """Tell whether a commit changed the focus. For a node, the order of its edges may count."""
    if focus.target is not None:
        return any(True for _ in changes_from_parent(step, focus))
    if step.parent is None:
        return step.with_keys(step.commit).find(focus.key) != NONE
    if is_left_alone(step, focus.key):
        return False
    if step.has_key_indexes and step.evidence.is_edit and not step.may_shift_ids:
        return True  # The IDs differ, and they say all.
    change = transition(step, focus.key)
    if any(map(focus.covers, change.changes())):
        return True
    old, new = change.old.state, change.new.state
    if not step.rules.rotations or (node := new.find(focus.key)) == NONE:
        return False
    rotation = [change.matching.edges.old_of(half) for half in new.rotation(node)]
    return rotation != old.rotation(old.find(focus.key))
