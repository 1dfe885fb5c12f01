"""Checking a version against rules, and the change that led to it."""

from __future__ import annotations

from collections.abc import Collection, Hashable, Iterator
from itertools import chain
from typing import NamedTuple

from fgraph.core.changes import Diff
from fgraph.core.matching import Drift, Evidence, match, match_nodes
from fgraph.core.messages import counted, warn
from fgraph.core.pages import NONE, changed_nodes
from fgraph.core.values import edge_id
from fgraph.rules import Breach, RuleSet, field_breaches, misnamed_fields, shapes, worded
from fgraph.versions.comparing import evidence_of
from fgraph.versions.importing import Import
from fgraph.versions.rows import NODES
from fgraph.versions.version import Version, rules_of


def version_breaches(rules: RuleSet, version: Version, diff: Diff | None) -> Iterator[Breach]:
    """Yield what a version breaks by itself. `diff` leads to it by ID from a sound one."""
    for name, check in shapes.CHECKS.items():
        if rules.has(name):
            is_planarity = name == "plane" and not _has_rotations(version)
            yield from (shapes.planar if is_planarity else check)(version.state, diff)
    yield from field_breaches(_for_columns_of(version, rules), version.state, diff)


def doubts_about(rules: RuleSet, version: Version) -> list[str]:
    """Return warnings of the rules that seem to be meant for fields of other names."""
    return list(misnamed_fields(_for_columns_of(version, rules), version.state))


def are_judged_alike(old: Version, new: Version) -> bool:
    """Tell whether rules mean the same for two versions, so that only their diff needs a check."""
    return (_has_rotations(old), _weight_name(old)) == (_has_rotations(new), _weight_name(new))


def _for_columns_of(version: Version, rules: RuleSet) -> RuleSet:
    return rules.with_weight_called(_weight_name(version))


def _weight_name(version: Version) -> str | None:
    return version.provenance.weight_name if version.provenance else None


def _has_rotations(version: Version) -> bool:
    """Tell whether the order round a node means anything in a version."""
    return version.provenance is None or version.provenance.rotations


class Allowance(NamedTuple):
    """An allowance is what earlier commits have rightly done, of a change that spans several."""

    removed: int = 0  # So many edges.
    keys: Collection[Hashable] = ()  # The nodes that they made.


NO_ALLOWANCE = Allowance()


class Change(NamedTuple):
    """A change leads from one version to another, whose IDs mean what the evidence says."""

    old: Version
    new: Version
    evidence: Evidence

    def breaches(self, rules: RuleSet, allowance: Allowance = NO_ALLOWANCE) -> Iterator[Breach]:
        """Yield what the change itself breaks, at its own cost."""
        if rules.has("known_nodes"):
            strangers = (
                x for x in self._strangers() if self.new.state.key(x) not in allowance.keys
            )
            yield from (_unknown(self.new, node) for node in strangers)
        if rules.max_removed < 1:
            size = self.old.state.halves.count // 2
            if size and (removed := self.removed() - allowance.removed) / size > rules.max_removed:
                counts = f"{removed:,} of {counted(size, 'edge')} would go"
                yield Breach("max_removed", f"{counts}, which is over {100 * rules.max_removed:g}%")

    def removed(self) -> int:
        """Return how many edges went."""
        edges = match(self.old.state, self.new.state, self.evidence).edges
        return sum(partner == NONE for partner in edges.later.values())

    def new_keys(self) -> set[Hashable]:
        old, new = self.old.state, self.new.state
        return {new.key(node) for node in changed_nodes(old, new) if node in new.nodes}

    def _strangers(self) -> Iterator[int]:
        """Yield the nodes that only edges name, if they are new or a table of nodes had them."""
        old, new = self.old, self.new
        noted = old.notes.differing(new.notes, NODES.number)
        for was, now in match_nodes(old.state, new.state, self.evidence.follows_node_ids, noted):
            if now == NONE or not _is_implied(new, now):
                continue
            if was == NONE or (_has_node_table(new) and _is_declared(old, was)):
                yield now


def change_by_import(old: Version, new: Version) -> Change:
    """Return the change from a version to one that was laid over it."""
    rules = rules_of(new.provenance, old.provenance)
    return Change(old, new, evidence_of(old, new, rules, Drift.REMATCHED))


def file_breaches(rules: RuleSet, source: Import) -> list[str]:
    """Return lines that tell what a file breaks. It has no earlier version to go by."""
    version, places = source.placed_onto(None)
    found = version_breaches(rules, version, None)
    if rules.has("known_nodes") and source.lists_nodes:
        strangers = (node for node in version.state.nodes if _is_implied(version, node))
        found = chain(found, (_unknown(version, node) for node in strangers))
    for doubt in doubts_about(rules, version):
        warn(doubt)
    return worded(found, places)


def _unknown(version: Version, node: int) -> Breach:
    state = version.state
    cause = (
        f"edge {state.edge_name(state.first(node))} names the unknown node {state.node_name(node)}"
    )
    return Breach("known_nodes", cause, edge_id(state.first(node)))


def _is_declared(version: Version, node: int) -> bool:
    return version.state.node_label(node) is not None or version.is_listed(node)


def _is_implied(version: Version, node: int) -> bool:
    """Tell whether a node may exist only because an edge names its key."""
    state = version.state
    return (
        state.key(node) is not None and state.degree(node) > 0 and not _is_declared(version, node)
    )


def _has_node_table(version: Version) -> bool:
    provenance = version.provenance
    return bool(provenance and provenance.is_table and provenance.node_form)
