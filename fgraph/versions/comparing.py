"""The difference between two versions, as the people who wrote their files see it."""

from __future__ import annotations

from dataclasses import replace

from fgraph.core.changes import Diff, compared
from fgraph.core.matching import Drift, Evidence, Rules
from fgraph.core.pages import Moves
from fgraph.versions.cell_changes import CellChanges, Fields
from fgraph.versions.rows import EDGES, NODES
from fgraph.versions.version import Version, rules_of


def evidence_of(old: Version, new: Version, rules: Rules, drift: Drift) -> Evidence:
    """Return what a matching goes by. Between tables, that includes the way round of each row."""
    are_tables = all(x.provenance and x.provenance.has_implied_nodes for x in (old, new))
    return Evidence(rules, drift, (old.first_half, new.first_half) if are_tables else None)


def difference(old: Version, new: Version, rules: Rules, drift: Drift) -> Diff:
    """Return what changed, in the IDs of `old`."""

    def invisible_changes(moves: Moves) -> tuple[dict[int, Fields], dict[int, Fields]]:
        cells = CellChanges(old, new.renumbered(moves), rules)
        return cells.by_id(NODES), cells.by_id(EDGES)

    evidence = evidence_of(old, new, rules, drift)
    return compared(old.state, new.state, evidence, invisible_changes if rules.meaning else None)


def changes(old: Version, new: Version) -> Diff:
    """Return what changed from a version to one that was laid over it."""
    rules = rules_of(new.provenance, old.provenance)
    if new.provenance:  # An edge key may have been taken back.
        rules = replace(rules, edge_key=new.provenance.edge_key)
    return difference(old, new, rules, Drift.REMATCHED)
