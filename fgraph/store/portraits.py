"""What a picture of a history needs to know of its commits."""

from __future__ import annotations

import os
from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import partial
from itertools import islice

from fgraph.core.changes import Drift, Rules, judged
from fgraph.core.messages import InvalidError, brief
from fgraph.core.pages import EMPTY, State
from fgraph.drawing import Drawing, Heading, Looks, Step, of_history
from fgraph.store.commits import Record
from fgraph.store.history import History
from fgraph.store.lineage import Lineage, Origin
from fgraph.store.refs import Revision
from fgraph.store.trees import view
from fgraph.versions import guessing, merge_rules


def portrait(
    history: History, revision: Revision | None, limit: int, looks: Looks, may_guess: bool
) -> Drawing:
    if type(limit) is not int or limit < 1:
        raise InvalidError(f"the limit is a whole number from 1, not {brief(limit)}")
    title = os.path.basename(history.database.name)  # A page is passed on, and a path is private.
    with history.database.transaction():
        head = None if revision is None else history.refs.resolve(revision)
        return of_history(*_newest(history, head, limit, may_guess), looks, title)


def _newest(
    history: History, head: Record | None, limit: int, may_guess: bool
) -> tuple[list[Step], list[Heading], int]:
    """The newest commits that lead to `head`, or to any name, and which of them to show first.

    The steps' states are lazy. They include the first parents of the oldest commits.
    """
    refs = history.refs
    branches, tags = refs.all("branch") | refs.fetched(), refs.all("tag")
    heads = [head.digest] if head else [*branches.values(), *tags.values()]
    shown = list(islice(history.commits.ancestry(heads), limit))
    listed = {record.digest for record in shown}
    below = {record.parents[0] for record in shown if record.parents} - listed
    hidden = sorted(map(history.commits.__getitem__, below), key=lambda record: record.rank)
    records = [*hidden, *reversed(shown)]
    number = {record.digest: at for at, record in enumerate(records)}
    reader = history.reader(*records, keeping=True)
    states = [view(reader, record.snapshot) for record in records]

    steps = []
    for at, record in enumerate(records):
        parent = number[record.parents[0]] if at >= len(hidden) and record.parents else None
        old = None if parent is None else records[parent]
        before = EMPTY if parent is None else states[parent]
        rules, is_rebuilt = _manner(history, old, record, (before, states[at]), may_guess)
        origins = partial(_origins, history, old, record)
        steps.append(Step(states[at], parent, is_rebuilt, rules, origins))

    names = _by_commit(branches), _by_commit(tags)
    headings = [_heading(record, number[record.digest], *names) for record in shown]
    main = None if head else branches.get("main")
    return steps, headings, next((at for at, x in enumerate(shown) if x.digest == main), 0)


def _manner(
    history: History, old: Record | None, new: Record, states: tuple[State, State], may_guess: bool
) -> tuple[Rules, bool]:
    """The rules by which a commit is compared with its parent, and whether it was built afresh."""
    if old is None:
        return Rules(), False
    before, drift = history.provenance(old), new.remarks.drift
    rules = merge_rules([before], before, history.provenance(new))
    if may_guess and Drift.UNRECORDED in drift and not rules.by_content:
        rules = guessing.diff_rules(*states) or rules
    return rules, Drift.RENUMBERED in judged(*states, drift)


def _origins(history: History, old: Record | None, new: Record, nodes: list[int]) -> list[Origin]:
    if old and not new.additions and min(nodes) >= old.snapshot.nodes.issued:
        return [(new.digest, node) for node in nodes]  # Which saves a walk down the whole line.
    found = Lineage(history.commits, new, None).nodes.origins(nodes)
    return [found[node][0] for node in nodes]


def _by_commit(names: Mapping[str, bytes]) -> Mapping[bytes, Sequence[str]]:
    found = defaultdict(list)
    for name, digest in names.items():
        found[digest].append(name)
    return found


def _heading(record: Record, step: int, *names: Mapping[bytes, Sequence[str]]) -> Heading:
    x, (branches, tags) = record.public(), (each.get(record.digest, ()) for each in names)
    return Heading(step, x.id, x.parents, x.message, x.author, x.time, branches, tags)
