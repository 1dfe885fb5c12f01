"""The page of a history: its commits, in the form in which `fgraph.drawing` takes them."""

from __future__ import annotations

import os
from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import partial
from itertools import islice
from typing import Any

from fgraph.core.matching import Evidence, Rules
from fgraph.core.messages import InvalidError, brief
from fgraph.drawing import Drawing, Heading, Looks, Step, of_history
from fgraph.store.commits import Record
from fgraph.store.history import Hints, History, Revision, walk
from fgraph.store.history import Step as HistoryStep
from fgraph.store.merge import Lineage, Origin
from fgraph.store.trees import view
from fgraph.versions import EDGES, NODES, CellChanges


def history_page(
    history: History, revision: Revision | None, limit: int, looks: Looks, hints: Hints
) -> Drawing:
    """Draw the newest commits that lead to a revision, or to any name."""
    if type(limit) is not int or limit < 1:
        raise InvalidError(f"the limit is a whole number from 1, not {brief(limit)}")
    title = os.path.basename(history.name)  # A page is passed on, and a path is private.
    with history.database.transaction():
        refs, head = history.refs, None if revision is None else history.resolve(revision)
        branches, tags = refs.all("branch") | refs.fetched(), refs.all("tag")
        heads = [head.digest] if head else [*branches.values(), *tags.values()]
        shown = list(islice(history.commits.ancestry(heads), limit))
        steps, numbers = _steps(history, shown, hints)
        names = _by_commit(branches), _by_commit(tags)
        headings = [_heading(record, numbers[record.digest], *names) for record in shown]
        main = None if head else branches.get("main")
        first = next((at for at, record in enumerate(shown) if record.digest == main), 0)
        return of_history(steps, headings, first, looks, title)


def _steps(
    history: History, shown: Sequence[Record], hints: Hints
) -> tuple[list[Step], dict[bytes, int]]:
    """Return the steps of the timeline, parents first, and the number of each commit's step.

    They start with the first parents that are not shown themselves.
    """
    below = {record.parents[0] for record in shown if record.parents}
    below -= {record.digest for record in shown}
    hidden = sorted((history.commits[digest] for digest in below), key=lambda record: record.rank)
    records = [*hidden, *reversed(shown)]
    numbers = {record.digest: at for at, record in enumerate(records)}
    reader = history.reader(*records, keeping=True)

    steps = []
    for record in hidden:
        origins = partial(_origins, history, None, record)
        steps.append(Step(view(reader, record.snapshot), None, Evidence(Rules()), origins))
    for step in walk(history, reversed(shown), hints, reader):
        parent = None if step.parent is None else numbers[step.parent.digest]
        origins = partial(_origins, history, step.parent, step.commit)
        state = step.with_keys(step.commit)
        steps.append(Step(state, parent, step.evidence, origins, _invisible_changes(step)))
    return steps, numbers


def _invisible_changes(step: HistoryStep) -> list[Mapping[int, Mapping[Any, tuple[Any, Any]]]]:
    cells = CellChanges(*step.versions, step.rules)
    return [cells.by_id(NODES), cells.by_id(EDGES)]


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
