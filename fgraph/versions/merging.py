"""The three-way merge of versions, and of plain graphs."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from fgraph.core.changes import Alignment, Resolver, align, check_resolver, threeway
from fgraph.core.graphs import AnyGraph, Graph, as_graph, derived, state_of
from fgraph.core.matching import (
    Drift,
    EdgeKey,
    Rules,
    check_key_fields,
    has_chosen_rotations,
    key_fields,
)
from fgraph.versions.cell_changes import made_plain, made_visible
from fgraph.versions.columns import with_renamed_columns, without_dropped_columns
from fgraph.versions.comparing import evidence_of
from fgraph.versions.importing import Import
from fgraph.versions.retyping import retyped
from fgraph.versions.spelling import merged_notes, merged_provenance
from fgraph.versions.version import Provenance, Version, rules_of


class Merged(NamedTuple):
    version: Version
    alignment: Alignment


def merge(
    base: AnyGraph,
    ours: AnyGraph,
    theirs: AnyGraph,
    *,
    resolve: Resolver | None = None,
    edge_key: EdgeKey = None,
) -> Graph[Any, Any]:
    """Ours, with the changes that lead from `base` to `theirs`. The three need not be related.

    Nodes are known by key, or by ID if they have none. Edges are known by their ends, and
    parallel ones by the fields in `edge_key`. `resolve` is as for `Store.merge`. Linear time.

    >>> base = Graph.from_edges([("a", "b", {"km": 1}), ("b", "c", {"km": 2})])
    >>> ours = Graph.from_edges([("b", "a", {"km": 1, "toll": 3}), ("b", "c", {"km": 2})])
    >>> theirs = Graph.from_edges([("a", "b", {"km": 5})])
    >>> merge(base, ours, theirs).keyed().edges()
    [('b', 'a', {'km': 5, 'toll': 3})]
    """
    check_resolver(resolve)
    graphs = [as_graph(graph) for graph in (base, ours, theirs)]
    provenance = Provenance(None, key_fields(edge_key), has_chosen_rotations(state_of(graphs[2])))
    old, new = (Import("", graph.to_listing(), provenance) for graph in graphs[::2])
    merged = merge_imports(Version(state_of(graphs[1]), provenance), old, new, resolve)
    return derived(graphs[1], merged.state)


def merge_imports(ours: Version, base: Import, theirs: Import, resolve: Resolver | None) -> Version:
    """Merge what has no lineage."""
    # Laid over ours, the three share most IDs and pages, and only the rest needs matching.
    # That would match nodes without keys by their order, though.
    is_keyed = None not in (*base.listing.keys, *theirs.listing.keys)
    old, new = (source.onto(ours if is_keyed else None) for source in (base, theirs))
    rules = merge_rules([old.provenance], ours.provenance, new.provenance)
    check_key_fields(rules.edge_key, (ours.state, new.state, old.state))
    drifts = Drift.RENUMBERED, Drift.RENUMBERED
    return merge_versions(old, ours, new, drifts, rules, resolve, lineage=False).version


def merge_rules(
    bases: Sequence[Provenance | None], ours: Provenance | None, theirs: Provenance | None
) -> Rules:
    """The edge key is the one that was named last."""
    merged = merged_provenance(bases[0] if bases else None, ours, theirs)
    if merged is None:
        return Rules()
    rules = rules_of(ours, theirs)
    meaning = rules.meaning or rules_of(*bases).meaning
    return replace(rules, edge_key=merged.edge_key, meaning=meaning)


def merge_versions(
    base: Version,
    ours: Version,
    theirs: Version,
    drifts: tuple[Drift, Drift],
    rules: Rules,
    resolve: Resolver | None,
    *,
    lineage: bool,
) -> Merged:
    """`drifts` are ours and theirs, from the base."""
    if rules.implied_nodes:
        base, ours, theirs = with_renamed_columns(base, [ours, theirs], rules)
    evidence = [
        evidence_of(base, side, rules, drift) for side, drift in zip((ours, theirs), drifts)
    ]
    aligned = align(base.state, ours.state, theirs.state, evidence, lineage=lineage)
    old, new = aligned.as_written
    base = Version(old, base.provenance, base.moved_notes(aligned.base_moves))
    other = Version(new, theirs.provenance, theirs.moved_notes(aligned.their_moves))
    listed = threeway.Listed(
        [version.is_listed for version in (base, ours, other)],
        [
            n
            for n in base.notes.differing(other.notes, 0)
            if base.is_listed(n) != other.is_listed(n)
        ],
    )
    versions = [base, ours, other]
    shown, rows = made_visible(aligned, versions, rules)
    if rules.implied_nodes:
        shown = shown._replace(base=without_dropped_columns(shown.base, versions, rules))
    state = threeway.merge(shown, rules, resolve, listed)

    if callable(resolve):  # An answer that was typed has a spelling too.
        rows = {kind: [*own, *kind.changed(ours.state, state)] for kind, own in rows.items()}

    merged = Version(state, merged_provenance(base.provenance, ours.provenance, other.provenance))
    plain = made_plain(merged, rows)
    merged = made_plain(merged._replace(notes=merged_notes(plain, versions)), rows)
    return Merged(retyped(merged, ours, theirs), aligned)
