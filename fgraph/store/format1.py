"""All that is assumed or guessed about the commits of store format 1.

Such a commit has no remarks: it does not say whether it was an import, or what became of its
IDs. Other code passes the commits that it works on through these functions, and asks no more.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import takewhile
from typing import Any, Final

from fgraph.core.changes import delta
from fgraph.core.matching import Drift, Rules
from fgraph.core.pages import State
from fgraph.core.values import INVERSE, Key, Label
from fgraph.store.commits import Record, Remarks
from fgraph.versions import Provenance, rules_of

REMARKS: Final = Remarks(Drift.REUSED | Drift.BY_HAND)
"""What stands in for a commit's remarks: any graph at all may have been committed."""
GUESS_WARNING: Final = (
    "these commits do not say how they were made, and were merged as imported files"
)


def _is_old(record: Record) -> bool:
    return record.snapshot.keys is None


def _has_old(records: Iterable[Record]) -> bool:
    return any(map(_is_old, records))


def drift_under(rules: Rules, records: Iterable[Record]) -> Drift:
    """Return the drift of some commits together. Among imports, an old one may be an import."""
    drift = Drift.NONE
    for record in records:
        drift |= record.remarks.drift
        if rules.by_content and _is_old(record):
            drift |= Drift.REMATCHED
    return drift


def with_placement(rules: Rules, records: Iterable[Record]) -> Rules:
    """Return rules that put new edges where their side has them, if that may have been meant."""
    return replace(rules, keeps_places=_has_old(records))


def guess_merge_rules(
    rules: Rules, records: Iterable[Record], bases: Iterable[State], ours: State, theirs: State
) -> Rules | None:
    """Return the rules of an import, if the commits are old and their graphs could be imports.

    A guess takes linear time.
    """
    if rules.by_content or not _has_old(records):
        return None
    bases = list(bases)
    states = *bases, ours, theirs
    nodes = [state.node_record(node) for state in states for node in state.nodes]
    guess = _import_rules(nodes, (edge[3:] for state in states for edge in state.edges()))
    if guess is None:
        return None
    fits_table = not any(
        state.meta or any(not state.degree(n) or state.node_label(n) for n in state.nodes)
        for state in states
    )
    # An import from a format without rotations never reorders one.
    sides = (delta.between(base, side) for base in bases for side in (ours, theirs))
    rotations = any(delta.reordered_nodes(*pair) for pair in sides)
    if not fits_table:
        guess = replace(guess, implied_nodes=False, default_key=Rules.default_key)
    return replace(guess, rotations=rotations)


def guess_diff_rules(
    rules: Rules, records: Iterable[Record], old: State, new: State
) -> Rules | None:
    """Return the rules of an import, if the commits are old and their change could be imported."""
    if rules.by_content or not _has_old(records):
        return None
    sides = delta.between(old, new)
    nodes = [row for side in sides for row in side.nodes.values()]
    nodes += [(key, None) for side in sides for key in side.keys.values()]
    guess = _import_rules(nodes, (edge[2:] for side in sides for edge in side.edges.values()))
    return guess and replace(guess, rotations=bool(delta.reordered_nodes(*sides)))


def _import_rules(nodes: Sequence[Any], edge_labels: Iterable[tuple[Label, Label]]) -> Rules | None:
    """An import has a key for each node and fields for labels. A table's keys are text too."""
    keys: list[Key] = [key for key, _ in nodes]
    labels = [label for _, label in nodes] + [label for pair in edge_labels for label in pair]
    if any(key is None for key in keys):
        return None
    if not all(label is None or label is INVERSE or isinstance(label, Mapping) for label in labels):
        return None
    return rules_of(Provenance("csv" if all(type(key) is str for key in keys) else None))


def hashes_by_number(
    line: Sequence[Record], ancestry: Callable[[list[bytes]], Iterator[Record]]
) -> dict[int, bytes]:
    """Return the commits that the old merges of a line name in their additions.

    They name them by sequence number, which is unique only among a merge's ancestors.
    """
    merges = [record for record in line if record.additions and _is_old(record)]
    named = [row[0] for record in merges for rows in record.additions or () for row in rows]
    if not named:
        return {}
    lowest = min(named)
    ancestors = takewhile(lambda record: record.sequence >= lowest, ancestry([merges[0].digest]))
    return {record.sequence: record.digest for record in ancestors}


def misfit(record: Record, parents: Iterable[Record]) -> str | None:
    """Say how a commit from another store mixes the two formats, if it does."""
    is_old = _is_old(record)
    if is_old != (record.remarks is REMARKS):
        return "it is of no format"
    if is_old and not all(map(_is_old, parents)):
        return "its parent is of a later format"
    for commit, *_ in (row for rows in record.additions or () for row in rows):
        is_hash = type(commit) is bytes and len(commit) == len(record.digest)
        if not (type(commit) is int if is_old else is_hash):
            return "its additions name no commit"
    return None
